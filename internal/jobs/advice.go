package jobs

// The jobs that offer an edit: fences for a weaker model, and sizes at which a check can finish.

import (
	"context"
	"time"

	"molinete/internal/check"
	"molinete/internal/diagnose/fences"
	"molinete/internal/diagnose/shrink"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// Blame is what keeps a check from finishing.
type Blame struct {
	Summary    Text `json:"summary"`
	Shrinkable bool `json:"shrinkable,omitempty"`
}

// Advice is an edit to a program, or why there is none.
type Advice struct {
	Summary Text   `json:"summary"`
	Places  []Text `json:"places,omitempty"` // one for each fence
	// Files are the edited program, or nil. Defines are the macros that change besides, and Args its arguments.
	Files   []isa.File        `json:"files,omitempty"`
	Defines map[string]string `json:"defines,omitempty"`
	Args    []string          `json:"args,omitempty"`
}

func paragraph(sentences ...i18n.Message) Text {
	return textOf(func(l i18n.Lang) string { return l.Sentences(sentences) })
}

func (t *task) blame(report *check.Report) *Blame {
	culprits := shrink.Blame(t.Spec, report)
	if culprits == nil || len(culprits.Summary) == 0 || report.Shortfall != check.OutOfBudget && report.Growth == nil {
		return nil
	}
	return &Blame{Summary: paragraph(culprits.Summary...), Shrinkable: len(culprits.Sizes) > 0}
}

func (t *task) fences(ctx context.Context) *Result {
	found := fences.Find(ctx, t.Spec, t.options())
	advice := &Advice{Summary: paragraph(found.Summary...), Files: found.Source.Files, Args: t.Args}
	for _, fence := range found.Fences {
		advice.Places = append(advice.Places, paragraph(fence.Where))
	}
	return &Result{Advice: advice, CutShort: found.Status == fences.Unfinished}
}

// shrink first takes a brief look at the program as it is, to tell its own failures from those of a smaller one.
func (t *task) shrink(ctx context.Context) *Result {
	began, options := time.Now(), t.options()
	options.Timeout /= 5
	first := check.Run(ctx, t.start, options)
	options.Timeout = max(t.budget.Time-time.Since(began), options.Timeout)
	found := shrink.Find(ctx, t.Spec, first, options)
	advice := &Advice{Summary: paragraph(found.Summary...), Files: found.Source.Files, Defines: found.Defines, Args: found.Source.Args}
	return &Result{Advice: advice, CutShort: !found.Found}
}
