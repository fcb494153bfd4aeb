package sema

import (
	"math"
	"strings"

	"modernc.org/cc/v4"

	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c/tree"
)

// builtinCall is a call to one of gcc's built-in functions.
type builtinCall struct {
	*checker
	name string
	at   tree.Span
	list *cc.ArgumentExpressionList
	args []*tree.Expr
}

// builtin gives nil if gcc has no built-in of that name that needs more than a library function.
func (c *checker) builtin(name string, n *cc.PostfixExpression) *tree.Expr {
	family, operation, _ := strings.Cut(strings.TrimPrefix(name, "__"), "_")
	if !strings.HasPrefix(name, "__") && name != "alloca" {
		return nil
	}
	start := c.span(&n.PostfixExpression.(*cc.PrimaryExpression).Token)
	b := &builtinCall{checker: c, name: name, at: start.To(c.span(&n.Token2)), list: n.ArgumentExpressionList}
	var e *tree.Expr
	switch family {
	case "atomic":
		e = b.atomic(operation)
	case "sync":
		e = b.sync(operation)
	case "builtin":
		e = b.general(operation)
	case "alloca":
		e = b.general(family)
	}
	if e != nil {
		e.At = b.at
	}
	return e
}

// take checks the arguments, of which there must be so many.
func (b *builtinCall) take(count int) {
	if b.args = b.values(b.list); len(b.args) != count {
		b.fail(b.at, i18n.M("c.builtin-argument-count", "name", b.name, "count", count, "given", len(b.args)))
	}
}

func (b *builtinCall) general(operation string) *tree.Expr {
	switch operation {
	case "va_slots":
		if b.take(0); b.fn.symbol == nil || !b.fn.symbol.Type.Variadic {
			b.fail(b.at, i18n.M("c.not-variadic"))
		}
		return &tree.Expr{Op: tree.VarArgs, Type: tree.PointerTo(tree.Char)}
	case "alloca":
		b.take(1)
		return node(tree.Alloca, tree.PointerTo(tree.Void), b.convert(b.args[0], tree.ULong))
	case "expect":
		b.take(2)
		return node(tree.Cast, tree.Long, b.scalar(b.args[0]))
	case "constant_p":
		b.take(1)
		return constant(tree.Int, isa.Truth(b.args[0].Op == tree.Constant), b.at)
	case "ia32_mfence":
		b.take(0)
		return fence(isa.SeqCst, b.at)
	case "ia32_pause", "unreachable", "prefetch":
		return cast(sequence(append(b.values(b.list), constant(tree.Int, 0, b.at))...), tree.Void)
	case "inf", "huge_val":
		return constant(tree.Double, math.Float64bits(math.Inf(1)), b.at)
	case "nan":
		const quietNaN = 0x7FF8 << 48
		return constant(tree.Double, quietNaN, b.at)
	default:
		return nil
	}
}
