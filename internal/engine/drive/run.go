package drive

import (
	"cmp"
	"context"
	"math"

	"molinete/internal/engine"
	"molinete/internal/engine/observe"
	"molinete/internal/engine/rules"
)

// Halt says why [Run] came back.
type Halt uint8

// The reasons.
const (
	Ended      Halt = iota // the machine's Ending says how
	Deadlocked             // the machine's ExplainDeadlock says why
	OutOfSteps
	OutOfTurns
	Endless // the machine's Endless says where
	Cancelled
	BrokeRule // [rules.Broken] says which
)

// Options adjust a run.
type Options struct {
	Seed  uint64
	Steps int   // the most moves to make; 0 sets no limit
	Turns int64 // the most private work, as [engine.Machine.Turns] counts it; 0 sets no limit
	// SpareEndless stops a run early if it is bound to go on for ever.
	SpareEndless bool
	// Rules stops a run at the first state that breaks an "always" or an "at end" rule.
	Rules bool
	// Observe, if set, sees each move after it is made, and stops the run by returning false.
	Observe func(engine.Move, *engine.Result) bool
}

const (
	// DefaultSeed is that of a run for which none is given.
	DefaultSeed = 1
	// TurnsPerStep is about how many turns of a private loop take as long as a step.
	TurnsPerStep = 8
	// EndlessSteps is how often, in steps or their worth of turns, a run is asked whether it is endless.
	EndlessSteps = 1_000_000

	runPatience = 32
	longestSkip = 1 << 8 // moves in one fastForward
	pollEvery   = 1 << 8 // steps, or their worth of turns, between looks at the context
)

// Run drives a machine until it ends or can go no further.
func Run(ctx context.Context, m *engine.Machine, options Options) Halt {
	scheduler, monitor := NewSeeded(options.Seed), &Monitor{Patience: runPatience}
	steps, limits := cmp.Or(options.Steps, math.MaxInt), watchdog{Options: options, nextProof: EndlessSteps}
	watching := options.Rules && rules.AnyToWatch(m.Program())
	for made := 0; m.Ending() == nil; made++ {
		if options.Observe == nil && !watching && scheduler.left > 0 {
			made += scheduler.fastForward(m, monitor, min(steps-made, longestSkip))
		}
		if made == steps {
			return OutOfSteps
		}
		if work := int64(made) + m.Turns()/TurnsPerStep; work >= limits.nextPoll {
			if halt, stop := limits.poll(ctx, m, work); stop {
				return halt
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
		if watching && rules.Broken(m) != nil {
			return BrokeRule
		}
	}
	return Ended
}

// watchdog holds a run to the limits that need not be looked at after every move.
type watchdog struct {
	Options
	nextPoll, nextProof int64
}

func (w *watchdog) poll(ctx context.Context, m *engine.Machine, work int64) (halt Halt, stop bool) {
	w.nextPoll = work + pollEvery
	m.Yield()
	switch {
	case ctx.Err() != nil:
		return Cancelled, true
	case w.Turns > 0 && m.Turns() > w.Turns:
		return OutOfTurns, true
	case w.SpareEndless && work >= w.nextProof:
		w.nextProof = work + EndlessSteps
		_, stop = observe.Endless(m)
	}
	return Endless, stop
}
