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

func (b *builder) place(e *tree.Expr) place {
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
		p.reg = b.value(e.X)
	case tree.Member:
		p.reg = b.plus(b.place(e.X).reg, e.Field.Offset)
	default:
		p.reg = b.value(e)
	}
	return p
}

// constantAddress knows the address of a global or a function, and of members and constant elements inside one.
func constantAddress(e *tree.Expr) (address tree.Value, known bool) {
	for range maxLeaves {
		switch {
		case e.Op == tree.Variable:
			address.Symbol = e.Symbol
			return address, e.Symbol.Storage == tree.Static || e.Symbol.Storage == tree.Code
		case e.Op == tree.Member:
			address.Bits, e = address.Bits+uint64(e.Field.Offset), e.X
		case e.Op == tree.Deref && e.X.Op == tree.Offset && e.X.X.Op == tree.Address && e.X.Y.Op == tree.Constant:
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
