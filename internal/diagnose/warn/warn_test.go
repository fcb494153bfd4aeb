package warn_test

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"

	"molinete/internal/check"
	"molinete/internal/course/catalog"
	"molinete/internal/diagnose/finding"
	"molinete/internal/diagnose/warn"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/program"
)

// A program marks the first place of each finding with "// warning: KIND" or "// note: KIND", and has no other. In
// unreached.txtar it marks the first line of each stretch with "// unreached", or "// unreached, routine".
// The headers are included for it. One whose name begins with "endless" has a search that does not finish.
const headers = "#include <pthread.h>\n#include <semaphore.h>\n#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n" +
	"#include <unistd.h>\n#include <assert.h>\n#include <limits.h>\n#include <stdatomic.h>\n#include <signal.h>\n#include <time.h>\n" +
	"#include <sys/wait.h>\n#include <sys/sem.h>\n#include <molinete.h>\n"

var (
	findingMark   = regexp.MustCompile(`// ((?:warning|note): [a-z-]+)`)
	unreachedMark = regexp.MustCompile(`// (unreached(?:, routine)?)`)
)

func marks(text string, mark *regexp.Regexp) (marked []string) {
	for i, line := range strings.Split(text, "\n") {
		for _, match := range mark.FindAllStringSubmatch(line, -1) {
			marked = append(marked, fmt.Sprint(i+1, " ", match[1]))
		}
	}
	return marked
}

func checked(t testing.TB, spec program.Spec, options check.Options) *check.Report {
	t.Helper()
	m, err := spec.Boot()
	if err != nil {
		t.Fatal(err)
	}
	options.Cover = true
	return check.Run(t.Context(), m, options)
}

func eachProgram(t *testing.T, pattern string, test func(*testing.T, string, program.Spec)) {
	t.Helper()
	paths, _ := filepath.Glob(pattern)
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, file := range archive.Files {
			spec := program.Spec{Files: []isa.File{{Name: file.Name, Text: headers + string(file.Data)}}}
			t.Run(file.Name, func(t *testing.T) { test(t, spec.Files[0].Text, spec) })
		}
	}
}

func expectWarnings(t *testing.T, text string, spec program.Spec) {
	t.Helper()
	var options check.Options
	if strings.HasPrefix(spec.Files[0].Name, "endless") {
		options.Memory, options.NoSampling, options.Timeout = 1<<20, true, time.Second
	}
	report := checked(t, spec, options)
	var got []string
	for _, f := range warn.Find(t.Context(), report) {
		got = append(got, fmt.Sprint(f.Places[0].Pos.Line, " ", f.Severity, ": ", f.Kind))
		expectWhole(t, report, f)
	}
	want := marks(text, findingMark)
	if slices.Sort(want); !slices.Equal(slices.Sorted(slices.Values(got)), want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func expectWhole(t *testing.T, report *check.Report, f finding.Finding) {
	t.Helper()
	messages := append([]i18n.Message{f.Title}, f.Detail...)
	for _, place := range f.Places {
		messages = append(messages, place.Note)
	}
	for _, lang := range i18n.Languages {
		if text := lang.Sentences(messages); strings.Contains(text, "warn.") || strings.Contains(text, "<no value>") || strings.Contains(text, "0x") {
			t.Errorf("%s reads %q", f.Kind, text)
		}
	}
	if f.Trace == nil {
		return
	}
	if moves := f.Trace.Flatten(report.Start, 1<<20); len(moves) != f.Trace.StemLength() {
		t.Errorf("the trace of %s stops after %d of %d moves", f.Kind, len(moves), f.Trace.StemLength())
	}
}

func TestWarnings(t *testing.T) { eachProgram(t, "testdata/warn-*.txtar", expectWarnings) }

func TestWarningsAboutValuesSurviveTheOptimiserAndStoreBuffers(t *testing.T) {
	eachProgram(t, "testdata/warn-values.txtar", func(t *testing.T, text string, spec program.Spec) {
		spec.Optimise, spec.Machine.Model = true, hw.TSO
		expectWarnings(t, text, spec)
	})
}

func TestUnreachedLinesAreTheSameWithoutShortcuts(t *testing.T) {
	eachProgram(t, "testdata/unreached.txtar", func(t *testing.T, text string, spec program.Spec) {
		all, _ := check.ParseShortcuts("all")
		for _, options := range []check.Options{{}, {Without: all}} {
			report := checked(t, spec, options)
			var got []string
			for _, stretch := range warn.Unreached(report) {
				got = append(got, fmt.Sprint(stretch.Line, " unreached", map[bool]string{true: ", routine"}[stretch.Routine]))
			}
			if want := marks(text, unreachedMark); !report.Complete || !slices.Equal(got, want) {
				t.Errorf("without %v: got %q, want %q", options.Without, got, want)
			}
		}
	})
}

func TestNoScenarioThatPassesItsCheckIsWarnedOf(t *testing.T) {
	for _, scenario := range catalog.All() {
		report := checked(t, program.Spec{Files: []isa.File{{Name: "a.c", Text: scenario.Source}}}, check.Options{Timeout: 50 * time.Millisecond})
		for _, f := range warn.Find(t.Context(), report) {
			if f.Severity != finding.Note && report.Complete && !report.Has(check.Violated) {
				t.Errorf("%s: %v", scenario.Name, f.Title)
			}
		}
	}
}

// BenchmarkWarnings is the work that warnings and unreached lines add to the check of each of some scenarios.
func BenchmarkWarnings(b *testing.B) {
	for _, name := range []string{"garden", "peterson", "avoidance"} {
		scenario, _ := catalog.Find(name)
		report := checked(b, program.Spec{Files: []isa.File{{Name: "a.c", Text: scenario.Source}}}, check.Options{})
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				warn.Find(b.Context(), report)
				warn.Unreached(report)
			}
		})
	}
}
