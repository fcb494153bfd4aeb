package session

import (
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"molinete/internal/course/catalog"
	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/session/history"
	"molinete/internal/session/saved"
	"molinete/internal/session/view"
)

// atStep is a view without what depends on the moves after it.
func atStep(t *testing.T, v *view.View) string {
	v.Steps, v.CanStep, v.Timeline = 0, false, view.Timeline{}
	return encode(t, v)
}

// wander makes any one of the moves that the page offers.
func (d *desk) wander(random *rand.Rand) {
	thread := d.view().Threads[random.IntN(len(d.view().Threads))]
	switch {
	case random.IntN(4) == 0 || !thread.CanStep:
		d.must(d.Next(thread.ID))
	case len(thread.Choices) > 0:
		d.must(d.Choose(thread.ID, random.IntN(len(thread.Choices))))
	default:
		d.must(d.Step(thread.ID))
	}
}

func TestEveryScenarioLooksTheSameAfterAJumpAndAfterSaving(t *testing.T) {
	for i, name := range catalog.Names() {
		t.Run(name, func(t *testing.T) {
			random, doc := rand.New(rand.NewPCG(uint64(i), 1)), scenarioDocument(t, name)
			doc.Machine.Model, doc.Machine.Cores = hw.Models[i%4], []int{doc.Machine.Cores, doc.Machine.Cores, 2}[i%3]
			d, lang := openDesk(t, doc), i18n.Languages[i%3]
			d.must(d.SetControls(Controls{Scheduler: Automatic, Breakpoints: []view.Place{{Line: 20 + random.IntN(10)}}}))
			seen, tab := map[int]string{}, d.mirror(lang)
			for len(seen) < 60 && d.view().CanStep {
				d.must(d.SetControls(Controls{By: []string{ByOperation, ByLine}[random.IntN(2)]}))
				d.wander(random)
				v := d.viewIn(lang)
				expectAllWorded(t, encode(t, v))
				tab.expectExact()
				seen[v.Step] = atStep(t, v)
			}
			reopened := openDesk(t, d.saved())
			for step, want := range seen {
				for _, each := range []*desk{d, reopened} {
					each.must(each.Seek(step))
					expect(t, "the view", atStep(t, each.viewIn(lang)), want)
				}
			}
		})
	}
}

func expectAllWorded(t *testing.T, text string) {
	t.Helper()
	for _, trace := range []string{"no value", `"narrate.`, `"chip.`, `"run.`, `"machine.`, "**", "!!"} {
		if at := strings.Index(text, trace); at >= 0 {
			t.Fatalf("a message is missing or malformed: %s", text[max(0, at-60):min(len(text), at+60)])
		}
	}
}

func TestJumpsInALongRunUseSnapshots(t *testing.T) {
	doc := scenarioDocument(t, "garden")
	doc.Defines = map[string]string{"VISITORS": "2000"}
	d := openDesk(t, doc)
	d.until(d.Finish, paused)
	long := d.saved()
	for _, step := range []int{11_999, 70, 6000, 5999, 9000} {
		d.must(d.Seek(step))
		short := long
		short.Moves, short.Step = long.Moves[:step], nil
		expect(t, "the view", atStep(t, d.view()), atStep(t, openDesk(t, short).view()))
	}
	timeline, err := d.Timeline(i18n.English)
	d.must(err)
	expect(t, "the steps of a saved timeline", len(timeline.Chips), view.ExportedSteps)
}

func TestGoingFarBackKeepsTheTimelineOnBothSides(t *testing.T) {
	const steps = 1400
	d := openDesk(t, scenarioDocument(t, "philosophers-ordered"))
	tab := d.mirror(i18n.English)
	var made []view.Chip // by step, less one
	for d.run.Now().Step < steps {
		d.must(d.Next(d.run.Now().Step % 5))
		chips := d.view().Timeline.Chips
		made = append(made, make([]view.Chip, d.run.Now().Step-len(made))...)
		made[len(made)-1] = chips[len(chips)-1]
	}
	for step := steps - 1; step > steps-500; step-- {
		d.must(d.Back())
		tab.expectExact()
		chips := tab.chips
		expect(t, "the last chip", chips[len(chips)-1].Step, min(steps, step+history.Foreseen))
		expect(t, "the first chip", chips[0].Step, step-39)
		for _, chip := range chips {
			expect(t, "a chip's title", chip.Title, made[chip.Step-1].Title)
		}
	}
}

func TestTheFutureLastsUntilTheRunGoesAnotherWay(t *testing.T) {
	d := openDesk(t, scenarioDocument(t, "garden"))
	start := d.view().Step
	d.steps("AABB")
	d.must(d.Restart())
	d.expectNarration("replays the 4 recorded steps")
	d.steps("A")
	expect(t, "the steps after the same move", d.view().Steps, start+4)
	d.steps("B")
	expect(t, "the steps after another", d.view().Steps, start+2)
	d.must(d.Seek(1))
	d.steps("A")
	d.must(d.Restart())
	d.must(d.Restart())
	expect(t, "the steps after two restarts", d.view().Steps, start)
}

func TestAReplayThatDiffersSaysWhere(t *testing.T) {
	d := openDesk(t, scenarioDocument(t, "garden"))
	d.steps("AAAA BB")
	for edit, want := range map[[2]string]string{
		{"int count;", "int count = 7;"}: `At move 5 the saved run has "load 0", but the program now gives "load 7"`,
		{"pthread_create(&east", "//"}:   "At move 2",
	} {
		doc := d.saved()
		doc.Source = strings.Replace(doc.Source, edit[0], edit[1], 1)
		v := openDesk(t, doc).view()
		if v.Ending == nil || v.Ending.Kind != "diverged" || !strings.Contains(v.Ending.Sentences[0], want) || v.Step != v.Steps {
			t.Errorf("with %s the ending is %v at step %d of %d", edit[1], v.Ending, v.Step, v.Steps)
		}
	}
}

// The files of testdata were saved by a release. They must never be regenerated.
func TestRunsSavedByEarlierReleasesReplay(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.json")
	expect(t, "whether there are saved runs", len(paths) > 0, true)
	for _, path := range paths {
		doc := fixture(t, path)
		d := openDesk(t, doc)
		if again := d.saved(); !slices.Equal(again.Moves, doc.Moves) || *again.Step != *doc.Step || again.Version != doc.Version {
			t.Errorf("%s now replays otherwise: %v", path, d.view().Ending)
		}
	}
}

func TestATraceEndsInItsDeadlock(t *testing.T) {
	doc := saved.Document{Source: headers + `pthread_mutex_t p = PTHREAD_MUTEX_INITIALIZER, q = PTHREAD_MUTEX_INITIALIZER;
void *a(void *v) { pthread_mutex_lock(&p); pthread_mutex_lock(&q); return 0; }
void *b(void *v) { pthread_mutex_lock(&q); pthread_mutex_lock(&p); return 0; }` + twoThreads}
	d := openDesk(t, doc)
	trace := doc.WithTrace([]engine.Move{{}, {}, {Thread: 1}, {Thread: 2}}, -1)
	d.must(d.OpenTrace(t.Context(), trace, true))
	expect(t, "the steps of an exact trace", d.view().Steps, 4)
	d.must(d.OpenTrace(t.Context(), trace, false))
	d.expectNarration("main has started 2 threads")
	d.must(d.SetControls(Controls{Speed: MaxSpeed}))
	d.until(d.Play, paused)
	d.expectNarration("2 threads now wait for one another")
}

func TestByHandToTheEndStopsWithTheRecordedMoves(t *testing.T) {
	d := openDesk(t, scenarioDocument(t, "garden"))
	d.steps("AABB")
	recorded := d.view().Step
	d.must(d.SetControls(Controls{Breakpoints: []view.Place{{Line: 1}}}))
	d.must(d.Restart())
	d.until(d.Finish, paused)
	expect(t, "the step after one press", d.view().Step, recorded)
	d.until(d.Finish, paused)
	expect(t, "whether it can step after two", d.view().CanStep, false)
}

func TestATraceWithALoopGoesRound(t *testing.T) {
	doc := saved.Document{Source: headers + "int x;\nvoid *a(void *v) { for (;;) { x = 1; x = 0; } }\n#define b a" + twoThreads}
	d := openDesk(t, doc)
	d.must(d.OpenTrace(t.Context(), doc.WithTrace([]engine.Move{{}, {}, {Thread: 1}, {Thread: 1}}, 2), false))
	for _, step := range []int{3, 4, 3, 4, 3} {
		d.must(d.Next(2))
		expect(t, "the step", d.view().Step, step)
	}
	expect(t, "the band", d.view().Timeline.Bands[0], view.Band{From: 3, To: 4, Label: "This repeats for ever"})
	expect(t, "the saved loop", *d.saved().LoopFrom, 2)
	d.steps("B")
	expect(t, "the loop after another move", d.saved().LoopFrom, nil)
}

func TestAMachineClonedOverAnotherIsAsAFreshClone(t *testing.T) {
	room := new(engine.Machine)
	for i, name := range catalog.Names() {
		doc := scenarioDocument(t, name)
		doc.Machine.Model = hw.Models[i%4]
		d := openDesk(t, doc)
		for turn := 0; turn < 40 && d.Next(turn%5) == nil; turn++ {
			original := d.run.Now().Machine
			before, fresh := original.Fingerprint(), original.Clone()
			original.CloneInto(room)
			for range 10 {
				if moves := fresh.Moves(nil); len(moves) > 0 {
					fresh.Apply(moves[turn%len(moves)])
					room.Apply(moves[turn%len(moves)])
				}
			}
			expect(t, "the clone of "+name, room.Fingerprint(), fresh.Fingerprint())
			expect(t, "the original of "+name, original.Fingerprint(), before)
		}
	}
}
