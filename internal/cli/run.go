package cli

import (
	"context"
	"flag"
	"fmt"
	"math"

	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/engine/observe"
	"molinete/internal/engine/rules"
	"molinete/internal/i18n"
)

// The default limits of a run. Sleeping takes no real time, so a program that loops for ever would otherwise flood.
const (
	defaultSteps  = 500_000_000
	defaultOutput = 16 << 20
)

func runCommand(ctx context.Context, c *console, args []string) (int, error) {
	flags := newFlags("run")
	seed := flags.Uint64("seed", drive.DefaultSeed, "cli.flag-seed")
	steps := flags.Uint("steps", defaultSteps, "cli.flag-steps")
	room := byteSize(defaultOutput)
	flags.Var(&room, "output", "cli.flag-output")
	t, err := c.parseTarget(ctx, flags, args, nil)
	if err != nil {
		return 0, err
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	out := c.newProgramOutput(room, stop)
	if !t.usedStdin {
		t.Host.Stream = (&programInput{from: patientReader{ctx, c.stdin}, beforeWaiting: out.flush}).at
	}
	collectLazily()
	m, err := c.boot(t)
	if err != nil {
		return 0, err
	}
	m.Output = out.write
	halt := drive.Run(ctx, m, runOptions(flags, *seed, *steps))
	out.flush()
	if halt == drive.Ended && m.Ending().Kind == engine.Exited && ctx.Err() == nil {
		return m.Ending().Status, nil
	}
	for _, sentence := range explainHalt(ctx, m, halt, *steps) {
		fmt.Fprintln(c.stderr, c.lang.Text(sentence))
	}
	return exitRunFailed, nil
}

// runOptions lets a -steps that was typed hold even for a program that can never end.
func runOptions(flags *flag.FlagSet, seed uint64, steps uint) drive.Options {
	const leastTurns = 1 << 24
	options := drive.Options{Seed: seed, Steps: int(min(steps, math.MaxInt/drive.TurnsPerStep)), SpareEndless: true, Rules: true}
	if steps > 0 {
		options.Turns = max(int64(options.Steps)*drive.TurnsPerStep, leastTurns)
	}
	flags.Visit(func(f *flag.Flag) { options.SpareEndless = options.SpareEndless && f.Name != "steps" })
	return options
}

func explainHalt(ctx context.Context, m *engine.Machine, halt drive.Halt, steps uint) []i18n.Message {
	if cause, ok := context.Cause(ctx).(i18n.Message); ok { //nolint:errorlint // the cause is set unwrapped, below
		return []i18n.Message{cause}
	}
	switch {
	case ctx.Err() != nil:
		return []i18n.Message{i18n.M("cli.interrupted")}
	case halt == drive.Deadlocked:
		return append([]i18n.Message{i18n.M("cli.deadlock")}, observe.ExplainDeadlock(m)...)
	case halt == drive.BrokeRule:
		return explainRules(m)
	case halt == drive.OutOfSteps:
		return []i18n.Message{i18n.M("cli.out-of-steps", "most", steps)}
	case halt == drive.OutOfTurns:
		return []i18n.Message{i18n.M("cli.out-of-turns", "most", steps)}
	case halt == drive.Endless:
		id, _ := observe.Endless(m)
		return []i18n.Message{i18n.M("cli.endless", "thread", engine.ThreadName(id), "line", m.Thread(id).Pos().Line)}
	default:
		return []i18n.Message{m.Ending().Message}
	}
}

func explainRules(m *engine.Machine) (sentences []i18n.Message) {
	for _, index := range rules.Broken(m) {
		sentences = append(sentences, rules.Explain(m, &m.Program().Rules[index])...)
	}
	return sentences
}
