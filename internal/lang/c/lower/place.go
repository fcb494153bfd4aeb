package lower

import (
	"molinete/internal/isa"
	"molinete/internal/lang/c/tree"
)

// place is where a value is kept: in reg itself, or at the address that reg holds.
type place struct {
	typ        *tree.Type
	reg        isa.Reg
	inRegister bool
	bitField   *tree.Field
	text       string
	from       string // the text of the struct that is being copied here
}

func (b *builder) place(e *tree.Expr) place { return b.placeWith(e, 0) }

// placeWith gives flags to the indexing that e ends in, if it does.
func (b *builder) placeWith(e *tree.Expr, flags isa.Flags) place {
	p := place{typ: e.Type, text: e.Text, bitField: e.BitField()}
	if address, known := constantAddress(e); known {
		p.reg = b.constant(b.bits(address, e.At))
		return p
	}
	switch e.Op {
	case tree.Literal:
		b.statement(e.Body)
		fallthrough
	case tree.Variable:
		if e.Symbol.Storage == tree.PerThread {
			p.reg = b.produce(isa.Instr{Op: isa.ThreadLocal, Imm: int64(b.variable(b.resolve(e.Symbol, e.At)))}, "")
		} else {
			p.reg, p.inRegister = b.variables[e.Symbol.Index], !e.Symbol.InMemory()
		}
	case tree.Deref:
		p.reg = b.element(e, flags)
	case tree.Member:
		p.reg = b.plus(b.place(e.X).reg, e.Field.Offset)
	default:
		p.reg = b.value(e)
	}
	return p
}

// element evaluates the pointer of a Deref. Where that indexes an array inside a struct, it sets the limit.
func (b *builder) element(e *tree.Expr, flags isa.Flags) isa.Reg {
	pointer := b.value(e.X)
	if limit := limitOf(e.X); limit > 0 && !b.code.Library {
		last := len(b.code.Code) - 1
		b.code.Code[last].C = isa.Reg(limit)
		b.code.Code[last].Flags |= flags
		b.code.Info[last].Text = e.Text
	}
	return pointer
}

// limitOf gives the [isa.Instr.Limit] of pointer arithmetic. The object's own bounds would not catch s.a[i] running
// on into the next member. A row of a member, as in s.a[i][j], has a limit too.
func limitOf(e *tree.Expr) int64 {
	if e.Op != tree.Offset || e.X.Op != tree.Address || e.X.X.Type.Kind != tree.KindArray {
		return 0
	}
	array := e.X.X
	if array.Type.Elem.Size() <= 0 || int64(e.Value) != array.Type.Elem.Size() {
		return 0
	}
	switch {
	case array.Op == tree.Deref && limitOf(array.X) > 0 && limitOf(array.X) != isa.NoLimit:
		return max(array.Type.Len, 0)
	case array.Op != tree.Member || array.X.Type.Record.Union:
		return 0
	case array.Field == array.X.Type.Record.Fields[len(array.X.Type.Record.Fields)-1]:
		return isa.NoLimit
	default:
		return max(array.Type.Len, 0)
	}
}

// overruns reports whether a constant index is outside its limit.
func overruns(e *tree.Expr) bool { return limitOf(e) > 0 && e.Y.Value >= uint64(limitOf(e)) }

// constantAddress knows the address of a global or a function, and of members and constant elements inside one.
func constantAddress(e *tree.Expr) (address tree.Value, known bool) {
	for range maxLeaves {
		switch {
		case e.Op == tree.Variable:
			address.Symbol = e.Symbol
			return address, e.Symbol.Storage == tree.Static || e.Symbol.Storage == tree.Code
		case e.Op == tree.Member:
			address.Bits, e = address.Bits+uint64(e.Field.Offset), e.X
		case e.Op == tree.Deref && e.X.Op == tree.Offset && e.X.X.Op == tree.Address && e.X.Y.Op == tree.Constant && !overruns(e.X):
			address.Bits, e = address.Bits+e.X.Y.Value*e.X.Value, e.X.X.X
		default:
			return address, false
		}
	}
	return address, false
}

func (p place) access(op isa.Op) isa.Instr {
	in := isa.Instr{Op: op, Type: p.typ.Scalar, A: p.reg}
	if p.typ.Is(tree.Atomic) {
		in.Order = isa.SeqCst
	}
	if p.typ.Is(tree.Volatile) {
		in.Flags = isa.Volatile
	}
	return in
}

func (b *builder) load(p place) isa.Reg {
	if p.inRegister || !p.typ.IsScalar() {
		return p.reg
	}
	value := b.produce(p.access(isa.Load), p.text)
	if p.bitField != nil {
		return b.extract(value, p.bitField, p.bitField.BitOffset)
	}
	return value
}

// extract gives a bit-field's value from the word that holds it at a bit.
func (b *builder) extract(word isa.Reg, field *tree.Field, at int64) isa.Reg {
	t := isa.U64
	if field.Type.Scalar.IsSigned() {
		t = isa.I64
	}
	top := b.compute(isa.Shl, t, word, b.constant(uint64(64-at-field.Bits)))
	return b.compute(isa.Shr, t, top, b.constant(uint64(64-field.Bits)))
}

// store gives the value that the place then has.
func (b *builder) store(p place, value isa.Reg) isa.Reg {
	switch {
	case p.inRegister:
		b.move(p.reg, value)
		return p.reg
	case !p.typ.IsScalar():
		b.copy(p, value)
		return p.reg
	}
	in := p.access(isa.Store)
	if in.B = value; p.bitField != nil {
		in.B = b.insert(p, value)
		value = b.extract(value, p.bitField, 0)
	}
	b.emit(in, p.text)
	return value
}

// insert reads the word around a bit-field and gives it with a new value in the field. So two threads that write
// neighbouring bit-fields race, as they do on a real machine.
func (b *builder) insert(p place, value isa.Reg) isa.Reg {
	t, mask := p.typ.Scalar, maskOf(p.bitField)
	others := b.compute(isa.And, t, b.produce(p.access(isa.Load), p.text), b.constant(^mask))
	shifted := b.compute(isa.Shl, isa.U64, value, b.constant(uint64(p.bitField.BitOffset)))
	return b.compute(isa.Or, t, others, b.compute(isa.And, t, shifted, b.constant(mask)))
}
