package hw

import (
	"slices"

	"molinete/internal/isa"
)

// Entry is a store that waits in a buffer. Values here are the bytes in memory, as a little-endian number.
type Entry struct {
	Addr   Addr
	Value  uint64
	Atomic bool
	Sealed bool    // a release came after it: no later store may pass it or those before it
	Pos    isa.Pos // where it was made; only for show
}

// Stale is an overwritten value that a thread may still read.
type Stale struct {
	Addr  Addr
	Value uint64
}

// StoreBuffer is what stands between one thread and memory.
type StoreBuffer struct {
	Entries []Entry // oldest first
	Stale   []Stale // by address, and for each address oldest first
	// Listening is true while overwritten values join Stale.
	Listening bool
}

// Clone copies the store buffer.
func (p *StoreBuffer) Clone() StoreBuffer {
	return StoreBuffer{Entries: slices.Clone(p.Entries), Stale: slices.Clone(p.Stale), Listening: p.Listening}
}

// Push buffers a store.
func (p *StoreBuffer) Push(e Entry) { p.Entries = append(p.Entries, e) }

// Seal keeps later stores from passing those that are buffered now.
func (p *StoreBuffer) Seal() {
	if n := len(p.Entries); n > 0 {
		p.Entries[n-1].Sealed = true
	}
}

// MayDrain reports whether entry i may go to memory now.
func (p *StoreBuffer) MayDrain(model Model, i int) bool {
	if model == TSO {
		return i == 0
	}
	return !slices.ContainsFunc(p.Entries[:i], func(e Entry) bool { return e.Sealed || e.Addr.Overlaps(p.Entries[i].Addr) })
}

// Take removes entry i from the buffer.
func (p *StoreBuffer) Take(i int) Entry {
	e := p.Entries[i]
	if e.Sealed && i > 0 {
		p.Entries[i-1].Sealed = true
	}
	p.Entries = slices.Delete(p.Entries, i, i+1)
	return e
}

// Holds reports whether a buffered store overlaps a.
func (p *StoreBuffer) Holds(a Addr) bool {
	return slices.ContainsFunc(p.Entries, func(e Entry) bool { return e.Addr.Overlaps(a) })
}

// Forward gives the newest buffered store that overlaps a, if it is to exactly a.
func (p *StoreBuffer) Forward(a Addr) (value uint64, ok bool) {
	for i := len(p.Entries) - 1; i >= 0; i-- {
		if e := &p.Entries[i]; e.Addr.Overlaps(a) {
			return e.Value, e.Addr == a
		}
	}
	return 0, false
}

// Overlay lays the buffered stores over data, which is a copy of memory at a.
func (p *StoreBuffer) Overlay(a Addr, data []byte) {
	for _, e := range p.Entries {
		if !e.Addr.Overlaps(a) {
			continue
		}
		for i := range int(e.Addr.Size) {
			if at := e.Addr.Pointer.Offset() + i - a.Pointer.Offset(); at >= 0 && at < len(data) {
				data[at] = byte(e.Value >> (8 * i))
			}
		}
	}
}

func (p *StoreBuffer) staleRange(a Addr) (from, to int) {
	from, _ = slices.BinarySearchFunc(p.Stale, a, func(s Stale, a Addr) int { return s.Addr.Compare(a) })
	for to = from; to < len(p.Stale) && p.Stale[to].Addr == a; {
		to++
	}
	return from, to
}

// StaleAt lists the stale values that a load of a may read, oldest first.
func (p *StoreBuffer) StaleAt(a Addr) []Stale {
	if len(p.Stale) == 0 {
		return nil
	}
	from, to := p.staleRange(a)
	return p.Stale[from:to]
}

// ReadStale reads StaleAt(a)[i], and drops the older ones.
func (p *StoreBuffer) ReadStale(a Addr, i int) uint64 {
	from, _ := p.staleRange(a)
	p.Stale = slices.Delete(p.Stale, from, from+i)
	return p.Stale[from].Value
}

// Forget drops the stale values that overlap a.
func (p *StoreBuffer) Forget(a Addr) {
	if len(p.Stale) > 0 {
		p.Stale = slices.DeleteFunc(p.Stale, func(s Stale) bool { return s.Addr.Overlaps(a) })
	}
}

// ForgetAll drops every stale value.
func (p *StoreBuffer) ForgetAll() { p.Stale = p.Stale[:0] }

// Remember adds a value that another thread has written over. It keeps at most limit values for a.
func (p *StoreBuffer) Remember(a Addr, old uint64, limit int) {
	// Values of another width no longer have a place in the order of writes to these bytes.
	p.Stale = slices.DeleteFunc(p.Stale, func(s Stale) bool { return s.Addr != a && s.Addr.Overlaps(a) })
	from, to := p.staleRange(a)
	p.Stale = slices.Insert(p.Stale, to, Stale{a, old})
	if to-from >= limit {
		p.Stale = slices.Delete(p.Stale, from, from+1)
	}
}
