package isa

import (
	"bytes"
	"encoding/binary"
	"iter"
	"slices"
)

// GlobalAt gives the global that a pointer points into.
func (p *Program) GlobalAt(pointer Pointer) (*Global, bool) {
	if !pointer.Valid() || pointer.Arena() != ArenaGlobals || pointer.Index() >= len(p.Globals) {
		return nil, false
	}
	return &p.Globals[pointer.Index()], true
}

// FuncAt gives the index of the function that a pointer points to.
func (p *Program) FuncAt(pointer Pointer) (index int, ok bool) {
	return pointer.Index(), pointer.Index() < len(p.Funcs) && pointer == FuncPointer(pointer.Index())
}

// InitialPointers visits all that looks like a pointer in the initial values of globals and thread-locals, aligned or not.
func (p *Program) InitialPointers() iter.Seq[Pointer] {
	return func(yield func(Pointer) bool) {
		for _, g := range slices.Concat(p.Globals, p.ThreadLocals) {
			for at := 0; at+8 <= len(g.Init); at++ {
				if to := Pointer(binary.LittleEndian.Uint64(g.Init[at:])); to.Valid() && !yield(to) {
					return
				}
			}
		}
	}
}

// LiteralArguments lists the string literals that calls to a built-in are plainly given as one argument.
func (p *Program) LiteralArguments(builtin string, argument int) []string {
	var literals []string
	for _, f := range p.Funcs {
		for pc, call := range f.Code {
			if call.Op != Sys || p.Externals[call.Imm] != builtin || argument >= len(call.Args) {
				continue
			}
			pointer := Pointer(constantIn(f.Code[:pc], call.Args[argument]))
			if g, ok := p.GlobalAt(pointer); ok && g.ReadOnly && pointer.Offset() == 0 {
				text, _, _ := bytes.Cut(g.Init, []byte{0})
				literals = append(literals, string(text))
			}
		}
	}
	return literals
}

// constantIn gives the constant that the code last puts in a register, or 0.
func constantIn(code []Instr, r Reg) int64 {
	for _, in := range slices.Backward(code) {
		switch {
		case !in.Writes() || in.Dst != r:
		case in.Op == Copy || in.Op == Convert:
			r = in.A
		case in.Op == Const:
			return in.Imm
		default:
			return 0
		}
	}
	return 0
}
