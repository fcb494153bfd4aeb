package sema

// These constructors take operands that are already checked and converted. They fold arithmetic on constants, and
// nothing else: every access that the source makes stays.

import (
	"molinete/internal/isa"
	"molinete/internal/lang/c/tree"
)

func constant(t *tree.Type, bits uint64, at tree.Span) *tree.Expr {
	return &tree.Expr{Op: tree.Constant, Type: t, Value: bits, At: at}
}

func variable(symbol *tree.Symbol, at tree.Span) *tree.Expr {
	return &tree.Expr{Op: tree.Variable, Type: symbol.Type, Symbol: symbol, At: at, Text: symbol.Name}
}

// node makes an expression of up to three operands, which spans them all.
func node(op tree.Op, t *tree.Type, operands ...*tree.Expr) *tree.Expr {
	e := &tree.Expr{Op: op, Type: t, At: operands[0].At}
	slots := [...]**tree.Expr{&e.X, &e.Y, &e.Z}
	for i, operand := range operands {
		*slots[i] = operand
		e.At = tree.Span{Start: min(e.At.Start, operand.At.Start), End: max(e.At.End, operand.At.End)}
		e.Assigns = e.Assigns || operand.Assigns
	}
	return e
}

func fold(e *tree.Expr) *tree.Expr {
	for _, operand := range [...]*tree.Expr{e.X, e.Y, e.Z} {
		if operand != nil && operand.Op != tree.Constant {
			return e
		}
	}
	if known, isKnown := e.Known(); isKnown {
		return constant(e.Type, known.Bits, e.At)
	}
	return e
}

// cast converts a value, or gives it back if it has that type already.
func cast(e *tree.Expr, t *tree.Type) *tree.Expr {
	if t = t.Bare(); e.Type == t {
		return e
	}
	return fold(node(tree.Cast, t, e))
}

func promotedType(e *tree.Expr) *tree.Type {
	if field := e.BitField(); field != nil && field.Bits < 32 {
		return tree.Int
	}
	return e.Type.Promoted()
}

func promote(e *tree.Expr) *tree.Expr { return cast(e, promotedType(e)) }

// binary computes in the type of x.
func binary(op isa.Op, x, y *tree.Expr) *tree.Expr {
	e := node(tree.Binary, x.Type.Bare(), x, y)
	if e.Arith = op; op >= isa.Eq {
		e.Type = tree.Int
	}
	return fold(e)
}

func unary(op isa.Op, x *tree.Expr) *tree.Expr {
	e := node(tree.Unary, x.Type.Bare(), x)
	e.Arith = op
	return fold(e)
}

func assign(target, value *tree.Expr) *tree.Expr {
	e := node(tree.Assign, target.Type.Bare(), target, value)
	e.Assigns = true
	return e
}

// sequence evaluates expressions in order, and has the value of the last.
func sequence(list ...*tree.Expr) *tree.Expr {
	e := list[0]
	for _, next := range list[1:] {
		e = node(tree.Comma, next.Type.Bare(), e, next)
	}
	return e
}

// offset moves a pointer by a number of elements, forwards if sign is 1 and backwards if it is -1.
func offset(pointer, count *tree.Expr, sign int64) *tree.Expr {
	elem := pointer.Type.Elem
	stride := elem.Size()
	if elem.SizeVar != nil {
		count, stride = binary(isa.Mul, cast(count, tree.Long), cast(sizeOf(elem, count.At), tree.Long)), 1
	}
	e := node(tree.Offset, pointer.Type.Bare(), pointer, count)
	e.Value = uint64(sign * stride)
	return e
}

func addressOf(e *tree.Expr, pointer *tree.Type) *tree.Expr {
	if (e.Op == tree.Variable || e.Op == tree.Literal) && e.Symbol.Storage == tree.Automatic {
		e.Symbol.AddressTaken = true
	}
	return node(tree.Address, pointer, e)
}

// keep evaluates a value once. It gives the assignment that does so, and the variable that then holds the value.
func (c *checker) keep(e *tree.Expr) (save, kept *tree.Expr) {
	kept = c.temporary(e.Type.Bare(), e.At)
	return assign(kept, e), kept
}
