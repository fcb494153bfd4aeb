package sys

// A mutex's memory says only that it is locked. Who owns it is in that thread's Held list, so threads that run the
// same code have the same states.

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

const (
	mutexLocked    field = 0
	mutexDepth     field = 4 // times locked again, if recursive
	mutexKind      field = 8
	mutexDestroyed field = 12
)

const (
	kindNormal = iota
	kindRecursive
	kindErrorCheck
)

// The phases of a call that waits in a queue.
const (
	arriving = iota
	queued
	asleep // on a condition
)

var mutexes = engine.Library{
	"pthread_mutex_init":    {Fence: true, Do: mutexInit},
	"pthread_mutex_destroy": {Fence: true, Do: mutexDestroy},
	"pthread_mutex_lock":    {Fence: true, Do: mutexLock, Waits: mutexWaits, WaitKey: waitKeyOf("mutex"), Role: engine.RoleAcquire},
	"pthread_mutex_trylock": {Fence: true, Do: mutexTry, Role: engine.RoleProbe},
	"pthread_mutex_unlock":  {Fence: true, Do: mutexUnlock, Role: engine.RoleRelease, KeepsRole: mutexSharing.keepsRole},
}

func holds(c *engine.Call, lock isa.Pointer) bool {
	return slices.Contains(c.Thread.Held, c.Addr(lock))
}

func own(c *engine.Call, lock isa.Pointer) { c.Thread.Held = insertSorted(c.Thread.Held, c.Addr(lock)) }

func insertSorted(locks []hw.Addr, lock hw.Addr) []hw.Addr {
	at, _ := slices.BinarySearchFunc(locks, lock, hw.Addr.Compare)
	return slices.Insert(locks, at, lock)
}

func disown(c *engine.Call, lock isa.Pointer) {
	c.Thread.Held = slices.DeleteFunc(c.Thread.Held, func(a hw.Addr) bool { return a == c.Addr(lock) })
	c.Gave(lock)
	c.EmitAt(lock, engine.Event{Kind: engine.EventRelease})
}

// seize takes a lock that is free.
func seize(c *engine.Call, lock isa.Pointer) {
	mutexLocked.set(c, lock, 1)
	own(c, lock)
	c.Took(lock)
	c.EmitAt(lock, engine.Event{Kind: engine.EventAcquire})
}

func usableMutex(c *engine.Call, mutex isa.Pointer) bool {
	if mutexDestroyed.get(c, mutex) != 0 {
		c.Fault(i18n.M("sys.destroyed", "name", nameOf(c, mutex)))
	}
	return !c.Failed()
}

func mutexInit(c *engine.Call) {
	mutex := c.Pointer(0)
	kind, shared := attributes(c)
	if mutexLocked.get(c, mutex) == 1 && mutexDestroyed.get(c, mutex) == 0 {
		c.Fault(i18n.M("sys.init-locked", "name", nameOf(c, mutex)))
	}
	c.WriteBytes(mutex, make([]byte, mutexDestroyed+4))
	mutexKind.set(c, mutex, kind)
	mutexSharing.set(c, mutex, shared)
	c.EmitAt(mutex, engine.Event{Kind: engine.EventCall})
}

func mutexDestroy(c *engine.Call) {
	mutex := c.Pointer(0)
	if mutexLocked.get(c, mutex) != 0 {
		c.Fault(i18n.M("sys.destroy-locked", "name", nameOf(c, mutex)))
	}
	mutexDestroyed.set(c, mutex, 1)
	c.EmitAt(mutex, engine.Event{Kind: engine.EventCall})
}

// relocks reports whether the caller holds a mutex of a kind that answers a second lock rather than blocking.
func relocks(c *engine.Call, mutex isa.Pointer) bool {
	return holds(c, mutex) && mutexKind.get(c, mutex) != kindNormal
}

func mutexWaits(c *engine.Call) (engine.Wait, bool) { return waitForMutex(c, c.Pointer(0)) }

func waitForMutex(c *engine.Call, mutex isa.Pointer) (engine.Wait, bool) {
	wait := engine.Wait{Kind: engine.OnMutex, Addr: c.Addr(mutex)}
	if fifo(c) {
		return wait, c.Phase() == queued && queue{c, mutex}.hasCaller()
	}
	return wait, mutexLocked.get(c, mutex) != 0 && !relocks(c, mutex)
}

func mutexLock(c *engine.Call) { acquireMutex(c, c.Pointer(0)) }

// acquireMutex takes the mutex, or joins its queue and reports false.
func acquireMutex(c *engine.Call, mutex isa.Pointer) bool {
	switch {
	case !usableMutex(c, mutex):
	case c.Phase() == queued:
		own(c, mutex)
		c.EmitAt(mutex, engine.Event{Kind: engine.EventAcquire})
	case mutexLocked.get(c, mutex) == 0:
		seize(c, mutex)
	case relocks(c, mutex):
		relock(c, mutex, abi.EDEADLK)
	default:
		queue{c, mutex}.addCaller()
		c.Stay(queued, c.Memo())
		return false
	}
	return true
}

func relock(c *engine.Call, mutex isa.Pointer, refusal abi.Errno) {
	if mutexKind.get(c, mutex) == kindRecursive {
		mutexDepth.set(c, mutex, mutexDepth.get(c, mutex)+1)
		c.EmitAt(mutex, engine.Event{Kind: engine.EventCall})
		return
	}
	refuse(c, mutex)
	returnError(c, refusal)
}

func refuse(c *engine.Call, lock isa.Pointer) {
	c.Note(engine.Polled)
	c.EmitAt(lock, engine.Event{Kind: engine.EventBusy})
}

func mutexTry(c *engine.Call) {
	switch mutex := c.Pointer(0); {
	case !usableMutex(c, mutex):
	case mutexLocked.get(c, mutex) == 0:
		seize(c, mutex)
	case relocks(c, mutex):
		relock(c, mutex, abi.EBUSY)
	default:
		refuse(c, mutex)
		returnError(c, abi.EBUSY)
	}
}

func mutexUnlock(c *engine.Call) {
	switch mutex := c.Pointer(0); {
	case !usableMutex(c, mutex):
	case !holds(c, mutex) && mutexKind.get(c, mutex) != kindNormal:
		c.EmitAt(mutex, engine.Event{Kind: engine.EventCall})
		returnError(c, abi.EPERM)
	case !holds(c, mutex):
		c.Fault(i18n.M("sys.unlock-not-held", "name", nameOf(c, mutex)))
	case mutexDepth.get(c, mutex) > 0:
		mutexDepth.set(c, mutex, mutexDepth.get(c, mutex)-1)
		c.EmitAt(mutex, engine.Event{Kind: engine.EventCall})
	default:
		releaseMutex(c, mutex)
	}
}

func releaseMutex(c *engine.Call, mutex isa.Pointer) {
	mutexSharing.wake(c, mutex)
	disown(c, mutex)
	waiters := queue{c, mutex}
	heir, handed := waiters.next()
	if !handed {
		mutexLocked.set(c, mutex, 0)
		return
	}
	c.Note(engine.Changed)
	c.Machine.Took(c.Addr(mutex), heir)
	waiters.wake(heir)
}
