package check

// The run that a user gets by default. A check that cannot cover every run makes that one, so that it never knows less
// than running the program would tell.
//
// It also comes first, for as long as it grows quickly. A program that makes threads, calls or objects without end takes
// a search a long time to follow as far as the machine's limit, and once there no verdict can be "holds". One run gets
// there far sooner.

import (
	"context"
	"time"

	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/i18n"
)

// ordinarySteps bounds the run after a search that stopped for a reason other than time, so that a program which never
// ends does not use up the timeout.
const ordinarySteps = 2 << 20

func (c *checker) runOrdinarily(ctx context.Context, steps int) {
	if c.ranOrdinarily || c.NoSampling || ctx.Err() != nil {
		return
	}
	deadline, _ := ctx.Deadline()
	c.needSampler().Ordinary(ctx, time.Now().Add(min(time.Until(deadline)/3, max(c.Timeout/10, reportTime/4))), steps)
	c.analyseSampledDeadlock(ctx)
	c.ranOrdinarily = ctx.Err() == nil
}

// afterRunaway is how long the search of such a program may look for violations that come early.
const afterRunaway = 300 * time.Millisecond

// runaway runs the program for as long as it grows quickly, and gives the limit that it meets, or the zero message.
func runaway(ctx context.Context, start *engine.Machine) i18n.Message {
	const firstLook, mostWork, bytesPerStep = 256, 4 << 20, 8
	m := start.Clone()
	var steps, lastLook int64
	size := m.Size()
	growing := func(engine.Move, *engine.Result) bool {
		steps++
		work := steps + m.Turns()/drive.TurnsPerStep
		if work < max(firstLook, 2*lastLook) {
			return true
		}
		quickly := int64(m.Size()-size) >= bytesPerStep*(work-lastLook)
		size, lastLook = m.Size(), work
		return quickly && work < mostWork
	}
	drive.Run(ctx, m, drive.Options{Seed: drive.DefaultSeed, Observe: growing})
	if ending := m.Ending(); lastLook > 0 && ending != nil && ending.Kind == engine.OverLimit {
		return ending.Message
	}
	return i18n.Message{}
}
