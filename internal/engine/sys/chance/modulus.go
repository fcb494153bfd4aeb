package chance

// Finding the k of rand() % k, by running ahead from the call on a copy of the thread's live registers.

import (
	"math/bits"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/isa"
)

// modulus says that only a value's remainder by k is used. k is 0 if that is not known.
type modulus struct {
	k      int
	shared bool // k was read from memory that another thread could change first
}

func (m modulus) small() bool { return m.k > 0 && m.k <= MaxModulus }

type contents uint8

const (
	unknown contents = iota
	known
	random // the value itself
)

type lookout struct {
	read    func(isa.Pointer, isa.Scalar) (value uint64, shared, ok bool) // nil once memory may have changed
	fn      *isa.Func
	pc      int
	values  []uint64
	holds   []contents
	modulus modulus
}

type sighting uint8

const (
	goOn sighting = iota
	found
	lost
	returns // the function returns the value
)

const lookAhead = 64 // instructions

func findModulus(c *engine.Call) modulus {
	l := lookout{read: c.Peek}
	for site := range c.Callers() {
		switch l.run(site) {
		case found:
			return l.modulus
		case lost:
			return modulus{}
		default:
		}
	}
	return modulus{}
}

// constantModulus is the k after a call, if it depends on nothing that happens at run time.
func constantModulus(fn *isa.Func, pc int) int {
	if l := (lookout{}); l.run(engine.Frame{Func: fn, PC: pc}) == found {
		return l.modulus.k
	}
	return 0
}

func (l *lookout) run(site engine.Frame) sighting {
	call := &site.Func.Code[site.PC]
	if !call.Writes() {
		return lost
	}
	l.fn, l.pc = site.Func, site.PC+1
	l.values, l.holds = make([]uint64, l.fn.Regs), make([]contents, l.fn.Regs)
	for _, r := range l.fn.Live(l.pc) {
		if site.Regs != nil && r != call.Dst {
			l.set(r, known, site.Regs[r])
		}
	}
	l.holds[call.Dst] = random
	for range lookAhead {
		l.pc++
		if seen := l.step(&l.fn.Code[l.pc-1]); seen != goOn {
			return seen
		}
	}
	return lost
}

func (l *lookout) set(r isa.Reg, holds contents, value uint64) {
	l.holds[r], l.values[r] = holds, value
}

func (l *lookout) isRandom(r isa.Reg) bool { return l.holds[r] == random }

func (l *lookout) step(in *isa.Instr) sighting {
	operands := in.Operands(nil)
	allKnown := !slices.ContainsFunc(operands, func(r isa.Reg) bool { return l.holds[r] != known })
	switch {
	case slices.ContainsFunc(operands, l.isRandom):
		return l.use(in)
	case in.Op == isa.Return || in.Jumps() && !allKnown || l.passesValue(in):
		return lost
	case in.Jumps():
		if in.Op == isa.Jump || (l.values[in.A] != 0) == (in.Op == isa.JumpIf) {
			l.pc = int(in.Imm)
		}
	case in.Op <= isa.Offset || in.Op == isa.Load:
		if in.Writes() {
			l.compute(in, allKnown)
		}
	default:
		if l.read = nil; in.Writes() {
			l.set(in.Dst, unknown, 0)
		}
	}
	return goOn
}

func (l *lookout) passesValue(in *isa.Instr) bool {
	for i, r := range in.Args {
		if l.isRandom(r) && in.Inert>>i&1 == 0 {
			return true
		}
	}
	return false
}

func (l *lookout) compute(in *isa.Instr, allKnown bool) {
	var value uint64
	switch {
	case !allKnown:
	case in.Op == isa.Load:
		value, allKnown = l.load(in)
	case in.Pure() || l.values[in.B] != 0:
		value = in.Evaluate(l.values)
	default:
		allKnown = false
	}
	l.set(in.Dst, contents(isa.Truth(allKnown)), value)
}

func (l *lookout) load(in *isa.Instr) (value uint64, ok bool) {
	if l.read == nil {
		return 0, false
	}
	value, shared, ok := l.read(isa.Pointer(l.values[in.A]), in.Type)
	l.modulus.shared = l.modulus.shared || shared
	return value, ok
}

// use follows an instruction that has the value for an operand.
func (l *lookout) use(in *isa.Instr) sighting {
	switch {
	case in.Op == isa.Return:
		return returns
	case in.Op == isa.Copy, in.Op == isa.Convert && !in.Type.IsFloat() && in.Type.Size() >= 4 && !isa.Scalar(in.Imm).IsFloat():
		l.set(in.Dst, random, 0)
		return goOn
	case in.Op != isa.Rem && in.Op != isa.And || l.holds[in.B] != known:
		return lost
	}
	k := l.values[in.B]
	if in.Op == isa.And {
		k = 1 << bits.Len64(k)
	}
	if l.set(in.Dst, unknown, 0); k == 0 || k > randMax || slices.ContainsFunc(l.fn.Live(l.pc), l.isRandom) {
		return lost
	}
	l.modulus.k = int(k)
	return found
}
