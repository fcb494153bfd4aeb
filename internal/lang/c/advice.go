package c

import (
	"slices"

	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/diag"
)

// unjoinedThreads warns of a main that starts threads and can return with no sign of waiting for them.
func unjoinedThreads(p *isa.Program) []diag.Diagnostic {
	main := mainOf(p)
	if !p.Calls("pthread_create") || joins(p) {
		return nil
	}
	waits := []string{"pthread_exit", "pthread_cond_wait", "pthread_barrier_wait", "sem_wait", "pause"}
	reached := make([]bool, len(main.Code))
	for next := []int{0}; len(next) > 0; {
		pc := next[len(next)-1]
		next = next[:len(next)-1]
		switch in := &main.Code[pc]; {
		case reached[pc], in.Op == isa.Sys && slices.Contains(waits, p.Externals[in.Imm]):
		case in.Op == isa.Call && slices.Contains(waits, p.Funcs[in.Imm].Name):
		case in.Op == isa.Return:
			return warningAt(p, main.Info[pc].Pos, i18n.M("c.no-join"))
		case in.Op == isa.Jump:
			next = append(next, int(in.Imm))
		case in.Jumps():
			next = append(next, int(in.Imm), pc+1)
		default:
			next = append(next, pc+1)
		}
		reached[pc] = true
	}
	return nil
}

// variablesThatOutliveMain warns of a main that gives a thread one of its variables, and leaves by pthread_exit
// without a join.
func variablesThatOutliveMain(p *isa.Program) []diag.Diagnostic {
	if joins(p) {
		return nil
	}
	main, gives := mainOf(p), false
	own := make([]bool, main.Regs) // the registers that point into main's variables
	for pc, in := range main.Code {
		calls := func(name string) bool { return in.Op == isa.Sys && p.Externals[in.Imm] == name }
		if gives && calls("pthread_exit") {
			return warningAt(p, main.Info[pc].Pos, i18n.M("c.outlives-main"))
		}
		gives = gives || calls("pthread_create") && len(in.Args) > 3 && own[in.Args[3]]
		if in.Writes() {
			own[in.Dst] = in.Op == isa.Alloca || (in.Op == isa.Offset || in.Op == isa.Copy) && own[in.A]
		}
	}
	return nil
}

func joins(p *isa.Program) bool {
	return slices.ContainsFunc([]string{"pthread_join", "pthread_tryjoin_np", "pthread_timedjoin_np"}, p.Calls)
}

func mainOf(p *isa.Program) *isa.Func {
	return p.Funcs[slices.IndexFunc(p.Funcs, func(f *isa.Func) bool { return f.Name == "main" })]
}

func warningAt(p *isa.Program, pos isa.Pos, message i18n.Message) []diag.Diagnostic {
	return []diag.Diagnostic{{File: p.Files[pos.File].Name, Line: pos.Line, Column: pos.Column, Warning: true, Message: message}}
}
