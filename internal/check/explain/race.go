package explain

import (
	"context"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/engine/observe"
	"molinete/internal/hw"
	"molinete/internal/i18n"
)

// RaceAt finds a race on an address in a machine's state. A zero address matches any.
func RaceAt(m *engine.Machine, a hw.Addr) (observe.Race, bool) {
	for _, race := range observe.Races(m) {
		if a == (hw.Addr{}) || race.First.Addr.Overlaps(a) {
			return race, true
		}
	}
	return observe.Race{}, false
}

// RacePlace names the memory of a race.
func RacePlace(m *engine.Machine, race observe.Race) engine.Place {
	for _, side := range []observe.Racer{race.First, race.Second} {
		if side.Thread != engine.NoThread && !side.Buffered {
			return m.PlaceFor(m.Thread(side.Thread), side.Addr)
		}
	}
	return m.Place(race.First.Addr)
}

// Race explains a run that ends with two accesses to an address racing. The variables are all that race in the
// program, and spunOn are those of them that threads spin on.
func (s *Story) Race(a hw.Addr, variables, spunOn []string) Explanation {
	race, _ := RaceAt(s.m, a)
	place := RacePlace(s.m, race).Name
	e := Explanation{Kind: "race", Threads: []int{race.First.Thread}}
	sentence := i18n.M("check.race-stale", "name", place, "first", describe(race.First))
	if race.Second.Thread != engine.NoThread {
		e.Threads = append(e.Threads, race.Second.Thread)
		sentence = i18n.M("check.race", "name", place, "first", describe(race.First), "second", describe(race.Second))
	}
	e.Summary = []i18n.Message{sentence}
	switch {
	case len(spunOn) == len(variables):
		e.Kind, e.Notes = "spin-lock", []i18n.Message{sentence, i18n.M("check.spin-needs-atomics")}
		e.Summary = []i18n.Message{i18n.M("check.races-spin", "names", list(variables), "count", len(variables))}
	case len(variables) > 1:
		e.Notes = append(e.Notes, i18n.M("check.races-all", "names", list(variables)))
	}
	if len(spunOn) > 0 && len(spunOn) < len(variables) {
		e.Notes = append(e.Notes, i18n.M("check.races-some-spin", "names", list(spunOn)))
	}
	return e
}

func list(names []string) i18n.List {
	items := make(i18n.List, len(names))
	for i, name := range names {
		items[i] = name
	}
	return items
}

func describe(side observe.Racer) i18n.Message {
	id := "check.about-to-read"
	if side.Buffered {
		id = "check.has-buffered"
	} else if side.Write {
		id = "check.about-to-write"
	}
	return i18n.M(id, "thread", name(side.Thread), "line", side.Pos.Line)
}

// SpunOn gives those of some variables that a thread is seen to spin on. It samples short random runs, and in their
// states lets each thread run alone to see whether it comes back to where it was.
func SpunOn(ctx context.Context, start *engine.Machine, variables []string) []string {
	const runs, steps, mostThreads, budget = 12, 60, 8, 16 << 20
	const mostTurns = 1 << 16
	spun, spent := map[string]bool{}, 0
	tried := map[string]bool{}
	for seed := range uint64(runs) {
		m := start.Clone()
		drive.Run(ctx, m, drive.Options{Seed: seed, Steps: steps + 20*int(seed), Turns: mostTurns, Observe: func(move engine.Move, _ *engine.Result) bool {
			if id := move.Thread; m.Ending() == nil && id <= mostThreads && m.Status(id).Alive && mayPoll(m, id, variables, spun, tried) {
				spent += m.Size()
				for _, place := range spinsOn(m.Clone(), id) {
					spun[place.Variable] = true
				}
			}
			return spent < budget
		}})
	}
	return slices.DeleteFunc(slices.Clone(variables), func(variable string) bool { return !spun[variable] })
}

// mayPoll reports whether a thread is about to read a variable not yet known to be spun on, in a state that is new.
func mayPoll(m *engine.Machine, id int, variables []string, spun, tried map[string]bool) bool {
	if status := m.Status(id); status.Intent.Addr.Size == 0 || status.Intent.Write && !status.Intent.Atomic {
		return false
	}
	if variable := m.Request(id).Place.Variable; spun[variable] || !slices.Contains(variables, variable) || m.Size() > 1<<20 {
		return false
	}
	state := name(id) + m.Fingerprint()
	fresh := !tried[state]
	tried[state] = true
	return fresh
}

// spinsOn runs one thread alone, and if it only spins gives the places that it reads meanwhile.
func spinsOn(m *engine.Machine, id int) []engine.Place {
	const longestLoop, mostPrivate = 48, 1 << 18
	turns := m.Turns()
	var monitor drive.Monitor
	var read []engine.Place
	for range 2 * longestLoop {
		move, ok := drive.Solo(id).Pick(m, nil)
		if drains := m.DrainMoves(id, nil); len(drains) > 0 {
			m.Apply(drains[0])
			continue
		}
		if monitor.Spinning(id) && ok {
			read = append(read, m.Request(id).Place)
		}
		if !ok || move.Kind == engine.Compute && m.Turns() > turns+mostPrivate || monitor.Apply(m, move).Effects&engine.Productive != 0 || m.Ending() != nil {
			return nil
		}
	}
	return read
}
