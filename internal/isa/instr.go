// Package isa defines the instruction set and the Program that front ends write and the engine runs.
//
// The machine has any number of 64-bit registers in each frame. An integer is held extended to 64 bits as its
// type says, a float of either width as the bits of a float64, and a pointer as described at [Pointer]. Scalars
// whose address is never taken live in registers; all other data lives in objects.
package isa

import "math"

// Reg is a register of the current frame. A frame's registers start at zero, with its arguments in the first ones.
type Reg int32

// NoReg stands where a call's result is unused, or a function returns nothing.
const NoReg Reg = -1

// Op says what an instruction does. In the comments, Dst, A, B and C are the values of those registers.
type Op uint8

// The operations. Arithmetic is done in the instruction's Type, and an integer result wraps to it.
const (
	Nop     Op = iota // nothing; it can carry flags
	Const             // Dst = Imm
	Copy              // Dst = A
	Convert           // Dst = A, of type Scalar(Imm), converted to Type
	Add               // Dst = A + B
	Sub               // Dst = A - B
	Mul               // Dst = A * B
	Div               // Dst = A / B; an integer zero is a fault, and so is the least signed value by -1
	Rem               // Dst = A % B, with the same faults
	And               // Dst = A & B
	Or                // Dst = A | B
	Xor               // Dst = A ^ B
	Shl               // Dst = A << B, with the count masked as on x86
	Shr               // Dst = A >> B, arithmetic if Type is signed
	Neg               // Dst = -A
	Not               // Dst = ^A
	Eq                // Dst = 1 if A == B, else 0
	Ne                // Dst = 1 if A != B, else 0
	Lt                // Dst = 1 if A < B, else 0
	Le                // Dst = 1 if A <= B, else 0
	Offset            // Dst = pointer A moved by B*Imm bytes; it never comes to point into another object. See Limit.

	Jump      // go to instruction Imm
	JumpIf    // go to instruction Imm if the bits of A are not zero
	JumpIfNot // go to instruction Imm if the bits of A are zero
	Call      // Dst = Funcs[Imm](Args); missing arguments are zero and extra ones are dropped
	CallPtr   // Dst = the function that A points to, called with Args
	Sys       // Dst = the engine's built-in named Externals[Imm], called with Args
	Return    // return A (zero for NoReg) and end the life of the frame's objects

	Alloca      // Dst = a new zeroed object of A bytes for Locals[Imm]; it replaces the one this frame last made for it
	ThreadLocal // Dst = the address of this thread's copy of ThreadLocals[Imm]
	Load        // Dst = the Type at address A, read with Order
	Store       // the Type at address A = B, written with Order
	Update      // in one step: Dst = the Type at address A, which becomes Dst combined with B by UpdateKind(Imm)
	CompareSwap // in one step: Dst = the Type at address A, which becomes C if Dst equals B
	Fence       // a memory fence of Order; mfence is SeqCst
	Barrier     // a compiler barrier: the machine does nothing

	Count // Dst = A. It stands for A + B or A - B in a variant of a program for a search, where that sum is frozen.
)

// UpdateKind is how an [Update] combines the value in memory with its operand.
type UpdateKind int64

// The kinds of read-modify-write.
const (
	UpdateSwap UpdateKind = iota
	UpdateAdd
	UpdateSub
	UpdateAnd
	UpdateOr
	UpdateXor
	UpdateNand
)

// Order is the memory order of an access or fence. Every order but Plain makes an access atomic.
type Order uint8

// The memory orders. C's consume is Acquire.
const (
	Plain Order = iota
	Relaxed
	Acquire
	Release
	AcqRel
	SeqCst
)

// Acquires reports whether later loads may not read stale values.
func (o Order) Acquires() bool { return o == Acquire || o >= AcqRel }

// Releases reports whether earlier stores must reach memory first.
func (o Order) Releases() bool { return o >= Release }

// Flags mark instructions for people who step a program, and for the optimiser. Some tell the engine more.
type Flags uint8

// The instruction flags.
const (
	// StartsLine marks the first instruction of a statement, or of a loop's test, where a debugger would stop.
	StartsLine Flags = 1 << iota
	// Shown marks the arithmetic between a load and a store of one statement: the add of count++.
	Shown
	// Volatile marks an access that the optimiser must keep.
	Volatile
	// Counts marks an Update that is frozen as a Count is: it leaves memory as it was.
	Counts
	// Polls marks the use of a register in place of a shared variable, whose load the optimiser has hoisted.
	Polls
	// MayPassEnd marks an Offset that only takes an address, so its index may equal its Limit: &s.a[N].
	MayPassEnd
)

// Instr is one instruction.
type Instr struct {
	Op      Op
	Type    Scalar
	Order   Order
	Flags   Flags
	Dst     Reg
	A, B, C Reg
	// Inert has bit i set when Args[i] of a Sys only decides what is printed or how long a sleep lasts.
	// Such a use keeps no register alive, so it tells no two states apart.
	Inert uint32
	Imm   int64
	Args  []Reg
}

// Writes reports whether the instruction sets Dst.
func (in *Instr) Writes() bool {
	switch in.Op {
	case Nop, Jump, JumpIf, JumpIfNot, Return, Store, Fence, Barrier:
		return false
	default:
		return in.Dst != NoReg
	}
}

// Pure reports whether setting Dst is all that the instruction can do.
func (in *Instr) Pure() bool {
	if in.Op == Div || in.Op == Rem {
		return in.Type.IsFloat()
	}
	return in.Op <= Offset || in.Op == ThreadLocal || in.Op == Count
}

// Limit is, for an Offset that indexes an array inside a struct, the array's length, and otherwise 0. An index that is
// negative or not below it is a fault. It is kept in C.
func (in *Instr) Limit() uint64 { return uint64(in.C) }

// NoLimit is the Limit of a struct's last member, which may be longer than it is declared.
const NoLimit = math.MaxInt32

// Overflows reports whether a Div or Rem of a by b has no result in its type, as INT_MIN / -1.
func (in *Instr) Overflows(a, b uint64) bool {
	return in.Type.IsSigned() && int64(b) == -1 && int64(a) == -1<<(8*in.Type.Size()-1)
}

// Jumps reports whether Imm is the number of an instruction.
func (in *Instr) Jumps() bool { return in.Op >= Jump && in.Op <= JumpIfNot }

// Operands appends the registers that the instruction reads, other than Args.
func (in *Instr) Operands(to []Reg) []Reg {
	switch in.Op {
	case Nop, Const, Jump, Call, Sys, ThreadLocal, Fence, Barrier:
		return to
	case Copy, Convert, Neg, Not, JumpIf, JumpIfNot, CallPtr, Return, Alloca, Load:
		if in.A == NoReg {
			return to
		}
		return append(to, in.A)
	case CompareSwap:
		return append(to, in.A, in.B, in.C)
	default:
		return append(to, in.A, in.B)
	}
}
