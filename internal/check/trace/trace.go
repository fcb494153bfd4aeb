// Package trace holds the runs that the checker offers as evidence, replays them and shortens them.
package trace

import (
	"context"
	"iter"
	"slices"

	"molinete/internal/check/property"
	"molinete/internal/engine"
	"molinete/internal/engine/drive"
)

// Segment is one move, or a long stretch of one thread.
type Segment struct {
	Move engine.Move
	// Solo, if not 0, stands for that many moves of Move.Thread, each the one that [drive.Solo] picks.
	Solo int
}

// Trace is a run from a newly booted machine. If it Loops, Loop then repeats for ever; an empty Loop stays put.
type Trace struct {
	Stem  []Segment
	Loop  []engine.Move
	Loops bool

	done <-chan struct{}
}

// Until gives the same trace, of which every replay stops short once the context is done.
func (t Trace) Until(ctx context.Context) Trace {
	t.done = ctx.Done()
	return t
}

// Turn gives one turn of the loop, as a trace from the end of the stem.
func (t Trace) Turn() Trace {
	t.Stem = nil
	return t
}

// Of makes a trace of single moves.
func Of(moves []engine.Move) Trace {
	stem := make([]Segment, len(moves))
	for i, move := range moves {
		stem[i].Move = move
	}
	return Trace{Stem: stem}
}

// StemLength is the number of moves before the loop.
func (t Trace) StemLength() int {
	n := 0
	for _, segment := range t.Stem {
		n += max(segment.Solo, 1)
	}
	return n
}

// Moves yields the moves of the stem and of one turn of the loop. The caller must apply each to m, which starts
// newly booted, before asking for the next.
func (t Trace) Moves(m *engine.Machine) iter.Seq[engine.Move] {
	return func(next func(engine.Move) bool) {
		yield := func(move engine.Move) bool { return !t.late() && next(move) }
		for _, segment := range t.Stem {
			if segment.Solo == 0 && !yield(segment.Move) {
				return
			}
			for range segment.Solo {
				if move, ok := drive.Solo(segment.Move.Thread).Pick(m, nil); !ok || !yield(move) {
					return
				}
			}
		}
		for _, move := range t.Loop {
			if !yield(move) {
				return
			}
		}
	}
}

// Flatten lists the first moves of the trace, at most limit, by playing it on a copy of a newly booted machine.
func (t Trace) Flatten(start *engine.Machine, limit int) []engine.Move {
	m := start.Clone()
	var moves []engine.Move
	drive.Replay(m, t.Moves(m), func(move engine.Move) bool {
		m.Apply(move)
		moves = append(moves, move)
		return len(moves) < limit
	})
	return moves[:min(len(moves), limit)]
}

// Reaches reports whether every move of the trace is allowed on an ordinary machine, and the goal, if there is one,
// is met on the way. A trace with Solo segments was made on such a machine, and is taken as it is.
func (t Trace) Reaches(start *engine.Machine, goal property.Violation) bool {
	if slices.ContainsFunc(t.Stem, func(s Segment) bool { return s.Solo > 0 }) {
		return true
	}
	m, met := start.Clone(), false
	allowed := drive.Replay(m, t.Moves(m), func(move engine.Move) bool {
		result := m.Apply(move)
		met = goal != nil && goal(m, result)
		return !met
	})
	return met || allowed && goal == nil && m.Ending() == nil
}

// Follower makes the next move of a run, and reports whether the run has then met some goal.
type Follower func(*engine.Machine, engine.Move) bool

// judging follows a run for a goal that each state can meet alone. Nil is never met.
func judging(goal property.Violation) Follower {
	return func(m *engine.Machine, move engine.Move) bool {
		result := m.Apply(move)
		return goal != nil && goal(m, result)
	}
}

// Satisfies reports whether the trace meets a follower's goal, by moves that an ordinary machine allows.
func (t Trace) Satisfies(start *engine.Machine, follow Follower) (met bool) {
	m := start.Clone()
	drive.Replay(m, t.Moves(m), func(move engine.Move) bool {
		met = follow(m, move)
		return !met
	})
	return met
}

// End gives the machine at the end of the stem.
func (t Trace) End(start *engine.Machine) *engine.Machine {
	m := start.Clone()
	t.Loop = nil
	for move := range t.Moves(m) {
		m.Apply(move)
	}
	return m
}

// Settled ends a trace that shows threads waiting: those about to block are seen to. If the search held main back, main
// first goes as far as it can.
func (t Trace) Settled(start *engine.Machine, mainHeldBack bool) Trace {
	m := t.End(start)
	t.Stem = slices.Clip(t.Stem)
	add := func(move engine.Move) {
		m.Apply(move)
		t.Stem = append(t.Stem, Segment{Move: move})
	}
	for mainHeldBack && !t.late() {
		move, ok := drive.Solo(0).Pick(m, nil)
		if !ok {
			break
		}
		add(move)
	}
	for id := range m.Threads() {
		if reach := (engine.Move{Kind: engine.Reach, Thread: id}); m.Allowed(reach) {
			add(reach)
		}
	}
	return t
}

func (t Trace) late() bool {
	select {
	case <-t.done:
		return true
	default:
		return false
	}
}
