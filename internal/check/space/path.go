package space

import (
	"iter"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/drive"
)

// Hop is a step with where it leads, which may be NoState.
type Hop struct {
	Step       *Step
	To         State
	Productive bool
}

// Hops yields all that can follow a state that the graph keeps: its edges, and then the spurious wake-ups and signals
// from outside, which a run may take though none may count on them.
func (s *Space) Hops(state State) iter.Seq[Hop] {
	return func(yield func(Hop) bool) {
		node := s.Graph.Node(state)
		if node < 0 {
			return
		}
		for i, end := s.Graph.Span(node); i < end; i++ {
			if e := s.Graph.Edge(i); !yield(Hop{s.Step(e), e.To, e.Productive()}) {
				return
			}
		}
		if !s.cache.spurious {
			return
		}
		for step, next := range s.successors(state) {
			if step.Spurious() && !yield(Hop{Step: step, To: s.numberOf(step, next)}) {
				return
			}
		}
	}
}

// numberOf finds the state that a step has led to, which it sorts.
func (s *Space) numberOf(step *Step, next []uint64) State {
	if step.Ends() || step.Effects&engine.Sampled != 0 {
		return NoState
	}
	s.symmetry.sort(s.columns.fields, next, nil)
	return s.store.find(next)
}

// successors yields each step of an expanded state, with the state that it leads to as that is before sorting.
func (s *Space) successors(from State) iter.Seq2[*Step, []uint64] {
	return func(yield func(*Step, []uint64) bool) {
		state := s.store.at(from)
		next := slices.Clone(state)
		for actor := range s.threads * s.actors {
			if actor == 0 && s.symmetry.holdsMainBack(s.columns.fields, state) {
				continue
			}
			header := s.worker.learner.lookUp(actor, state)
			for _, o := range s.cache.ops[header+1:][:s.cache.ops[header].word] {
				if next[o.word] = next[o.word]&o.keep | o.set; o.flags&closes == 0 {
					continue
				}
				if !yield(s.cache.steps[o.ref], next) {
					return
				}
				copy(next, state)
			}
		}
	}
}

// Path gives moves that lead from the machine that the search was given to a witness, and through its step if it has one.
func (s *Space) Path(w Witness) []engine.Move {
	if w.Step == nil {
		return s.PathVia(w.State, nil)
	}
	return s.PathVia(w.State, []Hop{{Step: w.Step, To: NoState}})
}

// PathVia gives moves that lead from the machine that the search was given to a state, and on through some hops.
func (s *Space) PathVia(via State, more []Hop) []engine.Move {
	moves := slices.Clone(s.opening.Moves)
	if via == NoState {
		return moves
	}
	var hops []Hop
	for state := via; state > 0; state = *s.store.parents.at(int(state)) {
		hops = append(hops, Hop{To: state})
	}
	slices.Reverse(hops)
	names := make([]int, s.threads) // the real thread that stands in each place of the stored state
	for id := range names {
		names[id] = id
	}
	var at State
	for _, hop := range append(hops, more...) {
		if hop.To == NoState {
			return appendAs(moves, hop.Step, names)
		}
		step, next := s.stepOf(at, hop)
		moves, at = appendAs(moves, step, names), hop.To
		s.symmetry.sort(s.columns.fields, next, names)
	}
	return moves
}

func appendAs(moves []engine.Move, step *Step, names []int) []engine.Move {
	for _, move := range step.Moves {
		move.Thread = names[move.Thread]
		moves = append(moves, move)
	}
	return moves
}

// stepOf finds the step of a hop, if it has none, and gives where it leads as that is before sorting.
func (s *Space) stepOf(from State, hop Hop) (*Step, []uint64) {
	sorted := slices.Clone(s.store.at(from))
	for step, next := range s.successors(from) {
		copy(sorted, next)
		s.symmetry.sort(s.columns.fields, sorted, nil)
		if step == hop.Step || hop.Step == nil && !step.Ends() && slices.Equal(sorted, s.store.at(hop.To)) {
			return step, next
		}
	}
	panic("space: a state is not a successor of its parent")
}

// Signallable gives an ordinary machine in a state, if a signal can come from outside there, and otherwise nil.
func (s *Space) Signallable(state State) *engine.Machine {
	if !s.machine.Interruptible() {
		return nil
	}
	m := s.machine.Clone()
	allowed := drive.Replay(m, slices.Values(s.Path(Witness{State: state})), func(move engine.Move) bool {
		m.Apply(move)
		return true
	})
	if !allowed || len(m.AllSignalMoves()) == 0 {
		return nil
	}
	return m
}
