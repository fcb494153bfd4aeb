package property

// Liveness and fairness. With finitely many states, an endless run can be taken to be a lasso: a stem, and a loop that
// repeats for ever. Repeating a loop is fair when
//
//   - each thread moves in it, or is at some point of it owed no move (weak fairness);
//   - each store that is buffered at its start drains in it;
//   - it reads a stale value only at an address that it also writes, since an old stale value goes in the end;
//   - each call of rand in it takes every value (strong fairness), while choose may always take the same one.
//
// Spurious wake-ups are finitely many in a fair run, so a loop has none.

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/rules"
	"molinete/internal/hw"
	"molinete/internal/isa"
)

// Action is what one or more moves of a thread and its store buffer did, as far as liveness is concerned.
type Action struct {
	Thread  int
	Effects engine.Effects
	Runs    bool // the thread itself moved, which is what fairness owes it
	rare    *rare
}

// rare is what few actions have.
type rare struct {
	drained, overwrote, readStale []hw.Addr
	draws                         []Draw
	taint                         engine.Taint
	entered, left                 uint64 // places
}

// Draw is a random value that a thread took, out of so many.
type Draw struct {
	Thread    int
	At        isa.Pos
	Value, Of int
}

// mostOverwrites bounds what a long action remembers. Forgetting one can only make a loop seem unfair.
const mostOverwrites = 256

// Take has apply make a move of the action's thread, and adds that move to the action.
func (a *Action) Take(m *engine.Machine, move engine.Move, apply func(*engine.Machine, engine.Move) *engine.Result) *engine.Result {
	var at isa.Pos
	if move.Kind == engine.Drain {
		a.more().drained = append(a.more().drained, m.StoreBuffer(move.Thread).Entries[move.Choice].Addr)
	} else {
		at = m.Thread(move.Thread).Pos()
	}
	result := apply(m, move)
	own := move.Kind == engine.Step || move.Kind == engine.Compute || move.Kind == engine.Timeout
	a.Runs = a.Runs || own && result.Effects&engine.Rested == 0
	if drawn := result.Draw; drawn.Of > 0 {
		a.more().draws = append(a.more().draws, Draw{move.Thread, at, drawn.Value, drawn.Of})
	}
	if taint := result.Taint; taint != (engine.Taint{}) {
		a.more().taint = a.Taint().With(taint)
	}
	a.Effects |= result.Effects
	if result.Entered|result.Left != 0 {
		a.more().entered |= result.Entered
		a.rare.left |= result.Left
	}
	if result.ReadStale != (hw.Addr{}) {
		a.more().readStale = union(a.more().readStale, result.ReadStale)
	}
	if result.Overwrote != (hw.Addr{}) && len(a.more().overwrote) < mostOverwrites {
		a.rare.overwrote = union(a.rare.overwrote, result.Overwrote)
	}
	return result
}

func (a *Action) more() *rare {
	if a.rare == nil {
		a.rare = &rare{}
	}
	return a.rare
}

// Taint is the sources of abstract values that the action made and stored.
func (a *Action) Taint() engine.Taint {
	if a.rare == nil {
		return engine.Taint{}
	}
	return a.rare.taint
}

// Drains is the number of stores that the action sent to memory.
func (a *Action) Drains() int {
	if a.rare == nil {
		return 0
	}
	return len(a.rare.drained)
}

// Crossed gives the sets of places that the action entered and left.
func (a *Action) Crossed() (entered, left uint64) {
	if a.rare == nil {
		return 0, 0
	}
	return a.rare.entered, a.rare.left
}

// Draws is the number of random values that the action took.
func (a *Action) Draws() int {
	if a.rare == nil {
		return 0
	}
	return len(a.rare.draws)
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
	rules.Standing
	Masked  bool // it has interrupts off
	MayIdle bool
}

// StandingOf describes one thread of a machine.
func StandingOf(m *engine.Machine, thread int) Standing {
	status := m.Status(thread)
	return Standing{status, rules.StandingOf(m, thread), m.Thread(thread).Masked, MayIdle(m, &status)}
}

// MayIdle reports whether a thread can rest for ever by making no move. Under round robin it would keep its core that
// way, so there resting is a move, which uses up the thread's quantum.
func MayIdle(m *engine.Machine, s *engine.Status) bool { return s.Resting && !m.Config().Rotates() }

// Anyone stands for every thread in a [Liveness].
const Anyone = engine.NoThread

// Liveness is a property that a fair endless run can violate. The zero value is termination.
type Liveness struct {
	// Entry says that the property is about getting into a critical section: a violating loop has a state in which
	// Thread is trying, and no action by which it gets in. Threads may then rest in noncritical for ever.
	Entry  bool
	Thread int

	rule  *isa.Rule // if set, this says what is asked for and what gives it, in place of the markers
	index int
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
	if l.rule != nil {
		return l.rule.Form == isa.LeadsTo || l.concerns(thread) && s.Owes>>l.index&1 != 0
	}
	return !l.Entry && s.Alive || l.concerns(thread) && s.Trying
}

// MetBy reports whether an action gives what the property promises, so that no violating loop has it.
func (l Liveness) MetBy(a *Action) bool {
	if entered, _ := a.Crossed(); l.rule != nil {
		return l.rule.Form == isa.GetsTo && entered>>l.rule.Q&1 != 0 && l.concerns(a.Thread)
	}
	return a.Effects&engine.Entered != 0 && l.concerns(a.Thread)
}

// Excuses reports whether fairness owes no move to a thread that stands so. With coresMasked, every core keeps
// interrupts off throughout the loop, so the other threads can never have one.
func (l Liveness) Excuses(s *Standing, coresMasked bool) bool {
	return !s.Able || s.MayIdle && l.Entry || coresMasked && !s.Masked
}

// BreaksWaitFreedom reports whether any loop with this action, fair or not, violates wait freedom.
func (a *Action) BreaksWaitFreedom() bool { return a.Runs && a.Thread != 0 }

// Loop sums up the actions of a loop, or of a strongly connected component, whose run can take them all.
type Loop struct {
	Runs, rested         []bool // by thread
	mayRest              bool
	draws                []Draw
	drawn                map[Draw]bool
	drained              [][]hw.Addr // by thread
	overwrote, readStale []hw.Addr
}

// NewLoop makes the sum of no actions, to be judged for this property.
func (l Liveness) NewLoop(threads int) *Loop {
	return &Loop{Runs: make([]bool, threads), rested: make([]bool, threads), mayRest: l.Entry, drawn: map[Draw]bool{}, drained: make([][]hw.Addr, threads)}
}

// Add includes an action.
func (l *Loop) Add(a *Action) {
	l.rested[a.Thread] = l.rested[a.Thread] || a.Effects&engine.Rested != 0
	l.Runs[a.Thread] = l.Runs[a.Thread] || a.Runs || l.rested[a.Thread] && l.mayRest
	if t := a.rare; t != nil {
		l.drained[a.Thread] = union(l.drained[a.Thread], t.drained...)
		l.overwrote, l.readStale = union(l.overwrote, t.overwrote...), union(l.readStale, t.readStale...)
		for _, d := range t.draws {
			if !l.drawn[d] {
				l.drawn[d], l.draws = true, append(l.draws, d)
			}
		}
	}
}

// DebtKind is what fairness can be owed.
type DebtKind uint8

// The kinds of debt.
const (
	Fair       DebtKind = iota // nothing is owed
	OwesStep                   // Thread is always able to move, and never does
	OwesDrain                  // its store to Addr stays buffered
	OwesWrite                  // a stale value of Addr is read for ever
	OwesReturn                 // Thread rests for ever, where the property does not let it
	OwesValue                  // a call of rand that is repeated never gives the value of Draw
)

// Debt is why a loop is not fair.
type Debt struct {
	Kind   DebtKind
	Thread int
	Addr   hw.Addr
	Draw   Draw
}

// Debt gives the first thing that the loop owes. Excused says whether a thread is owed no move in some state of it.
// Buffered may speak of any one of its states: a store that is buffered in some and not in others does drain.
func (l *Loop) Debt(excused func(thread int) bool, buffered func(thread int) []engine.Intent) Debt {
	for id, runs := range l.Runs {
		if !runs && !l.rested[id] && !excused(id) {
			return Debt{Kind: OwesStep, Thread: id}
		}
	}
	for id, drained := range l.drained {
		for _, store := range buffered(id) {
			if !slices.Contains(drained, store.Addr) {
				return Debt{Kind: OwesDrain, Thread: id, Addr: store.Addr}
			}
		}
	}
	if at := slices.IndexFunc(l.readStale, l.neverWrites); at >= 0 {
		return Debt{Kind: OwesWrite, Addr: l.readStale[at]}
	}
	for id, rested := range l.rested {
		if rested && !l.Runs[id] {
			return Debt{Kind: OwesReturn, Thread: id}
		}
	}
	for _, d := range l.draws {
		if d.Value = (d.Value + 1) % d.Of; !l.drawn[d] {
			return Debt{Kind: OwesValue, Thread: d.Thread, Draw: d}
		}
	}
	return Debt{}
}

func (l *Loop) neverWrites(a hw.Addr) bool { return !slices.Contains(l.overwrote, a) }

// CannotRepeat reports whether no fair loop made of these actions can have this one. Without such actions, what is
// left may still hold a fair loop.
func (l *Loop) CannotRepeat(a *Action) bool {
	return a.Effects&engine.Rested != 0 && !l.Runs[a.Thread] || a.rare != nil && slices.ContainsFunc(a.rare.readStale, l.neverWrites)
}

// PaidBy reports whether adding an action to the loop would settle the debt.
func (d Debt) PaidBy(a *Action) bool {
	switch d.Kind {
	case OwesDrain:
		return a.Thread == d.Thread && a.rare != nil && slices.Contains(a.rare.drained, d.Addr)
	case OwesWrite:
		return a.rare != nil && slices.Contains(a.rare.overwrote, d.Addr)
	case OwesValue:
		return a.rare != nil && slices.Contains(a.rare.draws, d.Draw)
	case OwesStep:
		return a.Thread == d.Thread && (a.Runs || a.Effects&engine.Rested != 0)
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
