package scene

import (
	"slices"

	"molinete/internal/isa"
)

// testedLoads gives the places where the program loads a value and then branches on it, as a loop that polls does.
// It reads straight down from each load, which is enough to follow a value through locals and out of a function.
func testedLoads(program *isa.Program) map[isa.Pos]bool {
	resultTested := map[int64]bool{}
	for _, f := range program.Funcs {
		for pc := range f.Code {
			if in := &f.Code[pc]; in.Op == isa.Call && in.Writes() && branchesOn(f.Code[pc:], false) {
				resultTested[in.Imm] = true
			}
		}
	}
	tested := map[isa.Pos]bool{}
	for number, f := range program.Funcs {
		for pc := range f.Code {
			if !f.Library && f.Code[pc].Op == isa.Load && branchesOn(f.Code[pc:], resultTested[int64(number)]) {
				tested[f.Info[pc].Pos] = true
			}
		}
	}
	return tested
}

// branchesOn reports whether the result of the first instruction soon decides a jump, here or in a caller that tests.
func branchesOn(code []isa.Instr, callerTests bool) bool {
	const reach = 64
	holders := []isa.Reg{code[0].Dst}
	holds := func(r isa.Reg) bool { return slices.Contains(holders, r) }
	var operands [3]isa.Reg
	for pc := 1; pc < min(len(code), reach) && len(holders) > 0; pc++ {
		in := &code[pc]
		uses := slices.ContainsFunc(in.Operands(operands[:0]), holds)
		if uses && (in.Jumps() || in.Op == isa.Return && callerTests) {
			return true
		}
		if !in.Writes() {
			continue
		}
		if holders = slices.DeleteFunc(holders, func(r isa.Reg) bool { return r == in.Dst }); uses && in.Op != isa.Load {
			holders = append(holders, in.Dst)
		}
	}
	return false
}
