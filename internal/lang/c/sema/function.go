package sema

import (
	"maps"
	"slices"

	"modernc.org/cc/v4"

	"molinete/internal/i18n"
	"molinete/internal/lang/c/tree"
)

// function is the state of the body, or the parameter list, that is being checked.
type function struct {
	symbol         *tree.Symbol // nil outside a body
	scope          *scope
	oldStyle       *cc.IdentifierList
	params, locals []*tree.Symbol
	sizes          []*tree.Expr
	ended          map[string]int // the lines of the variables whose blocks are over

	labels      int
	named       map[string]*label
	breakTo     *tree.Stmt
	continueTo  *tree.Stmt
	switchOf    *cases
	brokenOutOf map[*tree.Stmt]bool
}

type label struct {
	number int
	at     tree.Span
	placed bool
}

// newLabel never gives 0, so that a statement's zero value has no label.
func (f *function) newLabel() int {
	f.labels++
	return f.labels
}

func (c *checker) functionDefinition(n *cc.FunctionDefinition) {
	s := c.declarationSpecifiers(n.DeclarationSpecifiers)
	d := c.declarator(s.typ, n.Declarator)
	if d.typ.Kind != tree.KindFunction || d.parameters == nil {
		c.fail(d.at, i18n.M("c.needs-parameters", "name", d.name))
	}
	if s.untyped {
		c.warn(d.at, i18n.M("c.implicit-int", "name", d.name))
	}
	if c.inLibrary(d.at) && c.env.UserDefines(d.name) {
		return
	}
	symbol := c.link(d, tree.Code, s.static)
	if symbol.Defined {
		c.redeclared(d.name, d.at, symbol.At)
	}
	symbol.Defined, symbol.At = true, d.at
	if isInline(n.DeclarationSpecifiers) {
		symbol.Inline = true
	}
	c.define(symbol, d.parameters, n.DeclarationList, n.CompoundStatement)
}

func (c *checker) define(symbol *tree.Symbol, f *function, oldStyle *cc.DeclarationList, body *cc.CompoundStatement) {
	outer := c.fn
	c.fn, c.scope = f, f.scope
	c.oldStyleParameters(oldStyle)
	c.body(symbol, body)
	c.fn = outer
	c.checkResult(symbol, f)
}

// nestedFunction accepts gcc's function inside a function, as long as it leaves the outer one's variables alone.
func (c *checker) nestedFunction(n *cc.BlockItem) {
	d := c.declarator(c.declarationSpecifiers(n.DeclarationSpecifiers).typ, n.Declarator)
	switch {
	case d.typ.Kind != tree.KindFunction || d.parameters == nil:
		c.fail(d.at, i18n.M("c.needs-parameters", "name", d.name))
	case len(d.parameters.sizes) > 0:
		c.fail(d.at, i18n.M("c.variable-size", "name", d.name))
	}
	c.warn(d.at, i18n.M("c.nested-function", "name", d.name, "outer", c.fn.symbol.Name))
	symbol := c.newStatic(d, tree.Code)
	symbol.Defined = true
	c.bind(d.name, entry{at: d.at, symbol: symbol})
	c.define(symbol, d.parameters, nil, n.CompoundStatement)
}

// checkReach stops a nested function from using what lives in the frame of the one around it.
func (c *checker) checkReach(name string, found entry, at tree.Span) {
	inFrame := found.symbol != nil && found.symbol.Storage == tree.Automatic
	for t := found.typ; t != nil; t = t.Elem {
		inFrame = inFrame || t.SizeVar != nil
	}
	if inFrame && found.owner != c.fn && c.fn.symbol != nil {
		c.fail(at, i18n.M("c.outer-variable", "name", name, "inner", c.fn.symbol.Name))
	}
}

func isInline(list *cc.DeclarationSpecifiers) bool {
	for ; list != nil; list = list.DeclarationSpecifiers {
		if list.FunctionSpecifier != nil && list.FunctionSpecifier.Case == cc.FunctionSpecifierInline {
			return true
		}
	}
	return false
}

// oldStyleParameters declares the parameters of f(a, b) char *b; { … }.
func (c *checker) oldStyleParameters(list *cc.DeclarationList) {
	types := map[string]*tree.Type{}
	for ; list != nil; list = list.DeclarationList {
		if c.fn.oldStyle == nil {
			at := list.Position().Offset
			c.fail(tree.Span{Start: at, End: at}, i18n.M("c.missing-before", "token", "{"))
		}
		base := c.declarationSpecifiers(list.Declaration.DeclarationSpecifiers).typ
		for each := list.Declaration.InitDeclaratorList; each != nil; each = each.InitDeclaratorList {
			d := c.declarator(base, each.InitDeclarator.Declarator)
			types[d.name] = d.typ
		}
	}
	for names := c.fn.oldStyle; names != nil; names = names.IdentifierList {
		d := declared{name: names.Token2.SrcStr(), at: c.span(&names.Token2)}
		if d.typ = types[d.name]; d.typ == nil {
			d.typ = tree.Int
			c.warn(d.at, i18n.M("c.implicit-int", "name", d.name))
		}
		c.parameter(d)
	}
}

func (c *checker) body(symbol *tree.Symbol, n *cc.CompoundStatement) {
	f := c.fn
	f.symbol, f.named, f.ended, f.brokenOutOf = symbol, map[string]*label{}, map[string]int{}, map[*tree.Stmt]bool{}
	for _, param := range f.params {
		c.needComplete(param.Type, param.At)
	}
	if symbol.Type.Elem.Kind == tree.KindRecord {
		c.needComplete(symbol.Type.Elem, symbol.At)
	}
	body := &tree.Stmt{List: evaluateAll(c.takeSizes()), At: c.span(&n.Token).To(c.span(&n.Token2))}
	// The parser starts each body with a declaration of __func__, which is made only where it is used.
	body.List = append(body.List, c.blockItems(n.BlockItemList.BlockItemList, body.At)...)
	body.Variables = c.leave()
	for _, name := range slices.Sorted(maps.Keys(f.named)) {
		if !f.named[name].placed {
			c.fail(f.named[name].at, i18n.M("c.no-label", "name", name))
		}
	}
	variables := slices.Concat(f.params, f.locals)
	for i, v := range variables {
		v.Index = i
	}
	symbol.Body = &tree.Function{Variables: variables, Params: len(f.params), Labels: f.labels + 1, HasGoto: len(f.named) > 0, Body: body}
	symbol.Body.Site = c.functionSite(symbol, body.At)
}

func (c *checker) checkResult(symbol *tree.Symbol, f *function) {
	body, void := symbol.Body.Body, symbol.Type.Elem.Kind == tree.KindVoid
	switch {
	case symbol.Name == "main" && void:
		c.warn(symbol.At, i18n.M("c.void-main"))
	case symbol.Name != "main" && !void && f.reachesEnd(body):
		c.warn(tree.Span{Start: body.At.End - 1, End: body.At.End}, i18n.M("c.no-return", "name", symbol.Name))
	}
}

var neverReturn = []string{"exit", "_exit", "_Exit", "abort", "pthread_exit", "thrd_exit", "__assert_fail"}

// reachesEnd reports whether control plainly can run off the end of a statement.
func (f *function) reachesEnd(s *tree.Stmt) bool {
	switch s.Kind {
	case tree.Return, tree.Goto, tree.Switch:
		return false
	case tree.Sequence:
		for _, step := range slices.Backward(s.List) {
			if step.Kind == tree.Label {
				break
			}
			if !f.reachesEnd(step) {
				return false
			}
		}
		return true
	case tree.If:
		return s.Else == nil || f.reachesEnd(s.Then) || f.reachesEnd(s.Else)
	case tree.While, tree.DoWhile:
		return f.brokenOutOf[s] || s.X != nil && (s.X.Op != tree.Constant || s.X.Value == 0)
	case tree.Evaluate:
		return s.X.Op != tree.Call || !slices.Contains(neverReturn, calleeName(s.X.X))
	default:
		return true
	}
}
