package c

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"molinete/internal/engine/sys"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/diag"
)

func compileText(text string, o Options) (*isa.Program, []diag.Diagnostic) {
	o.Traits = sys.Traits
	return Compile([]isa.File{{Name: "main.c", Text: text}}, o)
}

func mustCompile(t testing.TB, text string, o Options) *isa.Program {
	t.Helper()
	program, diagnostics := compileText(text, o)
	if program == nil {
		t.Fatal(diagnostics[len(diagnostics)-1].Text(i18n.English))
	}
	return program
}

func errorCases(t testing.TB) (cases []txtar.File) {
	t.Helper()
	paths, _ := filepath.Glob("testdata/errors/*.txtar")
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		cases = append(cases, archive.Files...)
	}
	return cases
}

type expectation struct {
	line                   int
	kind, id, column, text string
	fixed                  bool
}

var expectationForm = regexp.MustCompile(`^(ERROR|WARNING) ([a-z-]+)(?:@(\d+))?(?:: (.*?))?( MENDED)?$`)

func expectations(source string) (list []expectation) {
	for i, line := range strings.Split(source, "\n") {
		for _, comment := range strings.Split(line, " // ")[1:] {
			if m := expectationForm.FindStringSubmatch(comment); m != nil {
				list = append(list, expectation{i + 1, m[1], "c." + m[2], m[3], m[4], m[5] != ""})
			}
		}
	}
	return list
}

func (e expectation) matches(d diag.Diagnostic) bool {
	return d.Line == e.line && d.Message.ID == e.id && d.Warning == (e.kind == "WARNING") &&
		(e.column == "" || e.column == fmt.Sprint(d.Column)) && strings.Contains(i18n.English.Text(d.Message), e.text)
}

func TestDiagnostics(t *testing.T) {
	for _, c := range errorCases(t) {
		t.Run(c.Name, func(t *testing.T) {
			source := string(c.Data)
			program, diagnostics := compileText(source, Options{})
			checkContract(t, program, diagnostics)
			for _, want := range expectations(source) {
				i := slices.IndexFunc(diagnostics, want.matches)
				if i < 0 {
					t.Errorf("missing %+v", want)
					continue
				}
				if want.fixed {
					checkFix(t, source, diagnostics[i])
				}
				diagnostics = slices.Delete(diagnostics, i, i+1)
			}
			for _, d := range diagnostics {
				t.Errorf("unexpected %s: %s", d.Message.ID, d.Text(i18n.English))
			}
		})
	}
}

func checkFix(t *testing.T, source string, d diag.Diagnostic) {
	t.Helper()
	if d.Fix == nil {
		t.Fatal("no fix")
	}
	fixed := d.Fix.Apply(source)
	if _, left := compileText(fixed, Options{}); len(left) > 0 {
		t.Errorf("after the fix: %s\n%s", left[0].Text(i18n.English), fixed)
	}
}

// checkContract holds any result of Compile to what its callers rely on.
func checkContract(t testing.TB, program *isa.Program, diagnostics []diag.Diagnostic) {
	t.Helper()
	errors := 0
	for _, d := range diagnostics {
		if !d.Warning {
			errors++
		}
		if d.Message.ID == "c.failed" || d.Line < 1 || d.Column < 1 || d.File != "main.c" {
			t.Errorf("a bad diagnostic: %s", d.Text(i18n.English))
		}
		for _, lang := range i18n.Languages {
			if text := lang.Text(d.Message); text == d.Message.ID || strings.Contains(text, "<no value>") {
				t.Errorf("%s reads %q in %s", d.Message.ID, text, lang)
			}
		}
	}
	if (program == nil) != (errors == 1) {
		t.Errorf("%d errors, and the program is nil: %t", errors, program == nil)
	}
}
