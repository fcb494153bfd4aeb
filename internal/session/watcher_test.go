package session

import (
	"encoding/json"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"molinete/internal/course/catalog"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/session/history"
	"molinete/internal/session/saved"
	"molinete/internal/session/view"
)

// mirror is what a tab makes of its frames.
type mirror struct {
	*Watcher
	desk   *desk
	moves  []saved.Move
	output []history.Printed
	chips  []view.Chip
	view   map[string]any
}

func (d *desk) mirror(lang i18n.Lang) *mirror { return &mirror{Watcher: d.Watch(lang, nil), desk: d} }

// catchUp takes a frame without waiting for its turn, and gives the number of chips in it.
func (m *mirror) catchUp() int {
	var frame *Frame
	m.desk.must(m.session.locked(func() (err error) { frame, err = m.frame(); return err }))
	m.moves = append(m.moves[:frame.Moves.Keep], frame.Moves.Add...)
	m.output = append(m.output[:frame.Output.Keep], frame.Output.Add...)
	var sent struct {
		View  map[string]any
		Chips struct {
			From, To int
			Set      []view.Chip
		}
	}
	encoded, err := frame.AppendJSON(nil)
	m.desk.must(errors.Join(err, json.Unmarshal(encoded, &sent)))
	expect(m.desk.t, "the length of the quick encoding", len(encoded), len(encode(m.desk.t, frame)))
	m.chips = append(slices.DeleteFunc(m.chips, func(old view.Chip) bool {
		replaced := slices.ContainsFunc(sent.Chips.Set, func(chip view.Chip) bool { return chip.Step == old.Step })
		return replaced || old.Step < sent.Chips.From || old.Step > sent.Chips.To
	}), sent.Chips.Set...)
	slices.SortFunc(m.chips, func(a, b view.Chip) int { return a.Step - b.Step })
	m.view = sent.View
	return len(sent.Chips.Set)
}

// expectExact catches up, and compares all that the tab then has with a view that is made afresh.
func (m *mirror) expectExact() {
	d := m.desk
	d.t.Helper()
	m.catchUp()
	fresh := d.viewIn(m.lang)
	expect(d.t, "the moves", slices.Equal(m.moves, d.saved().Moves), true)
	expect(d.t, "the output", slices.Equal(m.output, d.run.Now().Output), true)
	expect(d.t, "the chips", encode(d.t, append([]view.Chip{}, m.chips...)), encode(d.t, fresh.Timeline.Chips))
	fresh.Timeline.Chips = nil
	var rest map[string]any
	d.must(json.Unmarshal([]byte(encode(d.t, fresh)), &rest))
	expect(d.t, "the view", encode(d.t, m.view), encode(d.t, rest))
}

// roam does any one of the things that change which step is shown, or what follows it.
func (d *desk) roam(random *rand.Rand) {
	switch step, choice := d.run.Now().Step, random.IntN(60); {
	case choice == 0:
		d.must(d.Restart())
	case choice == 1:
		d.must(d.Open(d.t.Context(), d.saved()))
	case choice == 2:
		d.sleepIfIdle()
		d.must(d.Seek(step))
	case choice < 6:
		d.must(d.Seek(step + random.IntN(60) - 30))
	case choice < 16:
		d.must(d.Back())
	case choice < 30:
		_ = d.Step(random.IntN(4)) // It may be a thread that cannot move.
	case d.Next(random.IntN(4)) != nil:
		d.must(d.Restart())
	}
}

func TestFramesAddUpToTheViewHoweverTheRunIsMoved(t *testing.T) {
	for i, name := range catalog.Names() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			random, doc := rand.New(rand.NewPCG(uint64(i), 4)), scenarioDocument(t, name)
			doc.Machine.Model = hw.Models[i%4]
			d, lang := openDesk(t, doc), i18n.Languages[i%3]
			quick, slow := d.mirror(lang), d.mirror(lang)
			for range 100 {
				d.roam(random)
				if quick.expectExact(); random.IntN(12) == 0 {
					slow.expectExact()
				}
			}
		})
	}
}

func TestWatchersThatSkipFramesStayExact(t *testing.T) {
	d := openSource(t, `int x;
void *a(void *p) { for (;;) printf("%d\n", ++x); }
#define b a`+twoThreads)
	random := rand.New(rand.NewPCG(3, 4))
	stalled, slow := d.mirror(i18n.Spanish), d.mirror(i18n.English)
	for range 30 {
		for range 1 + random.IntN(12) {
			if random.IntN(6) == 0 {
				d.must(d.Seek(max(3, d.view().Step+random.IntN(12)-8)))
			} else {
				d.must(d.Step(1 + random.IntN(2)))
			}
		}
		slow.expectExact()
	}
	stalled.expectExact()
}

func TestAFrameHasOnlyTheChipsThatItsWatcherLacks(t *testing.T) {
	d := openSource(t, "int x;\nvoid *a(void *p) { for (;;) x++; }\n#define b a"+twoThreads)
	for range 50 {
		d.steps("A")
	}
	tab := d.mirror(i18n.English)
	expect(t, "the chips at first", tab.catchUp(), 40)
	d.steps("AA")
	expect(t, "the chips after two steps", tab.catchUp(), 2)
	d.must(d.SetControls(Controls{Speed: 2}))
	expect(t, "the chips after no step", tab.catchUp(), 0)
}

func TestAStretchLastsWhileALockIsHeld(t *testing.T) {
	d := openSource(t, `int x; pthread_mutex_t m;
void *a(void *p) { pthread_mutex_lock(&m); x = 1; x = 2; pthread_mutex_unlock(&m); x = 3; return 0; }
#define b a`+twoThreads)
	start := d.view().Step
	d.steps("A B AAA B")
	want := []view.Stretch{
		{Thread: 1, From: start + 1, To: start + 4, Kind: "holds"},
		{Thread: 2, From: start + 2, To: start + 5, Kind: "waits"},
		{Thread: 2, From: start + 6, To: start + 6, Kind: "holds"},
	}
	expect(t, "the stretches", encode(t, d.view().Timeline.Stretches), encode(t, want))
}

func TestEachReplyComesInOrderAfterTheFrameOfItsStep(t *testing.T) {
	const steps = 300
	d := openSource(t, "int x;\nvoid *a(void *p) { for (;;) x++; }\n#define b a"+twoThreads)
	start, shown, replied, over := d.view().Step, 0, 0, make(chan struct{})
	w := d.Watch(i18n.English, func(batch []any) error {
		for _, message := range batch {
			switch message := message.(type) {
			case *Frame:
				shown = message.Moves.Keep + len(message.Moves.Add) - start
			case int:
				if replied++; message != replied || shown < message {
					t.Errorf("reply %d came in place %d, with step %d shown", message, replied, shown)
				}
				if replied == steps {
					close(over)
				}
			}
		}
		return nil
	})
	w.pace.SetLimit(5000) // so that some frames are due at once, and others are not
	go func() { _ = w.Serve(t.Context()) }()
	for step := 1; step <= steps; step++ {
		d.must(w.Answer(t.Context(), func() any { d.steps("A"); return step }))
	}
	<-over
}
