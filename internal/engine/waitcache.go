package engine

// With thousands of threads, a step cannot afford to ask each one whether it is blocked. The wait cache memoises the
// answers with the memory and records that each was read from, and a write to one of those invalidates the answer.
// Threads with one WaitKey, such as all who want one mutex, form a group: one member watches, and answers for all.
//
// The cache is not state and decides nothing. It only narrows down whom to look at; a machine without one looks at all.

import (
	"cmp"
	"slices"

	"molinete/internal/hw"
)

// ManyThreads is the number of threads past which a machine avoids looking at them all.
const ManyThreads = 32

// condition is something that the wait cache knows of every thread.
type condition uint8

const (
	isRunnable condition = iota
	isPinned
	isSeated
	isListening
	isTimed
	wakesSpuriously
	isUnseen // it may have a Reach move
	conditions
)

type waitCache struct {
	with     [conditions]ThreadSet
	sleepers []sleeper // the timed, by deadline and then by number
	entries  []entry   // by thread
	groups   map[Key]*group
	highest  int // no thread has a higher priority

	outdated  ThreadSet // to be asked again
	unsettled ThreadSet // to be asked after every move, since their sources cannot be followed
	settledAt int64     // the step at which those were last asked
	behind    bool
	asking    int  // the thread being asked, or NoThread
	muted     bool // another thread watches what it reads
	onRecords map[Key][]int16
	onWords   map[hw.Addr][]int16

	queue   []uint64  // the run queue, whose room is kept while its record is empty
	queued  ThreadSet // its members
	mayMove ThreadSet // the result of MayMove
}

type entry struct {
	group    Key // zero if it is in none
	deadline int64
}

type group struct {
	members ThreadSet
	watcher int // the one that watches the lock, or NoThread
}

type sleeper struct {
	deadline int64
	id       int
}

func (a sleeper) compare(b sleeper) int {
	return cmp.Or(cmp.Compare(a.deadline, b.deadline), a.id-b.id)
}

// threadCountKey stands for the number of threads among the records that are watched.
var threadCountKey = Key{Name: "thread count"}

// cachedWaits gives the wait cache, or nil if there are few threads. Only isSeated and isListening are up to date in it.
func (m *Machine) cachedWaits() *waitCache {
	if m.waits == nil && m.lens == nil && m.count > m.few {
		m.buildWaitCache()
	}
	return m.waits
}

func (m *Machine) buildWaitCache() {
	r := &waitCache{groups: map[Key]*group{}, onRecords: map[Key][]int16{}, onWords: map[hw.Addr][]int16{}, asking: NoThread}
	for id, t := range m.threads {
		r.outdate(id)
		r.note(id, isSeated, t.seated)
		r.note(id, isListening, t.buffer.Listening)
	}
	r.queue = m.records[runQueueKey]
	for _, id := range r.queue {
		r.queued.Put(int(id), true)
	}
	m.waits = r
}

// those gives the threads with a condition, for [Machine.Among]. The set is good until the next move.
func (m *Machine) those(condition condition) *ThreadSet {
	r := m.cachedWaits()
	if r == nil {
		return nil
	}
	if condition != isSeated && condition != isListening { // these two are asked for in the middle of a move
		m.refreshWaits()
	}
	return &r.with[condition]
}

func (r *waitCache) note(id int, condition condition, has bool) {
	if r != nil {
		r.with[condition].Put(id, has)
	}
}

// outdate must follow each change to a thread or its store buffer.
func (r *waitCache) outdate(id int) {
	if r != nil {
		r.outdated.Put(id, true)
		r.behind = true
	}
}

func (m *Machine) refreshWaits() {
	r := m.waits
	if r.settledAt != m.steps {
		r.settledAt, r.behind = m.steps, true
		r.outdated.Add(&r.unsettled)
	}
	for r.behind {
		r.behind = false
		for id := r.outdated.From(0); id != NoThread; id = r.outdated.From(id) {
			r.outdated.Put(id, false)
			m.refreshWait(m.threads[id])
		}
	}
}

func (m *Machine) refreshWait(t *Thread) {
	r := m.waits
	for len(r.entries) <= t.id {
		r.entries = append(r.entries, entry{})
	}
	r.unsettled.Put(t.id, false)
	wait, blocked, key := m.question(t)
	r.highest = max(r.highest, t.Priority)
	r.note(t.id, isRunnable, t.life == Alive && !blocked)
	r.note(t.id, isPinned, m.pinned(t))
	r.note(t.id, wakesSpuriously, blocked && wait.Kind == OnCondition)
	r.note(t.id, isUnseen, t.life == Alive && t.reached == 0 && t.phase == 0 && wait.Kind != OnTime)
	r.setDeadline(t.id, blocked && wait.Timed, wait.Deadline)
	switch members := r.setGroup(t.id, key); {
	case members == nil:
	case blocked:
		r.with[isRunnable].remove(members)
	default:
		r.with[isRunnable].Add(members)
	}
}

// question asks a thread for its WaitKey and its wait, while the wait cache notes what it reads.
func (m *Machine) question(t *Thread) (wait Wait, blocked bool, key Key) {
	if t.life != Alive {
		return wait, false, key
	}
	r := m.waits
	r.asking = t.id
	if in, _ := t.next(); m.interrupts == nil && len(t.buffer.Entries) == 0 && !t.paused {
		if builtin := m.BuiltinAt(in); builtin != nil && builtin.WaitKey != nil {
			key = builtin.WaitKey(m.prepare(t, asking))
			h := r.groups[key]
			r.muted = h != nil && h.watcher != t.id && h.watcher != NoThread
		}
	}
	wait, blocked = m.waitOf(t)
	if r.asking, r.muted = NoThread, false; r.unsettled.Has(t.id) {
		key = Key{}
	}
	return wait, blocked, key
}

func (r *waitCache) setDeadline(id int, timed bool, deadline int64) {
	if r.with[isTimed].Has(id) {
		at, _ := slices.BinarySearchFunc(r.sleepers, sleeper{r.entries[id].deadline, id}, sleeper.compare)
		r.sleepers = slices.Delete(r.sleepers, at, at+1)
	}
	if r.note(id, isTimed, timed); timed {
		at, _ := slices.BinarySearchFunc(r.sleepers, sleeper{deadline, id}, sleeper.compare)
		r.sleepers, r.entries[id].deadline = slices.Insert(r.sleepers, at, sleeper{deadline, id}), deadline
	}
}

// setGroup moves a thread to a group, and gives its members.
func (r *waitCache) setGroup(id int, key Key) *ThreadSet {
	if old := r.entries[id].group; old != key && old != (Key{}) {
		r.leaveGroup(id, old)
	}
	if r.entries[id].group = key; key == (Key{}) {
		return nil
	}
	h := r.groups[key]
	if h == nil {
		h = &group{watcher: NoThread}
		r.groups[key] = h
	}
	if h.members.Put(id, true); h.watcher == NoThread {
		h.watcher = id
	}
	return &h.members
}

func (r *waitCache) leaveGroup(id int, key Key) {
	h := r.groups[key]
	h.members.Put(id, false)
	switch heir := h.members.From(0); {
	case heir == NoThread:
		delete(r.groups, key)
	case h.watcher == id || h.watcher == NoThread:
		h.watcher = NoThread
		r.outdate(heir)
	}
}

// touch is called wherever a lens would be told of a part, so a built-in that a search can follow needs nothing more.
func (r *waitCache) touch(p Part, use usage) {
	switch p.Kind {
	case PartRecord:
		follow(r, r.onRecords, p.Key, use)
	case PartThreadCount:
		follow(r, r.onRecords, threadCountKey, use)
	default:
		if int(p.Key.A) != r.asking {
			r.loseTrack()
		}
	}
}

// loseTrack notes that the answer being given depends on something that is not watched.
func (r *waitCache) loseTrack() {
	if r != nil && r.asking != NoThread {
		r.unsettled.Put(r.asking, true)
	}
}

func (r *waitCache) touchMemory(a hw.Addr, use usage) {
	switch {
	case use == reading && r.asking == NoThread:
	case use != reading && int(a.Size)/wordSize > len(r.onWords):
		for word := range r.onWords {
			if word.Overlaps(a) {
				follow(r, r.onWords, word, use)
			}
		}
	default:
		for word := wordOf(a); word.Overlaps(a); word.Pointer += wordSize {
			follow(r, r.onWords, word, use)
		}
	}
}

// follow notes a read by the thread being asked, or outdates those who have read what is now written.
func follow[K comparable](r *waitCache, watchers map[K][]int16, source K, use usage) {
	if use != reading {
		if ids, watched := watchers[source]; watched {
			for _, id := range ids {
				r.outdate(int(id))
			}
			delete(watchers, source)
		}
		return
	}
	if id := int16(r.asking); id != NoThread && !r.muted {
		if ids := watchers[source]; !slices.Contains(ids, id) {
			watchers[source] = append(ids, id)
		}
	}
}
