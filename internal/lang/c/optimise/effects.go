package optimise

import (
	"slices"

	"molinete/internal/isa"
)

// findEscapes finds the objects whose address is used for anything but to reach into them on the spot.
func (o *optimiser) findEscapes() {
	for p := range o.program.InitialPointers() {
		if p.Arena() == isa.ArenaGlobals {
			o.escaped[object{region: inGlobals, index: p.Index()}] = true
		}
	}
	for _, code := range o.program.Funcs {
		f := o.open(code)
		t, targets := f.track(), f.targets()
		for pc := range f.Code {
			if targets[pc] {
				t.escapeLive(pc)
				t.forget()
			}
			in := &f.Code[pc]
			for _, r := range usedAsData(in) {
				o.escaped[t.get(r).object] = true
			}
			if t.step(in); in.Jumps() {
				t.escapeLive(int(in.Imm))
			}
		}
	}
}

// escapeLive gives up on the addresses that are carried to an instruction where tracking starts again.
func (t *tracker) escapeLive(pc int) {
	for _, r := range t.Live(pc) {
		if v, known := t.values[r]; known && v.object != t.frame[r] {
			t.escaped[v.object] = true
		}
	}
}

func usedAsData(in *isa.Instr) []isa.Reg {
	operands := in.Operands(nil)
	switch in.Op {
	case isa.Copy, isa.Offset, isa.Load, isa.Store, isa.Update, isa.CompareSwap:
		return operands[1:]
	default:
		return append(operands, in.Args...)
	}
}

// summary is what a call can do to memory that its caller can see.
type summary struct {
	barrier bool
	touches map[object]bool // true if it may write there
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
	f, s := o.open(code), &summary{touches: map[object]bool{}}
	t, targets := f.track(), f.targets()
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
			if x := t.get(in.A).object; x.region != inFrame {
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
	case in.Op == isa.Sys && slices.Contains(markers, o.program.Externals[in.Imm]):
		return harmless
	case in.Op == isa.Sys, in.Op == isa.CallPtr, in.Op >= isa.Update, isAccess(in) && in.Order != isa.Plain:
		return barrier
	default:
		return harmless
	}
}
