package engine

import (
	"slices"

	"molinete/internal/hw"
	"molinete/internal/isa"
)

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
