package history

// A run opens with main's set-up done. Main runs alone up to its last pthread_create, and on into a join if nothing
// lies between. It stops sooner at a step that a thread already started could race with, since that step is what
// the student came to interleave.

import (
	"context"
	"errors"
	"slices"
	"time"

	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/isa"
	"molinete/internal/limits/turns"
)

// The bounds on looking for the end of the set-up.
const (
	maxSetUpMoves = 100_000
	maxSetUpTime  = time.Second
	probedThreads = 8
	probeMoves    = 100
	maxProbedSize = 8 << 20 // bytes of a machine that is still worth copying
)

// use is a piece of memory, or a lock, that a step touches.
type use struct {
	addr  hw.Addr
	write bool
}

// soloist runs one thread at a time on a copy of a machine.
type soloist struct {
	m      *engine.Machine
	events []engine.Event
}

func newSoloist(m *engine.Machine) *soloist {
	s := &soloist{m: m.Clone()}
	s.m.Listener = func(event engine.Event) { s.events = append(s.events, event) }
	return s
}

func (s *soloist) step(thread int) (engine.Move, bool) {
	move, ok := MoveOf(s.m, thread)
	if s.events = s.events[:0]; ok {
		s.m.Apply(move)
	}
	return move, ok
}

// uses lists what the last step touched.
func (s *soloist) uses() []use {
	var uses []use
	for _, event := range s.events {
		if addr := event.Place.Addr; addr.Pointer != 0 && event.Kind != engine.EventDrain {
			addr.Size = max(addr.Size, 1)
			uses = append(uses, use{addr, event.Kind != engine.EventLoad})
		}
	}
	return uses
}

func (s *soloist) did(kinds ...engine.EventKind) bool {
	return slices.ContainsFunc(s.events, func(event engine.Event) bool { return slices.Contains(kinds, event.Kind) })
}

// footprint is what a thread touches when it runs alone for a while.
func footprint(deadline time.Time, m *engine.Machine, thread int) []use {
	if thread > probedThreads || m.Size() > maxProbedSize {
		return nil
	}
	var uses []use
	solo := newSoloist(m)
	for range probeMoves {
		if _, ok := solo.step(thread); !ok || time.Now().After(deadline) {
			break
		}
		uses = append(uses, solo.uses()...)
	}
	return uses
}

func conflict(ours, theirs []use) bool {
	return slices.ContainsFunc(ours, func(a use) bool {
		return slices.ContainsFunc(theirs, func(b use) bool { return (a.write || b.write) && a.addr.Overlaps(b.addr) })
	})
}

// planSetUp gives the moves of main's set-up. It has none if main starts no thread.
func planSetUp(ctx context.Context, m *engine.Machine) ([]engine.Move, error) {
	if !m.Has(isa.StartsThread | isa.StartsProcess) {
		return nil, nil
	}
	deadline := time.Now().Add(maxSetUpTime)
	var moves []engine.Move
	var others []use
	main, ready, idle := newSoloist(m), 0, true
	for len(moves) < maxSetUpMoves && time.Now().Before(deadline) {
		if err := turns.Yield(ctx, main.m.Size()); errors.Is(err, turns.ErrNeverFits) {
			break // The run can still be opened, and stepped from an earlier point.
		} else if err != nil {
			return nil, err
		}
		move, ok := main.step(0)
		if !ok || main.m.Ending() != nil || conflict(main.uses(), others) {
			break
		}
		moves = append(moves, move)
		switch {
		case main.did(engine.EventSpawn):
			ready, idle = len(moves), true
			others = append(others, footprint(deadline, main.m, main.m.Threads()-1)...)
		case len(main.events) > 0 && !main.did(engine.EventLoad, engine.EventStore, engine.EventDrain, engine.EventBlock):
			idle = false
		}
	}
	if wait, blocked := main.m.SeenToWait(0); blocked && wait.Kind == engine.OnJoin && idle {
		return moves, nil
	}
	return slices.Clone(moves[:ready]), nil
}
