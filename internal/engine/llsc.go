package engine

// Load-linked and store-conditional. A thread has at most one link, and any write to its address breaks it.

import (
	"slices"

	"molinete/internal/hw"
	"molinete/internal/isa"
)

// linksKey holds, for each link, its thread, address space and pointer, in the order of the threads.
var linksKey = Key{Name: "links"}

const linkWords = 3

func linkAddr(link []uint64) hw.Addr {
	return hw.At(int(link[1]), isa.Pointer(link[2]), isa.I32.Size())
}

// keepLinks drops the links that fail a test.
func (m *Machine) keepLinks(keep func(id int, a hw.Addr) bool) {
	var kept []uint64
	for link := range slices.Chunk(m.Record(linksKey), linkWords) {
		if keep(int(link[0]), linkAddr(link)) {
			kept = append(kept, link...)
		}
	}
	m.SetRecord(linksKey, kept)
}

func (m *Machine) breakLinks(written hw.Addr, of func(id int) bool) {
	if m.usesLinks {
		m.keepLinks(func(id int, a hw.Addr) bool { return !of(id) || !a.Overlaps(written) })
	}
}

// unlink drops the thread's link, and reports whether it was to a.
func (m *Machine) unlink(t *Thread, a hw.Addr) (wasLinked bool) {
	m.keepLinks(func(id int, linked hw.Addr) bool {
		wasLinked = wasLinked || id == t.id && linked == a
		return id != t.id
	})
	return wasLinked
}

// LoadLinked is a relaxed atomic load of an int, with the move's choice among stale values. A stale value has
// been written over already, so reading one makes no link.
func (c *Call) LoadLinked(p isa.Pointer) uint64 {
	m, t := c.Machine, c.Thread
	to, ok := m.aim(t, p, isa.I32.Size(), false)
	if !ok {
		return 0
	}
	value, source := m.load(t, to, isa.I32, isa.Relaxed, c.Move.Choice)
	if m.unlink(t, to.addr); source != FromStale {
		links, at := m.Record(linksKey), 0
		for at < len(links) && int(links[at]) < t.id {
			at += linkWords
		}
		m.SetRecord(linksKey, slices.Concat(links[:at], []uint64{uint64(t.ID()), uint64(t.space), uint64(p)}, links[at:]))
	}
	return value
}

// StoreConditional stores an int if the thread's link to p is unbroken.
func (c *Call) StoreConditional(p isa.Pointer, value uint64) bool {
	m, t := c.Machine, c.Thread
	to, ok := m.aim(t, p, isa.I32.Size(), true)
	if !ok {
		return false
	}
	old := m.peekBits(t, to)
	bits, linked := old, m.unlink(t, to.addr)
	if linked {
		bits = isa.I32.ToMemory(value)
	}
	if m.Listener != nil {
		m.emitAccess(t, Event{Kind: EventUpdate, Order: isa.SeqCst, Failed: !linked}, to.addr, isa.I32, bits, old)
	}
	if linked {
		m.write(t, to, bits)
	}
	if bits != old && to.private == nil {
		m.result.Effects |= Changed
	}
	return linked
}
