package scene

import (
	"hash/maphash"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/sys"
)

// actor is what a thread has been seen to do. The events that it points to never change.
type actor struct {
	entry string
	deed  *engine.Event // its last step, if that is worth a speech bubble
	pose  *engine.Event // its last call to show
	spin  spin
}

// spin notices a thread that comes back to a state of its own while it does nothing but look.
type spin struct {
	states [8]uint64 // digests of its state after each look
	looks  int
	on     string // the variable that it last looked at
	closed bool
	// heavy is set for a thread with so much private data that its state is too slow to compare.
	heavy bool
}

var digestSeed = maphash.MakeSeed()

func (s *Story) observeActor(m *engine.Machine, e *engine.Event) {
	a := &s.actors[e.Thread]
	a.spin.observe(m, e)
	switch e.Kind {
	case engine.EventSwitch, engine.EventWake, engine.EventReturn, engine.EventHalt:
		return
	case engine.EventBlock, engine.EventFinish, engine.EventExit, engine.EventStop, engine.EventNoncritical,
		engine.EventRequest, engine.EventEnter, engine.EventShare, engine.EventLeave:
		a.deed = nil
		return
	case engine.EventSpawn:
		s.actors[e.Other] = actor{entry: m.Entry(e.Other).Name}
	default:
	}
	deed := *e
	if a.deed = &deed; e.Kind == engine.EventShow {
		a.pose = &deed
	}
}

func (s *spin) observe(m *engine.Machine, e *engine.Event) {
	switch {
	case e.Kind == engine.EventLoad, e.Kind == engine.EventBusy, e.Kind == sys.EventReadEnd,
		e.Failed && (e.Kind == sys.EventGet || e.Kind == sys.EventPut),
		e.Kind == engine.EventUpdate && e.Value.Bits == e.Old.Bits:
		s.look(m, e)
	case productive(e):
		*s = spin{heavy: s.heavy}
	}
}

func productive(e *engine.Event) bool {
	switch e.Kind {
	case engine.EventSwitch, engine.EventDrain, engine.EventFence, engine.EventOperation, engine.EventShow,
		engine.EventCall, engine.EventResume, engine.EventTimeout, engine.EventBlock, engine.EventReturn, sys.EventReadStart:
		return false
	case engine.EventStore:
		return e.Value.Bits != e.Old.Bits
	default:
		return true
	}
}

func (s *spin) look(m *engine.Machine, e *engine.Event) {
	const heavyState = 1 << 12
	if s.heavy || m.Ending() != nil {
		return
	}
	var room [256]byte
	state := m.AppendState(room[:0], e.Thread)
	digest := maphash.Bytes(digestSeed, state)
	s.heavy = len(state) > heavyState
	s.closed, s.on = slices.Contains(s.states[:], digest), e.Place.Name
	s.states[s.looks%len(s.states)] = digest
	s.looks++
}
