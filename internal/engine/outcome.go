package engine

import (
	"iter"
	"strconv"
	"strings"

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
			if g.InOutcome() && !yield(i, g) {
				return
			}
		}
	}
}

// Outcome reads the first process's globals as memory holds them.
func (m *Machine) Outcome() Outcome {
	size := 0
	for _, g := range OutcomeGlobals(m.program) {
		size += 1 + g.Type.Size
	}
	var data strings.Builder
	data.Grow(size)
	for i, g := range OutcomeGlobals(m.program) {
		if m.Abstracts() && m.abstraction.Arbitrary(m, i) {
			data.Write(make([]byte, 1+g.Type.Size))
			continue
		}
		data.WriteByte(1)
		data.Write(m.constants[i])
		data.Write(m.sharedBytes(hw.At(0, isa.GlobalPointer(i), g.Type.Size), reading))
	}
	return Outcome(data.String())
}

// FinalValue is one integer, or an array of them, in an outcome.
type FinalValue struct {
	typ  *isa.Type
	data Outcome
}

// Values visits each global of the outcome with its value.
func (o Outcome) Values(program *isa.Program) iter.Seq2[string, FinalValue] {
	return func(yield func(string, FinalValue) bool) {
		data := o
		for _, g := range OutcomeGlobals(program) {
			if data[0] == 1 && !yield(g.Name, FinalValue{g.Type, data[1:][:g.Type.Size]}) {
				return
			}
			data = data[1+g.Type.Size:]
		}
	}
}

// Bits gives an integer as a register holds it.
func (v FinalValue) Bits() uint64 { return v.typ.Scalar.FromMemory(hw.Get([]byte(v.data))) }

// Append spells the value, an array in square brackets. It leaves out the items that come once the text is longest.
func (v FinalValue) Append(text []byte, separator byte, longest int) []byte {
	switch elem := v.typ.Elem; {
	case v.typ.Kind == isa.KindArray:
		text = append(text, '[')
		for i := 0; i < v.typ.Len && len(text) < longest; i++ {
			if i > 0 {
				text = append(text, separator)
			}
			text = FinalValue{elem, v.data[i*elem.Size:][:elem.Size]}.Append(text, separator, longest)
		}
		return append(text, ']')
	case v.typ.Scalar == isa.U64:
		return strconv.AppendUint(text, v.Bits(), 10)
	default:
		return strconv.AppendInt(text, int64(v.Bits()), 10)
	}
}

// Compare orders two outcomes of a program by their values, the first global first.
func (o Outcome) Compare(other Outcome, program *isa.Program) int {
	at := 0
	for _, g := range OutcomeGlobals(program) {
		s := g.Type.Innermost().Scalar
		at++
		if end := at + g.Type.Size; o[at:end] == other[at:end] {
			at = end
			continue
		}
		for end := at + g.Type.Size; at < end; at += s.Size() {
			if a, b := o[at:at+s.Size()], other[at:at+s.Size()]; a != b {
				less := isa.Compute(isa.Lt, s, s.FromMemory(hw.Get([]byte(a))), s.FromMemory(hw.Get([]byte(b))))
				return 1 - 2*int(less)
			}
		}
	}
	return 0
}
