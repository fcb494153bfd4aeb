// Package history is one run of a program with its past and its future: it makes moves, goes back, and jumps.
//
// A run is its list of moves. Snapshots of the state, spaced by the time that a replay between them takes, make a
// jump cost one copy and a short replay. Everything that a page shows is part of the state, so it rewinds with it.
package history

import (
	"time"

	"molinete/internal/engine"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/session/meaning"
	"molinete/internal/session/saved"
)

// Remembered is how many steps before the one shown a run can always describe.
const Remembered = 64

// Foreseen is how many steps after the one shown it can describe, if it has just gone back over them.
const Foreseen = 24

// recentSteps is the size of the ring of steps that have been made or replayed lately. They are most of its memory.
const recentSteps = 128

// One step back is often followed by another. So a replay longer than farReplay leaves a snapshot near its end.
const farReplay, nearMargin = 20, 3

// ErrFull is the refusal to make a run longer than a saved one may be.
var ErrFull = i18n.M("run.history-full", "limit", saved.MaxSteps)

// Run is a program being stepped. It is not safe for concurrent use.
type Run struct {
	now       *State
	moves     Log
	snapshots snapshots
	recent    [recentSteps]*meaning.Step

	setUp      []engine.Move
	loopFrom   int // or -1
	divergence *Divergence
	// unchanged is how many of the moves have stayed as they were since TakeUnchanged.
	unchanged int
}

// Now is the state at the step shown. It is good until the run next moves.
func (r *Run) Now() *State { return r.now }

// Moves has all the moves, with those after the step shown. It is good until the run next moves.
func (r *Run) Moves() *Log { return &r.moves }

// Divergence is nil if the document replayed as saved, and once the run has gone another way.
func (r *Run) Divergence() *Divergence { return r.divergence }

// LoopFrom gives the step that the last one leads back to, if the run ends in a loop.
func (r *Run) LoopFrom() (step int, loops bool) { return r.loopFrom, r.loopFrom >= 0 }

// SetUp is the number of leading moves that are main's set-up. A run may leave that before its end.
func (r *Run) SetUp() int {
	for i, planned := range r.setUp {
		if i == r.moves.Len() {
			return i
		}
		if made, _ := r.moves.at(i).Parse(); made != planned {
			return i
		}
	}
	return len(r.setUp)
}

// Step describes the move of that number. It is nil unless the move is one of the Remembered, or was shown lately.
func (r *Run) Step(number int) *meaning.Step {
	if number < 1 || number > r.moves.Len() {
		return nil
	}
	if step := r.recent[number%recentSteps]; step != nil && step.Number == number {
		return step
	}
	return nil
}

// TakeUnchanged gives the number of leading moves that are as they were when it was last called.
func (r *Run) TakeUnchanged() int {
	unchanged := r.unchanged
	r.unchanged = r.moves.Len()
	return unchanged
}

// Seek shows the state after that many moves, or the nearest that there is.
func (r *Run) Seek(step int) {
	step = max(0, min(step, r.moves.Len()))
	from := step
	for number := max(1, step-Remembered+1); number <= step && from == step; number++ {
		if r.Step(number) == nil {
			from = number - 1
		}
	}
	if nearest := r.snapshots.before(from); r.now.Step > from || r.now.Step < nearest.Step {
		r.now = nearest.clone()
	}
	for far := step-r.now.Step > farReplay; r.now.Step < step; {
		if far && r.now.Step == step-nearMargin {
			r.snapshots.keepNear(r.now)
		}
		if r.advance(r.now); step-r.now.Step < recentSteps-Foreseen {
			r.remember()
		}
	}
}

// Past describes up to that many steps, of which the last is the one shown.
func (r *Run) Past(count int) []*meaning.Step {
	var steps []*meaning.Step
	from := max(0, r.now.Step-count)
	for state := r.snapshots.before(from).clone(); state.Step < r.now.Step; {
		if r.advance(state); state.Step > from {
			steps = append(steps, state.Last)
		}
	}
	return steps
}

// advance makes the recorded move that follows a state.
func (r *Run) advance(state *State) {
	move, _ := r.moves.at(state.Step).Parse()
	state.apply(move, nil)
}

func (r *Run) redo() {
	r.advance(r.now)
	r.remember()
}

// remember leaves a step that it has already, whose words a view may have kept.
func (r *Run) remember() {
	if r.Step(r.now.Step) == nil {
		r.recent[r.now.Step%recentSteps] = r.now.Last
	}
}

// Make makes an allowed move from the step shown. The future is kept if it begins with that move.
// The breakpoint, which may be nil, says at which lines the thread should pause.
func (r *Run) Make(move engine.Move, breakpoint func(isa.Pos) bool) error {
	if next, recorded := r.Upcoming(); recorded && next == move {
		r.redo()
		return nil
	}
	if r.now.Step >= saved.MaxSteps {
		return ErrFull
	}
	r.DropFuture()
	r.extend(move, breakpoint)
	return nil
}

func (r *Run) extend(move engine.Move, breakpoint func(isa.Pos) bool) {
	began := time.Now()
	move = r.now.apply(move, breakpoint)
	r.moves.add(saved.Write(move, r.now.events))
	r.remember()
	r.snapshots.offer(r.now, time.Since(began))
}

// Upcoming gives the recorded move that follows the step shown.
func (r *Run) Upcoming() (engine.Move, bool) {
	if r.now.Step == r.moves.Len() {
		return engine.Move{}, false
	}
	return r.moves.at(r.now.Step).Parse()
}

// HasFuture reports whether Forward can go on.
func (r *Run) HasFuture() bool {
	return r.now.Step < r.moves.Len() || r.loopFrom >= 0 && r.loopFrom < r.moves.Len()
}

// Forward shows the next recorded move, going round again at the end of a loop. The run must have a future.
func (r *Run) Forward() {
	if r.now.Step == r.moves.Len() {
		r.Seek(r.loopFrom)
	}
	r.redo()
}

// Picked gives the move that the machine's scheduler would make next.
func (r *Run) Picked() (engine.Move, bool) {
	return r.now.picked, r.now.hasPick && !r.now.Deadlocked && !r.now.AwaitsSignal
}

// DropFuture forgets the moves after the step shown.
func (r *Run) DropFuture() {
	step := r.now.Step
	r.loopFrom, r.divergence = -1, nil
	if step == r.moves.Len() {
		return
	}
	r.moves.cut(step)
	r.unchanged = min(r.unchanged, step)
	r.snapshots.dropAfter(step)
	for i, recent := range r.recent {
		if recent != nil && recent.Number > step {
			r.recent[i] = nil
		}
	}
}

// Restart goes back to where the threads were ready. If the run is there already, it forgets its moves.
func (r *Run) Restart() {
	if start := r.SetUp(); r.now.Step != start {
		r.Seek(start)
		return
	}
	r.DropFuture()
	for _, move := range r.setUp[r.now.Step:] {
		r.extend(move, nil)
	}
}
