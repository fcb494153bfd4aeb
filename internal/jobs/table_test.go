package jobs

import (
	"context"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"molinete/internal/check"
	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/program"
)

var ample = Budget{Time: 20 * time.Minute, Memory: 1 << 30}

// twoThreads is a program whose main runs a and b, and then does what ending says.
func twoThreads(a, b, ending string) Job {
	text := fmt.Sprintf(`#include <assert.h>
#include <molinete.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#define N 2
int x, y, r, s;
atomic_int p, q;
pthread_mutex_t m, n;
void *a(void *arg) { %s return 0; }
void *b(void *arg) { %s return 0; }
int main(void) { pthread_t t, u; pthread_create(&t, 0, a, 0); pthread_create(&u, 0, b, 0); %s }`, a, b, ending)
	return Job{Spec: program.Spec{Files: []isa.File{{Name: "main.c", Text: text}}, Input: "12"}}
}

const joinBoth = "pthread_join(t, 0); pthread_join(u, 0);"

// wired passes jobs and results through JSON, as a runner on another machine would.
type wired struct{}

func (wired) Run(ctx context.Context, job Job, budget Budget, progress func(Progress)) (*Result, error) {
	result, err := Local{}.Run(ctx, throughJSON(job), throughJSON(budget), progress)
	return throughJSON(result), err
}

func throughJSON[T any](value T) (decoded T) {
	encoded, err := json.Marshal(value)
	if err != nil || json.Unmarshal(encoded, &decoded) != nil {
		panic(err)
	}
	return decoded
}

func run(t *testing.T, job Job) *Result {
	t.Helper()
	result, err := wired{}.Run(t.Context(), job, ample, nil)
	if err != nil || result.Refusal != nil {
		t.Fatal(err, result)
	}
	return result
}

// findings is what must not depend on the model, where one check answers for all.
func findings(result *Result) string {
	report := result.Report(i18n.English)
	text := fmt.Sprintf("%s %v", report.Outcomes, report.Possible)
	for _, p := range check.DefaultProperties {
		text += fmt.Sprint(" ", p, "=", report.Properties[p].Verdict)
	}
	return text
}

// answersForAll reports whether the check on sc claims to, and holds that against real checks.
func answersForAll(t *testing.T, job Job) bool {
	t.Helper()
	sc := run(t, job)
	for _, model := range hw.Models[1:] {
		if job.Machine.Model = model; !sc.AnyModel {
			break
		}
		if got := findings(run(t, job)); got != findings(sc) {
			t.Errorf("%s\non sc: %s\non %s: %s", job.Files[0].Text, findings(sc), model, got)
		}
	}
	return sc.AnyModel
}

func TestOneCheckAnswersForAllModelsOnlyWhereItMay(t *testing.T) {
	const lock, unlock = "pthread_mutex_lock(&m);", "pthread_mutex_unlock(&m);"
	for _, c := range []struct {
		name, a, b, ending string
		want               bool
	}{
		{"a lock", lock + "x++; y = 1;" + unlock, lock + "x *= 2;" + unlock, joinBoth, true},
		{"a deadlock", lock + "pthread_mutex_lock(&n);", "pthread_mutex_lock(&n);" + lock, joinBoth, true},
		{"seq_cst atomics", "p = 1; r = q;", "q = 1; s = p;", joinBoth + "assert(r || s);", true},
		{"a message", "x = 1; p = 1;", "while (!p); r = x;", joinBoth, true},
		{"a race", "x = 1; r = y;", "y = 1; s = x;", joinBoth, false},
		{"a release store", "atomic_store_explicit(&p, 1, memory_order_release); r = q;", "q = 1; s = p;", joinBoth, false},
		{"an exit before a join", "x = 1; y = 1;", "", "", true},
		{"load_linked", "exchange(&x, 1);", "r = load_linked(&x);", joinBoth, false},
	} {
		if got := answersForAll(t, twoThreads(c.a, c.b, c.ending)); got != c.want {
			t.Errorf("%s: got %t", c.name, got)
		}
	}
	// This has no race on sc, and differs on the other models unless reading the input is a fence.
	answersForAll(t, twoThreads("x = 1; getchar();", "if (getchar() == '2') assert(x);", joinBoth))

	prioritised := twoThreads("x = 1;", "y = 1;", joinBoth)
	prioritised.Machine = engine.Config{Sched: engine.SchedPriority, Cores: 2}
	if answersForAll(t, prioritised) {
		t.Error("a scheduler with priorities was taken for any")
	}
}

func TestOneCheckAgreesWithFourOnEveryPairOfFragments(t *testing.T) {
	fragments := []string{
		"x = 1; p = 1;", "if (p) r = x;", "while (!p); x++;", "y = 2; q++;", "if (q && p) s = x + y;",
		"pthread_mutex_lock(&m); x++; y = x; pthread_mutex_unlock(&m);", "pthread_mutex_lock(&m); p = x;",
		"cs_request(); while (atomic_exchange(&q, 1)); cs_enter(0); x++; cs_leave(0); q = 0;",
	}
	shared := 0
	for i, a := range fragments {
		for _, b := range fragments[i:] {
			if answersForAll(t, twoThreads(a, b, joinBoth+"possible(r, \"r\"); possible(s == 3, \"s\");")) {
				shared++
			}
		}
	}
	if shared < 10 {
		t.Errorf("only %d pairs were checked once", shared)
	}
}

func tableOf(t *testing.T, budget Budget, job Job, sizes Sizes) (order []hw.Model, columns map[hw.Model]Column) {
	t.Helper()
	columns = map[hw.Model]Column{}
	err := New(Options{Runner: wired{}, Budget: budget}).Table(t.Context(), Request{Job: job}, sizes, func(column Column) {
		if column.Result != nil {
			order, columns[column.Model] = append(order, column.Model), column
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	return order, columns
}

func TestTheTableStartsWithTheChosenModelAndUsesSmallerSizes(t *testing.T) {
	const count = "for (int i = 0; i < N; i++) x++;"
	job := twoThreads(count, count, joinBoth)
	job.Machine.Model = hw.PSO
	order, columns := tableOf(t, ample, job, Sizes{hw.Weak: {"N": "1", BufferSize: "1"}})
	if !slices.Equal(order, []hw.Model{hw.PSO, hw.SC, hw.TSO, hw.Weak}) {
		t.Errorf("the order was %v", order)
	}
	if full, small := columns[hw.TSO].Result.Outcomes, columns[hw.Weak].Result.Outcomes; len(full) != 3 || len(small) != 2 {
		t.Errorf("the outcomes are %s and %s", full, small)
	}

	_, columns = tableOf(t, ample, twoThreads("p += N;", "p += N;", joinBoth), Sizes{hw.Weak: {"N": "1"}})
	if weak := columns[hw.Weak]; !weak.AsSC || !weak.Final || weak.Sizes != nil {
		t.Errorf("a race-free program was checked again: %+v", weak)
	}
}

func TestWeakerModelsGetOnlyABriefAttemptOnceAStrongerOneIsTooLarge(t *testing.T) {
	const count = "for (int i = 0; i < 1000000; i++) x++;"
	order, columns := tableOf(t, Budget{Time: 400 * time.Millisecond}, twoThreads(count, count, joinBoth), nil)
	for model, limit := range map[hw.Model]string{hw.SC: "400ms", hw.Weak: "20ms"} {
		column := columns[model]
		if reason := column.Result.Report(i18n.English).Reason; !column.Final || !strings.Contains(reason, " "+limit) {
			t.Errorf("%s, in %v, ended with %q", model, order, reason)
		}
	}
	if blame := columns[hw.SC].Result.Blame; blame == nil || !strings.Contains(blame.Summary[i18n.Spanish], "1000000") {
		t.Errorf("the blame is %v", blame)
	}
}

func TestEveryOutcomeIsReachedAndEveryRandomRunIsCounted(t *testing.T) {
	job := twoThreads("x++; x++; assert(!choose(2) || x != 4);", "x++; x++;", joinBoth)
	outcomes := run(t, job).Outcomes
	job.Kind = Tally
	tally := run(t, job).Tally
	seeds, runs := map[string]uint64{}, tally.Failed
	for _, bar := range tally.Bars {
		seeds[bar.Outcome], runs = bar.Seed, runs+bar.Count
	}
	if runs != TallyRuns || tally.Failed == 0 || len(seeds) != len(outcomes) {
		t.Fatalf("the outcomes are %s, and the tally %+v", outcomes, tally)
	}
	for _, outcome := range outcomes {
		for _, seed := range []uint64{0, seeds[string(outcome)]} {
			job.Kind, job.Outcome, job.Seed = Reach, string(outcome), seed
			m, _ := job.Boot()
			for _, move := range run(t, job).Reached.Moves() {
				m.Apply(move)
			}
			if got := check.OutcomeJSON(m.Program(), m.Outcome()); m.Ending() == nil || !reflect.DeepEqual(got, outcome) {
				t.Errorf("the run to %s with seed %d gave %s", outcome, seed, got)
			}
		}
	}
}
