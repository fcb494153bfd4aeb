package check

import (
	"context"
	"maps"
	"slices"
	"time"

	"molinete/internal/check/explain"
	"molinete/internal/check/trace"
	"molinete/internal/engine"
	"molinete/internal/engine/taint"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
)

// Report is the result of a check. It is in no language yet.
type Report struct {
	Program *isa.Program
	Start   *engine.Machine // newly booted: every trace replays on a copy of it
	// Complete is whether every reachable state was covered, with no value only sampled and no limit reached.
	Complete bool
	// Shortfall is the kind of thing that kept it from that, and Reason says it in a sentence.
	Shortfall   Shortfall
	Reason      i18n.Message
	States      int
	Transitions int
	Runs        int // made besides the search, under chosen and random schedules
	Elapsed     time.Duration
	Asked       []Property // in the order of Properties
	Results     map[Property]*Result
	Outcomes    []Outcome    // in rising order
	Rules       []RuleResult // in the program's order, if the property was asked for
	// Outputs and Prints are nil unless Options asked for them.
	Outputs *Outputs
	Prints  *Prints
	// OutputsCutShort is whether a larger budget might tell more of them.
	OutputsCutShort bool
	// Finite is whether the state graph is known to have no cycle, so that every run ends or comes to a stop.
	Finite bool
	// AnyModel is whether the same verdicts and outcomes are sure to hold on every other memory model.
	AnyModel bool
	// Arbitrary names the globals that hold random or clock values, which Outcomes leaves out.
	Arbitrary []string
	Possible  map[string]bool
	// Labelled is a run that ends as the label that Options named comes true, if one was found.
	Labelled *trace.Trace
	// Growth names the data that had the most values, when the search could not finish.
	Growth []Growth
	// Coverage is nil unless Options asked for it.
	Coverage *Coverage
}

// Shortfall is why a search did not cover every run.
type Shortfall uint8

// The shortfalls.
const (
	Covered      Shortfall = iota // there is none
	OutOfBudget                   // it ran out of time or memory, or was cancelled, so a larger budget may help
	StoppedEarly                  // every property asked for was already violated
	Sampled                       // a value that could have been another was only sampled
	OverLimit                     // the program needs more than the machine has
	NothingRan                    // it started no thread, for lack of arguments or input
)

// Result is the answer for one property.
type Result struct {
	Verdict Verdict
	// Explanation has only a Summary unless the verdict is Violated, and nothing if it is Holds.
	explain.Explanation
	Variables []string      // every one that races
	Races     []trace.Trace // for the first few of those, a run that ends in a race on it
	Trace     *trace.Trace
	Steps     []explain.Step
	LoopFrom  int // an index into Steps, if the Trace loops
}

// Outcome is one way for the program to end normally.
type Outcome struct {
	Values engine.Outcome
	Trace  *trace.Trace // a run that ends so, if Options asked for it
}

// Has reports whether some property has the verdict.
func (r *Report) Has(verdict Verdict) bool {
	return slices.ContainsFunc(r.Asked, func(p Property) bool { return r.Results[p].Verdict == verdict })
}

func (c *checker) report(ctx context.Context) *Report {
	r := &Report{
		Program: c.start.Program(), Start: c.start, States: c.space.States(), Transitions: c.space.Transitions,
		Runs: c.sampled().Runs, Asked: c.asked(), Results: map[Property]*Result{}, Outcomes: c.outcomes(), Possible: c.possible(),
	}
	r.Shortfall, r.Reason = c.shortfall(ctx)
	r.Complete, r.Arbitrary, r.Labelled = r.Shortfall == Covered, taint.Arbitrary(c.start), c.labelled()
	for i := range c.rules() {
		r.Rules = append(r.Rules, c.judgeRule(ctx, i, r))
	}
	for _, p := range r.Asked {
		r.Results[p] = c.judge(ctx, p, r)
	}
	if r.Complete && slices.ContainsFunc(c.onPaths, func(found ruleOnPaths) bool { return found.unsure }) {
		r.Complete, r.Shortfall, r.Reason = false, OutOfBudget, i18n.M("check.out-of-memory", "memory", c.Memory>>20)
	}
	if c.replayCut && r.Shortfall != OutOfBudget {
		r.Complete, r.Shortfall, r.Reason = false, OutOfBudget, c.lateness(ctx)
	}
	if !c.space.Complete() && r.Has(Unknown) {
		r.Growth = c.growth()
	}
	r.Coverage = c.coverage(ctx)
	r.Finite = r.Complete && c.acyclic
	r.AnyModel = c.Without&ShareModels == 0 && holdsOnAnyModel(c.start, r)
	r.Elapsed = time.Since(c.began)
	return r
}

// shortfall says what keeps the search from covering every run.
func (c *checker) shortfall(ctx context.Context) (Shortfall, i18n.Message) {
	if c.limit.ID != "" {
		return OverLimit, c.limit
	}
	if w, ok := c.space.Found.Endings[engine.OverLimit]; ok {
		if ending := c.pathTo(w).Until(ctx).End(c.start).Ending(); ending != nil {
			return OverLimit, ending.Message
		}
		return OverLimit, w.Step.Ending.Message
	}
	if c.stopped == Covered {
		if reason, lacking := c.unstarted(ctx); lacking {
			return NothingRan, reason
		}
	}
	if sampled := c.space.Found.Sampled; sampled != "" && c.stopped == Covered {
		return Sampled, i18n.M("check.sampled", "name", sampled)
	}
	return c.stopped, c.reason
}

func newResult(verdict Verdict, summary ...i18n.Message) *Result {
	return &Result{Verdict: verdict, Explanation: explain.Explanation{Summary: summary}}
}

// undecided is the result of what an incomplete search has not found violated.
func (c *checker) undecided(r *Report) *Result {
	if r.Shortfall == NothingRan {
		return newResult(Unknown, r.Reason)
	}
	return newResult(Unknown, r.Reason, i18n.M("check.covered", "count", c.space.Expanded()))
}

func (c *checker) judge(ctx context.Context, p Property, r *Report) *Result {
	if !c.wants(p) {
		return newResult(NotApplicable, i18n.M("check.lacks-"+string(p)))
	}
	switch prove := c.evidence(p); {
	case p == Rules:
		return OfRules(r.Rules)
	case prove != nil:
		return prove(ctx)
	case !r.Complete:
		return c.undecided(r)
	case p == Termination && !c.canStop():
		return newResult(NotApplicable, i18n.M("check.never-ends"))
	default:
		return newResult(Holds)
	}
}

func (c *checker) outcomes() []Outcome {
	searched, sampled := c.space.Found.Outcomes, c.sampled().Outcomes
	all := slices.AppendSeq(slices.Collect(maps.Keys(searched)), maps.Keys(sampled))
	slices.SortFunc(all, func(a, b engine.Outcome) int { return a.Compare(b, c.start.Program()) })
	var outcomes []Outcome
	for i, values := range slices.Compact(all) {
		outcome := Outcome{Values: values}
		if i < c.OutcomeTraces {
			t := sampled[values]
			if w, ok := searched[values]; ok {
				t = c.pathTo(w)
			}
			outcome.Trace = &t
		}
		outcomes = append(outcomes, outcome)
	}
	return outcomes
}

// possible has an entry for each label in the source, even one that no run reaches.
func (c *checker) possible() map[string]bool {
	labels := map[string]bool{}
	for _, label := range analysis.LiteralArguments(c.start.Program(), "possible", 1) {
		labels[label] = false
	}
	maps.Copy(labels, c.space.Found.Possible)
	for label := range c.sampled().Possible {
		labels[label] = true
	}
	return labels
}

func (c *checker) labelled() *trace.Trace {
	if c.Label == "" {
		return nil
	}
	t, found := c.sampled().Possible[c.Label]
	if w, searched := c.space.Found.Labelled[c.Label]; searched {
		t, found = c.pathTo(w), true
	}
	comesTrue := func(_ *engine.Machine, last *engine.Result) bool {
		return last.Effects&engine.Possible != 0 && last.Label == c.Label
	}
	if !found || !t.Reaches(c.start, comesTrue) {
		return nil
	}
	t = t.Shorten(c.start, comesTrue)
	return &t
}
