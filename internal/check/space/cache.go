package space

// The transition cache. For each actor (a thread, or its store buffer) there is a decision tree: a node asks for the
// value of one column, and a leaf has the actor's enabled steps in every state that gives those answers. A leaf is laid
// out as a header and then one patch for each column that each of its steps changes.

import "molinete/internal/engine"

type opFlags uint16

const (
	// Of a header:
	obliges  opFlags = 1 << iota // it has a step that a fair run cannot put off for ever
	mayCycle                     // it is blocked in a way that could close a cycle of waits
	unseen                       // it has something for the witnesses that they have not had yet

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
	ref       int32  // a header's Enabled; a patch's step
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
	enabled  []*Enabled
	steps    []*Step
	spurious bool // some step is
	bytes    int
}

// lookUp gives the place in ops of an actor's enabled steps in a state.
func (l *learner) lookUp(actor int, state []uint64) int32 {
	if header := l.cache.forest.find(actor, l.columns.fields, state); header != 0 {
		return header
	}
	return l.learn(actor, state)
}

func (l *learner) enabledAt(state State, actor int) *Enabled {
	return l.cache.enabled[l.cache.ops[l.lookUp(actor, l.store.at(state))].ref]
}

func (l *learner) enabledFor(state State, thread int) *Enabled {
	return l.enabledAt(state, thread*l.actors)
}

const (
	enabledBytes = 256
	opBytes      = 96 // with its write, and the slack of growing lists
	stepBytes    = 112
	moveBytes    = 40
)

func (c *cache) add(o op, w write) {
	c.ops, c.writes = append(c.ops, o), append(c.writes, w)
	c.bytes += opBytes
}

// remember lays enabled steps out as ops, and gives the place of their header.
func (l *learner) remember(enabled *Enabled, actor int, writes [][]write) int32 {
	c := &l.cache
	if c.ops == nil {
		c.add(op{}, write{column: -1}) // so that no header is at 0
		c.unplaced = map[int32][]int{}
	}
	for _, column := range l.columns.placed {
		for _, at := range c.unplaced[int32(column)] {
			c.ops[at].aim(l.columns.fields[column], 0)
		}
		delete(c.unplaced, int32(column))
	}
	l.columns.placed = nil
	header := len(c.ops)
	c.add(l.headerOf(enabled, actor), write{column: -1})
	c.enabled = append(c.enabled, enabled)
	c.bytes += enabledBytes
	for i := range enabled.Steps {
		step := &enabled.Steps[i]
		ref, flags := int32(len(c.steps)), flagsOf(step)
		c.steps, c.spurious = append(c.steps, step), c.spurious || step.Spurious()
		c.bytes += stepBytes + moveBytes*len(step.Moves)
		for _, w := range writes[i] {
			patch := op{ref: ref}
			if l.lens.Part(int(w.column)).Kind == engine.PartCell {
				patch.flags = blind
			}
			if patch.aim(l.columns.fields[w.column], w.id); w.id == 0 && l.columns.fields[w.column].mask == 0 {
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

func (l *learner) headerOf(enabled *Enabled, actor int) op {
	header := op{ref: int32(len(l.cache.enabled)), flags: unseen}
	for i := range enabled.Steps {
		if step := &enabled.Steps[i]; !step.Rests && !step.Spurious() {
			header.flags |= obliges
		}
	}
	if l.Deadlocks && mayCloseCycle(enabled, actor == 0) {
		header.flags |= mayCycle
	}
	if l.Races {
		header.keep, header.set = l.Found.sketch(enabled)
	}
	return header
}

func flagsOf(step *Step) (flags opFlags) {
	if step.Ends() {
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
