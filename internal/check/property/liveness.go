package property

// Liveness and fairness. With finitely many states, an endless run can be taken to be a lasso: a stem, and a loop that
// repeats for ever. Repeating a loop is fair when
//
//   - each thread moves in it, or is at some point of it owed no move (weak fairness);
//   - each store that is buffered at its start drains in it;
//   - it reads a stale value only at an address that it also writes, since an old stale value goes in the end.
//
// Spurious wake-ups are finitely many in a fair run, so a loop has none.

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/hw"
)

// Action is what one or more moves of a thread and its store buffer did, as far as liveness is concerned.
type Action struct {
	Thread  int
	Effects engine.Effects
	Runs    bool // the thread itself moved, which is what fairness owes it
	memory  *traffic
}

// traffic is nil for most actions.
type traffic struct{ drained, overwrote, readStale []hw.Addr }

// mostOverwrites bounds what a long action remembers. Forgetting one can only make a loop seem unfair.
const mostOverwrites = 256

// Before notes a move of the action's thread that is about to be made.
func (a *Action) Before(m *engine.Machine, move engine.Move) {
	a.Runs = a.Runs || move.Kind == engine.Step || move.Kind == engine.Compute || move.Kind == engine.Timeout
	if move.Kind == engine.Drain {
		a.traffic().drained = append(a.traffic().drained, m.StoreBuffer(move.Thread).Entries[move.Choice].Addr)
	}
}

// After notes what that move did.
func (a *Action) After(result *engine.Result) {
	a.Effects |= result.Effects
	if result.ReadStale != (hw.Addr{}) {
		a.traffic().readStale = union(a.traffic().readStale, result.ReadStale)
	}
	if result.Overwrote != (hw.Addr{}) && len(a.traffic().overwrote) < mostOverwrites {
		a.memory.overwrote = union(a.memory.overwrote, result.Overwrote)
	}
}

func (a *Action) traffic() *traffic {
	if a.memory == nil {
		a.memory = &traffic{}
	}
	return a.memory
}

// Drains is the number of stores that the action sent to memory.
func (a *Action) Drains() int {
	if a.memory == nil {
		return 0
	}
	return len(a.memory.drained)
}

func union[T comparable](set []T, more ...T) []T {
	for _, item := range more {
		if !slices.Contains(set, item) {
			set = append(set, item)
		}
	}
	return set
}

// Standing is how a thread stands in one state.
type Standing struct {
	engine.Status
	Masked bool // it has interrupts off
}

// StandingOf describes one thread of a machine.
func StandingOf(m *engine.Machine, thread int) Standing {
	return Standing{m.Status(thread), m.Thread(thread).Masked}
}

// Anyone stands for every thread in a [Liveness].
const Anyone = engine.NoThread

// Liveness is a property that a fair endless run can violate. The zero value is termination.
type Liveness struct {
	// Entry says that the property is about getting into a critical section: a violating loop has a state in which
	// Thread is trying, and no action by which it gets in. Threads may then rest in noncritical for ever.
	Entry  bool
	Thread int
}

// Progress is violated when some thread is trying and none gets in.
var Progress = Liveness{Entry: true, Thread: Anyone}

// Starvation is violated when one thread is trying and never gets in.
func Starvation(thread int) Liveness { return Liveness{Entry: true, Thread: thread} }

func (l Liveness) concerns(thread int) bool {
	return l.Entry && (l.Thread == Anyone || l.Thread == thread)
}

// Pending reports whether a thread that stands so has asked for what the property promises.
func (l Liveness) Pending(thread int, s *Standing) bool {
	return !l.Entry && s.Alive || l.concerns(thread) && s.Trying
}

// MetBy reports whether an action gives what the property promises, so that no violating loop has it.
func (l Liveness) MetBy(a *Action) bool { return a.Effects&engine.Entered != 0 && l.concerns(a.Thread) }

// Excuses reports whether fairness owes no move to a thread that stands so. With coresMasked, every core keeps
// interrupts off throughout the loop, so the other threads can never have one.
func (l Liveness) Excuses(s *Standing, coresMasked bool) bool {
	return !s.Able || s.Resting && l.Entry || coresMasked && !s.Masked
}

// BreaksWaitFreedom reports whether any loop with this action, fair or not, violates wait freedom.
func (a *Action) BreaksWaitFreedom() bool { return a.Runs && a.Thread != 0 }

// Loop sums up the actions of a loop, or of a strongly connected component, whose run can take them all.
type Loop struct {
	Runs                 []bool      // by thread
	drained              [][]hw.Addr // by thread
	overwrote, readStale []hw.Addr
}

// NewLoop makes the sum of no actions.
func NewLoop(threads int) *Loop {
	return &Loop{Runs: make([]bool, threads), drained: make([][]hw.Addr, threads)}
}

// Add includes an action.
func (l *Loop) Add(a *Action) {
	l.Runs[a.Thread] = l.Runs[a.Thread] || a.Runs
	if t := a.memory; t != nil {
		l.drained[a.Thread] = union(l.drained[a.Thread], t.drained...)
		l.overwrote, l.readStale = union(l.overwrote, t.overwrote...), union(l.readStale, t.readStale...)
	}
}

// DebtKind is what fairness can be owed.
type DebtKind uint8

// The kinds of debt.
const (
	Fair      DebtKind = iota // nothing is owed
	OwesStep                  // Thread is always able to move, and never does
	OwesDrain                 // its store to Addr stays buffered
	OwesWrite                 // a stale value of Addr is read for ever
)

// Debt is why a loop is not fair.
type Debt struct {
	Kind   DebtKind
	Thread int
	Addr   hw.Addr
}

// Debt gives the first thing that the loop owes. Excused says whether a thread is owed no move in some state of it.
// Buffered may speak of any one of its states: a store that is buffered in some and not in others does drain.
func (l *Loop) Debt(excused func(thread int) bool, buffered func(thread int) []engine.Intent) Debt {
	for id, runs := range l.Runs {
		if !runs && !excused(id) {
			return Debt{Kind: OwesStep, Thread: id}
		}
	}
	for id, drained := range l.drained {
		for _, store := range buffered(id) {
			if !slices.Contains(drained, store.Addr) {
				return Debt{OwesDrain, id, store.Addr}
			}
		}
	}
	if at := slices.IndexFunc(l.readStale, l.neverWrites); at >= 0 {
		return Debt{Kind: OwesWrite, Addr: l.readStale[at]}
	}
	return Debt{}
}

func (l *Loop) neverWrites(a hw.Addr) bool { return !slices.Contains(l.overwrote, a) }

// CannotRepeat reports whether no fair loop made of these actions can have this one. Without such actions, what is
// left may still hold a fair loop.
func (l *Loop) CannotRepeat(a *Action) bool {
	return a.memory != nil && slices.ContainsFunc(a.memory.readStale, l.neverWrites)
}

// PaidBy reports whether adding an action to the loop would settle the debt.
func (d Debt) PaidBy(a *Action) bool {
	switch d.Kind {
	case OwesDrain:
		return a.Thread == d.Thread && a.memory != nil && slices.Contains(a.memory.drained, d.Addr)
	case OwesWrite:
		return a.memory != nil && slices.Contains(a.memory.overwrote, d.Addr)
	default:
		return a.Thread == d.Thread && a.Runs
	}
}

// Buffered lists the stores in a thread's buffer.
func Buffered(m *engine.Machine, thread int) (stores []engine.Intent) {
	for _, e := range m.StoreBuffer(thread).Entries {
		stores = append(stores, engine.Intent{Addr: e.Addr, Write: true, Atomic: e.Atomic})
	}
	return stores
}
