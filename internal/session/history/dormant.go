package history

import (
	"context"
	"fmt"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/limits/turns"
	"molinete/internal/session/saved"
)

// Estimates, in bytes, of what a run keeps besides its machines.
const (
	moveBytes  = 40
	stepBytes  = 512
	stateBytes = 8 << 10
	printBytes = 64
)

// Size estimates the memory that the run holds.
func (r *Run) Size() int {
	size := r.now.size() + r.snapshots.bytes + r.now.outputBytes + len(r.now.Output)*printBytes
	return size + r.moves.size() + len(r.setUp)*moveBytes + min(r.moves.Len(), recentSteps)*stepBytes
}

func (s *State) size() int { return s.Machine.Size() + stateBytes }

// Dormant is a run without its states, which a replay makes again.
type Dormant struct {
	Moves    Log
	Step     int
	LoopFrom int // or -1

	setUp      []engine.Move
	divergence *Divergence
}

// Dormant gives what it takes to make the same run again. It shares the run's moves, so is good until the run next moves.
func (r *Run) Dormant() *Dormant {
	return &Dormant{Moves: r.moves, Step: r.now.Step, LoopFrom: r.loopFrom, setUp: r.setUp, divergence: r.divergence}
}

// Size estimates the memory that a dormant run holds.
func (d *Dormant) Size() int { return d.Moves.size() + len(d.setUp)*moveBytes }

// Wake replays the run on a machine that has just been booted from its document.
func (d *Dormant) Wake(ctx context.Context, m *engine.Machine, doc *saved.Document) (*Run, error) {
	r := newRun(m, doc, d.setUp)
	if err := r.replayAll(ctx, d.Moves.From(0)); err != nil {
		return nil, err
	}
	if r.divergence != nil {
		return nil, fmt.Errorf("a run woke differently at step %d", r.divergence.Step)
	}
	r.loopFrom, r.divergence, r.unchanged = d.LoopFrom, d.divergence, r.moves.Len()
	r.Seek(d.Step)
	return r, nil
}

func newRun(m *engine.Machine, doc *saved.Document, setUp []engine.Move) *Run {
	r := &Run{setUp: setUp, now: newState(m, doc.Scene, doc.Seed), loopFrom: -1}
	r.snapshots.start(r.now)
	return r
}

// replayAll adds saved moves to the run, up to the first that cannot be made or that does something other than it says.
func (r *Run) replayAll(ctx context.Context, written []saved.Move) (err error) {
	var found saved.Move
	drive.Replay(r.now.Machine, slices.Values(saved.Document{Moves: written}.Made()), func(move engine.Move) bool {
		if err = turns.Yield(ctx, r.now.Machine.Size()); err != nil {
			return false
		}
		r.extend(move, nil)
		last := r.moves.Len() - 1
		if note := written[last].Note(); note != "" && note != r.moves.at(last).Note() {
			found = r.moves.at(last)
			r.Seek(last)
			r.DropFuture()
		}
		return found == ""
	})
	if made := r.moves.Len(); err == nil && made < len(written) {
		r.divergence = &Divergence{Step: made + 1, Saved: written[made], Found: found}
	}
	return err
}
