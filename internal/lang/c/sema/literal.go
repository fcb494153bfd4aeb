package sema

import (
	binaryorder "encoding/binary"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c/source"
	"molinete/internal/lang/c/tree"
)

func (c *checker) integerLiteral(text string, at tree.Span) *tree.Expr {
	digits := strings.TrimRight(text, "uUlL")
	suffix := strings.ToLower(text[len(digits):])
	value, err := strconv.ParseUint(digits, 0, 64)
	longs, unsigned := strings.Count(suffix, "l"), strings.Count(suffix, "u")
	if err != nil || strings.ContainsAny(digits, "_oO") || longs > 2 || unsigned > 1 {
		c.fail(at, i18n.M("c.bad-number", "text", c.written(at)))
	}
	decimal := digits[0] != '0'
	for _, t := range []*tree.Type{tree.Int, tree.UInt, tree.Long, tree.ULong, tree.LongLong}[2*longs:] {
		signed := t.Scalar.IsSigned()
		allowed := signed && unsigned == 0 || !signed && (unsigned > 0 || !decimal)
		if allowed && t.Scalar.Wrap(value) == value && (!signed || int64(value) >= 0) {
			return constant(t, value, at)
		}
	}
	return constant(tree.ULongLong, value, at)
}

func (c *checker) floatLiteral(text string, at tree.Span) *tree.Expr {
	t := tree.Double
	switch last := len(text) - 1; text[last] {
	case 'f', 'F':
		t, text = tree.Float, text[:last]
	case 'l', 'L':
		t, text = tree.LongDouble, text[:last]
	}
	value, err := strconv.ParseFloat(text, t.Scalar.Size()*8)
	if err != nil && !errors.Is(err, strconv.ErrRange) || strings.Contains(text, "_") {
		c.fail(at, i18n.M("c.bad-number", "text", c.written(at)))
	}
	return constant(t, math.Float64bits(value), at)
}

func (c *checker) characterLiteral(text string, at tree.Span) *tree.Expr {
	body := text[strings.IndexByte(text, '\'')+1 : len(text)-1]
	wide := text[0] != '\''
	units := unescape(body, wide)
	switch {
	case len(units) == 0:
		c.fail(at, i18n.M("c.many-characters", "text", c.written(at)))
	case wide:
		return constant(tree.Int, isa.I32.Wrap(uint64(units[0])), at)
	case len(units) == 1:
		return constant(tree.Int, isa.I8.Wrap(uint64(units[0])), at)
	}
	c.warnWith(at, i18n.M("c.many-characters", "text", c.written(at)), c.fix(at, `"`+body+`"`))
	var packed uint64
	for _, unit := range units {
		packed = packed<<8 | uint64(uint8(unit))
	}
	return constant(tree.Int, isa.I32.Wrap(packed), at)
}

func (c *checker) stringLiteral(text string, at tree.Span) *tree.Expr {
	prefix, body, _ := strings.Cut(text[:len(text)-1], `"`)
	if !c.source.Format1 && strings.Contains(body, source.LineName) && !slices.ContainsFunc(c.source.UserFiles, spellsLineName) {
		body = strings.ReplaceAll(body, source.LineName, strconv.Itoa(c.source.Pos(at.Start).Line)) // a macro quoted __LINE__
	}
	wide := prefix == "L" || prefix == "U"
	var bytes []byte
	for _, unit := range unescape(body, wide) {
		if wide {
			bytes = binaryorder.LittleEndian.AppendUint32(bytes, unit)
		} else {
			bytes = append(bytes, byte(unit))
		}
	}
	if wide {
		return c.stringOf(string(bytes), tree.Int, at)
	}
	return c.stringOf(string(bytes), tree.Char, at)
}

func spellsLineName(file *source.File) bool { return strings.Contains(file.Text, source.LineName) }

// stringOf gives the array that holds a string. Equal strings of a unit share one.
func (c *checker) stringOf(bytes string, elem *tree.Type, at tree.Span) *tree.Expr {
	key := elem.Name + bytes
	if c.literals[key] == nil {
		t := tree.ArrayOf(elem, int64(len(bytes))/elem.Size()+1)
		c.literals[key] = &tree.Symbol{Type: t, Storage: tree.Static, Unit: c.unit, At: at, Defined: true, Literal: true, Text: bytes}
	}
	return variable(c.literals[key], at)
}

// unescape decodes the inside of a literal to bytes, or if it is wide, to code points.
func unescape(body string, wide bool) (units []uint32) {
	for body != "" {
		code, size := utf8.DecodeRuneInString(body)
		isCharacter := true
		if code == '\\' && len(body) > 1 {
			code, size, isCharacter = escape(body)
		}
		if body = body[size:]; wide || !isCharacter {
			units = append(units, uint32(code))
			continue
		}
		for _, b := range utf8.AppendRune(nil, code) {
			units = append(units, uint32(b))
		}
	}
	return units
}

// escape decodes the escape that a text starts with. An octal or hexadecimal one is a number, not a character.
func escape(text string) (code rune, size int, isCharacter bool) {
	letter, size := utf8.DecodeRuneInString(text[1:])
	switch {
	case letter >= '0' && letter <= '7':
		code, size = leadingDigits(text[1:], 8, 3)
		return code, 1 + size, false
	case letter == 'x':
		code, size = leadingDigits(text[2:], 16, len(text))
		return code, 2 + size, false
	case letter == 'u':
		code, size = leadingDigits(text[2:], 16, 4)
		return code, 2 + size, true
	case letter == 'U':
		code, size = leadingDigits(text[2:], 16, 8)
		return code, 2 + size, true
	}
	if i := strings.IndexRune("abeEfnrtv", letter); i >= 0 {
		letter = rune("\a\b\x1b\x1b\f\n\r\t\v"[i])
	}
	return letter, 1 + size, true
}

func leadingDigits(text string, base, most int) (value rune, count int) {
	for ; count < min(len(text), most); count++ {
		digit, err := strconv.ParseUint(text[count:count+1], base, 8)
		if err != nil {
			break
		}
		value = value*rune(base) + rune(digit)
	}
	return value, count
}
