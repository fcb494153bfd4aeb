package litmus

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"molinete/internal/check"
	"molinete/internal/engine"
	"molinete/internal/engine/sys"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// Result is what a test can do on one memory model.
type Result struct {
	// Outcomes are those that pass the test's filter, in the order of their texts.
	Outcomes []Outcome
	// Exists is whether some outcome satisfies the condition, whatever the quantifier.
	Exists bool
	// Complete is whether those are all. If not, Reason says why.
	Complete bool
	Reason   i18n.Message
}

// Outcome is a final state, such as "0:EAX=0; [x]=2;".
type Outcome struct {
	Text      string
	Satisfies bool
}

// Run gathers every outcome of the test, with store buffers that never fill. Only the limits of the options count.
func (t *Test) Run(ctx context.Context, model hw.Model, limits check.Options) (*Result, error) {
	program := t.build(false)
	m, err := sys.Boot(program, engine.Setup{Config: engine.Config{Model: model, Buffer: engine.MaxBuffer}})
	if err != nil {
		return nil, err
	}
	options := check.Options{Properties: []check.Property{}, Timeout: limits.Timeout, Memory: limits.Memory}
	if t.addresses {
		options.Properties = []check.Property{check.FaultFree}
	}
	report := check.Run(ctx, m, options)
	if faults := report.Results[check.FaultFree]; faults != nil && faults.Verdict == check.Violated {
		return nil, faults.Summary[0]
	}
	r := &Result{Complete: report.Complete, Reason: report.Reason}
	state := finalState{linker: t.link(), stored: t.stored()}
	for _, outcome := range report.Outcomes {
		if state.read(outcome.Values); state.satisfies(t.filter) {
			r.Outcomes = append(r.Outcomes, Outcome{state.text(), state.satisfies(t.condition)})
		}
	}
	slices.SortFunc(r.Outcomes, func(a, b Outcome) int { return strings.Compare(a.Text, b.Text) })
	r.Outcomes = slices.Compact(r.Outcomes)
	r.Exists = slices.ContainsFunc(r.Outcomes, func(o Outcome) bool { return o.Satisfies })
	return r, nil
}

// finalState has the value of each global, as a register would hold it.
type finalState struct {
	*linker
	stored []*variable
	values []uint64
}

func (s *finalState) read(outcome engine.Outcome) {
	s.values = s.values[:0]
	data := []byte(outcome)
	for _, v := range s.stored {
		size := v.scalar().Size()
		s.values, data = append(s.values, v.scalar().FromMemory(hw.Get(data[:size]))), data[size:]
	}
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
