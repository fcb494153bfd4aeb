package socket

// While Go's collector marks, each goroutine that allocates must first do a fixed, large share of that work. With a
// goroutine for each student, all of it would fall on the steps of one fifth of a second. So a socket's own goroutine
// only waits, and its commands run on a few that all sockets share, whose stacks also stay in the processor's cache.

import "sync"

// maxIdleHands is how many goroutines a crew keeps for later.
const maxIdleHands = 16

// hands belong to the process, as its collector does.
var hands crew

// crew runs functions on the goroutine that was last free. It starts another if none is, so no job waits for another.
// Its zero value is ready for use.
type crew struct {
	mu   sync.Mutex
	idle []chan func()
}

// start does not allocate, unless every hand is busy.
func (c *crew) start(job func()) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if last := len(c.idle) - 1; last >= 0 {
		c.idle[last] <- job
		c.idle = c.idle[:last]
		return
	}
	go c.work(job)
}

func (c *crew) work(first func()) {
	jobs := make(chan func(), 1)
	for first(); c.rest(jobs); {
		(<-jobs)()
	}
}

func (c *crew) rest(jobs chan func()) (kept bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if kept = len(c.idle) < maxIdleHands; kept {
		c.idle = append(c.idle, jobs)
	}
	return kept
}
