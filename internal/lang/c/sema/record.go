package sema

import (
	"modernc.org/cc/v4"

	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c/tree"
)

func (c *checker) record(n *cc.StructOrUnionSpecifier) *tree.Type {
	record := &tree.Record{Tag: n.Token.SrcStr(), Unit: c.unit, Union: n.StructOrUnion.Case == cc.StructOrUnionUnion}
	typ, at := &tree.Type{Kind: tree.KindRecord, Record: record}, c.span(&n.StructOrUnion.Token)
	defines := n.Case == cc.StructOrUnionSpecifierDef
	if record.Tag != "" {
		prior, known := c.scope.names[record.String()]
		if !defines {
			prior, known = c.lookup(record.String())
		}
		if known && (!defines || !prior.typ.Record.Complete) {
			typ = prior.typ
		} else {
			c.bindTag(record.String(), entry{at: at, typ: typ}, defines)
		}
	}
	if defines {
		c.defineRecord(typ.Record, n, at)
	}
	return typ
}

// bindTag lets a tag that a parameter list first mentions outlive the list, since that is what its writer meant.
func (c *checker) bindTag(name string, meaning entry, defines bool) {
	inner := c.scope
	if !defines && c.fn.symbol == nil {
		for !c.atFileScope() {
			c.scope = c.scope.parent
		}
	}
	c.bind(name, meaning)
	c.scope = inner
}

func (c *checker) defineRecord(record *tree.Record, n *cc.StructOrUnionSpecifier, at tree.Span) {
	var fields []*tree.Field
	seen := map[string]tree.Span{}
	for list := n.StructDeclarationList; list != nil; list = list.StructDeclarationList {
		if member := list.StructDeclaration; member.Case == cc.StructDeclarationAssert {
			c.staticAssert(member.StaticAssertDeclaration)
		} else if member.SpecifierQualifierList != nil {
			fields = append(fields, c.members(member, seen)...)
		}
	}
	var asked attributes
	c.attributes(&asked, n.AttributeSpecifierList)
	c.attributes(&asked, n.AttributeSpecifierList2)
	if record.Complete {
		c.redeclared(record.String(), at, at)
	}
	ceiling := c.source.PackingAt(at.Start)
	for _, field := range fields { // gcc would let such a field straddle its unit, which is read and written whole
		if field.BitField && (asked.packed && field.Type.Size() > 1 || ceiling > 0 && field.Type.Size() > ceiling) {
			c.fail(at, i18n.M("c.packed-bit-field", "name", field.Name))
		}
	}
	record.Define(fields, asked.packed, asked.aligned, ceiling)
	if record.Size > isa.MaxObjectSize {
		c.tooLarge(at)
	}
}

func (c *checker) tooLarge(at tree.Span) {
	c.fail(at, i18n.M("c.object-too-large", "limit", (isa.MaxObjectSize+1)>>20))
}

func (c *checker) members(n *cc.StructDeclaration, seen map[string]tree.Span) (fields []*tree.Field) {
	s := c.specifierQualifiers(n.SpecifierQualifierList)
	c.attributes(&s.attributes, n.AttributeSpecifierList)
	if n.StructDeclaratorList == nil && s.last != nil && s.typ.Kind == tree.KindRecord && s.typ.Record.Tag == "" {
		return []*tree.Field{{Type: s.typ, Aligned: s.aligned}}
	}
	for list := n.StructDeclaratorList; list != nil; list = list.StructDeclaratorList {
		d := c.declarator(s.typ, list.StructDeclarator.Declarator)
		if prior, twice := seen[d.name]; twice && d.name != "" {
			c.redeclared(d.name, d.at, prior)
		}
		seen[d.name] = d.at
		fields = append(fields, c.field(d, s.aligned, list.StructDeclarator.ConstantExpression))
	}
	return fields
}

func (c *checker) field(d declared, aligned int64, width cc.ExpressionNode) *tree.Field {
	field := &tree.Field{Name: d.name, Type: d.typ, Aligned: aligned}
	switch {
	case width != nil:
		bits, at := c.integerConstant(width)
		if !d.typ.IsInteger() || bits < 0 || bits > d.typ.Size()*8 || bits == 0 && d.name != "" {
			c.fail(at, i18n.M("c.bad-bit-field"))
		}
		field.BitField, field.Bits = true, bits
	case d.typ.SizeVar != nil:
		c.fail(d.at, i18n.M("c.variable-size", "name", d.name))
	case d.typ.Kind != tree.KindArray:
		c.needComplete(d.typ, d.at)
	}
	return field
}

func (c *checker) needComplete(t *tree.Type, at tree.Span) {
	switch {
	case t.IsComplete():
	case t.Kind == tree.KindRecord:
		c.needsHeader(t.Record.String(), at)
		c.fail(at, i18n.M("c.undefined-struct", "type", t.Record.String()))
	case t.Kind == tree.KindArray:
		c.fail(at, i18n.M("c.needs-length"))
	default:
		c.fail(at, i18n.M("c.no-such-object", "type", t.String()))
	}
}

// enum gives the type that gcc would: unsigned, unless a constant is negative.
func (c *checker) enum(n *cc.EnumSpecifier) *tree.Type {
	typ, at := *tree.UInt, c.span(&n.Token)
	typ.Name = "enum"
	if tag := n.Token2.SrcStr(); tag != "" {
		typ.Name += " " + tag
		if prior, known := c.lookup(typ.Name); known && n.Case == cc.EnumSpecifierTag {
			return prior.typ
		}
		c.bind(typ.Name, entry{at: at, typ: &typ})
	}
	var next int64
	for list := n.EnumeratorList; list != nil; list = list.EnumeratorList {
		if value := list.Enumerator.ConstantExpression; value != nil {
			next, _ = c.integerConstant(value)
		}
		name := c.span(&list.Enumerator.Token)
		c.bind(list.Enumerator.Token.SrcStr(), entry{at: name, constant: constant(smallestFor(next), uint64(next), name)})
		if next < 0 && typ.Scalar == isa.U32 {
			typ.Scalar = isa.I32
		}
		if smallestFor(next) == tree.Long {
			typ.Scalar = isa.I64
		}
		next++
	}
	return &typ
}

func smallestFor(value int64) *tree.Type {
	switch value {
	case int64(int32(value)):
		return tree.Int
	case int64(uint32(value)):
		return tree.UInt
	default:
		return tree.Long
	}
}
