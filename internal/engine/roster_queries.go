package engine

// What schedulers ask about all the threads at once.

import "math"

// MayMove gives a set for [Machine.Among] that has every thread with a move, other than a timeout that is due after
// the given time. It may have others too, and is good until the next call.
func (m *Machine) MayMove(until int64) *ThreadSet {
	runnable := m.those(isRunnable)
	if runnable == nil {
		return nil
	}
	r := m.roster
	set, pinned := &r.stirring, &r.with[isPinned]
	if *set = *runnable; m.Listener != nil {
		set.Add(&r.with[isUnseen])
	}
	switch {
	case m.config.Cores == 0:
	case m.config.Sched == SchedRoundRobin:
		set.keep(&r.with[isSeated])
	case pinned.size() >= m.config.Cores:
		*set = ThreadSet{}
	}
	if set.Add(pinned); m.config.Spurious {
		set.Add(&r.with[wakesSpuriously])
	}
	for _, s := range r.sleepers {
		if s.deadline > until {
			break
		}
		set.Put(s.id, true)
	}
	return set
}

// FirstSleeper finds the thread whose Timeout move has the earliest deadline.
func (m *Machine) FirstSleeper() (first int, found bool) {
	mayWake := func(id int) bool { return m.Allowed(Move{Kind: Timeout, Thread: id}) }
	if m.those(isTimed) != nil {
		for _, s := range m.roster.sleepers {
			if mayWake(s.id) {
				return s.id, true
			}
		}
		return 0, false
	}
	earliest := int64(math.MaxInt64)
	for id := range m.Threads() {
		if wait := m.Status(id).Wait; wait.Timed && wait.Deadline < earliest && mayWake(id) {
			first, earliest, found = id, wait.Deadline, true
		}
	}
	return first, found
}

// AddAble adds to a set the threads whose [Status] is Able.
func (m *Machine) AddAble(able *ThreadSet) {
	suspects := m.those(isRunnable)
	if suspects != nil {
		r, others := m.roster, *suspects
		able.Add(&r.with[isTimed])
		switch {
		case m.config.Cores == 0 || m.config.Sched == SchedAny:
			able.Add(suspects)
			return
		case m.config.Sched == SchedRoundRobin:
			others.keep(&r.with[isSeated])
		}
		others.remove(able)
		suspects = &others
	}
	for id := range m.Among(suspects) {
		able.Put(id, able.Has(id) || m.Status(id).Able)
	}
}
