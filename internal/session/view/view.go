// Package view describes the step that a run shows, in one language, ready for a page to draw.
package view

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/observe"
	"molinete/internal/engine/sys/proc"
	"molinete/internal/i18n"
	"molinete/internal/session/hardware"
	"molinete/internal/session/history"
	"molinete/internal/session/meaning"
	"molinete/internal/session/narrate"
	"molinete/internal/session/rich"
	"molinete/internal/session/saved"
	"molinete/internal/session/scene"
)

// View is the whole of one step.
type View struct {
	Course
	Picture
}

// Course is the step's place in its run.
type Course struct {
	Step     int  `json:"step"`
	Steps    int  `json:"steps"`
	LoopFrom *int `json:"loop_from,omitempty"`
	// SetUp is how many of the steps are main's set-up. A reader's numbers start after them.
	SetUp int `json:"set_up"`
	// CanStep is whether the run can go on from here, by a recorded move or a new one.
	CanStep   bool      `json:"can_step"`
	Ending    *Ending   `json:"ending,omitempty"`
	Narration Narration `json:"narration"`
	Timeline  Timeline  `json:"timeline"`
}

// Picture is the machine after the step. It must depend on no later move, since a [Series] keeps it.
type Picture struct {
	Threads     []Thread      `json:"threads"`
	MoreThreads int           `json:"more_threads,omitempty"`
	Summary     string        `json:"summary"`
	Machine     hardware.View `json:"machine"`
	Variables   Variables     `json:"variables"`
	BrokenRules []BrokenRule  `json:"broken_rules,omitempty"`
	OutputCut   bool          `json:"output_cut,omitempty"`
	// Signals are those that the program now expects from outside.
	Signals []Signal `json:"signals,omitempty"`
	Scene   any      `json:"scene"`
}

// Signal is one that a person can send to the program.
type Signal struct {
	Number int    `json:"number"`
	Name   string `json:"name"`
}

// Narration is the sentence for the step. Its thread is NoThread at the start.
type Narration struct {
	Thread int       `json:"thread"`
	Text   rich.Text `json:"text"`
}

// Ending says why a run goes no further. Its kind is an [engine.EndKind], "deadlock", "signal" (it waits for
// one from outside), "stalled", "full" or "diverged".
type Ending struct {
	Kind      string   `json:"kind"`
	Title     string   `json:"title"`
	Sentences []string `json:"sentences"`
}

// builder holds what every part of a view needs.
type builder struct {
	narrate.Cast
	run   *history.Run
	now   *history.State
	hint  string
	setUp int
	// mainAside is whether main only waits for other threads to end.
	mainAside bool
	// movable says, by thread, whether it can be stepped. Only a picture needs it.
	movable []bool
}

// Script is what a program's author adds to its run, in the reader's language.
type Script struct {
	// Names are the threads', from thread 1. A thread whose name is missing or empty goes by its function's.
	Names []string
	// Hint is something to try, told before the first step.
	Hint string
}

func newBuilder(run *history.Run, lang i18n.Lang, script Script) *builder {
	now := run.Now()
	cast := narrate.Cast{Lang: lang, Given: script.Names, Machine: now.Machine}
	return &builder{Cast: cast, run: run, now: now, hint: script.Hint, setUp: run.SetUp(), mainAside: mainIsAside(now.Machine)}
}

// Of describes the step that a run shows.
func Of(run *history.Run, lang i18n.Lang, script Script) *View {
	b := newBuilder(run, lang, script)
	steps := b.inSight(nil)
	view := &View{b.course(steps), b.picture()}
	view.Timeline.Chips = b.chips(steps)
	return view
}

func (b *builder) course(inSight []*meaning.Step) Course {
	course := Course{
		Step: b.now.Step, Steps: b.run.Moves().Len(), SetUp: b.setUp,
		CanStep: b.run.HasFuture() || !b.now.Over() && b.now.Step < saved.MaxSteps,
		Ending:  b.ending(), Narration: b.narration(), Timeline: b.timeline(inSight),
	}
	if from, loops := b.run.LoopFrom(); loops {
		course.LoopFrom = &from
	}
	return course
}

func (b *builder) picture() Picture {
	b.movable = make([]bool, b.Machine.Threads())
	for id := range b.movable {
		_, b.movable[id] = history.MoveOf(b.Machine, id)
	}
	cast := scene.Cast{Lang: b.Lang, Names: append([]string{""}, b.Given...), Deadlocked: b.now.Deadlocked, Step: b.now.Step - b.setUp}
	picture := Picture{
		Summary: b.summary(), Machine: b.now.Hardware.View(b.Machine, b.Lang, b.aside), Variables: b.variables(),
		BrokenRules: b.brokenRules(), OutputCut: b.now.OutputCut != 0, Scene: b.now.Story.View(b.Machine, cast),
	}
	picture.Threads, picture.MoreThreads = b.threads()
	for _, move := range b.Machine.AllSignalMoves() {
		if signal := (Signal{move.Choice, proc.OutsideNames[move.Choice]}); !slices.Contains(picture.Signals, signal) {
			picture.Signals = append(picture.Signals, signal)
		}
	}
	return picture
}

func (b *builder) aside(thread int) bool { return thread == 0 && b.mainAside }

// atStart reports whether the step shown is where the threads are ready, with nothing to tell yet.
func (b *builder) atStart() bool { return b.now.Step == 0 || b.now.Step == b.setUp }

func (b *builder) narration() Narration {
	if b.atStart() {
		return Narration{engine.NoThread, b.Opening(b.run.Moves().Len()-b.now.Step, b.hint)}
	}
	text := b.Sentence(b.now.Last, b.now.Deadlocked)
	text = append(text, b.rulesJustBroken()...)
	if from, loops := b.run.LoopFrom(); loops && from < b.now.Step && b.now.Step == b.run.Moves().Len() && !b.now.Deadlocked {
		text = append(text, b.Looping(b.starvedSince(from))...)
	}
	return Narration{b.now.Last.Move.Thread, text}
}

// starvedSince lists the threads that are trying to enter and have not since that step, if the run remembers so far.
func (b *builder) starvedSince(from int) []int {
	if b.now.Step-from > history.Remembered {
		return nil
	}
	entered := map[int]bool{}
	for number := from + 1; number <= b.now.Step; number++ {
		if event := &b.run.Step(number).Event; event.Kind == engine.EventEnter || event.Kind == engine.EventShare {
			entered[event.Thread] = true
		}
	}
	var starved []int
	for id := range b.Machine.Threads() {
		if b.Machine.Status(id).Trying && !entered[id] {
			starved = append(starved, id)
		}
	}
	return starved
}

func (b *builder) ending() *Ending {
	end := func(kind string, text ...i18n.Message) *Ending {
		ending := &Ending{Kind: kind, Title: b.Lang.T("run.title-" + kind)}
		for _, sentence := range text {
			ending.Sentences = append(ending.Sentences, b.Lang.Text(sentence))
		}
		return ending
	}
	switch ended, diverged := b.Machine.Ending(), b.run.Divergence(); {
	case diverged != nil && diverged.Step == b.now.Step+1:
		return end("diverged", diverged.Explain())
	case ended != nil && ended.Kind == engine.Exited:
		text := b.Lang.T("run.exited", "status", ended.Status)
		return &Ending{Kind: string(ended.Kind), Title: text, Sentences: []string{text}}
	case ended != nil:
		return end(string(ended.Kind), ended.Message)
	case b.now.Deadlocked:
		return end("deadlock", observe.ExplainDeadlock(b.Machine)...)
	case b.now.AwaitsSignal:
		return end("signal", i18n.M("run.awaits-signal"))
	case b.now.Over():
		return end("stalled", i18n.M("run.stalled"))
	case b.now.Step == saved.MaxSteps:
		return end("full", history.ErrFull)
	default:
		return nil
	}
}
