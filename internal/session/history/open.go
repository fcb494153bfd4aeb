package history

import (
	"context"

	"molinete/internal/engine"
	"molinete/internal/i18n"
	"molinete/internal/limits/turns"
	"molinete/internal/session/saved"
)

// Divergence is the place where a saved run stopped replaying as it was saved. The moves from there on are dropped.
type Divergence struct {
	Step int
	// Saved is the move as written. Found is what it did instead, or empty if it could not be made.
	Saved, Found saved.Move
}

// Explain says where the replay stopped, and why.
func (d *Divergence) Explain() i18n.Message {
	if d.Found == "" {
		return i18n.M("run.diverged-impossible", "step", d.Step, "saved", string(d.Saved))
	}
	return i18n.M("run.diverged", "step", d.Step, "saved", d.Saved.Note(), "found", d.Found.Note())
}

// Open replays a valid document on a machine that has just been booted from it, and goes to the document's step.
// It fails only as [turns.Yield] does.
func Open(ctx context.Context, m *engine.Machine, doc *saved.Document) (*Run, error) {
	setUp, err := planSetUp(ctx, m)
	if err != nil {
		return nil, err
	}
	r := newRun(m, doc, setUp)
	if len(doc.Moves) == 0 {
		for _, move := range setUp {
			if err := turns.Yield(ctx, m.Size()); err != nil {
				return nil, err
			}
			r.extend(move, nil)
		}
		return r, nil
	}
	if err := r.replayAll(ctx, doc.Moves); err != nil {
		return nil, err
	}
	if r.divergence != nil {
		return r, nil
	}
	if doc.LoopFrom != nil {
		r.loopFrom = *doc.LoopFrom
	}
	if doc.Step != nil {
		r.Seek(*doc.Step)
	}
	return r, nil
}
