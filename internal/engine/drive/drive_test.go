package drive_test

import (
	"strings"
	"testing"

	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/engine/enginetest"
	"molinete/internal/hw"
)

func run(t *testing.T, config engine.Config, seed uint64, source string) (output string, halt drive.Halt) {
	t.Helper()
	var printed strings.Builder
	m := enginetest.Boot(t, config, source)
	m.Output = func(_ int, text []byte) { printed.Write(text) }
	halt = drive.Run(t.Context(), m, drive.Options{Seed: seed, Steps: 100_000})
	return printed.String(), halt
}

func printer(letter string) string { return "for (int i = 0; i < 6; i++) putchar('" + letter + "');" }

func TestOneSeedGivesOneRun(t *testing.T) {
	source, seen := enginetest.Threads("", printer("a"), printer("b")), map[string]bool{}
	for seed := range uint64(10) {
		first, _ := run(t, engine.Config{}, seed, source)
		if second, _ := run(t, engine.Config{}, seed, source); first != second {
			t.Errorf("seed %d gave %s and %s", seed, first, second)
		}
		seen[first] = true
	}
	if len(seen) < 5 {
		t.Errorf("ten seeds gave only %v", seen)
	}
}

func TestWatchingARunDoesNotChangeIt(t *testing.T) {
	const adder = `for (int i = 0; i < 30000; i++) { show("one", 0); count++; if (i % 9000 == 0) for (int j = 0; j < 99; j++) while (stop) {} }`
	start := enginetest.Boot(t, engine.Config{}, enginetest.Threads("int count; volatile int stop;", adder, adder))
	for _, steps := range []int{0, 100_001} {
		unwatched, watched := start.Clone(), start.Clone()
		drive.Run(t.Context(), unwatched, drive.Options{Steps: steps})
		drive.Run(t.Context(), watched, drive.Options{Steps: steps, Observe: func(engine.Move, *engine.Result) bool { return true }})
		if unwatched.Fingerprint() != watched.Fingerprint() || unwatched.Clock() != watched.Clock() {
			t.Errorf("the runs of %d steps differ", steps)
		}
	}
}

func TestRoundRobinTakesTurnsOfAQuantum(t *testing.T) {
	for _, cores := range []int{0, 1} {
		config := engine.Config{Sched: engine.SchedRoundRobin, Quantum: 3, Cores: cores}
		if got, _ := run(t, config, 1, enginetest.Threads("", printer("a"), printer("b"))); got != "aaabbbaaabbb" {
			t.Errorf("%d cores: %s", cores, got)
		}
	}
}

func TestTheHighestPriorityGetsTheCore(t *testing.T) {
	source := enginetest.Threads("", "set_priority(1); usleep(1); "+printer("a"), "set_priority(2); usleep(1); "+printer("b"))
	for seed := range uint64(10) {
		got, _ := run(t, engine.Config{Sched: engine.SchedPriority, Cores: 1}, seed, source)
		if !strings.Contains(got, "bbbbbb") {
			t.Errorf("a came between b's steps: %s", got)
		}
	}
}

func TestSleepersWakeInOrderOfVirtualTime(t *testing.T) {
	source := enginetest.Threads("volatile int done;",
		"sleep(3600); putchar('c'); done = 1;", "usleep(900000); putchar('a');", "sleep(1); putchar('b');", "while (!done) {} putchar('d');")
	if got, halt := run(t, engine.Config{}, 1, source); got != "abcd" || halt != drive.Ended {
		t.Errorf("got %s, halt %d", got, halt)
	}
}

func TestDeadlocks(t *testing.T) {
	const globals = "volatile int x, y; pthread_mutex_t m; pthread_cond_t c;"
	for name, c := range map[string]struct {
		config engine.Config
		bodies []string
		want   drive.Halt
	}{
		"locking twice":          {bodies: []string{"pthread_mutex_lock(&m); pthread_mutex_lock(&m);"}, want: drive.Deadlocked},
		"spinning on each other": {bodies: []string{"while (!x) {} y = 1;", "int n = 0; while (!y) n++; x = 1;"}, want: drive.Deadlocked},
		"spinning with a sleep":  {bodies: []string{"while (!x) sleep(1);"}, want: drive.Deadlocked},
		"a private loop":         {bodies: []string{"for (;;) {}"}, want: drive.Deadlocked},
		"storing the same value": {config: engine.Config{Model: hw.TSO}, bodies: []string{"while (!x) y = 1;"}, want: drive.Deadlocked},
		"interrupts off":         {config: engine.Config{Cores: 1}, bodies: []string{"disable_interrupts(); y = 1; while (!x) {}", "while (!y) {} x = 1;"}, want: drive.Deadlocked},
		"a lost signal": {
			config: engine.Config{Spurious: true}, want: drive.Deadlocked,
			bodies: []string{"pthread_mutex_lock(&m); while (!x) pthread_cond_wait(&c, &m);"},
		},
		"a slow setter":     {bodies: []string{"while (!x) {}", "for (int i = 0; i < 500; i++) y; x = 1;"}, want: drive.Ended},
		"a rare choice":     {bodies: []string{"while (choose(300)) {}"}, want: drive.Ended},
		"printing for ever": {bodies: []string{"for (;;) putchar('.');"}, want: drive.OutOfSteps},
	} {
		for seed := range uint64(5) {
			if _, halt := run(t, c.config, seed, enginetest.Threads(globals, c.bodies...)); halt != c.want {
				t.Errorf("%s, seed %d: halt %d, want %d", name, seed, halt, c.want)
			}
		}
	}
}

func TestThreadsThatMeetAtABarrierAreNotDeadlocked(t *testing.T) {
	const source = `#include <pthread.h>
#include <stdlib.h>
pthread_barrier_t gate; int rare;
void *draw(void *arg) { for (;;) { pthread_barrier_wait(&gate); if (rand() % 100 == 0) rare = !rare; } }
int main(void) { pthread_t t; pthread_barrier_init(&gate, 0, 2); pthread_create(&t, 0, draw, 0); for (;;) pthread_barrier_wait(&gate); }`
	for seed := range uint64(4) {
		if halt := drive.Run(t.Context(), enginetest.Boot(t, engine.Config{}, source), drive.Options{Seed: seed, Steps: 5000}); halt != drive.OutOfSteps {
			t.Errorf("seed %d halts with %d", seed, halt)
		}
	}
}
