// Package saved defines the document in which a run is stored, shared and kept by a tab.
//
// It must open in every later release. So it holds the source and the moves, never a state, and its fields may be
// added to but not changed.
package saved

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"molinete/internal/engine"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c"
	"molinete/internal/program"
)

// The limits on a document.
const (
	MaxSourceBytes = 1 << 20 // of all its files together
	MaxInputBytes  = 1 << 20 // of its standard input, arguments, rules and defines together
	MaxFiles       = 64
	MaxSteps       = 200_000
	maxConstants   = 24
	maxLabelBytes  = 200 // of a file's name, the scenario's or the scene's
)

// DefaultName is the name of a main file that has none.
const DefaultName = "main.c"

// ErrTooLarge is joined to the message of a document that is past a limit.
var ErrTooLarge = errors.New("past a limit")

// Document is a program, the machine that it runs on, and the moves made so far.
type Document struct {
	Version  int               `json:"version,omitempty"`
	Source   string            `json:"source"`
	Name     string            `json:"name,omitempty"`  // of the file that Source is
	Files    []isa.File        `json:"files,omitempty"` // further .c and .h files
	Defines  map[string]string `json:"defines,omitempty"`
	Machine  engine.Config     `json:"machine" tstype:",optional"`
	Optimise bool              `json:"optimise,omitempty"`
	Args     []string          `json:"args,omitempty"`
	Input    string            `json:"input,omitempty"`
	// Rules are besides those in the source's comments.
	Rules []string `json:"rules,omitempty"`
	// RulesOptional is set for a source from before there were rules. If a "// rule:" comment of it does not compile,
	// they are all only comments.
	RulesOptional bool   `json:"rules_optional,omitempty"`
	Seed          uint64 `json:"seed,omitempty"`
	// Scenario is the one that the source began as. It names the threads.
	Scenario string `json:"scenario,omitempty"`
	// Scene is the scene's name and arguments. If it is empty, the scene is worked out from the program.
	Scene string `json:"scene,omitempty"`
	// Moves start at the program's first instruction. With none, the run opens with main's set-up done.
	Moves []Move `json:"moves,omitempty"`
	// Step is how many of the moves have been made. It defaults to all.
	Step *int `json:"step,omitempty"`
	// LoopFrom, if set, says that the moves from that index on lead back to the state before them.
	LoopFrom *int `json:"loop_from,omitempty"`
}

// Scenario is what the course tells a reader about the program that a document began as.
type Scenario interface {
	Title(i18n.Lang) string
	TopicTitle(i18n.Lang) string
	About(i18n.Lang) string
	Hint(i18n.Lang) string
	ThreadNames(i18n.Lang) []string
	OpeningComment() string
}

// Sources lists the program's files, the main one first.
func (d Document) Sources() []isa.File {
	return append([]isa.File{{Name: cmp.Or(d.Name, DefaultName), Text: d.Source}}, d.Files...)
}

// Spec is the document's program, with the memory that a server allows it.
func (d Document) Spec() program.Spec {
	return program.Spec{
		Files: d.Sources(), Defines: d.Defines, Optimise: d.Optimise, Machine: d.Machine, Args: d.Args, Input: d.Input,
		Rules: d.Rules, Comments: d.ruleComments(), Host: program.Host{Memory: engine.MaxServedMemory},
	}
}

// Constants lists the first of the program's integer #defines, with the values that Defines gives them.
func (d Document) Constants() []c.Constant {
	var all []c.Constant
	for _, file := range d.Sources() {
		for _, constant := range c.Constants(file.Text) {
			if value, overridden := d.Defines[constant.Name]; overridden {
				constant.Value = value
			}
			all = append(all, constant)
		}
	}
	return all[:min(len(all), maxConstants)]
}

// Validate checks all that can be checked without compiling. Its error is, or wraps, an [i18n.Message].
func (d Document) Validate() error {
	if d.Version < 0 || d.Version > Version {
		return i18n.M("run.newer-version", "version", d.Version)
	}
	return cmp.Or(d.checkSizes(), d.checkNames(), d.Machine.Validate(), d.checkMoves())
}

func (d Document) checkSizes() error {
	source, input := len(d.Source), len(d.Input)
	for _, file := range d.Files {
		source += len(file.Text)
	}
	for _, arg := range slices.Concat(d.Args, d.Rules) {
		input += len(arg) + 1
	}
	for name, value := range d.Defines {
		input += len(name) + len(value)
	}
	switch {
	case source > MaxSourceBytes:
		return errors.Join(ErrTooLarge, i18n.M("run.source-too-large", "limit", MaxSourceBytes>>20))
	case input > MaxInputBytes:
		return errors.Join(ErrTooLarge, i18n.M("run.input-too-large", "limit", MaxInputBytes>>20))
	case len(d.Files) >= MaxFiles:
		return errors.Join(ErrTooLarge, i18n.M("run.too-many-files", "limit", MaxFiles))
	case len(d.Moves) > MaxSteps:
		return errors.Join(ErrTooLarge, i18n.M("run.too-many-moves", "limit", MaxSteps))
	case max(len(d.Scenario), len(d.Scene)) > maxLabelBytes:
		return i18n.M("run.label-too-long", "limit", maxLabelBytes)
	default:
		return nil
	}
}

func (d Document) checkNames() error {
	seen := map[string]bool{}
	for _, file := range d.Sources() {
		switch {
		case len(file.Name) > maxLabelBytes:
			return i18n.M("run.label-too-long", "limit", maxLabelBytes)
		case strings.TrimSpace(file.Name) == "" || seen[file.Name]:
			return i18n.M("run.bad-file-name", "name", file.Name)
		}
		seen[file.Name] = true
	}
	return nil
}

func (d Document) checkMoves() error {
	for i, move := range d.Moves {
		if _, ok := move.Parse(); !ok {
			return i18n.M("run.bad-move", "step", i+1)
		}
	}
	switch {
	case d.Step != nil && (*d.Step < 0 || *d.Step > len(d.Moves)):
		return i18n.M("run.bad-index", "field", "step", "count", len(d.Moves))
	case d.LoopFrom != nil && (*d.LoopFrom < 0 || *d.LoopFrom > len(d.Moves)):
		return i18n.M("run.bad-index", "field", "loop_from", "count", len(d.Moves))
	default:
		return nil
	}
}

// Made gives the moves up to the document's step. One that is not well formed becomes a move that no machine allows.
func (d Document) Made() []engine.Move {
	var moves []engine.Move
	for i, written := range d.Moves {
		if d.Step != nil && i >= *d.Step {
			break
		}
		move, wellFormed := written.Parse()
		if !wellFormed {
			move.Thread = engine.NoThread
		}
		moves = append(moves, move)
	}
	return moves
}

// WithTrace gives the document with other moves, such as the checker's, which were made on the present machine.
// If loopFrom is not negative, the moves from that index on are a loop.
func (d Document) WithTrace(moves []engine.Move, loopFrom int) Document {
	return d.WithTraceIn(Version, moves, loopFrom)
}

// WithTraceIn is WithTrace for moves that were made on the machine of a format.
func (d Document) WithTraceIn(format int, moves []engine.Move, loopFrom int) Document {
	d = d.In(format)
	d.Moves, d.Step, d.LoopFrom = spell(moves), nil, nil
	if loopFrom >= 0 {
		d.LoopFrom = &loopFrom
	}
	return d
}
