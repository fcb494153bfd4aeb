package view

import (
	"slices"

	"molinete/internal/i18n"
	"molinete/internal/session/history"
	"molinete/internal/session/meaning"
)

// How many steps a timeline has up to the one shown.
const (
	shownSteps    = 40
	ExportedSteps = 400
	mostInSight   = shownSteps + history.Foreseen
	// maxIdleLanes is the number of threads up to which each has a lane, even with no step in sight.
	maxIdleLanes = 13
)

// Timeline is the steps around the one shown, in a lane for each thread.
type Timeline struct {
	Lanes     []Lane    `json:"lanes"`
	Stretches []Stretch `json:"stretches"`
	Bands     []Band    `json:"bands"`
	Chips     []Chip    `json:"chips,omitzero" tstype:",required"` // the page fills them in from its frames
}

// Lane is a thread's row.
type Lane struct {
	Thread int    `json:"thread"`
	Name   string `json:"name"`
}

// Stretch is the time after step From, up to step To, in which a thread "holds" a lock, "waits", or is "stuck".
type Stretch struct {
	Thread int    `json:"thread"`
	From   int    `json:"from"`
	To     int    `json:"to"`
	Kind   string `json:"kind"`
}

// Band marks steps From to To across all lanes: a race, or a loop.
type Band struct {
	From  int    `json:"from"`
	To    int    `json:"to"`
	Label string `json:"label"`
}

// LongTimeline gives up to ExportedSteps that end at the step shown.
func LongTimeline(run *history.Run, lang i18n.Lang, script Script) Timeline {
	b := newBuilder(run, lang, script)
	steps := run.Past(b.now.Step - b.firstInSight(ExportedSteps) + 1)
	timeline := b.timeline(steps)
	timeline.Chips = b.chips(steps)
	return timeline
}

// inSight adds the steps of a view's timeline, which follow one another.
func (b *builder) inSight(steps []*meaning.Step) []*meaning.Step {
	for number := b.firstInSight(shownSteps); number <= b.now.Step+history.Foreseen && b.run.Step(number) != nil; number++ {
		steps = append(steps, b.run.Step(number))
	}
	return steps
}

// firstInSight starts a timeline with up to that many past steps. Main's set-up is in sight only while the step shown
// is in it.
func (b *builder) firstInSight(past int) int {
	if b.now.Step >= b.setUp {
		return max(b.now.Step-past, b.setUp) + 1
	}
	return max(b.now.Step-past, 0) + 1
}

// timeline leaves out the chips.
func (b *builder) timeline(steps []*meaning.Step) Timeline {
	timeline := Timeline{Lanes: b.lanes(steps), Stretches: []Stretch{}, Bands: []Band{}}
	if from, loops := b.loop(); loops {
		timeline.Bands = append(timeline.Bands, Band{from + 1, b.run.Moves().Len(), b.Lang.T("narrate.band-loop")})
	} else if step := b.lastLoss(steps); step != nil {
		timeline.Bands = append(timeline.Bands, b.raceBand(step))
	}
	for _, lane := range timeline.Lanes {
		timeline.Stretches = b.addStretches(timeline.Stretches, lane.Thread, b.past(steps))
	}
	return timeline
}

func (b *builder) loop() (from int, loops bool) {
	from, loops = b.run.LoopFrom()
	return from, loops && from < b.run.Moves().Len()
}

// past cuts steps that follow one another at the one shown.
func (b *builder) past(steps []*meaning.Step) []*meaning.Step {
	if len(steps) == 0 {
		return nil
	}
	return steps[:b.now.Step-steps[0].Number+1]
}

func (b *builder) lanes(steps []*meaning.Step) []Lane {
	threads := make([]int, 0, 2*maxIdleLanes)
	for _, step := range steps {
		if !slices.Contains(threads, step.Move.Thread) {
			threads = append(threads, step.Move.Thread)
		}
	}
	for id := range min(b.Machine.Threads(), maxIdleLanes) {
		if !b.aside(id) && (b.Machine.Threads() <= maxIdleLanes || len(steps) == 0) {
			threads = append(threads, id)
		}
	}
	slices.Sort(threads)
	threads = slices.Compact(threads)
	lanes := make([]Lane, 0, len(threads))
	for _, id := range threads {
		lanes = append(lanes, Lane{id, b.Name(id)})
	}
	return lanes
}

func (b *builder) lastLoss(steps []*meaning.Step) *meaning.Step {
	for _, step := range slices.Backward(b.past(steps)) {
		if step.Lost != nil {
			return step
		}
	}
	return nil
}

func (b *builder) raceBand(step *meaning.Step) Band {
	id := "narrate.band-overtaken"
	if step.Lost.SameLoad() {
		id = "narrate.band-same-load"
	}
	return Band{step.Lost.From(), step.Number, b.Lang.T(id, "value", step.Lost.Load.Value.String(), "name", step.Event.Place.Name)}
}

func pick(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}

// addStretches joins each of a thread's steps to its next, or to the step shown, if it held or waited in between.
func (b *builder) addStretches(stretches []Stretch, thread int, past []*meaning.Step) []Stretch {
	last := &meaning.Step{}
	end := func(at int, waiting string) {
		if !last.Waits && !last.Holds {
			return
		}
		stretch := Stretch{thread, last.Number, at, pick(last.Waits, waiting, "holds")}
		if n := len(stretches) - 1; n >= 0 && stretches[n] == (Stretch{thread, stretches[n].From, last.Number - 1, stretch.Kind}) {
			stretches[n].To = at
		} else {
			stretches = append(stretches, stretch)
		}
	}
	for _, step := range past {
		if step.Move.Thread == thread {
			end(step.Number-1, "waits")
			last = step
		}
	}
	if earlier := b.now.Meaning.Statement(thread); last.Number == 0 && len(earlier) > 0 {
		last = earlier[len(earlier)-1]
	}
	end(b.now.Step, pick(b.now.Deadlocked, "stuck", "waits"))
	return stretches
}
