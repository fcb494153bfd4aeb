package main

import (
	"fmt"
	"slices"
	"sync"
	"time"
)

// times is a set of measurements. It is safe for concurrent use.
type times struct {
	mu  sync.Mutex
	all []time.Duration
}

func (t *times) add(d time.Duration) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.all = append(t.all, d)
}

func (t *times) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.all) == 0 {
		return "none"
	}
	slices.Sort(t.all)
	at := func(percent int) time.Duration {
		return t.all[(len(t.all)*percent+99)/100-1].Round(100 * time.Microsecond)
	}
	return fmt.Sprintf("%d, median %v, 90%% within %v, 99%% within %v, worst %v", len(t.all), at(50), at(90), at(99), at(100))
}
