package sema

import (
	"slices"

	"modernc.org/cc/v4"

	"molinete/internal/i18n"
	"molinete/internal/lang/c/tree"
)

func evaluate(e *tree.Expr) *tree.Stmt { return &tree.Stmt{Kind: tree.Evaluate, X: e, At: e.At} }

func evaluateAll(list []*tree.Expr) (steps []*tree.Stmt) {
	for _, e := range list {
		steps = append(steps, evaluate(e))
	}
	return steps
}

func (c *checker) block(n *cc.CompoundStatement) *tree.Stmt {
	c.enter()
	s := &tree.Stmt{At: c.span(&n.Token).To(c.span(&n.Token2))}
	s.List = c.blockItems(n.BlockItemList, s.At)
	c.closeBlock(s)
	return s
}

func (c *checker) closeBlock(s *tree.Stmt) {
	s.Variables = c.leave()
	for _, v := range s.Variables {
		c.fn.ended[v.Name] = c.source.Pos(v.At.Start).Line
	}
}

func (c *checker) blockItems(list *cc.BlockItemList, block tree.Span) (steps []*tree.Stmt) {
	defer c.regions.openBlock()()
	for ; list != nil; list = list.BlockItemList {
		steps = c.withBoundaries(steps, block, list.BlockItem)
		switch item := list.BlockItem; item.Case {
		case cc.BlockItemDecl:
			steps = append(steps, c.asWritten(item.Declaration, true, func() *tree.Stmt { return c.declaration(item.Declaration) }))
		case cc.BlockItemStmt:
			steps = append(steps, c.statement(item.Statement, true))
		case cc.BlockItemFuncDef:
			c.nestedFunction(item)
		}
	}
	c.checkStraySemicolons(steps)
	return c.withBoundaries(steps, block, nil)
}

// asWritten builds a statement and notes where it starts. Of the statements of one macro, only the first counts as
// written.
func (c *checker) asWritten(n cc.Node, inBlock bool, build func() *tree.Stmt) *tree.Stmt {
	start := n.Position().Offset
	written := start > c.lastWritten
	c.lastWritten = max(c.lastWritten, start)
	s := build()
	s.At = tree.Span{Start: start, End: max(s.At.End, start)}
	s.Written, s.InBlock = written, inBlock
	return s
}

func (c *checker) statement(n *cc.Statement, inBlock bool) *tree.Stmt {
	switch n.Case {
	case cc.StatementCompound:
		return c.block(n.CompoundStatement)
	case cc.StatementLabeled:
		marker := c.label(n.LabeledStatement)
		steps := []*tree.Stmt{marker}
		if inBlock {
			steps = c.withBoundaries(steps, marker.At, n.LabeledStatement.Statement)
		}
		next := c.statement(n.LabeledStatement.Statement, inBlock)
		return &tree.Stmt{List: append(steps, next), At: marker.At.To(next.At)}
	}
	return c.asWritten(n, inBlock, func() *tree.Stmt {
		switch n.Case {
		case cc.StatementSelection:
			return c.selection(n.SelectionStatement)
		case cc.StatementIteration:
			return c.loop(n.IterationStatement)
		case cc.StatementJump:
			return c.jump(n.JumpStatement)
		case cc.StatementAsm:
			return c.assembly(n.AsmStatement)
		default:
			return c.expressionStatement(n.ExpressionStatement)
		}
	})
}

func (c *checker) expressionStatement(n *cc.ExpressionStatement) *tree.Stmt {
	s := &tree.Stmt{At: c.span(&n.Token)}
	if n.ExpressionList != nil {
		s.Kind, s.X = tree.Evaluate, c.expression(n.ExpressionList)
		if s.X.Type.Kind == tree.KindFunction {
			c.warnWith(s.X.At, i18n.M("c.not-called", "name", c.text(s.X)), c.fix(s.X.At, c.text(s.X)+"()"))
		}
		c.checkUnusedValue(s.X)
		s.X = c.decay(s.X)
	}
	return s
}

func (c *checker) selection(n *cc.SelectionStatement) *tree.Stmt {
	if n.Case == cc.SelectionStatementSwitch {
		return c.switchStatement(n)
	}
	s := &tree.Stmt{Kind: tree.If, X: c.test(n.ExpressionList)}
	s.Then = c.statement(n.Statement, false)
	s.At = s.Then.At
	if n.Statement2 != nil {
		s.Else = c.statement(n.Statement2, false)
		s.At = s.Else.At
	}
	return s
}

// test checks the condition of an if or a loop.
func (c *checker) test(n cc.ExpressionNode) *tree.Expr {
	if n == nil {
		return nil
	}
	e := c.condition(n)
	_, parenthesised := n.(*cc.PrimaryExpression)
	c.checkTest(e, parenthesised)
	return e
}

func (c *checker) loop(n *cc.IterationStatement) *tree.Stmt {
	s := &tree.Stmt{Kind: tree.While, Label: c.fn.newLabel(), Break: c.fn.newLabel()}
	whole := &tree.Stmt{}
	c.enter()
	switch n.Case {
	case cc.IterationStatementDo:
		c.loopBody(s, n.Statement)
		s.Kind, s.X, s.At = tree.DoWhile, c.test(n.ExpressionList), s.At.To(c.span(&n.Token5))
	case cc.IterationStatementWhile:
		s.X = c.test(n.ExpressionList)
	case cc.IterationStatementFor:
		if n.ExpressionList != nil {
			whole.List = append(whole.List, evaluate(c.optional(n.ExpressionList)))
		}
		s.X, s.Step = c.test(n.ExpressionList2), c.optional(n.ExpressionList3)
	default:
		whole.List = append(whole.List, c.declaration(n.Declaration))
		s.X, s.Step = c.test(n.ExpressionList), c.optional(n.ExpressionList2)
	}
	if s.Then == nil {
		c.loopBody(s, n.Statement)
	}
	s.At.Start = c.span(&n.Token).Start
	whole.List, whole.At = append(whole.List, s), s.At
	c.closeBlock(whole)
	return whole
}

func (c *checker) optional(n cc.ExpressionNode) *tree.Expr {
	if n == nil {
		return nil
	}
	return c.decay(c.expression(n))
}

func (c *checker) loopBody(loop *tree.Stmt, body *cc.Statement) {
	breakTo, continueTo := c.fn.breakTo, c.fn.continueTo
	c.fn.breakTo, c.fn.continueTo = loop, loop
	loop.Then = c.statement(body, false)
	loop.At = loop.Then.At
	c.fn.breakTo, c.fn.continueTo = breakTo, continueTo
}

func (c *checker) jump(n *cc.JumpStatement) *tree.Stmt {
	keyword := c.span(&n.Token)
	s := &tree.Stmt{Kind: tree.Goto}
	switch n.Case {
	case cc.JumpStatementGoto:
		s.Label, s.At = c.namedLabel(&n.Token2).number, c.span(&n.Token3)
		return s
	case cc.JumpStatementBreak:
		s.Label = c.enclosing(c.fn.breakTo, &n.Token).Break
		c.fn.brokenOutOf[c.fn.breakTo] = true
	case cc.JumpStatementContinue:
		s.Label = c.enclosing(c.fn.continueTo, &n.Token).Label
	case cc.JumpStatementReturn:
		s.Kind, s.X = tree.Return, c.result(n.ExpressionList, keyword)
	default:
		c.fail(keyword, i18n.M("c.unsupported", "name", "goto *"))
	}
	s.At = c.span(&n.Token2)
	return s
}

func (c *checker) enclosing(s *tree.Stmt, keyword *cc.Token) *tree.Stmt {
	if s == nil {
		c.fail(c.span(keyword), i18n.M("c.outside-loop", "name", keyword.SrcStr()))
	}
	return s
}

func (c *checker) result(n cc.ExpressionNode, keyword tree.Span) *tree.Expr {
	name, want := c.fn.symbol.Name, c.fn.symbol.Type.Elem
	switch {
	case n == nil && want.Kind != tree.KindVoid:
		c.warn(keyword, i18n.M("c.no-return", "name", name))
		return nil
	case n == nil:
		return nil
	case want.Kind != tree.KindVoid:
		value := c.value(n)
		c.returned = value
		return c.convert(value, want)
	}
	e := c.optional(n)
	if e.Type.Kind != tree.KindVoid {
		c.warn(e.At, i18n.M("c.void-returns", "name", name))
	}
	return cast(e, tree.Void)
}

func (c *checker) namedLabel(name *cc.Token) *label {
	if c.fn.named[name.SrcStr()] == nil {
		if len(c.fn.named) == maxLabels {
			c.fail(c.span(name), i18n.M("c.program-too-large"))
		}
		c.fn.named[name.SrcStr()] = &label{number: c.fn.newLabel(), at: c.span(name)}
	}
	return c.fn.named[name.SrcStr()]
}

// cases gathers the labels of a switch.
type cases struct {
	statement *tree.Stmt
	seen      map[uint64]bool
}

func (c *checker) switchStatement(n *cc.SelectionStatement) *tree.Stmt {
	s := &tree.Stmt{Kind: tree.Switch, X: promote(c.integer(c.value(n.ExpressionList))), Break: c.fn.newLabel()}
	s.Label = s.Break
	breakTo, switchOf := c.fn.breakTo, c.fn.switchOf
	c.fn.breakTo, c.fn.switchOf = s, &cases{s, map[uint64]bool{}}
	s.Then = c.statement(n.Statement, false)
	s.At, s.Cases = s.Then.At, slices.Clip(s.Cases)
	c.fn.breakTo, c.fn.switchOf = breakTo, switchOf
	return s
}

func (c *checker) label(n *cc.LabeledStatement) *tree.Stmt {
	marker := &tree.Stmt{Kind: tree.Label, At: c.span(&n.Token)}
	if n.Case == cc.LabeledStatementLabel {
		named := c.namedLabel(&n.Token)
		if named.placed {
			c.redeclared(n.Token.SrcStr(), marker.At, named.at)
		}
		named.placed, named.at, marker.Label = true, marker.At, named.number
		return marker
	}
	if c.fn.switchOf == nil {
		c.fail(marker.At, i18n.M("c.outside-switch", "name", n.Token.SrcStr()))
	}
	marker.Label = c.fn.newLabel()
	if s := c.fn.switchOf.statement; n.Case != cc.LabeledStatementDefault {
		s.Cases = append(s.Cases, c.caseOf(n, marker.Label))
	} else if s.Label == s.Break {
		s.Label = marker.Label
	} else {
		c.fail(marker.At, i18n.M("c.repeated-case", "text", "default"))
	}
	return marker
}

func (c *checker) caseOf(n *cc.LabeledStatement, label int) tree.Case {
	low, at := c.integerConstant(n.ConstantExpression)
	high, scalar := low, c.fn.switchOf.statement.X.Type.Scalar
	if n.ConstantExpression2 != nil {
		high, _ = c.integerConstant(n.ConstantExpression2)
	}
	result := tree.Case{Low: scalar.Wrap(uint64(low)), High: scalar.Wrap(uint64(high)), Label: label}
	if c.fn.switchOf.seen[result.Low] {
		c.fail(at, i18n.M("c.repeated-case", "text", c.written(at)))
	}
	c.fn.switchOf.seen[result.Low] = true
	return result
}
