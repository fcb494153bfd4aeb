package sema

import (
	"strings"

	"modernc.org/cc/v4"

	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c/tree"
)

var operators = map[string]isa.Op{
	"+": isa.Add, "-": isa.Sub, "*": isa.Mul, "/": isa.Div, "%": isa.Rem, "&": isa.And, "|": isa.Or, "^": isa.Xor,
	"<<": isa.Shl, ">>": isa.Shr, "==": isa.Eq, "!=": isa.Ne, "<": isa.Lt, "<=": isa.Le, ">": isa.Lt, ">=": isa.Le,
}

func (c *checker) operation(left cc.ExpressionNode, operator *cc.Token, right cc.ExpressionNode) *tree.Expr {
	x, y := c.value(left), c.value(right)
	switch name := operator.SrcStr(); {
	case name == "&&":
		return fold(node(tree.And, tree.Int, c.scalar(x), c.scalar(y)))
	case name == "||":
		return fold(node(tree.Or, tree.Int, c.scalar(x), c.scalar(y)))
	case operators[name] >= isa.Eq:
		return c.comparison(name, c.scalar(x), c.scalar(y))
	default:
		e := c.arithmetic(operators[name], x, y)
		if e.Op != tree.Constant {
			e.Text = name + " " + c.text(y)
		}
		return e
	}
}

func (c *checker) comparison(name string, x, y *tree.Expr) *tree.Expr {
	t := tree.ULong
	switch {
	case x.Type.IsNumber() && y.Type.IsNumber():
		t = tree.Common(promotedType(x), promotedType(y))
	case mixesFloatAndPointer(x.Type, y.Type):
		c.number(x)
		c.number(y)
	case x.Type.IsInteger() && !isNull(x) || y.Type.IsInteger() && !isNull(y):
		c.warn(x.At, i18n.M("c.compares-pointer-with-integer"))
	}
	e := node(tree.Binary, tree.Int, cast(x, t), cast(y, t))
	e.Arith, e.Swap = operators[name], name[0] == '>'
	return fold(e)
}

func (c *checker) arithmetic(op isa.Op, x, y *tree.Expr) *tree.Expr {
	xPoints, yPoints := x.Type.Kind == tree.KindPointer, y.Type.Kind == tree.KindPointer
	switch {
	case op == isa.Add && xPoints:
		return c.move(x, c.integer(y), 1)
	case op == isa.Add && yPoints:
		return c.integerPlusPointer(c.integer(x), y)
	case op == isa.Sub && xPoints && yPoints:
		bytes := binary(isa.Sub, cast(x, tree.Long), cast(y, tree.Long))
		if x.Type.Elem.Size() == 1 {
			return bytes
		}
		return binary(isa.Div, bytes, cast(sizeOf(x.Type.Elem, x.At), tree.Long))
	case op == isa.Sub && xPoints:
		return c.move(x, c.integer(y), -1)
	case op == isa.Shl || op == isa.Shr:
		return binary(op, promote(c.integer(x)), c.integer(y))
	case op >= isa.Rem:
		c.integer(x)
		c.integer(y)
	}
	t := tree.Common(promotedType(c.number(x)), promotedType(c.number(y)))
	return binary(op, cast(x, t), cast(y, t))
}

// integerPlusPointer still evaluates the integer first.
func (c *checker) integerPlusPointer(count, pointer *tree.Expr) *tree.Expr {
	if count.Op == tree.Constant {
		return c.move(pointer, count, 1)
	}
	save, kept := c.keep(count)
	return sequence(save, c.move(pointer, kept, 1))
}

func (c *checker) assignment(n *cc.AssignmentExpression) *tree.Expr {
	target := c.target(c.expression(n.UnaryExpression))
	value := c.value(n.AssignmentExpression)
	if n.Case == cc.AssignmentExpressionAssign {
		return assign(target, c.convert(value, target.Type))
	}
	name := strings.TrimSuffix(n.Token.SrcStr(), "=")
	return c.modify(target, operators[name], value, false)
}

func (c *checker) increment(target *tree.Expr, operator *cc.Token, postfix bool) *tree.Expr {
	op := operators[operator.SrcStr()[:1]]
	return c.modify(c.target(target), op, constant(tree.Int, 1, tree.Span{Start: target.At.Start, End: target.At.Start}), postfix)
}

// modify is x op= y. With old, its value is what x held before.
func (c *checker) modify(target *tree.Expr, op isa.Op, operand *tree.Expr, old bool) *tree.Expr {
	if target.Type.Is(tree.Atomic) && target.BitField() == nil {
		return c.atomicModify(c.address(c.scalar(target)), op, operand, old)
	}
	before := &tree.Expr{Op: tree.Old, Type: target.Type.Bare(), At: target.At}
	if target.BitField() != nil {
		before.Type = promotedType(target)
	}
	sum := c.arithmetic(op, before, operand)
	if sum.Text = operatorNames[op] + " 1"; operand.At.End > operand.At.Start {
		sum.Text = operatorNames[op] + " " + c.text(operand)
	}
	e := assign(target, c.convert(sum, target.Type))
	e.Op, e.Swap = tree.Modify, old
	return e
}
