package c

import (
	"embed"
	"sync"

	"molinete/internal/lang/c/library"
	"molinete/internal/lang/c/sema"
	"molinete/internal/lang/c/source"
	"molinete/internal/lang/c/syntax"
	"molinete/internal/lang/c/tree"
	"molinete/internal/lang/diag"
)

//go:embed include libc
var libraryFiles embed.FS

var headers = library.New(libraryFiles)

// libraryUnits maps a file of the library to a function that gives its unit. Each is checked once in a process,
// when a program first needs it.
var libraryUnits sync.Map

// libraryError is the panic for a file of the library that does not compile.
type libraryError diag.Diagnostic

// standardLibrary answers the stages' questions about the library.
type standardLibrary struct{}

// Declared implements [sema.Environment].
func (standardLibrary) Declared() map[string]string { return headers.Declared() }

// UserDefines implements [sema.Environment] for the library's own files.
func (standardLibrary) UserDefines(string) bool { return false }

// Yield implements [sema.Environment]. The library's files are short.
func (standardLibrary) Yield() {}

// Import implements [sema.Environment]. The names of molinete.h exist only where it is included.
func (standardLibrary) Import(name string) *tree.Symbol {
	header := headers.Declared()[name]
	if header == "" || header == "molinete.h" {
		return nil
	}
	unit := libraryUnit(headers.Header(header))
	if symbol := unit.Exports[name]; symbol != nil && symbol.Storage == tree.Code {
		return symbol
	}
	return nil
}

// Definition implements lower.Library.
func (standardLibrary) Definition(name string) *tree.Symbol {
	if file := headers.SourceOf(name); file != nil {
		if symbol := libraryUnit(file).Exports[name]; symbol != nil && symbol.Defined {
			return symbol
		}
	}
	return nil
}

// Definition prefers, for a run of format 1, the function as it then was. Those are in libc/format1.c.
func (c *compilation) Definition(name string) *tree.Symbol {
	if c.options.Format1 && headers.SourceOf("__format1_"+name) != nil {
		name = "__format1_" + name
	}
	return c.standardLibrary.Definition(name)
}

func libraryUnit(file *source.File) *tree.Unit {
	compile, known := libraryUnits.Load(file)
	if !known {
		compile, _ = libraryUnits.LoadOrStore(file, sync.OnceValue(func() *tree.Unit {
			unit, diagnostics := checkLibraryFile(file)
			if unit == nil {
				panic(libraryError(diagnostics[len(diagnostics)-1]))
			}
			return unit
		}))
	}
	return compile.(func() *tree.Unit)()
}

func checkLibraryFile(file *source.File) (*tree.Unit, []diag.Diagnostic) {
	text, _ := (&source.Splicer{Library: headers}).Splice(file)
	ast, diagnostics := syntax.Parse(text, headers.Declared, func() {})
	if ast == nil {
		return nil, diagnostics
	}
	return sema.Check(text, ast, libraryItself{}, nil)
}

// libraryItself is the environment of the library's files, which must include what they use.
type libraryItself struct{ standardLibrary }

// Import implements [sema.Environment].
func (libraryItself) Import(string) *tree.Symbol { return nil }
