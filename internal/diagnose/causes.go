package diagnose

// Choosing among the hypotheses for each cause, by checking the program with the edits that they propose.

import (
	"context"
	"slices"

	"molinete/internal/check"
	"molinete/internal/diagnose/cause"
	"molinete/internal/diagnose/finding"
	"molinete/internal/diagnose/fix"
	"molinete/internal/diagnose/history"
	"molinete/internal/engine"
	"molinete/internal/hw"
)

// suspect is a cause, with how far the trying of its hypotheses has got.
type suspect struct {
	*cause.Cause
	start                           *engine.Machine
	chosen                          *cause.Hypothesis
	hypothesis, edit                int // the next to try
	triedFIFO, triedSC, triedFences bool
	fix, shown                      *finding.Fix // a fix is shown only once it has been asked for
}

func (s *suspect) finding() finding.Finding {
	f := s.Finding(s.chosen, s.start)
	f.Fix = s.shown
	return f
}

// sampleOf makes the random runs of a program. A long check may spend more on them.
func sampleOf(ctx context.Context, report *check.Report) []*history.Run {
	const runs, fewestSteps, mostSteps = 24, 4000, 100_000
	return history.Sample(ctx, report.Start, runs, min(max(report.Transitions/50, fewestSteps), mostSteps))
}

func (d *Diagnosis) investigate(ctx context.Context) {
	s, written := d.subject, d.subject.Spec
	if s.written != nil {
		written = s.written.Spec
	}
	d.source, d.sample = fix.Read(written, s.Spec), sampleOf(ctx, s.Report)
	report := *s.Report // with only the violations whose runs are of this program
	report.Asked = slices.DeleteFunc(slices.Clone(report.Asked), func(p check.Property) bool { return slices.Contains(s.asWritten, p) })
	for _, c := range cause.Find(ctx, d.source, &report, d.sample) {
		d.suspects = append(d.suspects, &suspect{Cause: c, start: s.Report.Start, chosen: c.Likeliest()})
	}
	if len(s.asWritten) == 0 {
		return
	}
	report = *s.written.Report
	report.Asked = s.asWritten
	for _, c := range cause.Find(ctx, fix.Read(written, written), &report, sampleOf(ctx, &report)) {
		if !slices.ContainsFunc(d.suspects, func(known *suspect) bool { return known.Key() == c.Key() }) { // no edit can be proved at those sizes
			d.suspects = append(d.suspects, &suspect{Cause: c, start: report.Start, chosen: c.Likeliest(), hypothesis: len(c.Hypotheses), triedFIFO: true})
		}
	}
}

// settle tries edits until the context is done: for every cause if fixes are wanted, and otherwise only where that may
// change a finding.
func (d *Diagnosis) settle(ctx context.Context, fixes bool) {
	for _, s := range d.suspects {
		d.tryFIFO(ctx, s)
	}
	for i := 0; i < len(d.suspects); i++ {
		s := d.suspects[i]
		rivals := slices.ContainsFunc(d.suspects, func(other *suspect) bool { return other != s && other.Severity != finding.Note })
		for s.fix == nil && s.Severity != finding.Note && s.hypothesis < len(s.Hypotheses) && ctx.Err() == nil {
			if h := s.Hypotheses[s.hypothesis]; !fixes && !rivals && (!h.Guess || s.chosen == h) {
				break
			}
			d.tryNext(ctx, s)
		}
		i = slices.Index(d.suspects, s)
	}
}

// tryNext makes one trial, and moves on unless the time ran out. A guess is not tried once the runs have shown something.
func (d *Diagnosis) tryNext(ctx context.Context, s *suspect) {
	h := s.Hypotheses[s.hypothesis]
	switch {
	case h.Guess && s.hypothesis > slices.Index(s.Hypotheses, s.Likeliest()):
	case h.Kind == cause.MissingFence && !s.triedSC:
		d.trySC(ctx, s, h)
		return
	case h.Kind == cause.MissingFence && s.chosen != h:
	case h.Kind == cause.MissingFence && !s.triedFences:
		d.tryFences(ctx, s)
		s.triedFences = !late(ctx)
		return
	case h.Kind == cause.MissingFence && s.edit == len(h.Proposals):
		s.hypothesis = len(s.Hypotheses) - 1 // the program is right on sc, so the rest are wrong
	case s.edit < len(h.Proposals):
		if proof := d.prove(ctx, s, h.Proposals[s.edit]); proof != nil {
			spec, edits := h.Proposals[s.edit].Written()
			s.chosen, s.fix = h, &finding.Fix{Summary: h.Proposals[s.edit].Summary, Edits: edits, Spec: spec}
			d.absorb(s, proof)
		} else if !late(ctx) {
			s.edit++
		}
		return
	}
	s.hypothesis, s.edit = s.hypothesis+1, 0
}

// absorb makes one cause of all those that one edit removes.
func (d *Diagnosis) absorb(s *suspect, proof *proof) {
	d.suspects = slices.DeleteFunc(d.suspects, func(other *suspect) bool {
		gone := other != s && other.start == s.start && other.Severity != finding.Note && !slices.Contains(proof.left, other.Key())
		gone = gone && other.chosen.Kind != cause.MissingFence // a lock hides that, being a fence too
		if gone {
			s.Absorb(other.Cause)
		}
		return gone
	})
}

// holdsOn checks a cause's properties on another machine.
func (d *Diagnosis) holdsOn(ctx context.Context, s *suspect, machine engine.Config) (holds, sure bool) {
	spec := d.subject.Spec
	spec.Machine = machine
	start, err := spec.Start(d.subject.Report.Program, nil)
	if err != nil {
		return false, true
	}
	options := d.options(ctx)
	options.Properties = s.Properties
	report := check.Run(ctx, start, options)
	for _, rule := range report.Rules {
		if s.Rule != nil && len(s.Properties) == 1 && rule.Text == s.Rule.Text {
			return rule.Verdict == check.Holds, rule.Verdict != check.Unknown
		}
	}
	if slices.Contains(s.Properties, check.RaceFree) && report.Has(check.Violated) { // a lock's own races are no failure
		harmful := slices.ContainsFunc(cause.Find(ctx, d.source, report, sampleOf(ctx, report)), func(c *cause.Cause) bool { return c.Severity != finding.Note })
		return !harmful, ctx.Err() == nil && (harmful || report.Complete)
	}
	return !report.Has(check.Violated), report.Has(check.Violated) || report.Complete
}

func (d *Diagnosis) tryFIFO(ctx context.Context, s *suspect) {
	machine := d.subject.Spec.Machine.WithDefaults()
	if !s.Endless || s.triedFIFO || machine.Wake == engine.WakeFIFO || ctx.Err() != nil {
		return
	}
	machine.Wake = engine.WakeFIFO
	holds, sure := d.holdsOn(ctx, s, machine)
	if s.triedFIFO = sure; sure && holds {
		s.HoldsWithFIFO()
	} else if sure {
		s.FailsWithFIFO()
		s.chosen = s.Likeliest()
	}
}

func (d *Diagnosis) trySC(ctx context.Context, s *suspect, h *cause.Hypothesis) {
	machine := d.subject.Spec.Machine
	machine.Model = hw.SC
	holds, sure := d.holdsOn(ctx, s, machine)
	if s.triedSC = sure || !late(ctx); sure && holds {
		s.chosen = h
	}
}
