package sema

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"modernc.org/cc/v4"

	"molinete/internal/isa"
	"molinete/internal/lang/c/source"
	"molinete/internal/lang/c/tree"
)

const (
	maxShown      = 120 // bytes of source in a message or beside an instruction
	maxSpellDepth = 8
)

// span is where a token stands, or for a token from a macro, the whole use of the macro.
func (c *checker) span(token *cc.Token) tree.Span {
	start := min(token.Position().Offset, len(c.source.Text))
	if end, known := c.macroUses[start]; known {
		return tree.Span{Start: start, End: end}
	}
	rest := c.source.Text[start:]
	size := source.UseLength(rest[:min(len(rest), len(token.Src())+1)], false)
	if size <= 1 && len(token.Src()) > size && strings.HasPrefix(rest, string(token.Src())) {
		size = len(token.Src())
	}
	if rest[:size] == string(token.Src()) {
		return tree.Span{Start: start, End: start + size}
	}
	size = source.UseLength(rest, false)
	if macro := c.macros[rest[:size]]; macro != nil {
		size = source.UseLength(rest, macro.IsFnLike)
		c.macroUses[start] = start + size
	}
	return tree.Span{Start: start, End: start + size}
}

// written is the source of a span, on one line and not too long.
func (c *checker) written(at tree.Span) string {
	text := c.source.Text[at.Start:at.End]
	if len(text) > maxShown {
		cut := maxShown
		for !utf8.RuneStart(text[cut]) {
			cut--
		}
		text = text[:cut] + "…"
	}
	if strings.Contains(text, "\n") {
		return strings.Join(strings.Fields(text), " ")
	}
	return text
}

// text shows an expression: as it was written, or if it lies inside a macro, as the macro made it.
func (c *checker) text(e *tree.Expr) string {
	if c.macroUses[e.At.Start] == e.At.End && e.Op != tree.Constant {
		if spelt := spell(e, maxSpellDepth); !strings.HasPrefix(spelt, "__") && len(spelt) <= maxShown {
			return spelt
		}
	}
	return c.written(e.At)
}

var operatorNames = map[isa.Op]string{
	isa.Add: "+", isa.Sub: "-", isa.Mul: "*", isa.Div: "/", isa.Rem: "%", isa.And: "&", isa.Or: "|", isa.Xor: "^",
	isa.Shl: "<<", isa.Shr: ">>", isa.Neg: "-", isa.Not: "~", isa.Eq: "==", isa.Ne: "!=", isa.Lt: "<", isa.Le: "<=",
}

func spell(e *tree.Expr, depth int) string {
	if depth--; depth < 0 {
		return "…"
	}
	switch e.Op {
	case tree.Constant:
		if e.Type.Kind == tree.KindFloat {
			return fmt.Sprint(math.Float64frombits(e.Value))
		}
		return fmt.Sprint(int64(e.Value))
	case tree.Variable:
		if e.Symbol.Literal {
			return strconv.Quote(e.Symbol.Text[:min(len(e.Symbol.Text), maxShown)])
		}
		return e.Symbol.Name
	case tree.Cast:
		return spell(e.X, depth)
	case tree.Address:
		if e.X.Type.Kind == tree.KindArray || e.X.Type.Kind == tree.KindFunction {
			return spell(e.X, depth)
		}
		return "&" + spell(e.X, depth)
	case tree.Deref, tree.Member:
		return spellAccess(e, depth)
	default:
		return spellOperation(e, depth)
	}
}

func spellAccess(e *tree.Expr, depth int) string {
	switch {
	case e.Op == tree.Member && e.X.Op == tree.Deref && e.X.X.Op != tree.Offset:
		return spellOperand(e.X.X, depth) + "->" + e.Field.Name
	case e.Op == tree.Member:
		return spellOperand(e.X, depth) + "." + e.Field.Name
	case e.X.Op == tree.Offset && int64(e.X.Value) >= 0:
		return spellOperand(e.X.X, depth) + "[" + spell(e.X.Y, depth) + "]"
	case e.X.Op == tree.Address && e.X.X.Type.Kind != tree.KindArray:
		return spell(e.X.X, depth)
	default:
		return "*" + spellOperand(e.X, depth)
	}
}

func spellOperation(e *tree.Expr, depth int) string {
	switch {
	case e.Op == tree.Binary && !e.Swap:
		return spellOperand(e.X, depth) + " " + operatorNames[e.Arith] + " " + spellOperand(e.Y, depth)
	case e.Op == tree.Offset && int64(e.Value) >= 0:
		return spellOperand(e.X, depth) + " + " + spellOperand(e.Y, depth)
	case e.Op == tree.Call:
		args := make([]string, len(e.Args))
		for i, arg := range e.Args {
			args[i] = spell(arg, depth)
		}
		return spell(e.X, depth) + "(" + strings.Join(args, ", ") + ")"
	default:
		return "…"
	}
}

func spellOperand(e *tree.Expr, depth int) string {
	e = uncast(e)
	if e.Op == tree.Binary || e.Op == tree.Offset || e.Op == tree.Address && e.X.Type.Kind == tree.KindRecord {
		return "(" + spell(e, depth) + ")"
	}
	return spell(e, depth)
}

func uncast(e *tree.Expr) *tree.Expr {
	for e.Op == tree.Cast {
		e = e.X
	}
	return e
}
