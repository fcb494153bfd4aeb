package engine

import (
	"iter"
	"math"
	"math/bits"
)

// ThreadSet is a set of thread numbers.
type ThreadSet [(MaxThreads + 63) / 64]uint64

// Has reports whether the thread is in the set.
func (s *ThreadSet) Has(id int) bool { return s[uint(id)/64]>>(uint(id)%64)&1 != 0 }

// Put adds the thread if in is true, and otherwise takes it out.
func (s *ThreadSet) Put(id int, in bool) {
	if word, bit := &s[uint(id)/64], uint64(1)<<(uint(id)%64); in {
		*word |= bit
	} else {
		*word &^= bit
	}
}

// Add adds the members of another set.
func (s *ThreadSet) Add(other *ThreadSet) {
	for i, word := range other {
		s[i] |= word
	}
}

func (s *ThreadSet) remove(other *ThreadSet) {
	for i, word := range other {
		s[i] &^= word
	}
}

func (s *ThreadSet) keep(other *ThreadSet) {
	for i, word := range other {
		s[i] &= word
	}
}

func (s *ThreadSet) size() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

func (s *ThreadSet) appendTo(ids []uint64) []uint64 {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			ids = append(ids, uint64(64*i+bits.TrailingZeros64(word)))
		}
	}
	return ids
}

// From gives the lowest member that is at least id, or NoThread.
func (s *ThreadSet) From(id int) int {
	for i, mask := id/64, ^uint64(0)<<(uint(id)%64); i < len(s); i, mask = i+1, ^uint64(0) {
		if word := s[i] & mask; word != 0 {
			return 64*i + bits.TrailingZeros64(word)
		}
	}
	return NoThread
}

// UpTo gives the highest member that is at most id, or NoThread.
func (s *ThreadSet) UpTo(id int) int {
	for i, mask := id/64, ^uint64(0)>>(63-uint(id)%64); i >= 0; i, mask = i-1, ^uint64(0) {
		if word := s[i] & mask; word != 0 {
			return 64*i + bits.Len64(word) - 1
		}
	}
	return NoThread
}

// Among visits the threads of a set in order. A nil set stands for all of them.
func (m *Machine) Among(set *ThreadSet) iter.Seq[int] {
	return func(yield func(int) bool) {
		for id, count := 0, m.Threads(); id < count; id++ {
			if set != nil {
				id = set.From(id)
			}
			if id == NoThread || !yield(id) {
				return
			}
		}
	}
}

// MayMove gives a set for [Machine.Among] that has every thread with a move, other than a timeout that is due after
// the given time. It may have others too, and is good until the next call.
func (m *Machine) MayMove(until int64) *ThreadSet {
	runnable := m.those(isRunnable)
	if runnable == nil {
		return nil
	}
	r := m.waits
	set, pinned := &r.mayMove, &r.with[isPinned]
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
		for _, s := range m.waits.sleepers {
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
		r, others := m.waits, *suspects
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
