package cause

// What is to blame for a race: an argument that threads share, a lock that is none, a join that has not been made, or
// an access without the lock that the others hold.

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"molinete/internal/check"
	"molinete/internal/diagnose/finding"
	"molinete/internal/diagnose/fix"
	"molinete/internal/diagnose/history"
	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c/outline"
)

// blame makes causes of the locations that race. A shared argument, a shared scratch variable or a broken lock accounts for
// all the others, and locations that race in one function or one object have one cause.
func (q *inquiry) blame(locations []*location) (causes []*Cause) {
	for _, root := range []func(*location) *Hypothesis{q.sharedArgument, q.testThenSet, q.sharedScratch} {
		for _, l := range locations {
			if h := root(l); h != nil {
				c := raceCause(append([]*location{l}, locations...), h)
				c.primary = true
				return []*Cause{c}
			}
		}
	}
	var early []*location
	var groups [][]*location
	for _, l := range locations {
		at := slices.IndexFunc(groups, func(group []*location) bool { return slices.ContainsFunc(group, l.near) })
		switch {
		case !slices.ContainsFunc(l.races, func(race history.Race) bool { return !q.collectsEarly(race) }):
			early = append(early, l)
		case at >= 0:
			groups[at] = append(groups[at], l)
		default:
			groups = append(groups, []*location{l})
		}
	}
	if len(early) > 0 {
		c := raceCause(early, q.unjoinedRace(early))
		c.primary, causes = true, append(causes, c)
	}
	for _, group := range groups {
		slices.SortStableFunc(group, func(a, b *location) int { return cmp.Or(a.gravity()-b.gravity(), q.earliest(a)-q.earliest(b)) })
		causes = append(causes, raceCause(group, slices.Concat(q.misorderedAccess(group), q.unguarded(group))...))
	}
	return causes
}

func (l *location) gravity() int {
	switch {
	case l.harm == nil:
		return 2
	case l.harm.lost == nil:
		return 1
	default:
		return 0
	}
}

// earliest is the first token at which a location races. Of two that lose updates, the later may only follow from the earlier.
func (q *inquiry) earliest(l *location) int {
	first := len(q.Tokens)
	for pos := range l.sites {
		first = min(first, q.Token(pos))
	}
	return first
}

func (l *location) ops() (ops []*history.Op) {
	for _, race := range l.races {
		ops = distinct(ops, race.First, race.Second)
	}
	return ops
}

func (l *location) near(other *location) bool {
	return slices.ContainsFunc(l.ops(), func(a *history.Op) bool {
		return slices.ContainsFunc(other.ops(), func(b *history.Op) bool {
			return a.Stack.Top().Func == b.Stack.Top().Func && a.Thread > 0 || a.Addr().Pointer.Base() == b.Addr().Pointer.Base()
		})
	})
}

func raceCause(locations []*location, hypotheses ...*Hypothesis) *Cause {
	c := &Cause{Hypotheses: hypotheses, Properties: []check.Property{check.RaceFree}, Severity: finding.Warning, racing: map[hw.Addr]bool{}}
	var shown *harm
	for _, l := range locations {
		maps.Copy(c.racing, l.addrs)
		if l.harm != nil && (shown == nil || shown.passes != nil && l.harm.passes == nil) {
			shown = l.harm
		}
	}
	for _, h := range hypotheses {
		for _, l := range locations {
			h.concerning(l.races[0].First.Place.Variable)
		}
		race := locations[0].races[0]
		if h.run, h.story = race.Run, accessMoments(race.First, race.Second); shown == nil {
			h.harm = []i18n.Message{i18n.M("finding.no-harm-seen")}
			continue
		}
		h.run, h.story, h.harm = shown.run, shown.story, shown.sentences
		if first := locations[0].harm; first != nil && first.passes != nil && first != shown {
			h.story = append(passesIn(shown.run, first.passes), h.story...)
		}
		if ending := h.run.End.Ending(); h.run.Failed() && ending != nil {
			h.harm = append(slices.Clip(h.harm), ending.Message)
		}
	}
	if shown != nil && shown.passes == nil {
		c.Severity = finding.Error
	}
	return c
}

// sharedArgument is a creator that goes on writing the object whose address it gave to a thread, to make it ready for the next.
func (q *inquiry) sharedArgument(l *location) *Hypothesis {
	for _, race := range l.races {
		write, read := race.First, race.Second
		if !write.Writes() || race.Run.Spawn(read.Thread) == nil || race.Run.Spawn(read.Thread).Thread != write.Thread {
			write, read = read, write
		}
		spawn := race.Run.Spawn(read.Thread)
		if spawn == nil || spawn.Thread != write.Thread || !write.Writes() || len(spawn.Args) < 4 || isa.Pointer(spawn.Args[3]).Base() != write.Addr().Pointer.Base() {
			continue
		}
		create, found := q.CallAt(spawn.Pos, spawn.Builtin)
		depth := history.Diverge(spawn.Stack, write.Stack)
		loop := fix.Loop(q.at(spawn, depth))
		again := race.Run.First(spawn.Index, func(op *history.Op) bool {
			return op.Kind == engine.EventSpawn && len(op.Args) > 3 && op.Args[3] == spawn.Args[3]
		})
		written := race.Run.Last(spawn.Index, func(op *history.Op) bool { return op.Writes() && op.Addr() == write.Addr() })
		reused := loop != nil && fix.Contains(loop, q.at(write, depth)) && !q.Is(create.End-2, "]") || loop == nil && again != nil && again.Index > write.Index
		if !found || len(create.Args) != 4 || !reused || read.Writes() && written == nil {
			continue
		}
		h := suppose(sharedArgument, nil, "shared-argument", "code", q.Code(create.Args[3]), "function", read.Stack[0].Func.Name, "creator", spawn.Function())
		h.step(spawn, "hands-address", "code", q.Code(create.Args[3])).step(write, "changes").step(read, "reads-late")
		return h.mendedBy(q.OwnArgument(create), q.CopyToHeap(create.Args[3]))
	}
	return nil
}

func (q *inquiry) testThenSet(l *location) *Hypothesis {
	if l.harm == nil || l.harm.passes == nil {
		return nil
	}
	test, set := l.harm.passes.Read, l.harm.passes.Write
	h := suppose(brokenLock, nil, "broken-lock", "name", plainName(test), "line", test.Pos.Line, "later", set.Pos.Line)
	h.step(test, "tests").step(set, "sets-late")
	if loop := fix.Loop(q.in(test)); loop != nil {
		h.mendedBy(q.TestAndSet(loop, q.in(set)))
	}
	return h
}

// sharedScratch is a global or static variable that each thread sets before it reads it, such as the counter of a for.
func (q *inquiry) sharedScratch(l *location) *Hypothesis {
	first := l.races[0].First
	global, is := q.report.Program.GlobalAt(first.Addr().Pointer)
	if !is || l.polled && l.harm == nil {
		return nil
	}
	var users []*fix.Statement
	var sets *history.Op
	for _, op := range q.anywhere(func(op *history.Op) bool { return op.Addr().Pointer.Base() == first.Addr().Pointer.Base() }) {
		at := q.in(op)
		if token := q.Token(op.Pos); op.Thread > 0 && op.Writes() && (at.Kind == outline.For && token < at.Init.End || global.Scoped && op.Builtin != "") {
			sets = cmp.Or(sets, op)
			users = append(users, at)
		}
	}
	if sets == nil {
		return nil
	}
	name := fix.Root(global.Name)
	h := suppose(sharedScratch, nil, "shared-scratch", "name", name, "function", sets.Function())
	if global.Scoped {
		h.line(global.Pos, note("one-for-all", nil, "name", name))
	}
	h.step(sets, "uses").line(global.Pos, note("one-for-all", nil, "name", name))
	return h.mendedBy(q.MakeLocal(name, users))
}

// unjoined lists how an op's thread made the threads that it has not joined by then.
func (q *inquiry) unjoined(r *history.Run, op *history.Op) []*history.Op {
	return r.All(func(spawn *history.Op) bool {
		return spawn.Kind == engine.EventSpawn && spawn.Thread == op.Thread && spawn.Index < op.Index &&
			r.Last(op.Index, func(join *history.Op) bool { return join.Kind == engine.EventJoin && join.Other == spawn.Other }) == nil
	})
}

// collector gives the side of a race that is a read by the other's creator, and the other side.
func collector(race history.Race) (read, write *history.Op) {
	for _, pair := range [][2]*history.Op{{race.First, race.Second}, {race.Second, race.First}} {
		if spawn := race.Run.Spawn(pair[1].Thread); spawn != nil && spawn.Thread == pair[0].Thread && !pair[0].Writes() {
			return pair[0], pair[1]
		}
	}
	return nil, nil
}

// collectsEarly reports whether a race is a creator's reading a result, as opposed to its watching or sharing in the work:
// it does not write the variable once it has made the thread, nor read it in a loop, nor read it again after a join.
func (q *inquiry) collectsEarly(race history.Race) bool {
	read, write := collector(race)
	if read == nil || q.polls[read.Pos] || read.Process == write.Process && read.Stack.Top().Func == write.Stack.Top().Func {
		return false
	}
	if q.in(read).Kind == outline.While && len(read.Held) > 0 || len(read.Held) > 0 && len(write.Held) == 0 {
		return false
	}
	for _, r := range q.runs {
		spawn := r.Spawn(write.Thread)
		if spawn == nil {
			continue
		}
		uses := r.All(func(op *history.Op) bool {
			return op.Index > spawn.Index && op.Thread == read.Thread && op.Addr() == read.Addr()
		})
		for i, use := range uses {
			again := slices.ContainsFunc(uses[:i], func(earlier *history.Op) bool {
				return slices.Equal(earlier.Stack, use.Stack) && q.sleepsIn(fix.Loop(q.at(use, 0)))
			})
			afterJoin := r.Last(use.Index, func(op *history.Op) bool { return op.Kind == engine.EventJoin && op.Other == write.Thread }) != nil
			if use.Writes() || again || afterJoin && use.Pos != read.Pos && len(write.Held) > 0 && q.at(use, 0).First > q.at(read, 0).First {
				return false
			}
		}
	}
	return true
}

func (q *inquiry) sleepsIn(loop *fix.Statement) bool {
	return loop != nil && slices.ContainsFunc(q.Calls(loop.Span), func(c fix.Call) bool { return strings.HasSuffix(c.Name, "sleep") || c.Name == "sem_wait" })
}

func (q *inquiry) unjoinedRace(locations []*location) *Hypothesis {
	var race history.Race
	var read, write *history.Op
	for _, l := range locations {
		for _, other := range l.races {
			if r, w := collector(other); read == nil || q.at(r, 0).First < q.at(read, 0).First {
				race, read, write = other, r, w
			}
		}
	}
	spawns := slices.DeleteFunc(q.unjoined(race.Run, read), func(spawn *history.Op) bool { return spawn.Other == write.Thread })
	return q.notJoined(race.Run, append([]*history.Op{race.Run.Spawn(write.Thread)}, spawns...), read, write)
}

func (q *inquiry) notJoined(r *history.Run, spawns []*history.Op, read, write *history.Op) *Hypothesis {
	depth := history.Diverge(spawns[0].Stack, read.Stack)
	h := suppose(missingJoin, r, "missing-join", "function", read.Stack[depth].Func.Name, "name", plainName(write), "other", write.Stack[0].Func.Name)
	create, found := q.CallAt(spawns[0].Pos, spawns[0].Builtin)
	for _, join := range q.Joins(create, q.at(read, depth)) {
		if short := q.JoinAll(create, join); join.First < q.at(read, depth).First && len(short) > 0 {
			h.line(q.Pos(join.First), note("joins-too-few", nil)).mendedBy(short)
		}
	}
	if loop := fix.Loop(create.In); found && loop != nil && len(create.Args) == 4 && !q.Mentions(create.Args[0], "[") && !q.Mentions(create.Args[0], "+") {
		h.line(spawns[0].Pos, note("one-handle", nil, "code", q.Code(create.Args[0])))
	}
	h.stepAt(read, depth, "reads-early").step(write, "writes-late").concerning(write.Place.Variable)
	return h.mendedBy(q.joinBefore(r, spawns, read))
}

// joinBefore proposes to wait for some threads, or failing that only the first, before an op of their creator.
func (q *inquiry) joinBefore(r *history.Run, spawns []*history.Op, use *history.Op) []fix.Proposal {
	at := q.at(use, history.Diverge(spawns[0].Stack, use.Stack))
	if spawns[0].Builtin == "fork" {
		return q.WaitBefore(q.in(spawns[0]), at)
	}
	var creates []fix.Call
	for _, spawn := range distinct(nil, slices.Concat(spawns, q.unjoined(r, use))...) {
		if create, found := q.CallAt(spawn.Pos, spawn.Builtin); found {
			creates = append(creates, create)
		}
	}
	if len(creates) > 1 {
		all := slices.SortedFunc(slices.Values(creates), func(a, b fix.Call) int { return a.First - b.First })
		return slices.Concat(q.JoinBefore(all, at), q.JoinBefore(creates[:1], at))
	}
	return q.JoinBefore(creates, at)
}

// misorderedAccess guesses that it is not a lock that is missing but an order: the data is handed from one thread to
// another by a semaphore, a barrier, a flag or the start of the thread, and the access is on the wrong side of that.
func (q *inquiry) misorderedAccess(group []*location) (found []*Hypothesis) {
	race := group[0].races[0]
	if hold := sharedHold(race); hold != nil && q.semaphores[hold.Addr()] != nil {
		return q.startsTooHigh(race.Run, []*history.Op{hold.Acquire})
	}
	if group[0].harm != nil && group[0].harm.lost != nil && race.First.Stack.Top().Func == race.Second.Stack.Top().Func {
		return nil
	}
	var passed []*history.Op
	for _, l := range group {
		for _, race := range l.races {
			for _, op := range []*history.Op{race.First, race.Second} {
				take := race.Run.Last(op.Index, func(p *history.Op) bool {
					return p.Thread == op.Thread && p.Kind == engine.EventTake && !q.semaphores[p.Addr()].IsLock()
				})
				if take != nil {
					passed = append(passed, take)
				}
				if h := q.announcesEarly(race.Run, op); h != nil && !slices.ContainsFunc(found, func(known *Hypothesis) bool { return known.firstLine() == h.firstLine() }) {
					found = append(found, h)
				}
			}
		}
	}
	return slices.Concat(q.betweenBarriers(group[0]), found, q.startsTooHigh(race.Run, passed))
}

func sharedHold(race history.Race) *history.Hold {
	for _, hold := range race.First.Held {
		if other := race.Second.Holding(hold.Addr()); other != nil && (hold.Shared || other.Shared) {
			return hold
		}
	}
	return nil
}

// announcesEarly is an access that comes after the post, flag or pthread_create that lets the other thread at the data,
// or before the wait for it.
func (q *inquiry) announcesEarly(r *history.Run, access *history.Op) *Hypothesis {
	tells := func(op *history.Op) bool {
		raises := op.Changes() && op.Addr() != access.Addr() && len(q.anywhere(func(p *history.Op) bool { return q.polls[p.Pos] && p.Addr() == op.Addr() })) > 0
		return op.Thread == access.Thread && (op.Kind == engine.EventPost && !q.semaphores[op.Addr()].IsLock() || op.Kind == engine.EventSpawn && access.Writes() || raises)
	}
	if tell := r.Last(access.Index, tells); tell != nil {
		depth := history.Diverge(tell.Stack, access.Stack)
		if first, second := fix.Align(q.at(tell, depth), q.at(access, depth)); first.First < second.First {
			h := suppose(wrongOrder, r, "announces-early", "function", access.Stack[depth].Func.Name, "name", plainName(access), "code", q.Code(q.head(q.at(tell, depth))))
			if tell.Kind != engine.EventSpawn {
				return h.stepAt(tell, depth, "lets-in").stepAt(access, depth, "comes-late").mendedBy(q.MoveAfter(first, second)).guessed(true)
			}
			if q.stopsLoop(access) {
				return nil
			}
			return h.stepAt(access, depth, "comes-late").stepAt(tell, depth, "lets-in").mendedBy(q.MoveBefore(second, first)).guessed(true)
		}
	}
	at := q.in(access)
	for next := fix.Sibling(at, 1); next != nil; next = fix.Sibling(next, 1) {
		if sync := q.SyncOf(next); sync.Builtin == "sem_wait" && len(q.Syncs(fix.Function(at), engine.RoleRelease, sync.Object)) == 0 {
			h := suppose(wrongOrder, r, "waits-late", "function", access.Function(), "name", plainName(access), "code", q.Code(next.Span))
			return h.step(access, "comes-early").line(q.Pos(next.First), note("comes-too-late", nil)).mendedBy(q.MoveBefore(next, at)).guessed(true)
		}
	}
	return nil
}

// stopsLoop reports whether a write is to a variable that some loop tests, or is made after a sleep: either is meant
// to happen while the threads run.
func (q *inquiry) stopsLoop(write *history.Op) bool {
	for at := fix.Sibling(q.at(write, 0), -1); at != nil && !q.Mentions(at.Span, "pthread_create"); at = fix.Sibling(at, -1) {
		if q.sleepsIn(at) {
			return true
		}
	}
	return len(q.anywhere(func(op *history.Op) bool {
		return op.Addr() == write.Addr() && op.Thread != write.Thread && (op.Writes() || q.in(op).Kind == outline.While)
	})) > 0
}

// betweenBarriers is a race between threads that work in phases, of which one only reads what the other writes.
func (q *inquiry) betweenBarriers(l *location) []*Hypothesis {
	waits := q.anywhere(func(op *history.Op) bool { return op.Builtin == "pthread_barrier_wait" && op.Addr() != hw.Addr{} })
	race := l.races[0]
	if len(waits) == 0 || race.First.Writes() == race.Second.Writes() {
		return nil
	}
	if found := q.miscounted(race.Run, waits[0]); found != nil {
		return found
	}
	wait := q.at(waits[0], 0)
	first, second := fix.Align(q.at(race.First, 0), q.at(race.Second, 0))
	if second.First < first.First {
		first, second = second, first
	}
	if fix.Function(wait) != fix.Function(first) || first == second {
		return nil
	}
	beside := fix.Addition{Code: q.Code(wait.Span), Beside: second, Before: first.First > wait.First || second.First < wait.First}
	h := suppose(missingBarrier, nil, "missing-barrier", "name", plainName(race.First), "barrier", nameOf(waits[0]))
	h.line(q.Pos(second.First), note("needs-barrier", nil)).step(race.First, verb(race.First)).step(race.Second, verb(race.Second))
	return []*Hypothesis{h.mendedBy(q.Add(beside))}
}

// passesIn finds, in another run, two threads that get past the same test before either makes the same write.
func passesIn(r *history.Run, like *history.Overwrite) []moment {
	for _, lost := range r.Overwrites() {
		if lost.Read.Pos == like.Read.Pos && lost.Write.Pos == like.Write.Pos {
			other := r.Last(lost.Other.Index, func(op *history.Op) bool { return op.Thread == lost.Other.Thread && op.Pos == like.Read.Pos })
			if other != nil {
				return []moment{{lost.Read, note("passes", lost.Read)}, {other, note("passes", other)}}
			}
		}
	}
	return nil
}
