package engine

// Round robin on few cores. Runnable threads without a core stand in a queue, which is state.

import "slices"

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
	if m.SetRecord(runQueueKey, queue); m.roster != nil {
		m.roster.queued, m.roster.queue = queued, queue
	}
}

// runQueue gives the queue without those who have blocked and with those who have woken, and its members.
func (m *Machine) runQueue() (queue []uint64, members ThreadSet) {
	queue, members = m.Record(runQueueKey), m.wantingCores()
	if r := m.roster; r != nil {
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
