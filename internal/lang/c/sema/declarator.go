package sema

import (
	"modernc.org/cc/v4"

	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c/tree"
)

// declared is a name with its whole type.
type declared struct {
	attributes
	name string
	at   tree.Span
	typ  *tree.Type
	// parameters is the start of a function's body, for when the declarator turns out to begin a definition.
	parameters *function
}

func (c *checker) declarator(base *tree.Type, n *cc.Declarator) declared {
	d := declared{typ: base}
	if n == nil {
		return d
	}
	name := n.NameTok()
	d.name, d.at = name.SrcStr(), c.span(&name)
	c.pointers(&d, n.Pointer)
	for direct := n.DirectDeclarator; direct != nil; direct = direct.DirectDeclarator {
		for direct.Case == cc.DirectDeclaratorDecl {
			c.pointers(&d, direct.Declarator.Pointer)
			direct = direct.Declarator.DirectDeclarator
		}
		switch direct.Case {
		case cc.DirectDeclaratorIdent:
		case cc.DirectDeclaratorFuncParam, cc.DirectDeclaratorFuncIdent:
			c.functionOf(&d, direct.ParameterTypeList, direct.IdentifierList)
		default:
			c.arrayOf(&d, direct.AssignmentExpression)
		}
	}
	return d
}

func (c *checker) abstractDeclarator(d *declared, n *cc.AbstractDeclarator) {
	if n == nil {
		return
	}
	d.at.Start = n.Position().Offset
	d.at.End = d.at.Start
	c.pointers(d, n.Pointer)
	for direct := n.DirectAbstractDeclarator; direct != nil; direct = direct.DirectAbstractDeclarator {
		switch direct.Case {
		case cc.DirectAbstractDeclaratorDecl:
			c.abstractDeclarator(d, direct.AbstractDeclarator)
		case cc.DirectAbstractDeclaratorFunc:
			c.functionOf(d, direct.ParameterTypeList, nil)
		default:
			c.arrayOf(d, direct.AssignmentExpression)
		}
	}
}

func (c *checker) typeName(n *cc.TypeName) *tree.Type {
	d := declared{typ: c.specifierQualifiers(n.SpecifierQualifierList).typ}
	c.abstractDeclarator(&d, n.AbstractDeclarator)
	return d.typ
}

func (c *checker) derive(d *declared, t *tree.Type) {
	if partsLeft(t, maxTypeParts) < 0 {
		c.fail(d.at, i18n.M("c.too-deep", "limit", maxTypeParts))
	}
	d.typ = t
}

// partsLeft takes the number of types that t is made of from a budget, and stops counting when none is left.
func partsLeft(t *tree.Type, budget int) int {
	for ; t != nil && budget >= 0; t = t.Elem {
		budget--
		for _, param := range t.Params {
			budget = partsLeft(param, budget)
		}
	}
	return budget
}

func (c *checker) pointers(d *declared, n *cc.Pointer) {
	for ; n != nil; n = n.Pointer {
		pointer := tree.PointerTo(d.typ)
		for list := n.TypeQualifiers; list != nil; list = list.TypeQualifiers {
			pointer.Qualifiers |= qualifierOf[list.TypeQualifier.Case]
			c.attributes(&d.attributes, list.TypeQualifier.AttributeSpecifierList)
		}
		c.derive(d, pointer)
	}
}

// arrayOf gives a variable-length array a hidden variable for its size, and queues the sum that sets it:
//
//	int a[n];    size = n * sizeof(int);
func (c *checker) arrayOf(d *declared, length cc.ExpressionNode) {
	elem := d.typ
	c.needComplete(elem, d.at)
	c.derive(d, tree.ArrayOf(elem, tree.Unsized))
	if length == nil {
		return
	}
	count := c.value(length)
	if !count.Type.IsInteger() {
		c.fail(count.At, i18n.M("c.needs-integer", "text", c.text(count), "type", count.Type.String()))
	}
	known, isKnown := count.Known()
	if isKnown && known.Symbol == nil && elem.SizeVar == nil {
		if d.typ.Len = int64(known.Bits); d.typ.Len < 0 && count.Type.Scalar.IsSigned() {
			c.fail(count.At, i18n.M("c.negative-length"))
		}
		if known.Bits > isa.MaxObjectSize || d.typ.Size() > isa.MaxObjectSize {
			c.tooLarge(count.At)
		}
		return
	}
	if c.atFileScope() {
		c.fail(count.At, i18n.M("c.variable-size", "name", d.name))
	}
	size := c.temporary(tree.ULong, count.At)
	d.typ.SizeVar = size.Symbol
	bytes := binary(isa.Mul, cast(count, tree.ULong), sizeOf(elem, count.At))
	c.fn.sizes = append(c.fn.sizes, assign(size, bytes))
}

func sizeOf(t *tree.Type, at tree.Span) *tree.Expr {
	if t.SizeVar != nil {
		return variable(t.SizeVar, at)
	}
	return constant(tree.ULong, uint64(t.Size()), at)
}

// takeSizes gives the sums for the variable-length arrays that were declared since it was last called.
func (c *checker) takeSizes() []*tree.Expr {
	sizes := c.fn.sizes
	c.fn.sizes = nil
	return sizes
}

func (c *checker) functionOf(d *declared, list *cc.ParameterTypeList, names *cc.IdentifierList) {
	if d.typ.Kind == tree.KindArray || d.typ.Kind == tree.KindFunction {
		c.fail(d.at, i18n.M("c.bad-result", "type", d.typ.String()))
	}
	t := &tree.Type{Kind: tree.KindFunction, Elem: d.typ.Bare(), NoPrototype: list == nil}
	outer := c.fn
	c.enter()
	c.fn = &function{scope: c.scope, oldStyle: names}
	if list != nil {
		t.Variadic = list.Case == cc.ParameterTypeListVar
		c.parameterList(t, list.ParameterList)
	}
	d.parameters, c.fn = c.fn, outer
	c.leave()
	c.derive(d, t)
}

func (c *checker) parameterList(t *tree.Type, list *cc.ParameterList) {
	for ; list != nil; list = list.ParameterList {
		n := list.ParameterDeclaration
		d := c.declarator(c.declarationSpecifiers(n.DeclarationSpecifiers).typ, n.Declarator)
		c.abstractDeclarator(&d, n.AbstractDeclarator)
		if d.name == "" {
			d.at.Start = n.Position().Offset
			d.at.End = d.at.Start
		}
		if d.typ.Kind == tree.KindVoid && d.name == "" && t.Params == nil && list.ParameterList == nil {
			return
		}
		t.Params = append(t.Params, c.parameter(d).Type.Bare())
	}
}

func (c *checker) parameter(d declared) *tree.Symbol {
	switch d.typ.Kind {
	case tree.KindArray:
		d.typ = tree.PointerTo(d.typ.Elem)
	case tree.KindFunction:
		d.typ = tree.PointerTo(d.typ)
	case tree.KindVoid:
		c.needComplete(d.typ, d.at)
	}
	symbol := &tree.Symbol{Name: d.name, Type: d.typ, Unit: c.unit, At: d.at, Defined: true}
	if d.name != "" {
		c.bind(d.name, entry{at: d.at, symbol: symbol})
	}
	c.fn.params = append(c.fn.params, symbol)
	return symbol
}
