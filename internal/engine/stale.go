package engine

// A thread's stale values. Every write on the weak model looks at those of every other thread, so for a search they
// are cut into small parts: one for each 8-byte word of memory, and an index of the words that have any. A word's part
// also lists the thread's buffered addresses there, so that a writer need not look at the whole buffer.

import (
	"slices"

	"molinete/internal/hw"
)

const wordSize = 8

// staleView is what a lens knows of one thread's stale values, besides those that it has put in the thread's store buffer.
type staleView struct {
	unfetched []hw.Addr // the words that have stale values and have not been fetched
	buffered  []hw.Addr // in the words that have
}

func wordOf(a hw.Addr) hw.Addr {
	return hw.Addr{Space: a.Space, Pointer: a.Pointer &^ (wordSize - 1), Size: wordSize}
}

func stalePart(id int, a hw.Addr) Part {
	return Part{Kind: PartStaleWord, Key: Key{A: uint64(id) | uint64(a.Space)<<32, B: uint64(wordOf(a).Pointer)}}
}

func (l *Lens) view(id int) *staleView {
	for len(l.views) <= id {
		l.views = append(l.views, staleView{})
	}
	return &l.views[id]
}

// listener gives a thread's store buffer, of which only Listening may be used.
func (m *Machine) listener(id int) *hw.StoreBuffer {
	m.touch(Part{Kind: PartStaleIndex, Key: Key{A: uint64(id)}}, writing)
	return &m.threads[id].buffer
}

// staleAt gives a thread's store buffer, of which the stale values at a may be used.
func (m *Machine) staleAt(id int, a hw.Addr) *hw.StoreBuffer {
	buffer := m.listener(id)
	m.touch(stalePart(id, a), writing)
	return buffer
}

// allStale gives a thread's store buffer, of which all the stale values may be used.
func (m *Machine) allStale(id int) *hw.StoreBuffer {
	buffer := m.listener(id)
	for m.lens != nil && len(m.lens.view(id).unfetched) > 0 {
		m.staleAt(id, m.lens.view(id).unfetched[0])
	}
	return buffer
}

// bufferChanged must follow each change to a thread's buffered stores at a.
func (m *Machine) bufferChanged(id int, a hw.Addr) {
	if !m.staleReads {
		return
	}
	buffer := m.staleAt(id, a)
	if buffer.Holds(a) {
		buffer.Forget(a)
	}
	if m.lens == nil {
		return
	}
	view := m.lens.view(id)
	view.buffered = slices.DeleteFunc(view.buffered, func(known hw.Addr) bool { return known == a })
	if slices.ContainsFunc(buffer.Entries, func(e hw.Entry) bool { return e.Addr == a }) {
		view.buffered = append(view.buffered, a)
	}
}

// leaveStale gives the other threads the value that one has just overwritten, unless they have a store there buffered.
func (m *Machine) leaveStale(writer int, a hw.Addr, old uint64) {
	for id := range m.Among(m.those(isListening)) {
		if id == writer || !m.listener(id).Listening {
			continue
		}
		buffer := m.staleAt(id, a)
		if m.lens == nil && !buffer.Holds(a) || m.lens != nil && !slices.ContainsFunc(m.lens.view(id).buffered, a.Overlaps) {
			buffer.Remember(a, old, m.config.Buffer)
		}
	}
}

// listen decides whether t gathers stale values. One that waits at a full fence would only drop them, so it does not.
func (m *Machine) listen(t *Thread) {
	if !m.staleReads {
		return
	}
	buffer := m.listener(t.id)
	buffer.Listening = t.life == Alive && (t.seated || !m.seating) && !m.atFullFence(t)
	if m.waits.note(t.id, isListening, buffer.Listening); !buffer.Listening {
		m.allStale(t.id).ForgetAll()
	}
}

func (m *Machine) codeStaleIndex(c *codec, id int) {
	m.growThreads(id)
	buffer, view := &m.threads[id].buffer, m.lens.view(id)
	c.flags(&buffer.Listening)
	if c.decoding {
		buffer.Stale, view.buffered = buffer.Stale[:0], view.buffered[:0]
		c.addrs(&view.unfetched)
		return
	}
	var room [16]hw.Addr
	words := append(room[:0], view.unfetched...)
	for _, s := range buffer.Stale {
		words = append(words, wordOf(s.Addr))
	}
	slices.SortFunc(words, hw.Addr.Compare)
	words = slices.Compact(words)
	c.addrs(&words)
}

func (m *Machine) codeStaleWord(c *codec, id int, word hw.Addr) {
	buffer, view := &m.threads[id].buffer, m.lens.view(id)
	buffered, stale := m.lens.someAddrs[:0], m.lens.someStale[:0]
	if !c.decoding {
		buffered = slices.DeleteFunc(append(buffered, view.buffered...), func(a hw.Addr) bool { return wordOf(a) != word })
		stale = slices.DeleteFunc(append(stale, buffer.Stale...), func(s hw.Stale) bool { return wordOf(s.Addr) != word })
		slices.SortFunc(buffered, hw.Addr.Compare)
	}
	c.addrs(&buffered)
	c.stale(&stale)
	if m.lens.someAddrs, m.lens.someStale = buffered, stale; c.decoding {
		view.unfetched = slices.DeleteFunc(view.unfetched, func(a hw.Addr) bool { return a == word })
		view.buffered, buffer.Stale = append(view.buffered, buffered...), append(buffer.Stale, stale...)
		slices.SortStableFunc(buffer.Stale, func(a, b hw.Stale) int { return a.Addr.Compare(b.Addr) })
	}
}
