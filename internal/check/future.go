package check

// Questions about all that can follow one state of a run, for those who judge a run that someone else scheduled. They
// are answered by the same search and the same definitions as a check, with no reduction.

import (
	"context"
	"slices"

	"molinete/internal/check/cycles"
	"molinete/internal/check/space"
	"molinete/internal/engine"
	"molinete/internal/engine/drive"
)

func future(ctx context.Context, m *engine.Machine, options space.Options) *space.Space {
	options.Context, options.NoSpurious, options.Memory = ctx, true, 96<<20
	return space.New(m, options)
}

// covered reports whether a search has left out no run.
func covered(s *space.Space) bool {
	_, limited := s.Found.Endings[engine.OverLimit]
	return s.Complete() && s.Found.Sampled == "" && !limited
}

// Explore has apply make every move that can follow a machine's state, at least once for each state of the moving
// thread, until enough is true. It reports false if it could neither finish nor get that far.
func Explore(ctx context.Context, m *engine.Machine, apply func(*engine.Machine, engine.Move) *engine.Result, enough func() bool) (sure bool) {
	s := future(ctx, m, space.Options{Apply: apply})
	for more := true; more && !enough() && ctx.Err() == nil; m.Yield() {
		more = s.Advance()
	}
	return enough() || covered(s)
}

// WaitForEver lists the threads by which a machine's state violates DeadlockFree or StuckFree: whatever is scheduled,
// the program never ends and they only wait. It reports false if it cannot tell.
func WaitForEver(ctx context.Context, m *engine.Machine, p Property) (threads []int, sure bool) {
	for id := range m.Threads() {
		if m.Ending() == nil && m.Status(id).Alive {
			threads = append(threads, id)
		}
	}
	if len(threads) == 0 || p == DeadlockFree && drive.AwaitsSignal(m) {
		return nil, true
	}
	s := future(ctx, m, space.Options{Cycles: true})
	var taint engine.Taint
	for seen, more := uint32(0), true; more && len(threads) > 0 && ctx.Err() == nil; m.Yield() {
		for more = s.Advance(); seen < s.Graph.Edges(); seen++ {
			e := s.Graph.Edge(seen)
			step := s.Step(e)
			taint = taint.With(step.Taint())
			switch {
			case step.Ends(), (e.Productive() || taint.Changes(taint)) && p == DeadlockFree:
				threads = nil
			case e.Productive():
				threads = slices.DeleteFunc(threads, func(id int) bool { return id == step.Thread })
			}
		}
	}
	if len(threads) > 0 && p == StuckFree && covered(s) {
		threads = cycles.Analyse(ctx, s).AlwaysStranded(threads)
	}
	if len(threads) > 0 && (!covered(s) || ctx.Err() != nil) {
		return nil, false
	}
	return threads, true
}
