package rules

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/proc"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// Watched reports whether rules speak of a state: two or more threads are alive or not yet joined. For the threads of
// a child process, being waited for stands for being joined.
func Watched(m *engine.Machine) bool {
	threads := 0
	for id := 0; m.Ending() == nil && id < m.Threads() && threads < 2; id++ {
		state := m.JoinState(id)
		reaped := state.Ended && m.Has(isa.StartsProcess) && proc.IsGone(m, m.Thread(id).Process())
		if !state.Joined && !reaped {
			threads++
		}
	}
	return threads >= 2
}

// First gives the value of a rule's first condition, E, if the rule has one and speaks of this state.
func First(m *engine.Machine, rule *isa.Rule) Truth {
	ended := m.Ending() != nil && m.Ending().Kind == engine.Exited
	if rule.Form == isa.GetsTo || rule.Form == isa.Overtakes || rule.Form == isa.AtEnd && !ended || rule.Form != isa.AtEnd && !Watched(m) {
		return Unwatched
	}
	return Evaluate(m, rule.E)
}

// Second gives the value of the F of "E leads to F". It may come true in any state, but its faults count only in those
// that are watched, since during set-up what it reads may not exist yet.
func Second(m *engine.Machine, rule *isa.Rule) Truth {
	if rule.Form != isa.LeadsTo || m.Ending() != nil {
		return Unwatched
	}
	truth := Evaluate(m, rule.F)
	if truth == Faults && !Watched(m) {
		return False
	}
	return truth
}

// Refutes reports whether a value of one of a rule's conditions is enough to violate it.
func Refutes(rule *isa.Rule, truth Truth) bool {
	return truth == Faults || truth == False && (rule.Form == isa.Always || rule.Form == isa.AtEnd)
}

// Breaks reports whether a machine's state is enough to violate a rule.
func Breaks(m *engine.Machine, rule *isa.Rule) bool {
	return Refutes(rule, First(m, rule)) || Second(m, rule) == Faults
}

func isWatchedInRuns(rule isa.Rule) bool { return rule.Form == isa.Always || rule.Form == isa.AtEnd }

// AnyToWatch reports whether a program has a rule that [Broken] could list.
func AnyToWatch(p *isa.Program) bool { return slices.ContainsFunc(p.Rules, isWatchedInRuns) }

// Broken lists the "always" and "at end" rules that a machine's state violates, by their indexes.
func Broken(m *engine.Machine) (broken []int) {
	for i := range m.Program().Rules {
		if rule := &m.Program().Rules[i]; isWatchedInRuns(*rule) && Breaks(m, rule) {
			broken = append(broken, i)
		}
	}
	return broken
}

// Explain says that a machine's state breaks a rule, and what its condition found there.
func Explain(m *engine.Machine, rule *isa.Rule) []i18n.Message {
	condition := rule.E
	if !Refutes(rule, First(m, rule)) {
		condition = rule.F
	}
	e := &evaluation{m: m, account: &account{}}
	summary := i18n.M("rule.broken", "rule", rule.Text)
	if truth := e.run(condition); truth == Faults {
		summary = i18n.M("rule.faults", "rule", rule.Text, "cause", e.fault)
	} else if rule.Form == isa.AtEnd {
		summary = i18n.M("rule.broken-at-end", "rule", rule.Text)
	}
	return append([]i18n.Message{summary}, e.account.sentences()...)
}

// Describe says what a condition reads in a machine's state.
func Describe(m *engine.Machine, condition int) []i18n.Message {
	e := &evaluation{m: m, account: &account{}}
	e.run(condition)
	return e.account.sentences()
}

// account is what an evaluation read. The last things decided it, so those are told. A nil one notes nothing.
type account struct {
	values []string
	counts []count
	names  []string // of the counts' places
}

const mostTold = 4

func (a *account) loaded(m *engine.Machine, at hw.Addr, s isa.Scalar, value uint64) {
	if a == nil || isa.Pointer(value).Valid() {
		return
	}
	text := m.Place(at).Name + " = " + m.ValueOf(int(at.Space), s, value).String()
	a.values = append(slices.DeleteFunc(a.values, func(known string) bool { return known == text }), text)
	a.values = a.values[max(0, len(a.values)-mostTold):]
}

func (a *account) counted(c *count) {
	if a != nil {
		c.counted = append(c.counted, c.thread)
	}
}

// totalled gathers the threads that counted, by place. A count with a condition that found nobody tells nothing.
func (a *account) totalled(m *engine.Machine, c *count) {
	if a == nil || c.total == 0 {
		return
	}
	at := slices.IndexFunc(a.counts, func(known count) bool { return known.place == c.place && known.onlyBlocked == c.onlyBlocked })
	if at < 0 {
		a.counts, a.names = append(a.counts, *c), append(a.names, m.Program().Places[c.place].Name)
		return
	}
	a.counts[at].counted = slices.Compact(slices.Sorted(slices.Values(slices.Concat(a.counts[at].counted, c.counted))))
}

func (a *account) sentences() (sentences []i18n.Message) {
	for i, c := range a.counts {
		id := "rule.inside"
		if c.onlyBlocked {
			id = "rule.blocked"
		}
		sentences = append(sentences, i18n.M(id, "threads", engine.Names(c.counted), "count", len(c.counted), "place", a.names[i]))
	}
	var values i18n.List
	for _, value := range a.values {
		values = append(values, value)
	}
	if values != nil {
		sentences = append(sentences, i18n.M("rule.values", "values", values))
	}
	return sentences
}
