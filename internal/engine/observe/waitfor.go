package observe

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/i18n"
)

// Waiting is one blocked thread in the wait-for graph.
type Waiting struct {
	Thread int
	Line   int
	Wait   engine.Wait
	Place  engine.Place // of the lock, semaphore or condition, if there is one
	For    []int        // the threads that it is known to wait for
}

// WaitGraph is the blocked threads, in order.
type WaitGraph []Waiting

// Waits lists every thread that is blocked with no time limit, whether or not it has been seen to.
func Waits(m *engine.Machine) WaitGraph {
	var graph WaitGraph
	for id := range m.Threads() {
		status := m.Status(id)
		if !status.Blocked || status.Wait.Timed {
			continue
		}
		t := m.Thread(id)
		waiting := Waiting{Thread: id, Line: t.Pos().Line, Wait: status.Wait, For: m.Awaited(status.Wait)}
		if status.Wait.Addr.Pointer != 0 {
			waiting.Place = m.PlaceFor(t, status.Wait.Addr)
		}
		graph = append(graph, waiting)
	}
	return graph
}

// Of finds a thread in the graph.
func (g WaitGraph) Of(thread int) (Waiting, bool) {
	at, found := slices.BinarySearchFunc(g, thread, func(w Waiting, thread int) int { return w.Thread - thread })
	if !found {
		return Waiting{}, false
	}
	return g[at], true
}

// Cycle gives threads of which each waits for the next and the last for the first, from the lowest. It may be nil.
func (g WaitGraph) Cycle() []int {
	explored := map[int]bool{}
	var search func(path []int, thread int) []int
	search = func(path []int, thread int) []int {
		if at := slices.Index(path, thread); at >= 0 {
			return path[at:]
		}
		waiting, blocked := g.Of(thread)
		if !blocked || explored[thread] {
			return nil
		}
		explored[thread] = true
		for _, next := range waiting.For {
			if cycle := search(append(path, thread), next); cycle != nil {
				return cycle
			}
		}
		return nil
	}
	for _, waiting := range g {
		if cycle := search(nil, waiting.Thread); cycle != nil {
			lowest := slices.Index(cycle, slices.Min(cycle))
			return slices.Concat(cycle[lowest:], cycle[:lowest])
		}
	}
	return nil
}

// ExplainWait says in a sentence what a thread waits for.
func ExplainWait(m *engine.Machine, w Waiting) i18n.Message {
	what := i18n.M("wait.on-"+string(w.Wait.Kind), "name", w.Place.Name, "other", engine.ThreadName(w.Wait.Thread))
	id := "wait.waits"
	switch {
	case len(w.For) == 0 || w.For[0] >= m.Threads():
	case len(w.For) == 1 && m.Thread(w.For[0]).Life() == engine.Stopped:
		id = "wait.waits-for-stopped"
	case w.Wait.Kind == engine.OnJoin || w.Wait.OnThread:
	case len(w.For) == 1 && w.For[0] == w.Thread:
		id = "wait.waits-for-itself"
	case len(w.For) == 1 && m.Thread(w.For[0]).Life() == engine.Finished:
		id = "wait.waits-for-ended"
	default:
		id = "wait.waits-for-holder"
	}
	return i18n.M(id, "thread", engine.ThreadName(w.Thread), "line", w.Line, "what", what, "holders", engine.Names(w.For), "count", len(w.For))
}

// ExplainThread says in a sentence why a live thread gets no further. One that is not blocked is taken to be
// spinning, or kept from a core.
func ExplainThread(m *engine.Machine, graph WaitGraph, id int) i18n.Message {
	t, status := m.Thread(id), m.Status(id)
	name, line := engine.ThreadName(id), t.Pos().Line
	switch waiting, blocked := graph.Of(id); {
	case blocked:
		return ExplainWait(m, waiting)
	case status.Blocked && status.Wait.Addr.Pointer != 0:
		return ExplainWait(m, Waiting{Thread: id, Line: line, Wait: status.Wait, Place: m.PlaceFor(t, status.Wait.Addr)})
	case !status.Blocked && (!status.Able || !t.Masked && m.AllCoresMasked()):
		return i18n.M("wait.no-core", "thread", name, "line", line)
	case status.Intent.Addr.Size > 0:
		return i18n.M("wait.spins-on", "thread", name, "line", line, "name", m.Request(id).Place.Name)
	default:
		return i18n.M("wait.spins", "thread", name, "line", line)
	}
}

// LockCycle gives threads that are blocked in a cycle on each other's mutexes or joins, which nothing can break.
func LockCycle(m *engine.Machine) []int {
	var graph WaitGraph
	for id := range m.Threads() {
		if s := m.Status(id); s.Blocked && !s.Wait.Timed && (s.Wait.Kind == engine.OnMutex || s.Wait.Kind == engine.OnJoin) {
			graph = append(graph, Waiting{Thread: id, For: m.Awaited(s.Wait)})
		}
	}
	return graph.Cycle()
}

// mostExplained is the number of threads that an explanation names one by one.
const mostExplained = 12

// ExplainDeadlock says why each live thread only waits, and names the cycle if there is one.
func ExplainDeadlock(m *engine.Machine) []i18n.Message {
	graph := Waits(m)
	var sentences []i18n.Message
	for id := range m.Threads() {
		if m.Thread(id).Life() == engine.Alive {
			sentences = append(sentences, ExplainThread(m, graph, id))
		}
	}
	if more := len(sentences) - mostExplained; more > 1 {
		sentences = append(sentences[:mostExplained], i18n.M("wait.more", "count", more))
	}
	if cycle := graph.Cycle(); len(cycle) > 1 {
		sentences = append(sentences, i18n.M("wait.cycle", "threads", engine.Names(cycle)))
	}
	return sentences
}
