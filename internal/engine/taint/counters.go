package taint

// Counters that only feed prints. A program that loops for ever and counts its meals or numbers its items has no
// end of states, though the count decides nothing. With such counters frozen it makes the very same moves, so a
// search of the frozen program covers the real one, and each of its traces replays there.

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
)

// Freeze gives the machine's program with those counters held still, or nil if it has none. The result is only for
// a search that finds no outcome, since the counters would be wrong in one.
func Freeze(m *engine.Machine) *isa.Program { return freezeSums(m, endlessSums(m.Program()), false) }

// FreezeOutsideOutcomes is Freeze for a program that may end. It holds still only the counters that reach no outcome.
func FreezeOutsideOutcomes(m *engine.Machine) *isa.Program {
	sums := map[*isa.Instr]bool{}
	for _, fn := range m.Program().Funcs {
		noteSums(sums, fn.Code)
	}
	return freezeSums(m, sums, true)
}

func freezeSums(m *engine.Machine, sums map[*isa.Instr]bool, keepOutcomes bool) *isa.Program {
	p := m.Program()
	a := newSolver(m)
	if a.counting = sums; len(sums) == 0 {
		return nil
	}
	if a.solve(); keepOutcomes {
		for i := range engine.OutcomeGlobals(p) {
			a.decide(a.holds[1+i])
		}
	}
	var frozen tags
	for in := range a.carried {
		if tag := a.tagOf[in]; !a.deciding.has(tag) {
			frozen = frozen.with(only(tag))
		}
	}
	if frozen == nil || a.work >= mostWork {
		return nil
	}
	copied := *p
	copied.Funcs, copied.Frozen = nil, !keepOutcomes
	for _, fn := range p.Funcs {
		copied.Funcs = append(copied.Funcs, a.freeze(fn, frozen))
	}
	analysis.Prepare(&copied)
	return &copied
}

func (a *solver) freeze(fn *isa.Func, frozen tags) *isa.Func {
	copied := *fn
	copied.Code = slices.Clone(fn.Code)
	for pc := range fn.Code {
		was, in := &fn.Code[pc], &copied.Code[pc]
		carrier, counts := a.carried[was]
		counts = counts && frozen.has(a.tagOf[was])
		switch {
		case in.Op == isa.Update && counts, in.Op == isa.Store && !tags(nil).covers(a.storedBy[was].within(frozen)):
			in.Flags |= isa.Counts
		case counts:
			in.Op, in.A = isa.Copy, carrier
		}
	}
	return &copied
}

// count tags the result of a sum, and notes the operand by which that result comes round to it again.
func (a *solver) count(fn *isa.Func, pc int, regs []tags) tags {
	in := &fn.Code[pc]
	own := a.result(fn, pc)
	a.add(&a.strayed, own)
	switch {
	case in.Op == isa.Update:
		a.store(regs[in.A], own)
		a.carried[in] = isa.NoReg
	case regs[in.A].covers(own):
		a.carried[in] = in.A
	case regs[in.B].covers(own):
		a.carried[in] = in.B
	}
	return own
}

// noteSums gathers the additions and subtractions in some code.
func noteSums(sums map[*isa.Instr]bool, code []isa.Instr) {
	for pc := range code {
		in := &code[pc]
		updates := in.Op == isa.Update && (isa.UpdateKind(in.Imm) == isa.UpdateAdd || isa.UpdateKind(in.Imm) == isa.UpdateSub)
		if updates || in.Op == isa.Add || in.Op == isa.Sub {
			sums[in] = true
		}
	}
}

// endlessSums finds the additions and subtractions in code that never returns, and in all that it calls.
func endlessSums(p *isa.Program) map[*isa.Instr]bool {
	sums, callees := map[*isa.Instr]bool{}, []int{}
	for _, fn := range p.Funcs {
		for pc, returns := range reachesReturn(fn) {
			if !returns {
				noteSums(sums, fn.Code[pc:pc+1])
				callees = append(callees, analysis.Callees(fn.Code[pc:pc+1])...)
			}
		}
	}
	for index := range analysis.Called(p, callees) {
		noteSums(sums, p.Funcs[index].Code)
	}
	return sums
}

func reachesReturn(fn *isa.Func) []bool {
	reaches := make([]bool, len(fn.Code)+1)
	for grew := true; grew; {
		grew = false
		for pc := len(fn.Code) - 1; pc >= 0; pc-- {
			in := &fn.Code[pc]
			if !reaches[pc] && (in.Op == isa.Return || in.Jumps() && reaches[in.Imm] || in.Op != isa.Jump && reaches[pc+1]) {
				reaches[pc], grew = true, true
			}
		}
	}
	return reaches[:len(fn.Code)]
}
