package engine_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"molinete/internal/engine"
	"molinete/internal/engine/enginetest"
	"molinete/internal/hw"
)

const waitedOn = `#include <signal.h>
#include <string.h>
#include <sys/wait.h>
pthread_mutex_t m, n, *made; pthread_cond_t c; pthread_rwlock_t rw; pthread_barrier_t all; sem_t s; pthread_once_t once;
int x, ends[2]; pthread_t victim; struct timespec soon = {0, 5000};
void nothing(int signal) { x++; }
void begin(void) { sem_init(&s, 0, 1); pthread_barrier_init(&all, 0, 3); pipe(ends); made = calloc(1, sizeof *made); }`

var waysToWait = []string{
	"pthread_mutex_lock(&m); x++; pthread_mutex_unlock(&m);",
	"pthread_mutex_lock(&n); pthread_mutex_lock(&m); usleep(3); pthread_mutex_unlock(&m); pthread_mutex_unlock(&n);",
	"pthread_mutex_lock(&m); pthread_cond_wait(&c, &m); pthread_mutex_unlock(&m);",
	"pthread_mutex_lock(&m); pthread_cond_timedwait(&c, &m, &soon); pthread_mutex_unlock(&m);",
	"if (!pthread_mutex_timedlock(&m, &soon)) pthread_mutex_unlock(&m); soon.tv_nsec += 900;",
	"pthread_cond_signal(&c); x = 1; pthread_cond_broadcast(&c);",
	"sem_wait(&s); x--; sem_post(&s);",
	"pthread_rwlock_rdlock(&rw); sched_yield(); pthread_rwlock_unlock(&rw);",
	"pthread_rwlock_wrlock(&rw); x = 2; pthread_rwlock_unlock(&rw);",
	"pthread_barrier_wait(&all);",
	"set_priority(x & 3); disable_interrupts(); x++; usleep(1); enable_interrupts();",
	"pthread_mutex_lock(made); x++; memset(made, 0, sizeof *made);",
	"if (x > 4) free(made);",
	"futex_wait(&x, 1); futex_wake(&x);",
	"char byte; if (x & 1) read(ends[0], &byte, 1); else write(ends[1], &byte, 1);",
	"victim = pthread_self(); signal(SIGUSR1, nothing); sem_wait(&s); pthread_kill(victim, SIGUSR1); sem_post(&s);",
	"if (fork() == 0) { pthread_mutex_lock(&n); exit(0); } wait(0);",
}

func TestTheWaitCacheChangesNoAnswer(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		config := engine.Config{
			Model: hw.Models[random.IntN(4)], Cores: random.IntN(4), Spurious: random.IntN(4) == 0,
			Wake:  []engine.Wake{engine.WakeAny, engine.WakeAny, engine.WakeFIFO}[random.IntN(3)],
			Sched: []engine.Sched{engine.SchedAny, engine.SchedPriority, engine.SchedRoundRobin}[random.IntN(3)],
		}
		ways, bodies := random.Perm(len(waysToWait))[:4], make([]string, 7)
		for i := range bodies {
			bodies[i] = "pthread_once(&once, begin); for (int i = 0; i < 6; i++) { " + waysToWait[ways[random.IntN(len(ways))]] + " }"
		}
		plain := enginetest.Boot(t, config, enginetest.Threads(waitedOn, bodies...))
		listed := plain.Clone()
		if listed.CacheWaitsPast(random.IntN(4)); seed%2 == 0 {
			plain.Listener, listed.Listener = func(engine.Event) {}, func(engine.Event) {}
		}
		for step := range 400 {
			if step%3 == 2 || seed%3 > 0 { // it must also catch up after several moves
				if differs := compareAnswers(plain, listed); differs != "" {
					t.Fatalf("seed %d, step %d, %+v: %s differ\n%q", seed, step, config, differs, bodies)
				}
			}
			moves := plain.Moves(nil)
			if len(moves) == 0 {
				break
			}
			move := moves[random.IntN(len(moves))]
			if random.IntN(500) == 0 && plain.Allowed(engine.Move{Kind: engine.Stop, Thread: move.Thread}) {
				move = engine.Move{Kind: engine.Stop, Thread: move.Thread}
			}
			plain.Apply(move)
			listed.Apply(move)
		}
	}
}

func compareAnswers(plain, listed *engine.Machine) (differs string) {
	var able, listedAble engine.ThreadSet
	plain.AddAble(&able)
	listed.AddAble(&listedAble)
	sleeper, _ := plain.FirstSleeper()
	listedSleeper, _ := listed.FirstSleeper()
	switch {
	case plain.Fingerprint() != listed.Fingerprint():
		return "the states"
	case !slices.Equal(plain.Moves(nil), listed.Moves(nil)):
		return "the moves"
	case able != listedAble:
		return "the able threads"
	case sleeper != listedSleeper:
		return "the first sleepers"
	default:
		return ""
	}
}
