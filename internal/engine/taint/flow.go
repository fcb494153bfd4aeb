package taint

// The solver. Every value is a set of tags: the places that it may point to, and the sources that it was computed
// from. Registers are followed instruction by instruction, and memory for all time. Sets only grow, and passes are
// made until none does.

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
)

// mostWork bounds the instructions visited. In a program that needs more, every value is taken to decide something.
const mostWork = 4 << 20

// meaning is what a tag stands for.
type meaning struct {
	place  *place
	source *source
}

// source is a call that gives a random number or a time, or a sum that may be frozen.
type source struct {
	site
	kind sourceKind
	set  tags // has only its own tag
	// choice has a second tag. That stands for a pointer to one of several literals, of which the source picked one.
	choice tags
	bit    uint64 // in an [engine.Taint], if it is abstract and stored
}

type sourceKind uint8

const (
	drawn sourceKind = iota
	coarseTime
	preciseTime
	generatorState // what a draw leaves in the program's own seed
	counted
	unsteerable // a replay cannot be made to give the value that a search does
)

type sourceKey struct {
	site
	kind sourceKind
}

// note is what an instruction was seen to do, from which its facts are worked out at the end.
type note struct {
	pointer, value tags // of a store, or an operand about which an assumption is made
	size           int64
	target         int
	seed           tags
	texts          map[int]tags // by argument
	growth         int
}

type solver struct {
	program *isa.Program
	machine *engine.Machine
	coarse  bool // see format1.go
	grew    bool
	work    int

	roots       []*context
	contexts    []*context
	cloneBudget int
	meanings    []meaning // by tag
	objects     map[any]*object
	sources     map[sourceKey]*source
	widenings   map[siteObject]*widening
	constants   map[operand]analysis.Constant
	channel     channel
	unfollowed  map[*isa.Instr]int // see Unfollowed

	outside            tags // points to all memory that a built-in owns or has been shown
	taints, choices    tags // the tags of all sources, and those of them that are choices
	deciding, steering tags
	stored, exposed    tags
	inText, inLimit    tags
	cramped            tags // formatted into a buffer that may have little room
	spawned, joined    tags // what threads start and end with
	returned, strayed  tags // see format1.go

	sums     map[*isa.Instr]bool // those that may be frozen
	counters map[*isa.Instr]*source
	carried  map[*isa.Instr]isa.Reg // those of them that feed themselves, with the operand by which they do
}

// solve tries again without cloning if that takes too long.
func solve(m *engine.Machine, sums map[*isa.Instr]bool) *solver {
	a := newSolver(m, sums, mostCloned)
	if a.run(); a.work >= mostWork && !a.coarse {
		a = newSolver(m, sums, 0)
		a.run()
	}
	return a
}

func newSolver(m *engine.Machine, sums map[*isa.Instr]bool, cloneBudget int) *solver {
	p := m.Program()
	a := &solver{
		program: p, machine: m, coarse: m.ReplaysFormat1(), cloneBudget: cloneBudget, sums: sums, roots: make([]*context, len(p.Funcs)),
		objects: map[any]*object{}, sources: map[sourceKey]*source{}, widenings: map[siteObject]*widening{},
		unfollowed: map[*isa.Instr]int{},
		constants:  map[operand]analysis.Constant{}, carried: map[*isa.Instr]isa.Reg{}, counters: map[*isa.Instr]*source{},
	}
	if a.coarse {
		a.cloneBudget = 0
		for index := range p.Funcs {
			a.root(index)
		}
	}
	a.outside = a.pointTo(a.objectFor("outside"), anywhere)
	a.exposed = a.outside
	for _, globals := range [][]isa.Global{p.Globals, p.ThreadLocals} {
		for i := range globals {
			a.initialise(&globals[i])
		}
	}
	a.openChannel()
	a.enter(a.root(p.Entry), nil, a.outside)
	for _, index := range analysis.AddressTaken(p) { // the engine itself may call one, as when a thread ends
		a.root(index)
	}
	for _, index := range p.Conditions() {
		a.root(index)
	}
	return a
}

func (a *solver) run() {
	for a.grew = true; a.grew && a.work < mostWork; {
		a.grew = false
		for i := 0; i < len(a.contexts); i++ { //nolint:intrange // a pass adds contexts
			a.pass(a.contexts[i])
		}
		a.spreadExposure()
	}
}

func (a *solver) add(to *tags, more tags) {
	if !to.covers(more) {
		*to, a.grew = to.with(more), true
	}
}

func (a *solver) source(at site, kind sourceKind) *source {
	key := sourceKey{at, kind}
	if a.sources[key] == nil {
		s := &source{site: at, kind: kind, set: only(len(a.meanings))}
		if a.meanings = append(a.meanings, meaning{source: s}); kind <= preciseTime {
			s.choice = only(len(a.meanings))
			a.meanings = append(a.meanings, meaning{source: s})
		}
		a.sources[key], a.taints, a.choices = s, a.taints.with(s.set).with(s.choice), a.choices.with(s.choice)
	}
	return a.sources[key]
}

// sourcesIn lists the sources that a value was computed from.
func (a *solver) sourcesIn(value tags) (list []*source) {
	for tag := range value.all() {
		if s := a.meanings[tag].source; s != nil {
			list = append(list, s)
		}
	}
	return list
}

// taintOf is the tags of a number that is computed from a value.
func (a *solver) taintOf(value tags) tags {
	taint := value.within(a.taints)
	if !taint.meets(a.choices) {
		return taint
	}
	var plain tags
	for _, s := range a.sourcesIn(taint) {
		plain = plain.with(s.set)
	}
	return plain
}

func (a *solver) decide(value tags) { a.add(&a.deciding, a.taintOf(value)) }

func (a *solver) noteAt(at site) *note {
	if at.context.notes[at.pc] == nil {
		at.context.notes[at.pc] = &note{}
	}
	return at.context.notes[at.pc]
}

type operand struct {
	in  *isa.Instr
	reg isa.Reg
}

func (a *solver) constantAt(at site, r isa.Reg) analysis.Constant {
	key := operand{at.instr(), r}
	known, ok := a.constants[key]
	if !ok {
		known = analysis.ConstantAt(at.context.fn, at.pc, r)
		a.constants[key], a.work = known, a.work+len(at.context.fn.Code)/32
	}
	return known
}

// sizeAt is a size in bytes if it is a constant, and otherwise more than any object has.
func (a *solver) sizeAt(at site, r isa.Reg) int64 {
	if size := a.constantAt(at, r); size.Known {
		return int64(min(size.Value, farthest))
	}
	return farthest
}

func (a *solver) enter(c *context, args ...tags) {
	for i, arg := range args[:min(len(args), c.fn.Params)] {
		a.add(&c.entries[0][i], arg)
		a.add(&a.strayed, arg)
	}
}

// pass goes once through a function.
func (a *solver) pass(c *context) {
	var regs []tags // nil where the instruction before does not lead here
	for pc := range c.fn.Code {
		if entry := c.entries[pc]; entry != nil {
			a.merge(c, pc, regs)
			regs = slices.Clone(entry)
		}
		if a.work++; regs == nil || a.work > mostWork {
			continue
		}
		at := site{c, pc}
		in, value := at.instr(), a.evaluate(at, regs)
		if a.sums[in] || in.Op == isa.Count || in.Flags&isa.Counts != 0 {
			value = value.with(a.count(at, regs))
		}
		if in.Writes() {
			regs[in.Dst] = value
		}
		if in.Jumps() {
			a.merge(c, int(in.Imm), regs)
		}
		if in.Op == isa.Jump || in.Op == isa.Return {
			regs = nil
		}
	}
}

func (a *solver) merge(c *context, pc int, regs []tags) {
	if a.work += len(regs) / 8; c.entries[pc] == nil {
		c.entries[pc], a.grew = make([]tags, c.fn.Regs), true
	}
	for r, value := range regs {
		a.add(&c.entries[pc][r], value)
	}
}

func (a *solver) evaluate(at site, regs []tags) tags {
	in := at.instr()
	var all tags
	var operands [3]isa.Reg
	for _, r := range in.Operands(operands[:0]) {
		all = all.with(regs[r])
	}
	switch in.Op {
	case isa.Const:
		return a.constant(isa.Pointer(in.Imm))
	case isa.Copy:
		return all
	case isa.ThreadLocal:
		return a.pointTo(a.objectFor(&a.program.ThreadLocals[in.Imm]), region{})
	case isa.Offset:
		return a.offset(at, regs[in.A], regs[in.B])
	case isa.Eq, isa.Ne, isa.Lt, isa.Le:
		return a.taintOf(all)
	case isa.Div, isa.Rem:
		if !in.Pure() {
			a.decide(regs[in.B])
			a.noteAt(at).value = regs[in.A]
		}
	case isa.JumpIf, isa.JumpIfNot:
		a.branch(at, regs)
	case isa.Alloca:
		a.decide(all)
		return a.allocate(at, in.A)
	case isa.Load, isa.Store, isa.Update, isa.CompareSwap:
		return a.access(at, regs)
	case isa.Return:
		a.add(&at.context.gives, all)
	case isa.Call, isa.CallPtr, isa.Sys:
		return a.call(at, regs)
	default:
	}
	return a.computed(all)
}

func (a *solver) allocate(at site, size isa.Reg) tags {
	o := a.objectFor(at)
	o.size = a.sizeAt(at, size) % farthest
	return a.pointTo(o, region{})
}

func (a *solver) offset(at site, pointer, index tags) tags {
	in := at.instr()
	by := region{period: max(in.Imm, -in.Imm)}
	switch count := a.constantAt(at, in.B); {
	case a.coarse:
		return pointer.with(a.taintOf(index))
	case count.Known && max(int64(count.Value), -int64(count.Value)) < farthest:
		by = region{offset: int64(count.Value) * in.Imm}
	case in.Limit() > 0:
		by = region{step: in.Imm, span: min(int64(in.Limit()-1), farthest/in.Imm) * in.Imm}
		a.noteAt(at).pointer = pointer
	}
	if in.Limit() > 0 {
		a.decide(index)
	}
	if a.taints.covers(pointer) { // as in (char *)0 + address
		return a.computed(pointer.with(index))
	}
	return a.moved(at, pointer, by).with(a.taintOf(index))
}

func (a *solver) access(at site, regs []tags) tags {
	in := at.instr()
	s := shape{size: int64(in.Type.Size())}
	a.decide(regs[in.A])
	old := a.contents(regs[in.A], s.size)
	switch in.Op {
	case isa.Store:
		a.store(at, regs[in.A], s, regs[in.B])
	case isa.Update:
		if a.store(at, regs[in.A], s, regs[in.B]); isa.UpdateKind(in.Imm) != isa.UpdateSwap {
			a.store(at, regs[in.A], s, a.computed(old.with(regs[in.B])))
		}
	case isa.CompareSwap:
		a.decide(old.with(regs[in.B]))
		a.store(at, regs[in.A], s, regs[in.C])
	default:
	}
	if a.coarse && (in.Type.IsFloat() || s.size == 2 || s.size == 4) {
		return a.taintOf(old)
	}
	return old
}

func (a *solver) call(at site, regs []tags) (value tags) {
	in := at.instr()
	args := make([]tags, len(in.Args))
	for i, r := range in.Args {
		args[i] = regs[r]
	}
	switch {
	case in.Op == isa.Sys:
		return a.builtin(at, args)
	case in.Op == isa.CallPtr:
		return a.callThrough(regs[in.A], args, func(index int) *context { return a.callee(at, index) })
	case !a.coarse && len(args) == 3 && copies(a.program.Funcs[in.Imm]):
		a.decide(args[2])
		a.copyCells(at, args[0], args[1], a.sizeAt(at, in.Args[2]))
		return args[0]
	}
	callee := a.callee(at, int(in.Imm))
	if a.enter(callee, args...); a.coarse {
		return a.retag(at, callee)
	}
	return callee.gives
}

func copies(fn *isa.Func) bool { return fn.Library && (fn.Name == "memcpy" || fn.Name == "memmove") }

func (a *solver) callThrough(pointer tags, args []tags, contextOf func(index int) *context) (value tags) {
	a.decide(pointer)
	if pointer.meets(a.outside) {
		a.expose(union(args))
		value = a.outside
	}
	for p := range a.placesIn(pointer) {
		if p.function > 0 {
			callee := contextOf(p.function - 1)
			a.enter(callee, args...)
			value = value.with(callee.gives)
		}
	}
	return value
}
