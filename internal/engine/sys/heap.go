package sys

import "molinete/internal/engine"

var heap = engine.Library{
	"malloc":        {Local: true, Do: func(c *engine.Call) { c.Return(uint64(c.Allocate(c.Arg(0)))) }},
	"free":          {Local: true, Do: free},
	"__relocate":    {Local: true, Do: func(c *engine.Call) { c.Return(uint64(c.Relocate(c.Pointer(0), c.Arg(1)))) }},
	"__object_size": {Local: true, Do: func(c *engine.Call) { c.ReturnInt(c.HeapSize(c.Pointer(0))) }},
}

func free(c *engine.Call) {
	if c.Arg(0) != 0 {
		c.Free(c.Pointer(0))
	}
}
