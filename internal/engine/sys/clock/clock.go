// Package clock is virtual time: the clocks, sleeping, time limits on waits, and the calendar.
package clock

import (
	"strings"
	"time"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/engine/sys/chance"
	"molinete/internal/engine/taint"
	"molinete/internal/isa"
)

// A run starts at noon UTC on 3 March 2025, on a machine that has been up for an hour.
const (
	StartSecond = 1_741_003_200
	epoch       = StartSecond * int64(time.Second)
	uptime      = int64(time.Hour)
)

// The clocks, as <time.h> numbers them. The others are like monotonic.
const (
	RealTime       = 0
	processTime    = 2
	threadTime     = 3
	coarseRealTime = 5
)

// Library is the built-ins of this package. Each reading of a clock gives nanoseconds, which C code stores.
var Library = abi.Join(sleeping, calendar, engine.Library{
	"__time":          reading(engine.FlowClock),
	"__clock":         reading(engine.FlowClock),
	"__gettimeofday":  reading(engine.FlowPreciseClock),
	"__clock_gettime": reading(engine.FlowPreciseClock),
})

// A search has no clock. Where a reading matters, it makes the choice sampled, and time then leaps ahead by a
// second, then by two, four and so on, so that a loop that waits for a moment to come does end. Where it only makes a
// time limit, a search takes the start of a second and its end, since a sum of nanoseconds may then be invalid.
const (
	actual = iota
	sampled
	atStart
	lateInSecond

	mostLeaps = 30
)

var leapsKey = engine.Key{Name: "clock leaps"}

func reading(flow engine.Flow) *engine.Builtin {
	return &engine.Builtin{
		Do:      read,
		Natural: func(*engine.Call) int { return actual },
		Choices: func(c *engine.Call) []int {
			switch use := taint.UseOf(c); {
			case use&taint.Decides != 0:
				return chance.Offer(c, sampled)
			case use&taint.InLimit != 0:
				return chance.Offer(c, atStart, lateInSecond)
			case use&taint.Replayed != 0:
				return chance.Offer(c, atStart)
			default:
				return []int{actual}
			}
		},
		Flow:        flow,
		Role:        engine.RoleQuiet,
		Abstraction: taint.Abstraction,
		KeepsRole:   func(c *engine.Call) bool { return !taint.Matters(c) },
	}
}

func read(c *engine.Call) {
	var now int64
	switch {
	case c.Move.Choice == sampled:
		leaps := abi.Word(c, leapsKey, 0)
		now = (1<<leaps - 1) * int64(time.Second)
		c.Machine.SetRecord(leapsKey, []uint64{min(leaps+1, mostLeaps)})
	case c.Move.Choice == lateInSecond:
		now = int64(time.Second) - 1
	case c.Move.Choice == actual && !c.Searching():
		now = elapsed(c)
	}
	if taint.Matters(c) {
		c.NoteLabel(engine.Sampled, strings.TrimPrefix(c.Name(), "__"))
		c.Pass(pollTime)
	}
	chance.NoteReading(c)
	abi.Noted(c)
	c.Return(uint64(now + start(c.Int(0))))
}

// elapsed leaves sleeping out of the processor time.
func elapsed(c *engine.Call) int64 {
	if clock := c.Int(0); (clock == processTime || clock == threadTime) && !c.Machine.ReplaysFormat1() {
		return c.Machine.BusyTime()
	}
	return c.Machine.Clock()
}

// pollTime is what a reading takes if the program acts on it, so that waiting for seconds by polling ends soon.
const pollTime = 20 * int64(time.Microsecond)

func start(clock int) int64 {
	switch clock {
	case RealTime, coarseRealTime:
		return epoch
	case processTime, threadTime:
		return 0
	default:
		return uptime
	}
}

// longest bounds a span of time, so that sums of them do not overflow.
const longest = 100 * 365 * 24 * int64(time.Hour)

// ReadsTime is the use of an argument that points to a struct timespec.
func ReadsTime(arg int) abi.Use {
	const size = 16
	return abi.Reads(arg, size)
}

// Span reads a struct timespec, and reports whether it is valid.
func Span(c *engine.Call, p isa.Pointer) (nanoseconds int64, valid bool) {
	seconds, rest := int64(c.Read(p, isa.I64)), int64(c.Read(p.Plus(8), isa.I64))
	seconds = max(-1, min(seconds, longest/int64(time.Second)))
	return seconds*int64(time.Second) + rest, rest >= 0 && rest < int64(time.Second)
}

// IsInvalid reports whether an argument points to a timespec that is not valid. Format 1 did not look so soon.
func IsInvalid(c *engine.Call, arg int) bool {
	if c.Arg(arg) == 0 || c.Machine.ReplaysFormat1() {
		return false
	}
	_, valid := Span(c, c.Pointer(arg))
	return !valid
}

// moment puts an absolute time of a clock on the virtual one. Format 1 told the clock from the time.
func moment(c *engine.Call, clock int, absolute int64) int64 {
	switch {
	case !c.Machine.ReplaysFormat1():
		return absolute - start(clock)
	case absolute > epoch/2:
		return absolute - epoch
	default:
		return absolute - uptime
	}
}

// Limit gives a wait the absolute deadline that an argument points to. It is on the clock given, unless a further
// argument names another. A wait with an invalid deadline does not block.
func Limit(c *engine.Call, arg, clock int, wait engine.Wait) (limited engine.Wait, blocked bool) {
	if c.Args() > arg+1 {
		clock = c.Int(arg + 1)
	}
	deadline, valid := Span(c, c.Pointer(arg))
	return until(c, wait, moment(c, clock, deadline)), valid
}

func until(c *engine.Call, wait engine.Wait, deadline int64) engine.Wait {
	if wait.Timed = true; !c.Searching() {
		wait.Deadline = deadline
	}
	return wait
}
