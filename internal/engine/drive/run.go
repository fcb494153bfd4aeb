package drive

import (
	"cmp"
	"context"
	"math"

	"molinete/internal/engine"
	"molinete/internal/turns"
)

// Halt says why [Run] came back.
type Halt uint8

// The reasons.
const (
	Ended      Halt = iota // the machine's Ending says how
	Deadlocked             // the machine's ExplainDeadlock says why
	OutOfSteps
	Cancelled
)

// Options adjust a run.
type Options struct {
	Seed  uint64
	Steps int // the most moves to make; 0 sets no limit
	// Observe, if set, sees each move after it is made, and stops the run by returning false.
	Observe func(engine.Move, *engine.Result) bool
}

const (
	runPatience = 32
	pollEvery   = 1 << 8 // moves between looks at the context
)

// Run drives a machine until it ends or can go no further.
func Run(ctx context.Context, m *engine.Machine, options Options) Halt {
	scheduler, monitor := NewScheduler(options.Seed), &Monitor{Patience: runPatience}
	for left, round := cmp.Or(options.Steps, math.MaxInt), 0; m.Ending() == nil; left, round = left-1, round+1 {
		if options.Observe == nil && scheduler.left > 0 {
			left -= scheduler.sprint(m, monitor, min(left, pollEvery))
		}
		if left == 0 {
			return OutOfSteps
		}
		if round%pollEvery == 0 {
			if turns.GiveWay(); ctx.Err() != nil {
				return Cancelled
			}
		}
		move, ok := scheduler.Pick(m, monitor)
		if !ok || monitor.Spinning(move.Thread) && monitor.Deadlocked(m) {
			return Deadlocked
		}
		result := monitor.Apply(m, move)
		if options.Observe != nil && !options.Observe(move, result) {
			return Cancelled
		}
	}
	return Ended
}
