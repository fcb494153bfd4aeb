package ipc

// POSIX message queues. An mqd_t is a descriptor. In format 1 it held its queue's id and its own flags.

import (
	"slices"
	"strings"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/engine/sys/clock"
	"molinete/internal/engine/sys/vfs"
	"molinete/internal/isa"
)

const (
	namedQueues family = "mq" // the size of one is that of its longest message, and its users how many it holds

	mostQueued   = 10
	priorities   = 32768
	neverBlocks  = 4 // in an mqd_t of format 1, above the access mode
	queueIDShift = 3
)

var posixQueues = engine.Library{
	"mq_open": {
		Fence: true, Do: abi.Syscall(openQueue), DryRun: abi.ReadsName(0), Needs: abi.Opens,
		InFormat1: func(old *engine.Builtin) { old.Needs = 0 },
	},
	"mq_unlink":       abi.Using(system(unlinkQueue), abi.ReadsName(0)),
	"mq_close":        system(closeQueue),
	"mq_setattr":      abi.Using(system(setQueueFlags), abi.Reads(1, 8), abi.Stores(2, 32)),
	"mq_getattr":      abi.Using(system(func(c *engine.Call) (int, abi.Errno) { return describeQueue(c, 1) }), abi.Stores(1, 32)),
	"mq_send":         abi.With(queueCall(planPost, OnQueueRoom), engine.FlowSends, 0),
	"mq_timedsend":    abi.With(queueCall(planPost, OnQueueRoom), engine.FlowSends, 0),
	"mq_receive":      abi.With(queueCall(planFetch, OnMessage), engine.FlowReceives, 0),
	"mq_timedreceive": abi.With(queueCall(planFetch, OnMessage), engine.FlowReceives, 0),
}

func queueName(c *engine.Call) engine.Key { return engine.Key{Name: "mq " + abi.NameArg(c, 0)} }

func openQueue(c *engine.Call) (int, abi.Errno) {
	flags, id := c.Int(1), int(abi.Word(c, queueName(c), 0))
	switch {
	case c.Read(c.Pointer(0), isa.U8) != '/':
		return -1, abi.EINVAL
	case strings.Count(abi.NameArg(c, 0), "/") > 1 && !c.Machine.ReplaysFormat1():
		return -1, abi.EACCES
	case id != 0 && flags&(vfs.Create|vfs.Exclusive) == vfs.Create|vfs.Exclusive:
		return -1, abi.EEXIST
	case id == 0 && flags&vfs.Create == 0:
		return -1, abi.ENOENT
	case id == 0:
		o := &object{c: c, family: namedQueues, exists: 1, size: longestMessage, users: mostQueued}
		if attributes := c.Pointer(3); attributes != 0 {
			o.users, o.size = int(c.Read(attributes.Plus(8), isa.I64)), int(c.Read(attributes.Plus(16), isa.I64))
		}
		if o.users < 1 || o.users > mostQueued || o.size < 1 || o.size > longestMessage {
			return -1, abi.EINVAL
		}
		id = abi.FreeNumber(c, string(namedQueues), 1)
		o.id = id
		o.save()
		abi.SetWord(c, queueName(c), 0, uint64(id))
	}
	if !c.Machine.ReplaysFormat1() {
		return vfs.OpenQueue(c, id, flags&^vfs.Append)
	}
	return id<<queueIDShift | flags&vfs.AccessMode | flags&vfs.NonBlocking/vfs.NonBlocking*neverBlocks, 0
}

func unlinkQueue(c *engine.Call) (int, abi.Errno) {
	if abi.Word(c, queueName(c), 0) == 0 {
		return -1, abi.ENOENT
	}
	abi.Store(c, queueName(c), nil)
	return 0, 0
}

// descriptor gives the queue behind the first argument, or 0, and the flags that it is open with.
func descriptor(c *engine.Call) (id, flags int) {
	if mqd := c.Int(0); c.Machine.ReplaysFormat1() {
		return mqd >> queueIDShift, mqd&vfs.AccessMode | mqd&neverBlocks/neverBlocks*vfs.NonBlocking
	}
	if file := vfs.Lookup(c, c.Int(0)); file != nil {
		return file.Node().QueueID, file.Flags
	}
	return 0, 0
}

func queueOf(c *engine.Call, refusedMode int) (*object, abi.Errno) {
	id, flags := descriptor(c)
	o, errno := namedQueues.find(c, id)
	if errno != 0 || flags&vfs.AccessMode == refusedMode {
		return nil, abi.EBADF
	}
	return o, 0
}

func closeQueue(c *engine.Call) (int, abi.Errno) {
	if _, errno := queueOf(c, -1); errno != 0 || c.Machine.ReplaysFormat1() {
		return 0, errno
	}
	return 0, vfs.Close(c, c.Int(0))
}

func describeQueue(c *engine.Call, arg int) (int, abi.Errno) {
	o, errno := queueOf(c, -1)
	if errno != 0 || c.Arg(arg) == 0 && arg > 1 {
		return 0, errno
	}
	_, flags := descriptor(c)
	for i, value := range [...]int{flags & vfs.NonBlocking, o.users, o.size, len(o.messages())} {
		c.Store(c.Pointer(arg).Plus(8*int64(i)), isa.I64, uint64(value))
	}
	return 0, 0
}

func setQueueFlags(c *engine.Call) (int, abi.Errno) {
	flags := int(c.Read(c.Pointer(1), isa.I64))
	if flags&^vfs.NonBlocking != 0 {
		return -1, abi.EINVAL
	}
	if _, errno := describeQueue(c, 2); errno != 0 {
		return -1, errno
	}
	file := vfs.Lookup(c, c.Int(0))
	file.Flags = file.Flags&vfs.AccessMode | flags
	file.Save()
	return 0, 0
}

// queueCall makes a send or a receive, which has a deadline if it has a fifth argument.
func queueCall(untimed plan, kind engine.WaitKind) *engine.Builtin {
	const deadlineArg = 4
	plan := func(c *engine.Call) (func() int, abi.Errno) {
		if clock.IsInvalid(c, deadlineArg) {
			return nil, abi.EINVAL
		}
		return untimed(c)
	}
	return &engine.Builtin{
		Fence: true, Breaks: engine.ByCancel | engine.BySignal | engine.Restarts, Do: carryOut(plan),
		DryRun: func(c *engine.Call) { clock.ReadsTime(deadlineArg)(c); dryRun(plan)(c) },
		Waits: func(c *engine.Call) (engine.Wait, bool) {
			wait := engine.Wait{Kind: kind}
			_, errno := plan(c)
			_, flags := descriptor(c)
			if blocked := errno == abi.EAGAIN && flags&vfs.NonBlocking == 0; !blocked || c.Arg(deadlineArg) == 0 {
				return wait, blocked
			}
			return clock.Limit(c, deadlineArg, clock.RealTime, wait)
		},
		Abandon: func(c *engine.Call) {
			c.Emit(engine.Event{Kind: engine.EventTimeout})
			abi.Fail(c, abi.ETIMEDOUT)
		},
	}
}

func planPost(c *engine.Call) (func() int, abi.Errno) {
	o, errno := queueOf(c, vfs.ReadOnly)
	switch {
	case errno != 0:
		return nil, errno
	case c.Arg(2) > uint64(o.size):
		return nil, abi.EMSGSIZE
	case c.Arg(3) >= priorities:
		return nil, abi.EINVAL
	case len(o.messages()) >= o.users:
		return nil, abi.EAGAIN
	}
	return func() int {
		list := append(o.messages(), newMessage(c.Arg(3), c.ReadBytes(c.Pointer(1), c.Int(2))))
		slices.SortStableFunc(list, func(a, b message) int { return b.kind() - a.kind() })
		o.setMessages(list)
		return 0
	}, 0
}

func planFetch(c *engine.Call) (func() int, abi.Errno) {
	o, errno := queueOf(c, vfs.WriteOnly)
	switch {
	case errno != 0:
		return nil, errno
	case c.Arg(2) < uint64(o.size):
		return nil, abi.EMSGSIZE
	case len(o.messages()) == 0:
		return nil, abi.EAGAIN
	}
	return func() int {
		list := o.messages()
		if c.StoreBytes(c.Pointer(1), list[0].data()); c.Arg(3) != 0 {
			abi.Field(0).Store(c, c.Pointer(3), list[0].kind())
		}
		o.setMessages(list[1:])
		return list[0].size()
	}, 0
}
