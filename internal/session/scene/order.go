package scene

// Program order beside the order in which memory saw the accesses. A store takes its place in memory's order when it
// leaves its buffer. A stale load is as if it had been made before the store that overwrote its value, and is put
// there. Only the latest accesses are kept, and leaving some out changes the order of none.

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/hw"
)

// Orders is the scene of the two orders.
type Orders struct {
	Strands []Strand `json:"strands"`
	// Memory is the keys of the accesses that memory has seen, in its order.
	Memory  []int  `json:"memory"`
	Title   string `json:"title"`
	Label   string `json:"label"` // of each strand
	Caption Line   `json:"caption"`
}

// Strand is one thread's accesses in program order.
type Strand struct {
	Figure
	Accesses []Access `json:"accesses"`
}

// Access is a load, a store or a read-modify-write.
type Access struct {
	Key  int    `json:"key"`
	Verb string `json:"verb"`
	Text string `json:"text"`
	// Note says why memory has not seen it, or that it was stale.
	Note    string `json:"note,omitempty"`
	Pending bool   `json:"pending,omitempty"`
	// Early is set if memory saw it before an access that comes earlier in its thread.
	Early bool `json:"early,omitempty"`
}

const (
	keptAccesses  = 32 // besides those that are still buffered
	shownAccesses = 8
	mostStrands   = 3
)

type access struct {
	key   int
	event engine.Event
	// pending is set while a store is buffered, and replaced is then the value that it wrote over in memory.
	pending  bool
	replaced engine.Value
}

type orderFollower struct {
	accesses []access // in the order in which they were made
	memory   []int    // keys
	made     int
}

func findOrders(r *rehearsal) []candidate {
	if r.start.Config().Model == hw.SC && r.asked != KindOrder || !r.saw(engine.EventStore, engine.EventUpdate) {
		return nil
	}
	return []candidate{{kind: KindOrder, start: &orderFollower{}}}
}

func (o *orderFollower) clone() follower {
	return &orderFollower{slices.Clone(o.accesses), slices.Clone(o.memory), o.made}
}

func (o *orderFollower) observe(_ *engine.Machine, e *engine.Event) bool {
	switch e.Kind {
	case engine.EventDrain:
		o.drain(e)
	case engine.EventLoad, engine.EventStore, engine.EventUpdate:
		if showable(e.Place) {
			o.add(e)
		}
	default:
	}
	return false
}

func (o *orderFollower) drain(e *engine.Event) {
	for i := range o.accesses {
		if a := &o.accesses[i]; a.pending && a.event.Thread == e.Thread && a.event.Place.Addr == e.Place.Addr {
			a.pending, a.replaced, o.memory = false, e.Old, append(o.memory, a.key)
			return
		}
	}
}

func (o *orderFollower) add(e *engine.Event) {
	o.forget(o.repeated(e))
	o.made++
	switch {
	case e.Buffered, e.Source == engine.FromBuffer:
	case e.Source == engine.FromStale:
		o.memory = slices.Insert(o.memory, o.beforeOverwrite(e), o.made)
	default:
		o.memory = append(o.memory, o.made)
	}
	o.accesses = append(o.accesses, access{key: o.made, event: *e, pending: e.Buffered, replaced: e.Old})
	if len(o.accesses) > keptAccesses {
		o.forget(slices.IndexFunc(o.accesses, func(a access) bool { return !a.pending }))
	}
}

// repeated finds an equal load of a thread that has only loaded since, so that a spin does not fill the picture.
func (o *orderFollower) repeated(e *engine.Event) int {
	for i := len(o.accesses) - 1; i >= 0 && e.Kind == engine.EventLoad; i-- {
		switch old := &o.accesses[i].event; {
		case old.Thread != e.Thread:
		case old.Kind != engine.EventLoad:
			return -1
		case old.Place.Addr == e.Place.Addr && old.Value == e.Value && old.Source == e.Source:
			return i
		}
	}
	return -1
}

func (o *orderFollower) forget(at int) {
	if at >= 0 {
		key := o.accesses[at].key
		o.memory = slices.DeleteFunc(o.memory, func(other int) bool { return other == key })
		o.accesses = slices.Delete(o.accesses, at, at+1)
	}
}

func (o *orderFollower) find(key int) *access {
	return &o.accesses[slices.IndexFunc(o.accesses, func(a access) bool { return a.key == key })]
}

func (o *orderFollower) beforeOverwrite(load *engine.Event) int {
	for at, key := range slices.Backward(o.memory) {
		a := o.find(key)
		if a.event.Kind != engine.EventLoad && a.event.Place.Addr == load.Place.Addr &&
			a.replaced.Bits == load.Value.Bits && a.event.Value.Bits != load.Value.Bits {
			return at
		}
	}
	return 0
}

// shown is a copy with only the accesses that there is room for. Buffered stores are the last to go.
func (o *orderFollower) shown(threads []int) *orderFollower {
	few := &orderFollower{accesses: slices.Clone(o.accesses), memory: slices.Clone(o.memory)}
	for i := range slices.Backward(o.accesses) {
		if !slices.Contains(threads, o.accesses[i].event.Thread) {
			few.forget(i)
		}
	}
	for len(few.accesses) > shownAccesses {
		older := few.accesses[:len(few.accesses)-1]
		few.forget(max(slices.IndexFunc(older, func(a access) bool { return !a.pending }), 0))
	}
	return few
}

// overtaken finds an earlier access of the same thread that memory saw later, or has yet to see.
func (o *orderFollower) overtaken(a *access) *access {
	seen := slices.Index(o.memory, a.key)
	for i := range o.accesses {
		earlier := &o.accesses[i]
		if seen >= 0 && earlier.key < a.key && earlier.event.Thread == a.event.Thread &&
			(earlier.pending || slices.Index(o.memory, earlier.key) > seen) {
			return earlier
		}
	}
	return nil
}

// strands picks the threads that made the latest accesses. Main, which mostly looks at the results, is left out if
// two others have made any.
func (o *orderFollower) strands(f *frame) []int {
	var threads []int
	pick := func(id int) {
		if len(threads) < mostStrands && !slices.Contains(threads, id) {
			threads = append(threads, id)
		}
	}
	for i := range slices.Backward(o.accesses) {
		pick(o.accesses[i].event.Thread)
	}
	if len(threads) == mostStrands {
		threads = slices.DeleteFunc(threads, func(id int) bool { return id == 0 })
	}
	for id := 1; id < f.m.Threads(); id++ {
		pick(id)
	}
	slices.Sort(threads)
	return threads
}

func (o *orderFollower) draw(f *frame, v *View) bool {
	threads := o.strands(f)
	few := o.shown(threads)
	orders := &Orders{
		Strands: []Strand{}, Memory: append([]int{}, few.memory...), Caption: few.caption(f),
		Title: f.Lang.T("scene.memory-order"), Label: f.Lang.T("scene.program-order"),
	}
	for _, id := range threads {
		strand := Strand{Figure: f.figure(id), Accesses: []Access{}}
		for i := range few.accesses {
			if a := &few.accesses[i]; a.event.Thread == id {
				strand.Accesses = append(strand.Accesses, a.describe(f, few.overtaken(a) != nil))
			}
		}
		orders.Strands = append(orders.Strands, strand)
	}
	v.Kind, v.Picture, v.Summary = KindOrder, orders, f.Lang.T("scene.choose-order")+". "+orders.Caption.Text
	return true
}

func (a *access) describe(f *frame, early bool) Access {
	e := &a.event
	drawn := Access{
		Key: a.key, Verb: f.Lang.T("scene.access-" + string(e.Kind)), Text: e.Place.Name + " = " + e.Value.String(),
		Pending: a.pending, Early: early,
	}
	if a.pending {
		drawn.Note = f.Lang.T("scene.access-pending")
	} else if e.Source == engine.FromBuffer || e.Source == engine.FromStale {
		drawn.Note = f.Lang.T("scene.access-" + string(e.Source))
	}
	return drawn
}

func (o *orderFollower) caption(f *frame) Line {
	for i := range o.accesses {
		a := &o.accesses[i]
		if passed := o.overtaken(a); passed != nil {
			return Line{Tone: "bad", Text: f.Lang.T("scene.overtook", "thread", engine.ThreadName(a.event.Thread),
				"later", a.words(f), "earlier", passed.words(f))}
		}
	}
	return Line{Tone: "muted", Text: f.Lang.T("scene.in-order")}
}

func (a *access) words(f *frame) string {
	return f.Lang.T("scene.the-"+string(a.event.Kind), "name", a.event.Place.Name)
}
