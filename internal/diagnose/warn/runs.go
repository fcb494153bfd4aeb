package warn

import (
	"context"
	"slices"
	"time"

	"molinete/internal/check/trace"
	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/isa"
)

// The runs get a fixed amount of work, so that a small check always gives the same warnings. After a long check they may
// go on for a share of its time.
const (
	leastWork = 600_000 // instructions
	moveWork  = 12      // the instructions that a move is worth
	runWork   = 2_000   // and starting a run
	timeShare = 8
	mostTime  = 400 * time.Millisecond

	firstRandomRuns = 4
	randomRuns      = 16
	// shortRun is the moves after which a run is left, if the program may never end. The end of the program is put off
	// for as long, so that threads which main does not wait for get as far as they can.
	shortRun = 600
	longRun  = 1 << 17
)

// run is one run in progress.
type run struct {
	*watcher
	m       *engine.Machine
	moves   []engine.Move
	threads []*thread
	fresh   []*sighting // of the move in hand
	memory  shadow
	locks   lockHistory
	births  map[int]birth // by process
	deaths  map[int]int   // the last move of each thread that has ended
	noInput bool
	resting bool // it is being looked at where it was left
	slept   bool // main has
}

// thread is what a run remembers of one of its threads.
type thread struct {
	*engine.Thread
	stack
	holds    []hold
	units    []isa.Pointer // the semaphores that it has taken and not posted
	lastMove int
	released int // the last move at which it was started, or let go by a join, a barrier or a semaphore that is no lock
}

func (w *watcher) makeRuns(ctx context.Context) {
	deadline := time.Now().Add(min(w.report.Elapsed/timeShare, mostTime))
	goesOn := func() bool { return ctx.Err() == nil && (w.work < leastWork || time.Now().Before(deadline)) }
	const longestBursts = 3 // the seed of the run that is easiest to read, which comes first
	for w.runs < firstRandomRuns && goesOn() {
		w.makeRun(ctx, trace.Trace{}, uint64(longestBursts+w.runs), goesOn)
	}
	for _, stem := range slices.Backward(w.report.Coverage.Runs) {
		if !goesOn() || w.covered.Includes(w.report.Coverage.Coverage) {
			break
		}
		w.makeRun(ctx, stem, uint64(longestBursts+4*w.runs), goesOn)
	}
	for more := randomRuns - firstRandomRuns; more > 0 && goesOn(); more-- {
		w.makeRun(ctx, trace.Trace{}, uint64(longestBursts+w.runs), goesOn)
	}
}

// makeRun follows a stem, lets its last thread go on a little, and then schedules at random.
func (w *watcher) makeRun(ctx context.Context, stem trace.Trace, seed uint64, goesOn func() bool) {
	const soloMoves = 8
	w.runs++
	w.work += runWork + w.report.Start.Size()/256
	r := &run{watcher: w, memory: newShadow(), locks: newLockHistory(), births: map[int]birth{}, deaths: map[int]int{}}
	w.report.Start.Probed(func(m *engine.Machine) engine.Probe {
		r.m, m.Coverage = m, w.covered
		return r
	})
	r.keepFresh()
	drive.Replay(r.m, stem.Moves(r.m), func(move engine.Move) bool {
		r.apply(move)
		return goesOn()
	})
	if len(r.moves) > 0 {
		r.drive(drive.Solo(r.moves[len(r.moves)-1].Thread), soloMoves, goesOn)
	}
	r.drive(drive.NewBurstsAmong(seed, func(move engine.Move) bool { return !r.endsProgram(move) }), shortRun, goesOn)
	if r.m.Ending() == nil {
		r.lookAtRest(ctx)
	}
	if len(w.report.Outcomes) > 0 || !w.report.Complete && w.runs == firstRandomRuns {
		r.drive(drive.NewBursts(seed), longRun, goesOn)
	}
	if ending := r.m.Ending(); ending != nil && ending.Kind == engine.Exited {
		w.endedRuns = append(w.endedRuns, w.runs)
	}
	r.m.Yield()
}

func (r *run) drive(scheduler drive.Scheduler, moves int, goesOn func() bool) {
	for ; moves > 0 && r.m.Ending() == nil && goesOn(); moves-- {
		move, ok := scheduler.Pick(r.m, nil)
		if !ok {
			return
		}
		r.apply(move)
	}
}

func (r *run) endsProgram(move engine.Move) bool {
	return move.Kind == engine.Step && move.Thread == 0 && callOf(r.m, 0).exits(engine.EndsProcess)
}

func (r *run) apply(move engine.Move) {
	r.work += moveWork + r.m.Threads()/4
	r.moves = append(r.moves, move)
	if move.Kind == engine.Drain || move.Kind == engine.Switch {
		r.m.Apply(move)
		return
	}
	t, c := r.thread(r.m.Thread(move.Thread)), callOf(r.m, move.Thread)
	t.lastMove = len(r.moves) - 1
	r.slept = r.slept || move.Thread == 0 && move.Kind == engine.Timeout
	r.beforeCall(t, c)
	r.m.Apply(move)
	if t.Life() != engine.Alive || r.m.Ending() != nil {
		r.checkEnd(t, c)
	} else {
		r.afterCall(false)
	}
	if c.builtin != nil && c.builtin.Traits&isa.StartsProcess != 0 {
		r.births[r.m.Threads()-1] = birth{c.pos, t.lastMove}
	}
	if t.Life() != engine.Alive {
		r.deaths[move.Thread], r.threads[move.Thread] = t.lastMove, nil // its number may be used again
	}
	r.keepFresh()
}

func (r *run) thread(t *engine.Thread) *thread {
	id := t.ID()
	for len(r.threads) <= id {
		r.threads = append(r.threads, nil)
	}
	if r.threads[id] == nil {
		r.threads[id] = &thread{Thread: t, lastMove: -1, released: len(r.moves) - 1}
	}
	return r.threads[id]
}

// add takes a new warning, whose run ends with the move in hand.
func (r *run) add(s *sighting, about ...string) {
	s.About, s.runs, s.uncounted = about, []int{r.runs}, s.uncounted || r.resting
	r.sightings, r.fresh = append(r.sightings, s), append(r.fresh, s)
}

func (r *run) keepFresh() {
	for _, s := range r.fresh {
		s.moves = slices.Clone(r.moves)
	}
	r.fresh = nil
}

// now is the move in hand, as the moment of a place.
func (r *run) now(place isa.Pos, id string, args ...any) moment {
	return moment{len(r.moves) - 1, at(place, id, append(args, "line", place.Line)...).Note}
}

// lookAtRest looks at a run that cannot go on, has gone on long enough, or has only its end left.
func (r *run) lookAtRest(ctx context.Context) {
	r.resting = true
	defer func() { r.resting = false }()
	r.findZombies()
	if !r.stalls() {
		r.findLastingWaits()
		r.findGrowingLocks()
		r.findEndlessRetries(ctx)
	}
	r.keepFresh()
}

// call is the request that a thread is at. Its builtin is nil unless it calls one.
type call struct {
	engine.Frame
	builtin *engine.Builtin
	name    string
	pos     isa.Pos
	object  isa.Pointer // the first argument
	callers []isa.Pos   // only of one that takes a second lock
}

func callOf(m *engine.Machine, id int) (c call) {
	t := m.Thread(id)
	for f := range t.Frames() {
		c.Frame, c.pos = f, t.Pos()
		if in := &f.Func.Code[f.PC]; in.Op == isa.Sys && !t.Paused() {
			c.builtin, c.name = m.BuiltinAt(in), m.Program().Externals[in.Imm]
			if len(in.Args) > 0 {
				c.object = isa.Pointer(f.Regs[in.Args[0]])
			}
		}
		break
	}
	return c
}

func (c call) exits(how engine.Exits) bool { return c.builtin != nil && c.builtin.Exits&how != 0 }

func (c call) has(roles ...engine.Role) bool {
	return c.builtin != nil && slices.Contains(roles, c.builtin.Role)
}

// usesLock reports whether a built-in's first argument is a lock, semaphore or condition that must be ready for use.
func usesLock(b *engine.Builtin) bool {
	return b != nil && (b.WaitKey != nil || b.Role >= engine.RoleAcquire && b.Role <= engine.RoleSignal)
}
