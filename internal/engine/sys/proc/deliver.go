package proc

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/isa"
)

// EventHandle says that a thread starts to handle signal Value, and EventCancelled that it acts on its cancellation.
const (
	EventHandle    engine.EventKind = "handle"
	EventCancelled engine.EventKind = "cancelled"
)

var interrupts = &engine.Interrupts{
	Expected: expected, Arrive: arrive,
	Halted: func(c *engine.Call) (engine.Wait, bool) {
		return engine.Wait{Kind: engine.OnContinue}, load(c, c.Thread.Process()).stage == stopped
	},
	Pending: func(c *engine.Call) bool {
		_, found := nextSignal(c, ^maskOf(c, c.Thread.ID()))
		return found || cancelsNow(c)
	},
	Deliver: func(c *engine.Call) {
		if cancelsNow(c) {
			cancelNow(c)
		} else {
			interrupt(c)
		}
	},
}

type pending struct {
	key engine.Key
	at  int
}

// nextSignal finds the lowest of the wanted signals that is pending for the caller, or else for its process.
func nextSignal(c *engine.Call, wanted uint64) (pending, bool) {
	if c.Thread.ID() == timerOf(c, c.Thread.Process()) {
		return pending{}, false
	}
	for _, key := range [...]engine.Key{abi.Of(pendingRecord, c.Thread.ID()), abi.Own(c, unsentRecord)} {
		at := slices.IndexFunc(c.Machine.Record(key), func(entry uint64) bool { return wanted&bit(signalOf(entry)) != 0 })
		if at >= 0 {
			return pending{key, at}, true
		}
	}
	return pending{}, false
}

func (p pending) take(c *engine.Call) (signal, from int) {
	entries := c.Machine.Record(p.key)
	abi.Store(c, p.key, slices.Delete(slices.Clone(entries), p.at, p.at+1))
	return signalOf(entries[p.at]), int(entries[p.at] % (1 << senderBits))
}

// handling is a call of the library's function that runs a handler and then restores the mask.
type handling struct {
	action
	signal, from int
	restore      uint64
}

// takeSignal acts on pending signals until one has a handler, and reports whether one has.
func takeSignal(c *engine.Call) (handling, bool) {
	for c.Thread.Life() == engine.Alive && c.Machine.Ending() == nil {
		id, process := c.Thread.ID(), c.Thread.Process()
		next, found := nextSignal(c, ^maskOf(c, id))
		if !found {
			break
		}
		signal, from := next.take(c)
		switch a := actionOf(c, process, signal); {
		case a.discards(signal):
		case a.handler == byDefault:
			load(c, process).suffer(signal)
		default:
			return handling{a, signal, from, maskOf(c, id)}, true
		}
	}
	return handling{}, false
}

func (h handling) start(c *engine.Call, blocked uint64, call func(isa.Pointer, ...uint64)) {
	if h.flags&noDefer == 0 {
		blocked |= bit(h.signal)
	}
	setMask(c, blocked|h.mask)
	if h.flags&resetHand != 0 {
		install(c, h.signal, action{})
	}
	c.Emit(engine.Event{Kind: EventHandle, Value: engine.Number(h.signal)})
	call(isa.Pointer(h.runner), h.handler, uint64(h.signal), uint64(abi.FirstPID+h.from), h.restore)
}

// deliverAfter runs a handler, if one is due, before the present call is seen to return.
func deliverAfter(c *engine.Call) {
	if h, found := takeSignal(c); found {
		h.start(c, h.restore, c.CallHandlerAfter)
	}
}

// leaveHandler restores the mask. If another handler is due, it stores the runner's arguments for it and returns 1,
// so that handlers which follow each other do not pile up on the stack.
func leaveHandler(c *engine.Call) {
	abi.Noted(c)
	setMask(c, c.Arg(0))
	if h, found := takeSignal(c); found {
		h.start(c, h.restore, func(_ isa.Pointer, args ...uint64) {
			for i, arg := range args {
				c.Write(c.Pointer(1).Plus(8*int64(i)), isa.U64, arg)
			}
			c.ReturnInt(1)
		})
	}
}

// interrupt runs a handler in place of the thread's request. A call that it cuts short fails with EINTR.
func interrupt(c *engine.Call) {
	h, found := takeSignal(c)
	if !found {
		if c.Thread.Life() == engine.Alive {
			c.Stay(c.Phase(), c.Memo())
		}
		return
	}
	blocked, builtin := h.restore, c.Builtin()
	if _, waits := c.Blocked(); !waits || builtin.Breaks&engine.BySignal == 0 || builtin.Breaks&engine.Restarts != 0 && h.flags&restart != 0 {
		h.start(c, blocked, c.CallHandler)
		return
	}
	if c.Name() == "sigsuspend" {
		h.restore = c.Memo()
	}
	if abi.Fail(c, abi.EINTR); builtin.Withdraw != nil {
		builtin.Withdraw(c)
	}
	h.start(c, blocked, c.CallHandlerAfter)
}
