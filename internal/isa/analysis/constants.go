package analysis

// Constant propagation along straight code: forwards from known registers, and backwards from one use.

import (
	"bytes"
	"slices"

	"molinete/internal/isa"
)

// Constant is the value of a register, if that is Known.
type Constant struct {
	Value uint64
	Known bool
}

// Fold gives what an instruction leaves in its register. It asks read for the operands, and load for memory.
func Fold(in *isa.Instr, read func(isa.Reg) Constant, load func(isa.Pointer, isa.Scalar) Constant) Constant {
	if in.Op > isa.Offset && (in.Op != isa.Load || load == nil) {
		return Constant{}
	}
	var values [2]uint64
	for i, r := range in.Operands(nil) {
		operand := read(r)
		if values[i] = operand.Value; !operand.Known {
			return Constant{}
		}
	}
	switch {
	case in.Op == isa.Load:
		return load(isa.Pointer(values[0]), in.Type)
	case !in.Pure() && values[1] == 0:
		return Constant{}
	default:
		return Constant{(&isa.Instr{Op: in.Op, Type: in.Type, Imm: in.Imm, A: 0, B: 1}).Evaluate(values[:]), true}
	}
}

// Branches says which ways a jump may go.
func Branches(in *isa.Instr, read func(isa.Reg) Constant) (jumps, goesOn bool) {
	if in.Op == isa.Jump {
		return true, false
	}
	condition := read(in.A)
	jumps = (condition.Value != 0) == (in.Op == isa.JumpIf)
	return jumps || !condition.Known, !jumps || !condition.Known
}

// lastWrite is the nearest instruction above pc that sets a register, or -1.
func lastWrite(f *isa.Func, pc int, r isa.Reg) int {
	for pc--; pc >= 0 && (!f.Code[pc].Writes() || f.Code[pc].Dst != r); {
		pc--
	}
	return pc
}

// Definition is the instruction that must have set a register as it is at pc, or -1.
func Definition(f *isa.Func, pc int, r isa.Reg) int {
	last := lastWrite(f, pc, r)
	alone := int(r) >= f.Params && lastWrite(f, len(f.Code), r) == last && lastWrite(f, last, r) < 0
	landsBetween := func(in isa.Instr) bool { return in.Jumps() && int(in.Imm) > last && int(in.Imm) <= pc }
	if !alone && slices.ContainsFunc(f.Code, landsBetween) {
		return -1
	}
	return last
}

// ConstantAt is the value that a register must have at pc.
func ConstantAt(f *isa.Func, pc int, r isa.Reg) Constant { return constantBy(Definition, f, pc, r) }

func constantBy(definition func(*isa.Func, int, isa.Reg) int, f *isa.Func, pc int, r isa.Reg) Constant {
	at := definition(f, pc, r)
	if at < 0 || f.Code[at].Op > isa.Convert {
		return Constant{}
	}
	return Fold(&f.Code[at], func(operand isa.Reg) Constant { return constantBy(definition, f, at, operand) }, nil)
}

// LiteralArguments lists the string literals that calls to a built-in are plainly given as one argument.
func LiteralArguments(p *isa.Program, builtin string, argument int) (literals []string) {
	for _, f := range p.Funcs {
		for pc, call := range f.Code {
			if call.Op != isa.Sys || p.Externals[call.Imm] != builtin || argument >= len(call.Args) {
				continue
			}
			pointer := isa.Pointer(constantBy(lastWrite, f, pc, call.Args[argument]).Value)
			if g, ok := p.GlobalAt(pointer); ok && g.ReadOnly && pointer.Offset() == 0 {
				text, _, _ := bytes.Cut(g.Init, []byte{0})
				literals = append(literals, string(text))
			}
		}
	}
	return literals
}
