package stdio

import (
	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/engine/sys/clock"
	"molinete/internal/engine/sys/vfs"
	"molinete/internal/isa"
)

// OnDescriptors is the wait of poll and select.
const OnDescriptors engine.WaitKind = "descriptors"

// __poll is poll with its time limit in nanoseconds.
var polling = engine.Library{
	"__poll": {
		FenceIf: func(c *engine.Call) bool { return c.Arg(1) > 0 }, // with no descriptors it is a sleep
		Breaks:  engine.ByCancel | engine.BySignal, Waits: pollWaits, Do: poll, InFormat1: abi.FenceInFormat1,
		DryRun:  func(c *engine.Call) { storeEvents(c) },
		Abandon: func(c *engine.Call) { c.Emit(engine.Event{Kind: engine.EventTimeout}); poll(c) },
	},
}

// The events, and the layout of a struct pollfd.
const (
	pollIn      = 0x01
	pollOut     = 0x04
	pollError   = 0x08
	pollHangUp  = 0x10
	pollInvalid = 0x20

	pollSize, pollWanted, pollFound = 8, 4, 6
)

func readiness(file *vfs.File) (events uint64) {
	if file == nil {
		return pollInvalid
	}
	node := file.Node()
	switch {
	case node.Kind() != vfs.Pipe:
		return pollIn | pollOut
	case file.Readable() && node.Size > 0:
		events = pollIn
	}
	if file.Readable() && !file.MayGrow() {
		events |= pollHangUp
	}
	if file.Writable() && !file.Full() {
		events |= pollOut
	}
	if file.Writable() && node.Deserted() {
		events |= pollError
	}
	return events
}

// eachPolled gives each entry its events, and counts those that have any.
func eachPolled(c *engine.Call, visit func(entry isa.Pointer, events uint64)) (ready int) {
	for i := range int64(min(c.Arg(1), vfs.MaxDescriptors)) {
		entry, events := c.Pointer(0).Plus(i*pollSize), uint64(0)
		if fd := abi.Field(0).Get(c, entry); fd >= 0 {
			events = readiness(vfs.Lookup(c, fd)) & (c.Read(entry.Plus(pollWanted), isa.U16) | pollError | pollHangUp | pollInvalid)
		}
		visit(entry, events)
		ready += int(min(events, 1))
	}
	return ready
}

func pollWaits(c *engine.Call) (engine.Wait, bool) {
	wait, limit := engine.Wait{Kind: OnDescriptors}, int64(c.Arg(2))
	if limit > 0 {
		wait = clock.Until(c, c.Since()+limit)
		if c.Arg(1) > 0 {
			wait.Kind = OnDescriptors
		}
	}
	return wait, limit != 0 && eachPolled(c, func(isa.Pointer, uint64) {}) == 0
}

func poll(c *engine.Call) {
	abi.Noted(c)
	c.Note(engine.Polled)
	c.ReturnInt(storeEvents(c))
}

func storeEvents(c *engine.Call) (ready int) {
	return eachPolled(c, func(entry isa.Pointer, events uint64) { c.Store(entry.Plus(pollFound), isa.U16, events) })
}
