package check

import (
	"context"

	"molinete/internal/check/trace"
	"molinete/internal/engine"
)

// Coverage is the code that a search executed.
type Coverage struct {
	*engine.Coverage
	// Runs between them come to nearly all of that code, the shortest first.
	Runs []trace.Trace
}

func (c *checker) coverage(ctx context.Context) *Coverage {
	const mostRuns, mostMoves = 256, 1 << 17
	found := &c.space.Found
	if found.Coverage == nil {
		return nil
	}
	coverage := &Coverage{Coverage: found.Coverage}
	moves := 0
	for _, w := range found.Novel[:min(len(found.Novel), mostRuns)] {
		if moves > mostMoves || ctx.Err() != nil {
			break
		}
		run := c.pathTo(w)
		coverage.Runs, moves = append(coverage.Runs, run), moves+run.StemLength()
	}
	return coverage
}
