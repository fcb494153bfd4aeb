package fix

// Edits that put statements under a lock.

import (
	"slices"
	"strings"

	"molinete/internal/engine"
	"molinete/internal/i18n"
	"molinete/internal/lang/c/outline"
)

// Access is a statement that uses shared data.
type Access struct {
	In     *Statement
	Writes bool
}

// Stretch is the statements of one block from First to Last.
type Stretch struct{ First, Last *Statement }

func (r Stretch) has(s *Statement) bool { return r.First.First <= s.First && s.End <= r.Last.End }

func (r Stretch) inside() (all []*Statement) {
	for s := r.First; s != nil && s.First <= r.Last.First; s = Sibling(s, 1) {
		all = append(all, Inside(s)...)
	}
	return all
}

// Over is the shortest stretch that has some statements of one function.
func Over(statements ...*Statement) Stretch {
	r := Stretch{statements[0], statements[0]}
	for _, s := range statements[1:] {
		a, b := Align(r.First, s)
		c, d := Align(r.Last, s)
		if a.First > b.First {
			a = b
		}
		if c.End < d.End {
			c = d
		}
		r.First, r.Last = Align(a, c)
	}
	return r
}

// Stretches groups accesses into critical sections. A read belongs with the write that follows it in its function, since
// the write may rest on it, and neighbours belong together. With whole set, each function has one.
func Stretches(accesses []Access, whole bool) (all []Stretch) {
	accesses = slices.Clone(accesses)
	slices.SortStableFunc(accesses, func(a, b Access) int { return a.In.First - b.In.First })
	open := false // the last stretch has read and not yet written
	for i, a := range accesses {
		writes := func(b Access) bool { return b.Writes && b.In == a.In }
		writesLater := slices.ContainsFunc(accesses[i:], func(b Access) bool { return b.Writes && Function(b.In) == Function(a.In) })
		last := len(all) - 1
		if last >= 0 && Function(all[last].First) == Function(a.In) &&
			(whole || open && writesLater || all[last].has(a.In) || Sibling(all[last].Last, 1) == a.In) {
			all[last] = Over(all[last].First, all[last].Last, a.In)
		} else {
			all = append(all, Stretch{a.In, a.In})
		}
		open = !slices.ContainsFunc(accesses, writes)
	}
	return all
}

// Guard puts some stretches under a lock. A critical section of that lock that one of them overlaps or touches becomes
// part of it.
func (s *Source) Guard(stretches []Stretch, lock Lock, accesses []Access, name string) []Proposal {
	if len(stretches) == 0 {
		return nil
	}
	e := s.edit()
	summary := i18n.M("fix.guard", "lock", lock.Name, "name", name)
	if lock.declare != "" {
		e.declare(lock.declare, stretches[0].First)
		e.include("pthread.h", stretches[0].First)
		summary = i18n.M("fix.new-lock", "lock", lock.Name, "name", name)
	}
	for _, r := range stretches {
		if r.First == r.Last && r.First.Kind == outline.While && len(e.uses(r, lock)) == 0 {
			e.guardLoop(r.First, lock, accesses)
		} else {
			e.guard(r, lock)
		}
	}
	proposals := e.propose(summary)
	for i := range proposals {
		proposals[i].Excludes = true
	}
	return proposals
}

func (e *editor) is(s *Statement, text string) bool {
	squeeze := func(text string) string { return strings.TrimSuffix(strings.Join(strings.Fields(text), ""), ";") }
	return s != nil && squeeze(e.copy(s.Span)) == squeeze(text)
}

func (e *editor) uses(r Stretch, lock Lock) []*Statement {
	return slices.DeleteFunc(r.inside(), func(s *Statement) bool { return !e.is(s, lock.Take) && !e.is(s, lock.Free) })
}

func (e *editor) guard(r Stretch, lock Lock) {
	if previous := Sibling(r.First, -1); e.is(previous, lock.Free) {
		e.remove(previous)
	} else if !e.is(r.First, lock.Take) {
		e.insertBefore(r.First, lock.Take)
	}
	for _, s := range r.inside() {
		switch {
		case s == r.First && e.is(s, lock.Take), s == r.Last && e.is(s, lock.Free):
		case e.is(s, lock.Free) && Sibling(s, 1) != nil && e.escapes(Sibling(s, 1), r):
		case e.is(s, lock.Take) || e.is(s, lock.Free):
			e.remove(s)
		case e.escapes(s, r) && !e.is(Sibling(s, -1), lock.Free):
			e.freeBefore(s, lock.Free)
		}
	}
	if next := Sibling(r.Last, 1); e.is(next, lock.Take) {
		e.remove(next)
	} else if !e.is(r.Last, lock.Free) && !e.Leaves(r.Last) {
		e.insertAfter(r.Last, lock.Free)
	}
}

// guardLoop guards a loop whose condition reads the data, and lets others in during the rest of each turn.
func (e *editor) guardLoop(loop *Statement, lock Lock, accesses []Access) {
	body := loop.Body[0]
	var last *Statement
	for _, s := range body.Body {
		if slices.ContainsFunc(accesses, func(a Access) bool { return Contains(s, a.In) }) {
			last = s
		}
	}
	if last == nil || body.Kind != outline.Block || slices.ContainsFunc(Inside(body), e.Leaves) {
		e.refused = true
		return
	}
	e.insertBefore(loop, lock.Take)
	e.insertAfter(last, lock.Free)
	e.insertAfter(LastOf(body), lock.Take)
	e.insertAfter(loop, lock.Free)
}

// escapes reports whether a statement jumps out of a stretch.
func (e *editor) escapes(s *Statement, r Stretch) bool {
	if !e.Is(s.First, "break", "continue") {
		return e.Leaves(s) && !e.Is(s.First, "exit")
	}
	for at := range s.Outwards() {
		if at.IsLoop() || at.Kind == outline.Switch && e.Is(s.First, "break") {
			return !r.has(at)
		}
	}
	return false
}

// freeBefore frees a lock before a jump. A returned value that may be shared is worked out first.
func (e *editor) freeBefore(jump *Statement, free string) {
	value := outline.Span{First: jump.First + 1, End: jump.End - 1}
	shared := false
	for i := value.First; i < value.End && e.Is(jump.First, "return"); i++ {
		_, local := e.Local(e.Text(i), i)
		shared = shared || e.Is(i, "->", "[") || e.IsWord(i) && !local && e.Declaration(e.Text(i), i) > 0
	}
	if fn := Function(jump); shared && fn != nil {
		result := e.fresh("result")
		e.insertBefore(jump, e.typeOf(fn.Head.First)+" "+e.stars(fn.Head.First)+result+" = "+e.copy(value)+";")
		e.replace(value, result)
	}
	e.insertBefore(jump, free)
}

// SwitchLock makes the critical sections that begin with some statements use another lock.
func (s *Source) SwitchLock(takes []*Statement, to Lock) []Proposal {
	e, from := s.edit(), Lock{}
	for _, take := range takes {
		var known bool
		if from, known = s.LockAs(take); !known || Function(take) == nil {
			return nil
		}
		for _, use := range Inside(Function(take)) {
			if e.is(use, from.Take) && !e.removed[use] {
				e.remove(use)
				e.insertBefore(use, to.Take)
			} else if e.is(use, from.Free) && !e.removed[use] {
				e.remove(use)
				e.insertBefore(use, to.Free)
			}
		}
	}
	return e.propose(i18n.M("fix.switch-lock", "lock", to.Name, "other", from.Name))
}

// ShareLock makes a mutex that is local to a function one for all threads.
func (s *Source) ShareLock(take *Statement) []Proposal {
	name := Root(s.SyncOf(take).Object)
	declared, local := s.Local(name, take.First)
	if !local || s.typeOf(declared) != "pthread_mutex_t" || s.Tokens[declared].In.Kind != outline.Declaration {
		return nil
	}
	e := s.edit()
	e.remove(s.Tokens[declared].In)
	for _, c := range s.Calls(Function(take).Span) {
		if (c.Name == "pthread_mutex_init" || c.Name == "pthread_mutex_destroy") && s.Mentions(c.Span, name) {
			e.remove(c.In)
		}
	}
	e.declare("pthread_mutex_t "+name+" = PTHREAD_MUTEX_INITIALIZER;", take)
	return e.propose(i18n.M("fix.share-lock", "lock", name))
}

// FreeOnPath frees a lock where a path leaves without doing so: before a jump, or else after a statement.
func (s *Source) FreeOnPath(at *Statement, free string) []Proposal {
	e := s.edit()
	if s.Leaves(at) {
		e.freeBefore(at, free)
	} else {
		e.insertAfter(at, free)
	}
	return e.propose(i18n.M("fix.add", "code", strings.TrimSuffix(free, ";"), "line", s.Line(at.First)))
}

// OrderLocks makes two statements that take locks do so in one order, whichever locks they name.
func (s *Source) OrderLocks(outer, inner *Statement) []Proposal {
	a, b := s.SyncOf(outer), s.SyncOf(inner)
	if a.Role != engine.RoleAcquire || b.Role != engine.RoleAcquire || outer.Parent != inner.Parent || len(a.Args) != len(b.Args) {
		return nil
	}
	for i := range a.Args {
		if left, right := s.Code(a.Args[i]), s.Code(b.Args[i]); left != right {
			e, tab := s.edit(), s.level(outer)
			first, second := s.copy(outer.Span), s.copy(inner.Span)
			e.remove(outer)
			e.remove(inner)
			e.insertBefore(outer, "if ("+s.comparison(a.Args[i], b.Args[i])+") {\n"+tab+first+"\n"+tab+second+"\n} else {\n"+tab+second+"\n"+tab+first+"\n}")
			return e.propose(i18n.M("fix.order-locks"))
		}
	}
	return nil
}

// comparison orders two locks: by their indexes if they are in one array, and otherwise by their addresses.
func (s *Source) comparison(a, b outline.Span) string {
	left, right := s.Until(a.First, "[", ","), s.Until(b.First, "[", ",")
	if s.Is(left, "[") && s.Is(right, "[") && s.Text(left-1) == s.Text(right-1) {
		a, b = outline.Span{First: left + 1, End: s.Tokens[left].Closer}, outline.Span{First: right + 1, End: s.Tokens[right].Closer}
	}
	operand := func(span outline.Span) string {
		macro := s.Definition(s.Text(span.First))
		if s.Until(span.First, "?", "^", "|", "==") < span.End || macro != nil && s.Mentions(macro.Span, "?") {
			return "(" + s.copy(span) + ")"
		}
		return s.copy(span)
	}
	return operand(a) + " < " + operand(b)
}

// FreeAround lets go of a lock while a statement waits.
func (s *Source) FreeAround(wait *Statement, lock Lock) []Proposal {
	e := s.edit()
	e.insertBefore(wait, lock.Free)
	e.insertAfter(wait, lock.Take)
	return e.propose(i18n.M("fix.free-around", "lock", lock.Name, "line", s.Line(wait.First)))
}

// CallUnlocked mends a call, made with a lock held, of a function that takes that lock. If that is its only call the
// function stops taking it, and otherwise the call goes to a copy that does not.
func (s *Source) CallUnlocked(caller, take *Statement) []Proposal {
	fn := Function(take)
	lock, known := s.LockAs(take)
	if fn == nil || !known {
		return nil
	}
	e, name := s.edit(), s.Text(fn.Head.First)
	uses := e.uses(Stretch{fn.Body[0], fn.Body[0]}, lock)
	if len(s.CallsTo(name)) == 1 {
		for _, use := range uses {
			e.remove(use)
		}
		return e.propose(i18n.M("fix.drop-inner-lock", "function", name, "lock", lock.Name))
	}
	twin := s.fresh(name + "_unlocked")
	text := strings.Replace(s.copy(fn.Span), name, twin, 1)
	for _, use := range uses {
		if e.startsLine(use) {
			text = strings.Replace(text, "\n"+s.Indent(use.First)+s.copy(use.Span), "", 1)
		} else {
			text = strings.Replace(text, s.copy(use.Span), "", 1)
		}
	}
	for _, c := range s.Calls(caller.Span) {
		if c.Name == name && c.In == caller {
			e.replace(one(c.First), twin)
		}
	}
	start := s.Tokens[Function(caller).First].Start
	e.change(caller.First, start, start, text+"\n\n")
	return e.propose(i18n.M("fix.unlocked-copy", "function", name, "copy", twin, "lock", lock.Name))
}

// SwapLocks makes a loop that takes one lock and tries another do so the other way round.
func (s *Source) SwapLocks(take, try *Statement) []Proposal {
	first, loop := s.SyncOf(take), Loop(try)
	at := slices.IndexFunc(s.Calls(try.Span), func(c Call) bool { return releases[c.Name] != "" && len(c.Args) == 1 })
	if loop == nil || at < 0 || len(first.Args) != 1 {
		return nil
	}
	e, second := s.edit(), s.Calls(try.Span)[at]
	e.replace(first.Args[0], s.copy(second.Args[0]))
	e.replace(second.Args[0], s.copy(first.Args[0]))
	for _, free := range s.Syncs(loop, engine.RoleRelease, first.Object) {
		if len(free.Args) == 1 && (len(try.Body) == 0 || !s.Mentions(free.In.Parent.Span, Root(s.Code(second.Args[0]))) || free.In.Parent == try.Parent) {
			e.replace(free.Args[0], s.copy(second.Args[0]))
		}
	}
	return e.propose(i18n.M("fix.exchange", "first", s.Code(first.Args[0]), "second", s.Code(second.Args[0]), "line", s.Line(take.First), "other", s.Line(try.First)))
}
