package scene

import (
	"slices"
	"strings"

	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/i18n"
)

// finders offer the scenes that fit a rehearsal. Of two that are both obvious, the earlier is shown.
var finders = []func(*rehearsal) []candidate{
	findBarber, findReaders, findPhilosophers, findBuffers, findGardens, findIntervals, findOrders,
}

// candidate is one way to picture a program.
type candidate struct {
	kind     Kind
	variable string
	// obvious candidates are shown without being asked for.
	obvious bool
	// start is the scene as the first new thread starts; nil for the general scene.
	start follower
}

func (o candidate) spec() string { return strings.TrimSpace(string(o.kind) + " " + o.variable) }

func (o candidate) label() i18n.Message {
	return i18n.M("scene.choose-"+string(o.kind), "name", o.variable)
}

// plan is all that is kept of a rehearsal. It never changes.
type plan struct {
	opening    uint64
	candidates []candidate
	chosen     candidate
	locks      map[hw.Addr]bool // the semaphores that are used as locks
	posted     map[hw.Addr]bool
	mainPosts  bool
	places     []engine.Place // what the threads share
	lines      []contendedLine
	sections   []int
	numbered   map[string]bool // the poses whose argument is not always 0
}

// noPlan stands in until a program starts a thread.
var noPlan = &plan{candidates: []candidate{{kind: KindGeneral}}, chosen: candidate{kind: KindGeneral}}

func makePlan(r *rehearsal, spec string) *plan {
	const mostOfAKind = 8
	p := &plan{
		locks: lockLike(r), places: sharedPlaces(r), lines: contendedLines(r),
		posted: map[hw.Addr]bool{}, numbered: map[string]bool{},
	}
	r.asked = Kind(strings.TrimSpace(spec))
	for _, find := range finders {
		candidates := find(r)
		p.candidates = append(p.candidates, candidates[:min(len(candidates), mostOfAKind)]...)
	}
	p.candidates = append(p.candidates, candidate{kind: KindGeneral, obvious: true})
	p.chosen = choose(p.candidates, spec)
	for _, e := range r.events {
		switch {
		case e.Kind == engine.EventPost:
			p.posted[e.Place.Addr], p.mainPosts = true, p.mainPosts || e.Thread == 0
		case e.Kind == engine.EventShow && e.Value.Bits != 0:
			p.numbered[e.Text] = true
		case (e.Kind == engine.EventEnter || e.Kind == engine.EventShare) && !slices.Contains(p.sections, e.Value.Int()):
			p.sections = append(p.sections, e.Value.Int())
		}
	}
	return p
}

// choose takes what the spec asks for. Failing that, the variable may have been renamed, or the program replaced.
func choose(candidates []candidate, spec string) candidate {
	spec = strings.Join(strings.Fields(spec), " ")
	kind, _, _ := strings.Cut(spec, " ")
	for _, fits := range []func(candidate) bool{
		func(o candidate) bool { return o.spec() == spec },
		func(o candidate) bool { return string(o.kind) == kind && o.obvious },
		func(o candidate) bool { return string(o.kind) == spec },
		func(o candidate) bool { return o.obvious },
	} {
		if i := slices.IndexFunc(candidates, fits); i >= 0 {
			return candidates[i]
		}
	}
	return noPlan.chosen
}

// lockLike finds the semaphores of one unit that are only ever posted by the thread that took them.
func lockLike(r *rehearsal) map[hw.Addr]bool {
	holder, locks, signals := map[hw.Addr]int{}, map[hw.Addr]bool{}, map[hw.Addr]bool{}
	for _, e := range r.events {
		a := e.Place.Addr
		switch taker, held := holder[a]; e.Kind {
		case engine.EventTake:
			holder[a], locks[a] = e.Thread, true
			signals[a] = signals[a] || e.Value.Int() > 0
		case engine.EventWake:
			holder[a] = e.Other
		case engine.EventPost:
			signals[a] = signals[a] || !held || taker != e.Thread
			delete(holder, a)
		default:
		}
	}
	for a := range locks {
		locks[a] = !signals[a]
	}
	return locks
}
