package space

// Dependency tracking. The engine runs behind a lens that fetches each column from the state in hand when a move first
// needs it. The moves of an actor are a function of the columns fetched, so they can be cached for every state that
// agrees on those columns.

import (
	"slices"

	"molinete/internal/check/property"
	"molinete/internal/engine"
)

// learner asks the engine what threads can do. Each worker owns one, since a lens and its machine serve one at a time.
type learner struct {
	*shared
	lens *engine.Lens

	state   []uint64       // nil while the first state is being made
	assumed map[int]string // if set, the only columns that may be fetched
	strayed bool           // another one was
	depends []int
	marks   []int // by column: the round in which it last became a dependency
	round   int

	thread    int
	enabled   *Enabled
	writes    [][]write
	step      Step          // the one being put together
	before    engine.Status // of the thread, ahead of its last move
	branching int           // the merged choices that the step is inside
	cells     []int
	scratch   []byte
	printed   []byte // by the last move
	covering
}

func (l *learner) fetch(column int) string {
	d := l.columns.dictionary(column)
	if value, ok := l.assumed[column]; ok {
		return value
	}
	if l.strayed = true; l.state == nil {
		return d.values[0]
	}
	for len(l.marks) <= column {
		l.marks = append(l.marks, 0)
	}
	if l.marks[column] != l.round {
		l.marks[column] = l.round
		l.depends = append(l.depends, column)
	}
	return d.values[l.columns.fields[column].get(l.state)]
}

// open starts from the given machine, merges what it can of main's first steps, and makes the result every column's first value.
func (l *learner) open() {
	l.state, l.thread, l.enabled = nil, 0, nil
	l.lens.Reset()
	l.lens.Start(l.machine)
	l.keepAsFirst()
	l.replay(nil)
	l.extend(false)
	l.opening, l.threads = l.step, l.lens.Machine.Threads()
	l.keepAsFirst()
}

func (l *learner) keepAsFirst() {
	l.lens.Written(func(column int, value []byte) { l.columns.dictionary(column).values[0] = string(value) })
}

// lookAt makes the lens stand for a state, on no column of which anything depends yet.
func (l *learner) lookAt(state []uint64) {
	l.state, l.depends = state, l.depends[:0]
	l.round++
	l.lens.Reset()
}

// learn asks the engine for an actor's enabled moves in a state, and caches them.
func (l *learner) learn(actor int, state []uint64) int32 {
	m := l.lens.Machine
	l.thread, l.enabled, l.writes = actor/l.actors, &Enabled{}, l.writes[:0]
	l.lookAt(state)
	var room [8]engine.Move
	var moves []engine.Move
	if actor%l.actors == 0 {
		l.enabled.Held, l.enabled.Standing = slices.Clone(m.Thread(l.thread).Held), property.StandingOf(m, l.thread)
		moves = l.signalMoves(m.ThreadMoves(l.thread, room[:0]))
		if l.checkAnonymous(); l.enabled.Role == engine.RoleJoin && l.thread != 0 {
			l.distrustMain()
		}
	} else {
		l.enabled.Buffered = property.Buffered(m, l.thread)
		moves = m.DrainMoves(l.thread, room[:0])
	}
	if l.NoSpurious {
		moves = slices.DeleteFunc(moves, func(move engine.Move) bool { return move.Kind == engine.Spurious })
	}
	for i, move := range moves {
		if i > 0 {
			l.lens.Reset()
		}
		l.step = Step{Action: property.Action{Thread: l.thread}}
		l.take(move)
		l.extend(true)
	}
	l.Learnt += 1 + len(l.depends)/8
	header := l.remember(l.enabled, actor, l.writes)
	l.cache.forest.file(actor, header, l.depends, l.columns.fields, state)
	return header
}

// signalMoves appends the signals that may come from outside to the thread's process. A run has at most one.
func (l *learner) signalMoves(to []engine.Move) []engine.Move {
	if m := l.lens.Machine; !l.NoSpurious && !m.Signalled() {
		return m.SignalMoves(l.thread, to)
	}
	return to
}

// replay starts the step in hand again, with these moves.
func (l *learner) replay(moves []engine.Move) {
	l.lens.Reset()
	l.step = Step{Action: property.Action{Thread: l.thread}}
	for _, move := range moves {
		l.take(move)
	}
}

// take adds a move to the step in hand. It reports whether all that the move used is independent of other threads.
func (l *learner) take(move engine.Move) (independent bool) {
	m := l.lens.Machine
	step := &l.step
	l.Learnt++
	l.heedContext()
	var use signature
	var held int
	if move.Kind != engine.Drain {
		l.before = m.Status(l.thread)
		step.Rests = step.Rests || len(step.Moves) == 0 && property.MayIdle(m, &l.before)
		use, held = l.signatureAhead(), l.locksHeld()
		l.threadEnded = l.threadEnded || l.before.Role == engine.RoleEnd
	}
	if move.Kind == engine.Compute {
		l.Learnt += computeWeight
	}
	step.Moves, l.printed = append(step.Moves, move), l.printed[:0]
	l.lens.Accesses()
	step.absorb(step.Take(m, move, l.Apply))
	l.checkEffects(step.Effects)
	if ending := m.Ending(); ending != nil {
		if step.rare().Ending = ending; ending.Kind == engine.Exited {
			step.Outcome, step.AtEnd = m.Outcome(), l.judgeEnd()
		}
	}
	if m.Output != nil {
		l.notePrints()
	}
	return move.Kind == engine.Drain || l.recordAccesses(use, held)
}

func (l *learner) heedContext() {
	if l.interruptible && l.Context.Err() != nil {
		panic(interruption{})
	}
}

// checkEffects looks for moves that can see what the reductions hide.
func (l *learner) checkEffects(effects engine.Effects) {
	if effects&engine.Flushed != 0 && !l.locksets.flushed {
		l.locksets.flushed = true
		l.restartWithout(0)
	}
	if effects&engine.NamedThread != 0 && l.thread != 0 && !l.locksets.threadsNamed {
		l.locksets.threadsNamed = true
		l.restartWithout(Symmetry)
	}
	if effects&engine.SawWaiter != 0 && l.Reductions != 0 {
		l.restartWithout(AllReductions) // any step of a thread may bring it to where it blocks
	}
}

func (s *Step) absorb(result *engine.Result) {
	switch {
	case result.Effects&engine.Sampled != 0:
		s.rare().Sampled = result.Label
	case result.Effects&engine.Possible != 0:
		s.rare().Possible = appendNew(s.rare().Possible, result.Label)
	case result.Label != "":
		s.rare().Reached = appendNew(s.rare().Reached, result.Label)
	}
}

func appendNew[T comparable](list []T, item T) []T {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

// finish adds the step in hand to the enabled ones, with the columns that it changes.
func (l *learner) finish() {
	var writes []write
	l.noteNovelty()
	if l.lens.Machine.Ending() == nil {
		l.checkAnonymous()
		l.lens.Written(func(column int, value []byte) {
			id := l.columns.intern(column, value)
			read := column < len(l.marks) && l.marks[column] == l.round
			if !read || uint64(id) != l.columns.fields[column].get(l.state) {
				writes = append(writes, write{int32(column), id})
				l.checkChange(l.lens.Part(column), read && l.columns.dictionary(column).values[l.columns.fields[column].get(l.state)] != "")
			}
		})
	} else if l.step.Outcome != "" {
		l.cache.bytes += len(l.step.Outcome)
	}
	l.enabled.Steps, l.writes = append(l.enabled.Steps, l.step), append(l.writes, writes)
}

// checkChange looks at a part that a step changes, for threads that it makes and assumptions that it breaks.
func (l *learner) checkChange(part engine.Part, existed bool) {
	switch id := int(part.Key.A); part.Kind {
	case engine.PartThread:
		l.threads = max(l.threads, id+1)
		if id != l.thread && existed && id < engine.FirstReusedID && l.Reductions != 0 {
			l.restartWithout(AllReductions) // one thread reaches into another, so any step of that one may be observed
		}
	case engine.PartThreadCount:
		if l.thread != 0 {
			l.distrustMain()
		}
	case engine.PartArena:
		if l.symmetry.members&threadBit(int(part.Key.B)-firstThreadArena) != 0 {
			l.restartWithout(Symmetry)
		}
	default:
	}
}
