package engine

// Who holds what. Critical sections, as the cs_ markers declare them, are state: each thread knows which it is inside,
// and each section keeps a count, so that entering one need not look at every thread. The holders of locks and
// semaphores are kept only to explain a wait, and not under a search.

import (
	"cmp"
	"slices"

	"molinete/internal/hw"
	"molinete/internal/isa"
)

// Occupancy is who is inside a critical section, and how many may be.
type Occupancy struct {
	Writers, Readers, Limit int
}

// Crowded reports whether the section holds more threads than it may.
func (o Occupancy) Crowded() bool { return o.Writers > o.Limit || o.Writers > 0 && o.Readers > 0 }

func sectionKey(id int) Key { return Key{Name: "section", A: uint64(id)} }

// Occupancy describes one critical section.
func (m *Machine) Occupancy(section int) Occupancy {
	words := m.Record(sectionKey(section))
	if words == nil {
		return Occupancy{Limit: 1}
	}
	return Occupancy{int(words[0]), int(words[1]), int(words[2])}
}

func (m *Machine) setOccupancy(section int, o Occupancy) {
	var words []uint64
	if o != (Occupancy{Limit: 1}) {
		words = []uint64{uint64(o.Writers), uint64(o.Readers), uint64(o.Limit)}
	}
	m.SetRecord(sectionKey(section), words)
	if o.Crowded() {
		m.result.Effects |= Crowded
	}
}

func (m *Machine) admit(s Section, threads int) {
	o := m.Occupancy(s.ID)
	if s.Shared {
		o.Readers += threads
	} else {
		o.Writers += threads
	}
	m.setOccupancy(s.ID, o)
}

func (t *Thread) findSection(id int) (at int, inside bool) {
	return slices.BinarySearchFunc(t.Inside, id, func(s Section, id int) int { return cmp.Compare(s.ID, id) })
}

// EnterSection puts a thread inside a section. One that is inside already still counts once.
func (m *Machine) EnterSection(t *Thread, s Section) {
	m.LeaveSection(t, s.ID)
	at, _ := t.findSection(s.ID)
	t.Inside, t.Trying = slices.Insert(t.Inside, at, s), false
	m.admit(s, 1)
	m.result.Effects |= Entered
}

// LeaveSection takes a thread out of a section, if it is inside.
func (m *Machine) LeaveSection(t *Thread, id int) {
	if at, inside := t.findSection(id); inside {
		effects := m.result.Effects
		m.admit(t.Inside[at], -1)
		m.result.Effects = effects // leaving breaks no rule, however many stay
		t.Inside = slices.Concat(t.Inside[:at], t.Inside[at+1:])
	}
}

// LimitSection lets up to limit threads enter a section at once.
func (m *Machine) LimitSection(section, limit int) {
	o := m.Occupancy(section)
	o.Limit = limit
	m.setOccupancy(section, o)
}

// holding follows who has taken a lock or a semaphore and not given it back. It is only for show.
type holding struct {
	holders []int
	signals bool // it was once given by a thread that had not taken it, so nobody can be said to hold it
}

// Took notes that a thread got a lock or a unit of a semaphore.
func (m *Machine) Took(a hw.Addr, id int) {
	if l := m.holdings[a]; m.lens == nil && !l.signals && len(l.holders) < MaxThreads {
		m.holdings[a] = holding{holders: append(slices.Clip(l.holders), id)}
	}
}

// Gave notes that a thread freed a lock or posted a semaphore.
func (m *Machine) Gave(a hw.Addr, id int) {
	if m.lens != nil {
		return
	}
	holders := m.holdings[a].holders
	switch at := slices.Index(holders, id); {
	case at < 0:
		m.holdings[a] = holding{signals: true}
	case len(holders) == 1:
		delete(m.holdings, a)
	default:
		m.holdings[a] = holding{holders: slices.Concat(holders[:at], holders[at+1:])}
	}
}

// Took notes that the calling thread got the lock, or a unit of the semaphore, at p.
func (c *Call) Took(p isa.Pointer) { c.Machine.Took(c.Addr(p), c.Thread.id) }

// Gave notes that the calling thread freed the lock, or posted the semaphore, at p.
func (c *Call) Gave(p isa.Pointer) { c.Machine.Gave(c.Addr(p), c.Thread.id) }

// Renewed notes that a lock or semaphore starts afresh.
func (m *Machine) Renewed(a hw.Addr) { delete(m.holdings, a) }

// Holders lists the owner of a lock, or the threads that have taken a semaphore that is used as one.
func (m *Machine) Holders(a hw.Addr) []int {
	a.Size = 0
	return slices.Compact(slices.Sorted(slices.Values(m.holdings[a].holders)))
}

// PlacesKey names the record of the places that a thread is inside, which package rules keeps. Its first word outlasts
// the thread and is not passed on by fork. The rest may hold pointers.
func PlacesKey(id int) Key { return Key{Name: "places", A: uint64(id)} }

// PlacesKey is that of the calling thread. It leaves the thread interchangeable with others.
func (c *Call) PlacesKey() Key { return PlacesKey(c.Thread.id) }

// NoteCrossing says which places the call entered and left.
func (c *Call) NoteCrossing(entered, left uint64) {
	c.Machine.result.Entered, c.Machine.result.Left = entered, left
}

func (m *Machine) places(id int) []uint64 {
	if len(m.program.Places) == 0 {
		return nil
	}
	return m.Record(PlacesKey(id))
}

func (m *Machine) leavePlaces(id int) {
	switch record := m.places(id); {
	case len(record) < 2:
	case record[0] == 0:
		m.SetRecord(PlacesKey(id), nil)
	default:
		m.SetRecord(PlacesKey(id), record[:1])
	}
}

func (m *Machine) inheritPlaces(child, parent int) {
	if record := m.places(parent); len(record) > 1 {
		m.SetRecord(PlacesKey(child), append([]uint64{0}, record[1:]...))
	}
}
