package shrink

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"molinete/internal/isa"
	"molinete/internal/lang/c/source"
)

// role is what the code around a token does with it.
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
	macro    // the body of a #define
)

type token struct {
	source.Token
	file     int
	role     role
	closer   int    // for an opening bracket, where it closes
	owner    string // the array that it indexes or sizes, or the function that it is passed to
	function string
	spawns   bool // it is in the header of a loop that starts threads or processes
	endless  bool // it is in a loop that has no test
}

// code is the tokens of all the files. A #define is there as "#define NAME body ;", and other directives are not.
type code []token

// mostTokens is many times a course program, and bounds the time that reading one takes.
const mostTokens = 30_000

var operators = strings.Fields("<= >= == != ++ -- += -= *= /= %= |= &= ^= && || << >> ->")

func read(files []isa.File) code {
	var c code
	for i, file := range files {
		for t := range source.Tokens(file.Text) {
			if t.Kind != source.Directive {
				c.add(token{Token: t, file: i})
			} else if parts := t.Parts(); len(parts) > 2 && parts[0].Text == "define" {
				parts[0].Text = "#define"
				for _, part := range append(parts, source.Token{Text: ";", Start: t.End()}) {
					c.add(token{Token: part, file: i, role: macro})
				}
			}
		}
	}
	if len(c) > mostTokens {
		return nil
	}
	c.matchBrackets()
	for i := range c {
		c.mark(i)
	}
	return c
}

func (c *code) add(t token) {
	if n := len(*c) - 1; n >= 0 && (*c)[n].End() == t.Start && slices.Contains(operators, (*c)[n].Text+t.Text) {
		(*c)[n].Text += t.Text
		return
	}
	*c = append(*c, t)
}

func (c code) text(i int) string {
	if i < 0 || i >= len(c) {
		return ""
	}
	return c[i].Text
}

func (c code) is(i int, texts ...string) bool { return slices.Contains(texts, c.text(i)) }

func (c code) isWord(i int) bool { return i >= 0 && i < len(c) && c[i].Kind == source.Word }

func (c code) matchBrackets() {
	var open []int
	for i := range c {
		if c[i].closer = i; c.is(i, "(", "[", "{") {
			open = append(open, i)
		} else if last := len(open) - 1; c.is(i, ")", "]", "}") && last >= 0 {
			c[open[last]].closer, open = i, open[:last]
		}
	}
}

// until gives the first of some marks that is not inside brackets opened from i on.
func (c code) until(i int, marks ...string) int {
	for i < len(c) && !c.is(i, marks...) && !c.is(i, ")", "]", "}") {
		i = c[i].closer + 1
	}
	return i
}

func (c code) each(from, to int, change func(*token)) {
	for i := from; i < min(to, len(c)); i++ {
		change(&c[i])
	}
}

var (
	idleCalls = strings.Fields(`sleep usleep nanosleep Sleep printf fprintf puts putchar perror exit srand srandom srand48 show
		cs_enter cs_share cs_leave set_priority ftok signal kill __attribute__ aligned _Alignas alignas`)
	amountCalls = strings.Fields("malloc calloc realloc memset memcpy sem_init pthread_barrier_init choose cs_limit")
	notTypes    = strings.Fields("return else do case sizeof")
)

// mark gives roles to what the bracket at i holds. Brackets inside it come later, and override it.
func (c code) mark(i int) {
	end, name := c[i].closer, c.text(i-1)
	set := func(r role) {
		c.each(i+1, end, func(t *token) {
			if t.role != idle {
				t.role, t.owner = r, name
			}
		})
	}
	switch {
	case c.is(i, "[") && name == "]":
		open := slices.IndexFunc(c[:i], func(t token) bool { return t.closer == i-1 })
		name = c[open+1].owner
		set(c[open+1].role)
	case c.is(i, "[") && c.declares(i-1):
		set(length)
	case c.is(i, "["):
		set(index)
	case !c.is(i, "(") || !c.isWord(i-1) || c.is(i-1, "if", "switch", "return", "assert", "sizeof") || c.is(i-2, "#define"):
	case name == "for" || name == "while":
		c.markLoop(i)
	case c.is(end+1, "{"):
		c.each(i, c[end+1].closer, func(t *token) { t.function = name })
	case slices.Contains(idleCalls, name):
		set(idle)
	case slices.Contains(amountCalls, name):
		set(amount)
	default:
		set(argument)
	}
}

// declares reports whether the name at i is being declared.
func (c code) declares(i int) bool {
	for i--; c.is(i, "*"); {
		i--
	}
	if !c.is(i, ",") {
		return c.isWord(i) && !c.is(i, notTypes...) && (c.is(i-1, "", ";", "{", "}", "(", ",") || c.isWord(i-1) && !c.is(i-1, notTypes...))
	}
	if c[i].role != plain && c[i].role != loopStart {
		return false
	}
	for !c.is(i-1, "", ";", "{") {
		i--
	}
	return c.isWord(i) && !c.is(i, notTypes...) && (c.isWord(i+1) || c.is(i+1, "*"))
}

func (c code) markLoop(open int) {
	end := c[open].closer
	test, testEnd := open+1, end
	if c.is(open-1, "for") {
		test = c.until(open+1, ";") + 1
		testEnd = c.until(test, ";")
		c.each(open+1, test, func(t *token) { t.role = loopStart })
	}
	c.each(test, testEnd, func(t *token) { t.role = loopTest })
	bodyEnd := min(c.until(end+1, ";", "{"), len(c)-1)
	body := c[min(end, bodyEnd) : c[bodyEnd].closer+1]
	if slices.ContainsFunc(body, func(t token) bool { return t.Text == "pthread_create" || t.Text == "thrd_create" || t.Text == "fork" }) {
		c.each(open, end, func(t *token) { t.spawns = true })
	}
	if testEnd == test || testEnd == test+1 && c.is(test, "1", "true", "TRUE", "True") {
		c.each(open, c[bodyEnd].closer, func(t *token) { t.endless = true })
	}
}

// number gives the whole number that a token spells, such as 100, 0x10, 1000L or 1e6.
func (c code) number(i int) (int64, bool) {
	if i < 0 || i >= len(c) || c[i].Kind != source.Number {
		return 0, false
	}
	text := strings.TrimRight(c[i].Text, "uUlL")
	if value, err := strconv.ParseInt(text, 0, 64); err == nil {
		return value, true
	}
	value, err := strconv.ParseFloat(text, 64)
	return int64(value), err == nil && value == math.Trunc(value) && value < 1<<62 && strings.ContainsAny(text, "eE")
}

// constant gives the value of the tokens from i to end, if they are a number or a product of numbers or a shift of one.
func (c code) constant(i, end int) (int64, bool) {
	for c.is(i, "(") && c[i].closer == end-1 {
		i, end = i+1, end-1
	}
	value, ok := c.number(i)
	for i++; ok && i < end; i += 2 {
		var factor int64
		if factor, ok = c.number(i + 1); c.is(i, "<<") && factor < 62 {
			factor = 1 << factor
		} else if !c.is(i, "*") {
			return 0, false
		}
		ok = ok && factor > 0 && value <= math.MaxInt64/factor
		value *= factor
	}
	return value, ok && i == end
}
