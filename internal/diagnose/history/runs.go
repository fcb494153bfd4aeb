package history

// Making runs, and comparing what they come to.

import (
	"context"
	"maps"
	"slices"
	"strings"

	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/hw"
)

// Sample records runs under random schedules, up to so many runs and so many steps in all. They are the same every time.
func Sample(ctx context.Context, start *engine.Machine, runs, steps int) (sampled []*Run) {
	each := steps / 4
	for seed := 0; seed < runs && steps > 0 && ctx.Err() == nil; seed++ {
		r := Begin(start)
		if seed == 0 {
			r.Finish(ctx, 0, each)
		} else {
			r.follow(ctx, drive.NewBursts(uint64(seed)), each)
		}
		sampled, steps = append(sampled, r), steps-len(r.Moves)
		if r.Cut {
			each = max(each/2, min(each, 300))
		}
	}
	return sampled
}

// Finish goes on for at most so many steps with few context switches, beginning with a given thread.
func (r *Run) Finish(ctx context.Context, thread, steps int) {
	r.follow(ctx, &inTurn{thread: thread}, steps)
}

func (r *Run) follow(ctx context.Context, scheduler drive.Scheduler, steps int) {
	const patience, mostTurns = 400, 1 << 18
	monitor, turns := &drive.Monitor{}, r.End.Turns()
	for idle := 0; r.End.Ending() == nil; steps-- {
		move, ok := scheduler.Pick(r.End, monitor)
		if r.Stuck = !ok || idle > patience; r.Stuck {
			return
		}
		if r.Cut = steps <= 0 || r.End.Turns() > turns+mostTurns || steps%64 == 0 && ctx.Err() != nil; r.Cut {
			return
		}
		effects := r.Apply(move)
		if idle++; effects&engine.Productive != 0 {
			idle = 0
		}
		if turn, takesTurns := scheduler.(*inTurn); takesTurns {
			turn.note(r.Ops[len(r.Ops)-1], effects)
		}
	}
}

// inTurn is the scheduler that keeps to one thread until it blocks, sleeps, reads the same thing over and over, or
// has had a long turn.
type inTurn struct {
	thread, made int
	read         []hw.Addr // since it last changed anything
}

func (s *inTurn) note(op *Op, effects engine.Effects) {
	const longestTurn, repeats = 200, 3
	if s.made++; effects&engine.Changed != 0 {
		s.read = s.read[:0]
	} else if effects&engine.Polled != 0 {
		s.read = append(s.read, op.Addr())
	}
	seen := 0
	for _, addr := range s.read {
		if addr == op.Addr() {
			seen++
		}
	}
	if seen >= repeats || s.made >= longestTurn {
		s.pass(s.thread + 1)
	}
}

func (s *inTurn) pass(thread int) { s.thread, s.made, s.read = thread, 0, s.read[:0] }

func (s *inTurn) Pick(m *engine.Machine, _ *drive.Monitor) (engine.Move, bool) {
	for i := range m.Threads() + 1 {
		id := (s.thread + i) % m.Threads()
		if drains := m.DrainMoves(id, nil); len(drains) > 0 {
			return drains[0], true
		}
		if move, ok := drive.Solo(id).Pick(m, nil); ok && (move.Kind != engine.Timeout || i > 0 && id > 0) {
			if id != s.thread {
				s.pass(id)
			}
			return move, true
		}
	}
	return drive.Solo(0).Pick(m, nil) // main's sleep ends last, since it often ends the program
}

// Failed reports whether the run ends in a fault, a failed assertion or a wait for ever.
func (r *Run) Failed() bool {
	ending := r.End.Ending()
	return r.Stuck || ending != nil && (ending.Kind == engine.Faulted || ending.Kind == engine.AssertFailed)
}

// Exited reports whether the run ends normally.
func (r *Run) Exited() bool { return r.End.Ending() != nil && r.End.Ending().Kind == engine.Exited }

// Difference finds a result of this run that another lacks: a text that it prints more often, or else a value that it
// leaves in memory. It gives the op that made it, and the other's counterpart if there is one. The order of what is
// printed does not count.
func (r *Run) Difference(other *Run) (ours, theirs *Op) {
	if ours, theirs = r.printedOnlyHere(other), other.printedOnlyHere(r); ours != nil {
		return ours, theirs
	}
	mine, others := r.lastWrites(), other.lastWrites()
	for _, op := range slices.SortedFunc(maps.Values(mine), func(a, b *Op) int { return b.Index - a.Index }) {
		counterpart := others[op.Addr()]
		if counterpart != nil && counterpart.Value.Bits != op.Value.Bits || counterpart == nil && op.Changes() {
			return op, counterpart
		}
	}
	return nil, nil
}

func (r *Run) printedOnlyHere(other *Run) *Op {
	counts := map[string]int{}
	for _, op := range other.Ops {
		if op.Kind == engine.EventPrint {
			counts[op.Text]++
		}
	}
	var last *Op
	for _, op := range r.Ops {
		if op.Kind == engine.EventPrint && strings.TrimSpace(op.Text) != "" {
			if counts[op.Text]--; counts[op.Text] < 0 {
				last = op
			}
		}
	}
	return last
}

func (r *Run) lastWrites() map[hw.Addr]*Op {
	writes := map[hw.Addr]*Op{}
	for _, op := range r.Ops {
		if op.Writes() && op.Builtin == "" {
			writes[op.Addr()] = op
		}
	}
	return writes
}
