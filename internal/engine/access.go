package engine

// The shared half of a thread's work: loads, stores, read-modify-writes and fences, under the memory model.

import (
	"math"

	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// Source says where a load found its value.
type Source string

// The sources of a value.
const (
	FromMemory Source = "memory"
	FromBuffer Source = "buffer"
	FromStale  Source = "stale"
)

// target is the bytes that an access goes to.
type target struct {
	addr    hw.Addr
	private []byte // set instead when no other thread can see them
}

// aim checks an access, and halts the run if it is a fault.
func (m *Machine) aim(t *Thread, p isa.Pointer, size int, write bool) (target, bool) {
	to := target{addr: hw.At(t.space, p, size), private: m.privateBytes(t, p, size, write)}
	if to.private != nil || m.exists(to.addr) {
		return to, true
	}
	if m.uncover(t, p); m.exists(to.addr) {
		return to, true
	}
	m.halt(t, Faulted, m.badAccess(t, t.info().Text, p, size))
	return to, false
}

// refused reports whether the library forbids an access to a block that processes share, and may halt the run if so.
func (m *Machine) refused(t *Thread, a hw.Addr, write, halting bool) bool {
	if m.refuses == nil || a.Pointer.Arena() != isa.ArenaSystem {
		return false
	}
	why := m.refuses(&Call{Machine: m, Thread: t, mode: asking}, a.Pointer, int(a.Size), write)
	if why != nil && halting {
		m.halt(t, Faulted, why(t.info().Text))
	}
	return why != nil
}

func (m *Machine) exists(a hw.Addr) bool {
	block := m.block(a)
	return block != nil && within(block.Data, a.Pointer, int(a.Size)) != nil
}

func (m *Machine) access(t *Thread, in *isa.Instr, regs []uint64, choice int) {
	if m.direct && m.Listener == nil && m.lens == nil && in.Op <= isa.Store && m.accessDirectly(t, in, regs) {
		return
	}
	to, ok := m.aim(t, isa.Pointer(regs[in.A]), in.Type.Size(), in.Op != isa.Load)
	if !ok || m.refused(t, to.addr, in.Op != isa.Load, true) {
		return
	}
	var result uint64
	switch in.Op {
	case isa.Load:
		result, _ = m.load(t, to, in.Type, in.Order, choice)
	case isa.Store:
		m.store(t, to, in.Type, in.Order, regs[in.B])
	default:
		result = m.update(t, to, in, regs)
	}
	if m.abstracting && in.Op != isa.Load {
		m.noteAbstractWrite(t, in, regs[in.B], to.private == nil)
	}
	t.answer(result)
}

// wordBits has a bit for each four-byte word of an access. No two of an object's first 64 words share one.
func wordBits(p isa.Pointer, size int) uint64 {
	object := uint64(p.Base()) * 0x9e3779b97f4a7c15 >> 58
	return 1<<((object+uint64(p.Offset()/4))%64) | 1<<((object+uint64((p.Offset()+size-1)/4))%64)
}

// noteAbstractWrite tells a search what a store or an update does to the values that it takes for fixed ones.
func (m *Machine) noteAbstractWrite(t *Thread, in *isa.Instr, operand uint64, shared bool) {
	facts := m.abstraction.FactsAt(m, t)
	if shared {
		taint, words := Taint{Stored: facts.Stored, Replaced: facts.Replaced}, wordBits(isa.Pointer(t.regs[t.top().base+int(in.A)]), in.Type.Size())
		if taint.ReplacedAt = words; taint.Stored != 0 {
			taint.StoredAt = words
		}
		if taint.Stored|taint.Replaced != 0 {
			m.result.Taint = m.result.Taint.With(taint)
		}
	}
	if (in.Op == isa.Count || in.Flags&isa.Counts != 0) && (operand != 0 || facts.Varies) {
		m.result.Taint.Made |= facts.Made
	}
	if in.Op == isa.Store && in.Type.Size() == 1 && byte(operand) == 0 {
		m.noteSampled(facts.Assumes)
	}
}

func (m *Machine) noteSampled(name string) {
	if name != "" {
		m.result.Effects, m.result.Label = m.result.Effects|Sampled, name
	}
}

// checkExpected is the other half of [Call.Expect].
func (m *Machine) checkExpected(t *Thread, loaded uint64) {
	expected := t.expected[0]
	if t.expected = t.expected[1:]; loaded != expected {
		t.expected = nil
		m.noteSampled("rand")
	}
}

// accessDirectly is the short way for a load or store of shared memory on a machine with nothing in between.
func (m *Machine) accessDirectly(t *Thread, in *isa.Instr, regs []uint64) bool {
	p := isa.Pointer(regs[in.A])
	if !p.Valid() || p.Arena() == isa.ArenaSystem {
		return false
	}
	block := m.memory.Arena(t.space, p.Arena()).At(p.Index())
	if block == nil {
		return false
	}
	data, f := within(block.Data, p, in.Type.Size()), t.top()
	switch {
	case data == nil:
		return false
	case in.Op == isa.Load:
		bits := hw.Get(data)
		if regs[in.Dst] = in.Type.FromMemory(bits); f.fn.ResultMatters(f.pc) {
			m.result.Effects |= Polled
		}
		if m.maySplitPointer(bits) {
			m.noteLoad(t, p, len(data), bits)
		}
	case hw.Get(data) != in.Type.ToMemory(regs[in.B]):
		m.publish(t, p, regs[in.B])
		hw.Put(data, in.Type.ToMemory(regs[in.B]))
		m.result.Effects |= Changed
		if m.waits != nil {
			m.waits.touchMemory(hw.At(t.space, p, len(data)), writing)
		}
	}
	f.pc++
	return true
}

// load takes choice 0 for the newest value, and i+1 for stale value i.
func (m *Machine) load(t *Thread, to target, s isa.Scalar, order isa.Order, choice int) (uint64, Source) {
	var bits uint64
	source := FromMemory
	switch {
	case to.private != nil:
		bits = hw.Get(to.private)
	case choice > 0:
		bits, source = m.staleAt(t.id, to.addr).ReadStale(to.addr, choice-1), FromStale
		m.result.ReadStale = to.addr
	case m.buffered(t) > 0 && t.buffer.Holds(to.addr):
		bits, source = m.forward(t, to.addr), FromBuffer
	default:
		bits = hw.Get(m.sharedBytes(to.addr, reading))
	}
	if m.staleReads && order.Acquires() {
		m.allStale(t.id).ForgetAll()
	} else if m.staleReads && choice == 0 {
		m.staleAt(t.id, to.addr).Forget(to.addr)
	}
	if f := t.top(); f.fn.ResultMatters(f.pc) {
		m.result.Effects |= Polled
	}
	if len(t.expected) > 0 && to.private == nil {
		m.checkExpected(t, s.FromMemory(bits))
	}
	if m.maySplitPointer(bits) {
		m.noteLoad(t, to.addr.Pointer, s.Size(), bits)
	}
	if m.Listener != nil {
		m.emitAccess(t, Event{Kind: EventLoad, Source: source, Order: order}, to.addr, s, bits, bits)
	}
	return s.FromMemory(bits), source
}

func (m *Machine) forward(t *Thread, a hw.Addr) uint64 {
	if bits, exact := t.buffer.Forward(a); exact {
		return bits
	}
	return hw.Get(m.view(t, a))
}

// view copies the bytes at a, as thread t's own stores have left them.
func (m *Machine) view(t *Thread, a hw.Addr) []byte {
	data := append([]byte{}, m.sharedBytes(a, reading)...)
	if m.buffered(t) > 0 {
		t.buffer.Overlay(a, data)
	}
	return data
}

func (m *Machine) store(t *Thread, to target, s isa.Scalar, order isa.Order, value uint64) {
	bits := s.ToMemory(value)
	if order.Releases() {
		m.seal(t)
	}
	if m.Listener != nil {
		event := Event{Kind: EventStore, Order: order, Buffered: m.buffers(to, order)}
		m.emitAccess(t, event, to.addr, s, bits, m.peekBits(t, to))
	}
	if !m.buffers(to, order) {
		m.write(t, to, bits)
		return
	}
	m.enqueue(t, to.addr, bits, order)
}

func (m *Machine) enqueue(t *Thread, a hw.Addr, bits uint64, order isa.Order) {
	m.publish(t, a.Pointer, bits)
	m.breakLinks(a, func(id int) bool { return id == t.id })
	entry := hw.Entry{Addr: a, Value: bits, Atomic: order != isa.Plain}
	if m.lens == nil {
		entry.Pos = t.Pos()
	}
	m.StoreBuffer(t.id).Push(entry)
	m.bufferChanged(t.id, a)
}

func (m *Machine) buffers(to target, order isa.Order) bool {
	return m.config.Model != hw.SC && to.private == nil && order != isa.SeqCst
}

func (m *Machine) peekBits(t *Thread, to target) uint64 {
	if to.private != nil {
		return hw.Get(to.private)
	}
	return hw.Get(m.view(t, to.addr))
}

// write acts on memory at once.
func (m *Machine) write(t *Thread, to target, bits uint64) {
	m.breakLinks(to.addr, func(int) bool { return true })
	if to.private != nil {
		hw.Put(to.private, bits)
		return
	}
	m.publish(t, to.addr.Pointer, bits)
	m.commit(t.id, to.addr, bits)
}

// commit puts a value in shared memory, and leaves the old one with the other threads as a stale value.
func (m *Machine) commit(id int, a hw.Addr, bits uint64) {
	if m.lens != nil && !m.staleReads {
		m.lens.overwrite(a, bits) // a search tells a change from the cells, and need not depend on the old value
		return
	}
	data := m.sharedBytes(a, writing)
	old := hw.Get(data)
	if hw.Put(data, bits); old != bits {
		m.result.Effects |= Changed
	}
	if !m.staleReads {
		return
	}
	m.result.Overwrote = a
	m.leaveStale(id, a, old)
}

func (m *Machine) update(t *Thread, to target, in *isa.Instr, regs []uint64) uint64 {
	oldBits := m.peekBits(t, to)
	old, bits := in.Type.FromMemory(oldBits), oldBits
	failed := in.Op == isa.CompareSwap && oldBits != in.Type.ToMemory(regs[in.B])
	switch {
	case in.Flags&isa.Counts != 0:
	case in.Op == isa.Update:
		bits = in.Type.ToMemory(isa.UpdateKind(in.Imm).Combine(in.Type, old, regs[in.B]))
	case !failed:
		bits = in.Type.ToMemory(regs[in.C])
	}
	if m.Listener != nil {
		m.emitAccess(t, Event{Kind: EventUpdate, Order: in.Order, Failed: failed}, to.addr, in.Type, bits, oldBits)
	}
	if !failed {
		m.write(t, to, bits)
	}
	if m.result.Effects |= Polled; bits != oldBits && to.private == nil {
		m.result.Effects |= Changed
	}
	return old
}

func (m *Machine) drain(id, index int) {
	entry := m.StoreBuffer(id).Take(index)
	m.bufferChanged(id, entry.Addr)
	m.waits.outdate(id)
	if !m.exists(entry.Addr) { // its object has died since, and nobody can read it
		m.emit(m.threads[id], Event{Kind: EventDrain, Pos: entry.Pos, Place: Place{Name: "?"}, Failed: true})
		return
	}
	if m.Listener != nil {
		t, old := m.threads[id], hw.Get(m.sharedBytes(entry.Addr, reading))
		m.emitAccess(t, Event{Kind: EventDrain, Pos: entry.Pos}, entry.Addr, m.ScalarAt(entry.Addr), entry.Value, old)
	}
	m.breakLinks(entry.Addr, func(other int) bool { return other != id })
	m.commit(id, entry.Addr, entry.Value)
}

// fence does what is left of a fence. A full one has already waited for the buffer and dropped the stale values.
func (m *Machine) fence(t *Thread, order isa.Order) {
	if order.Releases() {
		m.seal(t)
	}
	if order.Acquires() && m.staleReads {
		m.allStale(t.id).ForgetAll()
	}
	m.emit(t, Event{Kind: EventFence, Order: order})
	t.answer(0)
}

func (m *Machine) seal(t *Thread) {
	if m.config.Model == hw.PSO || m.config.Model == hw.Weak {
		m.StoreBuffer(t.id).Seal()
	}
}

func (m *Machine) atFullFence(t *Thread) bool {
	if t.paused {
		return false
	}
	switch in, _ := t.next(); in.Op {
	case isa.Update, isa.CompareSwap:
		return true
	case isa.Store, isa.Fence:
		return in.Order == isa.SeqCst
	case isa.Sys:
		builtin := m.builtins[in.Imm]
		return builtin.Fence || builtin.FenceIf != nil && builtin.FenceIf(m.anywhere(t, asking))
	case isa.Return:
		return len(t.frames) == 1
	default:
		return false
	}
}

// Observe reads what memory holds, as one who is no thread. If it cannot it gives nil, and the fault of an access
// with that text. The bytes are good until the next move.
func (m *Machine) Observe(a hw.Addr, what string) (data []byte, fault i18n.Message) {
	nobody := Thread{space: int(a.Space), arena: -1}
	if data = m.privateBytes(&nobody, a.Pointer, int(a.Size), false); data == nil {
		data = m.sharedBytes(a, reading)
	}
	if data == nil {
		fault = m.badAccess(&nobody, what, a.Pointer, int(a.Size))
	}
	return data, fault
}

// badAccess says what is wrong with an access that aim refused.
func (m *Machine) badAccess(t *Thread, what string, p isa.Pointer, size int) i18n.Message {
	const nullPage = 1 << 16
	block := m.anyBlock(t, p)
	readOnly := p.Valid() && p.Arena() == isa.ArenaGlobals && p.Index() < len(m.constants) && block == nil
	switch {
	case p < nullPage:
		return i18n.M("engine.null", "what", what)
	case readOnly && within(m.constants[p.Index()], p, size) != nil:
		return i18n.M("engine.read-only", "what", what)
	case readOnly:
		return outOfBounds(what, m.program.Globals[p.Index()].Name, m.program.Globals[p.Index()].Type, p, size, len(m.constants[p.Index()]))
	case block == nil:
		return i18n.M("engine.wild", "what", what)
	case block.Dead && block.Origin.Storage == hw.Heap:
		return i18n.M("engine.freed", "what", what)
	case block.Dead:
		name, _ := m.declared(block.Origin)
		return i18n.M("engine.out-of-scope", "what", what, "name", name)
	default:
		name, declared := m.declared(block.Origin)
		return outOfBounds(what, name, declared, p, size, len(block.Data))
	}
}

func outOfBounds(what, name string, declared *isa.Type, p isa.Pointer, size, length int) i18n.Message {
	if name != "" && declared.Kind == isa.KindArray && declared.Elem.Size > 0 && length > 0 {
		index, count := int(math.Floor(float64(p.Offset())/float64(declared.Elem.Size))), length/declared.Elem.Size
		if index < 0 || index >= count {
			return i18n.M("engine.bad-index", "what", what, "name", name, "index", index, "last", count-1)
		}
	}
	object := i18n.M("engine.a-block")
	if name != "" {
		object = i18n.M("engine.named", "name", name)
	}
	return i18n.M("engine.out-of-bounds", "what", what, "object", object, "size", size, "offset", p.Offset(), "length", length)
}
