package sys

import (
	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// A spin lock is one int, laid out as the start of a mutex. Its waiter never blocks: each try is a step.
var spinLocks = engine.Library{
	"pthread_spin_init":    {Fence: true, Do: spinReset},
	"pthread_spin_destroy": {Fence: true, Do: spinDestroy},
	"pthread_spin_lock":    {Fence: true, Do: spinLock, Role: engine.RoleProbe},
	"pthread_spin_trylock": {Fence: true, Do: spinTry, Role: engine.RoleProbe},
	"pthread_spin_unlock":  {Fence: true, Do: spinUnlock, Role: engine.RoleRelease},
}

func spinReset(c *engine.Call) {
	mutexLocked.set(c, c.Pointer(0), 0)
	c.Machine.Renewed(c.Addr(c.Pointer(0)))
	c.EmitAt(c.Pointer(0), engine.Event{Kind: engine.EventCall})
}

func spinDestroy(c *engine.Call) {
	if mutexLocked.get(c, c.Pointer(0)) != 0 {
		c.Fault(i18n.M("sys.destroy-locked", "name", nameOf(c, c.Pointer(0))))
	}
	spinReset(c)
}

func trySpinLock(c *engine.Call, lock isa.Pointer) bool {
	if mutexLocked.get(c, lock) != 0 {
		refuse(c, lock)
		return false
	}
	seize(c, lock)
	return true
}

func spinLock(c *engine.Call) {
	if !trySpinLock(c, c.Pointer(0)) {
		c.Stay(arriving, 0)
	}
}

func spinTry(c *engine.Call) {
	if !trySpinLock(c, c.Pointer(0)) {
		returnError(c, abi.EBUSY)
	}
}

func spinUnlock(c *engine.Call) {
	lock := c.Pointer(0)
	if mutexLocked.get(c, lock); !holds(c, lock) {
		c.Fault(i18n.M("sys.unlock-not-held", "name", nameOf(c, lock)))
		return
	}
	disown(c, lock)
	mutexLocked.set(c, lock, 0)
}
