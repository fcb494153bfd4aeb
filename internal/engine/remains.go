package engine

import (
	"molinete/internal/hw"
	"molinete/internal/isa"
)

// Remains is what is known of an object whose life has ended: a block that was freed, or else a local variable.
type Remains struct {
	Heap bool
	Name string
	Func *isa.Func
}

// Dangles reports whether a pointer of a thread leads to such an object.
func (m *Machine) Dangles(id int, p isa.Pointer) (Remains, bool) {
	if !p.Valid() {
		return Remains{}, false
	}
	block := m.anyBlock(m.Thread(id), p)
	switch {
	case block == nil || !block.Dead:
		return Remains{}, false
	case block.Origin.Storage != hw.Stack:
		return Remains{Heap: true}, true
	}
	name, _ := m.declared(block.Origin)
	return Remains{Name: name, Func: m.program.Funcs[block.Origin.Owner]}, true
}
