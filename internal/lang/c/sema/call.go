package sema

import (
	"maps"
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"molinete/internal/i18n"
	"molinete/internal/lang/c/library"
	"molinete/internal/lang/c/tree"
	"molinete/internal/lang/diag"
)

// calleeName is the name of the function that an expression is the address of, or "".
func calleeName(callee *tree.Expr) string {
	if callee.Op == tree.Address && callee.X.Op == tree.Variable {
		return callee.X.Symbol.Name
	}
	return ""
}

func (c *checker) call(n *cc.PostfixExpression) *tree.Expr {
	if c.inRule != nil {
		return c.ruleCall(n)
	}
	var callee *tree.Expr
	if name, named := n.PostfixExpression.(*cc.PrimaryExpression); named && name.Case == cc.PrimaryExpressionIdent {
		word, at := name.Token.SrcStr(), c.span(&name.Token)
		if _, known := c.lookup(word); !known {
			if e := c.builtin(word, n); e != nil {
				return e
			}
			if plain, prefixed := strings.CutPrefix(word, "__builtin_"); prefixed && c.env.Import(plain) != nil {
				word = plain
			}
			callee = c.decay(variable(c.undeclaredFunction(word, at), at))
		}
	}
	if callee == nil {
		callee = c.value(n.PostfixExpression)
	}
	if callee.Type.Kind != tree.KindPointer || callee.Type.Elem.Kind != tree.KindFunction {
		c.notAFunction(callee, c.span(&n.Token))
	}
	e := node(tree.Call, callee.Type.Elem.Elem, callee)
	e.At = callee.At.To(c.span(&n.Token2))
	if e.Type.Kind == tree.KindRecord {
		c.needComplete(e.Type, e.At)
	}
	e.Args = c.arguments(e, c.values(n.ArgumentExpressionList))
	e.Assigns = e.Assigns || slices.ContainsFunc(e.Args, func(arg *tree.Expr) bool { return arg.Assigns })
	e.Text = c.text(e)
	c.checkFormat(e)
	return e
}

// notAFunction knows that a parenthesis on a later line starts a statement whose forerunner lacks its semicolon.
func (c *checker) notAFunction(callee *tree.Expr, parenthesis tree.Span) {
	if end := callee.At.End; end < parenthesis.Start && strings.Contains(c.source.Text[end:parenthesis.Start], "\n") {
		file, offset := c.source.Locate(end)
		c.failWith(tree.Span{Start: end, End: end}, i18n.M("c.missing", "token", ";"), diag.Insert(file.Edit(offset, "", ";")))
	}
	c.fail(callee.At, i18n.M("c.not-a-function", "text", c.text(callee), "type", callee.Type.String()))
}

func (c *checker) values(list *cc.ArgumentExpressionList) (values []*tree.Expr) {
	for ; list != nil; list = list.ArgumentExpressionList {
		values = append(values, c.value(list.AssignmentExpression))
	}
	return values
}

// undeclaredFunction declares a function at its first call, as old C does. If it is the library's, it gets its true
// type, so the program runs as it would with the #include.
func (c *checker) undeclaredFunction(name string, at tree.Span) *tree.Symbol {
	if symbol := c.linked[name]; symbol != nil {
		return symbol
	}
	d := declared{name: name, at: at, typ: &tree.Type{Kind: tree.KindFunction, Elem: tree.Int, NoPrototype: true}}
	users := c.env.UserDefines(name)
	if users {
		c.warn(at, i18n.M("c.used-before-declared", "name", name))
	} else {
		d.typ = c.libraryType(name, at)
	}
	symbol := c.newStatic(d, tree.Code)
	symbol.External, symbol.Library = true, !users
	c.linked[name], c.unit.Exports[name], c.implicit[symbol] = symbol, symbol, true
	return symbol
}

func (c *checker) libraryType(name string, at tree.Span) *tree.Type {
	if library.RunsPrograms(name) { // the linker refuses it, if the program can reach the call
		return &tree.Type{Kind: tree.KindFunction, Elem: tree.Int, NoPrototype: true}
	}
	if refusal, refused := library.Refusal(name); refused {
		c.fail(at, refusal)
	}
	imported := c.env.Import(name)
	if imported == nil {
		c.needsHeader(name, at)
		known := slices.AppendSeq(slices.Collect(c.visible), maps.Keys(c.env.Declared()))
		c.misspelt(i18n.M("c.unknown-function", "name", name), name, at, slices.Values(known))
	}
	if header := c.env.Declared()[name]; !strings.HasPrefix(name, "__builtin_") {
		c.warnWith(at, i18n.M("c.missing-include", "name", name, "header", header), diag.AddInclude(header))
	}
	return imported.Type
}

func (c *checker) arguments(call *tree.Expr, args []*tree.Expr) []*tree.Expr {
	t := call.X.Type.Elem
	if !t.NoPrototype && (len(args) < len(t.Params) || len(args) > len(t.Params) && !t.Variadic) {
		name := c.text(call.X)
		problem := i18n.M("c.argument-count", "name", name, "count", len(t.Params), "given", len(args), "prototype", t.Declare(name))
		if calleeName(call.X) == "" || !c.implicit[call.X.X.Symbol] {
			c.fail(call.At, problem)
		}
		// With no header, gcc builds wait() and its like.
		c.warn(call.At, problem)
		for len(args) < len(t.Params) {
			args = append(args, constant(tree.Int, 0, call.At))
		}
	}
	for i, arg := range args {
		switch {
		case i < len(t.Params):
			args[i] = c.argument(call, arg, t.Params[i])
		case arg.Type.Kind == tree.KindFloat && arg.Type.Size() < 8:
			args[i] = cast(arg, tree.Double)
		case arg.Type.IsInteger():
			args[i] = promote(arg)
		}
	}
	return args
}

func (c *checker) argument(call, arg *tree.Expr, want *tree.Type) *tree.Expr {
	isFunction := func(t *tree.Type) bool { return t.Kind == tree.KindPointer && t.Elem.Kind == tree.KindFunction }
	if calleeName(call.X) == "pthread_create" && isFunction(want) && isFunction(arg.Type) {
		if have := arg.Type.Elem; have.NoPrototype || !tree.Compatible(have, want.Elem) {
			c.warn(arg.At, i18n.M("c.thread-function", "name", strings.TrimPrefix(c.text(arg), "&")))
		}
		return cast(arg, want)
	}
	c.checkSleep(calleeName(call.X), arg)
	c.checkRoom(calleeName(call.X), arg, want)
	return c.convert(arg, want)
}

// checkRoom explains an int that is given for a thread's handle or result. It fitted on 32-bit machines, so old
// course notes still show it.
func (c *checker) checkRoom(function string, arg *tree.Expr, want *tree.Type) {
	advice := map[string]string{"pthread_create": "pthread_t", "pthread_join": "long"}[function]
	if advice == "" || want.Kind != tree.KindPointer || want.Elem.Kind == tree.KindRecord || want.Elem.Kind == tree.KindVoid {
		return
	}
	for arg.Op == tree.Cast {
		arg = arg.X
	}
	if arg.Op == tree.Address && arg.X.Op == tree.Variable && arg.X.Type.IsInteger() && arg.X.Type.Size() < want.Elem.Size() {
		c.warn(arg.At, i18n.M("c.narrow-result", "function", function, "name", arg.X.Symbol.Name, "size", arg.X.Type.Size(),
			"needed", want.Elem.Size(), "type", advice))
	}
}
