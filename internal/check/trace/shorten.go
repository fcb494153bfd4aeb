package trace

// Shortening is by trial: change the order, drop some moves, replay, and keep the result if it still meets the goal
// at a lower cost. So whatever comes out has been replayed.

import (
	"slices"

	"molinete/internal/check/property"
	"molinete/internal/engine"
)

const (
	longestShortened = 4000   // moves; a longer trace is left as it is
	shorteningBudget = 60_000 // moves replayed, with a copy of the machine counted by its size
	switchCost       = 4      // moves that one context switch is worth
)

type shortener struct {
	start  *engine.Machine
	follow func() Follower // nil if the goal is the target state
	target string
	best   []engine.Move
	budget int
	late   func() bool
}

// Shorten gives a stem that meets the same goal with fewer moves and fewer context switches, if it finds one.
// The goal is asked after each move, and ends the trace there. With a nil goal, it must end in the same state.
func (t Trace) Shorten(start *engine.Machine, goal property.Violation) Trace {
	if goal == nil {
		return t.ShortenFor(start, nil)
	}
	return t.ShortenFor(start, func() Follower { return judging(goal) })
}

// ShortenFor is Shorten for a goal that depends on the whole run. It asks for a new follower for each.
func (t Trace) ShortenFor(start *engine.Machine, follow func() Follower) Trace {
	if t.StemLength() > longestShortened {
		return t
	}
	s := shortener{start: start, follow: follow, best: t.Flatten(start, t.StemLength()), budget: shorteningBudget, late: t.late}
	if follow == nil {
		s.target = t.End(start).Fingerprint()
	}
	s.try(s.best)
	for improved := true; improved && s.budget > 0; {
		improved = s.gather() || s.prune()
	}
	t.Stem = Of(s.best).Stem
	return t
}

func cost(moves []engine.Move) int { return len(moves) + switchCost*len(turns(moves)) }

// turn is the moves from <= i < to, all of one thread.
type turn struct{ thread, from, to int }

func turns(moves []engine.Move) []turn {
	var all []turn
	for i, move := range moves {
		if i == 0 || moves[i-1].Thread != move.Thread {
			all = append(all, turn{thread: move.Thread, from: i})
		}
		all[len(all)-1].to = i + 1
	}
	return all
}

// try replays a candidate, skipping moves that have become impossible, and keeps it if it is better.
func (s *shortener) try(candidate []engine.Move) bool {
	if s.late() {
		s.budget = 0
	}
	if s.budget <= 0 {
		return false
	}
	m := s.start.Clone()
	s.budget -= 16 + m.Size()/1024
	var made []engine.Move
	met, apply := false, judging(nil)
	if s.follow != nil {
		apply = s.follow()
	}
	for _, move := range candidate {
		if s.budget -= 1 + m.Threads()/8; !m.Allowed(move) {
			continue
		}
		if move.Kind == engine.Compute {
			s.budget -= 1000
		}
		made, met = append(made, move), apply(m, move)
		if met {
			break
		}
	}
	if s.follow == nil {
		met = m.Ending() == nil && m.Fingerprint() == s.target
	}
	if !met || cost(made) >= cost(s.best) {
		return false
	}
	s.best = made
	return true
}

// gather tries to join each turn to its thread's next one, by moving either.
func (s *shortener) gather() (improved bool) {
	for i := 0; s.budget > 0; i++ {
		all, moves := turns(s.best), s.best
		if i >= len(all) {
			break
		}
		a := all[i]
		next := slices.IndexFunc(all[i+1:], func(t turn) bool { return t.thread == a.thread })
		if next < 0 {
			continue
		}
		b := all[i+1+next]
		between := moves[a.to:b.from]
		if s.try(slices.Concat(moves[:a.to], moves[b.from:b.to], between, moves[b.to:])) ||
			s.try(slices.Concat(moves[:a.from], between, moves[a.from:a.to], moves[b.from:])) {
			improved, i = true, max(i-2, -1)
		}
	}
	return improved
}

// prune tries to drop all or the end of each turn, from the last.
func (s *shortener) prune() (improved bool) {
	for i := len(turns(s.best)) - 1; i >= 0 && s.budget > 0; i-- {
		all := turns(s.best)
		if i >= len(all) {
			continue
		}
		for t, cut := all[i], all[i].to-all[i].from; cut > 0; cut /= 2 {
			if s.try(slices.Concat(s.best[:t.to-cut], s.best[t.to:])) {
				improved, i = true, i+1
				break
			}
		}
	}
	return improved
}
