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

func (q queue) key() engine.Key { return engine.KeyAt("queue", q.c.Addr(q.object)) }

func (q queue) members() []uint64 { return q.c.Machine.Record(q.key()) }

func (q queue) hasCaller() bool {
	if fifo(q.c) {
		return slices.Contains(q.members(), uint64(q.c.Thread.ID()))
	}
	_, found := slices.BinarySearch(q.members(), uint64(q.c.Thread.ID()))
	return found
}

func (q queue) addCaller() {
	members, id := q.members(), uint64(q.c.Thread.ID())
	at := len(members)
	if !fifo(q.c) {
		at, _ = slices.BinarySearch(members, id)
	}
	q.c.Machine.SetRecord(q.key(), slices.Concat(members[:at], []uint64{id}, members[at:]))
}

func (q queue) remove(id int) {
	q.c.Machine.SetRecord(q.key(), slices.DeleteFunc(slices.Clone(q.members()), func(member uint64) bool {
		return member == uint64(id)
	}))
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
		c.EmitAt(q.object, engine.Event{Kind: engine.EventWake, Other: int(id)})
	}
}
