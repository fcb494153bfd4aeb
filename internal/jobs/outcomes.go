package jobs

// The jobs about outcomes: how often random runs end in each, and a run that ends in a given one.

import (
	"context"
	"maps"
	"slices"

	"molinete/internal/check"
	"molinete/internal/check/trace"
	"molinete/internal/engine"
	"molinete/internal/engine/drive"
)

// TallyRuns is how many random runs a tally makes, if its time allows.
const TallyRuns = 1000

// MaxReachable is how many of a check's outcomes, from the first, a run can be found for.
const MaxReachable = 2000

// Histogram says how some random runs ended. The four counts add up to Runs.
type Histogram struct {
	Runs       int   `json:"runs"`
	Bars       []Bar `json:"bars"` // the runs that ended normally, in rising order of outcome
	Deadlocked int   `json:"deadlocked"`
	Failed     int   `json:"failed"`     // by an assertion, a fault or a limit
	Unfinished int   `json:"unfinished"` // still going after MaxTraceMoves
}

// Bar is the runs that ended in one outcome.
type Bar struct {
	Outcome string `json:"outcome"` // as a report spells it
	Count   int    `json:"count"`
	Seed    uint64 `json:"seed"` // of the first of them
}

func (t *task) tally(ctx context.Context) *Result {
	ctx, cancel := context.WithTimeout(ctx, t.budget.Time)
	defer cancel()
	tally, bars := &Histogram{Bars: []Bar{}}, map[engine.Outcome]*Bar{}
	for seed := uint64(1); seed <= TallyRuns; seed++ {
		m := t.start.Clone()
		halt := drive.Run(ctx, m, drive.Options{Seed: seed, Steps: MaxTraceMoves})
		if halt == drive.Cancelled {
			break
		}
		switch tally.Runs++; {
		case halt == drive.Deadlocked:
			tally.Deadlocked++
		case halt == drive.OutOfSteps:
			tally.Unfinished++
		case m.Ending().Kind != engine.Exited:
			tally.Failed++
		case bars[m.Outcome()] == nil:
			bars[m.Outcome()] = &Bar{Outcome: t.spell(m.Outcome()), Count: 1, Seed: seed}
		default:
			bars[m.Outcome()].Count++
		}
	}
	rising := func(a, b engine.Outcome) int { return a.Compare(b, t.start.Program()) }
	for _, outcome := range slices.SortedFunc(maps.Keys(bars), rising) {
		tally.Bars = append(tally.Bars, *bars[outcome])
	}
	return &Result{Tally: tally, CutShort: tally.Runs < TallyRuns}
}

func (t *task) spell(outcome engine.Outcome) string {
	return string(check.OutcomeJSON(t.start.Program(), outcome))
}

func (t *task) reach(ctx context.Context) *Result {
	if t.Seed != 0 {
		return t.reachBySeed(ctx)
	}
	if t.Prints != nil {
		return t.reachText(ctx)
	}
	if t.Label != "" {
		return t.reachLabel(ctx)
	}
	options := t.options()
	options.Properties, options.OutcomeTraces = []check.Property{}, MaxReachable
	report := check.Run(ctx, t.start, options)
	for _, outcome := range report.Outcomes {
		if outcome.Trace != nil && t.spell(outcome.Values) == t.Outcome {
			return &Result{Reached: traceOf(t.start, outcome.Trace.Shorten(t.start, t.endsAsAsked))}
		}
	}
	return &Result{CutShort: report.Shortfall == check.OutOfBudget}
}

func (t *task) reachLabel(ctx context.Context) *Result {
	options := t.options()
	options.Properties, options.Label = []check.Property{}, t.Label
	report := check.Run(ctx, t.start, options)
	if report.Labelled == nil {
		return &Result{CutShort: report.Shortfall == check.OutOfBudget}
	}
	return &Result{Reached: traceOf(t.start, *report.Labelled)}
}

func (t *task) reachText(ctx context.Context) *Result {
	options := t.options()
	options.Properties, options.Prints = []check.Property{}, t.Prints
	report := check.Run(ctx, t.start, options)
	if report.Prints.Trace == nil {
		return &Result{CutShort: report.OutputsCutShort}
	}
	return &Result{Reached: traceOf(t.start, *report.Prints.Trace)}
}

func (t *task) reachBySeed(ctx context.Context) *Result {
	ctx, cancel := context.WithTimeout(ctx, t.budget.Time)
	defer cancel()
	var moves []engine.Move
	note := func(move engine.Move, _ *engine.Result) bool {
		moves = append(moves, move)
		return true
	}
	m := t.start.Clone()
	halt := drive.Run(ctx, m, drive.Options{Seed: t.Seed, Steps: MaxTraceMoves, Observe: note})
	if !t.endsAsAsked(m, nil) {
		return &Result{CutShort: halt == drive.Cancelled}
	}
	return &Result{Reached: traceOf(t.start, trace.Of(moves))}
}

func (t *task) endsAsAsked(m *engine.Machine, _ *engine.Result) bool {
	return m.Ending() != nil && m.Ending().Kind == engine.Exited && t.spell(m.Outcome()) == t.Outcome
}
