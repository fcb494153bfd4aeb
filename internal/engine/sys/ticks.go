package sys

// Timed steps. Time is a set of timers that count down together, so there are finitely many states and no clock.
//
// A tick is a step of any thread that is pausing. That loses no run, since time that passes while nobody pauses only
// brings deadlines nearer. No tick comes while a deadline is due, which is how the deadline is kept. A deadline is at
// least one tick, so a pausing thread is held up again only after time has passed, and every fair run ends its pause.

import (
	"cmp"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/i18n"
)

// MaxTicks is the longest deadline or pause.
const MaxTicks = 1000

// The wait and the events of timed steps. The Value of an event is the ticks that its thread has left.
const (
	OnTick engine.WaitKind = "tick" // the deadline of Thread is due

	EventDeadline engine.EventKind = "deadline"
	EventPause    engine.EventKind = "pause"
	EventTick     engine.EventKind = "tick"
	EventPaused   engine.EventKind = "paused" // the pause is over
)

var timedSteps = engine.Library{
	"mol_deadline": {Fence: true, Do: setDeadline, Needs: engine.NeedsUniqueIDs},
	"mol_pause":    {Fence: true, Do: pauseFor, Waits: pauseWaits, Needs: engine.NeedsUniqueIDs},
}

var timersKey = engine.Key{Name: "timers"}

// Timer is a thread's deadline or its pause.
type Timer struct {
	Thread, Left int
	Pause        bool
}

// Timers lists the timers in the order of their threads. A deadline does not outlive its thread.
func Timers(m *engine.Machine) []Timer {
	var timers []Timer
	for words := range slices.Chunk(m.Record(timersKey), 3) {
		if id := int(words[0]); !m.JoinState(id).Ended {
			timers = append(timers, Timer{Thread: id, Left: int(words[1]), Pause: words[2] != 0})
		}
	}
	return timers
}

func storeTimers(c *engine.Call, timers []Timer) {
	slices.SortFunc(timers, func(a, b Timer) int { return cmp.Compare(a.Thread, b.Thread) })
	var words []uint64
	for _, t := range timers {
		if words = append(words, uint64(t.Thread), uint64(t.Left), 0); t.Pause {
			words[len(words)-1] = 1
		}
	}
	abi.Store(c, timersKey, words)
}

func othersTimers(c *engine.Call) []Timer {
	return slices.DeleteFunc(Timers(c.Machine), func(t Timer) bool { return t.Thread == c.Thread.ID() })
}

func ticksLeft(c *engine.Call) int {
	for _, t := range Timers(c.Machine) {
		if t.Thread == c.Thread.ID() {
			return t.Left
		}
	}
	return 0
}

func startTimer(c *engine.Call, least int, kind engine.EventKind) {
	ticks := c.Int(0)
	if ticks < least || ticks > MaxTicks {
		c.Fault(i18n.M("sys.out-of-range", "call", c.Name(), "value", ticks, "least", least, "most", MaxTicks))
	}
	storeTimers(c, append(othersTimers(c), Timer{Thread: c.Thread.ID(), Left: ticks, Pause: kind == EventPause}))
	c.Emit(engine.Event{Kind: kind, Value: engine.Number(ticks)})
}

func setDeadline(c *engine.Call) { startTimer(c, 1, EventDeadline) }

func pauseWaits(c *engine.Call) (engine.Wait, bool) {
	if c.Phase() == arriving || ticksLeft(c) == 0 {
		return engine.Wait{}, false
	}
	for _, t := range Timers(c.Machine) {
		// A thread that was stopped by hand must not stop time with it. A search stops none.
		if !t.Pause && t.Left == 0 && (c.Searching() || c.Machine.Thread(t.Thread).Life() == engine.Alive) {
			return engine.Wait{Kind: OnTick, Thread: t.Thread, OnThread: true}, true
		}
	}
	return engine.Wait{}, false
}

func pauseFor(c *engine.Call) {
	switch {
	case c.Phase() == arriving:
		startTimer(c, 0, EventPause)
	case ticksLeft(c) == 0:
		storeTimers(c, othersTimers(c))
		c.Emit(engine.Event{Kind: EventPaused})
		return
	default:
		timers := Timers(c.Machine)
		for i := range timers {
			timers[i].Left = max(timers[i].Left-1, 0)
		}
		storeTimers(c, timers)
		c.Emit(engine.Event{Kind: EventTick, Value: engine.Number(ticksLeft(c))})
	}
	c.Stay(asleep, 0)
}
