package socket

// A worker pool for commands, which keeps the slowest steps fast. While Go's garbage collector is marking, a goroutine
// that allocates must first do some marking itself (a "mark assist"), in a batch of a fixed, large size that it then
// draws on. A thousand sockets' goroutines would each pay for a whole batch to make one small frame. So a socket's own
// goroutine allocates nothing: it waits for input, and hands the command to one of a few shared workers.

import "sync"

// maxIdleWorkers is how many goroutines a pool keeps for later.
const maxIdleWorkers = 16

// workers serve every socket of the process.
var workers pool

// pool runs functions on the goroutine that was last free. It starts another if none is, so no job waits for another.
// Its zero value is ready for use.
type pool struct {
	mu   sync.Mutex
	idle []chan func()
}

// start does not allocate, unless every worker is busy.
func (p *pool) start(job func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if last := len(p.idle) - 1; last >= 0 {
		p.idle[last] <- job
		p.idle = p.idle[:last]
		return
	}
	go p.work(job)
}

func (p *pool) work(first func()) {
	jobs := make(chan func(), 1)
	for first(); p.park(jobs); {
		(<-jobs)()
	}
}

func (p *pool) park(jobs chan func()) (kept bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if kept = len(p.idle) < maxIdleWorkers; kept {
		p.idle = append(p.idle, jobs)
	}
	return kept
}
