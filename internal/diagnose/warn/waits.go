package warn

// Threads that are blocked for good where no property says so: because main can end the program, or because the search
// did not finish. Starting from the threads that can move, each blocked one is let go if the code ahead of those could
// wake it. The rest wait for ever.

import (
	"slices"

	"molinete/internal/diagnose/finding"
	"molinete/internal/engine"
	"molinete/internal/engine/observe"
	"molinete/internal/i18n"
	"molinete/internal/isa/analysis"
)

// wakers has the calls that can end a wait in each built-in, given the same object. Any thread may end other waits.
var wakers = map[string][]string{
	"sem_wait":             {"sem_post", "sem_init"},
	"pthread_cond_wait":    {"pthread_cond_signal", "pthread_cond_broadcast"},
	"pthread_barrier_wait": {"pthread_barrier_wait"},
}

// outlook is what may still happen in a run.
type outlook struct {
	blocked observe.WaitGraph // for good
	ahead   prospects         // of the others
	ends    map[int]bool      // by each of the others: whether it can end
}

func (r *run) outlook() outlook {
	o := outlook{blocked: observe.Waits(r.m), ahead: r.code.ofFunctions(r.code.handlers...), ends: map[int]bool{}}
	letGo := func(id int) {
		ahead, returns := r.code.of(r.m.Thread(id))
		o.ahead, o.ends[id] = append(o.ahead, ahead...), returns || ahead.calls(r.code.exiting(engine.EndsThread|engine.EndsProcess))
	}
	for id := range r.m.Threads() {
		if _, blocked := o.blocked.Of(id); !blocked && r.m.Thread(id).Life() == engine.Alive {
			letGo(id)
		}
	}
	for {
		i := slices.IndexFunc(o.blocked, func(w observe.Waiting) bool { return r.mayWake(o, w) })
		if i < 0 {
			return o
		}
		letGo(o.blocked[i].Thread)
		o.blocked = slices.Delete(o.blocked, i, i+1)
	}
}

func (r *run) mayWake(o outlook, w observe.Waiting) bool {
	switch {
	case w.Wait.Kind == engine.OnJoin:
		return o.ends[w.Wait.Thread]
	case w.Wait.Kind == engine.OnMutex && len(w.For) == 1:
		_, moves := o.ends[w.For[0]]
		return moves
	case wakers[callOf(r.m, w.Thread).name] != nil:
		return o.ahead.calls(r.waking(w))
	default:
		return len(o.ends) > 0
	}
}

func (r *run) waking(w observe.Waiting) func(analysis.Point) bool {
	names := wakers[callOf(r.m, w.Thread).name]
	return func(p analysis.Point) bool {
		return slices.Contains(names, r.program.Externals[r.code.instr(p).Imm]) && r.code.mayPass(p, 0, w.Wait.Addr.Pointer)
	}
}

// mostThreads bounds the threads among which lasting waits are sought, since the work is quadratic.
const mostThreads = 128

func (r *run) findLastingWaits() {
	if r.m.Threads() > mostThreads || r.noInput {
		return
	}
	o := r.outlook()
	lasting := slices.DeleteFunc(slices.Clone(o.blocked), func(w observe.Waiting) bool { return !w.Wait.Kind.Strands() })
	if len(lasting) == 0 {
		return
	}
	mayEnd, interrupted := o.ahead.calls(r.code.exiting(engine.EndsProcess)), r.m.MayBeEndedFromOutside()
	for _, w := range lasting {
		if r.nothingWakes(w) && !interrupted {
			r.warnOfWait(w, i18n.M("warn.nothing-wakes-"+string(w.Wait.Kind), "name", w.Place.Name))
			return
		}
	}
	for _, w := range lasting {
		if holder, h, held := r.holderOf(w, o); held && (r.slept || !mayEnd) {
			r.warnOfHolder(w, holder, h, o, mayEnd)
			return
		}
	}
	switch {
	case interrupted:
	case !mayEnd:
		r.warnOfWait(lasting[0], i18n.M("warn.nobody-left-to-wake", "name", lasting[0].Place.Name))
	case r.slept && r.endsProgram(engine.Move{}):
		r.noteIdle(lasting)
	}
}

// nothingWakes reports whether the whole program has no call that could end a wait.
func (r *run) nothingWakes(w observe.Waiting) bool {
	if w.Wait.Kind != engine.OnSemaphore && w.Wait.Kind != engine.OnCondition || wakers[callOf(r.m, w.Thread).name] == nil {
		return false
	}
	wakes := r.waking(w)
	return !r.code.ofFunctions(append([]int{r.program.Entry}, r.code.pointed...)...).calls(func(p analysis.Point) bool {
		return wakes(p) && r.program.Externals[r.code.instr(p).Imm] != "sem_init"
	})
}

// holderOf finds another thread that has what one waits for, and that is blocked for good itself or has ended.
// A semaphore has a holder only while it has been used as a lock.
func (r *run) holderOf(w observe.Waiting, o outlook) (holder int, h hold, found bool) {
	if len(w.For) == 0 || w.For[0] == w.Thread || w.Wait.Addr.Pointer == 0 {
		return 0, h, false
	}
	holder = w.For[0]
	_, blocked := o.blocked.Of(holder)
	if w.Wait.Kind == engine.OnSemaphore {
		h, found = r.locks.taken[taking{holder, w.Wait.Addr}]
		return holder, h, found && r.locks.guards[w.Wait.Addr] && (blocked || r.m.Thread(holder).Life() != engine.Alive)
	}
	if !blocked {
		return holder, h, false // If it has ended with a mutex, that has a warning of its own.
	}
	holds := r.thread(r.m.Thread(holder)).holds
	i := slices.IndexFunc(holds, func(h hold) bool { return whole(h.addr) == w.Wait.Addr })
	if i < 0 {
		return holder, h, false
	}
	return holder, holds[i], true
}

func (r *run) waitsAt(w observe.Waiting) finding.Place {
	return at(r.m.Thread(w.Thread).Pos(), "warn.waits-here", "thread", engine.ThreadName(w.Thread), "name", w.Place.Name)
}

// showWaits ends a sighting's run with the steps in which threads are seen to block.
func (r *run) showWaits(s *sighting, waits ...observe.Waiting) {
	r.keepFresh()
	for _, w := range waits {
		step := r.thread(r.m.Thread(w.Thread)).lastMove
		if reach := (engine.Move{Kind: engine.Reach, Thread: w.Thread}); r.m.Allowed(reach) {
			step, s.moves = len(s.moves), append(s.moves, reach)
		}
		s.moments = append(s.moments, moment{step, i18n.M("warn.for-ever")})
	}
}

func (r *run) warnOfWait(w observe.Waiting, why i18n.Message) {
	place := r.waitsAt(w)
	if r.knownAbout(NeverWoken, w.Place.Name) || r.knownAbout(EndsHoldingLock, w.Place.Name) || r.known(NeverWoken, place.Pos) {
		return
	}
	s := warning(NeverWoken, i18n.M("warn.never-woken", "thread", engine.ThreadName(w.Thread), "name", w.Place.Name), why, place)
	r.add(s, w.Place.Name)
	r.showWaits(s, w)
}

func (r *run) warnOfHolder(w observe.Waiting, holder int, h hold, o outlook, mayEnd bool) {
	kind, name, holderName := NeverWoken, w.Place.Name, engine.ThreadName(holder)
	if mayEnd {
		kind = BlockedAtExit
		r.sightings = slices.DeleteFunc(r.sightings, func(s *sighting) bool { return s.Kind == kind && s.Severity == finding.Note })
	}
	if r.knownAbout(kind) { // Those who wait take turns at holding, from run to run.
		return
	}
	s := warning(kind, i18n.M("warn.ended-holding", "thread", holderName, "name", name, "other", engine.ThreadName(w.Thread)),
		observe.ExplainWait(r.m, w), at(h.pos, "warn.taken-here", "name", name), r.waitsAt(w))
	s.moments = []moment{{move: h.move}}
	waits := []observe.Waiting{w}
	if own, blocked := o.blocked.Of(holder); blocked {
		s.Title = i18n.M("warn.blocked-holding", "thread", holderName, "name", name, "other", engine.ThreadName(w.Thread))
		s.Places = slices.Insert(s.Places, 0, at(r.m.Thread(holder).Pos(), "warn.waits-holding", "thread", holderName, "name", name))
		s.Detail, waits = slices.Insert(s.Detail, 0, observe.ExplainWait(r.m, own)), []observe.Waiting{own, w}
	}
	if mayEnd {
		s.Detail = append(s.Detail, i18n.M("warn.hidden-by-exit"))
	}
	r.add(s, name)
	r.showWaits(s, waits...)
}

func (r *run) noteIdle(waits []observe.Waiting) {
	if r.knownAbout(BlockedAtExit) {
		return
	}
	waits = waits[:min(len(waits), finding.MaxPlaces)]
	s := warning(BlockedAtExit, i18n.M("warn.idle"), i18n.M("warn.idle-detail"))
	s.Severity = finding.Note
	for _, w := range waits {
		s.Places = append(s.Places, r.waitsAt(w))
	}
	r.add(s)
	r.showWaits(s, waits...)
}

// findGrowingLocks looks for a recursive mutex that a loop locks more often than it unlocks. Its count has no end, so
// no search of it finishes.
func (r *run) findGrowingLocks() {
	const manyTimes = 32
	if r.report.Complete || !r.neverEnds() {
		return
	}
	for _, t := range r.threads {
		for i := 0; t != nil && i < len(t.holds); i++ {
			h := t.holds[i]
			if h.again < manyTimes+t.Depth() || r.known(NeverWoken, h.againAt) || r.knownAbout(NeverWoken, r.nameOf(h.addr)) {
				continue
			}
			name, thread := r.nameOf(h.addr), engine.ThreadName(t.ID())
			s := warning(NeverWoken, i18n.M("warn.relocks", "thread", thread, "name", name),
				i18n.M("warn.relocks-detail", "name", name, "times", h.again+1), at(h.againAt, "warn.locked-again", "name", name))
			s.moments = []moment{{move: h.move}}
			waits := slices.DeleteFunc(observe.Waits(r.m), func(w observe.Waiting) bool { return w.Wait.Addr != h.addr })
			for _, w := range waits {
				s.Places = append(s.Places, r.waitsAt(w))
			}
			r.add(s, name)
			r.showWaits(s, waits...)
		}
	}
}
