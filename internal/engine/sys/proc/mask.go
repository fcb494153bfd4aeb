package proc

// Blocking signals and waiting for them. A sigset_t is one word.

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/engine/sys/clock"
	"molinete/internal/isa"
)

const (
	maskRecord = "signal mask" // of a thread
	setSize    = 8
)

var masks = engine.Library{
	"sigprocmask":     masker(abi.Fail),
	"pthread_sigmask": masker(func(c *engine.Call, errno abi.Errno) { c.ReturnInt(int(errno)) }),
	"__signal_return": {Do: leaveHandler},
	"sigpending":      {Fence: true, Do: abi.Syscall(listPending), DryRun: abi.Stores(0, setSize)},
	"pause":           abi.With(suspender(func(c *engine.Call) uint64 { return maskOf(c, c.Thread.ID()) }), engine.FlowAny, isa.Awaits),
	"sigsuspend":      abi.Using(suspender(func(c *engine.Call) uint64 { return c.Read(c.Pointer(0), isa.U64) }), abi.Reads(0, setSize)),
	"__sigwait":       {Fence: true, Do: acceptSignal, Waits: acceptWaits, Breaks: engine.ByCancel, Traits: isa.TakesSignals},
	"__sigtimedwait": {
		Fence: true, Do: acceptOr(abi.EINVAL), Waits: timedAcceptWaits, Abandon: acceptOr(abi.EAGAIN), DryRun: clock.ReadsTime(2),
		Breaks: engine.ByCancel | engine.BySignal,
		Traits: isa.TakesSignals,
	},
}

func maskOf(c *engine.Call, thread int) uint64 { return abi.Word(c, abi.Of(maskRecord, thread), 0) }

func setMask(c *engine.Call, mask uint64) {
	var words []uint64
	if mask &^= unblockable; mask != 0 {
		words = []uint64{mask}
	}
	c.Machine.SetRecord(abi.Of(maskRecord, c.Thread.ID()), words)
}

// InheritMask gives a new thread its creator's signal mask.
func InheritMask(c *engine.Call, child int) {
	if abi.Has(c, abi.Masks) {
		c.Machine.SetRecord(abi.Of(maskRecord, child), c.Machine.Record(abi.Of(maskRecord, c.Thread.ID())))
	}
}

func masker(fail func(*engine.Call, abi.Errno)) *engine.Builtin {
	return abi.Using(&engine.Builtin{Fence: true, Needs: abi.Masks, Do: func(c *engine.Call) {
		abi.Noted(c)
		old := maskOf(c, c.Thread.ID())
		if c.Arg(1) != 0 {
			set := c.Read(c.Pointer(1), isa.U64)
			ways := [...]uint64{old | set, old &^ set, set}
			if c.Arg(0) >= uint64(len(ways)) {
				fail(c, abi.EINVAL)
				return
			}
			setMask(c, ways[c.Arg(0)])
		}
		if c.Arg(2) != 0 {
			c.Store(c.Pointer(2), isa.U64, old)
		}
		deliverAfter(c)
	}}, abi.Reads(1, setSize), abi.Stores(2, setSize))
}

func listPending(c *engine.Call) (int, abi.Errno) {
	var set uint64
	for _, entry := range slices.Concat(c.Machine.Record(abi.Of(pendingRecord, c.Thread.ID())), c.Machine.Record(abi.Own(c, unsentRecord))) {
		set |= bit(signalOf(entry))
	}
	c.Store(c.Pointer(0), isa.U64, set)
	return 0, 0
}

// suspender takes a step to start waiting, so that a signal can come just too soon. Its memo is the old mask.
func suspender(mask func(*engine.Call) uint64) *engine.Builtin {
	return &engine.Builtin{
		Fence: true,
		Do: func(c *engine.Call) {
			old := maskOf(c, c.Thread.ID())
			setMask(c, mask(c))
			c.Stay(1, old)
		},
		Waits:  func(c *engine.Call) (engine.Wait, bool) { return engine.Wait{Kind: engine.OnSignal}, c.Phase() > 0 },
		Breaks: engine.ByCancel | engine.BySignal,
	}
}

func acceptWaits(c *engine.Call) (engine.Wait, bool) {
	_, found := nextSignal(c, c.Arg(0))
	return engine.Wait{Kind: engine.OnSignal}, !found
}

// timedAcceptWaits takes a time limit, or NULL, in the third argument.
func timedAcceptWaits(c *engine.Call) (engine.Wait, bool) {
	wait, blocked := acceptWaits(c)
	if !blocked || c.Arg(2) == 0 {
		return wait, blocked
	}
	span, valid := clock.Span(c, c.Pointer(2))
	timed := clock.Until(c, c.Since()+span)
	timed.Kind = wait.Kind
	return timed, valid && span >= 0
}

func acceptOr(errno abi.Errno) func(*engine.Call) {
	return func(c *engine.Call) {
		if _, none := acceptWaits(c); !none {
			acceptSignal(c)
			return
		}
		timedAcceptWaits(c) // a bad pointer faults here
		abi.Noted(c)
		c.Note(engine.Polled)
		abi.Fail(c, errno)
	}
}

// acceptSignal takes one of a set of blocked signals, and stores its origin.
func acceptSignal(c *engine.Call) {
	next, _ := nextSignal(c, c.Arg(0))
	signal, from := next.take(c)
	abi.Noted(c)
	c.Write(c.Pointer(1), isa.U64, uint64(abi.FirstPID+from))
	c.ReturnInt(signal)
}
