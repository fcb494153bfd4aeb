package engine

// Whether a run is bound to go on for ever, judged from the shape of the code alone: any branch may be taken, so a
// loop counts as endless only if it has no way out at all. A fault or a failed assertion is not a way out.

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

type codePoint struct{ function, pc int }

type escapes struct {
	*image
	from     map[codePoint]Ways
	indirect Ways // of the functions that a pointer may lead to
}

// Endless reports whether every live thread is in a loop with no way out, or waits for the end of one that is.
// It gives one that is in such a loop.
func (m *Machine) Endless() (thread int, endless bool) {
	if m.ending != nil || m.mayBeEndedFromOutside() {
		return NoThread, false
	}
	e := escapes{image: m.image, from: map[codePoint]Ways{}, indirect: m.indirectWays()}
	thread = NoThread
	for id, t := range m.threads {
		if t.life != Alive {
			continue
		}
		if wait, blocked := m.waitOf(t); blocked && !wait.Timed && wait.Kind.AwaitsEnd() {
			continue
		}
		if e.ofThread(t) != 0 {
			return NoThread, false
		}
		if thread == NoThread || t.lastRan > m.threads[thread].lastRan {
			thread = id
		}
	}
	return thread, thread != NoThread
}

func (img *image) mayBeEndedFromOutside() bool {
	for _, builtin := range img.builtins {
		if builtin.Ways&EndsOthers != 0 {
			return true
		}
	}
	return img.interrupts != nil && img.afterThread != nil // a handler may run when a child ends
}

// indirectWays gathers the built-ins in every function whose address is taken, and in all that those call.
func (img *image) indirectWays() (ways Ways) {
	funcs, seen := img.program.Funcs, map[int]bool{}
	var visit func(p isa.Pointer)
	visit = func(p isa.Pointer) {
		index, ok := img.function(p)
		if !ok || seen[index] {
			return
		}
		seen[index] = true
		for _, in := range funcs[index].Code {
			if in.Op == isa.Call {
				visit(isa.FuncPointer(int(in.Imm)))
			} else if builtin := img.builtinAt(&in); builtin != nil {
				ways |= builtin.Ways
			}
		}
	}
	for _, globals := range [][]isa.Global{img.program.Globals, img.program.ThreadLocals} {
		for _, g := range globals {
			eachPointer(g.Init, visit)
		}
	}
	for _, fn := range funcs {
		for _, in := range fn.Code {
			if in.Op == isa.Const {
				visit(isa.Pointer(in.Imm))
			}
		}
	}
	return ways
}

func (e *escapes) ofThread(t *Thread) Ways {
	ways := returns
	for i := len(t.frames) - 1; i >= 0 && ways == returns; i-- {
		f := &t.frames[i]
		at := codePoint{f.index, f.pc}
		if i < len(t.frames)-1 && f.suspended.stage == 0 {
			at.pc++
		}
		ways = e.ofCode(at)
	}
	return ways
}

func (e *escapes) ofCode(start codePoint) (ways Ways) {
	if known, ok := e.from[start]; ok {
		return known
	}
	e.from[start] = everyWay // for a recursion that comes back to it
	code := e.program.Funcs[start.function].Code
	seen := make([]bool, len(code))
	for pending := []int{start.pc}; len(pending) > 0; {
		pc := pending[0]
		pending = pending[1:]
		for goesOn := true; goesOn && !seen[pc]; pc++ {
			in := &code[pc]
			if seen[pc] = true; in.Jumps() {
				pending = append(pending, int(in.Imm))
			}
			var own Ways
			own, goesOn = e.ofInstruction(in)
			ways |= own
		}
	}
	e.from[start] = ways
	return ways
}

func (e *escapes) ofInstruction(in *isa.Instr) (ways Ways, goesOn bool) {
	switch in.Op {
	case isa.Return:
		return returns, false
	case isa.Jump:
		return 0, false
	case isa.Call:
		ways = e.ofCode(codePoint{int(in.Imm), 0})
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
