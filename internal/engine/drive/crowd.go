package drive

// With a crowd of threads, looking at every one at each switch would make a run's time grow with the square of their
// number. So the scheduler tries a few at random, and then works outwards from the thread that ran last, since
// threads that hand work on are mostly neighbours. The longer the search, the longer the slice that it pays for.

import (
	"slices"

	"molinete/internal/engine"
)

const (
	crowd       = 32 // threads
	randomTries = 2
)

// findInCrowd starts the slice of a thread that can do more than spin, and reports whether there is one.
func (s *Scheduler) findInCrowd(m *engine.Machine, monitor *Monitor) bool {
	if config := m.Config(); config.Sched == engine.SchedRoundRobin {
		return s.nextInTurn(m, monitor, config.Quantum)
	}
	n := m.Threads()
	for tries := range randomTries + n {
		// The distances are 1, -1, 2, -2 and so on, and last of all 0.
		distance := (tries-randomTries+1)%n + 1
		if distance%2 == 1 {
			distance = -distance
		}
		id := (s.current + distance/2 + n) % n
		if tries < randomTries {
			id = s.below(n)
		}
		if isReady(m, monitor, id) {
			s.current, s.left = id, s.below(s.longestSlice())+max(0, tries-crowd)*stepsPerTry
			return true
		}
	}
	return false
}

// stepsPerTry is how many steps it takes to make a look at one thread seem cheap.
const stepsPerTry = 4

// nextInTurn leaves it to the full search when the turn comes to a thread that spins, as time may have to pass.
func (s *Scheduler) nextInTurn(m *engine.Machine, monitor *Monitor, quantum int) bool {
	for offset := range m.Threads() {
		id := (s.current + 1 + offset) % m.Threads()
		if monitor.Spinning(id) {
			break
		}
		if isReady(m, monitor, id) {
			s.current, s.left = id, quantum-1
			return true
		}
	}
	return false
}

func isReady(m *engine.Machine, monitor *Monitor, id int) bool {
	var room [8]engine.Move
	return !monitor.Spinning(id) && slices.ContainsFunc(due(m, id, room[:0]), isCertain)
}

func isCertain(move engine.Move) bool { return move.Kind != engine.Spurious }
