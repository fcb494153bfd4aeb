package scene

import (
	"maps"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/isa"
)

// counterUse is how the threads of a rehearsal wrote one variable.
type counterUse struct {
	place     engine.Place
	adders    map[int]*adder
	added     map[int]int
	writers   map[int]bool
	irregular bool // it was also written in some other way
	strides   bool // some addition was of more than 1
}

// findGardens offers a garden for each integer that threads only add to. It is obvious when several threads add 1
// to it and write nothing else in common, such as a lock of their own making, or when they cue its visitors.
func findGardens(r *rehearsal) []candidate {
	uses, visitors := counterUses(r), r.cued(visitorPose)
	contested := 0
	for _, use := range uses {
		if len(use.writers) > 1 {
			contested++
		}
	}
	plain := contested == 1 && !r.saw(engine.EventEnter, engine.EventShare, engine.EventSignal) &&
		!slices.Contains(slices.Collect(maps.Values(lockLike(r))), false)
	var candidates []candidate
	for _, use := range uses {
		if use.irregular || len(use.added) == 0 || !isInteger(use.place) || !exists(r.start, use.place.Addr) {
			continue
		}
		cued := len(visitors) > 0 && slices.Equal(sortedKeys(visitors), sortedKeys(use.added))
		o := candidate{kind: KindGarden, variable: use.place.Name, start: newGarden(r, use, cued)}
		o.obvious = cued || plain && len(use.added) > 1 && !use.strides
		if o.obvious {
			candidates = slices.Insert(candidates, 0, o)
		} else {
			candidates = append(candidates, o)
		}
	}
	return candidates
}

func isInteger(p engine.Place) bool {
	return p.Type == nil || p.Type.Kind == isa.KindNumber && !p.Type.Scalar.IsFloat()
}

func counterUses(r *rehearsal) []*counterUse {
	var uses []*counterUse
	byAddr := map[hw.Addr]*counterUse{}
	for _, e := range r.events {
		if e.Kind != engine.EventLoad && e.Kind != engine.EventStore && e.Kind != engine.EventUpdate {
			continue
		}
		use := byAddr[e.Place.Addr]
		if use == nil {
			use = &counterUse{place: e.Place, adders: map[int]*adder{}, added: map[int]int{}, writers: map[int]bool{}}
			byAddr[e.Place.Addr], uses = use, append(uses, use)
		}
		use.observe(e)
	}
	return uses
}

func (u *counterUse) observe(e *engine.Event) {
	if u.adders[e.Thread] == nil {
		u.adders[e.Thread] = &adder{}
	}
	if e.Kind == engine.EventLoad || e.Kind == engine.EventUpdate && e.Value.Bits == e.Old.Bits {
		u.adders[e.Thread].read(e.Old.Int())
		return
	}
	step := u.adders[e.Thread].step(e)
	if step > 0 {
		u.added[e.Thread] += step
	}
	u.writers[e.Thread] = true
	u.strides = u.strides || step > 1
	u.irregular = u.irregular || step == 0 && (e.Thread > 0 || len(u.added) > 0)
}

func newGarden(r *rehearsal, use *counterUse, cued bool) *garden {
	a, totals := use.place.Addr, use.added
	if cued {
		totals = r.cued(visitorPose)
	}
	p := &gardenPlan{
		counter: a, name: use.place.Name, scalar: r.start.ScalarAt(a), cued: cued,
		expected: map[int]int{}, keepers: partOf(r, use.added, nil),
	}
	for _, e := range r.events {
		if e.Kind == engine.EventFinish || e.Kind == engine.EventExit {
			p.expected[e.Thread] = totals[e.Thread]
		}
	}
	value := p.peek(r.start)
	return &garden{gardenPlan: p, base: value, inMemory: value}
}

func (p *gardenPlan) peek(m *engine.Machine) int {
	return engine.Value{Bits: p.scalar.FromMemory(m.Peek(p.counter))}.Int()
}
