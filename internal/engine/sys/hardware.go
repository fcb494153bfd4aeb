package sys

import (
	"molinete/internal/engine"
	"molinete/internal/isa"
)

// The instructions of molinete.h that are not in the instruction set.
var hardware = engine.Library{
	"load_linked": {
		Do:      func(c *engine.Call) { c.Return(c.LoadLinked(c.Pointer(0))) },
		Choices: func(c *engine.Call) []int { return c.StaleChoices(c.Pointer(0), isa.I32.Size()) },
		Access:  intAccess(false),
		Needs:   engine.NeedsLinks,
	},
	"store_conditional": {
		Fence:  true,
		Do:     func(c *engine.Call) { c.Return(isa.Truth(c.StoreConditional(c.Pointer(0), c.Arg(1)))) },
		Access: intAccess(true),
		Needs:  engine.NeedsLinks,
	},
	"disable_interrupts": {Do: setInterrupts(engine.EventMask), Needs: engine.NeedsMasks},
	"enable_interrupts":  {Do: setInterrupts(engine.EventUnmask)},
}

func intAccess(write bool) func(*engine.Call) (isa.Pointer, int, bool) {
	return func(c *engine.Call) (isa.Pointer, int, bool) { return c.Pointer(0), isa.I32.Size(), write }
}

func setInterrupts(kind engine.EventKind) func(*engine.Call) {
	return func(c *engine.Call) {
		c.Thread.Masked = kind == engine.EventMask
		c.Emit(engine.Event{Kind: kind})
	}
}
