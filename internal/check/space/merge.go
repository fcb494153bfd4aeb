package space

// Merging: after a thread's step, its next moves join the same step for as long as they are left movers.
//
// A move is a left mover when, wherever it comes just after another thread's move, the two can change places and
// lead to the same state (or to one that differs only by more stale values, which allows more). Any run can then be
// rearranged so that each such move follows its own thread's previous one at once, with the same results (Lipton,
// 1975). A merged step is a real sequence of moves, and may be cut anywhere, so nothing false is ever found; the
// cases below say why nothing true is lost.
//
//   - While main is the only thread that has not been joined, nothing can come between its moves.
//   - MergeQuiet. Private work, prints, sleeps, choices and fences use nothing shared. A store to a global only
//     enters the thread's own buffer, where it still counts as about to be written (unless some exit drains it).
//     The markers count only for the properties that read them; entering a section sooner can only show more
//     threads inside together.
//   - MergeIndependent. Accesses, drains and signals that no other thread's can interfere with, as footprint.go
//     decides. Starting, ending and joining a thread only enable others.
//   - MergeReleases. Freeing a lock or a unit only enables others, if nobody tests it without waiting. This hides
//     the states in which a waiter is blocked, so it is not safe for fair cycles.
//
// A move that ends the run, or the life of a shared object, stops others and is never merged.

import (
	"bytes"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/isa"
)

const (
	longestMerge  = 1 << 14 // moves
	computeWeight = 1 << 10 // the moves that a thread's whole private budget counts as
	widestMerge   = 64      // steps in one offer, past which choices are not merged
)

// extend merges left movers into the step in hand. With finishing it adds the result, or one for each way that the
// choices go, to the offer; without, it stops at a choice.
func (s *Space) extend(finishing bool) {
	l, m := &s.learner, s.lens.Machine
	var room [4]engine.Move
	var loop loopFinder
	for start := s.Learnt; m.Ending() == nil && s.Learnt-start < longestMerge; {
		moves, alone := s.leftMovers(room[:0])
		if len(moves) == 0 && finishing && s.mergeSpin() {
			continue
		}
		if len(moves) > 1 && finishing && s.branch(moves) {
			return
		}
		if len(moves) != 1 {
			break
		}
		independent := s.take(moves[0])
		if ended := m.Ending() != nil; ended && !finishing || !alone && (ended || !independent) {
			s.replay(l.step.Moves[:len(l.step.Moves)-1])
			break
		}
		if moves[0].Kind != engine.Drain && loop.cameBack(s) {
			break
		}
	}
	if finishing {
		s.finish()
	}
}

// branch merges a move that has several choices, if every one of them can be merged.
func (s *Space) branch(choices []engine.Move) bool {
	const deepest = 256 // moves, which bounds a loop of choices and the cost of replaying
	l := &s.learner
	before := slices.Clone(l.step.Moves)
	if len(l.offer.Steps)+len(choices) > widestMerge || len(before) > deepest || l.branching >= 2 {
		return false
	}
	for _, choice := range choices {
		independent := s.take(choice) && s.lens.Machine.Ending() == nil
		if s.replay(before); !independent {
			return false
		}
	}
	l.branching++
	for i, choice := range choices {
		if i > 0 {
			s.replay(before)
		}
		s.take(choice)
		s.extend(true)
	}
	l.branching--
	return true
}

// loopFinder notices, by Brent's method, that merged moves have brought a thread back to where it was.
type loopFinder struct {
	mark        []byte
	moves, span int
	skip        int // moves to let pass, which pay for the last look at a large thread
}

func (f *loopFinder) cameBack(s *Space) bool {
	const unwatched = 8 // most steps are shorter, and are spared the cost
	const bytesPerMove = 1 << 10
	if f.moves++; f.span == 0 && f.moves < unwatched || s.lens.Machine.Ending() != nil {
		return false
	}
	if f.skip > 0 {
		f.skip--
		return false
	}
	l := &s.learner
	l.scratch = s.lens.Machine.AppendState(l.scratch[:0], l.thread)
	f.skip = len(l.scratch) / bytesPerMove
	if bytes.Equal(l.scratch, f.mark) {
		return true
	}
	if f.moves >= f.span {
		f.mark, f.moves, f.span = append(f.mark[:0], l.scratch...), 0, max(2*f.span, unwatched)
	}
	return false
}

// leftMovers lists the choices of the thread's next move if it may be merged, as far as can be told beforehand.
func (s *Space) leftMovers(to []engine.Move) (moves []engine.Move, alone bool) {
	l, m := &s.learner, s.lens.Machine
	if s.Reductions&MergeQuiet == 0 && s.Reductions&MergeIndependent == 0 && s.Reductions&MergeReleases == 0 {
		return nil, false
	}
	if drain, ok := s.independentDrain(); ok {
		return append(to, drain), false
	}
	if !l.step.Runs && len(l.step.Moves) > 0 && !s.drainFreedThread() {
		return nil, false
	}
	status := m.Status(l.thread)
	if !status.Alive || status.Blocked && status.Wait.Kind != engine.OnTime || status.Resting && s.Cycles {
		return nil, false
	}
	alone = l.thread == 0 && s.Reductions&MergeIndependent != 0 && s.companions() == 0
	if !alone && !s.movesLeft(&status) {
		return nil, false
	}
	return m.ThreadMoves(l.thread, to), alone
}

// drainFreedThread reports whether a step of only drains may have let its thread go on. Otherwise the step need
// not depend on the thread at all.
func (s *Space) drainFreedThread() bool {
	l, m := &s.learner, s.lens.Machine
	if l.step.Moves[0].Kind != engine.Drain {
		return false
	}
	left := len(m.StoreBuffer(l.thread).Entries)
	return left == 0 || left+len(l.step.Drained) >= m.Config().Buffer
}

func (s *Space) movesLeft(status *engine.Status) bool {
	m := s.lens.Machine
	inside := s.Exclusion && len(m.Thread(s.learner.thread).Inside) > 0
	quiet, independent := s.Reductions&MergeQuiet != 0, s.Reductions&MergeIndependent != 0
	switch status.Role {
	case engine.RoleCue, engine.RoleQuiet, engine.RoleCompute, engine.RoleFence, engine.RoleRequest, engine.RoleRest:
		return quiet
	case engine.RoleEnter:
		return quiet && !inside && (!s.Exclusion || !m.Program().Calls("cs_limit"))
	case engine.RoleSection:
		return quiet && !s.Exclusion
	case engine.RoleStore:
		unseen := quiet && status.Intent.Addr.Pointer.Arena() == isa.ArenaGlobals && !s.footprints.flushed
		return m.Config().Cores == 0 && !status.Intent.Stale && (unseen || independent && s.intentIsIndependent(status))
	case engine.RoleLoad, engine.RoleWrite:
		return independent && !status.Intent.Stale && s.intentIsIndependent(status)
	case engine.RoleSignal:
		return independent
	case engine.RoleEnd:
		return independent && !inside
	case engine.RoleSpawn, engine.RoleJoin:
		return independent && s.learner.thread == 0 && s.trustMain()
	case engine.RoleRelease:
		return s.Reductions&MergeReleases != 0
	case engine.RoleWait:
		return s.Reductions&MergeReleases != 0 && m.Thread(s.learner.thread).Phase() == 0
	default:
		return false
	}
}
