package cli

import (
	"context"
	"flag"
	"fmt"
	"os"
	"runtime/debug"
	"strconv"
	"strings"
	"time"

	"github.com/mattn/go-isatty"

	"molinete/internal/check"
	"molinete/internal/check/space"
)

const (
	leastMemory = 32 << 20
	// processMemory is kept back from -memory for the command itself: its code, the program and the report.
	processMemory = 20 << 20
)

func checkCommand(ctx context.Context, c *console, args []string) (int, error) {
	flags := newFlags("check")
	options := check.Options{Timeout: check.DefaultTimeout}
	memory := byteSize(check.DefaultMemory)
	asJSON := flags.Bool("json", false, "cli.flag-json")
	flags.Func("props", "cli.flag-props", func(names string) (err error) {
		options.Properties, err = check.ParseProperties(names)
		return err
	})
	addTimeout(flags, &options.Timeout)
	flags.Func("memory", "cli.flag-memory", func(text string) error {
		err := memory.Set(text)
		return atLeast(memory, leastMemory, err)
	})
	flags.Func("without", "cli.flag-without", func(names string) error { return addReductions(&options.Without, names) })
	t, err := c.parseTarget(ctx, flags, args)
	if err != nil {
		return 0, err
	}
	if !t.usedStdin && !isTerminal(c.stdin) {
		t.setup.Input = (&programInput{from: patientReader{ctx, c.stdin}, beforeWaiting: func() {}}).at
	}
	m, err := c.boot(t)
	if err != nil {
		return 0, err
	}
	options.Memory, options.Overhead = int(memory), processMemory
	debug.SetMemoryLimit(int64(memory - processMemory/2))
	report := c.withProgress(options, func(options check.Options) *check.Report { return check.Run(ctx, m, options) })
	if *asJSON {
		err = writeJSON(c.stdout, report.In(c.lang))
	} else {
		c.printReport(report, m.Config())
	}
	return statusOf(report), err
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

var reductions = map[string]space.Reduction{
	"quiet": space.MergeQuiet, "independent": space.MergeIndependent, "releases": space.MergeReleases,
	"spin": space.SpinAsWait, "symmetry": space.Symmetry, "all": space.AllReductions,
}

func addReductions(to *space.Reduction, names string) error {
	for name := range strings.SplitSeq(names, ",") {
		reduction, ok := reductions[name]
		if !ok {
			return strconv.ErrSyntax
		}
		*to |= reduction
	}
	return nil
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

// withProgress keeps one line of a terminal up to date during a check, and clears it afterwards.
func (c *console) withProgress(options check.Options, run func(check.Options) *check.Report) *check.Report {
	const clearLine = "\r\x1b[K"
	if !isTerminal(c.stderr) {
		return run(options)
	}
	options.Progress = func(status check.Status) {
		line := c.lang.T("cli.checking", "states", status.States, "time", status.Elapsed.Round(100*time.Millisecond).String())
		for _, p := range status.Violated[:min(len(status.Violated), 3)] {
			line += " ✗ " + string(p)
		}
		fmt.Fprint(c.stderr, clearLine+line)
	}
	defer fmt.Fprint(c.stderr, clearLine)
	return run(options)
}
