package taint

// From the solver's sets to the facts of each instruction.

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"molinete/internal/isa"
)

// A value that decides nothing is still chosen if it may end up in an outcome and has few enough values: up to
// these for a number, and for an array, which may hold every combination of them.
const (
	fewForNumber = 16
	fewForArray  = 3
)

func (a *solver) conclude() *result {
	r := &result{arbitrary: make([]bool, len(a.program.Globals))}
	if a.work >= mostWork {
		return r
	}
	held := a.heldByGlobals()
	var abstract tags
	bits := 0
	for tag, meaning := range a.meanings {
		s := meaning.source
		if s == nil || !s.set.has(tag) {
			continue
		}
		use := a.useOf(s, held)
		if a.publish(s, use); use&Decides == 0 {
			abstract = abstract.with(s.set).with(s.choice)
		}
		if use&Decides == 0 && s.isIn(a.stored) {
			s.bit, bits = 1<<(bits%64), bits+1
		}
	}
	for i := range r.arbitrary {
		r.arbitrary[i] = held[i].meets(abstract.without(a.countersOf(abstract)))
	}
	for _, c := range a.contexts {
		for pc, n := range c.notes {
			if pc >= 0 {
				a.describe(site{c, pc}, n, abstract)
			}
		}
		c.entries, c.notes = nil, nil
	}
	for key, s := range a.sources {
		if key.kind != counted {
			s.ownFacts().Made |= s.bit
		}
	}
	r.roots, r.unfollowed = a.roots, a.unfollowed
	return r
}

func (a *solver) heldByGlobals() []tags {
	held := make([]tags, len(a.program.Globals))
	for i := range held {
		for _, c := range a.objectFor(&a.program.Globals[i]).cells {
			held[i] = held[i].with(c.value)
		}
	}
	return held
}

func (s *source) isIn(set tags) bool { return set.meets(s.set) || set.meets(s.choice) }

func (at site) ownFacts() *facts {
	if at.context.facts[at.pc] == nil {
		at.context.facts[at.pc] = &facts{}
	}
	return at.context.facts[at.pc]
}

// publish gives a draw its use. A generator's state that decides something can only be sampled.
func (a *solver) publish(s *source, use Use) {
	switch {
	case s.kind == counted:
	case s.kind != generatorState:
		s.ownFacts().use = use
	case use&Decides != 0:
		s.ownFacts().Assumes = a.nameOf(s)
	}
}

func (a *solver) useOf(s *source, held []tags) (use Use) {
	for _, known := range [...]struct {
		set tags
		use Use
	}{{a.deciding, Decides}, {a.stored, Replayed}, {a.steering, Replayed}, {a.inText, InText}, {a.inLimit, InLimit}, {a.returned, returned}} {
		if s.isIn(known.set) {
			use |= known.use
		}
	}
	if s.kind == counted || s.kind == generatorState {
		return use
	}
	few := 0
	for i := range held {
		if s.isIn(held[i]) {
			use |= inGlobal
			if limit := fewFor(&a.program.Globals[i]); limit > 0 && !a.program.Frozen {
				few = min(cmp.Or(few, limit), limit)
			}
		}
	}
	if s.isIn(a.cramped) { // trying every value is better than no verdict
		few = MaxModulus
	}
	k := constantModulus(s.site)
	if k > 0 && k <= few || use&(InText|InLimit) == InText|InLimit || !a.machine.MayAbstract() {
		use |= Decides
	}
	return use
}

// fewFor is 0 for a global that is no part of an outcome.
func fewFor(g *isa.Global) int {
	switch {
	case !g.InOutcome():
		return 0
	case g.Type.Kind == isa.KindArray:
		return fewForArray
	default:
		return fewForNumber
	}
}

// describe turns what an instruction was seen to do into its facts.
func (a *solver) describe(at site, n *note, abstract tags) {
	f, value := at.ownFacts(), n.value.within(abstract)
	var assumed tags
	switch in := at.instr(); in.Op {
	case isa.Div, isa.Rem: // that the divisor is not -1
		assumed = value
	case isa.Offset: // that the index is not the end of its array
		assumed = a.contents(n.pointer, farthest).within(abstract)
	case isa.Count:
		f.Made, f.Varies = a.counter(at).bit, n.seed.meets(abstract)
	default:
		for _, s := range a.sourcesIn(value) {
			f.Stored |= s.bit
		}
		for _, s := range a.sourcesIn(a.contents(n.pointer, n.size)) {
			f.Replaced |= s.bit
		}
		if in.Flags&isa.Counts != 0 {
			f.Made, f.Varies = a.counter(at).bit, n.seed.meets(abstract)
		}
		if in.Op == isa.Store && n.size == 1 { // that the character is not zero
			assumed = value.within(a.inText)
		}
		if n.growth > 0 && !value.empty() {
			f.growth, assumed = n.growth, value
		}
		assumed = assumed.with(a.limitTexts(f, n, abstract))
	}
	if !assumed.empty() {
		f.Assumes = a.nameOf(a.sourcesIn(assumed)[0])
	}
	f.target, f.seed = n.target, a.seedOf(n.seed)
}

// limitTexts finds how far each text may go before it meets an abstract number, and gives the sources of those.
func (a *solver) limitTexts(f *facts, n *note, abstract tags) (met tags) {
	for _, arg := range slices.Sorted(maps.Keys(n.texts)) {
		nearest := int64(farthest)
		for c, start := range a.cellsAt(n.texts[arg], farthest) {
			if c.size > 1 && c.value.meets(abstract) {
				nearest, met = min(nearest, start.offset), met.with(c.value.within(abstract))
			}
		}
		if nearest < farthest {
			f.limits = append(f.limits, limit{arg, nearest})
		}
	}
	return met
}

func (a *solver) seedOf(value tags) (seed Seed) {
	for _, s := range a.sourcesIn(value) {
		switch s.kind {
		case generatorState:
		case coarseTime, preciseTime:
			seed = max(seed, ClockSeed)
		default:
			seed = RandomSeed
		}
	}
	return seed
}

// nameOf is what a report says was only sampled.
func (a *solver) nameOf(s *source) string {
	if in := s.instr(); in.Op == isa.Sys {
		return strings.TrimPrefix(a.program.Externals[in.Imm], "__")
	}
	return cmp.Or(s.context.fn.Info[s.pc].Text, s.context.fn.Name)
}
