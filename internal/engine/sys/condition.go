package sys

// A wait is up to three steps: free the mutex and fall asleep; once woken, take the mutex or queue for it; and if it
// queued, go on when handed the mutex.

import (
	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

const (
	conditionDestroyed field = 0
	conditionClock     field = 4
)

var conditions = engine.Library{
	"pthread_cond_init":    {Fence: true, Do: conditionInit},
	"pthread_cond_destroy": {Fence: true, Do: conditionDestroy},
	"pthread_cond_wait": {
		Fence: true, Do: conditionWait, Waits: conditionWaits, Abandon: wakeSpuriously, Role: engine.RoleWait,
		WaitKey: conditionWaitKey, Breaks: engine.ByCancel, Withdraw: leaveQueue,
		Traits: isa.Awaits,
	},
	"pthread_cond_signal":    {Fence: true, Do: onUsableCondition(wakeChosen), Choices: waiterChoices, Role: engine.RoleSignal, KeepsRole: conditionSharing.keepsRole},
	"pthread_cond_broadcast": {Fence: true, Do: onUsableCondition(wakeAll), Role: engine.RoleSignal, KeepsRole: conditionSharing.keepsRole},
}

func usableCondition(c *engine.Call, condition isa.Pointer) bool {
	if conditionDestroyed.get(c, condition) != 0 {
		c.Fault(i18n.M("sys.destroyed", "name", nameOf(c, condition)))
	}
	return !c.Failed()
}

func onUsableCondition(do func(*engine.Call)) func(*engine.Call) {
	return func(c *engine.Call) {
		if usableCondition(c, c.Pointer(0)) {
			conditionSharing.wake(c, c.Pointer(0))
			do(c)
		}
	}
}

func conditionInit(c *engine.Call) {
	clock, shared := newAttributes(c)
	conditionDestroyed.set(c, c.Pointer(0), 0)
	if !c.Machine.ReplaysFormat1() {
		conditionClock.set(c, c.Pointer(0), clock)
	}
	conditionSharing.set(c, c.Pointer(0), shared)
	c.EmitAt(c.Pointer(0), engine.Event{Kind: engine.EventCall})
}

func conditionDestroy(c *engine.Call) {
	condition := c.Pointer(0)
	if len(queue{c, condition}.members()) > 0 {
		c.Fault(i18n.M("sys.destroy-awaited", "name", nameOf(c, condition)))
	}
	conditionDestroyed.set(c, condition, 1)
	c.EmitAt(condition, engine.Event{Kind: engine.EventCall})
}

func conditionWaits(c *engine.Call) (engine.Wait, bool) {
	switch condition := c.Pointer(0); {
	case c.Phase() == arriving:
		return engine.Wait{}, false
	case c.Phase() == asleep && queue{c, condition}.hasCaller():
		return engine.Wait{Kind: engine.OnCondition, Addr: c.Addr(condition)}, true
	default:
		return waitForMutex(c, c.Pointer(1))
	}
}

// conditionWaitKey puts a woken thread with the others that want its mutex.
func conditionWaitKey(c *engine.Call) engine.Key {
	if c.Phase() == arriving || (queue{c, c.Pointer(0)}).hasCaller() {
		return engine.Key{}
	}
	return group(c, "mutex", c.Pointer(1))
}

// conditionWait keeps the depth of a recursive mutex in the call's memo while it sleeps, as format 1 allowed.
func conditionWait(c *engine.Call) {
	condition, mutex := c.Pointer(0), c.Pointer(1)
	switch {
	case c.Phase() != arriving:
		if acquireMutex(c, mutex) {
			mutexDepth.set(c, mutex, int(uint32(c.Memo())))
		}
	case !usableCondition(c, condition) || !usableMutex(c, mutex):
	case !holds(c, mutex) && mutexKind.get(c, mutex) != kindNormal && !c.Machine.ReplaysFormat1():
		c.EmitAt(mutex, engine.Event{Kind: engine.EventCall})
		returnError(c, abi.EPERM)
	case holds(c, mutex) && mutexDepth.get(c, mutex) > 0 && !c.Machine.ReplaysFormat1():
		c.Fault(i18n.M("sys.wait-held-twice", "name", nameOf(c, condition), "mutex", nameOf(c, mutex)))
	case !holds(c, mutex):
		c.Fault(i18n.M("sys.wait-not-held", "name", nameOf(c, condition), "mutex", nameOf(c, mutex)))
	default:
		depth := mutexDepth.get(c, mutex)
		mutexDepth.set(c, mutex, 0)
		releaseMutex(c, mutex)
		queue{c, condition}.addCaller()
		c.Stay(asleep, uint64(depth))
	}
}

func wakeSpuriously(c *engine.Call) {
	queue{c, c.Pointer(0)}.remove(c.Thread.ID())
	c.EmitAt(c.Pointer(0), engine.Event{Kind: engine.EventSpurious})
	c.Stay(asleep, c.Memo())
}
