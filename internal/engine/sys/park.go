package sys

import (
	"molinete/internal/engine"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// The waits of this family.
const (
	OnPark  engine.WaitKind = "park"
	OnFutex engine.WaitKind = "futex"
)

var parking = engine.Library{
	"park":       {Fence: true, Do: park, Waits: parkWaits},
	"setpark":    {Fence: true, Do: setPark},
	"unpark":     {Fence: true, Do: unpark, Needs: engine.NeedsUniqueIDs},
	"futex_wait": {Fence: true, Do: futexWait, Waits: futexWaits, Access: futexAccess},
	"futex_wake": {Fence: true, Do: wakeChosen, Choices: waiterChoices},

	"__futex_wake_all": {Fence: true, Do: wakeAll},
}

type parkState uint64

const (
	awake parkState = iota
	aboutToPark
	unparkedEarly
	parked
)

func parkKey(id int) engine.Key { return engine.Key{Name: "park", A: uint64(id)} }

func parkStateOf(c *engine.Call, id int) parkState {
	if words := c.Machine.Record(parkKey(id)); words != nil {
		return parkState(words[0])
	}
	return awake
}

func setParkState(c *engine.Call, id int, state parkState) {
	var words []uint64
	if state != awake {
		words = []uint64{uint64(state)}
	}
	c.Machine.SetRecord(parkKey(id), words)
}

func setPark(c *engine.Call) {
	if id := c.Thread.ID(); parkStateOf(c, id) == awake {
		setParkState(c, id, aboutToPark)
	}
	c.Emit(engine.Event{Kind: engine.EventCall})
}

func parkWaits(c *engine.Call) (engine.Wait, bool) {
	return engine.Wait{Kind: OnPark}, parkStateOf(c, c.Thread.ID()) == parked
}

func park(c *engine.Call) {
	id := c.Thread.ID()
	if c.Phase() == asleep || parkStateOf(c, id) == unparkedEarly {
		setParkState(c, id, awake)
		c.Emit(engine.Event{Kind: engine.EventResume})
		return
	}
	setParkState(c, id, parked)
	c.Stay(asleep, 0)
}

func unpark(c *engine.Call) {
	id := c.Int(0)
	if id > c.Thread.ID() { // those with lower numbers were created before the caller
		c.Note(engine.NamedThread)
	}
	if id < 0 || id >= c.Machine.Threads() {
		c.Fault(i18n.M("sys.no-such-thread", "id", id))
		return
	}
	state := parkStateOf(c, id)
	c.Emit(engine.Event{Kind: engine.EventUnpark, Other: id, Failed: state == awake})
	switch state {
	case parked:
		setParkState(c, id, awake)
	case aboutToPark:
		setParkState(c, id, unparkedEarly)
	default:
	}
}

func futexAccess(c *engine.Call) (p isa.Pointer, size int, write bool) {
	if c.Phase() != arriving {
		return 0, 0, false
	}
	return c.Pointer(0), isa.I32.Size(), false
}

func futexWaits(c *engine.Call) (engine.Wait, bool) {
	return engine.Wait{Kind: OnFutex, Addr: c.Addr(c.Pointer(0))}, c.Phase() == asleep && queue{c, c.Pointer(0)}.hasCaller()
}

func futexWait(c *engine.Call) {
	word := c.Pointer(0)
	c.Note(engine.Polled)
	if c.Phase() == asleep || field(0).get(c, word) != c.Int(1) {
		c.EmitAt(word, engine.Event{Kind: engine.EventResume, Failed: c.Phase() != asleep})
		return
	}
	queue{c, word}.addCaller()
	c.Stay(asleep, 0)
}
