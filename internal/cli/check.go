package cli

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/mattn/go-isatty"

	"molinete/internal/check"
	"molinete/internal/check/explain"
	"molinete/internal/diagnose"
	"molinete/internal/diagnose/fences"
	"molinete/internal/diagnose/shrink"
	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/limits/memcap"
	"molinete/internal/program"
)

const (
	leastMemory = 32 << 20
	// processMemory is kept back from -memory for the command itself: its code, the program and the report.
	processMemory = 20 << 20
	// A search holds many copies of the program's memory, which no limit of its own counts.
	copiesOfProgram = 16
	leastGrowth     = 4 << 20
)

// checkFlags is what the check command has besides a target.
type checkFlags struct {
	check.Options
	memory                 byteSize
	asJSON, shrink, fences bool
	trace, fix             bool
	sarif                  string
}

func (f *checkFlags) flagSet() *flag.FlagSet {
	flags := newFlags("check")
	flags.BoolVar(&f.asJSON, "json", false, "cli.flag-json")
	flags.BoolVar(&f.shrink, "shrink", false, "cli.flag-shrink")
	flags.BoolVar(&f.fences, "fences", false, "cli.flag-fences")
	flags.BoolVar(&f.trace, "trace", false, "report.flag-trace")
	flags.BoolVar(&f.fix, "fix", false, "report.flag-fix")
	flags.StringVar(&f.sarif, "sarif", "", "report.flag-sarif")
	flags.Func("props", "cli.flag-props", func(names string) (err error) {
		f.Properties, err = check.ParseProperties(names)
		return err
	})
	flags.BoolVar(&f.Outputs, "outputs", false, "cli.flag-outputs")
	flags.Func("prints", "cli.flag-prints", func(text string) error {
		f.Prints = new(strings.NewReplacer(`\n`, "\n", `\t`, "\t", `\\`, `\`).Replace(text))
		return nil
	})
	addTimeout(flags, &f.Timeout)
	flags.Func("memory", "cli.flag-memory", func(text string) error {
		err := f.memory.Set(text)
		return atLeast(f.memory, leastMemory, err)
	})
	flags.Func("without", "cli.flag-without", func(names string) error {
		shortcuts, err := check.ParseShortcuts(names)
		f.Without |= shortcuts
		return err
	})
	return flags
}

// findings is all that the check command reports.
type findings struct {
	report    *check.Report
	diagnosis *diagnose.Diagnosis
	culprits  *shrink.Culprits // why the program as written could not be checked whole
	shrunk    *shrink.Result
	fences    *fences.Result
	input     string // as much as the program read
}

func checkCommand(ctx context.Context, c *console, args []string) (int, error) {
	f := &checkFlags{Options: check.Options{Timeout: check.DefaultTimeout}, memory: check.DefaultMemory}
	t, err := c.parseTarget(ctx, f.flagSet(), args, &f.Timeout)
	if err == nil {
		err = f.validate(t)
	}
	if err != nil {
		return 0, err
	}
	deadline := time.Now().Add(f.Timeout)
	waiting, stop := context.WithDeadline(ctx, deadline)
	defer stop()
	input := &programInput{from: patientReader{waiting, c.stdin}, beforeWaiting: func() {}}
	if !t.usedStdin && !isTerminal(c.stdin) {
		t.Host.Stream = input.at
	}
	f.memory = min(f.memory, byteSize(memcap.Room()))
	t.Host.Memory = min(engine.MaxMemory, memcap.Room()/copiesOfProgram)
	t.Host.Growth = max(int(f.memory)/copiesOfProgram, leastGrowth)
	collectLazily()
	m, err := c.boot(t)
	if err != nil && f.sarif != "" {
		err = cmp.Or(c.writeSARIF(f.sarif, t, nil), err)
	}
	if err != nil {
		return 0, err
	}
	f.Memory, f.Overhead, f.Cover = int(f.memory), processMemory, f.Properties == nil || f.fix
	debug.SetMemoryLimit(int64(f.memory - processMemory/2))
	collectOftenSoon()
	clearProgress := c.showProgress(&f.Options)
	found := f.investigate(ctx, deadline, t.Spec, m, input)
	clearProgress()
	found.input = string(input.read)
	return statusOf(found.report), c.present(ctx, f, t, found)
}

func (f *checkFlags) validate(t *target) error {
	switch {
	case f.fix && f.asJSON:
		return i18n.M("report.fix-or-json")
	case f.sarif != "":
		return refuseToOverwrite(f.sarif, t.Files)
	default:
		return nil
	}
}

// present seeks the fixes too. They can take a moment, so a person is shown the findings first.
func (c *console) present(ctx context.Context, f *checkFlags, t *target, found findings) (err error) {
	if !f.asJSON && !f.fix {
		c.printFindings(found, t.Spec, f.trace)
	}
	first := slices.Clone(found.diagnosis.Findings)
	if f.Cover {
		found.diagnosis.AddFixes(ctx)
	}
	switch {
	case f.asJSON:
		err = writeJSON(c.stdout, found.in(c.lang))
	case f.fix:
		c.printPatch(found.diagnosis.Findings, t)
	default:
		c.printRevised(first, found, t.Spec, f.trace)
		c.printRest(found, t.Spec, f.trace)
	}
	if err == nil && f.sarif != "" {
		err = c.writeSARIF(f.sarif, t, &found)
	}
	return err
}

// investigate checks the program, and then shrinks it or looks for fences if asked. All share one timeout, so the first
// check has only a part of it if others may follow.
func (f *checkFlags) investigate(ctx context.Context, deadline time.Time, source program.Spec, m *engine.Machine, input *programInput) findings {
	const mostGrace = time.Second / 2
	grace := min(f.Timeout/8, mostGrace) // explaining a long trace can overrun, and the next search still needs a moment
	ctx, cancel := context.WithDeadline(ctx, deadline.Add(2*grace))
	defer cancel()
	options := f.Options
	share := func(parts time.Duration) check.Options {
		options.Timeout = max(time.Until(deadline)/parts, grace)
		return options
	}
	seeksFences, shrinkParts := f.fences && m.Config().Model != hw.SC, time.Duration(1)
	if seeksFences {
		options.Timeout, shrinkParts = f.Timeout/4, 2
	} else if f.shrink && shrink.Possible(source) {
		options.Timeout /= 2
	}
	found := findings{report: check.Run(ctx, m, options)}
	if input.abandoned {
		return findings{report: withoutVerdicts(found.report, errNoInput), diagnosis: &diagnose.Diagnosis{}}
	}
	subject := diagnose.Subject{Spec: source, Report: found.report, Options: f.WithoutOutputs(), Deadline: deadline}
	subject.Options.Progress = nil // The checks of fixes come after the findings have been printed.
	found.culprits = shrink.Blame(source, found.report)
	if f.shrink && found.culprits != nil && ctx.Err() == nil {
		found.shrunk = shrink.Find(ctx, source, found.report, share(shrinkParts))
		if found.report = found.shrunk.Report; found.shrunk.Found {
			source, subject = found.shrunk.Source, subject.Shrunk(found.shrunk)
		}
	}
	if f.fences && !errors.Is(ctx.Err(), context.Canceled) {
		found.fences = fences.Find(ctx, source, share(1).WithoutOutputs())
	}
	found.diagnosis = diagnose.Find(ctx, subject)
	return found
}

// withoutVerdicts withdraws all that a check found, when it ran on input that was not the real one.
func withoutVerdicts(r *check.Report, reason i18n.Message) *check.Report {
	r.Complete, r.Shortfall, r.Reason, r.Outcomes, r.Growth = false, check.OverLimit, reason, nil, nil
	clear(r.Possible)
	r.Outputs, r.Prints = nil, nil
	for p := range r.Results {
		r.Results[p] = &check.Result{Verdict: check.Unknown, Explanation: explain.Explanation{Summary: []i18n.Message{reason}}}
	}
	for i := range r.Rules {
		r.Rules[i].Result = r.Results[check.Rules]
	}
	return r
}

func addTimeout(flags *flag.FlagSet, timeout *time.Duration) {
	flags.Func("timeout", "cli.flag-timeout", func(text string) (err error) {
		*timeout, err = time.ParseDuration(text)
		return atLeast(*timeout, 1, err)
	})
}

func atLeast[T ~int64](value, least T, err error) error {
	if err == nil && value < least {
		return strconv.ErrRange
	}
	return err
}

func statusOf(report *check.Report) int {
	switch {
	case report.Has(check.Violated):
		return exitViolated
	case report.Has(check.Unknown):
		return exitUnknown
	default:
		return exitOK
	}
}

func isTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && isatty.IsTerminal(file.Fd())
}

// showProgress makes the options keep one line of a terminal up to date.
func (c *console) showProgress(options *check.Options) (clearProgress func()) {
	const clearLine = "\r\x1b[K"
	if !isTerminal(c.stderr) {
		return func() {}
	}
	options.Progress = func(status check.Status) {
		parts := []string{c.lang.T("cli.checking", "states", status.States, "time", status.Elapsed.Round(100*time.Millisecond).String())}
		for _, p := range status.Violated[:min(len(status.Violated), 3)] {
			parts = append(parts, string(p))
		}
		fmt.Fprint(c.stderr, clearLine+strings.Join(parts, " ✗ "))
	}
	return func() { fmt.Fprint(c.stderr, clearLine) }
}
