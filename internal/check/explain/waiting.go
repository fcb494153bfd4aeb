package explain

import (
	"slices"

	"molinete/internal/check/property"
	"molinete/internal/engine"
	"molinete/internal/engine/observe"
	"molinete/internal/i18n"
)

// Deadlock explains a run that ends with every live thread only waiting.
func (s *Story) Deadlock() Explanation {
	e := Explanation{Kind: "deadlock", Summary: append([]i18n.Message{i18n.M("check.deadlock")}, observe.ExplainDeadlock(s.m)...)}
	e.Threads = s.threads(func(status engine.Status) bool { return status.Alive })
	s.addCauses(&e)
	e.Notes = append(e.Notes, s.outsideSignal()...)
	return e
}

// WaitCycle explains a run that ends with some threads blocked on each other's mutexes or joins.
func (s *Story) WaitCycle() Explanation {
	e := Explanation{Kind: "deadlock", Summary: []i18n.Message{i18n.M("check.partial-deadlock")}, Threads: observe.LockCycle(s.m)}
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
			return property.Stuck(status) && !status.Wait.Timed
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
	graph := observe.Waits(s.m)
	for _, id := range threads[:min(len(threads), most)] {
		sentences = append(sentences, observe.ExplainThread(s.m, graph, id))
	}
	return sentences
}

func (s *Story) addCauses(e *Explanation) {
	graph := observe.Waits(s.m)
	e.Notes = slices.Concat(e.Notes, s.lostWakeUps(graph), s.reorderings())
	blockedOnly := len(graph.Cycle()) > 1
	graph = append(graph, s.spinners(e.Threads)...)
	slices.SortFunc(graph, func(a, b observe.Waiting) int { return a.Thread - b.Thread })
	if cycle := graph.Cycle(); len(cycle) > 1 {
		if e.Coffman = coffman(graph, cycle); !blockedOnly {
			e.Summary = append(e.Summary, i18n.M("wait.cycle", "threads", engine.Names(cycle)))
		}
	}
}

// spinners takes a thread that spins to wait for the last other thread that wrote something that it reads.
func (s *Story) spinners(threads []int) observe.WaitGraph {
	const most = 16
	var graph observe.WaitGraph
	for _, id := range threads[:min(len(threads), most)] {
		for _, place := range spinsOn(s.m.Clone(), id) {
			if writer := s.lastWriter(place); writer != id && writer != engine.NoThread {
				graph = append(graph, observe.Waiting{Thread: id, Place: place, For: []int{writer}})
				break
			}
		}
	}
	return graph
}

func (s *Story) lastWriter(place engine.Place) int {
	for _, e := range slices.Backward(s.events) {
		writes := (e.Kind == engine.EventStore || e.Kind == engine.EventUpdate) && e.Value != e.Old
		if writes && e.Place.Addr == place.Addr {
			return e.Thread
		}
	}
	return engine.NoThread
}

// coffman speaks of locks where the cycle is made of them, and otherwise (joins, messages) of what each thread owes.
func coffman(graph observe.WaitGraph, cycle []int) []Condition {
	var names i18n.List
	how := "-how"
	for _, id := range cycle {
		waiting, _ := graph.Of(id)
		if names = append(names, waiting.Place.Name); waiting.Place.Name == "" {
			how = "-owed"
		}
	}
	args := []any{
		"names", names, "held", names[0], "wanted", names[1],
		"first", name(cycle[0]), "thread", name(cycle[1]), "next", name(cycle[2%len(cycle)]), "threads", engine.Names(cycle),
	}
	var conditions []Condition
	for _, id := range []string{"check.coffman-exclusion", "check.coffman-hold", "check.coffman-preemption"} {
		conditions = append(conditions, Condition{i18n.M(id), i18n.M(id+how, args...)})
	}
	return append(conditions, Condition{i18n.M("check.coffman-cycle"), i18n.M("check.coffman-cycle-how", args...)})
}

// lostWakeUps finds, for each sleeper, the last wake-up that came before it slept or that went to another thread.
func (s *Story) lostWakeUps(graph observe.WaitGraph) []i18n.Message {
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
	threads := []int{1}
	for !property.Blocks(threads[0], s.m.Status(threads[0])) {
		threads[0]++
	}
	headline := i18n.M("check.blocks", "thread", name(threads[0]))
	return Explanation{Kind: "blocking", Summary: append([]i18n.Message{headline}, s.waits(threads)...), Threads: threads}
}
