package engine

// Objects: making them, finding them, and moving them to shared memory when their address escapes. A thread numbers
// its objects itself, with the lowest number free, so the numbers do not depend on the order in which threads ran.

import (
	"slices"

	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// The addresses that objects are shown at, after those of Linux on x86-64.
const (
	heapBase   = 0x5555_5556_0290
	stackBase  = 0x7fff_ffff_e000
	stackSpan  = 8 << 20
	objectCost = 64 // bytes counted against MaxMemory for each object, besides its data
)

func (img *image) outOfMemory() i18n.Message {
	total := img.setup.Memory
	return i18n.M("engine.out-of-memory", "total", total>>20, "object", min(total, isa.MaxObjectSize+1)>>20, "objects", isa.MaxObjects)
}

func (m *Machine) arena(space, arena int) *hw.Arena {
	if m.lens != nil && (space != 0 || arena != isa.ArenaGlobals) {
		m.lens.touch(Part{Kind: PartArena, Key: Key{A: uint64(space), B: uint64(arena)}}, writing)
	}
	return m.memory.Arena(space, arena)
}

func (m *Machine) block(a hw.Addr) *hw.Block {
	if !a.Pointer.Valid() {
		return nil
	}
	return m.arena(int(a.Space), a.Pointer.Arena()).At(a.Pointer.Index())
}

// owns reports whether p points into one of the thread's private objects.
func (t *Thread) owns(p isa.Pointer) bool {
	return p.Arena() == t.arena && p.Valid() && t.objects.At(p.Index()) != nil
}

// setObject is [hw.Arena.Set] for the private objects. A thread that builds a shared list keeps making one private
// object with an ever higher number, so it remembers the empty stretch below, and crosses that in one step.
func (t *Thread) setObject(i int, block *hw.Block) {
	const worthRemembering = 64
	n := len(t.objects)
	switch {
	case block == nil:
		for t.objects[i] = nil; n > 0 && t.objects[n-1] == nil; n-- {
			if n == t.vacant.to {
				n = t.vacant.from + 1
			}
		}
		t.objects = t.objects[:n]
		return
	case i > n+worthRemembering:
		t.vacant.from, t.vacant.to = n, i
	case i >= t.vacant.from && i < t.vacant.to:
		if t.vacant.from = i + 1; t.vacant.from == t.vacant.to {
			t.vacant.from, t.vacant.to = 0, 0
		}
	}
	if i >= n { // What lies past the end of an arena is nil.
		t.objects = slices.Grow(t.objects, i+1-n)[:i+1]
	}
	t.objects[i] = block
}

func (m *Machine) freeNumber(t *Thread) int {
	if t.reclaimsAt != m.reclaims {
		t.firstFree, t.reclaimsAt = 0, m.reclaims
	}
	shared := *m.arena(t.space, t.arena)
	for t.objects.At(t.firstFree) != nil || shared.At(t.firstFree) != nil {
		t.firstFree++
	}
	return t.firstFree
}

func (m *Machine) hasRoom(t *Thread, size uint64) bool {
	return size <= isa.MaxObjectSize && m.allocated+int(size) <= m.setup.Memory && m.freeNumber(t) < isa.MaxObjects
}

// allocate makes a private object. The caller has checked hasRoom.
func (m *Machine) allocate(t *Thread, size int, origin hw.Origin) isa.Pointer {
	index := m.freeNumber(t)
	t.setObject(index, m.newBlock(t, size, origin))
	if m.probe != nil {
		m.probe.Made(t, hw.At(t.space, isa.MakePointer(t.arena, index), size), origin)
	}
	return isa.MakePointer(t.arena, index)
}

func (m *Machine) newBlock(t *Thread, size int, origin hw.Origin) *hw.Block {
	block := &hw.Block{Data: make([]byte, size), Origin: origin}
	m.allocated += size + objectCost
	m.handled += int64(size)
	if origin.Storage == hw.Heap || origin.Storage == hw.System {
		block.Address = m.heapTop + 16
		m.heapTop += max(32, uint64(size+8+15)&^15)
	} else {
		alignment := uint64(min(size&-size, 16))
		t.stackTop = (t.stackTop - uint64(size)) &^ (max(alignment, 1) - 1)
		block.Address = t.stackTop
	}
	return block
}

// kill ends the life of the live object that p points to.
func (m *Machine) kill(t *Thread, p isa.Pointer) deathKinds {
	block, kind := t.objects.At(p.Index()), privateDeath
	if !t.owns(p) {
		a := hw.At(t.space, p, 0)
		block, kind = m.block(a), sharedDeath
		m.touchBlock(a, block, destroying)
	}
	if m.probe != nil {
		m.probe.Died(t, hw.At(t.space, p.Base(), len(block.Data)), block.Origin)
	}
	m.allocated -= len(block.Data) + objectCost
	block.Data, block.Dead = nil, true
	return kind
}

// privateBytes gives the bytes at p if only t can see them or they never change. Otherwise it gives nil.
func (m *Machine) privateBytes(t *Thread, p isa.Pointer, size int, write bool) []byte {
	var data []byte
	switch index := p.Index(); {
	case t.owns(p):
		data = t.objects[index].Data
	case !write && p.Arena() == isa.ArenaGlobals && p.Valid() && index < len(m.constants):
		data = m.constants[index]
	}
	return within(data, p, size)
}

// privateTail gives all the bytes that privateBytes lets t read, from p to the end of its object.
func (m *Machine) privateTail(t *Thread, p isa.Pointer) []byte {
	if m.privateBytes(t, p, 1, false) == nil {
		return nil
	}
	if t.owns(p) {
		return t.objects[p.Index()].Data[p.Offset():]
	}
	return m.constants[p.Index()][p.Offset():]
}

func within(data []byte, p isa.Pointer, size int) []byte {
	if from := p.Offset(); from >= 0 && size >= 0 && size <= len(data)-from {
		return data[from : from+size]
	}
	return nil
}

// sharedBytes gives the bytes of shared memory at a, or nil if they do not all exist.
func (m *Machine) sharedBytes(a hw.Addr, use usage) []byte {
	block := m.block(a)
	if block == nil {
		return nil
	}
	data := within(block.Data, a.Pointer, int(a.Size))
	if (m.lens != nil || m.waits != nil) && data != nil {
		m.touchMemory(a, len(block.Data), use)
	}
	return data
}

// anyBlock finds the object that p points into, whether private or shared.
func (m *Machine) anyBlock(t *Thread, p isa.Pointer) *hw.Block {
	if t.owns(p) {
		return t.objects[p.Index()]
	}
	return m.block(hw.At(t.space, p, 0))
}

// Conservative garbage collection of object numbers. A dead object keeps its number while anything that looks like a
// pointer to it exists, so that a dangling pointer is caught. Then the number is free again, and a loop of malloc and
// free comes back to an equal state. A small program is scanned after every death. For a large one the cost is
// amortised: each scannedPerCredit bytes scanned earn a credit, which lets one death pass without a scan.

type deathKinds uint8

const (
	privateDeath deathKinds = 1 << iota
	sharedDeath
)

const scannedPerCredit = 4096

// marker is the mark phase: it finds which dead objects are still pointed to.
type marker struct {
	dead    map[isa.Pointer]bool // true once something is found to point to it
	scanned int
	machine *Machine
}

func (c *marker) note(p isa.Pointer) {
	if !p.Valid() {
		return
	}
	if _, ok := c.dead[p.Base()]; ok {
		c.dead[p.Base()] = true
	}
}

func (c *marker) scan(data []byte) {
	c.scanned += len(data) + objectCost
	c.machine.eachPointer(data, c.note)
}

func (c *marker) scanThread(t *Thread) {
	for i := range t.frames {
		c.scanned += objectCost
		t.eachLive(i, func(value *uint64) { c.note(isa.Pointer(*value)) })
	}
	for _, block := range t.objects {
		if c.scanned += 8; block != nil {
			c.scan(block.Data)
		}
	}
	for _, lock := range slices.Concat(t.Held, t.Guards) {
		c.note(lock.Pointer)
	}
	c.note(isa.Pointer(t.memo))
}

func (c *marker) listDead(arena hw.Arena, number int) {
	for i, block := range arena {
		if block != nil && block.Dead && !block.Exposed {
			c.dead[isa.MakePointer(number, i)] = false
		}
	}
}

// eachLive visits the registers of frame i whose values matter.
func (t *Thread) eachLive(i int, visit func(*uint64)) {
	f := &t.frames[i]
	pc, awaited := f.pc, isa.NoReg
	if i < len(t.frames)-1 && f.suspended.stage == 0 {
		pc, awaited = pc+1, f.fn.Code[pc].Dst
	}
	for _, r := range f.fn.Live(pc) {
		if r != awaited {
			visit(&t.regs[f.base+int(r)])
		}
	}
}

func (m *Machine) collect(t *Thread, deaths deathKinds) {
	for i, collect := range [...]func(*Machine, *Thread) int{(*Machine).collectPrivate, (*Machine).collectShared} {
		switch {
		case deaths&(1<<i) == 0:
		case t.credit[i] > 0:
			t.credit[i]--
		default:
			t.credit[i] = collect(m, t) / scannedPerCredit
		}
	}
}

func (m *Machine) collectPrivate(t *Thread) (scanned int) {
	c := marker{dead: map[isa.Pointer]bool{}, machine: m}
	c.listDead(t.objects, t.arena)
	c.scanThread(t)
	for p, pointedTo := range c.dead {
		if !pointedTo {
			t.setObject(p.Index(), nil)
			t.firstFree = min(t.firstFree, p.Index())
		}
	}
	return c.scanned
}

// collectShared frees numbers in t's own address space. Objects of the system are never numbered again.
func (m *Machine) collectShared(t *Thread) (scanned int) {
	c := marker{dead: map[isa.Pointer]bool{}, machine: m}
	if m.lens != nil { // the program cannot tell which numbers are free, so looking for them is no access of its own
		defer func(before int) { m.lens.accesses = m.lens.accesses[:before] }(len(m.lens.accesses))
	}
	arenas := isa.ArenaThreads + m.Threads()
	for number := isa.ArenaThreads; number < arenas; number++ {
		c.listDead(*m.arena(t.space, number), number)
	}
	for id := range m.Threads() {
		m.scanFor(&c, m.Thread(id))
	}
	everyGlobal := m.Record(untypedPointersKey) != nil
	for number := range arenas {
		for i, block := range *m.arena(int(hw.At(t.space, isa.MakePointer(number, 0), 0).Space), number) {
			if block != nil && (number != isa.ArenaGlobals || everyGlobal || mayHoldPointers(m.program.Globals[i].Type)) {
				c.scan(m.sharedBytes(hw.At(t.space, isa.MakePointer(number, i), len(block.Data)), reading))
			}
		}
	}
	for p, pointedTo := range c.dead {
		if !pointedTo {
			m.arena(t.space, p.Arena()).Set(p.Index(), nil)
		}
	}
	m.reclaims++
	return c.scanned
}

func (m *Machine) scanFor(c *marker, t *Thread) {
	c.scanThread(t)
	c.note(isa.Pointer(m.JoinState(t.id).Value))
	for _, word := range m.places(t.id) {
		c.note(isa.Pointer(word))
	}
	if m.config.Model == hw.SC {
		return
	}
	buffer := m.StoreBuffer(t.id)
	for _, e := range buffer.Entries {
		c.note(e.Addr.Pointer)
		c.note(isa.Pointer(e.Value))
	}
	if !m.staleReads {
		return
	}
	for _, s := range m.allStale(t.id).Stale {
		c.note(s.Addr.Pointer)
		c.note(isa.Pointer(s.Value))
	}
}

// untypedPointersKey is set once a pointer has been stored in a global of another type, such as a pool of chars.
// Until then those are not scanned, which spares a search from depending on them all at each free.
var untypedPointersKey = Key{Name: "untyped pointers"}

func mayHoldPointers(t *isa.Type) bool {
	t = t.Innermost()
	return t.Kind == isa.KindStruct || t.Kind == isa.KindPointer ||
		t.Kind == isa.KindNumber && t.Size == 8 && !t.Scalar.IsFloat()
}
