package sema

import (
	"molinete/internal/i18n"
	"molinete/internal/lang/c/tree"
)

// convert converts a value as an assignment, an argument or a return does.
func (c *checker) convert(e *tree.Expr, to *tree.Type) *tree.Expr {
	if to.Kind == tree.KindRecord {
		c.checkCopy(e)
	}
	from := e.Type
	mismatch := func(id string) i18n.Message {
		return i18n.M(id, "text", c.text(e), "from", from.String(), "to", to.String())
	}
	switch {
	case from.Kind == tree.KindVoid:
		c.noValue(e)
	case from.IsNumber() && to.IsNumber(), to.Kind == tree.KindBool && from.IsScalar():
	case to.Kind == tree.KindRecord && tree.Compatible(from, to):
		return e
	case c.lacksAmpersand(e, to):
	case !from.IsScalar() || !to.IsScalar() || mixesFloatAndPointer(from, to):
		c.fail(e.At, mismatch("c.cannot-convert"))
	case to.Kind != tree.KindPointer:
		c.warn(e.At, mismatch("c.pointer-as-integer"))
	case isNull(e):
	case from.Kind != tree.KindPointer:
		c.warn(e.At, mismatch("c.integer-as-pointer"))
	case to.Elem.Kind == tree.KindFunction && e.Op == tree.Call && from.Elem.Kind != tree.KindFunction:
		c.warn(e.At, i18n.M("c.called-not-passed", "text", c.text(e), "name", c.text(e.X)))
	case !pointsAlike(from.Elem, to.Elem):
		c.warn(e.At, mismatch("c.incompatible-pointer"))
	}
	return cast(e, to)
}

func pointsAlike(a, b *tree.Type) bool {
	return a.Kind == tree.KindVoid || b.Kind == tree.KindVoid || tree.Compatible(a, b) ||
		a.IsInteger() && b.IsInteger() && a.Size() == b.Size()
}

// lacksAmpersand reports an object that stands where its address is wanted. For a plain integer that is only a
// warning, since gcc builds it and it might hold an address.
func (c *checker) lacksAmpersand(e *tree.Expr, to *tree.Type) bool {
	if to.Kind != tree.KindPointer || e.Type.Kind == tree.KindPointer || !isLvalue(e) {
		return false
	}
	record := e.Type.Kind == tree.KindRecord
	if !tree.Compatible(e.Type, to.Elem) && (!record || to.Elem.Kind != tree.KindVoid) {
		return false
	}
	message, fix := i18n.M("c.needs-ampersand", "text", c.text(e)), c.fix(e.At, "&"+c.text(e))
	if !e.Type.IsInteger() || to.Elem.Library != "" && to.Elem.Library == e.Type.Library {
		c.failWith(e.At, message, fix)
	}
	c.warnWith(e.At, message, fix)
	return true
}
