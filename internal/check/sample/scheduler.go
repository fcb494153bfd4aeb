package sample

import (
	"math/rand/v2"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/drive"
)

// plan is the schedule of one run.
type plan struct {
	holdAt   []engine.Role // each thread is held back once, before a step of one of these roles
	passes   int           // the number of such steps that it takes first; -1 picks for each thread
	preempts int           // the turns that are cut short at random
}

var writes = []engine.Role{engine.RoleWrite, engine.RoleStore}

// firstPlans are tried in order, before plans are picked at random.
var firstPlans = []plan{
	{holdAt: writes},
	{holdAt: []engine.Role{engine.RoleAcquire, engine.RoleProbe}, passes: 1},
	{holdAt: []engine.Role{engine.RoleSection}},
	{holdAt: writes, passes: 1},
	{holdAt: []engine.Role{engine.RoleWait, engine.RoleRelease}},
	{holdAt: []engine.Role{engine.RoleLoad}, passes: 1},
}

// scheduler is the [drive.Scheduler] of a plan. It gives threads turns: one move of any kind, picked at random, after
// which that thread runs solo.
type scheduler struct {
	plan
	random      *rand.Rand
	longestTurn int         // so that a thread that never stops lets the others run
	thread      int         // whose turn it is
	left        int         // moves in that turn
	solo        int         // moves of it made solo
	toPass      map[int]int // by thread, until it is held back
	held        map[int]bool
}

func newScheduler(random *rand.Rand, number int) scheduler {
	s := scheduler{random: random, toPass: map[int]int{}, held: map[int]bool{}}
	switch kind := random.IntN(4); {
	case number < len(firstPlans):
		s.plan = firstPlans[number]
	case kind == 0:
		s.preempts = 1 << random.IntN(12)
	default:
		s.plan = plan{holdAt: firstPlans[random.IntN(len(firstPlans))].holdAt, passes: -1, preempts: random.IntN(3)}
	}
	return s
}

// Pick implements [drive.Scheduler].
func (s *scheduler) Pick(m *engine.Machine, monitor *drive.Monitor) (engine.Move, bool) {
	if s.left--; s.left > 0 && !monitor.Spinning(s.thread) {
		move, ok := drive.Solo(s.thread).Pick(m, nil)
		if ok && !s.holdsBack(m, s.thread) && move.Kind != engine.Timeout {
			s.solo++
			return move, true
		}
	}
	s.left, s.solo = 0, 0
	for moves := m.Moves(nil); len(moves) > 0; {
		preferred := s.preferred(moves, monitor)
		move := preferred[s.random.IntN(len(preferred))]
		if move.Kind == engine.Drain {
			return move, true
		}
		if s.held[move.Thread] { // nobody else can go on
			s.holdAt = nil
			clear(s.held)
		}
		if !s.holdsBack(m, move.Thread) {
			s.startTurn(move.Thread)
			return move, true
		}
	}
	return engine.Move{}, false
}

func (s *scheduler) startTurn(thread int) {
	if s.thread, s.left = thread, s.longestTurn; s.preempts > 0 {
		s.preempts, s.left = s.preempts-1, 1+s.random.IntN(1<<s.random.IntN(6))
	}
}

func (s *scheduler) mayHoldBack(id int) bool { return s.holdAt != nil && id != 0 && s.toPass[id] >= 0 }

func (s *scheduler) holdsBack(m *engine.Machine, id int) bool {
	if !s.mayHoldBack(id) || !slices.Contains(s.holdAt, m.Status(id).Role) {
		return false
	}
	left, known := s.toPass[id]
	if !known {
		if left = s.passes; left < 0 {
			left = s.random.IntN(1 << s.random.IntN(5))
		}
	}
	s.toPass[id] = left - 1
	if left == 0 {
		s.held[id] = true
	}
	return left == 0
}

// preferred leaves out the moves of threads that spin, and then of those held back, unless there are no others.
func (s *scheduler) preferred(moves []engine.Move, monitor *drive.Monitor) []engine.Move {
	for _, avoid := range []func(int) bool{monitor.Spinning, func(id int) bool { return s.held[id] }} {
		rest := slices.DeleteFunc(slices.Clone(moves), func(move engine.Move) bool {
			return move.Kind != engine.Drain && avoid(move.Thread)
		})
		if len(rest) > 0 {
			moves = rest
		}
	}
	return moves
}
