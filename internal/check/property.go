package check

import (
	"slices"
	"strings"

	"molinete/internal/check/property"
	"molinete/internal/engine"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// Property is something that a program may be checked for. docs/checking.md defines each.
type Property string

// The properties.
const (
	Assertions     Property = "assertions"
	FaultFree      Property = "fault-free"
	RaceFree       Property = "race-free"
	Exclusion      Property = "exclusion"
	DeadlockFree   Property = "deadlock-free"
	StuckFree      Property = "stuck-free"
	Progress       Property = "progress"
	StarvationFree Property = "starvation-free"
	Termination    Property = "termination"
	WaitFree       Property = "wait-free"
	Rules          Property = "rules"
)

// Properties lists those that mean the same for every program, in the order of a report. Rules comes after them.
var Properties = []Property{
	Assertions, FaultFree, RaceFree, Exclusion, DeadlockFree, StuckFree, Progress, StarvationFree, Termination, WaitFree,
}

// DefaultProperties are those checked when none is named.
var DefaultProperties = slices.Concat(Properties[:len(Properties)-1], []Property{Rules})

var allProperties = slices.Concat(Properties, []Property{Rules})

// Title is the property's name for people.
func (p Property) Title() i18n.Message { return i18n.M("property." + string(p)) }

// Meaning says in a sentence when the property holds.
func (p Property) Meaning() i18n.Message { return i18n.M("property." + string(p) + "-means") }

// ParseProperties reads names, each of which may be a list with commas. Its error is an [i18n.Message].
func ParseProperties(names ...string) ([]Property, error) {
	var properties []Property
	for name := range strings.SplitSeq(strings.Join(names, ","), ",") {
		p := Property(strings.TrimSpace(name))
		if !slices.Contains(allProperties, p) {
			var known i18n.List
			for _, p := range allProperties {
				known = append(known, string(p))
			}
			return nil, i18n.M("check.no-property", "name", string(p), "known", known)
		}
		properties = append(properties, p)
	}
	return properties, nil
}

// appliesTo reports whether the program has the markers that the property speaks of.
func (p Property) appliesTo(m *engine.Machine) bool {
	switch p {
	case Exclusion:
		return m.Has(isa.Excludes)
	case Progress, StarvationFree:
		return m.Has(isa.Requests)
	case Rules:
		return len(m.Program().Rules) > 0
	default:
		return true
	}
}

// ViolatedBy reports whether a machine's state, or the move that led to it, is enough to violate the property.
func (p Property) ViolatedBy(m *engine.Machine, last *engine.Result) bool {
	violates := safety[p]
	return violates != nil && violates(m, last)
}

var safety = map[Property]property.Violation{
	Assertions: property.EndsAs(engine.AssertFailed), FaultFree: property.EndsAs(engine.Faulted), RaceFree: property.Racing,
	Exclusion: property.Crowded, DeadlockFree: property.WaitCycle, WaitFree: property.Blocking,
}

// Loops gives the test of whether a loop among so many threads violates the property, and reports whether one can.
func (p Property) Loops(threads int) (test property.Test, can bool) {
	switch p {
	case Progress:
		test.Any = []property.Liveness{property.Progress}
	case StarvationFree:
		for id := range threads {
			test.Any = append(test.Any, property.Starvation(id))
		}
	case Termination:
		test.Any = []property.Liveness{{}}
	default:
		return test, p == WaitFree
	}
	return test, true
}

// Verdict is the answer for one property.
type Verdict string

// The verdicts.
const (
	Holds         Verdict = "holds"    // every reachable state was covered
	Violated      Verdict = "violated" // with a trace that replays
	Unknown       Verdict = "unknown"  // a limit was reached, or a value was only sampled
	NotApplicable Verdict = "n/a"
)

// Title is the verdict's name for people.
func (v Verdict) Title() i18n.Message {
	return i18n.M("property.verdict-" + strings.ReplaceAll(string(v), "/", ""))
}
