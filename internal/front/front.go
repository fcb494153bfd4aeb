// Package front chooses the front end for a source: C, or a litmus test.
package front

import (
	"path"
	"strings"

	"molinete/internal/engine"
	"molinete/internal/engine/sys"
	"molinete/internal/isa"
	"molinete/internal/lang"
	"molinete/internal/litmus"
)

// IsLitmus reports whether the first file is a litmus test, by its text or its name.
func IsLitmus(files []isa.File) bool {
	return len(files) > 0 && (strings.EqualFold(path.Ext(files[0].Name), ".litmus") || litmus.Is(files[0].Text))
}

// Compile is [lang.Compile] for either kind of source. A litmus test is one file, and has no use for the options.
func Compile(files []isa.File, options lang.Options) (*isa.Program, []lang.Diagnostic) {
	if IsLitmus(files) {
		return litmus.Compile(files[0])
	}
	return lang.Compile(files, options)
}

// Source is all that it takes to start a program: its files, how to compile them, and its machine.
type Source struct {
	Files   []isa.File
	Options lang.Options
	Setup   engine.Setup
}

// Compile gives the program, or its first error as an i18n.Message.
func (s Source) Compile() (*isa.Program, error) {
	program, diagnostics := Compile(s.Files, s.Options)
	if program == nil {
		return nil, diagnostics[len(diagnostics)-1].Message
	}
	return program, nil
}

// Boot compiles the program and starts it.
func (s Source) Boot() (*engine.Machine, error) {
	program, err := s.Compile()
	if err != nil {
		return nil, err
	}
	return sys.Boot(program, s.Setup)
}
