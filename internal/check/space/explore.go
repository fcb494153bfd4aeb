package space

// The inner loop of the breadth-first search. The stored states are also its queue: those below Space.expanded have had
// all their successors stored. States are expanded in batches: first all the successors are made, then their slots in
// the hash table are read together, which hides the cache misses, and only then is each looked up.

import "slices"

const (
	batchSuccessors = 512
	batchLearning   = 2048    // the most work asked of the engine in one batch, so that limits are noticed soon
	stateLearning   = 1 << 16 // likewise for one state with very many threads; the next batch finds that work cached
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

// expander makes the successors of stored states. Each worker owns one.
type expander struct {
	*shared
	learner *learner
	batch   batch
}

// fill makes a batch of the successors of some states, and gives the first state that it has not expanded.
func (x *expander) fill(from State) State {
	b := &x.batch
	b.words, b.parents, b.edges, b.kept, b.idle, b.steps = b.words[:0], b.parents[:0], b.edges[:0], b.kept[:0], b.idle[:0], 0
	next, learnt := from, x.Learnt
	for int(next) < x.store.count && len(b.parents) < batchSuccessors && x.Learnt-learnt < batchLearning && next-from < batchSuccessors {
		if !x.expand(next) {
			break
		}
		next++
	}
	if x.Learnt > learnt {
		x.learner.retestSpins()
	}
	return next
}

// expand adds a state's successors to the batch. It reports false, having added none, if the fields must first be
// laid out again, or if the batch has done enough.
func (x *expander) expand(number State) bool {
	b, state := &x.batch, x.store.at(number)
	first := 0
	if x.symmetry.members != 0 && x.symmetry.holdsMainBack(x.columns.fields, state) {
		first = 1
	}
	b.headers = b.headers[:0]
	for actor, actors, learnt := first, x.threads*x.actors, x.Learnt; actor < actors; actor++ {
		if x.Learnt-learnt > stateLearning {
			return false
		}
		b.headers = append(b.headers, x.learner.lookUp(actor, state))
	}
	if x.watch.states {
		x.learner.judgeState(number, state)
	}
	if x.columns.outgrown || x.restart {
		return false
	}
	var flags opFlags
	var reads, writes, clashes uint64
	firstEdge, progress := len(b.edges), false
	for _, at := range b.headers {
		header := &x.cache.ops[at]
		flags |= header.flags
		clashes |= header.set&(reads|writes) | header.keep&writes
		reads, writes = reads|header.keep, writes|header.set
		if header.word > 0 && x.follow(number, state, x.cache.ops[at+1:at+1+header.word]) {
			progress = true
		}
	}
	if flags&(unseen|mayCycle) != 0 || clashes != 0 {
		x.inspect(number, first, flags, clashes != 0)
	}
	if x.Cycles || x.Deadlocks && !progress {
		b.kept = append(b.kept, kept{number, len(b.edges)})
	} else {
		b.edges = b.edges[:firstEdge]
	}
	if flags&obliges == 0 && (x.Cycles || x.Deadlocks) {
		b.idle = append(b.idle, number)
	}
	return true
}

// follow adds the successors of one actor, and reports whether any of its steps does more than wait.
func (x *expander) follow(number State, state []uint64, ops []op) (progress bool) {
	b, words := &x.batch, len(state)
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
		if flags&spurious != 0 || !x.Cycles && !x.Deadlocks {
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
func (x *expander) flush() {
	b, words := &x.batch, x.store.words
	b.hashes = b.hashes[:0]
	for at := 0; at < len(b.words); at += words {
		state := b.words[at : at+words]
		if x.symmetry.members != 0 {
			x.symmetry.sort(x.columns.fields, state, nil)
		}
		b.hashes = append(b.hashes, hash(state))
	}
	x.store.warm(b.hashes)
	numbers := b.parents // each parent is replaced by the successor's own number
	for i, h := range b.hashes {
		numbers[i] = x.store.insert(b.words[i*words:][:words], h, b.parents[i])
	}
	x.Transitions += b.steps
	x.Graph.extend(b, numbers)
}
