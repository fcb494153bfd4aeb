package chance

// Counters that only feed prints. A program that loops for ever and counts its meals or numbers its items has no
// end of states, though the count decides nothing. With such counters frozen it makes the very same moves, so a
// search of the frozen program covers the real one, and each of its traces replays there.

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/isa"
)

// Freeze gives the machine's program with those counters held still, or nil if it has none. The result is only for
// a search that finds no outcome, since the counters would be wrong in one.
func Freeze(m *engine.Machine) *isa.Program { return freezeSums(m, endlessSums(m.Program()), false) }

// FreezeOutsideOutcomes is Freeze for a program that may end. It holds still only the counters that reach no outcome.
func FreezeOutsideOutcomes(m *engine.Machine) *isa.Program {
	sums := map[*isa.Instr]bool{}
	for _, fn := range m.Program().Funcs {
		for pc := range fn.Code {
			if isSum(&fn.Code[pc]) {
				sums[&fn.Code[pc]] = true
			}
		}
	}
	return freezeSums(m, sums, true)
}

func freezeSums(m *engine.Machine, sums map[*isa.Instr]bool, keepOutcomes bool) *isa.Program {
	p := m.Program()
	a := newAnalysis(p, m.Needs())
	if a.counting = sums; len(sums) == 0 {
		return nil
	}
	if a.solve(); keepOutcomes {
		for i := range engine.OutcomeGlobals(p) {
			a.decide(a.holds[1+i])
		}
	}
	var frozen labels
	for in := range a.carried {
		if label := a.labelOf[in]; !a.deciding.has(label) {
			frozen = frozen.with(only(label))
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
	copied.Prepare()
	return &copied
}

func (a *analysis) freeze(fn *isa.Func, frozen labels) *isa.Func {
	copied := *fn
	copied.Code = slices.Clone(fn.Code)
	for pc := range fn.Code {
		was, in := &fn.Code[pc], &copied.Code[pc]
		carrier, counts := a.carried[was]
		counts = counts && frozen.has(a.labelOf[was])
		switch {
		case in.Op == isa.Update && counts, in.Op == isa.Store && !labels(nil).covers(a.storedBy[was].within(frozen)):
			in.Flags |= isa.Counts
		case counts:
			in.Op, in.A = isa.Copy, carrier
		}
	}
	return &copied
}

// count labels the result of a sum, and notes the operand by which that result comes round to it again.
func (a *analysis) count(fn *isa.Func, pc int, regs []labels) labels {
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

func isSum(in *isa.Instr) bool {
	updates := in.Op == isa.Update && (isa.UpdateKind(in.Imm) == isa.UpdateAdd || isa.UpdateKind(in.Imm) == isa.UpdateSub)
	return updates || in.Op == isa.Add || in.Op == isa.Sub
}

// endlessSums finds the additions and subtractions in code that never returns, and in all that it calls.
func endlessSums(p *isa.Program) map[*isa.Instr]bool {
	sums, called := map[*isa.Instr]bool{}, map[int64]bool{}
	var visit func(in *isa.Instr)
	visit = func(in *isa.Instr) {
		if isSum(in) {
			sums[in] = true
		} else if in.Op == isa.Call && !called[in.Imm] {
			called[in.Imm] = true
			for pc := range p.Funcs[in.Imm].Code {
				visit(&p.Funcs[in.Imm].Code[pc])
			}
		}
	}
	for _, fn := range p.Funcs {
		for pc, returns := range reachesReturn(fn) {
			if !returns {
				visit(&fn.Code[pc])
			}
		}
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
