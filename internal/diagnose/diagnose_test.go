package diagnose_test

import (
	"encoding/json"
	"flag"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"

	"molinete/internal/check"
	"molinete/internal/diagnose"
	"molinete/internal/diagnose/finding"
	"molinete/internal/diagnose/shrink"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/diag"
	"molinete/internal/program"
)

// exercise is a program with one bug, and its mended twin.
type exercise struct {
	name          string
	broken, fixed program.Spec
	guilty        []int
	kind          finding.Kind
	noFix         bool
}

func specOf(t testing.TB, name, text string, args ...string) program.Spec {
	t.Helper()
	spec := program.Spec{Files: []isa.File{{Name: name, Text: text}}}
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	spec.Machine.AddFlags(flags)
	flags.BoolVar(&spec.Optimise, "O", false, "")
	if err := flags.Parse(args); err != nil {
		t.Fatal(err)
	}
	return spec
}

func read(t testing.TB, path string) string {
	t.Helper()
	text, err := os.ReadFile("testdata/" + path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func coursework(t testing.TB) (all []exercise) {
	t.Helper()
	for line := range strings.Lines(read(t, "diagnosis/expected.jsonl")) {
		var label struct {
			File  string `json:"file"`
			Lines []int  `json:"lines"`
		}
		if err := json.Unmarshal([]byte(line), &label); err != nil {
			t.Fatal(err)
		}
		twin := strings.TrimSuffix(label.File, ".c") + ".fixed.c"
		all = append(all, exercise{
			name: label.File, guilty: label.Lines,
			broken: specOf(t, label.File, read(t, "diagnosis/"+label.File)), fixed: specOf(t, twin, read(t, "diagnosis/"+twin)),
		})
	}
	return all
}

var headers = "#include <" + strings.Join(strings.Fields("assert pthread semaphore stdatomic stdio stdlib string sys/mman sys/wait unistd"), ".h>\n#include <") + ".h>\n"

func students(t testing.TB) (all []exercise) {
	t.Helper()
	for _, file := range txtar.Parse([]byte(read(t, "students.txtar"))).Files {
		words := strings.Fields(file.Name)
		e := exercise{name: words[0], kind: finding.Kind(words[1]), noFix: slices.Contains(words, "nofix")}
		broken, fixed := headers, headers
		for line := range strings.Lines(string(file.Data)) {
			mark := line[0]
			if strings.IndexByte("-+!*", mark) >= 0 {
				line = line[1:]
			}
			if mark != '+' {
				broken += line
			}
			if mark != '-' && mark != '*' {
				fixed += line
			}
			if mark == '!' || mark == '*' {
				e.guilty = append(e.guilty, strings.Count(broken, "\n"))
			}
		}
		args := slices.DeleteFunc(words[2:], func(word string) bool { return word == "nofix" })
		e.broken, e.fixed = specOf(t, e.name, broken, args...), specOf(t, e.name, fixed, args...)
		all = append(all, e)
	}
	return all
}

func checked(t testing.TB, spec program.Spec, timeout time.Duration) diagnose.Subject {
	t.Helper()
	start, err := spec.Boot()
	if err != nil {
		t.Fatalf("%v\n%s", err, spec.Files[0].Text)
	}
	options := check.Options{Cover: true, Timeout: timeout}
	return diagnose.Subject{Spec: spec, Report: check.Run(t.Context(), start, options), Options: options}
}

func diagnosed(t *testing.T, spec program.Spec) *diagnose.Diagnosis {
	t.Helper()
	return diagnose.Find(t.Context(), checked(t, spec, time.Minute))
}

func atLeast(d *diagnose.Diagnosis, severity finding.Severity) (kinds []finding.Kind) {
	for _, f := range d.Findings {
		if f.Severity.Rank() <= severity.Rank() {
			kinds = append(kinds, f.Kind)
		}
	}
	return kinds
}

// edited applies a fix's edits as a user of the JSON would.
func edited(spec program.Spec, fix *finding.Fix) program.Spec {
	spec.Files = slices.Clone(spec.Files)
	for _, edits := range fix.Edits {
		at := slices.IndexFunc(spec.Files, func(f isa.File) bool { return f.Name == edits.File })
		spec.Files[at].Text = (&diag.Fix{Edits: edits.Edits}).Apply(spec.Files[at].Text)
	}
	return spec
}

func TestOneBugGivesOneErrorOnItsLineWithAFixThatWorks(t *testing.T) {
	diagnose.TakeYourTime(t)
	for _, e := range append(coursework(t), students(t)...) {
		t.Run(e.name, func(t *testing.T) {
			subject := checked(t, e.broken, time.Minute)
			d := diagnose.Find(t.Context(), subject)
			if errors := atLeast(d, finding.Error); len(errors) != 1 {
				t.Fatalf("the errors are %v", errors)
			}
			f := d.Findings[0]
			if !slices.Contains(e.guilty, f.Places[0].Pos.Line) || e.kind != "" && f.Kind != e.kind || f.Fix != nil {
				t.Errorf("got %s at line %d, want %s at one of %v, with no fix yet", f.Kind, f.Places[0].Pos.Line, e.kind, e.guilty)
			}
			expectTold(t, d, subject.Report)
			if above := atLeast(diagnosed(t, e.fixed), finding.Warning); above != nil {
				t.Errorf("the mended twin has %v", above)
			}
			d.AddFixes(t.Context())
			if fix := d.Findings[0].Fix; (fix == nil) != e.noFix {
				t.Errorf("the fix is %v", fix)
			} else if fix != nil {
				if above := atLeast(diagnosed(t, edited(e.broken, fix)), finding.Error); above != nil {
					t.Errorf("the fixed program has %v", above)
				}
			}
		})
	}
}

// expectTold checks that every violation has a finding, whose run replays and whose words are all there.
func expectTold(t *testing.T, d *diagnose.Diagnosis, report *check.Report) {
	t.Helper()
	for _, p := range report.Asked {
		told := slices.ContainsFunc(d.Findings, func(f finding.Finding) bool { return slices.Contains(f.Properties, p) })
		if report.Results[p].Verdict == check.Violated && !told {
			t.Errorf("no finding has %s", p)
		}
	}
	f := d.Findings[0]
	if ends := f.Trace.End(report.Start).Ending() != nil; len(f.Story) == 0 || !ends && !f.Trace.Reaches(report.Start, nil) {
		t.Errorf("the run has %d steps that matter, or does not replay", len(f.Story))
	}
	for _, lang := range i18n.Languages {
		text, _ := json.Marshal(d.In(lang))
		for _, gap := range []string{"finding.", "fix.", "no value", "{{", `\u003cnil`} {
			if strings.Contains(string(text), gap) {
				t.Errorf("%s has %q in %s", lang, gap, text)
			}
		}
	}
}

func TestWhereTheLinesFall(t *testing.T) {
	diagnose.TakeYourTime(t)
	for _, c := range []struct {
		file     string
		kind     finding.Kind
		severity finding.Severity
		says     string
	}{
		{"broken-lock-excused.c", "broken-lock", finding.Warning, "printer_free"},
		{"good-lock-alarmed.c", "lock-races", finding.Note, "wish"},
		{"never-gets-a-core.c", "passed-over", finding.Warning, "-wake fifo"},
		{"only-races-claim.c", "missing-lock", finding.Error, "total"},
		{"race-beside-a-flag.c", "missing-lock", finding.Error, "j->total"},
		{"unnamed-race.c", "shared-argument", finding.Error, "&(struct job){k}"},
	} {
		t.Run(c.file, func(t *testing.T) {
			subject := checked(t, specOf(t, c.file, read(t, "reports/"+c.file)), time.Second)
			d := diagnose.Find(t.Context(), subject)
			if f := d.In(i18n.English).Findings[0]; f.Kind != c.kind || f.Severity != c.severity || !strings.Contains(f.Title+f.Detail, c.says) {
				t.Errorf("got %s %s: %s. %s", f.Severity, f.Kind, f.Title, f.Detail)
			}
			expectTold(t, d, subject.Report)
		})
	}
}

const twoBugs = `pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
int hits, open = 1;
void *count(void *a) { hits++; return 0; }
void *enter(void *a) {
  pthread_mutex_lock(&m);
  if (!open) return 0;
  open = 0;
  pthread_mutex_unlock(&m);
  return 0;
}
int main(void) {
  pthread_t t[5];
  for (int i = 0; i < 2; i++) pthread_create(&t[i], 0, count, 0);
  for (int i = 2; i < 5; i++) pthread_create(&t[i], 0, enter, 0);
  for (int i = 0; i < 5; i++) pthread_join(t[i], 0);
}`

func TestTwoBugsGiveTwoFindingsEachWithItsOwnFix(t *testing.T) {
	diagnose.TakeYourTime(t)
	spec := specOf(t, "two.c", headers+twoBugs)
	d := diagnosed(t, spec)
	d.AddFixes(t.Context())
	kinds := atLeast(d, finding.Error)
	if !slices.Equal(kinds, []finding.Kind{"lock-not-released", "missing-lock"}) {
		t.Fatalf("got %v", kinds)
	}
	for i, f := range d.Findings[:2] {
		if f.Fix == nil {
			t.Fatalf("%s has no fix", f.Kind)
		}
		if left := atLeast(diagnosed(t, edited(spec, f.Fix)), finding.Error); !slices.Equal(left, []finding.Kind{kinds[1-i]}) {
			t.Errorf("the fix for %s leaves %v", f.Kind, left)
		}
	}
}

func TestAFixProvedAtSmallerSizesEditsTheUsersOwnText(t *testing.T) {
	diagnose.TakeYourTime(t)
	spec := specOf(t, "big.c", headers+`long sum;
void *add(void *a) { for (int i = 0; i < 50000; i++) sum += i; return 0; }
int main(void) {
  pthread_t t[12];
  for (int i = 0; i < 12; i++) pthread_create(&t[i], 0, add, 0);
  for (int i = 0; i < 12; i++) pthread_join(t[i], 0);
  printf("%ld\n", sum);
}`)
	subject := checked(t, spec, 200*time.Millisecond)
	smaller := shrink.Find(t.Context(), spec, subject.Report, check.Options{Timeout: 5 * time.Second})
	d := diagnose.Find(t.Context(), subject.Shrunk(smaller))
	d.AddFixes(t.Context())
	if !smaller.Found || d.Findings[0].Fix == nil {
		t.Fatalf("got %+v", d.In(i18n.English).Findings[0])
	}
	want := "for (int i = 0; i < 50000; i++) { pthread_mutex_lock(&sum_mutex); sum += i; pthread_mutex_unlock(&sum_mutex); }"
	if text := edited(spec, d.Findings[0].Fix).Files[0].Text; !strings.Contains(text, want) || !strings.Contains(text, "t[12]") {
		t.Errorf("got %s", text)
	}
}

func TestPlacesAndEditsNameTheirFiles(t *testing.T) {
	diagnose.TakeYourTime(t)
	spec := specOf(t, "main.c", headers+`#include "caixa.h"
void *cliente(void *a) { pagar(5); return 0; }
int main(void) { pthread_t t; pthread_create(&t, 0, cliente, 0); cliente(0); pthread_join(t, 0); printf("%d\n", total); }`)
	spec.Files = append(spec.Files, isa.File{Name: "caixa.h", Text: "int total;\n\nvoid pagar(int v) {\n  total += v;\n}\n"})
	d := diagnosed(t, spec)
	d.AddFixes(t.Context())
	f := d.In(i18n.English).Findings[0]
	if place := f.Places[0]; place.File != "caixa.h" || place.Line != 4 || f.Fix == nil || f.Fix.Edits[0].File != "caixa.h" || f.Trace[0].File != "main.c" {
		t.Errorf("got %+v", f)
	}
}

// BenchmarkDiagnosis gives the slowest program's time for its findings and for its fixes, and the medians.
func BenchmarkDiagnosis(b *testing.B) {
	var subjects []diagnose.Subject
	for _, e := range append(coursework(b), students(b)...) {
		subjects = append(subjects, checked(b, e.broken, time.Minute))
	}
	times := map[string][]float64{}
	for b.Loop() {
		for _, subject := range subjects {
			began := time.Now()
			d := diagnose.Find(b.Context(), subject)
			found := time.Now()
			d.AddFixes(b.Context())
			times["findings"] = append(times["findings"], found.Sub(began).Seconds()*1000)
			times["fixes"] = append(times["fixes"], time.Since(found).Seconds()*1000)
		}
	}
	for step, all := range times {
		slices.Sort(all)
		b.ReportMetric(all[len(all)/2], step+"-median-ms")
		b.ReportMetric(all[len(all)-1], step+"-worst-ms")
	}
}

func TestABrokenRuleIsAnErrorAndHasTheCauseIfOneIsFound(t *testing.T) {
	diagnose.TakeYourTime(t)
	const source = `// rule: always inside(cross) <= 1
sem_t bridge;
void cross(void) { puts("crossing"); }
void *car(void *a) { WAIT; cross(); POST; return 0; }
int main(void) {
  pthread_t t;
  sem_init(&bridge, 0, 2);
  pthread_create(&t, 0, car, 0); car(0); pthread_join(t, 0);
}`
	for kind, calls := range map[finding.Kind][2]string{"broken-rule": {}, "initial-value": {"sem_wait(&bridge)", "sem_post(&bridge)"}} {
		d := diagnosed(t, specOf(t, "bridge.c", headers+strings.NewReplacer("WAIT", calls[0], "POST", calls[1]).Replace(source)))
		f := d.In(i18n.English).Findings[0]
		if f.Kind != kind || f.Severity != finding.Error || len(f.Trace) == 0 || !strings.Contains(f.Title+f.Detail, "inside(cross) <= 1") {
			t.Errorf("want %s, got %+v", kind, f)
		}
	}
}
