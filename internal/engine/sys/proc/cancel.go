package proc

import (
	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/isa"
)

// A thread's record of cancellation has these words.
const (
	cancelDisabled = iota
	cancelAsynchronous
	cancelUnwinder // the library's function that ends a cancelled thread, once that has been asked for
)

var cancellation = engine.Library{
	"__cancel":               {Fence: true, Do: requestCancel, Exits: engine.EndsOthers, Interrupts: interrupts, Needs: engine.NeedsUniqueIDs | abi.Cancels},
	"pthread_testcancel":     {Do: abi.Noted, Breaks: engine.ByCancel},
	"pthread_setcancelstate": {Fence: true, Do: cancelSetting(cancelDisabled), DryRun: abi.Stores(1, isa.I32.Size())},
	"pthread_setcanceltype":  {Fence: true, Do: cancelSetting(cancelAsynchronous), DryRun: abi.Stores(1, isa.I32.Size())},
}

func cancelKey(thread int) engine.Key { return abi.Of("cancel", thread) }

func requestCancel(c *engine.Call) {
	abi.Noted(c)
	if id, ok := abi.ThreadArgument(c, 0, "pthread_cancel"); ok && !c.Machine.JoinState(id).Ended {
		abi.SetWord(c, cancelKey(id), cancelUnwinder, c.Arg(1))
	}
}

func cancelSetting(word int) func(*engine.Call) {
	return func(c *engine.Call) {
		key := cancelKey(c.Thread.ID())
		if abi.Noted(c); c.Arg(0) > 1 {
			c.ReturnInt(int(abi.EINVAL))
			return
		}
		if c.Arg(1) != 0 {
			c.Store(c.Pointer(1), isa.I32, abi.Word(c, key, word))
		}
		abi.SetWord(c, key, word, c.Arg(0))
	}
}

// cancelsNow reports whether the thread acts on a cancellation at its next step. One that has already been handed
// what it waited for finishes its call first.
func cancelsNow(c *engine.Call) bool {
	key := cancelKey(c.Thread.ID())
	if abi.Word(c, key, cancelUnwinder) == 0 || abi.Word(c, key, cancelDisabled) != 0 {
		return false
	}
	atPoint := c.Builtin() != nil && c.Builtin().Breaks&engine.ByCancel != 0
	if c.Phase() == 0 {
		return atPoint || abi.Word(c, key, cancelAsynchronous) != 0
	}
	wait, blocked := c.Blocked()
	return atPoint && blocked && wait.Kind != engine.OnMutex
}

// cancelNow hands the unwinder the mutex of a condition wait, which must be held again before clean-up handlers run.
func cancelNow(c *engine.Call) {
	key := cancelKey(c.Thread.ID())
	var mutex uint64
	if wait, blocked := c.Blocked(); blocked && c.Phase() > 0 && c.Builtin().Withdraw != nil {
		if c.Builtin().Withdraw(c); wait.Kind == engine.OnCondition {
			mutex = c.Arg(1)
		}
	}
	c.Emit(engine.Event{Kind: EventCancelled})
	c.CallHandler(isa.Pointer(abi.Word(c, key, cancelUnwinder)), mutex)
	abi.Store(c, key, []uint64{cancelDisabled: 1})
}
