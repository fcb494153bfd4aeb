package engine

// Names for memory and values, for people. Nothing here runs under a search, except for declared objects.

import (
	"bytes"
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"molinete/internal/hw"
	"molinete/internal/isa"
)

// Place is a piece of memory with its name.
type Place struct {
	Addr     hw.Addr
	Name     string    // "flag[0]", "queue.head", "forks[2]"
	Variable string    // the variable that it is part of: "flag"
	Type     *isa.Type // of the scalar or library object there; nil if unknown
	Address  uint64    // on x86-64
}

// declared gives the name and type of an object that was declared, rather than allocated.
func (m *Machine) declared(origin hw.Origin) (string, *isa.Type) {
	switch origin.Storage {
	case hw.Static:
		return m.program.Globals[origin.Index].Name, m.program.Globals[origin.Index].Type
	case hw.ThreadLocal:
		return m.program.ThreadLocals[origin.Index].Name, m.program.ThreadLocals[origin.Index].Type
	case hw.Stack:
		local := m.program.Funcs[origin.Owner].Locals[origin.Index]
		return local.Name, local.Type
	default:
		return "", nil
	}
}

// findBlock finds an object in shared memory or in the thread that holds it privately.
func (m *Machine) findBlock(a hw.Addr) *hw.Block {
	if block := m.block(a); block != nil || !a.Pointer.Valid() {
		return block
	}
	if a.Pointer.Arena() == isa.ArenaGlobals && a.Pointer.Index() < len(m.constants) {
		i := a.Pointer.Index()
		return &hw.Block{Data: m.constants[i], Origin: hw.Origin{Index: int32(i)}, Address: m.program.Globals[i].Address}
	}
	for _, id := range []int{a.Pointer.Arena() - isa.ArenaThreads, int(a.Space)} {
		if id >= 0 && id < m.count && m.threads[id].space == int(a.Space) && m.threads[id].owns(a.Pointer) {
			return m.threads[id].objects[a.Pointer.Index()]
		}
	}
	return nil
}

func (m *Machine) address(a hw.Addr) uint64 {
	const codeBase = 0x5555_5555_5180
	if index, ok := m.program.FuncAt(a.Pointer); ok {
		return codeBase + 0x40*uint64(index)
	}
	if block := m.findBlock(a); block != nil {
		return block.Address + uint64(a.Pointer.Offset())
	}
	return uint64(a.Pointer)
}

// Place names the memory at an address. A block from malloc is named after a variable that points to it.
func (m *Machine) Place(a hw.Addr) Place {
	place := m.namedPlace(a)
	if place.Name == "" {
		place.Name = fmt.Sprintf("*%#x", place.Address)
		place.Variable = place.Name
	}
	return place
}

// PlaceFor is Place, but falls back on the words of the thread's present instruction.
func (m *Machine) PlaceFor(t *Thread, a hw.Addr) Place {
	place := m.namedPlace(a)
	if place.Name != "" {
		return place
	}
	text := t.info().Text
	if fn, pc := t.Where(); fn != nil && fn.Code[pc].Op != isa.Load && fn.Code[pc].Op != isa.Store {
		_, arguments, _ := strings.Cut(strings.TrimSuffix(text, ")"), "(")
		text, _, _ = strings.Cut(strings.TrimPrefix(arguments, "&"), ",")
	}
	if text == "" {
		return m.Place(a)
	}
	place.Name, place.Variable = text+m.heapMark(a, a.Size == 0), text
	return place
}

func (m *Machine) namedPlace(a hw.Addr) Place {
	place := Place{Addr: a, Address: m.address(a)}
	block := m.findBlock(a)
	if block == nil {
		return place
	}
	if label := m.labels.find(a.Pointer); label != "" {
		place.Name, place.Variable = label, label
		return place
	}
	name, typ := m.declared(block.Origin)
	single, pointer := false, typ == nil
	if pointer {
		var elem *isa.Type
		if name, elem = m.pointerTo(a); elem == nil {
			return place
		}
		typ, single = &isa.Type{Kind: isa.KindArray, Elem: elem}, shownSize(block) < 2*elem.Size
	}
	if name == "" {
		return place
	}
	path, leaf := pathTo(typ, a.Pointer.Offset(), int(a.Size))
	if place.Variable, place.Type = name, leaf; pointer {
		name += m.heapMark(a, m.isAmbiguousPointer(a, name, a.Size == 0))
	} else {
		name = m.qualifier(a, block.Origin, name) + name
	}
	place.Name = name + path
	if rest, ok := strings.CutPrefix(path, "[0]"); ok && single {
		place.Name = "*" + name + rest
		if field, ok := strings.CutPrefix(rest, "."); ok {
			place.Name = name + "->" + field
		}
	}
	return place
}

// mostCompared bounds the threads, frames and objects among which a namesake is sought.
const mostCompared = 16

// qualifier tells a variable from another of its name that threads can also see: "A:id" is thread A's, "take:lock"
// belongs to the function take, and "b.c:count" to that file.
func (m *Machine) qualifier(a hw.Addr, origin hw.Origin, name string) string {
	if m.lens != nil || origin.Storage != hw.Stack && origin.Storage != hw.Static {
		return ""
	}
	if origin.Storage == hw.Static {
		return m.program.Qualifier(int(origin.Index))
	}
	if m.block(a) == nil {
		return "" // It is still private.
	}
	owner, function := a.Pointer.Arena()-isa.ArenaThreads, m.program.Funcs[origin.Owner].Name
	byThread, byFunction := "", ""
	if slices.ContainsFunc(m.program.Globals, func(g isa.Global) bool { return g.Name == name && !g.Hidden }) {
		byFunction = function + ":"
	}
	for id := range min(m.count, mostCompared) {
		arena := *m.arena(int(a.Space), isa.ArenaThreads+id)
		for index, other := range arena[:min(len(arena), mostCompared)] {
			if other == nil || other.Dead || other.Origin.Storage != hw.Stack || id == owner && index == a.Pointer.Index() {
				continue
			}
			switch namesake, _ := m.declared(other.Origin); {
			case namesake != name:
			case id != owner:
				byThread = ThreadName(owner) + ":"
			case other.Origin.Owner != origin.Owner:
				byFunction = function + ":"
			default:
				byFunction = function + "#" + strconv.Itoa(a.Pointer.Index()+1) + ":"
			}
		}
	}
	return byThread + byFunction
}

// isAmbiguousPointer reports whether a local pointer of some name might be taken to mean another block: one that a
// namesake points to now, or for a lock, one that it may point to at another time.
func (m *Machine) isAmbiguousPointer(a hw.Addr, name string, isLock bool) bool {
	if m.lens != nil || slices.ContainsFunc(m.program.Globals, func(g isa.Global) bool { return g.Name == name }) {
		return false
	}
	for _, t := range m.threads[:min(m.count, mostCompared)] {
		for _, f := range t.frames[:min(len(t.frames), mostCompared)] {
			for _, local := range f.fn.Locals {
				if local.Name != name || local.InMemory || f.pc < local.From || f.pc >= local.To {
					continue
				}
				if p := isa.Pointer(t.regs[f.base+int(local.Reg)]); p.Valid() && p.Base() != a.Pointer.Base() && m.block(a) != nil {
					return true
				}
			}
		}
	}
	return isLock
}

// heapMark numbers a block from malloc, if that is wanted and there is another of its size: "#2" is main's second
// object, and "#A2" thread A's.
func (m *Machine) heapMark(a hw.Addr, wanted bool) string {
	if !wanted || m.lens != nil {
		return ""
	}
	block, alike := m.block(a), 0
	if block == nil || block.Origin.Storage != hw.Heap {
		return ""
	}
	owner := a.Pointer.Arena() - isa.ArenaThreads
	for id := range min(m.count, mostCompared) {
		arena := *m.arena(int(a.Space), isa.ArenaThreads+id)
		for _, other := range arena[:min(len(arena), 4*mostCompared)] {
			if other != nil && other != block && other.Origin.Storage == hw.Heap && len(other.Data) == len(block.Data) {
				alike++
			}
		}
	}
	if alike == 0 {
		return ""
	}
	number := a.Pointer.Index() + 1
	if owner > 0 {
		return "#" + ThreadName(owner) + strconv.Itoa(number)
	}
	return "#" + strconv.Itoa(number)
}

// pathTo spells the way to an offset in a type, as in "[2].next", and gives the type found there.
func pathTo(t *isa.Type, offset, size int) (string, *isa.Type) {
	switch {
	case t.Kind == isa.KindArray && t.Elem.Size > 0:
		rest, leaf := pathTo(t.Elem, offset%t.Elem.Size, size)
		return "[" + strconv.Itoa(offset/t.Elem.Size) + "]" + rest, leaf
	case t.Kind != isa.KindStruct:
		return "", t
	}
	path, leaf := "", t
	for _, f := range t.Fields {
		if offset < f.Offset || f.Type.Size > 0 && offset >= f.Offset+f.Type.Size {
			continue
		}
		if path, leaf = pathTo(f.Type, offset-f.Offset, size); f.Name != "" {
			path = "." + f.Name + path
		}
		if size == 0 || leaf.Size == size { // otherwise another member of a union may fit better
			break
		}
	}
	return path, leaf
}

// pointerTo finds a variable that points to the start of a's object: a global if there is one, or else a local.
func (m *Machine) pointerTo(a hw.Addr) (name string, elem *isa.Type) {
	const threadsSearched = 16
	points := func(t *isa.Type) bool {
		return t != nil && t.Kind == isa.KindPointer && t.Elem != nil && t.Elem.Size > 0
	}
	for i, g := range m.program.Globals {
		if !g.Hidden && points(g.Type) && m.Peek(hw.At(int(a.Space), isa.GlobalPointer(i), 8)) == uint64(a.Pointer.Base()) {
			return g.Name, g.Type.Elem
		}
	}
	for _, t := range m.threads[:min(m.count, threadsSearched)] {
		for _, f := range t.frames[:min(len(t.frames), threadsSearched)] {
			for _, local := range f.fn.Locals {
				if !f.fn.Library && !local.InMemory && local.From <= f.pc && f.pc < local.To && points(local.Type) &&
					t.regs[f.base+int(local.Reg)] == uint64(a.Pointer.Base()) {
					return local.Name, local.Type.Elem
				}
			}
		}
	}
	return "", nil
}

// ScalarAt gives the type of the scalar at a, or a signed integer of its size if that is unknown.
func (m *Machine) ScalarAt(a hw.Addr) isa.Scalar {
	if t := m.namedPlace(a).Type; t != nil && t.Kind == isa.KindNumber && t.Size == int(a.Size) {
		return t.Scalar
	}
	return map[int32]isa.Scalar{1: isa.I8, 2: isa.I16, 4: isa.I32, 8: isa.I64}[a.Size]
}

// ValueOf shows a register's value. A pointer shows as the name of what it points to in that address space.
func (m *Machine) ValueOf(space int, s isa.Scalar, bits uint64) Value {
	p := isa.Pointer(bits)
	text := strconv.FormatUint(bits, 10)
	switch index, isFunction := m.program.FuncAt(p); {
	case s.IsFloat():
		text = strconv.FormatFloat(math.Float64frombits(bits), 'g', -1, 8*s.Size())
	case isFunction:
		text = m.program.Funcs[index].Name
	case m.findBlock(hw.At(space, p, 0)) != nil:
		text = m.pointerText(hw.At(space, p, 0))
	case s.IsSigned():
		text = strconv.FormatInt(int64(bits), 10)
	}
	return Value{bits, text}
}

func (m *Machine) pointerText(a hw.Addr) string {
	block := m.findBlock(a)
	name, typ := m.declared(block.Origin)
	if offset := a.Pointer.Offset(); block.Origin.Storage == hw.Static && m.program.Globals[block.Origin.Index].Hidden &&
		offset >= 0 && offset < len(block.Data) {
		literal, _, _ := strings.Cut(string(block.Data[offset:]), "\x00")
		return strconv.QuoteToGraphic(shorten(literal, 24))
	}
	if name == "" || typ == nil {
		return fmt.Sprintf("%#x", m.address(a))
	}
	if typ.Kind == isa.KindStruct && a.Pointer.Offset() == 0 {
		return "&" + name
	}
	path, _ := pathTo(typ, a.Pointer.Offset(), 0)
	return "&" + name + path
}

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

// Escaped visits each live object of a process whose address has escaped, if a variable gives it a name.
func (m *Machine) Escaped(process int) iter.Seq[Place] {
	return func(yield func(Place) bool) {
		for number := isa.ArenaSystem; number < isa.ArenaThreads+m.count; number++ {
			for i, block := range *m.arena(int(hw.At(process, isa.MakePointer(number, 0), 0).Space), number) {
				if block == nil || block.Dead {
					continue
				}
				if whole := m.wholeObject(hw.At(process, isa.MakePointer(number, i), shownSize(block)), block); whole.Name != "" && !yield(whole) {
					return
				}
			}
		}
	}
}

// wholeObject names an object by its declaration, or else by a pointer to it: "*p" for one item, "p" for an array.
func (m *Machine) wholeObject(a hw.Addr, block *hw.Block) Place {
	if name, t := m.declared(block.Origin); t != nil {
		return Place{Addr: a, Name: name, Type: t}
	}
	name, elem := m.pointerTo(a)
	if elem != nil && shownSize(block) < 2*elem.Size {
		return Place{Addr: a, Name: "*" + name, Type: elem}
	}
	return Place{Addr: a, Name: name, Type: &isa.Type{Kind: isa.KindArray, Elem: elem}}
}

// ObjectSize is the size of the object that a points into, if there is one.
func (m *Machine) ObjectSize(a hw.Addr) (size int, exists bool) {
	if block := m.findBlock(a); block != nil {
		return len(block.Data), true
	}
	return 0, false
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
