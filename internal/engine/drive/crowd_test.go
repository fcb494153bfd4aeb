package drive_test

import (
	"strconv"
	"strings"
	"testing"

	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/engine/enginetest"
	"molinete/internal/engine/sys"
	"molinete/internal/hw"
)

// In each of these, N threads take turns to add to a count ten times.
var crowds = map[string]string{
	"mutex":     "pthread_mutex_lock(&m); count++; pthread_mutex_unlock(&m);",
	"ring":      "sem_wait(&turn[me]); count++; sem_post(&turn[(me + 1) % N]);",
	"barrier":   "usleep(100); __sync_fetch_and_add(&count, 1); pthread_barrier_wait(&all);",
	"semaphore": "sem_wait(&turn[0]); count++; sem_post(&turn[0]);",
	"broadcast": "pthread_mutex_lock(&m); if (++count % N == 0) pthread_cond_broadcast(&c);" +
		"while (count < (i + 1) * N) pthread_cond_wait(&c, &m); pthread_mutex_unlock(&m);",
	"sleep":  "usleep(1000 * ((7919 * me + 31 * i) % 997)); __sync_fetch_and_add(&count, 1);",
	"rwlock": "pthread_rwlock_wrlock(&rw); count++; usleep(100); pthread_rwlock_unlock(&rw);",
}

var crowdedMachines = map[string]engine.Config{
	"default":  {},
	"fifo":     {Wake: engine.WakeFIFO},
	"weak":     {Model: hw.Weak},
	"tso":      {Model: hw.TSO, Cores: 4},
	"rr":       {Sched: engine.SchedRoundRobin, Cores: 4},
	"priority": {Sched: engine.SchedPriority, Cores: 4},
}

func bootCrowd(tb testing.TB, config engine.Config, threads int, round string) *engine.Machine {
	return enginetest.Boot(tb, config, strings.NewReplacer("ROUND", round, "THREADS", strconv.Itoa(threads)).Replace(`
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <unistd.h>
#define N THREADS
pthread_mutex_t m; pthread_cond_t c; pthread_rwlock_t rw; pthread_barrier_t all; sem_t turn[N]; volatile long count;
void *work(void *arg) { long me = (long)arg; for (int i = 0; i < 10; i++) { ROUND } return 0; }
int main(void) {
  pthread_t t[N];
  pthread_barrier_init(&all, 0, N);
  for (long i = 0; i < N; i++) sem_init(&turn[i], 0, i == 0);
  for (long i = 0; i < N; i++) pthread_create(&t[i], 0, work, (void *)i);
  for (long i = 0; i < N; i++) pthread_join(t[i], 0);
  assert(count == 10 * N);
}`))
}

func TestACrowdOfThreadsEndsAsAFewWould(t *testing.T) {
	configs := []engine.Config{{}, {Model: hw.Weak}, {Wake: engine.WakeFIFO, Cores: 2}, {Sched: engine.SchedRoundRobin}, {Sched: engine.SchedRoundRobin, Cores: 2}}
	for _, config := range configs {
		end := func(round string) engine.EndKind {
			m := bootCrowd(t, config, 50, round)
			if drive.Run(t.Context(), m, drive.Options{Seed: 1, Steps: 10_000_000}) == drive.Deadlocked {
				return "deadlock"
			}
			return m.Ending().Kind
		}
		for round, want := range map[string]engine.EndKind{
			crowds["mutex"]: engine.Exited, crowds["ring"]: engine.Exited, crowds["barrier"]: engine.Exited,
			"while (count % N != me) {} count++;":                         engine.Exited,
			"count++; pthread_barrier_wait(&all); count = count - 1 + 1;": engine.AssertFailed,
			"pthread_mutex_lock(&m);":                                     "deadlock",
			"while (count == 0) {}":                                       "deadlock",
		} {
			if got := end(round); got != want {
				t.Errorf("%+v, %s: it ended as %s", config, round, got)
			}
		}
	}
}

// questionsPerStep counts how often a run asks a thread what it waits for.
func questionsPerStep(t *testing.T, config engine.Config, threads int, round string) float64 {
	questions, steps, library := 0, 0, engine.Library{}
	for name, builtin := range sys.Library {
		counting := *builtin
		if library[name] = &counting; builtin.Waits != nil {
			counting.Waits = func(c *engine.Call) (engine.Wait, bool) { questions++; return builtin.Waits(c) }
		}
	}
	m, err := engine.New(bootCrowd(t, config, threads, round).Program(), engine.Setup{Config: config}, library)
	if err != nil {
		t.Fatal(err)
	}
	drive.Run(t.Context(), m, drive.Options{Seed: 1, Observe: func(engine.Move, *engine.Result) bool { steps++; return true }})
	if m.Ending() == nil || m.Ending().Kind != engine.Exited {
		t.Fatalf("it ended as %+v", m.Ending())
	}
	return float64(questions) / float64(steps)
}

func TestAStepCostsNoMoreInALargerCrowd(t *testing.T) {
	for name, round := range crowds {
		for machine, config := range crowdedMachines {
			if few, many := questionsPerStep(t, config, 40, round), questionsPerStep(t, config, 200, round); many > 2*few+1 {
				t.Errorf("%s on %s: %.1f questions a step among 40 threads, and %.1f among 200", name, machine, few, many)
			}
		}
	}
}

func TestAThreadWithMuchPrivateMemoryIsStillSeenToSpin(t *testing.T) {
	m := enginetest.Boot(t, engine.Config{}, "volatile int go; int main(void) { char mine[1 << 20]; mine[go] = 1; while (!go) {} return mine[go]; }")
	if halt := drive.Run(t.Context(), m, drive.Options{Steps: 100_000}); halt != drive.Deadlocked {
		t.Errorf("it halted with %v", halt)
	}
}
