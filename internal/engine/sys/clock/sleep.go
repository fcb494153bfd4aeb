package clock

import (
	"time"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/isa"
)

var sleeping = engine.Library{
	"sleep":           abi.With(sleeper(inUnits(time.Second), withdrawSleep), engine.FlowIgnores, isa.Unordered|isa.InertFirst),
	"usleep":          abi.With(sleeper(inUnits(time.Microsecond), nil), engine.FlowIgnores, isa.Unordered|isa.InertFirst),
	"nanosleep":       abi.With(preciseSleeper(0, func(c *engine.Call, errno abi.Errno) { abi.Fail(c, errno) }), engine.FlowShallow, isa.Unordered),
	"clock_nanosleep": abi.With(preciseSleeper(2, func(c *engine.Call, errno abi.Errno) { c.ReturnInt(int(errno)) }), engine.FlowShallow, 0),
	"sched_yield":     {Do: func(c *engine.Call) { c.Yield(); abi.Noted(c) }, Role: engine.RoleQuiet, Traits: isa.Unordered},
}

// sleeper makes a wait that only a timeout or a signal ends. It does not block if its deadline is not valid.
func sleeper(deadline func(*engine.Call) (int64, bool), withdraw func(*engine.Call)) *engine.Builtin {
	return &engine.Builtin{
		Waits: func(c *engine.Call) (engine.Wait, bool) {
			at, valid := deadline(c)
			return Until(c, at), valid
		},
		Abandon:  func(c *engine.Call) { c.Emit(engine.Event{Kind: engine.EventSlept}) },
		Withdraw: withdraw,
		Role:     engine.RoleQuiet,
		Breaks:   engine.ByCancel | engine.BySignal,
	}
}

// Until is a sleep that ends at a moment of the virtual clock.
func Until(c *engine.Call, deadline int64) engine.Wait {
	return until(c, engine.Wait{Kind: engine.OnTime}, deadline)
}

func inUnits(unit time.Duration) func(*engine.Call) (int64, bool) {
	return func(c *engine.Call) (int64, bool) { return c.Since() + int64(uint32(c.Arg(0)))*int64(unit), true }
}

// withdrawSleep returns the whole seconds that are left.
func withdrawSleep(c *engine.Call) {
	deadline, _ := inUnits(time.Second)(c)
	c.Return(uint64(Left(c, deadline, c.ResultMatters()) / int64(time.Second)))
}

// Left is the time until a deadline. A search does not know it, and takes one second.
func Left(c *engine.Call, deadline int64, matters bool) int64 {
	if matters {
		c.NoteLabel(engine.Sampled, c.Name())
	}
	if c.Searching() {
		return int64(time.Second)
	}
	return max(deadline-c.Machine.Clock(), 0)
}

// preciseSleeper takes its timespec, and the place for what is left of it, from argument at on.
func preciseSleeper(at int, fail func(*engine.Call, abi.Errno)) *engine.Builtin {
	const absoluteFlag = 1
	deadline := func(c *engine.Call) (int64, bool) {
		span, valid := Span(c, c.Pointer(at))
		if at > 0 && c.Int(1)&absoluteFlag != 0 {
			return moment(c, c.Int(0), span), valid
		}
		return c.Since() + span, valid && span >= 0
	}
	builtin := sleeper(deadline, func(c *engine.Call) {
		if end, _ := deadline(c); c.Arg(at+1) != 0 {
			left := Left(c, end, true)
			c.Store(c.Pointer(at+1), isa.I64, uint64(left/int64(time.Second)))
			c.Store(c.Pointer(at+1).Plus(8), isa.I64, uint64(left%int64(time.Second)))
		}
		fail(c, abi.EINTR)
	})
	builtin.DryRun = ReadsTime(at)
	builtin.Do = func(c *engine.Call) {
		deadline(c) // a bad pointer faults here
		abi.Noted(c)
		fail(c, abi.EINVAL)
	}
	return builtin
}
