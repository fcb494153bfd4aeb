package engine

// The private half of a thread's work: every instruction that no other thread can observe. An instruction that is
// shared, or that would fault, is left as the thread's request, for a move to carry out.

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"molinete/internal/hw"
	"molinete/internal/i18n"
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
	var loop privateLoop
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
			if !m.setup.NoDelaySkip {
				f := t.top()
				m.clock += analysis.SkipDelay(f.fn, f.pc, t.regs[f.base:][:f.fn.Regs]) // a nanosecond for each turn
				reserve -= loop.skip(m, t, reserve+budget)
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

// privateLoop notices, by Brent's method, that a thread is in an equal state at the end of two instalments. All its
// work between them was private, so it will repeat that for ever, and whole periods of the budget can be skipped. The
// thread then pauses in just the state that running them would have left it in.
type privateLoop struct {
	mark       string
	left       int // of the budget, at the mark
	clock      int64
	heapTop    uint64
	seen, span int
}

// skip gives the part of the budget that need not be run.
func (l *privateLoop) skip(m *Machine, t *Thread, left int) int {
	const mostObjects, mostBytes = 64, 8 << 10 // looking at a larger thread would cost more than an instalment
	if left <= 0 || len(t.objects) > mostObjects || t.Size() > mostBytes {
		return 0
	}
	m.scratch = m.AppendState(m.scratch[:0], t.id)
	if string(m.scratch) == l.mark {
		periods := (left - 1) / (l.left - left)
		m.clock += int64(periods) * (m.clock - l.clock)
		m.heapTop += uint64(periods) * (m.heapTop - l.heapTop)
		skipped := periods * (l.left - left)
		*l = privateLoop{span: math.MaxInt}
		return skipped
	}
	if l.seen++; l.seen >= l.span {
		*l = privateLoop{string(m.scratch), left, m.clock, m.heapTop, 0, max(2*l.span, 1)}
	}
	return 0
}

// runStretch runs at least one instruction, and on until a call, a return, a request or one flagged with stops.
// It is one long switch because it is the engine's inner loop.
//
//nolint:funlen,gocognit,gocyclo,cyclop
func (m *Machine) runStretch(t *Thread, stops isa.Flags, budget *int) progress {
	f := t.top()
	code, regs, pc := f.fn.Code, t.regs[f.base:], f.pc
	if m.Coverage != nil {
		m.Coverage.note(f.index, pc)
	}
	probed := m.probe != nil
	if probed {
		m.probe.Before(t, Frame{Func: f.fn, Index: f.index, PC: pc, Regs: regs[:f.fn.Regs]})
	}
	for {
		in := &code[pc]
		pc++
		switch in.Op {
		case isa.Nop, isa.Barrier:
		case isa.Const:
			regs[in.Dst] = uint64(in.Imm)
		case isa.Copy:
			if regs[in.Dst] = regs[in.A]; in.Flags&isa.Polls != 0 && f.fn.ResultMatters(pc-1) {
				m.result.Effects |= Polled
			}
		case isa.Convert:
			a := regs[in.A]
			if regs[in.Dst] = in.Type.Convert(a, isa.Scalar(in.Imm)); isa.Pointer(a).Valid() {
				m.noteArithmetic(t, pc-1, a, 0)
			}
		case isa.Offset:
			if f.pc = pc - 1; in.C != 0 && regs[in.B] >= in.Limit() && m.overruns(t, in, regs[in.B]) {
				return atRequest
			}
			regs[in.Dst] = uint64(isa.Pointer(regs[in.A]).Plus(int64(regs[in.B]) * in.Imm))
		case isa.Neg, isa.Not:
			a := regs[in.A]
			if regs[in.Dst] = isa.Compute(in.Op, in.Type, a, 0); isa.Pointer(a).Valid() {
				m.noteArithmetic(t, pc-1, a, 0)
			}
		case isa.Add, isa.Sub, isa.Mul, isa.Div, isa.Rem, isa.And, isa.Or, isa.Xor, isa.Shl, isa.Shr,
			isa.Eq, isa.Ne, isa.Lt, isa.Le:
			a, b := regs[in.A], regs[in.B]
			switch {
			case in.Op == isa.Add && in.Type == isa.I32: // the two that every loop has are spared a call
				regs[in.Dst] = uint64(int32(a + b))
			case in.Op == isa.Lt && in.Type == isa.I32:
				regs[in.Dst] = isa.Truth(int64(a) < int64(b))
			case b+1 <= 1 && !in.Pure() && m.divisionFaults(t, pc-1, a, b):
				f.pc = pc - 1
				return atRequest
			default:
				regs[in.Dst] = isa.Compute(in.Op, in.Type, a, b)
				if in.Op < isa.Eq && (isa.Pointer(a).Valid() || isa.Pointer(b).Valid()) {
					m.noteArithmetic(t, pc-1, a, b)
				}
			}
			if in.Flags&stops&isa.Shown != 0 {
				f.pc = pc - 1
				m.emitOperation(t, in, a, regs[in.Dst])
			}
		case isa.Jump, isa.JumpIf, isa.JumpIfNot:
			backward := false
			if in.Op == isa.Jump || (regs[in.A] != 0) == (in.Op == isa.JumpIf) {
				backward, pc = int(in.Imm) < pc, int(in.Imm)
			}
			if m.Coverage != nil {
				m.Coverage.note(f.index, pc)
			}
			if backward {
				if *budget--; *budget <= 0 {
					f.pc = pc
					return wentOn
				}
			}
		case isa.Count:
			if f.pc = pc - 1; m.abstracting {
				m.noteAbstractWrite(t, in, regs[in.B], false)
			}
			regs[in.Dst] = regs[in.A]
		case isa.ThreadLocal:
			regs[in.Dst] = uint64(t.statics[in.Imm])
		case isa.Load, isa.Store:
			if f.pc = pc - 1; !m.accessPrivately(t, in, regs) {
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
		if code[pc].Flags&stops != 0 || probed {
			f.pc = pc
			return wentOn
		}
	}
}

// overruns reports whether an index that is not below its limit is a fault. An address that is only printed is none.
func (m *Machine) overruns(t *Thread, in *isa.Instr, index uint64) bool {
	if f := t.top(); m.ReplaysFormat1() || !f.fn.ResultMatters(f.pc) {
		return false
	}
	if index != in.Limit() || in.Flags&isa.MayPassEnd == 0 {
		return true
	}
	m.breakAssumption(t)
	return false
}

func (m *Machine) breakAssumption(t *Thread) {
	if m.abstracting {
		m.noteSampled(m.abstraction.FactsAt(m, t).Assumes)
	}
}

// divisionFaults is for a division by 0 or -1.
func (m *Machine) divisionFaults(t *Thread, pc int, a, b uint64) bool {
	f := t.top()
	f.pc = pc
	if b == 0 || f.fn.Code[pc].Overflows(a, b) && !m.ReplaysFormat1() {
		return true
	}
	m.breakAssumption(t)
	return false
}

// Calculate gives the value of an instruction from Const to Offset for one who is no thread, or else its fault. What
// is the instruction's text.
func Calculate(in *isa.Instr, regs []uint64, what string) (value uint64, fault i18n.Message) {
	switch in.Op {
	case isa.Const:
		return uint64(in.Imm), fault
	case isa.Copy:
		return regs[in.A], fault
	case isa.Convert:
		return in.Type.Convert(regs[in.A], isa.Scalar(in.Imm)), fault
	case isa.Neg, isa.Not:
		return isa.Compute(in.Op, in.Type, regs[in.A], 0), fault
	default:
	}
	switch a, b := regs[in.A], regs[in.B]; {
	case in.Op == isa.Offset && (in.Limit() == 0 || b < in.Limit() || b == in.Limit() && in.Flags&isa.MayPassEnd != 0):
		return uint64(isa.Pointer(a).Plus(int64(b) * in.Imm)), fault
	case in.Op == isa.Offset, !in.Pure() && (b == 0 || in.Overflows(a, b)):
		return 0, arithmeticFault(what, in, regs)
	default:
		return isa.Compute(in.Op, in.Type, a, b), fault
	}
}

// arithmeticFault says why an instruction that is normally private has become a request.
func arithmeticFault(what string, in *isa.Instr, regs []uint64) i18n.Message {
	operand := int64(regs[in.B])
	switch {
	case in.Op != isa.Offset && operand == 0:
		return i18n.M("engine.divide-by-zero")
	case in.Op != isa.Offset:
		return i18n.M("engine.division-overflows", "value", strconv.FormatInt(int64(regs[in.A]), 10))
	case in.Limit() == isa.NoLimit:
		return i18n.M("engine.before-member", "what", what, "index", operand)
	default:
		return i18n.M("engine.bad-index", "what", what, "name", arrayIn(what), "index", operand, "last", in.Limit()-1)
	}
}

// arrayIn drops the last subscript of an element: q->items[next[i]] gives q->items.
func arrayIn(element string) string {
	for at, depth := len(element)-1, 0; at > 0 && strings.HasSuffix(element, "]"); at-- {
		switch element[at] {
		case ']':
			depth++
		case '[':
			if depth--; depth == 0 {
				return element[:at]
			}
		}
	}
	return element
}

func (m *Machine) accessPrivately(t *Thread, in *isa.Instr, regs []uint64) bool {
	p := isa.Pointer(regs[in.A])
	data := m.privateBytes(t, p, in.Type.Size(), in.Op == isa.Store)
	switch {
	case data == nil || in.Order != isa.Plain:
		return false
	case in.Op == isa.Load:
		bits := hw.Get(data)
		if regs[in.Dst] = in.Type.FromMemory(bits); m.maySplitPointer(bits) {
			m.noteLoad(t, p, len(data), bits)
		}
	default:
		if hw.Put(data, in.Type.ToMemory(regs[in.B])); m.abstracting && len(data) == 1 && data[0] == 0 {
			m.breakAssumption(t)
		}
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
