package cli

// The last words of a report. They may reassure only if nothing was found, and then they say how far that goes.

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"molinete/internal/check"
	"molinete/internal/diagnose/finding"
	"molinete/internal/diagnose/shrink"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/program"
)

func (c *console) printSummary(f findings, source program.Spec, wholeTraces bool) {
	counts := map[finding.Severity]int{finding.Warning: len(c.diagnostics)}
	for _, found := range f.diagnosis.Findings {
		counts[found.Severity]++
	}
	var counted i18n.List
	for _, severity := range []finding.Severity{finding.Error, finding.Warning} {
		if counts[severity] > 0 {
			counted = append(counted, i18n.M("report.count-"+string(severity), "count", counts[severity]))
		}
	}
	var sentences []i18n.Message
	switch r := f.report; {
	case len(counted) > 0:
		sentences = append(sentences, i18n.M("report.found", "findings", counted))
		if len(c.diagnostics) > 0 {
			sentences = append(sentences, i18n.M("report.from-compiler", "count", len(c.diagnostics)))
		}
		if !wholeTraces && slices.ContainsFunc(f.diagnosis.Findings, func(found finding.Finding) bool { return found.Trace != nil }) {
			sentences = append(sentences, i18n.M("report.try-trace"))
		}
	case r.Shortfall == check.NothingRan || r.Has(check.Violated) && len(f.diagnosis.Findings) == 0:
		return
	case !r.Complete:
		sentences = append(sentences, i18n.M("report.nothing-so-far"))
	case r.Has(check.Violated):
		sentences = append(sentences, i18n.M("report.harmless"), f.extent(source), f.leftOut(source))
	default:
		sentences = append(sentences, i18n.M("report.all-well"), f.extent(source), f.leftOut(source))
	}
	if ends := f.report.Results[check.Termination]; len(counted) == 0 && ends != nil && ends.Verdict == check.NotApplicable {
		sentences = slices.Insert(sentences, min(len(sentences), 2), i18n.M("report.never-ends"))
	}
	c.blankLine()
	c.paragraph("", c.lang.Sentences(sentences))
}

// extent says at which sizes, and with which input, the program was checked.
func (f findings) extent(source program.Spec) i18n.Message {
	const longestShown = 40
	if f.shrunk != nil && f.shrunk.Found {
		source = f.shrunk.Source
	}
	sizes, input, arguments := i18n.M("report.sizes-as-written"), i18n.M("report.no-input"), i18n.M("report.no-arguments")
	if names := shrink.NameSizes(source); len(names) > 0 {
		sizes = i18n.M("report.sizes", "sizes", names)
	}
	if text := cmp.Or(f.input, source.Input); text != "" {
		runes := []rune(text)
		input = i18n.M("report.input", "text", strconv.QuoteToGraphic(string(runes[:min(len(runes), longestShown)]))+strings.Repeat("…", min(len(runes)/(longestShown+1), 1)))
	}
	if len(source.Args) > 0 {
		arguments = i18n.M("report.arguments", "text", clip(strings.Join(source.Args, " "), longestShown))
	}
	return i18n.M("report.extent", "sizes", sizes, "input", input, "arguments", arguments)
}

// leftOut lists what the check says nothing of.
func (f findings) leftOut(source program.Spec) i18n.Message {
	r, machine := f.report, source.Machine.WithDefaults()
	list := i18n.List{i18n.M("report.other-sizes")}
	add := func(left bool, id string) {
		if left {
			list = append(list, i18n.M(id))
		}
	}
	add(slices.ContainsFunc(check.DefaultProperties, func(p check.Property) bool { return r.Results[p] == nil }), "report.other-properties")
	add(r.Coverage == nil, "report.warnings")
	add(machine.Model != hw.Weak && !r.AnyModel, "report.weaker-models")
	add(machine.Cores > 0, "report.more-cores")
	add(!machine.Spurious && (r.Program.Calls("pthread_cond_wait") || r.Program.Calls("pthread_cond_timedwait")), "report.spurious")
	add(!source.Optimise && r.Has(check.Violated), "report.optimiser")
	add(!r.Program.Calls("__assert_fail") && !r.Program.Has(isa.Excludes) && len(r.Program.Rules) == 0, "report.intent")
	return i18n.M("report.left-out", "things", list)
}
