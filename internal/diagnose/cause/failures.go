package cause

// Why an assertion fails or a thread faults, where no race is to blame.

import (
	"slices"
	"strings"

	"molinete/internal/diagnose/fix"
	"molinete/internal/diagnose/history"
	"molinete/internal/engine"
	"molinete/internal/engine/sys"
	"molinete/internal/isa"
	"molinete/internal/lang/c/outline"
)

func (q *inquiry) whyFailing(s *symptom) []*Hypothesis {
	halt := s.Ops[len(s.Ops)-1]
	passed := s.All(func(op *history.Op) bool { return op.Kind == engine.EventTake })
	slices.Reverse(passed)
	all := slices.Concat(q.dangling(s, halt), q.misused(s, halt), q.untested(s, false), q.readTooSoon(s, halt), q.startsTooHigh(s.Run, passed), q.stale(s))
	for _, h := range all {
		h.ending(s)
	}
	return all
}

func (q *inquiry) dangling(s *symptom, halt *history.Op) []*Hypothesis {
	for _, argument := range halt.Args {
		pointer := isa.Pointer(argument)
		remains, dangles := s.End.Dangles(halt.Thread, pointer)
		switch {
		case s.End.Ending() == nil || !dangles:
		case remains.Heap:
			free := s.Last(halt.Index, func(op *history.Op) bool {
				return op.Kind == engine.EventFree && isa.Pointer(op.Args[0]).Base() == pointer.Base()
			})
			if free != nil {
				return []*Hypothesis{q.endedTooSoon(s, free, halt)}
			}
		default:
			return []*Hypothesis{q.outlived(s, halt, pointer, remains)}
		}
	}
	return nil
}

// endedTooSoon is memory that is freed, or a lock that is destroyed, while it is still needed.
func (q *inquiry) endedTooSoon(s *symptom, end, use *history.Op) *Hypothesis {
	at, name := q.in(end), nameOf(end)
	if call, found := q.CallAt(end.Pos, end.Builtin); found && len(call.Args) > 0 {
		name = strings.TrimPrefix(q.Code(call.Args[0]), "&")
	}
	text := "use-after-free"
	if end.Kind != engine.EventFree {
		text = "use-after-destroy"
	} else if use.Builtin == end.Builtin {
		text = "freed-twice"
	}
	h := suppose(useAfterFree, s.Run, text, "function", end.Function(), "name", name, "other", use.Function()).concerning(end.Place.Variable)
	h.step(end, "ends-life", "name", name)
	spawn := s.Spawn(use.Thread)
	if use.Thread == end.Thread && use != end {
		_, later := fix.Align(at, q.at(use, len(end.Stack)-1))
		h.mendedBy(q.MoveAfter(at, later))
	}
	if spawn != nil && spawn.Thread == end.Thread {
		h.mendedBy(q.afterJoin(spawn, end))
		if end.Kind == engine.EventFree && len(spawn.Args) > 3 && spawn.Args[3] == end.Args[0] && fix.Loop(at) == fix.Loop(q.in(spawn)) {
			h.mendedBy(q.FreeInThread(at, fix.Function(q.at(use, 0))))
		}
		h.mendedBy(q.joinBefore(s.Run, []*history.Op{spawn}, end))
	}
	if use.Builtin == end.Builtin && use != end && q.in(use) != at {
		h.mendedBy(q.Drop(q.in(use)), q.Drop(at))
	}
	return h
}

// afterJoin proposes to put off a statement of a thread's creator until it has joined the thread.
func (q *inquiry) afterJoin(spawn, op *history.Op) []fix.Proposal {
	depth := history.Diverge(spawn.Stack, op.Stack)
	create, found := q.CallAt(spawn.Pos, spawn.Builtin)
	at := q.at(op, depth)
	if _, block := fix.Align(q.at(spawn, depth), at); !fix.Contains(block, q.at(spawn, depth)) {
		at = block
	}
	if joins := q.Joins(create, at); found && len(joins) > 0 && fix.Loop(at.Parent) == fix.Loop(joins[0].Parent) {
		return q.MoveAfter(at, joins[len(joins)-1])
	}
	return nil
}

// outlived is a local variable whose address was handed on and used after its function returned.
func (q *inquiry) outlived(s *symptom, halt *history.Op, pointer isa.Pointer, dead engine.Remains) *Hypothesis {
	h := suppose(outOfScope, s.Run, "out-of-scope", "name", dead.Name, "function", dead.Func.Name, "other", halt.Function()).concerning(dead.Name)
	function := q.Definition(dead.Func.Name)
	if function == nil {
		return h
	}
	escape := 0
	for i := function.First; i < function.End; i++ {
		in := q.Tokens[i].In
		declared := q.Declaration(dead.Name, i)
		handsOn := in.Kind == outline.Jump || q.Mentions(q.head(in), "pthread_exit") || q.Mentions(q.head(in), "pthread_create")
		if q.Is(i, dead.Name) && declared != i && (q.Is(i-1, "&") || q.Is(declared+1, "[") && !q.Is(i+1, "[")) && (escape == 0 || handsOn) {
			escape = i
		}
	}
	if escape == 0 {
		return h.line(q.Pos(function.Head.First), note("lives-in", nil, "name", dead.Name))
	}
	h.line(q.Pos(escape), note("hands-on", nil, "name", dead.Name)).line(q.Pos(q.Declaration(dead.Name, escape)), note("lives-in", nil, "name", dead.Name))
	h.step(s.Last(halt.Index, func(op *history.Op) bool {
		return op.Stack.Top().Func == dead.Func && op.Thread == pointer.Arena()-isa.ArenaThreads
	}), "returns")
	if q.Is(escape-1, "&") && !q.Is(escape+1, "[", ".") {
		h.mendedBy(q.CopyToHeap(outline.Span{First: escape - 1, End: escape + 1}))
	}
	if dead.Func.Name == "main" || len(q.CallsTo(dead.Func.Name)) == 1 && fix.Loop(q.CallsTo(dead.Func.Name)[0].In) == nil {
		h.Proposals = append(q.MakeStatic(dead.Name, escape), h.Proposals...)
	}
	return h
}

// misused is a fault in a call on a lock or a condition.
func (q *inquiry) misused(s *symptom, halt *history.Op) []*Hypothesis {
	builtin := sys.Library[halt.Builtin]
	if builtin == nil || len(halt.Args) == 0 || s.End.Ending() == nil {
		return nil
	}
	destroys := func(op *history.Op) bool {
		return strings.HasSuffix(op.Builtin, "_destroy") && slices.Contains(halt.Args, op.Args[0])
	}
	if end := s.Last(halt.Index+1, destroys); end != nil {
		user := halt
		for id := range s.End.Threads() {
			if last := s.Last(halt.Index, func(op *history.Op) bool { return op.Thread == id }); end.Step == halt.Step && id != halt.Thread && last != nil && s.End.Status(id).Alive {
				user = last
			}
		}
		return []*Hypothesis{q.endedTooSoon(s, end, user)}
	}
	sync := q.SyncOf(q.use(halt))
	if sync.In == nil || builtin.Role != engine.RoleRelease && builtin.Role != engine.RoleWait || halt.Builtin == "sem_post" {
		return nil
	}
	object := sync.Object
	if builtin.Role == engine.RoleWait && len(sync.Args) > 1 {
		object = q.Code(sync.Args[1])
	}
	h := suppose(lockNotHeld, s.Run, "lock-not-held", "function", halt.Function(), "name", strings.TrimPrefix(object, "&"), "code", q.Code(sync.Span))
	ignored := s.Last(halt.Index, func(op *history.Op) bool {
		return op.Thread == halt.Thread && op.Addr().Pointer == isa.Pointer(halt.Args[0])
	})
	if ignored != nil && ignored.Kind == engine.EventBusy {
		call, _ := q.CallAt(ignored.Pos, ignored.Builtin)
		return []*Hypothesis{h.step(ignored, "fails-to-take").mendedBy(q.Rename(call, strings.Replace(ignored.Builtin, "try", "", 1)))}
	}
	h.stepAt(halt, q.outside(halt), "not-held").concerning(fix.Root(object))
	for _, hold := range halt.Held {
		if held := q.SyncOf(q.use(hold.Acquire)); held.Object != "" && len(sync.Args) > 0 {
			h.stepAt(hold.Acquire, q.outside(hold.Acquire), "takes").mendedBy(q.Replace(sync.Args[len(sync.Args)-1], held.Object))
		}
	}
	return []*Hypothesis{q.takeFirst(h, s, halt, sync, object, ignored)}
}

// takeFirst proposes the lock that a wait or an unlock lacks, or else to drop the unlock that is one too many.
func (q *inquiry) takeFirst(h *Hypothesis, s *symptom, halt *history.Op, sync fix.Sync, object string, earlier *history.Op) *Hypothesis {
	lock := fix.LockBy("pthread_mutex_lock", object)
	if earlier != nil && earlier.Gives() && fix.Function(q.use(earlier)) == fix.Function(sync.In) {
		h.stepAt(earlier, q.outside(earlier), "frees").mendedBy(q.Drop(q.use(earlier)), q.Drop(sync.In))
	}
	first := sync.In
	if guard := q.guard(halt); guard != nil && sync.Role == engine.RoleWait {
		first = guard
	}
	for _, op := range slices.Backward(s.Ops[:halt.Index]) {
		if op.Thread != halt.Thread || op.Kind == engine.EventPrint {
			continue
		}
		before, same := fix.Align(q.at(op, q.outside(halt)), first)
		if !op.Reads() && !op.Writes() && op.Kind != engine.EventSignal || same != first || before.First > first.First {
			break
		}
		first = before
	}
	return h.mendedBy(q.Add(fix.Addition{Code: strings.TrimSuffix(lock.Take, ";"), Beside: first, Before: true}), q.Guard([]fix.Stretch{fix.Over(first, sync.In)}, lock, nil, lock.Name))
}

// readTooSoon is a creator that fails on what its threads have yet to write, since it has not joined them.
func (q *inquiry) readTooSoon(s *symptom, halt *history.Op) []*Hypothesis {
	read := s.Last(halt.Index, func(op *history.Op) bool { return op.Thread == halt.Thread && op.Reads() && op.Builtin == "" })
	if read == nil {
		return nil
	}
	spawns := q.unjoined(s.Run, read)
	writes := q.anywhere(func(op *history.Op) bool {
		return op.Writes() && op.Addr() == read.Addr() && slices.ContainsFunc(spawns, func(spawn *history.Op) bool { return spawn.Other == op.Thread })
	})
	if len(writes) == 0 {
		return nil
	}
	for _, hold := range read.Held {
		read = hold.Acquire
	}
	h := q.notJoined(s.Run, spawns, read, writes[0])
	h.mayFollow = true
	return []*Hypothesis{h}
}

// stale is a thread that reads a value in one critical section and acts on it in another, after a second thread has
// changed it. Atomic accesses count as critical sections of their own.
func (q *inquiry) stale(s *symptom) (found []*Hypothesis) {
	for _, act := range slices.Backward(s.Ops) {
		if len(found) == 3 || !act.Reads() && !act.Writes() || len(act.Held) == 0 && !act.Atomic {
			continue
		}
		test := s.Last(act.Index, func(op *history.Op) bool {
			return op.Thread == act.Thread && op.Addr() == act.Addr() && (op.Writes() || op.Reads() && !sharesHold(op, act))
		})
		if test == nil || test.Kind != engine.EventLoad || len(test.Held) == 0 && !test.Atomic || !q.leadsTo(s, test, act) {
			continue
		}
		other := s.First(test.Index, func(op *history.Op) bool {
			return op.Index < act.Index && op.Thread != act.Thread && op.Changes() && op.Addr() == act.Addr()
		})
		if other == nil {
			continue
		}
		h := q.twoSections(s.Run, test, other, act)
		if !slices.ContainsFunc(found, func(known *Hypothesis) bool { return known.firstLine() == h.firstLine() }) {
			h.mayFollow = true
			found = append(found, h)
		}
	}
	return found
}

func sharesHold(a, b *history.Op) bool {
	return slices.ContainsFunc(a.Held, func(h *history.Hold) bool { return !h.Shared && slices.Contains(b.Held, h) })
}

// leadsTo reports whether one access comes before another in the text, and with no wait on a condition between them.
func (q *inquiry) leadsTo(s *symptom, test, act *history.Op) bool {
	depth := history.Diverge(test.Stack, act.Stack)
	first, second := test.Stack[depth].Pos, act.Stack[depth].Pos
	waits := s.First(test.Index, func(op *history.Op) bool { return op.Thread == test.Thread && isConditionWait(op) })
	return (q.Token(first) < q.Token(second) || first != second && q.at(test, depth) == q.at(act, depth)) && (waits == nil || waits.Index > act.Index)
}

func (q *inquiry) twoSections(r *history.Run, test, other, act *history.Op) *Hypothesis {
	depth := history.Diverge(test.Stack, act.Stack)
	h := suppose(checkThenAct, r, "check-then-act", "function", test.Stack[depth].Func.Name, "name", nameOf(test), "line", test.Stack[depth].Pos.Line,
		"later", act.Stack[depth].Pos.Line).concerning(test.Place.Variable)
	h.stepAt(test, depth, "tests").stepAt(act, depth, "acts").step(other, "changes")
	section := []*fix.Statement{q.at(test, depth), q.at(act, depth)}
	for _, hold := range slices.Concat(test.Held, act.Held) {
		for _, op := range []*history.Op{hold.Acquire, q.releaseOf(hold)} {
			if op != nil && q.outside(op) == depth && op.Stack[depth].Func == test.Stack[depth].Func {
				section = append(section, q.at(op, depth))
			}
		}
	}
	whole := []fix.Stretch{fix.Over(section...)}
	if len(test.Held) > 0 && len(section) > 4 {
		hold := test.Held[len(test.Held)-1]
		h.step(hold.Release, "lets-go")
		if lock, known := q.LockAs(q.use(hold.Acquire)); known {
			h.mendedBy(q.Guard(whole, lock, nil, nameOf(test)))
		}
	}
	if whole[0].First.IsLoop() && whole[0].First == whole[0].Last {
		return h.mendedBy(q.Guard(whole, q.NewLock(nameOf(test)), []fix.Access{{In: q.at(act, depth)}}, nameOf(test)))
	}
	return h.mendedBy(q.Guard(whole, q.NewLock(nameOf(test)), nil, nameOf(test)))
}

// releaseOf is the op that ends a hold, or that ends one like it in another run.
func (q *inquiry) releaseOf(hold *history.Hold) *history.Op {
	if hold.Release != nil {
		return hold.Release
	}
	like := q.anywhere(func(op *history.Op) bool {
		other := op.Holding(op.Addr())
		return other != nil && other.Release == op && slices.Equal(other.Acquire.Stack, hold.Acquire.Stack)
	})
	if len(like) == 0 {
		return nil
	}
	return like[0]
}
