package cycles

// Traps: components that no step leaves. Whatever is scheduled, a run that gets into one stays there and can take
// each of its steps, so "from here on a thread only waits" means "in some trap it has no productive step".

import (
	"slices"

	"molinete/internal/check/space"
	"molinete/internal/engine"
)

// Trap is a state in a trap.
type Trap struct {
	State   space.State
	Still   bool  // it has no step at all
	Threads []int // those that are stranded there
	nodes   []int32
}

// traps visits the traps, the nearest first, until visit returns false.
func (a *Analysis) traps(visit func(Trap) bool) {
	idle, components := a.graph.Idle, a.components
	for len(idle)+len(components) > 0 {
		var trap Trap
		var closed bool
		if len(components) == 0 || len(idle) > 0 && idle[0] < a.graph.State(components[0][0]) {
			node := a.graph.Node(idle[0])
			trap, idle = Trap{State: idle[0], Still: true, nodes: []int32{node}}, idle[1:]
			closed = node >= 0 && a.edges(trap.nodes, func(space.Edge) bool { return false })
		} else {
			trap, components = Trap{State: a.graph.State(components[0][0]), nodes: components[0]}, components[1:]
			a.enter(trap.nodes)
			closed = a.edges(trap.nodes, func(e space.Edge) bool { _, ok := a.inside(e); return ok })
		}
		if closed && !visit(trap) {
			return
		}
	}
}

func (a *Analysis) barren(trap Trap) bool {
	return a.edges(trap.nodes, func(e space.Edge) bool { return !e.Productive() })
}

// Deadlock finds a state from which the program never ends and every live thread only waits.
func (a *Analysis) Deadlock() (found Trap, ok bool) {
	a.traps(func(trap Trap) bool {
		found, ok = trap, a.barren(trap)
		return !ok
	})
	return found, ok
}

// Stranded finds a state from which the program never ends and some thread only waits for a lock, a semaphore, a
// condition, a message or a shared value.
func (a *Analysis) Stranded() (found Trap, ok bool) {
	a.traps(func(trap Trap) bool {
		trap.Threads = a.stranded(trap)
		found, ok = trap, len(trap.Threads) > 0
		return !ok
	})
	return found, ok
}

func (a *Analysis) stranded(trap Trap) []int {
	works, polls := make([]bool, a.space.Threads()), make([]bool, a.space.Threads())
	a.edges(trap.nodes, func(e space.Edge) bool {
		step := a.space.Step(e)
		works[step.Thread] = works[step.Thread] || e.Productive()
		polls[step.Thread] = polls[step.Thread] || step.Effects&engine.Polled != 0
		return true
	})
	var threads []int
	for id := range works {
		blocked := func(node int32) bool {
			offer := a.space.Thread(a.graph.State(node), id)
			return offer.Blocked && offer.Wait.Kind.Strands()
		}
		if !works[id] && (polls[id] || slices.ContainsFunc(trap.nodes, blocked)) {
			threads = append(threads, id)
		}
	}
	return threads
}
