package scene

// The bounded buffer needs no cues: a slot is full from when a producer's write reaches memory until a consumer uses it.

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// Bakery is a bounded buffer with its producers and consumers.
type Bakery struct {
	Slots     []Slot   `json:"slots"` // of a long buffer, those around the one last used
	Producers []Worker `json:"producers"`
	Consumers []Worker `json:"consumers"`
	Board     Board    `json:"board"`
	More      string   `json:"more,omitempty"`
	Sync      []Cell   `json:"sync"`
}

// Slot is one place in the buffer.
type Slot struct {
	Label  string `json:"label"`
	Loaf   *Loaf  `json:"loaf,omitempty"`
	Coming *Loaf  `json:"coming,omitempty"` // still in its producer's store buffer
	Bad    bool   `json:"bad,omitempty"`
}

// Loaf is an item.
type Loaf struct {
	Serial   int    `json:"serial"`
	Maker    int    `json:"maker"`
	Value    string `json:"value"`
	Buffered bool   `json:"buffered,omitempty"`
}

// Worker is a producer or a consumer.
type Worker struct {
	Figure
	Carries *Loaf `json:"carries,omitempty"` // the last item that it took
}

const (
	mostSlotsDrawn = 12
	mostWorkers    = 6
)

type bakery struct {
	*bakeryPlan
	slots   []slot
	workers []worker // by thread
	serial  int
	latest  int     // the slot last used
	mishap  *mishap // until the buffer is next used
	broken  bool
}

// bakeryPlan is what the rehearsal settled.
type bakeryPlan struct {
	array                string
	indexed              bool
	producers, consumers part
	// flagged is whether a slot's own value says that it is empty. A read is then only a look, and clearing takes the item.
	flagged bool
	// cleared is whether consumers clear the slots that they take from.
	cleared bool
	// tested has the loads whose values the program tests. To find a slot empty at one of them is no mishap.
	tested map[isa.Pos]bool
}

// slot points to loaves that never change.
type slot struct {
	loaf, coming *Loaf
	// The last to use it, so that a thread may go through an item field by field, or read it twice.
	user, turn int
	field      string
	polled     bool // it took the item by testing it, and may yet come back to read it
}

type worker struct {
	entry   string
	turn    int // goes up whenever it lets other threads in
	carries *Loaf
}

type mishap struct {
	kind         string
	thread, slot int
}

func (b *bakery) clone() follower {
	clone := *b
	clone.slots, clone.workers = slices.Clone(b.slots), slices.Clone(b.workers)
	return &clone
}

func (b *bakery) observe(m *engine.Machine, e *engine.Event) bool {
	for len(b.workers) < m.Threads() {
		b.workers = append(b.workers, worker{entry: m.Entry(len(b.workers)).Name})
	}
	return b.follow(e)
}

func (b *bakery) follow(e *engine.Event) bool {
	w := &b.workers[e.Thread]
	if e.Kind == engine.EventPost || e.Kind == engine.EventRelease || e.Kind == engine.EventUnpark {
		w.turn++
	}
	array, index, field, _ := splitIndex(e.Place.Name)
	if array != b.array || !isAccess(e) {
		return false
	}
	if index >= len(b.slots) {
		b.broken = true
		return false
	}
	before := b.mishap
	switch s := &b.slots[index]; {
	case b.producers.has(e.Thread, w.entry) && e.Kind != engine.EventLoad:
		b.latest, b.mishap = index, b.put(s, index, field, e)
	case e.Kind == engine.EventLoad && (b.flagged || b.cleared && b.tested[e.Pos]):
	case b.consumers.has(e.Thread, w.entry) && e.Kind != engine.EventDrain:
		b.latest = index
		b.take(s, index, e)
	}
	return b.mishap != nil && b.mishap != before
}

func isAccess(e *engine.Event) bool {
	return e.Kind == engine.EventLoad || e.Kind == engine.EventStore || writesMemory(e)
}

func (b *bakery) put(s *slot, index int, field string, e *engine.Event) *mishap {
	turn := b.workers[e.Thread].turn
	if s.loaf != nil && s.user == e.Thread && s.turn == turn && s.field != field {
		return b.mishap
	}
	loaf := &Loaf{Maker: e.Thread, Value: e.Value.String(), Buffered: e.Buffered}
	if s.coming != nil && s.coming.Maker == e.Thread {
		loaf.Serial, s.coming = s.coming.Serial, nil
	} else {
		b.serial++
		loaf.Serial = b.serial
	}
	if e.Buffered {
		s.coming = loaf
		return nil
	}
	overwritten := s.loaf != nil
	s.loaf, s.user, s.turn, s.field = loaf, e.Thread, turn, field
	if overwritten {
		return &mishap{"overwritten", e.Thread, index}
	}
	return nil
}

func (b *bakery) take(s *slot, index int, e *engine.Event) {
	w := &b.workers[e.Thread]
	polls := b.tested[e.Pos]
	switch {
	case s.loaf != nil:
		w.carries, s.loaf, b.mishap = s.loaf, nil, nil
	case polls:
		return
	case e.Kind == engine.EventLoad && (s.user != e.Thread || s.turn != w.turn && !s.polled):
		w.carries, b.mishap = nil, &mishap{"empty-handed", e.Thread, index}
	}
	s.user, s.turn, s.polled = e.Thread, w.turn, polls
}

func (b *bakery) draw(f *frame, v *View) bool {
	if b.broken {
		return false
	}
	picture := &Bakery{Sync: f.syncCells()}
	full := 0
	for i, s := range b.slots {
		if s.loaf != nil {
			full++
		}
		if i/mostSlotsDrawn == b.latest/mostSlotsDrawn {
			bad := b.mishap != nil && b.mishap.slot == i
			picture.Slots = append(picture.Slots, Slot{Label: b.label(i), Loaf: s.loaf, Coming: s.coming, Bad: bad})
		}
	}
	picture.Board = Board{
		Label: f.Lang.T("scene.slots-full", "name", b.array), Value: f.Lang.T("scene.of", "part", full, "whole", len(b.slots)),
	}
	v.Kind, v.Picture = KindBuffer, picture
	v.Summary = f.Lang.T("scene.summary-buffer", "name", b.array, "full", full, "slots", len(b.slots))
	var rest [2][]int
	picture.Producers, rest[0] = b.workerViews(f, v, b.producers)
	picture.Consumers, rest[1] = b.workerViews(f, v, b.consumers)
	picture.More = f.others(slices.Concat(rest[:]...))
	if m := b.mishap; m != nil && v.Callout == nil {
		name := b.array
		if b.indexed {
			name += b.label(m.slot)
		}
		v.Callout = f.callout(m.kind, i18n.M("scene."+m.kind+"-text", "thread", engine.ThreadName(m.thread), "name", name))
	}
	return true
}

func (b *bakery) label(slot int) string {
	if !b.indexed {
		return b.array
	}
	return indexLabel(slot)
}

func (b *bakery) workerViews(f *frame, v *View, p part) (workers []Worker, rest []int) {
	drawn, rest := f.spotlight(f.players(p), mostWorkers)
	workers = []Worker{}
	for _, id := range drawn {
		w := Worker{Figure: f.figure(id)}
		if id < len(b.workers) {
			w.Carries = b.workers[id].carries
		}
		workers = append(workers, w)
		v.Summary += f.describe(w.Figure, w.Status)
	}
	return workers, rest
}
