package outline

import (
	"fmt"
	"strings"
	"testing"

	"molinete/internal/isa"
)

func read(text string) *Outline { return Read([]isa.File{{Name: "main.c", Text: text}}) }

var kindNames = strings.Fields("expr decl jump label block if switch while do for func macro")

// sketch gives each statement as its kind, the names that it declares, and the statements inside it.
func sketch(o *Outline, list []*Statement) string {
	var parts []string
	for _, s := range list {
		text := kindNames[s.Kind]
		for _, name := range s.Names {
			text += ":" + o.Text(name)
		}
		if inner := sketch(o, append(s.Values, s.Body...)); inner != "" {
			text += "(" + inner + ")"
		}
		parts = append(parts, text)
	}
	return strings.Join(parts, " ")
}

func TestStatements(t *testing.T) {
	for text, want := range map[string]string{
		"int a[2] = {1, 2}, *b, (*c)(int x); sem_t s;":                             "decl:a:b:c decl:s",
		"typedef struct node { int v[3]; } node_t; enum { A, B = 3 } e; struct s;": "decl:node_t decl:A:B:e decl",
		"_Alignas(64) _Atomic(int) x __attribute__((unused)); void f(int n);":      "decl:x decl:f",
		"void *f(void *arg, int v[]) { return 0; } main() { }":                     "func:arg:v(block(jump)) func(block)",
		"f() { if (a) b(); else if (c) { d = 1; } else ; }":                        "func(block(if(expr if(block(expr) expr))))",
		"f() { for (int i = 0, j; i < 2; i++) while (x); do y--; while (y); }":     "func(block(for:i:j(while(expr)) do(expr)))",
		"f() { switch (x) { case 1: y = a ? b : c; default: break; } out: ; }":     "func(block(switch(block(label expr label jump)) label expr))",
		"f() { if (a) again: b(); c(); }":                                          "func(block(if(label(expr)) expr))",
		"f() { x = ({ int t = 1; t; }); p = (pair){1, 2}; }":                       "func(block(expr(block(decl:t expr)) expr))",
		"#define EVER for (;;)\nf() { EVER { g(); } LOCK(m) if (a) b(); }":         "macro(for) func(block(expr(block(expr)) expr if(expr)))",
		"#define P(s, n) do { wait(s); } while (0)\n#define N (3)":                 "macro:s:n(do(block(expr))) macro(expr)",
		"f() { if (a) } } g() { while (":                                           "func(block(if)) func(block(while))",
	} {
		if o := read(text); sketch(o, o.Top) != want {
			t.Errorf("%s\ngot  %s\nwant %s", text, sketch(o, o.Top), want)
		}
	}
}

func TestThePartsOfALoop(t *testing.T) {
	o := read("void f(void) { for (i = g(1, 2); i <= n; i += 2) ; }")
	s := o.Definition("f").Body[0].Body[0]
	var got []string
	for _, part := range []Span{s.Head, s.Init, s.Test, s.Step} {
		got = append(got, o.Written(part.First, part.End-1))
	}
	if want := "for (i = g(1, 2); i <= n; i += 2)|i = g(1, 2)|i <= n|i += 2"; strings.Join(got, "|") != want {
		t.Errorf("got %q", got)
	}
}

func TestWhereAStatementCanBegin(t *testing.T) {
	for text, want := range map[string]string{
		"@int x;": "file", "int x; @": "file", "f() {} @ g() {}": "file", "#define A 1\n@": "file",
		"f() { @ }": "block", "f() { if (a) b(); @ }": "block", "f() { switch (a) { case 1: @ } }": "block",
		"f() { x = ({ @ 1; }); }": "block", "f() { while (a) @ b(); }": "while", "f() { if (a) ; else @ ; }": "if",
		"f() @ {}": "", "struct s { int a; @ };": "", "int a[] = { @ };": "", "f() { for (; @ ;) ; }": "",
		"f() { x = ({ 1; } @ ); }": "",
	} {
		got := ""
		if parent, ok := read(strings.Replace(text, "@", "", 1)).Between(0, strings.Index(text, "@")); ok && parent == nil {
			got = "file"
		} else if ok {
			got = kindNames[parent.Kind]
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestScopes(t *testing.T) {
	o := read(`int n;
void f(int n) {
	use(n);
	for (int n = 0;;) { use(n); }
	{ use(n);
		int n; use(n); }
	use(n);
}
void g(void) { use(n); }`)
	var got []int
	for i := range o.Tokens {
		if !o.Is(i, "use") {
			continue
		}
		line := 0
		if declaration, found := o.Local("n", i); found {
			line = o.Line(declaration)
		}
		got = append(got, line)
	}
	if fmt.Sprint(got) != "[2 4 2 6 2 0]" {
		t.Errorf("got the lines %v", got)
	}
}

func TestLinesAndComments(t *testing.T) {
	const text = "#define TWICE(x) x++; x++\nf() {\n\t/* ñ */ a = 1; TWICE(b); /* one\n */ // two\n\tc = 2;\n}"
	o := read(text)
	use := o.Tokens[o.At(0, o.Files[0].Offset(3, 17))].In
	if got := o.Written(use.First, use.End-1); got != "TWICE(b);" || o.Indent(use.First) != "\t" {
		t.Fatalf("the statement at 3:17 is %q", got)
	}
	if end, found := o.LineEnd(use.End - 1); !found || !strings.HasSuffix(text[:end], "// two") {
		t.Errorf("its line ends at %d", end)
	}
	for _, last := range []int{use.First - 1, o.Definition("TWICE").Body[0].End - 1} {
		if _, found := o.LineEnd(last); found {
			t.Errorf("token %d ends its line", last)
		}
	}
	if len(o.Comments[0]) != 3 || o.Comments[0][2].Text != "// two" {
		t.Errorf("the comments are %v", o.Comments)
	}
}

// Every token of any text is in a statement, and every statement is inside its parent.
func FuzzRead(f *testing.F) {
	f.Add("#define A(x) if (x) y = 1; else z()\n#define B ({ a; b; })\nenum {A} f(int (*g)()) { do x; while (a); l: for (;;) if (a) ; }")
	f.Add("#define (\n) { ( { ] do } for (; struct { (*")
	f.Fuzz(func(t *testing.T, text string) {
		o := read(text)
		for i, token := range o.Tokens {
			if token.In == nil && token.Text != "" {
				t.Fatalf("token %d is in no statement", i)
			}
			for s := range token.In.Outwards() {
				if i < s.First || i >= s.End {
					t.Fatalf("token %d is outside %v", i, s.Span)
				}
			}
			o.Between(0, token.Start)
		}
	})
}
