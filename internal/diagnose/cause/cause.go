// Package cause works out why a program violates its properties.
//
// It replays the checker's counterexamples and a few dozen random runs (package history), and reads hypotheses from
// them: who holds what and where they took it (locks.go), what a sleeper waits for and who should have told it
// (signals.go, semaphores.go, pipes.go), which accesses lack the lock that the others have (races.go, guards.go), what came
// between a test and what rests on it (failures.go), and what goes round for ever (liveness.go). Each hypothesis names
// the line to change and proposes edits. Whoever checks those edits can then choose among the hypotheses.
package cause

import (
	"context"
	"slices"
	"strings"
	"testing"

	"molinete/internal/check"
	"molinete/internal/diagnose/finding"
	"molinete/internal/diagnose/fix"
	"molinete/internal/diagnose/history"
	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/isa"
)

// Cause is one thing that is wrong, with the ways to explain it.
type Cause struct {
	// Hypotheses has the likeliest first. The last is never a guess.
	Hypotheses []*Hypothesis
	Properties []check.Property
	Severity   finding.Severity
	Frequency  finding.Frequency
	// Endless is set for a fair run that goes round for ever, which another -wake might rule out.
	Endless bool

	Rule *isa.Rule // the first that it breaks, if any

	rules   []string         // the texts of those that it breaks
	racing  map[hw.Addr]bool // for a race
	primary bool             // whatever else goes wrong may follow from it
	shown   *symptom         // for any other cause
}

// Likeliest is the hypothesis to give until an edit has been checked.
func (c *Cause) Likeliest() *Hypothesis {
	return c.Hypotheses[slices.IndexFunc(c.Hypotheses, func(h *Hypothesis) bool { return !h.Guess })]
}

// Key is equal for a cause and for what an edit elsewhere leaves of it.
func (c *Cause) Key() string {
	h := c.Likeliest()
	return string(h.Kind) + " " + strings.Join(h.about, " ")
}

// Absorb makes the properties that another cause breaks this one's.
func (c *Cause) Absorb(other *Cause) {
	all := slices.Concat(c.Properties, other.Properties)
	c.Properties = slices.DeleteFunc(append(slices.Clone(check.Properties), check.Rules), func(p check.Property) bool { return !slices.Contains(all, p) })
	c.rules = append(c.rules, other.rules...)
	if other.Severity.Rank() < c.Severity.Rank() {
		c.Severity = other.Severity
	}
}

// inquiry is all that is known about one program.
type inquiry struct {
	*fix.Source
	ctx        context.Context //nolint:containedctx // an inquiry lasts for one call
	report     *check.Report
	runs       []*history.Run // the counterexamples, and then the sample
	sample     []*history.Run
	semaphores history.Semaphores
	polls      map[site]bool
}

// symptom is a counterexample.
type symptom struct {
	*history.Run // nil if it is too long to record
	result       *check.Result
	rule         *isa.Rule
	properties   []check.Property
	held         map[int][]*history.Hold // at its end
	waiting      []*history.Op
}

// Find gives the causes of a report's violations, those from which the others may follow first. The sample is some
// random runs of the same program.
func Find(ctx context.Context, source *fix.Source, report *check.Report, sample []*history.Run) (causes []*Cause) {
	q := &inquiry{Source: source, ctx: ctx, report: report, sample: sample, semaphores: history.Semaphores{}}
	defer func() { // An outline can misread a program, and the violations must be told even then.
		if failure := recover(); failure != nil && testing.Testing() {
			panic(failure)
		} else if failure != nil {
			causes = q.unexplained()
		}
	}()
	symptoms := append(q.symptoms(), q.brokenRules()...)
	q.runs = slices.Concat(q.runs, q.raceWitnesses(), sample)
	for _, r := range q.runs {
		q.semaphores.Survey(r)
	}
	for _, r := range q.runs {
		q.semaphores.Annotate(r)
	}
	q.findPolls()
	causes = q.races()
	for _, s := range symptoms {
		causes = q.include(causes, q.explain(s))
	}
	slices.SortStableFunc(causes, func(a, b *Cause) int { return a.rank() - b.rank() })
	for _, c := range causes {
		q.noteFrequency(c, len(causes) == 1)
	}
	return causes
}

// unexplained has a cause for each violated property, which only says what the checker does.
func (q *inquiry) unexplained() (causes []*Cause) {
	for _, p := range q.report.Asked {
		if result := q.report.Results[p]; result.Verdict == check.Violated {
			s := &symptom{result: result, properties: []check.Property{p}}
			causes = append(causes, &Cause{Hypotheses: []*Hypothesis{q.plainly(s)}, Properties: s.properties, Severity: finding.Error, shown: s})
		}
	}
	return causes
}

func (c *Cause) rank() int {
	const ranks = 3
	switch {
	case c.shown != nil && (c.primary && c.shown.waits() || c.Hypotheses[0].Kind == MissingFence):
		return ranks * c.Severity.Rank()
	case c.primary:
		return ranks*c.Severity.Rank() + 1
	default:
		return ranks*c.Severity.Rank() + 2
	}
}

// symptoms has one for each way of failing. A deadlock is taken to be why threads are also stranded or never get in.
func (q *inquiry) symptoms() (all []*symptom) {
	var waiting, looping *symptom
	for _, p := range q.report.Asked {
		result := q.report.Results[p]
		if result.Verdict != check.Violated || result.Trace == nil || p == check.RaceFree || !slices.Contains(explained, p) {
			continue
		}
		waits := p == check.DeadlockFree || p == check.StuckFree || result.Kind == "deadlock"
		switch {
		case waiting != nil && (waits || result.Trace.Loops):
			waiting.properties = append(waiting.properties, p)
			continue
		case looping != nil && result.Trace.Loops:
			looping.properties = append(looping.properties, p)
			continue
		}
		s := &symptom{Run: history.Replay(q.ctx, q.report.Start, *result.Trace), result: result, properties: []check.Property{p}}
		if all = append(all, s); s.Run != nil {
			q.runs = append(q.runs, s.Run)
		}
		if waits {
			waiting = s
		} else if result.Trace.Loops {
			looping = s
		}
	}
	return all
}

var explained = []check.Property{
	check.Assertions, check.FaultFree, check.Exclusion, check.DeadlockFree, check.StuckFree, check.Progress, check.StarvationFree,
	check.Termination, check.WaitFree,
}

func (s *symptom) waits() bool {
	return s.properties[0] == check.DeadlockFree || s.properties[0] == check.StuckFree || s.result.Kind == "deadlock"
}

func (q *inquiry) explain(s *symptom) *Cause {
	c := &Cause{Properties: s.properties, Severity: finding.Error, shown: s}
	if c.Rule = s.rule; s.rule != nil {
		c.rules, c.Endless = []string{s.rule.Text}, s.rule.Form == isa.Overtakes
	}
	if s.Run != nil {
		s.held = q.semaphores.Annotate(s.Run)
		s.waiting = s.Waiting(s.held)
		if c.Hypotheses = q.weakMemory(s.Run, anyLoad); c.Hypotheses != nil {
			c.Hypotheses[0].harm = s.result.Summary
		}
		switch {
		case s.properties[0] == check.WaitFree:
		case s.rule != nil && s.LoopFrom < 0:
			c.Hypotheses = append(c.Hypotheses, q.whyBroken(s)...)
		case s.waits():
			c.Hypotheses = append(c.Hypotheses, q.whyWaiting(s)...)
		case s.LoopFrom >= 0:
			c.Hypotheses, c.Endless = append(c.Hypotheses, q.whyEndless(s)...), true
		default:
			c.Hypotheses = append(c.Hypotheses, q.whyFailing(s)...)
		}
	}
	c.primary = slices.ContainsFunc(c.Hypotheses, func(h *Hypothesis) bool { return !h.Guess && !h.mayFollow })
	if c.Hypotheses = append(c.Hypotheses, q.plainly(s)); c.Likeliest().Kind == passedOver {
		c.Severity = finding.Warning
	}
	return c
}

// include adds a cause, unless it is one that is known already or its run has a race that would explain it.
func (q *inquiry) include(causes []*Cause, c *Cause) []*Cause {
	s := c.shown
	for _, known := range causes {
		switch {
		case known.shown != nil && known.Likeliest().firstLine() == c.Likeliest().firstLine() && (known.Rule == nil || c.Likeliest().Kind != brokenRule):
		case known.shown != nil && known.shown.waits() && s.rule != nil && s.waits():
		case known.racing == nil || known.Severity == finding.Note || s.Run == nil || !q.explains(known, c):
			continue
		default:
			known.adopt(c)
		}
		known.Absorb(c)
		return causes
	}
	return append(causes, c)
}

func (q *inquiry) explains(race, c *Cause) bool {
	if c.Hypotheses[0].Kind == MissingFence && race.Hypotheses[0].Kind != MissingFence {
		return false // the race is on sc too, and the failure may not be
	}
	if race.primary && race.Likeliest().Kind != missingJoin && !c.shown.waits() || race.Likeliest().firstLine() == c.Likeliest().firstLine() {
		return true
	}
	if c.primary && (race.Likeliest().Kind != missingJoin || c.shown.waits()) {
		return false
	}
	return slices.ContainsFunc(c.shown.Races(), func(r history.Race) bool { return race.racing[r.First.Addr()] }) ||
		race.Likeliest().Kind == missingJoin && c.shown.End.Ending() != nil
}

// adopt makes a race show its harm by the run of a failure that it causes.
func (c *Cause) adopt(failure *Cause) {
	if len(c.Properties) == 1 {
		for _, h := range c.Hypotheses {
			if h.Kind != MissingFence {
				h.showIn(failure.shown, c.racing)
			}
		}
		if fence := failure.Hypotheses[0]; fence.Kind == MissingFence {
			c.Hypotheses = append([]*Hypothesis{fence}, slices.DeleteFunc(c.Hypotheses, func(h *Hypothesis) bool { return h.Kind == MissingFence })...)
		}
	}
}

// noteFrequency says "always" only if the search has shown that no run does anything else.
func (q *inquiry) noteFrequency(c *Cause, alone bool) {
	ends := len(q.report.Outcomes) > 0
	switch {
	case c.Severity == finding.Note, c.Rule != nil: // a run may break a rule and then end normally
	case c.shown != nil && (slices.Contains(c.Properties, check.Exclusion) || c.Properties[0] == check.WaitFree):
	case c.shown == nil && c.Severity == finding.Error && (ends || len(c.Properties) == 1), c.shown != nil && ends:
		c.Frequency = finding.Sometimes
	case alone && !ends && q.report.Finite && len(q.report.Asked) >= len(check.DefaultProperties):
		c.Frequency = finding.Always
	}
}

// anywhere gives the ops of all runs that pass a test, one for each stack of calls.
func (q *inquiry) anywhere(test func(*history.Op) bool) (ops []*history.Op) {
	for _, r := range q.runs {
		ops = distinct(ops, r.All(test)...)
	}
	return ops
}

// distinct adds those ops whose stacks are new, up to a few dozen.
func distinct(ops []*history.Op, more ...*history.Op) []*history.Op {
	const most = 48
	for _, op := range more {
		same := func(known *history.Op) bool { return known.Kind == op.Kind && slices.Equal(known.Stack, op.Stack) }
		if len(ops) < most && !slices.ContainsFunc(ops, same) {
			ops = append(ops, op)
		}
	}
	return ops
}

// at is the statement that an op is in, at a depth of its calls.
func (q *inquiry) at(op *history.Op, depth int) *fix.Statement {
	return q.Statement(op.Stack[min(depth, len(op.Stack)-1)].Pos)
}

// in is the innermost statement that an op is in.
func (q *inquiry) in(op *history.Op) *fix.Statement { return q.Statement(op.Stack.Top().Pos) }

// outside gives the depth of the statement that uses a lock, which is outside any wrapper round the built-in.
func (q *inquiry) outside(op *history.Op) int {
	depth := len(op.Stack) - 1
	for depth > 0 && q.SyncOf(q.at(op, depth-1)).Role != engine.RoleOther && q.onlyWraps(fix.Function(q.at(op, depth))) {
		depth--
	}
	return depth
}

func (q *inquiry) onlyWraps(function *fix.Statement) bool {
	const longest = 3
	return function != nil && len(function.Body[0].Body) <= longest
}

// use is that statement.
func (q *inquiry) use(op *history.Op) *fix.Statement { return q.at(op, q.outside(op)) }

func (q *inquiry) mostThreads() (most int) {
	for _, r := range q.runs {
		most = max(most, r.End.Threads())
	}
	return most
}
