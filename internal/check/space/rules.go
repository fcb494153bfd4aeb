package space

// Rules under the reductions. A rule's condition is judged in every stored state, and cached like a thread's steps, by
// the columns that it read. "at end" is judged on each step that ends the program, where the outcome is read.
//
// A reduction may hide a state only if the conditions have the same values there as in the stored state beside it. Then
// every run has a counterpart with the same sequence of values, but for repeats, which no rule can count.
//
//   - Lipton's reduction. The conditions are one more thread, which holds no lock and reads at any time: each cell and
//     record that they read gets its signature. So a write to one is contested and begins a step, and what is merged
//     after it changes nothing that they read. As for any thread, the first interference is always seen: the conditions
//     read the same columns up to the first that a hidden write changed, and that read restarts the search.
//   - Three things that they depend on leave no signature, and are never merged: a crossing of a place's boundary; a
//     join, which can end the stretch in which rules are watched; and, where a rule asks who is blocked in a place, any
//     move of a thread inside it (it may come to a lock) and the end of any thread (another may be joining it).
//   - While main is alone no rule is watched, so its moves are merged as ever. But the F of "leads to" counts even then,
//     so with such a rule main is alone only until its first thread.
//   - Symmetry. A condition counts threads and cannot name one. What it knows of a thread, as the id in
//     inside(eat, id == k), is in the record of its places, which is permuted with it. Main is held back only while
//     another thread is alive, so the same states are watched, and it crosses no boundary meanwhile.
//   - A spin loop taken as one step hides only where the spinner is in its loop. That and symmetry are switched off
//     where a rule asks who is blocked, which overtaking does. Liveness and overtaking keep only [CycleSafe].
//
// The shortcuts outside the search need no more. A condition is a function of the program that gives its value to a
// built-in, as a crossing does with what its place keeps. So no random value or counter that a rule reads is left out,
// and no kept variable is dead. Under -O a rule sees the memory of the program as it was compiled.

import (
	"molinete/internal/engine"
	"molinete/internal/engine/rules"
	"molinete/internal/isa"
)

// RuleWitnesses is what single states and steps have shown of one rule.
type RuleWitnesses struct {
	Refuted *Witness
	Met     *Witness // the E of a "possible" is true
	TooLong bool     // a condition could not be worked out
}

// watch is what the rules ask of a search. It is zero if they are not wanted.
type watch struct {
	rules    []isa.Rule
	states   bool   // some rule speaks of states before the end
	leadsTo  bool   // some rule is of that form
	blocking uint64 // the places in which some rule asks who is blocked
	truths   forest // two trees for each rule, whose leaves are a [rules.Truth] plus 1
}

func newWatch(p *isa.Program) watch {
	w := watch{rules: p.Rules}
	for _, rule := range p.Rules {
		w.states, w.leadsTo = w.states || rule.Form != isa.AtEnd, w.leadsTo || rule.Form == isa.LeadsTo
	}
	for i, place := range p.Places {
		w.blocking |= isa.Truth(place.Blocking) << i
	}
	return w
}

// NeedsPaths reports whether a rule can be judged only on the whole graph.
func NeedsPaths(rule isa.Rule) bool { return rule.Form.IsLiveness() || rule.Form == isa.Overtakes }

func (w *watch) allows() Reduction {
	allowed := AllReductions
	if w.blocking != 0 {
		allowed &^= Symmetry | SpinAsWait
	}
	for _, rule := range w.rules {
		if NeedsPaths(rule) {
			allowed &= CycleSafe
		}
	}
	return allowed
}

// shows reports whether the conditions can tell a move of this role from none, though it leaves no signature.
func (w *watch) shows(role engine.Role) bool {
	return w.states && (role == engine.RoleSection || role == engine.RoleJoin) || w.blocking != 0 && role == engine.RoleEnd
}

// mayBeSeenToBlock reports whether the thread in hand is in a place where a rule asks who is blocked.
func (l *learner) mayBeSeenToBlock() bool {
	return l.watch.blocking != 0 && rules.StandingOf(l.lens.Machine, l.thread).Places&l.watch.blocking != 0
}

// judgeState notes what a state shows of each rule.
func (l *learner) judgeState(number State, state []uint64) {
	for i := range l.watch.rules {
		rule, found := &l.watch.rules[i], &l.Found.Rules[i]
		if rule.Form == isa.AtEnd || rule.Form == isa.GetsTo || found.Refuted != nil || found.TooLong {
			continue
		}
		found.note(rule, l.truth(i, false, state), Witness{State: number})
		if rule.Form == isa.LeadsTo {
			found.note(rule, l.truth(i, true, state), Witness{State: number})
		}
	}
}

func (f *RuleWitnesses) note(rule *isa.Rule, truth rules.Truth, w Witness) {
	switch {
	case rules.Refutes(rule, truth) && f.Refuted == nil:
		f.Refuted = new(w)
	case truth == rules.True && rule.Form == isa.Possible && f.Met == nil:
		f.Met = new(w)
	case truth == rules.TooLong:
		f.TooLong = true
	}
}

// truth gives the value of a rule's first or second condition in a state.
func (l *learner) truth(index int, second bool, state []uint64) rules.Truth {
	tree := 2*index + int(isa.Truth(second))
	if leaf := l.watch.truths.find(tree, l.columns.fields, state); leaf != 0 {
		return rules.Truth(leaf - 1)
	}
	l.heedContext()
	l.lookAt(state)
	truth := evaluate(l.lens.Machine, &l.watch.rules[index], second)
	for _, access := range l.lens.Accesses() {
		l.leave(access.Part, signature{who: everyone, beside: everyone}, false)
	}
	l.Learnt += 1 + len(l.depends)/8
	l.watch.truths.file(tree, int32(truth)+1, l.depends, l.columns.fields, state)
	return truth
}

func evaluate(m *engine.Machine, rule *isa.Rule, second bool) rules.Truth {
	if second {
		return rules.Second(m, rule)
	}
	for id := 0; rule.Form == isa.Overtakes && id < m.Threads(); id++ {
		if rules.StandingOf(m, id).Places>>rule.Q&1 != 0 {
			m.Status(id) // only to read what decides whether a wait begins here
		}
	}
	return rules.First(m, rule)
}

// judgeEnd gives the value of each rule when the program has just ended normally.
func (l *learner) judgeEnd() (truths []rules.Truth) {
	for i := range l.watch.rules {
		truths = append(truths, rules.First(l.lens.Machine, &l.watch.rules[i]))
	}
	return truths
}

// Conditions says whether the E and the F of a "leads to" are true in an expanded state.
func (s *Space) Conditions(state State, rule int) (e, f bool) {
	l, words := s.worker.learner, s.store.at(state)
	return l.truth(rule, false, words) == rules.True, l.truth(rule, true, words) == rules.True
}

// OwnStates gives a function that numbers a thread's own states, as [engine.Machine.AppendState] tells them apart.
func (s *Space) OwnStates(id int) func(State) int32 {
	l := s.worker.learner
	column, byValue, numbers := l.lens.ThreadParts(id)[0], map[uint64]int32{}, map[string]int32{}
	s.columns.dictionary(column)
	return func(state State) int32 {
		value := s.columns.fields[column].get(s.store.at(state))
		if byValue[value] == 0 {
			l.lookAt(s.store.at(state))
			l.lens.Machine.Thread(id)
			own := string(l.lens.Machine.AppendState(nil, id))
			if numbers[own] == 0 {
				numbers[own] = int32(len(numbers) + 1)
			}
			byValue[value] = numbers[own]
		}
		return byValue[value]
	}
}
