package litmus

import (
	"fmt"
	"slices"
	"strings"

	"molinete/internal/isa"
)

// Outcome is a final state, such as "0:EAX=0; [x]=2;".
type Outcome struct {
	Text      string
	Satisfies bool
}

// Outcomes spells the final states of the test's program, each given as the values of its globals. It leaves out those
// that the filter does, and gives the rest once each, in the order of their texts.
func (t *Test) Outcomes(finals [][]uint64) []Outcome {
	var outcomes []Outcome
	state := finalState{linker: t.link(), stored: t.stored()}
	for _, final := range finals {
		if state.values = final; state.satisfies(t.filter) {
			outcomes = append(outcomes, Outcome{state.text(), state.satisfies(t.condition)})
		}
	}
	slices.SortFunc(outcomes, func(a, b Outcome) int { return strings.Compare(a.Text, b.Text) })
	return slices.Compact(outcomes)
}

// finalState has the value of each global, as a register would hold it.
type finalState struct {
	*linker
	stored []*variable
	values []uint64
}

func (s *finalState) satisfies(p *proposition) bool {
	switch p.op {
	case isa.Const:
		return p.value.number != 0
	case isa.Not:
		return !s.satisfies(p.parts[0])
	case isa.Or:
		return slices.ContainsFunc(p.parts, s.satisfies)
	case isa.And:
		return !slices.ContainsFunc(p.parts, func(part *proposition) bool { return !s.satisfies(part) })
	}
	if p.other != nil {
		return s.values[s.globals[p.variable]] == s.values[s.globals[p.other]]
	}
	return s.values[s.globals[p.variable]] == p.variable.scalar().Wrap(s.bits(p.value))
}

func (s *finalState) text() string {
	var parts []string
	for i, v := range s.stored {
		if v.listed {
			parts = append(parts, v.heading()+"="+s.spell(v, s.values[i])+";")
		}
	}
	return strings.Join(parts, " ")
}

func (s *finalState) spell(v *variable, bits uint64) string {
	switch p := isa.Pointer(bits); {
	case s.addresses && p.Index() < len(s.stored) && p == isa.GlobalPointer(p.Index()):
		return s.stored[p.Index()].name
	case v.unsigned:
		return fmt.Sprint(bits)
	default:
		return fmt.Sprint(int64(bits))
	}
}
