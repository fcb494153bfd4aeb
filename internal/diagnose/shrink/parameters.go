package shrink

// Size parameters are found by following each number in the source, by name, through #defines, assignments and
// arguments to the places where it is used. In "#define N 100 … int a[N]; for (i = 0; i < N; i++)", N bounds a loop,
// so it is a size parameter, and any other 100 that sizes an array or is compared follows it.

import (
	"cmp"
	"slices"
	"strconv"

	"molinete/internal/lang/c/outline"
	"molinete/internal/program"
)

// fewest is the size that nothing is shrunk below, unless all else fails: two threads, two rounds.
const fewest = 2

// mostEffort bounds the uses that are looked at. A source can give one name thousands of values, and use it as often.
const mostEffort = 500_000

// use says how a number bears on the size of the program. A greater one says more.
type use uint8

const (
	unused   use = iota
	compared     // with == or !=, as a total is
	follows      // it must agree with a size of the same value, if there is one
	bounds       // it is a size: a loop runs to it, or a remainder is taken by it
)

// number is a literal, or the value given to a name.
type number struct {
	name             string
	kind             Kind
	macro            bool
	value            int64
	file, start, end int
	use              use
	threads          bool
	floor            int64              // what the arrays that it sizes need, for their literal indexes
	last             bool               // it may be one less than a size, as in i == 9 or (i + 9) % 10
	inclusive        bool               // it ends a loop from 0, as in i <= 9
	capacity         bool               // threads compete for that many: it sets a semaphore, or limits a count that goes up and down
	pinned           bool               // it is compared with argc or indexes argv, so no size can change it
	series           []series           // statements that go when it is made smaller
	loop             *outline.Statement // whose rounds it is
	argument         int                // its index in argv, if it is not in the source
}

// parameter is a size parameter: all the numbers that have one value, of which at least one bounds something.
type parameter struct {
	value, floor      int64
	threads, capacity bool
	numbers           []*number
}

// chief is the number that people would know the parameter by.
func (k *parameter) chief() *number {
	return slices.MaxFunc(k.numbers, func(a, b *number) int {
		return cmp.Or(cmp.Compare(a.use, b.use), cmp.Compare(min(len(a.name), 1), min(len(b.name), 1)))
	})
}

// sizes is what a source has that can be changed.
type sizes struct {
	code
	source     program.Spec
	parameters []*parameter // the smallest first
	others     []*number    // those that may be totals, or one less than a parameter
	usesOf     map[string][]int
	variables  map[int]variable // what each token that has been asked about names
	// hasPair is whether some capacity is 2, which is too small to shrink and takes three to overfill.
	hasPair  bool
	setAside []int // the asserts that are turned off
	effort   int   // uses looked at
}

func survey(source program.Spec) *sizes {
	s := &sizes{code: read(nil), source: source.Clean(), usesOf: map[string][]int{}, variables: map[int]variable{}}
	if !source.IsLitmus() {
		s.code = read(s.source.Files)
	}
	for i, t := range s.Tokens {
		if s.IsWord(i) {
			s.usesOf[t.Text] = append(s.usesOf[t.Text], i)
		}
	}
	numbers := slices.Concat(s.numbers(), s.writtenThreads(), s.endlessSpawners(), arguments(source.Args))
	yieldToLengths(numbers)
	for _, n := range numbers {
		if n.use == bounds && s.parameter(n.value) == nil {
			s.parameters = append(s.parameters, &parameter{value: n.value, floor: 1})
		}
	}
	for _, n := range numbers {
		if k := s.parameter(n.value); k != nil {
			k.numbers, k.threads, k.floor = append(k.numbers, n), k.threads || n.threads, max(k.floor, n.floor)
			k.capacity = (k.capacity || n.capacity) && !k.threads
		} else {
			s.others = append(s.others, n)
		}
	}
	s.parameters = slices.DeleteFunc(s.parameters, func(k *parameter) bool { return k.floor >= k.value })
	slices.SortFunc(s.parameters, func(a, b *parameter) int { return cmp.Compare(a.value, b.value) })
	return s
}

func arguments(args []string) (numbers []*number) {
	for i, arg := range args {
		if value, err := strconv.ParseInt(arg, 10, 64); err == nil && value > fewest {
			numbers = append(numbers, &number{name: "argv[" + strconv.Itoa(i+1) + "]", value: value, use: bounds, argument: i + 1})
		}
	}
	return numbers
}

// yieldToLengths makes the 10 the size, where one place has i <= 9 and another a[10].
func yieldToLengths(numbers []*number) {
	for _, n := range numbers {
		if !n.inclusive || n.use != bounds {
			continue
		}
		if i := slices.IndexFunc(numbers, func(other *number) bool { return other.value == n.value+1 && other.use >= follows }); i >= 0 {
			n.use, numbers[i].use, numbers[i].threads = follows, bounds, numbers[i].threads || n.threads
		}
	}
}

func (s *sizes) parameter(value int64) *parameter {
	if i := slices.IndexFunc(s.parameters, func(k *parameter) bool { return k.value == value }); i >= 0 {
		return s.parameters[i]
	}
	return nil
}

func (s *sizes) numbers() (numbers []*number) {
	for i := 0; i < len(s.Tokens); i++ {
		n, end := s.named(i)
		if n != nil {
			i = end
		} else if value, ok := s.number(i); ok {
			n = &number{value: value, file: s.Tokens[i].File, start: s.Tokens[i].Start, end: s.Tokens[i].End()}
			s.noteUse(n, i, map[variable]bool{})
			n.last, n.inclusive = s.Is(i-1, "<=", "==", "!=", "+"), s.Is(i-1, "<=") && s.Is(i-4, "0")
		}
		if n == nil || n.pinned {
			continue
		}
		if s.hasPair = s.hasPair || n.value == fewest && n.capacity; n.value > fewest && n.use != unused {
			numbers = append(numbers, n)
		}
	}
	return numbers
}

// named reads a #define, an enumerator, or a variable or field that is given a number, if there is one at i.
func (s *sizes) named(i int) (n *number, end int) {
	from, isMacro := i+2, s.isMacroName(i)
	if isMacro {
		from = i + 1
	} else if !s.IsWord(i) || !s.Is(i+1, "=") || s.at[i].role == loopStart {
		return nil, 0
	}
	end = s.Until(from, ";", ",")
	value, ok := s.constant(from, end)
	if given, overridden := s.source.Defines[s.Text(i)]; overridden && isMacro {
		parsed, err := strconv.ParseInt(given, 0, 64)
		value, ok = parsed, err == nil
	}
	if !ok || end <= from || !isMacro && s.Line(from) != s.Line(end-1) {
		return nil, 0
	}
	n = &number{name: s.Text(i), macro: isMacro, value: value, file: s.Tokens[i].File, start: s.Tokens[from].Start, end: s.Tokens[end-1].End()}
	s.noteUses(n, i, map[variable]bool{})
	return n, end - 1
}

func (s *sizes) sizeOf(n *number, to int64) Size {
	if n.argument > 0 {
		return Size{Name: n.name, From: n.value, To: to}
	}
	size := Size{Name: n.name, Kind: n.kind, File: s.source.Files[n.file].Name, Line: s.source.Line(n.file, n.start), From: n.value, To: to}
	if n.kind == Rounds {
		size.From = 0
	}
	return size
}
