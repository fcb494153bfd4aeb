package c_test

import (
	"strings"
	"testing"

	"molinete/internal/engine/sys"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c"
)

const ruled = `int x; _Thread_local int mine;
int twice(int v) { return 2 * v; }
void work(int n) {
  int varying[n];
  if (x)
    // begin unbraced
    x++;
    // end unbraced
  // begin unended
  // end unbegun
  // begin split
  // end split
  { int inner = 0;
    // begin split
    // end split
  }
} // end work
int main(void) { work(1); }
`

func compileRules(o c.Options, texts ...string) (*isa.Program, string) {
	var files []isa.File
	for i, text := range texts {
		files = append(files, isa.File{Name: string(rune('a'+i)) + ".c", Text: text})
	}
	o.Traits = sys.Traits
	program, diagnostics := c.Compile(files, o)
	var said []string
	for _, d := range diagnostics {
		said = append(said, d.Text(i18n.English))
	}
	return program, strings.Join(said, "\n")
}

func TestARuleThatDoesNotCompileIsASourceError(t *testing.T) {
	for rule, want := range map[string]string{
		"always y":                             "a.c:20:17: In this rule: y is not declared",
		"always x = 1":                         "a.c:20:17: In this rule: A rule only looks",
		"always x++":                           "A rule only looks",
		"possible twice(x)":                    "as twice(x) does",
		"at end x >":                           "a.c:20:1: In this rule: It is not a C expression",
		"always (x":                            "a.c:20:17: In this rule: This “(” has no partner",
		"always x); } y = (1":                  "This “)” has no partner",
		"always inside(unbraced)":              "a.c:6:5: A rule names unbraced, so this comment must stand between",
		"always inside(unended)":               "a.c:9:3: A rule names unended, but",
		"always inside(unbegun)":               "a.c:10:3: A rule names unbegun, but",
		"whoever enters wrok gets to work":     "a.c:20:25: In this rule: There is no function wrok",
		"always inside(work, varying)":         "varying is not in scope where work begins",
		"always inside(split, varying[0])":     "cannot be kept",
		"always inside(split, inner)":          "at line 11 it is not",
		"always mine":                          "Each thread has its own mine",
		"always inside()":                      "Write inside(PLACE)",
		"always all(k, 0, 1)":                  "Write all(",
		"always all(k, 0, 1, *&k)":             "has no address",
		"work overtakes work at most x times":  "A constant is needed",
		"work overtakes work at most -1 times": "is negative",
	} {
		source := ruled + "// rule: always x < 9\n// rule: " + rule
		if program, said := compileRules(c.Options{}, source); program != nil || !strings.Contains(said, want) {
			t.Errorf("%s: got %q, want %q", rule, said, want)
		}
		if program, said := compileRules(c.Options{Comments: c.TolerateRules}, source); program == nil || program.Rules != nil || !strings.Contains(said, "warning") {
			t.Errorf("%s, in an old source: got %q", rule, said)
		}
		if program, said := compileRules(c.Options{Format1: true}, source); program == nil || program.Rules != nil || said != "" {
			t.Errorf("%s, in format 1: got %q", rule, said)
		}
	}
}

func TestProseIsOnlyWarnedOf(t *testing.T) {
	for _, prose := range []string{"", "always take the lower fork first", "readers don't wait", "always", "greed leads to a deadlock"} {
		program, said := compileRules(c.Options{}, ruled+"// rule: "+prose)
		if program == nil || program.Rules != nil || program.Places != nil || !strings.Contains(said, "a.c:19:1: warning: This fits none") {
			t.Errorf("%q: got %q", prose, said)
		}
		if program, said := compileRules(c.Options{Rules: []string{prose}}, ruled); program != nil || !strings.HasPrefix(said, "<rule 1>:1:1:") {
			t.Errorf("%q, given beside the source: got %q", prose, said)
		}
	}
}

func TestAnErrorInTheProgramReadsAsWithoutRules(t *testing.T) {
	broken := strings.TrimSuffix(ruled, "}\n") + "\n"
	_, want := compileRules(c.Options{}, broken)
	if program, said := compileRules(c.Options{}, broken+"// rule: always inside(work) < 2\n"); program != nil || said != want {
		t.Errorf("got %q, want %q", said, want)
	}
}

func TestRulesComeInOrderAndMayNameWhatIsElsewhere(t *testing.T) {
	const first = `//rule: always inside(helper, n == LATER) <= hidden; // why
#if 0
// rule: always nothing
// rule: not even a warning
#endif
#define BUSY inside(helper)
// rule: BUSY leads to !BUSY
void helper(int);
int main(void) { helper(1); }
enum { LATER };
`
	const second = "static int hidden;\nvoid helper(int n) { hidden = n; }\r\n// rule: helper never overtakes main\r\n"
	program, said := compileRules(c.Options{Rules: []string{"// rule: at end hidden"}}, first, second)
	if program == nil || said != "" {
		t.Fatal(said)
	}
	var texts []string
	for _, rule := range program.Rules {
		texts = append(texts, rule.Text)
	}
	const want = "always inside(helper, n == LATER) <= hidden|BUSY leads to !BUSY|helper never overtakes main|at end hidden"
	if got := strings.Join(texts, "|"); got != want || program.Rules[2].Pos != (isa.Pos{File: 1, Line: 3, Column: 1}) {
		t.Errorf("got %+v", program.Rules)
	}
}
