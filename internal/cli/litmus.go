package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"runtime"
	"runtime/debug"
	"sync/atomic"

	"molinete/internal/check"
	"molinete/internal/check/herd"
	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/diag"
	"molinete/internal/lang/litmus"
	"molinete/internal/limits/memcap"
)

// litmusRun is one file's test, from reading to result.
type litmusRun struct {
	path    string
	test    *litmus.Test
	result  *herd.Result
	problem *diag.Diagnostic
	done    chan struct{}
}

func litmusCommand(ctx context.Context, c *console, args []string) (int, error) {
	flags, machine := newFlags("litmus"), newFlags("litmus")
	var config engine.Config
	config.AddFlags(machine)
	flags.Var(machine.Lookup("model").Value, "model", "cli.flag-model")
	asJSON := flags.Bool("json", false, "cli.flag-json")
	limits := check.Options{Memory: check.DefaultMemory / 2 / runtime.GOMAXPROCS(0)}
	addTimeout(flags, &limits.Timeout)
	w, err := c.parse(flags, args)
	paths := append(w.files, w.rest...) //nolint:gocritic // the words are not used again
	if err == nil && len(paths) == 0 {
		err = i18n.M("cli.no-file", "command", flags.Name())
	}
	if err != nil {
		return 0, err
	}
	if err := config.Validate(); err != nil {
		return 0, err
	}
	model := config.WithDefaults().Model
	return c.printLitmusRuns(c.startLitmusRuns(ctx, paths, model, limits), model, *asJSON)
}

// startLitmusRuns sets every core to work through the files.
func (c *console) startLitmusRuns(ctx context.Context, paths []string, model hw.Model, limits check.Options) []litmusRun {
	debug.SetGCPercent(litmusGCPercent)
	debug.SetMemoryLimit(int64(min(check.DefaultMemory, memcap.Room())))
	runs := make([]litmusRun, len(paths))
	for i, path := range paths {
		runs[i] = litmusRun{path: path, done: make(chan struct{})}
	}
	var taken atomic.Int64
	for range runtime.GOMAXPROCS(0) {
		go func() {
			for i := taken.Add(1) - 1; i < int64(len(runs)); i = taken.Add(1) - 1 {
				c.runLitmus(ctx, &runs[i], model, limits)
			}
		}()
	}
	return runs
}

// litmusGCPercent is high because a test leaves next to nothing alive, so the collector would run all the time.
const litmusGCPercent = 800

func (c *console) runLitmus(ctx context.Context, run *litmusRun, model hw.Model, limits check.Options) {
	defer close(run.done)
	text, err := c.readText(ctx, run.path)
	if err == nil {
		if run.test, run.problem = litmus.Parse(isa.File{Name: run.path, Text: text}); run.problem != nil {
			return
		}
		run.result, err = herd.Run(ctx, run.test, model, limits)
	}
	if err != nil {
		message, ok := errors.AsType[i18n.Message](err)
		if errors.Is(err, fs.ErrNotExist) {
			message = i18n.M("litmus.no-file")
		} else if !ok {
			message = i18n.M("cli.unreadable", "path", run.path, "cause", err.Error())
		}
		run.problem = &diag.Diagnostic{File: run.path, Line: 1, Column: 1, Message: message}
	}
}

func (c *console) printLitmusRuns(runs []litmusRun, model hw.Model, asJSON bool) (status int, err error) {
	out := bufio.NewWriter(c.stdout)
	for i := range runs {
		run := &runs[i]
		select {
		case <-run.done:
		default:
			_ = out.Flush() // an error stays with the writer, and the last flush reports it
			<-run.done
		}
		if run.test != nil && len(run.test.Warnings) > 0 {
			_ = out.Flush()
			c.printDiagnostics(run.test.Warnings)
		}
		switch {
		case run.problem != nil:
			_ = out.Flush()
			fmt.Fprintln(c.stderr, run.problem.Text(c.lang))
			status = exitUsage
			continue
		case asJSON:
			_ = writeJSON(out, c.litmusDocument(run))
		default:
			c.printLitmus(out, run, model)
		}
		if !run.result.Complete && status == exitOK {
			status = exitUnknown
		}
	}
	return status, out.Flush()
}

type litmusDocument struct {
	File     string   `json:"file"`
	Exists   bool     `json:"exists"`
	Outcomes []string `json:"outcomes"`
	// Incomplete says why there may be more outcomes.
	Incomplete string `json:"incomplete,omitempty"`
}

func (c *console) litmusDocument(run *litmusRun) litmusDocument {
	d := litmusDocument{File: run.path, Exists: run.result.Exists, Outcomes: []string{}}
	for _, outcome := range run.result.Outcomes {
		d.Outcomes = append(d.Outcomes, outcome.Text)
	}
	if !run.result.Complete {
		d.Incomplete = c.lang.Text(run.result.Reason)
	}
	return d
}

func (c *console) printLitmus(out io.Writer, run *litmusRun, model hw.Model) {
	r, satisfying := run.result, 0
	fmt.Fprintln(out, c.lang.T("litmus.title", "file", run.path, "name", clip(run.test.Name, pageWidth), "model", model, "count", len(r.Outcomes)))
	for _, outcome := range r.Outcomes {
		mark := " "
		if outcome.Satisfies {
			mark, satisfying = "*", satisfying+1
		}
		fmt.Fprintf(out, "  %s %s\n", mark, outcome.Text)
	}
	verdict := i18n.M("litmus.sometimes")
	switch {
	case !r.Complete:
		verdict = i18n.M("litmus.incomplete", "reason", r.Reason)
	case satisfying == 0:
		verdict = i18n.M("litmus.never")
	case satisfying == len(r.Outcomes):
		verdict = i18n.M("litmus.always")
	}
	fmt.Fprintf(out, "  %s %s\n  %s\n\n", run.test.Quantifier, clip(run.test.Condition, 10*pageWidth), c.lang.Text(verdict))
}
