package sample

import (
	"context"
	"slices"

	"molinete/internal/check/property"
	"molinete/internal/check/trace"
	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/engine/rules"
	"molinete/internal/isa"
)

const mostSegments = 1 << 18

// run is one run in progress, with the trace that repeats it.
type run struct {
	*Sampler
	scheduler scheduler
	m         *engine.Machine
	monitor   drive.Monitor
	stem      []trace.Segment
	left      int              // moves
	loop      drive.Recurrence // of the thread whose turn it is
	state     []byte
}

func (s *Sampler) newRun(number, longest int) *run {
	return &run{Sampler: s, scheduler: newScheduler(s.random, number), m: s.start.Clone(), monitor: drive.Monitor{Patience: 32}, left: longest}
}

// advance spends some moves on the run, and gives how many are left and whether the run is over.
func (r *run) advance(ctx context.Context, moves int) (left int, over bool) {
	const computeCost = 1000
	for ; moves > 0 && ctx.Err() == nil; moves-- {
		if r.scheduler.longestTurn = 1 << 23; r.left < shortRun {
			r.scheduler.longestTurn = shortRun / 8
		}
		move, ok := r.scheduler.Pick(r.m, &r.monitor)
		solo := r.scheduler.solo
		if solo == 0 {
			if moves -= r.m.Threads(); r.lookBetweenTurns() || !ok {
				return moves, true
			}
		}
		if solo <= 1 {
			r.stem, r.loop = append(r.stem, trace.Segment{Move: move}), drive.Recurrence{}
		}
		r.stem[len(r.stem)-1].Solo = solo
		if r.apply(move); move.Kind == engine.Compute {
			moves -= computeCost
		}
		r.watchTurn(move.Thread, solo)
		moves -= r.fastForward(move.Thread, moves-1)
		if r.m.Ending() != nil || r.left <= 0 || len(r.stem) > mostSegments {
			return moves - 1, true
		}
	}
	return 0, false
}

// deep is the number of moves in one turn after which a thread is taken not to go round.
const deep = 2048

// fastForward hurries a long turn on, once there is nothing left to look for between its moves.
func (r *run) fastForward(id, most int) (made int) {
	s := &r.scheduler
	if s.solo < deep || s.mayHoldBack(id) || slices.ContainsFunc(r.Rules, func(rule isa.Rule) bool { return rule.Form != isa.AtEnd }) {
		return 0
	}
	made = r.monitor.FastForward(r.m, id, min(most, s.left-1, r.left))
	s.solo, s.left, r.left = s.solo+made, s.left-made, r.left-made
	r.stem[len(r.stem)-1].Solo = s.solo
	return made
}

// watchTurn ends the turn of a thread that goes round a loop, since it may never leave it.
func (r *run) watchTurn(id, moves int) {
	const first = 16
	if moves < first || moves > deep || r.m.Ending() != nil || r.m.Size() > 1<<20 && moves < deep {
		return
	}
	r.state = r.m.AppendState(r.state[:0], id)
	if r.loop.Repeats(r.state, first) {
		r.scheduler.left = 0
	} else if moves == deep {
		r.Deep = r.Deep || id != 0 || r.m.Threads() > 1
	}
}

func (r *run) apply(move engine.Move) {
	r.left--
	result := r.monitor.Apply(r.m, move)
	r.keep(&r.Found.Crowded, property.Crowded, result)
	if result.Effects&engine.Possible != 0 {
		if _, known := r.Found.Possible[result.Label]; !known {
			r.Found.Possible[result.Label] = r.trace()
		}
	}
	if r.watchRules(); r.m.Ending() != nil {
		r.noteEnding()
	}
}

func (r *run) watchRules() {
	for i := range r.Rules {
		if r.Found.Refuted[i] != nil || r.tooLong>>i&1 != 0 {
			continue
		}
		switch truth := rules.First(r.m, &r.Rules[i]); {
		case rules.Refutes(&r.Rules[i], truth):
			r.Found.Refuted[i] = new(r.trace())
			r.Found.Moves += r.Found.Refuted[i].StemLength()
		case truth == rules.True && r.Rules[i].Form == isa.Possible && r.Found.Met[i] == nil:
			r.Found.Met[i] = new(r.trace())
		case truth == rules.TooLong:
			r.tooLong |= 1 << i
		}
	}
}

func (r *run) noteEnding() {
	ending := r.m.Ending()
	if _, known := r.Found.Endings[ending.Kind]; !known {
		r.Found.Endings[ending.Kind] = r.trace()
		if ending.Kind != engine.Exited {
			r.Found.Moves += r.trace().StemLength()
		}
	}
	if ending.Kind == engine.Exited && len(r.Found.Outcomes) < mostOutcomes {
		outcome := r.m.Outcome()
		size := len(outcome) + 64*len(r.stem)
		if _, known := r.Found.Outcomes[outcome]; !known && size*len(r.Found.Outcomes) < outcomeBytes {
			r.Found.Outcomes[outcome] = r.trace()
		}
	}
}

func (r *run) trace() trace.Trace { return trace.Trace{Stem: slices.Clone(r.stem)} }

// keep notes the run so far if it is the first to show a violation.
func (r *run) keep(first **trace.Trace, violates property.Violation, last *engine.Result) {
	if *first == nil && violates(r.m, last) {
		*first = new(r.trace())
		r.Found.Moves += (*first).StemLength()
	}
}

// lookBetweenTurns checks the state, and reports whether the run can get no further.
func (r *run) lookBetweenTurns() (deadlocked bool) {
	r.keep(&r.Found.Race, property.Racing, nil)
	r.keep(&r.Found.WaitCycle, property.WaitCycle, nil)
	if deadlocked = r.monitor.Deadlocked(r.m); deadlocked {
		r.noteDeadlock()
	}
	return deadlocked
}

func (r *run) noteDeadlock() {
	const properties = 3                                                         // that a deadlock usually breaks
	if r.Found.Deadlock == nil && !holdsStale(r.m) && !drive.AwaitsSignal(r.m) { // a stale value could still lead a thread out of its loop
		r.Found.Deadlock, r.Found.Deadlocked = new(r.trace()), r.m
		r.Found.Moves += properties * r.Found.Deadlock.StemLength()
	}
}

func holdsStale(m *engine.Machine) bool {
	for id := range m.Threads() {
		if len(m.StoreBuffer(id).Stale) > 0 {
			return true
		}
	}
	return false
}
