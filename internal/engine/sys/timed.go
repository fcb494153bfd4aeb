package sys

// Waits with a deadline. In a run one ends at its moment on the virtual clock; in a search, at any moment.

import (
	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/engine/sys/clock"
	"molinete/internal/isa"
)

var timedWaits = engine.Library{
	"pthread_mutex_timedlock": timed(mutexes["pthread_mutex_lock"], returnError),
	"sem_timedwait":           checksFirst(timed(semaphores["sem_wait"], abi.Fail), abi.Fail),
	"pthread_timedjoin_np": {
		Fence: true, Do: joinOr(abi.EINVAL), Waits: timedJoinWaits, Abandon: joinOr(abi.ETIMEDOUT),
		DryRun: func(c *engine.Call) { storesIfEnded(c); clock.ReadsTime(2)(c) },
		Needs:  engine.NeedsSeenEnds, Breaks: engine.ByCancel,
		Traits: isa.Joins,
	},
	"pthread_cond_timedwait": {
		Fence: true, Do: conditionTimedWait, Waits: conditionTimedWaits, Abandon: conditionTimeOut, DryRun: clock.ReadsTime(2),
		WaitKey: conditionWaitKey, Role: engine.RoleWait, Breaks: engine.ByCancel, Withdraw: leaveQueue,
	},
}

func returnError(c *engine.Call, errno abi.Errno) { c.ReturnInt(int(errno)) }

// leaveQueue takes the caller out of the queue of its first argument.
func leaveQueue(c *engine.Call) {
	if c.Phase() != arriving {
		queue{c, c.Pointer(0)}.remove(c.Thread.ID())
	}
}

// timed gives a lock or a semaphore's wait a deadline, in its second argument.
func timed(plain *engine.Builtin, fail func(*engine.Call, abi.Errno)) *engine.Builtin {
	giveUp := func(c *engine.Call, errno abi.Errno) {
		leaveQueue(c)
		c.Note(engine.Polled)
		c.EmitAt(c.Pointer(0), engine.Event{Kind: engine.EventTimeout})
		fail(c, errno)
	}
	return &engine.Builtin{
		Fence: true, Breaks: plain.Breaks &^ engine.Restarts, Withdraw: leaveQueue, DryRun: clock.ReadsTime(1),
		Waits: func(c *engine.Call) (engine.Wait, bool) {
			wait, blocked := plain.Waits(c)
			if !blocked {
				return wait, false
			}
			return clock.Limit(c, 1, clock.RealTime, wait)
		},
		Do: func(c *engine.Call) {
			if _, blocked := plain.Waits(c); blocked {
				clock.Span(c, c.Pointer(1)) // the deadline is not valid, or a bad pointer that faults here
				giveUp(c, abi.EINVAL)
			} else {
				plain.Do(c)
			}
		},
		Abandon: func(c *engine.Call) { giveUp(c, abi.ETIMEDOUT) },
	}
}

// checksFirst makes a timed wait refuse a deadline that is not valid even when it need not wait, as glibc does.
func checksFirst(builtin *engine.Builtin, fail func(*engine.Call, abi.Errno)) *engine.Builtin {
	do := builtin.Do
	builtin.Do = func(c *engine.Call) {
		if c.Phase() == arriving && clock.IsInvalid(c, 1) {
			abi.Noted(c)
			fail(c, abi.EINVAL)
			return
		}
		do(c)
	}
	return builtin
}

func timedJoinWaits(c *engine.Call) (engine.Wait, bool) {
	wait, blocked := joinWaits(c)
	if !blocked || c.Arg(2) == 0 {
		return wait, blocked
	}
	return clock.Limit(c, 2, clock.RealTime, wait)
}

// timedOut is kept in a condition wait's memo, above the depth of its mutex.
const timedOut = 1 << 32

func conditionTimedWaits(c *engine.Call) (engine.Wait, bool) {
	wait, blocked := conditionWaits(c)
	if blocked && wait.Kind == engine.OnCondition {
		wait, _ = clock.Limit(c, 2, conditionClock.get(c, c.Pointer(0)), wait)
	}
	return wait, blocked
}

func conditionTimedWait(c *engine.Call) {
	if c.Phase() == arriving {
		if _, valid := clock.Span(c, c.Pointer(2)); !valid {
			abi.Noted(c)
			returnError(c, abi.EINVAL)
			return
		}
	}
	if c.Memo()&timedOut != 0 {
		returnError(c, abi.ETIMEDOUT)
	}
	conditionWait(c)
}

func conditionTimeOut(c *engine.Call) {
	if c.Move.Kind == engine.Spurious {
		wakeSpuriously(c)
		return
	}
	leaveQueue(c)
	c.EmitAt(c.Pointer(0), engine.Event{Kind: engine.EventTimeout})
	c.Stay(asleep, c.Memo()|timedOut)
}
