package cause

// Why threads wait for ever, and in particular for a lock: its holder has gone on without freeing it, or asks for it
// again, or waits in its turn.

import (
	"cmp"
	"slices"

	"molinete/internal/diagnose/finding"
	"molinete/internal/diagnose/fix"
	"molinete/internal/diagnose/history"
	"molinete/internal/engine"
	"molinete/internal/lang/c/outline"
)

func (q *inquiry) whyWaiting(s *symptom) []*Hypothesis {
	var leaks, blockers, others []*Hypothesis
	var seen []*history.Op
	for _, w := range s.stuck() {
		if known := len(seen); len(distinct(seen, w)) == known {
			continue
		}
		seen = append(seen, w)
		for _, hold := range s.holds(w) {
			leaks = append(leaks, q.leak(s, w, hold)...)
			blockers = append(blockers, q.waitHolding(s, w, hold)...)
		}
		others = slices.Concat(others, q.unsignalled(s, w), q.unposted(s, w), q.unmet(s, w), q.openPipe(s, w), q.hoisted(s, w))
	}
	slices.SortStableFunc(others, func(a, b *Hypothesis) int { return certainty(a) - certainty(b) })
	all := slices.Concat(leaks, q.cycle(s), q.untested(s, true), blockers, others)
	for _, h := range all {
		q.waiters(h, s)
	}
	return all
}

// certainty puts first what the runs show, then guesses, and then what may only follow from something else.
func certainty(h *Hypothesis) int {
	switch {
	case h.Guess:
		return 1
	case h.mayFollow:
		return 2
	default:
		return 0
	}
}

// holds lists the holds of the lock that a thread waits for.
func (s *symptom) holds(w *history.Op) (holds []*history.Hold) {
	for id := range s.End.Threads() {
		for _, hold := range s.held[id] {
			if w.Kind == engine.EventBlock && hold.Addr() == w.Addr() {
				holds = append(holds, hold)
			}
		}
	}
	return holds
}

// position gives what a thread stands at, or nil if it has ended.
func (s *symptom) position(thread int) *history.Op {
	if at := slices.IndexFunc(s.waiting, func(w *history.Op) bool { return w.Thread == thread }); at >= 0 {
		return s.waiting[at]
	}
	return nil
}

// releases lists the statements that free a lock in the function that took it, and gives that function's depth.
func (q *inquiry) releases(acquire *history.Op) (statements []*fix.Statement, depth int) {
	depth = q.outside(acquire)
	take := q.at(acquire, depth)
	if object := q.SyncOf(take).Object; object != "" && fix.Function(take) != nil {
		for _, sync := range q.Syncs(fix.Function(take), engine.RoleRelease, object) {
			statements = append(statements, sync.In)
		}
	}
	if len(statements) > 0 {
		return statements, depth
	}
	for _, r := range q.runs {
		for _, op := range r.Ops {
			if hold := op.Holding(op.Addr()); hold != nil && hold.Release == op && slices.Equal(hold.Acquire.Stack, acquire.Stack) {
				depth = history.Diverge(acquire.Stack, op.Stack)
				return []*fix.Statement{q.at(op, depth)}, depth
			}
		}
	}
	return nil, depth
}

// bypass finds where a thread, going on from one of its statements, took a way that has none of some others. That is
// a jump over one, or else the end of a branch whose alternative has one, or else an if that was not entered.
func (q *inquiry) bypass(s *symptom, from *history.Op, begin *fix.Statement, targets []*fix.Statement) (found *fix.Statement) {
	within := func(outer *fix.Statement, after int) bool {
		return outer != nil && slices.ContainsFunc(targets, func(t *fix.Statement) bool { return fix.Contains(outer, t) && t.First > after })
	}
	path := q.pathFrom(s, from, begin)
	for i, at := range path {
		scope := fix.Function(at)
		if q.Is(at.First, "break", "continue") {
			scope = fix.Loop(at)
		}
		if q.Leaves(at) && within(scope, at.First) {
			return at
		}
		if at.Kind != outline.If || !within(at, begin.First) {
			continue
		}
		taken := slices.IndexFunc(at.Body, func(branch *fix.Statement) bool { return i+1 < len(path) && fix.Contains(branch, path[i+1]) })
		if taken >= 0 && !within(at.Body[taken], 0) {
			found = fix.LastOf(at.Body[taken])
		} else if taken < 0 && (i+1 < len(path) || !s.standsIn(q, from.Thread, at)) {
			found = at
		}
	}
	if found != nil && (s.standsIn(q, from.Thread, found.Parent) && found.Kind != outline.If ||
		slices.ContainsFunc(targets, func(t *fix.Statement) bool {
			return t.First > found.End && !slices.Contains(path, t) && s.position(from.Thread) != nil
		})) {
		return nil // it may yet come to one
	}
	return found
}

func (s *symptom) standsIn(q *inquiry, thread int, outer *fix.Statement) bool {
	w := s.position(thread)
	return w != nil && slices.ContainsFunc(w.Stack, func(f history.Frame) bool { return fix.Contains(outer, q.Statement(f.Pos)) })
}

// pathFrom lists the statements of one function that a thread went through after an op, until it came back to it.
func (q *inquiry) pathFrom(s *symptom, from *history.Op, begin *fix.Statement) (path []*fix.Statement) {
	for _, pos := range s.Path(from) {
		at := q.Statement(pos)
		if at == begin && len(path) > 0 {
			break
		}
		if fix.Function(at) == fix.Function(begin) && at != begin {
			path = append(path, at)
		}
	}
	return path
}

func (q *inquiry) leak(s *symptom, w *history.Op, hold *history.Hold) []*Hypothesis {
	acquire := hold.Acquire
	releases, depth := q.releases(acquire)
	take, stands := q.at(acquire, depth), s.position(acquire.Thread)
	skip := q.bypass(s, acquire, take, releases)
	again := stands == w && !slices.Equal(w.Stack, acquire.Stack) && history.Diverge(w.Stack, acquire.Stack) >= depth
	if again && skip == nil {
		return q.relock(s, w, acquire, releases)
	}
	left := stands == nil || stands == w || history.Diverge(stands.Stack, acquire.Stack) < depth
	if skip == nil && !left && len(releases) > 0 || fix.Function(take) == nil {
		return nil
	}
	lock, spelt := q.LockAs(take)
	if len(releases) > 0 {
		lock.Free, spelt = q.Code(releases[0].Span)+";", true
	}
	text, proposals := "lock-not-released", []fix.Proposal(nil)
	if skip == nil {
		text, skip = "lock-never-released", q.lastShared(s, acquire, depth)
		for _, wrong := range q.Syncs(fix.Function(take), engine.RoleRelease, "") {
			if wrong.First > take.First && len(releases) == 0 && len(q.Syncs(nil, engine.RoleAcquire, wrong.Object)) > 0 && spelt {
				proposals = append(proposals, fix.Balanced(q.Replace(wrong.In.Span, lock.Free))...)
			}
		}
	}
	h := suppose(lockNotReleased, s.Run, text, "function", acquire.Stack[depth].Func.Name, "name", nameOf(acquire), "line", q.Pos(skip.First).Line,
		"taken", acquire.Stack[depth].Pos.Line).concerning(acquire.Place.Variable)
	h.line(q.Pos(skip.First), note("still-held", acquire)).stepAt(acquire, depth, "takes")
	if last := s.Last(len(s.Ops), func(op *history.Op) bool { return op.Thread == acquire.Thread }); stands == nil {
		h.story = append(h.story, moment{last, note("ends-holding", acquire)})
	}
	if h.mayFollow = skip.Kind == outline.If || hold.Shared; skip.Kind == outline.If && len(releases) == 1 && !hold.Shared {
		h.mendedBy(fix.Balanced(q.MoveAfter(releases[0], skip)))
	}
	if spelt {
		h.mendedBy(fix.Balanced(q.FreeOnPath(skip, lock.Free)), proposals)
	}
	if sem := q.semaphores[hold.Addr()]; sem != nil && sem.Returned == 0 && len(q.Syncs(nil, engine.RoleRelease, q.SyncOf(take).Object)) > 0 {
		return nil // others post it, so it may be no lock
	}
	return []*Hypothesis{h.guessed(q.semaphores[hold.Addr()] != nil && len(releases) == 0 && !q.guardsData(hold))}
}

// guardsData reports whether shared data is ever written while a lock is held.
func (q *inquiry) guardsData(hold *history.Hold) bool {
	return len(q.anywhere(func(op *history.Op) bool { return op.Writes() && op.Holding(hold.Addr()) != nil })) > 0
}

// lastShared is the last statement, in the block that takes a lock, that the holder needs it for.
func (q *inquiry) lastShared(s *symptom, acquire *history.Op, depth int) *fix.Statement {
	take := q.at(acquire, depth)
	last := take
	for _, op := range s.Ops[acquire.Index:] {
		needs := op.Reads() || op.Writes() || op.Kind == engine.EventSignal
		if op.Thread != acquire.Thread || !needs || history.Diverge(op.Stack, acquire.Stack) < depth {
			continue
		}
		if first, second := fix.Align(take, q.at(op, depth)); first == take && second.First > last.First {
			last = second
		}
	}
	return last
}

func (q *inquiry) relock(s *symptom, w, acquire *history.Op, releases []*fix.Statement) []*Hypothesis {
	depth, inner := history.Diverge(w.Stack, acquire.Stack), q.outside(w)
	caller := q.at(w, depth)
	h := suppose(lockedTwice, s.Run, "locked-twice", "function", w.Stack[depth].Func.Name, "name", nameOf(w), "line", w.Stack[inner].Pos.Line,
		"taken", acquire.Stack[depth].Pos.Line).concerning(w.Place.Variable)
	if inner > depth {
		h.line(w.Stack[depth].Pos, note("calls-holding", w, "function", w.Stack[depth+1].Func.Name))
	}
	h.stepAt(w, inner, "takes-again").stepAt(acquire, depth, "takes")
	if inner > depth {
		if next := fix.Sibling(caller, 1); slices.Contains(releases, next) && !q.touchesData(caller, w.Stack[inner].Func.Name) {
			h.mendedBy(q.MoveBefore(next, caller))
		}
		return []*Hypothesis{h.mendedBy(q.CallUnlocked(caller, q.at(w, inner)))}
	}
	if lock, known := q.LockAs(caller); known {
		h.mendedBy(q.Replace(caller.Span, lock.Free), q.Drop(caller))
	}
	return []*Hypothesis{h}
}

// touchesData reports whether a statement is more than the plain call of a function.
func (q *inquiry) touchesData(statement *fix.Statement, function string) bool {
	return statement.Kind != outline.Expression || !q.Is(statement.First, function)
}

// nesting is a thread's asking for one lock while it holds another.
type nesting struct {
	held, wanted *history.Op
	outer, inner *fix.Statement
	depth        int
}

func (q *inquiry) nest(held, wanted *history.Op) nesting {
	depth := history.Diverge(held.Stack, wanted.Stack)
	return nesting{held, wanted, q.at(held, depth), q.at(wanted, depth), depth}
}

// cycle finds threads of which each holds the lock that the one before waits for.
func (q *inquiry) cycle(s *symptom) []*Hypothesis {
	for _, first := range s.stuck() {
		var ring []nesting
		for w := first; len(ring) <= len(s.waiting); {
			holds := s.holds(w)
			if len(holds) == 0 {
				break
			}
			if w = s.position(holds[0].Acquire.Thread); w == nil || w.Thread == first.Thread && len(ring) == 0 {
				break
			}
			if ring = append(ring, q.nest(holds[0].Acquire, w)); w == first {
				return []*Hypothesis{q.misordered(s, lockOrder, ring)}
			}
		}
	}
	return nil
}

// misordered blames the nesting whose order the fewest places in the program share, and among those the last.
func (q *inquiry) misordered(s *symptom, kind finding.Kind, ring []nesting) *Hypothesis {
	uses := func(n nesting) int {
		return len(q.anywhere(func(op *history.Op) bool {
			return op.Takes() && op.Addr() == n.wanted.Addr() && op.Holding(n.held.Addr()) != nil
		}))
	}
	slices.SortStableFunc(ring, func(a, b nesting) int {
		return cmp.Or(max(uses(a), 1)-max(uses(b), 1), b.outer.First-a.outer.First)
	})
	n, other, text := ring[0], ring[len(ring)-1], string(kind)
	if kind == lockOrder && n.outer == other.outer {
		text = "lock-ring"
	}
	h := suppose(kind, s.Run, text, "first", nameOf(n.held), "second", nameOf(n.wanted), "function", n.held.Stack[n.depth].Func.Name,
		"other", other.held.Stack[other.depth].Func.Name, "theirs", nameOf(other.held), "wanted", nameOf(other.wanted), "count", len(ring))
	h.line(n.wanted.Stack[n.depth].Pos, note("asks-holding", n.wanted, "held", nameOf(n.held)))
	for _, n := range ring {
		h.stepAt(n.held, n.depth, "takes").stepAt(n.wanted, n.depth, "asks-holding", "held", nameOf(n.held))
		if h.concerning(n.held.Place.Variable); len(h.Proposals) > 0 && n.outer == ring[0].outer {
			continue
		}
		if n.outer != other.outer || n.outer != ring[0].outer {
			if q.SyncOf(n.inner).Role == engine.RoleAcquire {
				h.mendedBy(q.MoveBefore(n.inner, n.outer))
			}
		}
		if kind == livelock {
			h.mendedBy(q.SwapLocks(n.outer, n.inner))
		} else {
			h.mendedBy(q.OrderLocks(n.outer, n.inner), q.freeFirst(n))
		}
	}
	return h
}

// freeFirst proposes to free the outer lock before the statement that waits, if that is the last that it covers.
func (q *inquiry) freeFirst(n nesting) []fix.Proposal {
	releases, depth := q.releases(n.held)
	if depth != n.depth {
		return nil
	}
	for _, release := range releases {
		if wait, free := fix.Align(n.inner, release); free == release && wait.First < free.First {
			proposals := q.MoveBefore(release, wait)
			for i := range proposals {
				proposals[i].Excludes = true
			}
			return proposals
		}
	}
	return nil
}

// waitHolding is a holder that waits for something else, which those who need its lock would have to bring about.
func (q *inquiry) waitHolding(s *symptom, w *history.Op, hold *history.Hold) []*Hypothesis {
	sleeper := s.position(hold.Acquire.Thread)
	if sleeper == nil || sleeper == w || len(s.holds(sleeper)) > 0 && q.semaphores[sleeper.Addr()] == nil {
		return nil
	}
	n := q.nest(hold.Acquire, sleeper)
	h := suppose(waitHoldingLock, s.Run, "wait-holding-lock", "function", sleeper.Stack[n.depth].Func.Name, "name", nameOf(w),
		"code", q.Code(q.head(n.inner)), "other", w.Function()).concerning(w.Place.Variable, sleeper.Place.Variable)
	h.stepAt(sleeper, n.depth, "waits-holding", "held", nameOf(w)).stepAt(hold.Acquire, n.depth, "takes")
	if sleeper.Wait == engine.OnSemaphore && n.inner.Parent == n.outer.Parent {
		h.mendedBy(q.MoveBefore(n.inner, n.outer))
	}
	h.mendedBy(q.freeFirst(n))
	if lock, known := q.LockAs(n.outer); known {
		wait := n.inner
		if loop := fix.Loop(wait); sleeper.Kind != engine.EventBlock && loop != nil && loop.First > n.outer.First {
			wait = fix.LastOf(loop.Body[0])
		}
		h.mendedBy(q.FreeAround(wait, lock))
	}
	if sleeper.Wait == engine.OnSemaphore { // if nothing could ever have posted it, holding the lock is beside the point
		return append(slices.DeleteFunc(q.unposted(s, sleeper), func(h *Hypothesis) bool { return h.Guess || h.mayFollow }), h)
	}
	return []*Hypothesis{h}
}

// head is a statement without what it governs.
func (q *inquiry) head(statement *fix.Statement) outline.Span {
	if statement.Head.End > 0 {
		return statement.Head
	}
	return statement.Span
}
