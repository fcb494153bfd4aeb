package engine

// The library's memset and memcpy are C, so that other threads see each word go by. Where nobody could, the engine
// does a long one at once: in the thread's own memory, or while the program has only ever had one thread.

import (
	"molinete/internal/hw"
	"molinete/internal/isa"
)

// The least sizes that are done at once. Below the second, a person who steps the program sees every store.
const (
	bulkPrivately = 1 << 8
	bulkAlone     = 1 << 16
)

// inBulk carries out a call to fn without entering it, if it can.
func (m *Machine) inBulk(t *Thread, fn *isa.Func, in *isa.Instr, regs []uint64) bool {
	if len(in.Args) != 3 || !fn.Library || fn.Name != "memset" && fn.Name != "memcpy" {
		return false
	}
	to, second, size := isa.Pointer(regs[in.Args[0]]), regs[in.Args[1]], regs[in.Args[2]]
	if size < bulkPrivately || size > isa.MaxObjectSize || !m.unobserved(t, to, int(size), true) {
		return false
	}
	switch from := isa.Pointer(second); {
	case fn.Name == "memset":
		fill(m.bulkBytes(t, to, int(size), true), byte(second))
	case to > from && to < from+isa.Pointer(size) || !m.unobserved(t, from, int(size), false):
		return false
	default:
		data := m.bulkBytes(t, from, int(size), false)
		if !t.owns(to) {
			m.eachPointer(data, func(inner isa.Pointer) { m.publish(t, to, uint64(inner)) })
		}
		copy(m.bulkBytes(t, to, int(size), true), data)
	}
	m.handled += int64(size)
	m.probeUse(t, to, int(size), UseWrite)
	t.answer(uint64(to))
	return true
}

// Relocate is realloc for a large block that nobody could watch being copied. The new block takes over the bytes of the
// old one, so that growing an array item by item costs no more than its items. It gives 0 if the block can be watched.
func (c *Call) Relocate(p isa.Pointer, size uint64) isa.Pointer {
	m, t := c.Machine, c.Thread
	old := c.heapBlock(p)
	if old == nil || !m.hasRoom(t, size) || !m.unobserved(t, p, len(old.Data), true) {
		return 0
	}
	data, shared := m.bulkBytes(t, p, len(old.Data), false), !t.owns(p)
	moved := m.allocate(t, 0, hw.Origin{Storage: hw.Heap})
	block := t.objects[moved.Index()]
	m.handled += max(int64(size)-int64(len(data)), 0)
	m.allocated += int(size)
	m.heapTop += size &^ 15
	if m.lens != nil || int(size) > cap(data) || int(size) < cap(data)/4 { // A lens has further use for the old bytes.
		room := make([]byte, 0, max(int(size), min(2*len(data), 2*int(size), m.setup.Memory/2)))
		data = append(room, data[:min(len(data), int(size))]...)
	}
	if block.Data = hw.Resized(data, int(size)); shared { // All that it points to is shared already.
		m.share(t, moved)
	}
	c.Free(p)
	return moved
}

func (m *Machine) unobserved(t *Thread, p isa.Pointer, size int, write bool) bool {
	if m.usesLinks {
		return false
	}
	return m.privateBytes(t, p, size, write) != nil ||
		size >= bulkAlone && m.interrupts == nil && m.Threads() == 1 && m.buffered(t) == 0 && m.exists(hw.At(t.space, p, size))
}

func (m *Machine) bulkBytes(t *Thread, p isa.Pointer, size int, write bool) []byte {
	if data := m.privateBytes(t, p, size, write); data != nil {
		return data
	}
	if !write {
		return m.sharedBytes(hw.At(t.space, p, size), reading)
	}
	m.result.Effects |= Changed
	return m.sharedBytes(hw.At(t.space, p, size), writing)
}

func fill(data []byte, value byte) {
	data[0] = value
	for done := 1; done < len(data); done *= 2 {
		copy(data[done:], data[:done])
	}
}
