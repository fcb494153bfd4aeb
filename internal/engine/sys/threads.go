package sys

import (
	"molinete/internal/engine"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// A pthread_t looks like glibc's, an address near the thread's stack, and no small integer is one.
const (
	firstHandle  = 0x7fff_f7d8_0740
	handleStride = 0x80_1000
)

const attributeDetached field = 0

var threads = engine.Library{
	"pthread_create": {Fence: true, Do: threadCreate, Role: engine.RoleSpawn},
	"pthread_join":   {Fence: true, Do: threadJoin, Waits: joinWaits, Role: engine.RoleJoin},
	"pthread_detach": {Fence: true, Do: threadDetach},
	"pthread_exit":   {Fence: true, Do: func(c *engine.Call) { c.EndThread(c.Arg(0)) }, Role: engine.RoleEnd},
	"pthread_self":   {Local: true, Do: threadSelf},
	"thread_id":      {Local: true, Do: func(c *engine.Call) { c.ReturnInt(c.Thread.ID()) }, Needs: engine.NeedsUniqueIDs},
	"set_priority":   {Do: setPriority},
}

func handleOf(id int) uint64 { return firstHandle - uint64(id)*handleStride }

func threadSelf(c *engine.Call) {
	if !c.Searching() || c.ResultMatters() { // a handle that is only printed leaves equal threads interchangeable
		c.Return(handleOf(c.Thread.ID()))
	}
}

// threadArgument gives the thread that a pthread_t names, and faults if it names none.
func threadArgument(c *engine.Call, arg int) (id int, ok bool) {
	if id, ok = ThreadOf(c.Machine, c.Arg(arg)); !ok {
		c.Fault(i18n.M("sys.not-a-thread", "call", c.Name()))
		return 0, false
	}
	return id, true
}

func threadCreate(c *engine.Call) {
	detached := c.Arg(1) != 0 && attributeDetached.get(c, c.Pointer(1)) != 0
	if c.Read(c.Pointer(0), isa.U64); c.Failed() {
		return
	}
	c.Spawn(c.Pointer(2), func(id int) {
		c.Write(c.Pointer(0), isa.U64, handleOf(id))
		c.Machine.SetFate(id, engine.Fate{Detached: detached})
	}, c.Arg(3))
}

func joinWaits(c *engine.Call) (engine.Wait, bool) {
	id, ok := threadArgument(c, 0)
	fate := c.Machine.Fate(id)
	return engine.Wait{Kind: engine.OnJoin, Thread: id}, ok && id != c.Thread.ID() && !fate.Ended && !fate.Detached
}

func threadJoin(c *engine.Call) {
	id, ok := threadArgument(c, 0)
	switch fate := c.Machine.Fate(id); {
	case !ok:
	case id == c.Thread.ID():
		c.Fault(i18n.M("sys.join-self"))
	case fate.Detached:
		c.Fault(i18n.M("sys.join-detached", "other", engine.ThreadName(id)))
	case fate.Joined:
		c.Fault(i18n.M("sys.join-twice", "other", engine.ThreadName(id)))
	default:
		if c.Arg(1) != 0 {
			c.Write(c.Pointer(1), isa.U64, fate.Value)
		}
		c.Machine.SetFate(id, engine.Fate{Ended: true, Joined: true})
		c.Emit(engine.Event{Kind: engine.EventJoin, Other: id})
	}
}

func threadDetach(c *engine.Call) {
	id, ok := threadArgument(c, 0)
	switch fate := c.Machine.Fate(id); {
	case !ok:
	case fate.Detached || fate.Joined:
		c.ReturnInt(errInvalid)
	default:
		fate.Detached = true
		c.Machine.SetFate(id, fate)
	}
	c.Emit(engine.Event{Kind: engine.EventCall})
}

func setPriority(c *engine.Call) {
	c.Thread.Priority = c.Int(0)
	c.Emit(engine.Event{Kind: engine.EventCall, Value: engine.Number(c.Int(0))})
}
