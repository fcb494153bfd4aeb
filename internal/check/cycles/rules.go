package cycles

// The rules that speak of a run's past. Keeping that past in the state would multiply the states of every other
// property, so it is kept here instead: each is a breadth-first search of the finished graph, paired with what the
// rule remembers.

import (
	"slices"

	"molinete/internal/check/property"
	"molinete/internal/check/space"
	"molinete/internal/engine"
	"molinete/internal/engine/rules"
	"molinete/internal/isa"
)

// Route is a run that comes to a state by the shortest way, and goes on through some hops.
type Route struct {
	Via  space.State
	Hops []space.Hop
}

// arrival is how a search first came to a state. A seed has no step.
type arrival struct {
	step  *space.Step
	from  int32 // an index among the arrivals
	state space.State
}

func routeTo(arrivals []arrival, at int32) (route Route) {
	for ; arrivals[at].step != nil; at = arrivals[at].from {
		route.Hops = append(route.Hops, space.Hop{Step: arrivals[at].step, To: arrivals[at].state})
	}
	slices.Reverse(route.Hops)
	route.Via = arrivals[at].state
	return route
}

func (a *Analysis) late(work int) bool { return work%(1<<12) == 0 && a.ctx.Err() != nil }

// Unanswered finds a fair run that violates "E leads to F", and the route to its loop. F can be awaited in just the
// states that a run comes to from one with E, through none with F. So it seeks a fair loop among those.
func (a *Analysis) Unanswered(p *isa.Program, rule int) (Lasso, Route, bool) {
	var arrivals []arrival
	found := make([]int32, a.graph.Nodes()) // by node: its arrival plus 1
	arrive := func(next arrival, awaited bool) {
		if node := a.graph.Node(next.state); node >= 0 && found[node] == 0 {
			if e, f := a.space.Conditions(next.state, rule); property.Awaits(awaited, e, f) {
				arrivals = append(arrivals, next)
				found[node] = int32(len(arrivals))
			}
		}
	}
	for node := 0; node < len(found) && !a.late(node); node++ {
		arrive(arrival{state: a.graph.State(int32(node))}, false)
	}
	for at := 0; at < len(arrivals) && !a.late(at); at++ {
		for hop := range a.space.Hops(arrivals[at].state) {
			arrive(arrival{hop.Step, int32(at), hop.To}, true)
		}
	}
	lasso, ok := a.seek(query{Liveness: property.OfRule(p, rule, property.Anyone), among: func(node int32) bool { return found[node] != 0 }})
	if !ok {
		return lasso, Route{}, false
	}
	return lasso, routeTo(arrivals, found[a.graph.Node(lasso.State)]-1), true
}

// Abandoned finds a fair run that violates "whoever enters P gets to Q".
func (a *Analysis) Abandoned(p *isa.Program, rule int) (Lasso, bool) {
	for id := range a.space.Threads() {
		if lasso, ok := a.Violation(property.OfRule(p, rule, id)); ok {
			return lasso, true
		}
	}
	return Lasso{}, false
}

// Overtaken finds a run that violates "P overtakes Q at most K times". It is not sure if it needs more than so many
// bytes.
func (a *Analysis) Overtaken(rule *isa.Rule, memory int) (route Route, found, sure bool) {
	const bytesPerArrival = 64
	for id := range a.space.Threads() {
		s := &overtaking{Analysis: a, rule: rule, waiter: id, own: a.space.OwnStates(id), numbers: map[pastOfWait]int32{}, seen: map[[2]int32]bool{}}
		s.seed()
		for at := 0; at < len(s.arrivals); at++ { //nolint:intrange // it is a queue, which grows
			if past := s.pasts[s.pastOf[at]]; past.wait.Passages > rule.Most {
				return routeTo(s.arrivals, int32(at)), true, true
			}
			if a.late(at) || len(s.arrivals) > memory/bytesPerArrival {
				return Route{}, false, false
			}
			s.expand(int32(at))
		}
	}
	return Route{}, false, a.ctx.Err() == nil
}

// pastOfWait is what overtaking remembers of one thread in Q. A wait that began sooner has seen all the passages of one
// that began later, so the search may guess where it begins: in any state where the thread is blocked, or where it
// comes back to a marked state of its own by spinning.
type pastOfWait struct {
	mark   int32        // 0 once the wait has begun
	marked bool         // the thread has not moved since it was marked
	taint  engine.Taint // of its moves since then
	wait   property.Wait
}

type overtaking struct {
	*Analysis
	rule   *isa.Rule
	waiter int
	own    func(space.State) int32

	pasts    []pastOfWait
	numbers  map[pastOfWait]int32
	seen     map[[2]int32]bool // by state and past
	arrivals []arrival
	pastOf   []int32 // by arrival
}

func (s *overtaking) waiterIn(state space.State) (standing *property.Standing, inside bool) {
	if s.graph.Node(state) < 0 {
		return nil, false
	}
	standing = &s.space.Thread(state, s.waiter).Standing
	return standing, standing.Places>>s.rule.Q&1 != 0
}

func (s *overtaking) arrive(next arrival, past pastOfWait) {
	number, known := s.numbers[past]
	if !known {
		number, s.pasts = int32(len(s.pasts)), append(s.pasts, past)
		s.numbers[past] = number
	}
	if key := [2]int32{int32(next.state), number}; !s.seen[key] {
		s.seen[key], s.arrivals, s.pastOf = true, append(s.arrivals, next), append(s.pastOf, number)
	}
}

func (s *overtaking) seed() {
	for node := 0; node < s.graph.Nodes() && !s.late(node); node++ {
		state := s.graph.State(int32(node))
		switch standing, inside := s.waiterIn(state); {
		case !inside:
		case rules.IsBlocked(standing.Status):
			s.arrive(arrival{state: state}, pastOfWait{})
		default:
			s.arrive(arrival{state: state}, pastOfWait{mark: s.own(state), marked: true})
		}
	}
}

func (s *overtaking) expand(at int32) {
	state, past := s.arrivals[at].state, s.pasts[s.pastOf[at]]
	before, _ := s.waiterIn(state)
	for hop := range s.space.Hops(state) {
		next, goesOn := past.wait.After(s.rule, s.waiter, &hop.Step.Action)
		if _, inside := s.waiterIn(hop.To); !inside || !goesOn {
			continue
		}
		own, there := hop.Step.Thread == s.waiter && hop.Step.Runs, arrival{hop.Step, at, hop.To}
		taint := past.taint
		if own {
			taint = taint.With(hop.Step.Taint())
		}
		switch productive := hop.Productive || taint.Changes(taint); {
		case past.mark == 0:
			s.arrive(there, pastOfWait{wait: next})
		case !own && past.marked, own && !property.MaySpin(before, productive):
		case own && s.own(hop.To) == past.mark:
			s.arrive(there, pastOfWait{})
		default:
			s.arrive(there, pastOfWait{mark: past.mark, taint: taint})
		}
	}
}
