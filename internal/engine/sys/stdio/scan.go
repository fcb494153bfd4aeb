package stdio

// scanf's formats, as glibc reads them.

import (
	"math"
	"strconv"
	"strings"

	"molinete/internal/engine"
	"molinete/internal/isa"
)

const (
	blanks = " \t\n\v\f\r"
	digits = "0123456789"
)

type scanner struct {
	*input
	formatter formatter // for its place in the format
	stop      int       // where the present field must end
	assigned  int
}

func scanning(at int, args arguments) func(*input) int {
	return func(in *input) int {
		s := &scanner{input: in, formatter: formatter{rest: in.c.String(in.c.Pointer(at)), args: args(in.c, at)}}
		for s.formatter.rest != "" {
			if s.stop = math.MaxInt; s.directive() {
				continue
			}
			if s.assigned == 0 && s.peek() == endOfFile {
				return endOfFile
			}
			break
		}
		return s.assigned
	}
}

// takeIf takes the next byte of the field, if it passes a test.
func (s *scanner) takeIf(test func(byte) bool) bool {
	if s.at >= s.stop || s.peek() == endOfFile || !test(s.seen[s.at]) {
		return false
	}
	s.at++
	return true
}

func (s *scanner) takeOne(chars string) bool {
	return s.takeIf(func(char byte) bool { return strings.IndexByte(chars, char) >= 0 })
}

func (s *scanner) takeAll(chars string) (some bool) {
	for s.takeOne(chars) {
		some = true
	}
	return some
}

func (s *scanner) nextInFormat() (char string) {
	f := &s.formatter
	char, f.rest = f.rest[:min(len(f.rest), 1)], f.rest[min(len(f.rest), 1):]
	return char
}

// directive follows one piece of the format, and reports whether the input fits it.
func (s *scanner) directive() bool {
	f := &s.formatter
	if f.take(blanks) != "" {
		s.takeAll(blanks)
		return true
	}
	if char := s.nextInFormat(); char != "%" {
		return s.takeOne(char)
	}
	f.own = f.position()
	skipped := strings.Contains(f.take("*'"), "*")
	width, _ := strconv.Atoi(f.take(digits))
	allocates := f.take("m") != ""
	modifiers, verb := f.take(lengthModifiers), s.nextInFormat()
	if verb != "c" && verb != "[" && verb != "n" {
		s.takeAll(blanks)
	}
	if verb == "c" {
		width = max(width, 1)
	}
	if width > 0 {
		s.stop = s.at + min(width, isa.MaxObjectSize)
	}
	data, fits := s.field(verb, modifiers)
	if fits && !skipped && verb != "%" {
		if strings.ContainsAny(verb, "cs[") && modifiers != "" {
			data = widened(data)
		}
		if s.store(isa.Pointer(f.next()), data, allocates); verb != "n" {
			s.assigned++
		}
	}
	return fits
}

// store puts a field at p, or for %m, in a new block whose address it puts there.
func (s *scanner) store(p isa.Pointer, data []byte, allocates bool) {
	if !allocates {
		s.put(p, data)
		return
	}
	s.later(func() {
		if s.dryRun {
			s.c.Store(p, isa.U64, 0)
			return
		}
		block := s.c.Allocate(uint64(len(data)))
		s.c.WriteBytes(block, data)
		s.c.Store(p, isa.U64, uint64(block))
	})
}

func widened(text []byte) (data []byte) {
	for _, char := range string(text) {
		data = append(data, inMemory(isa.I32, uint64(char))...)
	}
	return data
}

// field reads one conversion, and gives the bytes to store.
func (s *scanner) field(verb, modifiers string) (data []byte, fits bool) {
	switch verb {
	case "%":
		return nil, s.takeOne(verb)
	case "n":
		return inMemory(integerOf(modifiers), uint64(s.at)), true
	case "c":
		data = s.run(func(byte) bool { return true })
		return data, len(data) > 0
	case "s":
		data = s.run(func(char byte) bool { return strings.IndexByte(blanks, char) < 0 })
		return append(data, 0), len(data) > 0
	case "[":
		data = s.run(s.set())
		return append(data, 0), len(data) > 0
	case "d", "u", "i", "o", "x", "X", "p":
		value, fits := s.integer(map[string]int{"d": 10, "u": 10, "o": 8, "x": 16, "X": 16, "p": 16}[verb], verb == "d" || verb == "i")
		if verb == "p" {
			modifiers = "l"
		}
		return inMemory(integerOf(modifiers), value), fits
	case "f", "F", "e", "E", "g", "G", "a", "A":
		value, fits := s.float()
		if modifiers == "" {
			return inMemory(isa.F32, math.Float64bits(value)), fits
		}
		return inMemory(isa.F64, math.Float64bits(value)), fits
	default:
		return nil, false
	}
}

func inMemory(s isa.Scalar, value uint64) []byte {
	data := make([]byte, s.Size())
	for i := range data {
		data[i] = byte(s.ToMemory(value) >> (8 * i))
	}
	return data
}

func (s *scanner) run(test func(byte) bool) (data []byte) {
	for s.takeIf(test) {
		data = append(data, s.seen[s.at-1])
	}
	return data
}

// set reads the rest of a %[…].
func (s *scanner) set() func(byte) bool {
	f := &s.formatter
	rest, negated := strings.CutPrefix(f.rest, "^")
	first := min(len(rest), 1) // a ] that comes first is a member
	listed, after, _ := strings.Cut(rest[first:], "]")
	listed, f.rest = rest[:first]+listed, after
	return func(char byte) bool {
		for i := 0; i < len(listed); i++ {
			low, high := listed[i], listed[i]
			if i+2 < len(listed) && listed[i+1] == '-' {
				high, i = listed[i+2], i+2
			}
			if low <= char && char <= high {
				return !negated
			}
		}
		return negated
	}
}

func digitsOf(base int) string {
	if base == 16 {
		return digits + "abcdefABCDEF"
	}
	return digits[:base]
}

// integer finds the base from the text if it is 0.
func (s *scanner) integer(base int, signed bool) (value uint64, fits bool) {
	negative := s.peek() == '-'
	s.takeOne("+-")
	if fits = s.takeOne("0"); fits && base%16 == 0 && s.takeOne("xX") {
		base = 16
	} else if fits && base == 0 {
		base = 8
	} else if base == 0 {
		base = 10
	}
	from := s.at
	fits = s.takeAll(digitsOf(base)) || fits
	value, err := strconv.ParseUint(string(s.seen[from:s.at]), base, 64) // too many digits give the largest value
	switch {
	case signed && negative:
		return -min(value, -math.MinInt64), fits
	case signed:
		return min(value, math.MaxInt64), fits
	case negative && err == nil:
		return -value, fits
	default:
		return value, fits
	}
}

func (s *scanner) takeWord(word string) bool {
	from := s.at
	for _, letter := range []byte(word) {
		if !s.takeIf(func(char byte) bool { return char|0x20 == letter }) {
			s.at = from
			return false
		}
	}
	return true
}

func (s *scanner) float() (value float64, fits bool) {
	sign := 1.0
	if s.peek() == '-' {
		sign = -1
	}
	s.takeOne("+-")
	switch {
	case s.takeWord("infinity") || s.takeWord("inf"):
		return math.Inf(int(sign)), true
	case s.takeWord("nan"):
		return math.Copysign(math.NaN(), sign), true
	}
	from, base, exponent := s.at, 10, "eE"
	if fits = s.takeOne("0"); fits && s.takeOne("xX") {
		if !s.takeAll(digitsOf(16)) && s.peek() != '.' {
			s.at--
			return sign * 0, true
		}
		base, exponent = 16, "pP"
	}
	fits = s.takeAll(digitsOf(base)) || fits
	fits = s.takeOne(".") && s.takeAll(digitsOf(base)) || fits
	suffix := ""
	if !fits || !s.exponent(exponent) && base == 16 {
		suffix = "p0"
	}
	value, _ = strconv.ParseFloat(string(s.seen[from:s.at])+suffix, 64) // out of range gives an infinity
	return sign * value, fits
}

func (s *scanner) exponent(letters string) bool {
	from := s.at
	if s.takeOne(letters) {
		if s.takeOne("+-"); s.takeAll(digits) {
			return true
		}
	}
	s.at = from
	return false
}

// textToFloat is strtod, but stores the length of the number in place of a pointer to its end.
func textToFloat(c *engine.Call) {
	s := &scanner{input: textInput(c), stop: math.MaxInt}
	s.takeAll(blanks)
	if value, fits := s.float(); fits {
		c.Return(math.Float64bits(value))
		c.Write(c.Pointer(1), isa.I32, uint64(s.at))
	}
}
