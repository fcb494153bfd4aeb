package shrink

// The trial of one smaller version. Sizes that no longer agree can overrun an array, make every run fail, or leave out
// a whole kind of thread, and a verdict on such a program would say nothing about the real one. So it is refused.

import (
	"context"
	"maps"
	"slices"
	"time"

	"molinete/internal/check"
	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/isa"
)

// verdict is how the trial of a version went.
type verdict uint8

const (
	refused verdict = iota // it is nothing new, does not compile, or may fail only because it is smaller
	tooBig
	finished
)

func (s *search) try(ctx context.Context, p plan, limit time.Duration) (*version, verdict) {
	v := s.apply(p)
	if ctx.Err() != nil || len(v.sizes) == 0 || slices.ContainsFunc(s.tried, func(sizes []Size) bool { return slices.Equal(sizes, v.sizes) }) {
		return v, refused
	}
	s.tried = append(s.tried, v.sizes)
	switch {
	case !s.check(ctx, v, s.options.Properties, limit):
		s.spoilt = true
		return v, refused
	case !Needed(v.report):
		return v, finished
	case s.tooBig == nil:
		s.tooBig = v.report
	}
	return v, tooBig
}

// check gives a version its report, and says whether the version can stand for the real program.
func (s *search) check(ctx context.Context, v *version, properties []check.Property, limit time.Duration) (faithful bool) {
	m, err := v.source.Boot()
	if err != nil || !s.startsAll(ctx, m) {
		return false
	}
	options := s.options
	if options.Properties, options.Timeout = properties, limit; options.Progress != nil {
		options.Progress = func(status check.Status) {
			s.options.Progress(check.Status{States: status.States, Elapsed: time.Since(s.began)})
		}
	}
	v.report = check.Run(ctx, m, options)
	switch {
	case v.report.Shortfall == check.NothingRan:
		return false
	case len(v.report.Outcomes) == 0 && s.alwaysFails(ctx, m):
		return false
	case violates(v.report, check.FaultFree) && !violates(s.first, check.FaultFree):
		if s.faulty == nil {
			s.faulty = v
		}
		return false
	default:
		return len(v.report.Outcomes) > 0 || len(s.first.Outcomes) == 0 || !v.report.Complete
	}
}

func violates(report *check.Report, p check.Property) bool {
	return report.Results[p] != nil && report.Results[p].Verdict == check.Violated
}

// How hard a program is tried with seeded runs.
const (
	randomRuns  = 16
	randomSteps = 4000
	randomTurns = 1 << 20
)

// noteStarts adds to a set the functions that one run starts as threads.
func noteStarts(ctx context.Context, start *engine.Machine, seed uint64, started map[string]bool) {
	const youngest = 4 // a thread's number is used again when it has ended, so the last few are looked at each time
	m := start.Clone()
	drive.Run(ctx, m, drive.Options{Seed: seed, Steps: randomSteps, Turns: randomTurns, Observe: func(engine.Move, *engine.Result) bool {
		for id := max(m.Threads()-youngest, 1); id < m.Threads(); id++ {
			if entry := m.Entry(id); entry != nil {
				started[entry.Name] = true
			}
		}
		return true
	}})
}

// startsAll reports whether a version starts every function as a thread that the real program was seen to. It would not
// if it now printed its usage, or if only every fifth thread were a writer.
func (s *search) startsAll(ctx context.Context, m *engine.Machine) bool {
	if s.started == nil {
		s.started = map[string]bool{}
		if original, err := s.source.Boot(); err == nil {
			noteStarts(ctx, original, 0, s.started)
		}
	}
	missing := maps.Clone(s.started)
	for seed := uint64(0); seed < randomRuns && len(missing) > 0; seed++ {
		started := map[string]bool{}
		noteStarts(ctx, m, seed, started)
		maps.DeleteFunc(missing, func(name string, _ bool) bool { return started[name] })
	}
	return len(missing) == 0
}

// alwaysFails reports whether every seeded run fails, in a way that the real program's runs do not all share. A mistake
// in the concurrency spares some runs. If an assertion is to blame, it is noted, since it may hold only at the real size.
func (s *search) alwaysFails(ctx context.Context, start *engine.Machine) bool {
	var asserted []isa.Pos
	unshared := len(s.first.Outcomes) > 0
	for seed := range uint64(randomRuns) {
		m, failed := start.Clone(), check.DeadlockFree
		switch halt := drive.Run(ctx, m, drive.Options{Seed: seed, Steps: 4 * randomSteps, Turns: 64 * randomTurns}); {
		case halt == drive.Deadlocked:
		case halt == drive.Ended && m.Ending().Kind == engine.AssertFailed:
			failed, asserted = check.Assertions, append(asserted, m.Ending().Pos)
		case halt == drive.Ended && m.Ending().Kind == engine.Faulted:
			failed = check.FaultFree
		default:
			return false
		}
		unshared = unshared || !violates(s.first, failed)
	}
	if unshared && len(asserted) == randomRuns {
		s.failing = append(s.failing, asserted[0])
	}
	return unshared
}
