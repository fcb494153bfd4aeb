// Package memcap keeps a process within a cap on its memory: that of ulimit -v or -d, or of a container.
//
// Go's collector knows nothing of such a cap: left alone it would let garbage reach it, and the process would die
// with much of its memory free. Under ulimit -v, Go also reserves over a gigabyte of addresses before it has any heap.
package memcap

import (
	"math"
	"runtime/debug"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// Room is the bytes of heap that the cap leaves, or [math.MaxInt] if there is none. Its first call, which should be
// the first thing that a program does, also has the collector keep to that.
var Room = sync.OnceValue(func() int {
	// The heap is mapped 64 MiB at a time and has holes, and each thread to come needs a stack.
	const margin, least = 128 << 20, 64 << 20
	free := mappable()
	if limit, err := memlimit.FromCgroup(); err == nil {
		free = min(free, int(min(limit, math.MaxInt)))
	}
	if free == math.MaxInt {
		return math.MaxInt
	}
	room := max((free-margin)/8*7, least)
	debug.SetMemoryLimit(min(int64(room), debug.SetMemoryLimit(-1)))
	return room
})
