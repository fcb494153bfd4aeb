package space

// A lockset analysis, which tells Lipton's reduction which accesses are independent of other threads'. Every access
// that the search makes leaves a signature on its cell or record: who, whether it wrote, and under which locks. Two
// signatures interfere unless both only read, or they share a lock, or their threads cannot run together (one is main,
// before it starts the other or after it has joined it), or both are a lock's own operations.
//
// An access with no interfering signature so far is taken to be independent. If one turns up later, the search starts
// again knowing it. That is sound (Stoller, 2000): up to the first interference in any run, the assumption holds, so
// the reduced search reaches both of its accesses.
//
// That a lock has one holder at a time is an assumption too. A program can break it by writing over the lock, as when
// it initialises one again. So a lock protects nothing once such a write interferes with any other use of its cell.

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
	plain       bool // it is a write, and no operation of a lock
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

type locksets struct {
	marks        [][]mark // by column
	lockBits     map[hw.Addr]uint64
	locksAt      map[int]uint64 // by column: the bits of the locks that begin there
	overwritten  uint64         // the bits of the locks that protect nothing
	flushed      bool           // some exit drains another thread's buffer, so it can tell whether a store has been made
	distrusted   bool           // a thread other than main starts or joins threads
	threadsNamed bool           // such a thread can tell whether main has started or joined another yet
	trusted      bool           // the search has assumed that none does
}

const (
	mostMarks        = 128 // on one column, past which all its accesses count as interfering
	threadsPerMove   = 32  // looking at so many costs as much as a move
	firstThreadArena = isa.ArenaThreads
	everyone         = ^uint64(0)
)

func threadBit(id int) uint64 {
	if id < 0 {
		return 0
	}
	return 1 << min(id, 63)
}

func (f *locksets) forgetReliance() {
	f.trusted = false
	for _, marks := range f.marks {
		for i := range marks {
			marks[i].relied = false
		}
	}
}

func (l *learner) trustMain() bool {
	l.locksets.trusted = !l.locksets.distrusted && !l.seesEnds()
	return l.locksets.trusted
}

// seesEnds reports whether the program has joins that do more than wait, and so are not known by their role.
func (l *learner) seesEnds() bool { return l.lens.Machine.Needs()&engine.NeedsSeenEnds != 0 }

func (l *learner) distrustMain() {
	if f := &l.locksets; !f.distrusted {
		if f.distrusted = true; f.trusted || l.symmetry.members != 0 {
			f.marks = nil
			l.restartWithout(Symmetry)
		}
	}
}

// companions gives the threads that have been started and not joined, as main sees them.
func (l *learner) companions() (threads uint64) {
	m := l.lens.Machine
	l.Learnt += m.Threads() / threadsPerMove
	if l.watch.leadsTo && m.Threads() > 1 {
		threads = threadBit(engine.MaxThreads) // the rule, which main never joins
	}
	for id := m.Threads() - 1; id > 0; id-- {
		if threads&threadBit(id) == 0 && !m.JoinState(id).Joined {
			threads |= threadBit(id)
		}
	}
	return threads
}

// withLocks adds the locks that the thread holds now. Only the first 64 locks met protect anything.
func (l *learner) withLocks(locks lockSet) lockSet {
	f, t := &l.locksets, l.lens.Machine.Thread(l.thread)
	for _, held := range [...][]hw.Addr{t.Held, t.Guards} {
		for _, hold := range held {
			lock := hw.Addr{Space: hold.Space, Pointer: hold.Pointer}
			bit, known := f.lockBits[lock]
			if !known && len(f.lockBits) < 64 {
				bit = 1 << len(f.lockBits)
				f.lockBits[lock] = bit
				l.watchLock(lock, bit)
			}
			bit &^= f.overwritten
			if locks.all |= bit; hold.Size != engine.SharedHold {
				locks.sole |= bit
			}
		}
	}
	return locks
}

func (l *learner) watchLock(lock hw.Addr, bit uint64) {
	lock.Size = 1
	for _, cell := range l.lens.Cells(lock, nil) {
		l.locksets.locksAt[cell] |= bit
		l.checkOverwrites(cell)
	}
}

func (l *learner) checkOverwrites(column int) {
	f := &l.locksets
	locks := f.locksAt[column] &^ f.overwritten
	if locks != 0 && column < len(f.marks) && slices.ContainsFunc(f.marks[column], func(m mark) bool { return m.plain && m.contested }) {
		f.overwritten, f.marks = f.overwritten|locks, nil
		l.restartWithout(0)
	}
}

// signatureAhead describes the thread's next move, apart from whether each of its accesses writes.
func (l *learner) signatureAhead() signature {
	if l.Reductions&(MergeQuiet|MergeIndependent|MergeReleases) == 0 {
		return signature{}
	}
	id := l.thread
	use := signature{who: l.symmetry.classOf(id), beside: everyone, locks: l.withLocks(lockSet{})}
	switch {
	case id == 0:
		if threads := l.companions(); threads == 0 || l.trustMain() {
			use.beside = threads
		}
	case use.who == threadBit(id) && id < 63:
		use.beside &^= use.who
	}
	return use
}

// recordAccesses leaves the signature of the move just made on all that it used, and reports whether nothing
// interferes with it. If the move is being merged, that is then relied on. Held is the thread's locks before it.
func (l *learner) recordAccesses(use signature, held int) (independent bool) {
	if use.who == 0 || use.beside == 0 {
		return true
	}
	role, merged := l.before.Role, len(l.step.Moves) > 1 || l.state == nil
	accesses := l.lens.Accesses()
	if role == engine.RoleWait {
		use.locks = l.withLocks(use.locks) // a woken waiter leaves the condition only as it gets the mutex
	}
	independent = true
	for _, access := range accesses {
		use.write = access.Write
		use.locking = l.lens.Part(access.Part).Kind == engine.PartCell &&
			(role == engine.RoleAcquire || role == engine.RoleRelease || role == engine.RoleWait)
		use.plain = access.Write && !use.locking && role != engine.RoleProbe && held == l.locksHeld()
		independent = l.leave(access.Part, use, merged) && !access.Destroys && independent
	}
	if role == engine.RoleStore { // it reaches memory later, under the same locks, since a lock call is a fence
		use.write, use.locking, use.plain = true, false, true
		for _, cell := range l.cellsAt(l.before.Intent.Addr) {
			l.leave(cell, use, false)
		}
	}
	return independent
}

func (l *learner) locksHeld() int {
	t := l.lens.Machine.Thread(l.thread)
	return len(t.Held) + len(t.Guards)
}

func (l *learner) cellsAt(a hw.Addr) []int {
	l.cells = l.lens.Cells(a, l.cells[:0])
	return l.cells
}

// leave adds a signature to a column, and reports whether it is uncontested.
func (l *learner) leave(column int, use signature, relying bool) bool {
	f := &l.locksets
	for len(f.marks) <= column {
		f.marks = append(f.marks, nil)
	}
	marks := f.marks[column]
	at := slices.IndexFunc(marks, func(m mark) bool { return m.signature == use })
	if at < 0 && len(marks) >= mostMarks {
		use = signature{who: everyone, beside: everyone, write: true, plain: true}
		at = slices.IndexFunc(marks, func(m mark) bool { return m.signature == use })
	}
	if at < 0 {
		at, marks = len(marks), append(marks, mark{signature: use})
		f.marks[column] = marks
		l.cache.bytes += 64
		l.contest(marks, at)
		l.checkOverwrites(column)
	}
	marks[at].relied = marks[at].relied || relying && !marks[at].contested
	return !marks[at].contested
}

func (l *learner) contest(marks []mark, newest int) {
	for i := range marks {
		if marks[i].interferes(marks[newest].signature) {
			marks[i].contested, marks[newest].contested = true, true
			if marks[i].relied {
				l.restartWithout(0)
			}
		}
	}
}

func (l *learner) intentIsIndependent(status *engine.Status) bool {
	if status.Intent.Addr.Size == 0 {
		return true // it is private, or a fault, which is never merged
	}
	use := l.signatureAhead()
	use.write, use.plain = status.Intent.Write, status.Intent.Write
	independent := true
	for _, cell := range l.cellsAt(status.Intent.Addr) {
		independent = l.leave(cell, use, true) && independent
	}
	return independent
}

// independentDrain finds a buffered store that may drain now and that no other thread can observe.
func (l *learner) independentDrain() (engine.Move, bool) {
	if l.actors == 1 || l.Reductions&MergeIndependent == 0 {
		return engine.Move{}, false
	}
	var room [4]engine.Move
	id := l.thread
	for _, drain := range l.lens.Machine.DrainMoves(id, room[:0]) {
		cells := l.cellsAt(l.lens.Machine.StoreBuffer(id).Entries[drain.Choice].Addr)
		if !slices.ContainsFunc(cells, func(cell int) bool { return !l.locksets.writesAlone(cell, threadBit(id)) }) {
			return drain, true
		}
	}
	return engine.Move{}, false
}

// writesAlone reports whether none of a thread's writes to a column is contested, and relies on it if so.
func (f *locksets) writesAlone(column int, thread uint64) bool {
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
