package analysis

// Strong liveness: a register is live only if its value can reach a branch, memory, a fault or a built-in's argument
// that is not inert. In for (i = 0; ; i++) printf("%d", i); the counter is dead, so the loop comes back to an equal
// state. It is a backward data-flow analysis over basic blocks, joined up across calls by a worklist of functions.

import (
	"math/bits"
	"slices"

	"molinete/internal/isa"
)

type regSet []uint64

func newRegSet(regs int) regSet     { return make(regSet, (regs+63)/64) }
func (s regSet) has(r isa.Reg) bool { return s[r/64]&(1<<(r%64)) != 0 }
func (s regSet) add(r isa.Reg)      { s[r/64] |= 1 << (r % 64) }
func (s regSet) remove(r isa.Reg)   { s[r/64] &^= 1 << (r % 64) }

func (s regSet) include(other regSet) {
	for i, word := range other {
		s[i] |= word
	}
}

func (s regSet) list() []isa.Reg {
	regs := []isa.Reg{}
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			regs = append(regs, isa.Reg(i*64+bits.TrailingZeros64(word)))
		}
	}
	return regs
}

// flow is the liveness of one function, by basic block.
type flow struct {
	*isa.Func
	all     *liveness
	starts  []int // the first instruction of each block, and then len(Code)
	liveIn  []regSet
	answers bool // some caller needs its result
}

type liveness struct {
	flows      []*flow
	newlyAsked []int // the functions whose results have just been found to matter
}

// Prepare works out liveness, without which a program cannot run. Call it again after changing any code.
func Prepare(p *isa.Program) {
	l, callers := &liveness{}, make([][]int, len(p.Funcs))
	queue, settled := make([]int, 0, len(p.Funcs)), make([]bool, len(p.Funcs))
	for index, fn := range p.Funcs {
		f := &flow{Func: fn, all: l}
		f.findBlocks()
		fn.SetLiveness(f.liveAt)
		l.flows, queue = append(l.flows, f), append(queue, index)
		for _, callee := range Callees(fn.Code) {
			callers[callee] = append(callers[callee], index)
		}
	}
	for _, index := range append(AddressTaken(p), p.Entry) {
		l.flows[index].answers = true
	}
	// An argument is live if the callee's parameter is, so a change at a function's entry reopens its callers.
	// A result is live if a caller's is, which reopens the callee.
	for ; len(queue) > 0; queue = queue[1:] {
		var reopened []int
		if settled[queue[0]] = true; l.flows[queue[0]].solve() {
			reopened = callers[queue[0]]
		}
		for _, other := range slices.Concat(reopened, l.newlyAsked) {
			if settled[other] {
				settled[other], queue = false, append(queue, other)
			}
		}
		l.newlyAsked = nil
	}
}

func (f *flow) liveAt(pc int) []isa.Reg {
	live := newRegSet(f.Regs)
	f.walkBack(f.blockOf(pc), pc, live)
	return live.list()
}

func (f *flow) findBlocks() {
	const longestBlock = 256 // since each question about an instruction walks back from the end of its block
	for pc, isTarget := range JumpTargets(f.Func) {
		if isTarget || pc%longestBlock == 0 || pc == len(f.Code) || f.Code[pc-1].Jumps() || f.Code[pc-1].Op == isa.Return {
			f.starts, f.liveIn = append(f.starts, pc), append(f.liveIn, newRegSet(f.Regs))
		}
	}
}

// solve iterates to a fixed point, and reports whether more is live at the function's entry than before.
func (f *flow) solve() bool {
	before := slices.Clone(f.liveIn[0])
	live := newRegSet(f.Regs)
	for changed := true; changed; {
		changed = false
		for block := len(f.starts) - 2; block >= 0; block-- {
			f.walkBack(block, f.starts[block], live)
			if !slices.Equal(live, f.liveIn[block]) {
				copy(f.liveIn[block], live)
				changed = true
			}
		}
	}
	return !slices.Equal(before, f.liveIn[0])
}

func (f *flow) blockOf(pc int) int {
	block, starts := slices.BinarySearch(f.starts, pc)
	if !starts {
		block--
	}
	return block
}

// walkBack sets live to the registers that are live just before instruction pc of the block.
func (f *flow) walkBack(block, pc int, live regSet) {
	end := f.starts[block+1]
	last := &f.Code[end-1]
	clear(live)
	if last.Op != isa.Jump && last.Op != isa.Return {
		live.include(f.liveIn[block+1])
	}
	if last.Jumps() {
		live.include(f.liveIn[f.blockOf(int(last.Imm))])
	}
	for i := end - 1; i >= pc; i-- {
		if in := &f.Code[i]; in.Op != isa.Return || f.answers {
			f.all.transfer(in, live, in.Op != isa.Div && in.Op != isa.Rem || f.cannotOverflow(block, i))
		}
	}
}

// cannotOverflow reports whether a division is unsigned, or plainly by a constant other than -1.
func (f *flow) cannotOverflow(block, pc int) bool {
	if in := &f.Code[pc]; !in.Type.IsSigned() || pc == f.starts[block] {
		return !in.Type.IsSigned()
	}
	divisor := &f.Code[pc-1]
	return divisor.Op == isa.Const && divisor.Dst == f.Code[pc].B && divisor.Imm != -1
}

func (l *liveness) transfer(in *isa.Instr, live regSet, cannotOverflow bool) {
	needed := in.Writes() && live.has(in.Dst)
	if needed {
		live.remove(in.Dst)
	}
	if needed && in.Op == isa.Call && !l.flows[in.Imm].answers {
		l.flows[in.Imm].answers, l.newlyAsked = true, append(l.newlyAsked, int(in.Imm))
	}
	switch {
	case !needed && in.Pure():
		return
	case !needed && (in.Op == isa.Div || in.Op == isa.Rem) && cannotOverflow:
		live.add(in.B)
		return
	}
	var operands [3]isa.Reg
	for _, r := range in.Operands(operands[:0]) {
		live.add(r)
	}
	for i, r := range in.Args {
		if l.usesArgument(in, i) {
			live.add(r)
		}
	}
}

func (l *liveness) usesArgument(in *isa.Instr, i int) bool {
	if in.Op == isa.Call {
		callee := l.flows[in.Imm]
		return i < callee.Params && callee.liveIn[0].has(isa.Reg(i))
	}
	return in.Inert>>i&1 == 0
}
