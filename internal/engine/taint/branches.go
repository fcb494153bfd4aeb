package taint

// Branches whose ways differ only in arithmetic, prints and sleeps, such as the carry from a timespec's nanoseconds to
// its seconds, or puts(rand() > RAND_MAX / 2 ? "heads" : "tails"). Whichever way one goes, the thread does the same to
// all that is shared. So its condition decides nothing, and flows on into whatever the branch may set.
//
// Printing does count as more than waiting. So a branch that prints on only some of its ways must not be in a loop
// that could otherwise be a wait.

import (
	"maps"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
)

// arms is the code from a conditional jump to where its ways meet again.
type arms struct {
	end     int
	objects tags // the function's own that they access
	steps   bool // they call a built-in that is a step
	returns bool
}

// branch takes account of the condition of a conditional jump.
func (a *solver) branch(at site, regs []tags) {
	condition := a.taintOf(regs[at.instr().A])
	if condition.empty() {
		return
	}
	b, harmless := a.armsOf(at)
	unfit := func(s *source) bool {
		return s.kind > preciseTime || a.coarse && (s.kind != preciseTime || b.steps || b.returns)
	}
	if !harmless || slices.ContainsFunc(a.sourcesIn(condition), unfit) || a.isShared(b.objects) || b.steps && !a.maySkipSteps(at, b) {
		a.decide(condition)
		return
	}
	a.unfollowed[at.instr()] = b.end
	if !a.coarse {
		a.add(&a.steering, condition)
	}
	if b.returns {
		a.add(&at.context.gives, a.returnedBy(at, condition))
	}
	if b.end < len(at.context.fn.Code) {
		a.merge(at.context, b.end, a.setBy(at, b, condition))
	}
	for pc := at.pc + 1; pc < b.end; pc++ {
		if in := &at.context.fn.Code[pc]; in.Op == isa.Store {
			maker, room := roomAt(at.context.fn, pc, in.A)
			o := a.objectFor(site{at.context, maker})
			a.store(site{at.context, pc}, a.pointTo(o, region{offset: o.size - room}), shape{size: int64(in.Type.Size())}, condition)
		}
	}
	if a.coarse {
		a.store(at, b.objects, shape{size: 1}, condition)
	}
}

// Unfollowed gives where the ways of such a branch meet again, since a search may take only one. For any other
// instruction it gives 0.
func Unfollowed(m *engine.Machine, jump *isa.Instr) (end int) {
	if !m.Abstracts() {
		return 0
	}
	return resultOf(m).unfollowed[jump]
}

func (a *solver) isShared(objects tags) bool {
	for p := range a.placesIn(objects) {
		for _, other := range p.places {
			if other.set.meets(a.stored) || other.set.meets(a.exposed) || other.set.meets(a.spawned) {
				return true
			}
		}
	}
	return false
}

// setBy gives the taint that the arms leave in each register. One that points to a literal either way is a choice.
func (a *solver) setBy(at site, b arms, condition tags) []tags {
	fn := at.context.fn
	set := make([]tags, fn.Regs)
	for pc := at.pc + 1; pc < b.end; pc++ {
		switch in := &fn.Code[pc]; {
		case !in.Writes():
		case in.Op == isa.Const && a.isLiteral(uint64(in.Imm)) &&
			(!slices.Contains(fn.Live(at.pc), in.Dst) || a.isLiteral(a.constantAt(at, in.Dst).Value)):
			set[in.Dst] = set[in.Dst].with(a.choiceBy(condition))
		default:
			set[in.Dst] = set[in.Dst].with(condition)
		}
	}
	return set
}

// returnedBy is the same for the function's result.
func (a *solver) returnedBy(at site, condition tags) tags {
	fn := at.context.fn
	for pc := range analysis.Reachable([]int{at.pc}, func(pc int) []int { return analysis.Successors(fn, pc) }) {
		if in := &fn.Code[pc]; in.Op == isa.Return && (in.A == isa.NoReg || !a.isLiteral(a.constantAt(site{at.context, pc}, in.A).Value)) {
			return condition
		}
	}
	return a.choiceBy(condition)
}

func (a *solver) choiceBy(condition tags) (choice tags) {
	for _, s := range a.sourcesIn(condition) {
		choice = choice.with(s.choice)
	}
	return choice
}

func (a *solver) isLiteral(value uint64) bool {
	return !a.coarse && a.literalsAmong(a.constant(isa.Pointer(value))) != nil
}

// armsOf reports whether the arms do not loop, cannot fault, and touch only objects of their own function.
func (a *solver) armsOf(at site) (b arms, harmless bool) {
	fn := at.context.fn
	b.end = at.pc + 1
	for pc := at.pc; pc < b.end && pc < len(fn.Code); pc++ {
		here := site{at.context, pc}
		switch in := &fn.Code[pc]; {
		case in.Jumps() && int(in.Imm) > pc:
			b.end = max(b.end, int(in.Imm))
		case in.Op == isa.Return: // the other ways must then return too
			b.end, b.returns = len(fn.Code), true
		case in.Op == isa.Load || in.Op == isa.Store:
			maker, room := roomAt(fn, pc, in.A)
			if in.Order != isa.Plain || room < int64(in.Type.Size()) {
				return b, false
			}
			b.objects = b.objects.with(a.pointTo(a.objectFor(site{at.context, maker}), region{}))
		case in.Op == isa.Sys && a.isHarmless(here):
			b.steps = b.steps || !a.machine.BuiltinAt(in).Local
		case (in.Op == isa.Div || in.Op == isa.Rem) && int64(a.constantAt(here, in.B).Value) > 0:
		case !in.Pure(), in.Op == isa.Offset && in.Limit() > 0 && !a.isWithinLimit(here):
			return b, false
		}
	}
	return b, true
}

func (a *solver) isWithinLimit(at site) bool {
	index := a.constantAt(at, at.instr().B)
	return a.coarse || index.Known && index.Value < at.instr().Limit()
}

// isHarmless reports whether a call only computes, sleeps, or prints numbers and literals.
func (a *solver) isHarmless(at site) bool {
	in := at.instr()
	switch a.flowOf(a.machine.BuiltinAt(in)) {
	case engine.FlowArithmetic, engine.FlowIgnores:
		return !a.coarse
	case engine.FlowPrints, engine.FlowPrintsToStream:
		for i, r := range in.Args {
			arg := a.constantAt(at, r)
			if in.Inert>>i&1 == 0 && (!arg.Known || isa.Pointer(arg.Value).Valid() && !a.isLiteral(arg.Value)) {
				return false
			}
		}
		return true
	default:
		return false
	}
}

// maySkipSteps reports whether no verdict can depend on which of the arms' prints and sleeps are made.
func (a *solver) maySkipSteps(at site, b arms) bool {
	if a.machine.Config().Cores > 0 || a.machine.MayBeEndedFromOutside() { // steps then cost a turn, or can be cancelled
		return false
	}
	fn, some := at.context.fn, false
	silently := func(pc int) []int {
		if pc >= b.end {
			return nil
		}
		if a.prints(&fn.Code[pc]) {
			some = true
			return nil
		}
		return analysis.Successors(fn, pc)
	}
	all := true
	for pc := range analysis.Reachable([]int{at.pc}, silently) {
		all = all && pc < b.end && fn.Code[pc].Op != isa.Return
	}
	return all || !some || !a.mayRecurIdly(at)
}

func (a *solver) prints(in *isa.Instr) bool {
	builtin := a.machine.BuiltinAt(in)
	return builtin != nil && (builtin.Flow == engine.FlowPrints || builtin.Flow == engine.FlowPrintsToStream)
}

// mayRecurIdly reports whether a thread might come to a site again and again without surely doing more than wait.
func (a *solver) mayRecurIdly(at site) bool {
	fn := at.context.fn
	a.work += len(fn.Code)
	idly := func(pc int) []int {
		switch {
		case a.surelyWorks(fn, pc, deepestClone):
			return nil
		case endsCountedLoop(fn, pc):
			return []int{pc + 1}
		default:
			return analysis.Successors(fn, pc)
		}
	}
	returns := false
	for pc := range analysis.Reachable(analysis.Successors(fn, at.pc), idly) {
		if returns = returns || fn.Code[pc].Op == isa.Return; pc == at.pc {
			return true
		}
	}
	if caller := at.context.caller; caller.context != nil {
		return returns && a.mayRecurIdly(caller)
	}
	called := func(c *context) bool { return slices.Contains(slices.Collect(maps.Values(c.children)), at.context) }
	return returns && slices.ContainsFunc(a.contexts, called)
}

// surelyWorks is true of a call that changes a lock, passes a marker, or prints on every way through its loop.
func (a *solver) surelyWorks(fn *isa.Func, pc, depth int) bool {
	if in := &fn.Code[pc]; in.Op == isa.Call {
		return depth > 0 && a.work < mostWork && a.worksBeforeReturning(a.program.Funcs[in.Imm], depth-1)
	}
	builtin := a.machine.BuiltinAt(&fn.Code[pc])
	if builtin == nil || a.program.Crosses(&fn.Code[pc]) {
		return false
	}
	if !a.prints(&fn.Code[pc]) {
		return builtin.Role >= engine.RoleRequest && builtin.Role <= engine.RoleRelease
	}
	for _, in := range fn.Code[:pc] {
		if in.Op == isa.Return || in.Jumps() && int(in.Imm) > pc && !jumpsBack(fn, int(in.Imm)-1) {
			return false
		}
	}
	return true
}

func (a *solver) worksBeforeReturning(fn *isa.Func, depth int) bool {
	idly := func(pc int) []int {
		if a.work++; a.surelyWorks(fn, pc, depth) {
			return nil
		}
		return analysis.Successors(fn, pc)
	}
	for pc := range analysis.Reachable([]int{0}, idly) {
		if fn.Code[pc].Op == isa.Return {
			return false
		}
	}
	return true
}

func jumpsBack(fn *isa.Func, pc int) bool { return fn.Code[pc].Jumps() && int(fn.Code[pc].Imm) <= pc }

// endsCountedLoop reports whether an instruction is the jump back of a loop such as for (i = 0; i < n; i++), in
// which nothing else sets i. Such a loop never comes back to an equal state.
func endsCountedLoop(fn *isa.Func, pc int) bool {
	if fn.Code[pc].Op != isa.Jump || !jumpsBack(fn, pc) || pc-int(fn.Code[pc].Imm) < 2 {
		return false
	}
	body, one, step := fn.Code[fn.Code[pc].Imm:pc-1], &fn.Code[pc-2], &fn.Code[pc-1]
	sets := func(in isa.Instr) bool { return in.Writes() && in.Dst == step.Dst }
	test := slices.IndexFunc(body, func(in isa.Instr) bool { return in.Jumps() })
	return (step.Op == isa.Add || step.Op == isa.Sub) && step.A == step.Dst && !step.Type.IsFloat() &&
		one.Op == isa.Const && one.Dst == step.B && one.Imm != 0 && !slices.ContainsFunc(body, sets) &&
		test > 0 && int(body[test].Imm) > pc && slices.Contains(body[test-1].Operands(nil), step.Dst)
}

// roomAt gives the Alloca whose object a register points into, and the bytes from there to its end. They are 0 if
// that is not known.
func roomAt(fn *isa.Func, pc int, pointer isa.Reg) (maker int, room int64) {
	at := analysis.Definition(fn, pc, pointer)
	if at < 0 {
		return 0, 0
	}
	switch in := &fn.Code[at]; in.Op {
	case isa.Alloca:
		return at, int64(analysis.ConstantAt(fn, at, in.A).Value)
	case isa.Offset:
		if count := analysis.ConstantAt(fn, at, in.B); count.Known && int64(count.Value)*in.Imm >= 0 {
			maker, room = roomAt(fn, at, in.A)
			return maker, room - int64(count.Value)*in.Imm
		}
	default:
	}
	return 0, 0
}
