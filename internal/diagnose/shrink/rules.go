package shrink

import (
	"context"
	"slices"

	"molinete/internal/check"
	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/engine/rules"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// mergeRules gives the rules of a smaller program's report the answers that the first check already had. A number in a
// rule does not shrink with the program, so a violation that the sizes alone may explain is no verdict.
func (s *search) mergeRules(ctx context.Context, r *Result) {
	report := r.Report
	report.Rules = slices.Clone(report.Rules)
	for i, small := range report.Rules {
		at := slices.IndexFunc(s.first.Rules, func(first check.RuleResult) bool { return first.Text == small.Text })
		switch {
		case at >= 0 && s.first.Rules[at].Verdict == small.Verdict:
		case at >= 0 && (s.first.Rules[at].Verdict == check.Violated || s.first.Rules[at].Example != nil):
			report.Rules[i] = s.first.Rules[at]
		case small.Verdict == check.Violated && (small.Trace == nil || alwaysBreaks(ctx, small.Start, &small.Rule)):
			doubt := i18n.M("shrink.rule-needs-size", "rule", small.Text)
			report.Rules[i].Result = &check.Result{Verdict: check.Unknown}
			report.Rules[i].Summary, r.Summary = []i18n.Message{doubt}, append(r.Summary, doubt)
		}
	}
	result := check.OfRules(report.Rules)
	report.Results[check.Rules] = result
	switch asWritten := slices.ContainsFunc(s.first.Rules, func(first check.RuleResult) bool { return first.Result == result }); {
	case result.Verdict == check.Violated && asWritten:
		r.AsWritten, r.Summary = append(r.AsWritten, check.Rules), append(r.Summary, i18n.M("shrink.stands", "property", check.Rules.Title()))
	case result.Verdict == check.Violated && !violates(s.first, check.Rules):
		r.Summary = append(r.Summary, i18n.M("shrink.seen-when-small", "property", check.Rules.Title()))
	}
}

// alwaysBreaks reports whether every seeded run breaks a rule. A mistake in the concurrency spares some.
func alwaysBreaks(ctx context.Context, start *engine.Machine, rule *isa.Rule) bool {
	for seed := range uint64(randomRuns) {
		m, broken := start.Clone(), false
		drive.Run(ctx, m, drive.Options{Seed: seed, Steps: 4 * randomSteps, Turns: randomTurns, Observe: func(engine.Move, *engine.Result) bool {
			broken = rules.Breaks(m, rule)
			return !broken
		}})
		if !broken {
			return false
		}
	}
	return true
}
