// Package scene works out what a run means as a picture: who waits for whom, which visitor went uncounted, who is
// eating. The browser only lays out the [View].
//
// When a program starts its first thread, a copy of the machine is run ahead for a moment. That rehearsal settles
// which scene fits and who plays which part. Everything that the picture then states comes from the real machine and
// its events, and a run that stops fitting its scene goes on in the general one.
package scene

import (
	"maps"
	"slices"
	"sync/atomic"

	"molinete/internal/engine"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// Cast is what a view needs to know besides the machine.
type Cast struct {
	Lang i18n.Lang
	// Names are by thread number. A thread with none is called by its function.
	Names      []string
	Deadlocked bool
	// Step is the number of the last step, as the page counts them.
	Step int
}

// Story follows one run. It must see every move from the start.
type Story struct {
	program *isa.Program
	spec    string
	// rehearsed is shared with every clone, so that going back to the start does not rehearse again.
	rehearsed *atomic.Pointer[plan]

	opening  uint64 // a digest of the run up to its first new thread
	plan     *plan  // nil until then
	follower follower
	settings map[string]int // what main last gave each pose
	actors   []actor
	places   recentPlaces
	lines    []contendedLine
	mover    int
	pauses   bool
}

// follower is what one scene keeps track of.
type follower interface {
	// observe sees each event, once its move is over. It reports whether the event deserves a pause.
	observe(m *engine.Machine, e *engine.Event) bool
	clone() follower
	// draw fills in the view, or reports false if the run no longer fits the scene.
	draw(f *frame, v *View) bool
}

// New starts the story of a run. The spec is a scene and perhaps its variable, such as "garden count". If it is empty
// or does not fit the program, the scene is worked out from what the program does.
func New(program *isa.Program, spec string) *Story {
	return &Story{program: program, spec: spec, rehearsed: new(atomic.Pointer[plan]), mover: engine.NoThread}
}

// Clone copies the story, to go on with a copy of the machine.
func (s *Story) Clone() *Story {
	clone := *s
	clone.actors, clone.places, clone.lines = slices.Clone(s.actors), s.places.clone(), slices.Clone(s.lines)
	if s.follower != nil {
		clone.follower = s.follower.clone()
	}
	return &clone
}

// Pauses reports whether the last move went wrong in a way that Play should stop for, as a lost update does.
func (s *Story) Pauses() bool { return s.pauses }

// Observe takes note of a move that the machine has just made.
func (s *Story) Observe(m *engine.Machine, events []engine.Event) {
	s.pauses = false
	s.actors = padded(s.actors, m.Threads())
	for i := range events {
		e := &events[i]
		s.mover = e.Thread
		s.observeActor(m, e)
		s.places.touch(e)
		s.observeLines(e)
		if e.Kind == engine.EventShow && e.Thread == 0 && len(s.settings) < mostSettings {
			s.settings = with(s.settings, e.Text, e.Value.Int())
		}
		if s.follower != nil && s.follower.observe(m, e) || overfills(e) {
			s.pauses = true
		}
		if s.plan == nil {
			s.opening = (s.opening^e.Value.Bits)*digestPrime + uint64(e.Pos.Line)
		}
	}
	if s.plan == nil && m.Threads() > 1 {
		s.begin(m)
	}
}

const (
	mostSettings = 32
	digestPrime  = 1099511628211
)

func overfills(e *engine.Event) bool {
	return e.Failed && (e.Kind == engine.EventEnter || e.Kind == engine.EventShare)
}

func (s *Story) begin(m *engine.Machine) {
	s.plan = s.rehearsed.Load()
	if s.plan == nil || s.plan.opening != s.opening {
		s.plan = makePlan(rehearse(m, s.settings), s.spec)
		s.plan.opening = s.opening
		s.rehearsed.Store(s.plan)
	}
	s.lines = slices.Clone(s.plan.lines)
	if s.plan.chosen.start != nil {
		s.follower = s.plan.chosen.start.clone()
	}
}

// View is the picture of the machine as it stands, a *[View]. It changes neither the story nor the machine.
func (s *Story) View(m *engine.Machine, cast Cast) any {
	f := newFrame(s, m, cast)
	v := f.blankView()
	if s.follower == nil || !s.follower.draw(f, v) {
		v = f.blankView()
		drawHall(f, v)
	}
	if v.Callout != nil {
		v.Summary += " " + v.Callout.Title + ". " + v.Callout.Text
	}
	return v
}

// padded lengthens a list that is indexed by thread.
func padded[T any](list []T, length int) []T {
	return append(list, make([]T, max(0, length-len(list)))...)
}

// with adds to a map that clones may share.
func with[K comparable, V any](shared map[K]V, key K, value V) map[K]V {
	changed := map[K]V{}
	maps.Copy(changed, shared)
	changed[key] = value
	return changed
}
