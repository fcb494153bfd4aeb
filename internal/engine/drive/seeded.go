package drive

import (
	"math/rand/v2"
	"slices"

	"molinete/internal/engine"
)

// A run switches threads at random after every step at first, so that short races show. Past fineSteps its time
// slices grow, up to longestSlice, as a real scheduler's are long; that keeps a long run with many threads quick.
const (
	fineSteps    = 1 << 12
	longestSlice = 1 << 10
)

// Seeded is the Scheduler of an ordinary run. It picks moves as the machine's Sched says. The engine decides which threads may have the cores; among
// those, round robin takes them in turn for a quantum each, and the other policies pick at random. A copy
// carries on the same run.
type Seeded struct {
	random  rand.PCG
	steps   int
	current int // the thread whose slice it is
	left    int // steps of that slice

	nextWatch int // the step at which one starts or, if watching, ends
	watching  bool
}

// NewSeeded makes the scheduler of a seed.
func NewSeeded(seed uint64) Seeded {
	return Seeded{random: *rand.NewPCG(seed, 0x6d6f6c696e657465)}
}

func (s *Seeded) below(n int) int {
	if n == 1 {
		return 0
	}
	return int((s.random.Uint64() >> 32) * uint64(n) >> 32)
}

// Pick implements [Scheduler]. Threads that only spin give way to a sleeper, so virtual time passes at once.
func (s *Seeded) Pick(m *engine.Machine, monitor *Monitor) (engine.Move, bool) {
	s.steps++
	goesOn := s.left > 0 && s.current < m.Threads() && !monitor.Spinning(s.current)
	if goesOn && m.OnlySteps(s.current) {
		s.left--
		return engine.Move{Thread: s.current}, true
	}
	return s.pickAmongAll(m, monitor, goesOn)
}

// fastForward makes at once the moves of the present slice that Pick would choose and the monitor would only count.
func (s *Seeded) fastForward(m *engine.Machine, monitor *Monitor, most int) (made int) {
	made = monitor.FastForward(m, s.current, min(s.left, most))
	s.steps, s.left = s.steps+made, s.left-made
	return made
}

func (s *Seeded) pickAmongAll(m *engine.Machine, monitor *Monitor, goesOn bool) (engine.Move, bool) {
	var room [8]engine.Move
	if goesOn {
		if moves := due(m, s.current, room[:0]); len(moves) > 0 {
			s.left--
			return s.among(moves), true
		}
	}
	if wake, now := s.skipPolling(m, monitor); now {
		return wake, true
	}
	if m.Threads() > engine.ManyThreads && s.findInCrowd(m, monitor) {
		return s.among(due(m, s.current, room[:0])), true
	}
	ready, spinning := s.candidates(m, monitor)
	if len(ready) == 0 {
		if sleeper, ok := m.FirstSleeper(); ok {
			return engine.Move{Kind: engine.Timeout, Thread: sleeper}, true
		}
	}
	if len(ready) == 0 || m.Config().Sched == engine.SchedRoundRobin {
		ready = append(ready, spinning...)
	}
	if len(ready) == 0 {
		return engine.Move{}, false
	}
	s.startSlice(m, ready)
	return s.among(due(m, s.current, room[:0])), true
}

func (s *Seeded) candidates(m *engine.Machine, monitor *Monitor) (ready, spinning []int) {
	var room [8]engine.Move
	for id := range m.Among(m.MayMove(horizon(m))) {
		moves := due(m, id, room[:0])
		switch {
		case !slices.ContainsFunc(moves, isCertain):
			if len(moves) > 0 && s.below(8) == 0 {
				ready = append(ready, id)
			}
		case monitor.Spinning(id) && len(m.StoreBuffer(id).Entries) == 0 && (m.Listener == nil || s.below(4) > 0):
			spinning = append(spinning, id) // someone who watches sees it spin now and then
		default:
			ready = append(ready, id)
		}
	}
	return ready, spinning
}

func (s *Seeded) startSlice(m *engine.Machine, ready []int) {
	if config := m.Config(); config.Sched == engine.SchedRoundRobin {
		slices.Sort(ready)
		next, _ := slices.BinarySearch(ready, s.current+1)
		s.current, s.left = ready[next%len(ready)], config.Quantum-1
		return
	}
	s.current = ready[s.below(len(ready))]
	s.left = s.below(s.longestSlice())
}

func (s *Seeded) longestSlice() int { return min(1+s.steps/fineSteps, longestSlice) }

// among prefers a thread's own step to each of its drains, so that stores stay buffered long enough to matter.
func (s *Seeded) among(moves []engine.Move) engine.Move {
	move := moves[s.below(len(moves))]
	if move.Kind == engine.Drain && len(moves) > 1 {
		return moves[s.below(len(moves))]
	}
	return move
}

// due lists the moves of a thread and its buffer, leaving out a timeout whose time has not come.
func due(m *engine.Machine, id int, to []engine.Move) []engine.Move {
	moves := m.ThreadMoves(id, to)
	for i, move := range moves {
		if move.Kind == engine.Timeout && m.Status(id).Wait.Deadline > horizon(m) {
			moves = slices.Delete(moves, i, i+1)
			break
		}
	}
	return m.DrainMoves(id, moves)
}

// horizon is the latest deadline that counts as having come.
func horizon(m *engine.Machine) int64 {
	if m.Threads() > engine.ManyThreads {
		return m.Clock() + timerSlack
	}
	return m.Clock()
}
