package engine

// What a built-in may learn about the program around its call.

import (
	"iter"

	"molinete/internal/hw"
	"molinete/internal/isa"
)

// Needs is the needs of all the built-ins that the program calls.
func (m *Machine) Needs() Needs { return m.needs }

// Analysis gives what build makes of the program. It is built once for each name, and shared by clones and lenses.
func (m *Machine) Analysis(name string, build func(*isa.Program) any) any {
	known, ok := m.analyses.Load(name)
	if !ok {
		known, _ = m.analyses.LoadOrStore(name, build(m.program))
	}
	return known
}

// Peek reads a scalar without faulting. It says whether that could be done, and whether other threads see it too.
func (c *Call) Peek(p isa.Pointer, s isa.Scalar) (value uint64, shared, ok bool) {
	probe := *c
	probe.mode = asking
	value = probe.Read(p, s)
	return value, c.Machine.privateBytes(c.Thread, p, s.Size(), false) == nil, !probe.failed
}

// Label names, for people, an object of the system that no variable points to.
func (m *Machine) Label(a hw.Addr, name string) {
	if m.lens == nil {
		m.labels = &label{a.Pointer, name, m.labels}
	}
}

// label is a list that clones share.
type label struct {
	pointer isa.Pointer
	name    string
	next    *label
}

func (l *label) find(p isa.Pointer) string {
	for ; l != nil && p.Arena() == isa.ArenaSystem; l = l.next {
		if l.pointer == p {
			return l.name
		}
	}
	return ""
}

// Pass makes the call take more virtual time than a step does.
func (c *Call) Pass(nanoseconds int64) { c.Machine.clock += nanoseconds }

// BlockedOn reports whether a thread waits on the object at a.
func (m *Machine) BlockedOn(id int, a hw.Addr) bool {
	t := m.Thread(id)
	if t.life != Alive {
		return false
	}
	wait, blocked := m.waitOf(t)
	return blocked && wait.Addr == a
}

// With boots a variant of the program, which has the same globals and calls the same built-ins.
func (m *Machine) With(variant *isa.Program) *Machine {
	library := Library{}
	for i, name := range m.program.Externals {
		library[name] = m.builtins[i]
	}
	other, _ := New(variant, m.setup, library) // it links as the program did
	return other
}

// Callers visits the frame of the built-in's own call, and then each that waits for the result of the one before.
func (c *Call) Callers() iter.Seq[Frame] {
	return func(yield func(Frame) bool) {
		for f := range c.Thread.Frames() {
			if f.Interrupted || !yield(f) {
				return
			}
		}
	}
}
