package sema

import (
	"slices"
	"strings"

	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c/tree"
)

var (
	updateNamed = map[string]isa.UpdateKind{
		"add": isa.UpdateAdd, "sub": isa.UpdateSub, "and": isa.UpdateAnd, "or": isa.UpdateOr, "xor": isa.UpdateXor,
		"nand": isa.UpdateNand,
	}
	updateOps = [...]isa.Op{
		isa.UpdateAdd: isa.Add, isa.UpdateSub: isa.Sub, isa.UpdateAnd: isa.And, isa.UpdateOr: isa.Or, isa.UpdateXor: isa.Xor,
		isa.UpdateNand: isa.And,
	}
	// orders is indexed by the value of __ATOMIC_RELAXED and its kin.
	orders = [...]isa.Order{isa.Relaxed, isa.Acquire, isa.Acquire, isa.Release, isa.AcqRel, isa.SeqCst}
)

func fence(order isa.Order, at tree.Span) *tree.Expr {
	return &tree.Expr{Op: tree.Fence, Type: tree.Void, Order: order, At: at}
}

// object is something that is accessed atomically.
type object struct {
	pointer *tree.Expr
	text    string
}

func (c *checker) objectAt(pointer *tree.Expr) object {
	if pointer.Type.Kind != tree.KindPointer {
		c.failWith(pointer.At, i18n.M("c.needs-ampersand", "text", c.text(pointer)), c.fix(pointer.At, "&"+c.text(pointer)))
	}
	if !pointer.Type.Elem.IsScalar() {
		c.fail(pointer.At, i18n.M("c.atomic-aggregate", "type", pointer.Type.Elem.String()))
	}
	return object{pointer, spell(node(tree.Deref, pointer.Type.Elem, pointer), maxSpellDepth)}
}

func (o object) typ() *tree.Type { return o.pointer.Type.Elem.Bare() }

func (o object) access(op tree.Op, order isa.Order, operands ...*tree.Expr) *tree.Expr {
	e := node(op, o.typ(), append([]*tree.Expr{o.pointer}, operands...)...)
	if e.Order, e.Text = order, o.text; op == tree.Store {
		e.Type = tree.Void
	}
	return e
}

func (o object) update(kind isa.UpdateKind, operand *tree.Expr) *tree.Expr {
	e := o.access(tree.Update, isa.SeqCst, cast(operand, o.typ()))
	e.Value = uint64(kind)
	return e
}

// kept evaluates the object's address once, for an operation that uses it twice.
func (c *checker) kept(o object) (save *tree.Expr, kept object) {
	save, pointer := c.keep(o.pointer)
	return save, object{pointer, o.text}
}

// bitsOf reads a temporary as it is held, so that a NaN equals itself.
func bitsOf(temporary *tree.Expr) *tree.Expr {
	raw := *temporary
	raw.Type = tree.ULong
	return &raw
}

// atomicModify is x op= y for an _Atomic x. Where the machine has no such instruction it is a loop:
//
//	do { old = x; next = old op y; } while (compare_and_swap(&x, old, next) != old);
func (c *checker) atomicModify(pointer *tree.Expr, op isa.Op, operand *tree.Expr, wantOld bool) *tree.Expr {
	savePointer, o := c.kept(c.objectAt(pointer))
	saveOperand, operand := c.keep(operand)
	old, next := c.temporary(o.typ(), pointer.At), c.temporary(o.typ(), pointer.At)
	compute := assign(next, c.convert(c.arithmetic(op, old, operand), o.typ()))
	var change *tree.Expr
	if kind := slices.Index(updateOps[:], op); kind > 0 && o.typ().Kind == tree.KindInteger && operand.Type.IsInteger() {
		change = sequence(assign(old, o.update(isa.UpdateKind(kind), operand)), compute)
	} else {
		saveFound, found := c.keep(o.access(tree.CompareSwap, isa.SeqCst, old, next))
		attempt := sequence(assign(old, o.access(tree.Load, isa.SeqCst)), compute, saveFound)
		loop := &tree.Stmt{
			Kind: tree.DoWhile, At: pointer.At, Then: evaluate(attempt), X: binary(isa.Ne, bitsOf(found), bitsOf(old)),
			Label: c.fn.newLabel(), Break: c.fn.newLabel(),
		}
		change = &tree.Expr{Op: tree.Block, Type: tree.Void, At: pointer.At, Body: loop, Assigns: true}
	}
	if wantOld {
		next = old
	}
	return sequence(savePointer, saveOperand, change, next)
}

// order is the memory order in an argument. As in gcc, one that is not a constant counts as seq_cst.
func (b *builtinCall) order(argument int) isa.Order {
	if known, isKnown := b.args[argument].Known(); isKnown && known.Bits < uint64(len(orders)) {
		return orders[known.Bits]
	}
	return isa.SeqCst
}

// subject checks the arguments, and gives the object that the first points to.
func (b *builtinCall) subject(count int) object {
	b.take(count)
	return b.objectAt(b.args[0])
}

func (b *builtinCall) operand(o object, argument int) *tree.Expr {
	if o.typ().Kind == tree.KindPointer && b.args[argument].Type.IsInteger() {
		return cast(b.args[argument], o.typ())
	}
	return b.convert(b.args[argument], o.typ())
}

func (b *builtinCall) pointee(argument int) *tree.Expr {
	pointer := b.objectAt(b.args[argument]).pointer
	return b.dereference(pointer, pointer.At)
}

// atomic is the __atomic family, which <stdatomic.h> is written in.
func (b *builtinCall) atomic(operation string) *tree.Expr {
	switch operation {
	case "load_n":
		return b.subject(2).access(tree.Load, b.order(1))
	case "load":
		o := b.subject(3)
		return assign(b.pointee(1), o.access(tree.Load, b.order(2)))
	case "store_n":
		o := b.subject(3)
		return o.access(tree.Store, b.order(2), b.operand(o, 1))
	case "store":
		o := b.subject(3)
		return o.access(tree.Store, b.order(2), cast(b.pointee(1), o.typ()))
	case "exchange_n":
		o := b.subject(3)
		return o.update(isa.UpdateSwap, b.operand(o, 1))
	case "exchange":
		o := b.subject(4)
		return assign(b.pointee(2), o.update(isa.UpdateSwap, b.pointee(1)))
	case "compare_exchange_n":
		o := b.subject(6)
		return b.compareExchange(o, b.operand(o, 2))
	case "compare_exchange":
		o := b.subject(6)
		return b.compareExchange(o, cast(b.pointee(2), o.typ()))
	case "test_and_set":
		return cast(b.subject(2).update(isa.UpdateSwap, constant(tree.Int, 1, b.at)), tree.Bool)
	case "clear":
		o := b.subject(2)
		return o.access(tree.Store, b.order(1), constant(o.typ(), 0, b.at))
	case "thread_fence", "signal_fence":
		if b.take(1); operation == "signal_fence" || b.order(0) == isa.Relaxed {
			return &tree.Expr{Op: tree.Barrier, Type: tree.Void}
		}
		return fence(b.order(0), b.at)
	case "is_lock_free", "always_lock_free":
		b.take(2)
		return constant(tree.Bool, 1, b.at)
	default:
		return b.fetch(operation, "fetch_", "_fetch", 3)
	}
}

// sync is the older __sync family.
func (b *builtinCall) sync(operation string) *tree.Expr {
	switch operation {
	case "synchronize":
		b.take(0)
		return fence(isa.SeqCst, b.at)
	case "lock_test_and_set":
		o := b.subject(2)
		return o.update(isa.UpdateSwap, b.operand(o, 1))
	case "lock_release":
		o := b.subject(1)
		return o.access(tree.Store, isa.Release, constant(o.typ(), 0, b.at))
	case "val_compare_and_swap":
		o := b.subject(3)
		return o.access(tree.CompareSwap, isa.SeqCst, b.operand(o, 1), b.operand(o, 2))
	case "bool_compare_and_swap":
		o := b.subject(3)
		save, expected := b.keep(b.operand(o, 1))
		return cast(binary(isa.Eq, o.access(tree.CompareSwap, isa.SeqCst, save, b.operand(o, 2)), expected), tree.Bool)
	default:
		return b.fetch(operation, "fetch_and_", "_and_fetch", 2)
	}
}

// fetch is a read-modify-write whose name has a prefix if it gives the old value, and a suffix if the new.
func (b *builtinCall) fetch(operation, prefix, suffix string, count int) *tree.Expr {
	name, givesOld := strings.CutPrefix(operation, prefix)
	name, givesNew := strings.CutSuffix(name, suffix)
	kind, known := updateNamed[name]
	if !known || givesOld == givesNew {
		return nil
	}
	o := b.subject(count)
	if o.typ().Kind == tree.KindFloat {
		b.integer(b.pointee(0))
	}
	if givesOld {
		return o.update(kind, b.operand(o, 1))
	}
	save, operand := b.keep(b.operand(o, 1))
	next := binary(updateOps[kind], o.update(kind, save), operand)
	if kind == isa.UpdateNand {
		return unary(isa.Not, next)
	}
	return next
}

// compareExchange writes what it found to the expected value only when it fails:
//
//	found = compare_and_swap(p, *expected, next), found == *expected || (*expected = found, 0)
func (b *builtinCall) compareExchange(o object, next *tree.Expr) *tree.Expr {
	saveObject, o := b.kept(o)
	saveWhere, where := b.kept(b.objectAt(b.args[1]))
	saveNext, next := b.keep(next)
	slot := node(tree.Deref, where.typ(), where.pointer)
	slot.Text = where.text
	saveExpected, expected := b.keep(cast(slot, o.typ()))
	saveFound, found := b.keep(o.access(tree.CompareSwap, isa.SeqCst, expected, next))
	failure := sequence(assign(slot, cast(found, slot.Type)), constant(tree.Int, 0, b.at))
	outcome := node(tree.Or, tree.Bool, binary(isa.Eq, bitsOf(found), bitsOf(expected)), failure)
	return sequence(saveObject, saveWhere, saveNext, saveExpected, saveFound, outcome)
}
