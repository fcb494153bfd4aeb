package space

// Asking the engine. The lens fetches the columns that it needs from the state in hand, and those become the
// dependencies of the offer.

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/hw"
)

type learner struct {
	state   []uint64       // nil while the first state is being made
	suppose map[int]string // if set, the only columns that may be fetched
	strayed bool           // another one was
	depends []int
	marks   []int // by column: the round in which it last became a dependency
	round   int

	thread    int
	offer     *Offer
	writes    [][]write
	step      Step          // the one being put together
	before    engine.Status // of the thread, ahead of its last move
	branching int           // the merged choices that the step is inside
	cells     []int
	scratch   []byte
}

func (s *Space) fetch(column int) string {
	l := &s.learner
	d := s.columns.dictionary(column)
	if value, ok := l.suppose[column]; ok {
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
	return d.values[s.columns.fields[column].get(l.state)]
}

// open boots the program, merges what it can of main's first steps, and makes the result every column's first value.
func (s *Space) open() {
	l := &s.learner
	l.state, l.thread, l.offer = nil, 0, nil
	s.lens.Reset()
	s.lens.Boot()
	s.keepAsFirst()
	s.replay(nil)
	s.extend(false)
	s.opening, s.threads = l.step, s.lens.Machine.Threads()
	s.keepAsFirst()
}

func (s *Space) keepAsFirst() {
	s.lens.Written(func(column int, value []byte) { s.columns.dictionary(column).values[0] = string(value) })
}

// learn asks the engine for an actor's offer in a state, and files it.
func (s *Space) learn(actor int, state []uint64) int32 {
	l, m := &s.learner, s.lens.Machine
	l.state, l.thread, l.depends, l.writes = state, actor/s.actors, l.depends[:0], l.writes[:0]
	l.round++
	l.offer = &Offer{}
	s.lens.Reset()
	var room [8]engine.Move
	var moves []engine.Move
	if actor%s.actors == 0 {
		t := m.Thread(l.thread)
		l.offer.Status, l.offer.Masked, l.offer.Held = m.Status(l.thread), t.Masked, slices.Clone(t.Held)
		moves = m.ThreadMoves(l.thread, room[:0])
		s.checkAnonymous()
	} else {
		for _, e := range m.StoreBuffer(l.thread).Entries {
			l.offer.Buffered = append(l.offer.Buffered, engine.Intent{Addr: e.Addr, Write: true, Atomic: e.Atomic})
		}
		moves = m.DrainMoves(l.thread, room[:0])
	}
	for i, move := range moves {
		if i > 0 {
			s.lens.Reset()
		}
		l.step = Step{Thread: l.thread}
		s.take(move)
		s.extend(true)
	}
	s.Learnt += 1 + len(l.depends)/8
	header := s.remember(l.offer, actor, l.writes)
	s.cache.forest.file(actor, header, l.depends, s.columns.fields, state)
	return header
}

// replay starts the step in hand again, with these moves.
func (s *Space) replay(moves []engine.Move) {
	s.lens.Reset()
	s.learner.step = Step{Thread: s.learner.thread}
	for _, move := range moves {
		s.take(move)
	}
}

// take adds a move to the step in hand. It reports whether all that the move used is independent of other threads.
func (s *Space) take(move engine.Move) (independent bool) {
	l, m := &s.learner, s.lens.Machine
	step := &l.step
	s.Learnt++
	var use signature
	if move.Kind == engine.Drain {
		step.rare().Drained = append(step.rare().Drained, m.StoreBuffer(l.thread).Entries[move.Choice].Addr)
	} else {
		l.before = m.Status(l.thread)
		step.Runs = step.Runs || move.Kind != engine.Switch && move.Kind != engine.Spurious
		step.Rests = step.Rests || len(step.Moves) == 0 && l.before.Resting
		use = s.signatureAhead()
	}
	if move.Kind == engine.Compute {
		s.Learnt += computeWeight
	}
	step.Moves = append(step.Moves, move)
	s.lens.Accesses()
	step.absorb(m.Apply(move))
	if step.Effects&engine.Flushed != 0 && !s.footprints.flushed {
		s.footprints.flushed = true
		s.retreat(0)
	}
	if ending := m.Ending(); ending != nil {
		if step.rare().Ending = ending; ending.Kind == engine.Exited {
			step.Outcome = m.Outcome()
		}
	}
	return move.Kind == engine.Drain || s.recordFootprint(use)
}

func (s *Step) absorb(result *engine.Result) {
	s.Effects |= result.Effects
	switch {
	case result.Effects&engine.Sampled != 0:
		s.rare().Sampled = result.Label
	case result.Effects&engine.Possible != 0:
		s.rare().Possible = appendNew(s.rare().Possible, result.Label)
	case result.Label != "":
		s.rare().Reached = appendNew(s.rare().Reached, result.Label)
	}
	if result.ReadStale != (hw.Addr{}) {
		s.rare().ReadStale = appendNew(s.rare().ReadStale, result.ReadStale)
	}
	if result.Overwrote != (hw.Addr{}) && (s.Rare == nil || len(s.Overwrote) < longestMerge/64) {
		s.rare().Overwrote = appendNew(s.rare().Overwrote, result.Overwrote)
	}
}

func appendNew[T comparable](list []T, item T) []T {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

// finish adds the step in hand to the offer, with the columns that it changes.
func (s *Space) finish() {
	l := &s.learner
	var writes []write
	if s.lens.Machine.Ending() == nil {
		s.checkAnonymous()
		s.lens.Written(func(column int, value []byte) {
			id := s.columns.intern(column, value)
			read := column < len(l.marks) && l.marks[column] == l.round
			if !read || uint64(id) != s.columns.fields[column].get(l.state) {
				writes = append(writes, write{int32(column), id})
				s.checkChange(s.lens.Part(column), read && s.columns.dictionary(column).values[s.columns.fields[column].get(l.state)] != "")
			}
		})
	} else if l.step.Outcome != "" {
		s.cache.bytes += len(l.step.Outcome)
	}
	l.offer.Steps, l.writes = append(l.offer.Steps, l.step), append(l.writes, writes)
}

// checkChange looks at a part that a step changes, for threads that it makes and assumptions that it breaks.
func (s *Space) checkChange(part engine.Part, existed bool) {
	l := &s.learner
	switch id := int(part.Key.A); part.Kind {
	case engine.PartThread:
		s.threads = max(s.threads, id+1)
		if id != l.thread && existed && id < engine.FirstReusedID && s.Reductions != 0 {
			s.retreat(AllReductions) // one thread reaches into another, so any step of that one may be observed
		}
	case engine.PartThreadCount:
		if l.thread != 0 {
			s.distrustMain()
		}
	case engine.PartArena:
		if s.symmetry.members&threadBit(int(part.Key.B)-firstThreadArena) != 0 {
			s.retreat(Symmetry)
		}
	default:
	}
}
