package check

// How much of a check's work goes to randomised runs.

import (
	"context"

	"molinete/internal/check/sample"
)

// sample gives the randomised runs their share of the work done so far. The share is large while the space looks
// endless, because a thread has gone very far in some run or because the search keeps meeting new values. It is small
// while the search only combines values that it knows.
func (c *checker) sample(ctx context.Context) {
	const (
		freeLearning = 30_000
		firstProbe   = 600_000  // transitions
		generous     = 48 << 20 // moves, after which only the small share goes on
	)
	s := c.space
	effort := s.Transitions + 20*s.Learnt
	share := max((s.Learnt-freeLearning)*40-4*s.Transitions, 0)
	if c.sampler != nil && c.sampler.Deep {
		share += 16 * effort
	} else if effort > firstProbe {
		share += sampleBatch
	}
	for share = min(share, generous) + s.Transitions/128; share-c.sampledMoves >= sampleBatch && !s.Complete() && c.maySample(ctx); {
		c.sampleOnce(ctx)
	}
}

const sampleBatch = 1 << 13 // moves

func (c *checker) maySample(ctx context.Context) bool {
	return !c.NoSampling && !c.outOfTime(ctx) && !c.allViolated()
}

func (c *checker) needSampler() *sample.Sampler {
	if c.sampler == nil {
		c.sampler = sample.New(c.start)
		c.sampler.Rules = c.rules()
	}
	return c.sampler
}

func (c *checker) sampleOnce(ctx context.Context) {
	c.needSampler().Advance(ctx, sampleBatch)
	c.sampledMoves += sampleBatch
	c.analyseSampledDeadlock(ctx)
	c.tell()
}

// sampleOn spends a little more on randomised runs once the search can go no further.
func (c *checker) sampleOn(ctx context.Context) {
	const enough = 8 << 20 // moves
	for c.sampledMoves < enough && c.maySample(ctx) {
		c.sampleOnce(ctx)
	}
}
