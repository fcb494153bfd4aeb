package observe

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/isa"
)

// Racer is one side of a data race.
type Racer struct {
	engine.Intent
	Thread   int
	Pos      isa.Pos
	Buffered bool
}

// Race is two accesses that are both about to be made. When a plain access races with the write that left its
// thread a stale value, there is only the First, and the Second has NoThread.
type Race struct {
	First, Second Racer
}

// Races lists data races in the present state: at least one for each access that is in any.
func Races(m *engine.Machine) []Race {
	var racers []Racer
	for id := range m.Threads() {
		for _, e := range m.StoreBuffer(id).Entries {
			racers = append(racers, Racer{engine.Intent{Addr: e.Addr, Write: true, Atomic: e.Atomic}, id, e.Pos, true})
		}
		status := m.Status(id)
		for _, intent := range status.Intents() {
			racers = append(racers, Racer{Intent: intent, Thread: id, Pos: m.Thread(id).Pos()})
		}
	}
	var races []Race
	writers := slices.DeleteFunc(slices.Clone(racers), func(r Racer) bool { return !r.Write })
	for _, a := range racers {
		others := writers
		if a.Write {
			others = racers
		}
		if at := slices.IndexFunc(others, func(b Racer) bool { return a.Thread != b.Thread && a.Races(b.Intent) }); at >= 0 {
			races = append(races, Race{a, others[at]})
		} else if a.Stale && !a.Atomic {
			races = append(races, Race{a, Racer{Thread: engine.NoThread}})
		}
	}
	return races
}
