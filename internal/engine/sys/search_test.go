package sys_test

import (
	"fmt"
	"slices"
	"testing"

	"molinete/internal/check"
	"molinete/internal/engine"
	"molinete/internal/engine/sys"
	"molinete/internal/engine/taint"
)

func boot(t *testing.T, globals, body string) *engine.Machine {
	t.Helper()
	const frame = `#include <assert.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>
%s
int main(void) { %s }`
	m, err := sys.Boot(compile(t, fmt.Sprintf(frame, globals, body)), engine.Setup{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func search(t *testing.T, globals, body string) *check.Report {
	t.Helper()
	return check.Run(t.Context(), boot(t, globals, body), check.Options{})
}

// Each program fails for some random or clock value, which reaches the failure by a different way.
func TestAValueThatMattersIsNeverTakenForZero(t *testing.T) {
	for _, c := range [][2]string{
		{"", "assert(rand() != 12345);"},
		{"", "assert(rand() % 1000 != 500);"},
		{"", "int r = rand(); assert(r % 2 + r % 4 != 4);"},
		{"", "assert(drand48() < 0.3 || drand48() != 0.5);"},
		{"", "assert(time(NULL) % 1000 != 77);"},
		{"", "struct timeval t; gettimeofday(&t, NULL); assert(t.tv_usec != 77);"},
		{"int cells[2];", "cells[rand() / 1000 % 3] = 1;"},
		{"", "struct timeval t; gettimeofday(&t, 0); int late = 0; if (t.tv_usec == 77) late = 1; assert(!late);"},
		{"", "struct timeval t; gettimeofday(&t, 0); int late[1] = {0}; if (t.tv_usec == 77) late[0] = 1; assert(!late[0]);"},
		{"", "struct timeval t; gettimeofday(&t, 0); int late[1]; if (t.tv_usec == 77) late[1] = 1;"},
		{"", "struct timeval t; gettimeofday(&t, 0); int zero = 0; if (t.tv_usec == 77) zero = 1 / zero;"},
		{"", "struct timeval t; gettimeofday(&t, 0); while (t.tv_usec == 77) ;"},
		{"void *f(void *p) { *(int *)p = 2; }", `pthread_t h; int v; struct timeval t; gettimeofday(&t, 0);
			pthread_create(&h, 0, f, &v); if (t.tv_usec == 77) v = 1; pthread_join(h, 0);`},
		{"", "return 1 / (rand() - 77);"},
		{"", "int a = rand(), b; memcpy(&b, &a, sizeof a); assert(b != 77);"},
		{"struct { int *p; } s, t; int v;", "s.p = &v; t = s; *t.p = rand(); assert(v != 77);"},
		{"int v; int *table[] = {&v};", "*table[0] = rand(); assert(v != 77);"},
		{"int v;", "long p = (long)&v; *(int *)(p + 0) = rand(); assert(v != 77);"},
		{"int f(void) { static int last; int was = last; return last = rand(), was; }", "sleep(f()); assert(f() != 77);"},
		{"int f(void) { return rand(); }", "int (*volatile g)(void) = f; assert(g() != 77);"},
		{"int f(int n, int v) { return n ? f(n - 1, rand()) : v; }", "assert(f(2, 0) != 77);"},
		{"int f(int n, ...) { va_list l; va_start(l, n); return va_arg(l, int); }", "assert(f(1, rand()) != 77);"},
		{"void *f(void *p) { return (void *)random(); }", "pthread_t t; void *v; pthread_create(&t, 0, f, 0); pthread_join(t, &v); assert(v != (void *)77);"},
		{"void *f(void *p) { assert(*(int *)p != 77); }", "pthread_t t; int v = rand(); pthread_create(&t, 0, f, &v); pthread_join(t, 0);"},
		{"", "int p[2], a = rand(), b; pipe(p); write(p[1], &a, 4); read(p[0], &b, 4); assert(b != 77);"},
		{"", `char s[16]; sprintf(s, "%d", rand()); assert(atoi(s) != 77);`},
		{"", `FILE *f = tmpfile(); int b; fprintf(f, "%d", rand()); rewind(f); fscanf(f, "%d", &b); assert(b != 77);`},
		{"", `assert(printf("%d", rand()) != 3);`},
		{"", `char s[2] = "a"; puts(s + rand() / 7 % 5);`},
		{"int v; void f(void) { assert(v != 77); }", "atexit(f); v = rand();"},
		{"int v;", "__sync_fetch_and_add(&v, rand()); assert(v != 77);"},
	} {
		if report := search(t, c[0], c[1]); report.Complete && !report.Has(check.Violated) {
			t.Errorf("everything holds of %s %s", c[0], c[1])
		}
	}
}

func TestAValueThatIsOnlyShownLeavesOneRun(t *testing.T) {
	for _, c := range [][2]string{
		{"", "srand(time(NULL)); usleep(rand()); sleep(drand48() * 3);"},
		{"int roll(int n) { return rand() % n; }", "usleep(roll(100000)); assert(roll(1) == 0);"},
		{"", `clock_t t = clock(); printf("%f", (double)(clock() - t) / CLOCKS_PER_SEC);`},
		{"", `struct timeval a, b; gettimeofday(&a, 0); gettimeofday(&b, 0); timersub(&b, &a, &b); printf("%ld", b.tv_usec);`},
		{"", `char s[32]; time_t t = time(0); strftime(s, 32, "%T", localtime(&t)); puts(s);`},
		{"struct node { int v; struct node *next; };", `struct node *n = malloc(sizeof *n); n->v = rand(); printf("%d", n->v); free(n);`},
		{"void say(char *f, ...) { va_list l; va_start(l, f); vprintf(f, l); }", `say("%d", rand());`},
		{"", `fprintf(fopen("log", "w"), "%d", abs(rand()));`},
		{"pthread_mutex_t m;", `struct timespec t; clock_gettime(CLOCK_REALTIME, &t); t.tv_nsec += 500000000;
			if (t.tv_nsec >= 1000000000) { t.tv_sec++; t.tv_nsec -= 1000000000; } pthread_mutex_timedlock(&m, &t);`},
		{"", `struct timeval a, b; gettimeofday(&a, 0); gettimeofday(&b, 0); long s = b.tv_sec - a.tv_sec, us;
			if (b.tv_usec < a.tv_usec) { s--; us = 1000000 + b.tv_usec - a.tv_usec; } else us = b.tv_usec - a.tv_usec;
			printf("%ld.%06ld", s, us);`},
	} {
		if report := search(t, c[0], c[1]); !report.Complete || report.Has(check.Violated) || len(report.Outcomes) != 1 {
			t.Errorf("%s %s: %v, with %d outcomes", c[0], c[1], report.Reason, len(report.Outcomes))
		}
	}
}

func TestGlobalsThatHoldUnchosenValuesAreNamed(t *testing.T) {
	report := search(t, "int die, any, items[2], plain;", "die = rand() % 6; any = rand(); items[1] = rand() % 100; plain = 1;")
	if want := []string{"any", "items"}; !slices.Equal(report.Arbitrary, want) || len(report.Outcomes) != 6 {
		t.Errorf("got %v and %d outcomes", report.Arbitrary, len(report.Outcomes))
	}
}

func TestASampledValueIsNamedAndAPollingLoopEnds(t *testing.T) {
	report := search(t, "", "time_t end = time(NULL) + 100; while (time(NULL) < end) ;")
	if report.Complete || report.Reason.Args.Get("name") != "time" || len(report.Outcomes) != 1 || report.Has(check.Violated) {
		t.Errorf("got %v and %d outcomes", report.Reason, len(report.Outcomes))
	}
}

func TestOnlyCountersThatDecideNothingAreFrozen(t *testing.T) {
	for body, want := range map[string]bool{
		`for (;;) printf("%d", n++);`:                        true,
		`for (int i = 0;; i++) printf("%d", n = i);`:         true,
		`for (;;) __sync_fetch_and_add(&n, 1);`:              true,
		`for (;;) assert(n++ != 70000);`:                     false,
		`for (int *p = &n;; n++) if (*p == 70000) puts("");`: false,
		`for (;;) cells[n++ / 70000] = 0;`:                   false,
		`for (int i = 0; i < 70000; i++) n++;`:               false,
	} {
		if got := taint.Freeze(boot(t, "int n, cells[1];", body)) != nil; got != want {
			t.Errorf("%s: frozen is %t", body, got)
		}
	}
}

func TestCountersThatReachAnOutcomeStayInAProgramThatEnds(t *testing.T) {
	for body, want := range map[string]bool{
		`for (int i = 0; !stop; i++) printf("%d", i);`: true,
		`while (!stop) printf("%d", n++);`:             false,
		`int i = 0; while (!stop) i++; n = i;`:         false,
		`int i = 0; while (!stop) i++; return i;`:      false,
	} {
		if got := taint.FreezeOutsideOutcomes(boot(t, "int n, stop;", body)) != nil; got != want {
			t.Errorf("%s: frozen is %t", body, got)
		}
	}
}
