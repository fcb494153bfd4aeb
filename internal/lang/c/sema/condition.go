package sema

// The conditions of rules: C expressions with no side effects, and with inside, blocked and all for their only calls.

import (
	"slices"

	"modernc.org/cc/v4"

	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c/tree"
	"molinete/internal/lang/diag"
)

// largestKept bounds a variable whose value a place keeps, since that value is part of every state.
const largestKept = 1024 // bytes

// ruleScope is what a name may mean inside a condition, before it is looked up at file scope.
type ruleScope struct {
	bound  []*tree.Symbol // by all, the innermost last
	counts []*tree.Place  // of the inside and blocked that are being checked, likewise
}

// ruleCondition makes a function of a condition.
func (c *checker) ruleCondition(name string) *tree.Symbol {
	symbol := &tree.Symbol{Name: name, Type: &tree.Type{Kind: tree.KindFunction, Elem: tree.Void}, Storage: tree.Code, Unit: c.unit, Defined: true}
	c.fn, c.inRule = &function{symbol: symbol}, &ruleScope{}
	defer func() { c.fn, c.inRule = &function{}, nil }()
	e := c.truth(c.expressions[name])
	c.refuseEffects(e)
	for i, v := range c.fn.locals {
		v.Index = i
	}
	symbol.At, symbol.Body = e.At, &tree.Function{Variables: c.fn.locals, Labels: 1, Body: evaluate(e)}
	return symbol
}

func (c *checker) truth(n cc.ExpressionNode) *tree.Expr {
	e := c.condition(n)
	return binary(isa.Ne, e, constant(e.Type, 0, e.At))
}

func (c *checker) refuseEffects(e *tree.Expr) {
	if e == nil {
		return
	}
	switch e.Op {
	case tree.Assign, tree.Modify, tree.Call, tree.Block, tree.Literal, tree.VarArgs, tree.Alloca, tree.Store, tree.Update,
		tree.CompareSwap, tree.Fence, tree.Barrier:
		c.fail(e.At, i18n.M("rule.side-effect", "text", c.text(e)))
	case tree.All:
		if e.Symbol.AddressTaken {
			c.fail(e.At, i18n.M("rule.address-of-bound", "name", e.Symbol.Name))
		}
	default:
	}
	for _, operand := range [...]*tree.Expr{e.X, e.Y, e.Z} {
		c.refuseEffects(operand)
	}
}

// ruleCall checks a call in a condition. One of gcc's built-ins is let through, since it may be a mere load.
func (c *checker) ruleCall(n *cc.PostfixExpression) *tree.Expr {
	var args []cc.ExpressionNode
	for list := n.ArgumentExpressionList; list != nil; list = list.ArgumentExpressionList {
		args = append(args, list.AssignmentExpression)
	}
	name, at := wordOf(n.PostfixExpression), c.span(&n.Token).To(c.span(&n.Token2))
	if callee, named := n.PostfixExpression.(*cc.PrimaryExpression); named {
		at.Start = c.span(&callee.Token).Start
	}
	switch name {
	case "inside", "blocked":
		if len(args) == 0 || len(args) > 2 || wordOf(args[0]) == "" {
			c.fail(at, i18n.M("rule.bad-count", "name", name))
		}
		return c.count(name == "blocked", args, at)
	case "all":
		if len(args) != 4 || wordOf(args[0]) == "" {
			c.fail(at, i18n.M("rule.bad-all"))
		}
		return c.all(args, at)
	}
	if e := c.builtin(name, n); e != nil {
		return e
	}
	c.fail(at, i18n.M("rule.side-effect", "text", c.written(at)))
	return nil
}

// wordOf gives the name that an expression is, quoted or not, or else "".
func wordOf(n cc.ExpressionNode) string {
	switch word, _ := n.(*cc.PrimaryExpression); {
	case word == nil:
		return ""
	case word.Case == cc.PrimaryExpressionIdent:
		return word.Token.SrcStr()
	case word.Case == cc.PrimaryExpressionString:
		return word.Token.SrcStr()[1 : len(word.Token.SrcStr())-1]
	default:
		return ""
	}
}

func (c *checker) count(onlyBlocked bool, args []cc.ExpressionNode, at tree.Span) *tree.Expr {
	place := c.place(wordOf(args[0]), func(problem i18n.Message) *diag.Diagnostic { return c.source.Error(args[0].Position().Offset, problem) })
	place.Blocking = place.Blocking || onlyBlocked
	e := &tree.Expr{Op: tree.Count, Type: tree.Int, At: at, Value: uint64(place.Index), Swap: onlyBlocked, X: constant(tree.Int, 1, at)}
	if scope := c.inRule; len(args) > 1 {
		scope.counts = append(scope.counts, place)
		e.X = c.truth(args[1])
		scope.counts = scope.counts[:len(scope.counts)-1]
	}
	return e
}

func (c *checker) all(args []cc.ExpressionNode, at tree.Span) *tree.Expr {
	from, to := cast(c.integer(c.value(args[1])), tree.Int), cast(c.integer(c.value(args[2])), tree.Long)
	bound, scope := c.local(declared{typ: tree.Int, at: at}), c.inRule
	bound.Name, scope.bound = wordOf(args[0]), append(scope.bound, bound)
	e := &tree.Expr{Op: tree.All, Type: tree.Int, At: at, Symbol: bound, X: from, Y: to, Z: c.truth(args[3])}
	scope.bound = scope.bound[:len(scope.bound)-1]
	return e
}

// ruleIdentifier gives nil for a name that is to be looked up as usual. The variable of an all hides any other, since
// a place may well have an i of its own.
func (c *checker) ruleIdentifier(name string, at tree.Span) *tree.Expr {
	for _, bound := range slices.Backward(c.inRule.bound) {
		if bound.Name == name {
			return variable(bound, at)
		}
	}
	global := c.anyGlobal(name)
	for depth, place := range slices.Backward(c.inRule.counts) {
		if e := c.keptVariable(depth, place, name, global, at); e != nil {
			return e
		}
	}
	switch {
	case global.symbol != nil && global.symbol.Storage == tree.PerThread:
		c.fail(at, i18n.M("rule.thread-local", "name", name))
	case global.symbol != nil:
		return variable(global.symbol, at)
	case global.constant != nil:
		return constant(global.constant.Type, global.constant.Value, at)
	}
	for _, place := range c.inRule.counts {
		sites, _ := c.regions.sitesOf(place.Name)
		if slices.ContainsFunc(sites[0].fn.locals, func(v *tree.Symbol) bool { return v.Name == name }) {
			c.fail(at, i18n.M("rule.not-in-scope", "name", name, "place", place.Name))
		}
	}
	return nil
}

// anyGlobal looks a name up at file scope, in this unit and then in the others.
func (c *checker) anyGlobal(name string) entry {
	for _, unit := range slices.Concat([]*checker{c}, c.regions.units) {
		if found, known := unit.lookup(name); known {
			return found
		}
	}
	return entry{}
}

// keptVariable gives a variable as it was when the thread that is being counted entered a place, or nil if it has none.
func (c *checker) keptVariable(depth int, place *tree.Place, name string, global entry, at tree.Span) *tree.Expr {
	sites, _ := c.regions.sitesOf(place.Name)
	meanings, local := make([]entry, len(sites)), false
	for i, s := range sites {
		if meanings[i], _ = s.local(name); meanings[i].at == (tree.Span{}) && global.symbol != nil && global.symbol.Storage == tree.PerThread {
			meanings[i] = global
		}
		local = local || meanings[i].at != (tree.Span{})
	}
	first := meanings[0]
	switch {
	case !local:
		return nil
	case first.constant != nil:
		return constant(first.constant.Type, first.constant.Value, at)
	}
	for i, m := range meanings {
		if line := sites[i].Unit.Source.Pos(sites[i].From.Start).Line; m.symbol == nil || !tree.Compatible(m.symbol.Type.Bare(), first.symbol.Type.Bare()) {
			c.fail(at, i18n.M("rule.not-everywhere", "name", name, "place", place.Name, "line", line))
		}
	}
	t := first.symbol.Type
	if t.SizeVar != nil || t.Size() <= 0 || t.Size() > largestKept || t.Kind == tree.KindFunction {
		c.fail(at, i18n.M("rule.cannot-keep", "name", name, "most", largestKept))
	}
	slot := slices.IndexFunc(place.Kept, func(k isa.Kept) bool { return k.Name == name })
	if slot < 0 {
		slot, place.Kept = len(place.Kept), append(place.Kept, isa.Kept{Name: name, Size: int(t.Size()), Scalar: t.Scalar})
		for i, s := range sites {
			s.Kept = append(s.Kept, meanings[i].symbol)
		}
	}
	address := node(tree.Kept, tree.PointerTo(t), constant(tree.Int, uint64(depth), at), constant(tree.Int, uint64(slot), at))
	e := node(tree.Deref, t, address)
	e.Text = name
	return e
}
