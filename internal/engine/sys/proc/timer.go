package proc

// An alarm is kept by a thread of the library's own, which sleeps and then sends the signal. So it goes off at its
// moment in a run, and at any moment in a search. A process has one such thread, which ends when no alarm is set.

import (
	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/engine/sys/clock"
	"molinete/internal/engine/taint"
)

const (
	timerRecord    = "timer"                   // of a process: its thread's number
	alarmRecord    = "alarm"                   // 1 if it is set to go off once, 2 if again and again
	deadlineRecord = engine.Aside + "deadline" // its moment and its interval; a search keeps neither
)

var timers = engine.Library{
	"__set_alarm": {
		Fence: true, Do: setAlarm, Exits: engine.EndsOthers, Interrupts: interrupts, Needs: engine.NeedsUniqueIDs,
		Flow: engine.FlowAlarm,
	},
	"__keep_alarm": {
		Do: func(c *engine.Call) { abi.Noted(c); c.EndThread(0) },
		Waits: func(c *engine.Call) (engine.Wait, bool) {
			return clock.Until(c, deadline(c, 0)), abi.Word(c, abi.Own(c, alarmRecord), 0) != 0
		},
		Abandon: ring,
	},
}

// timerOf is NoThread if the process has never set an alarm.
func timerOf(c *engine.Call, process int) int {
	return int(abi.Word(c, abi.Of(timerRecord, process), 0)) - 1
}

func deadline(c *engine.Call, word int) int64 {
	return int64(abi.Word(c, abi.Own(c, deadlineRecord), word))
}

func setDeadline(c *engine.Call, delay, interval uint64) {
	if !c.Searching() {
		c.Machine.SetRecord(abi.Own(c, deadlineRecord), []uint64{uint64(c.Machine.Clock()) + delay, interval})
	}
}

// setAlarm takes a delay and an interval in nanoseconds, and the function of the thread. It returns what was left.
func setAlarm(c *engine.Call) {
	key := abi.Own(c, alarmRecord)
	if abi.Noted(c); abi.Word(c, key, 0) != 0 {
		c.Return(uint64(max(clock.Left(c, deadline(c, 0), taint.Matters(c)), 1)))
	}
	if c.Arg(0) == 0 {
		abi.Store(c, key, nil)
		return
	}
	abi.SetWord(c, key, 0, 1+min(c.Arg(1), 1))
	setDeadline(c, c.Arg(0), c.Arg(1))
	switch id := timerOf(c, c.Thread.Process()); {
	case id == engine.NoThread:
		c.Spawn(c.Pointer(2), func(id int) { abi.SetWord(c, abi.Own(c, timerRecord), 0, uint64(id+1)) })
	case c.Machine.JoinState(id).Ended:
		c.Respawn(id, c.Pointer(2))
	}
}

func ring(c *engine.Call) {
	c.Emit(engine.Event{Kind: engine.EventTimeout})
	if key := abi.Own(c, alarmRecord); abi.Word(c, key, 0) == 1 {
		abi.Store(c, key, nil)
	} else {
		setDeadline(c, uint64(deadline(c, 1)), uint64(deadline(c, 1)))
	}
	send(c, c.Thread.Process(), engine.NoThread, sigAlarm, origin(c.Thread.Process(), byKernel, 0))
}
