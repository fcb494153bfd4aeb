package locks

// A run in which time, and not chance, picks the next move. With a core each, the thread whose clock is earliest
// moves. On one core the threads take turns, until they block, yield or use up a quantum.

import (
	"context"
	"math/rand/v2"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/hw/cache"
	"molinete/internal/session/hardware"
)

// A run stops at its horizon. With a core each, it also stops once it has enough entries.
const (
	horizon       = 60 * Quantum
	enoughEntries = 96
	maxMoves      = 500_000
)

type runner struct {
	id    int
	clock int64 // when it can next move
	work  int64 // cycles to spend before it does
	// seen has its states since it asked to enter. It is nil when it is not trying.
	seen map[string]bool
}

type race struct {
	m       *engine.Machine
	caches  *hardware.Tracker
	events  []engine.Event
	section int64
	runners []*runner
	// jitter varies the time outside the section, or the threads would fall into step with the quantum.
	jitter *rand.Rand

	now, wasted, entries int64
	crowded              bool
	current              int   // on one core, the runner that has it
	left                 int64 // of its quantum
}

func newRace(m *engine.Machine, section int64) *race {
	r := &race{m: m, caches: hardware.NewTracker(), section: section, jitter: rand.New(rand.NewPCG(1, 1)), left: Quantum}
	for range maxMoves {
		move, ok := r.moveOf(0)
		if !ok {
			break
		}
		m.Apply(move)
	}
	for id := 1; id < m.Threads(); id++ {
		r.runners = append(r.runners, &runner{id: id})
	}
	m.Listener = func(event engine.Event) {
		if event.Kind != engine.EventSwitch { // those are charged here, where they are decided
			r.events = append(r.events, event)
		}
	}
	return r
}

func (r *race) moveOf(id int) (engine.Move, bool) {
	var room [4]engine.Move
	if moves := r.m.ThreadMoves(id, room[:0]); len(moves) > 0 {
		return moves[0], true
	}
	return engine.Move{}, false
}

func (r *race) able(t *runner) bool {
	_, ok := r.moveOf(t.id)
	return ok
}

// run gives the cost of an entry, unless the lock stalls or lets two in.
func (r *race) run(ctx context.Context) (Point, bool) {
	oneCore, lastEntry := r.m.Config().Cores == 1, int64(0)
	for moves := 0; r.now < horizon && (oneCore || r.entries < enoughEntries); moves++ {
		step, entries := r.stepEarliest, r.entries
		if oneCore {
			step = r.stepInTurn
		}
		if moves == maxMoves || ctx.Err() != nil || r.m.Ending() != nil || r.crowded || !step() {
			return Point{}, false
		}
		if r.entries > entries {
			lastEntry = r.now
		}
	}
	_, messages := r.caches.Totals()
	each := func(total int64) float64 { return float64(total) / float64(r.entries) }
	return Point{Cycles: each(r.now), Wasted: each(r.wasted), Traffic: each(messages)}, lastEntry > r.now/2
}

func (r *race) stepEarliest() bool {
	var next *runner
	for _, t := range r.runners {
		if (next == nil || t.clock < next.clock) && r.able(t) {
			next = t
		}
	}
	if next == nil {
		return false
	}
	r.now = max(r.now, next.clock) // a thread that slept wakes at the present
	cost, _ := r.advance(next)
	next.clock, next.work = r.now+cost+next.work, 0
	return true
}

func (r *race) stepInTurn() bool {
	if r.left <= 0 || !r.able(r.runners[r.current]) {
		order := slices.Concat(r.runners[r.current+1:], r.runners[:r.current+1])
		at := slices.IndexFunc(order, r.able)
		if at < 0 {
			return false
		}
		if next := order[at].id - 1; next != r.current {
			r.current, r.now = next, r.now+cache.CostContextSwitch
		}
		r.left = Quantum
	}
	t := r.runners[r.current]
	cost, yields := min(t.work, r.left), false
	if t.work -= cost; cost == 0 {
		cost, yields = r.advance(t)
	}
	if r.now, r.left = r.now+cost, r.left-cost; yields {
		r.left = 0
	}
	return true
}

// advance makes a thread's next move. The move is wasted if the thread has been in the same state before, in this
// attempt to enter.
func (r *race) advance(t *runner) (cost int64, yields bool) {
	state, again := "", false
	if t.seen != nil {
		state = string(r.m.AppendState(nil, t.id))
		again, t.seen[state] = t.seen[state], true
	}
	move, _ := r.moveOf(t.id)
	before, _ := r.caches.Totals()
	r.events = r.events[:0]
	r.crowded = r.m.Apply(move).Effects&engine.Crowded != 0
	r.caches.Observe(r.m, r.events)
	after, _ := r.caches.Totals()
	if cost = max(after-before, cache.CostRegister); again {
		r.wasted += cost
	}
	for i := range r.events {
		switch event := &r.events[i]; {
		case event.Kind == engine.EventNoncritical:
			t.work = Outside/2 + r.jitter.Int64N(Outside+1)
		case event.Kind == engine.EventRequest:
			t.seen = map[string]bool{}
		case event.Kind == engine.EventBlock:
			delete(t.seen, state) // it will wake in this state, which is no spin
		case event.Kind == engine.EventEnter:
			t.seen, t.work = nil, r.section
			r.entries++
		case event.Call == "sched_yield":
			yields = true
		}
	}
	return cost, yields
}
