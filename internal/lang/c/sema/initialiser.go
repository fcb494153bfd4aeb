package sema

// An initialiser becomes a flat list of offsets and values. A stack of cursors walks the object as C says: into
// members when braces are left out, and back to the top at each designator.

import (
	"modernc.org/cc/v4"

	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c/tree"
)

// part is a piece of the object that is being initialised.
type part struct {
	typ      *tree.Type
	offset   int64
	bitField *tree.Field
}

// cursor is an array or a struct, and the element of it that comes next.
type cursor struct {
	part
	index int64
}

func (k *cursor) skipPadding() {
	if k.typ.Kind == tree.KindRecord {
		for fields := k.typ.Record.Fields; k.index < int64(len(fields)) && fields[k.index].BitField && fields[k.index].Name == ""; {
			k.index++
		}
	}
}

func (k *cursor) exhausted() bool {
	k.skipPadding()
	if k.typ.Kind == tree.KindArray {
		return k.typ.Len != tree.Unsized && k.index >= k.typ.Len
	}
	return k.index >= int64(len(k.typ.Record.Fields))
}

func (k *cursor) current() part {
	if k.typ.Kind == tree.KindArray {
		return part{typ: k.typ.Elem, offset: k.offset + k.index*k.typ.Elem.Size()}
	}
	field := k.typ.Record.Fields[k.index]
	p := part{typ: field.Type, offset: k.offset + field.Offset}
	if field.BitField {
		p.bitField = field
	}
	return p
}

func (k *cursor) advance() {
	if k.index++; k.typ.Kind == tree.KindRecord && k.typ.Record.Union {
		k.index = int64(len(k.typ.Record.Fields))
	}
}

type initialising struct {
	*checker
	symbol *tree.Symbol
	inits  []tree.Init
}

func (c *checker) initialise(symbol *tree.Symbol, n *cc.Initializer) {
	if n == nil {
		return
	}
	if symbol.Type.SizeVar != nil {
		c.fail(symbol.At, i18n.M("c.initialised-vla", "name", symbol.Name))
	}
	if symbol.Type.Kind != tree.KindArray {
		c.needComplete(symbol.Type, symbol.At)
	}
	in := &initialising{checker: c, symbol: symbol}
	whole := part{typ: symbol.Type}
	var length int64
	if n.Case == cc.InitializerInitList {
		length = in.braces(whole, n.InitializerList)
	} else {
		value := c.expression(n.AssignmentExpression)
		if whole.typ.Kind == tree.KindArray && !fills(value, whole.typ) {
			c.fail(value.At, i18n.M("c.array-needs-braces"))
		}
		length = in.set(whole, value)
	}
	if !symbol.Type.IsComplete() {
		symbol.Type = tree.ArrayOf(symbol.Type.Elem, length)
	}
	symbol.Init, symbol.Initialised = in.inits, true
}

// fills reports whether a value initialises the whole of a type, and not only its first scalar.
func fills(value *tree.Expr, t *tree.Type) bool {
	switch t.Kind {
	case tree.KindArray:
		return value.Op == tree.Variable && value.Symbol.Literal && t.Elem.IsInteger() && t.Elem.Size() == value.Type.Elem.Size()
	case tree.KindRecord:
		return tree.Compatible(value.Type, t)
	default:
		return true
	}
}

// set gives a part its value. For a string it returns the length.
func (in *initialising) set(p part, value *tree.Expr) (length int64) {
	if p.typ.Kind == tree.KindArray {
		length = value.Type.Len
		if p.typ.Len != tree.Unsized && length > p.typ.Len {
			if length-1 > p.typ.Len {
				in.warn(value.At, i18n.M("c.excess-initialisers"))
			}
			value.Type = tree.ArrayOf(value.Type.Elem, p.typ.Len)
		}
	} else {
		value = in.convert(in.decay(value), p.typ)
	}
	if in.symbol.Storage == tree.Automatic || p.typ.Kind == tree.KindArray {
		in.add(tree.Init{Offset: p.offset, BitField: p.bitField, Value: value})
	} else {
		in.setConstant(p, value)
	}
	return length
}

func (in *initialising) setConstant(p part, value *tree.Expr) {
	if isLiteral := value.Op == tree.Variable && value.Symbol.Name == ""; isLiteral && p.typ.Kind == tree.KindRecord {
		for _, inner := range value.Symbol.Init {
			inner.Offset += p.offset
			in.add(inner)
		}
		return
	}
	known, isKnown := value.Known()
	if !isKnown {
		in.fail(value.At, i18n.M("c.not-constant-initialiser", "text", in.text(value)))
	}
	if known.Symbol == nil {
		value = constant(p.typ, known.Bits, value.At)
	}
	in.add(tree.Init{Offset: p.offset, BitField: p.bitField, Value: value})
}

func (in *initialising) add(init tree.Init) {
	end := init.Offset + init.Value.Type.Size()
	if in.initialisers++; in.initialisers > maxInitialisers || end > isa.MaxObjectSize {
		in.fail(init.Value.At, i18n.M("c.program-too-large"))
	}
	if in.symbol.Type.IsComplete() && end > in.symbol.Type.Size() {
		in.fail(init.Value.At, i18n.M("c.flexible-initialiser"))
	}
	in.inits = append(in.inits, init)
}

// braces initialises a part from a list, and returns how many elements of it the list reaches.
func (in *initialising) braces(whole part, list *cc.InitializerList) (length int64) {
	if whole.typ.IsScalar() {
		in.scalarInBraces(whole, list)
		return 1
	}
	stack := []cursor{{part: whole}}
	for first := true; list != nil; list, first = list.InitializerList, false {
		var value *tree.Expr
		if list.Initializer.Case == cc.InitializerExpr {
			value = in.expression(list.Initializer.AssignmentExpression)
			if first && list.Designation == nil && whole.typ.Kind == tree.KindArray && fills(value, whole.typ) {
				return in.set(whole, value)
			}
		}
		if stack = in.item(stack, list, value); stack == nil {
			at := list.Initializer.Position().Offset
			in.warn(tree.Span{Start: at, End: at}, i18n.M("c.excess-initialisers"))
			break
		}
		length = max(length, stack[0].index+1)
		stack[len(stack)-1].advance()
	}
	return length
}

func (in *initialising) scalarInBraces(p part, list *cc.InitializerList) {
	switch {
	case list == nil:
		in.set(p, constant(tree.Int, 0, in.symbol.At))
	case list.Initializer.Case == cc.InitializerInitList:
		in.scalarInBraces(p, list.Initializer.InitializerList)
	default:
		in.set(p, in.expression(list.Initializer.AssignmentExpression))
	}
}

// item places one item of a list. It returns nil if the object has no room for it.
func (in *initialising) item(stack []cursor, list *cc.InitializerList, value *tree.Expr) []cursor {
	var spread []designatedRange
	if list.Designation != nil {
		stack, spread = in.designate(stack[:1], list.Designation.DesignatorList)
	}
	from := len(in.inits)
	for {
		for stack[len(stack)-1].exhausted() {
			if stack = stack[:len(stack)-1]; len(stack) == 0 {
				return nil
			}
			stack[len(stack)-1].advance()
		}
		p := stack[len(stack)-1].current()
		if value == nil {
			in.braces(p, list.Initializer.InitializerList)
			break
		}
		if fills(value, p.typ) {
			in.set(p, value)
			break
		}
		if p.typ.Size() == 0 || len(stack) > maxTypeParts {
			in.fail(value.At, i18n.M("c.flexible-initialiser"))
		}
		stack = append(stack, cursor{part: p})
	}
	for _, r := range spread {
		in.repeat(from, r)
	}
	return stack
}

// designatedRange is what [a ... b] adds to [b]: copies of the value in the elements before.
type designatedRange struct{ copies, stride int64 }

func (in *initialising) repeat(from int, r designatedRange) {
	last := in.inits[from:]
	for i := int64(1); i <= r.copies && len(last) > 0; i++ {
		for _, init := range last {
			init.Offset -= i * r.stride
			in.add(init)
		}
	}
}

func (in *initialising) designate(stack []cursor, list *cc.DesignatorList) (_ []cursor, spread []designatedRange) {
	for ; ; stack = append(stack, cursor{part: stack[len(stack)-1].current()}) {
		switch n := list.Designator; n.Case {
		case cc.DesignatorField:
			stack = in.designateField(stack, &n.Token2)
		case cc.DesignatorField2:
			stack = in.designateField(stack, &n.Token)
		default:
			spread = append(spread, in.designateIndex(&stack[len(stack)-1], n))
		}
		if list = list.DesignatorList; list == nil {
			return stack, spread
		}
	}
}

func (in *initialising) designateField(stack []cursor, name *cc.Token) []cursor {
	for {
		top := &stack[len(stack)-1]
		top.index = int64(in.fieldIndex(top.typ, name))
		if top.typ.Record.Fields[top.index].Name != "" {
			return stack
		}
		stack = append(stack, cursor{part: top.current()})
	}
}

func (in *initialising) designateIndex(k *cursor, n *cc.Designator) designatedRange {
	low, at := in.integerConstant(n.ConstantExpression)
	if k.index = low; n.ConstantExpression2 != nil {
		k.index, _ = in.integerConstant(n.ConstantExpression2)
	}
	if k.typ.Kind != tree.KindArray || low < 0 || k.index < low || k.index > isa.MaxObjectSize || k.exhausted() {
		in.fail(at, i18n.M("c.bad-designator", "type", k.typ.String()))
	}
	if (k.index+1)*k.typ.Elem.Size() > isa.MaxObjectSize {
		in.tooLarge(at)
	}
	return designatedRange{k.index - low, k.typ.Elem.Size()}
}

func (c *checker) compoundLiteral(n *cc.PostfixExpression) *tree.Expr {
	d := declared{typ: c.typeName(n.TypeName), at: c.span(&n.Token).To(c.span(&n.Token5))}
	list := &cc.Initializer{Case: cc.InitializerInitList, InitializerList: n.InitializerList}
	if c.fn.symbol == nil {
		symbol := c.newStatic(d, tree.Static)
		symbol.Defined = true
		c.initialise(symbol, list)
		return variable(symbol, d.at)
	}
	symbol := c.local(d)
	c.initialise(symbol, list)
	literal := variable(symbol, d.at)
	literal.Op, literal.Body, literal.Assigns = tree.Literal, &tree.Stmt{Kind: tree.Declare, Symbol: symbol, At: d.at}, true
	return literal
}
