// Package maths is <math.h>. Its results may differ from glibc's in the last bit.
package maths

import (
	"math"

	"molinete/internal/engine"
	"molinete/internal/isa"
)

var unary = map[string]func(float64) float64{
	"acos": math.Acos, "acosh": math.Acosh, "asin": math.Asin, "asinh": math.Asinh, "atan": math.Atan,
	"atanh": math.Atanh, "cbrt": math.Cbrt, "ceil": math.Ceil, "cos": math.Cos, "cosh": math.Cosh, "erf": math.Erf,
	"erfc": math.Erfc, "exp": math.Exp, "exp2": math.Exp2, "expm1": math.Expm1, "fabs": math.Abs, "floor": math.Floor,
	"log": math.Log, "log10": log10, "log1p": math.Log1p, "log2": math.Log2, "logb": math.Logb,
	"nearbyint": math.RoundToEven, "rint": math.RoundToEven, "round": math.Round, "sin": math.Sin, "sinh": math.Sinh,
	"sqrt": math.Sqrt, "tan": math.Tan, "tanh": math.Tanh, "tgamma": math.Gamma, "trunc": math.Trunc,
	"lgamma": func(x float64) float64 { y, _ := math.Lgamma(x); return y },
}

var binary = map[string]func(x, y float64) float64{
	"atan2": math.Atan2, "copysign": math.Copysign, "fdim": math.Dim, "fmod": math.Mod, "hypot": math.Hypot,
	"pow": math.Pow, "remainder": math.Remainder, "fmax": ignoringNaN(math.Max), "fmin": ignoringNaN(math.Min),
}

// log10 is exact at the powers of ten, where programs count digits with it.
func log10(x float64) float64 {
	if power := math.Round(math.Log10(x)); math.Abs(power) < 23 && math.Pow10(int(power)) == x {
		return power
	}
	return math.Log10(x)
}

func ignoringNaN(pick func(x, y float64) float64) func(x, y float64) float64 {
	return func(x, y float64) float64 {
		switch {
		case math.IsNaN(x):
			return y
		case math.IsNaN(y):
			return x
		default:
			return pick(x, y)
		}
	}
}

// Library has each function for double, float and long double.
var Library = table()

func table() engine.Library {
	library := engine.Library{}
	add := func(name string, f func(x, y float64) float64) {
		library[name], library[name+"l"], library[name+"f"] = builtin(isa.F64, f), builtin(isa.F64, f), builtin(isa.F32, f)
	}
	for name, f := range unary {
		add(name, func(x, _ float64) float64 { return f(x) })
	}
	for name, f := range binary {
		add(name, f)
	}
	return library
}

// invalid is the NaN that x86 gives for an argument outside a function's domain. It prints as -nan.
const invalid = 0xfff8 << 48

func builtin(result isa.Scalar, f func(x, y float64) float64) *engine.Builtin {
	return &engine.Builtin{Local: true, Flow: engine.FlowArithmetic, Do: func(c *engine.Call) {
		x := math.Float64frombits(c.Arg(0))
		y := f(x, math.Float64frombits(c.Arg(1)))
		if c.Return(result.Convert(math.Float64bits(y), isa.F64)); math.IsNaN(y) && !math.IsNaN(x) {
			c.Return(invalid)
		}
	}}
}
