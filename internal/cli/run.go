package cli

import (
	"bufio"
	"context"
	"fmt"
	"io"

	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/i18n"
)

// The default limits of a run. Sleeping takes no real time, so a program that loops for ever would otherwise flood.
const (
	defaultSteps  = 500_000_000
	defaultOutput = 16 << 20
)

func runCommand(ctx context.Context, c *console, args []string) (int, error) {
	flags := newFlags("run")
	seed := flags.Uint64("seed", 1, "cli.flag-seed")
	steps := flags.Uint("steps", defaultSteps, "cli.flag-steps")
	room := byteSize(defaultOutput)
	flags.Var(&room, "output", "cli.flag-output")
	t, err := c.parseTarget(ctx, flags, args, nil)
	if err != nil {
		return 0, err
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	out := &programOutput{stdout: bufio.NewWriter(c.stdout), stderr: c.stderr, room: room, stop: stop}
	if !t.usedStdin {
		t.Setup.Input = (&programInput{from: patientReader{ctx, c.stdin}, beforeWaiting: out.flush}).at
	}
	m, err := c.boot(t)
	if err != nil {
		return 0, err
	}
	m.Output = out.write
	halt := drive.Run(ctx, m, drive.Options{Seed: *seed, Steps: int(*steps)})
	out.flush()
	if halt == drive.Ended && m.Ending().Kind == engine.Exited && ctx.Err() == nil {
		return m.Ending().Status, nil
	}
	for _, sentence := range explainHalt(ctx, m, halt, *steps) {
		fmt.Fprintln(c.stderr, c.lang.Text(sentence))
	}
	return exitRunFailed, nil
}

func explainHalt(ctx context.Context, m *engine.Machine, halt drive.Halt, steps uint) []i18n.Message {
	if cause, ok := context.Cause(ctx).(i18n.Message); ok { //nolint:errorlint // the cause is set unwrapped, below
		return []i18n.Message{cause}
	}
	switch {
	case ctx.Err() != nil:
		return []i18n.Message{i18n.M("cli.interrupted")}
	case halt == drive.Deadlocked:
		return append([]i18n.Message{i18n.M("cli.deadlock")}, m.ExplainDeadlock()...)
	case halt == drive.OutOfSteps:
		return []i18n.Message{i18n.M("cli.out-of-steps", "most", steps)}
	default:
		return []i18n.Message{m.Ending().Message}
	}
}

// programOutput passes on what the program prints, up to a limit.
type programOutput struct {
	stdout  *bufio.Writer
	stderr  io.Writer
	room    byteSize // 0 sets no limit
	written byteSize
	stop    context.CancelCauseFunc
}

func (o *programOutput) write(stream int, text []byte) {
	if o.written += byteSize(len(text)); o.room > 0 && o.written > o.room {
		o.stop(i18n.M("cli.too-much-output", "most", o.room.String()))
		return
	}
	if stream == 1 {
		_, _ = o.stdout.Write(text) // an error stays with the writer, and flush reports it
		return
	}
	o.flush()
	_, _ = o.stderr.Write(text) // there is nowhere left to report a failure
}

func (o *programOutput) flush() {
	if err := o.stdout.Flush(); err != nil {
		o.stop(i18n.M("cli.cannot-write", "cause", err.Error()))
	}
}
