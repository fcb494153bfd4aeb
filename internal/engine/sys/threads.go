package sys

import (
	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/engine/sys/proc"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// The fields of a pthread_attr_t that change what a thread does.
const (
	attributeDetached field = 0
	attributeExplicit field = 4 // its priority is the next field, and not its creator's
	attributePriority field = 8

	attributeStack = 24 // a long
	attributesSize = 56
)

var threads = engine.Library{
	"pthread_create": {Fence: true, Do: threadCreate, DryRun: creationUses, Role: engine.RoleSpawn, Traits: isa.StartsThread},
	"pthread_join": {
		Fence: true, Do: threadJoin, Waits: joinWaits, DryRun: abi.Stores(1, pointerSize), Role: engine.RoleJoin,
		Breaks: engine.ByCancel, Traits: isa.Joins,
	},
	"pthread_tryjoin_np": {Fence: true, Do: joinOr(abi.EBUSY), DryRun: storesIfEnded, Needs: engine.NeedsSeenEnds, Traits: isa.Joins},
	"pthread_detach":     {Fence: true, Do: threadDetach},
	"pthread_exit":       {Fence: true, Do: threadExit, Exits: engine.EndsThread, Role: engine.RoleEnd, Traits: isa.ExitsThread},
	"pthread_self":       {Local: true, Do: threadSelf, Traits: isa.Unordered},
	"thread_id": {
		Local: true, Do: func(c *engine.Call) { c.ReturnInt(c.Thread.ID()) }, Needs: engine.NeedsUniqueIDs,
		Traits: isa.Unordered,
	},
	"__stack_size": {Fence: true, Do: describeThread},
	"set_priority": {Do: setPriority},
}

func threadExit(c *engine.Call) {
	if abandonOnce(c); !c.RunExitHook() {
		c.EndThread(c.Arg(0))
	}
}

func threadSelf(c *engine.Call) {
	if !c.Searching() || c.ResultMatters() { // a handle that is only printed leaves equal threads interchangeable
		c.Return(abi.HandleOf(c.Thread.ID()))
	}
}

const pointerSize = 8

var storesIfEnded = abi.When(func(c *engine.Call) bool { _, blocked := joinWaits(c); return !blocked }, abi.Stores(1, pointerSize))

func creationUses(c *engine.Call) {
	if c.Store(c.Pointer(0), isa.U64, 0); c.Arg(1) != 0 {
		c.ReadBytes(c.Pointer(1), attributesSize)
	}
}

// threadCreate writes the handle before its fence, as glibc does, so that the new thread sees it.
func threadCreate(c *engine.Call) {
	detached := c.Arg(1) != 0 && attributeDetached.get(c, c.Pointer(1)) != 0
	if c.Read(c.Pointer(0), isa.U64); c.Failed() {
		return
	}
	c.Spawn(c.Pointer(2), func(id int) {
		c.Write(c.Pointer(0), isa.U64, abi.HandleOf(id))
		c.Machine.SetJoinState(id, engine.JoinState{Detached: detached})
		proc.InheritMask(c, id)
		proc.InheritName(c, id)
		if c.Arg(1) != 0 && !c.Machine.ReplaysFormat1() {
			c.Machine.SetStackSize(id, c.Read(c.Pointer(1).Plus(attributeStack), isa.U64))
		} else if id >= engine.FirstReusedID {
			c.Machine.SetStackSize(id, 0)
		}
		if c.Arg(1) != 0 && attributeExplicit.get(c, c.Pointer(1)) != 0 {
			c.Machine.Thread(id).Priority = attributePriority.get(c, c.Pointer(1))
		}
	}, c.Arg(3))
}

func joinWaits(c *engine.Call) (engine.Wait, bool) {
	id, ok := abi.ThreadArgument(c, 0, c.Name())
	state := c.Machine.JoinState(id)
	return engine.Wait{Kind: engine.OnJoin, Thread: id}, ok && id != c.Thread.ID() && !state.Ended && !state.Detached
}

func threadJoin(c *engine.Call) {
	id, ok := abi.ThreadArgument(c, 0, c.Name())
	switch state := c.Machine.JoinState(id); {
	case !ok:
	case id == c.Thread.ID():
		c.Fault(i18n.M("sys.join-self"))
	case state.Detached:
		c.Fault(i18n.M("sys.join-detached", "other", engine.ThreadName(id)))
	case state.Joined:
		c.Fault(i18n.M("sys.join-twice", "other", engine.ThreadName(id)))
	default:
		if c.Arg(1) != 0 {
			c.Store(c.Pointer(1), isa.U64, state.Value)
		}
		c.Machine.SetJoinState(id, engine.JoinState{Ended: true, Joined: true})
		c.Emit(engine.Event{Kind: engine.EventJoin, Other: id})
	}
}

// joinOr joins a thread that has ended, and fails if it has not.
func joinOr(errno abi.Errno) func(*engine.Call) {
	return func(c *engine.Call) {
		if _, blocked := joinWaits(c); blocked {
			abi.Noted(c)
			c.Note(engine.Polled)
			returnError(c, errno)
		} else if !c.Failed() {
			threadJoin(c)
		}
	}
}

func threadDetach(c *engine.Call) {
	id, ok := abi.ThreadArgument(c, 0, c.Name())
	switch state := c.Machine.JoinState(id); {
	case !ok:
	case state.Detached || state.Joined:
		returnError(c, abi.EINVAL)
	default:
		state.Detached = true
		c.Machine.SetJoinState(id, state)
	}
	c.Emit(engine.Event{Kind: engine.EventCall})
}

// describeThread returns the size of a thread's stack, negated if it is detached.
func describeThread(c *engine.Call) {
	abi.Noted(c)
	if id, ok := abi.ThreadArgument(c, 0, "pthread_getattr_np"); ok {
		c.Return(c.Machine.StackSize(id) * (1 - 2*isa.Truth(c.Machine.JoinState(id).Detached)))
	}
}

func setPriority(c *engine.Call) {
	c.Thread.Priority = c.Int(0)
	c.Emit(engine.Event{Kind: engine.EventCall, Value: engine.Number(c.Int(0))})
}
