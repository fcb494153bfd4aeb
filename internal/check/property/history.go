package property

// Loops in a single run. Two points of a run with the same fingerprint enclose a loop, which could repeat for ever.

import (
	"context"
	"iter"

	"molinete/internal/engine"
	"molinete/internal/engine/drive"
)

// The bounds on looking for a loop.
const (
	maxFingerprintBytes = 64 << 20 // of a history's distinct states
	maxLoopWork         = 2 << 20  // moves looked at, over all the places where a loop might end
)

// point is a state of the run, and the move that left it.
type point struct {
	state             int // equal for equal states; negative if it was not kept
	threads           []Standing
	buffered          [][]engine.Intent
	coresMasked, over bool
	move              engine.MoveKind
	action            Action
}

// History is a stretch of one run.
type History struct {
	points []point
	states map[string]int // nil if the states need no numbers
	bytes  int
}

// NewHistory starts a history at a machine's present state.
func NewHistory(m *engine.Machine) *History {
	h := &History{states: map[string]int{}}
	h.look(m)
	return h
}

func (h *History) look(m *engine.Machine) {
	at := point{coresMasked: m.AllCoresMasked(), over: m.Ending() != nil}
	if h.states != nil {
		at.state = h.number(m.Fingerprint())
	}
	for id := range m.Threads() {
		at.threads, at.buffered = append(at.threads, StandingOf(m, id)), append(at.buffered, Buffered(m, id))
	}
	h.points = append(h.points, at)
}

func (h *History) number(fingerprint string) int {
	if number, seen := h.states[fingerprint]; seen {
		return number
	}
	if h.bytes += len(fingerprint); h.bytes > maxFingerprintBytes {
		return -len(h.points) - 1
	}
	h.states[fingerprint] = len(h.states)
	return len(h.states) - 1
}

// Apply makes a move and adds it to the history.
func (h *History) Apply(m *engine.Machine, move engine.Move) *engine.Result {
	from := &h.points[len(h.points)-1]
	from.move, from.action.Thread = move.Kind, move.Thread
	result := from.action.Take(m, move, (*engine.Machine).Apply)
	h.look(m)
	return result
}

// Cycle is the moves From <= i < To of a history, which lead back to the same state. With none, the run stays put.
type Cycle struct {
	From, To int
	Debt     Debt // why repeating it is not fair
	// Violates is whether repeating it, fairly or not, breaks the property.
	Violates bool
}

// Counts reports whether the cycle is a counterexample.
func (c Cycle) Counts() bool { return c.Violates && c.Debt.Kind == Fair }

// Test judges cycles by one property.
type Test struct {
	// Any is the liveness properties, of which a cycle must violate one. With none, the property is wait freedom.
	Any []Liveness
}

// first stands for all of the properties where fairness is concerned, on which they agree.
func (t Test) first() (l Liveness) {
	if len(t.Any) > 0 {
		l = t.Any[0]
	}
	return l
}

// Repeat makes some moves, and judges them as one turn of a loop. Whether they lead back to the same state is for the
// caller to say. It reports false if one is not allowed, or could be in no loop.
func (t Test) Repeat(m *engine.Machine, moves iter.Seq[engine.Move]) (Cycle, bool) {
	h := &History{}
	h.look(m)
	allowed := drive.Replay(m, moves, func(move engine.Move) bool { h.Apply(m, move); return true })
	last := len(h.points) - 1
	turn := newTurn(t, &h.points[last])
	for from := last - 1; from >= 0 && allowed; from-- {
		allowed = turn.include(&h.points[from])
	}
	return turn.judge(0, last), allowed && m.Ending() == nil
}

// Find seeks a counterexample, from the end of the run backwards. Failing that, it gives the longest cycle that closes
// at the last step, and reports whether there is one.
func (h *History) Find(ctx context.Context, test Test) (nearest Cycle, found bool) {
	work, last := 0, len(h.points)-1
	for to := last; to >= 0 && work < maxLoopWork && ctx.Err() == nil; to-- {
		end, turn := &h.points[to], newTurn(test, &h.points[to])
		for from := to; from >= 0 && !end.over; from, work = from-1, work+1 {
			if from < to && !turn.include(&h.points[from]) {
				break
			}
			if h.points[from].state != end.state {
				continue
			}
			cycle := turn.judge(from, to)
			if cycle.Counts() {
				return cycle, true
			}
			if to == last && turn.moved {
				nearest, found = cycle, true
			}
		}
	}
	return nearest, found
}

// turn sums up one turn of a loop, as it grows backwards from its end.
type turn struct {
	Test
	*Loop
	end                *point
	excused            []bool // by thread
	pending, met       []bool // by property
	moved, coresMasked bool
	endlessSteps       bool
}

func newTurn(test Test, end *point) *turn {
	threads, properties := len(end.threads), len(test.Any)
	t := &turn{
		Test: test, Loop: test.first().NewLoop(threads), end: end, coresMasked: true,
		excused: make([]bool, threads), pending: make([]bool, properties), met: make([]bool, properties),
	}
	t.see(end)
	return t
}

func (t *turn) see(at *point) {
	t.coresMasked = t.coresMasked && at.coresMasked
	for i, l := range t.Any {
		for id := range at.threads {
			t.excused[id] = t.excused[id] || l.Excuses(&at.threads[id], false)
			t.pending[i] = t.pending[i] || l.Pending(id, &at.threads[id])
		}
	}
}

// include adds an earlier move, and reports whether a loop may hold it.
func (t *turn) include(at *point) bool {
	if at.move == engine.Stop || at.move == engine.Spurious && t.Any != nil {
		return false
	}
	t.see(at)
	t.Add(&at.action)
	t.moved, t.endlessSteps = t.moved || at.move != engine.Reach, t.endlessSteps || at.action.BreaksWaitFreedom()
	for i, l := range t.Any {
		t.met[i] = t.met[i] || l.MetBy(&at.action)
	}
	return true
}

func (t *turn) judge(from, to int) Cycle {
	cycle := Cycle{From: from, To: to, Violates: t.endlessSteps && t.Any == nil}
	for i := range t.Any {
		cycle.Violates = cycle.Violates || t.pending[i] && !t.met[i]
	}
	if t.Any != nil {
		excused := func(id int) bool { return t.excused[id] || t.first().Excuses(&t.end.threads[id], t.coresMasked) }
		cycle.Debt = t.Debt(excused, func(id int) []engine.Intent { return t.end.buffered[id] })
	}
	return cycle
}
