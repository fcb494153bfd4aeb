package taint

// Finding the k of rand() % k, by running ahead from the call on a copy of the thread's live registers.

import (
	"math"
	"math/bits"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
)

// Modulus says that only a value's remainder by K is used. K is 0 if that is not known.
type Modulus struct {
	K      int
	Loaded []uint64 // the values of shared memory that K was worked out from, in the order of their loads
}

// MaxModulus is the largest k for which a search tries every value of rand() % k.
const MaxModulus = 128

// Small reports whether a search tries every remainder.
func (m Modulus) Small() bool { return m.K > 0 && m.K <= MaxModulus }

type contents uint8

const (
	unknown contents = iota
	known
	random // the value itself
)

type runAhead struct {
	read    func(isa.Pointer, isa.Scalar) (value uint64, shared, ok bool) // nil once memory may have changed
	fn      *isa.Func
	pc      int
	values  []uint64
	holds   []contents
	modulus Modulus
}

type outcome uint8

const (
	goOn outcome = iota
	found
	lost
	returns // the function returns the value
)

// mostModulus bounds k, as RAND_MAX does the value.
const mostModulus = math.MaxInt32

const lookAhead = 64 // instructions

// FindModulus looks at what the program does next with the result of a call.
func FindModulus(c *engine.Call) Modulus {
	l := runAhead{read: c.Peek}
	for site := range c.Callers() {
		switch l.run(site) {
		case found:
			return l.modulus
		case lost:
			return Modulus{}
		default:
		}
	}
	return Modulus{}
}

// constantModulus is the k after a call, if it depends on nothing that happens at run time.
func constantModulus(at site) int {
	var l runAhead
	for ; at.context != nil; at = at.context.caller {
		if seen := l.run(engine.Frame{Func: at.context.fn, PC: at.pc}); seen != returns {
			return l.modulus.K
		}
	}
	return 0
}

func (l *runAhead) run(site engine.Frame) outcome {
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

func (l *runAhead) set(r isa.Reg, holds contents, value uint64) {
	l.holds[r], l.values[r] = holds, value
}

func (l *runAhead) isRandom(r isa.Reg) bool { return l.holds[r] == random }

func (l *runAhead) step(in *isa.Instr) outcome {
	operands := in.Operands(nil)
	switch {
	case slices.ContainsFunc(operands, l.isRandom):
		return l.use(in)
	case in.Op == isa.Return || l.passesValue(in):
		return lost
	case in.Jumps():
		if jumps, goesOn := analysis.Branches(in, l.constant); jumps && goesOn {
			return lost
		} else if jumps {
			l.pc = int(in.Imm)
		}
	case in.Op <= isa.Offset || in.Op == isa.Load || in.Op == isa.Count:
		if in.Writes() {
			result := analysis.Fold(in, l.constant, l.load)
			l.set(in.Dst, contents(isa.Truth(result.Known)), result.Value)
		}
	default:
		if l.read = nil; in.Writes() {
			l.set(in.Dst, unknown, 0)
		}
	}
	return goOn
}

func (l *runAhead) passesValue(in *isa.Instr) bool {
	for i, r := range in.Args {
		if l.isRandom(r) && in.Inert>>i&1 == 0 {
			return true
		}
	}
	return false
}

func (l *runAhead) constant(r isa.Reg) analysis.Constant {
	return analysis.Constant{Value: l.values[r], Known: l.holds[r] == known}
}

func (l *runAhead) load(p isa.Pointer, s isa.Scalar) analysis.Constant {
	if l.read == nil {
		return analysis.Constant{}
	}
	value, shared, ok := l.read(p, s)
	if shared && ok {
		l.modulus.Loaded = append(l.modulus.Loaded, value)
	}
	return analysis.Constant{Value: value, Known: ok}
}

// use follows an instruction that has the value for an operand.
func (l *runAhead) use(in *isa.Instr) outcome {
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
	if l.set(in.Dst, unknown, 0); k == 0 || k > mostModulus || slices.ContainsFunc(l.fn.Live(l.pc), l.isRandom) {
		return lost
	}
	l.modulus.K = int(k)
	return found
}
