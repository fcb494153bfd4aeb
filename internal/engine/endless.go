package engine

// Whether a run is bound to go on for ever. Any branch may be taken unless its condition is steady (see steady.go),
// and a loop counts as endless only if that leaves it no way out at all. A fault or a failed assertion is not a way out.

import "molinete/internal/isa"

// Ways is the ways out of a piece of code.
type Ways uint8

// The ways out.
const (
	returns     Ways = 1 << iota
	EndsThread       // the calling one
	EndsProcess      // likewise
	EndsOthers       // it may lead to the end of any thread, at any later time

	everyWay = returns | EndsThread | EndsProcess
)

// mostRounds bounds the search for steady values. The last round supposes none.
const mostRounds = 8

type escapes struct {
	*image
	steady   *suppositions
	entered  map[int]Ways // by function, from its start
	indirect Ways         // of the functions that a pointer may lead to
}

// Endless reports whether every live thread is in a loop with no way out, or waits for the end of one that is.
// It gives one that is in such a loop.
func (m *Machine) Endless() (thread int, endless bool) {
	if m.ending != nil || m.mayBeEndedFromOutside() {
		return NoThread, false
	}
	e := escapes{image: m.image, steady: m.suppose()}
	e.noteIndirect()
	for round := 1; ; round++ {
		e.entered, e.steady.disproved = map[int]Ways{}, false
		e.steady.givenUp = e.steady.givenUp || round == mostRounds
		if thread = e.trapped(m); thread == NoThread || !e.steady.disproved || e.steady.givenUp {
			return thread, thread != NoThread
		}
	}
}

// trapped gives the looping thread that ran last, or NoThread if some thread has a way out.
func (e *escapes) trapped(m *Machine) int {
	thread := NoThread
	for id, t := range m.threads {
		if t.life != Alive {
			continue
		}
		if wait, blocked := m.waitOf(t); blocked && !wait.Timed && wait.Kind.AwaitsEnd() {
			continue
		}
		if e.ofThread(t) != 0 {
			return NoThread
		}
		if thread == NoThread || t.lastRan > m.threads[thread].lastRan {
			thread = id
		}
	}
	return thread
}

func (img *image) mayBeEndedFromOutside() bool {
	for _, builtin := range img.builtins {
		if builtin.Ways&EndsOthers != 0 {
			return true
		}
	}
	return img.interrupts != nil && img.afterThread != nil // a handler may run when a child ends
}

// noteIndirect gathers the built-ins and the writes in every function whose address is taken, and in all that those call.
func (e *escapes) noteIndirect() {
	funcs, seen := e.program.Funcs, map[int]bool{}
	var visit func(p isa.Pointer)
	visit = func(p isa.Pointer) {
		index, ok := e.function(p)
		if !ok || seen[index] {
			return
		}
		seen[index] = true
		for pc, in := range funcs[index].Code {
			if e.steady.noteWrites(isa.Point{Func: index, PC: pc}); in.Op == isa.Call {
				visit(isa.FuncPointer(int(in.Imm)))
			} else if builtin := e.builtinAt(&in); builtin != nil {
				e.indirect |= builtin.Ways
			}
		}
	}
	for p := range e.program.InitialPointers() {
		visit(p)
	}
	for _, fn := range funcs {
		for _, in := range fn.Code {
			if in.Op == isa.Const {
				visit(isa.Pointer(in.Imm))
			}
		}
	}
}

func (e *escapes) ofThread(t *Thread) Ways {
	ways := returns
	for i := len(t.frames) - 1; i >= 0 && ways == returns; i-- {
		f := &t.frames[i]
		at, first := isa.Point{Func: f.index, PC: f.pc}, e.stretchIn(e.steady.ofFrame(t, f))
		if first.present = true; i < len(t.frames)-1 && f.suspended.stage == 0 {
			first.pass(&f.fn.Code[f.pc])
			at.PC++
		}
		ways = e.ofCode(at, first)
	}
	return ways
}

func (e *escapes) stretchIn(f *steadyFrame) *stretch {
	return &stretch{suppositions: e.steady, frame: f, written: map[isa.Reg]knowledge{}}
}

func (e *escapes) ofFunction(index int) Ways {
	if _, known := e.entered[index]; !known {
		e.entered[index] = everyWay // for a recursion that comes back to it
		e.entered[index] = e.ofCode(isa.Point{Func: index}, e.stretchIn(nil))
	}
	return e.entered[index]
}

// ofCode walks each stretch as far as the start of another.
func (e *escapes) ofCode(at isa.Point, s *stretch) (ways Ways) {
	code, starts := e.program.Funcs[at.Func].Code, map[int]bool{}
	for pending := []int{at.PC}; len(pending) > 0; pending, s = pending[1:], e.stretchIn(s.frame) {
		at.PC = pending[0]
		for goesOn := true; goesOn; goesOn = goesOn && !starts[at.PC] {
			in, own, jumps := &code[at.PC], Ways(0), false
			if in.Jumps() {
				jumps, goesOn = s.branches(in)
			} else {
				own, goesOn = e.ofInstruction(in)
			}
			if jumps && !starts[int(in.Imm)] {
				starts[int(in.Imm)], pending = true, append(pending, int(in.Imm))
			}
			s.noteWrites(at)
			s.pass(in)
			ways |= own
			at.PC++
		}
	}
	return ways
}

func (e *escapes) ofInstruction(in *isa.Instr) (ways Ways, goesOn bool) {
	switch in.Op {
	case isa.Return:
		return returns, false
	case isa.Call:
		ways = e.ofFunction(int(in.Imm))
		return ways &^ returns, ways&returns != 0
	case isa.CallPtr:
		return e.indirect, true
	case isa.Sys:
		if builtin := e.builtins[in.Imm]; builtin.Role != RoleSpawn {
			return builtin.Ways, true
		}
		return e.indirect & EndsProcess, true
	default:
		return 0, true
	}
}
