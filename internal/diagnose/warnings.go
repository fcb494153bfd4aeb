package diagnose

import (
	"context"

	"molinete/internal/diagnose/finding"
	"molinete/internal/isa"
)

// warnings gives what is very likely a bug though no property says so, and the lines that no run executes.
func warnings(context.Context, Subject) (found []finding.Finding, unreached []isa.Pos) {
	return nil, nil
}
