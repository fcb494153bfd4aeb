package check

// The properties that only the shape of a state graph can show: deadlock, stranding and liveness.

import (
	"context"
	"slices"

	"molinete/internal/check/cycles"
	"molinete/internal/check/property"
	"molinete/internal/check/space"
	"molinete/internal/check/trace"
)

// graphViolation is kept as a trace, which outlives the graph.
type graphViolation struct {
	trace        trace.Trace
	threads      []int
	deadlocked   bool
	mainHeldBack bool // by symmetry reduction, where the trace ends
	// For a rule: what judges its loop, and if set, what else must be true of its trace.
	test  *property.Test
	shows func(trace.Trace) bool

	abstracted bool // the search left out values that decide nothing
}

// graph is a search's graph, with its components.
type graph struct {
	*cycles.Analysis
	space *space.Space
	stem  []trace.Segment // leads from the program's start to that of the search
}

// analyse reads the graph as it stands. It reports whether the search had to start again, because the graph has a
// cycle that its reductions may have distorted. The last look of all does not let it.
func (c *checker) analyse(ctx context.Context, last bool) (restarted bool) {
	if !c.space.Deadlocks && !c.space.Cycles {
		c.analysed = true
		return false
	}
	if ctx.Err() != nil {
		return false
	}
	g := graph{Analysis: cycles.Analyse(ctx, c.space), space: c.space}
	c.acyclic = !g.Cyclic()
	faithful := !c.space.Cycles || !g.Cyclic() || c.space.Reductions&^space.CycleSafe == 0
	if !faithful && !last && ctx.Err() == nil {
		return c.space.KeepCycles()
	}
	for _, p := range Properties {
		endless := p == Termination && c.space.Complete() && !c.canStop()
		if (faithful || p == DeadlockFree) && !endless {
			c.seek(ctx, g, p)
		}
	}
	c.seekRules(ctx, g)
	if c.someFrozen && c.space.Complete() && !c.countersReallyMove(ctx, g) && ctx.Err() == nil {
		c.counters, c.analysed = thawed, false
		c.searchFrozen(ctx, nil)
		return true
	}
	c.analysed = faithful && c.space.Complete() && ctx.Err() == nil
	return false
}

// analyseSampledDeadlock searches on from a deadlock that a randomised run met, for the other properties that it breaks.
func (c *checker) analyseSampledDeadlock(ctx context.Context) {
	const mostStates = 1 << 14
	found := c.sampled()
	if found.Deadlocked == nil {
		return
	}
	s := future(ctx, found.Deadlocked, space.Options{Cycles: true})
	for more := true; more && s.States() < mostStates; {
		more = s.Advance()
	}
	g := graph{cycles.Analyse(ctx, s), s, found.Deadlock.Stem}
	for _, p := range Properties {
		if p != DeadlockFree {
			c.seek(ctx, g, p)
		}
	}
	found.Deadlocked = nil
}

func (c *checker) seek(ctx context.Context, g graph, p Property) {
	if wanted := c.wants(p) || p == DeadlockFree && c.wants(Termination); !wanted || c.inGraph[p] != nil {
		return
	}
	if v := g.violation(p); v != nil && ctx.Err() == nil {
		v.abstracted = c.start.Abstracts() || c.someFrozen
		c.inGraph[p] = v
	}
}

func (g graph) violation(p Property) *graphViolation {
	switch p {
	case DeadlockFree:
		return g.fromBottom(g.Deadlock())
	case StuckFree:
		return g.fromBottom(g.Stranded())
	case Progress:
		return g.fromLasso(g.Violation(property.Progress))
	case StarvationFree:
		return g.fromLasso(g.Starvation())
	case Termination:
		return g.fromLasso(g.Violation(property.Liveness{}))
	case WaitFree:
		return g.fromLasso(g.EndlessSteps())
	default:
		return nil
	}
}

func (g graph) fromBottom(bottom cycles.Bottom, found bool) *graphViolation {
	if !found {
		return nil
	}
	v := &graphViolation{trace: g.pathTo(bottom.State), mainHeldBack: g.space.HoldsMainBack(bottom.State)}
	if !bottom.Still { // otherwise the threads may have changed places, and the replay says which are blocked
		v.threads = bottom.Stranded
	}
	return v
}

func (g graph) fromLasso(lasso cycles.Lasso, found bool) *graphViolation {
	if !found {
		return nil
	}
	t := g.pathTo(lasso.State)
	t.Loop, t.Loops = lasso.Loop, true
	return &graphViolation{trace: t, threads: []int{lasso.Thread}, deadlocked: lasso.Deadlocked, mainHeldBack: g.space.HoldsMainBack(lasso.State)}
}

func (g graph) pathTo(state space.State) trace.Trace {
	return trace.Trace{Stem: slices.Concat(g.stem, trace.Of(g.space.Path(space.Witness{State: state})).Stem)}
}

func (c *checker) pathTo(w space.Witness) trace.Trace { return trace.Of(c.space.Path(w)) }
