// Package shrink says what makes a program too large to check, and finds smaller sizes at which the check finishes.
//
// The sizes are read from the outline of the source (code.go, parameters.go). All that have one value change together,
// since an array's length and the bound of its loop are often the same literal twice, and a total follows the sizes
// that it is the product of (plan.go). That is guesswork, so a smaller program counts only if it compiles and shows no
// failure that the shrinking itself may have caused (trial.go).
package shrink

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"molinete/internal/check"
	"molinete/internal/i18n"
	"molinete/internal/lang/diag"
	"molinete/internal/program"
)

// Size is a number in the source that sets how large the program is.
type Size struct {
	Name string `json:"name,omitempty"` // empty for a literal
	File string `json:"file,omitempty"` // empty, like Line, for an argument
	Line int    `json:"line,omitempty"`
	From int64  `json:"from"`
	To   int64  `json:"to,omitempty"`
}

// Result is a check at smaller sizes.
type Result struct {
	Found   bool
	Summary []i18n.Message // which sizes the verdicts cover, or why none were found
	// Report is that of the smaller program, or if none was Found, the first report.
	Report *check.Report
	// AsWritten lists the properties that have the first report's violation, which the smaller program lacks.
	// Their traces replay on the source as it was.
	AsWritten []check.Property
	Sizes     []Size
	// Source is the smaller program: it has the Defines and any smaller arguments, and its files have had the Fixes.
	Source  program.Spec
	Defines map[string]string
	Fixes   map[string]*diag.Fix // by the name of the file
}

// Needed reports whether a check left some property unknown.
func Needed(report *check.Report) bool { return !report.Complete && report.Has(check.Unknown) }

// Possible reports whether a source has any size to shrink.
func Possible(source program.Spec) bool { return len(survey(source).parameters) > 0 }

// Find checks the source at the largest sizes that finish quickly. The first report is that of the source as it is.
// The timeout of the options is for the whole search.
func Find(ctx context.Context, source program.Spec, first *check.Report, options check.Options) *Result {
	options.Timeout = cmp.Or(options.Timeout, check.DefaultTimeout)
	ctx, cancel := context.WithTimeout(ctx, options.Timeout)
	defer cancel()
	s := &search{sizes: survey(source), first: first, options: options, began: time.Now()}
	best := s.smallest(ctx)
	if best == nil {
		return &Result{Report: first, Summary: s.explainFailure(ctx)}
	}
	return s.conclude(s.grow(ctx, s.order(ctx, best)))
}

func (s *search) conclude(best *version) *Result {
	r := &Result{Found: true, Report: best.report, Sizes: best.sizes, Source: best.source, Defines: best.defines, Fixes: best.fixes}
	r.keepViolations(s.first)
	r.Summary = []i18n.Message{i18n.M("shrink.covers", "sizes", describe(r.Sizes))}
	for _, p := range r.AsWritten {
		r.Summary = append(r.Summary, i18n.M("shrink.stands", "property", p.Title()))
	}
	for _, p := range newViolations(r.Report, s.first) {
		r.Summary = append(r.Summary, i18n.M("shrink.seen-when-small", "property", p.Title()))
	}
	return r
}

func (r *Result) keepViolations(first *check.Report) {
	merged := *r.Report
	merged.Results = maps.Clone(merged.Results)
	for _, p := range merged.Asked {
		if before := first.Results[p]; before != nil && before.Verdict == check.Violated && !covers(merged.Results[p], before) {
			merged.Results[p], r.AsWritten = before, append(r.AsWritten, p)
		}
	}
	r.Report = &merged
}

// covers reports whether a result shows all that an earlier violation did.
func covers(result, earlier *check.Result) bool {
	return result.Verdict == check.Violated &&
		!slices.ContainsFunc(earlier.Variables, func(name string) bool { return !slices.Contains(result.Variables, name) })
}

// describe lists the changes, with the literals of one value together.
func describe(sizes []Size) (list i18n.List) {
	for i, s := range sizes {
		alike := func(other Size) bool { return other.Name == "" && other.From == s.From }
		if s.Name != "" {
			list = append(list, i18n.M("shrink.name-changed", "name", s.Name, "from", s.From, "to", s.To))
		} else if slices.IndexFunc(sizes, alike) == i {
			var lines i18n.List
			for _, other := range sizes {
				if alike(other) {
					lines = append(lines, other.Line)
				}
			}
			list = append(list, i18n.M("shrink.literal-changed", "from", s.From, "to", s.To, "lines", lines, "count", len(lines)))
		}
	}
	return list
}

// Document is a result in one language, as JSON has it beside the report.
type Document struct {
	Found     bool                `json:"found"`
	Summary   string              `json:"summary"`
	Sizes     []Size              `json:"sizes,omitempty"`
	AsWritten []check.Property    `json:"as_written,omitempty"`
	Defines   map[string]string   `json:"defines,omitempty"`
	Edits     []program.FileEdits `json:"edits,omitempty"`
}

// In puts the result into a language.
func (r *Result) In(language i18n.Lang) *Document {
	return &Document{
		Found: r.Found, Summary: language.Sentences(r.Summary), Sizes: r.Sizes, AsWritten: r.AsWritten,
		Defines: r.Defines, Edits: r.Source.ListEdits(r.Fixes),
	}
}
