package c

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"molinete/internal/isa"
)

func repeated(count int, format string) string {
	var out strings.Builder
	for i := range count {
		out.WriteString(strings.ReplaceAll(strings.ReplaceAll(format, "$next", fmt.Sprint(i+1)), "$i", fmt.Sprint(i)))
	}
	return out.String()
}

func inMain(body string) string { return "int x, *p;\nint main(void) {\n" + body + "\n}\n" }

// extremeSources gives sources at and past the limits, with the error that each must get, or "" for none.
// The ones that are only large are divided by less.
func extremeSources(less int) map[string]struct{ source, error string } {
	many := strings.Repeat
	return map[string]struct{ source, error string }{
		"too large":           {many("x", 2<<20), "c.source-too-large"},
		"parentheses":         {inMain(many("(", 60_000) + "1" + many(")", 60_000) + ";"), "c.too-deep"},
		"braces":              {inMain(many("{", 100_000)), "c.too-deep"},
		"conditionals":        {many("#if 1\n", 50_000), "c.too-deep"},
		"parentheses in #if":  {"#if " + many("(", 100_000) + "\n", "c.too-deep"},
		"prefix operators":    {inMain(many("!", 500_000) + "1;"), "c.too-long"},
		"sum":                 {inMain(many("x+", 400_000) + "1;"), "c.too-long"},
		"commas":              {inMain(many("x,", 400_000/less) + "1;"), "c.too-long"},
		"else if":             {inMain(many("if (x) x++, x++; else ", 40_000) + ";"), "c.too-long"},
		"choices":             {inMain(many("x ? x, x : ", 80_000) + "1;"), "c.too-long"},
		"literals in a chain": {inMain(many("(int){1} = ", 80_000/less) + "1;"), "c.too-many-variables"},
		"labels":              {inMain(repeated(80_000, "l$i:") + ";"), "c.too-long"},
		"doubling macros":     {"#define M0 x+\n" + repeated(60, "#define M$next M$i M$i\n") + inMain("M60 1;"), "c.macros-too-large"},
		"nesting macros":      {"#define M0 (\n" + repeated(15, "#define M$next M$i M$i\n") + inMain("M15 1;"), "c.macros-too-large"},
		"a chain of macros":   {"#define M0 1\n" + repeated(30_000, "#define M$next M$i\n") + inMain("M30000;"), "c.macros-too-large"},
		"pasting macros":      {"#define P(a) a##a\n#define D(a) P(a)\n" + inMain(many("D(", 60)+"x"+many(")", 60)), "c.macros-too-large"},
		"pasted names":        {"#define C(a, b) a##b\n#define P(a) a##a\n#define D1(a) P(a)\n" + inMain(many("C(D, 1)(", 24)+"x"+many(")", 24)), "c.macros-too-large"},
		"quoting macros":      {"#define Q(a) #a\n#define D(a) Q(a)\n" + inMain(many("D(", 60)+"x"+many(")", 60)), "c.macros-too-large"},
		"a long macro":        {"#define S \"" + many("s", 500_000) + "\"\n" + inMain(many("S;", 100_000)), "c.macros-too-large"},
		"doubling types":      {"typedef int t0;\n" + repeated(60, "typedef void (*t$next)(t$i, t$i);\n"), "c.too-deep"},
		"ranges":              {"char a[99999999] = { [0 ... 99999998] = 1 };", "c.program-too-large"},
		"copies":              {"struct { int a[40]; } a, b;" + inMain(many("a=b;", 200_000/less)), "c.program-too-large"},
		"variables":           {inMain(repeated(50_000, "int v$i;")), "c.too-many-variables"},
		"includes":            {many("#if 1\n#include <stdio.h>\n#endif\n", 30_000), "c.includes-too-large"},
		"an error at the end": {inMain(many("x = x + 1; ", 80_000/less) + "x = ;"), "c.unexpected"},
		"errors everywhere":   {inMain(many("x = ; int ) ", 80_000/less)), "c.unexpected"},
		"curly quotes":        {inMain(many("“", 300_000)), "c.too-long"},
		"itself":              {"#include \"main.c\"\n" + inMain(""), ""},
		"statements":          {inMain(many("x = x + 1; ", 50_000/less)), ""},
		"branches":            {inMain(many("if (x) x++;\n", 40_000/less)), ""},
		"loops":               {inMain(many("while (x) x--;\n", 30_000/less)), ""},
		"live variables":      {inMain(repeated(4000, "int v$i = x;") + many("if (x) x++;\n", 20_000/less) + repeated(4000, "x = v$i;")), ""},
		"backward jumps":      {inMain("int v = x; goto l999; l0: return v;" + repeated(999, "l$next: goto l$i;\n")), ""},
		"cases":               {inMain("switch (x) {" + repeated(30_000, "case $i: break;\n") + "}"), ""},
		"functions":           {"int f0(int n) { return n; }\n" + repeated(3000, "int f$next(int n) { return f$i(n); }\n") + inMain("return f3000(x);"), ""},
		"globals":             {repeated(60_000/less, "int g$i;\n") + inMain(""), ""},
		"structs":             {"struct s0 { int x; };\n" + repeated(20_000, "struct s$next { struct s$i a; };\n") + "struct s20000 a, b;" + inMain("a = b;"), ""},
		"a table":             {"int t[] = {" + many("1,", 300_000/less) + "};" + inMain(""), ""},
		"a long line":         {inMain("/* ñ */" + many("p = &x; ", 80_000/less)), ""},
		"deep but allowed":    {inMain(many(many("(", 200)+"x"+many(")", 200)+";", 500)), ""},
		"warnings":            {inMain(many("p = 1; ", 80_000/less)), ""},
	}
}

func TestExtremeSources(t *testing.T) {
	for name, c := range extremeSources(10) {
		t.Run(name, func(t *testing.T) {
			program, diagnostics := compileText(c.source, Options{Optimise: true})
			checkContract(t, program, diagnostics)
			got := ""
			if program == nil {
				got = diagnostics[len(diagnostics)-1].Message.ID
			}
			if got != c.error {
				t.Errorf("the error is %q, want %q", got, c.error)
			}
		})
	}
}

func TestHeadersThatDoubleAreRefused(t *testing.T) {
	files := []isa.File{{Name: "main.c", Text: `#include "h0.h"`}, {Name: "h60.h"}}
	for i := range 60 {
		files = append(files, isa.File{Name: fmt.Sprintf("h%d.h", i), Text: strings.Repeat(fmt.Sprintf("#include \"h%d.h\"\n", i+1), 2)})
	}
	if _, diagnostics := Compile(files, Options{}); diagnostics[0].Message.ID != "c.includes-too-large" {
		t.Errorf("got %v", diagnostics[0].Message)
	}
}

func BenchmarkExtremeSources(b *testing.B) {
	for name, c := range extremeSources(1) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				compileText(c.source, Options{Optimise: true})
			}
		})
	}
}

func TestOnlyLargeCompilationsWaitForALargeOne(t *testing.T) {
	growing := "#define M0 x++;\n" + repeated(12, "#define M$next M$i M$i\n") + inMain("M12")
	for _, large := range []string{growing, inMain("/*" + strings.Repeat(" ", usualSource) + "*/")} {
		largeLane <- struct{}{}
		done := make(chan *isa.Program)
		go func() {
			program, _ := compileText(large, Options{})
			done <- program
		}()
		if program, _ := compileText("#define TWICE(a) a; a\n"+inMain("TWICE(x++);"), Options{}); program == nil {
			t.Error("the small program did not compile")
		}
		select {
		case <-done:
			t.Fatal("two large compilations ran at once")
		case <-time.After(200 * time.Millisecond):
		}
		if <-largeLane; <-done == nil {
			t.Error("the large program did not compile")
		}
	}
}

func TestASourceThatEndsAfterAStarIsRefused(t *testing.T) {
	for _, source := range []string{
		"*", "int main(void) { char *; }", "int *const", "int ^", "int * {}", "struct s { int *; };",
		"#define STAR *\nint STAR", "int *\n#if 0", "int * /*", "#define _Static_assert(a, b)\nint *",
		"#define F(x)\nint * F(", "#include <assert.h>\nint * assert(", "int * _Pragma(", "int * \\",
		"int * __attribute__((a(((((", "int * __attribute__((b)) __attribute((a(_Generic(", "int ^ __attri\\\nbute__((a(b[c[",
		"int * __attribute__((a(sizeof(enum { a b))));", "#define A __attri ## bute__((a(({\nint * A",
		"#define E\nint * E\n#pragma x\n__attribute__((a(({",
	} {
		program, diagnostics := compileText(source, Options{})
		if checkContract(t, program, diagnostics); program != nil {
			t.Errorf("%q compiled", source)
		}
	}
}

func TestAPlainAttributeMayFollowAStar(t *testing.T) {
	const source = `void * __attribute__((noinline, __unused__)) __attribute__((aligned(64))) f(void) { return 0; }
int main(void) { int * __attribute__((deprecated("no"))) p = 0, *q __attribute__((aligned(2 * 4))); }`
	if program, diagnostics := compileText(source, Options{}); program == nil {
		t.Error(diagnostics)
	}
}

func TestNoShortEndingHangsTheParser(t *testing.T) {
	tokens := strings.Fields(`* ^ ( ) [ ] { } , ; : ? = . a 1 "s" int const static struct enum sizeof asm typeof _Generic __attribute__ (( ))`)
	starts := []string{"", "int *", "int * __attribute__((", "int * __attribute__((a(", "int f(int a[", "int main(void) {", "struct s {"}
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		source := starts[random.IntN(len(starts))]
		for range 1 + random.IntN(8) {
			source += " " + tokens[random.IntN(len(tokens))]
		}
		program, diagnostics := compileText(source, Options{})
		checkContract(t, program, diagnostics)
	}
}
