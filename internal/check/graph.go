package check

import (
	"context"

	"molinete/internal/check/cycles"
	"molinete/internal/check/space"
	"molinete/internal/check/trace"
)

// graphFindings is what the shape of the graph has shown. Each is kept as a trace, which outlives the graph.
type graphFindings struct {
	found map[Property]*finding
	whole bool // the whole of a complete graph has been read
}

// finding is a violation in the graph.
type finding struct {
	trace      trace.Trace
	threads    []int
	deadlocked bool
}

// analyse reads the graph as it stands. It reports whether the search had to start again, which the last look of
// all does not let it do.
func (c *checker) analyse(ctx context.Context, last bool) (restarted bool) {
	if !c.space.Deadlocks && !c.space.Cycles {
		c.graph.whole = true
		return false
	}
	if ctx.Err() != nil {
		return false
	}
	a := cycles.Analyse(ctx, c.space)
	faithful := !c.space.Cycles || !a.Cyclic() || c.space.Reductions&^space.CycleSafe == 0
	if !faithful && !last && ctx.Err() == nil {
		return c.space.KeepCycles()
	}
	for _, p := range Properties {
		wanted := c.wants(p) || p == DeadlockFree && c.wants(Termination)
		if !wanted || c.graph.found[p] != nil || !faithful && p != DeadlockFree {
			continue
		}
		if f := c.seek(a, p); f != nil && ctx.Err() == nil {
			if c.graph.found == nil {
				c.graph.found = map[Property]*finding{}
			}
			c.graph.found[p] = f
		}
	}
	c.graph.whole = faithful && c.space.Complete() && ctx.Err() == nil
	return false
}

func (c *checker) seek(a *cycles.Analysis, p Property) *finding {
	switch p {
	case DeadlockFree:
		return c.fromTrap(a.Deadlock())
	case StuckFree:
		return c.fromTrap(a.Stranded())
	case Progress:
		return c.fromLasso(a.Stall())
	case StarvationFree:
		return c.fromLasso(a.Starvation())
	case Termination:
		if c.space.Complete() && !c.canStop() {
			return nil
		}
		return c.fromLasso(a.Endless())
	case WaitFree:
		return c.fromLasso(a.EndlessSteps())
	default:
		return nil
	}
}

func (c *checker) fromTrap(trap cycles.Trap, found bool) *finding {
	if !found {
		return nil
	}
	f := &finding{trace: c.pathTo(space.Witness{State: trap.State})}
	if !trap.Still { // otherwise the threads may have changed places, and the replay says which are blocked
		f.threads = trap.Threads
	}
	return f
}

func (c *checker) fromLasso(lasso cycles.Lasso, found bool) *finding {
	if !found {
		return nil
	}
	t := c.pathTo(space.Witness{State: lasso.State})
	t.Loop, t.Loops = lasso.Loop, true
	return &finding{trace: t, threads: []int{lasso.Thread}, deadlocked: lasso.Deadlocked}
}

func (c *checker) pathTo(w space.Witness) trace.Trace { return trace.Of(c.space.Path(w)) }
