package space

// Which accesses are independent of other threads'. Every access that the search makes leaves a signature on its
// cell or record: who, whether it wrote, and under which locks. Two signatures interfere unless both only read, or
// they share a lock, or their threads cannot run together (one is main, before it starts the other or after it has
// joined it), or both are a lock's own operations.
//
// An access with no interfering signature so far is taken to be independent. If one turns up later, the search starts
// again knowing it. That is sound (Stoller, 2000): up to the first interference in any run, the assumption holds, so
// the reduced search reaches both of its accesses.

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/isa"
)

// signature describes accesses. Threads are bits, with all from 63 up sharing the last.
type signature struct {
	who, beside uint64
	locks       lockSet
	write       bool
	locking     bool // it takes or frees the lock that this cell is part of
}

func (a signature) interferes(b signature) bool {
	return (a.write || b.write) && a.who&b.beside != 0 && b.who&a.beside != 0 && !a.locks.excludes(b.locks) &&
		(!a.locking || !b.locking)
}

// lockSet is the locks that a thread holds, and those of them that nobody else can hold meanwhile.
type lockSet struct{ all, sole uint64 }

func (a lockSet) excludes(b lockSet) bool { return a.sole&b.all|a.all&b.sole != 0 }

type mark struct {
	signature
	contested, relied bool
}

type footprints struct {
	marks      [][]mark // by column
	lockBits   map[hw.Addr]uint64
	flushed    bool // some exit drains another thread's buffer, so it can tell whether a store has been made
	distrusted bool // a thread other than main starts or joins threads
	trusted    bool // the search has assumed that none does
}

const (
	mostMarks        = 128 // on one column, past which all its accesses count as interfering
	firstThreadArena = isa.ArenaThreads
	everyone         = ^uint64(0)
)

func threadBit(id int) uint64 {
	if id < 0 {
		return 0
	}
	return 1 << min(id, 63)
}

func (f *footprints) forgetReliance() {
	f.trusted = false
	for _, marks := range f.marks {
		for i := range marks {
			marks[i].relied = false
		}
	}
}

func (s *Space) trustMain() bool {
	s.footprints.trusted = !s.footprints.distrusted && !s.seesEnds()
	return s.footprints.trusted
}

// seesEnds reports whether the program has joins that do more than wait, and so are not known by their role.
func (s *Space) seesEnds() bool { return s.lens.Machine.Needs()&engine.NeedsSeenEnds != 0 }

func (s *Space) distrustMain() {
	if f := &s.footprints; !f.distrusted {
		f.distrusted, f.marks = true, nil
		if f.trusted || s.symmetry.members != 0 {
			s.retreat(Symmetry)
		}
	}
}

// companions gives the threads that have been started and not joined, as main sees them.
func (s *Space) companions() (threads uint64) {
	m := s.lens.Machine
	for id := m.Threads() - 1; id > 0; id-- {
		if threads&threadBit(id) == 0 && !m.JoinState(id).Joined {
			threads |= threadBit(id)
		}
	}
	return threads
}

// withLocks adds the locks that the thread holds now. Only the first 64 locks met protect anything.
func (s *Space) withLocks(locks lockSet) lockSet {
	f, t := &s.footprints, s.lens.Machine.Thread(s.learner.thread)
	for _, held := range [...][]hw.Addr{t.Held, t.Guards} {
		for _, hold := range held {
			lock := hw.Addr{Space: hold.Space, Pointer: hold.Pointer}
			bit, known := f.lockBits[lock]
			if !known && len(f.lockBits) < 64 {
				bit = 1 << len(f.lockBits)
				f.lockBits[lock] = bit
			}
			if locks.all |= bit; hold.Size != engine.SharedHold {
				locks.sole |= bit
			}
		}
	}
	return locks
}

// signatureAhead describes the thread's next move, apart from whether each of its accesses writes.
func (s *Space) signatureAhead() signature {
	if s.Reductions&(MergeQuiet|MergeIndependent|MergeReleases) == 0 {
		return signature{}
	}
	id := s.learner.thread
	use := signature{who: s.symmetry.classOf(id), beside: everyone, locks: s.withLocks(lockSet{})}
	switch {
	case id == 0:
		if threads := s.companions(); threads == 0 || s.trustMain() {
			use.beside = threads
		}
	case use.who == threadBit(id) && id < 63:
		use.beside &^= use.who
	}
	return use
}

// recordFootprint leaves the signature of the move just made on all that it used, and reports whether nothing
// interferes with it. If the move is being merged, that is then relied on.
func (s *Space) recordFootprint(use signature) (independent bool) {
	l := &s.learner
	if l.before.Role == engine.RoleJoin && l.thread != 0 {
		s.distrustMain()
	}
	if use.who == 0 || use.beside == 0 {
		return true
	}
	role, merged := l.before.Role, len(l.step.Moves) > 1 || l.state == nil
	accesses := s.lens.Accesses()
	if role == engine.RoleWait {
		use.locks = s.withLocks(use.locks) // a woken waiter leaves the condition only as it gets the mutex
	}
	independent = true
	for _, access := range accesses {
		use.write = access.Write
		use.locking = s.lens.Part(access.Part).Kind == engine.PartCell &&
			(role == engine.RoleAcquire || role == engine.RoleRelease || role == engine.RoleWait)
		independent = s.leave(access.Part, use, merged) && !access.Destroys && independent
	}
	if role == engine.RoleStore { // it reaches memory later, under the same locks, since a lock call is a fence
		use.write, use.locking = true, false
		for _, cell := range s.cellsAt(l.before.Intent.Addr) {
			s.leave(cell, use, false)
		}
	}
	return independent
}

func (s *Space) cellsAt(a hw.Addr) []int {
	s.learner.cells = s.lens.Cells(a, s.learner.cells[:0])
	return s.learner.cells
}

// leave adds a signature to a column, and reports whether it is uncontested.
func (s *Space) leave(column int, use signature, relying bool) bool {
	f := &s.footprints
	for len(f.marks) <= column {
		f.marks = append(f.marks, nil)
	}
	marks := f.marks[column]
	at := slices.IndexFunc(marks, func(m mark) bool { return m.signature == use })
	if at < 0 && len(marks) >= mostMarks {
		use = signature{who: everyone, beside: everyone, write: true}
		at = slices.IndexFunc(marks, func(m mark) bool { return m.signature == use })
	}
	if at < 0 {
		at, marks = len(marks), append(marks, mark{signature: use})
		f.marks[column] = marks
		s.cache.bytes += 64
		s.contest(marks, at)
	}
	marks[at].relied = marks[at].relied || relying && !marks[at].contested
	return !marks[at].contested
}

func (s *Space) contest(marks []mark, newest int) {
	for i := range marks {
		if marks[i].interferes(marks[newest].signature) {
			marks[i].contested, marks[newest].contested = true, true
			if marks[i].relied {
				s.retreat(0)
			}
		}
	}
}

func (s *Space) intentIsIndependent(status *engine.Status) bool {
	if status.Intent.Addr.Size == 0 {
		return true // it is private, or a fault, which is never merged
	}
	use := s.signatureAhead()
	use.write = status.Intent.Write
	independent := true
	for _, cell := range s.cellsAt(status.Intent.Addr) {
		independent = s.leave(cell, use, true) && independent
	}
	return independent
}

// independentDrain finds a buffered store that may drain now and that no other thread can observe.
func (s *Space) independentDrain() (engine.Move, bool) {
	if s.actors == 1 || s.Reductions&MergeIndependent == 0 {
		return engine.Move{}, false
	}
	var room [4]engine.Move
	id := s.learner.thread
	for _, drain := range s.lens.Machine.DrainMoves(id, room[:0]) {
		cells := s.cellsAt(s.lens.Machine.StoreBuffer(id).Entries[drain.Choice].Addr)
		if !slices.ContainsFunc(cells, func(cell int) bool { return !s.footprints.writesAlone(cell, threadBit(id)) }) {
			return drain, true
		}
	}
	return engine.Move{}, false
}

// writesAlone reports whether none of a thread's writes to a column is contested, and relies on it if so.
func (f *footprints) writesAlone(column int, thread uint64) bool {
	if column >= len(f.marks) {
		return true
	}
	marks := f.marks[column]
	if slices.ContainsFunc(marks, func(m mark) bool { return m.write && m.who&thread != 0 && m.contested }) {
		return false
	}
	for i := range marks {
		marks[i].relied = marks[i].relied || marks[i].write && marks[i].who&thread != 0
	}
	return true
}
