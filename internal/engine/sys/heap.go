package sys

import (
	"molinete/internal/engine"
	"molinete/internal/isa"
)

var heap = engine.Library{
	"malloc": {
		Local: true, Do: func(c *engine.Call) { c.Return(uint64(c.Allocate(c.Arg(0)))) },
		Flow: engine.FlowAllocates, Traits: isa.Unordered,
	},
	"free": {Local: true, Do: free, Flow: engine.FlowShallow, Traits: isa.Unordered},
	"__relocate": {
		Local: true, Do: func(c *engine.Call) { c.Return(uint64(c.Relocate(c.Pointer(0), c.Arg(1)))) },
		Flow: engine.FlowRelocates, Traits: isa.Unordered,
	},
	"__object_size": {
		Local: true, Do: func(c *engine.Call) { c.ReturnInt(c.HeapSize(c.Pointer(0))) },
		Flow: engine.FlowShallow, Traits: isa.Unordered,
	},
}

func free(c *engine.Call) {
	if c.Arg(0) != 0 {
		c.Free(c.Pointer(0))
	}
}
