package shrink

import (
	"context"
	"slices"
	"time"

	"molinete/internal/check"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

type search struct {
	*sizes
	first   *check.Report
	options check.Options
	began   time.Time
	tried   [][]Size
	tooBig  *check.Report   // of the first sound version that did not finish
	spoilt  bool            // some version was refused
	faulty  *version        // the first that was refused for a fault
	failing []isa.Pos       // assertions that failed in every run of some version
	started map[string]bool // the functions that the real program starts as threads
}

// smallest finds a first version that finishes, setting aside a few assertions if nothing else will do.
func (s *search) smallest(ctx context.Context) *version {
	const mostSetAside = 4
	for {
		if v := s.firstToFinish(ctx); v != nil || len(s.setAside) == mostSetAside || !s.setAsideAssertion() {
			return v
		}
	}
}

// firstToFinish tries small plans in turn. Every parameter at two is the likeliest; if that spoils the program, some
// parameter needs to be larger, or to be left alone.
func (s *search) firstToFinish(ctx context.Context) *version {
	plans := []plan{s.floor(fewest, false), s.floor(fewest, true), s.floor(fewest+1, false)}
	for _, size := range []int64{0, 4} {
		for i, k := range s.parameters {
			value := k.value
			if size > 0 {
				value = min(value, max(size, k.floor))
			}
			plans = append(plans, plans[0].with(i, value))
		}
	}
	for _, p := range append(plans, s.staircase(fewest, false)) {
		limit := s.options.Timeout / 2
		if len(s.failing) > 0 { // setting that assertion aside is the likelier way, so keep time for it
			limit = s.quick() / 2
		}
		v, verdict := s.try(ctx, p, limit)
		switch {
		case verdict == finished:
			return v
		case verdict != tooBig || len(s.failing) > 0:
		case s.growsForEver(v.report):
			return nil
		default:
			if v, verdict = s.try(ctx, s.floor(1, p.linked), s.options.Timeout); verdict == finished {
				return v
			}
			return nil
		}
	}
	return nil
}

func (s *search) growsForEver(report *check.Report) bool {
	names, _ := s.endless(report)
	return len(names) > 0
}

// order prefers sizes that compare as the real ones do. Many a failure turns on that: four seats keep five
// philosophers from deadlock and two seats do not keep two, and a buffer only fills if it has fewer slots than items.
func (s *search) order(ctx context.Context, best *version) *version {
	limit, contended := s.quick(), s.keepsContention(best.plan)
	if !contended || len(newViolations(best.report, s.first)) > 0 {
		limit = s.options.Timeout / 4
	}
	if best.keepsOrder() && contended {
		return best
	}
	// The last plan has a single round or slot of something, so it is taken only if it makes a difference.
	plans := []plan{s.staircase(fewest, best.linked), s.contended(fewest, best.linked), s.contended(1, best.linked), s.staircase(1, best.linked)}
	for i, p := range plans {
		last := i == len(plans)-1
		if contended && i > 0 && !last {
			continue
		}
		v, verdict := s.try(ctx, p, limit)
		if verdict == finished && (!last || !contended || !sameViolations(v.report, best.report)) {
			return v
		}
		if verdict == tooBig {
			limit = s.quick()
		}
	}
	return best
}

func (s *search) quick() time.Duration { return min(s.options.Timeout/8, time.Second) }

// grow raises the parameters in turn, each until the check is no longer quick. Small ones go first, since one that gets
// its own value back need not be mentioned at all.
func (s *search) grow(ctx context.Context, best *version) *version {
	const enoughStates, mostTime = 25_000, 4 * time.Second
	left := s.options.Timeout - time.Since(s.began)
	until := time.Now().Add(min(left/2, mostTime))
	stuck := make([]bool, len(s.parameters))
	for _, size := range []int64{2, 3, 4, 5, 10, 20, 50, 100, 1000} {
		for i, k := range s.parameters {
			if best.report.States > enoughStates || time.Now().After(until) {
				return best
			}
			p := best.with(i, min(size, k.value))
			if stuck[i] || p.values[i] <= best.values[i] || s.keepsContention(best.plan) && !s.keepsContention(p) {
				continue
			}
			v, verdict := s.try(ctx, p, s.quick())
			stuck[i] = verdict == tooBig
			if verdict == finished && showsAllPossible(v.report, best.report) && (v.keepsOrder() || sameViolations(v.report, best.report)) {
				best = v
			}
		}
	}
	return best
}

func showsAllPossible(report, before *check.Report) bool {
	for label, possible := range before.Possible {
		if possible && !report.Possible[label] {
			return false
		}
	}
	return true
}

func newViolations(report, before *check.Report) []check.Property {
	return slices.DeleteFunc(slices.Clone(report.Asked), func(p check.Property) bool { return !violates(report, p) || violates(before, p) })
}

func sameViolations(a, b *check.Report) bool {
	return len(newViolations(a, b))+len(newViolations(b, a)) == 0
}

func (s *search) explainFailure(ctx context.Context) []i18n.Message {
	switch {
	case len(s.parameters) == 0:
		return []i18n.Message{i18n.M("shrink.no-sizes")}
	case s.tooBig != nil && s.growsForEver(s.tooBig):
		_, endless := s.endless(s.tooBig)
		if s.growsForEver(s.first) {
			endless = nil // Blame has named them
		}
		return append([]i18n.Message{i18n.M("shrink.no-size-helps")}, endless...)
	case s.tooBig != nil && s.tooBig.Shortfall == check.Sampled:
		return []i18n.Message{i18n.M("shrink.no-size-helps"), s.tooBig.Reason}
	case s.faulty != nil:
		fault := i18n.M("shrink.fault-when-small", "sizes", describe(s.faulty.sizes))
		return slices.Concat([]i18n.Message{i18n.M("shrink.spoilt"), fault}, s.faulty.report.Results[check.FaultFree].Summary)
	case s.tooBig == nil && s.spoilt && ctx.Err() == nil:
		return []i18n.Message{i18n.M("shrink.spoilt")}
	default:
		return []i18n.Message{i18n.M("shrink.still-too-big")}
	}
}
