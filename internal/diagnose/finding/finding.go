// Package finding has the type of a finding: one cause of what is wrong with a program, however many properties it
// breaks. It is in no language yet.
package finding

import (
	"slices"

	"molinete/internal/check"
	"molinete/internal/check/explain"
	"molinete/internal/check/trace"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/program"
)

// Kind is the stable name of a kind of cause, such as "lock-not-released".
type Kind string

// Severity says how sure it is that a finding is a bug.
type Severity string

// The severities, the most serious first.
const (
	Error   Severity = "error"   // a property is violated and harm follows
	Warning Severity = "warning" // very likely a bug, whether or not a property is violated
	Note    Severity = "note"    // worth knowing
)

// Frequency says how many runs meet a finding. It is empty when the search cannot tell.
type Frequency string

// The frequencies.
const (
	Always    Frequency = "always"
	Sometimes Frequency = "sometimes"
)

// MaxPlaces is the most places that a finding names.
const MaxPlaces = 5

// Place is a line of the user's source, with what happens there.
type Place struct {
	Pos  isa.Pos
	Note i18n.Message
}

// KeyStep is a step that matters.
type KeyStep struct {
	Step int          // an index into the finding's Steps
	Note i18n.Message // why it matters; it may be the zero message
}

// Finding is one cause.
type Finding struct {
	Kind      Kind
	Severity  Severity
	Frequency Frequency
	Title     i18n.Message
	Detail    []i18n.Message
	// Places begin with where the student should look in order to mend it.
	Places     []Place
	Properties []check.Property
	// Trace, if there is one, runs on until the harm shows. Steps lists it, and LoopFrom is an index into them.
	Trace    *trace.Trace
	Steps    []explain.Step
	LoopFrom int
	// Story is the handful of Steps that matter, in their order.
	Story []KeyStep
	// About names the variables and locks concerned. A warning about none but those of an error is part of that error.
	About []string
	Fix   *Fix
}

// Fix is an edit that a check has shown to remove a finding and add none.
type Fix struct {
	Summary i18n.Message
	Edits   []program.FileEdits
	Spec    program.Spec // with the edits made
}

// Rank is 0 for the most serious severity, and rises from there.
func (s Severity) Rank() int { return slices.Index([]Severity{Error, Warning, Note}, s) }

// Covers reports whether another finding, which is no more serious, has the same cause: it begins at one of this one's
// lines, or is about nothing but what this one is about.
func (f Finding) Covers(other Finding) bool {
	if f.Severity.Rank() > other.Severity.Rank() {
		return false
	}
	if len(other.Places) > 0 && f.Names(other.Places[0].Pos) {
		return true
	}
	return len(other.About) > 0 && !slices.ContainsFunc(other.About, func(name string) bool { return !slices.Contains(f.About, name) })
}

// Names reports whether one of the finding's places is on that line.
func (f Finding) Names(line isa.Pos) bool {
	return slices.ContainsFunc(f.Places, func(p Place) bool { return p.Pos.File == line.File && p.Pos.Line == line.Line })
}
