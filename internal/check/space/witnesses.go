package space

// Safety properties, which one state or one step can violate. What concerns one thread is looked at once for each entry
// of the transition cache. Races and cycles of waits concern several, so they are looked for in each state where a cheap
// filter says that there may be one.

import (
	"slices"

	"molinete/internal/check/property"
	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/isa"
)

// Witness is a state, or a step from it.
type Witness struct {
	State State
	Step  *Step
}

// Race is a state in which an access to Addr races.
type Race struct {
	Witness
	Addr hw.Addr
}

// Witnesses is the first witness of each thing found. The search is breadth first, so none has a shorter path.
type Witnesses struct {
	Endings     map[engine.EndKind]Witness
	Outcomes    map[engine.Outcome]Witness
	Possible    map[string]bool
	Labelled    map[string]Witness // the labels that are true
	Sampled     string
	Crowded     *Witness
	WaitCycle   *Witness
	Blocked     *Witness         // a thread other than main is blocked
	Races       []Race           // one for each global, and for each other address
	Tried       map[int]bool     // the threads that are ever trying
	Coverage    *engine.Coverage // if Covering
	Novel       []Witness        // the steps that added to it
	EndsUnaided bool             // some run ends normally with no signal from outside
	Masks       bool             // some thread turns interrupts off, where that can leave another without a core
	Rules       []RuleWitnesses

	rules []isa.Rule
	racy  map[hw.Addr]bool
	bytes int
}

func newWitnesses(rules []isa.Rule) Witnesses {
	return Witnesses{
		Rules: make([]RuleWitnesses, len(rules)), rules: rules,
		Endings: map[engine.EndKind]Witness{}, Outcomes: map[engine.Outcome]Witness{},
		Possible: map[string]bool{}, Labelled: map[string]Witness{}, Tried: map[int]bool{}, racy: map[hw.Addr]bool{},
	}
}

func keepFirst(first **Witness, w Witness) {
	if *first == nil {
		*first = &w
	}
}

func (f *Witnesses) note(w Witness) {
	step := w.Step
	if step.Effects&engine.Crowded != 0 {
		keepFirst(&f.Crowded, w)
	}
	if step.Rare == nil {
		return
	}
	if step.Novel {
		f.Novel = append(f.Novel, w)
	}
	for _, label := range step.Reached {
		if !f.Possible[label] {
			f.Possible[label] = false
		}
	}
	for _, label := range step.Possible {
		if !f.Possible[label] {
			f.Possible[label], f.Labelled[label] = true, w
		}
	}
	if f.Sampled == "" {
		f.Sampled = step.Sampled
	}
	if step.Ending == nil {
		return
	}
	f.EndsUnaided = f.EndsUnaided || step.Ending.Kind == engine.Exited && !step.Ending.Signalled
	for i, truth := range step.AtEnd {
		f.Rules[i].note(&f.rules[i], truth, w)
	}
	if _, known := f.Endings[step.Ending.Kind]; !known {
		f.Endings[step.Ending.Kind] = w
	}
	if _, known := f.Outcomes[step.Outcome]; !known && step.Ending.Kind == engine.Exited {
		f.Outcomes[step.Outcome] = w
		f.bytes += 4*len(step.Outcome) + 128 // a report spells it out
	}
}

// inspect looks more closely at the state in hand, whose enabled steps are in the batch from actor first on.
func (x *expander) inspect(number State, first int, flags opFlags, mayRace bool) {
	f := &x.Found
	for i, at := range x.batch.headers {
		header := &x.cache.ops[at]
		if header.flags&unseen == 0 {
			continue
		}
		header.flags &^= unseen
		enabled := x.cache.enabled[header.ref]
		for i := range enabled.Steps {
			f.note(Witness{number, &enabled.Steps[i]})
		}
		if property.Blocks((first+i)/x.actors, enabled.Status) {
			keepFirst(&f.Blocked, Witness{State: number})
		}
		if enabled.Trying {
			f.Tried[(first+i)/x.actors] = true
		}
		f.Masks = f.Masks || enabled.Masked && x.machine.Config().Cores > 0
		for _, intent := range enabled.Intents() {
			if x.Races && intent.Stale && !intent.Atomic {
				f.noteRace(number, intent.Addr)
			}
		}
	}
	if mayRace {
		x.findRaces(number, first)
	}
	if flags&mayCycle != 0 && f.WaitCycle == nil && x.closesCycle(number) {
		f.WaitCycle = &Witness{State: number}
	}
}

func raceKey(a hw.Addr) hw.Addr {
	if a.Size = 0; a.Pointer.Arena() == isa.ArenaGlobals {
		a.Pointer = a.Pointer.Base()
	}
	return a
}

func (f *Witnesses) noteRace(state State, a hw.Addr) {
	if key := raceKey(a); !f.racy[key] {
		f.racy[key] = true
		f.Races = append(f.Races, Race{Witness{State: state}, a})
	}
}

func (e *Enabled) intents() []engine.Intent {
	if e.Intent.Addr.Size > 0 {
		return e.Intents()
	}
	return e.Buffered
}

// sketch gives a bit for each word that the actor is about to read, and to write, unless a race there is known. An
// atomic write is sketched as a write too, since it races with a plain read.
func (f *Witnesses) sketch(enabled *Enabled) (reads, writes uint64) {
	for _, intent := range enabled.intents() {
		if f.racy[raceKey(intent.Addr)] {
			continue
		}
		p := uint64(intent.Addr.Pointer)
		for word := p / 4; word <= (p+uint64(intent.Addr.Size)-1)/4; word++ {
			bit := uint64(1) << (word * 0x9e3779b97f4a7c15 >> 58)
			if intent.Write {
				writes |= bit
			} else {
				reads |= bit
			}
		}
	}
	return reads, writes
}

func (x *expander) findRaces(number State, first int) {
	ops, headers := x.cache.ops, x.batch.headers
	for i, at := range headers {
		a := &ops[at]
		for j, other := range headers[:i] {
			b := &ops[other]
			if a.set&(b.keep|b.set)|a.keep&b.set == 0 || (first+i)/x.actors == (first+j)/x.actors {
				continue
			}
			mine, theirs := x.cache.enabled[a.ref], x.cache.enabled[b.ref]
			for _, intent := range mine.intents() {
				if slices.ContainsFunc(theirs.intents(), intent.Races) {
					x.Found.noteRace(number, intent.Addr)
					a.keep, a.set = x.Found.sketch(mine)
					b.keep, b.set = x.Found.sketch(theirs)
				}
			}
		}
	}
}

// mayCloseCycle leaves out the usual case of a main that only waits to join: if it is in a cycle, so is another.
func mayCloseCycle(enabled *Enabled, isMain bool) bool {
	if !enabled.Blocked || enabled.Wait.Timed {
		return false
	}
	return enabled.Wait.Kind == engine.OnMutex && len(enabled.Held) > 0 ||
		enabled.Wait.Kind == engine.OnJoin && (len(enabled.Held) > 0 || !isMain)
}

// closesCycle reports whether some threads are blocked on each other's mutexes or joins.
func (x *expander) closesCycle(state State) bool {
	awaited := func(id int) int {
		switch enabled := x.learner.enabledFor(state, id); {
		case !enabled.Blocked || enabled.Wait.Timed:
		case enabled.Wait.Kind == engine.OnJoin:
			return enabled.Wait.Thread
		case enabled.Wait.Kind == engine.OnMutex:
			for holder := range x.threads {
				if slices.Contains(x.learner.enabledFor(state, holder).Held, enabled.Wait.Addr) {
					return holder
				}
			}
		}
		return engine.NoThread
	}
	visited := x.batch.visited[:0]
	for range x.threads {
		visited = append(visited, engine.NoThread)
	}
	x.batch.visited = visited
	for start := range visited {
		id := start
		for ; id != engine.NoThread && visited[id] == engine.NoThread; id = awaited(id) {
			visited[id] = start
		}
		if id != engine.NoThread && visited[id] == start {
			return true
		}
	}
	return false
}
