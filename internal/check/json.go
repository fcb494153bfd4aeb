package check

import (
	"encoding/json"
	"math"

	"molinete/internal/check/explain"
	"molinete/internal/engine"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// Document is a report in one language, as check -json prints it.
type Document struct {
	Complete    bool                         `json:"complete"`
	Reason      string                       `json:"reason,omitempty"`
	NothingRan  bool                         `json:"nothing_ran,omitempty"` // for lack of arguments or input; the Reason says what to supply
	States      int                          `json:"states"`
	Transitions int                          `json:"transitions"`
	Runs        int                          `json:"runs,omitempty"`
	Seconds     float64                      `json:"seconds"`
	Properties  map[Property]*ResultDocument `json:"properties"`
	Outcomes    []json.RawMessage            `json:"outcomes"`
	Rules       []RuleDocument               `json:"rules"`
	Arbitrary   []string                     `json:"arbitrary,omitempty"`
	Possible    map[string]bool              `json:"possible"`
	AnyModel    bool                         `json:"any_model,omitempty"`
	Growth      []Growth                     `json:"growth,omitempty"`
	OutputsDocument
}

// ResultDocument is a Result in one language.
type ResultDocument struct {
	Verdict   Verdict             `json:"verdict"`
	Kind      string              `json:"kind,omitempty"`
	Summary   string              `json:"summary,omitempty"`
	Notes     []string            `json:"notes,omitempty"`
	Coffman   []ConditionDocument `json:"coffman,omitempty"`
	Variables []string            `json:"variables,omitempty"`
	Trace     []StepDocument      `json:"trace,omitzero"`
	LoopFrom  *int                `json:"loop_from,omitempty"`
}

// ConditionDocument is one of Coffman's conditions.
type ConditionDocument struct {
	Name string `json:"name"`
	How  string `json:"how"`
}

// StepDocument is one line of a trace.
type StepDocument struct {
	Thread  int    `json:"thread"`
	File    string `json:"file,omitempty"` // only outside the first file
	Line    int    `json:"line"`
	Text    string `json:"text"`
	Move    string `json:"move,omitempty"`
	Choice  int    `json:"choice,omitempty"`
	Omitted int    `json:"omitted,omitempty"`
}

// In puts the report into a language.
func (r *Report) In(lang i18n.Lang) *Document {
	d := &Document{
		Complete: r.Complete, States: r.States, Transitions: r.Transitions, Runs: r.Runs,
		Seconds:    float64(r.Elapsed.Microseconds()) / 1e6,
		Properties: map[Property]*ResultDocument{}, Outcomes: []json.RawMessage{}, Possible: r.Possible, Growth: r.Growth,
		Arbitrary: r.Arbitrary, NothingRan: r.Shortfall == NothingRan, AnyModel: r.AnyModel,
		Rules: r.rulesIn(lang), OutputsDocument: r.outputsIn(lang),
	}
	if !r.Complete {
		d.Reason = lang.Text(r.Reason)
	}
	for p, result := range r.Results {
		d.Properties[p] = result.in(lang, r.Program)
	}
	for _, outcome := range r.Outcomes {
		d.Outcomes = append(d.Outcomes, OutcomeJSON(r.Program, outcome.Values))
	}
	return d
}

func (r *Result) in(lang i18n.Lang, program *isa.Program) *ResultDocument {
	d := &ResultDocument{Verdict: r.Verdict, Kind: r.Kind, Summary: lang.Sentences(r.Summary), Variables: r.Variables}
	for _, note := range r.Notes {
		d.Notes = append(d.Notes, lang.Text(note))
	}
	for _, condition := range r.Coffman {
		d.Coffman = append(d.Coffman, ConditionDocument{lang.Text(condition.Name), lang.Text(condition.How)})
	}
	if r.Trace == nil {
		return d
	}
	if r.Trace.Loops {
		d.LoopFrom = &r.LoopFrom
	}
	d.Trace = StepsIn(lang, program, r.Steps)
	return d
}

// StepsIn puts the lines of a trace into a language.
func StepsIn(lang i18n.Lang, program *isa.Program, steps []explain.Step) []StepDocument {
	lines := []StepDocument{}
	for _, step := range steps {
		line := StepDocument{Thread: step.Move.Thread, Line: step.Pos.Line, Text: lang.Text(step.Text), Omitted: step.Omitted}
		if step.Omitted == 0 {
			line.Move, line.Choice = step.Move.Kind.String(), step.Move.Choice
		}
		if step.Pos.File > 0 {
			line.File = program.Files[step.Pos.File].Name
		}
		lines = append(lines, line)
	}
	return lines
}

// OutcomeJSON spells an outcome as an object, with the globals in the order of the source.
func OutcomeJSON(program *isa.Program, outcome engine.Outcome) json.RawMessage {
	text := append(make([]byte, 0, 2*len(outcome)+256), '{')
	for name, value := range outcome.Values(program) {
		if len(text) > 1 {
			text = append(text, ',')
		}
		quoted, _ := json.Marshal(name) //nolint:errchkjson // a string cannot fail
		text = value.Append(append(append(text, quoted...), ':'), ',', math.MaxInt)
	}
	return append(text, '}')
}
