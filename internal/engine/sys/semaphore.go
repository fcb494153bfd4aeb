package sys

import (
	"math"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

const (
	semaphoreValue field = 0
	semaphoreState field = 4
	// semaphoreGuards is 1 while the semaphore has worked as a lock: it began at 1, and only its taker has posted it.
	// A search can then treat the data used under it as it does that under a mutex.
	semaphoreGuards field = 8
)

const (
	semaphoreReady     = 1
	semaphoreDestroyed = 2
)

var semaphores = engine.Library{
	"sem_init":    {Fence: true, Do: semaphoreInit},
	"sem_destroy": {Fence: true, Do: semaphoreDestroy},
	"sem_wait": {
		Fence: true, Do: semaphoreWait, Waits: semaphoreWaits, WaitKey: waitKeyOf("semaphore"), Role: engine.RoleAcquire,
		Breaks: engine.ByCancel | engine.BySignal | engine.Restarts, Withdraw: leaveQueue,
		Traits: isa.Awaits,
	},
	"sem_trywait":  {Fence: true, Do: semaphoreTry, Role: engine.RoleProbe},
	"sem_post":     {Fence: true, Do: semaphorePost, Role: engine.RoleRelease, KeepsRole: semaphoreSharing.keepsRole},
	"sem_getvalue": {Fence: true, Do: semaphoreGetValue, DryRun: abi.Stores(1, isa.I32.Size()), Role: engine.RoleProbe},
}

func usableSemaphore(c *engine.Call, sem isa.Pointer) bool {
	switch semaphoreState.get(c, sem) {
	case semaphoreReady:
	case semaphoreDestroyed:
		c.Fault(i18n.M("sys.destroyed", "name", nameOf(c, sem)))
	default:
		c.Fault(i18n.M("sys.no-sem-init", "name", nameOf(c, sem)))
	}
	return !c.Failed()
}

func semaphoreInit(c *engine.Call) {
	sem, value := c.Pointer(0), uint32(c.Arg(2))
	if value > math.MaxInt32 {
		abi.Fail(c, abi.EINVAL)
		return
	}
	semaphoreGuards.set(c, sem, int(isa.Truth(value == 1 && semaphoreState.get(c, sem) == 0)))
	semaphoreValue.set(c, sem, int(value))
	semaphoreState.set(c, sem, semaphoreReady)
	semaphoreSharing.set(c, sem, c.Arg(1) != 0)
	c.Machine.Renewed(c.Addr(sem))
	c.EmitAt(sem, engine.Event{Kind: engine.EventCall, Value: engine.Number(int(value))})
}

func semaphoreDestroy(c *engine.Call) {
	sem := c.Pointer(0)
	if len(queue{c, sem}.members()) > 0 {
		c.Fault(i18n.M("sys.destroy-awaited", "name", nameOf(c, sem)))
	}
	semaphoreState.set(c, sem, semaphoreDestroyed)
	c.EmitAt(sem, engine.Event{Kind: engine.EventCall})
}

func semaphoreWaits(c *engine.Call) (engine.Wait, bool) {
	sem := c.Pointer(0)
	wait := engine.Wait{Kind: engine.OnSemaphore, Addr: c.Addr(sem)}
	if fifo(c) {
		return wait, c.Phase() == queued && queue{c, sem}.hasCaller()
	}
	return wait, semaphoreValue.get(c, sem) == 0 && semaphoreState.get(c, sem) == semaphoreReady
}

func takeUnit(c *engine.Call, sem isa.Pointer) bool {
	value := semaphoreValue.get(c, sem)
	if value == 0 {
		return false
	}
	semaphoreValue.set(c, sem, value-1)
	guard(c, sem)
	c.Took(sem)
	c.EmitAt(sem, engine.Event{Kind: engine.EventTake, Value: engine.Number(value - 1)})
	return true
}

func guard(c *engine.Call, sem isa.Pointer) {
	if unguard(c, sem); semaphoreGuards.get(c, sem) != 0 {
		c.Thread.Guards = insertSorted(c.Thread.Guards, c.Addr(sem))
	}
}

func unguard(c *engine.Call, sem isa.Pointer) (guarded bool) {
	at := slices.Index(c.Thread.Guards, c.Addr(sem))
	if at >= 0 {
		c.Thread.Guards = slices.Delete(c.Thread.Guards, at, at+1)
	}
	return at >= 0
}

func semaphoreWait(c *engine.Call) {
	switch sem := c.Pointer(0); {
	case c.Phase() == queued:
		guard(c, sem)
		c.EmitAt(sem, engine.Event{Kind: engine.EventResume})
	case usableSemaphore(c, sem) && !takeUnit(c, sem):
		queue{c, sem}.addCaller()
		c.Stay(queued, 0)
	}
}

func semaphoreTry(c *engine.Call) {
	if sem := c.Pointer(0); usableSemaphore(c, sem) && !takeUnit(c, sem) {
		refuse(c, sem)
		abi.Fail(c, abi.EAGAIN)
	}
}

func semaphorePost(c *engine.Call) {
	sem := c.Pointer(0)
	if !usableSemaphore(c, sem) {
		return
	}
	if semaphoreSharing.wake(c, sem); semaphoreValue.get(c, sem) == math.MaxInt32 && !c.Machine.ReplaysFormat1() {
		abi.Noted(c)
		abi.Fail(c, abi.EOVERFLOW)
		return
	}
	if !unguard(c, sem) {
		semaphoreGuards.set(c, sem, 0)
	}
	c.Gave(sem)
	waiters := queue{c, sem}
	if heir, handed := waiters.next(); handed {
		c.Note(engine.Changed)
		c.EmitAt(sem, engine.Event{Kind: engine.EventPost})
		c.Machine.Took(c.Addr(sem), heir)
		waiters.wake(heir)
		return
	}
	value := min(semaphoreValue.get(c, sem)+1, math.MaxInt32)
	semaphoreValue.set(c, sem, value)
	c.EmitAt(sem, engine.Event{Kind: engine.EventPost, Value: engine.Number(value)})
}

func semaphoreGetValue(c *engine.Call) {
	if sem := c.Pointer(0); usableSemaphore(c, sem) {
		abi.Field(0).Store(c, c.Pointer(1), semaphoreValue.get(c, sem))
		c.Note(engine.Polled)
		c.EmitAt(sem, engine.Event{Kind: engine.EventCall})
	}
}
