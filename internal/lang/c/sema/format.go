package sema

import (
	"molinete/internal/i18n"
	"molinete/internal/lang/c/library"
	"molinete/internal/lang/c/tree"
)

// checkFormat warns of a call to printf, scanf or their kin whose arguments do not fit its format.
func (c *checker) checkFormat(call *tree.Expr) {
	name := calleeName(call.X)
	family, formats := library.FormatOf(name)
	if !formats || !call.X.X.Symbol.Library || family.Index >= len(call.Args) {
		return
	}
	format, literal := call.Args[family.Index].StringLiteral()
	if !literal {
		return
	}
	conversions, followed := library.Conversions(format, family.Scans)
	if !followed {
		return
	}
	args := call.Args[family.Index+1:]
	if len(conversions) != len(args) {
		c.warn(call.At, i18n.M("c.format-count", "name", name, "count", len(conversions), "given", len(args)))
	}
	for i, arg := range args[:min(len(args), len(conversions))] {
		switch bare := uncast(arg); {
		case family.Scans && arg.Type.Kind != tree.KindPointer && isLvalue(bare):
			c.warnWith(arg.At, i18n.M("c.needs-ampersand", "text", c.text(bare)), c.fix(bare.At, "&"+c.text(bare)))
		case !fits(conversions[i], arg.Type, family.Scans):
			c.warn(arg.At, i18n.M("c.format-type", "conversion", conversions[i].Text, "text", c.text(arg), "type", arg.Type.String()))
		}
	}
}

func fits(conversion library.Conversion, t *tree.Type, scans bool) bool {
	switch {
	case conversion.Class == library.Address:
		return t.Kind == tree.KindPointer
	case scans && t.Kind == tree.KindPointer:
		t = t.Elem
	case scans:
		return false
	}
	if conversion.Class == library.Real {
		return t.Kind == tree.KindFloat && (!scans || t.Size() == conversion.Size)
	}
	return t.IsInteger() && (t.Size() == conversion.Size || !scans && max(t.Size(), conversion.Size) <= 4)
}
