package jobs

import "slices"

// Helpers are other machines that make attempts. The pool offers them every job first, which leaves its own cores to
// the rest of the server, and does itself what they have no room for, or fail at.
type Helpers interface {
	Runner
	// Slots is how many attempts they can make at once, just now. It must not block.
	Slots() int
}

// maxHelperFailures is how often an attempt is offered to helpers.
const maxHelperFailures = 2

func (p *Pool) helperHasRoom(a *attempt) bool {
	helpers := p.options.Helpers
	return helpers != nil && a.own == nil && a.failures < maxHelperFailures && p.helped < helpers.Slots()
}

// requeue takes back an attempt that a helper failed at. It keeps its due time, so it is likely to go next.
func (p *Pool) requeue(a *attempt, cause error) {
	p.options.Log.Warn("a worker lost a job, which will be done elsewhere", "error", cause)
	a.stop()
	a.stop, a.progress = nil, Progress{}
	a.failures++
	at, _ := slices.BinarySearchFunc(p.queue, a, byDueTime)
	p.queue = slices.Insert(p.queue, at, a)
}

func byDueTime(a, b *attempt) int { return a.due.Compare(b.due) }

// Helped gives the number of attempts that helpers are making, and how many they could.
func (p *Pool) Helped() (running, slots int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.options.Helpers == nil {
		return 0, 0
	}
	return p.helped, p.options.Helpers.Slots()
}
