package space

// The inner loop. States are expanded in batches: first all the successors are made, then their slots in the table
// are read together, and only then is each looked up.

import "slices"

const (
	batchSuccessors = 512
	batchLearning   = 2048 // the most work asked of the engine in one batch, so that limits are noticed soon
)

type batch struct {
	words   []uint64 // the successors
	hashes  []uint32
	parents []State
	edges   []Edge  // To is a place among the successors until they have been looked up
	kept    []kept  // the states that the graph keeps
	idle    []State // the states in which a fair run may stay
	headers []int32 // of the state in hand, by actor
	visited []int   // for closesCycle
	steps   int
}

type kept struct {
	state State
	edges int // in the batch, up to and with its own
}

// sameState stands in a batch for an edge that leads back to its own state.
const sameState State = -2

// Advance expands some more states. It reports false once the search is complete or full.
func (s *Space) Advance() bool {
	if s.restart {
		s.begin()
	}
	if s.Complete() || s.full {
		return false
	}
	b := &s.batch
	b.words, b.parents, b.edges, b.kept, b.idle, b.steps = b.words[:0], b.parents[:0], b.edges[:0], b.kept[:0], b.idle[:0], 0
	next, learnt := s.expanded, s.Learnt
	for int(next) < s.store.count && len(b.parents) < batchSuccessors && s.Learnt-learnt < batchLearning && next-s.expanded < batchSuccessors {
		if !s.expand(next) {
			break
		}
		next++
	}
	if s.Learnt > learnt {
		s.retestSpins()
	}
	switch {
	case s.restart:
		s.begin()
	case s.makeRoom():
		s.flush()
		if s.expanded = next; s.columns.outgrown {
			s.repack()
		}
	}
	return true
}

func (s *Space) makeRoom() bool {
	more := len(s.batch.parents)
	for !s.full && !s.store.holds(s.store.count+more) {
		if s.full = s.Bytes()+8*(s.store.nextSize()-s.store.size) > s.Memory; !s.full {
			s.store.grow()
		}
	}
	s.full = s.full || s.Bytes() > s.Memory || s.store.count+more > maxStates
	return !s.full
}

// expand adds a state's successors to the batch. It reports false, having added none, if the fields must first be
// laid out again.
func (s *Space) expand(number State) bool {
	b, state := &s.batch, s.store.at(number)
	first := 0
	if s.symmetry.members != 0 && s.symmetry.holdsMainBack(s.columns.fields, state) {
		first = 1
	}
	b.headers = b.headers[:0]
	for actor, actors := first, s.threads*s.actors; actor < actors; actor++ {
		b.headers = append(b.headers, s.lookUp(actor, state))
	}
	if s.columns.outgrown || s.restart {
		return false
	}
	var flags opFlags
	var reads, writes, clashes uint64
	firstEdge, progress := len(b.edges), false
	for _, at := range b.headers {
		header := &s.cache.ops[at]
		flags |= header.flags
		clashes |= header.set&(reads|writes) | header.keep&writes
		reads, writes = reads|header.keep, writes|header.set
		if header.word > 0 && s.follow(number, state, s.cache.ops[at+1:at+1+header.word]) {
			progress = true
		}
	}
	if flags&(unseen|mayCycle) != 0 || clashes != 0 {
		s.inspect(number, first, flags, clashes != 0)
	}
	if s.Cycles || s.Deadlocks && !progress {
		b.kept = append(b.kept, kept{number, len(b.edges)})
	} else {
		b.edges = b.edges[:firstEdge]
	}
	if flags&obliges == 0 && (s.Cycles || s.Deadlocks) {
		b.idle = append(b.idle, number)
	}
	return true
}

// follow adds the successors of one offer, and reports whether any of its steps does more than wait.
func (s *Space) follow(number State, state []uint64, ops []op) (progress bool) {
	b, words := &s.batch, len(state)
	for i := 0; i < len(ops); i++ {
		at := len(b.words)
		b.words = slices.Grow(b.words, words)[:at+words]
		next := b.words[at:]
		for w, word := range state { //nolint:staticcheck // quicker than copy for a word or two
			next[w] = word
		}
		changed := false
		for ; ; i++ {
			o := &ops[i]
			old := next[o.word]
			next[o.word] = old&o.keep | o.set
			changed = changed || o.flags&blind != 0 && next[o.word] != old
			if o.flags&closes != 0 {
				break
			}
		}
		flags, to := ops[i].flags, State(len(b.parents))
		if b.steps++; flags&(idle|ends) == 0 {
			b.parents = append(b.parents, number)
		} else {
			b.words, to = b.words[:at], sameState
		}
		if flags&spurious != 0 || !s.Cycles && !s.Deadlocks {
			continue // no run may count on a spurious wake-up, so the graph has none
		}
		if flags&(ends|sampled) != 0 {
			to = NoState
		}
		changed = changed || flags&productive != 0
		progress = progress || changed || to == NoState
		b.edges = append(b.edges, makeEdge(to, ops[i].ref, changed))
	}
	return progress
}

// flush looks the batch's successors up, adding those that are new, and extends the graph.
func (s *Space) flush() {
	b, words := &s.batch, s.store.words
	b.hashes = b.hashes[:0]
	for at := 0; at < len(b.words); at += words {
		state := b.words[at : at+words]
		if s.symmetry.members != 0 {
			s.symmetry.sort(s.columns.fields, state, nil)
		}
		b.hashes = append(b.hashes, hash(state))
	}
	s.store.warm(b.hashes)
	numbers := b.parents // each parent is replaced by the successor's own number
	for i, h := range b.hashes {
		numbers[i] = s.store.insert(b.words[i*words:][:words], h, b.parents[i])
	}
	s.Transitions += b.steps
	s.Graph.extend(b, numbers)
}
