package litmus

import (
	"fmt"

	"molinete/internal/isa"
)

// The flags are kept as the two values last compared, and their difference.
const (
	flagLeft isa.Reg = iota
	flagRight
	flagResult
	firstFreeReg
)

// builder writes one function.
type builder struct {
	*linker
	code      *isa.Func
	thread    *thread
	registers map[*variable]isa.Reg
	next      isa.Reg
	pos       isa.Pos
	flags     isa.Flags  // for the next instruction
	scalar    isa.Scalar // the width of the instruction in hand
}

func (l *linker) function(name string, pos isa.Pos) *builder {
	b := &builder{linker: l, code: &isa.Func{Name: name, Pos: pos}, registers: map[*variable]isa.Reg{}, next: firstFreeReg, pos: pos}
	l.program.Funcs = append(l.program.Funcs, b.code)
	return b
}

// lowerThread gives the function of one column.
func (l *linker) lowerThread(t *thread) {
	b := l.function(fmt.Sprint("P", t.number), t.pos)
	b.thread = t
	var own []*variable
	for _, v := range l.variables {
		if v.thread == t.number {
			own, b.registers[v] = append(own, v), b.constant(v.scalar().Wrap(l.bits(v.initial)))
			b.code.Locals = append(b.code.Locals, isa.Local{Name: v.name, Type: typeOf(v.scalar()), Reg: b.registers[v]})
		}
	}
	b.lowerCode()
	for _, v := range own {
		if v.observed { // the thread's end is a full fence anyway, and this way the store takes no buffer entry
			b.emit(isa.Instr{Op: isa.Store, Type: v.scalar(), Order: isa.SeqCst, A: b.pointer(v), B: b.registers[v]}, v.label())
		}
	}
	b.finish()
}

func (b *builder) lowerCode() {
	starts, temporaries := make([]int, 0, len(b.thread.code)+1), b.next
	for i := range b.thread.code {
		in := &b.thread.code[i]
		starts = append(starts, len(b.code.Code))
		if b.pos, b.flags, b.next, b.scalar = in.first.pos, isa.StartsLine, temporaries, signed(in.size); b.addresses {
			b.scalar = isa.I64
		}
		in.lower(b, in)
	}
	starts = append(starts, len(b.code.Code))
	for i := range b.code.Code {
		if in := &b.code.Code[i]; in.Jumps() {
			in.Imm = int64(starts[in.Imm])
		}
	}
}

func (b *builder) finish() {
	b.emit(isa.Instr{Op: isa.Return, A: isa.NoReg}, "")
	b.code.EndLine = b.pos.Line
	for i := range b.code.Locals {
		b.code.Locals[i].To = len(b.code.Code)
	}
}

func (b *builder) emit(in isa.Instr, text string) {
	in.Flags, b.flags = in.Flags|b.flags, 0
	b.code.Code = append(b.code.Code, in)
	b.code.Info = append(b.code.Info, isa.Info{Pos: b.pos, Statement: -1, Text: text})
	b.code.Regs = max(b.code.Regs, int(b.next))
}

// produce emits an instruction whose result goes to a new register.
func (b *builder) produce(in isa.Instr, text string) isa.Reg {
	in.Dst = b.next
	b.next++
	b.emit(in, text)
	return in.Dst
}

func (b *builder) constant(bits uint64) isa.Reg {
	return b.produce(isa.Instr{Op: isa.Const, Imm: int64(bits)}, "")
}

func (b *builder) compute(op isa.Op, x, y isa.Reg) isa.Reg {
	return b.produce(isa.Instr{Op: op, Type: b.scalar, A: x, B: y}, "")
}

func (b *builder) convert(r isa.Reg, to isa.Scalar) isa.Reg {
	return b.produce(isa.Instr{Op: isa.Convert, Type: to, A: r, Imm: int64(isa.I64)}, "")
}

func (b *builder) pointer(v *variable) isa.Reg { return b.constant(b.bits(value{address: v})) }

func (b *builder) address(o operand) isa.Reg {
	if o.variable.thread == inMemory {
		return b.pointer(o.variable)
	}
	return b.registers[o.variable]
}

func (b *builder) read(o operand) isa.Reg {
	switch o.kind {
	case 'i':
		return b.constant(b.scalar.Wrap(b.bits(o.value)))
	case 'r':
		return b.convert(b.registers[o.variable], b.scalar)
	default:
		return b.produce(isa.Instr{Op: isa.Load, Type: b.scalar, A: b.address(o)}, o.text)
	}
}

// write to a part of a register follows x86-64: 32 bits clear the rest, and fewer leave it.
func (b *builder) write(o operand, r isa.Reg) {
	if o.kind == 'm' {
		b.emit(isa.Instr{Op: isa.Store, Type: b.scalar, A: b.address(o), B: r}, o.text)
		return
	}
	whole, size := b.registers[o.variable], b.scalar.Size()
	if size < o.variable.scalar().Size() {
		r = b.convert(r, b.scalar+1)
	}
	if size < 4 {
		rest := b.produce(isa.Instr{Op: isa.And, A: whole, B: b.constant(^uint64(0) << (8 * size))}, "")
		r = b.produce(isa.Instr{Op: isa.Or, A: rest, B: r}, "")
	}
	b.emit(isa.Instr{Op: isa.Convert, Type: o.variable.scalar(), Dst: whole, A: r, Imm: int64(isa.I64)}, "")
}

func (b *builder) update(o operand, kind isa.UpdateKind, with isa.Reg) isa.Reg {
	return b.produce(isa.Instr{Op: isa.Update, Type: b.scalar, Order: isa.SeqCst, A: b.address(o), B: with, Imm: int64(kind)}, o.text)
}

func (b *builder) setFlags(left, right isa.Reg) {
	b.emit(isa.Instr{Op: isa.Copy, Dst: flagLeft, A: left}, "")
	b.emit(isa.Instr{Op: isa.Copy, Dst: flagRight, A: right}, "")
	b.emit(isa.Instr{Op: isa.Sub, Type: b.scalar, Dst: flagResult, A: left, B: right}, "")
}
