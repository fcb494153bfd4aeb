package isa

// Which instructions can write each global. That is known for a global whose address goes nowhere but into loads and
// stores, perhaps by way of an index: no memory, call or other thread can then come to hold it.

import "slices"

// Point is an instruction's place in a program.
type Point struct{ Func, PC int }

// Writers says what may change each of a program's globals.
type Writers struct {
	Anyone []bool          // by global: its address is passed on, or the library knows it
	Only   map[Point][]int // of the other globals, those that an instruction may write
}

// FindWriters analyses a prepared program.
func (p *Program) FindWriters() Writers {
	w := Writers{Anyone: make([]bool, len(p.Globals)), Only: map[Point][]int{}}
	for i, g := range p.Globals {
		w.Anyone[i] = g.Hidden
	}
	for to := range p.InitialPointers() {
		if _, ok := p.GlobalAt(to); ok {
			w.Anyone[to.Index()] = true
		}
	}
	for index, f := range p.Funcs {
		for pc := range f.Code {
			to := Pointer(f.Code[pc].Imm)
			if _, ok := p.GlobalAt(to); ok && f.Code[pc].Op == Const && !w.Anyone[to.Index()] {
				w.Anyone[to.Index()] = !w.follow(f, Point{index, pc}, to.Index())
			}
		}
	}
	return w
}

// follow notes the writes through the address that an instruction makes. It fails if the address has any other use
// than to be read or written through, or is kept for long.
func (w Writers) follow(f *Func, made Point, global int) bool {
	const farthest = 256
	type held struct {
		pc  int
		reg Reg
	}
	seen := map[held]bool{}
	for pending := []held{{made.PC + 1, f.Code[made.PC].Dst}}; len(pending) > 0; pending = pending[1:] {
		at := pending[0]
		if seen[at] || !slices.Contains(f.Live(at.pc), at.reg) {
			continue
		}
		in := &f.Code[at.pc]
		if seen[at] = true; len(seen) > farthest || in.passesOn(at.reg) {
			return false
		}
		if in.A == at.reg && in.Op == Offset {
			pending = append(pending, held{at.pc + 1, in.Dst})
		} else if in.A == at.reg && in.Op >= Store && in.Op <= CompareSwap {
			w.Only[Point{made.Func, at.pc}] = append(w.Only[Point{made.Func, at.pc}], global)
		}
		if in.Jumps() {
			pending = append(pending, held{int(in.Imm), at.reg})
		}
		if in.Op != Jump && in.Op != Return && (!in.Writes() || in.Dst != at.reg) {
			pending = append(pending, held{at.pc + 1, at.reg})
		}
	}
	return true
}

// passesOn reports whether the instruction uses a register other than as the address of an access or of an element.
func (in *Instr) passesOn(r Reg) bool {
	operands := in.Operands(nil)
	if in.Op == Offset || in.Op >= Load && in.Op <= CompareSwap {
		operands = operands[1:]
	}
	return slices.Contains(operands, r) || slices.Contains(in.Args, r)
}
