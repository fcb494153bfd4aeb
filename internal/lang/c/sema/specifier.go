package sema

import (
	"strings"

	"modernc.org/cc/v4"

	"molinete/internal/i18n"
	"molinete/internal/lang/c/tree"
)

// specifiers is what stands before the names of a declaration.
type specifiers struct {
	attributes
	typ                                  *tree.Type
	typedef, extern, static, threadLocal bool
	untyped                              bool // no type was named, so it is int

	qualifiers tree.Qualifiers
	words      [cc.TypeSpecifierFloat64x + 1]uint8 // how often each keyword such as long came
	types      int                                 // how many words named a type by themselves
	last       *cc.Token
}

type attributes struct {
	aligned int64
	packed  bool
}

func (c *checker) declarationSpecifiers(list *cc.DeclarationSpecifiers) *specifiers {
	s := &specifiers{}
	for ; list != nil; list = list.DeclarationSpecifiers {
		if storage := list.StorageClassSpecifier; storage != nil {
			s.typedef = s.typedef || storage.Case == cc.StorageClassSpecifierTypedef
			s.extern = s.extern || storage.Case == cc.StorageClassSpecifierExtern
			s.static = s.static || storage.Case == cc.StorageClassSpecifierStatic
			s.threadLocal = s.threadLocal || storage.Case == cc.StorageClassSpecifierThreadLocal
		}
		c.specifier(s, list.TypeSpecifier, list.TypeQualifier, list.AlignmentSpecifier)
		c.attributes(&s.attributes, list.AttributeSpecifierList)
	}
	return s.finish()
}

func (c *checker) specifierQualifiers(list *cc.SpecifierQualifierList) *specifiers {
	s := &specifiers{}
	for ; list != nil; list = list.SpecifierQualifierList {
		c.specifier(s, list.TypeSpecifier, list.TypeQualifier, list.AlignmentSpecifier)
		c.attributes(&s.attributes, list.AttributeSpecifierList)
	}
	return s.finish()
}

var qualifierOf = map[cc.TypeQualifierCase]tree.Qualifiers{
	cc.TypeQualifierConst: tree.Const, cc.TypeQualifierVolatile: tree.Volatile, cc.TypeQualifierAtomic: tree.Atomic,
}

func (c *checker) specifier(s *specifiers, typ *cc.TypeSpecifier, qualifier *cc.TypeQualifier, align *cc.AlignmentSpecifier) {
	switch {
	case typ != nil:
		c.typeSpecifier(s, typ)
	case qualifier != nil:
		s.qualifiers |= qualifierOf[qualifier.Case]
		c.attributes(&s.attributes, qualifier.AttributeSpecifierList)
	case align != nil && align.TypeName != nil:
		s.aligned = max(s.aligned, c.typeName(align.TypeName).Align())
	case align != nil:
		s.aligned = max(s.aligned, c.alignment(align.ConstantExpression))
	}
}

func (c *checker) typeSpecifier(s *specifiers, n *cc.TypeSpecifier) {
	s.words[n.Case]++
	switch n.Case {
	case cc.TypeSpecifierShort, cc.TypeSpecifierLong, cc.TypeSpecifierSigned, cc.TypeSpecifierUnsigned:
		return
	}
	if s.types++; s.types > 1 {
		c.twoTypes(s, n)
	}
	s.typ = c.namedType(n)
	switch {
	case n.StructOrUnionSpecifier != nil && n.StructOrUnionSpecifier.Case == cc.StructOrUnionSpecifierDef:
		s.last = &n.StructOrUnionSpecifier.Token3
	case n.EnumSpecifier != nil && n.EnumSpecifier.Case == cc.EnumSpecifierDef:
		s.last = &n.EnumSpecifier.Token5
	}
}

// twoTypes most often means that the semicolon after a struct was forgotten.
func (c *checker) twoTypes(s *specifiers, second *cc.TypeSpecifier) {
	if s.last != nil {
		brace := c.span(s.last)
		c.failWith(tree.Span{Start: brace.End, End: brace.End}, i18n.M("c.missing", "token", ";"), c.fix(brace, "};"))
	}
	at := second.Position().Offset
	c.fail(tree.Span{Start: at, End: at}, i18n.M("c.two-types"))
}

var basicTypes = map[cc.TypeSpecifierCase]*tree.Type{
	cc.TypeSpecifierVoid: tree.Void, cc.TypeSpecifierBool: tree.Bool, cc.TypeSpecifierChar: tree.Char,
	cc.TypeSpecifierInt: tree.Int, cc.TypeSpecifierFloat: tree.Float, cc.TypeSpecifierDouble: tree.Double,
}

func (c *checker) namedType(n *cc.TypeSpecifier) *tree.Type {
	switch n.Case {
	case cc.TypeSpecifierStructOrUnion:
		return c.record(n.StructOrUnionSpecifier)
	case cc.TypeSpecifierEnum:
		return c.enum(n.EnumSpecifier)
	case cc.TypeSpecifierTypeName:
		found, _ := c.lookup(n.Token.SrcStr())
		if found.typ == nil {
			c.fail(c.span(&n.Token), i18n.M("c.unknown-type", "name", n.Token.SrcStr()))
		}
		c.checkReach(n.Token.SrcStr(), found, c.span(&n.Token))
		return found.typ
	case cc.TypeSpecifierTypeofExpr:
		return c.expression(n.ExpressionList).Type
	case cc.TypeSpecifierTypeofType:
		return c.typeName(n.TypeName)
	case cc.TypeSpecifierAtomic:
		return c.typeName(n.AtomicTypeSpecifier.TypeName).With(tree.Atomic)
	}
	if basicTypes[n.Case] == nil {
		c.unsupported(&n.Token)
	}
	return basicTypes[n.Case]
}

func (s *specifiers) finish() *specifiers {
	longs, unsigned := s.words[cc.TypeSpecifierLong], s.words[cc.TypeSpecifierUnsigned] > 0
	signed := s.words[cc.TypeSpecifierSigned] > 0
	either := func(ifSigned, ifUnsigned *tree.Type) *tree.Type {
		if unsigned {
			return ifUnsigned
		}
		return ifSigned
	}
	switch {
	case s.typ == tree.Double && longs > 0:
		s.typ = tree.LongDouble
	case s.typ == tree.Char && (signed || unsigned):
		s.typ = either(tree.SChar, tree.UChar)
	case s.typ != nil && s.typ != tree.Int:
	case s.words[cc.TypeSpecifierShort] > 0:
		s.typ = either(tree.Short, tree.UShort)
	case longs == 1:
		s.typ = either(tree.Long, tree.ULong)
	case longs > 1:
		s.typ = either(tree.LongLong, tree.ULongLong)
	default:
		s.untyped = s.typ == nil && !signed && !unsigned
		s.typ = either(tree.Int, tree.UInt)
	}
	s.typ = s.typ.With(s.qualifiers)
	return s
}

func (c *checker) attributes(into *attributes, list *cc.AttributeSpecifierList) {
	const largestAlignment = 16
	for ; list != nil; list = list.AttributeSpecifierList {
		for values := list.AttributeSpecifier.AttributeValueList; values != nil; values = values.AttributeValueList {
			switch value := values.AttributeValue; strings.Trim(value.Token.SrcStr(), "_") {
			case "packed":
				into.packed = true
			case "aligned":
				if value.ArgumentExpressionList == nil {
					into.aligned = max(into.aligned, largestAlignment)
				} else {
					into.aligned = max(into.aligned, c.alignment(value.ArgumentExpressionList.AssignmentExpression))
				}
			case "cleanup", "constructor", "destructor", "vector_size", "mode", "alias":
				c.unsupported(&value.Token)
			}
		}
	}
}

func (c *checker) alignment(n cc.ExpressionNode) int64 {
	align, at := c.integerConstant(n)
	if align < 0 || align > maxAlignment || align&(align-1) != 0 {
		c.fail(at, i18n.M("c.bad-alignment", "limit", maxAlignment))
	}
	return align
}
