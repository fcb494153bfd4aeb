package optimise

import "molinete/internal/isa"

// piece is an instruction of the rewritten code.
type piece struct {
	isa.Instr
	info    isa.Info
	skips   int // a jump over so many of the pieces after it; 0 for one whose Imm names an old instruction
	settled bool
}

// patch is a set of changes to a function, by the numbers that its instructions have before any is made.
type patch struct {
	replace map[int][]piece
	// entry runs when the loop is entered from outside, and not when it repeats.
	entry []piece
	loop  loop
}

func (f *function) piece(pc int) piece {
	return piece{Instr: f.Code[pc], info: f.Info[pc], settled: f.settled[pc]}
}

// beside makes a new instruction that belongs to the same place in the source as an old one.
func (f *function) beside(pc int, in isa.Instr) piece {
	info := f.Info[pc]
	info.Text = ""
	return piece{Instr: in, info: info}
}

func (f *function) apply(p *patch) {
	const copyCost = 8 // a copy of an instruction takes about as long as so many visits
	f.spend(copyCost * len(f.Code))
	var pieces []piece
	var origins []int
	moved := make([]int, len(f.Code)+1)
	for pc := range f.Code {
		if pc == p.loop.head {
			pieces = append(pieces, p.entry...)
		}
		moved[pc] = len(pieces)
		if with, replaced := p.replace[pc]; replaced {
			pieces = append(pieces, with...)
			moveLineStart(pieces[moved[pc]:], f.Code[pc].Flags)
		} else {
			pieces = append(pieces, f.piece(pc))
		}
		for len(origins) < len(pieces) {
			origins = append(origins, pc)
		}
	}
	moved[len(f.Code)] = len(pieces)
	f.Code, f.Info, f.settled = nil, nil, nil
	for at, next := range pieces {
		switch {
		case next.skips > 0:
			next.Imm = int64(at + 1 + next.skips)
		case next.Jumps() && int(next.Imm) == p.loop.head && !p.loop.contains(origins[at]):
			next.Imm = int64(moved[next.Imm] - len(p.entry))
		case next.Jumps():
			next.Imm = int64(moved[next.Imm])
		}
		f.Code, f.Info, f.settled = append(f.Code, next.Instr), append(f.Info, next.info), append(f.settled, next.settled)
	}
	for i := range f.Locals {
		f.Locals[i].From, f.Locals[i].To = moved[f.Locals[i].From], moved[f.Locals[i].To]
	}
}

// moveLineStart keeps a debugger's stop at the front of what replaces an instruction.
func moveLineStart(pieces []piece, old isa.Flags) {
	for i := range pieces {
		pieces[i].Flags &^= isa.StartsLine
	}
	pieces[0].Flags |= old & isa.StartsLine
}

// hold copies a value that is being stored, as a load would read it back.
func hold(to isa.Reg, store *isa.Instr) isa.Instr {
	if store.Type.IsFloat() || store.Type.Size() == 8 {
		return isa.Instr{Op: isa.Copy, Dst: to, A: store.B}
	}
	return isa.Instr{Op: isa.Convert, Type: store.Type, Dst: to, A: store.B, Imm: int64(isa.I64)}
}
