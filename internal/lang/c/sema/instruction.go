package sema

import (
	"slices"
	"strings"

	"molinete/internal/isa"
	"molinete/internal/lang/c/tree"
)

// operandCounts lists the instructions that are understood, without their size suffix.
var operandCounts = map[string]int{
	"nop": 0, "pause": 0, "rep": 0, "mfence": 0, "lfence": 0, "sfence": 0,
	"inc": 1, "dec": 1, "sete": 1, "setz": 1, "setne": 1, "setnz": 1, "setc": 1,
	"mov": 2, "movzb": 2, "movzx": 2, "add": 2, "sub": 2, "and": 2, "or": 2, "xor": 2, "xchg": 2, "xadd": 2, "cmpxchg": 2,
	"bts": 2,
}

var suffixTypes = map[byte]*tree.Type{'b': tree.UChar, 'w': tree.UShort, 'l': tree.Int, 'q': tree.Long}

func (a *assembling) template(text string) {
	locked := false
	for line := range strings.Lines(text) {
		line, _, _ = strings.Cut(line, "#")
		for instruction := range strings.SplitSeq(line, ";") {
			words := strings.Fields(instruction)
			if len(words) > 0 && strings.EqualFold(words[0], "lock") {
				locked, words = true, words[1:]
			}
			if len(words) > 0 {
				a.instruction(strings.ToLower(words[0]), strings.Join(words[1:], ""), locked, instruction)
				locked = false
			}
		}
	}
}

func (a *assembling) instruction(mnemonic, operands string, locked bool, whole string) {
	var size *tree.Type
	if _, known := operandCounts[mnemonic]; !known && suffixTypes[mnemonic[len(mnemonic)-1]] != nil {
		mnemonic, size = mnemonic[:len(mnemonic)-1], suffixTypes[mnemonic[len(mnemonic)-1]]
	}
	switch {
	case mnemonic == "rep" && operands == "nop":
		return
	case locked && (strings.HasSuffix(operands, "%esp)") || strings.HasSuffix(operands, "%rsp)")):
		mnemonic, operands = "mfence", "" // a locked add to the stack is the old way to write a fence
	}
	texts := strings.FieldsFunc(operands, func(r rune) bool { return r == ',' })
	if count, known := operandCounts[mnemonic]; !known || count != len(texts) {
		a.refuse(whole)
	}
	var args []*tree.Expr
	for _, text := range texts {
		args = append(args, sized(a.argument(text), size))
	}
	if len(args) > 0 && !isLvalue(args[len(args)-1]) || slices.ContainsFunc(args, isFloat) {
		a.refuse(whole)
	}
	if len(args) == 2 && !isLvalue(args[0]) && (mnemonic == "xchg" || mnemonic == "xadd") {
		a.refuse(whole)
	}
	a.execute(mnemonic, args, locked)
}

func isFloat(e *tree.Expr) bool { return e.Type.Kind == tree.KindFloat }

// sized narrows an operand in memory to the width that the instruction's suffix gives.
func sized(operand *tree.Expr, size *tree.Type) *tree.Expr {
	if operand.Op != tree.Deref || size == nil || size.Size() >= operand.Type.Size() {
		return operand
	}
	narrow := node(tree.Deref, size.With(tree.Volatile), cast(operand.X, tree.PointerTo(size)))
	narrow.Text = operand.Text
	return narrow
}

func (a *assembling) set(target, value *tree.Expr) {
	a.steps = append(a.steps, assign(target, cast(value, target.Type)))
}

func (a *assembling) execute(mnemonic string, args []*tree.Expr, locked bool) {
	switch mnemonic {
	case "mfence":
		a.steps = append(a.steps, fence(isa.SeqCst, a.at))
	case "lfence":
		a.steps = append(a.steps, fence(isa.Acquire, a.at))
	case "sfence":
		a.steps = append(a.steps, fence(isa.Release, a.at))
	case "mov", "movzb", "movzx":
		a.set(args[1], args[0])
	case "sete", "setz":
		a.set(args[0], a.flag(&a.zero))
	case "setne", "setnz":
		a.set(args[0], binary(isa.Eq, a.flag(&a.zero), constant(tree.Int, 0, a.at)))
	case "setc":
		a.set(args[0], a.flag(&a.carry))
	case "inc":
		a.combine(isa.UpdateAdd, args[0], constant(tree.Int, 1, a.at), locked)
	case "dec":
		a.combine(isa.UpdateSub, args[0], constant(tree.Int, 1, a.at), locked)
	case "add", "sub", "and", "or", "xor":
		a.combine(updateNamed[mnemonic], args[1], args[0], locked)
	case "xadd":
		a.set(args[0], a.combine(isa.UpdateAdd, args[1], args[0], locked))
	case "xchg":
		if args[0].Op == tree.Deref {
			slices.Reverse(args)
		}
		a.set(args[0], a.combine(isa.UpdateSwap, args[1], args[0], true))
	case "bts":
		bit := binary(isa.Shl, cast(constant(tree.Int, 1, a.at), args[1].Type), args[0])
		a.set(a.flag(&a.carry), cast(binary(isa.And, a.combine(isa.UpdateOr, args[1], bit, locked), bit), tree.Bool))
	case "cmpxchg":
		a.compareExchange(args[1], args[0], locked)
	}
}

// combine does target = target kind operand, sets the zero flag, and gives the old value.
func (a *assembling) combine(kind isa.UpdateKind, target, operand *tree.Expr, locked bool) (old *tree.Expr) {
	save, operand := a.keep(cast(operand, target.Type))
	a.steps = append(a.steps, save)
	old = a.temporary(target.Type.Bare(), a.at)
	next := operand
	if kind != isa.UpdateSwap {
		next = binary(updateOps[kind], old, operand)
	}
	if locked && target.Op == tree.Deref {
		a.set(old, object{target.X, target.Text}.update(kind, operand))
	} else {
		a.set(old, target)
		a.set(target, next)
	}
	if kind != isa.UpdateSwap {
		a.set(a.flag(&a.zero), binary(isa.Eq, next, constant(next.Type, 0, a.at)))
	}
	return old
}

// compareExchange without lock is a load and then a store, which writes the old value back if they differ.
func (a *assembling) compareExchange(target, next *tree.Expr, locked bool) {
	accumulator := a.register("a", target.Type)
	expected, next := cast(accumulator, target.Type), cast(next, target.Type)
	found := a.temporary(target.Type.Bare(), a.at)
	if locked && target.Op == tree.Deref {
		a.set(found, object{target.X, target.Text}.access(tree.CompareSwap, isa.SeqCst, expected, next))
	} else {
		a.set(found, target)
		a.set(target, node(tree.Choose, found.Type, binary(isa.Eq, found, expected), next, found))
	}
	a.set(a.flag(&a.zero), binary(isa.Eq, found, expected))
	a.set(accumulator, found)
}
