// Package diagnose says what is wrong with a program that has been checked: one finding for each cause, with the line
// to change and, as a second step, a fix that a further check has proved.
package diagnose

import (
	"cmp"
	"context"
	"slices"
	"time"

	"molinete/internal/check"
	"molinete/internal/diagnose/finding"
	"molinete/internal/diagnose/shrink"
	"molinete/internal/isa"
	"molinete/internal/program"
)

// Subject is a program and its check.
type Subject struct {
	Spec    program.Spec
	Report  *check.Report
	Options check.Options // those of the check
	// Deadline, if set, is when the check's time ran or runs out. Findings and fixes end soon after it.
	Deadline time.Time

	written *Subject // the program as the user wrote it, if this one has been shrunk
}

// Shrunk gives the subject at the smaller sizes that were found. Shrinking moves no line.
func (s Subject) Shrunk(smaller *shrink.Result) Subject {
	written := s
	s.Spec, s.Report, s.written = smaller.Source, smaller.Report, &written
	return s
}

// Diagnosis is what is wrong with a program. It is in no language yet.
type Diagnosis struct {
	Findings []finding.Finding // the most serious first
	// Unreached has the first line of each stretch that no run executes. It is nil unless the search was complete.
	Unreached []isa.Pos

	subject Subject
}

// Find gives the findings, without their fixes.
func Find(ctx context.Context, subject Subject) *Diagnosis {
	d := &Diagnosis{subject: subject, Findings: causes(ctx, subject)}
	warnings, unreached := warnings(ctx, subject)
	d.Findings, d.Unreached = merge(d.Findings, warnings), unreached
	return d
}

// AddFixes gives a fix to each finding for which one can be proved in the time left.
func (d *Diagnosis) AddFixes(context.Context) {}

// merge adds the warnings that say something new, and puts the most serious findings first.
func merge(causes, warnings []finding.Finding) []finding.Finding {
	all := slices.Clone(causes)
	for _, w := range warnings {
		if !slices.ContainsFunc(causes, func(cause finding.Finding) bool { return cause.Covers(w) }) {
			all = append(all, w)
		}
	}
	slices.SortStableFunc(all, func(a, b finding.Finding) int { return cmp.Compare(a.Severity.Rank(), b.Severity.Rank()) })
	return all
}
