package cause

// Why a semaphore or a barrier holds a thread up for ever, or lets it through too soon.

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"molinete/internal/diagnose/fix"
	"molinete/internal/diagnose/history"
	"molinete/internal/engine"
	"molinete/internal/engine/sys"
	"molinete/internal/hw"
	"molinete/internal/isa"
	"molinete/internal/lang/c/outline"
)

// alike lists the statements with a role whose object has the same root as a given one.
func (q *inquiry) alike(within *fix.Statement, role engine.Role, object string) []fix.Sync {
	return slices.DeleteFunc(q.Syncs(within, role, ""), func(sync fix.Sync) bool { return fix.Root(sync.Object) != fix.Root(object) })
}

func (q *inquiry) unposted(s *symptom, w *history.Op) []*Hypothesis {
	if w.Wait != engine.OnSemaphore {
		return nil
	}
	wait := q.SyncOf(q.use(w))
	posts, sem := q.alike(nil, engine.RoleRelease, wait.Object), q.semaphores[w.Addr()]
	posted := len(posts) > 0 || len(q.anywhere(func(op *history.Op) bool { return op.Gives() && op.Addr() == w.Addr() })) > 0
	if wait.In == nil || len(s.holds(w)) > 0 && posted && sem.Returned > 0 {
		return nil
	}
	found := slices.Concat(q.skippedPost(s, w, posts), q.startsEmpty(s, w, wait, posts), q.waitsFirst(s, w), q.postsAnother(s, w, wait, posted))
	found = append(found, q.neverPosts(s, w, wait, posted)...)
	return append(found, q.waitsOnAnother(s, w, wait)...)
}

// skippedPost is a thread that took a way round the post that another waits for.
func (q *inquiry) skippedPost(s *symptom, w *history.Op, posts []fix.Sync) (found []*Hypothesis) {
	var targets []*fix.Statement
	for _, post := range posts {
		targets = append(targets, post.In)
	}
	takes := s.All(func(op *history.Op) bool {
		return op.Kind == engine.EventTake && !q.semaphores[op.Addr()].IsLock() || op.Takes() && len(op.Held) == 0
	})
	for _, take := range takes[max(0, len(takes)-16):] {
		begin := q.use(take)
		own := slices.DeleteFunc(slices.Clone(targets), func(t *fix.Statement) bool { return fix.Function(t) != fix.Function(begin) })
		if len(own) == 0 {
			continue
		}
		skip := q.bypass(s, take, begin, own)
		if skip == nil || slices.ContainsFunc(found, func(h *Hypothesis) bool { return h.firstLine().Line == q.Pos(skip.First).Line }) {
			continue
		}
		h := suppose(missingSignal, s.Run, "skipped-post", "function", take.Stack[q.outside(take)].Func.Name, "name", nameOf(w), "other", w.Function())
		h.concerning(w.Place.Variable).line(q.Pos(skip.First), note("skips-post", w)).stepAt(take, q.outside(take), "takes")
		if skip.Kind != outline.If {
			h.mendedBy(q.FreeOnPath(skip, q.Code(own[0].Span)+";"))
		}
		found = append(found, h.guessed(true))
	}
	return found
}

// count is the argument of a call that sets up a semaphore or a barrier.
func (q *inquiry) count(init *history.Op) (outline.Span, bool) {
	if init == nil {
		return outline.Span{}, false
	}
	call, found := q.CallAt(init.Pos, init.Builtin)
	if !found || len(call.Args) < 3 {
		return outline.Span{}, false
	}
	return call.Args[len(call.Args)-1], true
}

// startsEmpty is a semaphore that starts at 0 though nothing can post it until somebody has got past it.
func (q *inquiry) startsEmpty(s *symptom, w *history.Op, wait fix.Sync, posts []fix.Sync) []*Hypothesis {
	sem := q.semaphores[w.Addr()]
	if sem == nil || sem.Initial() != 0 || len(posts) == 0 || sem.Passed+sem.Returned > 0 {
		return nil
	}
	own := q.alike(fix.Function(wait.In), engine.RoleRelease, wait.Object)
	asLock := len(own) > 0 && own[len(own)-1].First > wait.First && own[0].Object == wait.Object
	capacity := q.capacity(wait.In)
	next := q.SyncOf(fix.Sibling(wait.In, 1))
	if next.Role == engine.RoleRelease && !asLock {
		return nil // nothing lies between the wait and the post, so it is their order that is wrong
	}
	h := suppose(initialValue, s.Run, "starts-empty", "name", nameOf(w), "function", w.Function()).concerning(w.Place.Variable)
	h.step(sem.Init, "starts")
	if count, found := q.count(sem.Init); found {
		if capacity != "" && !asLock {
			h.mendedBy(fix.Balanced(q.Replace(count, capacity)))
		}
		h.mendedBy(q.swapped(sem), fix.Balanced(q.Replace(count, "1")))
	}
	h.mayFollow = !asLock && capacity == "" && !q.writesAfter(wait.In)
	return []*Hypothesis{h}
}

// writesAfter reports whether the block of a statement goes on to assign to a global, before it posts anything.
func (q *inquiry) writesAfter(wait *fix.Statement) bool {
	for at := fix.Sibling(wait, 1); at != nil && q.SyncOf(at).Role != engine.RoleRelease; at = fix.Sibling(at, 1) {
		if _, local := q.Local(q.Text(at.First), at.First); !local && q.Is(at.First+1, "=") && len(q.Syncs(fix.Function(wait), engine.RoleAcquire, "")) == 1 {
			return true
		}
	}
	return false
}

// capacity is the length, as it is written, of the array that the function of a statement fills, itself or by a call.
func (q *inquiry) capacity(at *fix.Statement) string {
	functions := []*fix.Statement{fix.Function(at)}
	for _, call := range q.Calls(functions[0].Span) {
		if callee := q.Definition(call.Name); callee != nil {
			functions = append(functions, callee)
		}
	}
	for _, function := range functions {
		for i := function.First; i < function.End; i++ {
			if !q.Is(i+1, "[") || !q.Is(q.Tokens[i+1].Closer+1, "=") || q.Tokens[i].Declared || q.Is(q.Tokens[i+1].Closer+2, "0", "-", "NULL") {
				continue
			}
			if declared := q.Variable(q.Text(i), i); q.Is(declared+1, "[") {
				return q.Code(outline.Span{First: declared + 2, End: q.Tokens[declared+1].Closer})
			}
		}
	}
	return ""
}

func (q *inquiry) semaphoresInOrder() []hw.Addr {
	return slices.SortedFunc(maps.Keys(q.semaphores), func(a, b hw.Addr) int {
		return cmp.Or(cmp.Compare(a.Pointer, b.Pointer), cmp.Compare(a.Space, b.Space))
	})
}

// swapped proposes that a semaphore has another's initial value.
func (q *inquiry) swapped(sem *history.Semaphore) (proposals []fix.Proposal) {
	mine, _ := q.count(sem.Init)
	for _, addr := range q.semaphoresInOrder() {
		other := q.semaphores[addr]
		if theirs, found := q.count(other.Init); found && other.Returned == 0 && (other.Initial() == 0) != (sem.Initial() == 0) && theirs != mine && len(proposals) < 2 {
			proposals = append(proposals, fix.Balanced(q.Exchange(mine, theirs))...)
		}
	}
	return proposals
}

// waitsFirst is a thread that waits just before the post that another waits for.
func (q *inquiry) waitsFirst(s *symptom, w *history.Op) []*Hypothesis {
	wait := q.use(w)
	next := q.SyncOf(fix.Sibling(wait, 1))
	at := slices.IndexFunc(s.stuck(), func(other *history.Op) bool {
		return other != w && next.Role == engine.RoleRelease && fix.Root(q.SyncOf(q.use(other)).Object) == fix.Root(next.Object)
	})
	if at < 0 || next.Object == q.SyncOf(wait).Object {
		return nil
	}
	other := s.stuck()[at]
	h := suppose(wrongOrder, s.Run, "waits-first", "function", w.Function(), "name", nameOf(w), "posted", nameOf(other), "other", other.Function())
	h.concerning(w.Place.Variable, other.Place.Variable).stepAt(w, q.outside(w), "waits-for-ever").line(q.Pos(next.First), note("comes-too-late", other))
	return []*Hypothesis{h.mendedBy(fix.Balanced(q.MoveBefore(next.In, wait)))}
}

// postsAnother supposes that a post of another semaphore was meant for the one that is awaited. The likeliest is that of a
// semaphore which more statements post than wait for, and of those, one that its own function has just waited on or
// whose waiter has since had more than it gave.
func (q *inquiry) postsAnother(s *symptom, w *history.Op, wait fix.Sync, posted bool) (found []*Hypothesis) {
	posts := distinct(nil, s.All(func(op *history.Op) bool { return op.Kind == engine.EventPost && op.Addr() != w.Addr() })...)
	for _, post := range posts {
		sync := q.SyncOf(q.use(post))
		surplus := len(q.alike(nil, engine.RoleRelease, sync.Object)) > len(q.alike(nil, engine.RoleAcquire, sync.Object))
		if len(sync.Args) == 0 || !surplus && fix.Root(sync.Object) != fix.Root(wait.Object) && (posted || q.semaphores[post.Addr()].IsLock()) {
			continue
		}
		h := suppose(wrongSignal, s.Run, "wrong-semaphore", "function", post.Function(), "name", nameOf(post), "awaited", nameOf(w), "other", w.Function())
		h.concerning(w.Place.Variable, post.Place.Variable).stepAt(post, q.outside(post), "posts")
		for _, pointer := range q.pointers(w, post, wait.Object) {
			h.mendedBy(fix.Balanced(q.Replace(sync.Args[0], pointer)))
		}
		if h.guessed(true); surplus && !posted && fix.Function(sync.In) != fix.Function(wait.In) {
			h.Guess = slices.ContainsFunc(found, func(h *Hypothesis) bool { return !h.Guess })
		}
		found = append(found, h)
	}
	return found
}

// neverPosts supposes that a post is missing: after the last one that a function makes, or after its critical section.
func (q *inquiry) neverPosts(s *symptom, w *history.Op, wait fix.Sync, posted bool) (found []*Hypothesis) {
	for _, last := range q.lastSyncs(wait) {
		at := q.at(last, min(q.outside(last), len(last.Stack)-1))
		h := suppose(missingSignal, s.Run, "missing-post", "function", last.Stack[q.outside(last)].Func.Name, "name", nameOf(w), "other", w.Function())
		h.concerning(w.Place.Variable).line(q.Pos(at.First), note("should-post", w))
		for _, pointer := range q.pointers(w, last, wait.Object) {
			h.mendedBy(fix.Balanced(q.Add(fix.Addition{Code: "sem_post(" + pointer + ")", Beside: at})))
		}
		found = append(found, h.guessed(true))
	}
	if !posted && len(found) > 0 {
		plain := *found[0]
		plain.Guess, plain.mayFollow, plain.Proposals = false, true, nil
		found = append(found, &plain)
	}
	return found
}

// lastSyncs gives, for each function that does not post an awaited semaphore, the last thing that it does to shared
// data or locks, or failing that prints. Those that do not wait for it either come first.
func (q *inquiry) lastSyncs(wait fix.Sync) (lasts []*history.Op) {
	latest := map[*isa.Func]*history.Op{}
	weight := func(op *history.Op) int {
		if op.Kind == engine.EventPrint {
			return q.use(op).First - len(q.Tokens)
		}
		return q.use(op).First
	}
	for _, op := range q.anywhere(func(op *history.Op) bool {
		return op.Thread > 0 && (op.Gives() || op.Writes() || op.Kind == engine.EventPrint)
	}) {
		function := op.Stack[q.outside(op)].Func
		own := fix.Function(q.use(op))
		syncs := len(q.Syncs(own, engine.RoleAcquire, ""))+len(q.Syncs(own, engine.RoleRelease, "")) > 0 || len(op.Stack) == 1
		if own != nil && syncs && len(q.alike(own, engine.RoleRelease, wait.Object)) == 0 && (latest[function] == nil || weight(op) > weight(latest[function])) {
			latest[function] = op
		}
	}
	rank := func(op *history.Op) int {
		if fix.Function(q.use(op)) == fix.Function(wait.In) {
			return len(q.Tokens) + q.use(op).First
		}
		return q.use(op).First
	}
	return slices.SortedFunc(maps.Values(latest), func(a, b *history.Op) int { return rank(a) - rank(b) })
}

// waitsOnAnother supposes that a wait names the wrong semaphore, if another is posted and never waited for, or was
// meant as a post.
func (q *inquiry) waitsOnAnother(s *symptom, w *history.Op, wait fix.Sync) (found []*Hypothesis) {
	if len(wait.Args) == 0 {
		return nil
	}
	for _, post := range q.Syncs(nil, engine.RoleRelease, "") {
		if len(q.alike(nil, engine.RoleAcquire, post.Object)) == 0 && post.Builtin == "sem_post" {
			h := suppose(wrongSignal, s.Run, "wrong-wait", "function", w.Function(), "name", nameOf(w), "posted", fix.Root(post.Object))
			h.concerning(w.Place.Variable).stepAt(w, q.outside(w), "waits-for-ever").line(q.Pos(post.First), note("posts-in-vain", nil))
			found = append(found, h.mendedBy(fix.Balanced(q.Replace(wait.Args[0], post.Object))).guessed(true))
		}
	}
	if wait.Name == "sem_wait" && len(q.alike(nil, engine.RoleAcquire, wait.Object)) > len(q.alike(nil, engine.RoleRelease, wait.Object)) {
		h := suppose(wrongSignal, s.Run, "wait-for-post", "function", w.Function(), "name", nameOf(w)).concerning(w.Place.Variable)
		found = append(found, h.stepAt(w, q.outside(w), "waits-for-ever").mendedBy(fix.Balanced(q.Rename(wait.Call, "sem_post"))).guessed(true))
	}
	return found
}

// startsTooHigh guesses that a semaphore which some of these ops have passed lets too many through.
func (q *inquiry) startsTooHigh(r *history.Run, passed []*history.Op) (found []*Hypothesis) {
	for _, take := range distinct(nil, passed...) {
		sem := q.semaphores[take.Addr()]
		count, known := q.count(sem.Init)
		if !known || sem.Initial() == 0 || sem.IsLock() && sem.Initial() == 1 || slices.ContainsFunc(found, func(h *Hypothesis) bool { return h.firstLine().Line == sem.Init.Pos.Line }) {
			continue
		}
		h := suppose(initialValue, r, "starts-too-high", "name", nameOf(take), "value", sem.Initial(), "function", take.Function()).concerning(take.Place.Variable)
		h.step(r.First(-1, func(op *history.Op) bool { return op.Builtin == sem.Init.Builtin && op.Addr() == take.Addr() }), "starts").stepAt(take, q.outside(take), "gets-through")
		if smaller, has := q.WithoutOffset(count); has {
			h.mendedBy(fix.Balanced(q.Replace(count, smaller)))
		}
		switch capacity := q.capacity(q.use(take)); {
		case sem.IsLock() && len(q.anywhere(func(op *history.Op) bool {
			return op.Takes() && op.Addr() != take.Addr() && op.Holding(take.Addr()) != nil
		})) > 0:
		case sem.IsLock() && q.guardsOneWrite(take) && (q.Code(count) == strconv.Itoa(sem.Initial()) || sem.Initial() >= q.mostThreads()-1):
			h.mendedBy(fix.Balanced(q.Replace(count, "1")))
		case sem.IsLock():
		case capacity != "":
			h.mendedBy(fix.Balanced(q.Replace(count, capacity)))
		default:
			h.mendedBy(fix.Balanced(q.Replace(count, "0")), q.swapped(sem))
		}
		found = append(found, h.guessed(true))
	}
	return found
}

// guardsOneWrite reports whether no variable is written by two statements while a semaphore is held. One that is, as when
// threads count themselves in and out, shows that several are meant to be inside.
func (q *inquiry) guardsOneWrite(take *history.Op) bool {
	writers := map[hw.Addr]*fix.Statement{}
	for _, op := range q.anywhere(func(op *history.Op) bool { return op.Writes() && op.Holding(take.Addr()) != nil }) {
		if first := writers[op.Addr()]; first != nil && first != q.in(op) && op.Stack[0].Func == take.Stack[0].Func && fix.Function(first) == fix.Function(q.in(op)) {
			return false
		}
		writers[op.Addr()] = q.in(op)
	}
	return true
}

// miscounted is a barrier that is set up for more or fewer threads than ever wait at it.
func (q *inquiry) miscounted(r *history.Run, barrier *history.Op) []*Hypothesis {
	init := r.First(-1, func(op *history.Op) bool { return op.Builtin == "pthread_barrier_init" && op.Addr() == barrier.Addr() })
	count, known := q.count(init)
	if !known {
		return nil
	}
	users, function := 0, barrier.Stack[0].Func
	for _, run := range q.runs {
		threads := map[int]bool{}
		for _, op := range run.Ops {
			if op.Builtin == barrier.Builtin && op.Addr() == barrier.Addr() || op.Stack[0].Func == function {
				threads[op.Thread] = true
			}
		}
		users = max(users, len(threads))
	}
	if int(int32(init.Args[2])) == users {
		return nil
	}
	h := suppose(barrierCount, r, "barrier-count", "name", nameOf(barrier), "value", int32(init.Args[2]), "count", users).concerning(barrier.Place.Variable)
	h.step(init, "sets-up")
	var counts []string
	if plain, has := q.WithoutOffset(count); has {
		counts = append(counts, plain)
	}
	for _, create := range q.CallsTo("pthread_create") {
		if loop := fix.Loop(create.In); loop != nil && q.Is(q.Until(loop.Test.First, "<", ";"), "<") {
			bound := q.Code(outline.Span{First: q.Until(loop.Test.First, "<") + 1, End: loop.Test.End})
			counts = append(counts, bound, bound+" + 1")
		}
	}
	for _, text := range slices.Compact(append(counts, strconv.Itoa(users))) {
		h.mendedBy(q.Replace(count, text))
	}
	return []*Hypothesis{h}
}

// unmet is a barrier that too few threads come to.
func (q *inquiry) unmet(s *symptom, w *history.Op) []*Hypothesis {
	if w.Wait != sys.OnBarrier {
		return nil
	}
	if found := q.miscounted(s.Run, w); found != nil {
		return found
	}
	wait := q.at(w, 0)
	for id := range s.End.Threads() {
		first := s.First(-1, func(op *history.Op) bool { return op.Thread == id && op.Stack[0].Func == w.Stack[0].Func })
		if first == nil || s.position(id) != nil && s.position(id).Stack[0] == w.Stack[0] || fix.Function(wait) == nil {
			continue
		}
		if skip := q.bypass(s, &history.Op{Event: first.Event}, fix.Function(wait), []*fix.Statement{wait}); skip != nil {
			h := suppose(missingBarrier, s.Run, "skips-barrier", "function", w.Stack[0].Func.Name, "name", nameOf(w)).concerning(w.Place.Variable)
			h.line(q.Pos(skip.First), note("skips-barrier", w))
			if skip.Kind == outline.If {
				return []*Hypothesis{h.mendedBy(q.MoveAfter(wait, skip))}
			}
			return []*Hypothesis{h.mendedBy(q.FreeOnPath(skip, q.Code(wait.Span)+";"))}
		}
	}
	return nil
}
