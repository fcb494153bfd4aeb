// Package optimise does to shared variables what gcc -O2 may do: it keeps them in registers between one barrier
// and the next. A barrier is an atomic access, a fence, a compiler barrier, or a call into the library or the system.
//
// It adds no outcome and no fault to a race-free program, because it keeps to three rules:
//
//   - No access is made that the program would not have made, and none is made sooner.
//   - No access crosses a barrier, or an access that could touch the same bytes.
//   - No store is put off past another store to shared data, since the process might end between the two.
package optimise

import (
	"cmp"
	"slices"

	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
)

// maxWork bounds the instructions visited, and so the time. What is left when it runs out stays as it was.
const maxWork = 8 << 20

type optimiser struct {
	program   *isa.Program
	escapes   *analysis.Escapes
	summaries map[*isa.Func]*summary
	work      int
}

// function is a function that is being rewritten.
type function struct {
	*optimiser
	*isa.Func
	frame   map[isa.Reg]analysis.Object // the registers that hold the addresses of its variables
	settled []bool                      // for each instruction, whether a loop around it has dealt with it
}

// Program rewrites the user's functions of a prepared program, lists the changes in its Rewrites, and prepares it
// again.
func Program(p *isa.Program) {
	o := &optimiser{program: p, escapes: analysis.FindEscapes(p), summaries: map[*isa.Func]*summary{}}
	for _, f := range p.Funcs {
		o.summarise(f)
	}
	for _, f := range p.Funcs {
		if !f.Library {
			rewriting := o.open(f)
			rewriting.rewriteLoops()
			rewriting.rewriteRuns()
		}
	}
	slices.SortStableFunc(p.Rewrites, func(a, b isa.Rewrite) int {
		return cmp.Or(a.Pos.File-b.Pos.File, a.Pos.Line-b.Pos.Line, a.Pos.Column-b.Pos.Column)
	})
	analysis.Prepare(p)
}

func (o *optimiser) open(f *isa.Func) *function {
	return &function{optimiser: o, Func: f, frame: analysis.FrameObjects(f), settled: make([]bool, len(f.Code))}
}

// spend counts work, and reports whether there was any left.
func (o *optimiser) spend(work int) bool {
	o.work += work
	return o.work < maxWork
}

func (f *function) newReg() isa.Reg {
	f.Regs++
	return isa.Reg(f.Regs - 1)
}
