package main

import (
	"os"
	"runtime/debug"
)

// otherMemory is what the server is expected to need besides its sessions and its searches.
const otherMemory = 128 << 20

// The heap may grow to 1 + garbagePercent/100 times what is live before it is collected. A lab's steps make much
// garbage, and keep little.
const garbagePercent = 200

// boundMemory has the collector work harder as the server nears the sum of its budgets. Left alone, it would let
// garbage multiply that. GOGC and GOMEMLIMIT override it.
func boundMemory(sessions, searches int) {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(garbagePercent)
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(int64(sessions + searches + otherMemory))
	}
}
