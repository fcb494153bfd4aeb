// Package property defines what it is to violate each property, once, for all who judge a run: the exhaustive search,
// the randomised runs, the replay of a counterexample and the grader.
//
// A safety property is violated by one state or one move (safety.go). A liveness property is violated by an endless
// run that is fair (liveness.go), and history.go finds such a loop in a single run. Whether a move does more than wait
// is the engine's word, [engine.Productive].
package property

import (
	"molinete/internal/engine"
	"molinete/internal/engine/observe"
)

// Violation reports whether a machine's state, or the move that led to it, violates a safety property.
type Violation func(m *engine.Machine, last *engine.Result) bool

// EndsAs is the violation of a run that has ended in that way.
func EndsAs(kind engine.EndKind) Violation {
	return func(m *engine.Machine, _ *engine.Result) bool { return m.Ending() != nil && m.Ending().Kind == kind }
}

// Crowded violates exclusion.
func Crowded(_ *engine.Machine, last *engine.Result) bool { return last.Effects&engine.Crowded != 0 }

// Racing violates race freedom.
func Racing(m *engine.Machine, _ *engine.Result) bool {
	return m.Ending() == nil && len(observe.Races(m)) > 0
}

// WaitCycle violates deadlock freedom, even while other threads run on.
func WaitCycle(m *engine.Machine, _ *engine.Result) bool {
	return m.Ending() == nil && observe.LockCycle(m) != nil
}

// Blocking violates wait freedom.
func Blocking(m *engine.Machine, _ *engine.Result) bool {
	for id := range m.Threads() {
		if m.Ending() == nil && Blocks(id, m.Status(id)) {
			return true
		}
	}
	return false
}

// Blocks reports whether a thread is blocked in a way that wait freedom forbids. Main may be, and anyone may sleep.
func Blocks(thread int, s engine.Status) bool {
	return thread > 0 && s.Blocked && s.Wait.Kind != engine.OnTime
}

// Stuck reports whether a thread is blocked in a way that strands it, if it never again does more than wait.
// One that waits for a join, a signal or the clock only idles.
func Stuck(s engine.Status) bool { return s.Blocked && s.Wait.Kind.Strands() }
