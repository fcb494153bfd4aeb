package litmus

import "molinete/internal/isa"

// mnemonic is what the instructions of one name have in common.
type mnemonic struct {
	shapes      string // the kinds of operand that it takes, each list after a "_"
	lockable    bool
	swaps       bool  // its operands may come in either order
	accumulates bool  // it has EAX as a further operand
	writes      []int // the operands that it may change, counted with the destination first
	lower       func(*builder, *instruction)
}

const (
	twoOperands = "_rr _ri _rm _mr _mi"
	oneOperand  = "_r _m"
	jumps       = "_ label"
)

var mnemonics = map[string]mnemonic{
	"nop":     {shapes: "_", lower: nothing},
	"pause":   {shapes: "_", lower: nothing},
	"mfence":  {shapes: "_", lower: fence(isa.SeqCst)},
	"sfence":  {shapes: "_", lower: fence(isa.Release)},
	"lfence":  {shapes: "_", lower: fence(isa.Acquire)},
	"mov":     {shapes: twoOperands, writes: []int{0}, lower: move},
	"xchg":    {shapes: "_rr _rm _mr", lockable: true, swaps: true, writes: []int{0, 1}, lower: exchange},
	"xadd":    {shapes: "_rr _mr", lockable: true, writes: []int{0, 1}, lower: exchangeAndAdd},
	"cmpxchg": {shapes: "_mrr _rmr", lockable: true, swaps: true, accumulates: true, writes: []int{2}, lower: compareAndExchange},
	"add":     {shapes: twoOperands, lockable: true, writes: []int{0}, lower: arithmetic(isa.UpdateAdd, 0)},
	"sub":     {shapes: twoOperands, lockable: true, writes: []int{0}, lower: arithmetic(isa.UpdateSub, 0)},
	"and":     {shapes: twoOperands, lockable: true, writes: []int{0}, lower: arithmetic(isa.UpdateAnd, 0)},
	"or":      {shapes: twoOperands, lockable: true, writes: []int{0}, lower: arithmetic(isa.UpdateOr, 0)},
	"xor":     {shapes: twoOperands, lockable: true, writes: []int{0}, lower: arithmetic(isa.UpdateXor, 0)},
	"inc":     {shapes: oneOperand, lockable: true, writes: []int{0}, lower: arithmetic(isa.UpdateAdd, 1)},
	"dec":     {shapes: oneOperand, lockable: true, writes: []int{0}, lower: arithmetic(isa.UpdateSub, 1)},
	"cmp":     {shapes: twoOperands, lower: compare},
	"test":    {shapes: twoOperands, lower: testBits},
	"jmp":     {shapes: jumps, lower: jump(isa.Jump, isa.Eq)},
	"je":      {shapes: jumps, lower: jump(isa.JumpIf, isa.Eq)},
	"jz":      {shapes: jumps, lower: jump(isa.JumpIf, isa.Eq)},
	"jne":     {shapes: jumps, lower: jump(isa.JumpIfNot, isa.Eq)},
	"jnz":     {shapes: jumps, lower: jump(isa.JumpIfNot, isa.Eq)},
	"jl":      {shapes: jumps, lower: jump(isa.JumpIf, isa.Lt)},
	"jge":     {shapes: jumps, lower: jump(isa.JumpIfNot, isa.Lt)},
	"jle":     {shapes: jumps, lower: jump(isa.JumpIf, isa.Le)},
	"jg":      {shapes: jumps, lower: jump(isa.JumpIfNot, isa.Le)},
	"js":      {shapes: jumps, lower: jump(isa.JumpIf, isa.Sub)},
	"jns":     {shapes: jumps, lower: jump(isa.JumpIfNot, isa.Sub)},
}

var suffixSizes = map[byte]int{'b': 1, 'w': 2, 'l': 4, 'q': 8}

// lookUp also gives the size that the name's suffix sets, or 0.
func lookUp(name string) (m mnemonic, size int, known bool) {
	if m, known = mnemonics[name]; known || name == "" {
		return m, 0, known
	}
	last := len(name) - 1
	m, known = mnemonics[name[:last]]
	return m, suffixSizes[name[last]], known && suffixSizes[name[last]] > 0 && m.shapes != jumps
}

func nothing(b *builder, _ *instruction) { b.emit(isa.Instr{Op: isa.Nop}, "") }

func fence(order isa.Order) func(*builder, *instruction) {
	return func(b *builder, in *instruction) { b.emit(isa.Instr{Op: isa.Fence, Order: order}, in.text) }
}

func move(b *builder, in *instruction) { b.write(in.operands[0], b.read(in.operands[1])) }

// memoryFirst orders the operands of an instruction that takes them either way.
func memoryFirst(in *instruction) (first, second operand) {
	if in.operands[1].kind == 'm' {
		return in.operands[1], in.operands[0]
	}
	return in.operands[0], in.operands[1]
}

// exchange is locked whether or not it says so.
func exchange(b *builder, in *instruction) {
	first, second := memoryFirst(in)
	value := b.read(second)
	if first.kind == 'm' {
		b.write(second, b.update(first, isa.UpdateSwap, value))
		return
	}
	b.write(second, b.read(first))
	b.write(first, value)
}

var updates = map[isa.UpdateKind]struct {
	op   isa.Op
	sign string
}{
	isa.UpdateAdd: {isa.Add, "+"}, isa.UpdateSub: {isa.Sub, "-"}, isa.UpdateAnd: {isa.And, "&"},
	isa.UpdateOr: {isa.Or, "|"}, isa.UpdateXor: {isa.Xor, "^"},
}

// modify combines the first operand with another, and gives its old value. Without LOCK that is a load and a store.
func modify(b *builder, in *instruction, kind isa.UpdateKind, with operand) (old isa.Reg) {
	to, amount := in.operands[0], b.read(with)
	if in.locked {
		old = b.update(to, kind, amount)
	} else {
		old = b.read(to)
	}
	combine := isa.Instr{Op: updates[kind].op, Type: b.scalar, A: old, B: amount}
	if to.kind == 'm' && !in.locked {
		combine.Flags = isa.Shown
	}
	result := b.produce(combine, updates[kind].sign+" "+with.text)
	if !in.locked {
		b.write(to, result)
	}
	if kind == isa.UpdateSub {
		b.setFlags(old, amount)
	} else {
		b.setFlags(result, b.constant(0))
	}
	return old
}

// arithmetic takes its second operand from the instruction, unless one is implied.
func arithmetic(kind isa.UpdateKind, implied int64) func(*builder, *instruction) {
	return func(b *builder, in *instruction) {
		with := operand{kind: 'i', value: value{number: implied}, text: "1"}
		if implied == 0 {
			with = in.operands[1]
		}
		modify(b, in, kind, with)
	}
}

func exchangeAndAdd(b *builder, in *instruction) {
	b.write(in.operands[1], modify(b, in, isa.UpdateAdd, in.operands[1]))
}

// compareAndExchange without LOCK always stores, as the processor does: the old value, if the comparison fails.
func compareAndExchange(b *builder, in *instruction) {
	to, from := memoryFirst(in)
	expected, next := b.read(in.operands[2]), b.read(from)
	var old isa.Reg
	if in.locked {
		old = b.produce(isa.Instr{Op: isa.CompareSwap, Type: b.scalar, Order: isa.SeqCst, A: b.address(to), B: expected, C: next}, to.text)
	} else {
		old = b.read(to)
		change := b.compute(isa.Mul, b.compute(isa.Eq, old, expected), b.compute(isa.Sub, next, old))
		b.write(to, b.compute(isa.Add, old, change))
	}
	b.setFlags(expected, old)
	b.write(in.operands[2], old)
}

func compare(b *builder, in *instruction) { b.setFlags(b.read(in.operands[0]), b.read(in.operands[1])) }

func testBits(b *builder, in *instruction) {
	b.setFlags(b.compute(isa.And, b.read(in.operands[0]), b.read(in.operands[1])), b.constant(0))
}

// jump tests the flags by a comparison, or with Sub, by the sign of the result.
func jump(op, comparison isa.Op) func(*builder, *instruction) {
	return func(b *builder, in *instruction) {
		b.scalar = isa.I64
		var taken isa.Reg
		if comparison == isa.Sub {
			taken = b.compute(isa.Lt, flagResult, b.constant(0))
		} else {
			taken = b.compute(comparison, flagLeft, flagRight)
		}
		b.emit(isa.Instr{Op: op, A: taken, Imm: int64(b.thread.labels[in.target.text])}, in.text)
	}
}
