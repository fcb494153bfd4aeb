package cause

// Why a thread sleeps on a condition for ever, or goes on when it should not. What it waits for is the variables that
// it read between taking the mutex and going to sleep.

import (
	"slices"
	"strings"

	"molinete/internal/diagnose/fix"
	"molinete/internal/diagnose/history"
	"molinete/internal/engine"
	"molinete/internal/engine/sys"
	"molinete/internal/lang/c/outline"
)

func isConditionWait(op *history.Op) bool {
	builtin := sys.Library[op.Builtin]
	return builtin != nil && builtin.Role == engine.RoleWait
}

func fallsAsleep(op *history.Op) bool { return op.Kind == engine.EventRelease && isConditionWait(op) }

// guard is the innermost if or while round a wait that comes after the taking of its mutex, or nil.
func (q *inquiry) guard(sleep *history.Op) *fix.Statement {
	wait := q.use(sleep)
	for at := range wait.Outwards() {
		takes := slices.ContainsFunc(q.Syncs(at, engine.RoleAcquire, ""), func(take fix.Sync) bool { return take.First < wait.First })
		if takes {
			break
		}
		if at.Kind == outline.If || at.Kind == outline.While || at.Kind == outline.Do || at.Kind == outline.For && at.Init.End == at.Init.First {
			return at
		}
	}
	return nil
}

// tested lists the reads by which a thread decided to go to sleep.
func (q *inquiry) tested(r *history.Run, sleep *history.Op) (reads []*history.Op) {
	guard := q.guard(sleep)
	for _, op := range slices.Backward(r.Ops[:sleep.Index]) {
		if op.Thread != sleep.Thread {
			continue
		}
		if guard == nil || op.Kind == engine.EventAcquire && (len(reads) > 0 || isConditionWait(op)) {
			break
		}
		inGuard := slices.ContainsFunc(op.Stack, func(f history.Frame) bool { return fix.Contains(guard, q.Statement(f.Pos)) })
		if op.Reads() && inGuard && op.Place.Type != nil && q.in(op) != q.in(sleep) {
			reads = append(reads, op)
		} else if !inGuard {
			break
		}
	}
	return reads
}

// untested finds a thread that woke and went on without testing again.
func (q *inquiry) untested(s *symptom, guess bool) []*Hypothesis {
	var found []*Hypothesis
	for _, sleep := range slices.Backward(s.All(fallsAsleep)) {
		guard := q.guard(sleep)
		wake := s.First(sleep.Index, func(op *history.Op) bool { return op.Thread == sleep.Thread && op.Kind == engine.EventAcquire })
		if wake == nil || guard == nil || guard.Kind != outline.If || q.retests(s, sleep, wake, guard) {
			continue
		}
		reads := q.tested(s.Run, sleep)
		var thief *history.Op
		same := !slices.ContainsFunc(reads, func(read *history.Op) bool {
			write := s.Last(wake.Index, func(op *history.Op) bool { return op.Writes() && op.Addr() == read.Addr() })
			if write != nil && write.Index > sleep.Index {
				thief = write
			}
			return write != nil && write.Value.Bits != read.Value.Bits
		})
		h := suppose(ifForWhile, s.Run, "if-for-while", "function", sleep.Stack[q.outside(sleep)].Func.Name, "test", q.Code(guard.Test))
		h.line(q.Pos(guard.First), note("tests-once", sleep)).stepAt(sleep, q.outside(sleep), "sleeps").step(thief, "writes").step(wake, "wakes")
		h.ending(s).mendedBy(q.IfToWhile(guard)).guessed(guess || !same || len(reads) == 0)
		for _, other := range q.Syncs(nil, engine.RoleWait, "") { // the same mistake is often made on both sides
			if twin := other.In.Within(outline.If); twin != nil && twin != guard && (fix.Loop(other.In) == nil || fix.Contains(fix.Loop(other.In), twin)) {
				h.mendedBy(q.IfToWhile(guard, twin))
			}
		}
		if !h.Guess {
			return []*Hypothesis{h}
		}
		if !slices.ContainsFunc(found, func(known *Hypothesis) bool { return known.firstLine() == h.firstLine() }) {
			found = append(found, h)
		}
	}
	return found
}

// retests reports whether a loop round the if brought the thread back to its test before it did anything.
func (q *inquiry) retests(s *symptom, sleep, wake *history.Op, guard *fix.Statement) bool {
	next := s.First(wake.Index, func(op *history.Op) bool { return op.Thread == sleep.Thread && op.Kind != engine.EventPrint })
	return next != nil && next.Reads() && slices.ContainsFunc(next.Stack, func(f history.Frame) bool {
		at := q.Statement(f.Pos)
		return at == guard || at.IsLoop() && fix.Contains(at, guard)
	})
}

func (q *inquiry) unsignalled(s *symptom, w *history.Op) []*Hypothesis {
	sleep := s.Last(len(s.Ops), func(op *history.Op) bool { return op.Thread == w.Thread && fallsAsleep(op) })
	if w.Wait != engine.OnCondition || sleep == nil {
		return nil
	}
	signals := func(op *history.Op) bool { return op.Kind == engine.EventSignal && op.Addr() == w.Addr() }
	if q.guard(sleep) == nil {
		if early := s.Last(sleep.Index, signals); early != nil {
			return []*Hypothesis{q.tooEarly(s, w, sleep, early)}
		}
	}
	reads := q.tested(s.Run, sleep)
	changes := s.All(func(op *history.Op) bool {
		return op.Changes() && op.Thread != w.Thread && slices.ContainsFunc(reads, func(read *history.Op) bool { return read.Addr() == op.Addr() && read.Index < op.Index })
	})
	slices.Reverse(changes)
	var found []*Hypothesis
	for _, change := range distinct(nil, changes...) {
		if change.Index < sleep.Index {
			found = append(found, q.changedUnlocked(s, w, sleep, change))
		} else {
			found = append(found, q.untold(s, w, change)...)
		}
	}
	if other := s.Last(len(s.Ops), signals); other != nil && other.Index > sleep.Index && !broadcasts(other) {
		found = append(found, q.wakesOne(s, w, other).guessed(len(changes) == 0 && q.guard(sleep) != nil))
	}
	if len(changes) == 0 {
		found = append(found, q.neverTested(s, w, sleep)...)
	}
	if len(q.anywhere(signals)) == 0 && len(changes) == 0 {
		found = append(found, q.toAnother(s, w, q.anywhere(func(op *history.Op) bool { return op.Kind == engine.EventSignal }))...)
	}
	return found
}

func broadcasts(signal *history.Op) bool { return strings.Contains(signal.Builtin, "broadcast") }

// tooEarly is a wait that tests nothing, and so misses a signal that came before it.
func (q *inquiry) tooEarly(s *symptom, w, sleep, signal *history.Op) *Hypothesis {
	wait := q.use(w)
	h := suppose(lostSignal, s.Run, "lost-signal", "function", w.Stack[q.outside(w)].Func.Name, "name", nameOf(w), "other", signal.Function())
	h.concerning(w.Place.Variable).stepAt(w, q.outside(w), "waits-untested").stepAt(signal, q.outside(signal), "signals-nobody")
	for _, write := range slices.Backward(s.Ops[:signal.Index]) {
		if write.Thread != signal.Thread || !write.Changes() || write.Holding(sleep.Addr()) == nil || write.Builtin != "" {
			continue
		}
		first := s.First(-1, func(op *history.Op) bool {
			return op.Changes() && op.Addr() == write.Addr() && op.Thread == signal.Thread
		})
		if first.Index == write.Index && len(h.Proposals) < 3 {
			h.mendedBy(q.WaitWhile(wait, write.Place.Name+" == "+write.Old.String()), q.WaitWhile(wait, write.Code+" == "+write.Old.String()))
		}
	}
	if hold := sleep.Holding(sleep.Addr()); hold != nil {
		if lock, known := q.LockAs(q.use(hold.Acquire)); known {
			h.mendedBy(q.RememberSignal(wait, q.use(signal), lock, signal.Holding(sleep.Addr()) != nil, broadcasts(signal)))
		}
	}
	return h
}

// changedUnlocked is a change that came between a thread's test and its sleep, so that the signal found nobody.
func (q *inquiry) changedUnlocked(s *symptom, w, sleep, change *history.Op) *Hypothesis {
	h := suppose(lostSignal, s.Run, "changed-before-sleep", "function", change.Function(), "name", nameOf(change), "lock", nameOf(sleep), "other", w.Function())
	h.concerning(w.Place.Variable, change.Place.Variable)
	if change.Holding(sleep.Addr()) != nil { // then it is the test that was made without the mutex
		guard := q.guard(sleep)
		h = suppose(lostSignal, s.Run, "tested-before-lock", "function", w.Function(), "name", nameOf(change), "lock", nameOf(sleep))
		h.line(q.Pos(guard.First), note("tests-once", sleep))
	}
	h.step(change, "writes").step(sleep, "sleeps")
	if hold := sleep.Holding(sleep.Addr()); hold != nil {
		for _, lock := range q.spell(hold.Acquire, change) {
			h.mendedBy(q.Guard([]fix.Stretch{fix.Over(q.in(change))}, lock, nil, nameOf(change)))
		}
	}
	h.mayFollow = true
	return h
}

// untold is a change to what a sleeper waits for, after which nothing woke it.
func (q *inquiry) untold(s *symptom, w, change *history.Op) []*Hypothesis {
	end := len(s.Ops)
	if next := s.First(change.Index, func(op *history.Op) bool { return op.Thread == change.Thread && op.Kind == engine.EventAcquire }); next != nil {
		end = next.Index
	}
	sent := s.All(func(op *history.Op) bool {
		return op.Thread == change.Thread && op.Kind == engine.EventSignal && op.Index > change.Index && op.Index < end
	})
	if slices.ContainsFunc(sent, func(op *history.Op) bool { return op.Addr() == w.Addr() }) {
		return nil
	}
	found := q.toAnother(s, w, sent)
	at, condition := q.in(change), q.SyncOf(q.use(w)).Object
	h := suppose(missingSignal, s.Run, "missing-signal", "function", change.Function(), "name", nameOf(change), "condition", nameOf(w), "other", w.Function())
	h.concerning(w.Place.Variable)
	for _, skipped := range q.Syncs(fix.Function(at), engine.RoleSignal, condition) {
		if test := skipped.In.Within(outline.If); test != nil && !fix.Contains(test, at) && test.First > at.First && len(h.places) == 0 && fix.Loop(test) == fix.Loop(at) {
			h.line(q.Pos(test.First), note("skips-signal", w)).mendedBy(q.MoveAfter(skipped.In, test))
			if q.Is(skipped.First, "pthread_cond_signal") {
				h.mendedBy(q.Rename(skipped.Call, "pthread_cond_broadcast"))
			}
		}
	}
	h.step(change, "tells-nobody")
	for _, pointer := range q.pointers(w, change, condition) {
		for _, call := range []string{"pthread_cond_signal", "pthread_cond_broadcast"} {
			h.mendedBy(q.Add(fix.Addition{Code: call + "(" + pointer + ")", Beside: at}))
		}
	}
	// A change by the sleeper's own kind, such as another consumer, is not what it waits for.
	h.mayFollow = fix.Function(at) == fix.Function(q.use(w)) || slices.ContainsFunc(found, func(h *Hypothesis) bool { return !h.Guess })
	return append(found, h)
}

// toAnother supposes that some signals were meant for a sleeper's condition.
func (q *inquiry) toAnother(s *symptom, w *history.Op, signals []*history.Op) (found []*Hypothesis) {
	for _, signal := range signals {
		sync := q.SyncOf(q.use(signal))
		if len(sync.Args) == 0 {
			continue
		}
		h := suppose(wrongSignal, s.Run, "wrong-condition", "function", signal.Function(), "name", nameOf(signal), "condition", nameOf(w), "other", w.Function())
		h.concerning(w.Place.Variable, signal.Place.Variable).stepAt(signal, q.outside(signal), "signals")
		for _, pointer := range q.pointers(w, signal, q.SyncOf(q.use(w)).Object) {
			h.mendedBy(q.Replace(sync.Args[0], pointer))
		}
		// A function that signals the very condition that it waits on, and no other, has most likely mixed the two up.
		own := fix.Function(sync.In)
		found = append(found, h.guessed(len(q.Syncs(own, engine.RoleWait, sync.Object)) == 0 || len(q.Syncs(own, engine.RoleSignal, "")) > 1))
	}
	return found
}

func (q *inquiry) wakesOne(s *symptom, w, signal *history.Op) *Hypothesis {
	h := suppose(wrongSignal, s.Run, "wakes-one", "function", signal.Function(), "name", nameOf(w), "other", w.Function()).concerning(w.Place.Variable)
	h.stepAt(signal, q.outside(signal), "wakes-one")
	var all []fix.Call
	for _, op := range q.anywhere(func(op *history.Op) bool {
		return op.Kind == engine.EventSignal && op.Addr() == w.Addr() && !broadcasts(op)
	}) {
		call, found := q.CallAt(op.Pos, op.Builtin)
		if found && !slices.ContainsFunc(all, func(known fix.Call) bool { return known.First == call.First }) {
			all = append(all, call)
		}
	}
	broadcast := strings.Replace(signal.Builtin, "signal", "broadcast", 1)
	if call, found := q.CallAt(signal.Pos, signal.Builtin); found {
		h.mendedBy(q.Rename(call, broadcast))
	}
	if len(all) > 1 {
		h.mendedBy(q.RenameAll(all, broadcast))
	}
	return h
}

// neverTested is a sleeper that was woken to be told of a change, and went back to sleep because its test leaves that out.
func (q *inquiry) neverTested(s *symptom, w, sleep *history.Op) []*Hypothesis {
	guard, reads := q.guard(sleep), q.tested(s.Run, sleep)
	signal := s.Last(len(s.Ops), func(op *history.Op) bool { return op.Kind == engine.EventSignal && op.Addr() == w.Addr() })
	if guard == nil || signal == nil {
		return nil
	}
	change := s.Last(signal.Index, func(op *history.Op) bool { return op.Thread == signal.Thread && op.Changes() })
	if change == nil || change.Old.Bits != 0 || !broadcasts(signal) || slices.ContainsFunc(reads, func(read *history.Op) bool {
		return read.Place.Variable == change.Place.Variable && read.Addr() == change.Addr()
	}) {
		return nil
	}
	h := suppose(lostSignal, s.Run, "never-tested", "function", w.Function(), "name", nameOf(change), "test", q.Code(guard.Test)).concerning(w.Place.Variable)
	h.line(q.Pos(guard.First), note("leaves-out", change)).step(change, "writes").step(signal, "signals")
	h.mendedBy(q.Replace(guard.Test, q.Code(guard.Test)+" && !"+change.Place.Name), q.Replace(guard.Test, q.Code(guard.Test)+" && !"+change.Code))
	h.mayFollow = true
	return []*Hypothesis{h}
}

// pointers spells a pointer to the object of one op in the ways that might suit the code of another.
func (q *inquiry) pointers(object, near *history.Op, written string) (spellings []string) {
	if global, _ := q.report.Program.GlobalAt(object.Addr().Pointer); global == nil || strings.ContainsAny(object.Place.Name, ".") {
		code := near.Code
		if sync := q.SyncOf(q.use(near)); sync.Object != "" {
			code = strings.TrimPrefix(sync.Object, "&")
		}
		if field := strings.LastIndexAny(code, ".>"); field >= 0 && strings.ContainsAny(written, ".>") {
			spellings = append(spellings, "&"+code[:field+1]+written[strings.LastIndexAny(written, ".>")+1:])
		}
	}
	if written != "" && !slices.Contains(spellings, written) {
		spellings = append(spellings, written)
	}
	if global, _ := q.report.Program.GlobalAt(object.Addr().Pointer); global != nil && !strings.Contains(object.Place.Name, "[") && !slices.Contains(spellings, "&"+object.Place.Name) {
		spellings = append(spellings, "&"+object.Place.Name)
	}
	return spellings
}
