package lower

import (
	"slices"

	"molinete/internal/isa"
	"molinete/internal/lang/c/tree"
)

// effect evaluates an expression whose value is not used. Its loads still happen.
func (b *builder) effect(e *tree.Expr) {
	temps := b.nextReg
	switch e.Op {
	case tree.Constant:
	case tree.Cast:
		b.effect(e.X)
	case tree.Comma:
		b.effect(e.X)
		b.effect(e.Y)
	case tree.Call:
		b.call(e, false)
	case tree.Modify:
		b.modify(e, false)
	case tree.Choose:
		b.either(e, b.effect)
	default:
		b.value(e)
	}
	b.nextReg = temps
}

// value evaluates an expression into a register, which may be a variable's own. A struct's value is its address.
func (b *builder) value(e *tree.Expr) isa.Reg {
	switch e.Op {
	case tree.Constant:
		return b.constant(e.Value)
	case tree.Variable, tree.Deref, tree.Member, tree.Literal:
		p := b.place(e)
		b.moveTo(e.At)
		return b.load(p)
	case tree.Address:
		return b.placeWith(e.X, b.addressFlags(e)).reg
	case tree.Cast:
		return b.cast(e)
	case tree.Unary, tree.Binary, tree.Offset:
		return b.arithmetic(e)
	case tree.And, tree.Or:
		one, zero := &tree.Expr{Type: tree.Int, Value: 1}, &tree.Expr{Type: tree.Int}
		return b.choose(&tree.Expr{X: e, Y: one, Z: zero})
	case tree.Choose:
		return b.choose(e)
	case tree.Comma:
		b.effect(e.X)
		return b.value(e.Y)
	case tree.Assign:
		return b.assign(e)
	case tree.Modify:
		return b.modify(e, true)
	case tree.Old:
		return b.old
	case tree.Call:
		return b.call(e, true)
	case tree.Block:
		return b.block(e)
	case tree.All, tree.Count, tree.Kept:
		return b.ruleOperation(e)
	case tree.VarArgs:
		return b.varArgs
	case tree.Alloca:
		return b.newObject(tree.ArrayOf(tree.Char, tree.Unsized), b.value(e.X))
	default:
		return b.machineOperation(e)
	}
}

// addressFlags lets &s.a[N] stand for the end of an array. It does not where the element is itself an array that is
// about to be indexed, or where the address is handed to a built-in, as in sem_wait(&table.forks[i]).
func (b *builder) addressFlags(address *tree.Expr) isa.Flags {
	decays := address.X.Type.Kind == tree.KindArray && address.Type.Elem == address.X.Type.Elem
	handed := func(arg *tree.Expr) bool { return arg == address || arg.Op == tree.Cast && arg.X == address }
	if decays || address.X.Type.Kind == tree.KindRecord && slices.ContainsFunc(b.builtinArgs, handed) {
		return 0
	}
	return isa.MayPassEnd
}

// stable copies a variable's register if what is evaluated next could change the variable.
func (b *builder) stable(reg isa.Reg, next ...*tree.Expr) isa.Reg {
	for _, e := range next {
		if e != nil && e.Assigns && reg < b.firstTemp {
			return b.produce(isa.Instr{Op: isa.Copy, A: reg}, "")
		}
	}
	return reg
}

func (b *builder) cast(e *tree.Expr) isa.Reg {
	if e.Type.Kind == tree.KindVoid {
		b.effect(e.X)
		return b.newReg()
	}
	value, from, to := b.value(e.X), e.X.Type.Scalar, e.Type.Scalar
	switch {
	case e.Type.Kind == tree.KindBool && e.X.Type.Kind != tree.KindBool:
		return b.compute(isa.Ne, from, value, b.constant(0))
	case !e.Type.IsScalar() || holds(to, from):
		return value
	default:
		return b.produce(isa.Instr{Op: isa.Convert, Type: to, A: value, Imm: int64(from)}, "")
	}
}

// holds reports whether a conversion leaves every register as it is.
func holds(to, from isa.Scalar) bool {
	if to.IsFloat() || from.IsFloat() {
		return to == from || to == isa.F64 && from == isa.F32
	}
	return to == from || to.Size() == 8 || to.Size() > from.Size() && (to.IsSigned() || !from.IsSigned())
}

func (b *builder) arithmetic(e *tree.Expr) isa.Reg {
	temps := b.nextReg
	in := isa.Instr{Op: e.Arith, Type: e.X.Type.Scalar, A: b.stable(b.value(e.X), e.Y)}
	if e.Y != nil {
		in.B = b.value(e.Y)
	}
	if e.Swap {
		in.A, in.B = in.B, in.A
	}
	if e.Op == tree.Offset {
		in.Op, in.Imm = isa.Offset, int64(e.Value)
	}
	text := ""
	if e == b.shown {
		in.Flags, text = isa.Shown, e.Text
	}
	b.moveTo(e.At)
	b.nextReg = temps
	return b.produce(in, text)
}

func (b *builder) either(e *tree.Expr, arm func(*tree.Expr)) {
	otherwise, end := b.newLabel(), b.newLabel()
	b.branch(e.X, false, otherwise)
	arm(e.Y)
	b.jump(isa.Jump, 0, end)
	b.mark(otherwise)
	arm(e.Z)
	b.mark(end)
}

func (b *builder) choose(e *tree.Expr) isa.Reg {
	result := b.newReg()
	b.either(e, func(arm *tree.Expr) {
		b.move(result, b.value(arm))
		b.nextReg = result + 1
	})
	return result
}

func (b *builder) block(e *tree.Expr) isa.Reg {
	b.statement(e.Body)
	if e.X == nil {
		return b.newReg()
	}
	value := b.value(e.X)
	b.endScope(e.Body)
	return value
}

// show picks the arithmetic that stands between a load and a store to memory: the add of x = x + 1.
func (b *builder) show(target place, value *tree.Expr, loads bool) (restore func()) {
	outer := b.shown
	for value.Op == tree.Cast {
		value = value.X
	}
	if !target.inRegister && value.Text != "" && (value.Op == tree.Binary || value.Op == tree.Offset) {
		if loads || readsMemory(value.X) || readsMemory(value.Y) {
			b.shown = value
		}
	}
	return func() { b.shown = outer }
}

func readsMemory(e *tree.Expr) bool {
	switch e.Op {
	case tree.Variable:
		return e.Symbol.Storage != tree.Automatic || e.Symbol.InMemory()
	case tree.Deref, tree.Member:
		return true
	case tree.Cast, tree.Unary:
		return readsMemory(e.X)
	case tree.Binary:
		return readsMemory(e.X) || readsMemory(e.Y)
	default:
		return false
	}
}

// target evaluates where an assignment stores, before its value.
func (b *builder) target(e *tree.Expr) place {
	p := b.place(e.X)
	if !p.inRegister {
		p.reg = b.stable(p.reg, e.Y)
	}
	return p
}

// refresh names a global again if the code since start has branched, so that the optimiser sees which one it is.
func (b *builder) refresh(p place, target *tree.Expr, start int) place {
	if _, known := constantAddress(target); known && b.lastLabel > start {
		p.reg = b.place(target).reg
	}
	return p
}

func (b *builder) assign(e *tree.Expr) isa.Reg {
	p, start := b.target(e), len(b.code.Code)
	defer b.show(p, e.Y, false)()
	value := b.value(e.Y)
	b.moveTo(e.At)
	p.from = e.Y.Text
	return b.store(b.refresh(p, e.X, start), value)
}

func (b *builder) modify(e *tree.Expr, used bool) isa.Reg {
	p, outer, start := b.target(e), b.old, len(b.code.Code)
	defer b.show(p, e.Y, true)()
	b.moveTo(e.At)
	old := b.load(p)
	if p.inRegister && e.Swap && used {
		old = b.produce(isa.Instr{Op: isa.Copy, A: old}, "")
	}
	b.old = old
	value := b.value(e.Y)
	b.moveTo(e.At)
	value = b.store(b.refresh(p, e.X, start), value)
	if b.old = outer; e.Swap {
		return old
	}
	return value
}

var machineOps = map[tree.Op]isa.Op{
	tree.Load: isa.Load, tree.Store: isa.Store, tree.Update: isa.Update, tree.CompareSwap: isa.CompareSwap,
	tree.Fence: isa.Fence, tree.Barrier: isa.Barrier,
}

// machineOperation is an atomic access, a fence or a barrier.
func (b *builder) machineOperation(e *tree.Expr) isa.Reg {
	in := isa.Instr{Op: machineOps[e.Op], Order: e.Order, Imm: int64(e.Value)}
	if e.X != nil {
		in.Type, in.A = e.X.Type.Elem.Scalar, b.stable(b.value(e.X), e.Y, e.Z)
	}
	if e.Y != nil {
		in.B = b.stable(b.value(e.Y), e.Z)
	}
	if e.Z != nil {
		in.C = b.value(e.Z)
	}
	b.moveTo(e.At)
	return b.produce(in, e.Text)
}
