package session

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/session/saved"
	"molinete/internal/session/view"
)

func TestTheGardenLosesAnUpdateByHand(t *testing.T) {
	d := openDesk(t, scenarioDocument(t, "garden"))
	d.expectNarration("You are the scheduler. To lose a visitor")
	expect(t, "whether main is aside", d.view().Threads[0].Aside, true)
	d.steps("AA")
	expect(t, "A's line", fmt.Sprint(d.view().Threads[1].Operations),
		"[{0 18 load eax ← count read 0 true false} {0 18 add eax ← eax + 1  false false} {0 18 store count ← eax  false false}]")
	d.steps("BB AA BB")
	d.expectNarration("East turnstile stored 1, but West turnstile had already set count to 1, so an update is lost.")
	v := d.view()
	expect(t, "the band", v.Timeline.Bands[0], view.Band{From: 5, To: 11, Label: "The race: both threads load the same 0"})
	expect(t, "count", v.Variables.Shared[0], view.Variable{Name: "count", Value: "1", Note: "B wrote it", Changed: true})
}

func TestOnlyAStoreMadeFromAnOvertakenLoadIsLost(t *testing.T) {
	for name, c := range map[string]struct {
		body, steps string
		model       hw.Model
		lost        bool
	}{
		"through a local":      {"int seen = x; x = seen * 2 + 1;", "AB AB", hw.SC, true},
		"through accessors":    {"set(get() + 1);", "AB AB", hw.SC, true},
		"one after the other":  {"x++;", "AAA BBB", hw.SC, false},
		"behind a buffer":      {"x++;", "AAA BBB", hw.TSO, true},
		"after the drain":      {"x++;", "AAAa BBB", hw.TSO, false},
		"a tested flag is set": {"if (x == 0) x = 1;", "AB AB", hw.SC, false},
		"atomically":           {"fetch_and_add(&x, 1);", "AB", hw.SC, false},
	} {
		t.Run(name, func(t *testing.T) {
			source := headers + "int x;\nint get(void) { return x; }\nvoid set(int v) { x = v; }\n" +
				"void *a(void *p) { " + c.body + " return 0; }\n#define b a" + twoThreads
			d := openDesk(t, saved.Document{Source: source, Machine: engine.Config{Model: c.model}})
			d.steps(c.steps)
			expect(t, "whether an update is lost", strings.Contains(d.view().Narration.Text.String(), "is lost"), c.lost)
		})
	}
}

func TestTheSetUpStopsWhereInterleavingBegins(t *testing.T) {
	const workers = "int x, ids[2];\npthread_t t[2];\nvoid *w(void *p) { if (p) x += *(int *)p; else x++; return 0; }\n"
	for name, c := range map[string]struct {
		main    string
		threads int
		status  string
	}{
		"joins": {`for (int i = 0; i < 2; i++) { ids[i] = i; pthread_create(&t[i], 0, w, &ids[i]); }
			for (int i = 0; i < 2; i++) pthread_join(t[i], 0);`, 3, "Waits for A"},
		"races afterwards":      {`pthread_create(t, 0, w, 0); x++; pthread_join(t[0], 0);`, 2, "Ready"},
		"races in between":      {`pthread_create(t, 0, w, 0); x++; pthread_create(t + 1, 0, w, 0);`, 2, "Ready"},
		"shares its counter":    {`for (int i = 0; i < 2; i++) pthread_create(&t[i], 0, w, &i);`, 2, "Ready"},
		"exits without joining": {`pthread_create(t, 0, w, 0); pthread_create(t + 1, 0, w, 0);`, 3, "Ready"},
		"prints before joining": {`pthread_create(t, 0, w, 0); puts("first?"); pthread_join(t[0], 0);`, 2, "Ready"},
		"starts no thread":      {`x++; puts("alone");`, 1, "Ready"},
		"never ends":            {`for (;;) x++;`, 1, "Ready"},
	} {
		t.Run(name, func(t *testing.T) {
			for _, model := range hw.Models {
				source := headers + workers + "int main(void) {\n" + c.main + "\n}"
				d := openDesk(t, saved.Document{Source: source, Machine: engine.Config{Model: model}})
				v := d.view()
				expect(t, "the number of threads", len(v.Threads), c.threads)
				expect(t, "main's status", v.Threads[0].Status, c.status)
				expect(t, "x", v.Variables.Shared[0].Value, "0")
				expect(t, "the output", len(d.run.Now().Output), 0)
			}
		})
	}
}

func TestSteppingByLine(t *testing.T) {
	d := openSource(t, `int x;
void *a(void *p) {
  x++;
  int mine = 3;
  mine *= 2;
  x = x + mine;
  return 0;
}
#define b a`+twoThreads)
	d.must(d.SetControls(Controls{By: ByLine}))
	for _, line := range []int{9, 10, 11, 12} {
		d.steps("A")
		expect(t, "A's line", d.view().Threads[1].At.Line, line)
	}
	expect(t, "x", d.view().Variables.Shared[0].Value, "7")
	d.must(d.Back())
	expect(t, "A's line after Back", d.view().Threads[1].At.Line, 11)
	d.must(d.Next(2))
	expect(t, "x after the recorded line", d.view().Variables.Shared[0].Value, "7")
}

func TestBuffersAndStaleValuesByHand(t *testing.T) {
	source := headers + `int data, flag, seen;
void *a(void *p) { data = 42; flag = 1; return 0; }
void *b(void *p) { seen = flag; seen = data; return 0; }` + twoThreads
	d := openDesk(t, saved.Document{Source: source, Machine: engine.Config{Model: hw.TSO}})
	d.steps("AA")
	expect(t, "A's buffer", fmt.Sprint(d.view().Machine.Cores[0].Buffer), "[{{data 42 } true} {{flag 1 } false}]")
	if d.Drain(1, 1) == nil {
		t.Fatal("a store passed an earlier one on tso")
	}
	d.steps("B")
	d.expectNarration("b B loaded 0 from flag, because the 1 that a A stored is still in a buffer.")

	d = openDesk(t, saved.Document{Source: source, Machine: engine.Config{Model: hw.Weak}})
	d.steps("AAaa BB")
	expect(t, "B's choices", fmt.Sprint(d.view().Threads[2].Choices), "[{read 42 (newest) 0} {read 0 (stale) 1}]")
	d.must(d.Choose(2, 1))
	d.expectNarration("loaded 0 from data, a stale value")
}

func TestAStoppedThreadKeepsItsLock(t *testing.T) {
	d := openSource(t, `pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
void *a(void *p) { pthread_mutex_lock(&m); pthread_mutex_unlock(&m); return 0; }
#define b a`+twoThreads)
	d.steps("AB")
	expect(t, "the mutex", encode(t, d.view().Variables.Primitives),
		`[{"name":"m","kind":"mutex","owners":[1],"waiters":[2],"note":"held by"}]`)
	d.must(d.Stop(1))
	expect(t, "the ending", d.view().Ending.Kind, "deadlock")
	if err := d.Step(2); err == nil || err.Error() != ErrOver.Error() {
		t.Fatalf("a step in a deadlock gave %v", err)
	}
	d.must(d.Back())
	d.steps("AB")
	d.expectNarration("a B locked m.")
}

func TestTheCachesShowWhoHasTheNewestValue(t *testing.T) {
	d := openDesk(t, scenarioDocument(t, "garden"))
	d.steps("AA BB AA")
	machine := d.view().Machine
	describe := func(core int) string {
		line := machine.Cores[core].Lines[0]
		return fmt.Sprint(line.State, line.Cells)
	}
	expect(t, "A's copy", describe(0), "M[{count 1 }]")
	expect(t, "B's copy", describe(1), "I[{count 0 }]")
	expect(t, "memory", fmt.Sprint(machine.Memory), "[{count 0 out of date}]")
	expect(t, "the bus", machine.Bus[0].Kind, "BusUpgr")
}

func TestPaddingCutsBusTrafficTenfold(t *testing.T) {
	for _, model := range hw.Models {
		for seed := range uint64(3) {
			traffic := map[string]int64{}
			for _, padded := range []string{"0", "1"} {
				doc := scenarioDocument(t, "false-sharing")
				doc.Machine.Model, doc.Seed, doc.Defines = model, seed, map[string]string{"PADDED": padded}
				d := openDesk(t, doc)
				d.until(d.Finish, paused)
				expect(t, "the ending", d.view().Ending.Kind, "exited")
				traffic[padded] = d.view().Machine.Traffic
			}
			if traffic["1"] == 0 || traffic["0"] < 10*traffic["1"] {
				t.Errorf("%s, seed %d: %d messages, and %d with padding", model, seed, traffic["0"], traffic["1"])
			}
		}
	}
}

func TestAScenarioLastsThroughEditsButNotAPaste(t *testing.T) {
	doc := scenarioDocument(t, "garden")
	doc.Source = strings.Replace(doc.Source, "count++;", "count += 1;", 1)
	expect(t, "A's name", openDesk(t, doc).view().Threads[1].Name, "West turnstile")
	doc.Source = headers + "void *a(void *p) { return 0; }\n#define b a" + twoThreads
	d := openDesk(t, doc)
	expect(t, "A's name", d.view().Threads[1].Name, "a")
	expect(t, "the scene", d.saved().Scene, "")
}

func TestAListingHasTheLinesThatTheCompilerCounted(t *testing.T) {
	d := openDesk(t, saved.Document{Source: "\uFEFFint x;\rint main(void) {\r\n  x++;\r}"})
	expect(t, "main's line", strings.Split(d.saved().Source, "\n")[d.view().Threads[0].At.Line-1], "  x++;")
}

func TestEveryNumberOfSeatsGetsTheTable(t *testing.T) {
	for _, name := range []string{"philosophers", "philosophers-ordered"} {
		for seats := 2; seats <= 12; seats++ {
			doc := scenarioDocument(t, name)
			doc.Defines = map[string]string{"SEATS": fmt.Sprint(seats)}
			if drawn := encode(t, openDesk(t, doc).view().Scene); !strings.HasPrefix(drawn, `{"kind":"philosophers"`) {
				t.Errorf("%s with %d seats is drawn as %.20s", name, seats, drawn)
			}
		}
	}
}

func TestAPanicCostsOnlyTheRun(t *testing.T) {
	doc := scenarioDocument(t, "garden")
	d, other := openDesk(t, doc), openDesk(t, doc)
	frame := d.until(func() error {
		if err := d.drive(func() error { panic("a bug") }); !errors.Is(err, ErrBroken) {
			return fmt.Errorf("the panic gave %v", err) //nolint:errorlint // it may be nil
		}
		return nil
	}, paused)
	if frame.View != nil || frame.Moves != nil || !strings.Contains(frame.Notice, "Your program is still here") {
		t.Fatalf("the frame after a panic is %s", encode(t, frame))
	}
	other.steps("AB")
	d.must(d.Open(t.Context(), doc))
	d.steps("AB")
}
