// Package c compiles C to an isa.Program. Each stage is a package:
//
//	source    decodes the files and splices in their #includes
//	syntax    preprocesses and parses, and explains what does not parse
//	sema      works out names and types, and builds a tree
//	lower     links the trees and turns what main can reach into instructions
//	optimise  does to shared variables what gcc -O2 may do
//
// The C library is the headers in include/ and the C files in libc/. Adding to it needs no change to Go.
package c

import (
	"molinete/internal/isa"
	"molinete/internal/lang/c/source"
)

// Options are the choices of one compilation.
type Options struct {
	// Traits describes the built-ins of the machine. Without it, each is taken to do anything.
	Traits func(builtin string) isa.Traits
	// Defines are macros, as by -D. Each also overrides the source's own #define of that name.
	Defines  map[string]string
	Optimise bool
	// Folders are where an #include looks among the files, as by -I: after the including file's own, before the library.
	Folders []string
	// Format1 compiles a program as the release that wrote saved runs of format 1 did, so that they replay.
	Format1 bool
	// Rules are rules besides those in the source's Comments.
	Rules    []string
	Comments RuleComments
	// Yield, if set, lets more urgent work go first. It is called between the pieces of a compilation.
	Yield func()
}

// Clean gives a text as the compiler reads it.
func (o Options) Clean(text string) string {
	if o.Format1 {
		return source.CleanAll(text)
	}
	return source.Clean(text)
}

// Constant is a #define whose value is one integer, given in decimal.
type Constant = source.Constant

// Decode turns a file as people save it (with a BOM, in UTF-16 or Windows-1252, with CRLF or CR) into clean UTF-8.
func Decode(raw []byte) string { return source.Decode(raw) }

// Constants lists the integer #defines of a source.
func Constants(text string) []Constant { return source.Constants(source.Clean(text)) }
