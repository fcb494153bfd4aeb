package warn

// Two locks that are taken in both orders, by Havelund's GoodLock test: the orders must belong to different threads, with
// no lock or semaphore held around both.
//
// If the threads could meet there, the check would have found the deadlock. So either one always comes after the other,
// through a join, a barrier or a semaphore, and the program is one moved line away from a deadlock: that gets the
// warning, as it does from ThreadSanitizer. Or the program keeps them apart on purpose, as deadlock avoidance does: either
// can come first, or the join between them is one that it decides to make. Longer cycles are left to the search: a
// table with one seat too few has one, and is right.

import (
	"slices"

	"molinete/internal/diagnose/finding"
	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// ordering is a thread's taking of one lock while it holds another.
type ordering struct {
	thread       int
	outer, inner hold
	gates        []hw.Addr // all else that it holds
	callers      []isa.Pos // the outermost first
}

// mayBlock leaves out the calls that give up, which are how a lock is safely taken out of order.
func (c call) mayBlock() bool {
	return c.builtin.Waits != nil && c.builtin.Abandon == nil || c.has(engine.RoleWait) || c.name == "pthread_spin_lock"
}

func (r *run) noteOrder(t *thread, c call, inner hold) {
	const mostOrderings, mostHeld = 8, 16
	if len(t.holds) > mostHeld || !c.mayBlock() || r.stalls() {
		return
	}
	for _, outer := range t.holds {
		pair := [2]hw.Addr{whole(outer.addr), whole(inner.addr)}
		o := ordering{thread: t.ID(), outer: outer, inner: inner, gates: t.gatesBesides(outer.addr), callers: c.callers}
		earlier := r.locks.orders[pair]
		if len(earlier) >= mostOrderings || slices.ContainsFunc(earlier, o.repeats) {
			continue
		}
		r.locks.orders[pair] = append(earlier, o)
		for _, opposite := range r.locks.orders[[2]hw.Addr{pair[1], pair[0]}] {
			if o.conflicts(opposite) {
				r.noteInversion(t, o, opposite)
			}
		}
	}
}

func (t *thread) gatesBesides(outer hw.Addr) (gates []hw.Addr) {
	for _, h := range t.holds {
		if h.addr != outer {
			gates = append(gates, h.addr)
		}
	}
	for _, semaphore := range t.units {
		gates = append(gates, hw.At(t.Process(), semaphore, 0))
	}
	for _, section := range t.Inside {
		gates = append(gates, hw.Addr{Pointer: isa.Pointer(section.ID), Size: int32(isa.Truth(section.Shared))})
	}
	return gates
}

func (o ordering) repeats(other ordering) bool {
	return o.thread == other.thread && o.outer.addr == other.outer.addr && o.inner.addr == other.inner.addr && slices.Equal(o.gates, other.gates)
}

// excludes reports whether two holds cannot be had at once.
func excludes(a, b hw.Addr) bool {
	return whole(a) == whole(b) && (a.Size != engine.SharedHold || b.Size != engine.SharedHold)
}

func (o ordering) conflicts(opposite ordering) bool {
	gated := slices.ContainsFunc(o.gates, func(gate hw.Addr) bool {
		return slices.ContainsFunc(opposite.gates, func(other hw.Addr) bool { return excludes(gate, other) })
	})
	return o.thread != opposite.thread && !gated && excludes(o.inner.addr, opposite.outer.addr) && excludes(o.outer.addr, opposite.inner.addr)
}

func (r *run) noteInversion(t *thread, o, opposite ordering) {
	outer, inner := r.nameOf(o.outer.addr), r.nameOf(o.inner.addr)
	if t.released < opposite.inner.move || r.locks.chosenJoin > opposite.inner.move {
		r.keptApart[[2]string{outer, inner}], r.keptApart[[2]string{inner, outer}] = true, true
		return
	}
	r.keptApart[[2]string{inner, outer}] = true
	r.warnOfOrder(o, opposite)
}

// isConditional reports whether an instruction is governed by an if, and not only by loops.
func isConditional(f engine.Frame) bool {
	for pc, in := range f.Func.Code[:f.PC] {
		if in.Jumps() && in.Op != isa.Jump && int(in.Imm) > f.PC {
			if last := &f.Func.Code[in.Imm-1]; !last.Jumps() || int(last.Imm) > pc {
				return true
			}
		}
	}
	return false
}

// isKeptApart reports whether a warning is of an order of locks that is kept apart from its opposite on purpose.
func (w *watcher) isKeptApart(s *sighting) bool {
	return s.Kind == LockOrder && w.keptApart[[2]string(s.About)]
}

func (r *run) warnOfOrder(o, opposite ordering) {
	outer, inner := r.nameOf(o.outer.addr), r.nameOf(o.inner.addr)
	takes := func(o ordering, pos isa.Pos, id string) finding.Place {
		return at(pos, id, "thread", engine.ThreadName(o.thread), "first", r.nameOf(o.outer.addr), "second", r.nameOf(o.inner.addr))
	}
	here, there := o.inner.pos, opposite.inner.pos
	for i := 1; sameLine(here, there) && i <= min(len(o.callers), len(opposite.callers)); i++ { // Both went through one helper.
		here, there = o.callers[len(o.callers)-i], opposite.callers[len(opposite.callers)-i]
	}
	if r.knownAbout(LockOrder, outer, inner) || r.known(LockOrder, here) {
		return
	}
	s := warning(LockOrder, i18n.M("warn.order", "first", inner, "second", outer), i18n.M("warn.order-detail"),
		takes(o, here, "warn.takes-in-order"), takes(opposite, there, "warn.takes-in-other-order"))
	s.moments, s.uncounted = []moment{{move: opposite.outer.move}, {move: opposite.inner.move}, {move: o.outer.move}, r.now(here, "warn.other-order")}, true
	r.add(s, outer, inner)
}

func outermostFirst(t *engine.Thread) []engine.Frame {
	frames := slices.Collect(t.Frames())
	slices.Reverse(frames)
	return frames
}

// callers lists the user's calls that a thread is inside.
func callers(t *engine.Thread) (sites []isa.Pos) {
	for _, f := range outermostFirst(t) {
		if !f.Func.Library {
			sites = append(sites, f.Func.Info[f.PC].Pos)
		}
	}
	return sites[:max(len(sites)-1, 0)]
}
