package sys

// Messages that are addressed to a thread. Its inbox is a record, with one word for each message, oldest first.

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// The waits and events of direct messages. The Thread of a wait and the Other of an event are the other party.
const (
	OnSender    engine.WaitKind = "sender"
	OnAnySender engine.WaitKind = "any-sender"
	OnReceiver  engine.WaitKind = "receiver" // to take its message, or to make room for it

	EventSend    engine.EventKind = "send"    // Value
	EventReceive engine.EventKind = "receive" // Value; Failed if there was none
	EventTaken   engine.EventKind = "taken"   // the sender goes on after a rendezvous
)

// anyone is MOL_ANYONE.
const anyone = -1

var directMessages = engine.Library{
	"mol_send":        {Fence: true, Do: send, Waits: sendWaits, Needs: engine.NeedsUniqueIDs},
	"mol_post":        {Fence: true, Do: func(c *engine.Call) { deposit(c) }, Waits: postWaits, Needs: engine.NeedsUniqueIDs},
	"mol_receive":     {Fence: true, Do: receive, Waits: receiveWaits, Needs: engine.NeedsUniqueIDs},
	"mol_try_receive": {Fence: true, Do: tryReceive, DryRun: abi.When(hasLetter, abi.Stores(1, isa.I32.Size())), Needs: engine.NeedsUniqueIDs},
}

// Letter is a message that has been sent and not yet received.
type Letter struct{ From, Value int }

func (l Letter) word() uint64 { return uint64(l.From)<<32 | uint64(uint32(l.Value)) }

func letterOf(word uint64) Letter { return Letter{From: int(word >> 32), Value: int(int32(word))} }

func inboxKey(id int) engine.Key { return abi.Of("inbox", id) }

// Inbox lists the messages that wait for a thread, oldest first.
func Inbox(m *engine.Machine, id int) []Letter {
	var letters []Letter
	for _, word := range m.Record(inboxKey(id)) {
		letters = append(letters, letterOf(word))
	}
	return letters
}

// party is the thread that the call names. It need not have started yet, so that threads can be made in any order.
func party(c *engine.Call, least int) int {
	id := c.Int(0)
	if id < least || id >= engine.MaxThreads {
		c.Fault(i18n.M("sys.no-such-thread", "id", id))
	}
	return id
}

// oldestFrom finds the first message from a sender in a thread's inbox, or gives -1.
func oldestFrom(c *engine.Call, receiver, sender int) int {
	return slices.IndexFunc(c.Machine.Record(inboxKey(receiver)), func(word uint64) bool {
		return sender == anyone || letterOf(word).From == sender
	})
}

func postWaits(c *engine.Call) (engine.Wait, bool) {
	to := party(c, 0)
	return engine.Wait{Kind: OnReceiver, Thread: to, OnThread: true}, len(c.Machine.Record(inboxKey(to))) >= MaxItems
}

func deposit(c *engine.Call) {
	to, letter := party(c, 0), Letter{From: c.Thread.ID(), Value: c.Int(1)}
	abi.Store(c, inboxKey(to), append(slices.Clip(c.Machine.Record(inboxKey(to))), letter.word()))
	c.Emit(engine.Event{Kind: EventSend, Other: to, Value: engine.Number(letter.Value)})
}

// sendWaits need not tell its message from those that the caller posted before, since they are received first.
func sendWaits(c *engine.Call) (engine.Wait, bool) {
	to := c.Int(0)
	return engine.Wait{Kind: OnReceiver, Thread: to, OnThread: true}, c.Phase() == asleep && oldestFrom(c, to, c.Thread.ID()) >= 0
}

func send(c *engine.Call) {
	if c.Phase() == asleep {
		c.Emit(engine.Event{Kind: EventTaken, Other: c.Int(0), Value: engine.Number(c.Int(1))})
		return
	}
	deposit(c)
	c.Stay(asleep, 0)
}

func receiveWaits(c *engine.Call) (engine.Wait, bool) {
	wait := engine.Wait{Kind: OnSender, Thread: party(c, anyone), OnThread: true}
	blocked := oldestFrom(c, c.Thread.ID(), wait.Thread) < 0
	if wait.Thread == anyone {
		wait = engine.Wait{Kind: OnAnySender}
	}
	return wait, blocked
}

func takeLetter(c *engine.Call) (value int, ok bool) {
	me := c.Thread.ID()
	at := oldestFrom(c, me, party(c, anyone))
	if at < 0 {
		c.Note(engine.Polled)
		c.Emit(engine.Event{Kind: EventReceive, Failed: true})
		return 0, false
	}
	inbox := c.Machine.Record(inboxKey(me))
	letter := letterOf(inbox[at])
	abi.Store(c, inboxKey(me), slices.Concat(inbox[:at], inbox[at+1:]))
	c.Emit(engine.Event{Kind: EventReceive, Other: letter.From, Value: engine.Number(letter.Value)})
	return letter.Value, true
}

func receive(c *engine.Call) {
	value, _ := takeLetter(c)
	c.ReturnInt(value)
}

func hasLetter(c *engine.Call) bool { return oldestFrom(c, c.Thread.ID(), party(c, anyone)) >= 0 }

func tryReceive(c *engine.Call) {
	if value, ok := takeLetter(c); ok {
		abi.Field(0).Store(c, c.Pointer(1), value)
		c.ReturnInt(1)
	}
}
