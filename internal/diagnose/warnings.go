package diagnose

import (
	"context"

	"molinete/internal/diagnose/finding"
	"molinete/internal/diagnose/warn"
	"molinete/internal/isa"
)

// warnings gives what is very likely a bug though no property says so, and the lines that no run executes. A check that
// only wants verdicts has no coverage, and gets neither.
func warnings(ctx context.Context, s Subject) (found []finding.Finding, unreached []isa.Pos) {
	if s.Report.Coverage == nil || s.Spec.IsLitmus() {
		return nil, nil
	}
	if s.Report.Complete {
		unreached = []isa.Pos{}
		for _, stretch := range warn.Unreached(s.Report) {
			unreached = append(unreached, stretch.Pos)
		}
	}
	return warn.Find(ctx, s.Report), unreached
}
