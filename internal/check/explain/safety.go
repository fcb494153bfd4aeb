package explain

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/i18n"
)

var name = engine.ThreadName

// Ending explains a run that ends in a failed assertion or a fault.
func (s *Story) Ending() Explanation {
	ending := s.m.Ending()
	return Explanation{
		Kind: string(ending.Kind), Summary: []i18n.Message{ending.Message}, Threads: []int{ending.Thread},
		Notes: slices.Concat(s.lostUpdate(), s.reorderings(), s.spuriousWakeUp(), s.outsideSignal()),
	}
}

// Crowding explains a run that ends with too many threads in a critical section.
func (s *Story) Crowding() Explanation {
	e := Explanation{Kind: "exclusion", Notes: slices.Concat(s.reorderings(), s.spuriousWakeUp(), s.outsideSignal())}
	section, found := 0, false
	for id := range s.m.Threads() {
		for _, inside := range s.m.Thread(id).Inside {
			if s.m.Occupancy(inside.ID).Crowded() && (!found || inside.ID == section) {
				section, found, e.Threads = inside.ID, true, append(e.Threads, id)
			}
		}
	}
	id, occupancy := "check.crowded", s.m.Occupancy(section)
	if occupancy.Writers <= occupancy.Limit {
		id = "check.crowded-readers"
	} else if occupancy.Limit != 1 {
		id = "check.crowded-limit"
	}
	e.Summary = []i18n.Message{i18n.M(id, "threads", engine.Names(e.Threads), "section", section, "limit", occupancy.Limit)}
	return e
}

// lostUpdate finds the first store that overwrites another thread's, having loaded the value from before it.
func (s *Story) lostUpdate() []i18n.Message {
	type reader struct {
		thread int
		addr   hw.Addr
	}
	loads, missed := map[reader]engine.Event{}, map[reader]int{}
	for _, e := range s.events {
		me := reader{e.Thread, e.Place.Addr}
		if e.Kind == engine.EventLoad {
			loads[me] = e
			delete(missed, me)
		}
		if e.Kind != engine.EventStore {
			continue
		}
		if other, lost := missed[me]; lost {
			load := loads[me]
			return []i18n.Message{i18n.M("check.lost-update", "thread", name(e.Thread), "other", name(other),
				"name", e.Place.Name, "old", load.Value.String(), "value", e.Value.String(), "line", e.Pos.Line)}
		}
		delete(loads, me)
		for waiting := range loads {
			if waiting.addr == me.addr {
				missed[waiting] = e.Thread
			}
		}
	}
	return nil
}

// reorderings names the last few loads that missed a store, because it was buffered or because they read stale.
func (s *Story) reorderings() []i18n.Message {
	const most = 3
	var notes []i18n.Message
	told := map[[2]int]bool{}
	tell := func(load engine.Event, note i18n.Message) {
		if key := [2]int{load.Thread, load.Pos.Line}; !told[key] && len(notes) < most {
			told[key], notes = true, append(notes, note)
		}
	}
	for _, h := range slices.Backward(s.hidden) {
		tell(h.load, i18n.M("check.still-buffered", "other", name(h.thread), "name", h.load.Place.Name, "value", h.value.String(),
			"stored", h.line, "thread", name(h.load.Thread), "old", h.load.Value.String(), "line", h.load.Pos.Line))
	}
	for _, e := range slices.Backward(s.events) {
		if e.Source == engine.FromStale {
			tell(e, i18n.M("check.read-stale", "thread", name(e.Thread), "name", e.Place.Name, "value", e.Value.String(), "line", e.Pos.Line))
		}
	}
	slices.Reverse(notes)
	return notes
}

func (s *Story) spuriousWakeUp() []i18n.Message {
	for _, e := range s.events {
		if e.Kind == engine.EventSpurious {
			return []i18n.Message{i18n.M("check.spurious", "thread", name(e.Thread), "name", e.Place.Name, "line", e.Pos.Line)}
		}
	}
	return nil
}

func (s *Story) outsideSignal() []i18n.Message {
	for _, e := range s.events {
		if e.Kind == engine.EventOutsideSignal {
			return []i18n.Message{i18n.M("check.outside-signal", "signal", e.Text)}
		}
	}
	return nil
}
