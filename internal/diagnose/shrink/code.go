package shrink

// A number's role is what the code around it does with it: it sizes an array, bounds a loop, is only printed, and so
// on. Roles are read from the brackets that a token is in, the innermost deciding.

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"molinete/internal/isa"
	"molinete/internal/lang/c/outline"
	"molinete/internal/lang/c/source"
)

type role uint8

const (
	plain     role = iota
	idle           // it is printed or slept for
	loopStart      // the first clause of a for
	loopTest
	length // of an array that is being declared
	index
	amount   // an argument that says how many: of malloc, sem_init and the like
	argument // of another call
)

// setting is where a token stands.
type setting struct {
	role    role
	owner   int  // the name of the array that it indexes or sizes, or of the function that it is passed to
	indexes bool // it is an index into its owner, even where that is only printed
	spawns  bool // it is in the head of a loop that starts threads or processes
}

// code is an outline with the setting of each token.
type code struct {
	*outline.Outline
	at       []setting
	spawners map[string]bool
}

// mostTokens is many times a course program, and bounds the time that reading one takes.
const mostTokens = 30_000

func read(files []isa.File) code {
	c := code{Outline: outline.Read(files)}
	if len(c.Tokens) > mostTokens {
		return read(nil)
	}
	c.at, c.spawners = make([]setting, len(c.Tokens)), findSpawners(c.Outline)
	for i := range c.Tokens {
		c.mark(i)
	}
	return c
}

var (
	idleCalls = strings.Fields(`sleep usleep nanosleep Sleep printf fprintf puts putchar perror exit srand srandom srand48 show
		cs_enter cs_share cs_leave set_priority ftok signal kill __attribute__ aligned _Alignas alignas`)
	amountCalls = strings.Fields("malloc calloc realloc memset memcpy sem_init pthread_barrier_init choose cs_limit")
)

// mark gives roles to what the bracket at i holds. Brackets inside it come later, and override it.
func (c code) mark(i int) {
	if !c.Is(i, "[", "(") {
		return
	}
	owner, inside, s := i-1, outline.Span{First: i + 1, End: c.Tokens[i].Closer}, c.Tokens[i].In
	for c.Is(i, "[") && c.Is(owner, "]") {
		owner = c.opener(owner) - 1
	}
	set := func(span outline.Span, r role) {
		for at := span.First; at < span.End; at++ {
			if c.at[at].owner, c.at[at].indexes = owner, r == index; c.at[at].role != idle {
				c.at[at].role = r
			}
		}
	}
	switch {
	case c.Is(i, "[") && c.Tokens[owner].Declared:
		set(inside, length)
	case c.Is(i, "["):
		set(inside, index)
	case s.IsLoop() && s.Head.First == i-1:
		set(s.Init, loopStart)
		set(s.Test, loopTest)
		for at, spawns := i, c.spawns(s); at < inside.End; at++ {
			c.at[at].spawns = spawns
		}
	case !c.IsWord(i-1) || c.Is(i-1, "if", "switch", "return", "assert", "sizeof") || c.Tokens[i-1].Declared:
	case c.Is(i-1, idleCalls...):
		set(inside, idle)
	case c.Is(i-1, amountCalls...):
		set(inside, amount)
	default:
		set(inside, argument)
	}
}

// opener finds the bracket that a token closes, or gives 1 if there is none.
func (c code) opener(closer int) int {
	i := closer - 1
	for i > 1 && c.Tokens[i].Closer != closer {
		i--
	}
	return max(i, 1)
}

func (c code) mentions(span outline.Span, names ...string) bool {
	return slices.ContainsFunc(c.Tokens[span.First:span.End], func(t outline.Token) bool { return slices.Contains(names, t.Text) })
}

// inEndlessLoop reports whether a token is in a loop whose test is missing or always true.
func (c code) inEndlessLoop(i int) bool {
	for s := range c.Tokens[i].In.Outwards() {
		if s.IsLoop() && c.neverEnds(s) {
			return true
		}
	}
	return false
}

// number gives the whole number that a token spells, such as 100, 0x10, 1000L or 1e6.
func (c code) number(i int) (int64, bool) {
	if c.Text(i) == "" || c.Tokens[i].Kind != source.Number {
		return 0, false
	}
	text := strings.TrimRight(c.Text(i), "uUlL")
	if value, err := strconv.ParseInt(text, 0, 64); err == nil {
		return value, true
	}
	value, err := strconv.ParseFloat(text, 64)
	return int64(value), err == nil && value == math.Trunc(value) && value < 1<<62 && strings.ContainsAny(text, "eE")
}

// constant gives the value of the tokens from i to end, if they are a number or a product of numbers or a shift of one.
func (c code) constant(i, end int) (int64, bool) {
	for c.Is(i, "(") && c.Tokens[i].Closer == end-1 {
		i, end = i+1, end-1
	}
	value, ok := c.number(i)
	for i++; ok && i < end; i += 2 {
		var factor int64
		if factor, ok = c.number(i + 1); c.Is(i, "<<") && factor < 62 {
			factor = 1 << factor
		} else if !c.Is(i, "*") {
			return 0, false
		}
		ok = ok && factor > 0 && value <= math.MaxInt64/factor
		value *= factor
	}
	return value, ok && i == end
}
