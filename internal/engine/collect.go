package engine

// Conservative garbage collection of object numbers. A dead object keeps its number while anything that looks like a
// pointer to it exists, so that a dangling pointer is caught. Then the number is free again, and a loop of malloc and
// free comes back to an equal state. A small program is scanned after every death. For a large one the cost is
// amortised: each scannedPerCredit bytes scanned earn a credit, which lets one death pass without a scan.

import (
	"slices"

	"molinete/internal/hw"
	"molinete/internal/isa"
)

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
	eachPointer(data, c.note)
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
		if block != nil && block.Dead {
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
	c := marker{dead: map[isa.Pointer]bool{}}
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
	c := marker{dead: map[isa.Pointer]bool{}}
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
	for number := range arenas {
		for i, block := range *m.arena(int(hw.At(t.space, isa.MakePointer(number, 0), 0).Space), number) {
			if block != nil && (number != isa.ArenaGlobals || mayHoldPointers(m.program.Globals[i].Type)) {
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

func mayHoldPointers(t *isa.Type) bool {
	t = t.Innermost()
	return t.Kind == isa.KindStruct || t.Kind == isa.KindPointer ||
		t.Kind == isa.KindNumber && t.Size == 8 && !t.Scalar.IsFloat()
}
