package observe

// Whether a run is bound to go on for ever. Any branch may be taken unless its condition is constant (see constants.go),
// and a loop counts as endless only if that leaves it no way out at all. A fault or a failed assertion is not a way out.

import (
	"molinete/internal/engine"
	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
)

// returns is one more way out, besides the exits of the built-ins.
const (
	returns  = engine.EndsOthers << 1
	everyWay = returns | engine.EndsThread | engine.EndsProcess
)

// mostRounds bounds the search for constant values. The last round assumes none.
const mostRounds = 8

type exitSearch struct {
	*engine.Machine
	constants *assumptions
	entered   map[int]engine.Exits // by function, from its start
	indirect  engine.Exits         // of the functions that a pointer may lead to
}

// Endless reports whether every live thread is in a loop with no way out, or waits for the end of one that is.
// It gives one that is in such a loop.
func Endless(m *engine.Machine) (thread int, endless bool) {
	if m.Ending() != nil || m.MayBeEndedFromOutside() {
		return engine.NoThread, false
	}
	e := exitSearch{Machine: m, constants: assume(m)}
	e.noteIndirect()
	for round := 1; ; round++ {
		e.entered, e.constants.refuted = map[int]engine.Exits{}, false
		e.constants.givenUp = e.constants.givenUp || round == mostRounds
		if thread = e.looping(); thread == engine.NoThread || !e.constants.refuted || e.constants.givenUp {
			return thread, thread != engine.NoThread
		}
	}
}

// looping gives the looping thread that ran last, or NoThread if some thread has a way out.
func (e *exitSearch) looping() int {
	m := e.Machine
	thread := engine.NoThread
	for id := range m.Threads() {
		t := m.Thread(id)
		if t.Life() != engine.Alive {
			continue
		}
		if s := m.Status(id); s.Blocked && !s.Wait.Timed && s.Wait.Kind.AwaitsEnd() {
			continue
		}
		if e.ofThread(t) != 0 {
			return engine.NoThread
		}
		if thread == engine.NoThread || t.LastRan() > m.Thread(thread).LastRan() {
			thread = id
		}
	}
	return thread
}

// noteIndirect gathers the built-ins and the writes in every function whose address is taken, and in all that those call.
func (e *exitSearch) noteIndirect() {
	for index := range analysis.Called(e.Program(), analysis.AddressTaken(e.Program())) {
		for pc, in := range e.Program().Funcs[index].Code {
			e.constants.noteWrites(analysis.Point{Func: index, PC: pc})
			if builtin := e.BuiltinAt(&in); builtin != nil {
				e.indirect |= builtin.Exits
			}
		}
	}
}

func (e *exitSearch) ofThread(t *engine.Thread) engine.Exits {
	ways := returns
	depth := 0
	for f := range t.Frames() {
		at, first := analysis.Point{Func: f.Index, PC: f.PC}, e.blockIn(e.constants.ofFrame([2]int{t.ID(), depth}, f))
		if first.present = true; depth > 0 && !f.Interrupted {
			first.pass(&f.Func.Code[f.PC])
			at.PC++
		}
		if ways, depth = e.ofCode(at, first), depth+1; ways != returns {
			break
		}
	}
	return ways
}

func (e *exitSearch) blockIn(f *frameConstants) *block {
	return &block{assumptions: e.constants, frame: f, written: map[isa.Reg]analysis.Constant{}}
}

func (e *exitSearch) ofFunction(index int) engine.Exits {
	if _, known := e.entered[index]; !known {
		e.entered[index] = everyWay // for a recursion that comes back to it
		e.entered[index] = e.ofCode(analysis.Point{Func: index}, e.blockIn(nil))
	}
	return e.entered[index]
}

// ofCode walks each block as far as the start of another.
func (e *exitSearch) ofCode(at analysis.Point, s *block) (ways engine.Exits) {
	code, starts := e.Program().Funcs[at.Func].Code, map[int]bool{}
	for pending := []int{at.PC}; len(pending) > 0; pending, s = pending[1:], e.blockIn(s.frame) {
		at.PC = pending[0]
		for goesOn := true; goesOn; goesOn = goesOn && !starts[at.PC] {
			in, own, jumps := &code[at.PC], engine.Exits(0), false
			if in.Jumps() {
				jumps, goesOn = analysis.Branches(in, s.read)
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

func (e *exitSearch) ofInstruction(in *isa.Instr) (ways engine.Exits, goesOn bool) {
	switch in.Op {
	case isa.Return:
		return returns, false
	case isa.Call:
		ways = e.ofFunction(int(in.Imm))
		return ways &^ returns, ways&returns != 0
	case isa.CallPtr:
		return e.indirect, true
	case isa.Sys:
		if builtin := e.BuiltinAt(in); builtin.Role != engine.RoleSpawn {
			return builtin.Exits, true
		}
		return e.indirect & engine.EndsProcess, true
	default:
		return 0, true
	}
}
