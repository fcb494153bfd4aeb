package c

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"molinete/internal/check"
	"molinete/internal/engine"
	"molinete/internal/engine/sys"
	"molinete/internal/hw"
	"molinete/internal/isa"
)

func search(t *testing.T, program *isa.Program, model hw.Model) (report *check.Report, outcomes []string) {
	t.Helper()
	m, err := sys.Boot(program, engine.Setup{Config: engine.Config{Model: model}})
	if err != nil {
		t.Fatal(err)
	}
	report = check.Run(t.Context(), m, check.Options{Timeout: 5 * time.Minute, NoSampling: true})
	if !report.Complete {
		t.Fatalf("the search was cut short: %v", report.Reason)
	}
	for _, outcome := range report.Outcomes {
		outcomes = append(outcomes, string(check.OutcomeJSON(program, outcome.Values)))
	}
	return report, outcomes
}

// update changes some of a set of variables, in the shapes that the optimiser looks for.
func (g *generator) update(variables ...string) {
	one := func() string {
		x, y := g.pick(variables...), g.pick(variables...)
		return fmt.Sprintf(g.pick("%[1]s++;", "%[1]s++;", "%[1]s = %[2]s + 1;", "%[1]s = 5;", "if (%[2]s & 1) %[1]s += 2;"), x, y)
	}
	switch g.IntN(4) {
	case 0:
		g.line("%s %s %s", one(), one(), one())
	case 1:
		g.line("for (int i = 0; i < 2; i++) { %s %s }", one(), one())
	case 2:
		g.line("for (int i = 0; i < 3; i++) { %s if (%s > 3) break; }", one(), g.pick(variables...))
	default:
		g.line("for (int i = 0; i < rounds; i++) if (nowhere) ++*nowhere; else { %s }", one())
	}
}

// generateThreads writes a program that is race-free by its shape. Its main may end while the threads still run.
func generateThreads(seed uint64) string {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 2))}
	g.line("#include <pthread.h>\n#include <stdatomic.h>")
	g.line("int a, b, c, d, guarded, also, handed, rounds = 2, *nowhere; atomic_int ready; pthread_mutex_t lock;")
	for id, own := range [][]string{{"a", "b"}, {"c", "d"}} {
		g.line("void *thread%d(void *arg) {", id)
		for range 2 {
			switch g.IntN(4) {
			case 0:
				g.line("for (int k = 0; k < 2; k++) { pthread_mutex_lock(&lock);")
				g.update("guarded", "also")
				g.line("pthread_mutex_unlock(&lock); }")
			case 1:
				g.update(own[0])
			default:
				g.update(own...)
			}
		}
		if id == 0 {
			g.update("handed")
			g.line("atomic_store_explicit(&ready, 1, memory_order_release);")
		} else {
			g.line("for (int i = 0; i < 2; i++) if (atomic_load_explicit(&ready, memory_order_acquire)) c += handed;")
		}
		g.line("return arg; }")
	}
	g.line("int main(void) { pthread_t t[2]; pthread_create(t, 0, thread0, 0); pthread_create(t + 1, 0, thread1, 0);")
	g.line("%s }", g.pick("pthread_join(t[0], 0);", "pthread_join(t[1], 0);", "pthread_join(t[0], 0); pthread_join(t[1], 0);"))
	return g.out.String()
}

func TestOptimisingAddsNothingToARaceFreeProgram(t *testing.T) {
	models, kinds := []hw.Model{hw.SC, hw.TSO, hw.SC, hw.Weak}, map[isa.RewriteKind]bool{}
	for seed := range 2 * *generated {
		source, model := generateThreads(uint64(seed)), models[seed%len(models)]
		optimised := mustCompile(t, source, Options{Optimise: true})
		for _, rewrite := range optimised.Rewrites {
			kinds[rewrite.Kind] = true
		}
		plainReport, allowed := search(t, mustCompile(t, source, Options{}), model)
		report, outcomes := search(t, optimised, model)
		if plainReport.Has(check.Violated) || report.Has(check.Violated) {
			t.Fatalf("seed %d: a property is violated; without the optimiser: %t\n%s", seed, plainReport.Has(check.Violated), source)
		}
		for _, outcome := range outcomes {
			if !slices.Contains(allowed, outcome) {
				t.Fatalf("seed %d: the optimiser adds %s\n%s", seed, outcome, source)
			}
		}
	}
	if len(kinds) != 4 {
		t.Errorf("the programs tried only %v", kinds)
	}
}

const twoThreads = `#include <pthread.h>
%s int x;
void *other(void *arg) { %s return arg; }
int main(void) { pthread_t t; pthread_create(&t, 0, other, 0); %s pthread_join(t, 0); }`

func TestOptimisingBreaksARacySpin(t *testing.T) {
	for qualifier, want := range map[string]check.Verdict{"": check.Violated, "volatile": check.Holds, "_Atomic": check.Holds} {
		source := fmt.Sprintf(twoThreads, qualifier, "while (!x) { }", "x = 1;")
		report, _ := search(t, mustCompile(t, source, Options{Optimise: true}), hw.SC)
		if got := report.Results[check.DeadlockFree].Verdict; got != want {
			t.Errorf("with %q, deadlock-free is %s", qualifier, got)
		}
	}
}

func TestOptimisingLosesAWholeLoopOfUpdates(t *testing.T) {
	const count = "for (int i = 0; i < 10; i++) x++;"
	_, got := search(t, mustCompile(t, fmt.Sprintf(twoThreads, "", count, count), Options{Optimise: true}), hw.SC)
	if want := []string{`{"x":10}`, `{"x":20}`}; !slices.Equal(got, want) {
		t.Errorf("the outcomes are %v, want %v", got, want)
	}
}
