package drive_test

import (
	"strconv"
	"strings"
	"testing"

	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/engine/enginetest"
	"molinete/internal/hw"
)

// In each of these, N threads take turns to add to a count ten times.
var crowds = map[string]string{
	"mutex":   "pthread_mutex_lock(&m); count++; pthread_mutex_unlock(&m);",
	"ring":    "sem_wait(&turn[me]); count++; sem_post(&turn[(me + 1) % N]);",
	"barrier": "usleep(100); __sync_fetch_and_add(&count, 1); pthread_barrier_wait(&all);",
}

func bootCrowd(tb testing.TB, config engine.Config, threads int, round string) *engine.Machine {
	return enginetest.Boot(tb, config, strings.NewReplacer("ROUND", round, "THREADS", strconv.Itoa(threads)).Replace(`
#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <unistd.h>
#define N THREADS
pthread_mutex_t m; pthread_barrier_t all; sem_t turn[N]; volatile long count;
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

func BenchmarkCrowd(b *testing.B) {
	for name, round := range crowds {
		for _, threads := range []int{100, 1000} {
			b.Run(name+"/"+strconv.Itoa(threads), func(b *testing.B) {
				start := bootCrowd(b, engine.Config{}, threads, round)
				for b.Loop() {
					drive.Run(b.Context(), start.Clone(), drive.Options{Seed: 1})
				}
			})
		}
	}
}

func TestAThreadWithMuchPrivateMemoryIsStillSeenToSpin(t *testing.T) {
	m := enginetest.Boot(t, engine.Config{}, "volatile int go; int main(void) { char mine[1 << 20]; mine[go] = 1; while (!go) {} return mine[go]; }")
	if halt := drive.Run(t.Context(), m, drive.Options{Steps: 100_000}); halt != drive.Deadlocked {
		t.Errorf("it halted with %v", halt)
	}
}
