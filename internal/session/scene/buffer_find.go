package scene

import (
	"slices"
	"sync"

	"molinete/internal/engine"
	"molinete/internal/engine/observe"
	"molinete/internal/isa"
)

// bufferUse is how the threads of a rehearsal used one array or scalar.
type bufferUse struct {
	name             string
	indexed          bool
	blank            uint64 // what it held at first
	readers, writers map[int]bool
	fillers          map[int]bool // they wrote something other than a blank
	lookers          map[int]bool // they read it before they had written it
}

// findBuffers offers a bakery for each variable that some threads fill and others only read or clear. An array is
// obvious when the threads signal one another and every item was taken once.
func findBuffers(r *rehearsal) []candidate {
	const mostTried = 16
	var obvious, others []candidate
	tested := sync.OnceValue(func() map[isa.Pos]bool { return testedLoads(r.start.Program()) })
	for _, use := range bufferUses(r, mostTried) {
		start := newBakery(r, use)
		if start == nil {
			continue
		}
		start.tested = tested()
		o := candidate{kind: KindBuffer, variable: use.name, start: start}
		if o.obvious = use.indexed && r.saw(engine.EventPost, engine.EventSignal) && runsCleanly(r, start); o.obvious {
			obvious = append(obvious, o)
		} else {
			others = append(others, o)
		}
	}
	return append(obvious, others...)
}

func bufferUses(r *rehearsal, most int) []*bufferUse {
	var uses []*bufferUse
	// Main takes part only if it signals; otherwise it merely sets the variable up, or prints it at the end.
	mainPlays := slices.ContainsFunc(r.events, func(e *engine.Event) bool {
		return e.Thread == 0 && (e.Kind == engine.EventPost || e.Kind == engine.EventSignal)
	})
	for _, e := range r.events {
		if e.Thread == 0 && !mainPlays || !isAccess(e) || e.Kind == engine.EventDrain {
			continue
		}
		name, _, _, indexed := splitIndex(e.Place.Name)
		at := slices.IndexFunc(uses, func(u *bufferUse) bool { return u.name == name })
		if at < 0 && len(uses) == most {
			continue
		}
		if at < 0 {
			at, uses = len(uses), append(uses, &bufferUse{
				name: name, indexed: indexed, blank: e.Old.Bits,
				readers: map[int]bool{}, writers: map[int]bool{}, fillers: map[int]bool{}, lookers: map[int]bool{},
			})
		}
		uses[at].observe(e)
	}
	return uses
}

func (u *bufferUse) observe(e *engine.Event) {
	if e.Kind == engine.EventLoad {
		u.readers[e.Thread] = true
		u.lookers[e.Thread] = u.lookers[e.Thread] || !u.writers[e.Thread]
		return
	}
	u.writers[e.Thread] = true
	if value := e.Value.Int(); value != 0 && value != -1 && e.Value.Bits != u.blank {
		u.fillers[e.Thread] = true
	}
}

func newBakery(r *rehearsal, use *bufferUse) *bakery {
	producers, consumers := map[int]bool{}, map[int]bool{}
	for id := range use.writers {
		if use.fillers[id] || !use.readers[id] {
			producers[id] = true
		}
	}
	for id := range use.readers {
		if !producers[id] {
			consumers[id] = true
		}
	}
	if len(producers) == 0 || len(consumers) == 0 {
		return nil
	}
	length := lengthOf(r.start, use.name)
	if length == 0 {
		return nil
	}
	cleared := overlap(consumers, use.writers)
	return &bakery{slots: make([]slot, length), bakeryPlan: &bakeryPlan{
		array: use.name, indexed: use.indexed, cleared: cleared, flagged: cleared && overlap(producers, use.lookers),
		producers: partOf(r, producers, consumers), consumers: partOf(r, consumers, producers),
	}}
}

func overlap(some, others map[int]bool) bool {
	for id := range some {
		if others[id] {
			return true
		}
	}
	return false
}

// lengthOf is 1 for a scalar, and 0 for an array that is too long or cannot be found.
func lengthOf(m *engine.Machine, name string) int {
	const mostObjects, mostLeaves = 32, 1100
	for _, variable := range observe.Shared(m, 0, mostObjects) {
		length, leaves := 0, observe.Leaves(m, variable, mostLeaves)
		for _, leaf := range leaves {
			if array, index, _, _ := splitIndex(leaf.Name); array == name {
				length = index + 1
			}
		}
		if length > 0 && len(leaves) < mostLeaves {
			return length
		}
	}
	return 0
}

func runsCleanly(r *rehearsal, start *bakery) bool {
	trial := *start
	trial.slots, trial.workers = slices.Clone(start.slots), make([]worker, len(r.entries))
	return !slices.ContainsFunc(r.events, trial.follow) && !trial.broken
}
