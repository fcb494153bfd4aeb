// Package taint finds out what random numbers, times and counters can decide, so that a search need not tell apart
// states that differ only in values which decide nothing.
//
// It is a taint analysis on top of a points-to analysis. Every value is a set of tags: the objects and functions that
// it may point to, and the calls whose results it was computed from. Registers are followed instruction by instruction.
// An object has one set for all its fields and all time. Sets only grow, and passes are made until none does.
package taint

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/isa"
)

// uses is what becomes of the result of one call.
type uses uint8

const (
	decides  uses = 1 << iota // it reaches a branch, an address, a divisor or a built-in that acts on it
	returned                  // its function returns it, so its uses go on at the caller
	inMemory                  // it is stored
	inGlobal                  // it is stored in a global
)

// flows is the result of the analysis.
type flows struct {
	uses      map[*isa.Instr]uses
	arbitrary []bool              // by global
	idle      map[*isa.Instr]bool // the branches that only do arithmetic
}

// outside stands for all memory that a built-in owns or has been shown. The globals, thread-locals and functions
// have the tags after it, in order.
const outside = 0

// mostWork bounds the instructions visited. In a program that needs more, every value is taken to matter.
const mostWork = 4 << 20

type origin struct {
	fn *isa.Func
	pc int
}

type solver struct {
	program *isa.Program
	machine *engine.Machine
	grew    bool
	work    int

	readsDevice bool // the program names the random device

	tagOf   map[*isa.Instr]int
	origins map[int]origin // of each tag that is a result
	holds   []tags         // by tag: what the object may hold

	results  tags // the tags that are results, not objects
	deciding tags
	returned tags
	strayed  tags // results that may outlive the call of their function by another way than its return
	stored   tags
	exposed  tags      // objects that a built-in may read and write
	spawned  tags      // what threads start with
	joined   tags      // what threads end with
	segments isa.Instr // stands for the maker of every System V segment

	idle map[*isa.Instr]bool // as in flows

	counting map[*isa.Instr]bool    // the sums that have tags of their own
	carried  map[*isa.Instr]isa.Reg // those of them that feed themselves
	storedBy map[*isa.Instr]tags

	entries []map[int][]tags // by function: the registers at its start and at each target of a jump
	gives   []tags           // by function: what it returns
}

func newSolver(m *engine.Machine) *solver {
	p := m.Program()
	a := &solver{program: p, machine: m, tagOf: map[*isa.Instr]int{}, origins: map[int]origin{}, exposed: only(outside)}
	a.holds, a.gives = make([]tags, a.function(len(p.Funcs))), make([]tags, len(p.Funcs))
	for i, g := range slices.Concat(p.Globals, p.ThreadLocals) {
		for word := range slices.Chunk(g.Init, 8) {
			if len(word) == 8 {
				a.holds[1+i] = a.holds[1+i].with(a.constant(hw.Get(word)))
			}
		}
	}
	for _, f := range p.Funcs {
		a.entries = append(a.entries, map[int][]tags{0: make([]tags, f.Regs)})
	}
	a.carried, a.storedBy = map[*isa.Instr]isa.Reg{}, map[*isa.Instr]tags{}
	a.readsDevice = slices.ContainsFunc(p.Globals, namesRandomDevice)
	a.enter(p.Entry, nil, only(outside))
	return a
}

func (a *solver) solve() {
	for a.grew = true; a.grew && a.work < mostWork; {
		a.grew = false
		for i := range a.program.Funcs {
			a.pass(i)
		}
		a.spreadExposure()
	}
}

func (a *solver) function(index int) int {
	return 1 + len(a.program.Globals) + len(a.program.ThreadLocals) + index
}

// functionOf is the inverse of function.
func (a *solver) functionOf(tag int) (index int, ok bool) {
	index = tag - a.function(0)
	return index, index >= 0 && index < len(a.program.Funcs)
}

func (a *solver) constant(value uint64) tags {
	switch p := isa.Pointer(value); {
	case !p.Valid():
	case p.Arena() == isa.ArenaGlobals && p.Index() < len(a.program.Globals) && !a.isPlainText(p.Index()):
		return only(1 + p.Index())
	case p.Arena() == isa.ArenaFunctions && p.Index() < len(a.program.Funcs):
		return only(a.function(p.Index()))
	}
	return nil
}

// isPlainText reports whether a global is a string literal, which can hold nothing of interest.
func (a *solver) isPlainText(global int) bool {
	g := &a.program.Globals[global]
	return g.ReadOnly && g.Type.Kind == isa.KindArray && g.Type.Elem.Size == 1
}

func (a *solver) add(to *tags, more tags) {
	if !to.covers(more) {
		*to, a.grew = to.with(more), true
	}
}

// object is the tag of what an instruction makes.
func (a *solver) object(in *isa.Instr) tags {
	tag, known := a.tagOf[in]
	if !known {
		tag = len(a.holds)
		a.tagOf[in], a.holds = tag, append(a.holds, nil)
	}
	return only(tag)
}

func (a *solver) result(fn *isa.Func, pc int) tags {
	set := a.object(&fn.Code[pc])
	a.origins[a.tagOf[&fn.Code[pc]]] = origin{fn, pc}
	a.add(&a.results, set)
	return set
}

func (a *solver) decide(value tags) { a.add(&a.deciding, value.within(a.results)) }

func (a *solver) contents(pointer tags) (value tags) {
	for tag := range pointer.all() {
		value = value.with(a.holds[tag])
	}
	return value
}

func (a *solver) load(pointer tags) tags {
	a.decide(pointer)
	return a.contents(pointer)
}

func (a *solver) store(pointer, value tags) {
	a.decide(pointer)
	a.add(&a.strayed, value)
	a.add(&a.stored, value)
	for tag := range pointer.all() {
		if !a.results.has(tag) {
			a.add(&a.holds[tag], value)
		}
	}
}

// expose gives a value to a built-in that may do anything with it.
func (a *solver) expose(value tags) { a.add(&a.exposed, value) }

func (a *solver) spreadExposure() {
	a.decide(a.exposed)
	for tag := range a.exposed.all() {
		a.add(&a.holds[tag], only(outside))
		a.expose(a.holds[tag])
		if index, isFunction := a.functionOf(tag); isFunction {
			a.enter(index, slices.Repeat([]tags{only(outside)}, a.program.Funcs[index].Params)...)
			a.expose(a.gives[index])
		}
	}
}

func (a *solver) enter(function int, args ...tags) {
	for i, arg := range args[:min(len(args), a.program.Funcs[function].Params)] {
		a.add(&a.entries[function][0][i], arg)
		a.add(&a.strayed, arg)
	}
}

// pass goes once through a function.
func (a *solver) pass(index int) {
	fn, entries := a.program.Funcs[index], a.entries[index]
	var regs []tags // nil where the instruction before does not lead here
	for pc := range fn.Code {
		if entry := entries[pc]; entry != nil {
			a.merge(index, pc, regs)
			regs = slices.Clone(entry)
		}
		if a.work++; regs == nil || a.work > mostWork {
			continue
		}
		in := &fn.Code[pc]
		value := a.evaluate(index, pc, regs)
		if a.counting[in] {
			value = value.with(a.count(fn, pc, regs))
		}
		if in.Writes() {
			regs[in.Dst] = value
		}
		if in.Jumps() {
			a.merge(index, int(in.Imm), regs)
		}
		if in.Op == isa.Jump || in.Op == isa.Return {
			regs = nil
		}
	}
}

func (a *solver) merge(function, pc int, regs []tags) {
	entries := a.entries[function]
	if a.work += len(regs) / 8; entries[pc] == nil {
		entries[pc], a.grew = make([]tags, len(regs)), true
	}
	for r, value := range regs {
		a.add(&entries[pc][r], value)
	}
}

func (a *solver) evaluate(function, pc int, regs []tags) tags {
	fn := a.program.Funcs[function]
	in := &fn.Code[pc]
	var all tags
	for _, r := range in.Operands(nil) {
		all = all.with(regs[r])
	}
	switch in.Op {
	case isa.Const:
		return a.constant(uint64(in.Imm))
	case isa.ThreadLocal:
		return only(1 + len(a.program.Globals) + int(in.Imm))
	case isa.Offset:
		return regs[in.A].with(regs[in.B].within(a.results))
	case isa.Eq, isa.Ne, isa.Lt, isa.Le:
		return all.within(a.results)
	case isa.Div, isa.Rem:
		if !in.Pure() {
			a.decide(regs[in.B])
		}
	case isa.JumpIf, isa.JumpIfNot:
		a.branch(function, pc, regs)
	case isa.Alloca:
		a.decide(all)
		return a.object(in)
	case isa.Load, isa.Store, isa.Update, isa.CompareSwap:
		return a.access(in, regs)
	case isa.Return:
		a.add(&a.gives[function], all)
	case isa.Call, isa.CallPtr, isa.Sys:
		return a.call(fn, pc, regs)
	default:
	}
	return all
}

func (a *solver) access(in *isa.Instr, regs []tags) tags {
	old := a.load(regs[in.A])
	switch in.Op {
	case isa.Store, isa.Update:
		a.store(regs[in.A], regs[in.B])
		a.storedBy[in] = regs[in.B]
	case isa.CompareSwap:
		a.decide(old.with(regs[in.B]))
		a.store(regs[in.A], regs[in.C])
	default:
	}
	if size := in.Type.Size(); in.Type.IsFloat() || size == 2 || size == 4 { // a pointer is copied whole or by bytes
		return old.within(a.results)
	}
	return old
}

func (a *solver) call(fn *isa.Func, pc int, regs []tags) (value tags) {
	in := &fn.Code[pc]
	args := make([]tags, len(in.Args))
	for i, r := range in.Args {
		args[i] = regs[r]
	}
	switch in.Op {
	case isa.Sys:
		return a.builtin(fn, pc, args)
	case isa.Call:
		a.enter(int(in.Imm), args...)
		return a.retag(fn, pc, int(in.Imm))
	default:
		return a.callThrough(regs[in.A], args)
	}
}

func (a *solver) callThrough(pointer tags, args []tags) (value tags) {
	a.decide(pointer)
	for tag := range pointer.all() {
		if index, isFunction := a.functionOf(tag); isFunction {
			a.enter(index, args...)
			value = value.with(a.gives[index])
		} else if tag == outside {
			a.expose(union(args))
			value = value.with(only(outside))
		}
	}
	return value
}

// retag gives what a direct call returns. A result that the callee made takes the tag of this call, so a
// wrapper of rand that feeds a sleep here and a branch there is judged apart at each.
func (a *solver) retag(fn *isa.Func, pc, callee int) (value tags) {
	for tag := range a.gives[callee].all() {
		own := a.origins[tag].fn == a.program.Funcs[callee]
		if own {
			a.add(&a.returned, only(tag))
			value = value.with(a.result(fn, pc))
		}
		if !own || a.strayed.has(tag) {
			value = value.with(only(tag))
		}
	}
	return value
}

func union(sets []tags) (all tags) {
	for _, set := range sets {
		all = all.with(set)
	}
	return all
}
