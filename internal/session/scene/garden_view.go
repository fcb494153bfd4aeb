package scene

import (
	"slices"
	"strconv"

	"molinete/internal/engine"
	"molinete/internal/i18n"
)

// Garden is threads that add to one counter, as turnstiles that count visitors.
type Garden struct {
	Counted Board `json:"counted"` // the counter, in memory
	Inside  Board `json:"inside"`  // what it would be if every visitor had been counted
	// Relation is "=", "≠" once an update is lost, or "…" while a visitor is still being counted.
	Relation       string `json:"relation"`
	Lost           int    `json:"lost"`
	Gates          []Gate `json:"gates"`
	UncountedLabel string `json:"uncountedLabel"`
	More           string `json:"more,omitempty"`
}

// Gate is a turnstile. Its visitors are numbered from 0.
type Gate struct {
	Figure
	Admitted  int        `json:"admitted"`
	Queue     int        `json:"queue"`     // how many more are expected, up to a few
	Uncounted []int      `json:"uncounted"` // among its latest visitors
	Round     int        `json:"round"`     // changes whenever it fetches the counter
	Sign      *Board     `json:"sign,omitempty"`
	Write     *GateWrite `json:"write,omitempty"`
	Note      string     `json:"note,omitempty"`
	Lock      string     `json:"lock,omitempty"` // "held" or "awaited"
}

// GateWrite is a turnstile's last store, until it next reads.
type GateWrite struct {
	Value    string `json:"value"`
	Text     string `json:"text"`
	Buffered bool   `json:"buffered,omitempty"`
	Lost     bool   `json:"lost,omitempty"`
	Atomic   bool   `json:"atomic,omitempty"`
}

const (
	mostGates     = 6
	longestQueue  = 5
	mostOnTheLawn = 8
)

func (g *garden) draw(f *frame, v *View) bool {
	// A library function can write the counter without an event.
	if g.broken || exists(f.m, g.counter) && g.peek(f.m) != g.inMemory {
		return false
	}
	gates := padded(slices.Clone(g.gates), f.m.Threads())
	var keepers []int
	inside := g.base
	for id, gate := range gates {
		if inside += gate.admitted; gate.used || g.keepers.has(id, f.actor(id).entry) {
			keepers = append(keepers, id)
		}
	}
	picture := &Garden{
		Counted:  Board{Label: f.Lang.T("scene.counted"), Value: strconv.Itoa(g.inMemory)},
		Inside:   Board{Label: f.Lang.T("scene.really-inside"), Value: strconv.Itoa(inside)},
		Relation: relation(g.inMemory == inside, g.lost > 0), Lost: g.lost, Gates: []Gate{},
		UncountedLabel: f.Lang.T("scene.not-counted"),
	}
	v.Kind, v.Picture = KindGarden, picture
	v.Summary = f.Lang.T("scene.summary-garden", "name", g.name, "counted", g.inMemory, "inside", inside)
	drawn, rest := f.spotlight(keepers, mostGates)
	for _, id := range drawn {
		gate := g.gateView(f, id, &gates[id])
		picture.Gates = append(picture.Gates, gate)
		v.Summary += f.describe(gate.Figure, gate.doing())
	}
	if len(rest) > 0 {
		picture.More = f.Lang.T("scene.more-turnstiles", "count", len(rest))
	}
	if v.Callout == nil && g.loss != nil {
		v.Callout = g.loss.callout(f)
	}
	return true
}

func relation(equal, lost bool) string {
	switch {
	case equal:
		return "="
	case lost:
		return "≠"
	default:
		return "…"
	}
}

func (g *Gate) doing() string {
	switch {
	case g.Note != "":
		return g.Note
	case g.Write != nil:
		return g.Write.Text
	case g.Sign != nil:
		return g.Sign.Label + " " + g.Sign.Value
	default:
		return g.Status
	}
}

func (g *garden) gateView(f *frame, id int, gate *gate) Gate {
	view := Gate{Figure: f.figure(id), Admitted: gate.admitted, Round: gate.round, Queue: longestQueue, Uncounted: []int{}}
	if expected, known := g.expected[id]; known {
		view.Queue = min(longestQueue, max(0, expected-gate.admitted))
	}
	if view.State == Done {
		view.Queue = 0
	}
	for i := range min(gate.added, mostOnTheLawn) {
		if gate.uncounted>>i&1 == 1 {
			view.Uncounted = append(view.Uncounted, gate.added-1-i)
		}
	}
	if gate.round > 0 {
		view.Sign = &Board{Label: f.Lang.T("scene.read"), Value: strconv.Itoa(gate.last)}
	}
	if gate.wrote != nil {
		view.Write = gate.wrote.view(f, f.m.StoreBuffer(id).Holds(g.counter))
	}
	switch locks := f.locksOf(id); {
	case view.State == Blocked && !f.awaits(id).Kind.AwaitsEnd():
		view.Note, view.Lock = view.Status, "awaited"
	case len(locks) > 0:
		view.Note, view.Lock = f.Lang.T("scene.holds", "name", locks[0]), "held"
	case slices.Contains([]State{Blocked, Spinning, Asleep, Done, Stopped}, view.State):
		view.Note = view.Status
	}
	return view
}

func (w *write) view(f *frame, buffered bool) *GateWrite {
	id := "scene.wrote"
	switch {
	case w.lost && w.again:
		id = "scene.writes-again"
	case buffered:
		id = "scene.writes-buffered"
	case w.atomic:
		id = "scene.wrote-atomically"
	}
	return &GateWrite{
		Value: strconv.Itoa(w.value), Text: f.Lang.T(id, "value", w.value), Buffered: buffered, Lost: w.lost, Atomic: w.atomic,
	}
}

func (l *loss) callout(f *frame) *Callout {
	id := "scene.lost-stale"
	switch {
	case l.drained:
		id = "scene.lost-drained"
	case l.wrote == l.over && l.visitors == 1:
		id = "scene.lost-same"
	}
	callout := f.callout("lost-update", i18n.M(id,
		"thread", engine.ThreadName(l.thread), "read", l.read, "wrote", l.wrote, "over", l.over, "count", l.visitors))
	if callout.Thread = l.thread; f.story.pauses && f.Step > 0 {
		callout.Note = f.Lang.T("scene.step", "number", f.Step)
	}
	return callout
}
