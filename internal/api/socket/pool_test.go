package socket

import (
	"sync"
	"testing"
)

func TestNoJobOfACrewWaitsForAnother(t *testing.T) {
	var c crew
	for range 3 {
		var begun, ended sync.WaitGroup
		begun.Add(4 * maxIdleHands)
		ended.Add(4 * maxIdleHands)
		for range 4 * maxIdleHands {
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
	if len(c.idle) > maxIdleHands {
		t.Errorf("%d goroutines are kept", len(c.idle))
	}
}

func TestACrewUsesItsGoroutinesAgain(t *testing.T) {
	var c crew
	done := make(chan bool, 1)
	job := func() { done <- true }
	if allocations := testing.AllocsPerRun(1000, func() { c.start(job); <-done }); allocations != 0 {
		t.Errorf("a job takes %v allocations", allocations)
	}
}
