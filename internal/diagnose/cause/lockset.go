package cause

// Which accesses lack the lock that the others have, as in Eraser's lockset algorithm.

import (
	"cmp"
	"slices"
	"strings"

	"molinete/internal/diagnose/fix"
	"molinete/internal/diagnose/history"
	"molinete/internal/engine"
	"molinete/internal/isa"
	"molinete/internal/lang/c/outline"
)

// concurrent lists the accesses to some locations that are made while several threads are at work, the racing ones first.
func (q *inquiry) concurrent(group []*location) (ops []*history.Op) {
	for _, l := range group {
		ops = distinct(ops, l.ops()...)
	}
	for _, r := range q.runs {
		others := 0
		for _, op := range r.Ops {
			switch {
			case op.Kind == engine.EventSpawn:
				others++
			case op.Kind == engine.EventJoin || op.Builtin == "wait" || op.Builtin == "waitpid":
				others--
			case (op.Reads() || op.Writes()) && (op.Thread > 0 || others > 0) && slices.ContainsFunc(group, func(l *location) bool { return l.addrs[op.Addr()] }):
				if op.Thread > 0 || slices.ContainsFunc(ops, func(known *history.Op) bool {
					return known.Stack.Top().Func == op.Stack.Top().Func && q.in(known) == q.in(op)
				}) {
					ops = distinct(ops, op)
				}
			}
		}
	}
	return ops
}

// usual is the hold of the lock under which most of some accesses are made, or nil. Of two, it is the one that
// guards more elsewhere, and then the one that comes first in the text.
func (q *inquiry) usual(ops []*history.Op) (best *history.Hold) {
	most := 0
	for _, op := range ops {
		for _, hold := range op.Held {
			if sem := q.semaphores[hold.Addr()]; sem != nil && (sem.Initial() > 1 || hold.Shared && best != nil && !best.Shared) {
				continue
			}
			statements := map[*fix.Statement]bool{}
			for _, other := range ops {
				if holdsLike(other, hold) != nil {
					statements[q.in(other)] = true
				}
			}
			if len(statements) > most || best != nil && best.Shared && !hold.Shared || len(statements) == most && q.use(hold.Acquire).First < q.use(best.Acquire).First {
				best, most = hold, len(statements)
			}
		}
	}
	return best
}

// holdsLike gives an op's hold of the same lock, or of the same field of another object.
func holdsLike(op *history.Op, hold *history.Hold) *history.Hold {
	for _, own := range op.Held {
		field := own.Addr().Pointer.Base() == op.Addr().Pointer.Base() && fix.Root(own.Acquire.Place.Name) == fix.Root(hold.Acquire.Place.Name)
		if own.Addr() == hold.Addr() || field || own.Acquire.Pos == hold.Acquire.Pos && len(own.Acquire.Stack) == 1 {
			return own
		}
	}
	return nil
}

func (q *inquiry) unguarded(group []*location) []*Hypothesis {
	ops := q.concurrent(group)
	hold := cmp.Or(q.usual(q.concurrent(group[:1])), q.usual(ops))
	if h := q.notExclusive(group[0]); h != nil {
		return []*Hypothesis{h}
	}
	bare := slices.DeleteFunc(slices.Clone(ops), func(op *history.Op) bool { return hold != nil && holdsLike(op, hold) != nil })
	if len(bare) == 0 {
		hold, bare = nil, ops
	}
	guilty := q.guiltiest(group[0], bare)
	name := plainName(guilty)
	var h *Hypothesis
	switch wrong := exclusive(guilty); {
	case hold == nil && q.isFlag(group[0], ops):
		h = suppose(missingAtomic, nil, "missing-atomic", "name", name).step(guilty, verb(guilty))
		h.mendedBy(q.MakeAtomic(fix.Root(name), q.Token(guilty.Pos)))
	case hold == nil:
		h = suppose(missingLock, nil, "missing-lock", "name", name, "function", guilty.Function()).step(guilty, "no-lock")
	case wrong != nil && q.taker(wrong) == guilty.Stack.Top().Func:
		h = suppose(wrongLock, nil, "wrong-lock", "name", name, "function", guilty.Function(), "held", nameOf(wrong.Acquire), "lock", nameOf(hold.Acquire))
		h.stepAt(wrong.Acquire, q.outside(wrong.Acquire), "takes").stepAt(hold.Acquire, q.outside(hold.Acquire), "takes").step(guilty, verb(guilty))
		for _, lock := range q.spell(hold.Acquire, guilty) {
			h.mendedBy(q.SwitchLock(q.takesOf(bare, wrong), lock))
		}
	case !guilty.Writes() && q.actsLater(guilty, ops) != nil:
		act := q.actsLater(guilty, ops)
		h = suppose(checkThenAct, nil, "tests-unlocked", "name", name, "function", guilty.Function(), "lock", nameOf(hold.Acquire))
		h.step(guilty, "tests").step(act, "acts").mendedBy(q.widen(guilty, act, hold))
	default:
		h = suppose(missingLock, nil, "outside-lock", "name", name, "function", guilty.Function(), "lock", nameOf(hold.Acquire))
		h.step(guilty, "without", "lock", nameOf(hold.Acquire)).stepAt(hold.Acquire, q.outside(hold.Acquire), "takes-elsewhere")
	}
	for _, op := range group[0].ops() {
		h.step(op, verb(op))
	}
	for _, lock := range q.candidates(hold, guilty, name) {
		h.mendedBy(q.guardsFor(group[0], bare, lock, name, hold != nil))
	}
	return []*Hypothesis{h}
}

// taker is the function whose statement takes a lock.
func (q *inquiry) taker(hold *history.Hold) *isa.Func {
	return hold.Acquire.Stack[q.outside(hold.Acquire)].Func
}

func exclusive(op *history.Op) *history.Hold {
	for _, hold := range slices.Backward(op.Held) {
		if !hold.Shared {
			return hold
		}
	}
	return nil
}

// guiltiest picks the access to point at: the test on which a later write rests, or else the write that loses an
// update, or else any write.
func (q *inquiry) guiltiest(l *location, bare []*history.Op) *history.Op {
	score := func(op *history.Op) (points int) {
		if l.addrs[op.Addr()] {
			points += 8
		}
		if l.sites[op.Pos] {
			points += 4
		}
		if op.Writes() {
			points += 2
		}
		if l.harm != nil && l.harm.lost != nil && l.harm.lost.Write.Pos == op.Pos {
			points++
		}
		return points
	}
	return slices.MaxFunc(bare, func(a, b *history.Op) int { return score(a) - score(b) })
}

// isFlag reports whether a location is one that a loop tests and that is only ever set to constants.
func (q *inquiry) isFlag(l *location, ops []*history.Op) bool {
	return !l.readsAndWrites() && len(l.addrs) == 1 && slices.ContainsFunc(ops, func(op *history.Op) bool {
		return l.addrs[op.Addr()] && q.in(op).Kind == outline.While && q.InTest(q.Token(op.Pos))
	})
}

// notExclusive is a race under a lock that keeps nobody out: one that is only held for reading, or of which each
// thread has its own.
func (q *inquiry) notExclusive(l *location) *Hypothesis {
	for _, race := range l.races {
		write, other := race.First, race.Second
		if !write.Writes() {
			write, other = other, write
		}
		for _, hold := range write.Held {
			take := hold.Acquire
			if hold.Shared && q.semaphores[hold.Addr()] == nil && other.Holding(hold.Addr()) != nil {
				call, _ := q.CallAt(take.Pos, take.Builtin)
				h := suppose(wrongLock, nil, "read-lock", "name", plainName(write), "function", write.Function(), "lock", nameOf(take))
				return h.step(take, "takes").step(write, "writes").mendedBy(q.Rename(call, "pthread_rwlock_wrlock"))
			}
			twin := func(theirs *history.Hold) bool {
				return theirs.Addr() != hold.Addr() && slices.Equal(theirs.Acquire.Stack, take.Stack)
			}
			if slices.ContainsFunc(other.Held, twin) && other.Holding(hold.Addr()) == nil && q.taker(hold) == write.Stack.Top().Func {
				return q.ownLock(write, take)
			}
		}
	}
	return nil
}

func (q *inquiry) ownLock(write, take *history.Op) *Hypothesis {
	at := q.use(take)
	object := q.SyncOf(at).Object
	h := suppose(wrongLock, nil, "own-lock", "name", plainName(write), "lock", strings.TrimPrefix(object, "&"), "function", write.Function())
	if declared, local := q.Local(fix.Root(object), at.First); local && !strings.ContainsAny(object, ".>[") {
		h.line(q.Pos(declared), note("one-each", nil, "name", fix.Root(object)))
	}
	h.stepAt(take, q.outside(take), "takes").step(write, "writes")
	lock := q.NewLock(plainName(write))
	return h.mendedBy(q.ShareLock(at), q.Guard([]fix.Stretch{fix.Over(q.in(write))}, lock, nil, plainName(write)))
}

// takesOf lists the statements that take a lock for some accesses.
func (q *inquiry) takesOf(ops []*history.Op, like *history.Hold) (takes []*fix.Statement) {
	for _, op := range ops {
		if hold := op.Holding(like.Addr()); hold != nil && !slices.Contains(takes, q.use(hold.Acquire)) {
			takes = append(takes, q.use(hold.Acquire))
		}
	}
	return takes
}

// actsLater finds the guarded write that follows an unguarded read in its function, or in what that calls.
func (q *inquiry) actsLater(read *history.Op, ops []*history.Op) *history.Op {
	for _, op := range ops {
		depth := history.Diverge(read.Stack, op.Stack)
		test := q.at(read, depth)
		decides := q.InTest(q.Token(read.Stack[depth].Pos)) || q.Mentions(q.head(test), "=")
		if op.Writes() && len(op.Held) > 0 && op.Addr() == read.Addr() && op.Stack[0].Func == read.Stack[0].Func && decides && q.at(op, depth).First > test.First {
			return op
		}
	}
	return nil
}

// widen proposes to stretch the critical section of an act back over its test.
func (q *inquiry) widen(test, act *history.Op, usual *history.Hold) []fix.Proposal {
	depth := history.Diverge(test.Stack, act.Stack)
	section := []*fix.Statement{q.at(test, depth), q.at(act, depth)}
	hold := cmp.Or(holdsLike(act, usual), act.Held[0])
	lock, known := q.LockAs(q.use(hold.Acquire))
	if release := q.releaseOf(hold); release != nil && known && q.outside(hold.Acquire) == depth {
		return q.Guard([]fix.Stretch{fix.Over(append(section, q.use(hold.Acquire), q.at(release, depth))...)}, lock, nil, plainName(test))
	}
	return q.Guard([]fix.Stretch{fix.Over(section...)}, q.NewLock(plainName(test)), nil, plainName(test))
}

// spell gives the ways to write the lock that one op takes, at the place of another.
func (q *inquiry) spell(acquire, near *history.Op) (locks []fix.Lock) {
	lock, known := q.LockAs(q.use(acquire))
	written := q.SyncOf(q.use(acquire)).Object
	if known && (!strings.ContainsAny(written, ".>[") || fix.Function(q.use(acquire)) == fix.Function(q.in(near))) {
		locks = append(locks, lock)
	}
	for _, pointer := range q.pointers(acquire, near, written) {
		if other := fix.LockBy(acquire.Builtin, pointer); len(locks) == 0 || locks[0].Name != other.Name {
			locks = append(locks, other)
		}
	}
	return locks
}

// candidates lists the locks to guard an access with: the one that the others hold, or else one that the program has and
// never takes, or else a new one.
func (q *inquiry) candidates(usual *history.Hold, access *history.Op, name string) (locks []fix.Lock) {
	if usual != nil {
		return q.spell(usual.Acquire, access)
	}
	for i, t := range q.Tokens {
		if !t.Declared || !q.Is(i-1, "pthread_mutex_t") || q.Is(i+1, "[") || len(q.alike(nil, engine.RoleAcquire, t.Text)) > 0 {
			continue
		}
		if field := strings.LastIndexAny(access.Code, ".>"); q.Declaration(t.Text, q.Token(access.Pos)) == i {
			locks = append(locks, fix.LockBy("", "&"+t.Text))
		} else if field >= 0 {
			locks = append(locks, fix.LockBy("", "&"+access.Code[:field+1]+t.Text))
		}
	}
	if q.report.Start.Has(isa.StartsProcess) { // a new mutex would not be shared
		return locks
	}
	return append(locks, q.NewLock(name))
}

// guards proposes critical sections round some accesses: the smallest that keep a read with its write, then one for each
// function, and then the same in the functions that call those.
func (q *inquiry) guards(bare []*history.Op, lock fix.Lock, name string) (proposals []fix.Proposal) {
	var tried [][]fix.Stretch
	for _, up := range []int{0, 1} {
		var accesses []fix.Access
		for _, op := range bare {
			accesses = append(accesses, fix.Access{In: q.at(op, max(0, len(op.Stack)-1-up)), Writes: op.Writes()})
		}
		for _, whole := range []bool{false, true} {
			stretches := fix.Stretches(accesses, whole)
			if !slices.ContainsFunc(tried, func(known []fix.Stretch) bool { return slices.Equal(known, stretches) }) {
				tried, proposals = append(tried, stretches), append(proposals, q.Guard(stretches, lock, accesses, name)...)
			}
		}
	}
	return proposals
}

// guardsFor proposes to guard all the bare accesses, or only those to the gravest location, from which the other races may
// follow. That comes first if a lock is there already, or if the rest of a loop's turn is work that should stay parallel.
func (q *inquiry) guardsFor(gravest *location, bare []*history.Op, lock fix.Lock, name string, locked bool) []fix.Proposal {
	all := q.guards(bare, lock, name)
	fewer := slices.DeleteFunc(slices.Clone(bare), func(op *history.Op) bool { return !gravest.addrs[op.Addr()] })
	switch {
	case len(fewer) == len(bare):
		return all
	case locked || slices.ContainsFunc(fewer, func(op *history.Op) bool { return q.in(op).Kind == outline.While }):
		return append(q.guards(fewer, lock, name), all...)
	default:
		return append(all, q.guards(fewer, lock, name)...)
	}
}
