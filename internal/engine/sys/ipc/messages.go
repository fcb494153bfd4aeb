package ipc

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/isa"
)

// The waits of a receiver and of a sender.
const (
	OnMessage   engine.WaitKind = "queued-message"
	OnQueueRoom engine.WaitKind = "queue-room"
)

const (
	queues family = "queue"

	queueBytes     = 16384
	longestMessage = 8192
	mayCut         = 0o10000 // MSG_NOERROR
	anyOtherType   = 0o20000 // MSG_EXCEPT
	typeSize       = 8
)

var messageQueues = engine.Library{
	"msgget": system(getQueue),
	"msgsnd": abi.With(abi.Using(blocking(planSend, OnQueueRoom, abi.EAGAIN, 3), sendUses), engine.FlowSendsTyped, 0),
	"msgrcv": abi.With(abi.Using(blocking(planReceive, OnMessage, abi.ENOMSG, 4), dryRun(planReceive)), engine.FlowReceivesTyped, 0),
	"msgctl": abi.Using(system(controlQueue), onCommand(1, commandStat, abi.Stores(2, permissionsSize+56))),
}

// message is its type or priority, and then its packed bytes.
type message []uint64

func newMessage(kind uint64, data []byte) message { return append(message{kind}, packed(data)...) }

func packed(data []byte) []uint64 {
	if len(data) == 0 {
		return []uint64{0}
	}
	return abi.Pack(data)
}

func (m message) kind() int    { return int(m[0]) }
func (m message) size() int    { return int(m[1]) }
func (m message) data() []byte { return abi.Unpack(m[1:]) }

func (o *object) messagesKey() engine.Key { return abi.Of(string(o.family)+" messages", o.id) }

func (o *object) messages() (list []message) {
	for words := o.c.Machine.Record(o.messagesKey()); len(words) > 0; {
		length := 2 + (message(words).size()+7)/8
		list, words = append(list, words[:length]), words[length:]
	}
	return list
}

func (o *object) setMessages(list []message) {
	if !o.c.DryRunning() {
		abi.Store(o.c, o.messagesKey(), slices.Concat(list...))
	}
}

func bytesIn(list []message) (total int) {
	for _, m := range list {
		total += m.size()
	}
	return total
}

// A plan looks at a call without changing anything. It gives what would carry it out, or why that cannot be.
type plan func(*engine.Call) (do func() int, errno abi.Errno)

// blocking makes a call that waits in place of failing with busy, unless its flags say IPC_NOWAIT.
func blocking(plan plan, kind engine.WaitKind, busy abi.Errno, flagsArg int) *engine.Builtin {
	return queues.mayOutlive(&engine.Builtin{
		Fence: true, Breaks: engine.ByCancel | engine.BySignal, Do: carryOut(plan),
		Waits: func(c *engine.Call) (engine.Wait, bool) {
			_, errno := plan(c)
			return engine.Wait{Kind: kind}, errno == busy && c.Int(flagsArg)&noWait == 0
		},
	})
}

func carryOut(plan plan) func(*engine.Call) {
	return abi.Syscall(func(c *engine.Call) (int, abi.Errno) {
		do, errno := plan(c)
		if errno != 0 {
			c.Note(engine.Polled)
			return -1, queues.failure(c, errno)
		}
		return do(), 0
	})
}

// dryRun carries out a plan but for its change to the queue, which setMessages then leaves out.
func dryRun(plan plan) abi.Use {
	return func(c *engine.Call) {
		if do, errno := plan(c); errno == 0 {
			do()
		}
	}
}

func sendUses(c *engine.Call) {
	c.Read(c.Pointer(1), isa.I64)
	body(c, c.Pointer(1).Plus(typeSize), int(min(c.Arg(2), longestMessage)))
}

func getQueue(c *engine.Call) (int, abi.Errno) {
	return queues.get(c, c.Int(0), 0, c.Int(1), func(o *object) abi.Errno {
		o.size = queueBytes
		return 0
	})
}

// body reads a message's text. Giving the size of the whole struct, type and all, is a slip that Linux lets pass.
func body(c *engine.Call, p isa.Pointer, size int) []byte {
	data := c.ReadBytes(p, fitting(c, p, size))
	return append(data, make([]byte, size-len(data))...)
}

func fitting(c *engine.Call, p isa.Pointer, size int) int {
	if _, _, ok := c.Peek(p.Plus(int64(size-1)), isa.U8); !ok && size > typeSize {
		return size - typeSize
	}
	return size
}

func planSend(c *engine.Call) (func() int, abi.Errno) {
	o, errno := queues.find(c, c.Int(0))
	if errno != 0 {
		return nil, errno
	}
	kind, size, list := c.Read(c.Pointer(1), isa.I64), c.Int(2), o.messages()
	switch {
	case int64(kind) < 1 || c.Arg(2) > longestMessage:
		return nil, abi.EINVAL
	case bytesIn(list)+size > o.size || len(list) >= o.size:
		return nil, abi.EAGAIN
	}
	return func() int {
		o.setMessages(append(list, newMessage(kind, body(c, c.Pointer(1).Plus(typeSize), size))))
		o.usedBy(c.Thread.Process(), userWord)
		return 0
	}, 0
}

func pick(list []message, wanted int, except bool) (at int) {
	at = -1
	for i, m := range list {
		switch {
		case wanted == 0, wanted > 0 && (m.kind() == wanted) != except:
			return i
		case wanted < 0 && m.kind() <= -wanted && (at < 0 || m.kind() < list[at].kind()):
			at = i
		}
	}
	return at
}

func planReceive(c *engine.Call) (func() int, abi.Errno) {
	o, errno := queues.find(c, c.Int(0))
	if errno != 0 {
		return nil, errno
	}
	list, room := o.messages(), c.Int(2)
	at := pick(list, c.Int(3), c.Int(4)&anyOtherType != 0)
	switch {
	case room < 0:
		return nil, abi.EINVAL
	case at < 0:
		return nil, abi.ENOMSG
	case list[at].size() > room && c.Int(4)&mayCut == 0:
		return nil, abi.E2BIG
	}
	return func() int {
		size, text := min(list[at].size(), room), c.Pointer(1).Plus(typeSize)
		c.Store(c.Pointer(1), isa.I64, list[at][0])
		c.StoreBytes(text, list[at].data()[:fitting(c, text, size)])
		o.setMessages(slices.Delete(list, at, at+1))
		o.usedBy(c.Thread.Process(), receiverWord)
		return size
	}, 0
}

func controlQueue(c *engine.Call) (int, abi.Errno) {
	o, errno := queues.find(c, c.Int(0))
	switch list := o.messages(); {
	case errno != 0 || c.Arg(1) > commandStat:
		return -1, abi.EINVAL
	case c.Int(1) == commandRemove:
		o.evict("msgsnd", "msgrcv")
		o.setMessages(nil)
		o.remove()
	case c.Int(1) == commandStat:
		o.describe(c.Pointer(2), o.size, len(list), bytesIn(list))
	default:
		size := c.Read(c.Pointer(2).Plus(permissionsSize), isa.U64)
		if size > queueBytes {
			return -1, abi.EPERM
		}
		o.size = int(size)
		o.save()
	}
	return 0, 0
}
