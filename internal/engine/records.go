package engine

import (
	"slices"
	"strings"

	"molinete/internal/hw"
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

func unshareRecords(records map[Key][]uint64) {
	for key, words := range records {
		if strings.HasPrefix(key.Name, InPlace) {
			records[key] = slices.Clone(words)
		}
	}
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
