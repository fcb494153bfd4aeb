package ipc

// POSIX message queues. An mqd_t holds its queue's id and its own flags, so there is nothing to close or inherit.

import (
	"slices"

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
	neverBlocks  = 4 // in an mqd_t, above the access mode
	queueIDShift = 3
)

var posixQueues = engine.Library{
	"mq_open":         abi.Using(system(openQueue), abi.ReadsName(0)),
	"mq_unlink":       abi.Using(system(unlinkQueue), abi.ReadsName(0)),
	"mq_close":        system(func(c *engine.Call) (int, abi.Errno) { _, errno := queueOf(c, -1); return 0, errno }),
	"mq_getattr":      abi.Using(system(describeQueue), func(c *engine.Call) { describeQueue(c) }),
	"mq_send":         queueCall(planPost, OnQueueRoom),
	"mq_timedsend":    queueCall(planPost, OnQueueRoom),
	"mq_receive":      queueCall(planFetch, OnMessage),
	"mq_timedreceive": queueCall(planFetch, OnMessage),
}

func queueName(c *engine.Call) engine.Key { return engine.Key{Name: "mq " + abi.NameArg(c, 0)} }

func openQueue(c *engine.Call) (int, abi.Errno) {
	flags, id := c.Int(1), int(abi.Word(c, queueName(c), 0))
	switch {
	case c.Read(c.Pointer(0), isa.U8) != '/':
		return -1, abi.EINVAL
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
	return id<<queueIDShift | flags&vfs.AccessMode | flags&vfs.NonBlocking/vfs.NonBlocking*neverBlocks, 0
}

func unlinkQueue(c *engine.Call) (int, abi.Errno) {
	if abi.Word(c, queueName(c), 0) == 0 {
		return -1, abi.ENOENT
	}
	abi.Store(c, queueName(c), nil)
	return 0, 0
}

func queueOf(c *engine.Call, refusedMode int) (*object, abi.Errno) {
	o, errno := namedQueues.find(c, c.Int(0)>>queueIDShift)
	if errno != 0 || c.Int(0)&vfs.AccessMode == refusedMode {
		return nil, abi.EBADF
	}
	return o, 0
}

func describeQueue(c *engine.Call) (int, abi.Errno) {
	o, errno := queueOf(c, -1)
	if errno != 0 {
		return -1, errno
	}
	for i, value := range [...]int{c.Int(0) & neverBlocks / neverBlocks * vfs.NonBlocking, o.users, o.size, len(o.messages())} {
		c.Store(c.Pointer(1).Plus(8*int64(i)), isa.I64, uint64(value))
	}
	return 0, 0
}

// queueCall makes a send or a receive, which has a deadline if it has a fifth argument.
func queueCall(plan plan, kind engine.WaitKind) *engine.Builtin {
	const deadlineArg = 4
	return &engine.Builtin{
		Fence: true, Breaks: engine.ByCancel | engine.BySignal | engine.Restarts, Do: carryOut(plan),
		DryRun: func(c *engine.Call) { clock.ReadsTime(deadlineArg)(c); dryRun(plan)(c) },
		Waits: func(c *engine.Call) (engine.Wait, bool) {
			wait := engine.Wait{Kind: kind}
			_, errno := plan(c)
			if blocked := errno == abi.EAGAIN && c.Int(0)&neverBlocks == 0; !blocked || c.Arg(deadlineArg) == 0 {
				return wait, blocked
			}
			return clock.Limit(c, c.Pointer(deadlineArg), wait)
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
