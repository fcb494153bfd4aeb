package lower

import (
	"slices"

	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
	"molinete/internal/lang/c/library"
	"molinete/internal/lang/c/tree"
)

const (
	slotSize = 8
	// thunkSlots is how many variadic arguments reach a built-in that is called through a pointer.
	thunkSlots = 16
)

func (b *builder) call(e *tree.Expr, used bool) isa.Reg {
	temps, t := b.nextReg, e.X.Type.Elem
	var callee *tree.Symbol
	var pointer isa.Reg
	if e.X.Op == tree.Address && e.X.X.Op == tree.Variable {
		callee = b.resolve(e.X.X.Symbol, e.At)
		t = callee.Type
	} else {
		pointer = b.stable(b.value(e.X), e.Args...)
	}
	outer := b.builtinArgs
	if callee != nil && callee.Body == nil {
		b.builtinArgs = e.Args
	}
	args := b.arguments(e.Args)
	b.builtinArgs = outer
	b.moveTo(e.At)
	if t.Variadic && (callee == nil || callee.Body != nil) {
		args = b.packVariadic(e.Args, args, len(t.Params), callee == nil)
	}
	result, dst := isa.NoReg, isa.NoReg
	if e.Type.Kind == tree.KindRecord {
		result = b.newObject(e.Type, b.constant(uint64(e.Type.Size())))
		args = append([]isa.Reg{result}, args...)
	} else if used {
		b.nextReg = temps
		result = b.newReg()
		dst = result
	}
	if callee == nil {
		b.emit(isa.Instr{Op: isa.CallPtr, Dst: dst, A: pointer, Args: args}, e.Text)
	} else {
		b.callResolved(callee, args, b.inertArguments(callee.Name, e.Args, used), dst, e.Text)
	}
	return result
}

// arguments evaluates from left to right. A struct goes as the address of a copy.
func (b *builder) arguments(list []*tree.Expr) []isa.Reg {
	args, lastAssigning := make([]isa.Reg, len(list)), 0
	for i, arg := range list {
		if arg.Assigns {
			lastAssigning = i
		}
	}
	for i, arg := range list {
		if args[i] = b.value(arg); arg.Type.Kind == tree.KindRecord && arg.Op != tree.Call {
			duplicate := b.newObject(arg.Type, b.constant(uint64(arg.Type.Size())))
			args[i] = b.store(place{typ: arg.Type.Bare(), reg: duplicate, text: arg.Text}, args[i])
		} else if i < lastAssigning {
			args[i] = b.stable(args[i], list[lastAssigning])
		}
	}
	return args
}

// packVariadic puts the arguments after the fixed ones in a row of slots, and passes its address in their place.
func (b *builder) packVariadic(list []*tree.Expr, args []isa.Reg, fixed int, maybeThunk bool) []isa.Reg {
	for len(args) < fixed {
		args = append(args, b.constant(0))
	}
	extra := list[min(fixed, len(list)):]
	offsets := make([]int64, len(extra)+1)
	for i, arg := range extra {
		offsets[i+1] = offsets[i] + tree.AlignUp(arg.Type.Size(), slotSize)
	}
	size := max(offsets[len(extra)], slotSize)
	if maybeThunk {
		size = max(size, thunkSlots*slotSize)
	}
	slots := b.newObject(tree.ArrayOf(tree.Long, size/slotSize), b.constant(uint64(size)))
	for i, arg := range extra {
		temps, t := b.nextReg, arg.Type.Bare()
		if t.IsInteger() {
			t = tree.Long
		}
		b.store(place{typ: t, reg: b.plus(slots, offsets[i])}, args[fixed+i])
		b.nextReg = temps
	}
	return append(args[:fixed], slots)
}

func (b *builder) callResolved(callee *tree.Symbol, args []isa.Reg, inert uint32, dst isa.Reg, text string) {
	switch {
	case callee.Body != nil:
		b.emit(isa.Instr{Op: isa.Call, Dst: dst, Imm: int64(b.function(callee)), Args: args}, text)
	case !b.instruction(callee, args, dst, text):
		b.emit(isa.Instr{Op: isa.Sys, Dst: dst, Imm: int64(b.external(callee.Name)), Args: args, Inert: inert}, text)
	}
}

// instruction emits a function of molinete.h that is one instruction of the machine, and reports whether it was.
func (b *builder) instruction(callee *tree.Symbol, args []isa.Reg, dst isa.Reg, text string) bool {
	if len(args) != len(callee.Type.Params) {
		return false
	}
	in := isa.Instr{Op: isa.Update, Type: isa.I32, Order: isa.SeqCst, Dst: dst}
	switch callee.Name {
	case "mfence":
		in.Op = isa.Fence
	case "test_and_set":
		in.A, in.B = args[0], b.constant(1)
	case "exchange":
		in.A, in.B = args[0], args[1]
	case "fetch_and_add":
		in.A, in.B, in.Imm = args[0], args[1], int64(isa.UpdateAdd)
	case "compare_and_swap":
		in.Op, in.A, in.B, in.C = isa.CompareSwap, args[0], args[1], args[2]
	default:
		return false
	}
	if dst == isa.NoReg {
		in.Dst = b.newReg()
	}
	b.emit(in, text)
	return true
}

// thunk is the body of a built-in whose address is taken.
func (b *builder) thunk() {
	t := b.symbol.Type
	var args []isa.Reg
	for range t.Params {
		args = append(args, b.newReg())
	}
	if b.code.Params = len(args); t.Variadic {
		slots := b.newReg()
		b.code.Params++
		for i := range int64(thunkSlots) {
			args = append(args, b.load(place{typ: tree.Long, reg: b.plus(slots, i*slotSize)}))
		}
	}
	result := b.newReg()
	b.callResolved(b.symbol, args, 0, result, b.symbol.Name+"()")
	b.emit(isa.Instr{Op: isa.Return, A: result}, "")
}

// inertArguments marks the arguments of a built-in that only decide what is printed or how long a sleep lasts.
func (b *builder) inertArguments(name string, args []*tree.Expr, resultUsed bool) (inert uint32) {
	traits := b.library.Traits(name)
	switch {
	case traits&isa.Prints != 0 && resultUsed:
		return 0
	case traits&isa.InertFirst != 0:
		return 1
	case traits&isa.InertSecond != 0:
		return 1 << 1
	}
	format, _ := library.FormatOf(name)
	if !format.Prints || traits&isa.Prints == 0 || len(args) <= format.Index || format.Index > 0 && !isConstant(args[0]) {
		return 0
	}
	text, literal := args[format.Index].StringLiteral()
	if !literal {
		return 0
	}
	conversions, _ := library.Conversions(text, false)
	for i, conversion := range conversions {
		if verb := conversion.Text[len(conversion.Text)-1]; verb == 'n' {
			return 0
		} else if verb != 's' && verb != 'S' && format.Index+1+i < len(args) {
			inert |= 1 << (format.Index + 1 + i)
		}
	}
	return inert
}

// isConstant is true of stdout and stderr, and not of a file that the program may read back.
func isConstant(e *tree.Expr) bool {
	for e.Op == tree.Cast {
		e = e.X
	}
	return e.Op == tree.Constant
}

// mayBeStandard reports whether a descriptor or a stream is other than one that the program has opened: a constant, the
// counter of a loop, or what fileno gives.
func mayBeStandard(p *isa.Program, f *isa.Func, pc int, r isa.Reg) bool {
	if value := analysis.ConstantAt(f, pc, r); value.Known {
		return value.Value > 0
	}
	if at := analysis.Definition(f, pc, r); at >= 0 {
		return p.TraitsOf(&f.Code[at])&isa.NamesDescriptor != 0
	}
	return slices.ContainsFunc(f.Code, func(in isa.Instr) bool { return (in.Op == isa.Add || in.Op == isa.Sub) && in.Dst == r })
}

// heedRedirection makes what is printed matter, in a program that can send it to a file or a pipe.
func heedRedirection(p *isa.Program) {
	for _, f := range p.Funcs {
		for pc := range f.Code {
			if in := &f.Code[pc]; p.TraitsOf(in)&isa.Closes != 0 && len(in.Args) > 0 && mayBeStandard(p, f, pc, in.Args[0]) {
				p.Traits[in.Imm] |= isa.Redirects // the next file to be opened takes its place
			}
		}
	}
	if !p.Has(isa.Redirects) {
		return
	}
	for _, f := range p.Funcs {
		for pc := range f.Code {
			if in := &f.Code[pc]; p.TraitsOf(in)&isa.Prints != 0 {
				in.Inert = 0
			}
		}
	}
}
