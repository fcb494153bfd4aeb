// Package explain says what a counterexample shows, as a teacher would. All that it says comes from replaying the
// trace on the engine.
package explain

import (
	"molinete/internal/check/trace"
	"molinete/internal/engine"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// Step is one line of a trace.
type Step struct {
	Move engine.Move
	Pos  isa.Pos
	Text i18n.Message
	// Omitted, if not 0, is the number of moves that this line stands for, starting with Move.
	Omitted int
}

// Story is a trace that has been replayed.
type Story struct {
	Steps    []Step
	LoopFrom int // the first step of the loop, for a trace that has one

	m          *engine.Machine // at the end of the stem
	events     []engine.Event  // of the listed steps
	loopEvents int             // the first of them that is in the loop
	hidden     []hiddenStore
	working    map[int]bool // the threads that do more than wait in the loop
	running    map[int]bool // the threads that move in it
}

// hiddenStore is a store that was still buffered when another thread's load missed it.
type hiddenStore struct {
	load   engine.Event
	thread int
	line   int
	value  engine.Value
}

// A trace longer than mostListed lists only its first and last steps, and those around its first context switches.
const (
	mostListed     = 1000
	listedAtEnds   = 40
	listedAtSwitch = 4
)

// Tell replays a trace from a newly booted machine.
func Tell(start *engine.Machine, t trace.Trace) *Story {
	s := &Story{working: map[int]bool{}, running: map[int]bool{}}
	m, stem := start.Clone(), t.StemLength()
	var events []engine.Event
	listen := func(e engine.Event) {
		events = append(events, e)
		s.noteLoad(m, e)
	}
	number, inTurn, thread := 0, 0, engine.NoThread
	for move := range t.Moves(m) {
		if number == stem {
			s.m, s.LoopFrom, s.loopEvents = m.Clone(), len(s.Steps), len(s.events)
		}
		if inTurn++; move.Thread != thread {
			thread, inTurn = move.Thread, 0
		}
		listed := stem <= mostListed || number < listedAtEnds || number >= stem-listedAtEnds ||
			inTurn < listedAtSwitch && len(s.Steps) < mostListed
		if m.Listener, events = nil, events[:0]; listed {
			m.Listener = listen
			step := Step{Move: move, Pos: m.Thread(thread).Pos()}
			s.noteLoop(thread, m.Apply(move), number >= stem)
			s.list(step, events)
		} else {
			s.omit(m, move)
		}
		number++
	}
	if m.Listener = nil; s.m == nil {
		s.m, s.LoopFrom, s.loopEvents = m, len(s.Steps), len(s.events)
	}
	return s
}

func (s *Story) omit(m *engine.Machine, move engine.Move) {
	if n := len(s.Steps); s.Steps[n-1].Omitted == 0 {
		s.Steps = append(s.Steps, Step{Move: move, Pos: m.Thread(move.Thread).Pos()})
	}
	s.Steps[len(s.Steps)-1].Omitted++
	m.Apply(move)
}

func (s *Story) noteLoop(thread int, result *engine.Result, looping bool) {
	if looping {
		s.running[thread] = true
		s.working[thread] = s.working[thread] || result.Effects&engine.Productive != 0
	}
}

func (s *Story) list(step Step, events []engine.Event) {
	if n := len(s.Steps); n > 0 && s.Steps[n-1].Omitted > 0 {
		s.Steps[n-1].Text = i18n.M("check.omitted", "count", s.Steps[n-1].Omitted)
	}
	step.Text = i18n.M("step.compute")
	told := 0
	for _, e := range events {
		if e.Thread != step.Move.Thread || e.Kind == engine.EventSwitch && len(events) > 1 {
			continue
		}
		if told++; told == 1 {
			step.Text, step.Pos = e.Brief(), e.Pos
		} else if told <= 3 {
			step.Text = i18n.M("check.then", "first", step.Text, "next", e.Brief())
		}
	}
	s.Steps, s.events = append(s.Steps, step), append(s.events, events...)
}

func (s *Story) noteLoad(m *engine.Machine, e engine.Event) {
	if e.Kind != engine.EventLoad || e.Source != engine.FromMemory {
		return
	}
	for id := range m.Threads() {
		for _, entry := range m.StoreBuffer(id).Entries {
			if id != e.Thread && entry.Addr == e.Place.Addr && entry.Value != m.Peek(entry.Addr) {
				scalar := m.ScalarAt(entry.Addr)
				value := m.ValueOf(int(entry.Addr.Space), scalar, scalar.FromMemory(entry.Value))
				s.hidden = append(s.hidden, hiddenStore{e, id, entry.Pos.Line, value})
			}
		}
	}
}

// Explanation is what a story shows.
type Explanation struct {
	// Kind tells failures of one property apart: "deadlock", "livelock", "resting", "starvation", "spin-lock"…
	Kind    string
	Summary []i18n.Message
	Notes   []i18n.Message // how it came about, and what was assumed
	Threads []int          // those that it is about
	Coffman []Condition    // for a cycle of waits
}

// Condition is one of Coffman's four, with how it is met.
type Condition struct {
	Name, How i18n.Message
}
