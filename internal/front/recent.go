package front

// A class opens one scenario all at once, and a check of four memory models needs one program four times. So a server
// keeps the small programs that it compiled last. A program is read-only, and can be shared.

import (
	"crypto/sha256"
	"fmt"
	"slices"

	lru "github.com/hashicorp/golang-lru/v2"

	"molinete/internal/isa"
	"molinete/internal/lang"
)

// The bounds on what is kept. They come to about 64 MiB at the worst, and a tenth of that with usual programs.
const (
	recentPrograms     = 192
	recentInstructions = 2000
	recentBytes        = 32 << 10 // of source and initial values
)

type compiled struct {
	program     *isa.Program
	diagnostics []lang.Diagnostic
}

var recent, _ = lru.New[[sha256.Size]byte, compiled](recentPrograms)

// CompileShared is [Compile], but may give a program that it has given before.
func CompileShared(files []isa.File, options lang.Options) (*isa.Program, []lang.Diagnostic) {
	key := sha256.Sum256(fmt.Appendf(nil, "%#v %#v", files, options))
	known, found := recent.Get(key)
	if !found {
		if known.program, known.diagnostics = Compile(files, options); known.program != nil && isSmall(known.program) {
			recent.Add(key, known)
		}
	}
	return known.program, slices.Clone(known.diagnostics)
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
