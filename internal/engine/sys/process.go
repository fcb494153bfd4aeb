package sys

import (
	"molinete/internal/engine"
	"molinete/internal/i18n"
)

var processes = engine.Library{
	"exit":          {Fence: true, Do: func(c *engine.Call) { c.EndProcess(c.Thread.Process(), c.Int(0)&0xff) }},
	"abort":         {Do: func(c *engine.Call) { c.End(engine.AssertFailed, i18n.M("sys.aborted")) }, Role: engine.RoleQuiet},
	"__assert_fail": {Do: assertFail, Role: engine.RoleQuiet},
}

func assertFail(c *engine.Call) {
	c.End(engine.AssertFailed, i18n.M("sys.assertion", "expression", c.String(c.Pointer(0))))
}
