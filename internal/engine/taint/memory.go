package taint

// The points-to analysis. An object is a global, a function, or all that one site allocates. A pointer is a set of
// places, each a region of an object. An object has a cell for each region and size that is stored to, which holds the
// tags of all that is ever stored there, and a load takes the tags of every cell that it may overlap. So a value is
// followed through casts, unions and copies byte by byte.

import (
	"iter"

	"molinete/internal/isa"
)

// Past these numbers for one object, new places and cells cover all of it.
const (
	mostPlaces = 256
	mostCells  = 96
)

type object struct {
	cells    []*cell
	places   map[region]*place
	size     int64 // 0 if it is not known
	global   *isa.Global
	function int // its index plus 1, for a function
}

type place struct {
	*object
	region
	set tags // has only its own tag
}

type shape struct {
	region
	size      int64
	formatted bool // a built-in wrote it as text, with a zero at the end
}

type cell struct {
	shape
	value tags
}

func (o *object) isLiteral() bool {
	return o.global != nil && o.global.ReadOnly && o.global.Type.Kind == isa.KindArray && o.global.Type.Elem.Size == 1
}

// objectFor gives the object that a key stands for.
func (a *solver) objectFor(key any) *object {
	if a.objects[key] == nil {
		a.objects[key] = &object{places: map[region]*place{}}
	}
	return a.objects[key]
}

func (a *solver) pointTo(o *object, r region) tags {
	if a.coarse || o.places[r] == nil && len(o.places) >= mostPlaces {
		r = anywhere
	}
	if o.places[r] == nil {
		o.places[r] = &place{o, r, only(len(a.meanings))}
		a.meanings = append(a.meanings, meaning{place: o.places[r]})
	}
	return o.places[r].set
}

func (a *solver) placesIn(value tags) iter.Seq[*place] {
	return func(yield func(*place) bool) {
		for tag := range value.all() {
			if p := a.meanings[tag].place; p != nil && !yield(p) {
				return
			}
		}
	}
}

// constant gives the place that a constant points to, if it does.
func (a *solver) constant(p isa.Pointer) tags {
	if index, ok := a.program.FuncAt(p); ok {
		o := a.objectFor(p)
		o.function = index + 1
		return a.pointTo(o, anywhere)
	}
	g, ok := a.program.GlobalAt(p)
	if !ok {
		return nil
	}
	o := a.objectFor(g)
	if o.global, o.size = g, int64(g.Type.Size); a.coarse && o.isLiteral() {
		return nil
	}
	return a.pointTo(o, region{offset: int64(p.Offset())})
}

// initialise puts the pointers of an initial value in its object.
func (a *solver) initialise(g *isa.Global) {
	var items region
	if g.Type.Kind == isa.KindArray {
		items.period = int64(g.Type.Elem.Size)
	}
	for at, p := range g.Pointers() {
		a.put(a.objectFor(g), shape{region: items.plus(region{offset: int64(at)}), size: isa.PointerSize}, a.constant(p))
	}
}

// widening is what one site has made of the pointers into one object.
type widening struct {
	results       map[*place]tags
	first, period int64
}

type siteObject struct {
	site
	*object
}

// moved is pointer arithmetic. Once a site has given a few offsets in an object, as p++ does, it gives all that differ
// by as much.
func (a *solver) moved(at site, pointer tags, by region) tags {
	const few = 4
	value := a.taintOf(pointer)
	for p := range a.placesIn(pointer) {
		to, w := p.plus(by), a.widenings[siteObject{at, p.object}]
		if w == nil {
			w = &widening{results: map[*place]tags{}, first: to.offset}
			a.widenings[siteObject{at, p.object}] = w
		}
		if w.results[p] == nil {
			if w.period = gcd(w.period, to.offset-w.first); len(w.results) >= few {
				to = to.plus(region{period: w.period})
			}
			w.results[p] = a.pointTo(p.object, to)
		}
		value = value.with(w.results[p])
	}
	return value
}

// computed is the result of any other arithmetic. If that is still a pointer, it may point anywhere in its object.
func (a *solver) computed(operands tags) tags {
	value := a.taintOf(operands)
	for p := range a.placesIn(operands) {
		value = value.with(a.pointTo(p.object, anywhere))
	}
	return value
}

// cellsAt visits the cells that so many bytes at a pointer may overlap, each with where it may start among them.
func (a *solver) cellsAt(pointer tags, size int64) iter.Seq2[*cell, region] {
	return func(yield func(*cell, region) bool) {
		for p := range a.placesIn(pointer) {
			a.work += len(p.cells) / 4
			for _, c := range p.cells {
				if start, overlaps := c.minus(p.region).clip(1-c.size, size-1); overlaps && !yield(c, start) {
					return
				}
			}
		}
	}
}

// contents is what so many bytes at a pointer may hold.
func (a *solver) contents(pointer tags, size int64) (value tags) {
	for c := range a.cellsAt(pointer, size) {
		value = value.with(c.value)
	}
	return value
}

func (a *solver) put(o *object, s shape, value tags) {
	if value.empty() {
		return
	}
	for range 2 {
		for _, c := range o.cells {
			if c.shape == s {
				a.add(&c.value, value)
				return
			}
		}
		if a.coarse || len(o.cells) >= mostCells {
			s = shape{region: anywhere, size: isa.PointerSize}
		}
	}
	o.cells, a.grew = append(o.cells, &cell{s, value}), true
}

// store takes a shape from the pointer on.
func (a *solver) store(at site, pointer tags, s shape, value tags) {
	a.decide(pointer)
	a.add(&a.stored, value)
	n := a.noteAt(at)
	n.pointer, n.value, n.size = n.pointer.with(pointer), n.value.with(value), max(n.size, s.offset+s.span+s.size)
	for p := range a.placesIn(pointer) {
		if p.global == nil || !p.global.ReadOnly || a.coarse {
			a.put(p.object, shape{p.plus(s.region), s.size, s.formatted}, value)
		}
	}
}

// copyCells is memcpy. It keeps the fields of a struct apart, which following its loop over bytes would not.
func (a *solver) copyCells(at site, to, from tags, size int64) {
	a.decide(from)
	a.store(at, to, shape{size: size}, nil)
	for c, start := range a.cellsAt(from, size) {
		a.store(at, to, shape{start, c.size, c.formatted}, c.value)
	}
}

// expose gives a value to a built-in that may do anything with it.
func (a *solver) expose(value tags) { a.add(&a.exposed, value) }

func (a *solver) spreadExposure() {
	a.decide(a.exposed)
	for p := range a.placesIn(a.exposed) {
		if !p.isLiteral() {
			a.put(p.object, shape{region: anywhere, size: isa.PointerSize}, a.outside)
		}
		for _, c := range p.cells {
			a.expose(c.value)
		}
		if p.function > 0 {
			entered := a.root(p.function - 1)
			for i := range entered.fn.Params {
				a.add(&entered.entries[0][i], a.outside)
			}
			a.expose(entered.gives)
		}
	}
}
