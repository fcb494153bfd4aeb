package engine

import (
	"cmp"

	"molinete/internal/hw"
	"molinete/internal/i18n"
)

// DefaultStackSize is the bytes of a thread's stack, unless its attributes ask for another size.
const DefaultStackSize = 8 << 20

func stackKey(id int) Key { return Key{Name: "stack size", A: uint64(id)} }

// StackSize is the bytes that a thread's local variables may take.
func (m *Machine) StackSize(id int) uint64 {
	if words := m.Record(stackKey(id)); words != nil {
		return words[0]
	}
	return DefaultStackSize
}

// SetStackSize is for the built-ins that start threads. A size of 0 means the default.
func (m *Machine) SetStackSize(id int, size uint64) {
	if size = cmp.Or(size, DefaultStackSize); size == DefaultStackSize {
		m.SetRecord(stackKey(id), nil)
	} else {
		m.SetRecord(stackKey(id), []uint64{size})
	}
}

// overflowsStack reports whether a new variable, in place of the top frame's at replaced if that is not -1, leaves no room.
// It looks only when the variable is large, and counts only variables, so it never finds an overflow that Linux would not.
func (m *Machine) overflowsStack(t *Thread, size uint64, replaced int) bool {
	const large, smallestStack = 1 << 10, 16 << 10
	if size < large || m.ReplaysFormat1() {
		return false
	}
	for i, local := range t.locals {
		if block := t.objects.At(local.pointer.Index()); block != nil && (replaced < 0 || i != t.top().locals+replaced) && block.Origin.Storage == hw.Stack {
			size += uint64(len(block.Data))
		}
	}
	return size > smallestStack && size > m.StackSize(t.ID())
}

func (m *Machine) stackOverflow(t *Thread) i18n.Message {
	return i18n.M("engine.stack-overflow", "size", m.StackSize(t.id)>>10)
}
