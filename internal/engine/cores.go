package engine

// Who may run when there are fewer cores than threads. A context switch is a full fence, so a thread keeps its core
// while it has buffered stores or has interrupts off; it is then pinned. Mostly that is all that matters, and which
// thread sits on which core is only for show. Under round robin, and on the weak model (where a thread gathers stale
// values only while on a core), the seating is state.

import (
	"slices"

	"molinete/internal/hw"
)

func (m *Machine) pinned(t *Thread) bool { return t.Masked || m.buffered(t) > 0 }

func (m *Machine) runnable(t *Thread) bool {
	if t.life != Alive {
		return false
	}
	_, blocked := m.waitOf(t)
	return !blocked
}

// fillCores reports whether, among some suspects, there is a thread for every core that passes a test.
func (m *Machine) fillCores(suspects *ThreadSet, test func(*Thread) bool) bool {
	left := m.config.Cores
	for id := range m.Among(suspects) {
		if test(m.Thread(id)) {
			left--
		}
		if left == 0 && m.lens == nil { // a search learns fewer moves if each depends on the same parts
			break
		}
	}
	return left <= 0
}

func (m *Machine) mayRun(t *Thread) bool {
	switch {
	case m.config.Cores == 0 || t.Masked:
		return true
	case m.config.Sched == SchedRoundRobin:
		return t.seated && t.used < m.config.Quantum
	case m.seating:
		return t.seated && m.inRank(t, m.pinned)
	default:
		return m.inRank(t, m.pinned)
	}
}

// inRank reports whether a core is left for t after the threads that keep theirs and those of a higher priority.
func (m *Machine) inRank(t *Thread, keeps func(*Thread) bool) bool {
	byPriority := m.config.Sched == SchedPriority
	nobodyKeeps := m.config.Model == hw.SC && m.needs&NeedsMasks == 0 && m.lens == nil
	if !byPriority && (nobodyKeeps || keeps(t)) {
		return true
	}
	suspects := m.those(isPinned)
	if suspects != nil && byPriority && t.Priority < m.waits.highest {
		rivals := *suspects
		rivals.Add(m.those(isRunnable))
		suspects = &rivals
	}
	return !m.fillCores(suspects, func(u *Thread) bool {
		return u != t && (keeps(u) || byPriority && u.Priority > t.Priority && m.runnable(u))
	})
}

// owedACore reports whether fairness counts a runnable thread as able to move.
func (m *Machine) owedACore(t *Thread) bool {
	switch {
	case m.config.Cores == 0 || t.Masked || m.config.Sched == SchedAny:
		return true
	case m.config.Sched == SchedRoundRobin:
		return t.seated
	default:
		return m.inRank(t, func(u *Thread) bool { return u.Masked })
	}
}

func (m *Machine) switchMoves(t *Thread, to []Move) []Move {
	if !m.seating || t.seated || m.config.Sched == SchedRoundRobin || !m.inRank(t, m.pinned) {
		return to
	}
	if m.hasFreeSeat() {
		return append(to, Move{Kind: Switch, Thread: t.id, Choice: NoThread})
	}
	for id := range m.Among(m.those(isSeated)) {
		if u := m.Thread(id); u.seated && !m.pinned(u) {
			to = append(to, Move{Kind: Switch, Thread: t.id, Choice: id})
		}
	}
	return to
}

func (m *Machine) hasFreeSeat() bool {
	return !m.fillCores(m.those(isSeated), func(u *Thread) bool { return u.seated })
}

func (m *Machine) seat(t *Thread) {
	t.seated, t.used = true, 0
	m.waits.note(t.id, isSeated, true)
	m.place(t)
	m.listen(t)
}

func (m *Machine) unseat(t *Thread) {
	t.seated, t.used = false, 0
	m.waits.note(t.id, isSeated, false)
	m.vacate(t)
	m.listen(t)
}

// occupy charges a step to the thread. A cue for the scene is free, so that it changes no verdict.
func (m *Machine) occupy(t *Thread) {
	m.place(t)
	if m.rotates() && m.roleOf(t) != RoleCue {
		t.used = min(t.used+1, m.config.Quantum)
	}
}

// place gives a thread that runs a core to be shown on: a free one, or that of the thread that needs it least.
func (m *Machine) place(t *Thread) {
	t.lastRan = m.steps
	if t.core >= 0 || m.lens != nil {
		return
	}
	core, previous := slices.Index(m.onCore, NoThread), NoThread
	if core < 0 {
		previous = slices.MinFunc(m.onCore, func(a, b int) int { return int(m.claim(a) - m.claim(b)) })
		core = m.threads[previous].core
		m.vacate(m.threads[previous])
	}
	t.core, m.onCore[core] = core, t.id
	m.emit(t, Event{Kind: EventSwitch, Other: previous})
}

// claim ranks a thread's hold on its core.
func (m *Machine) claim(id int) int64 {
	switch t := m.threads[id]; {
	case m.pinned(t):
		return 1 << 60
	case !m.runnable(t):
		return -1
	case m.config.Sched == SchedPriority:
		return int64(max(-1<<15, min(t.Priority, 1<<15))+1<<15)<<40 + t.lastRan
	default:
		return t.lastRan
	}
}

func (m *Machine) vacate(t *Thread) {
	if m.config.Cores > 0 && t.core >= 0 && m.lens == nil {
		m.onCore[t.core], t.core = NoThread, -1
	}
}

// retire takes its core from a thread that no longer lives. A stopped thread's stores drain from it first.
func (m *Machine) retire(t *Thread) {
	if m.config.Model == hw.SC || len(m.StoreBuffer(t.id).Entries) == 0 {
		m.unseat(t)
	}
	m.listen(t)
}

// Cores lists the thread on each core, or NoThread. By default thread i has core i.
func (m *Machine) Cores() []int {
	if m.config.Cores > 0 {
		return slices.Clone(m.onCore)
	}
	cores := make([]int, m.count)
	for i := range cores {
		cores[i] = i
	}
	return cores
}

// runQueueKey holds, under round robin, the runnable threads that have no core. The queue is state.
var runQueueKey = Key{Name: InPlace + "run queue"}

func (img *image) rotates() bool { return img.seating && img.config.Sched == SchedRoundRobin }

// Yield gives up the rest of the thread's quantum, under round robin.
func (c *Call) Yield() {
	if m := c.Machine; m.rotates() {
		c.Thread.used = m.config.Quantum
	}
}

// rotate applies round robin after a move: threads that block or use up their quantum give way to the queue.
func (m *Machine) rotate() {
	if !m.rotates() || m.ending != nil {
		return
	}
	queue, queued := m.runQueue()
	for id := range m.Among(m.those(isSeated)) {
		switch t := m.Thread(id); {
		case !t.seated:
		case t.used >= m.config.Quantum && len(queue) == 0:
			t.used = 0
		case m.pinned(t):
		case !m.runnable(t):
			m.unseat(t)
		case t.used >= m.config.Quantum:
			m.unseat(t)
			queue = append(queue, uint64(id))
			queued.Put(id, true)
		}
	}
	for ; len(queue) > 0 && m.hasFreeSeat(); queue = slices.Delete(queue, 0, 1) {
		m.seat(m.Thread(int(queue[0])))
		queued.Put(int(queue[0]), false)
	}
	if m.SetRecord(runQueueKey, queue); m.waits != nil {
		m.waits.queued, m.waits.queue = queued, queue
	}
}

// runQueue gives the queue without those who have blocked and with those who have woken, and its members.
func (m *Machine) runQueue() (queue []uint64, members ThreadSet) {
	queue, members = m.Record(runQueueKey), m.wantingCores()
	if r := m.waits; r != nil {
		if queue = r.queue; members == r.queued {
			return queue, members
		}
	}
	newcomers, kept := members, 0
	for _, id := range queue {
		if members.Has(int(id)) {
			newcomers.Put(int(id), false)
			queue[kept], kept = id, kept+1
		}
	}
	return newcomers.appendTo(queue[:kept]), members
}

func (m *Machine) wantingCores() (wanting ThreadSet) {
	if runnable := m.those(isRunnable); runnable != nil {
		wanting = *runnable
		wanting.remove(m.those(isSeated))
		return wanting
	}
	for id := range m.Threads() {
		t := m.Thread(id)
		wanting.Put(id, !t.seated && m.runnable(t))
	}
	return wanting
}
