package isa

import "math"

// Compute does the arithmetic or comparison op, from Add to Le, in type s.
// The caller rules out an integer division by zero.
func Compute(op Op, s Scalar, a, b uint64) uint64 {
	switch {
	case s.IsFloat():
		return computeFloat(op, s, math.Float64frombits(a), math.Float64frombits(b))
	case op >= Eq:
		return compare(op, s, a, b)
	default:
		return s.Wrap(computeInteger(op, s, a, b))
	}
}

func computeInteger(op Op, s Scalar, a, b uint64) uint64 {
	switch op {
	case Add:
		return a + b
	case Sub:
		return a - b
	case Mul:
		return a * b
	case Div, Rem:
		return divide(op, s, a, b)
	case And:
		return a & b
	case Or:
		return a | b
	case Xor:
		return a ^ b
	case Shl, Shr:
		return shift(op, s, a, b)
	case Neg:
		return -a
	default:
		return ^a
	}
}

func divide(op Op, s Scalar, a, b uint64) uint64 {
	switch {
	case s.IsSigned() && op == Div:
		return uint64(int64(a) / int64(b))
	case s.IsSigned():
		return uint64(int64(a) % int64(b))
	case op == Div:
		return a / b
	default:
		return a % b
	}
}

func shift(op Op, s Scalar, a, count uint64) uint64 {
	count &= uint64(max(s.Size(), 4)*8 - 1)
	switch {
	case op == Shl:
		return a << count
	case s.IsSigned():
		return uint64(int64(a) >> count)
	default:
		return a >> count
	}
}

func compare(op Op, s Scalar, a, b uint64) uint64 {
	if s.IsSigned() {
		a, b = a^1<<63, b^1<<63
	}
	switch op {
	case Eq:
		return Truth(a == b)
	case Ne:
		return Truth(a != b)
	case Lt:
		return Truth(a < b)
	default:
		return Truth(a <= b)
	}
}

func computeFloat(op Op, s Scalar, a, b float64) uint64 {
	switch op {
	case Add:
		return s.fromFloat(a + b)
	case Sub:
		return s.fromFloat(a - b)
	case Mul:
		return s.fromFloat(a * b)
	case Div:
		return s.fromFloat(a / b)
	case Neg:
		return s.fromFloat(-a)
	case Eq:
		return Truth(a == b)
	case Ne:
		return Truth(a != b)
	case Lt:
		return Truth(a < b)
	default:
		return Truth(a <= b)
	}
}

// Truth is a condition as C holds it: 1 or 0.
func Truth(condition bool) uint64 {
	if condition {
		return 1
	}
	return 0
}

var updateOps = [...]Op{UpdateAdd: Add, UpdateSub: Sub, UpdateAnd: And, UpdateOr: Or, UpdateXor: Xor}

// Combine gives what a read-modify-write leaves in memory.
func (k UpdateKind) Combine(s Scalar, old, operand uint64) uint64 {
	switch k {
	case UpdateSwap:
		return operand
	case UpdateNand:
		return s.Wrap(^(old & operand))
	default:
		return Compute(updateOps[k], s, old, operand)
	}
}

// Evaluate gives what an instruction from Const to Offset leaves in Dst. The caller rules out a division by zero.
func (in *Instr) Evaluate(regs []uint64) uint64 {
	switch in.Op {
	case Const:
		return uint64(in.Imm)
	case Copy:
		return regs[in.A]
	case Convert:
		return in.Type.Convert(regs[in.A], Scalar(in.Imm))
	case Offset:
		return uint64(Pointer(regs[in.A]).Plus(int64(regs[in.B]) * in.Imm))
	case Neg, Not:
		return Compute(in.Op, in.Type, regs[in.A], 0)
	default:
		return Compute(in.Op, in.Type, regs[in.A], regs[in.B])
	}
}
