package engine

import (
	"molinete/internal/hw"
	"molinete/internal/isa"
)

// StepTime is the virtual time that a move takes, in nanoseconds.
const StepTime = 50

// Effects is what a move did, in the terms that the properties of a program are stated in.
type Effects uint16

// The effects.
const (
	Changed     Effects = 1 << iota // a shared value, lock or semaphore is different now
	Printed                         // it wrote output
	Marked                          // it passed a cs_ marker or noncritical
	Entered                         // it entered a critical section
	Crowded                         // and that section now holds more threads than it may
	Polled                          // it looked at a shared value or tried a lock, as a spinning thread does
	Sampled                         // it used a value, such as the time, that could have been another
	Flushed                         // it ended a process in which other threads had buffered stores
	Possible                        // it passed possible() with a true condition
	Rested                          // it spent its quantum resting in noncritical, and is still there
	NamedThread                     // it depended on whether another thread has been created or joined yet
	SawWaiter                       // it depended on whether another thread is blocked

	// Productive is the effects of a thread that does more than wait.
	Productive = Changed | Printed | Marked
)

// Result is what a move did.
type Result struct {
	Effects   Effects
	Label     string  // of the call to possible() that it passed, or the name of the built-in that was Sampled
	ReadStale hw.Addr // where it read a stale value
	Overwrote hw.Addr // where it wrote to memory, on a machine with stale values
	Draw      Draw
	Taint     Taint // only under a search
	// Entered and Left are the places whose boundaries it crossed: bit i stands for Program.Places[i].
	Entered, Left uint64
}

// Taint is what moves did with abstract values, which a search takes for fixed ones. Storing one in shared memory
// changes memory in a real run if its source has been made anew, and so does storing anything over it.
type Taint struct {
	// Sets of sources: those made, those stored, and those that a store of some other value may have replaced.
	Made, Stored, Replaced uint64
	// StoredAt and ReplacedAt are Bloom filters of the addresses of those two kinds of store.
	StoredAt, ReplacedAt uint64
}

// With gives the taint of both.
func (t Taint) With(other Taint) Taint {
	return Taint{
		t.Made | other.Made, t.Stored | other.Stored, t.Replaced | other.Replaced, t.StoredAt | other.StoredAt, t.ReplacedAt | other.ReplacedAt,
	}
}

// Changes reports whether these moves keep changing memory, as part of a loop that has the taint given.
func (t Taint) Changes(loop Taint) bool {
	return t.Stored&loop.Made != 0 || t.Replaced&loop.Made != 0 && t.ReplacedAt&loop.StoredAt != 0
}

// Draw is a random number of which only the remainder by Of is used, and whose every Value a search tries. In a fair
// run, a draw that is repeated for ever takes every value. Of is 0 for any other move, such as choose.
type Draw struct{ Value, Of int }

// Apply makes a move, which must be Allowed. The result is good until the next move.
func (m *Machine) Apply(move Move) *Result {
	m.result = Result{}
	m.steps++
	m.clock += StepTime
	if move.Kind == Drain {
		m.drain(move.Thread, move.Choice)
		if m.lens == nil && m.threads[move.Thread].life == Stopped {
			m.retire(m.threads[move.Thread])
		}
	} else {
		m.applyTo(m.Thread(move.Thread), move)
		m.waits.outdate(move.Thread)
	}
	if m.rotate(); m.ending != nil {
		m.ending.Signalled = m.Signalled()
	}
	return &m.result
}

func (m *Machine) applyTo(t *Thread, move Move) {
	switch move.Kind {
	case Step:
		if m.occupy(t); !m.deliver(t, move) {
			m.perform(t, move)
		}
	case Compute:
		if m.occupy(t); !m.deliver(t, move) {
			m.proceed(t, move, true)
		}
	case Timeout, Spurious:
		if wait, _ := m.waitOf(t); move.Kind == Timeout {
			m.idle += max(wait.Deadline-m.clock, 0)
			m.clock = max(m.clock, wait.Deadline)
		}
		c := m.prepare(t, moving)
		c.Move = move
		c.builtin.Abandon(c)
		m.conclude(c)
	case Switch:
		if move.Choice != NoThread {
			m.unseat(m.Thread(move.Choice))
		}
		m.seat(t)
	case Signal:
		m.signalFromOutside(t, move.Choice)
	case Reach:
		m.place(t)
		t.reached = m.steps
		m.emitBlock(t)
	default:
		m.emit(t, Event{Kind: EventStop})
		t.life, t.Masked = Stopped, false
		m.leavePlaces(t.id)
		m.retire(t)
	}
}

// perform carries out the thread's request.
func (m *Machine) perform(t *Thread, move Move) {
	in, regs := t.next()
	switch in.Op {
	case isa.Load, isa.Store, isa.Update, isa.CompareSwap:
		m.access(t, in, regs, move.Choice)
	case isa.Fence:
		m.fence(t, in.Order)
	case isa.Sys:
		if m.Listener == nil && m.builtins[in.Imm].Role == RoleCue { // all that a cue does is make an event
			t.answer(0)
			break
		}
		c := m.prepare(t, moving)
		c.Move = move
		c.do()
		m.conclude(c)
		return
	case isa.Return:
		m.performReturn(t, in, regs)
	case isa.Call, isa.CallPtr:
		m.enter(t, in, regs, true)
	case isa.Alloca:
		m.emit(t, Event{Kind: EventReturn})
		m.alloca(t, in, regs, true)
	default:
		m.halt(t, Faulted, arithmeticFault(t.info().Text, in, regs))
	}
	if t.life == Alive && m.ending == nil {
		m.proceed(t, move, false)
	}
}

func (m *Machine) performReturn(t *Thread, in *isa.Instr, regs []uint64) {
	if len(t.frames) > 1 {
		m.emit(t, Event{Kind: EventReturn})
		m.leave(t, in, regs, true)
		return
	}
	var value uint64
	if in.A != isa.NoReg {
		value = regs[in.A]
	}
	m.endThread(t, value)
}

// FastForward makes up to most Step moves of one thread, just as Apply would, for as long as they are plain loads, stores
// and cues on a machine with nothing to slow them. It also stops when idle, which counts the moves in a row that do
// no more than wait, comes to mostIdle. It gives the number made, which may be 0.
func (m *Machine) FastForward(id, most int, idle *int, mostIdle int) (made int) {
	if !m.direct || m.Listener != nil || !m.OnlySteps(id) {
		return 0
	}
	m.waits.outdate(id)
	for t := m.threads[id]; made < most && *idle < mostIdle && !t.paused && m.ending == nil; made++ {
		m.result.Effects = 0
		switch in, regs := t.next(); {
		case in.Op == isa.Sys && m.builtins[in.Imm].Role == RoleCue:
			t.answer(0)
		case in.Op != isa.Load && in.Op != isa.Store || !m.accessDirectly(t, in, regs):
			return made
		}
		m.steps++
		m.clock += StepTime
		t.lastRan = m.steps
		m.proceed(t, Move{}, false)
		if *idle++; m.result.Effects&Productive != 0 {
			*idle = 0
		}
	}
	return made
}
