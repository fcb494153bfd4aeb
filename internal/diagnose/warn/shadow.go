package warn

// Shadow state, as in Valgrind's Memcheck: each register and byte has a mark, which is 0 if its value was set and
// otherwise says where the unset value comes from. Copying a value copies its mark and is no use of it, so a struct
// with padding or unset fields may be copied freely.

import (
	"math"

	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/isa"
)

// mark is an index into origins.list.
type mark uint16

// origin is where an unset value comes from.
type origin struct {
	made   isa.Pos // the declaration, or the call to malloc
	name   string  // of the variable; empty on the heap
	read   string  // the words by which it was first loaded, if it has been
	readAt isa.Pos
	shared bool // it was loaded from shared memory
}

type origins struct {
	list    []origin
	numbers map[origin]mark
	unset   [][]unsetRegister // by function
}

// unsetRegister is a variable with no initialiser that lives in a register.
type unsetRegister struct {
	*isa.Local
	mark mark
}

func newOrigins(p *isa.Program) origins {
	o := origins{list: []origin{{}}, numbers: map[origin]mark{}, unset: make([][]unsetRegister, len(p.Funcs))}
	for index, fn := range p.Funcs {
		for i := range fn.Locals {
			if local := &fn.Locals[i]; local.Unset && !local.InMemory {
				o.unset[index] = append(o.unset[index], unsetRegister{local, o.mark(origin{made: local.Pos, name: local.Name})})
			}
		}
	}
	return o
}

func (o *origins) mark(from origin) mark {
	number, known := o.numbers[from]
	if !known && len(o.list) <= math.MaxUint16 {
		number = mark(len(o.list))
		o.numbers[from], o.list = number, append(o.list, from)
	}
	return number
}

// object is the shadow of an object. One that has none is set throughout.
type object struct {
	marks []mark // by byte
	scope *scope // of a variable of an inner block
}

type shadow struct {
	objects     map[hw.Addr]*object
	someGlobals bool // have a shadow
}

// largestShadowed is the size past which an object counts as set.
const largestShadowed = 1 << 20

func newShadow() shadow { return shadow{objects: map[hw.Addr]*object{}} }

func baseOf(a hw.Addr) hw.Addr { return hw.Addr{Space: a.Space, Pointer: a.Pointer.Base()} }

func (s *shadow) find(a hw.Addr) *object {
	if a.Pointer.Arena() == isa.ArenaGlobals && !s.someGlobals {
		return nil
	}
	return s.objects[baseOf(a)]
}

func (o *object) at(a hw.Addr) []mark {
	if from := a.Pointer.Offset(); o != nil && from >= 0 && a.Size >= 0 && from+int(a.Size) <= len(o.marks) {
		return o.marks[from:][:a.Size]
	}
	return nil
}

// read gives a mark only if every byte has one, since a word that is copied may span set and unset fields.
func (o *object) read(a hw.Addr) (last mark) {
	for _, last = range o.at(a) {
		if last == 0 {
			break
		}
	}
	return last
}

func (r *run) write(a hw.Addr, value mark) {
	o := r.memory.find(a)
	if value != 0 && (o == nil || o.marks == nil) {
		size, _ := r.m.ObjectSize(a)
		o = r.shadowOf(a, size, 0)
	}
	for i, marks := 0, o.at(a); i < len(marks); i++ {
		marks[i] = value
	}
}

// shadowOf gives an object marks, all the same.
func (r *run) shadowOf(a hw.Addr, size int, value mark) *object {
	o := r.memory.objects[baseOf(a)]
	if o == nil {
		o = &object{}
		r.memory.objects[baseOf(a)] = o
	}
	r.memory.someGlobals = r.memory.someGlobals || a.Pointer.Arena() == isa.ArenaGlobals
	if size <= largestShadowed {
		o.marks, r.work = make([]mark, size), r.work+size/32
		for i := range o.marks {
			o.marks[i] = value
		}
	}
	return o
}

// Made implements [engine.Probe].
func (r *run) Made(t *engine.Thread, a hw.Addr, from hw.Origin) {
	delete(r.memory.objects, baseOf(a))
	switch from.Storage {
	case hw.Stack:
		fn := r.program.Funcs[from.Owner]
		local := &fn.Locals[from.Index]
		if local.Unset {
			r.shadowOf(a, int(a.Size), r.origins.mark(origin{made: local.Pos, name: local.Name}))
		}
		r.noteScope(t, a, fn, local)
	case hw.Heap:
		if leavesUnset(r.m, t) {
			r.shadowOf(a, int(a.Size), r.origins.mark(origin{made: t.Pos()}))
		}
	default:
	}
}

// leavesUnset reports whether the block that a thread is being given is one whose contents C does not promise.
// The library's calloc is malloc too, since the machine zeroes every block.
func leavesUnset(m *engine.Machine, t *engine.Thread) bool {
	for f := range t.Frames() {
		in := &f.Func.Code[f.PC]
		return in.Op == isa.Sys && m.Program().Externals[in.Imm] == "malloc" && (!f.Func.Library || f.Func.Name != "calloc")
	}
	return false
}

// Died implements [engine.Probe].
func (r *run) Died(t *engine.Thread, a hw.Addr, from hw.Origin) {
	delete(r.memory.objects, baseOf(a))
	r.forgetLocksIn(t, a, from.Storage == hw.Heap)
}

// NoInput implements [engine.Probe]. What scanf then leaves unset is no fault of the program's.
func (r *run) NoInput() { r.noInput = true }

// stack is the shadow of a thread's registers.
type stack struct {
	frames []frame
	marks  []mark
	target hw.Addr // of the access that the innermost frame is at
	since  int     // the moves made when it came to that
}

type frame struct {
	fn       *isa.Func
	pc, base int
}

func (s *stack) top() *frame { return &s.frames[len(s.frames)-1] }

func (s *stack) push(fn *isa.Func, pc int) []mark {
	base := len(s.marks)
	s.frames, s.marks = append(s.frames, frame{fn, pc, base}), append(s.marks, make([]mark, fn.Regs)...)
	return s.marks[base:]
}

// follow brings a thread's shadow up to date with the instruction that it has just finished, if it has.
func (r *run) follow(t *thread, at *engine.Frame) {
	depth := t.Depth()
	if len(t.frames) == 0 {
		r.resume(t, at)
		return
	}
	f := t.top()
	in := &f.fn.Code[f.pc]
	switch {
	case depth == len(t.frames) && f.fn == at.Func:
		if f.pc != at.PC && in.Op >= isa.Call {
			r.complete(t, in)
		}
	case depth == len(t.frames)+1 && at.PC == 0:
		caller, callee := f.base, r.enter(t, at)
		if in.Op == isa.Call || in.Op == isa.CallPtr { // otherwise it is a signal's handler
			for i, arg := range in.Args[:min(len(in.Args), at.Func.Params)] {
				callee[i] = t.marks[caller+int(arg)]
			}
		}
	case depth == len(t.frames)-1 && in.Op == isa.Return && t.frames[depth-1].fn == at.Func:
		if len(t.holds) > 0 && !f.fn.Library {
			r.noteReturn(t, f)
		}
		t.leave(in)
	default:
		r.resume(t, at)
	}
	t.top().pc = at.PC
}

func (r *run) enter(t *thread, at *engine.Frame) []mark {
	marks := t.push(at.Func, 0)
	for _, local := range r.origins.unset[at.Index] {
		marks[local.Reg] = local.mark
	}
	return marks
}

func (s *stack) leave(in *isa.Instr) {
	var result mark
	if in.A != isa.NoReg {
		result = s.marks[s.top().base+int(in.A)]
	}
	s.marks, s.frames = s.marks[:s.top().base], s.frames[:len(s.frames)-1]
	caller := s.top()
	if call := &caller.fn.Code[caller.pc]; call.Writes() && (call.Op == isa.Call || call.Op == isa.CallPtr) {
		s.marks[caller.base+int(call.Dst)] = result
	}
}

// resume starts afresh with a thread that is new, or that has jumped between frames. What cannot be known counts as set.
func (r *run) resume(t *thread, at *engine.Frame) {
	t.frames, t.marks = t.frames[:0], t.marks[:0]
	frames := outermostFirst(t.Thread)
	for _, f := range frames[:len(frames)-1] {
		t.push(f.Func, f.PC)
	}
	if at.PC == 0 {
		r.enter(t, at)
	} else {
		t.push(at.Func, at.PC)
	}
}
