package drive

// A thread that polls under a lock (lock, look, unlock, again) changes the lock at each turn, so it is never seen to
// spin, and a second's sleep beside it would take twenty million steps. Now and then a run therefore watches whether
// that is all that happens, and if so lets time pass at once. This picks among legal moves, and judges nothing.

import (
	"slices"

	"molinete/internal/engine"
)

const (
	stepsBetweenVigils = 1 << 17
	vigilSteps         = 1 << 14
)

// vigil follows the threads for as long as they change nothing but locks and semaphores.
type vigil struct {
	loops *Monitor
	moved []int
}

func (v *vigil) clone() *vigil {
	if v == nil {
		return nil
	}
	return &vigil{v.loops.Clone(), slices.Clone(v.moved)}
}

// applyWatched makes a move during a vigil, which anything but polling ends.
func (w *Monitor) applyWatched(m *engine.Machine, move engine.Move) *engine.Result {
	role, chooses := m.Status(move.Thread).Role, hasAlternatives(m, move)
	locking := move.Kind == engine.Step && (role == engine.RoleAcquire || role == engine.RoleRelease || role == engine.RoleProbe)
	result := m.Apply(move)
	if m.Ending() != nil || result.Effects&engine.Productive != 0 && !locking {
		w.vigil = nil
		return result
	}
	if !slices.Contains(w.vigil.moved, move.Thread) {
		w.vigil.moved = append(w.vigil.moved, move.Thread)
	}
	w.vigil.loops.follow(m, move, chooses || result.Effects&engine.Sampled != 0)
	return result
}

// outwait starts and ends the vigils. After one in which every thread that moved went round a loop, it wakes the
// first sleeper.
func (s *Scheduler) outwait(m *engine.Machine, w *Monitor) (wake engine.Move, now bool) {
	if w == nil || s.steps < max(s.nextVigil, stepsBetweenVigils) {
		return wake, false
	}
	sleeper, sleeps := m.FirstSleeper()
	v := w.vigil
	w.vigil, s.nextVigil = nil, s.steps+stepsBetweenVigils
	if sleeps && !s.watching {
		w.vigil, s.nextVigil = &vigil{loops: &Monitor{}}, s.steps+vigilSteps
	}
	if s.watching = w.vigil != nil; v == nil || !sleeps {
		return wake, false
	}
	wake = engine.Move{Kind: engine.Timeout, Thread: sleeper}
	return wake, !slices.ContainsFunc(v.moved, func(id int) bool { return !v.loops.closed.Has(id) })
}
