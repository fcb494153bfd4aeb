package proc

// The names of threads, which are kept only for a program that can read them.

import (
	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
)

const (
	nameRecord = "thread name" // with its zero byte; a thread that has none bears the program's
	nameRoom   = 16
)

var naming = engine.Library{
	"pthread_setname_np": {
		Fence: true, Do: setName, DryRun: func(c *engine.Call) { c.StringUpTo(c.Pointer(1), nameRoom) },
	},
	"pthread_getname_np": {Fence: true, Do: getName, DryRun: abi.Stores(1, 1), Needs: abi.ReadsNames | engine.NeedsUniqueIDs},
}

// InheritName gives a new thread its creator's name.
func InheritName(c *engine.Call, child int) {
	if abi.Has(c, abi.ReadsNames) {
		c.Machine.SetRecord(abi.Of(nameRecord, child), c.Machine.Record(abi.Of(nameRecord, c.Thread.ID())))
	}
}

func setName(c *engine.Call) {
	abi.Noted(c)
	if name := c.StringUpTo(c.Pointer(1), nameRoom); len(name) >= nameRoom {
		c.ReturnInt(int(abi.ERANGE))
	} else if abi.Has(c, abi.ReadsNames) {
		if id, ok := abi.ThreadArgument(c, 0, c.Name()); ok {
			abi.Store(c, abi.Of(nameRecord, id), abi.Pack([]byte(name+"\x00")))
		}
	}
}

func getName(c *engine.Call) {
	abi.Noted(c)
	if c.Arg(2) < nameRoom {
		c.ReturnInt(int(abi.ERANGE))
	} else if id, ok := abi.ThreadArgument(c, 0, c.Name()); ok {
		name := abi.Unpack(c.Machine.Record(abi.Of(nameRecord, id)))
		if name == nil {
			name = []byte("a.out\x00")
		}
		c.StoreBytes(c.Pointer(1), name)
	}
}
