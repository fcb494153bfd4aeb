package main

import (
	"context"
	"log/slog"
	"os"
	"runtime/debug"

	"molinete/internal/jobs"
	"molinete/internal/limits/memcap"
)

// otherMemory is what the server is expected to need besides its sessions and its searches.
const otherMemory = 128 << 20

// budgetMemory has the collector work harder as the server nears the sum of its budgets, which garbage would
// otherwise multiply. GOGC and GOMEMLIMIT override that. Under a cap that is too low for them, the budgets shrink.
func budgetMemory(ctx context.Context, c *config, log *slog.Logger) {
	total := c.sessionMemory + jobs.New(c.checks).Memory() + otherMemory
	if room := memcap.Room(); room < total {
		share := float64(room) / float64(total+otherMemory)
		c.sessionMemory, c.checks.Budget.Memory = int(float64(c.sessionMemory)*share), int(float64(c.checks.Budget.Memory)*share)
		total = room
		log.Warn("memory is capped, so the budgets are smaller", "session_mib", c.sessionMemory>>20, "check_mib", c.checks.Budget.Memory>>20)
	}
	if os.Getenv("GOGC") == "" {
		if total > 2*roomyHeap { // so never under a tight cap
			preferHugePages(roomyHeap)
		}
		go paceCollector(ctx)
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(int64(total))
	}
}
