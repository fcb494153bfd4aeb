package space

// Threads that start in equal states are interchangeable, as long as nothing depends on their numbers. Each state is
// then stored with such threads sorted, and stands for all its permutations.
//
// The engine says whether a thread's step used its number (by making an object, joining a queue, asking for its
// id); the search starts again without symmetry if one does. The one thread that knows them apart is main, which
// joins them in order. So main must have nothing else to do until it has joined them all, which is tried out
// beforehand, and is held back until they have all ended: a join only waits, so doing it later changes nothing.
//
// A path to a stored state is turned into a real run by following the permutations. A cycle among stored states
// need not close as a run, and fairness is about particular threads, so this is not safe for fair cycles.

import (
	"molinete/internal/engine"
)

type symmetry struct {
	classes [][]member
	members uint64
}

type member struct {
	id                 int
	thread, port, fate int // its columns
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

func (s *Space) findSymmetry() {
	if s.Reductions&Symmetry == 0 || s.threads > 63 || s.threads < 3 || s.footprints.distrusted || s.seesEnds() {
		return
	}
	var y symmetry
	for _, class := range s.equalThreads() {
		if len(class) > 1 {
			y.classes = append(y.classes, class)
			y.members |= y.classOf(class[0].id)
		}
	}
	if y.members == 0 || !s.mainOnlyJoins(y.members) {
		return
	}
	s.symmetry = y
	for _, class := range y.classes {
		for _, m := range class[1:] {
			s.columns.share(m.thread, class[0].thread)
			s.columns.share(m.port, class[0].port)
			s.columns.share(m.fate, class[0].fate)
		}
	}
}

func (s *Space) equalThreads() [][]member {
	var classes [][]member
	byValue := map[[2]string]int{}
	for id := 1; id < s.threads; id++ {
		parts := s.lens.ThreadParts(id)
		if s.fetch(parts[2]) != "" {
			continue
		}
		value := [2]string{s.fetch(parts[0]), s.fetch(parts[1])}
		if _, known := byValue[value]; !known {
			byValue[value], classes = len(classes), append(classes, nil)
		}
		classes[byValue[value]] = append(classes[byValue[value]], member{id, parts[0], parts[1], parts[2]})
	}
	return classes
}

// mainOnlyJoins supposes that every thread has ended, and sees whether main joins these before it does anything
// that another could observe.
func (s *Space) mainOnlyJoins(threads uint64) bool {
	m := s.lens.Machine
	s.lens.Reset()
	for id := 1; id < s.threads; id++ {
		m.SetJoinState(id, engine.JoinState{Ended: true, Detached: m.JoinState(id).Detached})
	}
	for tries := 8 * s.threads; s.companions()&threads != 0; tries-- {
		role, moves := m.Status(0).Role, m.ThreadMoves(0, nil)
		if tries == 0 || len(moves) != 1 || role != engine.RoleJoin && role != engine.RoleQuiet && role != engine.RoleCue {
			return false
		}
		s.lens.Accesses()
		if result := m.Apply(moves[0]); m.Ending() != nil || len(s.lens.Accesses()) > 0 || result.Label != "" {
			return false
		}
	}
	return true
}

// checkAnonymous gives symmetry up if the thread in hand has shown its number, or has ended with a result.
func (s *Space) checkAnonymous() {
	id, m := s.learner.thread, s.lens.Machine
	if s.symmetry.members&threadBit(id) == 0 || !s.lens.Fetched(s.lens.ThreadParts(id)[0]) {
		return
	}
	if t := m.Thread(id); !t.Anonymous() || t.Life() == engine.Finished && m.JoinState(id).Value != 0 {
		s.retreat(Symmetry)
	}
}

// holdsMainBack reports whether some interchangeable thread has yet to end.
func (y *symmetry) holdsMainBack(fields []field, state []uint64) bool {
	for _, class := range y.classes {
		for i := range class {
			if fields[class[i].fate].get(state) == 0 {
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
				if fields[a.thread].get(state)<<32|fields[a.port].get(state) <= fields[b.thread].get(state)<<32|fields[b.port].get(state) {
					break
				}
				swap(&fields[a.thread], &fields[b.thread], state)
				swap(&fields[a.port], &fields[b.port], state)
				swap(&fields[a.fate], &fields[b.fate], state)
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
