// Package shrink says what makes a program too large to check, and finds smaller sizes at which the check finishes.
//
// The sizes are read from the outline of the source (code.go, parameters.go). All that have one value change together,
// since an array's length and the bound of its loop are often the same literal twice, and a total follows the sizes
// that it is the product of (plan.go). That is guesswork, so a smaller program counts only if it compiles and shows no
// failure that the shrinking itself may have caused (trial.go), and a violation that only it shows must show at
// another size too (doubts.go). Threads that are written out (written.go) or made for ever (spawning.go) are sizes too.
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

// Kind says what a Size counts, if the source has no number for it.
type Kind string

// The kinds.
const (
	Threads Kind = "threads" // the creations of the function Name, written out one by one
	Rounds  Kind = "rounds"  // of a loop that creates threads for ever; From is 0
)

// Size is a number in the source that sets how large the program is.
type Size struct {
	Name string `json:"name,omitempty"` // empty for a literal
	Kind Kind   `json:"kind,omitempty"`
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

// Needed reports whether a check left some property unknown, for a reason that smaller sizes may remove.
func Needed(report *check.Report) bool {
	return !report.Complete && report.Shortfall != check.NothingRan && report.Has(check.Unknown)
}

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
	return s.conclude(ctx, s.grow(ctx, s.order(ctx, best)))
}

func (s *search) conclude(ctx context.Context, best *version) *Result {
	report := *best.report
	report.Results, report.Possible = maps.Clone(report.Results), maps.Clone(report.Possible)
	r := &Result{Found: true, Report: &report, Sizes: best.sizes, Source: best.source, Defines: best.defines, Fixes: best.fixes}
	r.Summary = []i18n.Message{i18n.M("shrink.covers", "sizes", describe(r.Sizes))}
	if !s.keepsContention(best.plan) {
		r.Summary = append(r.Summary, i18n.M("shrink.uncontended"))
	}
	doubts := s.doubts(ctx, best)
	for _, p := range report.Asked {
		small := report.Results[p]
		switch doubt, doubted := doubts[p]; {
		case p == check.Rules && len(report.Rules) > 0:
			s.mergeRules(ctx, r)
		case violates(s.first, p) && !covers(p, small, s.first.Results[p]):
			report.Results[p], r.AsWritten = s.first.Results[p], append(r.AsWritten, p)
			r.Summary = append(r.Summary, i18n.M("shrink.stands", "property", p.Title()))
		case doubted:
			report.Results[p] = &check.Result{Verdict: check.Unknown}
			report.Results[p].Summary, r.Summary = append([]i18n.Message{doubt}, small.Summary...), append(r.Summary, doubt)
		case small.Verdict == check.Violated && !violates(s.first, p):
			r.Summary = append(r.Summary, i18n.M("shrink.seen-when-small", "property", p.Title()))
		}
	}
	for label, possible := range s.first.Possible {
		report.Possible[label] = report.Possible[label] || possible
	}
	return r
}

// covers reports whether a result shows all that an earlier violation did: every race, or a failure at the same line.
func covers(p check.Property, result, earlier *check.Result) bool {
	if result.Verdict != check.Violated {
		return false
	}
	if p == check.FaultFree || p == check.Assertions {
		return lastLine(result) == lastLine(earlier)
	}
	return !slices.ContainsFunc(earlier.Variables, func(name string) bool { return !slices.Contains(result.Variables, name) })
}

func lastLine(result *check.Result) int {
	if len(result.Steps) == 0 {
		return 0
	}
	return result.Steps[len(result.Steps)-1].Pos.Line
}

// describe lists the changes, with the literals of one value together.
func describe(sizes []Size) (list i18n.List) {
	for i, s := range sizes {
		alike := func(other Size) bool { return other.Name == "" && other.From == s.From }
		switch {
		case s.Kind != "":
			list = append(list, i18n.M("shrink."+string(s.Kind)+"-changed", "name", s.Name, "from", s.From, "count", s.To, "line", s.Line))
		case s.Name != "":
			list = append(list, i18n.M("shrink.name-changed", "name", s.Name, "from", s.From, "to", s.To))
		case slices.IndexFunc(sizes, alike) == i:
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
