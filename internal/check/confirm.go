package check

// No violation is claimed on the search's word alone. Its trace is replayed on an ordinary machine, and for liveness the
// loop must close, be fair and break the property there.

import (
	"context"
	"slices"

	"molinete/internal/check/explain"
	"molinete/internal/check/property"
	"molinete/internal/check/trace"
	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

type explainer func(*explain.Story) explain.Explanation

// prove shortens a trace to the first point at which it violates a safety property.
func (c *checker) prove(ctx context.Context, t trace.Trace, met property.Violation, say explainer) *Result {
	if t = t.Until(ctx); !t.Reaches(c.start, met) {
		return c.unreplayed(ctx, t)
	}
	return c.tellOf(ctx, t.Shorten(c.start, met), say)
}

// proveWaiting keeps the state that the trace ends in, since that is what the violation is about.
func (c *checker) proveWaiting(ctx context.Context, p Property, v *graphViolation, say explainer) *Result {
	t := v.trace.Until(ctx)
	if !t.Reaches(c.start, nil) || v.shows != nil && !v.shows(t) {
		return c.unreplayed(ctx, t)
	}
	if shorter := t.Shorten(c.start, nil); v.shows == nil || v.shows(shorter) {
		t = shorter
	}
	if len(t.Loop) == 0 {
		t = t.Settled(c.start, v.mainHeldBack)
	}
	if t.Loops && !c.repeatsFairly(p, t, v) {
		return c.unreplayed(ctx, t)
	}
	return c.tellOf(ctx, t, say)
}

// repeatsFairly confirms a lasso. Where the search left out values that decide nothing, those may differ after a turn;
// then the threads must be back at the same instructions, and able to take the same turn again.
func (c *checker) repeatsFairly(p Property, t trace.Trace, v *graphViolation) bool {
	m := t.End(c.start)
	test, _ := p.Loops(m.Threads())
	if v.test != nil {
		test = *v.test
	}
	turn := func() bool {
		before := positions(m)
		cycle, allowed := test.Repeat(m, t.Turn().Moves(m))
		return allowed && cycle.Counts() && slices.Equal(positions(m), before)
	}
	before := m.Fingerprint()
	return turn() && (m.Fingerprint() == before || v.abstracted && turn())
}

type position struct {
	fn *isa.Func
	pc int
}

func positions(m *engine.Machine) (all []position) {
	for id := range m.Threads() {
		fn, pc := m.Thread(id).Where()
		all = append(all, position{fn, pc})
	}
	return all
}

func (c *checker) tellOf(ctx context.Context, t trace.Trace, say explainer) *Result {
	story := explain.Tell(c.start, t)
	if ctx.Err() != nil {
		return c.unproven(ctx)
	}
	t = t.Until(context.Background())
	return &Result{Verdict: Violated, Explanation: say(story), Trace: &t, Steps: story.Steps, LoopFrom: story.LoopFrom}
}

// unreplayed is unproven, with the machine's own reason if it refused the run, as it does one that contradicts a seed.
func (c *checker) unreplayed(ctx context.Context, t trace.Trace) *Result {
	m, result := c.start.Clone(), c.unproven(ctx)
	t.Loop = slices.Concat(t.Loop, t.Loop)
	drive.Replay(m, t.Moves(m), func(move engine.Move) bool { m.Apply(move); return true })
	if ending := m.Ending(); ending != nil && ending.Kind == engine.OverLimit {
		result.Summary = []i18n.Message{i18n.M("check.run-refused", "line", ending.Pos.Line, "cause", ending.Message.Args.Get("cause"))}
	}
	return result
}

func (c *checker) unproven(ctx context.Context) *Result {
	why := i18n.M("check.no-replay")
	if ctx.Err() != nil {
		why, c.replayCut = i18n.M("check.no-time-to-replay"), true
	}
	return &Result{Verdict: Unknown, Explanation: explain.Explanation{Summary: []i18n.Message{why}}}
}
