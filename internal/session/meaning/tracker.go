package meaning

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/hw"
)

// How much of the past a Tracker keeps.
const (
	keptLoads  = 8  // for each thread, each of another address
	keptStores = 32 // in all
	keptUnits  = 4  // semaphores, for each thread
	keptSteps  = 5  // of each thread's statement
)

// Tracker follows a run move by move.
type Tracker struct {
	flows   flows // shared by clones: it depends on the program alone
	threads []thread
	stores  []store // the latest, oldest first
}

type thread struct {
	loads     []load
	statement []*Step
	taken     []hw.Addr // semaphores of which it took a unit, and may still be said to hold one
}

type load struct {
	Access
	addr hw.Addr
	site Site
	// missed is the latest store by another thread that the value does not reflect. Its Number is 0 if there is none.
	missed store
}

type store struct {
	Access
	addr     hw.Addr
	madeFrom Access
}

// NewTracker follows a run from its start.
func NewTracker() *Tracker { return &Tracker{flows: flows{}} }

// Clone copies the tracker. A tracker and its clones are not safe for concurrent use.
func (t *Tracker) Clone() *Tracker {
	clone := &Tracker{flows: t.flows, threads: slices.Clone(t.threads), stores: slices.Clone(t.stores)}
	for i := range clone.threads {
		own := &clone.threads[i]
		own.loads, own.statement = slices.Clone(own.loads), slices.Clone(own.statement)
		own.taken = slices.Clone(own.taken)
	}
	return clone
}

// Statement lists the steps that a thread has taken in the statement that it last ran.
func (t *Tracker) Statement(id int) []*Step {
	if id >= len(t.threads) {
		return nil
	}
	return t.threads[id].statement
}

// Observe takes the move just made on m, from a site, as step number.
func (t *Tracker) Observe(m *engine.Machine, number int, move engine.Move, from Site, events []engine.Event) *Step {
	for len(t.threads) < m.Threads() {
		t.threads = append(t.threads, thread{})
	}
	step := Summarise(move, from, events)
	step.Number = number
	mover := m.Thread(move.Thread)
	_, step.Waits = m.SeenToWait(move.Thread)
	step.Holds = t.threads[move.Thread].holdsUnits(m, step) || len(mover.Held) > 0 || len(mover.Inside) > 0
	switch event := &step.Event; {
	case event.Kind == engine.EventLoad:
		t.noteLoad(m, step, from)
	case event.Kind == engine.EventStore, event.Kind == engine.EventUpdate && !event.Failed:
		t.noteStore(step, from)
	case event.Kind == engine.EventSpawn:
		t.threads[event.Other] = thread{}
	}
	if move.Kind != engine.Drain {
		t.threads[move.Thread].extend(step)
	}
	return step
}

func (own *thread) holdsUnits(m *engine.Machine, step *Step) bool {
	switch event := &step.Event; event.Kind {
	case engine.EventTake, engine.EventResume:
		own.taken = keepLast(own.taken, event.Place.Addr, keptUnits)
	case engine.EventPost, engine.EventFinish:
	default:
		return len(own.taken) > 0
	}
	own.taken = slices.DeleteFunc(own.taken, func(addr hw.Addr) bool {
		return step.Event.Kind == engine.EventFinish || !slices.Contains(m.Holders(addr), step.Move.Thread)
	})
	return len(own.taken) > 0
}

func (own *thread) extend(step *Step) {
	if n := len(own.statement); n > 0 && !step.Continues(own.statement[n-1]) {
		own.statement = own.statement[:0]
	}
	own.statement = keepLast(own.statement, step, keptSteps)
}

func (t *Tracker) noteLoad(m *engine.Machine, step *Step, from Site) {
	event := &step.Event
	loaded := load{Access: Access{step.Number, event.Thread, event.Value}, addr: event.Place.Addr, site: from}
	for _, earlier := range slices.Backward(t.stores) {
		if earlier.addr != loaded.addr {
			continue
		}
		unseen := event.Source == engine.FromStale || m.StoreBuffer(earlier.Thread).Holds(loaded.addr)
		if earlier.Thread != event.Thread && unseen && earlier.Value != event.Value {
			loaded.missed = earlier
		}
		break
	}
	own := &t.threads[event.Thread]
	own.forget(loaded.addr)
	own.loads = keepLast(own.loads, loaded, keptLoads)
}

func (t *Tracker) noteStore(step *Step, from Site) {
	event := &step.Event
	stored := store{Access: Access{step.Number, event.Thread, event.Value}, addr: event.Place.Addr}
	loaded, found := t.threads[event.Thread].forget(stored.addr)
	if found && event.Kind == engine.EventStore && t.flows.feeds(loaded.site, from) {
		stored.madeFrom = loaded.Access
		if loaded.missed.Number != 0 {
			step.Lost = &Loss{Load: loaded.Access, Wiped: loaded.missed.Access, Theirs: loaded.missed.madeFrom}
		}
	}
	for _, other := range t.threads {
		for i := range other.loads {
			// A store that leaves the value as it was loaded cannot be lost.
			if pending := &other.loads[i]; pending.addr == stored.addr && pending.Value == stored.Value {
				pending.missed = store{}
			} else if pending.addr == stored.addr {
				pending.missed = stored
			}
		}
	}
	t.stores = keepLast(t.stores, stored, keptStores)
}

func (own *thread) forget(addr hw.Addr) (load, bool) {
	at := slices.IndexFunc(own.loads, func(l load) bool { return l.addr == addr })
	if at < 0 {
		return load{}, false
	}
	found := own.loads[at]
	own.loads = slices.Delete(own.loads, at, at+1)
	return found, true
}

func keepLast[T any](items []T, item T, most int) []T {
	if len(items) == most {
		items = slices.Delete(items, 0, 1)
	}
	return append(items, item)
}
