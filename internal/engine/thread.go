package engine

import (
	"iter"
	"slices"

	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// NoThread stands where a thread's number is absent.
const NoThread = -1

// SharedHold marks a lock that is held for reading.
const SharedHold = 1

// Life says whether a thread still runs.
type Life uint8

// The stages of a thread's life.
const (
	Unborn Life = iota
	Alive
	Finished
	Stopped // by hand, as a crash would
)

// Section is a critical section that a thread is inside.
type Section struct {
	ID     int
	Shared bool // as a reader
}

// Thread is one thread of the program. Its exported fields are state that built-ins keep; others only read them.
type Thread struct {
	Priority int
	Masked   bool      // interrupts are off
	Trying   bool      // it has asked to enter a critical section
	Inside   []Section // in rising order
	Held     []hw.Addr // its locks, in rising order; Size is SharedHold for one that others may hold too, else 0
	// Guards is the semaphores that it has taken as locks, in rising order. No two threads ever list the same one.
	Guards []hw.Addr

	id       int
	life     Life
	space    int
	arena    int
	frames   []frame
	regs     []uint64
	locals   []frameObject
	objects  hw.Arena // private; an object moves to shared memory when its address escapes
	statics  []isa.Pointer
	paused   bool     // it is between requests, with private work to do
	phase    int      // how far the pending built-in has got
	memo     uint64   // what that built-in noted
	credit   [2]int   // deaths until the next private and the next shared collection
	expected []uint64 // see Call.Expect; only a search has any
	seated   bool     // it has a core, where that is state
	used     int      // of its quantum
	buffer   hw.StoreBuffer
	display  // not state
}

// display is what only people and schedulers need to know about a thread.
type display struct {
	entry      int
	identified bool
	core       int
	lastRan    int64
	arrived    int64 // the clock when it came to its request
	reached    int64 // the step at which it was seen to block, or 0
	stackTop   uint64
	firstFree  int                    // no lower object number is free
	vacant     struct{ from, to int } // numbers that no private object has
	reclaimsAt int                    // Machine.reclaims when firstFree was known
}

type frame struct {
	fn     *isa.Func
	index  int // of fn in the program
	pc     int
	base   int // of its registers in Thread.regs
	locals int // of its objects in Thread.locals
	stack  uint64

	suspended suspension
}

type frameObject struct {
	local   int
	pointer isa.Pointer
}

// cloneInto overwrites a thread that is no longer needed, and uses its room.
func (t *Thread) cloneInto(clone *Thread) {
	old := *clone
	*clone = *t
	clone.Inside, clone.Held, clone.Guards = hw.Copied(old.Inside, t.Inside), hw.Copied(old.Held, t.Held), hw.Copied(old.Guards, t.Guards)
	clone.frames, clone.regs, clone.locals = hw.Copied(old.frames, t.frames), hw.Copied(old.regs, t.regs), hw.Copied(old.locals, t.locals)
	clone.objects, clone.buffer = t.objects.CloneInto(old.objects), t.buffer.Clone()
}

// ID is the thread's number: main is 0, and the rest follow in order of creation.
// Asking for it tells a search that the thread is not interchangeable with another.
func (t *Thread) ID() int {
	t.identified = true
	return t.id
}

// Is reports whether the thread has that number, for a built-in whose result does not show which it is.
func (t *Thread) Is(id int) bool { return t.id == id }

// Anonymous reports whether, since a lens last fetched it, nothing that the thread did or holds depends on its
// number. The objects that it makes do, since it numbers them.
func (t *Thread) Anonymous() bool { return !t.identified && len(t.objects) == 0 }

// Life says whether the thread still runs.
func (t *Thread) Life() Life { return t.life }

// Process is the number of the first thread of this thread's process, which is also its address space.
func (t *Thread) Process() int { return t.space }

// Core is the core that the thread is on, or -1.
func (t *Thread) Core() int { return t.core }

// Paused reports whether the thread's next move is private work, such as the add between a load and a store.
func (t *Thread) Paused() bool { return t.paused }

// Phase is how far the built-in that the thread is at has got: 0 until it first stays.
func (t *Thread) Phase() int { return t.phase }

// Depth is the number of calls that the thread is inside.
func (t *Thread) Depth() int { return len(t.frames) }

func (t *Thread) top() *frame { return &t.frames[len(t.frames)-1] }

// next is the instruction that the thread is at, with the registers that it uses.
func (t *Thread) next() (*isa.Instr, []uint64) {
	f := t.top()
	return &f.fn.Code[f.pc], t.regs[f.base:]
}

// userFrame is the innermost frame in the user's own code, or failing that the outermost one.
func (t *Thread) userFrame() *frame {
	i := len(t.frames) - 1
	for i > 0 && t.frames[i].fn.Library {
		i--
	}
	return &t.frames[i]
}

// Where gives the user's function that the thread is in, and its next instruction there. It is nil once it ends.
func (t *Thread) Where() (fn *isa.Func, pc int) {
	if len(t.frames) == 0 {
		return nil, 0
	}
	f := t.userFrame()
	return f.fn, f.pc
}

func (t *Thread) info() isa.Info {
	if fn, pc := t.Where(); fn != nil && pc < len(fn.Info) {
		return fn.Info[pc]
	}
	return isa.Info{Statement: -1}
}

// Pos is the place in the user's source that the thread is about to run.
func (t *Thread) Pos() isa.Pos { return t.info().Pos }

// ThreadName is "main" for thread 0, and then A to Z, AA, AB and so on.
func ThreadName(id int) string {
	if id <= 0 {
		return "main"
	}
	const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	name := ""
	for ; id > 0; id = (id - 1) / 26 {
		name = letters[(id-1)%26:][:1] + name
	}
	return name
}

// Threads is the number of threads that there have been.
func (m *Machine) Threads() int {
	m.touch(Part{Kind: PartThreadCount}, reading)
	return m.count
}

// Thread gives a thread by its number, which is below Threads.
func (m *Machine) Thread(id int) *Thread {
	m.touch(Part{Kind: PartThread, Key: Key{A: uint64(id)}}, writing)
	return m.threads[id]
}

// StoreBuffer gives a thread's store buffer and stale values. Under a lens, only the buffer may be used.
func (m *Machine) StoreBuffer(id int) *hw.StoreBuffer {
	m.touch(Part{Kind: PartStoreBuffer, Key: Key{A: uint64(id)}}, writing)
	return &m.threads[id].buffer
}

// Entry is the function that a thread was started with.
func (m *Machine) Entry(id int) *isa.Func {
	t := m.threads[id]
	for _, f := range t.frames {
		if !f.fn.Library {
			return f.fn
		}
	}
	return m.program.Funcs[t.entry]
}

// buffered is the number of stores in t's buffer. Under sc it spares a search from looking.
func (m *Machine) buffered(t *Thread) int {
	if m.config.Model == hw.SC {
		return 0
	}
	return len(m.StoreBuffer(t.id).Entries)
}

// Frame is a call in progress.
type Frame struct {
	Func  *isa.Func
	Index int // of Func in the program
	PC    int
	Regs  []uint64 // only to be read, and only those that are live
	// Interrupted is set when a signal handler runs above the frame. It then goes on at PC, and not after a call there.
	Interrupted bool
}

// Frame gives one of the thread's calls, the outermost being 0.
func (t *Thread) Frame(depth int) Frame {
	f := &t.frames[depth]
	return Frame{f.fn, f.index, f.pc, t.regs[f.base:][:f.fn.Regs], f.suspended.stage != 0}
}

// Frames visits the thread's calls from the innermost outwards.
func (t *Thread) Frames() iter.Seq[Frame] {
	return func(yield func(Frame) bool) {
		for i := range slices.Backward(t.frames) {
			if !yield(t.Frame(i)) {
				return
			}
		}
	}
}

// LastRan is the step at which the thread last had a core.
func (t *Thread) LastRan() int64 { return t.lastRan }

// Names lists threads by name, for a message.
func Names(threads []int) i18n.List {
	names := make(i18n.List, len(threads))
	for i, id := range threads {
		names[i] = ThreadName(id)
	}
	return names
}
