package explain

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/i18n"
)

// Deadlock explains a run that ends with every live thread only waiting.
func (s *Story) Deadlock() Explanation {
	e := Explanation{Kind: "deadlock", Summary: append([]i18n.Message{i18n.M("check.deadlock")}, s.m.ExplainDeadlock()...)}
	e.Threads = s.threads(func(status engine.Status) bool { return status.Alive })
	s.addCauses(&e)
	return e
}

// WaitCycle explains a run that ends with some threads blocked on each other's mutexes or joins.
func (s *Story) WaitCycle() Explanation {
	e := Explanation{Kind: "deadlock", Summary: []i18n.Message{i18n.M("check.partial-deadlock")}, Threads: s.m.LockCycle()}
	e.Summary = append(e.Summary, s.waits(e.Threads)...)
	if len(e.Threads) > 1 {
		e.Summary = append(e.Summary, i18n.M("wait.cycle", "threads", engine.Names(e.Threads)))
	}
	s.addCauses(&e)
	return e
}

// Stranded explains a run that ends with some threads waiting for good. With none given, it is those blocked.
func (s *Story) Stranded(threads []int) Explanation {
	if threads == nil {
		threads = s.threads(func(status engine.Status) bool {
			return status.Blocked && !status.Wait.Timed && status.Wait.Kind.Strands()
		})
	}
	headline := i18n.M("check.stranded", "threads", engine.Names(threads), "count", len(threads))
	e := Explanation{Kind: "stranded", Summary: append([]i18n.Message{headline}, s.waits(threads)...), Threads: threads}
	s.addCauses(&e)
	return e
}

func (s *Story) threads(test func(engine.Status) bool) []int {
	var threads []int
	for id := range s.m.Threads() {
		if test(s.m.Status(id)) {
			threads = append(threads, id)
		}
	}
	return threads
}

func (s *Story) waits(threads []int) []i18n.Message {
	const most = 12
	var sentences []i18n.Message
	graph := s.m.WaitGraph()
	for _, id := range threads[:min(len(threads), most)] {
		sentences = append(sentences, s.m.ExplainThread(graph, id))
	}
	return sentences
}

func (s *Story) addCauses(e *Explanation) {
	graph := s.m.WaitGraph()
	if cycle := graph.Cycle(); len(cycle) > 1 {
		e.Coffman = coffman(graph, cycle)
	}
	e.Notes = slices.Concat(e.Notes, s.lostWakeUps(graph), s.reorderings())
}

func coffman(graph engine.WaitGraph, cycle []int) []Condition {
	var names i18n.List
	for _, id := range cycle {
		if waiting, _ := graph.Of(id); waiting.Place.Name != "" {
			names = append(names, waiting.Place.Name)
		} else {
			names = append(names, i18n.M("wait.on-join", "other", name(waiting.Wait.Thread)))
		}
	}
	holder, held, wanted := name(cycle[1]), names[0], names[1]
	return []Condition{
		{i18n.M("check.coffman-exclusion"), i18n.M("check.coffman-exclusion-how", "names", names)},
		{i18n.M("check.coffman-hold"), i18n.M("check.coffman-hold-how", "thread", holder, "held", held, "wanted", wanted)},
		{i18n.M("check.coffman-preemption"), i18n.M("check.coffman-preemption-how", "thread", holder, "held", held)},
		{i18n.M("check.coffman-cycle"), i18n.M("check.coffman-cycle-how", "threads", engine.Names(cycle), "first", name(cycle[0]))},
	}
}

// lostWakeUps finds, for each sleeper, the last wake-up that came before it slept or that went to another thread.
func (s *Story) lostWakeUps(graph engine.WaitGraph) []i18n.Message {
	var notes []i18n.Message
	for _, w := range graph {
		if w.Wait.Kind == engine.OnMutex || w.Wait.Kind == engine.OnSemaphore || len(notes) == 3 {
			continue
		}
		asleep := true
		for i, e := range slices.Backward(s.events) {
			asleep = asleep && (e.Thread != w.Thread || e.Kind != engine.EventBlock)
			signals := e.Kind == engine.EventSignal && e.Place.Addr == w.Wait.Addr
			args := []any{"other", name(e.Thread), "line", e.Pos.Line, "name", e.Place.Name, "thread", name(w.Thread)}
			switch {
			case signals && e.Failed:
				notes = append(notes, i18n.M("check.lost-signal", args...))
			case signals && asleep && i+1 < len(s.events):
				notes = append(notes, i18n.M("check.signal-to-another", append(args, "woken", name(s.events[i+1].Other))...))
			case e.Kind == engine.EventUnpark && e.Failed && e.Other == w.Thread:
				notes = append(notes, i18n.M("check.lost-unpark", args...))
			case e.Other != w.Thread || e.Kind != engine.EventWake && e.Kind != engine.EventUnpark:
				continue
			}
			break
		}
	}
	return notes
}

// Blocking explains a run that ends with a thread other than main blocked.
func (s *Story) Blocking() Explanation {
	threads := slices.DeleteFunc(s.threads(func(status engine.Status) bool {
		return status.Blocked && status.Wait.Kind != engine.OnTime
	}), func(id int) bool { return id == 0 })[:1]
	headline := i18n.M("check.blocks", "thread", name(threads[0]))
	return Explanation{Kind: "blocking", Summary: append([]i18n.Message{headline}, s.waits(threads)...), Threads: threads}
}
