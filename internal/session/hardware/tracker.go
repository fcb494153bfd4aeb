// Package hardware feeds a run's events to the simulated caches, and describes cores, buffers, caches and the bus.
package hardware

import (
	"encoding/binary"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/sys"
	"molinete/internal/hw"
	"molinete/internal/hw/cache"
	"molinete/internal/isa"
)

// keptCells is how many of the variables that a core has used are remembered by name.
const keptCells = 24

// lockWord is the size of the part of a lock or semaphore that its operations are taken to change.
const lockWord = 4

// Tracker follows a run move by move.
type Tracker struct {
	caches *cache.System
	used   [][]cell // by core, the latest first
	// bus and touched are of the last move alone.
	bus     []transfer
	touched touch
}

// cell is a variable that a core has used.
type cell struct {
	name    string
	addr    hw.Addr
	address uint64
	scalar  isa.Scalar
	lock    bool // its value is made up here: 1 for a held lock, or a semaphore's count
}

type transfer struct {
	cache.Message
	name string
}

type touch struct {
	core int
	line uint64
}

// NewTracker starts with empty caches.
func NewTracker() *Tracker { return &Tracker{caches: cache.New(cache.Default)} }

// Clone copies the tracker.
func (t *Tracker) Clone() *Tracker {
	clone := &Tracker{caches: t.caches.Clone(), bus: slices.Clone(t.bus), touched: t.touched}
	for _, cells := range t.used {
		clone.used = append(clone.used, slices.Clone(cells))
	}
	return clone
}

// Totals adds up the cycles of all cores, and their messages on the bus.
func (t *Tracker) Totals() (cycles, messages int64) {
	for core := range t.caches.Cores() {
		stats := t.caches.Stats(core)
		cycles, messages = cycles+stats.Cycles, messages+stats.Messages
	}
	return cycles, messages
}

// Observe takes the events of the move just made on m.
func (t *Tracker) Observe(m *engine.Machine, events []engine.Event) {
	t.bus, t.touched = t.bus[:0], touch{}
	for i := range events {
		if event := &events[i]; event.Core >= 0 {
			t.caches.Spend(event.Core, t.observe(m, event))
		}
	}
}

// observe gives the cycles that the event costs outside the cache.
func (t *Tracker) observe(m *engine.Machine, e *engine.Event) int64 {
	switch e.Kind {
	case engine.EventLoad:
		if e.Source != engine.FromMemory {
			return cache.CostHit
		}
		t.access(m, e, cache.Load)
	case engine.EventStore, engine.EventDrain:
		if e.Buffered {
			return cache.CostBufferedStore
		}
		t.access(m, e, cache.Store)
	case engine.EventUpdate:
		t.access(m, e, cache.Atomic)
	case engine.EventAcquire:
		t.accessLock(m, e, 0, 1)
	case engine.EventRelease:
		t.accessLock(m, e, 1, 0)
	case engine.EventTake:
		t.accessLock(m, e, e.Value.Bits+1, e.Value.Bits)
	case engine.EventPost:
		t.accessLock(m, e, max(e.Value.Bits, 1)-1, e.Value.Bits)
	default:
		return fixedCost(e)
	}
	return cache.CostRegister
}

func fixedCost(e *engine.Event) int64 {
	switch e.Kind {
	case engine.EventFence:
		return cache.CostFence
	case engine.EventSwitch:
		return cache.CostContextSwitch
	case engine.EventSpawn, engine.EventJoin, engine.EventFinish, engine.EventExit, engine.EventBlock, engine.EventWake,
		engine.EventSignal, engine.EventUnpark, engine.EventPrint, engine.EventCall,
		sys.EventMonitorEnter, sys.EventMonitorLeave, sys.EventPut, sys.EventGet, sys.EventSend, sys.EventReceive:
		return cache.CostOSCall
	case engine.EventBusy:
		return cache.CostAtomic
	default:
		return 0
	}
}

func (t *Tracker) access(m *engine.Machine, e *engine.Event, kind cache.Kind) {
	if size := e.Place.Addr.Size; size == 0 || size > 8 {
		return
	}
	c := cell{name: e.Place.Name, addr: e.Place.Addr, address: physical(e.Place), scalar: scalarOf(e.Place)}
	t.transact(m, e.Core, kind, c, c.scalar.ToMemory(e.Old.Bits), c.scalar.ToMemory(e.Value.Bits))
}

func (t *Tracker) accessLock(m *engine.Machine, e *engine.Event, old, value uint64) {
	c := cell{name: e.Place.Name, addr: e.Place.Addr, address: physical(e.Place), scalar: isa.I32, lock: true}
	c.addr.Size = lockWord
	t.transact(m, e.Core, cache.Atomic, c, old, value)
}

func (t *Tracker) transact(m *engine.Machine, core int, kind cache.Kind, c cell, old, value uint64) {
	before := c.bytes(old)
	// Library calls and private work change memory with no event.
	if newest := t.caches.Newest(cache.LineOf(c.address)); newest != nil && !slices.Equal(c.within(newest), before) {
		t.caches.Patch(c.address, before)
	}
	fill := func(line uint64, into *cache.Data) {
		fillLine(m, c, line, into)
		overlay(into, line, c.address, before)
	}
	result := t.caches.Access(cache.Request{Core: core, Kind: kind, Address: c.address, Bytes: c.bytes(value), Fill: fill})
	for _, message := range result.Messages {
		t.bus = append(t.bus, transfer{message, c.name})
	}
	t.touched = touch{core, cache.LineOf(c.address)}
	t.remember(core, c)
}

func (t *Tracker) remember(core int, c cell) {
	for len(t.used) <= core {
		t.used = append(t.used, nil)
	}
	cells := slices.DeleteFunc(t.used[core], func(other cell) bool { return other.address == c.address })
	t.used[core] = slices.Insert(cells[:min(len(cells), keptCells-1)], 0, c)
}

// physical keeps processes apart, though they use the same addresses.
func physical(place engine.Place) uint64 { return place.Address + uint64(place.Addr.Space)<<48 }

func scalarOf(place engine.Place) isa.Scalar {
	size := int(place.Addr.Size)
	if t := place.Type; t != nil && t.Kind == isa.KindNumber && t.Size == size {
		return t.Scalar
	}
	return [...]isa.Scalar{1: isa.I8, 2: isa.I16, 4: isa.I32, 8: isa.I64}[size]
}

func (c cell) bytes(bits uint64) []byte {
	return binary.LittleEndian.AppendUint64(nil, bits)[:c.addr.Size]
}

func (c cell) within(line *cache.Data) []byte {
	from := int(c.address % cache.LineSize)
	return line[from:min(from+int(c.addr.Size), cache.LineSize)]
}

// fillLine reads what shares a line with a cell: the rest of its object, and the globals beside it.
func fillLine(m *engine.Machine, c cell, line uint64, into *cache.Data) {
	space := int(c.addr.Space)
	read := func(object isa.Pointer, start uint64, size int) {
		from, to := max(line, start), min(line+cache.LineSize, start+uint64(size))
		for address := from; address < to; address++ {
			into[address-line] = byte(m.Peek(hw.At(space, object.Plus(int64(address-start)), 1)))
		}
	}
	if c.addr.Pointer.Arena() != isa.ArenaGlobals {
		read(c.addr.Pointer.Base(), c.address-uint64(c.addr.Pointer.Offset()), isa.MaxObjectSize)
		return
	}
	for i, global := range m.Program().Globals {
		read(isa.GlobalPointer(i), global.Address+uint64(space)<<48, global.Type.Size)
	}
}

func overlay(into *cache.Data, line, address uint64, bytes []byte) {
	for i, b := range bytes {
		if at := address + uint64(i) - line; at < cache.LineSize {
			into[at] = b
		}
	}
}
