package scene

import (
	"maps"
	"math/rand/v2"
	"slices"

	"molinete/internal/engine"
)

// A rehearsal has a budget of moves, so that it takes a few milliseconds whatever the program.
const (
	rehearsalMoves = 5000
	movesPerThread = 8    // added to the budget
	computeCost    = 100  // a Compute move may stand for a long stretch of private work
	mainTurn       = 2000 // long enough to start every thread
	shortestTurn   = 24
)

// rehearsal is a dry run: what a copy of the machine did when it was run ahead from its first new thread.
type rehearsal struct {
	// start is the real machine, at the point that the rehearsal set out from. Only read it.
	start    *engine.Machine
	events   []*engine.Event
	entries  []string // by thread, the function that it started in
	settings map[string]int
	asked    Kind // by a spec that names no variable
}

// rehearse gives the threads long turns of uneven length and drains each store at once, so that the program shows
// its shape rather than its races.
func rehearse(start *engine.Machine, settings map[string]int) *rehearsal {
	r := &rehearsal{start: start, settings: settings}
	for id := range start.Threads() {
		r.entries = append(r.entries, start.Entry(id).Name)
	}
	m := start.Clone()
	m.Listener = func(e engine.Event) { r.events = append(r.events, &e) }
	random := rand.New(rand.NewPCG(1, 1))
	for spent, idle := 0, 0; idle < 2; idle++ {
		for id := 0; id < m.Threads() && spent < rehearsalMoves+movesPerThread*m.Threads(); id++ {
			length := shortestTurn + random.IntN(shortestTurn)
			if len(r.events) == 0 && id == 0 {
				length = mainTurn
			}
			// Main often sleeps only to let the others run, and then ends them all.
			if cost := r.turn(m, id, length, id > 0 || idle > 0, random); cost > 0 {
				spent, idle = spent+cost, -1
			}
		}
	}
	return r
}

// turn moves one thread until it blocks, falls asleep or has used its length, and gives the cost. It runs over to
// give its locks back, or else a long chain of waiters would keep some threads from ever showing what they do.
func (r *rehearsal) turn(m *engine.Machine, id, length int, wakes bool, random *rand.Rand) (cost int) {
	for held := 0; cost < length || held > 0 && cost < 2*length; {
		moves := m.DrainMoves(id, nil)
		if len(moves) == 0 {
			moves = slices.DeleteFunc(m.ThreadMoves(id, nil), func(move engine.Move) bool {
				return move.Kind == engine.Spurious || move.Kind == engine.Timeout && (cost > 0 || !wakes)
			})
		}
		if len(moves) == 0 {
			break
		}
		move := moves[random.IntN(len(moves))]
		before := len(r.events)
		m.Apply(move)
		held = max(0, held+locksGained(r.events[before:]))
		for len(r.entries) < m.Threads() {
			r.entries = append(r.entries, m.Entry(len(r.entries)).Name)
		}
		if cost++; move.Kind == engine.Compute {
			cost += computeCost
		}
	}
	return cost
}

func locksGained(events []*engine.Event) (gained int) {
	for _, e := range events {
		switch e.Kind {
		case engine.EventAcquire, engine.EventTake:
			gained++
		case engine.EventRelease, engine.EventPost:
			gained--
		default:
		}
	}
	return gained
}

// cued counts, by thread, the calls to show with any of the poses.
func (r *rehearsal) cued(poses ...string) map[int]int {
	counts := map[int]int{}
	for _, e := range r.events {
		if e.Kind == engine.EventShow && slices.Contains(poses, e.Text) {
			counts[e.Thread]++
		}
	}
	return counts
}

func (r *rehearsal) saw(kinds ...engine.EventKind) bool {
	return slices.ContainsFunc(r.events, func(e *engine.Event) bool { return slices.Contains(kinds, e.Kind) })
}

// part is the threads that play one part in a scene.
type part struct {
	threads map[int]bool
	// entries are the functions that start only such threads, for those that the rehearsal did not get to.
	entries map[string]bool
}

// partOf makes the part of the threads that are keys of players. Rivals play another part.
func partOf[T any](r *rehearsal, players, rivals map[int]T) part {
	p := part{threads: map[int]bool{}, entries: map[string]bool{}}
	for id := range players {
		p.threads[id], p.entries[r.entries[id]] = true, true
	}
	for id := range rivals {
		if !p.threads[id] {
			delete(p.entries, r.entries[id])
		}
	}
	return p
}

func (p part) has(id int, entry string) bool { return p.threads[id] || p.entries[entry] }

func sortedKeys[T any](byThread map[int]T) []int { return slices.Sorted(maps.Keys(byThread)) }
