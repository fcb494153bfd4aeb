package diagnose

// The proof of a fix: a complete check of the edited program, at the same sizes, that has lost the finding, has gained
// none, and still does the work.

import (
	"context"
	"slices"
	"time"

	"molinete/internal/check"
	"molinete/internal/diagnose/cause"
	"molinete/internal/diagnose/fences"
	"molinete/internal/diagnose/finding"
	"molinete/internal/diagnose/fix"
	"molinete/internal/diagnose/history"
	"molinete/internal/i18n"
	"molinete/internal/program"
)

// proof is what an edit that passes leaves of the causes, by their keys.
type proof struct{ left []string }

// late reports whether so little time is left that a check may have stopped for lack of it. It then waits out the rest.
func late(ctx context.Context) bool {
	const margin = 10 * time.Millisecond
	if deadline, limited := ctx.Deadline(); limited && time.Until(deadline) < margin {
		<-ctx.Done()
	}
	return ctx.Err() != nil
}

// options are those of the first check, for the time that is left.
func (d *Diagnosis) options(ctx context.Context) check.Options {
	first := d.subject.Options
	options := check.Options{Memory: first.Memory, Overhead: first.Overhead, Without: first.Without, Timeout: fixingTime}
	if deadline, limited := ctx.Deadline(); limited {
		options.Timeout = max(time.Until(deadline), time.Millisecond)
	}
	return options
}

func (d *Diagnosis) prove(ctx context.Context, s *suspect, p fix.Proposal) *proof {
	return d.proveSpec(ctx, s, p.Checked(), p)
}

func (d *Diagnosis) proveSpec(ctx context.Context, s *suspect, edited program.Spec, p fix.Proposal) *proof {
	start, err := edited.Boot()
	if err != nil {
		return nil
	}
	options := d.options(ctx)
	options.Cover = d.subject.Options.Cover
	if slices.Contains(s.Properties, check.WaitFree) {
		options.Properties = append(slices.Clone(check.Properties), check.Rules)
	}
	report := check.Run(ctx, start, options)
	if !report.Complete || report.Has(check.Unknown) || d.breaksMore(report) {
		return nil
	}
	runs := sampleOf(ctx, report)
	if !p.KeepsWork(fix.Behaviour{Report: d.subject.Report, Runs: d.sample}, fix.Behaviour{Report: report, Runs: runs}) {
		return nil
	}
	proved := d.leaves(ctx, s, edited, report, runs)
	if proved == nil || d.gainsWarning(ctx, Subject{Spec: edited, Report: report, Options: options}) || ctx.Err() != nil {
		return nil
	}
	return proved
}

func (d *Diagnosis) breaksMore(edited *check.Report) bool {
	return slices.ContainsFunc(edited.Asked, func(p check.Property) bool {
		before := d.subject.Report.Results[p]
		return edited.Results[p].Verdict == check.Violated && (before == nil || before.Verdict != check.Violated)
	})
}

// leaves gives nil unless all that is still wrong is one of the other causes.
func (d *Diagnosis) leaves(ctx context.Context, s *suspect, edited program.Spec, report *check.Report, runs []*history.Run) *proof {
	proved := &proof{}
	if !report.Has(check.Violated) {
		return proved
	}
	for _, c := range cause.Find(ctx, fix.Read(edited, edited), report, runs) {
		known := slices.ContainsFunc(d.suspects, func(other *suspect) bool { return other != s && other.Key() == c.Key() })
		if c.Severity != finding.Note && (!known || c.Key() == s.Key() || slices.Contains(proved.left, c.Key())) {
			return nil
		}
		proved.left = append(proved.left, c.Key())
	}
	return proved
}

func (d *Diagnosis) gainsWarning(ctx context.Context, edited Subject) bool {
	now, _ := warnings(ctx, edited)
	count := func(all []finding.Finding, kind finding.Kind) (n int) {
		for _, f := range all {
			if f.Kind == kind {
				n++
			}
		}
		return n
	}
	return slices.ContainsFunc(now, func(w finding.Finding) bool {
		return w.Severity != finding.Note && count(now, w.Kind) > count(d.warnings, w.Kind)
	})
}

// tryFences leaves alone a program whose text was shrunk, since the fences would be placed in that text.
func (d *Diagnosis) tryFences(ctx context.Context, s *suspect) {
	spec := d.subject.Spec
	if written := d.subject.written; written != nil && !slices.Equal(written.Spec.Clean().Files, spec.Clean().Files) {
		return
	}
	found := fences.Find(ctx, spec, d.options(ctx))
	if found.Status != fences.Fixed {
		return
	}
	if proof := d.proveSpec(ctx, s, found.Source, fix.Proposal{}); proof != nil {
		var places i18n.List
		for _, fence := range found.Fences {
			places = append(places, fence.Where)
		}
		s.fix = &finding.Fix{Summary: i18n.M("fix.fences", "places", places), Edits: found.Source.ListEdits(found.Fixes), Spec: found.Source}
		d.absorb(s, proof)
	}
}
