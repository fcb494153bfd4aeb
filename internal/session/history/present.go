package history

// A search knows a deadlock as soon as it cannot be escaped. A page shows one only when each thread has been seen to
// block, or to go round its loop. So a trace that ends in a deadlock is given the moves that show it.

import (
	"molinete/internal/engine"
	"molinete/internal/session/saved"
)

// maxWaitingMoves is how many such moves one thread may need.
const maxWaitingMoves = 64

// Present readies a trace that was made with nobody watching, and shows its start. An exact one gets no more moves.
func (r *Run) Present(exact bool) {
	if r.divergence != nil {
		return
	}
	if r.Seek(r.moves.Len()); r.loopFrom < 0 && !exact {
		waiting := r.now.movesToShowDeadlock()
		for _, move := range waiting[:min(len(waiting), saved.MaxSteps-r.moves.Len())] {
			r.extend(move, nil)
		}
	}
	r.Seek(r.SetUp())
}

// movesToShowDeadlock gives none unless all the threads only wait.
func (s *State) movesToShowDeadlock() []engine.Move {
	var moves []engine.Move
	solo, monitor := newSoloist(s.Machine), s.Monitor.Clone()
	for range maxWaitingMoves {
		if monitor.Deadlocked(solo.m) {
			return moves
		}
		for id := range solo.m.Threads() {
			move, ok := MoveOf(solo.m, id)
			if !ok || monitor.Spinning(id) {
				continue
			}
			if monitor.Apply(solo.m, move).Effects&engine.Productive != 0 || solo.m.Ending() != nil {
				return nil
			}
			moves = append(moves, move)
		}
	}
	return nil
}
