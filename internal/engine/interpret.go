package engine

// The private half of a thread's work: every instruction that no other thread can observe. An instruction that is
// shared, or that would fault, is left as the thread's request, for a move to carry out.

import (
	"slices"

	"molinete/internal/hw"
	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
)

// privateBudget is the number of jumps and calls after which a thread that has made no request yields.
// It is spent in instalments, between which a delay loop is cut short. Handling bytesPerTurn costs as much as a jump.
const (
	privateBudget = 1 << 16
	instalment    = 1 << 10
	bytesPerTurn  = 1 << 8
)

type progress uint8

const (
	wentOn progress = iota
	atRequest
	atPause
)

// proceed runs thread t up to its next request or pause. A thread that resumes does not pause where it stands.
func (m *Machine) proceed(t *Thread, move Move, resuming bool) {
	stops := move.Grain.flags()
	if move.Line != 0 || m.Breakpoint != nil {
		stops |= isa.StartsLine
	}
	budget, reserve, state := instalment, privateBudget-instalment, wentOn
	for state == wentOn && m.ending == nil {
		if stops != 0 && !resuming && m.pausesHere(t, move, stops) {
			state = atPause
			break
		}
		watched := stops
		if resuming {
			in, _ := t.next()
			watched |= in.Flags & isa.Shown // the operation that it paused for is reported, whatever the grain
		}
		resuming = false
		if state = m.runStretch(t, watched, &budget); state == wentOn && budget <= 0 {
			f := t.top()
			if !m.setup.NoDelaySkip {
				m.clock += analysis.SkipDelay(f.fn, f.pc, t.regs[f.base:][:f.fn.Regs]) // a nanosecond for each turn
			}
			if reserve+budget <= 0 {
				state = atPause
			}
			budget, reserve = instalment, reserve+budget-instalment
		}
	}
	m.turns += int64(privateBudget - reserve - budget)
	t.paused, t.phase, t.memo, t.arrived, t.reached = state == atPause, 0, 0, m.clock, 0
	t.resumePhase()
	m.listen(t)
}

// runStretch runs at least one instruction, and on until a call, a return, a request or one flagged with stops.
// It is one long switch because it is the engine's inner loop.
//
//nolint:funlen,gocognit,gocyclo,cyclop
func (m *Machine) runStretch(t *Thread, stops isa.Flags, budget *int) progress {
	f := t.top()
	code, regs, pc := f.fn.Code, t.regs[f.base:], f.pc
	for {
		in := &code[pc]
		pc++
		switch in.Op {
		case isa.Nop, isa.Barrier:
		case isa.Const:
			regs[in.Dst] = uint64(in.Imm)
		case isa.Copy:
			regs[in.Dst] = regs[in.A]
		case isa.Convert:
			regs[in.Dst] = in.Type.Convert(regs[in.A], isa.Scalar(in.Imm))
		case isa.Offset:
			regs[in.Dst] = uint64(isa.Pointer(regs[in.A]).Plus(int64(regs[in.B]) * in.Imm))
		case isa.Neg, isa.Not:
			regs[in.Dst] = isa.Compute(in.Op, in.Type, regs[in.A], 0)
		case isa.Add, isa.Sub, isa.Mul, isa.Div, isa.Rem, isa.And, isa.Or, isa.Xor, isa.Shl, isa.Shr,
			isa.Eq, isa.Ne, isa.Lt, isa.Le:
			a, b := regs[in.A], regs[in.B]
			switch {
			case in.Op == isa.Add && in.Type == isa.I32: // the two that every loop has are spared a call
				regs[in.Dst] = uint64(int32(a + b))
			case in.Op == isa.Lt && in.Type == isa.I32:
				regs[in.Dst] = isa.Truth(int64(a) < int64(b))
			case b == 0 && !in.Pure():
				f.pc = pc - 1
				return atRequest
			default:
				regs[in.Dst] = isa.Compute(in.Op, in.Type, a, b)
			}
			if in.Flags&stops&isa.Shown != 0 {
				f.pc = pc - 1
				m.emitOperation(t, in, a, regs[in.Dst])
			}
		case isa.Jump, isa.JumpIf, isa.JumpIfNot:
			if in.Op != isa.Jump && (regs[in.A] != 0) != (in.Op == isa.JumpIf) {
				break
			}
			backward := int(in.Imm) < pc
			if pc = int(in.Imm); backward {
				if *budget--; *budget <= 0 {
					f.pc = pc
					return wentOn
				}
			}
		case isa.ThreadLocal:
			regs[in.Dst] = uint64(t.statics[in.Imm])
		case isa.Load, isa.Store:
			if !m.accessPrivately(t, in, regs) {
				f.pc = pc - 1
				return atRequest
			}
		default:
			f.pc = pc - 1
			handled := m.handled
			state := m.runFrameOp(t, in, regs)
			*budget -= 1 + int(m.handled-handled)/bytesPerTurn
			m.handled = handled // they have become turns
			return state
		}
		if code[pc].Flags&stops != 0 {
			f.pc = pc
			return wentOn
		}
	}
}

func (m *Machine) accessPrivately(t *Thread, in *isa.Instr, regs []uint64) bool {
	data := m.privateBytes(t, isa.Pointer(regs[in.A]), in.Type.Size(), in.Op == isa.Store)
	switch {
	case data == nil || in.Order != isa.Plain:
		return false
	case in.Op == isa.Load:
		regs[in.Dst] = in.Type.FromMemory(hw.Get(data))
	default:
		hw.Put(data, in.Type.ToMemory(regs[in.B]))
	}
	return true
}

// runFrameOp does an instruction that changes the thread's frames or objects, if it can be done privately.
func (m *Machine) runFrameOp(t *Thread, in *isa.Instr, regs []uint64) progress {
	done := false
	switch in.Op {
	case isa.Call, isa.CallPtr:
		done = m.enter(t, in, regs, false)
	case isa.Return:
		done = m.leave(t, in, regs, false)
	case isa.Alloca:
		done = m.alloca(t, in, regs, false)
	case isa.Sys:
		done = m.builtins[in.Imm].Local && m.callPrivately(t)
	default:
	}
	if done {
		return wentOn
	}
	return atRequest
}

func (m *Machine) pausesHere(t *Thread, move Move, stops isa.Flags) bool {
	f := t.top()
	flags := f.fn.Code[f.pc].Flags & stops
	if flags == 0 || f.fn.Library || f.fn.Info[f.pc].Pos.Line == 0 {
		return false
	}
	if flags&isa.Shown != 0 {
		return true
	}
	pos := f.fn.Info[f.pc].Pos
	wanted := move.Grain == ByLine || move.Line == pos.Line || m.Breakpoint != nil && m.Breakpoint(pos)
	return wanted && !m.leadsToRequest(f.fn.Code[f.pc:])
}

// leadsToRequest reports whether a line plainly opens with a request, where the thread will stop in any case.
func (m *Machine) leadsToRequest(code []isa.Instr) bool {
	var global []isa.Reg // the registers known to point into a shared global
	points := func(r isa.Reg) bool { return slices.Contains(global, r) }
	for i := range code {
		in := &code[i]
		switch g, isGlobal := m.program.GlobalAt(isa.Pointer(in.Imm)); {
		case i > 0 && in.Flags&isa.StartsLine != 0:
			return false
		case in.Op == isa.Const && isGlobal && !g.ReadOnly, in.Op == isa.Offset && points(in.A):
			global = append(global, in.Dst)
		case in.Op == isa.Load || in.Op == isa.Store:
			return points(in.A)
		case in.Op == isa.Sys:
			return !m.builtins[in.Imm].Local
		case !in.Pure():
			return in.Op == isa.Update || in.Op == isa.CompareSwap || in.Op == isa.Fence
		}
	}
	return false
}
