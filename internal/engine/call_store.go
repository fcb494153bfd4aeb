package engine

// A built-in's plain accesses: what it reads through the program's pointers, and the results that it stores there.
// They race as the program's own accesses do, and the stores go through the store buffer.
//
// A call is one step, so it may leave more stores than the buffer holds. Those past its end are waiting to enter it:
// they cannot drain yet, and the thread makes no further request until they all have entered.

import (
	"math/bits"
	"slices"

	"molinete/internal/hw"
	"molinete/internal/isa"
)

const (
	// longestBuffered is the most bytes that one write leaves in the buffer. A longer one pushes out all that is there,
	// and acts on memory at once.
	longestBuffered = 1 << 10
	mostIntents     = 32 // of one call
)

// Store stores a scalar result.
func (c *Call) Store(p isa.Pointer, s isa.Scalar, value uint64) {
	var data [8]byte
	hw.Put(data[:s.Size()], s.ToMemory(value))
	c.StoreBytes(p, data[:s.Size()])
}

// StoreBytes stores a result, in the largest aligned pieces that one store can take.
func (c *Call) StoreBytes(p isa.Pointer, data []byte) {
	m, t := c.Machine, c.Thread
	if c.mode != moving || m.config.Model == hw.SC || m.ReplaysFormat1() || len(data) == 0 {
		c.WriteBytes(p, data)
		return
	}
	to, ok := c.aim(p, len(data), true)
	for ok && to.private == nil && len(data) > longestBuffered && m.buffered(t) > 0 {
		m.drain(t.id, 0)
	}
	if !ok || to.private != nil || len(data) > longestBuffered {
		c.WriteBytes(p, data)
		return
	}
	m.eachPointer(data, func(inner isa.Pointer) { m.publish(t, p, uint64(inner)) })
	m.sharedBytes(to.addr, writing) // a search learns here, and not from the drains, who writes under which locks
	for len(data) > 0 {
		size := 1 << min(bits.TrailingZeros(uint(p.Offset()|wordSize)), bits.Len(uint(len(data)))-1)
		c.bufferStore(hw.At(t.space, p, size), hw.Get(data[:size]))
		p, data = p.Plus(int64(size)), data[size:]
	}
}

func (c *Call) bufferStore(a hw.Addr, bits uint64) {
	m, t := c.Machine, c.Thread
	if m.Listener != nil {
		event := Event{Kind: EventStore, Call: c.Name(), Buffered: true}
		m.emitAccess(t, event, a, m.ScalarAt(a), bits, m.peekBits(t, target{addr: a}))
	}
	m.enqueue(t, a, bits, isa.Plain)
}

// AsKernel is the same call, for accesses that are the library's own affair: they are no part of a DryRun, and
// need no mapping.
func (c *Call) AsKernel() *Call {
	inner := *c
	inner.kernel = true
	return &inner
}

// DryRunning reports whether the call is only being tried, and so may change nothing.
func (c *Call) DryRunning() bool { return c.mode == dryRunning }

// noteUse adds an access to those of a DryRun, as part of an earlier one if it follows on from that.
func (c *Call) noteUse(a hw.Addr, write bool) {
	for i := range c.used {
		used := &c.used[i]
		if from := int(a.Pointer - used.Addr.Pointer); used.Write == write && from >= 0 && from <= int(used.Addr.Size) {
			used.Addr.Size = max(used.Addr.Size, int32(from)+a.Size)
			return
		}
	}
	if len(c.used) < mostIntents {
		c.used = append(c.used, Intent{Addr: a, Write: write})
	}
}

// plainIntents lists the plain accesses to shared memory of the built-in that a thread is at, the writes first.
// A call reads its arguments before it waits, and stores its results afterwards.
func (m *Machine) plainIntents(t *Thread) []Intent {
	outer := m.call // a built-in may ask about another thread
	defer func() { m.call = outer }()
	c := m.prepare(t, dryRunning)
	if c.builtin.DryRun(c); len(c.used) == 0 {
		return nil
	}
	_, blocked := c.Blocked()
	intents := slices.DeleteFunc(c.used, func(i Intent) bool { return i.Write && blocked || !i.Write && t.phase > 0 })
	slices.SortStableFunc(intents, func(a, b Intent) int { return int(isa.Truth(b.Write)) - int(isa.Truth(a.Write)) })
	return intents
}

// storesResult reports whether a thread is at a built-in that needs room in its store buffer.
func (m *Machine) storesResult(t *Thread, in *isa.Instr) bool {
	if in.Op != isa.Sys || m.builtins[in.Imm].DryRun == nil || m.ReplaysFormat1() {
		return false
	}
	return slices.ContainsFunc(m.plainIntents(t), func(i Intent) bool { return i.Write })
}

// holdsStale reports whether a thread has stale values for any of the bytes at a.
func (m *Machine) holdsStale(t *Thread, a hw.Addr) bool {
	return m.staleReads && slices.ContainsFunc(m.staleOver(t.id, a).Stale, func(s hw.Stale) bool { return s.Addr.Overlaps(a) })
}

// staleOver is staleAt for bytes that may span several words.
func (m *Machine) staleOver(id int, a hw.Addr) *hw.StoreBuffer {
	if wordOf(a).Pointer+wordSize < a.Pointer.Plus(int64(a.Size)) {
		return m.allStale(id)
	}
	return m.staleAt(id, a)
}
