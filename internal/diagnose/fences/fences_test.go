package fences

import (
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"molinete/internal/check"
	"molinete/internal/course/catalog"
	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/program"
)

const (
	prologue = "#include <pthread.h>\n#include <assert.h>\nvolatile int x, y; int a, b;\n"
	epilogue = `
int main(void) {
	pthread_t s, t;
	pthread_create(&s, 0, one, 0); pthread_create(&t, 0, two, 0);
	pthread_join(s, 0); pthread_join(t, 0);
}
`
)

var patient = check.Options{Timeout: 5 * time.Minute}

func sourceOf(text string, model hw.Model) program.Spec {
	return program.Spec{Files: []isa.File{{Name: "main.c", Text: text}}, Machine: engine.Config{Model: model}}
}

// Each case is written as it should end up. What is between « and » is what the fix adds, with F for the call.
func TestEdits(t *testing.T) {
	const sender = "void *one(void *_) { x = 1; __sync_synchronize(); y = 1; return 0; }\n"
	for _, c := range []struct {
		name  string
		model hw.Model
		text  string
	}{
		{"a line of its own, after comments", hw.TSO, "void *one(void *_) {\n\tx = 1; /* año\n*/ // x«\n\tF;»\n\ta = y;\n\treturn 0;\n}\n" +
			"void *two(void *_) { /* ñ */ y = 1;« F;» b = x; return 0; }"},
		{"in a macro", hw.TSO, "#define TRY(mine, theirs, r) do { mine = 1;« F;» \\\n r = theirs; } while (0)\n" +
			"void *one(void *_) { TRY(x, y, a); return 0; }\nvoid *two(void *_) { TRY(y, x, b); return 0; }"},
		{"after a comma", hw.PSO, "void *one(void *_) { x = 1,« F,» y = 1; return 0; }\nvoid *two(void *_) { if (y) assert(x); return 0; }"},
		{"a lone body", hw.Weak, sender + "void *two(void *_) {\n  if (y)« {»«\n    F;»\n    assert(x);«\n  }»\n  else\n    a = 1;\n  return 0;\n}"},
		{"a lone body on one line", hw.Weak, sender + "void *two(void *_) { if (y)« { F;» assert(x);« }» else a = 1; return 0; }"},
		{"after a spin loop", hw.Weak, sender + "void *two(void *_) {\n  while (!y);«\n  F;»\n  assert(x);\n  return 0;\n}"},
		{"inside a condition", hw.Weak, sender + "void *two(void *_) { if (y &&« (F, 1) &&» !x) assert(0); return 0; }"},
		{"beside odd code", hw.PSO, "#define SWAP(p) int p; p = 0\n#define LIST { 1, 2 }\n#define EVER for (;;)\nint list[] = LIST;\n" +
			"void *one(void *_) { struct { int i, j; } s = {1, 2}; SWAP(k); switch (s.i) { case 1: x = 1;« F;» default: y = 1; } return 0; }\n" +
			"void *two(void *_) { EVER { if (y) break; } do if (a) for (;;) ; else b = 0; while (0); assert(x); return 0; }"},
	} {
		t.Run(c.name, func(t *testing.T) {
			text := prologue + c.text + epilogue
			want := strings.NewReplacer("«", "", "»", "", "F;", "__sync_synchronize();", "F,", "__sync_synchronize(),").Replace(text)
			text = regexp.MustCompile("«[^»]*»").ReplaceAllString(text, "")
			r := Find(t.Context(), sourceOf(text, c.model), patient)
			if r.Status != Fixed {
				t.Fatal(r.In(i18n.English))
			}
			if got := r.Fixes["main.c"].Apply(text); got != want || r.Source.Files[0].Text != want {
				t.Errorf("got\n%s\nwant\n%s", got, want)
			}
			buildWithGCC(t, want)
		})
	}
}

func buildWithGCC(t *testing.T, text string) {
	t.Helper()
	if _, err := exec.LookPath("gcc"); err != nil {
		t.Skip("no gcc")
	}
	gcc := exec.CommandContext(t.Context(), "gcc", "-fsyntax-only", "-xc", "-")
	gcc.Stdin = strings.NewReader(text)
	if out, err := gcc.CombinedOutput(); err != nil {
		t.Errorf("gcc: %s", out)
	}
}

func TestClassicsAreFixedWithNoFenceToSpare(t *testing.T) {
	for _, c := range []struct {
		name   string
		model  hw.Model
		fences int
	}{
		{"peterson", hw.TSO, 1}, {"peterson", hw.PSO, 2}, {"dekker", hw.TSO, 1}, {"bakery", hw.TSO, 2},
		{"message-passing", hw.PSO, 1}, {"message-passing", hw.Weak, 2}, {"stale-read", hw.Weak, 1},
	} {
		t.Run(fmt.Sprint(c.name, " ", c.model), func(t *testing.T) {
			scenario, _ := catalog.Find(c.name)
			r := Find(t.Context(), sourceOf(scenario.Source, c.model), patient)
			if r.Status != Fixed || len(r.Fences) != c.fences {
				t.Fatalf("%+v, want %d fences", r.In(i18n.English), c.fences)
			}
			if fails(t, r.Source.Files[0].Text, c.model) {
				t.Error("the fixed program fails")
			}
			for i := range c.fences {
				fix := *r.Fixes["main.c"]
				fix.Edits = slices.Clone(fix.Edits)
				fix.Edits[i].Text = strings.NewReplacer("mfence()", "0", "__sync_synchronize()", "0").Replace(fix.Edits[i].Text)
				if !fails(t, fix.Apply(scenario.Source), c.model) {
					t.Errorf("fence %d can be dropped", i)
				}
			}
		})
	}
}

func fails(t *testing.T, text string, model hw.Model) bool {
	t.Helper()
	m, err := sourceOf(text, model).Boot()
	if err != nil {
		t.Fatal(err)
	}
	options := patient
	options.Properties = []check.Property{check.Assertions, check.Exclusion}
	return check.Run(t.Context(), m, options).Has(check.Violated)
}

func TestWhenThereIsNoFix(t *testing.T) {
	const idle = "void *two(void *_) { return 0; }"
	const sender = "void *one(void *_) { x = 1; __sync_synchronize(); y = 1; return 0; }\n"
	for _, c := range []struct {
		text    string
		model   hw.Model
		timeout time.Duration
		status  Status
		says    string
	}{
		{sender + idle, hw.SC, 0, NotNeeded, "On sc"},
		{sender + "void *two(void *_) { if (y) assert(x); return 0; }", hw.PSO, 0, NotNeeded, "races that SC has too remain"},
		{sender + "void *two(void *_) { assert(x); return 0; }", hw.TSO, 0, CannotHelp, "“Assertions”: it fails on SC too"},
		{sender + "void *two(void *_) { assert(y <= x); return 0; }", hw.Weak, 0, CannotHelp, "one expression"},
		{"void *one(void *_) { for (;;) x++; }" + idle, hw.TSO, 50 * time.Millisecond, Unfinished, "time limit"},
	} {
		d := Find(t.Context(), sourceOf(prologue+c.text+epilogue, c.model), check.Options{Timeout: c.timeout}).In(i18n.English)
		if d.Status != c.status || !strings.Contains(d.Summary, c.says) || d.Edits != nil {
			t.Errorf("%s: %+v, want %s and %q", c.text, d, c.status, c.says)
		}
	}
}

func TestEverySiteOfEveryScenarioCompiles(t *testing.T) {
	for _, scenario := range catalog.All() {
		source := sourceOf(scenario.Source, hw.TSO)
		if code, err := source.Compile(); code == nil {
			t.Fatal(scenario.Name, err)
		}
		if p := compileProbes(source, findSites(source)); p.err != nil || len(p.probes) == 0 {
			t.Errorf("%s: %d probes, %v", scenario.Name, len(p.probes), p.err)
		}
	}
}

func FuzzSites(f *testing.F) {
	f.Add("#define A(x) if (x) y = 1; else z()\n#define B ({ a; b; })\nf() { do x; while (a && b); l: for (;;) if (a) ; else { } }")
	f.Fuzz(func(t *testing.T, text string) {
		source := sourceOf(text, hw.TSO).Clean()
		for _, s := range findSites(source) {
			if s.Start > len(source.Files[0].Text) || s.describe(source).Line < 1 {
				t.Fatalf("site %+v is outside the text", s)
			}
		}
	})
}
