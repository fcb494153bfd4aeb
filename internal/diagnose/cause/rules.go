package cause

// A rule that is broken is a symptom like any other, and a finding of its own if nothing else explains it.

import (
	"slices"
	"strings"

	"molinete/internal/check"
	"molinete/internal/diagnose/history"
	"molinete/internal/engine"
	"molinete/internal/i18n"
)

func (q *inquiry) brokenRules() (all []*symptom) {
	for _, rule := range q.report.Rules {
		if rule.Verdict != check.Violated || !slices.Contains(q.report.Asked, check.Rules) {
			continue
		}
		s := &symptom{result: rule.Result, rule: &rule.Rule, properties: []check.Property{check.Rules}}
		if rule.Trace != nil && rule.Start == q.report.Start {
			s.Run = history.Replay(q.ctx, rule.Start, *rule.Trace)
		}
		if all = append(all, s); s.Run != nil {
			q.runs = append(q.runs, s.Run)
		}
	}
	return all
}

// whyBroken only guesses, since a rule can be broken by a program that has no other mistake.
func (q *inquiry) whyBroken(s *symptom) []*Hypothesis {
	if len(s.Ops) == 0 {
		return nil
	}
	passed := s.All(func(op *history.Op) bool { return op.Kind == engine.EventTake })
	all := slices.Concat(q.untested(s, true), q.startsTooHigh(s.Run, passed), q.stale(s))
	for _, h := range all {
		h.guessed(true).harm = s.result.Summary
	}
	return all
}

func (q *inquiry) ruleAsBroken(s *symptom) *Hypothesis {
	h := &Hypothesis{Kind: brokenRule, title: i18n.M("finding.broken-rule", "rule", s.rule.Text), run: s.Run, result: s.result}
	h.concerning(s.rule.Text).detail = slices.Concat(s.result.Summary, s.result.Notes)
	if s.Run != nil && s.LoopFrom >= 0 {
		q.pointAtEnd(h, s)
	} else if s.Run != nil && len(s.Ops) > 0 {
		last := s.Ops[len(s.Ops)-1]
		if s.Exited() {
			h.step(s.Last(last.Index, func(op *history.Op) bool { return op.Changes() && strings.Contains(s.rule.Text, op.Place.Variable) }), "writes")
		} else {
			h.step(last, "breaks")
		}
		for _, thread := range s.result.Threads {
			h.step(s.Last(len(s.Ops), func(op *history.Op) bool { return op.Thread == thread && op.Kind == engine.EventEnter }), "enters")
		}
	}
	if h.line(s.rule.Pos, note("rule", nil)); len(h.places) == 0 {
		if main := q.Definition("main"); main != nil {
			h.line(q.Pos(main.Head.First), i18n.Message{})
		}
	}
	return h
}
