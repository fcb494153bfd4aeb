package engine_test

import (
	"slices"
	"strings"
	"testing"

	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/engine/enginetest"
	"molinete/internal/engine/observe"
	"molinete/internal/engine/sys"
	"molinete/internal/hw"
	"molinete/internal/i18n"
)

// desk is a machine with its threads started, stepped by hand.
type desk struct {
	*testing.T
	m    *engine.Machine
	told []string
}

func sit(t *testing.T, config engine.Config, globals string, bodies ...string) *desk {
	t.Helper()
	d := &desk{T: t, m: enginetest.Boot(t, config, enginetest.Threads(globals, bodies...))}
	for range bodies {
		d.do(engine.Move{})
	}
	d.m.Listener = func(e engine.Event) {
		d.told = append(d.told, engine.ThreadName(e.Thread)+" "+i18n.English.Text(e.Brief()))
	}
	return d
}

func (d *desk) do(moves ...engine.Move) {
	d.Helper()
	for _, move := range moves {
		if !d.m.Allowed(move) {
			d.Fatalf("%+v is not allowed after %q", move, d.told)
		}
		d.m.Apply(move)
	}
}

func (d *desk) saw(want ...string) {
	d.Helper()
	if !slices.Equal(d.told, want) {
		d.Fatalf("got %q\nwant %q", d.told, want)
	}
	d.told = nil
}

func step(thread int) engine.Move  { return engine.Move{Thread: thread} }
func drain(thread int) engine.Move { return engine.Move{Kind: engine.Drain, Thread: thread} }

func TestAnIncrementIsALoadAnAddAndAStore(t *testing.T) {
	d := sit(t, engine.Config{}, "int count = 5;", "count++;", "count++;")
	d.do(engine.Move{Thread: 1, Grain: engine.ByOperation}, step(2), step(2))
	d.do(engine.Move{Kind: engine.Compute, Thread: 1}, step(1))
	d.saw("A load count = 5", "B load count = 5", "B store count = 6", "A compute 5 + 1 = 6", "A store count = 6")
}

func TestAStoreWaitsInItsBuffer(t *testing.T) {
	d := sit(t, engine.Config{Model: hw.TSO}, "int x, r[2];", "x = 1; r[0] = x; mfence();", "r[1] = x + x;")
	d.do(step(1), step(1), step(2), drain(1), step(2), step(1))
	d.saw("A store x = 1 (buffered)", "A load x = 1 (own buffer)", "B load x = 0", "A drain x = 1", "B load x = 1", "A store r[0] = 1 (buffered)")
	if d.m.Allowed(step(1)) {
		t.Error("the fence did not wait for the buffer")
	}
}

func TestAStaleValueCanBePicked(t *testing.T) {
	d := sit(t, engine.Config{Model: hw.Weak}, "int x, r;", "x = 1;", "r = x + x;")
	d.do(step(1), drain(1), engine.Move{Thread: 2, Choice: 1}, step(2))
	d.saw("A store x = 1 (buffered)", "A drain x = 1", "B load x = 0 (stale)", "B load x = 1")
}

func TestAThreadKeepsItsCoreWhileItHasBufferedStores(t *testing.T) {
	d := sit(t, engine.Config{Model: hw.TSO, Cores: 1}, "int x;", "x = 1; x = 2;", "x = 3;")
	if d.do(step(1)); d.m.Allowed(step(2)) {
		t.Fatal("B took the core")
	}
	d.do(drain(1), step(2))
	d.saw("A get core 0", "A store x = 1 (buffered)", "A drain x = 1", "B get core 0", "B store x = 3 (buffered)")
}

func TestAStoppedThreadKeepsItsLock(t *testing.T) {
	const locker = "pthread_mutex_lock(&m); pthread_mutex_unlock(&m);"
	d := sit(t, engine.Config{}, "pthread_mutex_t m;", locker, locker)
	d.do(step(1), engine.Move{Kind: engine.Stop, Thread: 1}, engine.Move{Kind: engine.Reach, Thread: 2})
	d.saw("A lock m", "A stopped for good", "B wait for m")
	if got := i18n.English.Sentences(observe.ExplainDeadlock(d.m)); !strings.Contains(got, "B waits at line 12 for the mutex m, but A has been stopped") {
		t.Error(got)
	}
}

func TestACloneGoesItsOwnWay(t *testing.T) {
	d := sit(t, engine.Config{Model: hw.Weak, Wake: engine.WakeFIFO}, "pthread_mutex_t m; int *p;",
		"pthread_mutex_lock(&m); int local[2] = {1}; p = local; p[1] = 2; p = 0; pthread_mutex_unlock(&m);",
		"pthread_mutex_lock(&m); p = malloc(8); free(p); pthread_mutex_unlock(&m);")
	d.do(step(1), step(2), step(1))
	before, clone := d.m.Fingerprint(), d.m.Clone()
	if drive.Run(t.Context(), clone, drive.Options{}) != drive.Ended || clone.Ending().Kind != engine.Exited {
		t.Fatalf("the clone ended with %+v", clone.Ending())
	}
	if d.m.Fingerprint() != before || clone.Fingerprint() == before {
		t.Error("the two share state")
	}
}

func TestARunThatGoesWrongSaysWhy(t *testing.T) {
	const globals = "int zero, a[2], *null; pthread_mutex_t m; pthread_cond_t c; sem_t s; " +
		"int *gone(void) { int local; int *p = &local; return p; } int deep(int n) { return deep(n + 1) + zero; }"
	for body, want := range map[string]string{
		"*null = 1;":                               "line 11: *null goes through a null pointer",
		"a[zero + 2] = 1;":                         "element 2 of a, whose elements are 0 to 1",
		"a[zero - 1] = 1;":                         "element -1 of a",
		"*(long *)&a[zero + 1] = 1;":               "size 8 at offset 4 of a, whose size is 8",
		"zero = *gone();":                          "the variable local after its function has returned",
		"int *p = malloc(4); free(p); zero = *p;":  "*p uses memory that has been freed",
		"int *p = malloc(4); free(p); free(p);":    "already freed",
		"free(a);":                                 "that malloc did not give",
		"char *p = \"text\"; *p = 0;":              "writes to a string literal",
		"a[0] = 1 / zero;":                         "divided by zero",
		"assert(zero == 1);":                       "the assertion zero == 1 is false",
		"pthread_mutex_unlock(&m);":                "unlocked m, which it does not hold",
		"pthread_cond_wait(&c, &m);":               "waited on c without holding m",
		"sem_wait(&s);":                            "semaphore s before sem_init",
		"pthread_join(zero, 0);":                   "pthread_create had not set",
		"deep(0);":                                 "nested 100000 deep",
		"for (;;) null = malloc(1 << 20);":         "may use 256 MiB",
		"void (*f)(void) = (void *)a; if (f) f();": "does not point to a function",
		"int *p = malloc(4); free(p); null = malloc(4); *p = 1;": "has been freed",
	} {
		m := enginetest.Boot(t, engine.Config{}, enginetest.Threads(globals, body))
		if drive.Run(t.Context(), m, drive.Options{}); m.Ending() == nil || !strings.Contains(m.Ending().Message.Error(), want) {
			t.Errorf("%s: got %+v, want %q", body, m.Ending(), want)
		}
	}
}

func TestBadSettingsAreNamed(t *testing.T) {
	for want, config := range map[string]engine.Config{
		"“arm” is not a value of model": {Model: "arm"}, "cores must be": {Cores: -1}, "buffer must be": {Buffer: 1 << 20},
	} {
		if err := config.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// start boots a source with a whole setup.
func start(t *testing.T, setup engine.Setup, source string) *engine.Machine {
	t.Helper()
	m, err := sys.Boot(enginetest.Boot(t, engine.Config{}, source).Program(), setup)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestSkippingAnEndlessPrivateLoopChangesNoState(t *testing.T) {
	const source = `int x; int step(int n) { return (n + 1) % 7; } int main(void) { for (int n = 0; n < 7; n = step(n)); x = 1; }`
	quick, slow := start(t, engine.Setup{}, source), start(t, engine.Setup{NoDelaySkip: true}, source)
	for range 8 {
		quick.Apply(engine.Move{Kind: engine.Compute})
		slow.Apply(engine.Move{Kind: engine.Compute})
		if quick.Fingerprint() != slow.Fingerprint() || quick.Turns() != slow.Turns() || quick.Clock() != slow.Clock() {
			t.Fatalf("the machines differ after %d and %d turns", quick.Turns(), slow.Turns())
		}
	}
}

func TestRunsOfFormat1MeetNoNewerFault(t *testing.T) {
	for _, source := range []string{
		`struct { int item[2], count; } s; int main(void) { s.item[2] = 9; return s.count; }`,
		`int least = -2147483647 - 1, by = -1; int main(void) { return least % by + 9; }`,
	} {
		for format, want := range []engine.EndKind{engine.Faulted, engine.Exited} {
			m := start(t, engine.Setup{Format: format}, source)
			for m.Ending() == nil {
				m.Apply(m.Moves(nil)[0])
			}
			if got := m.Ending(); got.Kind != want || want == engine.Exited && got.Status != 9 {
				t.Errorf("format %d: %+v in %s", format, got, source)
			}
		}
	}
}
