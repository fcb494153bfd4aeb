// Package sarif writes findings, and what the compiler had to say, as a log in SARIF 2.1.0. It has every member that
// GitHub's code scanning requires, as well as those that the schema does.
package sarif

import (
	"cmp"
	"net/url"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"molinete/internal/diagnose"
	"molinete/internal/diagnose/finding"
	"molinete/internal/engine"
	"molinete/internal/i18n"
	"molinete/internal/lang/diag"
	"molinete/internal/program"
	"molinete/internal/version"
)

const schema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"

// Input is what a log is made of.
type Input struct {
	Lang        i18n.Lang
	Findings    []diagnose.FindingDocument
	Diagnostics []diag.Diagnostic
	// MainFile is where a finding with no place is put, since GitHub refuses a result with none.
	MainFile string
	// Path gives a file's path as the log should have it: relative to the repository if it can be.
	Path func(file string) string
	// Shortfall, if not empty, says why the check may have missed something.
	Shortfall string
}

// Log makes the log, for encoding as JSON.
func (in Input) Log() any {
	r := run{Results: []result{}, ColumnKind: "unicodeCodePoints", Language: string(in.Lang)}
	r.Tool.Driver = driver{Name: "Molinete", Version: version.String(), Rules: []rule{}}
	for _, f := range in.Findings {
		in.add(&r, in.ofFinding(f))
	}
	for _, d := range in.Diagnostics {
		in.add(&r, in.ofDiagnostic(d))
	}
	r.Invocations = []invocation{{Successful: true}}
	if in.Shortfall != "" {
		r.Invocations[0].Notifications = []notification{{Level: finding.Warning, Message: text{in.Shortfall}}}
	}
	return log{Schema: schema, Version: "2.1.0", Runs: []run{r}}
}

// add also describes the result's rule, the first time that it is met.
func (in Input) add(r *run, next result) {
	rules := &r.Tool.Driver.Rules
	next.RuleIndex = slices.IndexFunc(*rules, func(known rule) bool { return known.ID == next.RuleID })
	if next.RuleIndex < 0 {
		title, help := text{strings.ReplaceAll(next.RuleID, "-", " ")}, text{in.Lang.T("report.sarif-help")}
		next.RuleIndex, *rules = len(*rules), append(*rules, rule{ID: next.RuleID, Short: title, Full: title, Help: help})
	}
	r.Results = append(r.Results, next)
}

func (in Input) ofFinding(f diagnose.FindingDocument) result {
	r := result{RuleID: string(f.Kind), Level: f.Severity, Message: text{strings.TrimSpace(f.Title + ". " + f.Detail)}}
	r.Locations = []location{in.at(in.MainFile, 1, "")}
	for i, place := range f.Places {
		here := in.at(place.File, place.Line, place.Note)
		if i == 0 {
			r.Locations[0] = here
			continue
		}
		here.ID = i
		r.Related = append(r.Related, here)
		r.Message.Text += "\n[" + linkText.Replace(cmp.Or(place.Note, place.File)) + "](" + strconv.Itoa(i) + ")" // GitHub shows only those that are linked.
	}
	if flows := in.threadFlows(f.Trace); len(flows) > 0 {
		r.CodeFlows = []codeFlow{{flows}}
	}
	if f.Fix != nil {
		r.Fixes = in.fixes(f.Fix.Summary, f.Fix.Edits)
	}
	return r
}

var linkText = strings.NewReplacer(`\`, `\\`, "[", `\[`, "]", `\]`)

func (in Input) ofDiagnostic(d diag.Diagnostic) result {
	r := result{RuleID: "compile-error", Level: finding.Error, Message: text{in.Lang.Text(d.Message)}}
	if d.Warning {
		r.RuleID, r.Level = "compile-warning", finding.Warning
	}
	r.Locations = []location{in.at(cmp.Or(d.File, in.MainFile), d.Line, "")}
	r.Locations[0].Physical.Region.StartColumn = d.Column
	if d.Fix != nil {
		r.Fixes = in.fixes(in.Lang.Text(d.Fix.Label), []program.FileEdits{{File: d.File, Edits: d.Fix.Edits}})
	}
	return r
}

// threadFlows has a flow for each thread. The order of execution says how they interleave.
func (in Input) threadFlows(steps []diagnose.StepDocument) (flows []threadFlow) {
	for order, step := range steps {
		name := engine.ThreadName(step.Thread)
		i := slices.IndexFunc(flows, func(flow threadFlow) bool { return flow.ID == name })
		if i < 0 {
			i, flows = len(flows), append(flows, threadFlow{ID: name})
		}
		words, importance := name+": "+step.Text, "unimportant"
		if step.Note != "" {
			words += " — " + step.Note
		}
		if step.Key {
			importance = "essential"
		}
		flows[i].Locations = append(flows[i].Locations, flowStep{in.at(step.File, step.Line, words), order + 1, importance})
	}
	return flows
}

func (in Input) fixes(summary string, files []program.FileEdits) []fix {
	f := fix{Description: text{summary}}
	for _, file := range files {
		c := change{Artifact: in.artifact(file.File)}
		for _, e := range file.Edits {
			c.Replacements = append(c.Replacements, replacement{region{e.Line, e.Column, e.Column + e.Length}, text{e.Text}})
		}
		if len(c.Replacements) > 0 {
			f.Changes = append(f.Changes, c)
		}
	}
	if len(f.Changes) == 0 {
		return nil
	}
	return []fix{f}
}

func (in Input) at(file string, line int, note string) location {
	l := location{Message: text{note}}
	l.Physical.Artifact, l.Physical.Region.StartLine = in.artifact(file), max(line, 1)
	return l
}

func (in Input) artifact(file string) artifact {
	path := in.Path(file)
	uri := url.URL{Path: filepath.ToSlash(path)}
	if filepath.IsAbs(path) {
		uri.Scheme, uri.Path = "file", "/"+strings.TrimPrefix(uri.Path, "/")
	}
	return artifact{uri.String()}
}
