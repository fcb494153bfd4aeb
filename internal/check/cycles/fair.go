package cycles

// Fair cycles. A run that stays in a component can take every one of its edges, so the component holds a fair run
// exactly when each thread moves in it or is somewhere unable to, and each buffered store drains in it. Stale values
// go in the end too: a run may keep reading a stale value of an address only if that address keeps being written.

import (
	"slices"

	"molinete/internal/check/space"
	"molinete/internal/engine"
	"molinete/internal/hw"
)

// Lasso is a fair run that comes to State and then repeats Loop for ever. With no Loop, it just stays there.
type Lasso struct {
	State      space.State
	Loop       []engine.Move
	Thread     int  // the one that starves, or takes endless steps
	Deadlocked bool // no run from State gets anywhere
}

// quest says which endless runs are sought.
type quest struct {
	dropped filter
	passes  func(space.State) bool // the run keeps passing such a state; nil asks for none
	mayRest bool
	masked  bool // every core keeps interrupts off, so only those threads are owed steps
}

// Stall finds a fair run in which some thread is trying and none gets in. It prefers one that is a deadlock.
func (a *Analysis) Stall() (Lasso, bool) {
	q := quest{mayRest: true, dropped: func(step *space.Step) bool { return step.Effects&engine.Entered != 0 }}
	q.passes = func(state space.State) bool { return a.firstTrying(state) != engine.NoThread }
	return a.seek(q)
}

func (a *Analysis) firstTrying(state space.State) int {
	for id := range a.space.Threads() {
		if a.space.Thread(state, id).Trying {
			return id
		}
	}
	return engine.NoThread
}

// Starvation finds a fair run in which some thread is trying and never gets in.
func (a *Analysis) Starvation() (Lasso, bool) {
	for id := range a.space.Threads() {
		q := quest{mayRest: true, passes: func(state space.State) bool { return a.space.Thread(state, id).Trying }}
		q.dropped = func(step *space.Step) bool { return step.Thread == id && step.Effects&engine.Entered != 0 }
		if !a.space.Found.Tried[id] {
			continue
		}
		if lasso, ok := a.seek(q); ok {
			lasso.Thread = id
			return lasso, true
		}
	}
	return Lasso{}, false
}

// Endless finds a fair run that never ends, in which no thread rests for ever.
func (a *Analysis) Endless() (Lasso, bool) { return a.seek(quest{}) }

// EndlessSteps finds any run, fair or not, in which a thread other than main takes steps for ever.
func (a *Analysis) EndlessSteps() (Lasso, bool) {
	for _, component := range a.components {
		a.enter(component)
		w := a.walkFrom(component[0], nil)
		if w.toEdge(func(step *space.Step) bool { return step.Runs && step.Thread != 0 }) {
			thread := w.steps[len(w.steps)-1].Thread
			w.close()
			return Lasso{State: a.graph.State(component[0]), Loop: w.moves(), Thread: thread}, true
		}
	}
	return Lasso{}, false
}

func (a *Analysis) seek(q quest) (lasso Lasso, found bool) {
	a.traps(func(trap Trap) bool {
		switch {
		case !a.barren(trap):
		case trap.Still:
			lasso, found = Lasso{State: trap.State}, q.passes == nil || q.passes(trap.State)
		default:
			lasso, found = a.seekIn(trap.nodes, q)
		}
		lasso.Deadlocked = found
		return !found
	})
	if found {
		return lasso, true
	}
	for _, component := range a.components {
		if lasso, found = a.seekIn(component, q); found {
			break
		}
	}
	if q.mayRest {
		if at := slices.IndexFunc(a.graph.Idle, q.passes); at >= 0 && (!found || a.graph.Idle[at] <= lasso.State) {
			return Lasso{State: a.graph.Idle[at]}, true
		}
	}
	return lasso, found
}

func (a *Analysis) seekIn(component []int32, q quest) (Lasso, bool) {
	if lasso, ok := a.refine(component, q); ok || !a.space.Found.Masks {
		return lasso, ok
	}
	q.masked = true
	return a.refine(slices.DeleteFunc(slices.Clone(component), func(node int32) bool {
		return !a.space.AllCoresMasked(a.graph.State(node))
	}), q)
}

func (a *Analysis) refine(nodes []int32, q quest) (Lasso, bool) {
	for _, component := range a.split(nodes, q.dropped) {
		start := 0
		if q.passes != nil {
			start = slices.IndexFunc(component, func(node int32) bool { return q.passes(a.graph.State(node)) })
		}
		if start < 0 || a.ctx.Err() != nil {
			continue
		}
		a.enter(component)
		sum := a.summarise(component, q.dropped)
		if !a.fair(component, component[start], sum, q) {
			continue
		}
		if !slices.ContainsFunc(sum.readStale, sum.neverOverwritten) {
			return Lasso{State: a.graph.State(component[start]), Loop: a.fairLoop(component[start], sum, q)}, true
		}
		stricter := q
		stricter.dropped = func(step *space.Step) bool {
			return q.dropped != nil && q.dropped(step) || step.Rare != nil && slices.ContainsFunc(step.ReadStale, sum.neverOverwritten)
		}
		if lasso, ok := a.refine(component, stricter); ok {
			return lasso, true
		}
	}
	return Lasso{}, false
}

// summary is what some steps do between them.
type summary struct {
	runs      []bool
	drained   [][]hw.Addr // by thread
	overwrote []hw.Addr
	readStale []hw.Addr
}

func (a *Analysis) newSummary() *summary {
	return &summary{runs: make([]bool, a.space.Threads()), drained: make([][]hw.Addr, a.space.Threads())}
}

func (s *summary) add(step *space.Step) {
	s.runs[step.Thread] = s.runs[step.Thread] || step.Runs
	if step.Rare != nil {
		s.drained[step.Thread] = union(s.drained[step.Thread], step.Drained)
		s.overwrote, s.readStale = union(s.overwrote, step.Overwrote), union(s.readStale, step.ReadStale)
	}
}

func union(set, more []hw.Addr) []hw.Addr {
	for _, a := range more {
		if !slices.Contains(set, a) {
			set = append(set, a)
		}
	}
	return set
}

func (s *summary) neverOverwritten(a hw.Addr) bool { return !slices.Contains(s.overwrote, a) }

func (a *Analysis) summarise(component []int32, dropped filter) *summary {
	sum := a.newSummary()
	a.edges(component, func(e space.Edge) bool {
		if _, ok := a.inside(e); ok && (dropped == nil || !dropped(a.space.Step(e))) {
			sum.add(a.space.Step(e))
		}
		return true
	})
	return sum
}

// excused reports whether fairness owes a thread nothing in a state.
func (a *Analysis) excused(node int32, id int, q quest) bool {
	offer := a.space.Thread(a.graph.State(node), id)
	return !offer.Able || offer.Resting && q.mayRest || q.masked && !offer.Masked
}

// fair looks at the buffers of one state only: a store that is buffered in some states and not others must drain.
func (a *Analysis) fair(component []int32, start int32, sum *summary, q quest) bool {
	for id, runs := range sum.runs {
		if !runs && !slices.ContainsFunc(component, func(node int32) bool { return a.excused(node, id, q) }) {
			return false
		}
		for _, store := range a.space.Buffered(a.graph.State(start), id) {
			if !slices.Contains(sum.drained[id], store.Addr) {
				return false
			}
		}
	}
	return true
}
