package litmus

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
)

// Each global has a cache line of its own, as it has when litmus7 runs a test on hardware.
const (
	firstAddress = 0x404040
	lineSize     = 64
)

// linker holds what the functions of one program share.
type linker struct {
	*Test
	program *isa.Program
	globals map[*variable]int
}

// stored lists the variables that have a global, in the order of those.
func (t *Test) stored() []*variable {
	return slices.DeleteFunc(slices.Clone(t.variables), func(v *variable) bool { return v.thread != inMemory && !v.observed })
}

func (t *Test) link() *linker {
	l := &linker{Test: t, program: &isa.Program{Files: []isa.File{t.file}}, globals: map[*variable]int{}}
	for i, v := range t.stored() {
		l.globals[v] = i
	}
	return l
}

// Quiet gives the program without main's report on the final state, which gathering outcomes has no use for.
func (t *Test) Quiet() *isa.Program { return t.build(false) }

// MayFault reports whether the test uses addresses as values, and so might follow one that is not.
func (t *Test) MayFault() bool { return t.addresses }

func (t *Test) build(report bool) *isa.Program {
	l := t.link()
	for _, v := range t.stored() {
		initial := binary.LittleEndian.AppendUint64(nil, l.bits(v.initial))[:v.scalar().Size()]
		l.addGlobal(isa.Global{Name: v.label(), Type: typeOf(v.scalar()), Pos: v.pos, Init: initial})
	}
	for _, thread := range t.threads {
		l.lowerThread(thread)
	}
	l.program.Entry = len(l.program.Funcs)
	b := l.function("main", t.threads[0].pos)
	if b.startAndJoin(); report {
		b.report()
	}
	b.finish()
	analysis.Prepare(l.program)
	return l.program
}

func typeOf(s isa.Scalar) *isa.Type {
	name := fmt.Sprintf("int%d_t", 8*s.Size())
	if !s.IsSigned() {
		name = "u" + name
	}
	return &isa.Type{Kind: isa.KindNumber, Name: name, Size: s.Size(), Scalar: s}
}

func (l *linker) addGlobal(g isa.Global) isa.Pointer {
	g.Address = firstAddress
	if n := len(l.program.Globals); n > 0 {
		last := l.program.Globals[n-1]
		g.Address = last.Address + uint64(last.Type.Size+lineSize-1)/lineSize*lineSize
	}
	l.program.Globals = append(l.program.Globals, g)
	return isa.GlobalPointer(len(l.program.Globals) - 1)
}

func (l *linker) bits(v value) uint64 {
	if v.address != nil {
		return uint64(isa.GlobalPointer(l.globals[v.address]))
	}
	return uint64(v.number)
}

func (b *builder) literal(text string) isa.Reg {
	chars := &isa.Type{Kind: isa.KindArray, Elem: typeOf(isa.I8), Len: len(text) + 1, Size: len(text) + 1}
	return b.constant(uint64(b.addGlobal(isa.Global{Type: chars, Init: []byte(text), ReadOnly: true, Hidden: true})))
}

func (b *builder) call(name, text string, args ...isa.Reg) {
	if !b.program.Calls(name) {
		b.program.Externals = append(b.program.Externals, name)
	}
	b.flags = isa.StartsLine
	b.emit(isa.Instr{Op: isa.Sys, Dst: isa.NoReg, Imm: int64(slices.Index(b.program.Externals, name)), Args: args}, text)
}

func (b *builder) startAndJoin() {
	handleType := &isa.Type{Kind: isa.KindOpaque, Name: "pthread_t", Size: 8}
	null, size := b.constant(0), b.constant(uint64(handleType.Size))
	for i, t := range b.threads {
		b.pos = t.pos
		handle := b.produce(isa.Instr{Op: isa.Alloca, A: size, Imm: int64(i)}, "")
		b.code.Locals = append(b.code.Locals, isa.Local{Type: handleType, Reg: handle, InMemory: true})
		b.call("pthread_create", fmt.Sprintf("pthread_create(P%d)", i), handle, null, b.constant(uint64(isa.FuncPointer(i))), null)
	}
	for i, t := range b.threads {
		b.pos = t.pos
		handle := b.produce(isa.Instr{Op: isa.Load, Type: isa.U64, A: b.code.Locals[i].Reg}, "")
		b.call("pthread_join", fmt.Sprintf("pthread_join(P%d)", i), handle, null)
	}
}

// report prints the final state and passes possible().
func (b *builder) report() {
	b.pos, b.scalar = b.end, isa.I64
	var formats []string
	var values []isa.Reg
	for _, v := range b.variables {
		if v.observed {
			b.registers[v] = b.produce(isa.Instr{Op: isa.Load, Type: v.scalar(), A: b.pointer(v)}, v.label())
		}
		if v.listed {
			format := map[bool]string{false: "=%ld;", true: "=%lu;"}[v.unsigned]
			formats, values = append(formats, v.heading()+format), append(values, b.registers[v])
		}
	}
	b.call("printf", "printf(…)", append([]isa.Reg{b.literal(strings.Join(formats, " ") + "\n")}, values...)...)
	holds := b.compute(isa.And, b.evaluate(b.filter), b.evaluate(b.condition))
	b.call("possible", b.Quantifier+" "+b.Condition, holds, b.literal(b.Condition))
}

func (b *builder) evaluate(p *proposition) isa.Reg {
	switch {
	case p.op == isa.Const:
		return b.constant(b.bits(p.value))
	case p.other != nil:
		return b.compute(isa.Eq, b.registers[p.variable], b.registers[p.other])
	case p.op == isa.Eq:
		return b.compute(isa.Eq, b.registers[p.variable], b.constant(p.variable.scalar().Wrap(b.bits(p.value))))
	case p.op == isa.Not:
		return b.compute(isa.Eq, b.evaluate(p.parts[0]), b.constant(0))
	}
	result := b.evaluate(p.parts[0])
	for _, part := range p.parts[1:] {
		result = b.compute(p.op, result, b.evaluate(part))
	}
	return result
}
