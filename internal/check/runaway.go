package check

// A program that makes threads, calls or objects without end takes a search a long time to follow as far as the
// machine's limit, and once there no verdict can be "holds". One plain run gets there far sooner.

import (
	"context"
	"time"

	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/i18n"
)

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
	drive.Run(ctx, m, drive.Options{Observe: growing})
	if ending := m.Ending(); lastLook > 0 && ending != nil && ending.Kind == engine.OverLimit {
		return ending.Message
	}
	return i18n.Message{}
}
