package explain

import (
	"maps"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/observe"
	"molinete/internal/engine/rules"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// Broken explains a run that ends in a state which violates a rule.
func (s *Story) Broken(rule *isa.Rule) Explanation {
	e := Explanation{Kind: "rule", Summary: rules.Explain(s.m, rule), Notes: slices.Concat(s.lostUpdate(), s.reorderings(), s.spuriousWakeUp(), s.outsideSignal())}
	if !rules.Refutes(rule, rules.First(s.m, rule)) || rules.First(s.m, rule) == rules.Faults {
		e.Kind = "rule-faults"
	}
	if len(s.Steps) > 0 {
		e.Threads = []int{s.Steps[len(s.Steps)-1].Move.Thread}
	}
	return e
}

// Unanswered explains a fair run that violates a liveness rule. The thread is that of "whoever enters".
func (s *Story) Unanswered(rule *isa.Rule, thread int, deadlocked bool) Explanation {
	e, places := Explanation{Kind: "starvation"}, s.m.Program().Places
	if rule.Form == isa.GetsTo {
		e.Threads = []int{thread}
		e.Summary = []i18n.Message{i18n.M("rule.never-gets", "rule", rule.Text, "thread", name(thread), "from", places[rule.P].Name, "to", places[rule.Q].Name)}
	} else {
		e.Threads = slices.DeleteFunc(s.threads(rules.IsBlocked), func(id int) bool { return rules.StandingOf(s.m, id).Places == 0 })
		e.Summary = append([]i18n.Message{i18n.M("rule.never-follows", "rule", rule.Text)}, rules.Describe(s.m, rule.E)...)
	}
	if deadlocked {
		e.Kind, e.Summary = "deadlock", slices.Concat(e.Summary, []i18n.Message{i18n.M("check.deadlock")}, observe.ExplainDeadlock(s.m))
		return e
	}
	entering := map[string][]int{}
	for _, event := range s.events[s.loopEvents:] {
		if event.Kind == rules.EventEnter && !slices.Contains(entering[event.Text], event.Thread) {
			entering[event.Text] = append(entering[event.Text], event.Thread)
		}
	}
	for _, place := range slices.Sorted(maps.Keys(entering)) {
		slices.Sort(entering[place])
		e.Notes = append(e.Notes, i18n.M("rule.meanwhile", "threads", engine.Names(entering[place]), "count", len(entering[place]), "place", place))
	}
	e.Notes = append(e.Notes, i18n.M("check.fairness"))
	return e
}

// Overtaken explains a run in which a thread has been passed too often.
func (s *Story) Overtaken(rule *isa.Rule, thread int) Explanation {
	places := s.m.Program().Places
	summary := i18n.M("rule.overtaken", "rule", rule.Text, "thread", name(thread), "count", rule.Most+1,
		"waits", places[rule.Q].Name, "passes", places[rule.P].Name)
	return Explanation{Kind: "overtaking", Summary: []i18n.Message{summary}, Threads: []int{thread}, Notes: slices.Concat(s.reorderings(), s.spuriousWakeUp())}
}
