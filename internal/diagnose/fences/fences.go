// Package fences finds where fences go in a program that is right on sc and wrong on a weaker model.
//
// The method is counterexample-guided synthesis with a hitting set. It lists the places in the source that can take a
// fence (sites.go), and compiles the program once with a probe at each (probe.go). A counterexample shows the places
// at which a fence could have stopped it (suspects.go), so any fix must fence one of those. The cheapest set of places
// that has one for every counterexample so far (cover.go) is tried next, until a complete check of the edited source
// finds nothing. So each fence is the only one that stops some failing run, and none can be dropped.
package fences

import (
	"cmp"
	"context"
	"slices"
	"time"

	"molinete/internal/check"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/lang/diag"
	"molinete/internal/program"
)

// Status says how a search for fences ended.
type Status string

// The ways to end.
const (
	Fixed      Status = "mended"
	NotNeeded  Status = "not-needed"  // nothing fails, but for races that sc has too
	CannotHelp Status = "cannot-help" // what fails does so on sc too, or where no fence can be written
	Unfinished Status = "unfinished"
)

// Result is the answer to "where do fences go?".
type Result struct {
	Status  Status
	Summary []i18n.Message
	// The rest is set only when the Status is Fixed.
	Fences []Fence
	Fixes  map[string]*diag.Fix // by the name of the file
	Source program.Spec         // with the fences in it
}

// Fence is one fence to add.
type Fence struct {
	File  string
	Line  int          // of the code that it follows, in the source as it was
	Where i18n.Message // such as "mfence() after line 12: turn = other;"
}

// Find fixes the source for the model of its setup. Afterwards every property that holds on sc holds on that model,
// and unless the options name properties, there is no outcome that sc lacks. The timeout is for the whole search.
func Find(ctx context.Context, source program.Spec, options check.Options) *Result {
	timeout := cmp.Or(options.Timeout, check.DefaultTimeout)
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	s := &search{source: source.Clean(), options: options, began: time.Now(), model: source.Machine.WithDefaults().Model}
	switch {
	case s.model == hw.SC:
		return answer(NotNeeded, i18n.M("fences.on-sc"))
	case source.IsLitmus():
		return answer(CannotHelp, i18n.M("fences.litmus"))
	}
	result := s.run(ctx)
	if result.Status == Unfinished && time.Since(s.began) > timeout*3/4 {
		result.Summary = []i18n.Message{i18n.M("fences.out-of-time", "time", timeout.Round(time.Millisecond).String())}
	}
	return result
}

func answer(status Status, summary ...i18n.Message) *Result {
	return &Result{Status: status, Summary: summary}
}

func unfinished(reason any) *Result {
	return answer(Unfinished, i18n.M("fences.unfinished", "reason", reason))
}

// conclude words the result, once the source with the chosen fences has passed.
func (s *search) conclude(chosen []int) *Result {
	r := answer(Fixed)
	switch {
	case len(chosen) > 0:
		r.Source, r.Fixes = s.edit(chosen)
		r.Summary = append(r.Summary, i18n.M("fences.mended", "count", len(chosen), "model", s.modelName(), "what", s.fixedList()))
	case len(s.failOnSC) > 0:
		return answer(CannotHelp, s.stillFailing())
	default:
		r = answer(NotNeeded, i18n.M("fences.not-needed", "model", s.modelName()))
	}
	for _, i := range chosen {
		r.Fences = append(r.Fences, s.sites[i].describe(s.source))
	}
	if len(s.failOnSC) > 0 {
		r.Summary = append(r.Summary, s.stillFailing())
	}
	if s.racesOnSC {
		r.Summary = append(r.Summary, i18n.M("fences.races-stay"))
	}
	return r
}

func (s *search) modelName() i18n.Message { return i18n.M("challenge.model-" + string(s.model)) }

func (s *search) stillFailing() i18n.Message {
	return i18n.M("fences.fails-on-sc", "what", titles(s.failOnSC), "count", len(s.failOnSC))
}

func (s *search) fixedList() i18n.List {
	list := titles(slices.DeleteFunc(slices.Clone(s.goals), func(p check.Property) bool { return !slices.Contains(s.broken, p) }))
	if slices.Contains(s.broken, sameOutcomes) {
		list = append(list, i18n.M("fences.outcomes"))
	}
	return list
}

func titles(properties []check.Property) i18n.List {
	var list i18n.List
	for _, p := range properties {
		list = append(list, i18n.M("fences.quoted", "name", p.Title()))
	}
	return list
}

// Document is a result in one language, as JSON has it.
type Document struct {
	Status  Status              `json:"status"`
	Summary string              `json:"summary"`
	Fences  []FenceDocument     `json:"fences,omitempty"`
	Edits   []program.FileEdits `json:"edits,omitempty"`
}

// FenceDocument is a Fence in one language.
type FenceDocument struct {
	File string `json:"file"`
	Line int    `json:"line"`
	Text string `json:"text"`
}

// In puts the result into a language.
func (r *Result) In(language i18n.Lang) *Document {
	d := &Document{Status: r.Status, Summary: language.Sentences(r.Summary), Edits: r.Source.ListEdits(r.Fixes)}
	for _, f := range r.Fences {
		d.Fences = append(d.Fences, FenceDocument{f.File, f.Line, language.Text(f.Where)})
	}
	return d
}
