package space

// Lipton's reduction: after a thread's step, its next moves are merged into that step while they are left movers.
//
// A move is a left mover when, wherever it comes just after another thread's move, the two can change places and
// lead to the same state (or to one that differs only by more stale values, which allows more). Any run can then be
// rearranged so that each such move follows its own thread's previous one at once, with the same results (Lipton,
// 1975). So every state in which no thread is inside such a sequence stays reachable.
//
// A merged step is a real sequence of moves, and may be cut anywhere, so nothing false is ever found; the
// cases below say why nothing true is lost.
//
//   - While main is the only thread that has not been joined, nothing can come between its moves, unless a
//     signal from outside may.
//   - MergeQuiet. Private work, prints, sleeps, choices and fences use nothing shared. A store to a global only
//     enters the thread's own buffer, where it still counts as about to be written (unless some exit drains it).
//     The markers count only for the properties that read them; entering a section sooner can only show more
//     threads inside together.
//   - MergeIndependent. Accesses, drains and signals that no other thread's can interfere with, as lockset.go
//     decides. Starting, ending and joining a thread only enable others, unless one of them names a thread and so
//     can tell whether that has happened yet.
//   - MergeReleases. Freeing a lock or a unit only enables others, if nobody tests it without waiting. This hides
//     the states in which a waiter is blocked, so it is not safe for fair cycles.
//
// A random draw is fair only as a whole step, where the graph shows all its values side by side. So it is merged only
// until the search needs its cycles.
//
// A move that ends the run, or the life of a shared object, stops others and is never merged.

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/isa"
)

const (
	longestMerge  = 1 << 14 // moves
	computeWeight = 1 << 10 // the moves that a thread's whole private budget counts as
	widestMerge   = 64      // steps of one thread in one state, past which choices are not merged
)

// extend merges left movers into the step in hand. With finishing it adds the result, or one for each way that the
// choices go, to the enabled steps; without, it stops at a choice.
func (l *learner) extend(finishing bool) {
	m := l.lens.Machine
	var room [4]engine.Move
	var loop loopFinder
	for start := l.Learnt; m.Ending() == nil && l.Learnt-start < longestMerge; {
		moves, alone := l.leftMovers(room[:0])
		if len(moves) == 0 && finishing && l.mergeSpin() {
			continue
		}
		if len(moves) > 1 && finishing && l.branch(moves) {
			return
		}
		if len(moves) != 1 {
			break
		}
		independent := l.take(moves[0])
		if ended := m.Ending() != nil; ended && !finishing || !alone && (ended || !independent) {
			l.replay(l.step.Moves[:len(l.step.Moves)-1])
			break
		}
		if moves[0].Kind != engine.Drain && loop.cameBack(l) {
			break
		}
	}
	if finishing {
		l.finish()
	}
}

// branch merges a move that has several choices, if every one of them can be merged.
func (l *learner) branch(choices []engine.Move) bool {
	const deepest = 256 // moves, which bounds a loop of choices and the cost of replaying
	before, draws := slices.Clone(l.step.Moves), l.step.Draws()
	keepsCycles := l.Cycles && l.Reductions&^CycleSafe == 0
	if len(l.enabled.Steps)+len(choices) > widestMerge || len(before) > deepest || l.branching >= 2 {
		return false
	}
	for _, choice := range choices {
		l.lens.Machine.Coverage = nil // Each choice is made again, and its code belongs to that step.
		independent := l.take(choice) && l.lens.Machine.Ending() == nil && (l.step.Draws() == draws || !keepsCycles)
		l.lens.Machine.Coverage = l.Found.Coverage
		if l.replay(before); !independent {
			return false
		}
	}
	l.branching++
	for i, choice := range choices {
		if i > 0 {
			l.replay(before)
		}
		l.take(choice)
		l.extend(true)
	}
	l.branching--
	return true
}

// loopFinder notices that merged moves have brought a thread back to where it was.
type loopFinder struct {
	drive.Recurrence
	moves int
	skip  int // moves to let pass, which pay for the last look at a large thread
}

func (f *loopFinder) cameBack(l *learner) bool {
	const unwatched = 8 // most steps are shorter, and are spared the cost
	const bytesPerMove = 1 << 10
	if f.moves++; f.moves < unwatched+f.skip || l.lens.Machine.Ending() != nil {
		return false
	}
	l.scratch = l.lens.Machine.AppendState(l.scratch[:0], l.thread)
	f.moves, f.skip = unwatched, len(l.scratch)/bytesPerMove+1
	return f.Repeats(l.scratch, unwatched)
}

// leftMovers lists the choices of the thread's next move if it may be merged, as far as can be told beforehand.
func (l *learner) leftMovers(to []engine.Move) (moves []engine.Move, alone bool) {
	m := l.lens.Machine
	if l.Reductions&MergeQuiet == 0 && l.Reductions&MergeIndependent == 0 && l.Reductions&MergeReleases == 0 || l.mayBeSeenToBlock() {
		return nil, false
	}
	if drain, ok := l.independentDrain(); ok {
		return append(to, drain), false
	}
	if !l.step.Runs && len(l.step.Moves) > 0 && !l.drainFreedThread() {
		return nil, false
	}
	status := m.Status(l.thread)
	if !status.Alive || status.Blocked && status.Wait.Kind != engine.OnTime || status.Resting && l.Cycles {
		return nil, false
	}
	alone = l.thread == 0 && l.Reductions&MergeIndependent != 0 && l.companions() == 0 && len(l.signalMoves(nil)) == 0
	if !alone && (l.watch.shows(status.Role) || !l.movesLeft(&status)) {
		return nil, false
	}
	return m.ThreadMoves(l.thread, to), alone
}

// drainFreedThread reports whether a step of only drains may have let its thread go on. Otherwise the step need
// not depend on the thread at all.
func (l *learner) drainFreedThread() bool {
	m := l.lens.Machine
	if l.step.Moves[0].Kind != engine.Drain {
		return false
	}
	left := len(m.StoreBuffer(l.thread).Entries)
	return left == 0 || left+l.step.Drains() >= m.Config().Buffer
}

func (l *learner) movesLeft(status *engine.Status) bool {
	m := l.lens.Machine
	inside := l.Exclusion && len(m.Thread(l.thread).Inside) > 0
	quiet, independent := l.Reductions&MergeQuiet != 0, l.Reductions&MergeIndependent != 0
	switch status.Role {
	case engine.RoleCue, engine.RoleQuiet, engine.RoleCompute, engine.RoleFence, engine.RoleRequest, engine.RoleRest:
		return quiet
	case engine.RoleEnter:
		return quiet && !inside && (!l.Exclusion || !m.Has(isa.Limits))
	case engine.RoleSection:
		return quiet && !l.Exclusion
	case engine.RoleStore:
		unseen := quiet && status.Intent.Addr.Pointer.Arena() == isa.ArenaGlobals && !l.locksets.flushed
		return m.Config().Cores == 0 && !status.Intent.Stale && (unseen || independent && l.intentIsIndependent(status))
	case engine.RoleLoad, engine.RoleWrite:
		return independent && !status.Intent.Stale && l.intentIsIndependent(status)
	case engine.RoleSignal:
		return independent
	case engine.RoleEnd:
		return independent && !inside
	case engine.RoleSpawn, engine.RoleJoin:
		return independent && l.thread == 0 && !l.locksets.threadsNamed && l.trustMain()
	case engine.RoleRelease:
		return l.Reductions&MergeReleases != 0
	case engine.RoleWait:
		return l.Reductions&MergeReleases != 0 && m.Thread(l.thread).Phase() == 0
	default:
		return false
	}
}
