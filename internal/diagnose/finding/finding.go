// Package finding has the type of a finding: one cause of what is wrong with a program, however many properties it
// breaks. It is in no language yet.
package finding

import (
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
	Fix      *Fix
}

// Fix is an edit that a check has shown to remove a finding and add none.
type Fix struct {
	Summary i18n.Message
	Edits   []program.FileEdits
	Spec    program.Spec // with the edits made
}
