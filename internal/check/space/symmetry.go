package space

// Symmetry reduction (Ip and Dill, 1996). Threads that start in equal states are interchangeable as long as nothing
// depends on their numbers. Each state is then stored with such threads sorted, and stands for all its permutations.
//
// The engine says whether a thread's step used its number (by making an object, joining a queue, asking for its
// id); the search starts again without symmetry if one does. The one thread that knows them apart is main, which
// joins them in order. So main must have nothing else to do until it has joined them all, which is tried out
// beforehand, and is held back until they have all ended: a join only waits, so doing it later changes nothing.
// Where it waits meanwhile must not matter either, so it may hold no lock and may not be trying. The rehearsal takes
// every result of a join to be 0, which is checked as each thread ends.
//
// A path to a stored state is turned into a real run by following the permutations. A cycle among stored states
// need not close as a run, and fairness is about particular threads, so this is not safe for fair cycles.

import (
	"molinete/internal/engine"
)

type symmetry struct {
	classes [][]member
	members uint64
	joined  uint64 // the threads that main joins while it is held back
}

type member struct {
	id                   int
	thread, buffer, join int // its columns
	places               int // likewise, or 0 if the program has none
}

func (y *symmetry) classOf(id int) uint64 {
	for _, class := range y.classes {
		var bits uint64
		for _, m := range class {
			bits |= threadBit(m.id)
		}
		if bits&threadBit(id) != 0 {
			return bits
		}
	}
	return threadBit(id)
}

func (l *learner) findSymmetry() {
	if l.Reductions&Symmetry == 0 || l.threads > 63 || l.threads < 3 || l.locksets.distrusted || l.locksets.threadsNamed || l.seesEnds() {
		return
	}
	var y symmetry
	for _, class := range l.equalThreads() {
		if len(class) > 1 {
			y.classes = append(y.classes, class)
			y.members |= y.classOf(class[0].id)
		}
	}
	if y.members == 0 || !l.mainOnlyJoins(y.members) {
		return
	}
	y.joined = ^l.companions()
	l.symmetry = y
	for _, class := range y.classes {
		for _, m := range class[1:] {
			l.columns.share(m.thread, class[0].thread)
			l.columns.share(m.buffer, class[0].buffer)
			l.columns.share(m.join, class[0].join)
			if m.places != 0 {
				l.columns.share(m.places, class[0].places)
			}
		}
	}
}

func (l *learner) equalThreads() [][]member {
	var classes [][]member
	byValue := map[[2]string]int{}
	for id := 1; id < l.threads; id++ {
		parts := l.lens.ThreadParts(id)
		places := 0
		if len(l.machine.Program().Places) > 0 {
			places = l.lens.Number(engine.Part{Kind: engine.PartRecord, Key: engine.PlacesKey(id)})
		}
		if l.fetch(parts[2]) != "" || places != 0 && l.fetch(places) != "" {
			continue
		}
		value := [2]string{l.fetch(parts[0]), l.fetch(parts[1])}
		if _, known := byValue[value]; !known {
			byValue[value], classes = len(classes), append(classes, nil)
		}
		classes[byValue[value]] = append(classes[byValue[value]], member{id, parts[0], parts[1], parts[2], places})
	}
	return classes
}

// mainOnlyJoins supposes that every thread has ended, and sees whether main joins these before it does anything
// that another could observe.
func (l *learner) mainOnlyJoins(threads uint64) bool {
	m := l.lens.Machine
	defer l.coverRehearsal()()
	l.lens.Reset()
	if main := m.Thread(0); len(main.Held) > 0 || main.Trying {
		return false
	}
	for id := 1; id < l.threads; id++ {
		m.SetJoinState(id, engine.JoinState{Ended: true, Detached: m.JoinState(id).Detached})
	}
	for tries := 8 * l.threads; l.companions()&threads != 0; tries-- {
		role, moves := m.Status(0).Role, m.ThreadMoves(0, nil)
		if tries == 0 || len(moves) != 1 || role != engine.RoleJoin && role != engine.RoleQuiet && role != engine.RoleCue {
			return false
		}
		l.lens.Accesses()
		if result := m.Apply(moves[0]); m.Ending() != nil || len(l.lens.Accesses()) > 0 || result.Label != "" {
			return false
		}
	}
	return true
}

// checkAnonymous gives symmetry up if the thread in hand has shown its number, or has ended with a result.
func (l *learner) checkAnonymous() {
	id, m := l.thread, l.lens.Machine
	if l.symmetry.joined&threadBit(id) == 0 || id == 0 || !l.lens.Fetched(l.lens.ThreadParts(id)[0]) {
		return
	}
	t, member := m.Thread(id), l.symmetry.members&threadBit(id) != 0
	if member && !t.Anonymous() || t.Life() == engine.Finished && m.JoinState(id).Value != 0 {
		l.restartWithout(Symmetry)
	}
}

// HoldsMainBack reports whether main may have moves in a state that the search has put off.
func (s *Space) HoldsMainBack(state State) bool {
	return s.symmetry.holdsMainBack(s.columns.fields, s.store.at(state))
}

// holdsMainBack reports whether some interchangeable thread has yet to end.
func (y *symmetry) holdsMainBack(fields []field, state []uint64) bool {
	for _, class := range y.classes {
		for i := range class {
			if fields[class[i].join].get(state) == 0 {
				return true
			}
		}
	}
	return false
}

// sort puts each class in order. If names is given, it is permuted along with the threads.
func (y *symmetry) sort(fields []field, state []uint64, names []int) {
	for _, class := range y.classes {
		for i := 1; i < len(class); i++ {
			for j := i; j > 0; j-- {
				a, b := &class[j-1], &class[j]
				if fields[a.thread].get(state)<<32|fields[a.buffer].get(state) <= fields[b.thread].get(state)<<32|fields[b.buffer].get(state) {
					break
				}
				swap(&fields[a.thread], &fields[b.thread], state)
				swap(&fields[a.buffer], &fields[b.buffer], state)
				swap(&fields[a.join], &fields[b.join], state)
				if a.places != 0 {
					swap(&fields[a.places], &fields[b.places], state)
				}
				if names != nil {
					names[a.id], names[b.id] = names[b.id], names[a.id]
				}
			}
		}
	}
}

func swap(a, b *field, state []uint64) {
	if x, y := a.get(state), b.get(state); x != y {
		a.set(state, y)
		b.set(state, x)
	}
}
