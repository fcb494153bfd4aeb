package warn

// Misuses of locks, conditions and barriers that the machine, like Linux, lets pass.

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"molinete/internal/diagnose/finding"
	"molinete/internal/engine"
	"molinete/internal/engine/sys"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// hold is a lock that a thread has.
type hold struct {
	addr    hw.Addr // as in [engine.Thread.Held]
	pos     isa.Pos // where it was taken
	move    int
	again   int // the times that a recursive mutex has been locked since, and not unlocked
	againAt isa.Pos
	freed   bool
	depth   int     // of the call in which it was taken
	leftAt  isa.Pos // where that call or one around it returned, though it has code to unlock
}

type lockHistory struct {
	names      map[hw.Addr]string
	taken      map[taking]hold  // the latest of each semaphore by each thread
	guards     map[hw.Addr]bool // whether each has so far been used as a lock
	orders     map[[2]hw.Addr][]ordering
	conditions map[hw.Addr]conditionUse

	chosenJoin int // the last move that was a join under an if

	caller *thread // of the move in hand
	call   call
}

type taking struct {
	thread int
	addr   hw.Addr
}

func newLockHistory() lockHistory {
	return lockHistory{
		names: map[hw.Addr]string{}, taken: map[taking]hold{}, guards: map[hw.Addr]bool{},
		orders: map[[2]hw.Addr][]ordering{}, conditions: map[hw.Addr]conditionUse{},
	}
}

func whole(a hw.Addr) hw.Addr { return hw.Addr{Space: a.Space, Pointer: a.Pointer} }

// nameOf gives the name that an object had when it was first used, while the words of the call were at hand.
func (r *run) nameOf(a hw.Addr) string {
	if name, known := r.locks.names[whole(a)]; known {
		return name
	}
	return r.m.Place(whole(a)).Name
}

func (r *run) beforeCall(t *thread, c call) {
	if len(t.holds) > 0 && usesLock(c.builtin) && c.mayBlock() {
		c.callers = callers(t.Thread)
	}
	r.locks.caller, r.locks.call = t, c
	a := hw.At(t.Process(), c.object, 0)
	switch {
	case usesLock(c.builtin):
		if _, known := r.locks.names[a]; !known {
			r.locks.names[a] = r.m.PlaceFor(t.Thread, a).Name
		}
		r.checkLockIsSet(t, c, r.locks.names[a])
	case c.name == "pthread_barrier_init":
		r.checkBarrierIsIdle(t, c, a)
	case c.name == "pthread_cond_init":
		delete(r.locks.conditions, a)
		delete(r.conditions, a.Pointer)
	}
}

// afterCall takes note of what the move's call has done, once: as it returns, since private work may follow in the same
// move, or else when the move is over.
func (r *run) afterCall(returned bool) {
	t, c := r.locks.caller, r.locks.call
	if r.locks.call = (call{}); c.builtin == nil {
		return
	}
	if c.has(engine.RoleJoin) || c.name == "pthread_barrier_wait" {
		t.released = t.lastMove
	}
	if c.has(engine.RoleJoin) && isConditional(c.Frame) {
		r.locks.chosenJoin = t.lastMove
	}
	before := len(t.holds)
	r.noteReleases(t, c)
	for _, a := range t.Held {
		if c.object.Valid() && !slices.ContainsFunc(t.holds, func(h hold) bool { return h.addr == a }) {
			h := hold{addr: a, pos: c.pos, move: t.lastMove, depth: len(t.frames)}
			r.noteOrder(t, c, h)
			t.holds = append(t.holds, h)
		}
	}
	if len(t.holds) == before && returned {
		r.noteCount(t, c)
	}
}

func (r *run) noteReleases(t *thread, c call) {
	t.holds = slices.DeleteFunc(t.holds, func(h hold) bool {
		released := !slices.Contains(t.Held, h.addr)
		if released && c.has(engine.RoleWait) {
			r.noteConditionWait(t, c, h.addr)
		}
		return released
	})
}

// noteCount follows the calls that change no thread's locks: those on a semaphore, or on a recursive mutex.
func (r *run) noteCount(t *thread, c call) {
	a := hw.At(t.Process(), c.object, 0)
	held := slices.IndexFunc(t.holds, func(h hold) bool { return h.addr == a })
	switch {
	case held >= 0 && c.has(engine.RoleAcquire):
		t.holds[held].again++
		t.holds[held].againAt = c.pos
	case held >= 0 && c.has(engine.RoleRelease):
		t.holds[held].again--
	case c.has(engine.RoleAcquire):
		r.locks.taken[taking{t.ID(), a}] = hold{addr: a, pos: c.pos, move: t.lastMove}
		if r.locks.guards[a] = slices.Contains(t.Guards, a); !r.locks.guards[a] {
			t.released = t.lastMove
		}
		if !slices.Contains(t.units, c.object) {
			t.units = append(t.units, c.object)
		}
	case c.has(engine.RoleRelease):
		t.units = slices.DeleteFunc(t.units, func(p isa.Pointer) bool { return p == c.object })
	}
}

// noteReturn is for a thread that holds locks as it returns from a function of the user's.
func (r *run) noteReturn(t *thread, f *frame) {
	unlocks := func(in isa.Instr) bool {
		return in.Op == isa.Sys && strings.HasSuffix(r.program.Externals[in.Imm], "_unlock")
	}
	for i := range t.holds {
		if h := &t.holds[i]; h.depth >= len(t.frames) && h.leftAt.Line == 0 {
			if h.depth = len(t.frames) - 1; f.fn.Name == "main" || slices.ContainsFunc(f.fn.Code, unlocks) {
				h.leftAt = f.fn.Info[f.pc].Pos
			}
		}
	}
}

// checkEnd looks at a thread whose own move has ended it, or the program.
func (r *run) checkEnd(t *thread, c call) {
	i := slices.IndexFunc(t.holds, func(h hold) bool { return !h.freed })
	if ending := r.m.Ending(); i < 0 || ending != nil && ending.Kind != engine.Exited || r.stalls() {
		return
	}
	exits := c.exits(engine.EndsProcess)
	returns := c.exits(engine.EndsThread) || c.Func.Code[c.PC].Op == isa.Return
	if !exits && !returns && (r.m.Ending() != nil || r.m.Thread(t.Process()).Life() != engine.Alive) {
		return // a signal has killed its process
	}
	h, thread := t.holds[i], engine.ThreadName(t.ID())
	left := cmp.Or(h.leftAt, c.pos)
	if r.known(EndsHoldingLock, left) {
		return
	}
	name := r.nameOf(h.addr)
	s := warning(EndsHoldingLock, i18n.M("warn.ends-holding", "thread", thread, "name", name), i18n.M("warn.ends-holding-detail", "name", name),
		at(left, "warn.ends-here", "name", name), at(h.pos, "warn.taken-here", "name", name))
	if exits && !c.Func.Library && h.addr.Pointer.Arena() != isa.ArenaSystem || exits && r.othersWereRunning(t) {
		s.Severity = finding.Note // Leaving by exit, or so that the others stop where they are, is a choice.
	}
	s.moments = []moment{{move: h.move}, r.now(c.pos, "warn.still-holds", "name", name)}
	r.add(s, name)
}

func (r *run) othersWereRunning(t *thread) bool {
	return slices.ContainsFunc(r.threads, func(other *thread) bool { return other != nil && other != t && other.Process() == t.Process() })
}

// forgetLocksIn is for an object that dies, and whose number may come to stand for another.
func (r *run) forgetLocksIn(freer *engine.Thread, object hw.Addr, freed bool) {
	inside := func(a hw.Addr) bool { return baseOf(a) == baseOf(object) }
	if len(r.locks.names) == 0 {
		return
	}
	for _, t := range r.threads {
		for i := 0; freed && t != nil && i < len(t.holds); i++ {
			if inside(t.holds[i].addr) {
				r.warnOfFree(freer, t, &t.holds[i])
			}
		}
	}
	r.work += len(r.locks.names)
	used := len(r.locks.names)
	if maps.DeleteFunc(r.locks.names, func(a hw.Addr, _ string) bool { return inside(a) }); len(r.locks.names) < used {
		maps.DeleteFunc(r.locks.orders, func(pair [2]hw.Addr, _ []ordering) bool { return inside(pair[0]) || inside(pair[1]) })
		maps.DeleteFunc(r.locks.conditions, func(a hw.Addr, use conditionUse) bool { return inside(a) || inside(use.mutex) })
	}
}

func (r *run) warnOfFree(freer *engine.Thread, holder *thread, h *hold) {
	pos, name := freer.Pos(), r.nameOf(h.addr)
	if h.freed = true; r.known(FreesHeldLock, pos) {
		return
	}
	s := warning(FreesHeldLock, i18n.M("warn.frees-held", "name", name),
		i18n.M("warn.frees-held-detail", "name", name, "thread", engine.ThreadName(holder.ID())),
		at(pos, "warn.freed-here"), at(h.pos, "warn.taken-here", "name", name))
	s.moments = []moment{{move: h.move}, r.now(pos, "warn.goes-on-to-free", "name", name)}
	r.add(s, name)
}

// checkBarrierIsIdle warns if another thread waits at a barrier that is being initialised, or is about to.
func (r *run) checkBarrierIsIdle(t *thread, c call, barrier hw.Addr) {
	state, _ := sys.Inspect(r.m, &isa.Type{Kind: isa.KindOpaque, Name: "pthread_barrier_t"}, barrier)
	for id := range r.m.Threads() {
		other := callOf(r.m, id)
		if state.Value == 0 || other.name != "pthread_barrier_wait" || hw.At(r.m.Thread(id).Process(), other.object, 0) != barrier {
			continue
		}
		released := r.m.Thread(id).Phase() > 0 && !r.m.Status(id).Blocked
		if released || r.known(BarrierInUse, c.pos) {
			continue
		}
		name, waiter := r.m.PlaceFor(t.Thread, barrier).Name, engine.ThreadName(id)
		s := warning(BarrierInUse, i18n.M("warn.barrier", "name", name), i18n.M("warn.barrier-detail"),
			at(c.pos, "warn.initialised-again"), at(other.pos, "warn.waits-here", "thread", waiter, "name", name))
		s.moments = []moment{r.now(c.pos, "warn.while-waiting", "thread", waiter)}
		r.add(s, name)
	}
}

// conditionUse is a wait on a condition.
type conditionUse struct {
	mutex     hw.Addr
	name      string // of the mutex
	pos       isa.Pos
	run, move int
}

func (r *run) noteConditionWait(t *thread, c call, mutex hw.Addr) {
	condition := hw.At(t.Process(), c.object, 0)
	use := conditionUse{mutex, r.nameOf(mutex), c.pos, r.runs, t.lastMove}
	first, seen := r.locks.conditions[condition]
	r.locks.conditions[condition] = use
	// Globals are the same objects in every run, so the two waits need not be in one.
	if t.Process() == 0 && condition.Pointer.Arena() == isa.ArenaGlobals && mutex.Pointer.Arena() == isa.ArenaGlobals {
		if !seen {
			first, seen = r.conditions[condition.Pointer]
		}
		r.conditions[condition.Pointer] = use
	}
	name := r.nameOf(condition)
	if !seen || first.mutex == mutex || r.knownAbout(ConditionTwoLocks, name) || r.known(ConditionTwoLocks, c.pos) {
		return
	}
	s := warning(ConditionTwoLocks, i18n.M("warn.two-mutexes", "name", name, "first", first.name, "second", use.name),
		i18n.M("warn.two-mutexes-detail"), at(c.pos, "warn.waits-with", "name", use.name), at(first.pos, "warn.waits-with-other", "name", first.name))
	s.moments, s.uncounted = []moment{r.now(c.pos, "warn.waits-with", "name", use.name)}, true
	if first.run == r.runs {
		s.moments = append(s.moments, moment{first.move, i18n.M("warn.waits-with", "name", first.name)})
	}
	r.add(s, name)
}

// knownAbout reports whether there is a warning of a kind about all these names, for kinds that can begin at either end.
func (w *watcher) knownAbout(kind finding.Kind, names ...string) bool {
	return slices.ContainsFunc(w.sightings, func(s *sighting) bool {
		return s.Kind == kind && !slices.ContainsFunc(names, func(name string) bool { return !slices.Contains(s.About, name) })
	})
}
