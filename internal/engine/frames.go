package engine

// Calls, returns and the objects of a frame. Each is tried privately first. If that cannot be (it would fault, or
// it ends the life of an object that other threads can see), it becomes a request and is done again with asMove.

import (
	"cmp"
	"slices"

	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

const frameOverhead = 16 // bytes of return address and saved frame pointer

func (m *Machine) push(t *Thread, index int) []uint64 {
	fn := m.program.Funcs[index]
	base := len(t.regs)
	t.regs = slices.Grow(t.regs, fn.Regs)[:base+fn.Regs]
	clear(t.regs[base:])
	t.frames = append(t.frames, frame{fn: fn, index: index, base: base, locals: len(t.locals), stack: t.stackTop})
	t.stackTop -= frameOverhead
	m.allocated += 8 * fn.Regs
	return t.regs[base:]
}

func (m *Machine) enter(t *Thread, in *isa.Instr, regs []uint64, asMove bool) bool {
	index, ok := int(in.Imm), true
	if in.Op == isa.CallPtr {
		index, ok = m.program.FuncAt(isa.Pointer(regs[in.A]))
	}
	if ok && m.inBulk(t, m.program.Funcs[index], in, regs) {
		return true
	}
	if ok && len(t.frames) < MaxCallDepth && m.allocated <= m.setup.Memory {
		callee := m.push(t, index)
		for i, arg := range in.Args[:min(len(in.Args), m.program.Funcs[index].Params)] {
			callee[i] = regs[arg]
		}
		return true
	}
	switch {
	case !asMove:
	case !ok:
		m.halt(t, Faulted, i18n.M("engine.not-a-function"))
	case len(t.frames) >= MaxCallDepth:
		m.halt(t, OverLimit, i18n.M("engine.too-deep", "most", MaxCallDepth))
	default:
		m.halt(t, OverLimit, m.outOfMemory())
	}
	return false
}

// leave returns to the caller. A thread's last return is its end, which is always a request.
func (m *Machine) leave(t *Thread, in *isa.Instr, regs []uint64, asMove bool) bool {
	if len(t.frames) == 1 {
		return false
	}
	f := t.top()
	dying := t.locals[f.locals:]
	if t.frames[len(t.frames)-2].index == m.program.Entry {
		dying = nil // main's variables last until the process ends, which is in the same breath
	}
	if !asMove && slices.ContainsFunc(dying, func(o frameObject) bool { return !t.owns(o.pointer) }) {
		return false
	}
	var value uint64
	if in.A != isa.NoReg {
		value = regs[in.A]
	}
	deaths := m.killLocals(t, dying)
	m.allocated -= 8 * f.fn.Regs
	t.regs, t.locals, t.stackTop = t.regs[:f.base], t.locals[:f.locals], f.stack
	t.frames = t.frames[:len(t.frames)-1]
	t.comeBack(value)
	m.collect(t, deaths)
	return true
}

func (m *Machine) killLocals(t *Thread, locals []frameObject) (deaths deathKinds) {
	for _, o := range locals {
		deaths |= m.kill(t, o.pointer)
	}
	return deaths
}

// answer completes the thread's present instruction with a result.
func (t *Thread) answer(value uint64) {
	in, regs := t.next()
	if in.Writes() {
		regs[in.Dst] = value
	}
	t.top().pc++
}

func (m *Machine) alloca(t *Thread, in *isa.Instr, regs []uint64, asMove bool) bool {
	f, size := t.top(), regs[in.A]
	at := slices.IndexFunc(t.locals[f.locals:], func(o frameObject) bool { return o.local == int(in.Imm) })
	switch {
	case !m.hasRoom(t, size):
		if asMove {
			m.halt(t, OverLimit, m.outOfMemory())
		}
		return false
	case m.overflowsStack(t, size, at):
		if asMove {
			m.halt(t, Faulted, m.stackOverflow(t))
		}
		return false
	case at >= 0 && !asMove && !t.owns(t.locals[f.locals+at].pointer):
		return false
	}
	var deaths deathKinds
	if at >= 0 {
		deaths = m.kill(t, t.locals[f.locals+at].pointer)
		t.locals = slices.Delete(t.locals, f.locals+at, f.locals+at+1)
	}
	p := m.allocate(t, int(size), hw.Origin{Storage: hw.Stack, Owner: int32(f.index), Index: int32(in.Imm)})
	t.locals = append(t.locals, frameObject{int(in.Imm), p})
	t.answer(uint64(p))
	m.collect(t, deaths)
	return true
}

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
