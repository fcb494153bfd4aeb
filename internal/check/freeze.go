package check

// A search that grows large without meeting an end of the program may be following a counter that is only printed.
// It then starts again with such counters frozen, and goes back to the real ones if it does meet an end. Those that
// no outcome holds can stay frozen even then.

import (
	"cmp"
	"context"
	"slices"

	"molinete/internal/check/space"
	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/engine/taint"
)

type freezing uint8

const (
	notYetTried freezing = iota
	frozen
	thawed
)

// reconsiderCounters reports whether the search has started again.
func (c *checker) reconsiderCounters(ctx context.Context) bool {
	const manyStates, manyMoves = 20_000, 20_000
	ends := len(c.space.Found.Outcomes)+len(c.sampled().Outcomes) > 0
	switch large := c.freezeAtOnce || c.space.States() > manyStates || c.space.Learnt > manyMoves; {
	case c.counters == frozen && ends:
		c.counters = thawed
		c.searchFrozen(ctx, taint.FreezeOutsideOutcomes(c.start))
	case c.counters != notYetTried || c.Without&space.FreezeCounters != 0 || !large || c.space.Complete() && !c.freezeAtOnce:
		return false
	default:
		if c.counters = thawed; c.allViolated() || !c.freezeCounters(ctx, ends) {
			return false
		}
	}
	c.analysed = false
	return true
}

func (c *checker) freezeCounters(ctx context.Context, ends bool) bool {
	var start *engine.Machine
	if !ends {
		if start = taint.Freeze(c.start); start != nil {
			c.counters = frozen
		}
	}
	if start == nil {
		start = taint.FreezeOutsideOutcomes(c.start)
	}
	if start != nil {
		c.searchFrozen(ctx, start)
	}
	return start != nil
}

// searchFrozen starts the search again on a machine with frozen counters, or with nil on the program as it is.
func (c *checker) searchFrozen(ctx context.Context, start *engine.Machine) {
	c.space, c.someFrozen = space.New(cmp.Or(start, c.start), c.spaceOptions(ctx)), start != nil
}

// countersReallyMove tries an assumption on an ordinary machine: that a thread which keeps storing a frozen sum keeps
// changing memory. It is false of x = y + 1 when y stays as it is, and the thread may then be stranded.
func (c *checker) countersReallyMove(ctx context.Context, g graph) bool {
	const mostTries, steps = 32, 4000
	tries := 0
	for state, threads := range g.WorkingInTheAbstract() {
		m, made, moved := g.pathTo(state).Until(ctx).End(c.start), 0, map[int]bool{}
		drive.Run(ctx, m, drive.Options{Steps: steps, Observe: func(move engine.Move, last *engine.Result) bool {
			if made++; made > steps/2 && last.Effects&engine.Productive != 0 {
				moved[move.Thread] = true
			}
			return true
		}})
		// Without Cycles only deadlock is asked about, and the threads may have changed places.
		if len(moved) == 0 || c.space.Cycles && slices.ContainsFunc(threads, func(id int) bool { return !moved[id] }) {
			return false
		}
		if tries++; tries == mostTries {
			break
		}
	}
	return true
}
