package engine

// With a crowd of threads, a step cannot afford to ask each one whether it is blocked. The roster remembers the
// answers, with the memory and records that each was read from, and asks again only those whose sources have changed.
// Threads that compete for one lock form a herd, in which one answers for all.
//
// It is not state, and decides nothing: it only narrows down whom to look at. A machine without one looks at everybody.

import (
	"cmp"
	"slices"

	"molinete/internal/hw"
)

// ManyThreads is the number of threads past which a machine avoids looking at them all.
const ManyThreads = 32

// trait is something that the roster knows of every thread.
type trait uint8

const (
	isRunnable trait = iota
	isPinned
	isSeated
	isListening
	isTimed
	wakesSpuriously
	isUnseen // it may have a Reach move
	traits
)

type roster struct {
	with     [traits]ThreadSet
	sleepers []sleeper // the timed, by deadline and then by number
	filed    []filing  // by thread
	herds    map[Key]*herd
	highest  int // no thread has a higher priority

	outdated  ThreadSet // to be asked again
	unsettled ThreadSet // to be asked after every move, since their sources cannot be followed
	settledAt int64     // the step at which those were last asked
	behind    bool
	asking    int  // the thread being asked, or NoThread
	muted     bool // another thread watches what it reads
	onRecords map[Key][]int16
	onWords   map[hw.Addr][]int16

	queue    []uint64  // the run queue, whose room is kept while its record is empty
	queued   ThreadSet // its members
	stirring ThreadSet // the result of MayMove
}

type filing struct {
	herd     Key // zero if it is in none
	deadline int64
}

type herd struct {
	members ThreadSet
	lookout int // the one that watches the lock, or NoThread
}

type sleeper struct {
	deadline int64
	id       int
}

func (a sleeper) compare(b sleeper) int {
	return cmp.Or(cmp.Compare(a.deadline, b.deadline), a.id-b.id)
}

// censusKey stands for the number of threads among the records that are watched.
var censusKey = Key{Name: "census"}

// crowd gives the roster, or nil if there are few threads. Only isSeated and isListening are up to date in it.
func (m *Machine) crowd() *roster {
	if m.roster == nil && m.lens == nil && m.count > m.few {
		m.enrol()
	}
	return m.roster
}

func (m *Machine) enrol() {
	r := &roster{herds: map[Key]*herd{}, onRecords: map[Key][]int16{}, onWords: map[hw.Addr][]int16{}, asking: NoThread}
	for id, t := range m.threads {
		r.outdate(id)
		r.note(id, isSeated, t.seated)
		r.note(id, isListening, t.buffer.Listening)
	}
	r.queue = m.records[runQueueKey]
	for _, id := range r.queue {
		r.queued.Put(int(id), true)
	}
	m.roster = r
}

// those gives the threads with a trait, for [Machine.Among]. The set is good until the next move.
func (m *Machine) those(trait trait) *ThreadSet {
	r := m.crowd()
	if r == nil {
		return nil
	}
	if trait != isSeated && trait != isListening { // these two are asked for in the middle of a move
		m.updateRoster()
	}
	return &r.with[trait]
}

func (r *roster) note(id int, trait trait, has bool) {
	if r != nil {
		r.with[trait].Put(id, has)
	}
}

// outdate must follow each change to a thread or its store buffer.
func (r *roster) outdate(id int) {
	if r != nil {
		r.outdated.Put(id, true)
		r.behind = true
	}
}

func (m *Machine) updateRoster() {
	r := m.roster
	if r.settledAt != m.steps {
		r.settledAt, r.behind = m.steps, true
		r.outdated.Add(&r.unsettled)
	}
	for r.behind {
		r.behind = false
		for id := r.outdated.From(0); id != NoThread; id = r.outdated.From(id) {
			r.outdated.Put(id, false)
			m.file(m.threads[id])
		}
	}
}

func (m *Machine) file(t *Thread) {
	r := m.roster
	for len(r.filed) <= t.id {
		r.filed = append(r.filed, filing{})
	}
	r.unsettled.Put(t.id, false)
	wait, blocked, key := m.question(t)
	r.highest = max(r.highest, t.Priority)
	r.note(t.id, isRunnable, t.life == Alive && !blocked)
	r.note(t.id, isPinned, m.pinned(t))
	r.note(t.id, wakesSpuriously, blocked && wait.Kind == OnCondition)
	r.note(t.id, isUnseen, t.life == Alive && t.reached == 0 && t.phase == 0 && wait.Kind != OnTime)
	r.setDeadline(t.id, blocked && wait.Timed, wait.Deadline)
	switch members := r.setHerd(t.id, key); {
	case members == nil:
	case blocked:
		r.with[isRunnable].remove(members)
	default:
		r.with[isRunnable].Add(members)
	}
}

// question asks a thread for its herd and its wait, while the roster notes what it reads.
func (m *Machine) question(t *Thread) (wait Wait, blocked bool, key Key) {
	if t.life != Alive {
		return wait, false, key
	}
	r := m.roster
	r.asking = t.id
	if in, _ := t.next(); m.interrupts == nil && len(t.buffer.Entries) == 0 && !t.paused {
		if builtin := m.BuiltinAt(in); builtin != nil && builtin.WaitKey != nil {
			key = builtin.WaitKey(m.prepare(t, asking))
			h := r.herds[key]
			r.muted = h != nil && h.lookout != t.id && h.lookout != NoThread
		}
	}
	wait, blocked = m.waitOf(t)
	if r.asking, r.muted = NoThread, false; r.unsettled.Has(t.id) {
		key = Key{}
	}
	return wait, blocked, key
}

func (r *roster) setDeadline(id int, timed bool, deadline int64) {
	if r.with[isTimed].Has(id) {
		at, _ := slices.BinarySearchFunc(r.sleepers, sleeper{r.filed[id].deadline, id}, sleeper.compare)
		r.sleepers = slices.Delete(r.sleepers, at, at+1)
	}
	if r.note(id, isTimed, timed); timed {
		at, _ := slices.BinarySearchFunc(r.sleepers, sleeper{deadline, id}, sleeper.compare)
		r.sleepers, r.filed[id].deadline = slices.Insert(r.sleepers, at, sleeper{deadline, id}), deadline
	}
}

// setHerd moves a thread to a herd, and gives its members.
func (r *roster) setHerd(id int, key Key) *ThreadSet {
	if old := r.filed[id].herd; old != key && old != (Key{}) {
		r.leaveHerd(id, old)
	}
	if r.filed[id].herd = key; key == (Key{}) {
		return nil
	}
	h := r.herds[key]
	if h == nil {
		h = &herd{lookout: NoThread}
		r.herds[key] = h
	}
	if h.members.Put(id, true); h.lookout == NoThread {
		h.lookout = id
	}
	return &h.members
}

func (r *roster) leaveHerd(id int, key Key) {
	h := r.herds[key]
	h.members.Put(id, false)
	switch heir := h.members.From(0); {
	case heir == NoThread:
		delete(r.herds, key)
	case h.lookout == id || h.lookout == NoThread:
		h.lookout = NoThread
		r.outdate(heir)
	}
}
