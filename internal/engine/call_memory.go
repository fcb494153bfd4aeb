package engine

// A built-in's access to the program's memory. It sees its own thread's buffered stores and otherwise memory, never
// a stale value. Its writes act on memory at once; call_store.go has the stores that do not.

import (
	"bytes"
	"slices"

	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// Addr identifies the object at p across threads and processes. Its Size is 0.
func (c *Call) Addr(p isa.Pointer) hw.Addr { return hw.At(c.Thread.space, p, 0) }

func (c *Call) aim(p isa.Pointer, size int, write bool) (target, bool) {
	m, t := c.Machine, c.Thread
	if c.failed {
		return target{}, false
	}
	c.probe(p, size, Use(isa.Truth(write)))
	if c.mode == moving {
		to, ok := m.aim(t, p, size, write)
		ok = ok && (c.kernel || !m.refused(t, to.addr, write, true))
		if c.failed = !ok; ok && to.private == nil && !write && m.staleReads && !m.ReplaysFormat1() && m.listener(t.id).Listening {
			m.staleOver(t.id, to.addr).Forget(to.addr)
		}
		return to, ok
	}
	to := target{addr: hw.At(t.space, p, size), private: m.privateBytes(t, p, size, write)}
	c.failed = to.private == nil && (c.mode == privately || !m.exists(to.addr) || !c.kernel && m.refused(t, to.addr, write, false))
	if c.failed {
		m.waits.loseTrack()
	} else if to.private == nil && c.mode == dryRunning && !c.kernel {
		c.noteUse(to.addr, write)
	}
	return to, !c.failed
}

func (c *Call) asks() bool { return c.mode == asking || c.mode == dryRunning }

func (c *Call) probe(p isa.Pointer, size int, use Use) {
	if c.mode == moving || c.mode == privately {
		c.Machine.probeUse(c.Thread, p, size, use)
	}
}

// Read reads a scalar, in the form that a register holds it.
func (c *Call) Read(p isa.Pointer, s isa.Scalar) uint64 {
	to, ok := c.aim(p, s.Size(), false)
	switch {
	case !ok:
		return 0
	case to.private != nil:
		return s.FromMemory(hw.Get(to.private))
	case c.Machine.buffered(c.Thread) > 0:
		return s.FromMemory(hw.Get(c.Machine.view(c.Thread, to.addr)))
	default:
		return s.FromMemory(hw.Get(c.Machine.sharedBytes(to.addr, reading)))
	}
}

// Write writes a scalar. It leaves no stale value, so it suits the insides of locks.
func (c *Call) Write(p isa.Pointer, s isa.Scalar, value uint64) {
	var data [8]byte
	hw.Put(data[:s.Size()], s.ToMemory(value))
	c.WriteBytes(p, data[:s.Size()])
}

// ReadBytes copies size bytes. After a fault it gives nil.
func (c *Call) ReadBytes(p isa.Pointer, size int) []byte {
	if size == 0 {
		return nil
	}
	to, ok := c.aim(p, size, false)
	if ok && !c.asks() {
		c.Machine.handled += int64(size)
	}
	if ok && c.mode == moving { // the bytes may go into a pipe, a file or a message, where no pointer is seen
		defer c.Machine.exposeAmong(c.Thread, p, size)
	}
	switch {
	case !ok:
		return nil
	case to.private != nil:
		return slices.Clone(to.private)
	default:
		return c.Machine.view(c.Thread, to.addr)
	}
}

// WriteBytes writes bytes.
func (c *Call) WriteBytes(p isa.Pointer, data []byte) {
	if len(data) == 0 {
		return
	}
	m := c.Machine
	to, ok := c.aim(p, len(data), true)
	if !ok || c.asks() {
		return
	}
	m.breakLinks(to.addr, func(int) bool { return true })
	if to.private != nil {
		copy(to.private, data)
		return
	}
	m.eachPointer(data, func(inner isa.Pointer) { m.publish(c.Thread, p, uint64(inner)) })
	if old := m.sharedBytes(to.addr, writing); !bytes.Equal(old, data) {
		copy(old, data)
		c.Note(Changed)
	}
}

// String reads the text at p up to its zero byte.
func (c *Call) String(p isa.Pointer) string { return c.StringUpTo(p, isa.MaxObjectSize) }

// StringUpTo reads the text at p up to its zero byte, or at most limit bytes.
func (c *Call) StringUpTo(p isa.Pointer, limit int) string {
	if own := c.Machine.privateTail(c.Thread, p); !c.failed && len(own) > 0 {
		if end := bytes.IndexByte(own[:min(len(own), max(limit, 0))], 0); end >= 0 {
			c.probe(p, end+1, UseText)
			return string(own[:end])
		}
	}
	var text []byte
	for len(text) < limit {
		char := byte(c.Read(p.Plus(int64(len(text))), isa.U8))
		if char == 0 {
			break
		}
		text = append(text, char)
	}
	c.probe(p, min(len(text)+1, limit), UseText)
	return string(text)
}

// StaleChoices lists the choices of a load of size bytes at p, for a built-in that is one.
func (c *Call) StaleChoices(p isa.Pointer, size int) []int {
	choices := make([]int, 1+c.Machine.staleChoices(c.Thread, p, size))
	for i := range choices {
		choices[i] = i
	}
	return choices
}

// ThreadLocal points to this thread's copy of a thread-local variable, or is 0 if the program has none by that name.
func (c *Call) ThreadLocal(name string) isa.Pointer {
	for i := range c.Machine.program.ThreadLocals {
		if c.Machine.program.ThreadLocals[i].Name == name {
			return c.Thread.statics[i]
		}
	}
	return 0
}

// Allocate makes a zeroed block on the heap.
func (c *Call) Allocate(size uint64) isa.Pointer {
	m, t := c.Machine, c.Thread
	if !m.hasRoom(t, size) {
		c.Limit(c.Machine.outOfMemory())
		return 0
	}
	return m.allocate(t, int(size), hw.Origin{Storage: hw.Heap})
}

// AllocateShared makes a zeroed block that every process sees.
func (c *Call) AllocateShared(size uint64) isa.Pointer { return c.allocateShared(size, 0) }

// AllocatePages is AllocateShared for a whole number of pages. People are shown only the size that was asked for.
func (c *Call) AllocatePages(size uint64) isa.Pointer {
	const pageSize = 4096
	spare := -size % pageSize
	return c.allocateShared(max(size, size+spare), int32(spare))
}

// shownSize leaves out the spare end of a block's last page, which its origin's Index counts.
func shownSize(block *hw.Block) int {
	if block.Origin.Storage == hw.System {
		return len(block.Data) - int(block.Origin.Index)
	}
	return len(block.Data)
}

func (c *Call) allocateShared(size uint64, spare int32) isa.Pointer {
	m := c.Machine
	index := len(*m.arena(0, isa.ArenaSystem))
	if !m.hasRoom(c.Thread, size) || index >= isa.MaxObjects {
		c.Limit(c.Machine.outOfMemory())
		return 0
	}
	p, block := isa.MakePointer(isa.ArenaSystem, index), m.newBlock(c.Thread, int(size), hw.Origin{Storage: hw.System, Index: spare})
	m.arena(0, isa.ArenaSystem).Set(index, block)
	m.touchBlock(c.Addr(p), block, creating)
	return p
}

// heapBlock finds the live block that malloc gave as p.
func (c *Call) heapBlock(p isa.Pointer) *hw.Block {
	m, t := c.Machine, c.Thread
	if c.mode == privately && !t.owns(p) {
		c.failed = true
		return nil
	}
	m.uncover(t, p)
	switch block := m.anyBlock(t, p); {
	case block == nil || block.Origin.Storage != hw.Heap || p.Offset() != 0:
		c.Fault(i18n.M("engine.bad-free"))
	case block.Dead:
		c.Fault(i18n.M("engine.double-free"))
	default:
		return block
	}
	return nil
}

// HeapSize is the size of the block that malloc gave as p.
func (c *Call) HeapSize(p isa.Pointer) int {
	if block := c.heapBlock(p); block != nil {
		return len(block.Data)
	}
	return 0
}

// Free ends the life of the block that malloc gave as p.
func (c *Call) Free(p isa.Pointer) {
	if c.heapBlock(p) == nil {
		return
	}
	if c.mode == moving {
		c.EmitAt(p, Event{Kind: EventFree})
		c.Note(Changed)
	}
	c.deaths |= c.Machine.kill(c.Thread, p)
}

// Address is where p would point on x86-64, as %p prints it. An integer stays as it is.
func (c *Call) Address(p isa.Pointer) uint64 {
	if c.Searching() && p.Valid() && c.Machine.program.Printing && c.mode != asking {
		c.NoteLabel(Sampled, "%p") // a search keeps no addresses
	}
	if c.Searching() || !p.Valid() {
		return uint64(p)
	}
	return c.Machine.address(c.Addr(p))
}

// Peek reads a scalar without faulting. It says whether that could be done, and whether other threads see it too.
func (c *Call) Peek(p isa.Pointer, s isa.Scalar) (value uint64, shared, ok bool) {
	probe := *c
	probe.mode = asking
	value = probe.Read(p, s)
	return value, c.Machine.privateBytes(c.Thread, p, s.Size(), false) == nil, !probe.failed
}
