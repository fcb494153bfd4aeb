package taint

// Branches that only do arithmetic, such as the carry from a timespec's nanoseconds to its seconds. Whichever way one
// goes, the thread makes the same moves. So its condition decides nothing, and flows on into whatever it may set.

import (
	"molinete/internal/engine"
	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
)

// branch takes account of the condition of the conditional jump at pc.
func (a *solver) branch(function, pc int, regs []tags) {
	fn := a.program.Funcs[function]
	condition := regs[fn.Code[pc].A].within(a.results)
	if tags(nil).covers(condition) {
		return
	}
	end, objects, idle := a.arithmeticAfter(fn, pc)
	reachable := a.stored.with(a.exposed).with(a.spawned)
	if !idle || !a.isClockAlone(condition) || !tags(nil).covers(objects.within(reachable)) {
		a.decide(condition)
		return
	}
	if a.idle == nil {
		a.idle = map[*isa.Instr]bool{}
	}
	a.idle[&fn.Code[pc]] = true
	set := make([]tags, len(regs))
	for _, in := range fn.Code[pc+1 : end] {
		if in.Writes() {
			set[in.Dst] = condition
		}
	}
	a.merge(function, end, set)
	a.store(objects, condition)
}

// isClockAlone leaves out random numbers, whose branches a search can follow and so keep their outcomes.
func (a *solver) isClockAlone(results tags) bool {
	for tag := range results.all() {
		from := a.origins[tag]
		if builtin := a.machine.BuiltinAt(&from.fn.Code[from.pc]); builtin == nil || builtin.Flow != engine.FlowPreciseClock {
			return false
		}
	}
	return true
}

// arithmeticAfter finds where the ways of a branch meet again, if until then they do not loop, cannot fault, and
// touch only objects of their own function.
func (a *solver) arithmeticAfter(fn *isa.Func, pc int) (end int, objects tags, idle bool) {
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
			if int64(analysis.ConstantAt(fn, pc, in.B).Value) <= 0 && !in.Pure() {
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
	at := analysis.Definition(fn, pc, pointer)
	if at < 0 {
		return nil, 0
	}
	switch in := &fn.Code[at]; in.Op {
	case isa.Alloca:
		return in, int64(analysis.ConstantAt(fn, at, in.A).Value)
	case isa.Offset:
		if count := analysis.ConstantAt(fn, at, in.B); count.Known && int64(count.Value)*in.Imm >= 0 {
			maker, room = roomAt(fn, at, in.A)
			return maker, room - int64(count.Value)*in.Imm
		}
	default:
	}
	return nil, 0
}

// Unfollowed reports whether a jump is such a branch, of which a search may take only one way.
func Unfollowed(m *engine.Machine, jump *isa.Instr) bool {
	return m.Abstracts() && flowsOf(m).idle[jump]
}
