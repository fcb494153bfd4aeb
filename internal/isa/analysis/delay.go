package analysis

// Delay loops. Course programs waste time with for (i = 0; i < 0xFFFFFFFF; i++); which would take minutes to run and
// thousands of states to search. Such a loop has one induction variable, which moves by a fixed step, one exit, which
// compares it with a bound, and no access, call or division. Every other register is written before it is read, so
// a turn is a function of the counter alone, and a binary search finds the last turn that goes as the first one does.

import (
	"slices"
	"sort"

	"molinete/internal/isa"
)

// What a register holds during one turn of a loop.
type trend uint8

const (
	fixed   trend = iota // the same in every turn
	rising               // it rises with the counter
	counted              // the counter itself, or a copy
	stepped              // the counter moved by a fixed step
	decided              // a comparison of a rising value with a fixed one
	erratic
)

type delayLoop struct {
	body    []isa.Instr // without the jump back
	counter isa.Reg
	typ     isa.Scalar
	test    int // the instruction that compares the counter, or jumps on it
}

// SkipDelay moves the counter of the delay loop that starts at head, if one does, to just before the loop's end.
// It gives the number of turns skipped.
func SkipDelay(fn *isa.Func, head int, regs []uint64) int64 {
	if loop, ok := findDelayLoop(fn, head); ok {
		return loop.leap(regs)
	}
	return 0
}

func findDelayLoop(fn *isa.Func, head int) (loop delayLoop, ok bool) {
	const longest = 32
	code := fn.Code[head:min(head+longest, len(fn.Code))]
	end := slices.IndexFunc(code, func(in isa.Instr) bool { return in.Op == isa.Jump })
	if end < 0 || int(code[end].Imm) != head {
		return loop, false
	}
	loop.body, loop.counter = code[:end], isa.NoReg
	for i := range loop.body {
		in := &loop.body[i]
		if exits := in.Jumps() && int(in.Imm) > head+end; !exits && (!in.Pure() || in.Op >= isa.Offset) {
			return loop, false
		}
		for _, r := range in.Operands(nil) {
			if !writes(loop.body[:i], r) && writes(loop.body[i:], r) {
				if loop.counter != isa.NoReg && loop.counter != r {
					return loop, false
				}
				loop.counter = r
			}
		}
	}
	return loop, loop.counter != isa.NoReg && loop.onlyCounts(fn.Regs)
}

func writes(code []isa.Instr, r isa.Reg) bool {
	return slices.ContainsFunc(code, func(in isa.Instr) bool { return in.Writes() && in.Dst == r })
}

// onlyCounts reports whether the counter moves by a fixed step, and the loop's one exit compares it with a bound.
func (l *delayLoop) onlyCounts(regs int) bool {
	trends, tests, exits := make([]trend, regs), make([]int, regs), 0
	trends[l.counter] = counted
	for i := range l.body {
		switch in := &l.body[i]; {
		case in.Jumps() && trends[in.A] == decided:
			l.test, exits = tests[in.A], exits+1
		case in.Jumps() && trends[in.A] == counted:
			l.test, exits = i, exits+1
		case in.Jumps():
			return false
		case in.Writes():
			trends[in.Dst], tests[in.Dst] = l.trendOf(in, trends), i
		}
	}
	return exits == 1 && trends[l.counter] == stepped
}

func (l *delayLoop) trendOf(in *isa.Instr, trends []trend) trend {
	a, b := fixed, fixed
	if operands := in.Operands(nil); len(operands) == 2 {
		a, b = trends[in.A], trends[in.B]
	} else if len(operands) == 1 {
		a = trends[in.A]
	}
	moves := func(t trend) bool { return t == rising || t == counted }
	switch {
	case a == fixed && b == fixed, in.Op == isa.Copy && a != decided:
		return a
	case in.Op == isa.Convert && moves(a) && in.Type.Size() >= isa.Scalar(in.Imm).Size() && !isa.Scalar(in.Imm).IsFloat():
		return rising
	case (in.Op == isa.Add || in.Op == isa.Sub) && a == counted && b == fixed && !in.Type.IsFloat() && in.Dst == l.counter:
		l.typ = in.Type
		return stepped
	case in.Op >= isa.Eq && (moves(a) && b == fixed || a == fixed && moves(b)):
		return decided
	default:
		return erratic
	}
}

// turn runs the body once on a copy of the registers. It gives the next counter, and how the counter stands to its
// bound: below, at or above. It does not go on if the loop ends in this turn.
func (l *delayLoop) turn(regs []uint64, counter uint64) (next uint64, standing uint64, goesOn bool) {
	regs = slices.Clone(regs)
	regs[l.counter] = counter
	for i := range l.body {
		in := &l.body[i]
		if i == l.test && in.Jumps() {
			standing = isa.Truth(regs[in.A] == 0)
		} else if i == l.test {
			standing = isa.Compute(isa.Lt, in.Type, regs[in.A], regs[in.B]) + isa.Compute(isa.Le, in.Type, regs[in.A], regs[in.B])
		}
		switch {
		case in.Jumps() && (regs[in.A] != 0) == (in.Op == isa.JumpIf):
			return 0, standing, false
		case in.Writes():
			regs[in.Dst] = in.Evaluate(regs)
		}
	}
	return regs[l.counter], standing, true
}

// leap moves the counter on, short of the last turns and of any change in its top bit, and gives the turns skipped.
func (l *delayLoop) leap(regs []uint64) int64 {
	const mostTurns, longestStep = 1 << 40, 1 << 16
	start := regs[l.counter]
	next, standing, goesOn := l.turn(regs, start)
	step := int64(next - start)
	if !goesOn || step < -longestStep || step > longestStep {
		return 0
	}
	half := 8*l.typ.Size() - 1
	turns := int64(sort.Search(mostTurns, func(n int) bool {
		counter := start + uint64(int64(n)*step)
		_, now, goesOn := l.turn(regs, counter)
		return counter>>half != start>>half || now != standing || !goesOn
	}))
	turns = max(turns-1, 0)
	regs[l.counter] = start + uint64(turns*step)
	return turns
}
