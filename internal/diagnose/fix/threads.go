package fix

// Edits to how threads are started and waited for.

import (
	"slices"

	"molinete/internal/i18n"
	"molinete/internal/lang/c/outline"
)

// handle is how a call of pthread_create names its thread: "t[i]" for &t[i].
func (s *Source) handle(create Call) (span outline.Span, known bool) {
	if len(create.Args) != 4 || !s.Is(create.Args[0].First, "&") {
		return span, false
	}
	return outline.Span{First: create.Args[0].First + 1, End: create.Args[0].End}, true
}

// Joins lists the statements that join the threads of a call of pthread_create, in the block of a statement or one
// that encloses it.
func (s *Source) Joins(create Call, beside *Statement) (joins []*Statement) {
	handle, known := s.handle(create)
	if !known || Function(beside) == nil {
		return nil
	}
	for _, c := range s.Calls(Function(beside).Span) {
		if c.Name == "pthread_join" && len(c.Args) > 0 && Root(s.Code(c.Args[0])) == Root(s.Code(handle)) {
			if join, _ := Align(c.In, beside); !Contains(join, beside) && !slices.Contains(joins, join) {
				joins = append(joins, join)
			}
		}
	}
	return joins
}

// JoinBefore waits for the threads of some calls of pthread_create before a statement. It moves the joins that come too
// late, and adds those that are missing.
func (s *Source) JoinBefore(creates []Call, use *Statement) []Proposal {
	e := s.edit()
	for _, create := range creates {
		handle, known := s.handle(create)
		if !known || Function(create.In) != Function(use) {
			return nil
		}
		_, at := Align(create.In, use)
		if Contains(at, create.In) {
			return nil
		}
		joins := s.Joins(create, at)
		if len(joins) == 0 {
			e.insertBefore(at, e.join(create, handle, at))
		}
		for _, join := range joins {
			switch {
			case e.removed[join]:
			case join.First > at.First:
				e.insertBefore(at, e.cut(join))
			case !s.Is(handle.End-1, "]") || s.Mentions(join.Span, "for"):
			case Loop(create.In) == nil && !slices.ContainsFunc(joins, func(j *Statement) bool { return e.is(j, "pthread_join("+s.Code(handle)+", NULL)") }):
				e.insertBefore(at, e.join(create, handle, at))
				return e.propose(i18n.M("fix.join", "line", s.Pos(use.First).Line))
			}
		}
	}
	return e.propose(i18n.M("fix.join", "line", s.Pos(use.First).Line))
}

// join spells the joining of the threads of a call, with a copy of the loop that makes them.
func (e *editor) join(create Call, handle outline.Span, at *Statement) string {
	text := "pthread_join(" + e.copy(handle) + ", NULL);"
	if loop := Loop(create.In); loop != nil && !Contains(loop, at) {
		e.refused = e.refused || loop.Kind != outline.For || !e.Is(handle.End-1, "]")
		return e.copy(loop.Head) + "\n" + e.level(at) + text
	}
	return text
}

// JoinAll gives the loop that joins threads the range of the loop that makes them.
func (s *Source) JoinAll(create Call, join *Statement) []Proposal {
	loop := Loop(create.In)
	if loop == nil || loop.Kind != outline.For || join.Kind != outline.For {
		return nil
	}
	e := s.edit()
	for _, clauses := range [][2]outline.Span{{loop.Init, join.Init}, {loop.Test, join.Test}} {
		from := func(clause outline.Span) outline.Span {
			return outline.Span{First: s.Until(clause.First, "=", "<", "<=", ";"), End: clause.End}
		}
		if want, have := from(clauses[0]), from(clauses[1]); s.Code(want) != s.Code(have) {
			e.replace(have, s.copy(want))
		}
	}
	return e.propose(i18n.M("fix.join-all", "line", s.Line(join.First)))
}

// pointee reads a pointer argument such as (void *)&x or p, and gives the variable that it points to, with its type.
func (s *Source) pointee(argument outline.Span) (name, value, typ string, known bool) {
	last := argument.End - 1
	declared := s.Declaration(s.Text(last), last)
	if declared == 0 || s.Is(last-1, ".", "->") || s.Is(declared+1, "[") {
		return "", "", "", false
	}
	name, typ = s.Text(last), s.typeOf(declared)
	if s.Is(last-1, "&") {
		return name, name, typ, s.stars(declared) == ""
	}
	return name, "*" + name, typ, s.stars(declared) == "*"
}

// OwnArgument gives each thread of a loop its own copy of its argument, in an array beside that of the threads.
func (s *Source) OwnArgument(create Call) []Proposal {
	handle, known := s.handle(create)
	if !known || !s.Is(handle.First+1, "[") {
		return nil
	}
	threads := s.Declaration(s.Text(handle.First), handle.First)
	name, value, typ, known := s.pointee(create.Args[3])
	if !known || threads == 0 || !s.Is(threads+1, "[") {
		return nil
	}
	e, copies := s.edit(), s.fresh(name+"_copy")
	declaration := typ + " " + copies + s.copy(outline.Span{First: threads + 1, End: s.Tokens[threads+1].Closer + 1}) + ";"
	if in := s.Tokens[threads].In; in.Parent == nil {
		e.declare(declaration, create.In)
	} else {
		e.insertAfter(in, declaration)
	}
	element := copies + s.copy(outline.Span{First: handle.First + 1, End: s.Tokens[handle.First+1].Closer + 1})
	e.insertBefore(create.In, element+" = "+value+";")
	e.replace(create.Args[3], "&"+element)
	return e.propose(i18n.M("fix.own-argument", "name", name))
}

// CopyToHeap hands on a copy of a variable, which outlives its function, in place of its address.
func (s *Source) CopyToHeap(argument outline.Span) []Proposal {
	name, value, typ, known := s.pointee(argument)
	if !known {
		return nil
	}
	e, in, pointer := s.edit(), s.Tokens[argument.First].In, s.fresh(name+"_copy")
	e.include("stdlib.h", in)
	e.insertBefore(in, typ+" *"+pointer+" = malloc(sizeof *"+pointer+");")
	e.insertBefore(in, "*"+pointer+" = "+value+";")
	e.replace(argument, pointer)
	return e.propose(i18n.M("fix.copy-to-heap", "name", name))
}

// MakeStatic lets a local variable outlive its function.
func (s *Source) MakeStatic(name string, at int) []Proposal {
	e := s.edit()
	e.qualify(s.Declaration(name, at), "static")
	return e.propose(i18n.M("fix.make-static", "name", name))
}

// FreeInThread moves the freeing of a thread's argument to the end of the thread's own function.
func (s *Source) FreeInThread(free, entry *Statement) []Proposal {
	if entry == nil || len(entry.Names) != 1 {
		return nil
	}
	e, last, code := s.edit(), LastOf(entry.Body[0]), "free("+s.Text(entry.Names[0])+");"
	if e.remove(free); s.Leaves(last) {
		e.insertBefore(last, code)
	} else {
		e.insertAfter(last, code)
	}
	return e.propose(i18n.M("fix.free-in-thread", "function", s.Text(entry.Head.First)))
}

// WaitBefore makes a parent wait for its children before a statement: by moving its own wait, or else with a new one.
func (s *Source) WaitBefore(fork, use *Statement) []Proposal {
	if Function(use) == nil {
		return nil
	}
	for _, c := range s.Calls(Function(use).Span) {
		if wait, at := Align(c.In, use); (c.Name == "wait" || c.Name == "waitpid") && wait.First > at.First {
			return s.MoveBefore(wait, at)
		}
	}
	e := s.edit()
	if first, at := Align(fork, use); first != at && Loop(at) != nil {
		use = at
	}
	e.include("sys/wait.h", use)
	e.insertBefore(use, "while (wait(NULL) > 0)\n"+s.level(use)+";")
	return e.propose(i18n.M("fix.join", "line", s.Pos(use.First).Line))
}
