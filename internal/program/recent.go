package program

// A class opens one scenario all at once, and a check of four memory models needs one program four times. So a server
// shares each small program for as long as anyone has it, and keeps the last few besides. A program is read-only.

import (
	"crypto/sha256"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"weak"

	lru "github.com/hashicorp/golang-lru/v2"

	"molinete/internal/isa"
	"molinete/internal/lang/diag"
)

// The bounds on what is kept for its own sake. They come to about 10 MiB at the worst.
const (
	recentPrograms     = 32
	recentInstructions = 2000
	recentBytes        = 32 << 10 // of source and initial values
)

type sourceKey = [sha256.Size]byte

type compiled struct {
	program     weak.Pointer[isa.Program]
	diagnostics []diag.Diagnostic
}

var (
	inUse     sync.Map // of *compiled, by sourceKey
	recent, _ = lru.New[sourceKey, *isa.Program](recentPrograms)
)

// CompileShared is [Spec.Compile], but may give a program that it has given before.
func (s Spec) CompileShared() (*isa.Program, []diag.Diagnostic) {
	key := sha256.Sum256(fmt.Appendf(nil, "%#v %#v %q %t %d %q %d", s.Files, s.Defines, s.Folders, s.Optimise, s.Format, s.Rules, s.Comments))
	entry, _ := inUse.Load(key)
	if known, found := entry.(*compiled); found {
		if program := known.program.Value(); program != nil {
			recent.Add(key, program)
			return program, slices.Clone(known.diagnostics)
		}
	}
	program, diagnostics := s.Compile()
	if program != nil && isSmall(program) {
		made := &compiled{weak.Make(program), slices.Clone(diagnostics)}
		inUse.Store(key, made)
		recent.Add(key, program)
		runtime.AddCleanup(program, func(made *compiled) { inUse.CompareAndDelete(key, made) }, made)
	}
	return program, diagnostics
}

func isSmall(program *isa.Program) bool {
	instructions, bytes := 0, 0
	for _, f := range program.Funcs {
		instructions += len(f.Code)
	}
	for _, file := range program.Files {
		bytes += len(file.Text)
	}
	for _, global := range slices.Concat(program.Globals, program.ThreadLocals) {
		bytes += len(global.Init)
	}
	return instructions <= recentInstructions && bytes <= recentBytes
}
