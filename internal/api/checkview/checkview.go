// Package checkview is what the Check tab is sent of a result: one language, traces as saved moves, and no more
// outcomes than it can show.
package checkview

import (
	"strings"

	"molinete/internal/check"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/jobs"
	"molinete/internal/session/saved"
)

const maxOutcomeBytes = 1 << 20 // of one list of outcomes

// Status is how far a job has got.
type Status struct {
	Model hw.Model `json:"model,omitempty"`
	jobs.Status
}

// Column is the verdicts on one memory model.
type Column struct {
	Model    hw.Model          `json:"model"`
	Sizes    map[string]string `json:"sizes,omitempty"`
	AsSC     bool              `json:"as_sc,omitempty"`
	Final    bool              `json:"final"`
	CutShort bool              `json:"cut_short,omitempty"`

	Complete   bool                           `json:"complete"`
	NothingRan bool                           `json:"nothing_ran,omitempty"`
	Reason     string                         `json:"reason,omitempty"`
	States     int                            `json:"states"`
	Properties map[check.Property]verdictView `json:"properties"`
	Rules      []ruleView                     `json:"rules,omitempty"`
	Possible   map[string]bool                `json:"possible"`
	Blame      *blameView                     `json:"blame,omitempty"`
	// Outcomes are JSON inside strings, which keeps 64-bit values exact.
	Outcomes     []string `json:"outcomes"`
	MoreOutcomes int      `json:"more_outcomes,omitempty"`
	LeftOut      string   `json:"left_out,omitempty"` // says which globals the outcomes lack
	check.OutputsDocument
}

type blameView struct {
	Summary    string `json:"summary"`
	Shrinkable bool   `json:"shrinkable,omitempty"`
}

type adviceView struct {
	Summary string            `json:"summary"`
	Places  []string          `json:"places,omitempty"`
	Files   []isa.File        `json:"files,omitempty"`
	Defines map[string]string `json:"defines,omitempty"`
	Args    []string          `json:"args,omitempty"`
}

type verdictView struct {
	check.ResultDocument
	Run *runView `json:"run,omitempty"`
}

// ruleView has the run that violates a rule, or that meets a "possible".
type ruleView struct {
	check.RuleDocument
	Run *runView `json:"run,omitempty"`
}

// runView has no moves if they are too many for a saved run.
type runView struct {
	Length   int          `json:"length"`
	TooLong  bool         `json:"too_long,omitempty"`
	Moves    []saved.Move `json:"moves"`
	LoopFrom *int         `json:"loop_from,omitempty"`
}

// ColumnOf puts a column into a language.
func ColumnOf(column jobs.Column, lang i18n.Lang) *Column {
	result, report := column.Result, column.Result.Reports[lang]
	view := &Column{
		Model: column.Model, Sizes: column.Sizes, AsSC: column.AsSC, Final: column.Final, CutShort: result.CutShort,
		Complete: report.Complete, Reason: report.Reason, NothingRan: report.NothingRan, States: report.States, Possible: report.Possible,
		Properties: map[check.Property]verdictView{}, Outcomes: []string{}, OutputsDocument: report.OutputsDocument,
	}
	if len(report.Arbitrary) > 0 {
		view.LeftOut = lang.T("sys.arbitrary", "names", strings.Join(report.Arbitrary, ", "))
	}
	if blame := result.Blame; blame != nil {
		view.Blame = &blameView{blame.Summary[lang], blame.Shrinkable}
	}
	for property, answer := range report.Properties {
		verdict := verdictView{*answer, viewRun(result.Traces[property])}
		verdict.Trace, verdict.LoopFrom = nil, nil
		view.Properties[property] = verdict
	}
	for i, rule := range report.Rules {
		rule.Trace, rule.LoopFrom = nil, nil
		view.Rules = append(view.Rules, ruleView{rule, viewRun(result.RuleTraces[i])})
	}
	room := maxOutcomeBytes
	for _, outcome := range result.Outcomes[:min(len(result.Outcomes), jobs.MaxReachable)] {
		if room -= len(outcome); room >= 0 {
			view.Outcomes = append(view.Outcomes, string(outcome))
		}
	}
	view.MoreOutcomes = len(result.Outcomes) - len(view.Outcomes)
	return view
}

func viewRun(trace *jobs.Trace) *runView {
	if trace == nil {
		return nil
	}
	view := &runView{Length: trace.Length, TooLong: trace.TooLong(), Moves: saved.Trace(trace.Moves())}
	if trace.LoopFrom >= 0 {
		view.LoopFrom = &trace.LoopFrom
	}
	return view
}

// Tally is as much of a histogram as fits.
func Tally(tally *jobs.Histogram) jobs.Histogram {
	view, room := *tally, maxOutcomeBytes
	for i, bar := range view.Bars {
		if room -= len(bar.Outcome); room < 0 {
			view.Bars = view.Bars[:i]
			break
		}
	}
	return view
}

// Advice is the result of shrinking, or of a search for fences.
func Advice(result *jobs.Result, lang i18n.Lang) any {
	advice := result.Advice
	view := adviceView{Summary: advice.Summary[lang], Files: advice.Files, Defines: advice.Defines, Args: advice.Args}
	for _, place := range advice.Places {
		view.Places = append(view.Places, place[lang])
	}
	return view
}

// Reached is the run that leads to an outcome or a label.
func Reached(result *jobs.Result, _ i18n.Lang) any {
	return struct {
		Run *runView `json:"run,omitempty"`
	}{viewRun(result.Reached)}
}
