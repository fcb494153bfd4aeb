package sema

import (
	"strings"

	"modernc.org/cc/v4"

	"molinete/internal/i18n"
	"molinete/internal/lang/c/tree"
)

// declaration declares its names, and gives what must be done when a function reaches it.
func (c *checker) declaration(n *cc.Declaration) *tree.Stmt {
	result := &tree.Stmt{}
	switch n.Case {
	case cc.DeclarationAssert:
		c.staticAssert(n.StaticAssertDeclaration)
	case cc.DeclarationAuto:
		value := c.value(n.Initializer.AssignmentExpression)
		d := c.declarator(value.Type.Bare(), n.Declarator)
		if c.atFileScope() {
			c.unsupported(&n.Token)
		}
		c.needComplete(d.typ, d.at)
		symbol := c.local(d)
		symbol.Init, symbol.Initialised = []tree.Init{{Value: c.convert(value, d.typ)}}, true
		result.List, result.At = []*tree.Stmt{{Kind: tree.Declare, Symbol: symbol, At: d.at}}, c.span(&n.Token3)
	default:
		s := c.declarationSpecifiers(n.DeclarationSpecifiers)
		c.attributes(&s.attributes, n.AttributeSpecifierList)
		for list := n.InitDeclaratorList; list != nil; list = list.InitDeclaratorList {
			result.List = append(result.List, c.initDeclarator(s, list.InitDeclarator)...)
		}
		if !c.atFileScope() {
			result.At = c.span(&n.Token)
		}
	}
	return result
}

func (c *checker) staticAssert(n *cc.StaticAssertDeclaration) {
	if holds, at := c.integerConstant(n.ConstantExpression); holds == 0 {
		c.fail(at, i18n.M("c.static-assert", "text", c.written(at)))
	}
}

func (c *checker) initDeclarator(s *specifiers, n *cc.InitDeclarator) (steps []*tree.Stmt) {
	d := c.declarator(s.typ, n.Declarator)
	d.aligned = max(d.aligned, s.aligned)
	c.attributes(&d.attributes, n.AttributeSpecifierList)
	if s.untyped {
		c.untyped(d, n)
	}
	steps = evaluateAll(c.takeSizes())
	switch {
	case s.typedef:
		c.typedef(d)
	case d.typ.Kind == tree.KindFunction:
		if n.Initializer != nil {
			c.needComplete(d.typ, d.at)
		}
		c.declareFunction(d, s)
	case c.atFileScope() || s.static || s.extern:
		c.staticVariable(d, s, n.Initializer)
	default:
		symbol := c.local(d)
		c.initialise(symbol, n.Initializer)
		c.needComplete(symbol.Type, d.at)
		steps = append(steps, &tree.Stmt{Kind: tree.Declare, Symbol: symbol, At: d.at})
	}
	return steps
}

// untyped tells old C's implicit int from a statement that has strayed outside every function.
func (c *checker) untyped(d declared, n *cc.InitDeclarator) {
	if prior, known := c.scope.names[d.name]; known && prior.symbol != nil && c.atFileScope() {
		if prior.symbol.Initialised || !tree.Compatible(prior.symbol.Type, d.typ) || n.Initializer == nil {
			c.fail(d.at, i18n.M("c.outside-function"))
		}
	}
	c.warn(d.at, i18n.M("c.implicit-int", "name", d.name))
}

func (c *checker) typedef(d declared) {
	named := *d.typ
	named.Alias, named.Aligned = d.name, max(named.Aligned, d.aligned)
	if c.inLibrary(d.at) && (named.Library == "" || strings.HasPrefix(named.Library, "__")) {
		named.Library = d.name
	}
	c.bind(d.name, entry{at: d.at, typ: &named})
}

func (c *checker) local(d declared) *tree.Symbol {
	symbol := &tree.Symbol{Name: d.name, Type: d.typ, Unit: c.unit, At: d.at, Aligned: d.aligned, Defined: true}
	if len(c.fn.locals) >= maxVariables {
		c.fail(d.at, i18n.M("c.too-many-variables", "limit", maxVariables))
	}
	c.fn.locals = append(c.fn.locals, symbol)
	if d.name != "" {
		c.bind(d.name, entry{at: d.at, symbol: symbol})
		c.scope.variables = append(c.scope.variables, symbol)
	}
	return symbol
}

// temporary makes a variable with no name.
func (c *checker) temporary(t *tree.Type, at tree.Span) *tree.Expr {
	return variable(c.local(declared{typ: t, at: at}), at)
}

func (c *checker) newStatic(d declared, storage tree.Storage) *tree.Symbol {
	symbol := &tree.Symbol{Name: d.name, Type: d.typ, Storage: storage, Unit: c.unit, At: d.at, Library: c.inLibrary(d.at)}
	c.unit.Statics = append(c.unit.Statics, symbol)
	return symbol
}

// link finds or makes the one symbol that all declarations of a name with linkage mean.
func (c *checker) link(d declared, storage tree.Storage, static bool) *tree.Symbol {
	symbol := c.linked[d.name]
	switch {
	case symbol == nil || symbol.Library && !c.inLibrary(d.at) && (storage != tree.Code || c.env.UserDefines(d.name)):
		symbol = c.newStatic(d, storage)
		symbol.External = true
		c.linked[d.name], c.unit.Exports[d.name] = symbol, symbol
	case symbol.Library != c.inLibrary(d.at):
	case c.implicit[symbol]:
		c.declaredLate(symbol, d)
	case symbol.Storage != storage || !tree.Compatible(symbol.Type, d.typ):
		c.fail(d.at, i18n.M("c.conflicting-types", "name", d.name, "type", d.typ.String(),
			"earlier", symbol.Type.String(), "line", c.source.Pos(symbol.At.Start).Line))
	case symbol.Type.NoPrototype || storage != tree.Code && !symbol.Type.IsComplete():
		symbol.Type = d.typ
	}
	if static {
		symbol.External = false
		delete(c.unit.Exports, d.name)
	}
	c.bind(d.name, entry{at: d.at, symbol: symbol})
	return symbol
}

// declaredLate gives a function its type after calls that guessed it, if the guess did no harm.
func (c *checker) declaredLate(symbol *tree.Symbol, d declared) {
	if d.typ.Kind != tree.KindFunction || d.typ.Elem.Kind == tree.KindFloat || d.typ.Elem.Kind == tree.KindRecord {
		c.fail(symbol.At, i18n.M("c.declared-late", "name", d.name, "prototype", d.typ.Declare(d.name)))
	}
	symbol.Type = d.typ
	delete(c.implicit, symbol)
}

func (c *checker) declareFunction(d declared, s *specifiers) {
	if !c.inLibrary(d.at) || !c.env.UserDefines(d.name) {
		c.link(d, tree.Code, s.static)
	}
}

func (c *checker) staticVariable(d declared, s *specifiers, init *cc.Initializer) {
	if d.typ.SizeVar != nil {
		c.fail(d.at, i18n.M("c.variable-size", "name", d.name))
	}
	if prior := c.linked[d.name]; prior != nil && prior.Library && s.extern && init == nil && prior.Storage != tree.Code {
		return // as in extern int errno;
	}
	storage := tree.Static
	if s.threadLocal {
		storage = tree.PerThread
	}
	var symbol *tree.Symbol
	if c.atFileScope() || s.extern {
		symbol = c.link(d, storage, s.static)
	} else {
		symbol = c.newStatic(d, storage)
		symbol.Scoped = true
		c.bind(d.name, entry{at: d.at, symbol: symbol})
	}
	symbol.Aligned = max(symbol.Aligned, d.aligned)
	if init != nil && symbol.Initialised {
		c.redeclared(d.name, d.at, symbol.At)
	}
	if (!s.extern || init != nil) && !symbol.Defined {
		symbol.Defined, symbol.At = true, d.at
	}
	c.initialise(symbol, init)
}

// completeTentatives ends the unit: as in gcc, an array that never got a length has one element.
func (c *checker) completeTentatives() {
	for _, symbol := range c.unit.Statics {
		if !symbol.Defined || symbol.Storage == tree.Code {
			continue
		}
		if symbol.Type.Kind == tree.KindArray && !symbol.Type.IsComplete() {
			c.warn(symbol.At, i18n.M("c.one-element", "name", symbol.Name))
			symbol.Type = tree.ArrayOf(symbol.Type.Elem, 1)
		}
		c.needComplete(symbol.Type, symbol.At)
	}
}
