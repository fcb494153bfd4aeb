package isa

// Liveness here is the strong kind: a register is live only if its value can reach a branch, memory, a fault or a
// built-in that is not inert. A counter that only feeds itself or a printf is dead, so a loop that spins or prints
// comes back to an equal state.

import (
	"math/bits"
	"slices"
	"sync/atomic"
)

type regSet []uint64

func newRegSet(regs int) regSet { return make(regSet, (regs+63)/64) }
func (s regSet) has(r Reg) bool { return s[r/64]&(1<<(r%64)) != 0 }
func (s regSet) add(r Reg)      { s[r/64] |= 1 << (r % 64) }
func (s regSet) remove(r Reg)   { s[r/64] &^= 1 << (r % 64) }

func (s regSet) include(other regSet) {
	for i, word := range other {
		s[i] |= word
	}
}

func (s regSet) list() []Reg {
	regs := []Reg{}
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			regs = append(regs, Reg(i*64+bits.TrailingZeros64(word)))
		}
	}
	return regs
}

// flow holds liveness for each basic block. Single instructions are worked out when first asked for.
type flow struct {
	program *Program
	starts  []int // the first instruction of each block, and then len(Code)
	liveIn  []regSet
	liveAt  []atomic.Pointer[[]Reg]
	answers bool // some caller needs its result
}

// Prepare analyses the program. Call it again after changing any code.
func (p *Program) Prepare() {
	callers := make([][]int, len(p.Funcs))
	for caller, f := range p.Funcs {
		f.findBlocks(p)
		for i := range f.Code {
			if in := &f.Code[i]; in.Op == Call {
				callers[in.Imm] = append(callers[in.Imm], caller)
			}
		}
	}
	p.markIndirect()
	// An argument is live if the callee's parameter is, so a change at a function's entry reopens its callers.
	// A result is live if a caller's is, which reopens the callee.
	queue, settled := make([]int, 0, len(p.Funcs)), make([]bool, len(p.Funcs))
	for i := range p.Funcs {
		queue = append(queue, i)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		var reopened []int
		if settled[queue[0]] = true; p.Funcs[queue[0]].solve() {
			reopened = callers[queue[0]]
		}
		for _, other := range slices.Concat(reopened, p.newlyAsked) {
			if settled[other] {
				settled[other], queue = false, append(queue, other)
			}
		}
		p.newlyAsked = nil
	}
}

// markIndirect keeps the result of each function that can be called other than by name.
func (p *Program) markIndirect() {
	mark := func(value uint64) {
		if to := Pointer(value); to.Valid() && to.Arena() == ArenaFunctions && to.Index() < len(p.Funcs) {
			p.Funcs[to.Index()].flow.answers = true
		}
	}
	mark(uint64(FuncPointer(p.Entry)))
	for _, f := range p.Funcs {
		for i := range f.Code {
			if f.Code[i].Op == Const {
				mark(uint64(f.Code[i].Imm))
			}
		}
	}
	for to := range p.InitialPointers() {
		mark(uint64(to))
	}
}

func (f *Func) findBlocks(p *Program) {
	const longestBlock = 256 // since each question about an instruction walks back from the end of its block
	starts := []int{0, len(f.Code)}
	for pc := range f.Code {
		if in := &f.Code[pc]; in.Jumps() {
			starts = append(starts, int(in.Imm), pc+1)
		} else if in.Op == Return || pc%longestBlock == longestBlock-1 {
			starts = append(starts, pc+1)
		}
	}
	slices.Sort(starts)
	starts = slices.Compact(starts)
	f.flow = flow{program: p, starts: starts, liveAt: make([]atomic.Pointer[[]Reg], len(f.Code))}
	for range starts {
		f.flow.liveIn = append(f.flow.liveIn, newRegSet(f.Regs))
	}
}

// solve iterates to a fixed point, and reports whether more is live at the function's entry than before.
func (f *Func) solve() bool {
	before := slices.Clone(f.flow.liveIn[0])
	live := newRegSet(f.Regs)
	for changed := true; changed; {
		changed = false
		for block := len(f.flow.starts) - 2; block >= 0; block-- {
			f.walkBack(block, f.flow.starts[block], live)
			if !slices.Equal(live, f.flow.liveIn[block]) {
				copy(f.flow.liveIn[block], live)
				changed = true
			}
		}
	}
	return !slices.Equal(before, f.flow.liveIn[0])
}

func (f *Func) blockOf(pc int) int {
	block, starts := slices.BinarySearch(f.flow.starts, pc)
	if !starts {
		block--
	}
	return block
}

// walkBack sets live to the registers that are live just before instruction pc of the block.
func (f *Func) walkBack(block, pc int, live regSet) {
	end := f.flow.starts[block+1]
	last := &f.Code[end-1]
	clear(live)
	if last.Op != Jump && last.Op != Return {
		live.include(f.flow.liveIn[block+1])
	}
	if last.Jumps() {
		live.include(f.flow.liveIn[f.blockOf(int(last.Imm))])
	}
	for i := end - 1; i >= pc; i-- {
		if in := &f.Code[i]; in.Op != Return || f.flow.answers {
			f.flow.program.transfer(in, live)
		}
	}
}

func (p *Program) transfer(in *Instr, live regSet) {
	needed := in.Writes() && live.has(in.Dst)
	if needed {
		live.remove(in.Dst)
	}
	if needed && in.Op == Call && !p.Funcs[in.Imm].flow.answers {
		p.Funcs[in.Imm].flow.answers, p.newlyAsked = true, append(p.newlyAsked, int(in.Imm))
	}
	switch {
	case !needed && in.Pure():
		return
	case !needed && (in.Op == Div || in.Op == Rem):
		live.add(in.B)
		return
	}
	var operands [3]Reg
	for _, r := range in.Operands(operands[:0]) {
		live.add(r)
	}
	for i, r := range in.Args {
		if p.usesArgument(in, i) {
			live.add(r)
		}
	}
}

func (p *Program) usesArgument(in *Instr, i int) bool {
	if in.Op == Call {
		callee := p.Funcs[in.Imm]
		return i < callee.Params && callee.flow.liveIn[0].has(Reg(i))
	}
	return in.Inert>>i&1 == 0
}

// Live lists, in rising order, the registers whose values matter just before instruction pc.
func (f *Func) Live(pc int) []Reg {
	if known := f.flow.liveAt[pc].Load(); known != nil {
		return *known
	}
	live := newRegSet(f.Regs)
	f.walkBack(f.blockOf(pc), pc, live)
	regs := live.list()
	f.flow.liveAt[pc].Store(&regs)
	return regs
}

// ResultMatters reports whether the value that instruction pc leaves in Dst is live after it.
func (f *Func) ResultMatters(pc int) bool {
	return f.Code[pc].Writes() && slices.Contains(f.Live(pc+1), f.Code[pc].Dst)
}
