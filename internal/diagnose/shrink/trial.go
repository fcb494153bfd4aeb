package shrink

import (
	"context"
	"slices"
	"time"

	"molinete/internal/check"
	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/i18n"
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
	m, err := v.source.Boot()
	if err != nil {
		s.spoilt = true
		return v, refused
	}
	options := s.options
	if options.Timeout = limit; options.Progress != nil {
		options.Progress = func(status check.Status) {
			s.options.Progress(check.Status{States: status.States, Elapsed: time.Since(s.began)})
		}
	}
	switch v.report = check.Run(ctx, m, options); {
	case s.spoils(ctx, m, v.report):
		s.spoilt = true
		return v, refused
	case !Needed(v.report):
		return v, finished
	case s.tooBig == nil:
		s.tooBig = v.report
	}
	return v, tooBig
}

func violates(report *check.Report, p check.Property) bool {
	return report.Results[p] != nil && report.Results[p].Verdict == check.Violated
}

// spoils reports whether a smaller program fails in a way that the shrinking may have caused. Sizes that no longer
// agree overrun an array, divide by zero, or make every run fail; a mistake in the concurrency spares some runs.
func (s *search) spoils(ctx context.Context, m *engine.Machine, report *check.Report) bool {
	if cause := faultOf(m, report); slices.Contains(sizeFaults, cause) && !violates(s.first, check.FaultFree) {
		return true
	}
	if len(report.Outcomes) > 0 {
		return false
	}
	failed := alwaysFails(ctx, m)
	return len(failed) > 0 && (len(s.first.Outcomes) > 0 || slices.ContainsFunc(failed, func(p check.Property) bool { return !violates(s.first, p) }))
}

var sizeFaults = []string{"engine.out-of-bounds", "engine.divide-by-zero"}

// faultOf gives the id of the cause of a report's fault, if it has one.
func faultOf(m *engine.Machine, report *check.Report) string {
	if !violates(report, check.FaultFree) {
		return ""
	}
	ending := report.Results[check.FaultFree].Trace.End(m).Ending()
	if ending == nil {
		return ""
	}
	cause, _ := ending.Message.Args.Get("cause").(i18n.Message)
	return cause.ID
}

// alwaysFails gives the properties that some random runs break, unless one of those runs breaks none.
func alwaysFails(ctx context.Context, start *engine.Machine) (failed []check.Property) {
	const runs, steps = 16, 2000
	for seed := range uint64(runs) {
		m := start.Clone()
		switch halt := drive.Run(ctx, m, drive.Options{Seed: seed, Steps: steps}); {
		case halt == drive.Deadlocked:
			failed = append(failed, check.DeadlockFree)
		case halt == drive.Ended && m.Ending().Kind == engine.AssertFailed:
			failed = append(failed, check.Assertions)
		case halt == drive.Ended && m.Ending().Kind == engine.Faulted:
			failed = append(failed, check.FaultFree)
		default:
			return nil
		}
	}
	return failed
}
