// Package meaning works out what each move of a run amounts to: its main event, and whether it lost an update.
package meaning

import (
	"molinete/internal/engine"
	"molinete/internal/isa"
)

// EventCompute stands for the event of a move that did only private work, and so gave none.
const EventCompute engine.EventKind = "compute"

// Step is one move of a run. It never changes once it is made.
type Step struct {
	// Number counts from 1: it is how many moves have been made after this one.
	Number int
	// Lost is set on a store that wipes out another thread's.
	Lost *Loss
	// Holds and Waits say whether the thread was left holding a lock or inside a critical section, and blocked.
	Holds, Waits bool
	Move         engine.Move
	// Event is the one of the move's events that a person would name it by.
	Event engine.Event
	// Woken are the threads that it woke, or handed a lock to.
	Woken []int
	// Displaced is the thread whose core it took, or NoThread.
	Displaced int

	from Site
}

// Loss is a lost update: a thread stored a value made from Load, though Wiped had come in between.
type Loss struct {
	Load, Wiped Access
	// Theirs is the load from which Wiped was made. Its Number is 0 if there was none.
	Theirs Access
}

// Access is a load or a store in a run.
type Access struct {
	Number int
	Thread int
	Value  engine.Value
}

// From is the first step of the race.
func (l *Loss) From() int {
	if l.Theirs.Number == 0 {
		return min(l.Load.Number, l.Wiped.Number)
	}
	return min(l.Load.Number, l.Theirs.Number)
}

// SameLoad reports whether both threads started from the same value.
func (l *Loss) SameLoad() bool { return l.Theirs.Number != 0 && l.Theirs.Value == l.Load.Value }

// Site is the instruction that a thread is at.
type Site struct {
	Func *isa.Func
	PC   int
}

// SiteOf gives a thread's next instruction in the user's own code.
func SiteOf(m *engine.Machine, thread int) Site {
	fn, pc := m.Thread(thread).Where()
	return Site{fn, pc}
}

// Info ties the site to the source.
func (s Site) Info() isa.Info {
	if s.Func == nil || s.PC >= len(s.Func.Info) {
		return isa.Info{Statement: -1}
	}
	return s.Func.Info[s.PC]
}

// LeadsOnTo reports whether a thread that is at next after this step is further along the same line. It is not when
// a loop has brought it round to the line again.
func (s *Step) LeadsOnTo(next Site) bool {
	here, there := s.from.Info().Pos, next.Info().Pos
	return next.Func == s.from.Func && next.PC > s.from.PC && here.Line == there.Line
}

// Continues reports whether the step is further along the same line as the one before it.
func (s *Step) Continues(before *Step) bool {
	return s.Move.Thread == before.Move.Thread && before.LeadsOnTo(s.from)
}

// Summarise makes the Step of a move that was made from a site, all but its number and what needs a [Tracker].
func Summarise(move engine.Move, from Site, events []engine.Event) *Step {
	info := from.Info()
	step := &Step{Move: move, Displaced: engine.NoThread, from: from}
	step.Event = engine.Event{Kind: EventCompute, Thread: move.Thread, Pos: info.Pos}
	best := 0
	for i := range events {
		event := &events[i]
		if event.Kind == engine.EventWake {
			step.Woken = append(step.Woken, event.Other)
		} else if event.Kind == engine.EventSwitch && event.Thread == move.Thread {
			step.Displaced = event.Other
		}
		if weight := weigh(event, move); weight > best {
			step.Event, best = *event, weight
		}
	}
	return step
}

// weigh ranks the events of one move. Of equals, the first is the main one.
func weigh(event *engine.Event, move engine.Move) int {
	switch {
	case event.Kind == engine.EventHalt:
		return 6
	case event.Thread != move.Thread, event.Kind == engine.EventSwitch && move.Kind != engine.Switch:
		return 0
	case event.Kind == engine.EventBlock:
		return 5
	case event.Kind == engine.EventWake, event.Kind == engine.EventReturn:
		return 1
	case event.Kind == engine.EventResume:
		return 2
	case event.Call != "" && (event.Kind == engine.EventLoad || event.Kind == engine.EventStore):
		return 3
	default:
		return 4
	}
}
