package lower

// Rules. Each condition becomes a function that no thread calls, and that ends by giving its value to a built-in, so
// every analysis of the program sees that all it reads decides something.

import (
	"molinete/internal/isa"
	"molinete/internal/lang/c/tree"
)

func (l *linker) rules(rules *tree.Rules) {
	for _, place := range rules.Places {
		l.program.Places = append(l.program.Places, place.Place)
	}
	for _, site := range rules.Sites {
		text := site.Unit.Source
		described := isa.Site{Place: site.Place.Index, From: text.Pos(site.From.Start), To: text.Pos(site.To.Start)}
		for _, v := range site.Kept {
			described.InMemory = append(described.InMemory, isInMemory(v))
		}
		l.program.Sites = append(l.program.Sites, described)
	}
	for _, rule := range rules.List {
		for i, condition := range rule.Conditions {
			*[...]*int{&rule.E, &rule.F}[i] = l.condition(condition)
		}
		l.program.Rules = append(l.program.Rules, rule.Rule)
	}
}

func isInMemory(v *tree.Symbol) bool { return v.Storage != tree.Automatic || v.InMemory() }

func (l *linker) condition(symbol *tree.Symbol) int {
	index, code := l.newFunc(symbol.Name)
	b := l.newBuilder(code, symbol)
	code.Library = false // while it is built, so that its indexes are checked as the user's are
	b.prologue(symbol.Body)
	b.query(isa.QueryAnswer, b.value(symbol.Body.Body.X))
	b.emit(isa.Instr{Op: isa.Return, A: isa.NoReg}, "")
	b.finish()
	for pc := range code.Info {
		code.Info[pc].Pos = isa.Pos{}
	}
	code.Library, code.Locals = true, nil
	return index
}

func (b *builder) query(q isa.Query, args ...isa.Reg) isa.Reg {
	args = append([]isa.Reg{b.constant(uint64(q))}, args...)
	return b.produce(isa.Instr{Op: isa.Sys, Imm: int64(b.external(isa.QueryCall)), Args: args}, "")
}

// ruleOperation lowers what only a condition has.
func (b *builder) ruleOperation(e *tree.Expr) isa.Reg {
	if e.Op == tree.Kept {
		return b.query(isa.QueryKept, b.value(e.X), b.value(e.Y))
	}
	top, end := b.newLabel(), b.newLabel()
	if e.Op == tree.All {
		return b.all(e, top, end)
	}
	b.query(isa.QueryInside, b.constant(e.Value), b.constant(isa.Truth(e.Swap)))
	b.mark(top)
	b.jump(isa.JumpIfNot, b.query(isa.QueryNext), end)
	b.query(isa.QueryCount, b.value(e.X))
	b.jump(isa.Jump, 0, top)
	b.mark(end)
	return b.query(isa.QueryTotal)
}

// all lowers all(k, FROM, TO, E):
//
//	holds = 1; for (k = FROM; k < TO; k++) if (!(holds = E)) break;
func (b *builder) all(e *tree.Expr, top, end int) isa.Reg {
	holds, k := b.constant(1), b.variables[e.Symbol.Index]
	b.emit(isa.Instr{Op: isa.Copy, Dst: k, A: b.value(e.X)}, "")
	to := b.value(e.Y)
	b.mark(top)
	b.jump(isa.JumpIfNot, b.compute(isa.Lt, isa.I64, k, to), end)
	b.emit(isa.Instr{Op: isa.Copy, Dst: holds, A: b.value(e.Z)}, "")
	b.jump(isa.JumpIfNot, holds, end)
	b.emit(isa.Instr{Op: isa.Add, Type: isa.I32, Dst: k, A: k, B: b.constant(1)}, "")
	b.jump(isa.Jump, 0, top)
	b.mark(end)
	return holds
}
