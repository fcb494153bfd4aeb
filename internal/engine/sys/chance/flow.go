package chance

// Where each random or clock value can go. Every value is a set of labels: the objects and functions that it may
// point to, and the calls whose results it was computed from. Registers are followed instruction by instruction.
// An object has one set for all its fields and all time. Sets only grow, and passes are made until none does.

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/isa"
)

// fate is what becomes of the result of one call.
type fate uint8

const (
	decides  fate = 1 << iota // it reaches a branch, an address, a divisor or a built-in that acts on it
	returned                  // its function returns it, so its fate goes on at the caller
	inMemory                  // it is stored
	inGlobal                  // it is stored in a global
)

// flows is the result of the analysis.
type flows struct {
	fates     map[*isa.Instr]fate
	arbitrary []bool // by global
}

// outside stands for all memory that a built-in owns or has been shown. The globals, thread-locals and functions
// have the labels after it, in order.
const outside = 0

// mostWork bounds the instructions visited. In a program that needs more, every value is taken to matter.
const mostWork = 4 << 20

type origin struct {
	fn *isa.Func
	pc int
}

type analysis struct {
	program *isa.Program
	traits  engine.Needs
	grew    bool
	work    int

	readsDevice bool // the program names the random device

	labelOf map[*isa.Instr]int
	origins map[int]origin // of each label that is a result
	holds   []labels       // by label: what the object may hold

	results  labels // the labels that are results, not objects
	deciding labels
	returned labels
	strayed  labels // results that may outlive the call of their function by another way than its return
	stored   labels
	exposed  labels    // objects that a built-in may read and write
	spawned  labels    // what threads start with
	joined   labels    // what threads end with
	segments isa.Instr // stands for the maker of every System V segment

	counting map[*isa.Instr]bool    // the sums that have labels of their own
	carried  map[*isa.Instr]isa.Reg // those of them that feed themselves
	storedBy map[*isa.Instr]labels

	entries []map[int][]labels // by function: the registers at its start and at each target of a jump
	gives   []labels           // by function: what it returns
}

func analyse(p *isa.Program, traits engine.Needs) *flows {
	a := newAnalysis(p, traits)
	a.solve()
	return a.conclude()
}

func newAnalysis(p *isa.Program, traits engine.Needs) *analysis {
	a := &analysis{program: p, traits: traits, labelOf: map[*isa.Instr]int{}, origins: map[int]origin{}, exposed: only(outside)}
	a.holds, a.gives = make([]labels, a.function(len(p.Funcs))), make([]labels, len(p.Funcs))
	for i, g := range slices.Concat(p.Globals, p.ThreadLocals) {
		for word := range slices.Chunk(g.Init, 8) {
			if len(word) == 8 {
				a.holds[1+i] = a.holds[1+i].with(a.constant(hw.Get(word)))
			}
		}
	}
	for _, f := range p.Funcs {
		a.entries = append(a.entries, map[int][]labels{0: make([]labels, f.Regs)})
	}
	a.carried, a.storedBy = map[*isa.Instr]isa.Reg{}, map[*isa.Instr]labels{}
	a.readsDevice = slices.ContainsFunc(p.Globals, namesRandomDevice)
	a.enter(p.Entry, nil, only(outside))
	return a
}

func (a *analysis) solve() {
	for a.grew = true; a.grew && a.work < mostWork; {
		a.grew = false
		for i := range a.program.Funcs {
			a.pass(i)
		}
		a.spreadExposure()
	}
}

func (a *analysis) function(index int) int {
	return 1 + len(a.program.Globals) + len(a.program.ThreadLocals) + index
}

// functionOf is the inverse of function.
func (a *analysis) functionOf(label int) (index int, ok bool) {
	index = label - a.function(0)
	return index, index >= 0 && index < len(a.program.Funcs)
}

func (a *analysis) constant(value uint64) labels {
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
func (a *analysis) isPlainText(global int) bool {
	g := &a.program.Globals[global]
	return g.ReadOnly && g.Type.Kind == isa.KindArray && g.Type.Elem.Size == 1
}

func (a *analysis) add(to *labels, more labels) {
	if !to.covers(more) {
		*to, a.grew = to.with(more), true
	}
}

// object is the label of what an instruction makes.
func (a *analysis) object(in *isa.Instr) labels {
	label, known := a.labelOf[in]
	if !known {
		label = len(a.holds)
		a.labelOf[in], a.holds = label, append(a.holds, nil)
	}
	return only(label)
}

func (a *analysis) result(fn *isa.Func, pc int) labels {
	set := a.object(&fn.Code[pc])
	a.origins[a.labelOf[&fn.Code[pc]]] = origin{fn, pc}
	a.add(&a.results, set)
	return set
}

func (a *analysis) decide(value labels) { a.add(&a.deciding, value.within(a.results)) }

func (a *analysis) contents(pointer labels) (value labels) {
	for label := range pointer.all() {
		value = value.with(a.holds[label])
	}
	return value
}

func (a *analysis) load(pointer labels) labels {
	a.decide(pointer)
	return a.contents(pointer)
}

func (a *analysis) store(pointer, value labels) {
	a.decide(pointer)
	a.add(&a.strayed, value)
	a.add(&a.stored, value)
	for label := range pointer.all() {
		if !a.results.has(label) {
			a.add(&a.holds[label], value)
		}
	}
}

// expose gives a value to a built-in that may do anything with it.
func (a *analysis) expose(value labels) { a.add(&a.exposed, value) }

func (a *analysis) spreadExposure() {
	a.decide(a.exposed)
	for label := range a.exposed.all() {
		a.add(&a.holds[label], only(outside))
		a.expose(a.holds[label])
		if index, isFunction := a.functionOf(label); isFunction {
			a.enter(index, slices.Repeat([]labels{only(outside)}, a.program.Funcs[index].Params)...)
			a.expose(a.gives[index])
		}
	}
}

func (a *analysis) enter(function int, args ...labels) {
	for i, arg := range args[:min(len(args), a.program.Funcs[function].Params)] {
		a.add(&a.entries[function][0][i], arg)
		a.add(&a.strayed, arg)
	}
}

// pass goes once through a function.
func (a *analysis) pass(index int) {
	fn, entries := a.program.Funcs[index], a.entries[index]
	var regs []labels // nil where the instruction before does not lead here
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

func (a *analysis) merge(function, pc int, regs []labels) {
	entries := a.entries[function]
	if a.work += len(regs) / 8; entries[pc] == nil {
		entries[pc], a.grew = make([]labels, len(regs)), true
	}
	for r, value := range regs {
		a.add(&entries[pc][r], value)
	}
}

func (a *analysis) evaluate(function, pc int, regs []labels) labels {
	fn := a.program.Funcs[function]
	in := &fn.Code[pc]
	var all labels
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

func (a *analysis) access(in *isa.Instr, regs []labels) labels {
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

func (a *analysis) call(fn *isa.Func, pc int, regs []labels) (value labels) {
	in := &fn.Code[pc]
	args := make([]labels, len(in.Args))
	for i, r := range in.Args {
		args[i] = regs[r]
	}
	switch in.Op {
	case isa.Sys:
		return a.builtin(fn, pc, args)
	case isa.Call:
		a.enter(int(in.Imm), args...)
		return a.relabel(fn, pc, int(in.Imm))
	default:
		return a.callThrough(regs[in.A], args)
	}
}

func (a *analysis) callThrough(pointer labels, args []labels) (value labels) {
	a.decide(pointer)
	for label := range pointer.all() {
		if index, isFunction := a.functionOf(label); isFunction {
			a.enter(index, args...)
			value = value.with(a.gives[index])
		} else if label == outside {
			a.expose(union(args))
			value = value.with(only(outside))
		}
	}
	return value
}

// relabel gives what a direct call returns. A result that the callee made takes the label of this call, so a
// wrapper of rand that feeds a sleep here and a branch there is judged apart at each.
func (a *analysis) relabel(fn *isa.Func, pc, callee int) (value labels) {
	for label := range a.gives[callee].all() {
		own := a.origins[label].fn == a.program.Funcs[callee]
		if own {
			a.add(&a.returned, only(label))
			value = value.with(a.result(fn, pc))
		}
		if !own || a.strayed.has(label) {
			value = value.with(only(label))
		}
	}
	return value
}

func union(sets []labels) (all labels) {
	for _, set := range sets {
		all = all.with(set)
	}
	return all
}
