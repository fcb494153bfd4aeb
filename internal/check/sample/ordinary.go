package sample

import (
	"context"
	"time"

	"molinete/internal/check/trace"
	"molinete/internal/engine"
	"molinete/internal/engine/drive"
)

// Ordinary makes the run that a user gets by default, for at most so many steps, and notes how it ends.
// It gives up at the deadline, or when the context is done if the run has by then shown something.
func (s *Sampler) Ordinary(ctx context.Context, deadline time.Time, steps int) {
	look, cancel := context.WithDeadline(ctx, deadline)
	defer cancel()
	options := drive.Options{Seed: drive.DefaultSeed, Steps: steps, Turns: int64(steps) * drive.TurnsPerStep, Rules: s.Rules != nil}
	r := &run{Sampler: s, m: s.start.Clone()}
	halt := drive.Run(look, r.m, options)
	if s.Found.Runs++; halt != drive.Ended && halt != drive.BrokeRule && (halt != drive.Deadlocked || s.Found.Deadlock != nil) {
		return
	}
	// Most runs show nothing, and go much faster unrecorded. So only now is it made again, and written down.
	var solo engine.Move
	r.m, options.Observe = s.start.Clone(), func(move engine.Move, _ *engine.Result) bool {
		switch last := len(r.stem) - 1; {
		case last < 0 || move != solo:
			r.stem = append(r.stem, trace.Segment{Move: move})
		case r.stem[last].Solo == 0:
			r.stem = append(r.stem, trace.Segment{Move: move, Solo: 1})
		default:
			r.stem[last].Solo++
		}
		next, goesOn := drive.Solo(move.Thread).Pick(r.m, nil)
		if solo = next; !goesOn {
			solo.Thread = engine.NoThread
		}
		return len(r.stem) < mostSegments
	}
	switch drive.Run(ctx, r.m, options) {
	case drive.Ended, drive.BrokeRule:
		if r.watchRules(); r.m.Ending() != nil {
			r.noteEnding()
		}
	case drive.Deadlocked:
		r.noteDeadlock()
	default:
	}
}
