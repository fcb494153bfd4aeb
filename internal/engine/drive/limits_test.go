package drive_test

import (
	"testing"

	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/engine/enginetest"
	"molinete/internal/engine/observe"
	"molinete/internal/hw"
)

func TestOnlyLoopsWithNoWayOutAreEndless(t *testing.T) {
	const globals = `#include <signal.h>
volatile long n; int ends[2];
void quit(void) { if (n < 0) exit(1); } void forever(void) { for (;;) n++; } int count(int k) { return k ? count(k - 1) : n++; }
void *quitter(void *arg) { quit(); return 0; } void *helper(void *arg) { return 0; } void handler(int signal) { exit(0); }`
	for bodies, want := range map[[2]string]bool{
		{"for (;;) n++;", ""}: true,
		{"while (1) { printf(\"%ld\", n); sleep(1); }", "do n--; while (1);"}: true,
		{"forever(); exit(0);", ""}:                                                                 true,
		{"again: n++; assert(n); goto again;", ""}:                                                  true,
		{"signal(SIGINT, handler); forever();", ""}:                                                 true,
		{"for (;;) { pthread_t t; pthread_create(&t, 0, helper, 0); pthread_detach(t); n++; }", ""}: true,
		{"while (n >= 0) n++;", ""}:                                                                 false,
		{"for (;;) if (++n < 0) break;", ""}:                                                        false,
		{"for (;;) if (++n < 0) pthread_exit(0);", ""}:                                              false,
		{"for (;;) { n++; quit(); }", ""}:                                                           false,
		{"void (*volatile f)(void) = quit; for (;;) { n++; f(); }", ""}:                             false,
		{"for (;;) { pthread_t t; pthread_create(&t, 0, quitter, 0); pthread_join(t, 0); }", ""}:    false,
		{"forever();", "sleep(100);"}:                                                               false,
		{"forever();", "while (count(3) >= 0) {}"}:                                                  false,
		{"alarm(100); forever();", ""}:                                                              false,
		{"pipe(ends); for (;;) { n++; write(ends[1], \"\", 0); }", ""}:                              false,
	} {
		m := enginetest.Boot(t, engine.Config{}, enginetest.Threads(globals, bodies[:]...))
		got := false
		for seed := range uint64(8) { // a thread that is about to end may hide it for a moment
			if halt := drive.Run(t.Context(), m, drive.Options{Seed: seed, Steps: 100}); halt != drive.OutOfSteps {
				t.Fatalf("%q: it halted with %v", bodies, halt)
			}
			_, endless := observe.Endless(m)
			got = got || endless
		}
		if got != want {
			t.Errorf("%q: endless is %v", bodies, got)
		}
	}
}

func TestALoopWhoseConditionCannotChangeIsEndless(t *testing.T) {
	const globals = `#include <signal.h>
volatile long n; volatile int stop, pointed, handled, passed, chained, flag[2], limit = 5, *volatile pointer = &pointed;
struct { int on, count; } state = {1}; void handler(int signal) { handled = 1; } void set(volatile int *p) { *p = 1; }
void finish(void) { stop = 1; } void spin(int i, int end) { while (i < end) n++; }`
	const later = "for (;;) if (++n > 1e9) "
	for bodies, want := range map[[2]string]bool{
		{"while (!stop) n++;", ""}:                                                true,
		{"while (!flag[1] && state.on) n++;", ""}:                                 true,
		{"for (int i = 0; i < limit;) n++;", ""}:                                  true,
		{"for (int i = 0, j = 0; j < 3; i++) n += i;", ""}:                        true,
		{"for (int i = 0; i < 3; i++) spin(i, 2);", ""}:                           true,
		{"while (!stop) n++;", later + "stop = 1;"}:                               false,
		{"while (!stop) n++;", later + "stop = n > 0 && limit;"}:                  false,
		{"while (!stop) n++;", later + "finish();"}:                               false,
		{"while (!stop) n++;", later + "__sync_fetch_and_or(&stop, 1);"}:          false,
		{"while (!flag[1]) n++;", later + "flag[n & 1] = 1;"}:                     false,
		{"while (!pointed) n++;", later + "*pointer = 1;"}:                        false,
		{"while (!passed) n++;", later + "set(&passed);"}:                         false,
		{"while (!passed) n++;", later + "*(n & 1 ? &passed : &stop) = 1;"}:       false,
		{"signal(SIGINT, handler); while (!handled) n++;", ""}:                    false,
		{"while (!stop) { n++; if (chained) stop = 1; }", later + "chained = 1;"}: false,
		{"for (int i = 0; !i;) if (++n > 1e9) i = 1;", ""}:                        false,
		{"for (int i = 0, j = 0; !j;) { j = i; i = ++n > 1e9; }", ""}:             false,
	} {
		for _, config := range []engine.Config{{}, {Model: hw.Weak}} {
			m := enginetest.Boot(t, config, enginetest.Threads(globals, bodies[:]...))
			got := false
			for seed := range uint64(30) {
				drive.Run(t.Context(), m, drive.Options{Seed: seed, Steps: 7})
				_, endless := observe.Endless(m)
				got = got || endless
			}
			if got != want {
				t.Errorf("%q on %v: endless is %v", bodies, config.Model, got)
			}
		}
	}
}

func TestOnlyAWriteThatCanBeReachedEndsALoop(t *testing.T) {
	for rest, want := range map[string]bool{
		"pthread_join(t, 0); stop = 1;":                               true,
		"for (;;) { n++; if (asked) finish(); }":                      true,
		"for (;;) { if (asked) finish(); if (++n > 1e9) asked = 1; }": false,
		"for (int i = 0;; i = ++n > 1e9) if (i) stop = 1;":            false,
	} {
		m := enginetest.Boot(t, engine.Config{}, `#include <pthread.h>
volatile long n, stop, asked; void finish(void) { stop = 1; } void *work(void *arg) { while (!stop) n++; return 0; }
int main(void) { pthread_t t; pthread_create(&t, 0, work, 0); `+rest+"}")
		drive.Run(t.Context(), m, drive.Options{Steps: 100})
		if _, got := observe.Endless(m); got != want {
			t.Errorf("%s: endless is %v", rest, got)
		}
	}
}

func TestAStoreOnItsWayKeepsALoopFromBeingEndless(t *testing.T) {
	start := enginetest.Boot(t, engine.Config{Model: hw.Weak}, `#include <pthread.h>
#include <stdlib.h>
volatile int stop, n, m; void *work(void *arg) { while (!stop) n++; exit(0); }
int main(void) { pthread_t t; pthread_create(&t, 0, work, 0); stop = 1; for (;;) m++; }`)
	for seed := range uint64(200) {
		m := start.Clone()
		halt := drive.Run(t.Context(), m, drive.Options{Seed: seed, Observe: func(engine.Move, *engine.Result) bool {
			_, endless := observe.Endless(m)
			return !endless
		}})
		if halt != drive.Ended {
			t.Fatalf("seed %d: it halted with %v", seed, halt)
		}
	}
}

func TestWorkBetweenStepsCountsTowardsTheLimit(t *testing.T) {
	for _, body := range []string{
		"for (long i = 1; i; i = 3 * i + 2) {}",
		"while (n >= 0) { n++; for (int i = 1; i % 1000; i += 3) {} }",
		"while (n >= 0) free(malloc(n++ + (1 << 20)));",
		"char b[1 << 20]; for (long i = 1; i; i += 2) memset(b, i, sizeof b);",
	} {
		const turns = 1 << 20
		m := enginetest.Boot(t, engine.Config{}, enginetest.Threads("#include <string.h>\nvolatile long n;", body))
		if halt := drive.Run(t.Context(), m, drive.Options{Turns: turns}); halt != drive.OutOfTurns || m.Turns() > 2*turns {
			t.Errorf("%s: it halted with %v after %d turns", body, halt, m.Turns())
		}
	}
}

func TestLongFillsAndCopiesThatNobodyCanWatchTakeFewSteps(t *testing.T) {
	const source = `#include <assert.h>
#include <stdlib.h>
#include <string.h>
#define N (1 << 20)
char shared[N]; int *pointers[N / 8];
int main(void) {
  char *own = malloc(N), *other = malloc(N);
  assert(memset(own + 1, 7, N - 2) == own + 1 && !own[0] && own[1] == 7 && own[N - 2] == 7 && !own[N - 1]);
  assert(memcpy(shared, own, N) == shared && !shared[0] && shared[N - 2] == 7);
  memset(shared + 5, 9, N - 5);
  memmove(shared, shared + 3, N - 3);
  memcpy(other, shared, N);
  assert(other[1] == 7 && other[2] == 9);
  memmove(other + 1, other, 1000);
  assert(other[2] == 7 && other[3] == 9);
  int mine = 5;
  ((int **)own)[9] = &mine;
  memcpy(pointers, own, N);
  assert(*pointers[9] == 5);
  memset(own + N - 300, 1, 301);
}`
	m := enginetest.Boot(t, engine.Config{}, source)
	if drive.Run(t.Context(), m, drive.Options{Steps: 20}) != drive.Ended {
		t.Fatal("it took over 20 steps")
	}
	if end := m.Ending(); end.Kind != engine.Faulted || end.Pos.Line != 20 {
		t.Errorf("it ended as %s at line %d", end.Kind, end.Pos.Line)
	}
}

func TestALongFillThatOthersCanWatchGoesWordByWord(t *testing.T) {
	source := enginetest.Threads("#include <string.h>\nvolatile char a[1 << 16];", "memset((char *)a, 1, sizeof a);", "while (!a[0]) {} assert(a[65535]);")
	m := enginetest.Boot(t, engine.Config{}, source)
	if drive.Run(t.Context(), m, drive.Options{}); m.Ending().Kind != engine.AssertFailed {
		t.Errorf("it ended as %s", m.Ending().Kind)
	}
}

func TestGrowingAnArrayItemByItemCostsNoMoreThanItsItems(t *testing.T) {
	for _, home := range []string{"static", "auto"} {
		m := enginetest.Boot(t, engine.Config{}, `#include <assert.h>
#include <stdlib.h>
int main(void) {
  `+home+` int *items, *before; items = calloc(1 << 14, 4);
  for (int n = 1 << 14; n < 1 << 16; n++) { items = realloc(before = items, 4 * (n + 1)); assert(!items[n]); items[n] = n; }
  items = realloc(realloc(items, 4 * 60000), 4 << 16);
  assert(items[20000] == 20000 && items[59999] == 59999 && !items[60000]);
  before = items; items = realloc(items, 4);
  return *before;
}`)
		if halt := drive.Run(t.Context(), m, drive.Options{Turns: 1 << 20}); halt != drive.Ended {
			t.Fatalf("%s: it halted with %v", home, halt)
		}
		if end := m.Ending(); end.Kind != engine.Faulted || end.Pos.Line != 9 {
			t.Errorf("%s: it ended as %s at line %d", home, end.Kind, end.Pos.Line)
		}
	}
}
