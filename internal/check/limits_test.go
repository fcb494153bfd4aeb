package check_test

import (
	"context"
	"slices"
	"strings"
	"testing"
	"time"

	"molinete/internal/check"
	"molinete/internal/check/property"
	"molinete/internal/check/space"
	"molinete/internal/course/catalog"
	"molinete/internal/engine"
	"molinete/internal/engine/enginetest"
	"molinete/internal/i18n"
)

func scenario(t *testing.T, name string, flags ...string) (string, []string) {
	t.Helper()
	s, ok := catalog.Find(name)
	if !ok {
		t.Fatalf("no scenario %s", name)
	}
	return s.Source, append(s.Machine, flags...)
}

func checkScenario(t *testing.T, name string, flags ...string) *check.Report {
	t.Helper()
	source, args := scenario(t, name, flags...)
	m, options := boot(t, source, args...)
	report := check.Run(t.Context(), m, options)
	verifyTraces(t, m, report)
	return report
}

func TestALostUpdateIsFoundInLoopsOfAMillion(t *testing.T) {
	t.Parallel()
	report := checkScenario(t, "garden", "-D", "VISITORS=1000000", "-D", "ASSERT=1", "-props", "assertions")
	result := report.Results[check.Assertions]
	if result.Verdict != check.Violated || report.Complete || len(result.Steps) > 200 {
		t.Fatalf("%s in %d lines", result.Verdict, len(result.Steps))
	}
	listed := 0
	for _, step := range result.Steps {
		listed += max(step.Omitted, 1)
	}
	if listed != result.Trace.StemLength() {
		t.Errorf("the lines stand for %d moves of %d", listed, result.Trace.StemLength())
	}
}

func TestADeadlockIsFoundAmongManyPhilosophers(t *testing.T) {
	t.Parallel()
	result := checkScenario(t, "philosophers", "-D", "SEATS=30", "-props", "deadlock-free").Results[check.DeadlockFree]
	if result.Verdict != check.Violated || len(result.Coffman) != 4 || len(result.Threads) != 31 {
		t.Errorf("%s, with %d conditions and %d threads", result.Verdict, len(result.Coffman), len(result.Threads))
	}
}

func TestBugsAtTheEndOfLongLoopsAreFound(t *testing.T) {
	t.Parallel()
	const work = "for (int i = 0; i < 50000; i++) n++; "
	for p, endings := range map[check.Property][2]string{
		check.DeadlockFree: {"while (!a) {} b = 1;", "while (!b) {} a = 1;"},
		check.Exclusion:    {"cs_enter(0); cs_leave(0);", "cs_enter(0); cs_leave(0);"},
		check.FaultFree:    {"a = 1 / (n - 50000);", ""},
	} {
		m, options := boot(t, enginetest.Threads("int n; volatile int a, b;", work+endings[0], work+endings[1]))
		options.Properties, options.Memory = []check.Property{p}, 64<<20
		report := check.Run(t.Context(), m, options)
		if verifyTraces(t, m, report); !report.Has(check.Violated) {
			t.Errorf("%s is %s", p, report.Results[p].Verdict)
		}
	}
}

func TestALimitIsNeverAPass(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	large := enginetest.Threads("int n;", "for (int i = 0; i < 900; i++) n++;", "for (int i = 0; i < 901; i++) n++;")
	for want, c := range map[string]struct {
		ctx     context.Context
		source  string
		options check.Options
	}{
		"cancelled":            {cancelled, large, check.Options{}},
		"time limit of 1ns":    {t.Context(), large, check.Options{Timeout: 1}},
		"memory limit of 4":    {t.Context(), large, check.Options{Memory: 4 << 20, NoSampling: true}},
		"nested 100000 deep":   {t.Context(), enginetest.Threads("int n; int f(void) { return f() + n; }", "n = f();"), check.Options{}},
		"which was only sampl": {t.Context(), "#include <time.h>\nint odd;\nint main(void) { if (time(0) % 2) odd = 1; }", check.Options{}},
	} {
		m, _ := boot(t, c.source)
		report := check.Run(c.ctx, m, c.options)
		got := report.In(i18n.English).Properties[check.Assertions]
		if report.Complete || report.Has(check.Holds) || got.Verdict != check.Unknown || !strings.Contains(got.Summary, want) {
			t.Errorf("want %q, got %+v", want, got)
		}
	}
}

func TestAProgramThatGrowsWithoutEndIsNotSearchedUntilTheTimeout(t *testing.T) {
	const globals = "void *volatile list; int n; void *idle(void *arg) { for (;;) pause(); }"
	for body, want := range map[string]string{
		"for (;;) { pthread_t t; pthread_create(&t, 0, idle, 0); }":              "engine.too-many-threads",
		"for (;;) { void **node = malloc(900); *node = list; list = node; }":     "engine.out-of-memory",
		"for (;;) { pthread_t t; n++; pthread_create(&t, 0, idle, malloc(9)); }": "engine.too-many-threads",
	} {
		m, _ := boot(t, enginetest.Threads(globals, body))
		report := check.Run(t.Context(), m, check.Options{Timeout: time.Hour})
		if cause, _ := report.Reason.Args.Get("cause").(i18n.Message); cause.ID != want || report.Has(check.Holds) {
			t.Errorf("%s: %s", body, i18n.English.Text(report.Reason))
		}
	}
}

func TestFreezingCountersChangesNoVerdictOrOutcome(t *testing.T) {
	t.Parallel()
	const work = `static int meals; for (int i = 0; i < 14; i++) { printf("%d", meals++); last = i; } assert(last == 13);`
	m, _ := boot(t, enginetest.Threads("int last; void eat(void) { "+work+" }", "eat();", "eat();"))
	frozen := check.Run(t.Context(), m, check.Options{})
	plain := check.Run(t.Context(), m, check.Options{Without: space.FreezeCounters})
	if !frozen.Complete || !plain.Complete || frozen.States*2 > plain.States || !slices.Equal(frozen.Outcomes, plain.Outcomes) {
		t.Fatalf("%d states and %d outcomes, against %d and %d", frozen.States, len(frozen.Outcomes), plain.States, len(plain.Outcomes))
	}
	for p, want := range plain.Results {
		if got := frozen.Results[p]; got.Verdict != want.Verdict || !slices.Equal(got.Variables, want.Variables) {
			t.Errorf("%s is %s %v, want %s %v", p, got.Verdict, got.Variables, want.Verdict, want.Variables)
		}
	}
}

func TestWhatGrowsIsNamed(t *testing.T) {
	m, options := boot(t, enginetest.Threads("int small, ticket;", "for (;;) { ticket++; small = !small; }", "while (ticket >= 0) small = 0;"))
	options.Memory, options.NoSampling = 4<<20, true
	if growth := check.Run(t.Context(), m, options).Growth; len(growth) == 0 || growth[0].Variable != "ticket" {
		t.Errorf("got %+v", growth)
	}
}

func TestACheckKnowsWhatTheDefaultRunShows(t *testing.T) {
	// A search samples this rand only at the ends of its range, and the sequence's first number is 1804289383.
	m, options := boot(t, "#include <assert.h>\n#include <stdlib.h>\nint main(void) { assert(rand() % 1000 != 383); }")
	report := check.Run(t.Context(), m, options)
	if verifyTraces(t, m, report); report.Results[check.Assertions].Verdict != check.Violated {
		t.Errorf("got %+v", report.In(i18n.English).Properties[check.Assertions])
	}
}

func TestASearchStopsInTheMiddleOfAStep(t *testing.T) {
	m, _ := boot(t, "int n;\nint main(void) { for (;;) n++; }")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	moves := 0
	s := space.New(m, space.Options{Context: ctx, Reductions: space.AllReductions, Memory: 1 << 30, Apply: func(m *engine.Machine, move engine.Move) *engine.Result {
		if moves++; moves == 100 {
			cancel()
		}
		return m.Apply(move)
	}})
	if s.Advance() || s.Complete() || moves != 100 {
		t.Errorf("it went on to %d moves, or claims to be complete", moves)
	}
}

func TestAWitnessThatThereIsNoTimeToReplayIsNoVerdict(t *testing.T) {
	m, _ := boot(t, "#include <assert.h>\nint main(void) { assert(0); }")
	found := check.Run(t.Context(), m, check.Options{}).Results[check.Assertions].Trace
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if fails := property.EndsAs(engine.AssertFailed); !found.Reaches(m, fails) || found.Until(cancelled).Reaches(m, fails) {
		t.Error("the replay does not heed its context")
	}
}

func TestAFrozenSumHidesNoStrandedThread(t *testing.T) {
	const waiter = "while (!go) shown = served + 1; served = shown;" // it looks like a counter, but served stays 0
	m, options := boot(t, enginetest.Threads("int served, shown; volatile int go;", `for (;;) puts("tick");`, waiter), "-props", "stuck-free")
	alone, _ := boot(t, "int served, shown; volatile int go; int main(void) { for (;;) { shown = served + 1; if (go) served = shown; } }")
	for _, start := range []*engine.Machine{m, alone} {
		if got := check.Run(t.Context(), start, options.FreezingAtOnce()).Results[check.StuckFree].Verdict; got != check.Violated {
			t.Errorf("stuck-free is %s", got)
		}
	}
}
