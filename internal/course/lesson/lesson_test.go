package lesson

import (
	"errors"
	"io/fs"
	"log/slog"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"molinete"
	"molinete/internal/check"
	"molinete/internal/course"
	"molinete/internal/course/catalog"
	"molinete/internal/grade"
	"molinete/internal/i18n"
	"molinete/internal/jobs"
	"molinete/internal/session"
)

var tutor = Tutor{Checks: jobs.New(jobs.Options{Budget: jobs.Budget{Time: 2 * time.Minute}}), Lang: i18n.English}

func eachPart(t *testing.T, kind Kind, test func(*testing.T, *Part)) {
	t.Helper()
	for _, l := range All() {
		for _, p := range l.Parts {
			if kind == "" || p.Kind == kind {
				t.Run(p.Key(), func(t *testing.T) { test(t, p) })
			}
		}
	}
}

func expect(t *testing.T, p *Part, work Work, want grade.Status) Reply {
	t.Helper()
	reply, err := tutor.Judge(t.Context(), p, work)
	if err != nil || reply.Status != want {
		t.Errorf("judged %s (%s, %v), want %s", reply.Status, reply.Text, err, want)
	}
	return reply
}

func show(t *testing.T, p *Part) Reply {
	t.Helper()
	reply, err := tutor.Show(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return reply
}

func TestEveryScenarioIsInALessonAndEveryLessonCanBeSet(t *testing.T) {
	for _, name := range catalog.Names() {
		if Holding(name) == nil {
			t.Errorf("no lesson opens %s", name)
		}
	}
	for _, l := range All() {
		if l.Assignment() == nil {
			t.Errorf("%s has nothing to break or fix", l.Name)
		}
	}
}

func TestTranslationsAreWholeAndProgramsKeepTheirScenario(t *testing.T) {
	eachPart(t, "", func(t *testing.T, p *Part) {
		english := p.Texts[i18n.English]
		for _, lang := range i18n.Languages[1:] {
			if text := p.Texts[lang]; len(text.Hints) != len(english.Hints) || text.Body == english.Body || text.After == english.After {
				t.Errorf("%s is not a whole translation", lang)
			}
		}
		for _, sentence := range p.Goal() {
			if !i18n.Has(sentence.ID) {
				t.Errorf("the catalogue lacks %s", sentence.ID)
			}
		}
		if _, title := (&session.Host{ScenarioOf: course.ScenarioOf}).Heading(p.Program, i18n.English); title != p.Scenario.Title(i18n.English) {
			t.Errorf("the workbench would call it %q", title)
		}
	})
}

func TestOnlyTheCheckersAnswerMeetsAPrediction(t *testing.T) {
	eachPart(t, Predict, func(t *testing.T, p *Part) {
		for _, choice := range p.Question.Choices {
			want := grade.Failed
			if choice == p.Question.written {
				want = grade.Solved
			}
			expect(t, p, Work{Choice: choice}, want)
		}
		canHappen := p.Question.written == string(check.Violated) || p.Question.written == "true" || p.Question.variable != ""
		if reply := show(t, p); (reply.Run != nil) != canHappen {
			t.Errorf("Show me has a run: %t", reply.Run != nil)
		}
	})
}

func TestABreakIsSolvedByItsTraceAndNotByItsStart(t *testing.T) {
	eachPart(t, Break, func(t *testing.T, p *Part) {
		run := show(t, p).Run
		if err := p.Challenge.Validate(); err != nil || run == nil {
			t.Fatalf("no trace: %v", err)
		}
		expect(t, p, Work{Document: *run}, grade.Solved)
		run.Step = new(1)
		expect(t, p, Work{Document: *run}, grade.Failed)
	})
}

// byHand opens a part as the workbench does, and presses the Step buttons of threads in turn, by their letters.
func byHand(t *testing.T, p *Part, letters string) Work {
	t.Helper()
	s := (&session.Host{Log: slog.New(slog.DiscardHandler), ScenarioOf: course.ScenarioOf}).NewSession()
	defer s.Close()
	err := s.Open(t.Context(), p.Program)
	for _, letter := range letters {
		err = errors.Join(err, s.Step(strings.IndexRune("mABCDE", letter)))
	}
	doc, failure := s.Document()
	if err := errors.Join(err, failure); err != nil {
		t.Fatalf("%s: %v", p.Key(), err)
	}
	return Work{Document: doc}
}

func TestNoBreakIsSolvedWhereTheWorkbenchOpens(t *testing.T) {
	eachPart(t, Break, func(t *testing.T, p *Part) { expect(t, p, byHand(t, p, ""), grade.Failed) })
}

func TestTheSchedulesThatHintsSpellOutWork(t *testing.T) {
	for key, letters := range map[string]string{
		"lost-update/lose-one":                  "AABBAABB",
		"common-bugs/order-bug":                 "AA",
		"philosophers/philosophers":             "AAABBBCCCDDDEEE",
		"preventing-deadlock/two-locks":         "AB",
		"conditions/join-lost-signal":           "mmAAAm",
		"cost-and-fairness/tas-lock":            "AAAABBBAAAAAAB",
		"dekker/back-off":                       strings.Repeat("AB", 12),
		"peterson/after-you":                    "AAAAAA",
		"living-with-deadlock/trylock-livelock": strings.Repeat("AB", 12),
	} {
		name, part, _ := strings.Cut(key, "/")
		p := Find(name).Part(part)
		t.Run(key, func(t *testing.T) { expect(t, p, byHand(t, p, letters), grade.Solved) })
	}
}

func TestAFixIsSolvedByItsSolutionAndNotUntouched(t *testing.T) {
	eachPart(t, Fix, func(t *testing.T, p *Part) {
		if err := p.Challenge.Validate(); err != nil {
			t.Fatal(err)
		}
		work := Work{Document: p.Program}
		if expect(t, p, work, grade.Failed).Run == nil {
			t.Error("the failure has no run to watch")
		}
		work.Source = show(t, p).Solution
		expect(t, p, work, grade.Solved)
	})
}

func TestTheNearMissesThatTheProseNamesFail(t *testing.T) {
	for key, lines := range map[string][2]string{
		"critical-sections/print-queue": {"queue[tail] = document;", "pthread_mutex_unlock(&m);"},
		"peterson/flag-then-check":      {"flag[me] = 1;", "turn = 1 - me;"},
		"locks-on-x86/fence-it":         {"turn = other;", "mfence();"},
	} {
		name, part, _ := strings.Cut(key, "/")
		p := Find(name).Part(part)
		work := Work{Document: p.Program}
		work.Source = strings.NewReplacer(lines[0], lines[1], lines[1], lines[0]).Replace(p.Solution)
		expect(t, p, work, grade.Failed)
	}
}

func TestWhatTheProseClaimsIsWhatTheCheckerSays(t *testing.T) {
	eachPart(t, "", func(t *testing.T, p *Part) {
		for _, claim := range p.claims {
			doc, err := withFlags(p.Program, claim.Flags)
			if err != nil || len(claim.Outcomes) > 0 {
				t.Fatalf("%s: cannot be tested: %v", claim.Line, err)
			}
			job := jobs.Job{Spec: doc.Spec()}
			for property := range claim.Verdicts {
				job.Properties = append(job.Properties, check.Property(property))
			}
			result, err := tutor.Checks.Run(t.Context(), jobs.Request{Job: job})
			if err != nil {
				t.Fatal(err)
			}
			report := result.Report(i18n.English)
			for property, want := range claim.Verdicts {
				if got := report.Properties[check.Property(property)].Verdict; string(got) != want {
					t.Errorf("%s: %s is %s", claim.Line, property, got)
				}
			}
			for label, want := range claim.Possible {
				if report.Possible[label] != want {
					t.Errorf("%s: %q is not %t", claim.Line, label, want)
				}
			}
		}
	})
}

func TestAMissingOrBrokenTranslationIsRefused(t *testing.T) {
	const dir = "lessons/lost-update"
	for want, spoil := range map[string]func(string) string{
		"one # title":           func(string) string { return "" },
		"lesson.toml has":       func(text string) string { return text[:strings.LastIndex(text, "\n## ")] },
		"neither hint nor":      func(text string) string { return strings.Replace(text, "### hint", "### pista", 1) },
		"a hint and an after":   func(text string) string { return text[:strings.LastIndex(text, "### after")] },
		`is headed "renamed-in`: func(text string) string { return strings.Replace(text, "\n## ", "\n## renamed-in ", 1) },
	} {
		files := fstest.MapFS{}
		for _, name := range []string{"/lesson.toml", "/en.md", "/es.md", "/pt.md"} {
			data, _ := fs.ReadFile(molinete.Lessons, dir+name)
			files[dir+name] = &fstest.MapFile{Data: data}
		}
		files[dir+"/es.md"].Data = []byte(spoil(string(files[dir+"/es.md"].Data)))
		if _, err := load(files, dir); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestRawHTMLIsLeftOut(t *testing.T) {
	if html := Markdown("`a<b` <script>x</script> [y](javascript:z)").HTML(); strings.Contains(html, "script") || !strings.Contains(html, "a&lt;b") {
		t.Error(html)
	}
}

func TestTheGlossaryHasEveryPropertyInEveryLanguage(t *testing.T) {
	english := Glossaries()[i18n.English].Terms
	for lang, glossary := range Glossaries() {
		if !slices.EqualFunc(glossary.Terms, english, func(a, b Term) bool { return a.Key == b.Key && a.Name != "" && a.Definition != "" }) {
			t.Errorf("%s has other terms than en, or empty ones", lang)
		}
		for _, property := range check.Properties {
			name := lang.Text(property.Title())
			if !slices.ContainsFunc(glossary.Terms, func(term Term) bool { return term.Key == string(property) && term.Name == name }) {
				t.Errorf("%s lacks %s under the name %q", lang, property, name)
			}
		}
	}
}
