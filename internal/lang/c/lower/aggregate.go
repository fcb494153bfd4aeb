package lower

// A struct is copied one scalar at a time, so another thread can see it half copied. One with many scalars, or with
// a union, is copied in words as wide as its alignment, which keeps its pointers whole.

import (
	"strconv"

	"molinete/internal/isa"
	"molinete/internal/lang/c/tree"
)

// maxLeaves is the most parts that a copy spells out.
const maxLeaves = 48

// leaf is a scalar inside an aggregate.
type leaf struct {
	typ    *tree.Type
	offset int64
	path   string // ".next", "[2]"
}

type leafList struct {
	leaves  []leaf
	visited int
}

// add reports false if the type has too many parts, or parts that overlap.
func (l *leafList) add(t *tree.Type, offset int64, path string) bool {
	if l.visited++; l.visited > maxLeaves {
		return false
	}
	switch t.Kind {
	case tree.KindArray:
		for i := range t.Len {
			if !l.add(t.Elem, offset+i*t.Elem.Size(), path+"["+strconv.FormatInt(i, 10)+"]") {
				return false
			}
		}
	case tree.KindRecord:
		for _, field := range t.Record.Fields {
			if t.Record.Union || field.BitField || !l.add(field.Type, offset+field.Offset, path+"."+field.Name) {
				return false
			}
		}
	default:
		l.leaves = append(l.leaves, leaf{t.Bare(), offset, path})
	}
	return true
}

// eachWord emits the code of visit for every part of an aggregate. at gives the part's address in an object.
func (b *builder) eachWord(t *tree.Type, visit func(part leaf, at func(object isa.Reg) isa.Reg)) {
	temps := b.nextReg
	defer func() { b.nextReg = temps }()
	var list leafList
	if list.add(t, 0, "") {
		for _, part := range list.leaves {
			visit(part, func(object isa.Reg) isa.Reg { return b.plus(object, part.offset) })
			b.nextReg = temps
		}
		return
	}
	word := wordFor(t)
	index, top, end := b.constant(0), b.newLabel(), b.newLabel()
	b.mark(top)
	b.jump(isa.JumpIfNot, b.compute(isa.Lt, isa.I64, index, b.constant(uint64(t.Size()/word.Size()))), end)
	visit(leaf{typ: word}, func(object isa.Reg) isa.Reg {
		return b.produce(isa.Instr{Op: isa.Offset, A: object, B: index, Imm: word.Size()}, "")
	})
	b.emit(isa.Instr{Op: isa.Add, Dst: index, A: index, B: b.constant(1)}, "")
	b.jump(isa.Jump, 0, top)
	b.mark(end)
}

func wordFor(t *tree.Type) *tree.Type {
	for _, word := range []*tree.Type{tree.Long, tree.Int, tree.Short} {
		if t.Align() >= word.Size() && t.Size()%word.Size() == 0 {
			return word
		}
	}
	return tree.Char
}

func (b *builder) copy(to place, from isa.Reg) {
	volatile := to.typ.Qualifiers & tree.Volatile
	if to.from == "" {
		to.from = to.text
	}
	b.eachWord(to.typ, func(part leaf, at func(isa.Reg) isa.Reg) {
		value := b.load(place{typ: part.typ.With(volatile), reg: at(from), text: to.from + part.path})
		b.store(place{typ: part.typ.With(volatile), reg: at(to.reg), text: to.text + part.path}, value)
	})
}

func (b *builder) clear(address isa.Reg, t *tree.Type, text string) {
	b.eachWord(t, func(part leaf, at func(isa.Reg) isa.Reg) {
		b.store(place{typ: part.typ, reg: at(address), text: text + part.path}, b.constant(0))
	})
}
