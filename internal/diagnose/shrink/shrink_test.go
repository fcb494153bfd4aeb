package shrink

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"molinete/internal/check"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/program"
)

const headers = "#include <pthread.h>\n#include <semaphore.h>\n#include <assert.h>\n#include <stdlib.h>\n#include <stdio.h>\n#include <unistd.h>\n"

func sourceOf(text string, args ...string) program.Spec {
	source := program.Spec{Files: []isa.File{{Name: "main.c", Text: headers + text}}}
	source.Args = args
	return source
}

// pair runs two threads of f, and then a last statement.
func pair(f, last string) string {
	return "void *f(void *arg) { " + f + " return 0; }\nint main(int argc, char **argv) { pthread_t s, t;\n" +
		"pthread_create(&s, 0, f, 0); pthread_create(&t, 0, f, &t); pthread_join(s, 0); pthread_join(t, 0); " + last + " }"
}

func list(sizes []Size) string {
	var texts []string
	for _, s := range sizes {
		texts = append(texts, strings.TrimSpace(fmt.Sprintf("%s %d>%d", s.Name, s.From, s.To)))
	}
	return strings.Join(texts, ", ")
}

func TestSmallestSizes(t *testing.T) {
	for text, want := range map[string]string{
		"#define N 10 * 1000\n#define BUSY 7\nf() { for (i = 0; i < N; i++) while (s == BUSY) sleep(9); }":        "N 10000>2",
		"const int n = 100; enum { K = 50, RED = 4 }; f() { while (i < n) x %= K; c = RED; }":                     "n 100>2, K 50>2",
		"int rounds = 1e6, pay = 30; f() { for (i = rounds; i > 0; i--) x += pay; usleep(rounds); }":              "rounds 1000000>2",
		"#define A 8\n#define B (A * 2)\nf() { for (; i < B;); }":                                                 "A 8>2",
		"g(int a, int n) { while (i < n); } f() { g(7, 500); }":                                                   "500>2",
		"f() { for (; i < 10;) for (; j < 1000;); assert(x == 10000); assert(y == 2000); }":                       "10>2, 1000>2, 10000>4, 2000>4",
		"#define N 5\nint a[5];\nf() { for (i = 0; i <= 4;) a[(i + 4) % N]; }":                                    "N 5>2, 5>2, 4>1",
		"int a[100]; f() { for (; i < 100;) a[6] = a[i]; }":                                                       "100>7",
		"int a[8]; f() { for (; i < 8;) a[7] = a[i]; }":                                                           "",
		"main(int c, char **v) { if (c != 3 || 3 > c - 1) return; for (; i < 3;) f(v[3]); }":                      "3>2",
		"#define WORDS 4\nmain(int argc) { if (argc < WORDS) return; for (; i < WORDS;); }":                       "",
		"#define N 9\nchar s[N][8]; f() { for (; i < N;) puts(s[6]); }":                                           "N 9>7",
		"#define CHAIRS 5\nf() { if (waiting == CHAIRS) return; waiting++; waiting--; }":                          "CHAIRS 5>2",
		"#define N 3\n#define EATING 3\nf() { for (; i < N;) if (s[i] == EATING) s[i] = 2; else s[i] = EATING; }": "N 3>2",
		"f() { for (; i < 3;) { if (phase == 3) phase = 2; else phase = 3; } if (done == 3) done++; }":            "3>2",
		"f() { int k = 8; a[k] = 1; } g() { for (int k = 0; k < 9; k++); }":                                       "9>2",
		"f() { printf(\"%d\", x % 9); sleep(rand() % 5); char name[80]; }":                                        "",
	} {
		s := survey(sourceOf(text))
		if got := list(s.apply(s.floor(fewest, false)).sizes); got != want {
			t.Errorf("%s\ngot %s, want %s", text, got, want)
		}
	}
}

func TestThreadsStayAtTwo(t *testing.T) {
	s := survey(sourceOf("#define T 9\n#define R 50\nf() { for (; i < T;) pthread_create(); for (; j < R;); }"))
	if got := list(s.apply(s.floor(1, false)).sizes); got != "T 9>2, R 50>1" {
		t.Errorf("got %s", got)
	}
}

func checkFor(t *testing.T, source program.Spec, timeout time.Duration) *check.Report {
	t.Helper()
	m, err := source.Boot()
	if err != nil {
		t.Fatal(err)
	}
	return check.Run(t.Context(), m, check.Options{Timeout: timeout})
}

// find stops at the first sizes that finish, which do not depend on the speed of the machine.
func find(t *testing.T, source program.Spec, first *check.Report) *Result {
	t.Helper()
	s := &search{sizes: survey(source), first: first, options: check.Options{Timeout: 5 * time.Minute}}
	v := s.smallest(t.Context())
	if v == nil {
		return &Result{Report: first, Summary: s.explainFailure(t.Context())}
	}
	return s.conclude(t.Context(), s.order(t.Context(), v))
}

func TestShrinkingBringsNoFailureOfItsOwn(t *testing.T) {
	const add = "__sync_fetch_and_add(&x, 1);"
	for name, source := range map[string]program.Spec{
		"a total":     sourceOf("int x;" + pair("for (int i = 0; i < 1000000; i++) "+add, "assert(x == 2000000);")),
		"an argument": sourceOf("int x, n;"+strings.Replace(pair("for (int i = 0; i < n; i++) "+add, ""), "s, t;", "s, t; n = atoi(argv[1]);", 1), "90000"),
		"a computed index": sourceOf("#define N 9\n#define ROUNDS 100000\nint x, a[N];" +
			pair("for (int i = 0; i < ROUNDS; i++) "+add, "for (int i = 0; i < N; i++) a[i] = 0; int k = 7; a[k] = 1;")),
		"shares of a total": sourceOf("sem_t items; int x;" + strings.NewReplacer(
			"s, t;", "s, t; sem_init(&items, 0, 0);", "pthread_join(s", "for (int i = 0; i < 100000; i++) sem_post(&items); pthread_join(s",
		).Replace(pair("for (int i = 0; i < 50000; i++) { sem_wait(&items); "+add+" }", ""))),
	} {
		t.Run(name, func(t *testing.T) {
			r := find(t, source, checkFor(t, source, time.Nanosecond))
			if !r.Found || !r.Report.Complete || r.Report.Has(check.Violated) {
				t.Errorf("%+v\n%+v", r.In(i18n.English), r.Report.In(i18n.English))
			}
		})
	}
}

func TestSeatsStayFewerThanPhilosophers(t *testing.T) {
	const table = `#define N 12
		sem_t room, forks[N];
		void *f(void *arg) { long i = (long)arg; sem_wait(&room); sem_wait(&forks[i]); sem_wait(&forks[(i + 1) % N]);
			sem_post(&forks[i]); sem_post(&forks[(i + 1) % N]); sem_post(&room); return 0; }
		int main(void) { pthread_t t[N]; sem_init(&room, 0, SEATS);
			for (long i = 0; i < N; i++) sem_init(&forks[i], 0, 1);
			for (long i = 0; i < N; i++) pthread_create(&t[i], 0, f, (void *)i);
			for (long i = 0; i < N; i++) pthread_join(t[i], 0); }`
	for text, deadlocks := range map[string]bool{
		"#define SEATS 11\n" + table: false, "#define SEATS 12\n" + table: true,
		strings.Replace(table, "SEATS", "11", 1): false, strings.Replace(table, "SEATS", "7", 1): false,
		"int SEATS = 11;\n" + table: false,
	} {
		source := sourceOf(text)
		if r := find(t, source, checkFor(t, source, time.Nanosecond)); !r.Found || violates(r.Report, check.DeadlockFree) != deadlocks {
			t.Errorf("%.20q: %+v", text, r.In(i18n.English))
		}
	}
}

func TestARealViolationShowsAtTheSmallerSize(t *testing.T) {
	source := sourceOf("#define N 1000000\nint x;" + pair("for (int i = 0; i < N; i++) x++;", "assert(x == 2 * N);"))
	r := Find(t.Context(), source, checkFor(t, source, time.Nanosecond), check.Options{Timeout: time.Minute})
	if !r.Found || !violates(r.Report, check.Assertions) || r.Sizes[0].To < fewest || r.Defines["N"] != fmt.Sprint(r.Sizes[0].To) || len(r.Fixes) > 0 {
		t.Errorf("%+v", r.In(i18n.English))
	}
}

func TestAnEarlierViolationStands(t *testing.T) {
	source := sourceOf("int x;" + pair("for (int i = 0; i < 1000000; i++) { assert(i + 1 - 8); __sync_fetch_and_add(&x, 1); }", ""))
	r := find(t, source, checkFor(t, source, time.Minute))
	if !r.Found || !violates(r.Report, check.Assertions) || !slices.Equal(r.AsWritten, []check.Property{check.Assertions}) {
		t.Errorf("%+v", r.In(i18n.English))
	}
}

func TestNoSizesAreBetterThanWrongOnes(t *testing.T) {
	source := sourceOf("int x;" + pair("for (int i = 0; i < 1000; i++) __sync_fetch_and_add(&x, i);", "if (x != 999000) for (;;);"))
	first := checkFor(t, source, time.Nanosecond)
	if r := find(t, source, first); r.Found || r.Summary[0].ID != "shrink.spoilt" {
		t.Errorf("%+v", r.In(i18n.English))
	}
}

func TestBlame(t *testing.T) {
	source := sourceOf("#define SLOTS 4\nint item, in, slots[SLOTS];\n" + pair("while (1) { slots[in] = item++; in = (in + 1) % SLOTS; }", ""))
	report := checkFor(t, source, time.Nanosecond)
	report.Growth = []check.Growth{{Variable: "item", Values: 900}, {Variable: "slots", Values: 800}}
	got := i18n.English.Sentences(Blame(source, report).Summary)
	for _, want := range []string{"item seems to grow for ever (line 9)", "SLOTS = 4 (line 7)", "slots alone took 800 values"} {
		if !strings.Contains(got, want) {
			t.Errorf("%q lacks %q", got, want)
		}
	}
	if small := sourceOf("int main() {}"); Blame(small, checkFor(t, small, time.Minute)) != nil {
		t.Error("a finished check has culprits")
	}
}

func TestEndlessCounters(t *testing.T) {
	for body, want := range map[string]string{
		"while (1) g += 2;":                         "g",
		"int k = 0; for (;;) slots[0] = k++;":       "k",
		"while (1) { int k = g; k++; g = k; }":      "k",
		"while (1) bump();":                         "h",
		"int k = 0; while (1) printf(\"%d\", k++);": "",
		"while (1) { g++; if (g == 3) g = 0; }":     "",
		"while (1) { g++; g = g - 1; }":             "",
		"while (1) { g++; if (g == 9) break; }":     "",
		"for (int i = 0; i < 9; i++) g++;":          "",
	} {
		source := sourceOf("int g, h, slots[1]; void bump(void) { h = h + 1; }" + pair(body, ""))
		program, err := source.Compile()
		if program == nil {
			t.Fatal(err)
		}
		if names, _ := survey(source).endless(&check.Report{Program: program}); strings.Join(names, " ") != want {
			t.Errorf("%s: %v, want %q", body, names, want)
		}
	}
}

func FuzzSurvey(f *testing.F) {
	f.Add("#define N (1 << 4)\nint a[N][3], n = 9; g(int k) { for (i = k; i; i--) a[2][i % 3]++; } f() { while (1) pthread_create(0, 0, g, n); }")
	f.Fuzz(func(t *testing.T, text string) {
		s := survey(program.Spec{Files: []isa.File{{Text: text}}})
		s.endless(&check.Report{Program: &isa.Program{}})
		for _, size := range s.apply(s.floor(fewest, true)).sizes {
			if size.To == size.From {
				t.Fatalf("%+v is no change", size)
			}
		}
	})
}
