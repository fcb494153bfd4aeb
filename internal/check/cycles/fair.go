package cycles

// Fair cycles, as in the emptiness check of a Streett automaton. A run that stays in a strongly connected component can
// take every one of its edges, so the component holds a fair run if the sum of its edges is a fair loop, as package
// property defines that. If a thread or a buffered store is passed over in all of it, it is in every part too. But
// where the fault lies with certain edges, such as reads of a value that is stale for ever, those are taken out and
// the components that remain are tried in turn.

import (
	"slices"

	"molinete/internal/check/property"
	"molinete/internal/check/space"
	"molinete/internal/engine"
)

// Lasso is a fair run that comes to State and then repeats Loop for ever. With no Loop, it just stays there.
type Lasso struct {
	State      space.State
	Loop       []engine.Move
	Thread     int  // the one that starves, or takes endless steps
	Deadlocked bool // no run from State gets anywhere
}

// query says which endless runs are sought.
type query struct {
	property.Liveness
	dropped filter
	masked  bool // every core keeps interrupts off
}

// Starvation finds a fair run in which some thread is trying and never gets in.
func (a *Analysis) Starvation() (Lasso, bool) {
	for id := range a.space.Threads() {
		if !a.space.Found.Tried[id] {
			continue
		}
		if lasso, ok := a.Violation(property.Starvation(id)); ok {
			return lasso, true
		}
	}
	return Lasso{}, false
}

// EndlessSteps finds any run, fair or not, in which a thread other than main takes steps for ever.
func (a *Analysis) EndlessSteps() (Lasso, bool) {
	for _, component := range a.components {
		a.enter(component)
		w := a.walkFrom(component[0], nil)
		if w.toEdge((*property.Action).BreaksWaitFreedom) {
			thread := w.steps[len(w.steps)-1].Thread
			w.close()
			return Lasso{State: a.graph.State(component[0]), Loop: w.moves(), Thread: thread}, true
		}
	}
	return Lasso{}, false
}

// Violation finds a fair run that violates a liveness property. It prefers one that is a deadlock.
func (a *Analysis) Violation(l property.Liveness) (lasso Lasso, found bool) {
	q := query{Liveness: l}
	if l.Entry {
		q.dropped = l.MetBy
	}
	for b := range a.bottoms() {
		switch {
		case !a.deadlocked(b):
		case b.Still:
			lasso, found = Lasso{State: b.State}, a.pending(b.State, l)
		default:
			lasso, found = a.seekIn(b.nodes, q)
		}
		if found {
			lasso.Deadlocked, lasso.Thread = true, l.Thread
			return lasso, true
		}
	}
	for i := 0; i < len(a.components) && !found; i++ {
		lasso, found = a.seekIn(a.components[i], q)
	}
	if l.Entry { // a run may also stay where all who could move are resting
		at := slices.IndexFunc(a.graph.Idle, func(state space.State) bool { return a.pending(state, l) })
		if at >= 0 && (!found || a.graph.Idle[at] <= lasso.State) {
			lasso, found = Lasso{State: a.graph.Idle[at]}, true
		}
	}
	lasso.Thread = l.Thread
	return lasso, found
}

func (a *Analysis) pending(state space.State, l property.Liveness) bool {
	for id := range a.space.Threads() {
		if l.Pending(id, &a.space.Thread(state, id).Standing) {
			return true
		}
	}
	return false
}

func (a *Analysis) standing(node int32, thread int) *property.Standing {
	return &a.space.Thread(a.graph.State(node), thread).Standing
}

func (a *Analysis) seekIn(component []int32, q query) (Lasso, bool) {
	if lasso, ok := a.refine(component, q); ok || !a.space.Found.Masks {
		return lasso, ok
	}
	q.masked = true
	return a.refine(slices.DeleteFunc(slices.Clone(component), func(node int32) bool {
		return !a.space.AllCoresMasked(a.graph.State(node))
	}), q)
}

func (a *Analysis) refine(nodes []int32, q query) (Lasso, bool) {
	for _, component := range a.split(nodes, q.dropped) {
		start := slices.IndexFunc(component, func(node int32) bool { return a.pending(a.graph.State(node), q.Liveness) })
		if start < 0 || a.ctx.Err() != nil {
			continue
		}
		a.enter(component)
		sum := a.sum(component, q.dropped)
		switch a.debt(sum, component, component[start], q).Kind {
		case property.Fair:
			return Lasso{State: a.graph.State(component[start]), Loop: a.fairLoop(component[start], sum, q)}, true
		case property.OwesStep, property.OwesDrain:
			continue
		default:
		}
		stricter := q
		stricter.dropped = func(step *property.Action) bool { return q.dropped.drops(step) || sum.CannotRepeat(step) }
		if lasso, ok := a.refine(component, stricter); ok {
			return lasso, true
		}
	}
	return Lasso{}, false
}

// sum adds up the edges inside the entered component.
func (a *Analysis) sum(component []int32, dropped filter) *property.Loop {
	sum := property.NewLoop(a.space.Threads())
	a.edges(component, func(e space.Edge) bool {
		if _, ok := a.inside(e); ok && !dropped.drops(&a.space.Step(e).Action) {
			sum.Add(&a.space.Step(e).Action)
		}
		return true
	})
	return sum
}

// debt judges a loop that passes some nodes, of which start is one.
func (a *Analysis) debt(loop *property.Loop, nodes []int32, start int32, q query) property.Debt {
	excused := func(id int) bool {
		return slices.ContainsFunc(nodes, func(node int32) bool { return q.Excuses(a.standing(node, id), q.masked) })
	}
	return loop.Debt(excused, func(id int) []engine.Intent { return a.space.Buffered(a.graph.State(start), id) })
}
