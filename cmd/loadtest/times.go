package main

import (
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// times is a set of measurements. It is safe for concurrent use.
type times struct {
	mu       sync.Mutex
	all      []time.Duration
	reported int
}

func (t *times) add(d time.Duration) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.all = append(t.all, d)
}

// latest gives the 99th percentile of those added since it was last called.
func (t *times) latest() time.Duration {
	t.mu.Lock()
	fresh := slices.Clone(t.all[t.reported:])
	t.reported = len(t.all)
	t.mu.Unlock()
	if slices.Sort(fresh); len(fresh) == 0 {
		return 0
	}
	return percentile(fresh, 99)
}

func (t *times) String() string {
	t.mu.Lock()
	all := slices.Sorted(slices.Values(t.all))
	t.mu.Unlock()
	if len(all) == 0 {
		return "none"
	}
	at := func(percent int) time.Duration { return percentile(all, percent) }
	return fmt.Sprintf("%d, median %v, 90%% within %v, 99%% within %v, worst %v", len(all), at(50), at(90), at(99), at(100))
}

func percentile(sorted []time.Duration, percent int) time.Duration {
	return sorted[(len(sorted)*percent+99)/100-1].Round(100 * time.Microsecond)
}

// sizes counts frames by their length in bytes. It is safe for concurrent use.
type sizes struct {
	// The last entry counts all that are longer.
	counts        [16 << 10]atomic.Int64
	frames, bytes atomic.Int64
}

func (s *sizes) add(bytes int) {
	s.counts[min(bytes, len(s.counts)-1)].Add(1)
	s.frames.Add(1)
	s.bytes.Add(int64(bytes))
}

func (s *sizes) String() string {
	median := 0
	for below := s.counts[0].Load(); 2*below < s.frames.Load() && median < len(s.counts)-1; below += s.counts[median].Load() {
		median++
	}
	return fmt.Sprintf("median %d bytes, mean %d", median, s.bytes.Load()/max(1, s.frames.Load()))
}
