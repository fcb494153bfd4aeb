package diagnose

import (
	"context"

	"molinete/internal/check"
	"molinete/internal/diagnose/finding"
)

// causes gives a finding for each violated property.
func causes(_ context.Context, s Subject) (found []finding.Finding) {
	for _, p := range s.Report.Asked {
		r := s.Report.Results[p]
		if r.Verdict != check.Violated {
			continue
		}
		f := finding.Finding{
			Kind: "violation", Severity: finding.Error, Title: p.Title(), Detail: r.Summary, Properties: []check.Property{p},
			Trace: r.Trace, Steps: r.Steps, LoopFrom: r.LoopFrom,
		}
		if last := len(r.Steps) - 1; last >= 0 {
			f.Places = []finding.Place{{Pos: r.Steps[last].Pos, Note: r.Steps[last].Text}}
			f.Story = []finding.KeyStep{{Step: last}}
		}
		found = append(found, f)
	}
	return found
}
