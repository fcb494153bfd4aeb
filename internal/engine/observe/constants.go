package observe

// Optimistic constant propagation from a machine's present state. It finds the values that can no longer change, such
// as a flag that no running code sets, or an index that a loop forgets to move. Every register and global is first
// assumed to keep the value that it has now. The code that is reachable under that assumption refutes it for some,
// which makes more code reachable, until a round refutes nothing.

import (
	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
)

// assumptions is what is still assumed to be constant.
type assumptions struct {
	m        *engine.Machine
	escapes  *analysis.Escapes
	spaces   map[int]bool // of the live threads
	changing map[int]bool
	frames   map[[2]int]*frameConstants
	refuted  bool // something was, in this round
	givenUp  bool // nothing is assumed
}

type frameConstants struct {
	now      []uint64
	changing map[isa.Reg]bool
}

func assume(m *engine.Machine) *assumptions {
	s := &assumptions{m: m, spaces: map[int]bool{}, changing: map[int]bool{}, frames: map[[2]int]*frameConstants{}}
	s.escapes, _ = m.Analysis("escapes", func(p *isa.Program) any { return analysis.FindEscapes(p) }).(*analysis.Escapes)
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

func (s *assumptions) noteUnsettled(a hw.Addr) {
	if _, ok := s.m.Program().GlobalAt(a.Pointer); ok {
		s.changing[a.Pointer.Index()] = true
	}
}

// noteWrites takes account of an instruction that can be reached.
func (s *assumptions) noteWrites(at analysis.Point) {
	if to := s.escapes.Writes[at]; to.Region == analysis.InGlobals {
		s.refuted, s.changing[to.Index] = s.refuted || !s.changing[to.Index], true
	}
}

func (s *assumptions) ofFrame(key [2]int, f engine.Frame) *frameConstants {
	if s.givenUp || f.Interrupted {
		return nil
	}
	if s.frames[key] == nil {
		s.frames[key] = &frameConstants{f.Regs, map[isa.Reg]bool{}}
	}
	return s.frames[key]
}

// load knows a constant global, if it is the same in every process.
func (s *assumptions) load(p isa.Pointer, scalar isa.Scalar) (k analysis.Constant) {
	g, ok := s.m.Program().GlobalAt(p)
	if !ok || s.givenUp || g.Hidden || s.escapes.Escaped[analysis.GlobalOf(s.m.Program(), p)] || s.changing[p.Index()] {
		return analysis.Constant{}
	}
	for space := range s.spaces {
		data := s.m.PeekBytes(hw.At(space, p, scalar.Size()))
		if len(data) != scalar.Size() || k.Known && k.Value != scalar.FromMemory(hw.Get(data)) {
			return analysis.Constant{}
		}
		k = analysis.Constant{Value: scalar.FromMemory(hw.Get(data)), Known: true}
	}
	return k
}

// block follows the registers along straight code.
type block struct {
	*assumptions
	frame   *frameConstants // nil if nothing is known of them at its start
	present bool            // it starts where the thread stands, so all are as they are now
	written map[isa.Reg]analysis.Constant
}

func (s *block) read(r isa.Reg) analysis.Constant {
	if k, ok := s.written[r]; ok || s.frame == nil {
		return k
	}
	return analysis.Constant{Value: s.frame.now[r], Known: s.present || !s.frame.changing[r]}
}

// pass takes account of what an instruction leaves in its register.
func (s *block) pass(in *isa.Instr) {
	if !in.Writes() {
		return
	}
	result := analysis.Fold(in, s.read, s.load)
	s.written[in.Dst] = result
	if f := s.frame; f != nil && !f.changing[in.Dst] && result != (analysis.Constant{Value: f.now[in.Dst], Known: true}) {
		s.refuted, f.changing[in.Dst] = true, true
	}
}
