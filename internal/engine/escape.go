package engine

import (
	"molinete/internal/hw"
	"molinete/internal/isa"
)

// When an object stops being private. Only its owner can have a pointer to a private object, so the owner's accesses
// to it need no steps. That invariant is kept in two ways.
//
// A pointer that is stored whole in shared memory, or given to a thread, escapes: its object and all that this
// reaches move to shared memory. Such a pointer can still be recognised wherever it is, aligned or not.
//
// A pointer that is taken apart can no longer be followed, so its object is exposed, as C's provenance rules put it:
// it escapes, and its number is never used again. That happens when
//
//   - a load takes the pointer's last byte without the rest, as any copy byte by byte must;
//   - a built-in reads that byte as data, for a pipe, a file or a message;
//   - the program's arithmetic turns it into another number, as p ^ key and p >> 32 do.
//
// Taking a mere number for a pointer does no harm: it costs steps, and hides nothing.

// escape moves the private object that a value points to, and all that it reaches, to shared memory.
func (m *Machine) escape(t *Thread, value uint64) {
	if !t.owns(isa.Pointer(value)) {
		return
	}
	for pending := []isa.Pointer{isa.Pointer(value)}; len(pending) > 0; {
		p := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; !t.owns(p) {
			continue
		}
		m.eachPointer(m.share(t, p).Data, func(inner isa.Pointer) { pending = append(pending, inner) })
	}
}

// Share lets the objects that some data points to escape, as if it were stored in shared memory.
func (c *Call) Share(data []byte) {
	c.Machine.eachPointer(data, func(p isa.Pointer) { c.Machine.escape(c.Thread, uint64(p)) })
}

// share moves one private object to shared memory.
func (m *Machine) share(t *Thread, p isa.Pointer) *hw.Block {
	block := t.objects.At(p.Index())
	t.setObject(p.Index(), nil)
	m.arena(t.space, t.arena).Set(p.Index(), block)
	m.touchBlock(hw.At(t.space, p, 0), block, creating)
	return block
}

// uncover shares an object that another thread holds as private. A program gets there only by making a pointer
// up, or in a run of format 1, where none was exposed.
func (m *Machine) uncover(t *Thread, p isa.Pointer) {
	id := p.Arena() - isa.ArenaThreads
	if p.Valid() && id >= 0 && id != t.id && m.block(hw.At(t.space, p, 0)) == nil && id < m.Threads() {
		if owner := m.Thread(id); owner.space == t.space {
			m.escape(owner, uint64(p))
			m.waits.outdate(id)
		}
	}
}

// publish is escape for a value that is stored in shared memory at a pointer.
func (m *Machine) publish(t *Thread, at isa.Pointer, value uint64) {
	if p := isa.Pointer(value); p.Valid() && p.Arena() >= isa.ArenaThreads {
		m.escape(t, value)
		if g, ok := m.program.GlobalAt(at); ok && !mayHoldPointers(g.Type) && !m.ReplaysFormat1() && m.isAllocated(t, p) {
			m.SetRecord(untypedPointersKey, []uint64{1})
		}
	}
}

// eachPointer visits all that looks like a pointer, aligned or not.
func (m *Machine) eachPointer(data []byte, visit func(isa.Pointer)) {
	step := 1
	if m.ReplaysFormat1() {
		step = isa.PointerSize
	}
	for last := isa.PointerSize - 1; last < len(data); last += step {
		if isa.EndsPointer(data[last]) {
			visit(isa.Pointer(hw.Get(data[last+1-isa.PointerSize : last+1])))
		}
	}
}

// isAllocated reports whether p points into an object that some thread made, and that t can reach.
func (m *Machine) isAllocated(t *Thread, p isa.Pointer) bool {
	id := p.Arena() - isa.ArenaThreads
	return t.owns(p) || p.Valid() && id >= 0 && id < m.Threads() && m.anyBlock(t, p) != nil
}

func (m *Machine) expose(t *Thread, p isa.Pointer) {
	if !m.ReplaysFormat1() && m.isAllocated(t, p) {
		m.escape(t, uint64(p))
		m.anyBlock(t, p).Exposed = true
	}
}

// maySplitPointer is a quick test of loaded bytes: one of the lower seven could be the last of a pointer.
func (m *Machine) maySplitPointer(bits uint64) bool {
	const ones, fewThreads = 0x01_01_01_01_01_01_01, 256 - isa.ArenaThreads // the pointers of these all end in one byte
	others := bits ^ ones*uint64(isa.MakePointer(0, 0)>>56)
	return (others-ones)&^others&(ones<<7) != 0 || len(m.threads) > fewThreads
}

// noteLoad exposes the objects whose pointers a load has split.
func (m *Machine) noteLoad(t *Thread, p isa.Pointer, size int, bits uint64) {
	for i := range min(size, isa.PointerSize-1) {
		if isa.EndsPointer(byte(bits >> (8 * i))) {
			m.exposeAmong(t, p.Plus(int64(i)), 1)
		}
	}
}

// exposeAmong exposes the objects whose pointers have their last byte among some bytes of memory.
func (m *Machine) exposeAmong(t *Thread, p isa.Pointer, size int) {
	before := min(p.Offset(), isa.PointerSize-1)
	if p, size = p.Plus(int64(-before)), size+before; size < isa.PointerSize || m.ReplaysFormat1() {
		return
	}
	data := m.privateBytes(t, p, size, false)
	if data == nil {
		data = m.view(t, hw.At(t.space, p, size))
	}
	m.eachPointer(data, func(inner isa.Pointer) { m.expose(t, inner) })
}

// noteArithmetic exposes the objects whose pointers an instruction has just disguised. Setting a low bit, testing
// alignment and subtracting within one object disguise nothing, and nor does the library.
func (m *Machine) noteArithmetic(t *Thread, pc int, a, b uint64) {
	const fewBits = 1 << 12
	f := t.top()
	in := &f.fn.Code[pc]
	result, x, y := isa.Pointer(t.regs[f.base+int(in.Dst)]), isa.Pointer(a), isa.Pointer(b)
	switch {
	case f.fn.Library || in.Type.IsFloat() || !f.fn.ResultMatters(pc):
	case in.Op == isa.Sub && x.Base() == y.Base(), (in.Op == isa.And || in.Op == isa.Rem) && b < fewBits:
	default:
		for _, p := range [...]isa.Pointer{x, y} {
			if p.Base() != result.Base() {
				m.expose(t, p)
			}
		}
	}
}
