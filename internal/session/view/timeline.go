package view

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/i18n"
	"molinete/internal/session/history"
	"molinete/internal/session/meaning"
	"molinete/internal/session/narrate"
)

// How many steps a timeline has up to the one shown.
const (
	shownSteps    = 40
	ExportedSteps = 400
	// maxIdleLanes is the number of threads up to which each has a lane, even with no step in sight.
	maxIdleLanes = 13
)

// Timeline is the steps around the one shown, in a lane for each thread.
type Timeline struct {
	Lanes     []Lane    `json:"lanes"`
	Stretches []Stretch `json:"stretches"`
	Bands     []Band    `json:"bands"`
	Chips     []Chip    `json:"chips"` // last, for [Series.Encode]
}

// Lane is a thread's row.
type Lane struct {
	Thread int    `json:"thread"`
	Name   string `json:"name"`
}

// Chip is one step. Its tone is plain, strong, drain, alarm or lost.
type Chip struct {
	Step   int    `json:"step"`
	Thread int    `json:"thread"`
	Label  string `json:"label"`
	Title  string `json:"title"`
	Tone   string `json:"tone"`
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
	b.chips = make([]wordedChip, 1)
	return b.timelineOf(run.Past(b.now.Step - b.firstInSight(ExportedSteps) + 1))
}

func (b *builder) timeline() Timeline {
	steps := make([]*meaning.Step, 0, len(b.chips))
	for number := b.firstInSight(shownSteps); number <= b.now.Step+history.Foreseen && b.run.Step(number) != nil; number++ {
		steps = append(steps, b.run.Step(number))
	}
	return b.timelineOf(steps)
}

// firstInSight starts a timeline with up to that many past steps. Main's set-up is in sight only while the step shown
// is in it.
func (b *builder) firstInSight(past int) int {
	if b.now.Step >= b.setUp {
		return max(b.now.Step-past, b.setUp) + 1
	}
	return max(b.now.Step-past, 0) + 1
}

func (b *builder) timelineOf(steps []*meaning.Step) Timeline {
	timeline := Timeline{Lanes: b.lanes(steps), Chips: make([]Chip, 0, len(steps)), Stretches: []Stretch{}, Bands: []Band{}}
	past := slices.DeleteFunc(slices.Clone(steps), func(step *meaning.Step) bool { return step.Number > b.now.Step })
	var racing []int
	if from, loops := b.run.LoopFrom(); loops && from < b.run.Moves().Len() {
		timeline.Bands = append(timeline.Bands, Band{from + 1, b.run.Moves().Len(), b.Lang.T("narrate.band-loop")})
	} else if step := lastLoss(past); step != nil {
		racing = []int{step.Lost.Load.Number, step.Lost.Theirs.Number, step.Lost.Wiped.Number}
		timeline.Bands = append(timeline.Bands, b.raceBand(step))
	}
	naming := narrate.NamingOf(steps)
	for _, step := range steps {
		chip := b.chipOf(step, naming)
		if chip.Tone == "plain" && slices.Contains(racing, step.Number) {
			chip.Tone = "strong"
		}
		timeline.Chips = append(timeline.Chips, chip)
	}
	for _, lane := range timeline.Lanes {
		timeline.Stretches = append(timeline.Stretches, b.stretches(lane.Thread, past)...)
	}
	return timeline
}

// wordedChip is a chip, with all that its words depend on besides the language.
type wordedChip struct {
	Chip
	step   *meaning.Step
	naming narrate.Naming
	setUp  int
}

func (b *builder) chipOf(step *meaning.Step, naming narrate.Naming) Chip {
	known := &b.chips[step.Number%len(b.chips)]
	if known.step != step || known.naming != naming || known.setUp != b.setUp {
		*known = wordedChip{Chip{step.Number, step.Move.Thread, b.Chip(step, naming), b.Caption(step, b.setUp), toneOf(step)}, step, naming, b.setUp}
	}
	return known.Chip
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
	lanes := []Lane{}
	for _, id := range slices.Compact(threads) {
		lanes = append(lanes, Lane{id, b.Name(id)})
	}
	return lanes
}

func lastLoss(steps []*meaning.Step) *meaning.Step {
	for _, step := range slices.Backward(steps) {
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

func toneOf(step *meaning.Step) string {
	switch event := &step.Event; event.Kind {
	case engine.EventDrain:
		return "drain"
	case engine.EventHalt, engine.EventStop:
		return "alarm"
	case engine.EventBlock:
		return pick(event.Wait.AwaitsEnd(), "drain", "alarm")
	case engine.EventEnter, engine.EventShare:
		return pick(event.Failed, "lost", "strong")
	case engine.EventAcquire, engine.EventTake:
		return "strong"
	default:
		return pick(step.Lost != nil, "lost", "plain")
	}
}

func pick(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}

// stretches joins each of a thread's steps to its next, or to the step shown, if it held or waited in between.
func (b *builder) stretches(thread int, past []*meaning.Step) []Stretch {
	var stretches []Stretch
	last := &meaning.Step{}
	end := func(at int, waiting string) {
		if last.Waits || last.Holds {
			stretches = append(stretches, Stretch{thread, last.Number, at, pick(last.Waits, waiting, "holds")})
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
