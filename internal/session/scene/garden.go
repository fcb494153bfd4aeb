package scene

// Counting the garden's lost updates. Each addition should raise the counter, so lost = additions made - the counter's
// rise, where the counter is the highest value that memory holds or a store buffer will leave in it.

import (
	"math/bits"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/isa"
)

const visitorPose = "visitor"

type garden struct {
	*gardenPlan
	gates    []gate // by thread
	base     int    // the counter before any visitor
	inMemory int
	added    int
	lost     int
	loss     *loss // the last one, until the counter is next read or written
	broken   bool
}

// gardenPlan is what the rehearsal settled.
type gardenPlan struct {
	counter  hw.Addr
	name     string
	scalar   isa.Scalar
	cued     bool        // visitors walk in at show("visitor"), and not as they are counted
	expected map[int]int // visitors, for the threads that finished their rehearsal
	keepers  part
}

type gate struct {
	adder
	admitted, added int
	uncounted       uint64 // bit i is the visitor counted i before its last
	round           int
	used            bool
	wrote           *write // since its last read
}

type write struct {
	value        int
	atomic, lost bool
	again        bool // the counter already had this value
}

type loss struct {
	thread, read, wrote, over, visitors int
	drained                             bool
}

// adder tells how much a thread's stores add to a variable.
type adder struct {
	first, last int // the values that it has read since its last store
	hasRead     bool
}

func (a *adder) read(value int) {
	if !a.hasRead {
		a.first = value
	}
	a.last, a.hasRead = value, true
}

// step is what a store or an update adds, or 0 if it is no addition. A thread may read the variable again, to print
// it, between the read that it adds to and its store.
func (a *adder) step(e *engine.Event) int {
	if e.Kind == engine.EventUpdate {
		a.first, a.last, a.hasRead = e.Old.Int(), e.Old.Int(), true
	}
	if !a.hasRead {
		return 0
	}
	if value := e.Value.Int(); value != a.last+1 && value == a.first+1 {
		a.last = a.first
	}
	a.hasRead = false
	return max(0, e.Value.Int()-a.last)
}

func (g *garden) clone() follower {
	clone := *g
	clone.gates = slices.Clone(g.gates)
	return &clone
}

func (g *garden) observe(m *engine.Machine, e *engine.Event) bool {
	g.gates = padded(g.gates, m.Threads())
	gate := &g.gates[e.Thread]
	if e.Kind == engine.EventShow && e.Text == visitorPose && g.cued {
		gate.admitted, gate.used = gate.admitted+1, true
	}
	if g.broken || e.Place.Addr != g.counter {
		return false
	}
	if writesMemory(e) {
		g.inMemory = e.Value.Int()
	}
	switch {
	case e.Kind == engine.EventLoad:
		g.read(gate, e.Value.Int())
	case e.Kind == engine.EventUpdate && e.Value.Bits == e.Old.Bits:
		g.read(gate, e.Old.Int())
	case e.Kind == engine.EventStore, e.Kind == engine.EventUpdate:
		return g.write(m, gate, e)
	case e.Kind == engine.EventDrain && g.added > 0:
		return g.settle(m, &loss{thread: e.Thread, wrote: e.Value.Int(), over: e.Old.Int(), drained: true})
	}
	return false
}

func (g *garden) read(gate *gate, value int) {
	gate.read(value)
	gate.round++
	gate.wrote, g.loss = nil, nil
}

func (g *garden) write(m *engine.Machine, gate *gate, e *engine.Event) bool {
	step := gate.step(e)
	if step == 0 {
		g.base, g.broken = e.Value.Int(), g.added > 0
		return false
	}
	highest := g.base + g.added - g.lost
	g.added, gate.added, gate.used = g.added+step, gate.added+step, true
	gate.uncounted <<= step
	if !g.cued {
		gate.admitted = gate.added
	}
	g.loss = nil
	lost := g.settle(m, &loss{thread: e.Thread, read: gate.last, wrote: e.Value.Int(), over: highest})
	gate.wrote = &write{value: e.Value.Int(), atomic: e.Kind == engine.EventUpdate, lost: lost, again: highest == e.Value.Int()}
	if gate.wrote.atomic {
		gate.round++
	}
	return lost
}

// settle brings the number of lost updates up to date after a write, and reports whether it has grown.
func (g *garden) settle(m *engine.Machine, cause *loss) bool {
	highest := g.inMemory
	for id := 0; id < m.Threads() && m.Config().Model != hw.SC; id++ {
		if buffered, ok := m.StoreBuffer(id).Forward(g.counter); ok {
			highest = max(highest, engine.Value{Bits: g.scalar.FromMemory(buffered)}.Int())
		}
	}
	change := g.base + g.added - highest - g.lost
	g.lost += change
	if change <= 0 {
		g.markCounted(-change, cause.thread)
		return false
	}
	cause.visitors, g.loss = change, cause
	g.markUncounted(change, cause)
	return true
}

// markUncounted marks visitors as uncounted: the writer's own if its write changed nothing, or else those that it wiped out.
func (g *garden) markUncounted(visitors int, cause *loss) {
	mark := func(gate *gate) {
		for i := 0; i < min(gate.added, 64) && visitors > 0; i++ {
			if gate.uncounted>>i&1 == 0 {
				gate.uncounted |= 1 << i
				visitors--
			}
		}
	}
	if cause.wrote == cause.over {
		mark(&g.gates[cause.thread])
	}
	for id := len(g.gates) - 1; id >= 0 && visitors > 0; id-- {
		if id != cause.thread {
			mark(&g.gates[id])
		}
	}
	mark(&g.gates[cause.thread])
}

// markCounted counts visitors after all: a thread that had read a high value has written over a low one.
func (g *garden) markCounted(visitors, writer int) {
	for i := 0; i < len(g.gates) && visitors > 0; i++ {
		for gate := &g.gates[(writer+i)%len(g.gates)]; gate.uncounted != 0 && visitors > 0; visitors-- {
			gate.uncounted &^= 1 << bits.TrailingZeros64(gate.uncounted)
		}
	}
}
