package space

// What can be seen in one state or one step: how runs end, who is inside together, who races, who waits for whom.

import (
	"slices"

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

// Findings is the first witness of each thing found. The search is breadth first, so none has a shorter path.
type Findings struct {
	Endings   map[engine.EndKind]Witness
	Outcomes  map[engine.Outcome]Witness
	Possible  map[string]bool
	Labelled  map[string]Witness // the labels that are true
	Sampled   string
	Crowded   *Witness
	WaitCycle *Witness
	Blocked   *Witness     // a thread other than main is blocked
	Races     []Race       // one for each global, and for each other address
	Tried     map[int]bool // the threads that are ever trying
	Masks     bool         // some thread turns interrupts off, where that can leave another without a core

	racy  map[hw.Addr]bool
	bytes int
}

func newFindings() Findings {
	return Findings{
		Endings: map[engine.EndKind]Witness{}, Outcomes: map[engine.Outcome]Witness{},
		Possible: map[string]bool{}, Labelled: map[string]Witness{}, Tried: map[int]bool{}, racy: map[hw.Addr]bool{},
	}
}

func keepFirst(first **Witness, w Witness) {
	if *first == nil {
		*first = &w
	}
}

func (f *Findings) note(w Witness) {
	step := w.Step
	if step.Effects&engine.Crowded != 0 {
		keepFirst(&f.Crowded, w)
	}
	if step.Rare == nil {
		return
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
	if _, known := f.Endings[step.Ending.Kind]; !known {
		f.Endings[step.Ending.Kind] = w
	}
	if _, known := f.Outcomes[step.Outcome]; !known && step.Ending.Kind == engine.Exited {
		f.Outcomes[step.Outcome] = w
		f.bytes += 4*len(step.Outcome) + 128 // a report spells it out
	}
}

// inspect looks more closely at the state in hand, whose offers are in the batch from actor first on.
func (s *Space) inspect(number State, first int, flags opFlags, mayRace bool) {
	f := &s.Found
	for i, at := range s.batch.headers {
		header := &s.cache.ops[at]
		if header.flags&unseen == 0 {
			continue
		}
		header.flags &^= unseen
		offer := s.cache.offers[header.ref]
		for i := range offer.Steps {
			f.note(Witness{number, &offer.Steps[i]})
		}
		if offer.Blocked && offer.Wait.Kind != engine.OnTime && first+i > 0 {
			keepFirst(&f.Blocked, Witness{State: number})
		}
		if offer.Trying {
			f.Tried[(first+i)/s.actors] = true
		}
		f.Masks = f.Masks || offer.Masked && s.machine.Config().Cores > 0
		if s.Races && offer.Intent.Stale && !offer.Intent.Atomic {
			f.noteRace(number, offer.Intent.Addr)
		}
	}
	if mayRace {
		s.findRaces(number, first)
	}
	if flags&mayCycle != 0 && f.WaitCycle == nil && s.closesCycle(number) {
		f.WaitCycle = &Witness{State: number}
	}
}

func raceKey(a hw.Addr) hw.Addr {
	if a.Size = 0; a.Pointer.Arena() == isa.ArenaGlobals {
		a.Pointer = a.Pointer.Base()
	}
	return a
}

func (f *Findings) noteRace(state State, a hw.Addr) {
	if key := raceKey(a); !f.racy[key] {
		f.racy[key] = true
		f.Races = append(f.Races, Race{Witness{State: state}, a})
	}
}

func (o *Offer) intents() []engine.Intent {
	if o.Intent.Addr.Size > 0 {
		return []engine.Intent{o.Intent}
	}
	return o.Buffered
}

// sketch gives a bit for each word that the offer is about to read, and to write, unless a race there is known. An
// atomic write is sketched as a write too, since it races with a plain read.
func (f *Findings) sketch(offer *Offer) (reads, writes uint64) {
	for _, intent := range offer.intents() {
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

func (s *Space) findRaces(number State, first int) {
	ops, headers := s.cache.ops, s.batch.headers
	for i, at := range headers {
		a := &ops[at]
		for j, other := range headers[:i] {
			b := &ops[other]
			if a.set&(b.keep|b.set)|a.keep&b.set == 0 || (first+i)/s.actors == (first+j)/s.actors {
				continue
			}
			mine, theirs := s.cache.offers[a.ref], s.cache.offers[b.ref]
			for _, intent := range mine.intents() {
				if slices.ContainsFunc(theirs.intents(), intent.Races) {
					s.Found.noteRace(number, intent.Addr)
					a.keep, a.set = s.Found.sketch(mine)
					b.keep, b.set = s.Found.sketch(theirs)
				}
			}
		}
	}
}

// mayCloseCycle leaves out the usual case of a main that only waits to join: if it is in a cycle, so is another.
func mayCloseCycle(offer *Offer, isMain bool) bool {
	if !offer.Blocked || offer.Wait.Timed {
		return false
	}
	return offer.Wait.Kind == engine.OnMutex && len(offer.Held) > 0 ||
		offer.Wait.Kind == engine.OnJoin && (len(offer.Held) > 0 || !isMain)
}

// closesCycle reports whether some threads are blocked on each other's mutexes or joins.
func (s *Space) closesCycle(state State) bool {
	awaited := func(id int) int {
		switch offer := s.Thread(state, id); {
		case !offer.Blocked || offer.Wait.Timed:
		case offer.Wait.Kind == engine.OnJoin:
			return offer.Wait.Thread
		case offer.Wait.Kind == engine.OnMutex:
			for holder := range s.threads {
				if slices.Contains(s.Thread(state, holder).Held, offer.Wait.Addr) {
					return holder
				}
			}
		}
		return engine.NoThread
	}
	visited := s.batch.visited[:0]
	for range s.threads {
		visited = append(visited, engine.NoThread)
	}
	s.batch.visited = visited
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
