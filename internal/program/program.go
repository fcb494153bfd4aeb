// Package program has the one type for a program with its machine, and turns it into a running machine. It chooses
// the front end for the source: C, or a litmus test.
package program

import (
	"errors"
	"path"
	"slices"
	"strings"

	"molinete/internal/engine"
	"molinete/internal/engine/sys"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c"
	"molinete/internal/lang/diag"
	"molinete/internal/lang/litmus"
)

// Spec is all that decides what a program can do: its files, how to compile them, its input and its machine.
// Its JSON is part of the jobs that workers receive.
type Spec struct {
	Files    []isa.File        `json:"files"` // the main one first
	Defines  map[string]string `json:"defines,omitempty"`
	Folders  []string          `json:"folders,omitempty"` // of headers, as by -I
	Rules    []string          `json:"rules,omitempty"`   // besides those in its comments
	Comments c.RuleComments    `json:"rule_comments,omitempty"`
	Optimise bool              `json:"optimise,omitempty"`
	Machine  engine.Config     `json:"machine"`
	Args     []string          `json:"args,omitempty"`
	Input    string            `json:"input,omitempty"`
	// Format is as in [engine.Setup].
	Format int  `json:"-"`
	Host   Host `json:"-"`
}

// Host is what the process that runs a program lends it. The zero value suits a command that has the computer to
// itself.
type Host struct {
	// Stream, if set, stands for the Input of the Spec, where that is read only as the program asks for it.
	Stream func(offset int) []byte
	// Memory, Growth and Yield are as in [engine.Setup]. The compiler calls Yield too.
	Memory, Growth int
	Yield          func()
}

// IsLitmus reports whether the first file is a litmus test, by its text or its name.
func (s Spec) IsLitmus() bool {
	return len(s.Files) > 0 && (strings.EqualFold(path.Ext(s.Files[0].Name), ".litmus") || litmus.Is(s.Files[0].Text))
}

// Compile gives a nil program exactly when the last diagnostic is an error.
func (s Spec) Compile() (*isa.Program, []diag.Diagnostic) {
	if s.IsLitmus() && len(s.Rules) > 0 {
		return nil, []diag.Diagnostic{{File: s.Files[0].Name, Line: 1, Column: 1, Message: i18n.M("rule.only-for-c")}}
	}
	if s.IsLitmus() {
		return litmus.Compile(s.Files[0])
	}
	return c.Compile(s.Files, s.options())
}

func (s Spec) options() c.Options {
	return c.Options{
		Traits: sys.Traits, Defines: s.Defines, Optimise: s.Optimise, Yield: s.Host.Yield, Folders: s.Folders, Format1: s.Format == 1,
		Rules: s.Rules, Comments: s.Comments,
	}
}

// SourceError is a mistake in the source: it does not compile, or it calls something that the machine lacks.
type SourceError struct{ diag.Diagnostic }

func (e *SourceError) Error() string { return e.Message.Error() }

// Unwrap gives the message alone, without its place.
func (e *SourceError) Unwrap() error { return e.Message }

// Boot compiles the program and starts its machine. Its error is, or wraps, an [i18n.Message].
func (s Spec) Boot() (*engine.Machine, error) { return s.Start(s.Compile()) }

// Start is the second half of Boot, for those who look at what Compile gave. Its error is a [*SourceError] if the
// source is to blame.
func (s Spec) Start(code *isa.Program, diagnostics []diag.Diagnostic) (*engine.Machine, error) {
	if code == nil {
		return nil, &SourceError{diagnostics[slices.IndexFunc(diagnostics, func(d diag.Diagnostic) bool { return !d.Warning })]}
	}
	setup := engine.Setup{Config: s.Machine, Args: s.Args, Format: s.Format, Input: s.Host.Stream, Memory: s.Host.Memory, Growth: s.Host.Growth, Yield: s.Host.Yield}
	if setup.Input == nil {
		setup.Input = engine.InputText(s.Input)
	}
	m, err := sys.Boot(code, setup)
	if link, unlinked := errors.AsType[*engine.LinkError](err); unlinked {
		at := link.Pos
		return nil, &SourceError{diag.Diagnostic{File: code.Files[at.File].Name, Line: at.Line, Column: at.Column, Message: link.Message}}
	}
	return m, err
}
