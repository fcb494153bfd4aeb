// Package sample looks for bugs by randomised scheduling, in spaces too large to search whole. It proves nothing, but
// it reaches depths that a breadth-first search never will.
//
// Most bugs need few preemptions at the right places. So a run lets each thread go on until it blocks, except that
// it first holds each one back just before its k-th write or its k-th lock: that is where updates are lost and where
// cycles of locks close. Other runs preempt at random. Everything is seeded, so the runs are the same every time.
package sample

import (
	"context"
	"math/rand/v2"

	"molinete/internal/check/trace"
	"molinete/internal/engine"
	"molinete/internal/isa"
)

// Witnesses is the first run found for each thing.
type Witnesses struct {
	Endings      map[engine.EndKind]trace.Trace
	Outcomes     map[engine.Outcome]trace.Trace
	Possible     map[string]trace.Trace
	Refuted, Met map[int]*trace.Trace // by rule
	Crowded      *trace.Trace
	Race         *trace.Trace
	Deadlock     *trace.Trace    // every live thread only waits
	Deadlocked   *engine.Machine // at the end of that run
	WaitCycle    *trace.Trace    // some are blocked on each other's mutexes or joins
	Runs         int
	Moves        int // that replaying the violations will take
}

// Sampler carries the runs on, a few steps at a time.
type Sampler struct {
	Found Witnesses
	// Deep is true once a thread has gone so far without repeating itself that no search is likely to finish.
	Deep bool
	// Rules is the program's, if they are to be watched.
	Rules []isa.Rule

	start   *engine.Machine
	random  *rand.Rand
	lanes   [2]lane
	tooLong uint64 // the rules whose conditions could not be worked out
}

// lane is a series of runs. One lane has short runs and the other long ones, so that neither kind waits for the other.
type lane struct {
	run     *run
	runs    int
	longest int
	share   int // in quarters
}

const (
	shortRun     = 3000
	longRun      = 1 << 26
	mostOutcomes = 1000
	outcomeBytes = 16 << 20
)

// New starts runs from a newly booted machine.
func New(start *engine.Machine) *Sampler {
	return &Sampler{
		Found: Witnesses{
			Endings: map[engine.EndKind]trace.Trace{}, Outcomes: map[engine.Outcome]trace.Trace{}, Possible: map[string]trace.Trace{},
			Refuted: map[int]*trace.Trace{}, Met: map[int]*trace.Trace{},
		},
		start:  start,
		random: rand.New(rand.NewPCG(1, 2)),
		lanes:  [2]lane{{longest: shortRun, share: 1}, {longest: longRun, share: 3}},
	}
}

// Advance makes about that many more moves.
func (s *Sampler) Advance(ctx context.Context, moves int) {
	for i := range s.lanes {
		l := &s.lanes[i]
		for left := moves * l.share / 4; left > 0 && ctx.Err() == nil; {
			if l.run == nil {
				l.run = s.newRun(l.runs, l.longest)
				l.runs++
				s.Found.Runs++
				left -= 16 + s.start.Size()/1024
			}
			var over bool
			if left, over = l.run.advance(ctx, left); over {
				l.run = nil
			}
		}
	}
}
