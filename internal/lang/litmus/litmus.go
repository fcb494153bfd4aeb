// Package litmus reads herd-format x86 litmus tests, in the Intel (X86) and AT&T (X86_64) dialects, and turns them
// into programs for the engine.
//
// Each column becomes a function, P0, P1 and so on, that ends by leaving the registers that the test observes in
// globals such as "0:EAX". Main starts and joins them, prints the final state, and passes possible() with the test's
// condition.
package litmus

import (
	"slices"
	"strings"

	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c/source"
	"molinete/internal/lang/diag"
)

// The limits of a test.
const (
	maxSize    = 256 << 10 // bytes
	maxThreads = 64
	maxNesting = 200 // of a condition
)

// Test is a litmus test that has been read.
type Test struct {
	Name string
	// Quantifier is "exists", "~exists" or "forall", and Condition the proposition after it, on one line.
	Quantifier, Condition string
	Warnings              []diag.Diagnostic

	file      isa.File
	att       bool // the dialect is AT&T's
	addresses bool // some value is an address, so every variable is 64 bits wide
	start     isa.Pos
	threads   []*thread
	variables []*variable
	byName    map[string]*variable
	filter    *proposition
	condition *proposition
	end       isa.Pos // of the condition
}

var (
	x86Names   = []string{"X86", "X86_64"}
	otherNames = []string{"AArch64", "AARCH64", "ARM", "PPC", "RISCV", "MIPS", "BPF", "LISA", "C", "JAVA", "Java", "ASL", "PTX", "GPU_PTX", "OPENCL", "VULKAN"}
)

// Is reports whether a text is meant as a litmus test: its first word names an architecture, even one that
// [Parse] refuses.
func Is(text string) bool {
	const enough = 16 << 10
	first := newScanner(source.CleanAll(text[:min(len(text), enough)])).next().text
	return slices.Contains(x86Names, strings.ToUpper(first)) || slices.Contains(otherNames, first)
}

// Parse reads a test. Exactly one of its results is nil.
func Parse(file isa.File) (*Test, *diag.Diagnostic) {
	if len(file.Text) > maxSize {
		return nil, &diag.Diagnostic{File: file.Name, Line: 1, Column: 1, Message: i18n.M("litmus.too-large", "size", maxSize>>10)}
	}
	file.Text = source.CleanAll(file.Text)
	p := &parser{Test: &Test{file: file, byName: map[string]*variable{}}, scanner: newScanner(file.Text)}
	if p.test(); p.problem != nil {
		return nil, p.problem
	}
	return p.Test, nil
}

// Compile builds a prepared program from a test. It is nil exactly when there is an error, which is then
// the only diagnostic.
func Compile(file isa.File) (*isa.Program, []diag.Diagnostic) {
	test, problem := Parse(file)
	if problem != nil {
		return nil, []diag.Diagnostic{*problem}
	}
	return test.build(true), test.Warnings
}
