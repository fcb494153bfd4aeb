package lang

import (
	"slices"

	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// unjoinedThreads warns of a main that starts threads and can return with no sign of waiting for them.
func unjoinedThreads(p *isa.Program) []Diagnostic {
	main := p.Funcs[slices.IndexFunc(p.Funcs, func(f *isa.Func) bool { return f.Name == "main" })]
	if !p.Calls("pthread_create") || p.Calls("pthread_join") {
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
			pos := main.Info[pc].Pos
			return []Diagnostic{{File: p.Files[pos.File].Name, Line: pos.Line, Column: pos.Column, Warning: true, Message: i18n.M("c.no-join")}}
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
