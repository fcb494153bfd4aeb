package sema

// Inline assembly is read as C. Each register becomes a variable, inputs are assigned to theirs first and outputs
// read back last, and each instruction becomes the accesses that x86 would make:
//
//	asm("incl %0" : "+m"(x))         x = x + 1, in a load and a store
//	asm("lock incl %0" : "+m"(x))    one atomic update

import (
	"strconv"
	"strings"

	"modernc.org/cc/v4"

	"molinete/internal/i18n"
	"molinete/internal/lang/c/tree"
)

// assembling is one asm statement. Its operands are lvalues: a temporary for a register, a Deref for memory.
type assembling struct {
	*checker
	at        tree.Span
	operands  []*tree.Expr
	names     map[string]int
	registers map[string]*tree.Expr // by their letter, or "si" and "di"
	steps     []*tree.Expr
	outputs   []*tree.Expr
	zero      *tree.Expr // the zero flag, once an instruction has set it
	carry     *tree.Expr
}

func (c *checker) assembly(n *cc.AsmStatement) *tree.Stmt {
	a := &assembling{checker: c, at: c.span(&n.Asm.Token).To(c.span(&n.Token)), names: map[string]int{}, registers: map[string]*tree.Expr{}}
	clobbersMemory := n.Asm.AsmArgList == nil
	section := 0
	for lists := n.Asm.AsmArgList; lists != nil; lists, section = lists.AsmArgList, section+1 {
		for list := lists.AsmExpressionList; list != nil; list = list.AsmExpressionList {
			if section < 2 {
				a.operand(list, section == 0)
			} else if name, is := list.AssignmentExpression.(*cc.PrimaryExpression); is && name.Token.SrcStr() == `"memory"` {
				clobbersMemory = true
			}
		}
	}
	barrier := &tree.Expr{Op: tree.Barrier, Type: tree.Void, At: a.at}
	if clobbersMemory {
		a.steps = append(a.steps, barrier)
	}
	a.template(c.stringLiteral(n.Asm.Token3.SrcStr(), a.at).Symbol.Text)
	if clobbersMemory && a.steps[len(a.steps)-1] != barrier {
		a.steps = append(a.steps, barrier)
	}
	return &tree.Stmt{List: evaluateAll(append(a.steps, a.outputs...)), At: a.at}
}

func (a *assembling) refuse(text string) {
	a.fail(a.at, i18n.M("c.unknown-assembly", "text", strings.TrimSpace(text[:min(len(text), maxShown)])))
}

// operand reads "constraint"(expression), which the parser takes for a call.
func (a *assembling) operand(list *cc.AsmExpressionList, output bool) {
	call, isCall := list.AssignmentExpression.(*cc.PostfixExpression)
	if !isCall || call.Case != cc.PostfixExpressionCall || call.ArgumentExpressionList == nil {
		a.refuse(a.written(a.at))
	}
	constraint, isString := a.value(call.PostfixExpression).StringLiteral()
	if !isString {
		a.refuse(a.written(a.at))
	}
	if list.AsmIndex != nil {
		if name, is := list.AsmIndex.ExpressionList.(*cc.PrimaryExpression); is {
			a.names[name.Token.SrcStr()] = len(a.operands)
		}
	}
	e := a.scalar(a.value(call.ArgumentExpressionList.AssignmentExpression))
	a.operands = append(a.operands, a.constrain(e, constraint, output))
}

func (a *assembling) constrain(e *tree.Expr, constraint string, output bool) *tree.Expr {
	letters := strings.Trim(constraint, "=+&%")
	if strings.Contains(letters, "m") && isLvalue(e) && (!strings.ContainsAny(letters, "rqg") || output) {
		return a.memory(a.address(e), a.text(e))
	}
	register := a.registerFor(letters, e.Type)
	if output {
		a.output(a.target(e), letters, register)
	}
	if !output || strings.Contains(constraint, "+") {
		a.steps = append(a.steps, assign(register, cast(e, register.Type)))
	}
	return register
}

func (a *assembling) output(target *tree.Expr, letters string, register *tree.Expr) {
	switch letters {
	case "@ccz", "@cce":
		register = a.flag(&a.zero)
	case "@ccc":
		register = a.flag(&a.carry)
	}
	a.outputs = append(a.outputs, assign(target, cast(register, target.Type)))
}

func (a *assembling) flag(flag **tree.Expr) *tree.Expr {
	if *flag == nil {
		*flag = a.temporary(tree.Int, a.at)
	}
	return *flag
}

func (a *assembling) registerFor(letters string, t *tree.Type) *tree.Expr {
	if same, err := strconv.Atoi(letters); err == nil && same >= 0 && same < len(a.operands) {
		return a.operands[same]
	}
	named := map[string]string{"a": "a", "b": "b", "c": "c", "d": "d", "S": "si", "D": "di"}[letters]
	if named == "" {
		return a.temporary(t.Bare(), a.at)
	}
	return a.register(named, t)
}

func (a *assembling) register(name string, t *tree.Type) *tree.Expr {
	if a.registers[name] == nil {
		a.registers[name] = a.temporary(t.Bare(), a.at)
	}
	return a.registers[name]
}

// memory is the operand at an address. The optimiser cannot see into assembly, so it counts as volatile.
func (a *assembling) memory(pointer *tree.Expr, text string) *tree.Expr {
	save, kept := a.keep(pointer)
	a.steps = append(a.steps, save)
	e := node(tree.Deref, pointer.Type.Elem.Bare().With(tree.Volatile), kept)
	e.Text = text
	return e
}

// argument resolves an operand as the template spells it: %0, %b1, %[name], $1, %%eax, (%2) or a global's name.
func (a *assembling) argument(text string) *tree.Expr {
	if inner, indirect := strings.CutPrefix(strings.TrimPrefix(text, "0"), "("); indirect {
		pointer := a.argument(strings.TrimSuffix(inner, ")"))
		if pointer.Type.Kind != tree.KindPointer || !pointer.Type.Elem.IsScalar() {
			pointer = cast(pointer, tree.PointerTo(tree.Int))
		}
		return a.memory(pointer, text)
	}
	if digits, immediate := strings.CutPrefix(text, "$"); immediate {
		if value, err := strconv.ParseInt(digits, 0, 64); err == nil {
			return constant(tree.Long, uint64(value), a.at)
		}
	}
	if name, marked := strings.CutPrefix(text, "%"); marked {
		return a.marked(name)
	}
	name, _, _ := strings.Cut(text, "(%")
	if symbol := a.linked[name]; symbol != nil && symbol.Type.IsScalar() {
		return a.memory(a.address(variable(symbol, a.at)), name)
	}
	a.refuse(text)
	return nil
}

func (a *assembling) marked(name string) *tree.Expr {
	plain := strings.TrimLeft(name, "bwkq")
	index, err := strconv.Atoi(plain)
	if named, known := a.names[strings.Trim(plain, "[]")]; known && strings.HasPrefix(plain, "[") {
		index, err = named, nil
	}
	if err == nil && index >= 0 && index < len(a.operands) {
		return a.operands[index]
	}
	switch register := strings.TrimLeft(name, "%er"); register {
	case "ax", "al", "bx", "bl", "cx", "cl", "dx", "dl":
		return a.register(register[:1], tree.Long)
	case "si", "di":
		return a.register(register, tree.Long)
	}
	a.refuse("%" + name)
	return nil
}
