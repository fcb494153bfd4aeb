package check_test

// The reference for rules and outputs. It takes the value of a condition in one state from the engine, and all that is
// about runs straight from the definitions: what a rule remembers is carried in the state, with no guessing.

import (
	"fmt"
	"maps"
	"slices"

	"molinete/internal/check"
	"molinete/internal/engine"
	"molinete/internal/engine/rules"
	"molinete/internal/isa"
)

// refRules is what the reference notes of a state for the sake of rules.
type refRules struct {
	first, second []rules.Truth // by rule
	inside        []uint64      // by thread
	own           []string
	spurious      []refEdge
}

func (r *reference) describeRules(m *engine.Machine, threads int) (s refRules) {
	s.inside, s.own = make([]uint64, threads), make([]string, threads)
	for i := range m.Program().Rules {
		rule := &m.Program().Rules[i]
		s.first, s.second = append(s.first, rules.First(m, rule)), append(s.second, rules.Second(m, rule))
	}
	for id := 0; id < m.Threads() && s.first != nil; id++ {
		s.inside[id], s.own[id] = rules.StandingOf(m, id).Places, string(m.AppendState(nil, id))
	}
	return s
}

func (r *reference) noteEnd(m *engine.Machine) {
	for i, rule := range m.Program().Rules {
		if rule.Form == isa.AtEnd && rules.Evaluate(m, rule.E) != rules.True {
			r.falseAtEnd |= 1 << i
		}
	}
}

func (s *refState) hops() []refEdge { return slices.Concat(s.edges, s.spurious) }

func (r *reference) ruleVerdict(rule isa.Rule, index int) check.Verdict {
	some := func(truth rules.Truth) bool {
		return slices.ContainsFunc(r.states, func(s *refState) bool { return s.first[index] == truth || s.second[index] == truth })
	}
	violated := some(rules.Faults)
	switch rule.Form {
	case isa.Always:
		violated = violated || some(rules.False)
	case isa.Possible:
		violated = violated || !some(rules.True)
	case isa.AtEnd:
		if violated = r.falseAtEnd>>index&1 != 0; len(r.outcomes) == 0 {
			return check.NotApplicable
		}
	case isa.LeadsTo:
		violated = violated || r.owesForEver(func(owed bool, _ refEdge, to *refState) bool {
			return (owed || to.first[index] == rules.True) && to.second[index] != rules.True
		}, func(refEdge) bool { return false })
	case isa.GetsTo:
		for id := range r.states[0].status {
			enters := func(e refEdge, place int) bool { return e.move.Thread == id && e.Entered>>place&1 != 0 }
			violated = violated || r.owesForEver(func(owed bool, e refEdge, _ *refState) bool {
				return enters(e, rule.P) && (rule.P == rule.Q || !enters(e, rule.Q)) || owed && !enters(e, rule.Q)
			}, func(e refEdge) bool { return enters(e, rule.Q) })
		}
	case isa.Overtakes:
		for id := range r.states[0].status {
			violated = violated || r.overtaken(rule, id)
		}
	}
	return map[bool]check.Verdict{true: check.Violated, false: check.Holds}[violated]
}

// owesForEver doubles each state by whether something is owed there, and seeks a fair run that stays where it is.
func (r *reference) owesForEver(next func(owed bool, e refEdge, to *refState) bool, pays func(refEdge) bool) bool {
	owed, seen := map[int]bool{}, map[[2]int]bool{{0, 0}: true}
	for queue := [][2]int{{0, 0}}; len(queue) > 0; queue = queue[1:] {
		for _, e := range r.states[queue[0][0]].hops() {
			if e.to < 0 {
				continue
			}
			to := [2]int{e.to, int(isa.Truth(next(queue[0][1] == 1, e, r.states[e.to])))}
			if owed[e.to] = owed[e.to] || to[1] == 1; !seen[to] {
				seen[to], queue = true, append(queue, to)
			}
		}
	}
	owing := map[*refState]bool{}
	for i, s := range r.states {
		owing[s] = owed[i]
	}
	return r.fairRun(true, func(e refEdge) bool { return pays(e) || e.to >= 0 && !next(true, e, r.states[e.to]) }, func(s *refState) bool { return owing[s] })
}

func (r *reference) overtaken(rule isa.Rule, waiter int) bool {
	type past struct {
		state, passages int
		waiting         bool
		later           uint64
		visited         []string // the waiter's states since it last did more than spin
	}
	seen := map[string]bool{}
	for queue := []past{{}}; len(queue) > 0; queue = queue[1:] {
		from := r.states[queue[0].state]
		for _, e := range from.hops() {
			if e.to < 0 {
				continue
			}
			p, to, own, bit := queue[0], r.states[e.to], e.move.Thread == waiter, uint64(1)<<e.move.Thread
			stays := from.inside[waiter]&to.inside[waiter]>>rule.Q&1 != 0 && (!own || e.Left>>rule.Q&1 == 0)
			switch {
			case !stays:
				p = past{}
			case p.waiting:
				if e.Left>>rule.P&1 != 0 {
					p.passages, p.later = p.passages+int(isa.Truth(p.later&bit != 0)), p.later&^bit
				}
				p.later |= e.Entered >> rule.P & 1 * bit
			case !own || !runs(e) || e.move.Kind == engine.Spurious:
			case e.Effects&engine.Productive != 0 || from.status[waiter].Role == engine.RoleStore:
				p.visited = nil
			default:
				p.visited = append(slices.Clip(p.visited), from.own[waiter])
				p.waiting = slices.Contains(p.visited, to.own[waiter])
			}
			if status := to.status[waiter]; p.waiting || to.inside[waiter]>>rule.Q&1 != 0 && status.Blocked && status.Wait.Kind != engine.OnTime {
				p.waiting, p.visited = true, nil
			}
			if p.state = e.to; p.passages > rule.Most {
				return true
			}
			if key := fmt.Sprint(p); !seen[key] {
				seen[key], queue = true, append(queue, p)
			}
		}
	}
	return false
}

// printedTexts explores whole machines, each with all that it has printed. It gives nil if there are too many.
func printedTexts(start *engine.Machine, limit int) []string {
	type run struct {
		m    *engine.Machine
		text string
	}
	texts, seen := map[string]bool{}, map[[2]string]bool{}
	for queue := []run{{start, ""}}; len(queue) > 0; queue = queue[1:] {
		if len(seen) > limit {
			return nil
		}
		for _, move := range queue[0].m.Moves(nil) {
			next := run{queue[0].m.Clone(), queue[0].text}
			next.m.Output = func(stream int, text []byte) {
				if stream == 1 {
					next.text += string(text)
				}
			}
			if next.m.Apply(move); next.m.Ending() != nil {
				texts[next.text] = texts[next.text] || next.m.Ending().Kind == engine.Exited
			} else if key := [2]string{next.m.Fingerprint() + heldBack(next.m), next.text}; !seen[key] {
				seen[key], queue = true, append(queue, next)
			}
		}
	}
	maps.DeleteFunc(texts, func(_ string, normal bool) bool { return !normal })
	return append([]string{}, slices.Sorted(maps.Keys(texts))...)
}

// heldBack is what each process's stdout has yet to flush, which a fingerprint leaves out.
func heldBack(m *engine.Machine) (text string) {
	for id := range m.Threads() {
		text += fmt.Sprint(m.Record(engine.Key{Name: engine.Aside + "unflushed", A: uint64(id)}))
	}
	return text
}
