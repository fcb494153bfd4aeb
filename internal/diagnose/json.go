package diagnose

import (
	"molinete/internal/check"
	"molinete/internal/diagnose/finding"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/program"
)

// Report is a check with its findings in one language, as check -json prints it.
type Report struct {
	*check.Document
	*Listing
}

// Listing is a [Diagnosis] in one language.
type Listing struct {
	Findings  []FindingDocument `json:"findings"`
	Unreached []PlaceDocument   `json:"unreached,omitzero"`
}

// FindingDocument is a finding in one language.
type FindingDocument struct {
	Kind       finding.Kind      `json:"kind"`
	Severity   finding.Severity  `json:"severity"`
	Frequency  finding.Frequency `json:"frequency,omitempty"`
	Title      string            `json:"title"`
	Detail     string            `json:"detail"`
	Places     []PlaceDocument   `json:"places"`
	Properties []check.Property  `json:"properties"`
	Trace      []StepDocument    `json:"trace,omitzero"`
	LoopFrom   *int              `json:"loop_from,omitempty"`
	Fix        *FixDocument      `json:"fix,omitempty"`
}

// PlaceDocument is a line of the source.
type PlaceDocument struct {
	File string `json:"file"`
	Line int    `json:"line"`
	Note string `json:"note,omitempty"`
}

// StepDocument is one line of a finding's trace. It always names its file.
type StepDocument struct {
	check.StepDocument
	Key  bool   `json:"key,omitempty"` // it is one of the few that matter
	Note string `json:"note,omitempty"`
}

// FixDocument is a fix in one language.
type FixDocument struct {
	Summary string              `json:"summary"`
	Edits   []program.FileEdits `json:"edits"`
}

// In puts the diagnosis into a language.
func (d *Diagnosis) In(lang i18n.Lang) *Listing {
	listing := &Listing{Findings: []FindingDocument{}}
	for _, f := range d.Findings {
		listing.Findings = append(listing.Findings, d.findingIn(lang, f))
	}
	if d.Unreached != nil {
		listing.Unreached = []PlaceDocument{}
	}
	for _, pos := range d.Unreached {
		listing.Unreached = append(listing.Unreached, PlaceDocument{File: d.FileOf(pos), Line: pos.Line})
	}
	return listing
}

// FileOf names the file of a place.
func (d *Diagnosis) FileOf(pos isa.Pos) string { return d.subject.Report.Program.Files[pos.File].Name }

func (d *Diagnosis) findingIn(lang i18n.Lang, f finding.Finding) FindingDocument {
	doc := FindingDocument{
		Kind: f.Kind, Severity: f.Severity, Frequency: f.Frequency, Title: lang.Text(f.Title), Detail: lang.Sentences(f.Detail),
		Places: []PlaceDocument{}, Properties: append([]check.Property{}, f.Properties...),
	}
	for _, place := range f.Places {
		doc.Places = append(doc.Places, PlaceDocument{d.FileOf(place.Pos), place.Pos.Line, lang.Text(place.Note)})
	}
	if f.Fix != nil {
		doc.Fix = &FixDocument{lang.Text(f.Fix.Summary), f.Fix.Edits}
	}
	if f.Trace == nil {
		return doc
	}
	if doc.Trace = []StepDocument{}; f.Trace.Loops {
		doc.LoopFrom = &f.LoopFrom
	}
	for i, step := range check.StepsIn(lang, d.subject.Report.Program, f.Steps) {
		step.File = d.FileOf(f.Steps[i].Pos)
		doc.Trace = append(doc.Trace, StepDocument{StepDocument: step})
	}
	for _, key := range f.Story {
		doc.Trace[key.Step].Key, doc.Trace[key.Step].Note = true, lang.Text(key.Note)
	}
	return doc
}
