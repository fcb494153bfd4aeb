package sema

import (
	"fmt"
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c/source"
	"molinete/internal/lang/c/tree"
)

// expression checks an expression, and leaves an array or a function as it is.
func (c *checker) expression(n cc.ExpressionNode) *tree.Expr {
	if c.depth++; c.depth > maxDepth {
		at := n.Position().Offset
		c.fail(tree.Span{Start: at, End: at}, i18n.M("c.too-long"))
	}
	defer func() { c.depth-- }()
	switch n := n.(type) {
	case *cc.PrimaryExpression:
		return c.primary(n)
	case *cc.PostfixExpression:
		return c.postfix(n)
	case *cc.UnaryExpression:
		return c.unary(n)
	case *cc.CastExpression:
		return c.explicitCast(n)
	case *cc.ConditionalExpression:
		return c.conditional(n)
	case *cc.AssignmentExpression:
		return c.assignment(n)
	case *cc.ConstantExpression:
		return c.expression(n.ConditionalExpression)
	case *cc.ExpressionList:
		return c.comma(n)
	default:
		return c.operation(operandsOf(n))
	}
}

func operandsOf(n cc.ExpressionNode) (left cc.ExpressionNode, operator *cc.Token, right cc.ExpressionNode) {
	switch n := n.(type) {
	case *cc.MultiplicativeExpression:
		return n.MultiplicativeExpression, &n.Token, n.CastExpression
	case *cc.AdditiveExpression:
		return n.AdditiveExpression, &n.Token, n.MultiplicativeExpression
	case *cc.ShiftExpression:
		return n.ShiftExpression, &n.Token, n.AdditiveExpression
	case *cc.RelationalExpression:
		return n.RelationalExpression, &n.Token, n.ShiftExpression
	case *cc.EqualityExpression:
		return n.EqualityExpression, &n.Token, n.RelationalExpression
	case *cc.AndExpression:
		return n.AndExpression, &n.Token, n.EqualityExpression
	case *cc.ExclusiveOrExpression:
		return n.ExclusiveOrExpression, &n.Token, n.AndExpression
	case *cc.InclusiveOrExpression:
		return n.InclusiveOrExpression, &n.Token, n.ExclusiveOrExpression
	case *cc.LogicalAndExpression:
		return n.LogicalAndExpression, &n.Token, n.InclusiveOrExpression
	case *cc.LogicalOrExpression:
		return n.LogicalOrExpression, &n.Token, n.LogicalAndExpression
	default:
		panic(fmt.Sprintf("the parser made an expression of type %T", n))
	}
}

// decay turns an array or a function into its address.
func (c *checker) decay(e *tree.Expr) *tree.Expr {
	switch e.Type.Kind {
	case tree.KindArray:
		return addressOf(e, tree.PointerTo(e.Type.Elem))
	case tree.KindFunction:
		return addressOf(e, tree.PointerTo(e.Type))
	case tree.KindRecord:
		c.needCopyable(e)
	}
	return e
}

// needCopyable refuses an _Atomic struct, which the machine could not copy in one step.
func (c *checker) needCopyable(e *tree.Expr) {
	if c.needComplete(e.Type, e.At); e.Type.Kind == tree.KindRecord && e.Type.Is(tree.Atomic) {
		c.fail(e.At, i18n.M("c.atomic-aggregate", "type", e.Type.String()))
	}
}

// value checks an expression whose value is used.
func (c *checker) value(n cc.ExpressionNode) *tree.Expr {
	e := c.decay(c.expression(n))
	if e.Type.Kind == tree.KindVoid {
		c.noValue(e)
	}
	return e
}

func (c *checker) noValue(e *tree.Expr) {
	if e.Op == tree.Deref {
		c.fail(e.At, i18n.M("c.void-pointer", "text", c.text(e.X)))
	}
	c.fail(e.At, i18n.M("c.no-value", "text", c.text(e)))
}

func (c *checker) condition(n cc.ExpressionNode) *tree.Expr { return c.scalar(c.value(n)) }

func (c *checker) scalar(e *tree.Expr) *tree.Expr {
	if !e.Type.IsScalar() {
		c.fail(e.At, i18n.M("c.needs-number", "text", c.text(e), "type", e.Type.String()))
	}
	return e
}

func (c *checker) number(e *tree.Expr) *tree.Expr {
	if !e.Type.IsNumber() {
		c.fail(e.At, i18n.M("c.needs-number", "text", c.text(e), "type", e.Type.String()))
	}
	return e
}

func (c *checker) integer(e *tree.Expr) *tree.Expr {
	if !e.Type.IsInteger() {
		c.fail(e.At, i18n.M("c.needs-integer", "text", c.text(e), "type", e.Type.String()))
	}
	return e
}

func (c *checker) integerConstant(n cc.ExpressionNode) (int64, tree.Span) {
	e := c.integer(c.value(n))
	known, isKnown := e.Known()
	if !isKnown || known.Symbol != nil {
		c.fail(e.At, i18n.M("c.not-constant", "text", c.text(e)))
	}
	return int64(known.Bits), e.At
}

func (c *checker) comma(n *cc.ExpressionList) *tree.Expr {
	if n.ExpressionList == nil {
		return c.expression(n.AssignmentExpression)
	}
	var list []*tree.Expr
	for ; n != nil; n = n.ExpressionList {
		if list = append(list, c.optional(n.AssignmentExpression)); len(list) > source.MaxChain {
			c.fail(list[0].At, i18n.M("c.too-long"))
		}
	}
	return sequence(list...)
}

func (c *checker) primary(n *cc.PrimaryExpression) *tree.Expr {
	if n.Case == cc.PrimaryExpressionGeneric {
		return c.generic(n.GenericSelection)
	}
	at := c.span(&n.Token)
	switch n.Case {
	case cc.PrimaryExpressionIdent:
		return c.identifier(n.Token.SrcStr(), at)
	case cc.PrimaryExpressionInt:
		return c.integerLiteral(n.Token.SrcStr(), at)
	case cc.PrimaryExpressionFloat:
		return c.floatLiteral(n.Token.SrcStr(), at)
	case cc.PrimaryExpressionChar, cc.PrimaryExpressionLChar:
		return c.characterLiteral(n.Token.SrcStr(), at)
	case cc.PrimaryExpressionString, cc.PrimaryExpressionLString:
		return c.stringLiteral(n.Token.SrcStr(), at)
	case cc.PrimaryExpressionStmt:
		return c.statementExpression(n.CompoundStatement, at.To(c.span(&n.Token2)))
	default:
		e := c.expression(n.ExpressionList)
		e.At = at.To(c.span(&n.Token2))
		return e
	}
}

func (c *checker) identifier(name string, at tree.Span) *tree.Expr {
	if c.inRule != nil {
		if e := c.ruleIdentifier(name, at); e != nil {
			return e
		}
	}
	found, _ := c.lookup(name)
	c.checkReach(name, found, at)
	switch {
	case found.symbol != nil:
		return variable(found.symbol, at)
	case found.constant != nil:
		return constant(found.constant.Type, found.constant.Value, at)
	case name == source.LineName:
		return constant(tree.Int, uint64(c.source.Pos(at.Start).Line), at)
	case name == "__func__" && c.fn.symbol != nil:
		return c.stringOf(c.fn.symbol.Name, tree.Char, at)
	case c.env.UserDefines(name):
		c.fail(at, i18n.M("c.used-before-declared", "name", name))
	}
	c.undeclared(name, at)
	return nil
}

func (c *checker) statementExpression(n *cc.CompoundStatement, at tree.Span) *tree.Expr {
	if c.fn.symbol == nil {
		c.fail(at, i18n.M("c.outside-function"))
	}
	e := &tree.Expr{Op: tree.Block, Type: tree.Void, At: at, Body: c.block(n), Assigns: true}
	if last := len(e.Body.List) - 1; last >= 0 && e.Body.List[last].Kind == tree.Evaluate {
		e.X, e.Body.List = e.Body.List[last].X, e.Body.List[:last]
		e.Type = e.X.Type.Bare()
	}
	return e
}

func (c *checker) generic(n *cc.GenericSelection) *tree.Expr {
	subject := c.optional(n.AssignmentExpression)
	var chosen cc.ExpressionNode
	for list := n.GenericAssociationList; list != nil; list = list.GenericAssociationList {
		option := list.GenericAssociation
		if option.TypeName == nil && chosen == nil || option.TypeName != nil && c.selects(subject.Type.Bare(), c.typeName(option.TypeName)) {
			chosen = option.AssignmentExpression
		}
	}
	if chosen == nil {
		c.fail(subject.At, i18n.M("c.no-generic", "type", subject.Type.String()))
	}
	return c.expression(chosen)
}

// selects reports whether an association of a _Generic fits a value. A value has no qualifiers, so "const int" fits
// none, and an enum is its integer type too.
func (c *checker) selects(value, association *tree.Type) bool {
	if c.source.Format1 {
		return sameType(value, association)
	}
	if strings.HasPrefix(value.Name, "enum") && !strings.HasPrefix(association.Name, "enum") && association.IsInteger() {
		return association.Qualifiers == 0 && value.Scalar == association.Scalar
	}
	return association.Qualifiers == 0 && sameType(value, association)
}

func sameType(a, b *tree.Type) bool {
	for ; a.Kind == tree.KindPointer && b.Kind == tree.KindPointer; a, b = a.Elem, b.Elem {
		if a.Elem.Qualifiers != b.Elem.Qualifiers {
			return false
		}
	}
	return a.Name == b.Name && tree.Compatible(a, b)
}

func (c *checker) explicitCast(n *cc.CastExpression) *tree.Expr {
	t := c.typeName(n.TypeName).Bare()
	steps := c.takeSizes()
	e := c.optional(n.CastExpression)
	at := c.span(&n.Token).To(e.At)
	switch {
	case t.Kind == tree.KindVoid || t.Kind == tree.KindRecord && tree.Compatible(t, e.Type):
	case e.Type.Kind == tree.KindVoid:
		c.noValue(e)
	case !t.IsScalar() || !e.Type.IsScalar() || mixesFloatAndPointer(t, e.Type):
		c.fail(at, i18n.M("c.cannot-convert", "text", c.text(e), "from", e.Type.String(), "to", t.String()))
	case t.Kind == tree.KindPointer && e.Type.Size() < t.Size() && e.Op != tree.Constant:
		c.warn(at, i18n.M("c.narrow-integer-as-pointer", "text", c.text(e)))
	}
	result := sequence(append(steps, fold(node(tree.Cast, t, e)))...)
	result.At = at
	return result
}

func mixesFloatAndPointer(a, b *tree.Type) bool {
	kinds := []tree.Kind{a.Kind, b.Kind}
	return slices.Contains(kinds, tree.KindFloat) && slices.Contains(kinds, tree.KindPointer)
}

func (c *checker) conditional(n *cc.ConditionalExpression) *tree.Expr {
	test := c.condition(n.LogicalOrExpression)
	yes := c.optional(n.ExpressionList)
	if yes == nil {
		test, yes = c.keep(test)
	}
	no := c.optional(n.ConditionalExpression)
	t := c.eitherType(yes, no)
	return fold(node(tree.Choose, t, test, cast(yes, t), cast(no, t)))
}

func (c *checker) eitherType(yes, no *tree.Expr) *tree.Type {
	a, b := yes.Type, no.Type
	switch {
	case a.Kind == tree.KindVoid || b.Kind == tree.KindVoid:
		return tree.Void
	case a.IsNumber() && b.IsNumber():
		return tree.Common(promotedType(yes), promotedType(no))
	case a.Kind == tree.KindRecord && tree.Compatible(a, b):
		return a.Bare()
	case !a.IsScalar() || !b.IsScalar() || mixesFloatAndPointer(a, b):
		c.fail(no.At, i18n.M("c.cannot-convert", "text", c.text(no), "from", b.String(), "to", a.String()))
	case a.Kind != tree.KindPointer || b.Kind == tree.KindPointer && (isNull(yes) || b.Elem.Kind == tree.KindVoid && !isNull(no)):
		return b.Bare()
	}
	return a.Bare()
}

func isNull(e *tree.Expr) bool {
	return e.Op == tree.Constant && e.Value == 0 && e.Type.Kind != tree.KindFloat
}

func (c *checker) unary(n *cc.UnaryExpression) *tree.Expr {
	at := c.span(&n.Token)
	var e *tree.Expr
	switch n.Case {
	case cc.UnaryExpressionInc, cc.UnaryExpressionDec:
		e = c.increment(c.expression(n.UnaryExpression), &n.Token, false)
	case cc.UnaryExpressionAddrof:
		e = c.address(c.expression(n.CastExpression))
	case cc.UnaryExpressionDeref:
		pointer := c.value(n.CastExpression)
		return c.dereference(pointer, at.To(pointer.At))
	case cc.UnaryExpressionPlus:
		operand := c.number(c.value(n.CastExpression))
		e = fold(node(tree.Cast, promotedType(operand), operand))
	case cc.UnaryExpressionMinus:
		e = unary(isa.Neg, promote(c.number(c.value(n.CastExpression))))
	case cc.UnaryExpressionCpl:
		e = unary(isa.Not, promote(c.integer(c.value(n.CastExpression))))
	case cc.UnaryExpressionNot:
		operand := c.condition(n.CastExpression)
		e = binary(isa.Eq, operand, constant(operand.Type, 0, operand.At))
	case cc.UnaryExpressionSizeofExpr, cc.UnaryExpressionSizeofType, cc.UnaryExpressionAlignofExpr, cc.UnaryExpressionAlignofType:
		e = c.measure(n)
	default:
		c.unsupported(&n.Token)
	}
	e.At = at.To(e.At)
	return e
}

// measure is sizeof and _Alignof.
func (c *checker) measure(n *cc.UnaryExpression) *tree.Expr {
	var t *tree.Type
	var at tree.Span
	pending := c.takeSizes()
	if n.TypeName != nil {
		t, at = c.typeName(n.TypeName), c.span(&n.Token3)
	} else {
		operand := c.expression(n.UnaryExpression)
		t, at = operand.Type, operand.At
	}
	steps := c.takeSizes()
	c.fn.sizes = pending
	if t.Kind == tree.KindRecord || t.Kind == tree.KindArray {
		c.needComplete(t, at)
	}
	if n.Case == cc.UnaryExpressionAlignofExpr || n.Case == cc.UnaryExpressionAlignofType {
		return constant(tree.ULong, uint64(t.Align()), at)
	}
	return sequence(append(steps, sizeOf(t, at))...)
}
