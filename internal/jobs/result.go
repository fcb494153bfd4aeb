package jobs

import (
	"encoding/json"

	"molinete/internal/check"
	"molinete/internal/check/trace"
	"molinete/internal/diagnose"
	"molinete/internal/engine"
	"molinete/internal/i18n"
)

// MaxTraceMoves is the longest trace that a result carries. It is that of the longest saved run.
const MaxTraceMoves = 200_000

// Result is the answer to a job. It may be shared: do not change it.
type Result struct {
	// Refusal, if set, says why the program cannot run, and there is nothing else.
	Refusal Text `json:"refusal,omitempty"`
	// CutShort is whether a larger budget might give a better answer.
	CutShort bool `json:"cut_short,omitempty"`

	// Reports, by language, leave out the outcomes, which are the same in all. [Result.Report] joins the two.
	Reports  map[i18n.Lang]*check.Document `json:"reports,omitempty"`
	Outcomes []json.RawMessage             `json:"outcomes,omitempty"`
	// Traces has one for each violated property.
	Traces map[check.Property]*Trace `json:"traces,omitempty"`
	// RuleTraces has, for each rule, the run that violates it or that meets a "possible", or nil.
	RuleTraces []*Trace `json:"rule_traces,omitempty"`
	// Findings, by language, are set if the job's Depth asks for them. FindingTraces has the run of each, or nil.
	Findings      map[i18n.Lang]*diagnose.Listing `json:"findings,omitempty"`
	FindingTraces []*Trace                        `json:"finding_traces,omitempty"`
	// AnyModel is whether a check's answer is known to be that of all four memory models.
	AnyModel bool `json:"any_model,omitempty"`

	// Blame is set for a check that was too large to finish, if anything can be blamed.
	Blame *Blame `json:"blame,omitempty"`

	Advice *Advice    `json:"advice,omitempty"`
	Tally  *Histogram `json:"tally,omitempty"`
	// Reached is nil if no run was found to end in the outcome.
	Reached *Trace `json:"reached,omitempty"`
}

// Report gives the result of a check as check -json prints it.
func (r *Result) Report(lang i18n.Lang) diagnose.Report {
	report := *r.Reports[lang]
	report.Outcomes = append([]json.RawMessage{}, r.Outcomes...)
	return diagnose.Report{Document: &report, Listing: r.Findings[lang]}
}

// Text is something to be read, in each language.
type Text map[i18n.Lang]string

func textOf(say func(i18n.Lang) string) Text {
	text := Text{}
	for _, lang := range i18n.Languages {
		text[lang] = say(lang)
	}
	return text
}

// Trace is a run from the program's first instruction.
type Trace struct {
	// Length is the number of its moves. Past MaxTraceMoves they are left out.
	Length int `json:"length"`
	// Packed has the thread, kind and choice of each move, and how many times in a row it is made.
	Packed [][4]int `json:"packed,omitempty"`
	// LoopFrom is the index of the move from which the rest repeat for ever, or -1.
	LoopFrom int `json:"loop_from"`
}

func traceOf(start *engine.Machine, t trace.Trace) *Trace {
	packed := &Trace{Length: t.StemLength() + len(t.Loop), LoopFrom: -1}
	if t.Loops {
		packed.LoopFrom = t.StemLength()
	}
	if packed.TooLong() {
		return packed
	}
	for _, move := range t.Flatten(start, packed.Length) {
		entry := [4]int{move.Thread, int(move.Kind), move.Choice, 1}
		if last := len(packed.Packed) - 1; last >= 0 && [3]int(packed.Packed[last][:3]) == [3]int(entry[:3]) {
			packed.Packed[last][3]++
		} else {
			packed.Packed = append(packed.Packed, entry)
		}
	}
	return packed
}

// TooLong reports whether the moves were left out.
func (t *Trace) TooLong() bool { return t.Length > MaxTraceMoves }

// Moves unpacks the trace.
func (t *Trace) Moves() []engine.Move {
	var moves []engine.Move
	for _, entry := range t.Packed {
		for range entry[3] {
			moves = append(moves, engine.Move{Thread: entry[0], Kind: engine.MoveKind(entry[1]), Choice: entry[2]})
		}
	}
	return moves
}
