package history

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/engine/rules"
	"molinete/internal/isa"
	"molinete/internal/session/hardware"
	"molinete/internal/session/meaning"
	"molinete/internal/session/scene"
)

// MaxOutputBytes is how much of a program's output a run keeps.
const MaxOutputBytes = 1 << 20

// maxFollowThrough is how many pauses in a row the scheduler lets a thread come back from before it picks again.
const maxFollowThrough = 12

// Noticing a spin at once means comparing a thread's state at nearly every step. On a machine of more than
// largeMachine bytes that is too slow, so the monitor first lets largePatience steps pass with no progress.
const (
	largeMachine  = 64 << 10
	largePatience = 32
)

// State is a run after some of its moves: the machine, and all that follows it for the page. Only its Run changes it.
type State struct {
	Step     int
	Machine  *engine.Machine
	Story    *scene.Story
	Hardware *hardware.Tracker
	Meaning  *meaning.Tracker
	Monitor  *drive.Monitor
	// Last is the move that led here, or nil at the start.
	Last   *meaning.Step
	Output []Printed
	// OutputCut is the step at which the output passed its limit, or 0.
	OutputCut  int
	Deadlocked bool
	// AwaitsSignal is set in place of Deadlocked if the threads only wait for a signal from outside.
	AwaitsSignal bool
	// Broken is the "always" and "at end" rules that this state violates, and JustBroken those that the last did not.
	Broken, JustBroken []int

	outputBytes int
	events      []engine.Event
	// The scheduler picks after every move, whoever made it. So a seed gives one run, however often it is rewound.
	scheduler drive.Seeded
	picked    engine.Move
	hasPick   bool
	followed  int
}

// Printed is the output of one step.
type Printed struct {
	Step   int    `json:"-"`
	Thread int    `json:"thread"`
	Text   string `json:"text"`
	Error  bool   `json:"error,omitempty"` // it went to standard error
}

func newState(m *engine.Machine, sceneSpec string, seed uint64) *State {
	s := &State{
		Machine: m, Story: scene.New(m.Program(), sceneSpec), Hardware: hardware.NewTracker(),
		Meaning: meaning.NewTracker(), Monitor: &drive.Monitor{}, scheduler: drive.NewSeeded(seed),
	}
	s.listen()
	s.picked, s.hasPick = s.scheduler.Pick(m, s.Monitor)
	return s
}

func (s *State) listen() {
	s.Machine.Listener = func(event engine.Event) { s.events = append(s.events, event) }
}

func (s *State) clone() *State {
	clone := *s
	clone.Machine, clone.Story, clone.Hardware = s.Machine.Clone(), s.Story.Clone(), s.Hardware.Clone()
	clone.Meaning, clone.Monitor = s.Meaning.Clone(), s.Monitor.Clone()
	clone.Output, clone.events = slices.Clip(s.Output), nil
	clone.listen()
	return &clone
}

// apply makes an allowed move. It gives the move as it must be replayed, which differs if a breakpoint paused it.
func (s *State) apply(move engine.Move, breakpoint func(isa.Pos) bool) engine.Move {
	m, from := s.Machine, meaning.SiteOf(s.Machine, move.Thread)
	// A saved move cannot say that a breakpoint paused the thread that it started.
	if breakpoint != nil && m.Status(move.Thread).Role != engine.RoleSpawn {
		m.Breakpoint = func(pos isa.Pos) bool { return m.Thread(move.Thread).Pos() == pos && breakpoint(pos) }
	}
	s.events = s.events[:0]
	s.Monitor.Apply(m, move)
	if t := m.Thread(move.Thread); m.Breakpoint != nil && move.Kind != engine.Drain && t.Paused() && breakpoint(t.Pos()) {
		move.Line = t.Pos().Line
	}
	m.Breakpoint = nil
	s.Step++
	s.Last = s.Meaning.Observe(m, s.Step, move, from, s.events)
	s.Hardware.Observe(m, s.events)
	s.Story.Observe(m, s.events)
	s.keepOutput()
	s.pickNext(move)
	s.watchForDeadlock()
	s.watchRules()
	return move
}

// pickNext lets a thread that paused for the viewer's sake go on first, so that the grain does not change the run.
func (s *State) pickNext(last engine.Move) {
	resume := engine.Move{Kind: engine.Compute, Thread: last.Thread}
	paused := s.Machine.Thread(last.Thread).Paused() && (last.Grain != engine.ByRequest || last.Line != 0)
	if paused && last.Kind != engine.Drain && s.followed < maxFollowThrough && s.Machine.Allowed(resume) {
		s.picked, s.hasPick = resume, true
		s.followed++
		return
	}
	s.picked, s.hasPick = s.scheduler.Pick(s.Machine, s.Monitor)
	s.followed = 0
}

func (s *State) watchForDeadlock() {
	stuck := !s.hasPick || s.picked.Kind == engine.Spurious || s.Monitor.Spinning(s.picked.Thread)
	stuck = stuck && s.Monitor.Deadlocked(s.Machine)
	s.AwaitsSignal = stuck && drive.AwaitsSignal(s.Machine)
	s.Deadlocked = stuck && !s.AwaitsSignal
	if s.Monitor.Patience == 0 && s.Machine.Size() > largeMachine && !stuck {
		s.Monitor = &drive.Monitor{Patience: largePatience}
	}
}

func (s *State) watchRules() {
	before := s.Broken
	s.Broken = rules.Broken(s.Machine)
	s.JustBroken = slices.DeleteFunc(slices.Clone(s.Broken), func(rule int) bool { return slices.Contains(before, rule) })
}

func (s *State) keepOutput() {
	const standardError = 2
	for i := range s.events {
		event := &s.events[i]
		if event.Kind != engine.EventPrint || s.OutputCut != 0 {
			continue
		}
		text := event.Text
		if room := MaxOutputBytes - s.outputBytes; len(text) > room {
			text, s.OutputCut = text[:room], s.Step
		}
		s.outputBytes += len(text)
		s.Output = append(s.Output, Printed{s.Step, event.Thread, text, event.Value.Int() == standardError})
	}
}

// Over reports whether the program can go no further.
func (s *State) Over() bool {
	return s.Machine.Ending() != nil || s.Deadlocked || s.AwaitsSignal || !s.hasPick && !s.anyMove()
}

func (s *State) anyMove() bool { return len(s.Machine.Moves(nil)) > 0 }

// MoveOf gives the move that stepping a thread by hand makes: its usual one, or a drain if it waits for its buffer.
func MoveOf(m *engine.Machine, thread int) (engine.Move, bool) {
	moves := m.ThreadMoves(thread, nil)
	if m.Thread(thread).Life() == engine.Alive && m.WaitsForBuffer(m.Thread(thread)) {
		moves = m.DrainMoves(thread, nil)
	}
	if len(moves) == 0 || moves[0].Kind == engine.Spurious {
		return engine.Move{}, false
	}
	return moves[0], true
}
