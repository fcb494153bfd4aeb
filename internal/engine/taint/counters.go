package taint

// Counters that only feed prints. A program that loops for ever and counts its meals or numbers its items has no
// end of states, though the count decides nothing. With such counters frozen it makes the very same moves, so a
// search of the frozen program covers the real one, and each of its traces replays there. A frozen sum becomes
// an [isa.Count], and is then an abstract value like any other: it is made anew whenever its addend is not zero.

import (
	"maps"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
)

// Freeze starts the machine's program with those counters held still, or gives nil if it has none. The result is only
// for a search that finds no outcome, since the counters would be wrong in one.
func Freeze(m *engine.Machine) *engine.Machine { return freezeSums(m, endlessSums(m.Program()), false) }

// FreezeOutsideOutcomes is Freeze for a program that may end. It holds still only the counters that reach no outcome.
func FreezeOutsideOutcomes(m *engine.Machine) *engine.Machine {
	sums := map[*isa.Instr]bool{}
	for _, fn := range m.Program().Funcs {
		noteSums(sums, fn.Code)
	}
	return freezeSums(m, sums, true)
}

func freezeSums(m *engine.Machine, sums map[*isa.Instr]bool, keepOutcomes bool) *engine.Machine {
	if len(sums) == 0 {
		return nil
	}
	a := solve(m, sums)
	a.decide(a.inText.with(a.inLimit).with(a.cramped))
	for i, held := range a.heldByGlobals() {
		if keepOutcomes && a.program.Globals[i].InOutcome() {
			a.decide(held)
		}
	}
	maps.DeleteFunc(a.carried, func(in *isa.Instr, _ isa.Reg) bool { return a.counters[in].isIn(a.deciding) })
	if len(a.carried) == 0 || a.work >= mostWork {
		return nil
	}
	frozen := *a.program
	frozen.Funcs, frozen.Frozen = nil, !keepOutcomes
	for _, fn := range a.program.Funcs {
		frozen.Funcs = append(frozen.Funcs, a.freeze(fn))
	}
	analysis.Prepare(&frozen)
	return m.With(&frozen, Abstraction)
}

func (a *solver) freeze(fn *isa.Func) *isa.Func {
	frozen := *fn
	frozen.Code = slices.Clone(fn.Code)
	for pc := range fn.Code {
		in := &frozen.Code[pc]
		switch carrier, counts := a.carried[&fn.Code[pc]]; {
		case !counts:
		case in.Op == isa.Update:
			in.Flags |= isa.Counts
		default:
			in.Op, in.A, in.B = isa.Count, carrier, in.A+in.B-carrier
		}
	}
	return &frozen
}

// counter is the source of a sum. There is one for all contexts, since the sum is frozen in all or none.
func (a *solver) counter(at site) *source {
	if a.counters[at.instr()] == nil {
		a.counters[at.instr()] = a.source(at, counted)
	}
	return a.counters[at.instr()]
}

func (a *solver) countersOf(value tags) (counters tags) {
	for _, s := range a.counters {
		counters = counters.with(s.set.within(value))
	}
	return counters
}

// count tags the result of a sum, and notes the operand by which that result comes round to it again.
func (a *solver) count(at site, regs []tags) tags {
	in, own := at.instr(), a.counter(at).set
	if a.sums == nil {
		a.noteAt(at).seed = regs[in.B]
	}
	switch {
	case in.Op == isa.Update:
		a.store(at, regs[in.A], shape{size: int64(in.Type.Size())}, own)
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
