package stdio

// printf's formats, as glibc prints them.

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// maxFieldWidth bounds the width and the precision of one conversion.
const maxFieldWidth = 1 << 20

// maxText bounds what one format makes.
const maxText = 16 << 20

type conversion struct {
	flags     string
	width     int
	precision int // -1 if none is given
	size      isa.Scalar
	verb      byte
}

type formatter struct {
	c    *engine.Call
	rest string
	args func(int) uint64
	used int // the arguments taken in order
	own  int // the present conversion's argument, from 1, if it names one
	out  []byte
}

// arguments gives the variadic arguments that follow argument at, numbered from 0.
type arguments func(c *engine.Call, at int) func(int) uint64

func direct(c *engine.Call, at int) func(int) uint64 {
	return func(i int) uint64 { return c.Arg(at + 1 + i) }
}

// listed takes them from a va_list, which points to a row of 8-byte slots.
func listed(c *engine.Call, at int) func(int) uint64 {
	return func(i int) uint64 { return c.Read(c.Pointer(at+1).Plus(8*int64(i)), isa.U64) }
}

// position takes a "2$" from the format, and gives 0 if there is none.
func (f *formatter) position() int {
	rest, found := strings.CutPrefix(strings.TrimLeft(f.rest, digits), "$")
	if !found {
		return 0
	}
	n, _ := strconv.ParseInt(f.take(digits), 10, 16)
	f.rest = rest
	return int(n)
}

func (f *formatter) argument(position int) uint64 {
	if position == 0 {
		f.used++
		position = f.used
	}
	return f.args(position - 1)
}

// next gives the argument of the present conversion.
func (f *formatter) next() uint64 { return f.argument(f.own) }

// format prints the format in argument at.
func format(c *engine.Call, at int, args arguments) []byte {
	f := formatter{c: c, rest: c.String(c.Pointer(at)), args: args(c, at)}
	for !c.Failed() {
		text, rest, found := strings.Cut(f.rest, "%")
		if f.out, f.rest = append(f.out, text...), rest; !found {
			break
		}
		switch spec := f.parse(); {
		case max(spec.width, spec.precision) > maxFieldWidth:
			c.Limit(i18n.M("sys.field-too-wide", "most", maxFieldWidth))
		case len(f.out) > maxText:
			c.Limit(i18n.M("sys.text-too-long", "most", maxText>>20))
		case !f.convert(spec):
			f.out = append(append(f.out, '%'), rest[:len(rest)-len(f.rest)]...)
		}
	}
	return f.out
}

func (f *formatter) take(chars string) string {
	rest := strings.TrimLeft(f.rest, chars)
	taken := f.rest[:len(f.rest)-len(rest)]
	f.rest = rest
	return taken
}

func (f *formatter) number() int {
	if rest, ok := strings.CutPrefix(f.rest, "*"); ok {
		f.rest = rest
		return int(int32(f.argument(f.position())))
	}
	n, _ := strconv.Atoi(f.take("0123456789"))
	return n
}

func (f *formatter) parse() conversion {
	f.own = f.position()
	spec := conversion{flags: f.take("-+ #0'"), precision: -1}
	if spec.width = f.number(); spec.width < 0 {
		spec.width, spec.flags = -spec.width, spec.flags+"-"
	}
	if f.take(".") != "" {
		spec.precision = max(f.number(), -1)
	}
	spec.size = integerOf(f.take(lengthModifiers))
	if f.rest != "" {
		spec.verb, f.rest = f.rest[0], f.rest[1:]
	}
	if spec.verb == 'S' || spec.verb == 'C' {
		spec.verb, spec.size = spec.verb|0x20, isa.I64
	}
	return spec
}

const lengthModifiers = "hlLqjzt"

func integerOf(modifiers string) isa.Scalar {
	switch modifiers {
	case "":
		return isa.I32
	case "h":
		return isa.I16
	case "hh":
		return isa.I8
	default:
		return isa.I64
	}
}

func (spec conversion) has(flag byte) bool { return strings.IndexByte(spec.flags, flag) >= 0 }

func (spec conversion) sign(negative bool) string {
	switch {
	case negative:
		return "-"
	case spec.has('+'):
		return "+"
	case spec.has(' '):
		return " "
	default:
		return ""
	}
}

func (f *formatter) convert(spec conversion) bool {
	switch spec.verb {
	case '%':
		f.out = append(f.out, '%')
	case 'd', 'i', 'u', 'o', 'x', 'X', 'b', 'B':
		f.integer(spec, f.c.Address(isa.Pointer(f.next())))
	case 'f', 'F', 'e', 'E', 'g', 'G', 'a', 'A':
		f.float(spec, math.Float64frombits(f.next()))
	case 'c':
		if char := f.next(); spec.size == isa.I64 {
			f.pad(spec, "", string(rune(char)), false)
		} else {
			f.pad(spec, "", string([]byte{byte(char)}), false)
		}
	case 'm':
		f.pad(spec, "", textOf(abi.LastErrno(f.c)), false)
	case 'n':
		f.c.Store(isa.Pointer(f.next()), spec.size, uint64(len(f.out)))
	case 's':
		f.pad(spec, "", f.text(spec, isa.Pointer(f.next())), false)
	case 'p':
		if address := f.c.Address(isa.Pointer(f.next())); address == 0 {
			f.pad(spec, "", "(nil)", false)
		} else {
			f.pad(spec, "0x", strconv.FormatUint(address, 16), true)
		}
	default:
		return false
	}
	return true
}

func (f *formatter) text(spec conversion, p isa.Pointer) string {
	const null = "(null)"
	switch {
	case p == 0 && spec.precision >= 0 && spec.precision < len(null):
		return ""
	case p == 0:
		return null
	case spec.size == isa.I64:
		return f.wideText(p, spec.precision)
	case spec.precision >= 0:
		return f.c.StringUpTo(p, spec.precision)
	default:
		return f.c.String(p)
	}
}

// wideText spells a wide string in UTF-8, in whole characters that take at most limit bytes unless that is -1.
func (f *formatter) wideText(p isa.Pointer, limit int) string {
	var text []byte
	for ; len(text) != limit; p = p.Plus(4) {
		char := rune(f.c.Read(p, isa.I32))
		longer := utf8.AppendRune(text, char)
		if char == 0 || f.c.Failed() || limit >= 0 && len(longer) > limit {
			break
		}
		text = longer
	}
	return string(text)
}

func (f *formatter) pad(spec conversion, prefix, body string, mayUseZeros bool) {
	missing := max(spec.width-len(prefix)-len(body), 0)
	switch {
	case spec.has('-'):
		body += strings.Repeat(" ", missing)
	case spec.has('0') && mayUseZeros:
		prefix += strings.Repeat("0", missing)
	default:
		prefix = strings.Repeat(" ", missing) + prefix
	}
	if spec.verb >= 'A' && spec.verb <= 'Z' {
		prefix, body = strings.ToUpper(prefix), strings.ToUpper(body)
	}
	f.out = append(append(f.out, prefix...), body...)
}

func (f *formatter) integer(spec conversion, value uint64) {
	magnitude, prefix, base := spec.size.ToMemory(value), "", 10
	switch spec.verb {
	case 'd', 'i':
		signed := int64(spec.size.Wrap(value))
		if prefix = spec.sign(signed < 0); signed < 0 {
			magnitude = uint64(-signed)
		}
	case 'o':
		base = 8
	case 'x', 'X':
		if base = 16; spec.has('#') && magnitude != 0 {
			prefix = "0x"
		}
	case 'b', 'B':
		if base = 2; spec.has('#') && magnitude != 0 {
			prefix = "0b"
		}
	}
	digits := strconv.FormatUint(magnitude, base)
	if spec.precision == 0 && magnitude == 0 {
		digits = ""
	}
	digits = strings.Repeat("0", max(spec.precision-len(digits), 0)) + digits
	if base == 8 && spec.has('#') && !strings.HasPrefix(digits, "0") {
		digits = "0" + digits
	}
	f.pad(spec, prefix, digits, spec.precision < 0)
}

func (f *formatter) float(spec conversion, value float64) {
	sign := spec.sign(math.Signbit(value))
	switch verb := spec.verb | 0x20; {
	case math.IsNaN(value):
		f.pad(spec, sign, "nan", false)
	case math.IsInf(value, 0):
		f.pad(spec, sign, "inf", false)
	case verb == 'a':
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(math.Abs(value), 'x', spec.precision, 64)[2:], "p")
		f.pad(spec, sign+"0x", mantissa+"p"+exponent[:1]+strings.TrimPrefix(exponent[1:], "0"), true)
	default:
		f.pad(spec, sign, decimal(math.Abs(value), verb, spec.precision, spec.has('#')), true)
	}
}

func decimal(value float64, verb byte, precision int, keepPoint bool) string {
	if precision < 0 {
		precision = 6
	}
	general := verb == 'g'
	if general {
		verb, precision = 'e', max(precision, 1)-1
		_, exponent, _ := strings.Cut(strconv.FormatFloat(value, verb, precision, 64), "e")
		if power, _ := strconv.Atoi(exponent); power >= -4 && power <= precision {
			verb, precision = 'f', precision-power
		}
	}
	digits, exponent, scientific := strings.Cut(strconv.FormatFloat(value, verb, precision, 64), "e")
	switch {
	case keepPoint && precision == 0:
		digits += "."
	case general && !keepPoint && precision > 0:
		digits = strings.TrimSuffix(strings.TrimRight(digits, "0"), ".")
	}
	if scientific {
		return digits + "e" + exponent
	}
	return digits
}
