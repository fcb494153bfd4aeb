package chance

// Branches that only do arithmetic, such as the carry from a timespec's nanoseconds to its seconds. Whichever way one
// goes, the thread makes the same moves. So its condition decides nothing, and flows on into whatever it may set.

import (
	"slices"

	"molinete/internal/isa"
)

var preciseClocks = words("__clock_gettime __gettimeofday")

// branch takes account of the condition of the conditional jump at pc.
func (a *analysis) branch(function, pc int, regs []labels) {
	fn := a.program.Funcs[function]
	condition := regs[fn.Code[pc].A].within(a.results)
	if labels(nil).covers(condition) {
		return
	}
	end, objects, idle := a.arithmeticAfter(fn, pc)
	reachable := a.stored.with(a.exposed).with(a.spawned)
	if !idle || !a.isClockAlone(condition) || !labels(nil).covers(objects.within(reachable)) {
		a.decide(condition)
		return
	}
	set := make([]labels, len(regs))
	for _, in := range fn.Code[pc+1 : end] {
		if in.Writes() {
			set[in.Dst] = condition
		}
	}
	a.merge(function, end, set)
	a.store(objects, condition)
}

// isClockAlone leaves out random numbers, whose branches a search can follow and so keep their outcomes.
func (a *analysis) isClockAlone(results labels) bool {
	for label := range results.all() {
		from := a.origins[label]
		if in := &from.fn.Code[from.pc]; in.Op != isa.Sys || !slices.Contains(preciseClocks, a.program.Externals[in.Imm]) {
			return false
		}
	}
	return true
}

// arithmeticAfter finds where the ways of a branch meet again, if until then they do not loop, cannot fault, and
// touch only objects of their own function.
func (a *analysis) arithmeticAfter(fn *isa.Func, pc int) (end int, objects labels, idle bool) {
	for end = pc + 1; pc < end; pc++ {
		switch in := &fn.Code[pc]; {
		case in.Jumps() && int(in.Imm) > pc:
			end = max(end, int(in.Imm))
		case in.Op == isa.Load || in.Op == isa.Store:
			maker, room := roomAt(fn, pc, in.A)
			if in.Order != isa.Plain || room < int64(in.Type.Size()) {
				return 0, nil, false
			}
			objects = objects.with(a.object(maker))
		case in.Op == isa.Div || in.Op == isa.Rem:
			if divisor, _ := constantAt(fn, pc, in.B); divisor <= 0 && !in.Pure() {
				return 0, nil, false
			}
		case !in.Pure():
			return 0, nil, false
		}
	}
	return end, objects, true
}

// roomAt gives the Alloca whose object a register points into, and the bytes from there to its end. They are 0 if
// that is not known.
func roomAt(fn *isa.Func, pc int, pointer isa.Reg) (maker *isa.Instr, room int64) {
	at := definition(fn, pc, pointer)
	if at < 0 {
		return nil, 0
	}
	switch in := &fn.Code[at]; in.Op {
	case isa.Alloca:
		room, _ = constantAt(fn, at, in.A)
		return in, room
	case isa.Offset:
		if count, known := constantAt(fn, at, in.B); known && count*in.Imm >= 0 {
			maker, room = roomAt(fn, at, in.A)
			return maker, room - count*in.Imm
		}
	default:
	}
	return nil, 0
}

func constantAt(fn *isa.Func, pc int, r isa.Reg) (value int64, known bool) {
	if at := definition(fn, pc, r); at >= 0 && fn.Code[at].Op == isa.Const {
		return fn.Code[at].Imm, true
	}
	return 0, false
}

// definition is the earlier instruction that must have set a register as it is at pc, or -1.
func definition(fn *isa.Func, pc int, r isa.Reg) int {
	last, writers := -1, 0
	for at := range fn.Code {
		if in := &fn.Code[at]; in.Writes() && in.Dst == r {
			if writers++; at < pc {
				last = at
			}
		}
	}
	landsBetween := func(in isa.Instr) bool { return in.Jumps() && int(in.Imm) > last && int(in.Imm) <= pc }
	if (writers > 1 || int(r) < fn.Params) && slices.ContainsFunc(fn.Code, landsBetween) {
		return -1
	}
	return last
}
