package sys

// The futex system call, with its results: each built-in returns what the kernel would, which is -errno on failure.

import (
	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/engine/sys/clock"
	"molinete/internal/isa"
)

var futexCalls = engine.Library{
	"__futex_wait": {
		Fence: true, Do: kernelFutexWait, Waits: kernelFutexWaits, Access: futexAccess, Breaks: engine.BySignal | engine.Restarts,
		Withdraw: func(c *engine.Call) { leaveQueue(c); c.ReturnInt(-int(abi.EINTR)) },
		Abandon: func(c *engine.Call) {
			leaveQueue(c)
			c.EmitAt(c.Pointer(0), engine.Event{Kind: engine.EventTimeout})
			c.ReturnInt(-int(abi.ETIMEDOUT))
		},
	},
	// A program may leave out the last arguments of syscall, which then count as 0.
	"__optional_slot": {Local: true, Do: func(c *engine.Call) { value, _, _ := c.Peek(c.Pointer(0), isa.U64); c.Return(value) }, Traits: isa.Unordered},
	"__futex_wake":    {Fence: true, Do: kernelFutexWake, Choices: futexWakeChoices},
}

// The third argument of __futex_wait is a time limit, or NULL.
func kernelFutexWaits(c *engine.Call) (engine.Wait, bool) {
	wait, blocked := futexWaits(c)
	if blocked && c.Arg(2) != 0 {
		span, _ := clock.Span(c, c.Pointer(2))
		wait.Timed, wait.Deadline = true, clock.Until(c, c.Since()+span).Deadline
	}
	return wait, blocked
}

func kernelFutexWait(c *engine.Call) {
	if c.Phase() == arriving && c.Arg(2) != 0 {
		if span, valid := clock.Span(c, c.Pointer(2)); !valid || span < 0 {
			abi.Noted(c)
			c.ReturnInt(-int(abi.EINVAL))
			return
		}
	}
	if c.Phase() == arriving && field(0).get(c, c.Pointer(0)) != c.Int(1) {
		c.ReturnInt(-int(abi.EAGAIN))
	}
	futexWait(c)
}

// leftToWake is how many more the call may wake. Its memo counts those that it has.
func leftToWake(c *engine.Call) int { return max(c.Int(1), 1) - int(c.Memo()) }

func futexWakeChoices(c *engine.Call) []int {
	if len(queue{c, c.Pointer(0)}.members()) <= leftToWake(c) {
		return nil
	}
	return waiterChoices(c)
}

// kernelFutexWake takes a step for each thread that it has to choose, so that a search tries every set of them.
func kernelFutexWake(c *engine.Call) {
	waiting, woken := len(queue{c, c.Pointer(0)}.members()), int(c.Memo())
	if c.Note(engine.Polled); waiting <= leftToWake(c) {
		wakeAll(c)
		c.ReturnInt(woken + waiting)
		return
	}
	wakeChosen(c)
	if c.ReturnInt(woken + 1); leftToWake(c) > 1 {
		c.Stay(1, uint64(woken+1))
	}
}
