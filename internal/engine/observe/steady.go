package observe

// Values that can no longer change, such as a flag that no running code sets, or an index that a loop forgets to move.
// Every register and global is first supposed to keep the value that it has now. The code that can be reached on that
// supposition disproves it for some, which lets more code be reached, until a round disproves nothing.

import (
	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/isa"
)

// suppositions is what is still supposed to be steady.
type suppositions struct {
	m         *engine.Machine
	writers   isa.Writers
	spaces    map[int]bool // of the live threads
	changing  map[int]bool
	frames    map[[2]int]*steadyFrame
	disproved bool // something was, in this round
	givenUp   bool // nothing is supposed
}

type steadyFrame struct {
	now      []uint64
	changing map[isa.Reg]bool
}

func suppose(m *engine.Machine) *suppositions {
	s := &suppositions{m: m, spaces: map[int]bool{}, changing: map[int]bool{}, frames: map[[2]int]*steadyFrame{}}
	s.writers, _ = m.Analysis("writers", func(p *isa.Program) any { return p.FindWriters() }).(isa.Writers)
	for id := range m.Threads() {
		if t := m.Thread(id); t.Life() == engine.Alive {
			s.spaces[t.Process()] = true
		}
		for _, e := range m.StoreBuffer(id).Entries {
			s.noteUnsettled(e.Addr)
		}
		for _, stale := range m.StoreBuffer(id).Stale {
			s.noteUnsettled(stale.Addr)
		}
	}
	return s
}

func (s *suppositions) noteUnsettled(a hw.Addr) {
	if _, ok := s.m.Program().GlobalAt(a.Pointer); ok {
		s.changing[a.Pointer.Index()] = true
	}
}

// noteWrites takes account of an instruction that can be reached.
func (s *suppositions) noteWrites(at isa.Point) {
	for _, global := range s.writers.Only[at] {
		s.disproved, s.changing[global] = s.disproved || !s.changing[global], true
	}
}

func (s *suppositions) ofFrame(key [2]int, f engine.Frame) *steadyFrame {
	if s.givenUp || f.Interrupted {
		return nil
	}
	if s.frames[key] == nil {
		s.frames[key] = &steadyFrame{f.Regs, map[isa.Reg]bool{}}
	}
	return s.frames[key]
}

// load knows a steady global, if it is the same in every process.
func (s *suppositions) load(p isa.Pointer, scalar isa.Scalar) (k knowledge) {
	if _, ok := s.m.Program().GlobalAt(p); !ok || s.givenUp || s.writers.Anyone[p.Index()] || s.changing[p.Index()] {
		return knowledge{}
	}
	for space := range s.spaces {
		data := s.m.PeekBytes(hw.At(space, p, scalar.Size()))
		if len(data) != scalar.Size() || k.certain && k.value != scalar.FromMemory(hw.Get(data)) {
			return knowledge{}
		}
		k = knowledge{scalar.FromMemory(hw.Get(data)), true}
	}
	return k
}

// knowledge is the value of a register, if that is certain.
type knowledge struct {
	value   uint64
	certain bool
}

// stretch follows the registers along straight code.
type stretch struct {
	*suppositions
	frame   *steadyFrame // nil if nothing is known of them at its start
	present bool         // it starts where the thread stands, so all are as they are now
	written map[isa.Reg]knowledge
}

func (s *stretch) read(r isa.Reg) knowledge {
	if k, ok := s.written[r]; ok || s.frame == nil {
		return k
	}
	return knowledge{s.frame.now[r], s.present || !s.frame.changing[r]}
}

// pass takes account of what an instruction leaves in its register.
func (s *stretch) pass(in *isa.Instr) {
	if !in.Writes() {
		return
	}
	result := s.resultOf(in)
	s.written[in.Dst] = result
	if f := s.frame; f != nil && !f.changing[in.Dst] && result != (knowledge{f.now[in.Dst], true}) {
		s.disproved, f.changing[in.Dst] = true, true
	}
}

func (s *stretch) resultOf(in *isa.Instr) knowledge {
	var values [3]uint64
	for i, r := range in.Operands(nil) {
		k := s.read(r)
		if values[i] = k.value; !k.certain {
			return knowledge{}
		}
	}
	switch {
	case in.Op == isa.Load:
		return s.load(isa.Pointer(values[0]), in.Type)
	case in.Op > isa.Offset || !in.Pure() && values[1] == 0:
		return knowledge{}
	default:
		return knowledge{(&isa.Instr{Op: in.Op, Type: in.Type, Imm: in.Imm, A: 0, B: 1}).Evaluate(values[:]), true}
	}
}

// branches says which ways a jump may go.
func (s *stretch) branches(in *isa.Instr) (jumps, goesOn bool) {
	if in.Op == isa.Jump {
		return true, false
	}
	k := s.read(in.A)
	jumps = (k.value != 0) == (in.Op == isa.JumpIf)
	return jumps || !k.certain, !jumps || !k.certain
}
