package engine

import (
	"iter"

	"molinete/internal/hw"
	"molinete/internal/isa"
)

// Outcome is the final value of every integer global and integer array. For each in order it has a 1 and its
// bytes, or a 0 and as many zeros for one that holds a random or clock value which decides nothing.
type Outcome string

// OutcomeGlobals lists the globals that make up an outcome, each with its index in the program.
func OutcomeGlobals(program *isa.Program) iter.Seq2[int, *isa.Global] {
	return func(yield func(int, *isa.Global) bool) {
		for i := range program.Globals {
			g := &program.Globals[i]
			if t := elementOf(g.Type); !g.Hidden && !g.Scoped && t.Kind == isa.KindNumber && !t.Scalar.IsFloat() && !yield(i, g) {
				return
			}
		}
	}
}

func elementOf(t *isa.Type) *isa.Type {
	for t.Kind == isa.KindArray {
		t = t.Elem
	}
	return t
}

// Outcome reads the first process's globals as memory holds them.
func (m *Machine) Outcome() Outcome {
	var data []byte
	for i, g := range OutcomeGlobals(m.program) {
		if m.arbitrary != nil && m.arbitrary(m, i) {
			data = append(data, make([]byte, 1+g.Type.Size)...)
			continue
		}
		data = append(append(data, 1), m.constants[i]...)
		data = append(data, m.sharedBytes(hw.At(0, isa.GlobalPointer(i), g.Type.Size), reading)...)
	}
	return Outcome(data)
}

// Values visits each global of the outcome with its value: an int64, a uint64, or a slice of values for an array.
func (o Outcome) Values(program *isa.Program) iter.Seq2[string, any] {
	return func(yield func(string, any) bool) {
		data := []byte(o)
		for _, g := range OutcomeGlobals(program) {
			if data[0] == 1 && !yield(g.Name, decodeValue(g.Type, data[1:][:g.Type.Size])) {
				return
			}
			data = data[1+g.Type.Size:]
		}
	}
}

func decodeValue(t *isa.Type, data []byte) any {
	switch {
	case t.Kind == isa.KindArray:
		values := make([]any, t.Len)
		for i := range values {
			values[i] = decodeValue(t.Elem, data[i*t.Elem.Size:][:t.Elem.Size])
		}
		return values
	case t.Scalar == isa.U64:
		return hw.Get(data)
	default:
		return int64(t.Scalar.FromMemory(hw.Get(data)))
	}
}

// Compare orders two outcomes of a program by their values, the first global first.
func (o Outcome) Compare(other Outcome, program *isa.Program) int {
	at := 0
	for _, g := range OutcomeGlobals(program) {
		s := elementOf(g.Type).Scalar
		at++
		for end := at + g.Type.Size; at < end; at += s.Size() {
			if a, b := o[at:at+s.Size()], other[at:at+s.Size()]; a != b {
				less := isa.Compute(isa.Lt, s, s.FromMemory(hw.Get([]byte(a))), s.FromMemory(hw.Get([]byte(b))))
				return 1 - 2*int(less)
			}
		}
	}
	return 0
}
