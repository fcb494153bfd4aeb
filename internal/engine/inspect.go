package engine

// Looking at the program's data without changing it.

import (
	"bytes"
	"slices"
	"strconv"

	"molinete/internal/hw"
	"molinete/internal/isa"
)

// PeekBytes copies what memory holds at a, without any thread's buffered stores. It gives nil if there is nothing.
func (m *Machine) PeekBytes(a hw.Addr) []byte {
	if data := m.sharedBytes(a, reading); data != nil {
		return slices.Clone(data)
	}
	if block := m.findBlock(a); block != nil {
		return slices.Clone(within(block.Data, a.Pointer, int(a.Size)))
	}
	return nil
}

// Peek reads 1, 2, 4 or 8 bytes of memory as a little-endian number, or 0 if there is nothing.
func (m *Machine) Peek(a hw.Addr) uint64 {
	if data := m.PeekBytes(a); len(data) > 0 {
		return hw.Get(data)
	}
	return 0
}

// PeekString reads the text at a, up to its zero byte or the end of its object.
func (m *Machine) PeekString(a hw.Addr) string {
	block, from := m.findBlock(a), a.Pointer.Offset()
	if block == nil || from < 0 || from > len(block.Data) {
		return ""
	}
	text, _, _ := bytes.Cut(block.Data[from:], []byte{0})
	return string(text)
}

// Variable is a named piece of the program's data.
type Variable struct {
	Name string
	Type *isa.Type
	Addr hw.Addr // zero for a local that lives in a register
	// Value is set for a number or a pointer. It is what memory holds, without any buffered store.
	Value Value
}

func (m *Machine) variableAt(name string, t *isa.Type, a hw.Addr) Variable {
	if t.Size > 0 {
		a.Size = int32(t.Size)
	}
	v := Variable{Name: name, Type: t, Addr: a}
	if s, ok := scalarOf(t); ok {
		v.Value = m.ValueOf(int(a.Space), s, s.FromMemory(m.Peek(hw.At(int(a.Space), a.Pointer, s.Size()))))
	}
	return v
}

func scalarOf(t *isa.Type) (isa.Scalar, bool) {
	if t.Kind == isa.KindNumber {
		return t.Scalar, true
	}
	return isa.U64, t.Kind == isa.KindPointer
}

// Shared lists the data that threads share in one process: the globals, and then each live object whose address
// has escaped, up to limit of those.
func (m *Machine) Shared(process, limit int) []Variable {
	var variables []Variable
	for i, g := range m.program.Globals {
		if !g.Hidden {
			variables = append(variables, m.variableAt(g.Name, g.Type, hw.At(process, isa.GlobalPointer(i), 0)))
		}
	}
	limit += len(variables)
	for number := isa.ArenaSystem; number < isa.ArenaThreads+m.count; number++ {
		first := hw.At(process, isa.MakePointer(number, 0), 0)
		for i, block := range *m.arena(int(first.Space), number) {
			if len(variables) >= limit {
				return variables
			}
			if block == nil || block.Dead {
				continue
			}
			if v, ok := m.objectVariable(hw.At(process, isa.MakePointer(number, i), shownSize(block)), block); ok {
				variables = append(variables, v)
			}
		}
	}
	return variables
}

func (m *Machine) objectVariable(a hw.Addr, block *hw.Block) (Variable, bool) {
	name, t := m.declared(block.Origin)
	if t == nil {
		if name, t = m.pointerTo(a); t == nil {
			return Variable{}, false
		}
		if shownSize(block) < 2*t.Size {
			return m.variableAt("*"+name, t, a), true
		}
		t = &isa.Type{Kind: isa.KindArray, Elem: t}
	}
	return m.variableAt(name, t, a), name != ""
}

// Leaves breaks a variable into its numbers, pointers and library objects, up to limit of them.
func (m *Machine) Leaves(v Variable, limit int) []Variable {
	return m.appendLeaves(nil, v, limit)
}

func (m *Machine) appendLeaves(to []Variable, v Variable, limit int) []Variable {
	part := func(name string, t *isa.Type, offset int) Variable {
		return m.variableAt(name, t, hw.At(int(v.Addr.Space), v.Addr.Pointer.Plus(int64(offset)), 0))
	}
	switch t := v.Type; {
	case len(to) >= limit:
	case t.Kind == isa.KindArray:
		for i := 0; t.Elem.Size > 0 && (i+1)*t.Elem.Size <= int(v.Addr.Size) && len(to) < limit; i++ {
			to = m.appendLeaves(to, part(v.Name+"["+strconv.Itoa(i)+"]", t.Elem, i*t.Elem.Size), limit)
		}
	case t.Kind == isa.KindStruct:
		for _, f := range t.Fields {
			field := part(memberName(v.Name, f.Name), f.Type, f.Offset)
			if f.Bits > 0 {
				field.Value = m.ValueOf(0, f.Type.Scalar, bitField(field.Value.Bits, f))
			}
			to = m.appendLeaves(to, field, limit)
		}
	default:
		to = append(to, v)
	}
	return to
}

func memberName(of, field string) string {
	switch {
	case field == "":
		return of
	case of[0] == '*':
		return of[1:] + "->" + field
	default:
		return of + "." + field
	}
}

func bitField(unit uint64, f isa.Field) uint64 {
	top := unit << (64 - f.BitOffset - f.Bits)
	if f.Type.Scalar.IsSigned() {
		return uint64(int64(top) >> (64 - f.Bits))
	}
	return top >> (64 - f.Bits)
}

// Locals lists the variables in scope in the user's function that a thread is in.
func (m *Machine) Locals(id int) []Variable {
	t := m.Thread(id)
	if len(t.frames) == 0 || t.userFrame().fn.Library {
		return nil
	}
	f := t.userFrame()
	var variables []Variable
	for _, local := range f.fn.Locals {
		if local.Name == "" || f.pc < local.From || f.pc >= local.To {
			continue
		}
		bits := t.regs[f.base+int(local.Reg)]
		if block := m.anyBlock(t, isa.Pointer(bits)); local.InMemory && block != nil {
			variables = append(variables, m.variableAt(local.Name, local.Type, hw.At(t.space, isa.Pointer(bits), len(block.Data))))
		} else if !local.InMemory {
			s, _ := scalarOf(local.Type)
			variables = append(variables, Variable{Name: local.Name, Type: local.Type, Value: m.ValueOf(t.space, s, bits)})
		}
	}
	return variables
}

// Request is what a thread is about to do.
type Request struct {
	Op    isa.Op // Nop while it is paused
	Call  string // the name of the built-in, for Sys
	Code  string // source text
	Place Place  // for an access
	Value Value  // for a store
}

// Request describes the next step of a live thread.
func (m *Machine) Request(id int) Request {
	t := m.Thread(id)
	in, regs := t.next()
	request := Request{Op: in.Op, Code: t.info().Text}
	if intent, ok := m.intent(t); t.paused {
		request.Op = isa.Nop
	} else if ok {
		request.Place = m.placeFor(t, intent.Addr)
	}
	if request.Op == isa.Sys {
		request.Call = m.program.Externals[in.Imm]
	}
	if request.Op == isa.Store {
		request.Value = m.ValueOf(t.space, in.Type, regs[in.B])
	}
	return request
}
