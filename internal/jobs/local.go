package jobs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"molinete/internal/check"
	"molinete/internal/diagnose"
	"molinete/internal/engine"
	"molinete/internal/i18n"
	"molinete/internal/program"
)

// maxProgramMemory is less than a page allows, since a search holds many copies of a program's memory.
const maxProgramMemory = 16 << 20

// Local is the [Runner] that works in this process.
type Local struct {
	Yield func() // as in [program.Host]
}

// task is a job whose program has been booted.
type task struct {
	Job
	start    *engine.Machine
	budget   Budget
	progress func(Progress)
}

var kinds = map[Kind]func(*task, context.Context) *Result{
	Check:  (*task).check,
	Tally:  (*task).tally,
	Reach:  (*task).reach,
	Fences: (*task).fences,
	Shrink: (*task).shrink,
}

// Run makes one attempt at a job.
func (l Local) Run(ctx context.Context, job Job, budget Budget, progress func(Progress)) (*Result, error) {
	do, known := kinds[job.Kind]
	if !known || len(job.Files) == 0 {
		return nil, fmt.Errorf("no job is of kind %q with %d files", job.Kind, len(job.Files))
	}
	job.Host = program.Host{Memory: maxProgramMemory, Yield: l.Yield}
	start, err := job.Start(job.CompileShared())
	if err != nil {
		return &Result{Refusal: refusal(err)}, nil
	}
	result := do(&task{Job: job, start: start, budget: budget, progress: progress}, ctx)
	return result, ctx.Err()
}

// refusal says why a job's program does not start.
func refusal(err error) Text {
	if mistake, inSource := errors.AsType[*program.SourceError](err); inSource {
		return textOf(mistake.Text)
	}
	if message, ok := errors.AsType[i18n.Message](err); ok {
		return paragraph(message)
	}
	return textOf(func(i18n.Lang) string { return err.Error() })
}

func (t *task) options() check.Options {
	options := check.Options{Properties: t.Properties, Without: t.Without, Timeout: t.budget.Time, Memory: t.budget.Memory}
	if t.progress != nil {
		options.Progress = func(status check.Status) { t.progress(Progress{States: status.States}) }
	}
	return options
}

func (t *task) check(ctx context.Context) *Result {
	deadline := time.Now().Add(t.budget.Time)
	options := t.options()
	options.Cover, options.Outputs, options.Prints = t.Depth != Verdicts, t.Outputs, t.Prints
	report := check.Run(ctx, t.start, options)
	if ctx.Err() != nil {
		return nil
	}
	result := resultOf(t.start, report)
	result.Blame = t.blame(report)
	if t.Depth != Verdicts {
		t.diagnose(ctx, diagnose.Subject{Spec: t.Spec, Report: report, Options: options.WithoutOutputs(), Deadline: deadline}, result)
	}
	return result
}

func (t *task) diagnose(ctx context.Context, subject diagnose.Subject, result *Result) {
	diagnosis := diagnose.Find(ctx, subject)
	if t.Depth == Fixes {
		diagnosis.AddFixes(ctx)
	}
	result.Findings = map[i18n.Lang]*diagnose.Listing{}
	for _, l := range i18n.Languages {
		result.Findings[l] = diagnosis.In(l)
	}
	result.FindingTraces = make([]*Trace, len(diagnosis.Findings))
	for i, f := range diagnosis.Findings {
		if f.Trace != nil {
			result.FindingTraces[i] = traceOf(t.start, *f.Trace)
		}
	}
}

func resultOf(start *engine.Machine, report *check.Report) *Result {
	result := &Result{
		CutShort: report.Shortfall == check.OutOfBudget || report.OutputsCutShort, AnyModel: report.AnyModel,
		Reports: map[i18n.Lang]*check.Document{}, Traces: map[check.Property]*Trace{},
	}
	for _, outcome := range report.Outcomes {
		result.Outcomes = append(result.Outcomes, check.OutcomeJSON(report.Program, outcome.Values))
	}
	verdicts := *report
	verdicts.Outcomes = nil
	for _, l := range i18n.Languages {
		result.Reports[l] = verdicts.In(l)
	}
	result.RuleTraces = make([]*Trace, len(report.Rules))
	for i, rule := range report.Rules {
		if run := cmp.Or(rule.Trace, rule.Example); run != nil {
			result.RuleTraces[i] = traceOf(rule.Start, *run)
		}
	}
	for property, answer := range report.Results {
		if answer.Trace != nil {
			result.Traces[property] = traceOf(start, *answer.Trace)
		}
	}
	return result
}
