//go:build linux

package memcap

import (
	"fmt"
	"math"
	"os"
	"syscall"
)

// mappable gives the bytes that the process's own limits still let it map, or [math.MaxInt] if there are none.
func mappable() int {
	data, addresses := limitOn(syscall.RLIMIT_DATA), limitOn(syscall.RLIMIT_AS)
	if addresses == math.MaxInt {
		return data
	}
	startAgainWithOneArena()
	var pages int
	status, _ := os.ReadFile("/proc/self/statm") // Without it, the cap is all that is known.
	_, _ = fmt.Sscan(string(status), &pages)
	return min(data, addresses-pages*os.Getpagesize())
}

func limitOn(resource int) int {
	var limit syscall.Rlimit
	if syscall.Getrlimit(resource, &limit) != nil {
		return math.MaxInt
	}
	return int(min(limit.Cur, math.MaxInt))
}

// startAgainWithOneArena re-executes the process with MALLOC_ARENA_MAX=1. A plain go build links glibc, whose malloc
// otherwise reserves 64 MiB of addresses for each thread, and reads that variable only at the start.
func startAgainWithOneArena() {
	const variable = "MALLOC_ARENA_MAX"
	_, set := os.LookupEnv(variable)
	if self, err := os.Executable(); err == nil && !set {
		_ = syscall.Exec(self, os.Args, append(os.Environ(), variable+"=1")) // If it fails, there is only less room.
	}
}
