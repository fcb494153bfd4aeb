package warn

// Unset values that are used, and signed arithmetic that overflows.

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"strconv"

	"molinete/internal/diagnose/finding"
	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// Before implements [engine.Probe].
func (r *run) Before(running *engine.Thread, at engine.Frame) {
	r.work++
	t := r.thread(running)
	r.follow(t, &at)
	in, marks := &at.Func.Code[at.PC], t.marks[t.top().base:]
	switch in.Op {
	case isa.Nop, isa.Fence, isa.Barrier, isa.Call, isa.Return:
	case isa.Const, isa.ThreadLocal:
		marks[in.Dst] = 0
	case isa.And, isa.Or:
		if !at.Func.Library && !keepsOtherBits(at.Func.Code[at.PC:]) {
			r.use(t, cmp.Or(marks[in.A], marks[in.B]))
		}
		marks[in.Dst] = 0
	case isa.Copy, isa.Convert:
		marks[in.Dst] = marks[in.A]
	case isa.Jump, isa.JumpIf, isa.JumpIfNot:
		r.jump(t, &at, in, marks)
	case isa.CallPtr:
		r.use(t, marks[in.A])
	case isa.Sys:
		r.callBuiltin(t, in, marks)
	case isa.Load, isa.Store, isa.Update, isa.CompareSwap:
		r.use(t, marks[in.A])
		t.target, t.since = hw.At(t.Process(), isa.Pointer(at.Regs[in.A]), in.Type.Size()), len(r.moves)
	case isa.Alloca, isa.Neg, isa.Not:
		r.compute(t, &at, in, marks[in.A])
		marks[in.Dst] = 0
	default:
		r.compute(t, &at, in, cmp.Or(marks[in.A], marks[in.B]))
		marks[in.Dst] = 0
	}
}

// keepsOtherBits reports whether some code is the setting of a bit-field, which starts by masking the word around it. The
// other fields may not be set yet.
func keepsOtherBits(code []isa.Instr) bool {
	const untilShift = 3
	return code[0].Op == isa.And && slices.ContainsFunc(code[:min(len(code), untilShift)], func(in isa.Instr) bool { return in.Op == isa.Shl && in.Type == isa.U64 })
}

// jump also unsets the variables of a loop's body, each time round.
func (r *run) jump(t *thread, at *engine.Frame, in *isa.Instr, marks []mark) {
	if in.Op != isa.Jump {
		r.use(t, marks[in.A])
	}
	if int(in.Imm) > at.PC {
		return
	}
	for _, local := range r.origins.unset[at.Index] {
		if local.From >= int(in.Imm) && local.To <= at.PC {
			marks[local.Reg] = local.mark
		}
	}
}

func (r *run) callBuiltin(t *thread, in *isa.Instr, marks []mark) {
	for _, arg := range in.Args {
		r.use(t, marks[arg])
	}
	if in.Writes() {
		marks[in.Dst] = 0
	}
}

// complete follows an access, a built-in, or a call that the engine has made in bulk.
func (r *run) complete(t *thread, in *isa.Instr) {
	marks := t.marks[t.top().base:]
	if in.Op < isa.Load || in.Op > isa.CompareSwap {
		if in.Op == isa.Call && in.Writes() {
			marks[in.Dst] = 0
		} else if in.Op == isa.Sys && t == r.locks.caller {
			r.afterCall(true)
		}
		return
	}
	o := r.memory.find(t.target)
	r.checkScope(t, o)
	switch in.Op {
	case isa.Load:
		marks[in.Dst] = r.loaded(t, o.read(t.target))
	case isa.Store:
		if value := marks[in.B]; o != nil || value != 0 {
			r.write(t.target, value)
		}
	default:
		old := r.loaded(t, o.read(t.target))
		if in.Op == isa.CompareSwap || isa.UpdateKind(in.Imm) != isa.UpdateSwap {
			r.use(t, old)
		}
		r.write(t.target, 0)
		marks[in.Dst] = old
	}
}

// loaded adds the words of the first load to a mark.
func (r *run) loaded(t *thread, value mark) mark {
	if value == 0 {
		return 0
	}
	from, f := r.origins.list[value], t.top()
	if from.read != "" || f.fn.Library {
		return value
	}
	from.read, from.readAt, from.shared = f.fn.Info[f.pc].Text, f.fn.Info[f.pc].Pos, t.since < len(r.moves)
	return r.origins.mark(from)
}

// Used implements [engine.Probe].
func (r *run) Used(running *engine.Thread, a hw.Addr, use engine.Use) {
	t, o := r.thread(running), r.memory.find(a)
	if o == nil || len(t.frames) == 0 {
		return
	}
	r.checkScope(t, o)
	switch use {
	case engine.UseWrite:
		r.write(a, 0)
	case engine.UseText:
		if at := slices.IndexFunc(o.at(a), func(m mark) bool { return m != 0 }); at >= 0 {
			r.warnOfUnset(t, r.origins.list[o.at(a)[at]], at > 0)
		}
	default:
	}
}

// userPos is the place in the user's code of the instruction that the shadow is at.
func (s *stack) userPos() isa.Pos {
	for _, f := range slices.Backward(s.frames) {
		if !f.fn.Library {
			return f.fn.Info[f.pc].Pos
		}
	}
	return s.frames[0].fn.Info[s.frames[0].pc].Pos
}

func (r *run) use(t *thread, value mark) {
	if value != 0 {
		r.warnOfUnset(t, r.origins.list[value], false)
	}
}

// warnOfUnset is told whether the value was met as the end of a string whose start was set.
func (r *run) warnOfUnset(t *thread, from origin, unended bool) {
	if r.noInput || r.known(UninitialisedRead, from.made) {
		return
	}
	pos, name := t.userPos(), cmp.Or(from.read, from.name)
	var what any = name
	if name == "" {
		what = i18n.M("warn.a-block")
	}
	title, advice := i18n.M("warn.unset", "name", what), i18n.M("warn.unset-local")
	if unended {
		title, advice = i18n.M("warn.unended", "name", what), i18n.M("warn.unended-detail")
	} else if from.name == "" {
		advice = i18n.M("warn.unset-heap")
	}
	s := warning(UninitialisedRead, title, advice, from.place(), at(pos, "warn.used-unset", "name", what))
	if !sameLine(from.readAt, pos) {
		s.Places = append(s.Places, at(from.readAt, "warn.copied-unset", "name", what))
	}
	s.racy, s.moments = from.shared, []moment{r.now(pos, "warn.goes-on-to-use", "name", what)}
	r.add(s)
}

func (o origin) place() finding.Place {
	if o.name == "" {
		return at(o.made, "warn.allocated-unset")
	}
	return at(o.made, "warn.declared-unset", "name", o.name)
}

// checkLockIsSet looks at the lock, semaphore or condition of a call that is about to be made.
func (r *run) checkLockIsSet(t *thread, c call, name string) {
	a := hw.At(t.Process(), c.object, 1)
	value := r.memory.find(a).read(a)
	if value == 0 {
		return
	}
	from := r.origins.list[value]
	if r.known(UninitialisedLock, from.made) {
		return
	}
	s := warning(UninitialisedLock, i18n.M("warn.unset-lock", "name", name), i18n.M("warn.unset-lock-detail", "name", name),
		from.place(), at(c.pos, "warn.used-unset", "name", name))
	s.moments = []moment{r.now(c.pos, "warn.not-initialised", "name", name)}
	r.add(s, name)
}

var operators = map[isa.Op]string{isa.Add: "+", isa.Sub: "-", isa.Mul: "*", isa.Neg: "-"}

func (r *run) compute(t *thread, here *engine.Frame, in *isa.Instr, operand mark) {
	if r.use(t, operand); in.Type != isa.I32 && in.Type != isa.I64 || in.Op > isa.Mul && in.Op != isa.Neg || here.Func.Library {
		return
	}
	a, b := int64(0), int64(here.Regs[in.A])
	if in.Op != isa.Neg {
		a, b = b, int64(here.Regs[in.B])
	}
	pos := here.Func.Info[here.PC].Pos
	if !overflows(in.Op, in.Type, a, b) || repeatsUpdate(here) || r.known(SignedOverflow, pos) {
		return
	}
	sum := strconv.FormatInt(a, 10) + " " + operators[in.Op] + " " + strconv.FormatInt(b, 10)
	result := strconv.FormatInt(int64(in.Evaluate(here.Regs)), 10)
	s := warning(SignedOverflow, i18n.M("warn.overflow", "bits", 8*in.Type.Size()), i18n.M("warn.overflow-detail"),
		at(pos, "warn.overflows-here", "sum", sum, "result", result))
	s.moments = []moment{r.now(pos, "warn.goes-on-to-overflow", "sum", sum)}
	r.add(s)
}

// repeatsUpdate reports whether an instruction only works out again the new value of an atomic, which wraps by right.
func repeatsUpdate(here *engine.Frame) bool {
	const nearby = 4
	for pc := here.PC - 1; pc >= max(here.PC-nearby, 0); pc-- {
		if here.Func.Code[pc].Op == isa.Update && here.Func.Info[pc].Pos == here.Func.Info[here.PC].Pos {
			return true
		}
	}
	return false
}

// overflows takes a negation as 0 - b.
func overflows(op isa.Op, t isa.Scalar, a, b int64) bool {
	var result int64
	var wide bool // it overflows even 64 bits
	switch op {
	case isa.Add:
		result = a + b
		wide = (a^result)&(b^result) < 0
	case isa.Mul:
		high, low := bits.Mul64(uint64(a), uint64(b))
		result = int64(low)
		wide = int64(high)-a>>63&b-b>>63&a != result>>63
	default:
		result = a - b
		wide = (a^b)&(a^result) < 0
	}
	return wide || t == isa.I32 && (result < math.MinInt32 || result > math.MaxInt32)
}
