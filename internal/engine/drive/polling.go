package drive

// A thread that polls under a lock (lock, look, unlock, again) changes the lock at each turn, so it is never seen to
// spin, and a second's sleep beside it would take twenty million steps. Now and then a run therefore watches whether
// that is all that happens, and if so lets time pass at once. This picks among legal moves, and judges nothing.

import (
	"slices"

	"molinete/internal/engine"
)

const (
	stepsBetweenWatches = 1 << 17
	watchSteps          = 1 << 14
)

// pollWatch follows the threads for as long as they change nothing but locks and semaphores.
type pollWatch struct {
	loops *Monitor
	moved []int
}

func (v *pollWatch) clone() *pollWatch {
	if v == nil {
		return nil
	}
	return &pollWatch{v.loops.Clone(), slices.Clone(v.moved)}
}

// applyWatched makes a move during a watch, which anything but polling ends.
func (w *Monitor) applyWatched(m *engine.Machine, move engine.Move) *engine.Result {
	role, chooses := m.Status(move.Thread).Role, hasAlternatives(m, move)
	locking := move.Kind == engine.Step && (role == engine.RoleAcquire || role == engine.RoleRelease || role == engine.RoleProbe)
	result := m.Apply(move)
	if m.Ending() != nil || result.Effects&engine.Productive != 0 && !locking {
		w.watch = nil
		return result
	}
	if !slices.Contains(w.watch.moved, move.Thread) {
		w.watch.moved = append(w.watch.moved, move.Thread)
	}
	w.watch.loops.follow(m, move, chooses || result.Effects&engine.Sampled != 0)
	return result
}

// skipPolling starts and ends the watches. After one in which every thread that moved went round a loop, it wakes the
// first sleeper.
func (s *Seeded) skipPolling(m *engine.Machine, w *Monitor) (wake engine.Move, now bool) {
	if w == nil || s.steps < max(s.nextWatch, stepsBetweenWatches) {
		return wake, false
	}
	sleeper, sleeps := m.FirstSleeper()
	v := w.watch
	w.watch, s.nextWatch = nil, s.steps+stepsBetweenWatches
	if sleeps && !s.watching {
		w.watch, s.nextWatch = &pollWatch{loops: &Monitor{}}, s.steps+watchSteps
	}
	if s.watching = w.watch != nil; v == nil || !sleeps {
		return wake, false
	}
	wake = engine.Move{Kind: engine.Timeout, Thread: sleeper}
	return wake, !slices.ContainsFunc(v.moved, func(id int) bool { return !v.loops.closed.Has(id) })
}
