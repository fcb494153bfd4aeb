package view

// What a thread may do next. It is found by trying it on a copy of the machine, so it is never a guess.

import (
	"slices"
	"sync"

	"molinete/internal/engine"
	"molinete/internal/session/hardware"
	"molinete/internal/session/history"
	"molinete/internal/session/meaning"
	"molinete/internal/session/narrate"
)

const (
	maxChoices    = 12
	maxComing     = 8       // moves tried for one line
	maxCopiedSize = 1 << 20 // bytes of a machine that is still copied at every step
)

// Choice is one way for a thread's next step to go. Its number is its place among the thread's moves.
type Choice struct {
	Label  string `json:"label"`
	Choice int    `json:"choice"`
}

func (b *builder) choices(id int) []Choice {
	moves := b.Machine.ThreadMoves(id, nil)
	if len(moves) == 0 || len(moves) == 1 && moves[0].Kind != engine.Spurious {
		return nil
	}
	choices := make([]Choice, min(len(moves), maxChoices))
	for i := range choices {
		choices[i] = Choice{b.choiceLabel(moves[i]), i}
	}
	return choices
}

func (b *builder) choiceLabel(move engine.Move) string {
	request := b.Machine.Request(move.Thread)
	addr := request.Place.Addr
	switch {
	case move.Kind != engine.Step:
		return b.Lang.T("run.choice-"+move.Kind.String(), "other", engine.ThreadName(move.Choice))
	case request.Call == "" && move.Choice == 0:
		return b.Lang.T("run.choice-newest", "value", hardware.Describe(b.Machine, addr, b.Machine.Peek(addr)).Value)
	case request.Call == "":
		stale := b.Machine.StoreBuffer(move.Thread).StaleAt(addr)[move.Choice-1]
		return b.Lang.T("run.choice-stale", "value", hardware.Describe(b.Machine, addr, stale.Value).Value)
	}
	if b.Machine.Size() <= maxCopiedSize {
		tried := newTrial(b.Machine)
		defer tried.end()
		if step := tried.make(move); len(step.Woken) > 0 {
			return b.Lang.T("run.choice-wake", "other", b.Subject(step.Woken[0]))
		}
	}
	return b.Lang.T("run.choice-value", "value", move.Choice)
}

// trial is a copy of the machine on which moves are tried.
type trial struct {
	m      *engine.Machine
	events []engine.Event
}

// spareTrials are used again, since most views need several.
var spareTrials = sync.Pool{New: func() any { return &trial{m: new(engine.Machine)} }}

// newTrial gives a trial that should be ended.
func newTrial(m *engine.Machine) *trial {
	t, _ := spareTrials.Get().(*trial)
	m.CloneInto(t.m)
	t.m.Listener = func(event engine.Event) { t.events = append(t.events, event) }
	return t
}

func (t *trial) end() { spareTrials.Put(t) }

func (t *trial) make(move engine.Move) *meaning.Step {
	from := meaning.SiteOf(t.m, move.Thread)
	t.events = t.events[:0]
	t.m.Apply(move)
	return meaning.Summarise(move, from, t.events)
}

// coming lists the steps that a thread would take on its own up to the end of its line, after those begun.
func (b *builder) coming(id int, begun []*meaning.Step) []*meaning.Step {
	if !b.movable[id] {
		return begun
	}
	steps, tried := slices.Clone(begun), newTrial(b.Machine)
	defer tried.end()
	for range maxComing {
		move, ok := history.MoveOf(tried.m, id)
		if !ok || len(steps) > 0 && move.Kind != engine.Drain && !steps[len(steps)-1].LeadsOnTo(meaning.SiteOf(tried.m, id)) {
			break
		}
		move.Grain = engine.ByOperation
		if step := tried.make(move); move.Kind != engine.Drain {
			steps = append(steps, step)
		}
	}
	return steps
}

// operations lists what a thread has done on the line that it last ran and, with ahead, what it has yet to do.
func (b *builder) operations(id int, ahead bool) []narrate.Operation {
	done := b.now.Meaning.Statement(id)
	if b.atStart() {
		done = nil
	}
	if !ahead || b.Machine.Size() > maxCopiedSize {
		return b.Operations(done, len(done))
	}
	if len(done) > 0 && done[len(done)-1].LeadsOnTo(meaning.SiteOf(b.Machine, id)) {
		return b.Operations(b.coming(id, done), len(done))
	}
	// A finished line stays ticked off until the thread moves again. Listing the next too would crowd the card.
	if finished := b.Operations(done, len(done)); len(finished) > 0 {
		return finished
	}
	return b.Operations(b.coming(id, nil), 0)
}

// register is the value that a statement's steps have left in the thread's hands.
func register(steps []*meaning.Step) string {
	for _, step := range slices.Backward(steps) {
		if event := &step.Event; event.Kind == engine.EventLoad || event.Kind == engine.EventOperation {
			return event.Value.String()
		} else if event.Kind == engine.EventUpdate {
			return event.Old.String()
		}
	}
	return ""
}
