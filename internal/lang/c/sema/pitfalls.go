package sema

// Legal C that is nearly always a slip, and that in a concurrent program shows up far from its cause.

import (
	"slices"
	"strings"

	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c/tree"
	"molinete/internal/lang/diag"
)

// checkStraySemicolons looks among the statements of a block for an if or a loop whose body is only ";".
func (c *checker) checkStraySemicolons(steps []*tree.Stmt) {
	for i, s := range steps {
		var next *tree.Stmt
		if i+1 < len(steps) && c.looksLikeBody(s, steps[i+1]) {
			next = steps[i+1]
		}
		for s.Kind == tree.If && s.Else != nil && s.Else.Kind == tree.If {
			s = s.Else
		}
		if last := len(s.List) - 1; s.Written && last >= 0 && s.List[last].Kind == tree.While {
			s = s.List[last]
		}
		switch {
		case s.Kind == tree.If && s.Else == nil && (next != nil || !hasEffect(s.X)):
			c.warnOfSemicolon(s.Then, "if")
		case s.Kind == tree.If && s.Else != nil && next != nil:
			c.warnOfSemicolon(s.Else, "else")
		case s.Kind == tree.While && next != nil && s.Step != nil:
			c.warnOfSemicolon(s.Then, "for")
		case s.Kind == tree.While && next != nil && isMeantAsBody(s.X, next):
			c.warnOfSemicolon(s.Then, "while")
		}
	}
}

// looksLikeBody reports whether a statement is a block, or is indented further than the one before it.
func (c *checker) looksLikeBody(before, s *tree.Stmt) bool {
	indent := func(at int) (lead string, alone bool) {
		line := c.source.Text[strings.LastIndexByte(c.source.Text[:at], '\n')+1 : at]
		code := strings.TrimLeft(line, " \t")
		return line[:len(line)-len(code)], code == ""
	}
	if before.At.End < 1 || c.source.Text[before.At.End-1] != ';' || before.Kind != tree.If && len(before.List) == 0 {
		return false
	}
	outer, _ := indent(before.At.Start)
	inner, alone := indent(s.At.Start)
	return strings.HasPrefix(c.source.Text[s.At.Start:], "{") || alone && len(inner) > len(outer) && strings.HasPrefix(inner, outer)
}

// warnOfSemicolon does nothing unless the body is a ";" written just after the head, and not what is left of a macro.
func (c *checker) warnOfSemicolon(body *tree.Stmt, keyword string) {
	if body.Kind != tree.Sequence || len(body.List) > 0 || c.source.Text[body.At.Start:body.At.End] != ";" {
		return
	}
	head := strings.TrimRight(c.source.Text[:body.At.Start], " \t")
	if keyword == "else" && !strings.HasSuffix(head, keyword) || keyword != "else" && !endsWithHead(head, keyword) {
		return
	}
	fix := c.fix(body.At, "")
	if fix != nil {
		fix.Label = i18n.M("c.remove-semicolon")
	}
	c.warnWith(body.At, i18n.M("c.stray-semicolon", "keyword", keyword), fix)
}

// endsWithHead reports whether a text ends with a keyword and its parentheses.
func endsWithHead(text, keyword string) bool {
	for at, depth := len(text)-1, 0; at >= 0 && strings.HasSuffix(text, ")"); at-- {
		switch text[at] {
		case ')':
			depth++
		case '(':
			if depth--; depth == 0 {
				return strings.HasSuffix(strings.TrimSpace(text[:at]), keyword)
			}
		}
	}
	return false
}

var (
	waitingCalls = []string{"pthread_cond_wait", "pthread_cond_timedwait", "cnd_wait"}
	pausingCalls = []string{"sleep", "usleep", "nanosleep", "sched_yield", "pthread_yield"}
	readingCalls = []string{"read", "fgets", "fread", "scanf", "fscanf", "msgrcv", "mq_receive"}
)

// isMeantAsBody tells a slip from a spin loop that is followed by its critical section in braces. It is a slip if no other
// thread could end the loop, if the loop consumes input, or if what follows is how one waits.
func isMeantAsBody(test *tree.Expr, next *tree.Stmt) bool {
	spins := someExpr(test, func(e *tree.Expr) bool {
		shared := e.Op == tree.Variable && (e.Symbol.Storage != tree.Automatic || e.Symbol.AddressTaken)
		return shared || e.Op == tree.Deref || e.Op == tree.Assign || e.Op == tree.Modify || e.Op >= tree.Call
	})
	body := next.List
	if next.Kind != tree.Sequence {
		body = []*tree.Stmt{next}
	}
	calls := func(s *tree.Stmt, names []string) bool { return s.Kind == tree.Evaluate && hasCall(s.X, names) }
	waits := slices.ContainsFunc(body, func(s *tree.Stmt) bool { return calls(s, waitingCalls) })
	return !spins || waits || hasCall(test, readingCalls) || len(body) == 1 && next.Kind == tree.Sequence && calls(body[0], pausingCalls)
}

func someExpr(e *tree.Expr, wanted func(*tree.Expr) bool) bool {
	inner := func(e *tree.Expr) bool { return someExpr(e, wanted) }
	return e != nil && (wanted(e) || inner(e.X) || inner(e.Y) || inner(e.Z) || slices.ContainsFunc(e.Args, inner))
}

func hasCall(e *tree.Expr, names []string) bool {
	return someExpr(e, func(e *tree.Expr) bool { return e.Op == tree.Call && slices.Contains(names, calleeName(e.X)) })
}

func hasEffect(e *tree.Expr) bool {
	return someExpr(e, func(e *tree.Expr) bool { return e.Op == tree.Assign || e.Op == tree.Modify || e.Op >= tree.Call })
}

// checkTest looks for = where == was meant. Parentheses round a whole test say that it is meant.
func (c *checker) checkTest(e *tree.Expr, parenthesised bool) {
	switch e = uncast(e); {
	case e.Op == tree.And || e.Op == tree.Or:
		c.checkTest(e.X, false)
		c.checkTest(e.Y, false)
	case e.Op == tree.Binary && e.Arith >= isa.Eq && e.Y.Op == tree.Constant && strings.HasPrefix(c.source.Text[e.At.Start:], "!"):
		c.checkTest(e.X, false)
	case e.Op == tree.Assign || e.Op == tree.Store:
		c.checkAssignedTest(e, parenthesised)
	}
}

func (c *checker) checkAssignedTest(e *tree.Expr, parenthesised bool) {
	value := uncast(e.Y)
	if value.Op == tree.Binary && value.Arith >= isa.Eq && uncast(value.X).Op == tree.Call && value.X.At.Start == value.At.Start {
		c.warn(e.At, i18n.M("c.assigns-comparison", "name", c.text(e.X), "call", c.text(uncast(value.X))))
		return
	}
	fetches := hasEffect(value) || e.Type.Kind == tree.KindPointer || e.X.Op == tree.Variable && e.X.Symbol.Storage == tree.Automatic ||
		value.Op == tree.Deref
	from, to := e.X.At.End, e.Y.At.Start
	if parenthesised || fetches && value.Op != tree.Constant || from >= to || strings.Trim(c.source.Text[from:to], " \t\n()") != "=" {
		return
	}
	from += strings.IndexByte(c.source.Text[from:to], '=')
	equals := tree.Span{Start: from, End: from + 1}
	c.warnWith(equals, i18n.M("c.assignment-as-test"), c.fix(equals, "=="))
}

// attempts has the calls that may return without the lock or the unit, each with the call that would wait for it.
var attempts = map[string]string{
	"pthread_mutex_trylock": "pthread_mutex_lock", "pthread_spin_trylock": "pthread_spin_lock", "sem_trywait": "sem_wait",
	"pthread_rwlock_tryrdlock": "pthread_rwlock_rdlock", "pthread_rwlock_trywrlock": "pthread_rwlock_wrlock", "mtx_trylock": "mtx_lock",
	"pthread_mutex_timedlock": "", "pthread_rwlock_timedrdlock": "", "pthread_rwlock_timedwrlock": "", "mtx_timedlock": "",
}

// checkUnusedValue is for an expression that is a whole statement.
func (c *checker) checkUnusedValue(e *tree.Expr) {
	switch {
	case e.Op == tree.Call && calleeName(e.X) != "" && e.X.X.Symbol.Library:
		var fix *diag.Fix
		waiting, mayFail := attempts[calleeName(e.X)]
		if waiting != "" {
			fix = c.fix(e.X.At, waiting)
		}
		if mayFail {
			c.warnWith(e.At, i18n.M("c.ignored-attempt", "name", calleeName(e.X)), fix)
		}
	case e.Op == tree.Binary && e.Arith == isa.Eq && e.X.At.End < e.Y.At.Start:
		if at := strings.Index(c.source.Text[e.X.At.End:e.Y.At.Start], "=="); at >= 0 {
			equals := tree.Span{Start: e.X.At.End + at, End: e.X.At.End + at + 2}
			c.warnWith(equals, i18n.M("c.comparison-as-statement"), c.fix(equals, "="))
		}
	}
}

var lockTypes = []string{
	"pthread_mutex_t", "pthread_cond_t", "pthread_rwlock_t", "pthread_barrier_t", "pthread_spinlock_t", "sem_t", "mtx_t", "cnd_t",
}

// lockIn names the type of a lock, semaphore or condition that is, or is inside, a type.
func lockIn(t *tree.Type, seen map[*tree.Record]bool) string {
	for t.Kind == tree.KindArray {
		t = t.Elem
	}
	if slices.Contains(lockTypes, t.Library) {
		return t.Library
	}
	if t.Kind != tree.KindRecord || seen[t.Record] {
		return ""
	}
	seen[t.Record] = true
	for _, field := range t.Record.Fields {
		if name := lockIn(field.Type, seen); name != "" {
			return name
		}
	}
	return ""
}

// checkCopy warns of a lock that is passed or copied by value. A constant is only a pattern to initialise others from.
func (c *checker) checkCopy(e *tree.Expr) {
	if e.Type.Kind != tree.KindRecord || e == c.returned && e.Op == tree.Variable && e.Symbol.Storage == tree.Automatic {
		return // A function may make a struct and hand it over.
	}
	if e.Op != tree.Variable && e.Op != tree.Deref && e.Op != tree.Member {
		return
	}
	if e.Op == tree.Variable && e.Symbol.Type.Is(tree.Const) {
		return
	}
	if lock := lockIn(e.Type, map[*tree.Record]bool{}); lock != "" {
		c.warn(e.At, i18n.M("c.copied-lock", "text", c.text(e), "type", lock))
	}
}

// checkSleep warns of sleep(0.5), which does not sleep at all.
func (c *checker) checkSleep(function string, arg *tree.Expr) {
	if function == "sleep" && arg.Op == tree.Constant && arg.Type.Kind == tree.KindFloat && isa.I64.Convert(arg.Value, isa.F64) == 0 && arg.Value != 0 {
		c.warn(arg.At, i18n.M("c.fraction-of-a-second", "text", c.written(arg.At)))
	}
}
