package check

// A search that grows large without meeting an end of the program may be following a counter that is only printed.
// It then starts again with such counters frozen, and goes back to the real program if it does meet an end.

import (
	"molinete/internal/check/space"
	"molinete/internal/engine/sys/chance"
)

type freezing uint8

const (
	notYetTried freezing = iota
	frozen
	thawed
)

// reconsiderCounters reports whether the search has started again.
func (c *checker) reconsiderCounters() bool {
	const manyStates, manyMoves = 20_000, 20_000
	ends := len(c.space.Found.Outcomes)+len(c.hunterFindings().Outcomes) > 0
	switch large := c.space.States() > manyStates || c.space.Learnt > manyMoves; {
	case c.counters == frozen && ends:
		c.counters, c.space = thawed, space.New(c.start, c.spaceOptions())
	case c.counters != notYetTried || !large || c.space.Complete():
		return false
	default:
		c.counters = thawed
		if ends || c.allViolated() {
			return false
		}
		program := chance.Freeze(c.start)
		if program == nil {
			return false
		}
		c.counters, c.space = frozen, space.New(c.start.With(program), c.spaceOptions())
	}
	c.graph.whole = false
	return true
}
