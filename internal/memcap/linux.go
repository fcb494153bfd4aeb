//go:build linux

package memcap

import (
	"fmt"
	"math"
	"os"
	"syscall"
)

// unmapped gives the bytes of address space that may still be mapped.
func unmapped() (bytes int, capped bool) {
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur > math.MaxInt {
		return 0, false
	}
	startAgainWithOneArena()
	var pages int
	status, _ := os.ReadFile("/proc/self/statm") // Without it, the cap is all that is known.
	_, _ = fmt.Sscan(string(status), &pages)
	return int(limit.Cur) - pages*os.Getpagesize(), true
}

// startAgainWithOneArena is for a build that is linked to glibc, as a plain go build is. That reserves 64 MiB for
// each thread, unless the environment says otherwise when the process starts.
func startAgainWithOneArena() {
	const variable = "MALLOC_ARENA_MAX"
	_, set := os.LookupEnv(variable)
	if self, err := os.Executable(); err == nil && !set {
		_ = syscall.Exec(self, os.Args, append(os.Environ(), variable+"=1")) // If it fails, there is only less room.
	}
}
