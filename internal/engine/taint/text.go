package taint

// Text. What is printed decides nothing, but the length of a text does: reading or writing it may go out of bounds.
//
//   - Where an abstract value makes a character, a search tries to make that character other than zero, which is the
//     worst case. It checks at each such store that it has.
//   - Where one lies after a text, as in the next field, a search checks that the text ends before it.
//   - Where one is formatted into a buffer, a search checks that there is room for the longest that it could be.

import (
	"regexp"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/isa"
)

// limit says that the text at an argument must end within so many bytes.
type limit struct {
	arg   int
	bytes int64
}

var (
	storesCount  = regexp.MustCompile(`%[^%a-zA-Z]*[hlLqjzt]*n`)
	takesLength  = regexp.MustCompile(`%[^%a-zA-Z]*\*[^%a-zA-Z]*l?[sS]`)
	takesLongest = regexp.MustCompile(`%[^%a-zA-Z]*[lLqjztfFeEgGaAsp]`)
)

// printed takes account of the arguments from first on, and gives the taint of what is printed.
func (a *solver) printed(at site, builtin *engine.Builtin, args []tags, first int) (value tags) {
	if a.coarse {
		return a.printedInFormat1(builtin, args)
	}
	in := at.instr()
	args = args[:len(in.Args)]
	listed := len(args)
	if builtin.Traits&isa.TakesList != 0 && listed > 0 {
		listed--
		a.decide(args[listed])
		slots := args[listed]
		args = slices.Clone(args[:listed])
		for c := range a.cellsAt(slots, farthest) {
			args = append(args, c.value)
		}
	}
	var numbers tags
	for i := first; i < len(args); i++ {
		switch {
		case i < listed && in.Inert>>i&1 != 0:
		case a.taints.covers(args[i]):
			numbers = numbers.with(args[i])
		default:
			value = value.with(a.readText(at, i, args[i], i >= listed))
		}
		value = value.with(a.taintOf(args[i]))
	}
	literals := a.literalsAmong(union(args[min(first, listed):listed]))
	if storesCount.Match(literals) {
		a.expose(union(args))
	}
	if takesLength.Match(literals) || literals == nil && !a.taints.covers(union(args)) { // the format is not known
		a.decide(numbers)
	}
	return value
}

func (a *solver) literalsAmong(value tags) (text []byte) {
	for p := range a.placesIn(value) {
		if p.isLiteral() {
			text = append(append(text, p.global.Init...), 0)
		}
	}
	return text
}

// readText gives the taint of the text at a pointer. A search cannot check one that is in a va_list.
func (a *solver) readText(at site, arg int, pointer tags, listed bool) (value tags) {
	for p := range a.placesIn(pointer) {
		if !p.isLiteral() {
			a.decide(pointer)
		}
	}
	a.decide(pointer.without(a.choices))
	for c, start := range a.cellsAt(pointer, farthest) {
		switch taint := a.taintOf(c.value); {
		case c.formatted:
			value = value.with(taint)
		case c.size == 1:
			value = value.with(taint)
			a.add(&a.inText, taint)
		case start.offset <= 0 || listed:
			a.decide(taint)
		}
	}
	if n := a.noteAt(at); !listed {
		if n.texts == nil {
			n.texts = map[int]tags{}
		}
		n.texts[arg] = pointer
	}
	return value
}

// formatted is sprintf and snprintf.
func (a *solver) formatted(at site, builtin *engine.Builtin, args []tags) tags {
	const intDigits, mostDigits = 11, 32
	in, first, size := at.instr(), 1, int64(farthest)
	if builtin.Flow == engine.FlowFormatsUpTo && len(in.Args) > 1 {
		a.decide(args[1])
		first, size = 2, a.sizeAt(at, in.Args[1])
	}
	value, format := a.printed(at, builtin, args, first), a.literalsAmong(args[first])
	a.store(at, args[0], shape{bytesFrom(size), 1, true}, value)
	each, count := intDigits, 0
	if format == nil || takesLongest.Match(format) {
		each = mostDigits
	}
	for _, arg := range args[first:] {
		if arg.with(a.contents(arg, farthest)).meets(a.taints) {
			count++
		}
	}
	if builtin.Traits&isa.TakesList != 0 {
		count *= mostArgs
	}
	a.noteAt(at).growth = each * count
	for p := range a.placesIn(args[0]) {
		if room := p.size - p.offset; size > room && int64(len(format)+each*count) > room {
			a.add(&a.cramped, value)
		}
	}
	return value
}

// textsFit checks what the analysis assumed of a call that has just given this result.
func (f *facts) textsFit(c *engine.Call, result uint64) bool {
	for _, l := range f.limits {
		if !endsWithin(c, c.Pointer(l.arg), l.bytes) {
			return false
		}
	}
	if f.growth == 0 {
		return f.limits != nil
	}
	size, _ := c.Machine.ObjectSize(c.Addr(c.Pointer(0)))
	room := uint64(max(size-c.Pointer(0).Offset(), 0))
	return result+uint64(f.growth) < room || c.Builtin().Flow == engine.FlowFormatsUpTo && c.Arg(1) <= room
}

func endsWithin(c *engine.Call, text isa.Pointer, bytes int64) bool {
	for i := range bytes {
		if char, _, ok := c.Peek(text.Plus(i), isa.U8); char == 0 || !ok {
			return true
		}
	}
	return false
}
