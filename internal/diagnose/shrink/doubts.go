package shrink

// A violation that only the smaller program shows may be the work of its sizes: with two philosophers, the left
// neighbour is also the right one. Nothing can settle that short of a check at full size, so the evidence asked for is
// that it shows at other, larger sizes too. A violation without that evidence is reported as unknown.

import (
	"context"
	"slices"

	"molinete/internal/check"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// needArrivals are the properties that fail when a thread waits for others that a bounded loop no longer creates.
var needArrivals = []check.Property{check.StuckFree, check.Progress, check.StarvationFree, check.Termination}

// doubts gives, for each verdict of the best version that cannot be trusted, the reason.
func (s *search) doubts(ctx context.Context, best *version) map[check.Property]i18n.Message {
	doubts := map[check.Property]i18n.Message{}
	if len(s.setAside) > 0 && !violates(best.report, check.Assertions) {
		var lines i18n.List
		for _, i := range s.setAside {
			lines = append(lines, s.Line(i))
		}
		doubts[check.Assertions] = i18n.M("shrink.set-aside", "lines", lines, "count", len(lines))
	}
	bounded := slices.ContainsFunc(best.sizes, func(size Size) bool { return size.Kind == Rounds })
	var suspects []check.Property
	for _, p := range newViolations(best.report, s.first) {
		if bounded && slices.Contains(needArrivals, p) {
			doubts[p] = i18n.M("shrink.doubt-arrivals", "property", p.Title())
		} else {
			suspects = append(suspects, p)
		}
	}
	for _, p := range s.unconfirmed(ctx, best, suspects) {
		doubts[p] = i18n.M("shrink.doubt-sizes", "property", p.Title())
	}
	return doubts
}

// unconfirmed gives the suspects that a larger version lacks. If no larger version gives an answer, they are trusted
// only where the sizes compare as the real ones do.
func (s *search) unconfirmed(ctx context.Context, best *version, suspects []check.Property) []check.Property {
	for _, p := range s.above(best.plan) {
		v := s.apply(p)
		if len(suspects) == 0 || ctx.Err() != nil || slices.Equal(v.sizes, best.sizes) || !s.check(ctx, v, suspects, s.options.Timeout/8) {
			continue
		}
		if suspects = slices.DeleteFunc(suspects, func(p check.Property) bool { return violates(v.report, p) }); v.report.Complete {
			return suspects
		}
	}
	if best.keepsOrder() {
		return nil
	}
	return suspects
}

// setAsideAssertion turns off an assertion that failed in every run of a smaller version, as assert(sum == 500500) does.
// It reports whether there was one.
func (s *search) setAsideAssertion() bool {
	for _, at := range s.failing {
		if i, found := s.assertionAt(at); found && !slices.Contains(s.setAside, i) {
			s.setAside, s.tried, s.failing, s.tooBig = append(s.setAside, i), nil, nil, nil
			return true
		}
	}
	return false
}

// assertionAt finds the first assert of a line that is still on. Edits move columns, but never lines.
func (s *sizes) assertionAt(at isa.Pos) (token int, found bool) {
	for _, i := range s.usesOf["assert"] {
		if s.Tokens[i].File == at.File && s.Line(i) == at.Line && s.Is(i+1, "(") && !slices.Contains(s.setAside, i) {
			return i, true
		}
	}
	return 0, false
}
