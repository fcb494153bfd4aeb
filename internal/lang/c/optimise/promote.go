package optimise

// A compiler loads before the loop and stores after it, and guards both so as not to touch what the loop would not
// have touched. Flags give the same accesses without copying any of the loop:
//
//	while (i < n)        valid = dirty = 0;
//	    count++;         while (i < n) {
//	                         if (!valid) { reg = count; valid = 1; }
//	                         reg++; dirty = 1;
//	                     }
//	                     if (dirty) count = reg;

import (
	"slices"

	"molinete/internal/isa"
)

// cache is the registers that stand for a location.
type cache struct{ value, valid, dirty, address isa.Reg }

func set(flag isa.Reg, to int64) isa.Instr { return isa.Instr{Op: isa.Const, Dst: flag, Imm: to} }

func (f *function) keepInRegisters(l loop, kept []*use) {
	p := &patch{replace: map[int][]piece{}, loop: l}
	var flush []piece
	for _, u := range kept {
		f.recordLoop(l, u)
		c := cache{value: f.newReg(), valid: f.newReg()}
		p.entry = append(p.entry, f.beside(l.head, set(c.valid, 0)), f.beside(l.head, set(c.value, 0)))
		if u.deferred {
			c.dirty, c.address = f.newReg(), f.newReg()
			p.entry = append(p.entry, f.beside(l.head, set(c.dirty, 0)), f.beside(l.head, set(c.address, 0)))
			flush = append(flush, f.writeBack(u, c)...)
		}
		for _, pc := range u.accesses {
			p.replace[pc] = f.cachedAccess(pc, u, c)
		}
	}
	for pc := l.head; pc <= l.last && flush != nil; pc++ {
		if leaving := f.leave(l, pc, flush); leaving != nil {
			p.replace[pc] = leaving
		}
	}
	f.apply(p)
}

func (f *function) cachedAccess(pc int, u *use, c cache) []piece {
	old := f.piece(pc)
	old.settled = true
	if old.Op == isa.Load {
		skip, result := f.beside(pc, isa.Instr{Op: isa.JumpIf, A: c.valid}), isa.Instr{Op: isa.Copy, Flags: isa.Polls, Dst: old.Dst, A: c.value}
		skip.skips, old.Dst = 2, c.value
		return []piece{skip, old, f.beside(pc, set(c.valid, 1)), f.beside(pc, result)}
	}
	pieces := []piece{f.beside(pc, hold(c.value, &old.Instr)), f.beside(pc, set(c.valid, 1))}
	if !u.deferred {
		return append(pieces, old)
	}
	return append(pieces, f.beside(pc, set(c.dirty, 1)), f.beside(pc, isa.Instr{Op: isa.Copy, Dst: c.address, A: old.A}))
}

func (f *function) writeBack(u *use, c cache) []piece {
	pc := u.accesses[slices.IndexFunc(u.accesses, func(pc int) bool { return f.Code[pc].Op == isa.Store })]
	skip, store := f.beside(pc, isa.Instr{Op: isa.JumpIfNot, A: c.dirty}), f.piece(pc)
	skip.skips, store.A, store.B, store.Flags, store.settled = 1, c.address, c.value, 0, true
	return []piece{skip, store}
}

// leave puts the write-back on an instruction's way out of the loop. It gives nil if there is none.
func (f *function) leave(l loop, pc int, flush []piece) []piece {
	old := f.piece(pc)
	switch exits := old.Jumps() && !l.contains(int(old.Imm)); {
	case old.Op == isa.Return, exits && old.Op == isa.Jump:
		return append(slices.Clone(flush), old)
	case exits:
		stay := f.beside(pc, isa.Instr{Op: isa.JumpIf + isa.JumpIfNot - old.Op, A: old.A})
		stay.skips, old.Op = len(flush)+1, isa.Jump
		return slices.Concat([]piece{stay}, flush, []piece{old})
	case pc == l.last && old.Op != isa.Jump:
		return append([]piece{old}, flush...)
	default:
		return nil
	}
}
