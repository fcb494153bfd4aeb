package sample

import (
	"bytes"
	"slices"

	"molinete/internal/check/trace"
	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/engine/observe"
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

const longestTurn = 1 << 23 // so that a thread that never stops lets the others run

type run struct {
	*Hunter
	plan
	m           *engine.Machine
	monitor     drive.Monitor
	stem        []trace.Segment
	left        int         // moves in the run
	turn        int         // moves in the present turn, which is the last segment
	toPass      map[int]int // by thread, until it is held back
	held        map[int]bool
	mark, state []byte // of the thread whose turn it is, to see whether it goes round
}

func (h *Hunter) newRun(number, longest int) *run {
	r := &run{Hunter: h, m: h.start.Clone(), monitor: drive.Monitor{Patience: 32}, left: longest}
	r.toPass, r.held = map[int]int{}, map[int]bool{}
	switch kind := h.random.IntN(4); {
	case number < len(firstPlans):
		r.plan = firstPlans[number]
	case kind == 0:
		r.preempts = 1 << h.random.IntN(12)
	default:
		r.plan = plan{holdAt: firstPlans[h.random.IntN(len(firstPlans))].holdAt, passes: -1, preempts: h.random.IntN(3)}
	}
	return r
}

// advance spends some moves on the run, and gives how many are left and whether the run is over.
func (r *run) advance(moves int) (left int, over bool) {
	for ; moves > 0; moves-- {
		if r.turn == 0 {
			if moves -= r.m.Threads(); !r.startTurn() {
				return moves, true
			}
		} else if move, ok := r.nextOfTurn(); ok {
			r.stem[len(r.stem)-1].Solo++
			if r.apply(move); move.Kind == engine.Compute {
				moves -= 1000
			}
			r.watchTurn(move.Thread, r.stem[len(r.stem)-1].Solo)
			moves -= r.sprint(move.Thread, moves-1)
		}
		if r.m.Ending() != nil || r.left <= 0 || len(r.stem) > 1<<18 {
			return moves - 1, true
		}
	}
	return 0, false
}

// deep is the number of moves in one turn after which a thread is taken not to go round.
const deep = 2048

// sprint hurries a long turn on, once there is nothing left to look for between its moves.
func (r *run) sprint(id, most int) (made int) {
	segment := &r.stem[len(r.stem)-1]
	if segment.Solo < deep || r.mayHoldBack(id) {
		return 0
	}
	made = r.monitor.Sprint(r.m, id, min(most, r.turn-1, r.left))
	segment.Solo, r.turn, r.left = segment.Solo+made, r.turn-made, r.left-made
	return made
}

func (r *run) mayHoldBack(id int) bool { return r.holdAt != nil && id != 0 && r.toPass[id] >= 0 }

// watchTurn looks, by Brent's method, for a thread going round a loop that it may never leave, and ends its turn.
func (r *run) watchTurn(id, moves int) {
	const first = 16
	if moves < first || moves > deep || r.m.Ending() != nil || r.m.Size() > 1<<20 && moves < deep {
		return
	}
	r.state = r.m.AppendState(r.state[:0], id)
	switch {
	case moves > first && bytes.Equal(r.state, r.mark):
		r.turn = 1
	case moves == deep:
		r.Deep = r.Deep || id != 0 || r.m.Threads() > 1
	case moves&(moves-1) == 0:
		r.mark = append(r.mark[:0], r.state...)
	}
}

// nextOfTurn gives the thread's next move, or ends its turn.
func (r *run) nextOfTurn() (engine.Move, bool) {
	last := len(r.stem) - 1
	id := r.stem[last].Move.Thread
	move, ok := trace.SoloMove(r.m, id)
	if r.turn--; ok && r.turn > 0 && !r.monitor.Spinning(id) && !r.holdsBack(id) && move.Kind != engine.Timeout {
		return move, true
	}
	if r.turn = 0; r.stem[last].Solo == 0 {
		r.stem = r.stem[:last]
	}
	return move, false
}

func (r *run) holdsBack(id int) bool {
	if !r.mayHoldBack(id) || !slices.Contains(r.holdAt, r.m.Status(id).Role) {
		return false
	}
	left, known := r.toPass[id]
	if !known {
		if left = r.passes; left < 0 {
			left = r.random.IntN(1 << r.random.IntN(5))
		}
	}
	r.toPass[id] = left - 1
	if left == 0 {
		r.held[id] = true
	}
	return left == 0
}

// startTurn makes one move of any kind, and lets that thread go on. It reports false if there is none to make.
func (r *run) startTurn() bool {
	moves := r.m.Moves(nil)
	if r.look(moves); len(moves) == 0 {
		return false
	}
	if r.monitor.Deadlocked(r.m) {
		if !holdsStale(r.m) { // a stale value could still lead a thread out of its loop
			r.keep(&r.Found.Spinning)
		}
		return false
	}
	moves = r.preferred(moves)
	move := moves[r.random.IntN(len(moves))]
	if r.held[move.Thread] && move.Kind != engine.Drain {
		r.holdAt = nil // nobody else can go on
		clear(r.held)
	}
	if move.Kind != engine.Drain && r.holdsBack(move.Thread) {
		return true
	}
	r.stem = append(r.stem, trace.Segment{Move: move})
	if r.apply(move); move.Kind == engine.Drain || r.m.Ending() != nil {
		return true
	}
	r.stem, r.turn = append(r.stem, trace.Segment{Move: engine.Move{Thread: move.Thread}}), longestTurn
	if r.preempts > 0 {
		r.preempts, r.turn = r.preempts-1, 1+r.random.IntN(1<<r.random.IntN(6))
	} else if r.left < shortRun {
		r.turn = shortRun / 8
	}
	return true
}

func holdsStale(m *engine.Machine) bool {
	for id := range m.Threads() {
		if len(m.StoreBuffer(id).Stale) > 0 {
			return true
		}
	}
	return false
}

// preferred leaves out the moves of threads that spin, and then of those held back, unless there are no others.
func (r *run) preferred(moves []engine.Move) []engine.Move {
	for _, avoid := range []func(int) bool{r.monitor.Spinning, func(id int) bool { return r.held[id] }} {
		rest := slices.DeleteFunc(slices.Clone(moves), func(move engine.Move) bool {
			return move.Kind != engine.Drain && avoid(move.Thread)
		})
		if len(rest) > 0 {
			moves = rest
		}
	}
	return moves
}

func (r *run) apply(move engine.Move) {
	r.left--
	result := r.monitor.Apply(r.m, move)
	if result.Effects&engine.Crowded != 0 {
		r.keep(&r.Found.Crowded)
	}
	if result.Effects&engine.Possible != 0 {
		if _, known := r.Found.Possible[result.Label]; !known {
			r.Found.Possible[result.Label] = r.trace()
		}
	}
	ending := r.m.Ending()
	if ending == nil {
		return
	}
	if _, known := r.Found.Endings[ending.Kind]; !known {
		r.Found.Endings[ending.Kind] = r.trace()
	}
	if ending.Kind == engine.Exited && len(r.Found.Outcomes) < mostOutcomes {
		outcome := r.m.Outcome()
		size := len(outcome) + 64*len(r.stem)
		if _, known := r.Found.Outcomes[outcome]; !known && size*len(r.Found.Outcomes) < outcomeBytes {
			r.Found.Outcomes[outcome] = r.trace()
		}
	}
}

func (r *run) trace() trace.Trace { return trace.Trace{Stem: slices.Clone(r.stem)} }

func (r *run) keep(first **trace.Trace) {
	if *first == nil {
		t := r.trace()
		*first = &t
	}
}

// look checks the state between two turns.
func (r *run) look(moves []engine.Move) {
	if r.Found.Deadlock == nil && !slices.ContainsFunc(moves, func(move engine.Move) bool { return move.Kind != engine.Spurious }) {
		r.keep(&r.Found.Deadlock)
		for id := range r.m.Threads() {
			status := r.m.Status(id)
			r.Found.DeadlockStalls = r.Found.DeadlockStalls || status.Trying
			r.Found.DeadlockStrands = r.Found.DeadlockStrands || status.Blocked && status.Wait.Kind.Strands()
		}
	}
	if r.Found.Race == nil && len(observe.Races(r.m)) > 0 {
		r.keep(&r.Found.Race)
	}
	if r.Found.WaitCycle == nil && observe.LockCycle(r.m) != nil {
		r.keep(&r.Found.WaitCycle)
	}
}
