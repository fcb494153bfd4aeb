package tree

import (
	"math"

	"molinete/internal/isa"
)

// Value is what an expression is known to be before the program runs: Bits, or if there is a Symbol, its address
// plus Bits bytes.
type Value struct {
	Symbol *Symbol
	Bits   uint64
}

// IsTrue tests a value of a type as a condition does.
func (v Value) IsTrue(t *Type) bool {
	if t.Kind == KindFloat {
		return math.Float64frombits(v.Bits) != 0
	}
	return v.Bits != 0 || v.Symbol != nil
}

// Known works out the value of a constant expression, such as an initialiser of a global.
func (e *Expr) Known() (Value, bool) {
	switch e.Op {
	case Constant:
		return Value{Bits: e.Value}, true
	case Address:
		return e.X.knownAddress()
	case Variable:
		return e.Symbol.knownValue()
	case Cast, Unary, Binary, Offset, And, Or, Choose:
		x, known := e.X.Known()
		if !known {
			return x, false
		}
		return e.knownFrom(x)
	default:
		return Value{}, false
	}
}

// knownValue reads a const variable, which compilers allow in an initialiser though the standard does not.
func (s *Symbol) knownValue() (Value, bool) {
	if !s.Type.Is(Const) || s.Type.Is(Volatile) || !s.Type.IsScalar() || len(s.Init) != 1 || s.Init[0].Value.Op != Constant {
		return Value{}, false
	}
	return Value{Bits: s.Init[0].Value.Value}, true
}

func (e *Expr) knownAddress() (Value, bool) {
	switch e.Op {
	case Variable:
		return Value{Symbol: e.Symbol}, e.Symbol.Storage == Static || e.Symbol.Storage == Code
	case Deref:
		return e.X.Known()
	case Member:
		base, known := e.X.knownAddress()
		base.Bits += uint64(e.Field.Offset)
		return base, known
	default:
		return Value{}, false
	}
}

func (e *Expr) knownFrom(x Value) (Value, bool) {
	switch truth := x.IsTrue(e.X.Type); {
	case e.Op == Cast:
		return e.knownCast(x)
	case e.Op == Unary:
		return Value{Bits: isa.Compute(e.Arith, e.Type.Scalar, x.Bits, 0)}, x.Symbol == nil
	case e.Op == Choose && truth:
		return e.Y.Known()
	case e.Op == Choose:
		return e.Z.Known()
	case e.Op == And && !truth, e.Op == Or && truth:
		return Value{Bits: isa.Truth(truth)}, true
	}
	y, known := e.Y.Known()
	switch {
	case e.Op == And || e.Op == Or:
		return Value{Bits: isa.Truth(y.IsTrue(e.Y.Type))}, known
	case e.Op == Offset:
		return Value{x.Symbol, x.Bits + y.Bits*e.Value}, known && y.Symbol == nil
	case !known || x.Symbol != y.Symbol || x.Symbol != nil && e.Arith != isa.Sub:
		return Value{}, false
	case (e.Arith == isa.Div || e.Arith == isa.Rem) && e.Type.IsInteger() && y.Bits == 0:
		return Value{}, false
	case e.Swap:
		x, y = y, x
	}
	return Value{Bits: isa.Compute(e.Arith, e.X.Type.Scalar, x.Bits, y.Bits)}, true
}

func (e *Expr) knownCast(x Value) (Value, bool) {
	switch {
	case !e.Type.IsScalar():
		return x, false
	case e.Type.Kind == KindBool:
		return Value{Bits: isa.Truth(x.IsTrue(e.X.Type))}, true
	case x.Symbol != nil:
		return x, e.Type.Size() == 8 && e.Type.Kind != KindFloat
	default:
		return Value{Bits: e.Type.Scalar.Convert(x.Bits, e.X.Type.Scalar)}, true
	}
}
