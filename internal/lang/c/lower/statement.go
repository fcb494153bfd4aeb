package lower

import (
	"molinete/internal/isa"
	"molinete/internal/lang/c/tree"
)

func (b *builder) statement(s *tree.Stmt) {
	if s.Written && !b.code.Library {
		outer := b.info.Statement
		b.moveTo(s.At)
		b.begin(s)
		defer func() { b.info.Statement, b.startsLine = outer, false }()
	}
	temps := b.nextReg
	switch s.Kind {
	case tree.Sequence:
		for _, step := range s.List {
			b.statement(step)
		}
		b.endScope(s)
	case tree.Evaluate:
		b.effect(s.X)
	case tree.Declare:
		b.declare(s.Symbol)
	case tree.If:
		b.ifStatement(s)
	case tree.While, tree.DoWhile:
		b.loop(s)
	case tree.Switch:
		b.switchStatement(s)
	case tree.Label:
		b.mark(s.Label)
		b.arrive()
	case tree.Cross:
		b.boundaries(s.Boundaries)
	case tree.Goto:
		b.leaveFor(s.Label)
		b.jump(isa.Jump, 0, s.Label)
	case tree.Return:
		b.returnStatement(s)
	}
	b.nextReg = temps
}

func (b *builder) begin(s *tree.Stmt) {
	file, start := b.symbol.Unit.Source.Locate(s.At.Start)
	endFile, last := b.symbol.Unit.Source.Locate(s.At.End - 1)
	if b.startsLine = true; file == endFile && !file.IsLibrary() {
		b.info.Statement = len(b.program.Statements)
		b.program.Statements = append(b.program.Statements, isa.Statement{
			Pos: b.info.Pos, Start: start, End: min(max(start, last+1), len(file.Text)), InBlock: s.InBlock,
		})
	}
}

func (b *builder) endScope(s *tree.Stmt) {
	for _, v := range s.Variables {
		b.code.Locals[v.Index].To = len(b.code.Code)
	}
}

func (b *builder) declare(v *tree.Symbol) {
	address := b.variables[v.Index]
	b.moveTo(v.At)
	b.code.Locals[v.Index].Pos = b.info.Pos
	b.code.Locals[v.Index].Unset = !v.Initialised && v.Name != "" && !b.code.Library
	if size := v.Type.SizeVar; size != nil {
		b.emit(isa.Instr{Op: isa.Alloca, Dst: address, A: b.variables[size.Index], Imm: int64(v.Index)}, "")
	}
	// An object is zero when it is made, so only a declaration that can run again must clear it.
	if v.Initialised && !v.Type.IsScalar() && (b.loops > 0 || b.symbol.Body.HasGoto) && !coversAll(v) {
		b.clear(address, v.Type, v.Name)
	}
	for _, init := range v.Init {
		temps := b.nextReg
		value := b.value(init.Value)
		b.moveTo(v.At)
		b.store(place{
			typ: init.Value.Type.Bare().With(v.Type.Qualifiers & tree.Volatile), reg: b.plus(address, init.Offset),
			inRegister: !v.InMemory(), bitField: init.BitField, text: v.Name,
		}, value)
		b.nextReg = temps
	}
	b.code.Locals[v.Index].From = len(b.code.Code)
}

func coversAll(v *tree.Symbol) bool {
	var next int64
	for _, init := range v.Init {
		if init.Offset != next || init.BitField != nil {
			return false
		}
		next += init.Value.Type.Size()
	}
	return next == v.Type.Size()
}

func (b *builder) ifStatement(s *tree.Stmt) {
	otherwise := b.newLabel()
	b.branch(s.X, false, otherwise)
	b.anchor()
	b.statement(s.Then)
	if s.Else == nil {
		b.mark(otherwise)
		return
	}
	end := b.newLabel()
	b.jump(isa.Jump, 0, end)
	b.mark(otherwise)
	b.statement(s.Else)
	b.mark(end)
}

// anchor drops the wish to stop at a line that turned out to need no code, as while (1) does.
func (b *builder) anchor() { b.startsLine = false }

// loop keeps its test at the top, or for do, at the bottom:
//
//	top: if (!test) goto break; body; continue: step; goto top; break:
func (b *builder) loop(s *tree.Stmt) {
	top := b.newLabel()
	written := b.isWritten(s)
	b.loops++
	b.mark(top)
	if s.Kind == tree.While && s.X != nil && s.X.Op != tree.Constant {
		b.startsLine = b.startsLine || written
	}
	if s.Kind == tree.While && s.X != nil {
		b.branch(s.X, false, s.Break)
	}
	b.statement(s.Then)
	b.mark(s.Label)
	if s.Kind == tree.DoWhile {
		b.startsLine = written && s.X.At.Start > s.At.Start
		b.branch(s.X, true, top)
	} else {
		b.repeat(s, top, written)
	}
	b.anchor()
	b.mark(s.Break)
	b.loops--
}

// isWritten reports whether a loop is the statement that the user wrote, and not a piece inside a macro.
func (b *builder) isWritten(s *tree.Stmt) bool {
	return b.info.Statement >= 0 && b.program.Statements[b.info.Statement].Pos == b.symbol.Unit.Source.Pos(s.At.Start)
}

func (b *builder) repeat(s *tree.Stmt, top int, written bool) {
	if s.Step != nil {
		b.effect(s.Step)
	}
	b.moveTo(s.At)
	b.startsLine = written && b.labels[top] == len(b.code.Code)
	b.jump(isa.Jump, 0, top)
}

func (b *builder) switchStatement(s *tree.Stmt) {
	before := b.nextReg
	subject, t := b.value(s.X), s.X.Type.Scalar
	temps := b.nextReg
	for _, option := range s.Cases {
		low := b.constant(option.Low)
		if option.Low == option.High {
			b.jump(isa.JumpIf, b.compute(isa.Eq, t, subject, low), option.Label)
		} else {
			above, below := b.compute(isa.Le, t, low, subject), b.compute(isa.Le, t, subject, b.constant(option.High))
			b.jump(isa.JumpIf, b.compute(isa.And, isa.I32, above, below), option.Label)
		}
		b.nextReg = temps
	}
	b.jump(isa.Jump, 0, s.Label)
	b.nextReg = before
	b.statement(s.Then)
	b.mark(s.Break)
}

func (b *builder) returnStatement(s *tree.Stmt) {
	value := isa.NoReg
	switch {
	case s.X == nil:
	case s.X.Type.Kind == tree.KindVoid:
		b.effect(s.X)
	case s.X.Type.Kind == tree.KindRecord:
		b.store(place{typ: s.X.Type.Bare(), reg: b.result, text: s.X.Text}, b.value(s.X))
	default:
		value = b.value(s.X)
	}
	b.moveTo(s.At)
	b.leaveSites()
	b.emit(isa.Instr{Op: isa.Return, A: value}, "")
}

// branch goes to a label if a condition is as wanted, and otherwise falls through.
func (b *builder) branch(e *tree.Expr, want bool, label int) {
	temps := b.nextReg
	switch {
	case e.Op == tree.Constant:
		if (tree.Value{Bits: e.Value}).IsTrue(e.Type) == want {
			b.jump(isa.Jump, 0, label)
		}
	case e.Op == tree.And && !want, e.Op == tree.Or && want:
		b.branch(e.X, want, label)
		b.branch(e.Y, want, label)
	case e.Op == tree.And, e.Op == tree.Or:
		decided := b.newLabel()
		b.branch(e.X, !want, decided)
		b.branch(e.Y, want, label)
		b.mark(decided)
	case e.Op == tree.Binary && (e.Arith == isa.Eq || e.Arith == isa.Ne) && e.Y.Op == tree.Constant && e.Y.Value == 0:
		b.branch(e.X, want == (e.Arith == isa.Ne), label)
	default:
		test := b.value(e)
		if e.Type.Kind == tree.KindFloat {
			test = b.compute(isa.Ne, e.Type.Scalar, test, b.constant(0))
		}
		if want {
			b.jump(isa.JumpIf, test, label)
		} else {
			b.jump(isa.JumpIfNot, test, label)
		}
	}
	b.nextReg = temps
}
