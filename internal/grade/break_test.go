package grade_test

import (
	"context"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"molinete/internal/check"
	"molinete/internal/course"
	"molinete/internal/course/catalog"
	"molinete/internal/engine"
	"molinete/internal/grade"
	"molinete/internal/hw"
	"molinete/internal/session/saved"
)

// twoThreads runs body in threads A and B, which main has started after the moves of started.
func twoThreads(body string, model hw.Model) saved.Document {
	return saved.Document{Machine: engine.Config{Model: model}, Source: `#include <pthread.h>
#include <semaphore.h>
#include <unistd.h>
#include <molinete.h>
volatile int flag[2], held, turn; sem_t never; pthread_t a, b;
void *worker(void *arg) { int me = (long)arg; ` + body + ` return 0; }
int main(void) { sem_init(&never, 0, 0); pthread_create(&a, 0, worker, 0); pthread_create(&b, 0, worker, (void *)1); pthread_exit(0); }`}
}

const (
	started    = "0s 0s 0s 0s "
	flagsFirst = "for (;;) { cs_request(); flag[me] = 1; while (flag[1 - me]); cs_enter(0); cs_leave(0); flag[me] = 0; }"
	spinLock   = "for (;;) { cs_request(); while (test_and_set(&held)); cs_enter(0); cs_leave(0); held = 0; }"
	alternate  = "for (;;) { noncritical(); cs_request(); while (turn != me); cs_enter(0); cs_leave(0); turn = 1 - me; }"
	polite     = "for (;;) { cs_request(); flag[me] = 1; while (flag[1 - me]) { flag[me] = 0; flag[me] = 1; } cs_enter(0); cs_leave(0); flag[me] = 0; }"
	stranding  = "if (me) { if (turn) sem_wait(&never); } else for (;;) { turn = 1; turn = 0; }"
	dozing     = "cs_request(); flag[me] = 1; while (flag[1 - me]) usleep(10); cs_enter(0); cs_leave(0); flag[me] = 0;"
	signalling = "if (me) while (!held); else { held = 1; while (!turn); } turn = 1;"
)

func TestBreaking(t *testing.T) {
	solved, failed := grade.Solved, grade.Failed
	for _, c := range []struct {
		name, body string
		model      hw.Model
		property   check.Property
		moves      string
		status     grade.Status
		says       string
	}{
		{"spinning deadlock", flagsFirst, hw.SC, check.DeadlockFree, "1s 2s 1s 2s", solved, "A and B only wait"},
		{"one step short of it", flagsFirst, hw.SC, check.DeadlockFree, "1s 2s 1s", failed, "Not broken"},
		{"spinning while the holder is merely not run", spinLock, hw.SC, check.DeadlockFree, "1s 1s 2s 2s 2s 2s", failed, "Not broken"},
		{"an unfair loop", spinLock, hw.SC, check.StarvationFree, "1s 1s 2s 2s 2s 2s", failed, "A could move"},
		{"starvation", spinLock, hw.SC, check.StarvationFree, "2s 1s 1s 2s 1s 1s 1s 1s 1s", solved, "for ever"},
		{"starvation, and then more", spinLock, hw.SC, check.StarvationFree, "2s 1s 1s 2s 1s 1s 1s 1s 1s 1s 1s 1s 2s 2s", solved, "for ever"},
		{"a loop that does not close", spinLock, hw.SC, check.StarvationFree, "2s 1s 1s 2s 1s 1s", failed, "Not broken"},
		{"starvation is progress", spinLock, hw.SC, check.Progress, "2s 1s 1s 2s 1s 1s 1s 1s 1s", failed, "nobody"},
		{"livelock", polite, hw.SC, check.Progress, "1s 2s 1s 2s 1s 2s 1s 2s 1s 2s", solved, "for ever"},
		{"livelock is no deadlock", polite, hw.SC, check.DeadlockFree, "1s 2s 1s 2s 1s 2s 1s 2s 1s 2s", failed, ""},
		{"waiting for a resting thread", alternate, hw.SC, check.Progress, "2s 2s 2s", solved, "for ever"},
		{"a resting thread can leave", alternate, hw.SC, check.StuckFree, "2s 2s 2s", failed, ""},
		{"stranded", stranding, hw.SC, check.StuckFree, "1s 2s", solved, "B only waits"},
		{"stranded is no deadlock", stranding, hw.SC, check.DeadlockFree, "1s 2s", failed, ""},
		{"not stranded", stranding, hw.SC, check.StuckFree, "2s 1s", failed, ""},
		{"a store kept in its buffer", signalling, hw.TSO, check.Termination, "1s 1s 2s 1s 2s", failed, "never leaves the buffer of A"},
		{"a stale value read for ever", signalling, hw.Weak, check.Termination, "1s 1d 1s 2s1 1s 2s1", failed, "stale"},
		{"exclusion on TSO", flagsFirst, hw.TSO, check.Exclusion, "1s 2s 1s 2s 1s 2s 1s 2s", solved, "You broke it"},
		{"the same moves on SC", flagsFirst, hw.SC, check.Exclusion, "1s 2s 1s 2s 1s 2s 1s 2s", failed, ""},
		{"a move of another machine", flagsFirst, hw.SC, check.Exclusion, "1s 1s 1d", grade.Refused, "cannot happen"},
		{"stopping the holder", spinLock, hw.SC, check.DeadlockFree, "1s 1s 1x 2s", grade.Refused, "stops thread A"},
	} {
		t.Run(c.name, func(t *testing.T) {
			task := grade.Challenge{Kind: grade.Break, Program: twoThreads(c.body, c.model), Properties: []check.Property{c.property}}
			expect(t, task.Judge(t.Context(), runOf(c.moves), grade.Limits{}), c.status, c.says)
		})
	}
}

func runOf(moves string) (doc saved.Document) {
	for move := range strings.FieldsSeq(started + moves) {
		doc.Moves = append(doc.Moves, saved.Move(move))
	}
	return doc
}

func TestStoppingCountsWhereItIsAllowed(t *testing.T) {
	c := grade.Challenge{Kind: grade.Break, Program: twoThreads(spinLock, hw.SC), Properties: []check.Property{check.DeadlockFree}, AllowStop: true}
	expect(t, c.Judge(t.Context(), runOf("1s 1s 1x 2s"), grade.Limits{}), grade.Solved, "B only waits")
	expect(t, c.Judge(t.Context(), runOf("1x 2x"), grade.Limits{}), grade.Failed, "")
}

func TestAnIdleThreadIsNotStranded(t *testing.T) {
	doc := saved.Document{Source: `#include <pthread.h>
#include <unistd.h>
volatile int x;
void *flip(void *arg) { for (;;) x = !x; }
int main(void) { pthread_t t; pthread_create(&t, 0, flip, 0); pause(); }`}
	c := grade.Challenge{Kind: grade.Break, Program: doc, Properties: []check.Property{check.StuckFree}}
	start, err := c.Boot()
	if err != nil {
		t.Fatal(err)
	}
	if got := check.Run(t.Context(), start, check.Options{}).Results[check.StuckFree].Verdict; got != check.Holds {
		t.Errorf("the check says %s", got)
	}
	expect(t, c.Judge(t.Context(), doc.WithTrace(randomRun(start, 1), -1), grade.Limits{}), grade.Failed, "Not broken")
}

// The judge reads one run and searches on from its end, where the checker reads the whole reduced graph.
func TestTheJudgeAgreesWithTheChecker(t *testing.T) {
	programs := map[string]saved.Document{}
	for _, body := range []string{flagsFirst, spinLock, alternate, polite, stranding, signalling, dozing} {
		for _, model := range []hw.Model{hw.SC, hw.TSO, hw.Weak} {
			programs[string(model)+": "+body] = twoThreads(body, model)
		}
	}
	for _, scenario := range catalog.All() {
		programs[scenario.Name] = course.Document(scenario)
	}
	for name, program := range programs {
		c := grade.Challenge{Kind: grade.Break, Program: program}
		start, err := c.Boot()
		if err != nil {
			t.Fatal(err)
		}
		for p, found := range check.Run(t.Context(), start, check.Options{Properties: check.Properties, Timeout: time.Second / 4}).Results {
			c.Properties = []check.Property{p}
			if found.Verdict == check.Violated {
				if result := c.JudgeRun(t.Context(), start, program.WithTrace(found.Trace.Flatten(start, 9999), -1)); result.Status != grade.Solved {
					t.Errorf("%s: the checker's trace for %s is %s: %s", name, p, result.Status, result.Text["en"])
				}
			}
			for seed := uint64(0); found.Verdict == check.Holds && seed < 3; seed++ {
				ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond) // a large future takes long to rule out
				result := c.JudgeRun(ctx, start, program.WithTrace(randomRun(start, seed), -1))
				if cancel(); result.Status == grade.Solved {
					t.Errorf("%s: %s holds, yet run %d broke it: %s", name, p, seed, result.Text["en"])
				}
			}
		}
	}
}

func randomRun(start *engine.Machine, seed uint64) (run []engine.Move) {
	m, random := start.Clone(), rand.New(rand.NewPCG(seed, 1))
	for moves := m.Moves(nil); len(moves) > 0 && len(run) < 150; moves = m.Moves(nil) {
		run = append(run, moves[random.IntN(len(moves))])
		m.Apply(run[len(run)-1])
	}
	return run
}

func TestAStoredAttemptIsJudgedOnTheMachineThatItWasMadeOn(t *testing.T) {
	source := "#include <assert.h>\n#include <unistd.h>\nint main(void) { assert(isatty(9) == 0); }"
	c := grade.Challenge{Kind: grade.Break, Program: saved.Document{Version: 1, Source: source}, Properties: []check.Property{check.Assertions}}
	for version, want := range map[int]grade.Status{1: grade.Solved, 2: grade.Failed} {
		result := c.Judge(t.Context(), saved.Document{Version: version, Moves: []saved.Move{"0s", "0s"}}, grade.Limits{})
		if result.Status != want || result.Run.Version != version {
			t.Errorf("an attempt of format %d is %s, with a run of format %d", version, result.Status, result.Run.Version)
		}
	}
}
