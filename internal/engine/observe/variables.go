// Package observe describes a machine's present state without changing it: its variables, who waits for whom, its
// data races, and whether it is bound to loop for ever. No move depends on anything here.
package observe

import (
	"strconv"

	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/isa"
)

// Variable is a named piece of the program's data.
type Variable struct {
	Name string
	Type *isa.Type
	Addr hw.Addr // zero for a local that lives in a register
	// Value is set for a number or a pointer. It is what memory holds, without any buffered store.
	Value engine.Value
}

func variableAt(m *engine.Machine, name string, t *isa.Type, a hw.Addr) Variable {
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

// Leaves breaks a variable into its numbers, pointers and library objects, up to limit of them.
func Leaves(m *engine.Machine, v Variable, limit int) []Variable {
	return appendLeaves(m, nil, v, limit)
}

func appendLeaves(m *engine.Machine, to []Variable, v Variable, limit int) []Variable {
	part := func(name string, t *isa.Type, offset int) Variable {
		return variableAt(m, name, t, hw.At(int(v.Addr.Space), v.Addr.Pointer.Plus(int64(offset)), 0))
	}
	switch t := v.Type; {
	case len(to) >= limit:
	case t.Kind == isa.KindArray:
		for i := 0; t.Elem.Size > 0 && (i+1)*t.Elem.Size <= int(v.Addr.Size) && len(to) < limit; i++ {
			to = appendLeaves(m, to, part(v.Name+"["+strconv.Itoa(i)+"]", t.Elem, i*t.Elem.Size), limit)
		}
	case t.Kind == isa.KindStruct:
		for _, f := range t.Fields {
			field := part(memberName(v.Name, f.Name), f.Type, f.Offset)
			if f.Bits > 0 {
				field.Value = m.ValueOf(0, f.Type.Scalar, bitField(field.Value.Bits, f))
			}
			to = appendLeaves(m, to, field, limit)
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

// Shared lists the data that threads share in one process: the globals, and then each live object whose address
// has escaped, up to limit of those.
func Shared(m *engine.Machine, process, limit int) []Variable {
	var variables []Variable
	for i, g := range m.Program().Globals {
		if !g.Hidden {
			variables = append(variables, variableAt(m, g.Name, g.Type, hw.At(process, isa.GlobalPointer(i), 0)))
		}
	}
	limit += len(variables)
	for object := range m.Escaped(process) {
		if len(variables) >= limit {
			break
		}
		variables = append(variables, variableAt(m, object.Name, object.Type, object.Addr))
	}
	return variables
}

// Locals lists the variables in scope in the user's function that a thread is in.
func Locals(m *engine.Machine, id int) (variables []Variable) {
	space := m.Thread(id).Process()
	for f := range m.Thread(id).Frames() {
		if f.Func.Library {
			continue
		}
		for _, local := range f.Func.Locals {
			if local.Name == "" || f.PC < local.From || f.PC >= local.To {
				continue
			}
			bits := f.Regs[local.Reg]
			if !local.InMemory {
				s, _ := scalarOf(local.Type)
				variables = append(variables, Variable{Name: local.Name, Type: local.Type, Value: m.ValueOf(space, s, bits)})
			} else if size, exists := m.ObjectSize(hw.At(space, isa.Pointer(bits), 0)); exists {
				variables = append(variables, variableAt(m, local.Name, local.Type, hw.At(space, isa.Pointer(bits), size)))
			}
		}
		break
	}
	return variables
}
