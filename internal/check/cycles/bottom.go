package cycles

// Deadlock and stranding, by bottom strongly connected components: those that no step leaves. From every state some
// bottom component is reachable, and a run that gets into one stays there and can take each of its steps. So "there is
// a state from which a thread only waits, whatever is scheduled" means "in some bottom component it has no productive
// step". A step that ends the program, or leads to an unexpanded state, counts as leaving.

import (
	"iter"
	"maps"
	"slices"
	"sync"

	"molinete/internal/check/property"
	"molinete/internal/check/space"
	"molinete/internal/engine"
	"molinete/internal/engine/drive"
)

// Bottom is a bottom strongly connected component.
type Bottom struct {
	State    space.State // the nearest of its states
	Still    bool        // it has no step at all
	Stranded []int       // the threads that are stranded there, if that was asked
	nodes    []int32
}

// bottoms yields the nearest first.
func (a *Analysis) bottoms() iter.Seq[Bottom] {
	return func(yield func(Bottom) bool) {
		idle, components := a.graph.Idle, a.components
		for len(idle)+len(components) > 0 {
			var b Bottom
			var closed bool
			if len(components) == 0 || len(idle) > 0 && idle[0] < a.graph.State(components[0][0]) {
				node := a.graph.Node(idle[0])
				b, idle = Bottom{State: idle[0], Still: true, nodes: []int32{node}}, idle[1:]
				closed = node >= 0 && a.edges(b.nodes, func(space.Edge) bool { return false })
			} else {
				b, components = Bottom{State: a.graph.State(components[0][0]), nodes: components[0]}, components[1:]
				a.enter(b.nodes)
				closed = a.edges(b.nodes, func(e space.Edge) bool { _, ok := a.inside(e); return ok })
			}
			if closed && !yield(b) {
				return
			}
		}
	}
}

// works gives the test of whether a step of a bottom component does more than wait. See [engine.Taint].
func (a *Analysis) works(b Bottom) func(space.Edge) bool {
	whole := sync.OnceValue(func() (sum engine.Taint) {
		a.edges(b.nodes, func(e space.Edge) bool {
			sum = sum.With(a.space.Step(e).Taint())
			return true
		})
		return sum
	})
	return func(e space.Edge) bool {
		taint := a.space.Step(e).Taint()
		return e.Productive() || taint != engine.Taint{} && taint.Changes(whole())
	}
}

func (a *Analysis) deadlocked(b Bottom) bool {
	works := a.works(b)
	return a.edges(b.nodes, func(e space.Edge) bool { return !works(e) })
}

func (a *Analysis) awaitsSignal(b Bottom) bool {
	m := a.space.Signallable(b.State)
	return m != nil && drive.AwaitsSignal(m)
}

// Deadlock finds a state from which the program never ends and every live thread only waits.
func (a *Analysis) Deadlock() (Bottom, bool) {
	for b := range a.bottoms() {
		if a.deadlocked(b) && !a.awaitsSignal(b) {
			return b, true
		}
	}
	return Bottom{}, false
}

// Stranded finds a state from which the program never ends and some thread only waits for a lock, a semaphore, a
// condition, a message or a shared value.
func (a *Analysis) Stranded() (Bottom, bool) {
	for b := range a.bottoms() {
		if b.Stranded = a.stranded(b); len(b.Stranded) > 0 {
			return b, true
		}
	}
	return Bottom{}, false
}

// AlwaysStranded keeps those of some threads that are stranded in every bottom component.
func (a *Analysis) AlwaysStranded(threads []int) []int {
	for b := range a.bottoms() {
		stranded := a.stranded(b)
		threads = slices.DeleteFunc(threads, func(id int) bool { return !slices.Contains(stranded, id) })
	}
	return threads
}

func (a *Analysis) stranded(b Bottom) []int {
	works, polls := make([]bool, a.space.Threads()), make([]bool, a.space.Threads())
	isWork := a.works(b)
	a.edges(b.nodes, func(e space.Edge) bool {
		step := a.space.Step(e)
		works[step.Thread] = works[step.Thread] || isWork(e)
		polls[step.Thread] = polls[step.Thread] || step.Effects&engine.Polled != 0
		return true
	})
	var threads []int
	for id := range works {
		stuck := func(node int32) bool { return property.Stuck(a.standing(node, id).Status) }
		if !works[id] && (polls[id] || slices.ContainsFunc(b.nodes, stuck)) {
			threads = append(threads, id)
		}
	}
	if len(threads) == 0 {
		return nil
	}
	if m := a.space.Signallable(b.State); m != nil {
		threads, _ = drive.LeftWaiting(m, threads)
	}
	return threads
}

// WorkingInTheAbstract yields each bottom component in which some threads work only by storing abstract values, with
// those threads.
func (a *Analysis) WorkingInTheAbstract() iter.Seq2[space.State, []int] {
	return func(yield func(space.State, []int) bool) {
		for b := range a.bottoms() {
			isWork, works, productive := a.works(b), map[int]bool{}, map[int]bool{}
			a.edges(b.nodes, func(e space.Edge) bool {
				id := a.space.Step(e).Thread
				works[id], productive[id] = works[id] || isWork(e), productive[id] || e.Productive()
				return true
			})
			maps.DeleteFunc(works, func(id int, does bool) bool { return !does || productive[id] })
			if len(works) > 0 && !yield(b.State, slices.Sorted(maps.Keys(works))) {
				return
			}
		}
	}
}
