package check

// Which witness shows which property violated, and how it is explained.
// Those of the exhaustive search come first, since their traces are the shortest.

import (
	"context"

	"molinete/internal/check/explain"
	"molinete/internal/check/property"
	"molinete/internal/check/sample"
	"molinete/internal/check/space"
	"molinete/internal/check/trace"
	"molinete/internal/engine"
)

// proof makes the result for a violated property. Making one is work, so it is put off until the report.
type proof func(context.Context) *Result

func (c *checker) sampled() *sample.Witnesses {
	if c.sampler == nil {
		return &sample.Witnesses{}
	}
	return &c.sampler.Found
}

// evidence is nil while the property is not known to be violated.
func (c *checker) evidence(p Property) proof {
	found, sampled := &c.space.Found, c.sampled()
	switch p {
	case Assertions:
		return c.badEnding(engine.AssertFailed)
	case FaultFree:
		return c.badEnding(engine.Faulted)
	case RaceFree:
		if len(found.Races) > 0 || sampled.Race != nil {
			return c.races
		}
		return nil
	case Exclusion:
		return c.either(found.Crowded, sampled.Crowded, property.Crowded, (*explain.Story).Crowding)
	case DeadlockFree:
		return c.deadlock()
	case WaitFree:
		if found.Blocked != nil {
			return c.either(found.Blocked, nil, property.Blocking, (*explain.Story).Blocking)
		}
	case Rules:
		for i := range c.rules() {
			if prove := c.refutation(i); prove != nil {
				return prove
			}
		}
	case Termination:
		if !c.canStop() {
			return nil
		}
	default:
	}
	return c.fromGraph(p)
}

func (c *checker) either(searched *space.Witness, sampled *trace.Trace, met property.Violation, say explainer) proof {
	switch {
	case searched != nil:
		return func(ctx context.Context) *Result { return c.prove(ctx, c.pathTo(*searched), met, say) }
	case sampled != nil:
		return func(ctx context.Context) *Result { return c.prove(ctx, *sampled, met, say) }
	default:
		return nil
	}
}

func (c *checker) ending(kind engine.EndKind) (searched *space.Witness, sampled *trace.Trace) {
	if w, ok := c.space.Found.Endings[kind]; ok {
		searched = &w
	}
	if t, ok := c.sampled().Endings[kind]; ok {
		sampled = &t
	}
	return searched, sampled
}

func (c *checker) badEnding(kind engine.EndKind) proof {
	searched, sampled := c.ending(kind)
	return c.either(searched, sampled, property.EndsAs(kind), (*explain.Story).Ending)
}

func (c *checker) deadlock() proof {
	sampled := c.sampled()
	if f := c.inGraph[DeadlockFree]; f != nil {
		return func(ctx context.Context) *Result {
			return c.proveWaiting(ctx, DeadlockFree, f, (*explain.Story).Deadlock)
		}
	}
	if t := sampled.Deadlock; t != nil {
		return func(ctx context.Context) *Result {
			return c.proveWaiting(ctx, DeadlockFree, &graphViolation{trace: *t}, (*explain.Story).Deadlock)
		}
	}
	return c.either(c.space.Found.WaitCycle, sampled.WaitCycle, property.WaitCycle, (*explain.Story).WaitCycle)
}

// canStop reports whether some run is known to end normally or to deadlock. If none does, the program is meant to
// run for ever, or until a signal comes from outside, and termination does not apply.
func (c *checker) canStop() bool {
	_, sampled := c.ending(engine.Exited)
	return c.space.Found.EndsUnaided || sampled != nil || c.deadlock() != nil
}

func (c *checker) fromGraph(p Property) proof {
	f := c.inGraph[p]
	if f == nil {
		return nil
	}
	return func(ctx context.Context) *Result {
		return c.proveWaiting(ctx, p, f, func(story *explain.Story) explain.Explanation {
			switch p {
			case StuckFree:
				return story.Stranded(f.threads)
			case Progress:
				return story.Stall(f.deadlocked)
			case StarvationFree:
				return story.Starvation(f.threads[0], f.deadlocked)
			case Termination:
				return story.Endless(f.deadlocked)
			default:
				return story.EndlessSteps(f.threads[0])
			}
		})
	}
}
