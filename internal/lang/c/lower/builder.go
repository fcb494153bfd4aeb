package lower

// A function's registers are its arguments, then one for each variable, then temporaries, which are handed out and
// taken back as a stack.

import (
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c/tree"
)

type builder struct {
	*linker
	symbol *tree.Symbol
	code   *isa.Func

	variables   []isa.Reg    // by Symbol.Index, which is also the index in code.Locals
	builtinArgs []*tree.Expr // of the call to a built-in whose arguments are being evaluated
	result      isa.Reg      // where a struct is returned to
	varArgs     isa.Reg
	firstTemp   isa.Reg
	nextReg     isa.Reg
	old         isa.Reg // what the Modify that is being lowered found

	labels     []int // where each was placed
	lastLabel  int
	sites      sites
	loops      int
	info       isa.Info
	at         tree.Span
	startsLine bool
	shown      *tree.Expr // the arithmetic to flag
}

func (l *linker) newBuilder(code *isa.Func, symbol *tree.Symbol) *builder {
	return &builder{linker: l, symbol: symbol, code: code, at: tree.Span{Start: -1}, info: isa.Info{Statement: -1}}
}

func (b *builder) build() {
	f := b.symbol.Body
	if f == nil {
		b.thunk()
		return
	}
	b.code.Library = b.symbol.Library
	b.moveTo(b.symbol.At)
	b.code.Pos = b.info.Pos
	b.labels = make([]int, f.Labels)
	b.prologue(f)
	b.boundaries([]tree.Boundary{{Site: f.Site, Begins: true}})
	b.statement(f.Body)
	b.moveTo(tree.Span{Start: f.Body.At.End - 1})
	b.code.EndLine, b.startsLine = b.info.Pos.Line, false
	b.leaveSites()
	b.emit(isa.Instr{Op: isa.Return, A: isa.NoReg}, "")
	for i := range b.code.Locals {
		if i < f.Params || b.code.Locals[i].Name == "" {
			b.code.Locals[i].From, b.code.Locals[i].To = 0, len(b.code.Code)
		}
	}
	b.finish()
}

// prologue receives the arguments. A struct's address comes before them if one is returned, and the variadic slots
// after them.
func (b *builder) prologue(f *tree.Function) {
	if b.symbol.Type.Elem.Kind == tree.KindRecord {
		b.result = b.newReg()
	}
	for range f.Params {
		b.variables = append(b.variables, b.newReg())
	}
	if b.symbol.Type.Variadic {
		b.varArgs = b.newReg()
	}
	b.code.Params = int(b.nextReg)
	arguments := b.variables
	b.variables = make([]isa.Reg, len(f.Variables))
	for i, v := range f.Variables {
		if i < f.Params && !v.InMemory() {
			b.variables[i] = arguments[i]
		} else {
			b.variables[i] = b.newReg()
		}
		b.code.Locals = append(b.code.Locals, isa.Local{Name: v.Name, Type: b.describe(v.Type), Reg: b.variables[i], InMemory: v.InMemory()})
	}
	b.firstTemp = b.nextReg
	for i, v := range f.Variables {
		if v.InMemory() && v.Type.SizeVar == nil {
			b.emit(isa.Instr{Op: isa.Alloca, Dst: b.variables[i], A: b.constant(uint64(v.Type.Size())), Imm: int64(i)}, "")
		}
		if i < f.Params {
			b.receive(v, arguments[i])
		}
		b.nextReg = b.firstTemp
	}
}

// receive narrows an argument, which a caller with no prototype or with a thread's void * has not done.
func (b *builder) receive(param *tree.Symbol, argument isa.Reg) {
	if t := param.Type; t.IsScalar() && t.Scalar.Size() < 8 && !b.code.Library {
		from := isa.I64
		if t.Scalar.IsFloat() {
			from = isa.F64
		}
		b.emit(isa.Instr{Op: isa.Convert, Type: t.Scalar, Dst: argument, A: argument, Imm: int64(from)}, "")
	}
	if param.InMemory() {
		b.store(place{typ: param.Type.Bare(), reg: b.variables[param.Index], text: param.Name}, argument)
	}
}

func (b *builder) finish() {
	b.completeExits()
	for i := range b.code.Code {
		if in := &b.code.Code[i]; in.Jumps() {
			in.Imm = int64(b.labels[in.Imm])
		}
	}
}

func (b *builder) newReg() isa.Reg {
	if b.nextReg++; b.nextReg > maxRegisters {
		b.tooLarge()
	}
	b.code.Regs = max(b.code.Regs, int(b.nextReg))
	return b.nextReg - 1
}

func (b *builder) tooLarge() { fail(b.symbol.Unit, b.symbol.At, i18n.M("c.program-too-large")) }

func (b *builder) moveTo(at tree.Span) {
	if at.Start != b.at.Start {
		b.at, b.info.Pos = at, b.symbol.Unit.Source.Pos(at.Start)
	}
}

func (b *builder) emit(in isa.Instr, text string) {
	if b.instructions++; b.instructions > maxInstructions {
		b.tooLarge()
	}
	if b.startsLine && !b.code.Library {
		in.Flags |= isa.StartsLine
	}
	info := b.info
	info.Text, b.startsLine = text, false
	b.code.Code, b.code.Info = append(b.code.Code, in), append(b.code.Info, info)
}

// produce emits an instruction with a new temporary for its result.
func (b *builder) produce(in isa.Instr, text string) isa.Reg {
	in.Dst = b.newReg()
	b.emit(in, text)
	return in.Dst
}

func (b *builder) constant(bits uint64) isa.Reg {
	return b.produce(isa.Instr{Op: isa.Const, Imm: int64(bits)}, "")
}

func (b *builder) compute(op isa.Op, t isa.Scalar, x, y isa.Reg) isa.Reg {
	return b.produce(isa.Instr{Op: op, Type: t, A: x, B: y}, "")
}

// plus moves a pointer by a constant.
func (b *builder) plus(pointer isa.Reg, bytes int64) isa.Reg {
	if bytes == 0 {
		return pointer
	}
	return b.produce(isa.Instr{Op: isa.Offset, A: pointer, B: b.constant(uint64(bytes)), Imm: 1}, "")
}

// move copies a register that is not used again. A temporary that was just made is made in place instead.
func (b *builder) move(to, from isa.Reg) {
	last := len(b.code.Code) - 1
	switch {
	case to == from:
	case from >= b.firstTemp && from != b.old && last >= b.lastLabel && b.code.Code[last].Writes() && b.code.Code[last].Dst == from:
		b.code.Code[last].Dst = to
	default:
		b.emit(isa.Instr{Op: isa.Copy, Dst: to, A: from}, "")
	}
}

func (b *builder) newLabel() int {
	b.labels = append(b.labels, 0)
	return len(b.labels) - 1
}

func (b *builder) mark(label int) {
	b.labels[label], b.lastLabel = len(b.code.Code), len(b.code.Code)
}

func (b *builder) jump(op isa.Op, test isa.Reg, label int) {
	b.emit(isa.Instr{Op: op, A: test, Imm: int64(label)}, "")
}

// newObject makes an object that the compiler needs in the frame.
func (b *builder) newObject(t *tree.Type, size isa.Reg) isa.Reg {
	address := b.produce(isa.Instr{Op: isa.Alloca, A: size, Imm: int64(len(b.code.Locals))}, "")
	b.code.Locals = append(b.code.Locals, isa.Local{Type: b.describe(t), Reg: address, InMemory: true})
	return address
}
