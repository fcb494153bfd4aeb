package syntax

import (
	"molinete/internal/i18n"
	"molinete/internal/lang/diag"
	"molinete/internal/lang/source"
)

const expansionComplaint = "macro expansion limit"

func explain(unit *source.Unit, err error) *diag.Diagnostic {
	return unit.Root.Error(0, i18n.M("c.unexpected", "token", err.Error()))
}

// RootCause is the problem.
func RootCause(_ *source.Unit, problem *diag.Diagnostic) *diag.Diagnostic { return problem }
