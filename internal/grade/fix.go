package grade

// "Fix it": the student's regions go into the teacher's text, are held to the rules, and the result is checked on
// each required model.

import (
	"context"
	"slices"
	"time"

	"molinete/internal/check"
	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/session/saved"
)

// implied are the properties that every fix must have: a run that crashes or hangs breaks nothing after that.
var implied = []check.Property{check.Assertions, check.FaultFree, check.DeadlockFree, check.StuckFree}

func (c *Challenge) judgeFix(ctx context.Context, text string, limits Limits) Result {
	h, err := c.harness()
	if err != nil {
		return resultOf(err)
	}
	spliced, strayed, err := h.splice(text)
	if err != nil {
		return resultOf(err)
	}
	result := h.judge(ctx, spliced, limits)
	if result.Run == nil {
		doc := h.with(spliced)
		result.Run = &doc
	}
	if strayed {
		return result.adding(i18n.M("challenge.strayed"))
	}
	return result
}

func (h *harness) judge(ctx context.Context, l layout, limits Limits) Result {
	if err := h.with(l).Validate(); err != nil {
		return resultOf(err)
	}
	if err := h.admit(l); err != nil {
		return resultOf(err)
	}
	deadline, models := time.Now().Add(limits.Timeout), h.models()
	var passed []hw.Model
	var undetermined *Result
	for i, model := range models {
		limits.Timeout = max(time.Until(deadline)/time.Duration(len(models)-i), time.Millisecond)
		result := h.judgeOn(ctx, l, model, limits)
		result.Model, result.Passed = model, passed
		switch result.Status {
		case Solved:
			passed = append(passed, model)
		case Undetermined:
			undetermined = &result // another model may yet show a counterexample, which says more
		default:
			return result
		}
	}
	if undetermined != nil {
		return *undetermined
	}
	return verdict(Solved, i18n.M("challenge.fixed"))
}

func (h *harness) judgeOn(ctx context.Context, l layout, model hw.Model, limits Limits) Result {
	doc, original := h.with(l), h.with(h.layout)
	doc.Machine.Model, original.Machine.Model = model, model
	start, err := h.boot(doc)
	if err != nil {
		return resultOf(err)
	}
	properties := slices.Concat(h.Properties, implied)
	report := check.Run(ctx, start, check.Options{Properties: properties, Timeout: limits.Timeout, Memory: limits.Memory})
	if result, failed := firstFailure(report, properties, doc, start); failed {
		return result
	}
	teachers, err := h.boot(original)
	if err != nil {
		return resultOf(err)
	}
	ctx, cancel := context.WithTimeout(ctx, limits.Timeout)
	defer cancel()
	coverage := coverageOf(ctx, teachers, h.layout.regions())
	if coverage.ends && len(report.Outcomes) == 0 {
		return verdict(Failed, i18n.M("challenge.never-ends"))
	}
	return coverage.judge(ctx, start, l.regions(), h.Protected)
}

func firstFailure(report *check.Report, properties []check.Property, doc saved.Document, start *engine.Machine) (Result, bool) {
	model := ModelName(doc.Machine.Model)
	for _, bad := range []check.Verdict{check.Violated, check.Unknown, check.NotApplicable} {
		at := slices.IndexFunc(properties, func(p check.Property) bool { return report.Results[p].Verdict == bad })
		if at < 0 {
			continue
		}
		p, found := properties[at], report.Results[properties[at]]
		var result Result
		switch bad {
		case check.Violated:
			result = verdict(Failed, i18n.M("challenge.violated", "property", p.Title(), "model", model))
			result.Run = counterexample(doc, start, found)
		case check.Unknown:
			result = verdict(Undetermined, i18n.M("challenge.undetermined", "model", model))
		default:
			result = verdict(Failed, i18n.M("challenge.not-applicable", "property", p.Title()))
		}
		result.Property = p
		return result.adding(found.Summary...), true
	}
	return Result{}, false
}

func counterexample(doc saved.Document, start *engine.Machine, found *check.Result) *saved.Document {
	moves, loopFrom := found.Trace.Flatten(start, saved.MaxSteps), -1
	if stem := found.Trace.StemLength(); found.Trace.Loops && len(moves) == stem+len(found.Trace.Loop) {
		loopFrom = stem
	}
	doc = doc.WithTrace(moves, loopFrom)
	return &doc
}
