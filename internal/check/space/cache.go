package space

// What the engine has said so far. For each actor (a thread, or its store buffer) there is a decision tree: a node
// asks for the value of one column, and a leaf is the offer of every state that gives those answers. A leaf is laid
// out as a header and then one patch for each column that each of its steps changes.

import "molinete/internal/engine"

type opFlags uint16

const (
	// Of a header:
	obliges  opFlags = 1 << iota // it has a step that a fair run cannot put off for ever
	mayCycle                     // it is blocked in a way that could close a cycle of waits
	unseen                       // it has something for the findings that they have not had yet

	// Of a patch:
	closes     // it is the last of its step
	idle       // the step changes nothing
	ends       // the step ends the run
	productive // the step surely does more than wait
	spurious
	sampled
	blind // it stores to memory, and the step is productive if the value differs
)

// op is a header or a patch.
type op struct {
	keep, set uint64 // a header has here a sketch of the addresses that it is about to read and to write
	ref       int32  // a header's offer; a patch's step
	word      int32  // a header has here the number of its patches
	flags     opFlags
}

type write struct {
	column int32
	id     uint32
}

type cache struct {
	forest forest // its leaves are places in ops
	ops    []op
	writes []write // by op; the column is -1 for those that patch nothing
	// unplaced is, by column, the patches that write its first value while it has no field.
	unplaced map[int32][]int
	offers   []*Offer
	steps    []*Step
	bytes    int
}

// lookUp gives the place in ops of an actor's offer in a state.
func (s *Space) lookUp(actor int, state []uint64) int32 {
	if header := s.cache.forest.find(actor, s.columns.fields, state); header != 0 {
		return header
	}
	return s.learn(actor, state)
}

const (
	offerBytes = 256
	opBytes    = 96 // with its write, and the slack of growing lists
	stepBytes  = 112
	moveBytes  = 40
)

func (c *cache) add(o op, w write) {
	c.ops, c.writes = append(c.ops, o), append(c.writes, w)
	c.bytes += opBytes
}

// remember lays an offer out as ops, and gives the place of its header.
func (s *Space) remember(offer *Offer, actor int, writes [][]write) int32 {
	c := &s.cache
	if c.ops == nil {
		c.add(op{}, write{column: -1}) // so that no header is at 0
		c.unplaced = map[int32][]int{}
	}
	for _, column := range s.columns.placed {
		for _, at := range c.unplaced[int32(column)] {
			c.ops[at].aim(s.columns.fields[column], 0)
		}
		delete(c.unplaced, int32(column))
	}
	s.columns.placed = nil
	header := len(c.ops)
	c.add(s.headerOf(offer, actor), write{column: -1})
	c.offers = append(c.offers, offer)
	c.bytes += offerBytes
	for i := range offer.Steps {
		step := &offer.Steps[i]
		ref, flags := int32(len(c.steps)), flagsOf(step)
		c.steps = append(c.steps, step)
		c.bytes += stepBytes + moveBytes*len(step.Moves)
		for _, w := range writes[i] {
			patch := op{ref: ref}
			if s.lens.Part(int(w.column)).Kind == engine.PartCell {
				patch.flags = blind
			}
			if patch.aim(s.columns.fields[w.column], w.id); w.id == 0 && s.columns.fields[w.column].mask == 0 {
				c.unplaced[w.column] = append(c.unplaced[w.column], len(c.ops))
			}
			c.add(patch, w)
		}
		if len(writes[i]) == 0 {
			c.add(op{keep: ^uint64(0), ref: ref, flags: idle}, write{column: -1})
		}
		c.ops[len(c.ops)-1].flags |= flags | closes
	}
	c.ops[header].word = int32(len(c.ops) - header - 1)
	return int32(header)
}

func (s *Space) headerOf(offer *Offer, actor int) op {
	header := op{ref: int32(len(s.cache.offers)), flags: unseen}
	for i := range offer.Steps {
		if step := &offer.Steps[i]; !step.Rests && !step.Spurious() {
			header.flags |= obliges
		}
	}
	if s.Deadlocks && mayCloseCycle(offer, actor == 0) {
		header.flags |= mayCycle
	}
	if s.Races {
		header.keep, header.set = s.Found.sketch(offer)
	}
	return header
}

func flagsOf(step *Step) (flags opFlags) {
	if step.Rare != nil && step.Ending != nil {
		flags |= ends
	}
	if step.Effects&engine.Sampled != 0 {
		flags |= sampled
	}
	if step.Effects&engine.Productive != 0 {
		flags |= productive
	}
	if step.Spurious() {
		flags |= spurious
	}
	return flags
}

func (o *op) aim(f field, id uint32) {
	o.word, o.keep, o.set = f.word, ^(f.mask << f.shift), uint64(id)<<f.shift
}

func (c *cache) repatch(fields []field) {
	for i, w := range c.writes {
		if w.column >= 0 {
			c.ops[i].aim(fields[w.column], w.id)
		}
	}
}
