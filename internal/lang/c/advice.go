package c

import (
	"slices"

	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
	"molinete/internal/lang/diag"
)

// unjoinedThreads warns of a main that starts threads and can return with no sign of waiting for them.
func unjoinedThreads(p *isa.Program) []diag.Diagnostic {
	main := mainOf(p)
	if !p.Has(isa.StartsThread) || p.Has(isa.Joins) {
		return nil
	}
	untilWait := func(pc int) []int {
		if p.TraitsOf(&main.Code[pc])&(isa.Awaits|isa.ExitsThread) != 0 {
			return nil
		}
		return analysis.Successors(main, pc)
	}
	for pc := range analysis.Reachable([]int{0}, untilWait) {
		if main.Code[pc].Op == isa.Return {
			return warningAt(p, main.Info[pc].Pos, i18n.M("c.no-join"))
		}
	}
	return nil
}

// variablesThatOutliveMain warns of a main that gives a thread one of its variables, and leaves by pthread_exit
// without a join.
func variablesThatOutliveMain(p *isa.Program) []diag.Diagnostic {
	if p.Has(isa.Joins) || !p.Has(isa.ExitsThread) {
		return nil
	}
	main, gives, passes := mainOf(p), false, analysis.FindEscapes(p).Passes
	for pc := range main.Code {
		in := &main.Code[pc]
		if gives && p.TraitsOf(in)&isa.ExitsThread != 0 {
			return warningAt(p, main.Info[pc].Pos, i18n.M("c.outlives-main"))
		}
		gives = gives || p.TraitsOf(in)&isa.StartsThread != 0 && len(in.Args) > 3 && passes[in][3].Region == analysis.InFrame
	}
	return nil
}

func mainOf(p *isa.Program) *isa.Func {
	return p.Funcs[slices.IndexFunc(p.Funcs, func(f *isa.Func) bool { return f.Name == "main" })]
}

func warningAt(p *isa.Program, pos isa.Pos, message i18n.Message) []diag.Diagnostic {
	return []diag.Diagnostic{{File: p.Files[pos.File].Name, Line: pos.Line, Column: pos.Column, Warning: true, Message: message}}
}
