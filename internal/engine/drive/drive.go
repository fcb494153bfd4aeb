// Package drive runs a machine without a person: the schedulers that pick its moves, a monitor that notices a deadlock,
// the loop that joins them, and the replay of recorded moves. One seed gives one run.
package drive

import (
	"iter"
	"math/rand/v2"
	"slices"

	"molinete/internal/engine"
)

// Scheduler decides which move comes next.
type Scheduler interface {
	// Pick chooses an allowed move, or reports that it has none to make. The monitor, which may be nil, tells it
	// which threads only spin.
	Pick(m *engine.Machine, monitor *Monitor) (engine.Move, bool)
}

// Solo is the Scheduler that runs the thread of that number alone.
type Solo int

// Pick gives the thread's first move, or failing that its oldest drain.
func (thread Solo) Pick(m *engine.Machine, _ *Monitor) (engine.Move, bool) {
	id := int(thread)
	if m.OnlySteps(id) {
		return engine.Move{Thread: id}, true
	}
	var room [8]engine.Move
	for _, move := range m.ThreadMoves(id, room[:0]) {
		if move.Kind != engine.Reach && move.Kind != engine.Spurious {
			return move, true
		}
	}
	if drains := m.DrainMoves(id, room[:0]); len(drains) > 0 {
		return drains[0], true
	}
	return engine.Move{}, false
}

// bursts is the Scheduler of [NewBursts].
type bursts struct {
	random       *rand.Rand
	length, last int
	moves        []engine.Move
	wanted       func(engine.Move) bool
}

// NewBursts makes a Scheduler that picks among all moves at random, with no regard for the clock. It keeps to one thread
// for bursts whose usual length, from 1 to 64, depends on the seed.
func NewBursts(seed uint64) Scheduler {
	return NewBurstsAmong(seed, func(engine.Move) bool { return true })
}

// NewBurstsAmong is NewBursts for only some of the moves.
func NewBurstsAmong(seed uint64, wanted func(engine.Move) bool) Scheduler {
	return &bursts{random: rand.New(rand.NewPCG(seed, 0)), length: 1 << (seed % 4 * 2), wanted: wanted}
}

func (b *bursts) Pick(m *engine.Machine, _ *Monitor) (engine.Move, bool) {
	b.moves = slices.DeleteFunc(m.Moves(b.moves[:0]), func(move engine.Move) bool { return !b.wanted(move) })
	if len(b.moves) == 0 {
		return engine.Move{}, false
	}
	at := b.random.IntN(len(b.moves))
	if b.random.IntN(b.length) > 0 {
		for range b.moves {
			if at = (at + 1) % len(b.moves); b.moves[at].Thread == b.last {
				break
			}
		}
	}
	b.last = b.moves[at].Thread
	return b.moves[at], true
}

// Replay follows recorded moves for as long as apply, which must make each move on m, returns true. It reports false
// if it comes to a move that the machine does not allow.
func Replay(m *engine.Machine, moves iter.Seq[engine.Move], apply func(engine.Move) bool) (allowed bool) {
	for move := range moves {
		if !m.Allowed(move) {
			return false
		}
		if !apply(move) {
			break
		}
	}
	return true
}

// Recurrence notices that a sequence of states has come back to an earlier one, by Brent's method: each is compared
// with a mark, which moves forward at doubling intervals. A copy carries on alone.
type Recurrence struct {
	mark       string
	seen, span int
}

// Repeats takes the next state, and reports whether it equals the mark. The mark first moves after firstSpan states.
func (r *Recurrence) Repeats(state []byte, firstSpan int) bool {
	repeats := string(state) == r.mark
	if r.seen++; r.seen >= r.span {
		r.mark, r.seen, r.span = string(state), 0, max(2*r.span, firstSpan)
	}
	return repeats
}
