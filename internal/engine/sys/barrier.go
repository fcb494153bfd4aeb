package sys

import (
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
	"__once_end":              {Fence: true, Do: func(c *engine.Call) { abi.Noted(c); onceState.set(c, c.Pointer(0), onceDone) }},
}

func barrierInit(c *engine.Call) {
	if c.EmitAt(c.Pointer(0), engine.Event{Kind: engine.EventCall}); int32(c.Arg(2)) <= 0 {
		returnError(c, abi.EINVAL)
		return
	}
	barrierCount.set(c, c.Pointer(0), c.Int(2))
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
		c.Return(1)
	}
}
