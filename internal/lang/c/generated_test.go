package c

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

var generated = flag.Int("programs", 24, "how many programs to generate for each property")

// generator writes programs whose behaviour C defines, given wrapping arithmetic: expressions have no effects,
// divisors are positive, shifts are short and indexes are masked.
type generator struct {
	*rand.Rand
	out       strings.Builder
	variables []string // the lvalues in scope
	counters  []string // loop counters, which may only be read
	functions int
}

var integerTypes = []string{
	"signed char", "unsigned char", "short", "unsigned short", "int", "int", "unsigned", "long", "unsigned long", "_Bool",
}

func (g *generator) pick(options ...string) string { return options[g.IntN(len(options))] }

func (g *generator) line(format string, args ...any) { fmt.Fprintf(&g.out, format+"\n", args...) }

func (g *generator) literal() string {
	return g.pick("0", "1", "2", "7", "-1", "255", "32768", "2147483647", "0x80000000", "5000000000", "3u", "9UL", fmt.Sprint(g.IntN(1000)))
}

func (g *generator) lvalue(depth int) string {
	if depth > 0 && g.IntN(6) == 0 {
		return fmt.Sprintf(g.pick("cells[%s & 3]", "records[%s & 1].b", "cursor[%s & 1]"), g.expression(depth-1))
	}
	return g.pick(g.variables...)
}

func (g *generator) expression(depth int) string {
	if depth == 0 {
		return g.pick(g.literal(), g.lvalue(0), g.lvalue(0), g.pick(g.counters...))
	}
	a, b := g.expression(depth-1), g.expression(g.IntN(depth))
	switch g.IntN(10) {
	case 0:
		return fmt.Sprintf("(%s %s ((%s & 63) + 1))", a, g.pick("/", "%"), b)
	case 1:
		return fmt.Sprintf("(%s %s (%s & 15))", a, g.pick("<<", ">>"), b)
	case 2:
		return fmt.Sprintf("(%s %s)", g.pick("-", "~", "!", "("+g.pick(integerTypes...)+")"), a)
	case 3:
		return fmt.Sprintf("(%s ? %s : %s)", a, b, g.expression(depth-1))
	case 4:
		return g.lvalue(depth)
	case 5:
		return fmt.Sprintf("(long)((%s & 1023) * %s)", a, g.pick("0.5", "1.25f", "-3.75"))
	default:
		return fmt.Sprintf("(%s %s %s)", a, g.pick("+", "-", "*", "&", "|", "^", "<", ">", "<=", ">=", "==", "!=", "&&", "||"), b)
	}
}

func (g *generator) block(depth int) {
	g.line("{")
	for range 1 + g.IntN(4) {
		g.statement(depth)
	}
	g.line("}")
}

func (g *generator) statement(depth int) {
	switch choice := g.IntN(16); {
	case depth > 0 && choice < 4:
		g.loop(depth)
	case depth > 0 && choice < 6:
		g.line("if (%s)", g.expression(2))
		g.block(depth - 1)
		g.line("else")
		g.block(depth - 1)
	case depth > 0 && choice == 6:
		g.line("switch (%s & 3) { case 0:", g.expression(1))
		g.block(depth - 1)
		g.line("case 1: %s++; break; default:", g.lvalue(0))
		g.block(depth - 1)
		g.line("}")
	case choice == 7 && len(g.counters) > 1:
		g.line("if (%s) %s;", g.expression(2), g.pick("break", "continue", "return 1"))
	case choice == 8:
		g.line("%s;", g.pick("cursor = cells + 1", "cursor = cells + 2", "alias = &shared", "alias = cells", "records[0] = records[1]",
			"record = records + 1", `asm volatile("" ::: "memory")`, "(*alias)++"))
	case choice == 9 && g.functions > 0 && len(g.counters) < 3:
		g.line("result = f%d(%s); %s += result;", g.IntN(g.functions), g.expression(2), g.lvalue(0))
	case choice == 10:
		g.line("%s%s;", g.lvalue(1), g.pick("++", "--"))
	default:
		g.line("%s %s %s;", g.lvalue(2), g.pick("=", "=", "+=", "-=", "*=", "^=", "|="), g.expression(g.IntN(4)))
	}
}

func (g *generator) loop(depth int) {
	counter, rounds := fmt.Sprint("i", len(g.counters)), g.expression(0)
	g.counters = append(g.counters, counter)
	switch g.IntN(3) {
	case 0:
		g.line("for (int %[1]s = 0; %[1]s < (%[2]s & 3); %[1]s++)", counter, rounds)
		g.block(depth - 1)
	case 1:
		g.line("{ int %[1]s = 3; while (%[1]s--)", counter)
		g.block(depth - 1)
		g.line("}")
	default:
		g.line("{ int %s = 0; do", counter)
		g.block(depth - 1)
		g.line("while (++%s < 2); }", counter)
	}
	g.counters = g.counters[:len(g.counters)-1]
}

func (g *generator) function() {
	globals := len(g.variables)
	g.line("static int f%d(%s n) { int result;", g.functions, g.pick(integerTypes...))
	for i := range 3 {
		g.line("%s v%d = %s;", g.pick(integerTypes...), i, g.expression(1))
		g.variables = append(g.variables, fmt.Sprint("v", i))
	}
	g.block(3)
	g.line("return v0 + v1 + v2; }")
	g.variables, g.functions = g.variables[:globals], g.functions+1
}

func generateProgram(seed uint64) string {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1)), counters: []string{"n"}}
	g.line("#include <stdio.h>")
	g.line("struct { %s a; long b; int c : 5; unsigned d : 9; } records[2] = { { 1, 2, 3, 4 } }, *record = records;", g.pick(integerTypes...))
	g.line("int shared, cells[4] = { 1, 2, 3 }, *cursor = cells, *alias = &shared;")
	g.variables = []string{"shared", "cells[1]", "(*alias)", "records[1].a", "record->b", "record->c", "records[0].d"}
	for i := range 5 {
		g.line("%s %s g%d = %s;", g.pick("", "", "", "volatile"), g.pick(integerTypes...), i, g.literal())
		g.variables = append(g.variables, fmt.Sprint("g", i))
	}
	for range 8 {
		g.function()
	}
	g.line("int main(void) {")
	for i := range g.functions {
		g.line(`printf("%%d:", f%d(%s));`, i, g.literal())
		for _, v := range append(g.variables, "cells[0]", "cells[2]", "cells[3]") {
			g.line(`printf(" %%ld", (long)%s);`, v)
		}
		g.line(`puts("");`)
	}
	g.line("}")
	return g.out.String()
}

func TestGeneratedProgramsBehaveAsWithGCC(t *testing.T) {
	for seed := range uint64(*generated) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			source := generateProgram(seed)
			if compareWithGCC(t, source); t.Failed() && testing.Verbose() {
				t.Log(source)
			}
		})
	}
}
