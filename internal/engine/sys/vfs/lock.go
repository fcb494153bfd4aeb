package vfs

// Advisory locks. One of flock belongs to an open file and covers it all. One of fcntl belongs to a process and covers
// a range. As on Linux, neither sort sees the other.

import (
	"cmp"
	"math"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
)

// OnLock is the wait for a lock on a file.
const OnLock engine.WaitKind = "file-lock"

// The modes of a lock, as fcntl numbers them.
const (
	ReadLock = iota
	WriteLock
	NoLock
)

// Endless is the End of a lock that covers the file however it grows.
const Endless = math.MaxInt

const (
	wholeRecord  = "file locks"   // of a node
	rangesRecord = "range locks"  // of a node
	wantedRecord = "range wanted" // of a thread that waits: the node, and then the lock
	lockWords    = 4
)

// Lock is held or wanted, on the bytes from Start up to End.
type Lock struct{ Owner, Mode, Start, End int }

func lockOf(words []uint64) Lock {
	return Lock{int(words[0]), int(words[1]), int(words[2]), int(words[3])}
}

func (l Lock) words() []uint64 {
	return []uint64{uint64(l.Owner), uint64(l.Mode), uint64(l.Start), uint64(l.End)}
}

func (l Lock) excludes(wanted Lock) bool {
	return l.Owner != wanted.Owner && l.Start < wanted.End && wanted.Start < l.End &&
		wanted.Mode != NoLock && (l.Mode == WriteLock || wanted.Mode == WriteLock)
}

// Locks is the locks of one sort on a node.
type Locks struct {
	c   *engine.Call
	key engine.Key
}

// Whole gives flock's locks on the file, and the one that it would have in a mode.
func (f *File) Whole(mode int) (Locks, Lock) {
	return Locks{f.c, abi.Of(wholeRecord, f.node)}, Lock{f.number, mode, 0, Endless}
}

// Ranges gives fcntl's locks on the file.
func (f *File) Ranges() Locks { return Locks{f.c, abi.Of(rangesRecord, f.node)} }

func (s Locks) held() (locks []Lock) {
	for words := range slices.Chunk(s.c.Machine.Record(s.key), lockWords) {
		locks = append(locks, lockOf(words))
	}
	return locks
}

// Against lists the locks that keep another from being granted.
func (s Locks) Against(wanted Lock) []Lock {
	return slices.DeleteFunc(s.held(), func(l Lock) bool { return !l.excludes(wanted) })
}

// Grant gives an owner a range in a mode, in place of what it had there. Neighbours in one mode become one lock.
func (s Locks) Grant(next Lock) {
	var locks []Lock
	for _, l := range s.held() {
		switch {
		case l.Owner != next.Owner || l.End < next.Start || next.End < l.Start:
			locks = append(locks, l)
		case l.Mode == next.Mode:
			next.Start, next.End = min(next.Start, l.Start), max(next.End, l.End)
		default:
			locks = append(locks, Lock{l.Owner, l.Mode, l.Start, next.Start}, Lock{l.Owner, l.Mode, next.End, l.End})
		}
	}
	locks = slices.DeleteFunc(append(locks, next), func(l Lock) bool { return l.Mode == NoLock || l.Start >= l.End })
	slices.SortFunc(locks, func(a, b Lock) int { return cmp.Or(cmp.Compare(a.Start, b.Start), a.Owner-b.Owner) })
	var words []uint64
	for _, l := range locks {
		words = append(words, l.words()...)
	}
	abi.Store(s.c, s.key, words)
}

// Await notes that the calling thread waits for a range.
func (s Locks) Await(wanted Lock) {
	s.c.Machine.SetRecord(abi.Of(wantedRecord, s.c.Thread.ID()), append([]uint64{s.key.A}, wanted.words()...))
}

// Awaited gives the range that a thread waits for, if it does.
func Awaited(c *engine.Call, thread int) (locks Locks, wanted Lock, waits bool) {
	words := c.Machine.Record(abi.Of(wantedRecord, thread))
	if words == nil {
		return locks, wanted, false
	}
	return Locks{c, abi.Of(rangesRecord, int(words[0]))}, lockOf(words[1:]), true
}

// StopAwaiting is the inverse of [Locks.Await].
func StopAwaiting(c *engine.Call) { c.Machine.SetRecord(abi.Of(wantedRecord, c.Thread.ID()), nil) }

// Deadlocks reports whether waiting for a range would close a ring of processes that wait for each other's.
func (s Locks) Deadlocks(wanted Lock) bool {
	seen := map[int]bool{}
	for next := s.Against(wanted); len(next) > 0 && !seen[wanted.Owner]; next = next[1:] {
		owner := next[0].Owner
		for thread := 0; !seen[owner] && thread < s.c.Machine.Threads(); thread++ {
			if locks, theirs, waits := Awaited(s.c, thread); waits && theirs.Owner == owner {
				next = append(next, locks.Against(theirs)...)
			}
		}
		seen[owner] = true
	}
	return seen[wanted.Owner]
}

// unlockOnClose drops a process's ranges with any descriptor of the node, and flock's lock with the file's last.
func (f *File) unlockOnClose(process int) {
	if !abi.Has(f.c, abi.LocksFiles) {
		return
	}
	f.Ranges().Grant(Lock{process, NoLock, 0, Endless})
	if locks, none := f.Whole(NoLock); f.users == 1 {
		locks.Grant(none)
	}
}

// Origin is where in the file an offset is counted from, for each whence of lseek.
func (f *File) Origin(whence int) (origin int, valid bool) {
	origins := [...]int{0, f.offset, f.Node().Size}
	if whence < 0 || whence >= len(origins) {
		return 0, false
	}
	return origins[whence], true
}
