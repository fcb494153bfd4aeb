package optimise

import (
	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
)

// summary is what a call can do to memory that its caller can see.
type summary struct {
	barrier bool
	touches map[analysis.Object]bool // true if it may write there
}

// maxTouched is the number of objects above which a function counts as a barrier.
const maxTouched = 64

var (
	barrier  = &summary{barrier: true}
	harmless = &summary{}
)

func (o *optimiser) summarise(code *isa.Func) *summary {
	if known := o.summaries[code]; known != nil {
		return known
	}
	if o.summaries[code] = barrier; code.Library {
		return barrier
	}
	f, s := o.open(code), &summary{touches: map[analysis.Object]bool{}}
	t, targets := f.track(), analysis.JumpTargets(f.Func)
	for pc := range f.Code {
		if targets[pc] {
			t.forget()
		}
		in := &f.Code[pc]
		called := o.effects(in)
		if called.barrier || len(s.touches) > maxTouched {
			return barrier
		}
		for x, writes := range called.touches {
			s.touches[x] = s.touches[x] || writes
		}
		if isAccess(in) {
			if x := t.get(in.A).object; x.Region != analysis.InFrame {
				s.touches[x] = s.touches[x] || in.Op == isa.Store
			}
		}
		t.step(in)
	}
	o.summaries[code] = s
	return s
}

func isAccess(in *isa.Instr) bool { return in.Op == isa.Load || in.Op == isa.Store }

// effects is what an instruction does to memory, apart from being a plain load or store.
func (o *optimiser) effects(in *isa.Instr) *summary {
	switch {
	case in.Op == isa.Call:
		return o.summarise(o.program.Funcs[in.Imm])
	case o.program.TraitsOf(in)&isa.NoBarrier != 0:
		return harmless
	case in.Op == isa.Sys, in.Op == isa.CallPtr, in.Op >= isa.Update, isAccess(in) && in.Order != isa.Plain:
		return barrier
	default:
		return harmless
	}
}
