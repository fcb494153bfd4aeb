package check_test

// A reference checker that shares no code with the real one: whole machines as states, no reductions, and each
// property computed straight from its definition. It is slow, and only for small programs.

import (
	"maps"
	"slices"

	"molinete/internal/check"
	"molinete/internal/engine"
	"molinete/internal/engine/observe"
	"molinete/internal/hw"
	"molinete/internal/isa"
)

type refEdge struct {
	engine.Result
	move    engine.Move
	drained hw.Addr
	to      int // -1 when the run ends
}

type refState struct {
	status             []engine.Status
	masked             []bool
	allMasked, rotates bool
	buffered           [][]hw.Addr
	edges              []refEdge // without spurious wake-ups
	refRules
}

type reference struct {
	states     []*refState
	violated   map[check.Property]bool
	outcomes   map[engine.Outcome]bool
	possible   map[string]bool
	falseAtEnd uint64 // by rule
}

// explore gives nil if there are more than limit states.
func explore(start *engine.Machine, limit int) *reference {
	r := &reference{violated: map[check.Property]bool{}, outcomes: map[engine.Outcome]bool{}, possible: map[string]bool{}}
	machines, numbers := []*engine.Machine{start}, map[string]int{start.Fingerprint(): 0}
	for i := 0; i < len(machines); i++ {
		if i > limit {
			return nil
		}
		m := machines[i]
		machines[i] = nil
		state := r.describe(m)
		moves := m.Moves(nil)
		for id, status := range state.status {
			if rest := (engine.Move{Thread: id, Choice: 1}); status.Resting && m.Allowed(rest) {
				moves = append(moves, rest)
			}
		}
		for _, move := range moves {
			next, e := m.Clone(), refEdge{move: move, to: -1}
			if move.Kind == engine.Drain {
				e.drained = m.StoreBuffer(move.Thread).Entries[move.Choice].Addr
			}
			e.Result = *next.Apply(move)
			if r.note(next, e.Result); next.Ending() == nil {
				key := next.Fingerprint()
				if _, known := numbers[key]; !known {
					numbers[key], machines = len(machines), append(machines, next)
				}
				e.to = numbers[key]
			}
			if move.Kind != engine.Spurious {
				state.edges = append(state.edges, e)
			} else {
				state.spurious = append(state.spurious, e)
			}
		}
		r.states = append(r.states, state)
	}
	r.judgeTraps()
	r.judgeFairRuns()
	return r
}

func (r *reference) set(p check.Property, violated bool) { r.violated[p] = r.violated[p] || violated }

func (r *reference) describe(m *engine.Machine) *refState {
	const threads = 4
	s := &refState{
		status: make([]engine.Status, threads), masked: make([]bool, threads), buffered: make([][]hw.Addr, threads),
		allMasked: m.AllCoresMasked(), rotates: m.Config().Rotates(), refRules: r.describeRules(m, threads),
	}
	for id := range m.Threads() {
		s.status[id], s.masked[id] = m.Status(id), m.Thread(id).Masked
		for _, e := range m.StoreBuffer(id).Entries {
			s.buffered[id] = append(s.buffered[id], e.Addr)
		}
		r.set(check.WaitFree, id > 0 && s.status[id].Blocked && s.status[id].Wait.Kind != engine.OnTime)
	}
	r.set(check.RaceFree, len(observe.Races(m)) > 0)
	r.set(check.DeadlockFree, observe.LockCycle(m) != nil)
	return s
}

func (r *reference) note(m *engine.Machine, result engine.Result) {
	r.set(check.Exclusion, result.Effects&engine.Crowded != 0)
	if result.Effects&engine.Possible != 0 {
		r.possible[result.Label] = true
	}
	if ending := m.Ending(); ending != nil {
		r.set(check.Assertions, ending.Kind == engine.AssertFailed)
		r.set(check.FaultFree, ending.Kind == engine.Faulted)
		if ending.Kind == engine.Exited {
			r.outcomes[m.Outcome()] = true
			r.noteEnd(m)
		}
	}
}

// leadingTo marks the states that can reach one that passes a test.
func (r *reference) leadingTo(test func(*refState) bool) []bool {
	marked := make([]bool, len(r.states))
	for again := true; again; {
		again = false
		for i, s := range slices.Backward(r.states) {
			if !marked[i] && (test(s) || slices.ContainsFunc(s.edges, func(e refEdge) bool { return e.to >= 0 && marked[e.to] })) {
				marked[i], again = true, true
			}
		}
	}
	return marked
}

func (r *reference) judgeTraps() {
	works := func(by func(int) bool) func(*refState) bool {
		return func(s *refState) bool {
			return slices.ContainsFunc(s.edges, func(e refEdge) bool { return e.to < 0 || by(e.move.Thread) && e.Effects&engine.Productive != 0 })
		}
	}
	r.set(check.DeadlockFree, slices.Contains(r.leadingTo(works(func(int) bool { return true })), false))
	for id := range r.states[0].status {
		getsOn := r.leadingTo(works(func(thread int) bool { return thread == id }))
		awaits := r.leadingTo(func(s *refState) bool {
			kind := s.status[id].Wait.Kind
			return s.status[id].Blocked && kind != engine.OnJoin && kind != engine.OnTime ||
				slices.ContainsFunc(s.edges, func(e refEdge) bool { return e.move.Thread == id && e.Effects&engine.Polled != 0 })
		})
		numbers := map[*refState]int{}
		for i, s := range r.states {
			numbers[s] = i
		}
		stopsAwaiting := r.leadingTo(func(s *refState) bool { return !awaits[numbers[s]] })
		for i := range r.states {
			r.set(check.StuckFree, !getsOn[i] && !stopsAwaiting[i])
		}
	}
}

func (r *reference) judgeFairRuns() {
	enters := func(e refEdge) bool { return e.Effects&engine.Entered != 0 }
	r.set(check.Termination, r.fairRun(false, func(refEdge) bool { return false }, func(*refState) bool { return true }))
	r.set(check.Progress, r.fairRun(true, enters, func(s *refState) bool {
		return slices.ContainsFunc(s.status, func(status engine.Status) bool { return status.Trying })
	}))
	for id := range r.states[0].status {
		r.set(check.StarvationFree, r.fairRun(true, func(e refEdge) bool { return enters(e) && e.move.Thread == id },
			func(s *refState) bool { return s.status[id].Trying }))
	}
	for _, group := range r.groups(func(int, refEdge) bool { return true }) {
		r.set(check.WaitFree, slices.ContainsFunc(group.edges, func(e refEdge) bool { return e.move.Thread > 0 && runs(e) }))
	}
}

func runs(e refEdge) bool {
	return e.move.Kind != engine.Drain && e.move.Kind != engine.Switch && !rests(e)
}

// rests is the move by which a thread stays in noncritical under round robin.
func rests(e refEdge) bool { return e.Effects&engine.Rested != 0 }

type refGroup struct {
	states []*refState
	edges  []refEdge
}

// groups finds the strongly connected components by Kosaraju's algorithm, even those of one state and no edge.
func (r *reference) groups(keep func(from int, e refEdge) bool) map[int]*refGroup {
	forward, backward := make([][]int, len(r.states)), make([][]int, len(r.states))
	for i, s := range r.states {
		for _, e := range s.edges {
			if e.to >= 0 && keep(i, e) {
				forward[i], backward[e.to] = append(forward[i], e.to), append(backward[e.to], i)
			}
		}
	}
	var order []int
	var visit func(graph [][]int, at, root int, roots map[int]int)
	visit = func(graph [][]int, at, root int, roots map[int]int) {
		if _, seen := roots[at]; !seen {
			roots[at] = root
			for _, next := range graph[at] {
				visit(graph, next, root, roots)
			}
			order = append(order, at)
		}
	}
	seen, roots, groups := map[int]int{}, map[int]int{}, map[int]*refGroup{}
	visit(forward, 0, 0, seen)
	for i := range r.states {
		visit(forward, i, i, seen)
	}
	for _, i := range slices.Backward(slices.Clone(order)) {
		visit(backward, i, i, roots)
		groups[roots[i]] = &refGroup{}
	}
	for i, s := range r.states {
		group := groups[roots[i]]
		group.states = append(group.states, s)
		for _, e := range s.edges {
			if e.to >= 0 && keep(i, e) && roots[e.to] == roots[i] {
				group.edges = append(group.edges, e)
			}
		}
	}
	return groups
}

func (r *reference) fairRun(mayRest bool, dropped func(refEdge) bool, passes func(*refState) bool) bool {
	for _, masked := range []bool{false, true} {
		barred := map[[2]any]bool{} // stale reads that could go on only because the value never goes
		for again := true; again; {
			again = false
			keep := func(from int, e refEdge) bool {
				return !dropped(e) && !barred[[2]any{r.states[from], e.move}] && (!masked || r.states[from].allMasked && r.states[e.to].allMasked)
			}
			for group := range maps.Values(r.groups(keep)) {
				before := len(barred)
				if group.barStaleReads(barred); !mayRest {
					group.barEndlessRests(barred)
				}
				if len(barred) > before {
					again = true
				} else if slices.ContainsFunc(group.states, passes) && group.fair(mayRest, masked && group.states[0].allMasked) {
					return true
				}
			}
		}
	}
	return false
}

func (g *refGroup) barStaleReads(barred map[[2]any]bool) {
	for _, s := range g.states {
		for _, read := range s.edges {
			if read.ReadStale != (hw.Addr{}) && slices.Contains(g.edges, read) &&
				!slices.ContainsFunc(g.edges, func(e refEdge) bool { return e.Overwrote == read.ReadStale }) {
				barred[[2]any{s, read.move}] = true
			}
		}
	}
}

func (g *refGroup) barEndlessRests(barred map[[2]any]bool) {
	for _, s := range g.states {
		for _, rest := range s.edges {
			if rests(rest) && !slices.ContainsFunc(g.edges, func(e refEdge) bool { return e.move.Thread == rest.move.Thread && runs(e) }) {
				barred[[2]any{s, rest.move}] = true
			}
		}
	}
}

func (g *refGroup) fair(mayRest, masked bool) bool {
	for id := range g.states[0].status {
		moves := slices.ContainsFunc(g.edges, func(e refEdge) bool { return e.move.Thread == id && (runs(e) || mayRest && rests(e)) })
		if !moves && !slices.ContainsFunc(g.states, func(s *refState) bool {
			return !s.status[id].Able || mayRest && s.status[id].Resting && !s.rotates || masked && !s.masked[id]
		}) {
			return false
		}
		for _, s := range g.states {
			for _, a := range s.buffered[id] {
				if !slices.ContainsFunc(g.edges, func(e refEdge) bool { return e.move.Thread == id && e.drained == a }) {
					return false
				}
			}
		}
	}
	return true
}

func (r *reference) verdict(p check.Property, m *engine.Machine) check.Verdict {
	program := m.Program()
	switch {
	case p == check.Rules && program.Rules == nil, p == check.Exclusion && !program.Has(isa.Excludes),
		(p == check.Progress || p == check.StarvationFree) && !program.Has(isa.Requests),
		p == check.Termination && len(r.outcomes) == 0 && !r.violated[check.DeadlockFree]:
		return check.NotApplicable
	case r.violated[p]:
		return check.Violated
	default:
		return check.Holds
	}
}
