package session

import (
	"context"
	"errors"
	"slices"
	"time"

	"molinete/internal/engine"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c/source"
	"molinete/internal/lang/diag"
	"molinete/internal/limits/turns"
	"molinete/internal/program"
	"molinete/internal/session/history"
	"molinete/internal/session/saved"
)

// MaxReplayTime is how long the moves of a document may take to replay, not counting waits for a turn.
const MaxReplayTime = 30 * time.Second

// Program is a document without its moves, whose version is the format of its run, and what the compiler made of it.
type Program struct {
	Document    saved.Document
	Diagnostics []diag.Diagnostic
	// Compiles is whether the machine can run it.
	Compiles bool

	scenario saved.Scenario // nil unless the source is still that of a scenario
	litmus   bool
	files    []isa.File
	rewrites []isa.Rewrite
	// Estimates of its memory: the texts, and the compiled code, which lasts only as long as a machine does.
	textBytes, codeBytes int
}

// Compile checks and compiles a document for a new run. The machine is nil unless the program compiles.
func (h *Host) Compile(doc saved.Document) (*Program, *engine.Machine, error) {
	ctx, end := h.Turns.Begin(context.Background(), MaxReplayTime)
	defer end()
	return h.compile(ctx, doc, saved.Version)
}

func (h *Host) compile(ctx context.Context, doc saved.Document, format int) (*Program, *engine.Machine, error) {
	if err := doc.Validate(); err != nil {
		return nil, nil, err
	}
	doc = doc.In(format)
	doc.Moves, doc.Step, doc.LoopFrom = nil, nil, nil
	p, spec := &Program{Document: cleaned(doc, format)}, doc.SpecIn(format)
	h.findScenario(p)
	spec.Host.Yield = h.Turns.GiveWay
	p.litmus, p.textBytes = spec.IsLitmus(), len(doc.Input)
	for _, file := range spec.Files {
		p.textBytes += 2 * len(file.Text)
	}
	code, diagnostics := spec.CompileShared()
	if p.Diagnostics = diagnostics; code == nil {
		return p, nil, nil
	}
	p.files, p.rewrites = code.Files, code.Rewrites
	var globals int
	p.codeBytes, globals = weigh(code)
	if err := turns.Reserve(ctx, p.codeBytes+min(globals, engine.MaxServedMemory)); err != nil {
		return nil, nil, err
	}
	m, err := spec.Start(code, diagnostics)
	if mistake, unlinked := errors.AsType[*program.SourceError](err); unlinked {
		p.Diagnostics = append([]diag.Diagnostic{mistake.Diagnostic}, diagnostics...)
		return p, nil, nil
	}
	p.Compiles = err == nil
	return p, m, err
}

// weigh estimates the memory of a program's code, and of the globals that a machine will give it.
func weigh(program *isa.Program) (code, globals int) {
	const instructionBytes = 160
	for _, f := range program.Funcs {
		code += len(f.Code) * instructionBytes
	}
	for _, g := range program.Globals {
		globals += g.Type.Size
	}
	return min(code, engine.MaxServedMemory), globals
}

// cleaned gives the files as the compiler reads them, so that a listing's lines are the program's.
func cleaned(doc saved.Document, format int) saved.Document {
	spec := doc.SpecIn(format)
	clean := func(text string) string { return spec.CleanText(source.ToUTF8([]byte(text))) }
	doc.Source, doc.Files = clean(doc.Source), slices.Clone(doc.Files)
	for i, file := range doc.Files {
		doc.Files[i].Text = clean(file.Text)
	}
	return doc
}

// Load compiles a document and replays its moves. The run is nil unless the program compiles.
func (h *Host) Load(ctx context.Context, doc saved.Document) (*Program, *history.Run, error) {
	ctx, end := h.Turns.Begin(ctx, MaxReplayTime)
	defer end()
	program, run, err := h.loadIn(ctx, doc, doc.Format())
	if err != nil || doc.Format() == saved.Version || replayed(run) {
		return program, run, err
	}
	// A client that was written for format 1 may have put the moves of a new run into a document of its own.
	present, again, err := h.loadIn(ctx, doc, saved.Version)
	if err == nil && replayed(again) {
		return present, again, nil
	}
	return program, run, nil
}

func replayed(run *history.Run) bool { return run != nil && run.Divergence() == nil }

func (h *Host) loadIn(ctx context.Context, doc saved.Document, format int) (*Program, *history.Run, error) {
	program, m, err := h.compile(ctx, doc, format)
	if err != nil || m == nil {
		return program, nil, err
	}
	doc.Scene = program.Document.Scene
	run, err := history.Open(ctx, m, &doc)
	if errors.Is(err, turns.ErrOutOfTime) {
		err = errors.Join(saved.ErrTooLarge, i18n.M("run.replay-too-slow", "seconds", MaxReplayTime.Seconds()))
	}
	return program, run, err
}

// FirstError is the diagnostic that keeps the program from running.
func (p *Program) FirstError() diag.Diagnostic {
	for _, diagnostic := range p.Diagnostics {
		if !diagnostic.Warning {
			return diagnostic
		}
	}
	return diag.Diagnostic{}
}

// Analysis is what the editor shows of a program.
type Analysis struct {
	Compiles    bool         `json:"compiles"`
	Diagnostics []Diagnostic `json:"diagnostics"`
	Constants   []Constant   `json:"constants"`
}

// Diagnostic is an error or a warning, in the reader's language.
type Diagnostic struct {
	File    string `json:"file"`
	Line    int    `json:"line"`
	Column  int    `json:"column"`
	Warning bool   `json:"warning,omitempty"`
	Message string `json:"message"`
	Fix     *Fix   `json:"mend,omitempty"`
}

// Fix is the edits that put a diagnostic right.
type Fix struct {
	Label string      `json:"label"`
	Edits []diag.Edit `json:"edits"`
}

// Constant is a #define whose value is a number.
type Constant struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Analysis describes the program to a reader.
func (p *Program) Analysis(reader i18n.Lang) Analysis {
	analysis := Analysis{Compiles: p.Compiles, Diagnostics: []Diagnostic{}, Constants: []Constant{}}
	for _, d := range p.Diagnostics {
		shown := Diagnostic{File: d.File, Line: d.Line, Column: d.Column, Warning: d.Warning, Message: reader.Text(d.Message)}
		if d.Fix != nil {
			shown.Fix = &Fix{reader.Text(d.Fix.Label), d.Fix.Edits}
		}
		analysis.Diagnostics = append(analysis.Diagnostics, shown)
	}
	for _, constant := range p.Document.Constants() {
		analysis.Constants = append(analysis.Constants, Constant{constant.Name, constant.Value})
	}
	return analysis
}
