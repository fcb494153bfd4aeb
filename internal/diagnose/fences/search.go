package fences

import (
	"context"
	"slices"
	"time"

	"molinete/internal/check"
	"molinete/internal/check/trace"
	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/program"
)

// sameOutcomes stands among the properties for "every outcome is one that sc has".
const sameOutcomes check.Property = "outcomes"

type search struct {
	source  program.Spec
	options check.Options
	model   hw.Model
	began   time.Time

	goals     []check.Property        // those that sc does not violate
	outcomes  map[engine.Outcome]bool // those of sc, or nil if outcomes are no goal
	failOnSC  []check.Property
	racesOnSC bool
	broken    []check.Property // the goals seen to fail

	sites  []*site
	probed *probed
	needs  [][]int // sets of sites, each of which must have a fence
}

func (s *search) run(ctx context.Context) *Result {
	if result := s.setGoals(ctx); result != nil {
		return result
	}
	for chosen := []int(nil); ; {
		edited, _ := s.edit(chosen)
		m, err := edited.Boot()
		if err != nil {
			return unfinished(err)
		}
		report := s.check(ctx, m, s.goals, 0)
		failed := s.failures(report)
		switch {
		case len(failed) > 0:
		case report.Complete:
			return s.conclude(chosen)
		default:
			return unfinished(report.Reason)
		}
		s.broken = append(s.broken, failed...)
		var result *Result
		if chosen, result = s.fix(ctx, failed[0], chosen); result != nil {
			return result
		}
	}
}

// setGoals checks the program on sc. It gives a result only if that ends the search.
func (s *search) setGoals(ctx context.Context) *Result {
	onSC := s.source
	onSC.Machine.Model = hw.SC
	m, err := onSC.Boot()
	if err != nil {
		return unfinished(err)
	}
	options := s.options
	options.OutcomeTraces = 0
	report := check.Run(ctx, m, options)
	s.goals = []check.Property{}
	for _, p := range report.Asked {
		switch {
		case report.Results[p].Verdict != check.Violated:
			s.goals = append(s.goals, p)
		case p == check.RaceFree && len(report.Asked) > 1:
			s.racesOnSC = true
		default:
			s.failOnSC = append(s.failOnSC, p)
		}
	}
	switch {
	case !report.Complete && len(s.failOnSC) > 0:
		return answer(CannotHelp, s.stillFailing())
	case !report.Complete:
		return unfinished(report.Reason)
	case s.options.Properties == nil && !slices.ContainsFunc(s.failOnSC, spoilsResults):
		s.outcomes = map[engine.Outcome]bool{}
		for _, outcome := range report.Outcomes {
			s.outcomes[outcome.Values] = true
		}
	}
	return nil
}

// spoilsResults reports whether a program that violates a property has no right outcomes to be held to.
func spoilsResults(p check.Property) bool {
	return p == check.Assertions || p == check.FaultFree || p == check.Exclusion
}

// check stops soon after any property fails, or after a time if that is not 0.
func (s *search) check(ctx context.Context, m *engine.Machine, properties []check.Property, limit time.Duration) *check.Report {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	options := s.options
	options.Properties, options.OutcomeTraces = properties, 0
	if len(properties) == 0 {
		options.OutcomeTraces = 1 << 16
	}
	options.Progress = func(status check.Status) {
		if len(status.Violated) > 0 || limit > 0 && status.Elapsed > limit {
			stop()
		}
		if s.options.Progress != nil {
			s.options.Progress(check.Status{States: status.States, Elapsed: time.Since(s.began)})
		}
	}
	return check.Run(ctx, m, options)
}

func (s *search) failures(report *check.Report) []check.Property {
	failed := slices.DeleteFunc(slices.Clone(report.Asked), func(p check.Property) bool { return report.Results[p].Verdict != check.Violated })
	if slices.ContainsFunc(report.Outcomes, s.isNew) {
		failed = append(failed, sameOutcomes)
	}
	return failed
}

func (s *search) isNew(o check.Outcome) bool { return s.outcomes != nil && !s.outcomes[o.Values] }

// fix adds counterexamples to one goal, which fails with the chosen fences, and chooses again, until a short search
// finds no more. It need not finish that search, since its caller goes on to check every goal completely.
func (s *search) fix(ctx context.Context, goal check.Property, chosen []int) ([]int, *Result) {
	const glance = 300 * time.Millisecond
	if s.probed == nil {
		s.sites, s.probed = probe(ctx, s.source, findSites(s.source))
	}
	hopeless := answer(CannotHelp, i18n.M("fences.no-place", "model", s.modelName()))
	for limit := time.Duration(0); ; limit = glance {
		m, err := s.probed.boot(chosen)
		if err != nil {
			return nil, unfinished(err)
		}
		report, runs := s.counterexamples(ctx, m, goal, limit)
		switch {
		case len(runs) > 0:
		case limit > 0:
			return chosen, nil
		case report.Complete:
			return nil, hopeless
		default:
			return nil, unfinished(report.Reason)
		}
		for _, run := range runs {
			need := s.probed.suspects(m, *run, goal == check.RaceFree)
			if need = slices.DeleteFunc(need, func(i int) bool { return slices.Contains(chosen, i) }); len(need) == 0 {
				return nil, hopeless
			}
			s.needs = append(s.needs, need)
		}
		chosen = cover(s.needs, s.sites)
	}
}

func (s *search) counterexamples(ctx context.Context, m *engine.Machine, goal check.Property, limit time.Duration) (*check.Report, []*trace.Trace) {
	const mostRuns = 8
	var runs []*trace.Trace
	if goal != sameOutcomes {
		report := s.check(ctx, m, []check.Property{goal}, limit)
		if run := report.Results[goal].Trace; run != nil {
			runs = append(runs, run)
		}
		return report, runs
	}
	report := s.check(ctx, m, []check.Property{}, limit)
	for _, outcome := range report.Outcomes {
		if s.isNew(outcome) && outcome.Trace != nil && len(runs) < mostRuns {
			runs = append(runs, outcome.Trace)
		}
	}
	return report, runs
}
