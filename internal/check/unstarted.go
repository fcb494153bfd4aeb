package check

// A program that prints its usage and leaves violates nothing, and a tick for that would tell a student that their
// threads are right. So when a program can start threads and no run did, one run is made to see why. The cause is taken
// to be missing input if that run read past the end of its input, and missing arguments if main uses its own and either
// has none or starts a thread when given another number of them. A program that cannot start a thread, or that was
// given all it asked for and chose not to, keeps its verdicts.

import (
	"context"
	"slices"
	"strings"
	"time"

	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/engine/sys"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// unstarted says what to supply, if the lack of it kept every run from starting a thread or a process.
func (c *checker) unstarted(ctx context.Context) (reason i18n.Message, lacking bool) {
	program, setup := c.start.Program(), c.start.Setup()
	if c.space.Threads() > 1 || !program.Has(isa.StartsThread|isa.StartsProcess) {
		return reason, false
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second/2)
	defer cancel()
	run, count := runAlone(ctx, program, setup), 0
	if usesArguments(program) && !run.starved {
		count = argumentsWanted(ctx, program, setup)
	}
	switch {
	case run.started:
		return reason, false
	case run.starved:
		reason = i18n.M("check.wants-input")
	case count > 0:
		reason = i18n.M("check.wants-count", "count", count)
	case len(setup.Args) == 0 && usesArguments(program):
		reason = i18n.M("check.wants-arguments")
	case run.failed && run.said() != "":
		reason = i18n.M("check.gave-up")
	default:
		return reason, false
	}
	if run.said() != "" {
		reason = i18n.M("check.and-said", "reason", reason, "text", run.said())
	}
	return reason, true
}

// soloRun is what a program did before it started a thread or ended.
type soloRun struct {
	started bool
	starved bool // it asked for input when there was no more
	failed  bool // it exited with a status other than 0
	output  []byte
}

func runAlone(ctx context.Context, program *isa.Program, setup engine.Setup) (run soloRun) {
	const mostSteps, mostOutput = 100_000, 4 << 10
	given := setup.Input
	setup.Input = func(offset int) (data []byte) {
		if given != nil {
			data = given(offset)
		}
		run.starved = run.starved || len(data) == 0
		return data
	}
	m, err := sys.Boot(program, setup)
	if err != nil {
		return run
	}
	m.Output = func(_ int, text []byte) {
		run.output = append(run.output, text[:min(len(text), mostOutput-len(run.output))]...)
	}
	drive.Run(ctx, m, drive.Options{Steps: mostSteps, Observe: func(engine.Move, *engine.Result) bool { return m.Threads() == 1 }})
	run.started, run.failed = m.Threads() > 1, m.Ending() != nil && m.Ending().Kind == engine.Exited && m.Ending().Status != 0
	return run
}

// said is the start of the output, on one line.
func (r soloRun) said() string {
	const longest = 120
	text := []rune(strings.Join(strings.Fields(string(r.output)), " "))
	if len(text) > longest {
		text = append(text[:longest], '…')
	}
	return string(text)
}

// argumentsWanted looks for another number of arguments with which the program starts a thread, or gives 0. Those that
// it has are kept, and any further argument or line of input is 2.
func argumentsWanted(ctx context.Context, program *isa.Program, setup engine.Setup) int {
	const most = 8
	given := len(setup.Args)
	args := slices.Concat(setup.Args, slices.Repeat([]string{"2"}, most))
	setup.Input = engine.InputText(strings.Repeat("2\n", 100))
	for count := 1; count <= most; count++ {
		if setup.Args = args[:count]; count != given && runAlone(ctx, program, setup).started {
			return count
		}
	}
	return 0
}

// usesArguments reports whether main reads argc or argv, which arrive in its first two registers.
func usesArguments(program *isa.Program) bool {
	at := slices.IndexFunc(program.Funcs, func(f *isa.Func) bool { return f.Name == "main" })
	return at >= 0 && slices.ContainsFunc(program.Funcs[at].Code, func(in isa.Instr) bool {
		return slices.ContainsFunc(append(in.Operands(nil), in.Args...), func(r isa.Reg) bool { return r >= 0 && int(r) < min(program.Funcs[at].Params, 2) })
	})
}
