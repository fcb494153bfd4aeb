package sys

// Lamport's registers, with one writer at a time. A read and a write each take two steps, a start and an end.
//
// Each read in progress has the set of values that the register has held since it started; under a safe register an
// overlapping write makes that the whole range. At its end it may return any of them, or the value being written.
// An atomic register's write takes effect as late as it can: at its own end, or when a read first needs it to have.

import (
	"math/bits"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// MaxRange is the most values that a register can have: one for each bit of a word.
const MaxRange = 64

// The events of registers. Each has a Place, and all but the start of a read have a Value.
const (
	EventReadStart  engine.EventKind = "read-start"
	EventReadEnd    engine.EventKind = "read-end"
	EventWriteStart engine.EventKind = "write-start"
	EventWriteEnd   engine.EventKind = "write-end"
)

// strength is what a register promises to a read that overlaps a write.
type strength int

// The strengths, as molinete.h numbers them.
const (
	safe strength = iota + 1
	regular
	atomic
)

const (
	registerValue    field = 0
	registerStrength field = 4
	registerRange    field = 8
	registerWriting  field = 12 // 1 more than the value being written, or 0
)

// midway is the phase between an operation's start and its end.
const midway = 1

var registers = engine.Library{
	"mol_register_init": {Fence: true, Do: registerInit},
	"mol_read":          {Fence: true, Do: onRegister(register.startRead, register.endRead), Choices: readChoices},
	"mol_write":         {Fence: true, Do: onRegister(register.startWrite, register.endWrite)},
}

type register struct {
	c *engine.Call
	p isa.Pointer
}

func registerInit(c *engine.Call) {
	p, kind, size := c.Pointer(0), strength(c.Int(1)), c.Int(2)
	if kind < safe || kind > atomic {
		c.Fault(i18n.M("sys.register-kind"))
	} else if size < 1 || size > MaxRange {
		c.Fault(i18n.M("sys.out-of-range", "call", c.Name(), "value", size, "least", 1, "most", MaxRange))
	}
	c.WriteBytes(p, make([]byte, registerWriting+4))
	registerStrength.set(c, p, int(kind))
	registerRange.set(c, p, size)
	c.EmitAt(p, engine.Event{Kind: engine.EventCall})
}

func onRegister(start, end func(register)) func(*engine.Call) {
	return func(c *engine.Call) {
		if r := (register{c, c.Pointer(0)}); c.Phase() == midway {
			end(r)
		} else if initialised(c, r.p, registerStrength, "mol_register_init") {
			start(r)
			c.Stay(midway, 0)
		}
	}
}

func (r register) strength() strength { return strength(registerStrength.get(r.c, r.p)) }

func (r register) writing() (value int, ok bool) {
	value = registerWriting.get(r.c, r.p) - 1
	return value, value >= 0
}

func only(value int) uint64 { return 1 << uint(value) }

func (r register) wholeRange() uint64 { return only(registerRange.get(r.c, r.p)) - 1 }

// readsKey names the reads in progress: a thread and its set of values for each, in the order of the threads.
func (r register) readsKey() engine.Key { return engine.KeyAt("reads", r.c.Addr(r.p)) }

// callersRead finds where the caller's read is in the record, or where it belongs.
func (r register) callersRead() (reads []uint64, at int) {
	reads = r.c.Machine.Record(r.readsKey())
	for at < len(reads) && reads[at] < uint64(r.c.Thread.ID()) {
		at += 2
	}
	return reads, at
}

// allow lets every read in progress return these values too.
func (r register) allow(values uint64) {
	reads := slices.Clone(r.c.Machine.Record(r.readsKey()))
	for i := 1; i < len(reads); i += 2 {
		reads[i] |= values
	}
	r.c.Machine.SetRecord(r.readsKey(), reads)
}

func (r register) takeEffect(value int) {
	registerValue.set(r.c, r.p, value)
	r.allow(only(value))
}

func (r register) startRead() {
	values := only(registerValue.get(r.c, r.p))
	if _, overlaps := r.writing(); overlaps && r.strength() == safe {
		values = r.wholeRange()
	}
	reads, at := r.callersRead()
	r.c.Machine.SetRecord(r.readsKey(), slices.Insert(slices.Clone(reads), at, uint64(r.c.Thread.ID()), values))
	r.c.EmitAt(r.p, engine.Event{Kind: EventReadStart})
}

// held is the values that the caller's read may return without the write in progress.
func (r register) held() uint64 {
	if reads, at := r.callersRead(); at < len(reads) {
		return reads[at+1]
	}
	return 0
}

func readChoices(c *engine.Call) []int {
	if c.Phase() != midway {
		return nil
	}
	r := register{c, c.Pointer(0)}
	values := r.held()
	if value, overlaps := r.writing(); overlaps {
		values |= only(value)
	}
	var choices []int
	for ; values != 0; values &= values - 1 {
		choices = append(choices, bits.TrailingZeros64(values))
	}
	return choices
}

func (r register) endRead() {
	value := r.c.Move.Choice
	if r.strength() == atomic && r.held()&only(value) == 0 {
		r.takeEffect(value)
	}
	reads, at := r.callersRead()
	r.c.Machine.SetRecord(r.readsKey(), slices.Concat(reads[:at], reads[min(at+2, len(reads)):]))
	r.c.Note(engine.Polled)
	r.c.ReturnInt(value)
	r.c.EmitAt(r.p, engine.Event{Kind: EventReadEnd, Value: engine.Number(value)})
}

func (r register) startWrite() {
	c, value := r.c, r.c.Int(1)
	if _, busy := r.writing(); busy {
		c.Fault(i18n.M("sys.two-writers", "name", nameOf(c, r.p)))
	} else if size := registerRange.get(c, r.p); value < 0 || value >= size {
		c.Fault(i18n.M("sys.out-of-range", "call", c.Name(), "value", value, "least", 0, "most", size-1))
	}
	if registerWriting.set(c, r.p, value+1); r.strength() == safe {
		r.allow(r.wholeRange())
	}
	c.EmitAt(r.p, engine.Event{Kind: EventWriteStart, Value: engine.Number(value)})
}

func (r register) endWrite() {
	r.takeEffect(r.c.Int(1))
	registerWriting.set(r.c, r.p, 0)
	r.c.EmitAt(r.p, engine.Event{Kind: EventWriteEnd, Value: engine.Number(r.c.Int(1))})
}
