package socket

import (
	"sync"
	"testing"
)

func TestNoJobOfAPoolWaitsForAnother(t *testing.T) {
	var c pool
	for range 3 {
		var begun, ended sync.WaitGroup
		begun.Add(4 * maxIdleWorkers)
		ended.Add(4 * maxIdleWorkers)
		for range 4 * maxIdleWorkers {
			c.start(func() {
				begun.Done()
				begun.Wait()
				ended.Done()
			})
		}
		ended.Wait()
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.idle) > maxIdleWorkers {
		t.Errorf("%d goroutines are kept", len(c.idle))
	}
}

func TestAPoolUsesItsGoroutinesAgain(t *testing.T) {
	var c pool
	done := make(chan bool, 1)
	job := func() { done <- true }
	if allocations := testing.AllocsPerRun(1000, func() { c.start(job); <-done }); allocations != 0 {
		t.Errorf("a job takes %v allocations", allocations)
	}
}
