// Package space is an explicit-state, breadth-first search of a program's states, which are compared exactly.
//
// A state is a few machine words: one small field for each part of the engine's state, holding the number of that
// part's value (collapse compression, columns.go). What a thread can do is asked of the engine once for each
// combination of the values that it depends on (learn.go) and cached (cache.go), so the inner loop (explore.go) only
// patches words and probes a flat table (store.go).
//
// Each reduction has a file with the argument for it: merge.go, lockset.go, spin.go and symmetry.go. Some rest on
// assumptions that are checked as the search goes. When one fails, the search starts again without it, so a search
// that completes has relied on no false one.
package space

import (
	"context"
	"iter"

	"molinete/internal/check/property"
	"molinete/internal/engine"
	"molinete/internal/engine/rules"
	"molinete/internal/hw"
)

// Reduction is a set of ways to leave out states.
type Reduction uint16

// The reductions.
const (
	MergeQuiet       Reduction = 1 << iota // steps that touch no shared data join the step before them
	MergeIndependent                       // so do accesses that no other thread can interfere with
	MergeReleases                          // so do unlocks and posts
	SpinAsWait                             // a spin loop of two loads is one step
	Symmetry                               // threads that are equal are not told apart

	AllReductions = Symmetry<<1 - 1
	// FreezeCounters holds still the counters that only feed prints. That is done to the program before a search, and
	// without it many have no end of states, so it is not among AllReductions.
	FreezeCounters = Symmetry << 1
	// CycleSafe is the reductions that keep every fair cycle.
	CycleSafe = MergeQuiet | MergeIndependent
)

// Options say what a search must be able to tell.
type Options struct {
	Reductions Reduction
	Races      bool // which accesses two threads are about to make together
	Exclusion  bool // who is inside which section together
	Deadlocks  bool // which states make no progress; the graph keeps those
	Cycles     bool // all of the graph, and who rests
	Blocking   bool // whether a thread other than main is ever blocked
	NoSpurious bool // leave out spurious wake-ups and signals from outside, and so the states that only they lead to
	Covering   bool // which instructions are executed, and by which steps first
	Rules      bool // what states and steps show of the program's rules
	Memory     int  // bytes
	// Context ends the search for good when it is done, even in the middle of a step.
	Context context.Context //nolint:containedctx // a search is one long call, made in pieces
	// Apply, if set, must make each move that the search asks the engine for. It sees a move once for each combination
	// of the values that the move depends on.
	Apply func(*engine.Machine, engine.Move) *engine.Result
}

// State is the number of a state, in the order found. The first is 0.
type State int32

// NoState is where an edge leads when the run ends, or goes on in a way that the search only sampled.
const NoState State = -1

// Step is one or more moves of one thread and its store buffer, taken together.
type Step struct {
	property.Action
	Moves []engine.Move
	Rests bool // it begins by leaving noncritical
	*Rare      // nil for most steps
}

// Rare is the rest of a Step.
type Rare struct {
	Ending   *engine.Ending
	Outcome  engine.Outcome
	Possible []string      // the labels that it makes true
	Reached  []string      // the labels that it passes
	Sampled  string        // the built-in whose value it only sampled
	Printed  []byte        // its standard output, if the program is a variant for Printing
	AtEnd    []rules.Truth // by rule, if it ends the program normally
	Novel    bool          // the engine came to code for the first time while this step was being learnt
}

// Spurious reports whether the step is a spurious wake-up or a signal from outside, which no run may count on.
func (s *Step) Spurious() bool {
	return len(s.Moves) > 0 && (s.Moves[0].Kind == engine.Spurious || s.Moves[0].Kind == engine.Signal)
}

// Ends reports whether the step ends the run.
func (s *Step) Ends() bool { return s.Rare != nil && s.Ending != nil }

func (s *Step) rare() *Rare {
	if s.Rare == nil {
		s.Rare = &Rare{}
	}
	return s.Rare
}

// Enabled is how a thread, or its store buffer, stands in some states, and the steps that are enabled there.
type Enabled struct {
	property.Standing
	Held     []hw.Addr
	Buffered []engine.Intent
	Steps    []Step
}

// Space is a search in progress.
type Space struct {
	shared
	worker   expander
	expanded State
	full     bool
}

// shared is what the workers of a search have in common: the states, and all that has been learnt about them.
type shared struct {
	Options
	Found Witnesses
	Graph Graph
	// Transitions is the number of steps followed, and Learnt the work of asking the engine, in moves.
	Transitions, Learnt int

	machine                    *engine.Machine
	actors                     int  // of each thread: itself, and under a weaker model than sc its store buffer
	threads                    int  // the most in any state so far
	opening                    Step // leads from the machine to the first state
	restart                    bool // an assumption has failed
	interruptible, interrupted bool
	wasted                     int // restarts that threw much away
	columns                    columns
	store                      store
	cache                      cache
	locksets                   locksets
	spins                      spins
	symmetry                   symmetry
	watch                      watch
}

// New starts a search of all that can follow a machine's state.
func New(m *engine.Machine, options Options) *Space {
	s := &Space{shared: shared{Options: options, machine: m, actors: 2, locksets: locksets{lockBits: map[hw.Addr]uint64{}, locksAt: map[int]uint64{}}}}
	if m.Config().Model == hw.SC {
		s.actors = 1
	}
	if s.Apply == nil {
		s.Apply = (*engine.Machine).Apply
	}
	if options.Rules {
		s.watch = newWatch(m.Program())
	}
	s.Reductions &= applicable(m.Config(), options) & s.watch.allows()
	l := &learner{shared: &s.shared}
	l.lens, s.worker = engine.NewLens(m, l.fetch), expander{shared: &s.shared, learner: l}
	if m.Program().Printing {
		l.listenToPrints()
	}
	s.begin()
	return s
}

// applicable gives the reductions whose arguments hold on a machine, for what is asked.
func applicable(config engine.Config, options Options) Reduction {
	reductions := AllReductions
	if options.Races {
		reductions &^= SpinAsWait
	}
	if config.Model == hw.Weak {
		reductions &^= SpinAsWait | Symmetry // their arguments leave stale values out
	}
	if options.Blocking {
		reductions &= MergeQuiet
	}
	switch {
	case config.Cores == 0:
		return reductions
	case config.Sched != engine.SchedAny || config.Model == hw.Weak:
		return 0 // here any step can decide who has a core
	default:
		return reductions &^ (Symmetry | SpinAsWait)
	}
}

// begin makes the first state: the program after the steps of main that nothing can come between.
func (s *Space) begin() {
	defer s.untilInterrupted()()
	for s.restart = true; s.restart; {
		s.restart, s.expanded, s.threads, s.Transitions = false, 0, 1, 0
		s.columns, s.store, s.cache, s.Graph = columns{}, store{}, cache{}, Graph{}
		s.Found, s.symmetry, s.spins.adopted = newWitnesses(s.watch.rules), symmetry{}, nil
		s.watch.truths = forest{}
		s.locksets.forgetReliance()
		s.worker.learner.startCovering()
		s.worker.learner.open()
		s.worker.learner.findSymmetry()
		s.store.reset(s.columns.layOut())
		s.store.insert(s.columns.zero(), hash(s.columns.zero()), NoState)
		s.Found.note(Witness{State: NoState, Step: &s.opening})
	}
}

// Advance expands some more states. It reports false once the search is complete, full or interrupted.
func (s *Space) Advance() bool {
	if s.restart && !s.interrupted {
		s.begin()
	}
	if s.Complete() || s.full || s.interrupted {
		return false
	}
	defer s.untilInterrupted()()
	switch next := s.worker.fill(s.expanded); {
	case s.restart:
		s.begin()
	case s.makeRoom(len(s.worker.batch.parents)):
		s.worker.flush()
		if s.expanded = next; s.columns.outgrown {
			s.repack()
		}
	}
	return true
}

// interruption is the panic that unwinds a step when the context is done. A step can be thousands of slow moves. Nothing
// is stored until a step is whole, so all that was found before stays true.
type interruption struct{}

func (s *Space) untilInterrupted() (deferred func()) {
	s.interruptible = true
	return func() {
		switch failure := recover(); failure {
		case nil, interruption{}:
			s.interruptible, s.interrupted = false, s.interrupted || failure != nil
			s.worker.learner.assumed, s.worker.learner.branching = nil, 0
		default:
			panic(failure)
		}
	}
}

func (s *Space) makeRoom(more int) bool {
	for !s.full && !s.store.holds(s.store.count+more) {
		if s.full = s.Bytes()+8*(s.store.nextSize()-s.store.size) > s.Memory; !s.full {
			s.store.grow()
		}
	}
	s.full = s.full || s.Bytes() > s.Memory || s.store.count+more > maxStates
	return !s.full
}

// restartWithout asks for the search to start again, because an assumption has failed. The reductions given are switched
// off; with none, what the search has just learnt is enough to avoid the assumption. After several restarts that each
// threw away much work, it keeps only the reduction that assumes nothing.
func (s *shared) restartWithout(from Reduction) {
	const manyStates, mostWasted = 10_000, 3
	if !s.restart && (s.store.count > manyStates || s.Learnt > 100*manyStates) {
		if s.wasted++; s.wasted > mostWasted {
			from = AllReductions &^ MergeQuiet
		}
	}
	s.Reductions &^= from
	s.restart = true
}

// KeepCycles starts again with only the reductions that keep every fair cycle. It reports whether it had to.
func (s *Space) KeepCycles() bool {
	if s.Reductions&^CycleSafe == 0 {
		return false
	}
	s.Reductions &= CycleSafe
	s.begin()
	return true
}

// States is the number of states found.
func (s *Space) States() int { return s.store.count }

// Expanded is the number of states whose steps have all been followed.
func (s *Space) Expanded() int { return int(s.expanded) }

// Complete reports whether every reachable state has been expanded.
func (s *Space) Complete() bool {
	return int(s.expanded) == s.store.count && !s.restart && !s.interrupted
}

// Full reports whether the search has stopped for want of memory.
func (s *Space) Full() bool { return s.full }

// Threads is the largest number of threads in any state.
func (s *Space) Threads() int { return s.threads }

// Bytes estimates the memory in use, with what an analysis of the graph will need.
func (s *Space) Bytes() int {
	return s.store.bytes() + s.columns.bytes + s.cache.bytes + s.cache.forest.bytes() + s.watch.truths.bytes() + s.Graph.bytes() + s.Found.bytes
}

// Thread says how a thread stands in an expanded state.
func (s *Space) Thread(state State, id int) *Enabled { return s.worker.learner.enabledFor(state, id) }

// Buffered lists the stores in a thread's buffer in an expanded state.
func (s *Space) Buffered(state State, id int) []engine.Intent {
	if s.actors == 1 {
		return nil
	}
	return s.worker.learner.enabledAt(state, id*s.actors+1).Buffered
}

// AllCoresMasked reports whether, in an expanded state, every core has a thread that keeps interrupts off.
func (s *Space) AllCoresMasked(state State) bool {
	masked := 0
	for id := range s.threads {
		if s.Thread(state, id).Masked {
			masked++
		}
	}
	return masked >= s.machine.Config().Cores
}

// Values visits each part of the state with all the values that it has had.
func (s *Space) Values() iter.Seq2[engine.Part, []string] {
	return func(yield func(engine.Part, []string) bool) {
		for column, d := range s.columns.dictionaries {
			if d != nil && !yield(s.worker.learner.lens.Part(column), d.values) {
				return
			}
		}
	}
}
