package main

import (
	"os"
	"runtime/debug"
)

// otherMemory is what the server is expected to need besides its sessions and its searches.
const otherMemory = 128 << 20

// boundMemory has the collector work harder as the server nears the sum of its budgets. Left alone, it would let
// garbage double that. GOMEMLIMIT overrides it.
func boundMemory(sessions, searches int) {
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(int64(sessions + searches + otherMemory))
	}
}
