package sys

// A reader gets in whenever no writer is inside, as glibc's do by default, so readers can starve a writer.
// A lock that prefers writers queues those that wait, and lets no reader in while it has any.
// With -wake fifo all get in in the order in which they came.

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// OnReadWriteLock is the wait for a pthread_rwlock_t.
const OnReadWriteLock engine.WaitKind = "rwlock"

const (
	rwlockUsers     field = 0 // the number of read locks, or writing
	rwlockDestroyed field = 4
	rwlockKind      field = 8

	prefersWriters = 2 // PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP; glibc ignores the other

	writing = -1
)

var readWriteLocks = engine.Library{
	"pthread_rwlock_init":        {Fence: true, Do: rwlockReset(0)},
	"pthread_rwlock_destroy":     {Fence: true, Do: rwlockReset(1)},
	"pthread_rwlock_rdlock":      forReading.locker(),
	"pthread_rwlock_wrlock":      forWriting.locker(),
	"pthread_rwlock_timedrdlock": checksFirst(timed(forReading.locker(), returnError), returnError),
	"pthread_rwlock_timedwrlock": checksFirst(timed(forWriting.locker(), returnError), returnError),
	"pthread_rwlock_tryrdlock":   {Fence: true, Do: forReading.try},
	"pthread_rwlock_trywrlock":   {Fence: true, Do: forWriting.try},
	"pthread_rwlock_unlock":      {Fence: true, Do: rwlockUnlock},
}

type purpose bool

const (
	forReading purpose = false
	forWriting purpose = true
)

func rwlockReset(destroyed int) func(*engine.Call) {
	return func(c *engine.Call) {
		lock := c.Pointer(0)
		if destroyed != 0 && rwlockUsers.get(c, lock) != 0 {
			c.Fault(i18n.M("sys.destroy-locked", "name", nameOf(c, lock)))
		}
		rwlockUsers.set(c, lock, 0)
		rwlockDestroyed.set(c, lock, destroyed)
		if kind, shared := newAttributes(c); !c.Machine.ReplaysFormat1() {
			rwlockKind.set(c, lock, kind)
			rwlockSharing.set(c, lock, shared)
		}
		c.EmitAt(lock, engine.Event{Kind: engine.EventCall})
	}
}

func usableRWLock(c *engine.Call, lock isa.Pointer) bool {
	if rwlockDestroyed.get(c, lock) != 0 {
		c.Fault(i18n.M("sys.destroyed", "name", nameOf(c, lock)))
	}
	return !c.Failed()
}

func readHold(c *engine.Call, lock isa.Pointer) hw.Addr {
	return hw.At(c.Thread.Process(), lock, engine.SharedHold)
}

// holdOf finds one of the caller's holds on the lock in its Held list, or gives -1.
func holdOf(c *engine.Call, lock isa.Pointer) int {
	return max(slices.Index(c.Thread.Held, c.Addr(lock)), slices.Index(c.Thread.Held, readHold(c, lock)))
}

func writersFirst(c *engine.Call, lock isa.Pointer) bool {
	return !fifo(c) && !c.Machine.ReplaysFormat1() && rwlockKind.get(c, lock) == prefersWriters
}

// queues reports whether a caller that must wait takes a step to join the lock's queue.
func (p purpose) queues(c *engine.Call, lock isa.Pointer) bool {
	return fifo(c) || p == forWriting && writersFirst(c, lock)
}

func (p purpose) admits(c *engine.Call, lock isa.Pointer) bool {
	if p == forReading && writersFirst(c, lock) && len(queue{c, lock}.members()) > 0 {
		return false
	}
	if fifo(c) && holdOf(c, lock) < 0 && (queue{c, lock}).passesCaller() {
		return false
	}
	users := rwlockUsers.get(c, lock)
	return users == 0 || p == forReading && users > 0
}

func (p purpose) enter(c *engine.Call, lock isa.Pointer) {
	if p == forWriting {
		rwlockUsers.set(c, lock, writing)
		own(c, lock)
	} else {
		rwlockUsers.set(c, lock, rwlockUsers.get(c, lock)+1)
		c.Thread.Held = insertSorted(c.Thread.Held, readHold(c, lock))
	}
	c.Took(lock)
	c.EmitAt(lock, engine.Event{Kind: engine.EventAcquire})
}

func (p purpose) locker() *engine.Builtin {
	alike := waitKeyOf(map[purpose]string{forReading: "readers", forWriting: "writers"}[p])
	group := func(c *engine.Call) engine.Key {
		if p.queues(c, c.Pointer(0)) {
			return engine.Key{}
		}
		return alike(c)
	}
	return &engine.Builtin{Fence: true, Do: p.lock, WaitKey: group, Waits: func(c *engine.Call) (engine.Wait, bool) {
		lock := c.Pointer(0)
		blocked := (!p.queues(c, lock) || c.Phase() == queued) && !p.admits(c, lock) && !holds(c, lock)
		return engine.Wait{Kind: OnReadWriteLock, Addr: c.Addr(lock)}, blocked
	}}
}

func (p purpose) lock(c *engine.Call) {
	switch lock := c.Pointer(0); {
	case !usableRWLock(c, lock):
	case holds(c, lock):
		refuse(c, lock)
		returnError(c, abi.EDEADLK)
	case p.admits(c, lock):
		leaveQueue(c)
		p.enter(c, lock)
	default:
		queue{c, lock}.addCaller()
		c.Stay(queued, 0)
	}
}

func (p purpose) try(c *engine.Call) {
	switch lock := c.Pointer(0); {
	case !usableRWLock(c, lock):
	case p.admits(c, lock):
		p.enter(c, lock)
	default:
		refuse(c, lock)
		returnError(c, abi.EBUSY)
	}
}

// rwlockUnlock frees one of the caller's locks. A reader may hold several.
func rwlockUnlock(c *engine.Call) {
	lock := c.Pointer(0)
	at := holdOf(c, lock)
	if usableRWLock(c, lock) && at < 0 {
		c.Fault(i18n.M("sys.unlock-not-held", "name", nameOf(c, lock)))
	}
	if rwlockSharing.wake(c, lock); c.Failed() {
		return
	}
	c.Thread.Held = slices.Delete(c.Thread.Held, at, at+1)
	rwlockUsers.set(c, lock, max(rwlockUsers.get(c, lock)-1, 0))
	c.Gave(lock)
	c.EmitAt(lock, engine.Event{Kind: engine.EventRelease})
}
