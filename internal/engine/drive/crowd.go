package drive

// With a crowd of threads, looking at every one at each switch would make a run's time grow with the square of their
// number. So the scheduler tries two at random and the one last woken, and then works outwards from the thread that
// ran last, since threads that hand work on are mostly neighbours. Past the nearest it skips those that the engine
// knows to have no move. The further it goes, the longer the slice, since such a run has little to interleave.

import (
	"slices"

	"molinete/internal/engine"
)

const (
	nearby = 4
	// stepsPerDistance is how much longer a slice is for each thread further away.
	stepsPerDistance = 8
	// timerSlack lets a crowd's sleepers that are due at nearly the same time wake together, as Linux does.
	timerSlack = 50_000 // nanoseconds
)

// findInCrowd starts the slice of a thread that can do more than spin, and reports whether there is one.
func (s *Seeded) findInCrowd(m *engine.Machine, monitor *Monitor) bool {
	if config := m.Config(); config.Sched == engine.SchedRoundRobin {
		return s.nextInTurn(m, monitor, config.Quantum)
	}
	n := m.Threads()
	start := func(id, extra int) bool {
		if !isReady(m, monitor, id) {
			return false
		}
		s.current, s.left = id, s.below(s.longestSlice())+extra
		return true
	}
	for _, id := range [...]int{s.below(n), s.below(n), min(m.LastWoken, n-1)} {
		if start(id, 0) {
			return true
		}
	}
	var movable *engine.ThreadSet
	for distance := 1; distance <= n/2; distance++ {
		// A thread that could go on is seldom worth a long search for another.
		if distance == nearby && s.below(n) > nearby && start(s.current, 0) {
			return true
		}
		if distance == nearby {
			movable = m.MayMove(horizon(m))
		}
		if movable != nil {
			distance += min(gapAbove(movable, (s.current+distance)%n, n), gapBelow(movable, (s.current-distance+n)%n, n))
		}
		if distance > n/2 {
			break
		}
		extra := max(0, distance-nearby) * stepsPerDistance
		if start((s.current+distance)%n, extra) || start((s.current-distance+n)%n, extra) {
			return true
		}
	}
	return start(s.current, n/2*stepsPerDistance)
}

// nextInTurn leaves it to the full search when the turn comes to a thread that spins, as time may have to pass.
func (s *Seeded) nextInTurn(m *engine.Machine, monitor *Monitor, quantum int) bool {
	n, stops := m.Threads(), *m.MayMove(horizon(m))
	if monitor != nil {
		stops.Add(&monitor.closed)
	}
	for offset := 1; ; offset++ {
		offset += gapAbove(&stops, (s.current+offset)%n, n)
		id := (s.current + offset) % n
		if offset > n || monitor.Spinning(id) {
			return false
		}
		if isReady(m, monitor, id) {
			s.current, s.left = id, quantum-1
			return true
		}
	}
}

// gapAbove is how far it is from a thread up to a member of the set, round a ring of n threads; n if there is none.
func gapAbove(set *engine.ThreadSet, from, n int) int {
	if id := set.From(from); id != engine.NoThread {
		return id - from
	}
	if id := set.From(0); id != engine.NoThread {
		return id + n - from
	}
	return n
}

// gapBelow is gapAbove downwards.
func gapBelow(set *engine.ThreadSet, from, n int) int {
	if id := set.UpTo(from); id != engine.NoThread {
		return from - id
	}
	if id := set.UpTo(n - 1); id != engine.NoThread {
		return from + n - id
	}
	return n
}

func isReady(m *engine.Machine, monitor *Monitor, id int) bool {
	var room [8]engine.Move
	return !monitor.Spinning(id) && slices.ContainsFunc(due(m, id, room[:0]), isCertain)
}

func isCertain(move engine.Move) bool { return move.Kind != engine.Spurious }
