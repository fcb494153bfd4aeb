package main

// Steps make much garbage and keep little, and the slow ones are those made while the collector marks. So it runs
// seldom while the heap is small, and often once a large heap would be multiplied by that.

import (
	"context"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

const (
	// roomyHeap is the size, garbage included, that the heap keeps to for as long as the percentages allow.
	roomyHeap                 = 512 << 20
	leastPercent, mostPercent = 100, 700
	pacingInterval            = 250 * time.Millisecond
)

// garbagePercent gives Go's GOGC for a heap with that many bytes in use.
func garbagePercent(live uint64) int {
	const step = 10 // since each change stops the world
	return int(min(max(roomyHeap*100/max(live, 1), 100+leastPercent), 100+mostPercent)-100) / step * step
}

// paceCollector follows the heap until the context ends.
func paceCollector(ctx context.Context) {
	live, percent := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}, 0
	for ticks := time.Tick(pacingInterval); ; {
		if metrics.Read(live); garbagePercent(live[0].Value.Uint64()) != percent {
			percent = garbagePercent(live[0].Value.Uint64())
			debug.SetGCPercent(percent)
		}
		select {
		case <-ticks:
		case <-ctx.Done():
			return
		}
	}
}
