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
	m.allocated -= len(block.Data) + objectCost
	block.Data, block.Dead = nil, true
	return kind
}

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
		eachPointer(m.share(t, p).Data, func(inner isa.Pointer) { pending = append(pending, inner) })
	}
}

// share moves one private object to shared memory.
func (m *Machine) share(t *Thread, p isa.Pointer) *hw.Block {
	block := t.objects.At(p.Index())
	t.setObject(p.Index(), nil)
	m.arena(t.space, t.arena).Set(p.Index(), block)
	m.touchBlock(hw.At(t.space, p, 0), block, creating)
	return block
}

// eachPointer visits every aligned word that looks like a pointer. Taking a number for one does no harm.
func eachPointer(data []byte, visit func(isa.Pointer)) {
	for ; len(data) >= 8; data = data[8:] {
		if p := isa.Pointer(hw.Get(data[:8])); p.Valid() {
			visit(p)
		}
	}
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

// uncover shares an object that another thread holds as private. A program gets there only by passing a pointer
// in a way that escape does not follow, such as byte by byte.
func (m *Machine) uncover(t *Thread, p isa.Pointer) {
	id := p.Arena() - isa.ArenaThreads
	if p.Valid() && id >= 0 && id != t.id && m.block(hw.At(t.space, p, 0)) == nil && id < m.Threads() {
		if owner := m.Thread(id); owner.space == t.space {
			m.escape(owner, uint64(p))
			m.waits.outdate(id)
		}
	}
}

// anyBlock finds the object that p points into, whether private or shared.
func (m *Machine) anyBlock(t *Thread, p isa.Pointer) *hw.Block {
	if t.owns(p) {
		return t.objects[p.Index()]
	}
	return m.block(hw.At(t.space, p, 0))
}
