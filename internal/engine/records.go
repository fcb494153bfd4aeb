package engine

import (
	"maps"
	"slices"
	"strings"

	"molinete/internal/hw"
	"molinete/internal/isa"
)

// Key names a record: a piece of the operating system's state, such as one queue of waiters.
type Key struct {
	Name string
	A, B uint64
}

// Aside starts the name of a record that only a run keeps, since no move depends on it. It is not state.
const Aside = "aside: "

// InPlace starts the name of a record that may be changed before it is set again. Clones share the words of the others.
const InPlace = "in place: "

func cloneRecords(records map[Key][]uint64) map[Key][]uint64 {
	clone := maps.Clone(records)
	for key, words := range records {
		if strings.HasPrefix(key.Name, InPlace) {
			clone[key] = slices.Clone(words)
		}
	}
	return clone
}

// KeyAt names a record that belongs to the object at an address.
func KeyAt(name string, a hw.Addr) Key { return Key{name, uint64(a.Space), uint64(a.Pointer)} }

// Record gives a record, or nil if it is empty. The caller must not change it, unless it is [InPlace].
func (m *Machine) Record(key Key) []uint64 {
	m.touch(Part{Kind: PartRecord, Key: key}, reading)
	return m.records[key]
}

func recordSize(key Key, words []uint64) int {
	if len(words) == 0 {
		return 0
	}
	return len(key.Name) + 8*len(words)
}

// CheckMemory ends the run if records have taken it over the limit.
func (c *Call) CheckMemory() {
	if m := c.Machine; m.allocated > m.MemoryLimit() || m.lens == nil && m.Size() > 2*m.MemoryLimit() {
		c.Limit(m.outOfMemory())
	}
}

// SetRecord replaces a record, and keeps the slice. A search treats each record as one value, so keep them small.
// Pointers in a record keep no object alive and share none.
func (m *Machine) SetRecord(key Key, words []uint64) {
	m.touch(Part{Kind: PartRecord, Key: key}, overwriting)
	m.allocated += recordSize(key, words) - recordSize(key, m.records[key])
	if len(words) == 0 {
		delete(m.records, key)
	} else {
		m.records[key] = words
	}
}

// ledger follows who has taken a lock or a semaphore and not given it back. It is only for show.
type ledger struct {
	holders []int
	signals bool // it was once given by a thread that had not taken it, so nobody can be said to hold it
}

// Took notes that a thread got a lock or a unit of a semaphore.
func (m *Machine) Took(a hw.Addr, id int) {
	if l := m.ledgers[a]; m.lens == nil && !l.signals && len(l.holders) < MaxThreads {
		m.ledgers[a] = ledger{holders: append(slices.Clip(l.holders), id)}
	}
}

// Gave notes that a thread freed a lock or posted a semaphore.
func (m *Machine) Gave(a hw.Addr, id int) {
	if m.lens != nil {
		return
	}
	holders := m.ledgers[a].holders
	switch at := slices.Index(holders, id); {
	case at < 0:
		m.ledgers[a] = ledger{signals: true}
	case len(holders) == 1:
		delete(m.ledgers, a)
	default:
		m.ledgers[a] = ledger{holders: slices.Concat(holders[:at], holders[at+1:])}
	}
}

// Took notes that the calling thread got the lock, or a unit of the semaphore, at p.
func (c *Call) Took(p isa.Pointer) { c.Machine.Took(c.Addr(p), c.Thread.id) }

// Gave notes that the calling thread freed the lock, or posted the semaphore, at p.
func (c *Call) Gave(p isa.Pointer) { c.Machine.Gave(c.Addr(p), c.Thread.id) }

// Renewed notes that a lock or semaphore starts afresh.
func (m *Machine) Renewed(a hw.Addr) { delete(m.ledgers, a) }

// Holders lists the owner of a lock, or the threads that have taken a semaphore that is used as one.
func (m *Machine) Holders(a hw.Addr) []int {
	a.Size = 0
	return slices.Compact(slices.Sorted(slices.Values(m.ledgers[a].holders)))
}
