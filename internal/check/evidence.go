package check

// Which finding shows which property violated, and how each is shortened and explained. The search's own findings
// come first, since their traces are the shortest.

import (
	"cmp"

	"molinete/internal/check/explain"
	"molinete/internal/check/sample"
	"molinete/internal/check/space"
	"molinete/internal/check/trace"
	"molinete/internal/engine"
	"molinete/internal/engine/observe"
	"molinete/internal/i18n"
)

// proof makes the result for a violated property. Making one is work, so it is put off until the report.
type proof func() *Result

func (c *checker) hunterFindings() *sample.Findings {
	if c.hunter == nil {
		return &sample.Findings{}
	}
	return &c.hunter.Found
}

// evidence is nil while the property is not known to be violated.
func (c *checker) evidence(p Property) proof {
	found, hunted := &c.space.Found, c.hunterFindings()
	switch p {
	case Assertions:
		return c.badEnding(engine.AssertFailed)
	case FaultFree:
		return c.badEnding(engine.Faulted)
	case RaceFree:
		if len(found.Races) > 0 || hunted.Race != nil {
			return c.races
		}
		return nil
	case Exclusion:
		return c.either(found.Crowded, hunted.Crowded, crowded, (*explain.Story).Crowding)
	case DeadlockFree:
		return c.deadlock()
	case WaitFree:
		if found.Blocked != nil {
			return c.either(found.Blocked, nil, blocks, (*explain.Story).Blocking)
		}
	case Termination:
		if !c.canStop() {
			return nil
		}
	default:
	}
	return c.fromGraph(p)
}

func crowded(_ *engine.Machine, last *engine.Result) bool { return last.Effects&engine.Crowded != 0 }

func hasLockCycle(m *engine.Machine, _ *engine.Result) bool {
	return m.Ending() == nil && observe.LockCycle(m) != nil
}

func blocks(m *engine.Machine, _ *engine.Result) bool {
	for id := 1; id < m.Threads(); id++ {
		if status := m.Status(id); status.Blocked && status.Wait.Kind != engine.OnTime {
			return true
		}
	}
	return false
}

func (c *checker) either(searched *space.Witness, hunted *trace.Trace, met trace.Goal, say func(*explain.Story) explain.Explanation) proof {
	switch {
	case searched != nil:
		return func() *Result { return c.prove(c.pathTo(*searched), met, say) }
	case hunted != nil:
		return func() *Result { return c.prove(*hunted, met, say) }
	default:
		return nil
	}
}

func (c *checker) ending(kind engine.EndKind) (searched *space.Witness, hunted *trace.Trace) {
	if w, ok := c.space.Found.Endings[kind]; ok {
		searched = &w
	}
	if t, ok := c.hunterFindings().Endings[kind]; ok {
		hunted = &t
	}
	return searched, hunted
}

func (c *checker) badEnding(kind engine.EndKind) proof {
	searched, hunted := c.ending(kind)
	ends := func(m *engine.Machine, _ *engine.Result) bool { return m.Ending() != nil && m.Ending().Kind == kind }
	return c.either(searched, hunted, ends, (*explain.Story).Ending)
}

func (c *checker) deadlock() proof {
	hunted := c.hunterFindings()
	if f := c.graph.found[DeadlockFree]; f != nil {
		return func() *Result { return c.proveWaiting(f, (*explain.Story).Deadlock) }
	}
	if t := cmp.Or(hunted.Deadlock, hunted.Spinning); t != nil {
		return func() *Result { return c.proveWaiting(&finding{trace: *t}, (*explain.Story).Deadlock) }
	}
	return c.either(c.space.Found.WaitCycle, hunted.WaitCycle, hasLockCycle, (*explain.Story).WaitCycle)
}

// canStop reports whether some run is known to end normally or to deadlock. If none does, the program is meant to
// run for ever, and termination does not apply.
func (c *checker) canStop() bool {
	searched, hunted := c.ending(engine.Exited)
	return searched != nil || hunted != nil || c.deadlock() != nil
}

func (c *checker) fromGraph(p Property) proof {
	f := c.graph.found[p]
	if f == nil {
		f = c.fromHuntedDeadlock(p)
	}
	if f == nil {
		return nil
	}
	return func() *Result {
		return c.proveWaiting(f, func(story *explain.Story) explain.Explanation {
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

// fromHuntedDeadlock draws what follows from a state in which nothing can move.
func (c *checker) fromHuntedDeadlock(p Property) *finding {
	hunted := c.hunterFindings()
	if hunted.Deadlock == nil {
		return nil
	}
	f := &finding{trace: *hunted.Deadlock, deadlocked: true}
	if p != StuckFree {
		f.trace.Loops, f.threads = true, []int{engine.NoThread}
	}
	if p == Termination || p == StuckFree && hunted.DeadlockStrands || (p == Progress || p == StarvationFree) && hunted.DeadlockStalls {
		return f
	}
	return nil
}

// proveWaiting keeps the state that the trace ends in, since that is what the finding is about.
func (c *checker) proveWaiting(f *finding, say func(*explain.Story) explain.Explanation) *Result {
	if !f.trace.Reaches(c.start, nil) {
		return unproven()
	}
	t := f.trace.Shorten(c.start, nil)
	if len(t.Loop) == 0 {
		t = t.Settled(c.start)
	}
	return c.tellOf(t, say)
}

func (c *checker) prove(t trace.Trace, met trace.Goal, say func(*explain.Story) explain.Explanation) *Result {
	if !t.Reaches(c.start, met) {
		return unproven()
	}
	return c.tellOf(t.Shorten(c.start, met), say)
}

// unproven is the result of a finding that does not replay. A violation is never claimed on the search's word alone.
func unproven() *Result {
	return &Result{Verdict: Unknown, Explanation: explain.Explanation{Summary: []i18n.Message{i18n.M("check.no-replay")}}}
}

func (c *checker) tellOf(t trace.Trace, say func(*explain.Story) explain.Explanation) *Result {
	story := explain.Tell(c.start, t)
	return &Result{Verdict: Violated, Explanation: say(story), Trace: &t, Steps: story.Steps, LoopFrom: story.LoopFrom}
}
