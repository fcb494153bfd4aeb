package fences

// A fence can change a run only where its thread goes on with an earlier store still buffered, or later reads a
// stale value that the fence would have dropped. A fence anywhere else could be passed just before the thread's next
// step at no cost, and the run would fail as before.

import (
	"maps"
	"slices"

	"molinete/internal/check/trace"
	"molinete/internal/engine"
	"molinete/internal/hw"
)

// history is the sites that one thread has passed, and where among them each of its pending effects began.
type history struct {
	passed  []int           // sites, in order
	settled int             // how many of them a step has followed
	stores  []int           // for each buffered store, how many had been passed before it
	stale   map[hw.Addr]int // for each address with stale values, how many had been settled before it had any
}

// suspects lists the sites at which a fence might stop a run. With races, an access counts before it is made.
func (p *probed) suspects(start *engine.Machine, run trace.Trace, races bool) []int {
	m, found, histories := start.Clone(), map[int]bool{}, map[int]*history{}
	blame := func(sites []int) {
		for _, i := range sites {
			found[i] = true
		}
	}
	run.Loop = slices.Concat(run.Loop, run.Loop) // what the end of one turn leaves may matter in the next
	for move := range run.Moves(m) {
		if histories[move.Thread] == nil {
			histories[move.Thread] = &history{stale: map[hw.Addr]int{}}
		}
		h := histories[move.Thread]
		if site, atProbe := p.siteAt(m, move); atProbe {
			h.passed = append(h.passed, site)
			m.Apply(move)
		} else {
			h.apply(m, move, races, blame)
		}
	}
	for id, h := range histories {
		if races && m.Status(id).Alive {
			h.settle(m.StoreBuffer(id))
			blame(h.sinceOldestStore())
			blame(h.sinceStale(m.Status(id).Intent.Addr))
		}
	}
	return slices.Sorted(maps.Keys(found))
}

func (h *history) apply(m *engine.Machine, move engine.Move, races bool, blame func([]int)) {
	if move.Kind == engine.Drain {
		blame(h.passed[h.stores[0]:h.stores[move.Choice]])
		h.stores = slices.Delete(h.stores, move.Choice, move.Choice+1)
		m.Apply(move)
		return
	}
	h.settle(m.StoreBuffer(move.Thread))
	result := m.Apply(move)
	blame(h.sinceStale(result.ReadStale))
	// A store that only joins the buffer might as well have waited.
	stored := len(m.StoreBuffer(move.Thread).Entries) > len(h.stores)
	if !stored || races || m.Ending() != nil {
		blame(h.sinceOldestStore())
	}
	for len(h.stores) < len(m.StoreBuffer(move.Thread).Entries) {
		h.stores = append(h.stores, len(h.passed))
	}
}

func (h *history) settle(port *hw.StoreBuffer) {
	held := map[hw.Addr]int{}
	for _, stale := range port.Stale {
		since, known := h.stale[stale.Addr]
		if !known {
			since = h.settled
		}
		held[stale.Addr] = since
	}
	h.stale, h.settled = held, len(h.passed)
}

func (h *history) sinceOldestStore() []int {
	if len(h.stores) == 0 {
		return nil
	}
	return h.passed[h.stores[0]:]
}

func (h *history) sinceStale(read hw.Addr) []int {
	since := len(h.passed)
	for addr, from := range h.stale {
		if read.Size > 0 && addr.Overlaps(read) {
			since = min(since, from)
		}
	}
	return h.passed[since:]
}
