package optimise

// Addresses are compared by value numbering: a value is a numbered base plus a constant, and two values with one
// base differ by their constants whenever they are computed.

import (
	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
)

type value struct {
	base   int // 0 for a plain number
	offset int64
	object analysis.Object
	varies bool // it may differ from one turn of the loop to the next
	needs  int  // it is invariant only if this access, counted from 1, reads the same each time
}

// location is the bytes that an access touches.
type location struct {
	value
	scalar isa.Scalar
}

type operation struct {
	op     isa.Op
	scalar isa.Scalar
	imm    int64
	a, b   value
}

// tracker follows the values in registers along straight code.
type tracker struct {
	*function
	values  map[isa.Reg]value
	numbers map[operation]int
	changed map[isa.Reg]bool // the registers that the loop writes; nil outside a loop
	count   int
}

func (f *function) track() *tracker {
	return &tracker{function: f, values: map[isa.Reg]value{}, numbers: map[operation]int{}}
}

// forget starts again, at a place that can be reached from elsewhere.
func (t *tracker) forget() {
	if len(t.values) > 0 {
		t.values = map[isa.Reg]value{}
	}
}

func (t *tracker) fresh() value {
	t.count++
	return value{base: t.count, varies: t.changed != nil}
}

func (t *tracker) number(op operation) value {
	if t.numbers[op] == 0 {
		t.numbers[op] = t.fresh().base
	}
	// A value that rests on two loads is rare, and is given up.
	twoLoads := op.a.needs != 0 && op.b.needs != 0 && op.a.needs != op.b.needs
	return value{base: t.numbers[op], varies: op.a.varies || op.b.varies || twoLoads, needs: max(op.a.needs, op.b.needs)}
}

func (t *tracker) get(r isa.Reg) value {
	v, known := t.values[r]
	if !known {
		if v = t.fresh(); t.changed != nil && !t.changed[r] {
			v = t.number(operation{op: isa.Copy, imm: int64(r)})
		}
		v.object = t.frame[r]
		t.values[r] = v
	}
	return v
}

func (t *tracker) location(in *isa.Instr) location { return location{t.get(in.A), in.Type} }

// step notes what an instruction leaves in its register.
func (t *tracker) step(in *isa.Instr) {
	if in.Writes() {
		t.values[in.Dst] = t.result(in)
	}
}

func (t *tracker) result(in *isa.Instr) (v value) {
	switch pointer := isa.Pointer(in.Imm); {
	case in.Op == isa.Const && analysis.GlobalOf(t.program, pointer).Region == analysis.InGlobals:
		v = t.number(operation{op: isa.Const, imm: int64(pointer.Index())})
		v.offset, v.object = int64(pointer.Offset()), analysis.GlobalOf(t.program, pointer)
	case in.Op == isa.Const:
		v.offset = in.Imm
	case in.Op == isa.ThreadLocal:
		v = t.number(operation{op: in.Op, imm: in.Imm})
		v.object = analysis.Object{Region: analysis.InThread, Index: int(in.Imm)}
	case in.Op == isa.Alloca:
		v = t.fresh()
		v.object = t.frame[in.Dst]
	case in.Op == isa.Copy:
		v = t.get(in.A)
	case in.Op == isa.Offset:
		v = t.moved(t.get(in.A), t.get(in.B), in.Imm)
	case in.Op == isa.Convert || in.Op == isa.Neg || in.Op == isa.Not:
		v = t.number(operation{in.Op, in.Type, in.Imm, t.get(in.A), value{}})
	case in.Op <= isa.Le:
		v = t.number(operation{in.Op, in.Type, 0, t.get(in.A), t.get(in.B)})
	default:
		v = t.fresh()
	}
	return v
}

func (t *tracker) moved(pointer, count value, stride int64) value {
	if count.base == 0 {
		pointer.offset += count.offset * stride
		return pointer
	}
	v := t.number(operation{isa.Offset, 0, stride, pointer, count})
	v.object = pointer.object
	return v
}

// mayOverlap reports whether two accesses could touch the same bytes.
func (o *optimiser) mayOverlap(a, b location) bool {
	if a.base == b.base {
		return a.offset < b.offset+int64(b.scalar.Size()) && b.offset < a.offset+int64(a.scalar.Size())
	}
	return o.mayBeOne(a.object, b.object)
}

func (o *optimiser) mayBeOne(a, b analysis.Object) bool {
	if a.Region != analysis.Unknown && b.Region != analysis.Unknown {
		return a == b
	}
	return o.reachable(a) && o.reachable(b)
}

func (o *optimiser) reachable(x analysis.Object) bool {
	return x.Region == analysis.Unknown || o.escapes.Escaped[x] || o.escapes.Carried[x]
}

// shared reports whether another thread could write an object. The others are not worth a rewrite.
func (o *optimiser) shared(x analysis.Object) bool {
	if x.Region == analysis.InGlobals {
		global := &o.program.Globals[x.Index]
		return !global.ReadOnly && !global.Hidden
	}
	return x.Region != analysis.InThread && o.reachable(x)
}

// mayBeOutcome reports whether an object could be a global, whose value counts when the process ends.
func mayBeOutcome(x analysis.Object) bool {
	return x.Region == analysis.Unknown || x.Region == analysis.InGlobals
}
