package sys

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/isa"
)

// queue is the threads asleep on one object. Waking one only takes it off: it finds that out when it next runs.
// With -wake any the order means nothing, so it is kept sorted, and locks and semaphores need no queue at all.
type queue struct {
	c      *engine.Call
	object isa.Pointer
}

func fifo(c *engine.Call) bool { return c.Machine.Config().Wake == engine.WakeFIFO }

func (q queue) key() engine.Key { return engine.KeyAt(engine.InPlace+"queue", q.c.Addr(q.object)) }

func (q queue) members() []uint64 { return q.c.Machine.Record(q.key()) }

// ticket names a record that a run keeps for each member, so that its wait does not depend on the whole queue.
func (q queue) ticket(id int) engine.Key {
	key := engine.KeyAt(engine.Aside+"queued", q.c.Addr(q.object))
	key.A |= uint64(id) << 32
	return key
}

var ticketAhead, ticketBehind = []uint64{1}, []uint64{0}

func (q queue) setTicket(id int, ticket []uint64) {
	if !q.c.Searching() {
		q.c.Machine.SetRecord(q.ticket(id), ticket)
	}
}

func (q queue) hasCaller() bool {
	if q.c.Searching() {
		return slices.Contains(q.members(), uint64(q.c.Thread.ID()))
	}
	return q.c.Machine.Record(q.ticket(q.c.Thread.ID())) != nil
}

// passesCaller reports whether the first in the queue is some other thread.
func (q queue) passesCaller() bool {
	if !q.c.Searching() && q.hasCaller() {
		return q.c.Machine.Record(q.ticket(q.c.Thread.ID()))[0] == ticketBehind[0]
	}
	first, some := q.next()
	return some && first != q.c.Thread.ID()
}

func (q queue) set(members []uint64) {
	if q.c.Machine.SetRecord(q.key(), members); fifo(q.c) && len(members) > 0 {
		q.setTicket(int(members[0]), ticketAhead)
	}
}

func (q queue) addCaller() {
	members, id := q.members(), q.c.Thread.ID()
	at := len(members)
	if !fifo(q.c) {
		at, _ = slices.BinarySearch(members, uint64(id))
	}
	q.setTicket(id, ticketBehind)
	q.set(slices.Insert(members, at, uint64(id)))
}

func (q queue) remove(id int) {
	members := q.members()
	for at := slices.Index(members, uint64(id)); at >= 0; at = slices.Index(members, uint64(id)) {
		members = slices.Delete(members, at, at+1)
	}
	q.setTicket(id, nil)
	q.set(members)
}

func (q queue) wake(id int) {
	q.remove(id)
	q.c.Machine.LastWoken = id
	q.c.EmitAt(q.object, engine.Event{Kind: engine.EventWake, Other: id})
}

// candidates lists the threads that one wake-up may go to.
func (q queue) candidates() []int {
	var ids []int
	for _, id := range q.members() {
		if ids = append(ids, int(id)); fifo(q.c) {
			break
		}
	}
	return ids
}

// next is the thread that a freed lock or unit is handed to, if any is.
func (q queue) next() (id int, ok bool) {
	if !fifo(q.c) || len(q.members()) == 0 {
		return 0, false
	}
	return int(q.members()[0]), true
}

// group names the calls that compete alike for an object. With -wake fifo none do, since each has its turn.
func group(c *engine.Call, name string, object isa.Pointer) engine.Key {
	if fifo(c) || holds(c, object) {
		return engine.Key{}
	}
	return engine.KeyAt(name, c.Addr(object))
}

func waitKeyOf(name string) func(*engine.Call) engine.Key {
	return func(c *engine.Call) engine.Key { return group(c, name, c.Pointer(0)) }
}

// The built-ins that wake the waiters on their first argument.

func waiterChoices(c *engine.Call) []int { return queue{c, c.Pointer(0)}.candidates() }

func wakeChosen(c *engine.Call) {
	q := queue{c, c.Pointer(0)}
	nobody := len(q.members()) == 0
	c.EmitAt(q.object, engine.Event{Kind: engine.EventSignal, Failed: nobody})
	if !nobody {
		q.wake(c.Move.Choice)
	}
}

func wakeAll(c *engine.Call) {
	q := queue{c, c.Pointer(0)}
	c.EmitAt(q.object, engine.Event{Kind: engine.EventSignal, Failed: len(q.members()) == 0})
	members := q.members()
	c.Machine.SetRecord(q.key(), nil)
	for _, id := range members {
		q.setTicket(int(id), nil)
		c.EmitAt(q.object, engine.Event{Kind: engine.EventWake, Other: int(id)})
	}
}
