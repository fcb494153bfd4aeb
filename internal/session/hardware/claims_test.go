package hardware_test

// What the scenarios claim about cost, which no verdict can state. Each is summed over seeded runs.

import (
	"flag"
	"testing"

	"molinete/internal/course/catalog"
	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/engine/sys"
	"molinete/internal/isa"
	"molinete/internal/lang/c"
	"molinete/internal/session/hardware"
)

type defines = map[string]string

type cost struct {
	steps, cycles, messages, entries int64
	wasted                           int64 // the cycles of tries that found a lock taken
}

func start(t *testing.T, name string, macros defines) *engine.Machine {
	t.Helper()
	scenario, _ := catalog.Find(name)
	program, diagnostics := c.Compile([]isa.File{{Name: "main.c", Text: scenario.Source}}, c.Options{Traits: sys.Traits, Defines: macros})
	if len(diagnostics) > 0 {
		t.Fatalf("%s: %v", name, diagnostics)
	}
	var setup engine.Setup
	flags := flag.NewFlagSet("", flag.PanicOnError)
	setup.Config.AddFlags(flags)
	_ = flags.Parse(scenario.Machine)
	m, err := sys.Boot(program, setup)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func measure(t *testing.T, name string, macros defines) (total cost) {
	t.Helper()
	const seeds, longest = 40, 3000
	first := start(t, name, macros)
	for seed := range uint64(seeds) {
		m, tracker, scheduler := first.Clone(), hardware.NewTracker(), drive.NewSeeded(seed)
		var events []engine.Event
		m.Listener = func(e engine.Event) { events = append(events, e) }
		for range longest {
			move, ok := scheduler.Pick(m, nil)
			if !ok {
				break
			}
			events = events[:0]
			if m.Apply(move).Effects&engine.Entered != 0 {
				total.entries++
			}
			total.add(tracker, m, events)
		}
	}
	t.Logf("%s %v: %+v", name, macros, total)
	return total
}

func (c *cost) add(tracker *hardware.Tracker, m *engine.Machine, events []engine.Event) {
	c.steps++
	for i := range events {
		cyclesBefore, messagesBefore := tracker.Totals()
		tracker.Observe(m, events[i:i+1])
		cycles, messages := tracker.Totals()
		c.cycles, c.messages = c.cycles+cycles-cyclesBefore, c.messages+messages-messagesBefore
		if events[i].Kind == engine.EventBusy {
			c.wasted += cycles - cyclesBefore
		}
	}
}

func TestPaddingCutsBusTrafficTenfold(t *testing.T) {
	shared, padded := measure(t, "false-sharing", nil), measure(t, "false-sharing", defines{"PADDED": "1"})
	if padded.messages == 0 || shared.messages < 10*padded.messages {
		t.Errorf("%d messages in one line, and %d in two", shared.messages, padded.messages)
	}
}

func TestTestingFirstSparesTheBus(t *testing.T) {
	crowd := defines{"THREADS": "4"}
	plain, reading := measure(t, "tas-lock", crowd), measure(t, "ttas-lock", crowd)
	if reading.messages >= plain.messages || reading.messages*plain.entries >= plain.messages*reading.entries {
		t.Errorf("it should send less, both in all and for each entry: %+v against %+v", reading, plain)
	}
}

func TestSpinningWastesCyclesOnOneCore(t *testing.T) {
	spinning, sleeping := measure(t, "spin-or-sleep", nil), measure(t, "spin-or-sleep", defines{"SPIN": "0"})
	if spinning.entries != sleeping.entries || spinning.wasted <= sleeping.wasted || spinning.cycles <= sleeping.cycles {
		t.Errorf("the same work should cost more with spinning: %+v against %+v", spinning, sleeping)
	}
}

func TestBackingOffEndsALivelockSooner(t *testing.T) {
	eager, patient := measure(t, "trylock-livelock", nil), measure(t, "trylock-livelock", defines{"BACKOFF": "1"})
	if patient.steps >= eager.steps {
		t.Errorf("%d steps with a pause, and %d without", patient.steps, eager.steps)
	}
}
