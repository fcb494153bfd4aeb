package history

// Races are found with vector clocks, by schedulable happens-before (Mathur, Kini and Viswanathan, 2018): besides the
// usual edges, a read comes after the write that it saw. Two accesses that are still unordered can be made adjacent by
// putting off only what depends on the first, so every race found is one that some run has. Where the effect of a
// built-in is not known it orders too much, which can only hide a race.

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/hw"
)

// clock has, for each thread, 1 more than the last of its steps that is known. It is never changed once made.
type clock []int32

func (c clock) covers(op *Op) bool { return c.coversStep(op.Thread, op.Step) }

func (c clock) join(other clock) clock {
	joined := make(clock, max(len(c), len(other)))
	copy(joined, c)
	for i, step := range other {
		joined[i] = max(joined[i], step)
	}
	return joined
}

// Race is two accesses to one place that nothing orders, in the order in which the run made them.
type Race struct {
	Run           *Run
	First, Second *Op
}

type cell struct {
	write   *Op
	written clock
	reads   []*Op // since the write, the last of each thread
}

type ordering struct {
	threads map[int]clock
	objects map[hw.Addr]clock // the zero address stands for all the rest of the system
	cells   map[hw.Addr]*cell
	after   []clock // each step
	races   [][2]*Op
}

func newOrdering() ordering {
	return ordering{threads: map[int]clock{}, objects: map[hw.Addr]clock{}, cells: map[hw.Addr]*cell{}}
}

// add takes the ops of one step.
func (o *ordering) add(ops []*Op, usesSystem bool) {
	id := ops[0].Thread
	own := make(clock, id+1)
	own[id] = int32(ops[0].Step + 1)
	now := o.threads[id].join(own)
	meet := func(object hw.Addr) {
		now = now.join(o.objects[object])
		o.objects[object] = now
	}
	if usesSystem {
		meet(hw.Addr{})
	}
	for _, op := range ops {
		switch op.clock = now; {
		case op.Reads() || op.Writes():
			now = o.access(op)
		case op.Kind == engine.EventJoin:
			now = now.join(o.threads[op.Other])
		case op.Kind == engine.EventFinish || op.Kind == engine.EventExit:
			o.objects[hw.Addr{}] = now.join(o.objects[hw.Addr{}])
		case op.Kind == engine.EventSpawn || op.Kind == engine.EventWake || op.Kind == engine.EventUnpark:
			o.threads[op.Other] = now.join(o.threads[op.Other])
		case op.Kind != engine.EventDrain && op.Kind != engine.EventBlock && op.Addr() != hw.Addr{}:
			meet(op.Addr())
		}
	}
	o.threads[id], o.after = now, append(o.after, now)
}

func (o *ordering) access(op *Op) clock {
	c := o.cells[op.Addr()]
	if c == nil {
		c = &cell{}
		o.cells[op.Addr()] = c
	}
	note := func(earlier *Op) {
		if earlier != nil && !op.clock.covers(earlier) && (!earlier.Atomic || !op.Atomic) {
			o.races = append(o.races, [2]*Op{earlier, op})
		}
	}
	note(c.write)
	now := op.clock
	if op.Reads() && c.write != nil && !now.covers(c.write) {
		now = now.join(c.written)
	}
	if !op.Writes() {
		c.reads = append(slices.DeleteFunc(c.reads, func(read *Op) bool { return read.Thread == op.Thread }), op)
		return now
	}
	for _, read := range c.reads {
		note(read)
	}
	c.write, c.written, c.reads = op, now, nil
	return now
}

// Races lists the run's data races.
func (r *Run) Races() (races []Race) {
	for _, pair := range r.order.races {
		races = append(races, Race{r, pair[0], pair[1]})
	}
	return races
}

// Reorder gives a run that comes to the race and then makes its two accesses, in the same order or the other.
// It is nil if the machine does not allow that, as under a scheduler with priorities.
func (race Race) Reorder(reversed bool) *Run {
	old, r := race.Run, Begin(race.Run.start)
	var moves []engine.Move
	for step, move := range old.Moves[:race.Second.Step] {
		if step < race.First.Step || !old.order.after[step].covers(race.First) && race.Second.clock.coversStep(move.Thread, step) {
			moves = append(moves, move)
		}
	}
	pair := []engine.Move{old.Moves[race.First.Step], old.Moves[race.Second.Step]}
	if reversed {
		slices.Reverse(pair)
	}
	for _, move := range append(moves, pair...) {
		if r.End.Ending() != nil {
			break
		}
		if !r.End.Allowed(move) {
			return nil
		}
		r.Apply(move)
	}
	return r
}

func (c clock) coversStep(thread, step int) bool { return thread < len(c) && int(c[thread]) > step }

// Overwrite is a write that rests on a read which another thread's write has since made stale.
type Overwrite struct{ Read, Other, Write *Op }

// Overwrites lists the writes by which a thread replaced a value that it had not seen, having read an earlier one.
func (r *Run) Overwrites() (found []Overwrite) {
	pending := map[hw.Addr][]Overwrite{}
	for _, op := range r.Ops {
		if !op.Reads() && !op.Writes() {
			continue
		}
		var others []Overwrite
		for _, p := range pending[op.Addr()] {
			switch {
			case p.Read.Thread != op.Thread:
				if p.Other == nil && op.Changes() {
					p.Other = op
				}
				others = append(others, p)
			case p.Other != nil && op.Kind == engine.EventStore:
				found = append(found, Overwrite{p.Read, p.Other, op})
			}
		}
		if op.Kind == engine.EventLoad {
			others = append(others, Overwrite{Read: op})
		}
		pending[op.Addr()] = others
	}
	return found
}
