package sys

// Mailboxes, and the queue whose operations are one step each. Both keep their items in their own memory, the
// oldest first and with zeros after the last, so that equal contents are equal states.

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// MaxItems is the most that a mailbox, a queue or a thread's inbox holds.
const MaxItems = 16

// The waits and events of mailboxes and queues. An event has a Place and the item as its Value, and has Failed if
// there was no room or no item.
const (
	OnMail engine.WaitKind = "mail"
	OnRoom engine.WaitKind = "mailbox-room"

	EventPut engine.EventKind = "put"
	EventGet engine.EventKind = "get"
)

const (
	boxCount    field = 0
	boxCapacity field = 4
	boxItems    field = 8
)

// emptyQueue is MOL_EMPTY.
const emptyQueue = -1

var mailboxes = engine.Library{
	"mol_mailbox_init": {Fence: true, Do: mailboxInit},
	"mol_put":          {Fence: true, Do: putter.wait(putItem), Waits: putter.waits},
	"mol_get":          {Fence: true, Do: getter.wait(getItem), Waits: getter.waits},
	"mol_try_put":      {Fence: true, Do: putter.try(putItem)},
	"mol_try_get":      {Fence: true, Do: getter.try(getItemInto), DryRun: abi.When(hasItems, abi.Stores(1, isa.I32.Size()))},
	"mol_enqueue":      {Fence: true, Do: enqueue},
	"mol_dequeue":      {Fence: true, Do: dequeue},
}

func itemAt(i int) field { return boxItems + field(i*isa.I32.Size()) }

// countOf is within bounds even if the program has written over the object.
func countOf(c *engine.Call) int { return min(max(boxCount.get(c, c.Pointer(0)), 0), MaxItems) }

func mailboxInit(c *engine.Call) {
	box, capacity := c.Pointer(0), c.Int(1)
	if capacity < 1 || capacity > MaxItems {
		c.Fault(i18n.M("sys.out-of-range", "call", c.Name(), "value", capacity, "least", 1, "most", MaxItems))
	}
	c.WriteBytes(box, make([]byte, itemAt(MaxItems)))
	boxCapacity.set(c, box, capacity)
	c.EmitAt(box, engine.Event{Kind: engine.EventCall})
}

func putItem(c *engine.Call, _ int) {
	box, count := c.Pointer(0), countOf(c)
	itemAt(count).set(c, box, c.Int(1))
	boxCount.set(c, box, count+1)
	c.EmitAt(box, engine.Event{Kind: EventPut, Value: engine.Number(c.Int(1))})
}

func removeItem(c *engine.Call, at int) int {
	box, last := c.Pointer(0), countOf(c)-1
	item := itemAt(at).get(c, box)
	for i := at; i < last; i++ {
		itemAt(i).set(c, box, itemAt(i+1).get(c, box))
	}
	itemAt(last).set(c, box, 0)
	boxCount.set(c, box, last)
	c.EmitAt(box, engine.Event{Kind: EventGet, Value: engine.Number(item)})
	return item
}

func getItem(c *engine.Call, at int) { c.ReturnInt(removeItem(c, at)) }

func getItemInto(c *engine.Call, at int) { abi.Field(0).Store(c, c.Pointer(1), removeItem(c, at)) }

func hasItems(c *engine.Call) bool { return countOf(c) > 0 }

// side is the putters or the getters of a mailbox. Under -wake fifo each side has a line, and the nth item, or the
// nth free place, is kept for the nth thread in it.
type side struct {
	line  field // the line's record is named after this field
	kind  engine.WaitKind
	event engine.EventKind
	stock func(*engine.Call) int
}

var (
	getter = side{boxCount, OnMail, EventGet, countOf}
	putter = side{boxCapacity, OnRoom, EventPut, func(c *engine.Call) int {
		return min(boxCapacity.get(c, c.Pointer(0)), MaxItems) - countOf(c)
	}}
)

func (s side) queue(c *engine.Call) queue { return queue{c, c.Pointer(0).Plus(int64(s.line))} }

// place is the number of threads that are served before the caller.
func (s side) place(c *engine.Call) int {
	switch {
	case !fifo(c):
		return 0
	case c.Phase() == queued:
		return slices.Index(s.queue(c).members(), uint64(c.Thread.ID()))
	default:
		return len(s.queue(c).members())
	}
}

func (s side) ready(c *engine.Call) bool { return s.stock(c) > s.place(c) }

func usableMailbox(c *engine.Call) bool {
	return initialised(c, c.Pointer(0), boxCapacity, "mol_mailbox_init")
}

func (s side) waits(c *engine.Call) (engine.Wait, bool) {
	return engine.Wait{Kind: s.kind, Addr: c.Addr(c.Pointer(0))},
		usableMailbox(c) && (!fifo(c) || c.Phase() == queued) && !s.ready(c)
}

func (s side) wait(act func(c *engine.Call, place int)) func(*engine.Call) {
	return func(c *engine.Call) {
		switch {
		case !usableMailbox(c):
		case s.ready(c):
			if act(c, s.place(c)); c.Phase() == queued {
				s.queue(c).remove(c.Thread.ID())
			}
		default:
			s.queue(c).addCaller()
			c.Stay(queued, 0)
		}
	}
}

func (s side) try(act func(c *engine.Call, place int)) func(*engine.Call) {
	return func(c *engine.Call) {
		switch {
		case !usableMailbox(c):
		case s.ready(c):
			act(c, s.place(c))
			c.ReturnInt(1)
		default:
			s.refuse(c)
		}
	}
}

func (s side) refuse(c *engine.Call) {
	c.Note(engine.Polled)
	c.EmitAt(c.Pointer(0), engine.Event{Kind: s.event, Failed: true})
}

func enqueue(c *engine.Call) {
	if countOf(c) == MaxItems {
		c.Limit(i18n.M("sys.queue-full", "name", nameOf(c, c.Pointer(0)), "most", MaxItems))
		return
	}
	putItem(c, 0)
}

func dequeue(c *engine.Call) {
	if countOf(c) > 0 {
		getItem(c, 0)
		return
	}
	getter.refuse(c)
	c.ReturnInt(emptyQueue)
}
