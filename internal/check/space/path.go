package space

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/drive"
)

// Path gives moves that lead from the machine that the search was given to a witness, and through its step if it has one.
func (s *Space) Path(w Witness) []engine.Move {
	moves := slices.Clone(s.opening.Moves)
	if w.State == NoState {
		return moves
	}
	var states []State
	for state := w.State; state != NoState; state = *s.store.parents.at(int(state)) {
		states = append(states, state)
	}
	slices.Reverse(states)
	names := make([]int, s.threads) // the real thread that stands in each place of the stored state
	for id := range names {
		names[id] = id
	}
	for i, to := range states[1:] {
		step, next := s.stepBetween(states[i], to)
		moves = appendAs(moves, step, names)
		s.symmetry.sort(s.columns.fields, next, names)
	}
	if w.Step != nil {
		moves = appendAs(moves, w.Step, names)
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

// stepBetween finds the step from a state to its child, and gives the child as it is before sorting.
func (s *Space) stepBetween(from, to State) (*Step, []uint64) {
	state := s.store.at(from)
	next, sorted := slices.Clone(state), slices.Clone(state)
	for actor := range s.threads * s.actors {
		if actor == 0 && s.symmetry.holdsMainBack(s.columns.fields, state) {
			continue
		}
		header := s.worker.learner.lookUp(actor, state)
		for _, o := range s.cache.ops[header+1:][:s.cache.ops[header].word] {
			if next[o.word] = next[o.word]&o.keep | o.set; o.flags&closes == 0 {
				continue
			}
			copy(sorted, next)
			if s.symmetry.sort(s.columns.fields, sorted, nil); o.flags&ends == 0 && slices.Equal(sorted, s.store.at(to)) {
				return s.cache.steps[o.ref], next
			}
			copy(next, state)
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
