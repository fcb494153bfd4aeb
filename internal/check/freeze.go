package check

// A search that grows large without meeting an end of the program may be following a counter that is only printed.
// It then starts again with such counters frozen, and goes back to the real ones if it does meet an end. Those that
// no outcome holds can stay frozen even then.

import (
	"cmp"
	"context"

	"molinete/internal/check/space"
	"molinete/internal/engine"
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
		c.counters, c.space = thawed, space.New(cmp.Or(taint.FreezeOutsideOutcomes(c.start), c.start), c.spaceOptions(ctx))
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
		c.space = space.New(start, c.spaceOptions(ctx))
	}
	return start != nil
}
