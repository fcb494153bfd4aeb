package sys

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// The waits for the rest of a barrier's threads, and for another thread's pthread_once.
const (
	OnBarrier engine.WaitKind = "barrier"
	OnOnce    engine.WaitKind = "once"
)

const (
	barrierCount field = 0 // 0 until it is initialised
	onceState    field = 0
)

const (
	onceRunning = 1
	onceDone    = 2
)

var barriers = engine.Library{
	"pthread_barrier_init":    {Fence: true, Do: barrierInit},
	"pthread_barrier_destroy": {Fence: true, Do: barrierDestroy},
	"pthread_barrier_wait":    {Fence: true, Do: barrierWait, Waits: barrierWaits, Traits: isa.Awaits},
	"__once_begin":            {Fence: true, Do: onceBegin, Waits: onceWaits},
	"__once_end":              {Fence: true, Do: onceEnd},
}

func barrierInit(c *engine.Call) {
	if c.EmitAt(c.Pointer(0), engine.Event{Kind: engine.EventCall}); int32(c.Arg(2)) <= 0 {
		returnError(c, abi.EINVAL)
		return
	}
	_, shared := newAttributes(c)
	barrierCount.set(c, c.Pointer(0), c.Int(2))
	barrierSharing.set(c, c.Pointer(0), shared)
}

func barrierDestroy(c *engine.Call) {
	barrier := c.Pointer(0)
	if len(queue{c, barrier}.members()) > 0 {
		c.Fault(i18n.M("sys.destroy-awaited", "name", nameOf(c, barrier)))
	}
	barrierCount.set(c, barrier, 0)
	c.EmitAt(barrier, engine.Event{Kind: engine.EventCall})
}

func barrierWaits(c *engine.Call) (engine.Wait, bool) {
	barrier := c.Pointer(0)
	return engine.Wait{Kind: OnBarrier, Addr: c.Addr(barrier)}, c.Phase() == asleep && queue{c, barrier}.hasCaller()
}

// barrierWait gives PTHREAD_BARRIER_SERIAL_THREAD to the last thread to come, as glibc does.
func barrierWait(c *engine.Call) {
	const serialThread = -1
	switch barrier := c.Pointer(0); {
	case c.Phase() == asleep:
		c.EmitAt(barrier, engine.Event{Kind: engine.EventResume})
	case barrierCount.get(c, barrier) == 0:
		c.Fault(i18n.M("sys.no-barrier-init", "name", nameOf(c, barrier)))
	case len(queue{c, barrier}.members())+1 < barrierCount.get(c, barrier):
		queue{c, barrier}.addCaller()
		c.Stay(asleep, 0)
	default:
		barrierSharing.wake(c, barrier)
		wakeAll(c)
		c.ReturnInt(serialThread)
	}
}

func onceWaits(c *engine.Call) (engine.Wait, bool) {
	return engine.Wait{Kind: OnOnce, Addr: c.Addr(c.Pointer(0))}, onceState.get(c, c.Pointer(0)) == onceRunning
}

// onceBegin returns 1 to the one caller that is to run the function.
func onceBegin(c *engine.Call) {
	if abi.Noted(c); onceState.get(c, c.Pointer(0)) != onceDone {
		onceState.set(c, c.Pointer(0), onceRunning)
		if c.Return(1); abi.Has(c, abi.Cancels) {
			c.Machine.SetRecord(runningKey(c), append(slices.Clip(c.Machine.Record(runningKey(c))), c.Arg(0)))
		}
	}
}

// runningKey names the list of the pthread_once_t whose functions a thread is in, if it can be cancelled there.
func runningKey(c *engine.Call) engine.Key { return abi.Of("once", c.Thread.ID()) }

func onceEnd(c *engine.Call) {
	abi.Noted(c)
	if onceState.set(c, c.Pointer(0), onceDone); abi.Has(c, abi.Cancels) {
		running := c.Machine.Record(runningKey(c))
		c.Machine.SetRecord(runningKey(c), slices.Clip(running[:max(len(running)-1, 0)]))
	}
}

// abandonOnce lets another thread run the functions that one which ends was in.
func abandonOnce(c *engine.Call) {
	if !abi.Has(c, abi.Cancels) || c.Machine.ReplaysFormat1() {
		return
	}
	for _, once := range c.Machine.Record(runningKey(c)) {
		onceState.set(c, isa.Pointer(once), 0)
	}
	c.Machine.SetRecord(runningKey(c), nil)
}
