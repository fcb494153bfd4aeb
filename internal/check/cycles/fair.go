package cycles

// Fair cycles, as in the emptiness check of a Streett automaton. A run that stays in a strongly connected component can
// take every one of its edges, so the component holds a fair run if the sum of its edges is a fair loop, as package
// property defines that. If a thread or a buffered store is passed over in all of it, it is in every part too. But
// where the fault lies with certain edges, such as reads of a value that is stale for ever, those are taken out and
// the components that remain are tried in turn.
//
// A random draw is held to more than package property asks of a loop: in each state where the run keeps making it, it
// must take every value (Pnueli's extreme fairness). Otherwise two draws could take all their values and yet always
// agree, which has probability 0.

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
	among   func(node int32) bool // if set, the nodes that such a run may stay in
	masked  bool                  // every core keeps interrupts off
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
		w := a.walkFrom(component[0], query{})
		if w.toEdge((*property.Action).BreaksWaitFreedom) {
			thread := w.steps[len(w.steps)-1].Thread
			w.close()
			return Lasso{State: a.graph.State(component[0]), Loop: w.moves(), Thread: thread}, true
		}
	}
	return Lasso{}, false
}

// Violation finds a fair run that violates a liveness property. It prefers one that is a deadlock.
func (a *Analysis) Violation(l property.Liveness) (Lasso, bool) { return a.seek(query{Liveness: l}) }

func (a *Analysis) seek(q query) (lasso Lasso, found bool) {
	l := q.Liveness
	if l.Entry {
		q.dropped = func(edge uint32) bool { return l.MetBy(&a.step(edge).Action) }
	}
	for b := range a.bottoms() {
		switch {
		case !a.deadlocked(b):
		case b.Still:
			lasso, found = Lasso{State: b.State}, a.pending(b.State, q)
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
		at := slices.IndexFunc(a.graph.Idle, func(state space.State) bool { return a.pending(state, q) })
		if at >= 0 && (!found || a.graph.Idle[at] <= lasso.State) {
			lasso, found = Lasso{State: a.graph.Idle[at]}, true
		}
	}
	lasso.Thread = l.Thread
	return lasso, found
}

func (a *Analysis) pending(state space.State, q query) bool {
	if q.among != nil {
		return q.among(a.graph.Node(state))
	}
	for id := range a.space.Threads() {
		if q.Pending(id, &a.space.Thread(state, id).Standing) {
			return true
		}
	}
	return false
}

func (a *Analysis) standing(node int32, thread int) *property.Standing {
	return &a.space.Thread(a.graph.State(node), thread).Standing
}

func (a *Analysis) seekIn(component []int32, q query) (Lasso, bool) {
	if q.among != nil {
		component = slices.DeleteFunc(slices.Clone(component), func(node int32) bool { return !q.among(node) })
	}
	if lasso, ok := a.refine(component, q); ok || !a.space.Found.Masks {
		return lasso, ok
	}
	q.masked = true
	return a.refine(slices.DeleteFunc(slices.Clone(component), func(node int32) bool {
		return !a.space.AllCoresMasked(a.graph.State(node))
	}), q)
}

func (a *Analysis) refine(nodes []int32, q query) (Lasso, bool) {
	unfair, dropped := map[uint32]bool{}, q.dropped
	for pending := a.split(nodes, q.dropped); len(pending) > 0 && a.ctx.Err() == nil; {
		component := pending[0]
		pending = pending[1:]
		start := slices.IndexFunc(component, func(node int32) bool { return a.pending(a.graph.State(node), q) })
		if start < 0 {
			continue
		}
		a.enter(component)
		sum, draws := a.sum(component, q)
		debt, before := a.debt(sum, component, component[start], q).Kind, len(unfair)
		if debt == property.OwesStep || debt == property.OwesDrain {
			continue
		}
		if debt != property.Fair || draws {
			a.markUnfair(component, sum, q, unfair)
		}
		if len(unfair) == before {
			return Lasso{State: a.graph.State(component[start]), Loop: a.fairLoop(component[start], sum, q)}, true
		}
		q.dropped = func(edge uint32) bool { return unfair[edge] || dropped != nil && dropped(edge) }
		pending = append(a.split(component, q.dropped), pending...)
	}
	return Lasso{}, false
}

// sum adds up the edges inside the entered component, and reports whether any is a random draw.
func (a *Analysis) sum(component []int32, q query) (sum *property.Loop, draws bool) {
	sum = q.NewLoop(a.space.Threads())
	for _, node := range component {
		for edge := range a.kept(node, q.dropped) {
			step := a.step(edge)
			sum.Add(&step.Action)
			draws = draws || step.Draws() > 0
		}
	}
	return sum, draws
}

// markUnfair finds the edges of the entered component that no fair run inside it can keep taking.
func (a *Analysis) markUnfair(component []int32, sum *property.Loop, q query, unfair map[uint32]bool) {
	var found []uint32
	for _, node := range component {
		for edge := range a.kept(node, q.dropped) {
			if step := a.step(edge); sum.CannotRepeat(&step.Action) || step.Draws() > 0 && !a.keepsEveryValue(node, step, q) {
				found = append(found, edge)
			}
		}
	}
	for _, edge := range found {
		unfair[edge] = true
	}
}

// keepsEveryValue reports whether a run can stay in the entered component whatever the draw that a step begins with gives.
func (a *Analysis) keepsEveryValue(node int32, draw *space.Step, q query) bool {
	stays := map[engine.Move]bool{}
	for edge := range a.kept(node, q.dropped) {
		stays[a.step(edge).Moves[0]] = true
	}
	return !slices.ContainsFunc(a.space.Thread(a.graph.State(node), draw.Thread).Steps, func(other space.Step) bool {
		return other.Draws() > 0 && !stays[other.Moves[0]]
	})
}

// debt judges a loop that passes some nodes, of which start is one.
func (a *Analysis) debt(loop *property.Loop, nodes []int32, start int32, q query) property.Debt {
	excused := func(id int) bool {
		return slices.ContainsFunc(nodes, func(node int32) bool { return q.Excuses(a.standing(node, id), q.masked) })
	}
	return loop.Debt(excused, func(id int) []engine.Intent { return a.space.Buffered(a.graph.State(start), id) })
}
