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
	macro            bool
	value            int64
	file, start, end int
	use              use
	threads          bool
	floor            int64 // what the arrays that it sizes need, for their literal indexes
	last             bool  // it may be one less than a size, as in i == 9 or (i + 9) % 10
	inclusive        bool  // it ends a loop from 0, as in i <= 9
	argument         int   // its index in argv, if it is not in the source
}

// parameter is a size parameter: all the numbers that have one value, of which at least one bounds something.
type parameter struct {
	value, floor int64
	threads      bool
	numbers      []*number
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
}

func survey(source program.Spec) *sizes {
	s := &sizes{code: read(nil), source: source.Clean(), usesOf: map[string][]int{}}
	if !source.IsLitmus() {
		s.code = read(s.source.Files)
	}
	for i, t := range s.Tokens {
		if s.IsWord(i) {
			s.usesOf[t.Text] = append(s.usesOf[t.Text], i)
		}
	}
	numbers := append(s.numbers(), arguments(source.Args)...)
	yieldToLengths(numbers)
	for _, n := range numbers {
		if n.use == bounds && s.parameter(n.value) == nil {
			s.parameters = append(s.parameters, &parameter{value: n.value, floor: 1})
		}
	}
	for _, n := range numbers {
		if k := s.parameter(n.value); k != nil {
			k.numbers, k.threads, k.floor = append(k.numbers, n), k.threads || n.threads, max(k.floor, n.floor)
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
			s.noteUse(n, i, map[string]bool{})
			n.last, n.inclusive = s.Is(i-1, "<=", "==", "!=", "+"), s.Is(i-1, "<=") && s.Is(i-4, "0")
		}
		if n != nil && n.value > fewest && n.use != unused {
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
	s.noteUses(n, n.name, map[string]bool{})
	return n, end - 1
}

func (s *sizes) noteUses(n *number, name string, seen map[string]bool) {
	if !seen[name] {
		seen[name] = true
		for _, i := range s.usesOf[name] {
			s.noteUse(n, i, seen)
		}
	}
}

// noteUse learns from one place that a number's value reaches, and follows it on to any name that it is given to.
func (s *sizes) noteUse(n *number, i int, seen map[string]bool) {
	t, is := s.at[i], unused
	ordered := s.Is(i-1, "<", "<=", ">", ">=") || s.Is(i+1, "<", "<=", ">", ">=", "--")
	equated := s.Is(i-1, "==", "!=") || s.Is(i+1, "==", "!=")
	switch {
	case t.role == idle || s.isMacroName(i) || s.Is(i-1, "case") || s.Is(i+1, "=", "["):
		return
	case s.Is(i-1, "%", "%=") || t.role == amount && s.Is(t.owner, "choose", "sem_init"), n.macro && ordered:
		is = bounds
	case t.role == loopTest && (!equated || t.spawns), t.role == loopStart && s.countsDown(i):
		is = bounds
	case t.role == length:
		is, n.floor = follows, max(n.floor, s.highestIndex(s.Text(t.owner))+1)
	case t.role == amount || ordered || n.name != "" && t.role == index || s.Is(i+1, ")") && s.Is(i+2, "%"):
		is = follows
	case equated:
		is = compared
	}
	n.use, n.threads = max(n.use, is), n.threads || t.spawns
	if receiver := s.receiver(i); receiver != "" && is == unused {
		s.noteUses(n, receiver, seen)
	}
}

func (c code) isMacroName(i int) bool {
	s := c.Tokens[i].In
	return s != nil && s.Kind == outline.Macro && s.Head.First == i
}

func (s *sizes) countsDown(i int) bool {
	step := s.Tokens[i].In.Step.First
	return s.Is(step, "--") || s.Is(step+1, "--", "-=")
}

// receiver is the name that the value at i is given to: by a #define, an assignment, or as an argument.
func (s *sizes) receiver(i int) string {
	if s.at[i].role == argument {
		return s.formal(i)
	}
	for ; !s.Is(i, "", ";", "{", "}", ",", "["); i-- {
		if s.Is(i, "=") && s.IsWord(i-1) && s.at[i].role != loopStart || s.isMacroName(i-1) {
			return s.Text(i - 1)
		}
	}
	return ""
}

// formal is the name that the argument at i has in the function that gets it. The last argument of pthread_create goes
// to the function that the one before it names.
func (s *sizes) formal(i int) string {
	callee, position := s.at[i].owner, 0
	comma := callee + 1
	for ; s.Until(comma+1, ",") < i; position++ {
		comma = s.Until(comma+1, ",")
	}
	if s.Is(callee, "pthread_create") && position == 3 {
		callee, position = comma-1, 0
	}
	if f := s.Definition(s.Text(callee)); f != nil && f.Kind == outline.Function && position < len(f.Names) {
		return s.Text(f.Names[position])
	}
	return ""
}

// highestIndex is the greatest literal that indexes an array, or -1.
func (s *sizes) highestIndex(array string) int64 {
	highest := int64(-1)
	for i, t := range s.at {
		if value, ok := s.number(i); ok && t.role == index && s.Is(t.owner, array) && s.Is(i-1, "[") && s.Is(i+1, "]") {
			highest = max(highest, value)
		}
	}
	return highest
}

func (s *sizes) sizeOf(n *number, to int64) Size {
	if n.argument > 0 {
		return Size{Name: n.name, From: n.value, To: to}
	}
	return Size{Name: n.name, File: s.source.Files[n.file].Name, Line: s.source.Line(n.file, n.start), From: n.value, To: to}
}
