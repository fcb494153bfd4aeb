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
	"molinete/internal/diagnose/fix"
	"molinete/internal/diagnose/history"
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

	written   *Subject         // the program as the user wrote it, if this one has been shrunk
	asWritten []check.Property // those whose violations only that one shows
}

// Shrunk gives the subject at the smaller sizes that were found. Shrinking moves no line.
func (s Subject) Shrunk(smaller *shrink.Result) Subject {
	written := s
	s.Spec, s.Report, s.written, s.asWritten = smaller.Source, smaller.Report, &written, smaller.AsWritten
	return s
}

// Diagnosis is what is wrong with a program. It is in no language yet.
type Diagnosis struct {
	Findings []finding.Finding // the most serious first
	// Unreached has the first line of each stretch that no run executes. It is nil unless the search was complete.
	Unreached []isa.Pos

	subject  Subject
	source   *fix.Source
	sample   []*history.Run
	suspects []*suspect
	warnings []finding.Finding
}

// The time that a diagnosis may take. Tests give it more.
var (
	// choosingTime is for the edits that tell hypotheses apart. A long check may spend a third of its own time.
	choosingTime = 60 * time.Millisecond
	fixingTime   = 1800 * time.Millisecond
	// overtime is how long after the check's deadline all work stops.
	overtime = 1600 * time.Millisecond
)

// Find gives the findings, without their fixes.
func Find(ctx context.Context, subject Subject) *Diagnosis {
	began := time.Now()
	ctx, cancel := subject.inTime(ctx)
	defer cancel()
	d := &Diagnosis{subject: subject}
	if subject.Report.Has(check.Violated) {
		d.investigate(ctx)
	}
	d.warnings, d.Unreached = warnings(ctx, subject)
	if len(d.suspects) > 0 {
		choosing, stop := context.WithDeadline(ctx, began.Add(max(choosingTime, subject.Report.Elapsed/3)))
		defer stop()
		d.settle(choosing, false)
	}
	d.list()
	return d
}

// AddFixes gives a fix to each finding for which one can be proved in the time left. What it learns on the way may
// sharpen a finding that Find had no time to, or show two to have one cause.
func (d *Diagnosis) AddFixes(ctx context.Context) {
	if len(d.suspects) == 0 {
		return
	}
	ctx, cancel := d.subject.inTime(ctx)
	defer cancel()
	ctx, stop := context.WithTimeout(ctx, fixingTime)
	defer stop()
	d.settle(ctx, true)
	for _, s := range d.suspects {
		s.shown = s.fix
	}
	d.list()
}

func (s Subject) inTime(ctx context.Context) (context.Context, context.CancelFunc) {
	if s.Deadline.IsZero() {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, s.Deadline.Add(overtime))
}

func (d *Diagnosis) list() {
	var causes []finding.Finding
	for _, s := range d.suspects {
		causes = append(causes, s.finding())
	}
	d.Findings = merge(causes, d.warnings)
}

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
