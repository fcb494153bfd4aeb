package sema

import (
	"modernc.org/cc/v4"

	"molinete/internal/i18n"
	"molinete/internal/lang/c/tree"
)

func (c *checker) postfix(n *cc.PostfixExpression) *tree.Expr {
	switch n.Case {
	case cc.PostfixExpressionIndex:
		return c.index(n)
	case cc.PostfixExpressionCall:
		return c.call(n)
	case cc.PostfixExpressionSelect, cc.PostfixExpressionPSelect:
		return c.member(n)
	case cc.PostfixExpressionInc, cc.PostfixExpressionDec:
		e := c.increment(c.expression(n.PostfixExpression), &n.Token, true)
		e.At = e.At.To(c.span(&n.Token))
		return e
	case cc.PostfixExpressionComplit:
		return c.compoundLiteral(n)
	default:
		return c.expression(n.PrimaryExpression)
	}
}

func (c *checker) index(n *cc.PostfixExpression) *tree.Expr {
	array, index := c.value(n.PostfixExpression), c.value(n.ExpressionList)
	at := array.At.To(c.span(&n.Token2))
	if array.Type.IsInteger() && index.Type.Kind == tree.KindPointer {
		array, index = index, array
	}
	if array.Type.Kind != tree.KindPointer {
		c.fail(array.At, i18n.M("c.not-an-array", "text", c.text(array), "type", array.Type.String()))
	}
	return c.dereference(c.move(array, c.integer(index), 1), at)
}

// move is pointer arithmetic.
func (c *checker) move(pointer, count *tree.Expr, sign int64) *tree.Expr {
	if elem := pointer.Type.Elem; elem.Kind == tree.KindRecord || elem.Kind == tree.KindArray {
		c.needComplete(elem, pointer.At)
	}
	return offset(pointer, count, sign)
}

func (c *checker) dereference(pointer *tree.Expr, at tree.Span) *tree.Expr {
	if pointer.Type.Kind != tree.KindPointer {
		c.fail(at, i18n.M("c.not-a-pointer", "text", c.text(pointer), "type", pointer.Type.String()))
	}
	e := node(tree.Deref, pointer.Type.Elem, pointer)
	e.At = at
	e.Text = c.text(e)
	return e
}

func (c *checker) member(n *cc.PostfixExpression) *tree.Expr {
	e, mark := c.expression(n.PostfixExpression), c.span(&n.Token)
	at, arrow := e.At.To(c.span(&n.Token2)), n.Case == cc.PostfixExpressionPSelect
	switch {
	case arrow && e.Type.Kind == tree.KindRecord:
		c.failWith(mark, i18n.M("c.needs-dot", "text", c.text(e)), c.fix(mark, "."))
	case !arrow && e.Type.Kind == tree.KindPointer && e.Type.Elem.Kind == tree.KindRecord:
		c.failWith(mark, i18n.M("c.needs-arrow", "text", c.text(e)), c.fix(mark, "->"))
	case arrow:
		if e = c.dereference(c.decay(e), e.At); e.Type.Kind == tree.KindVoid {
			c.noValue(e)
		}
	}
	for {
		index := c.fieldIndex(e.Type, &n.Token2)
		field := e.Type.Record.Fields[index]
		e = node(tree.Member, field.Type.With(e.Type.Qualifiers&^tree.Atomic), e)
		if e.Field, e.At = field, at; field.Name != "" {
			e.Text = c.text(e)
			return e
		}
	}
}

func (c *checker) fieldIndex(t *tree.Type, token *cc.Token) int {
	name, at := token.SrcStr(), c.span(token)
	problem := func() i18n.Message { return i18n.M("c.no-member", "name", name, "type", t.String()) }
	if t.Kind != tree.KindRecord {
		c.fail(at, problem())
	}
	c.needComplete(t, at)
	index, found := t.Record.Find(name)
	if !found {
		c.misspelt(problem(), name, at, t.Record.Names)
	}
	return index
}

func isLvalue(e *tree.Expr) bool {
	for e.Op == tree.Member {
		e = e.X
	}
	return e.Op == tree.Variable || e.Op == tree.Deref || e.Op == tree.Literal
}

func (c *checker) address(e *tree.Expr) *tree.Expr {
	if !isLvalue(e) || e.BitField() != nil {
		c.fail(e.At, i18n.M("c.no-address", "text", c.text(e)))
	}
	return addressOf(e, tree.PointerTo(e.Type))
}

// target checks that an expression can be assigned to.
func (c *checker) target(e *tree.Expr) *tree.Expr {
	switch {
	case e.Type.Kind == tree.KindArray:
		c.fail(e.At, i18n.M("c.assigns-array", "text", c.text(e)))
	case !isLvalue(e) || e.Type.Kind == tree.KindFunction:
		c.fail(e.At, i18n.M("c.not-assignable", "text", c.text(e)))
	case e.Type.Kind == tree.KindVoid:
		c.noValue(e)
	case e.Type.Is(tree.Const):
		c.fail(e.At, i18n.M("c.assigns-const", "text", c.text(e)))
	}
	c.needCopyable(e)
	return e
}
