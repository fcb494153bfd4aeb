package meaning

// A store after another thread's is only a lost update if its value was made from the load before it. Peterson's
// lock loads turn and later stores it, and loses nothing. So values are followed through the code.

import (
	"slices"

	"molinete/internal/isa"
)

// maxFollowed bounds the work on one load, in pairs of an instruction and a register.
const maxFollowed = 20_000

// reach is where a value can end up.
type reach struct {
	stores   map[int]bool // the instructions that may store it
	returned bool
}

// flows remembers the reach of each load's value. A site with PC -1 stands for a function's parameters.
type flows map[Site]*reach

// feeds reports whether the value stored may have been made from the value loaded. Across functions it knows one
// shape, a getter's result handed to a setter.
func (f flows) feeds(load, store Site) bool {
	if load.Func == nil || store.Func == nil {
		return false
	}
	if load.Func == store.Func {
		return f.of(load).stores[store.PC]
	}
	return f.of(load).returned && f.of(Site{store.Func, -1}).stores[store.PC]
}

// carrier is a register that holds the value, or one made from it, just before an instruction.
type carrier struct {
	pc  int
	reg isa.Reg
}

func (f flows) of(source Site) *reach {
	if known, ok := f[source]; ok {
		return known
	}
	var pending []carrier
	if source.PC < 0 {
		for param := range source.Func.Params {
			pending = append(pending, carrier{0, isa.Reg(param)})
		}
	} else {
		pending = append(pending, carrier{source.PC + 1, source.Func.Code[source.PC].Dst})
	}
	found := &reach{stores: map[int]bool{}}
	for seen := map[carrier]bool{}; len(pending) > 0 && len(seen) < maxFollowed; {
		at := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if !seen[at] && at.pc != source.PC && at.pc < len(source.Func.Code) {
			seen[at] = true
			pending = found.follow(&source.Func.Code[at.pc], at, pending)
		}
	}
	f[source] = found
	return found
}

// follow takes a carrier through one instruction, and appends those that come out of it.
func (r *reach) follow(in *isa.Instr, at carrier, next []carrier) []carrier {
	switch {
	case in.Op == isa.Return:
		r.returned = r.returned || in.A == at.reg
		return next
	case in.Op == isa.Store && in.B == at.reg:
		r.stores[at.pc] = true
	case in.Jumps():
		next = append(next, carrier{int(in.Imm), at.reg})
	}
	if in.Writes() && (slices.Contains(in.Operands(nil), at.reg) || slices.Contains(in.Args, at.reg)) {
		next = append(next, carrier{at.pc + 1, in.Dst})
	}
	if in.Op != isa.Jump && (!in.Writes() || in.Dst != at.reg) {
		next = append(next, carrier{at.pc + 1, at.reg})
	}
	return next
}
