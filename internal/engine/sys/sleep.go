package sys

import (
	"time"

	"molinete/internal/engine"
)

var sleeping = engine.Library{
	"sleep":       sleepFor(time.Second),
	"usleep":      sleepFor(time.Microsecond),
	"sched_yield": {Do: yield, Role: engine.RoleQuiet},
}

// sleepFor makes a wait that only a timeout ends. Its argument is an unsigned int, in the given unit.
func sleepFor(unit time.Duration) *engine.Builtin {
	return &engine.Builtin{
		Waits: func(c *engine.Call) (engine.Wait, bool) {
			deadline := c.Since() + int64(uint32(c.Arg(0)))*int64(unit)
			return engine.Wait{Kind: engine.OnTime, Timed: true, Deadline: deadline}, true
		},
		Abandon: func(c *engine.Call) { c.Emit(engine.Event{Kind: engine.EventSlept}) },
		Role:    engine.RoleQuiet,
	}
}

func yield(c *engine.Call) {
	c.Yield()
	c.Emit(engine.Event{Kind: engine.EventCall})
}
