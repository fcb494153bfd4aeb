package fix

// Edits of one statement or one word.

import (
	"slices"
	"strings"

	"molinete/internal/i18n"
	"molinete/internal/lang/c/outline"
)

// brief is how a summary quotes a statement.
func (s *Source) brief(statement *Statement) string {
	const longest = 60
	code := []rune(s.Code(statement.Span))
	if len(code) > longest {
		return string(code[:longest]) + "…"
	}
	return string(code)
}

// Replace puts new text in place of some tokens.
func (s *Source) Replace(span outline.Span, text string) []Proposal {
	if s.Code(span) == text {
		return nil
	}
	e := s.edit()
	e.replace(span, text)
	return e.propose(i18n.M("fix.replace", "old", s.Code(span), "new", text, "line", s.Pos(span.First).Line))
}

// Rename makes a call to another function.
func (s *Source) Rename(call Call, name string) []Proposal { return s.Replace(one(call.First), name) }

// RenameAll does so for several calls of one function.
func (s *Source) RenameAll(calls []Call, name string) []Proposal {
	e := s.edit()
	for _, call := range calls {
		e.replace(one(call.First), name)
	}
	return e.propose(i18n.M("fix.replace-all", "old", calls[0].Name, "new", name))
}

// IfToWhile makes loops of some ifs that have no else.
func (s *Source) IfToWhile(tests ...*Statement) []Proposal {
	e := s.edit()
	for _, test := range tests {
		e.refused = e.refused || len(test.Body) != 1
		e.replace(one(test.First), "while")
	}
	return e.propose(i18n.M("fix.if-to-while"))
}

// Exchange swaps two pieces of code.
func (s *Source) Exchange(a, b outline.Span) []Proposal {
	e := s.edit()
	e.replace(a, s.copy(b))
	e.replace(b, s.copy(a))
	return e.propose(i18n.M("fix.exchange", "first", s.Code(a), "second", s.Code(b), "line", s.Pos(a.First).Line, "other", s.Pos(b.First).Line))
}

// MoveBefore moves a statement to just before another.
func (s *Source) MoveBefore(moved, to *Statement) []Proposal {
	if to == nil || Contains(moved, to) || Function(moved) != Function(to) || Sibling(moved, 1) == to {
		return nil
	}
	e := s.edit()
	e.insertBefore(to, e.cut(moved))
	return e.propose(i18n.M("fix.move-before", "code", s.brief(moved), "line", s.Pos(to.First).Line))
}

// MoveAfter moves a statement to just after another.
func (s *Source) MoveAfter(moved, to *Statement) []Proposal {
	if to == nil || Contains(moved, to) || Function(moved) != Function(to) || Sibling(to, 1) == moved {
		return nil
	}
	e := s.edit()
	e.insertAfter(to, e.cut(moved))
	return e.propose(i18n.M("fix.move-after", "code", s.brief(moved), "line", s.Pos(to.End-1).Line))
}

// Addition is a new statement, and the one that it goes beside.
type Addition struct {
	Code   string
	Beside *Statement
	Before bool
}

// Add adds statements. One that would follow a jump goes before it.
func (s *Source) Add(additions ...Addition) []Proposal {
	if len(additions) == 0 {
		return nil
	}
	e := s.edit()
	for _, a := range additions {
		if a.Before || s.Leaves(a.Beside) {
			e.insertBefore(a.Beside, a.Code+";")
		} else {
			e.insertAfter(a.Beside, a.Code+";")
		}
	}
	return e.propose(i18n.M("fix.add", "code", additions[0].Code, "line", s.Pos(additions[0].Beside.First).Line))
}

// Drop removes a statement, which must do none of the program's work.
func (s *Source) Drop(statement *Statement) []Proposal {
	e := s.edit()
	e.remove(statement)
	return e.propose(i18n.M("fix.drop", "code", s.brief(statement), "line", s.Pos(statement.First).Line))
}

// Balanced marks proposals as ones that must leave the semaphores as they began.
func Balanced(proposals ...[]Proposal) []Proposal {
	all := slices.Concat(proposals...)
	for i := range all {
		all[i].Balances = true
	}
	return all
}

// WaitWhile makes a wait on a condition a loop with a test.
func (s *Source) WaitWhile(wait *Statement, test string) []Proposal {
	e := s.edit()
	e.insertBefore(wait, "while ("+test+")\n"+s.level(wait)+e.cut(wait))
	return e.propose(i18n.M("fix.wait-while", "test", test))
}

// RememberSignal adds a variable that keeps a signal until the waiter comes: a count of signals, or a flag for a broadcast.
func (s *Source) RememberSignal(wait, signal *Statement, lock Lock, signalHoldsLock, broadcast bool) []Proposal {
	e, name := s.edit(), s.fresh(Root(s.SyncOf(wait).Object)+"_signals")
	first := wait
	if signal.First < wait.First {
		first = signal
	}
	e.declare("int "+name+" = 0;", first)
	e.insertBefore(wait, "while ("+name+" == 0)\n"+s.level(wait)+e.cut(wait))
	if !broadcast {
		e.insertAfter(wait, name+"--;")
	}
	if signalHoldsLock {
		e.insertBefore(signal, name+"++;")
	} else {
		e.insertBefore(signal, lock.Take+"\n"+name+"++;\n"+lock.Free)
	}
	return e.propose(i18n.M("fix.remember-signal", "name", name))
}

// qualify adds a word to the declaration of one variable or field, in place of any volatile.
func (e *editor) qualify(declared int, word string) {
	if declared == 0 {
		e.refused = true
		return
	}
	first := declared
	for e.IsWord(first-1) && !e.Is(first-1, "static", "extern") {
		first--
	}
	switch {
	case e.Is(first-1, ",", "*") || e.Is(e.Until(declared, ",", ";"), ","):
		e.refused = true
	case e.Is(first, "volatile") && word == "_Atomic":
		e.replace(one(first), word)
	default:
		e.replace(one(first), word+" "+e.Text(first))
	}
}

// Variable finds the declaration of a variable, or failing that of a field.
func (s *Source) Variable(name string, at int) int {
	if declared := s.Declaration(name, at); declared > 0 {
		return declared
	}
	return max(0, slices.IndexFunc(s.Tokens, func(t outline.Token) bool { return t.Declared && t.Text == name }))
}

// MakeAtomic declares a variable _Atomic.
func (s *Source) MakeAtomic(name string, at int) []Proposal {
	e := s.edit()
	e.qualify(s.Variable(name, at), "_Atomic")
	return e.propose(i18n.M("fix.make-atomic", "name", name))
}

// TestAndSet makes one step of a loop that waits for a variable to change and the statement that then sets it. The
// loop goes on while the variable has the value that is set.
func (s *Source) TestAndSet(loop, set *Statement) []Proposal {
	equals := s.Until(set.First, "=", ";")
	if !loop.IsLoop() || !s.Is(equals, "=") || Sibling(loop, 1) != set {
		return nil
	}
	target, value := outline.Span{First: set.First, End: equals}, s.Code(outline.Span{First: equals + 1, End: set.End})
	pointer := "&" + s.Code(target)
	if s.Is(set.First, "*") {
		pointer = pointer[2:]
	}
	var proposals []Proposal
	for _, atomic := range []bool{true, false} {
		e := s.edit()
		e.replace(loop.Test, "__atomic_exchange_n("+pointer+", "+value+", __ATOMIC_SEQ_CST) == "+value)
		e.remove(set)
		if atomic { // so that the store that frees it is no race
			e.freeAtomically(set, target, pointer)
		}
		proposals = append(proposals, e.propose(i18n.M("fix.test-and-set", "name", s.Code(target)))...)
	}
	return proposals
}

func (e *editor) freeAtomically(set *Statement, target outline.Span, pointer string) {
	for _, other := range e.Statements() {
		equals := other.First + target.End - target.First
		if other != set && other.Kind == outline.Expression && e.Is(equals, "=") && e.Code(outline.Span{First: other.First, End: equals}) == e.Code(target) &&
			!e.Is(Function(other).Head.First, "main") {
			e.replace(other.Span, "__atomic_store_n("+pointer+", "+e.Code(outline.Span{First: equals + 1, End: other.End})+", __ATOMIC_SEQ_CST);")
		}
	}
}

// MakeLocal gives each of some functions its own variable in place of a global or a static one.
func (s *Source) MakeLocal(name string, users []*Statement) []Proposal {
	declared := s.Declaration(name, users[0].First)
	if declared == 0 {
		return nil
	}
	e, in := s.edit(), s.Tokens[declared].In
	if in.Parent != nil && s.Is(in.First, "static") {
		e.replace(one(in.First), "static _Thread_local")
		return e.propose(i18n.M("fix.make-local", "name", name))
	}
	size := outline.Span{First: declared + 1, End: s.Until(declared, "=", ",", ";")}
	var done []*Statement
	for _, user := range users {
		if fn := Function(user); fn != nil && !slices.Contains(done, fn) {
			done = append(done, fn)
			e.insertBefore(fn.Body[0].Body[0], s.typeOf(declared)+" "+s.stars(declared)+name+s.copy(size)+";")
		}
	}
	proposals := e.propose(i18n.M("fix.make-local", "name", name))
	for i := range proposals {
		proposals[i].unshares = name
	}
	return proposals
}

// WithoutOffset gives a count such as "N + 1" without the number that is added or taken away, if it has one.
func (s *Source) WithoutOffset(count outline.Span) (string, bool) {
	if count.End-count.First < 3 || !s.Is(count.End-2, "+", "-") || strings.Trim(s.Text(count.End-1), "0123456789") != "" {
		return "", false
	}
	return s.Code(outline.Span{First: count.First, End: count.End - 2}), true
}
