package ipc

// A set's values are ints in a shared block, so that its events and waits have a place as those of a sem_t do.
// With -wake fifo a call that must wait joins the set's queue, and whoever changes the set carries it out.

import (
	"fmt"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/engine/sys/clock"
	"molinete/internal/isa"
)

const sets family = "set"

const (
	setQueue       = "set queue" // the waiting threads, longest first
	setRequest     = "semop"     // of a waiting thread: its process and its operations
	undoRecord     = "undo"      // of a process: for each semaphore, its set, its number and what to add
	mostInSet      = 32000
	mostOperations = 500
	highestValue   = 32767
	undoFlag       = 0x1000
)

var semaphoreSets = engine.Library{
	"semget":     system(getSet),
	"semop":      operator(),
	"semtimedop": timed(operator()),
	"__semctl":   abi.Using(system(controlSet), controlUses),
}

func operator() *engine.Builtin {
	return sets.mayOutlive(&engine.Builtin{
		Fence: true, Do: operate, Waits: operateWaits, DryRun: func(c *engine.Call) { request(c) }, Breaks: engine.BySignal,
		Withdraw: func(c *engine.Call) { s, _ := findSet(c, c.Int(0)); s.dequeue(c.Thread.ID()) },
	})
}

// timed gives semop a time limit, or NULL, in its fourth argument.
func timed(builtin *engine.Builtin) *engine.Builtin {
	const limitArg = 3
	builtin.Waits = func(c *engine.Call) (engine.Wait, bool) {
		wait, blocked := operateWaits(c)
		if blocked && c.Arg(limitArg) != 0 {
			span, valid := clock.Span(c, c.Pointer(limitArg))
			wait.Timed, wait.Deadline, blocked = true, clock.Until(c, c.Since()+span).Deadline, valid
		}
		return wait, blocked
	}
	builtin.Do = func(c *engine.Call) {
		if c.Phase() == 0 && clock.IsInvalid(c, limitArg) {
			abi.Noted(c)
			abi.Fail(c, abi.EINVAL)
			return
		}
		operate(c)
	}
	builtin.Abandon = func(c *engine.Call) {
		builtin.Withdraw(c)
		c.Note(engine.Polled)
		c.Emit(engine.Event{Kind: engine.EventTimeout})
		abi.Fail(c, abi.EAGAIN)
	}
	return builtin
}

type set struct{ *object }

// operation is a struct sembuf.
type operation uint64

func (op operation) number() int { return int(uint16(op)) }
func (op operation) change() int { return int(int16(op >> 16)) }
func (op operation) flags() int  { return int(uint16(op >> 32)) }

func findSet(c *engine.Call, id int) (set, abi.Errno) {
	o, errno := sets.find(c, id)
	return set{o}, errno
}

func (s set) at(number int) isa.Pointer { return s.pointer().Plus(4 * int64(number)) }
func (s set) value(number int) int      { return abi.Field(0).Get(s.c, s.at(number)) }

func getSet(c *engine.Call) (int, abi.Errno) {
	const mostLabelled = 64
	return sets.get(c, c.Int(0), c.Int(1), c.Int(2), func(o *object) abi.Errno {
		if o.size <= 0 || o.size > mostInSet {
			return abi.EINVAL
		}
		o.block = int(c.AllocateShared(4 * uint64(o.size)))
		for number := range min(o.size, mostLabelled) {
			c.Machine.Label(c.Addr(set{o}.at(number)), fmt.Sprintf("sem%d[%d]", o.id, number))
		}
		return 0
	})
}

// request reads the arguments of semop.
func request(c *engine.Call) (s set, ops []operation, errno abi.Errno) {
	const size = 6
	switch s, errno = findSet(c, c.Int(0)); {
	case errno != 0:
		return s, nil, errno
	case c.Arg(2) == 0:
		return s, nil, abi.EINVAL
	case c.Arg(2) > mostOperations:
		return s, nil, abi.E2BIG
	}
	for i := range int64(c.Arg(2)) {
		p := c.Pointer(1).Plus(i * size)
		op := operation(c.Read(p, isa.U32) | c.Read(p.Plus(4), isa.U16)<<32)
		if ops = append(ops, op); op.number() >= s.size {
			return s, nil, abi.EFBIG
		}
	}
	return s, ops, 0
}

// obstacle gives the first operation that cannot be done: with EAGAIN if it would wait, or else ERANGE.
func (s set) obstacle(ops []operation) (operation, abi.Errno) {
	for i, op := range ops {
		value := s.value(op.number())
		for _, earlier := range ops[:i] {
			if earlier.number() == op.number() {
				value += earlier.change()
			}
		}
		switch {
		case value+op.change() < 0, op.change() == 0 && value != 0:
			return op, abi.EAGAIN
		case value+op.change() > highestValue:
			return op, abi.ERANGE
		}
	}
	return 0, 0
}

func fifo(c *engine.Call) bool { return c.Machine.Config().Wake == engine.WakeFIFO }

func operateWaits(c *engine.Call) (engine.Wait, bool) {
	s, ops, errno := request(c)
	if errno != 0 || fifo(c) && !slices.Contains(s.queue(), uint64(c.Thread.ID())) {
		return engine.Wait{}, false
	}
	op, errno := s.obstacle(ops)
	return engine.Wait{Kind: engine.OnSemaphore, Addr: c.Addr(s.at(op.number()))}, fifo(c) || errno == abi.EAGAIN && op.flags()&noWait == 0
}

func operate(c *engine.Call) {
	s, ops, errno := request(c)
	if c.Phase() > 0 && !slices.Contains(s.queue(), uint64(c.Thread.ID())) {
		c.Emit(engine.Event{Kind: engine.EventResume})
		return
	}
	if errno != 0 || c.Failed() {
		s.dequeue(c.Thread.ID())
		abi.Noted(c)
		abi.Fail(c, sets.failure(c, errno))
		return
	}
	switch op, errno := s.obstacle(ops); {
	case errno == 0:
		s.apply(ops, c.Thread.ID(), c.Thread.Process())
		s.serve()
	case errno == abi.EAGAIN && op.flags()&noWait == 0:
		s.enqueue(ops)
	default:
		c.Note(engine.Polled)
		c.EmitAt(s.at(op.number()), engine.Event{Kind: engine.EventBusy})
		abi.Fail(c, errno)
	}
}

func (s set) apply(ops []operation, thread, process int) {
	c := s.c
	for _, op := range ops {
		p, value := s.at(op.number()), s.value(op.number())+op.change()
		abi.Field(0).Set(c, p, value)
		s.usedBy(process, userWord, firstSemaphoreWord+op.number())
		event := engine.Event{Kind: engine.EventCall, Value: engine.Number(value)}
		if op.change() < 0 {
			event.Kind = engine.EventTake
			c.Machine.Took(c.Addr(p), thread)
		} else if op.change() > 0 {
			event.Kind = engine.EventPost
			c.Machine.Gave(c.Addr(p), thread)
		}
		if thread != c.Thread.ID() {
			event.Kind, event.Other = engine.EventWake, thread
		}
		if c.EmitAt(p, event); op.flags()&undoFlag != 0 {
			s.adjust(process, op.number(), func(owed int) int { return owed - op.change() })
		}
	}
}

func (s set) queue() []uint64 {
	if !fifo(s.c) {
		return nil
	}
	return s.c.Machine.Record(abi.Of(setQueue, s.id))
}

func (s set) enqueue(ops []operation) {
	c := s.c
	words := []uint64{uint64(c.Thread.Process())}
	for _, op := range ops {
		words = append(words, uint64(op))
	}
	c.Machine.SetRecord(abi.Of(setRequest, c.Thread.ID()), words)
	c.Machine.SetRecord(abi.Of(setQueue, s.id), append(slices.Clip(s.queue()), uint64(c.Thread.ID())))
	c.Stay(1, 0)
}

func (s set) dequeue(thread int) {
	if at := slices.Index(s.queue(), uint64(thread)); at >= 0 {
		s.c.Machine.SetRecord(abi.Of(setQueue, s.id), slices.Delete(slices.Clone(s.queue()), at, at+1))
		s.c.Machine.SetRecord(abi.Of(setRequest, thread), nil)
	}
}

// serve carries out each waiting call that can now be done, the longest waiter first.
func (s set) serve() {
	for i := 0; i < len(s.queue()); i++ {
		thread := int(s.queue()[i])
		words := s.c.Machine.Record(abi.Of(setRequest, thread))
		var ops []operation
		for _, word := range words[1:] {
			ops = append(ops, operation(word))
		}
		if _, errno := s.obstacle(ops); errno == 0 && !s.c.Machine.JoinState(thread).Ended {
			s.dequeue(thread)
			s.apply(ops, thread, int(words[0]))
			i = -1
		}
	}
}

const undoWords = 3

// adjust changes what a process owes a semaphore when it ends.
func (s set) adjust(process, number int, change func(owed int) int) {
	key, owed := abi.Of(undoRecord, process), 0
	var entries [][]uint64
	for entry := range slices.Chunk(s.c.Machine.Record(key), undoWords) {
		if int(entry[0]) == s.id && int(entry[1]) == number {
			owed = int(entry[2])
		} else {
			entries = append(entries, entry)
		}
	}
	if owed = change(owed); owed != 0 {
		entries = append(entries, []uint64{uint64(s.id), uint64(number), uint64(owed)})
	}
	slices.SortFunc(entries, slices.Compare)
	s.c.Machine.SetRecord(key, slices.Concat(entries...))
}

func undoAll(c *engine.Call, process int) {
	key := abi.Of(undoRecord, process)
	for entry := range slices.Chunk(c.Machine.Record(key), undoWords) {
		if s, errno := findSet(c, int(entry[0])); errno == 0 {
			number := int(entry[1])
			s.reset(number, max(0, min(s.value(number)+int(entry[2]), highestValue)))
			s.serve()
		}
	}
	abi.Store(c, key, nil)
}

func (s set) reset(number, value int) {
	abi.Field(0).Set(s.c, s.at(number), value)
	s.c.Machine.Renewed(s.c.Addr(s.at(number)))
}
