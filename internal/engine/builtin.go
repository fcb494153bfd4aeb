package engine

import (
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// Library is the built-ins that a program may call, by name.
type Library map[string]*Builtin

// Builtin is a function that the machine carries out itself, as one step or a few.
//
// Whatever it keeps between steps must be in the program's memory, a record, or the thread, since a search holds
// nothing else, and a run with many threads asks Waits again only when one of those has changed.
// Only Do and Abandon may change anything.
type Builtin struct {
	// Do carries out the call. It returns 0 to the program unless it calls Return or Stay.
	Do func(*Call)
	// Fence makes the call a full fence. A built-in that may Write shared memory, and not only Store, must be one.
	Fence bool
	// FenceIf, if set, makes some calls of a built-in fences.
	FenceIf func(*Call) bool
	// Local lets the call run as private work, with no step, when it touches only the thread's own memory. Do is
	// tried that way first and given up at the first shared access or fault, so it must write last.
	Local bool
	// Waits says what the thread is blocked on, if it is.
	Waits func(*Call) (Wait, bool)
	// WaitsOnlyWith, if set, is needs without any of which Waits is never true. Such a program is spared asking.
	WaitsOnlyWith Needs
	// WaitKey, if set, may name a group for the call: Waits is then true for all of its calls or for none, and is not
	// timed. It spares a run with many threads from asking each waiter whenever a lock changes hands.
	WaitKey func(*Call) Key
	// Abandon ends a wait early, for a Timeout or Spurious move.
	Abandon func(*Call)
	// Choices lists the ways that the call may go; Do finds the one taken in Call.Move.
	Choices func(*Call) []int
	// Natural, if set, picks the only choice that is listed outside a search.
	Natural func(*Call) int
	// Access is the memory that the call is about to use, if that can race.
	Access func(*Call) (p isa.Pointer, size int, write bool)
	// DryRun makes the call's plain reads and writes of memory and nothing else, so that they can be seen to race.
	// The writes have no effect.
	DryRun func(*Call)
	Role   Role
	// KeepsRole, if set, says whether Role is true of this call. If not, the call has RoleOther.
	KeepsRole func(*Call) bool
	Traits    isa.Traits
	Flow      Flow
	Needs     Needs
	Breaks    Breaks
	Exits     Exits
	// Withdraw takes a blocked call out of its queue and sets its result, when a signal or a cancellation cuts it short.
	Withdraw func(*Call)
	// Abstraction is set for a built-in whose values a search may take for fixed ones.
	Abstraction Abstraction
	// Interrupts and AfterThread apply to every thread of a program that calls this built-in.
	Interrupts  *Interrupts
	AfterThread func(*Call) // it follows a thread's own end
	// Refuses, if set, is asked about every access of the program to a block that processes share. It gives nil, or
	// the cause of a fault for the text of the access.
	Refuses Guard
	// InFormat1, if set, changes a copy of the built-in into what it was when runs were saved in format 1.
	InFormat1 func(*Builtin)
}

// Guard is the type of [Builtin.Refuses].
type Guard = func(c *Call, p isa.Pointer, size int, write bool) (why func(what string) i18n.Message)

// Role tells a search what a step can mean to other threads.
type Role uint8

// The roles.
const (
	RoleOther   Role = iota
	RoleCue          // nothing: it changes no state
	RoleQuiet        // nothing, though it may print or choose
	RoleRequest      // cs_request
	RoleEnter        // cs_enter or cs_share
	RoleSection      // cs_leave or cs_limit
	RoleRest         // noncritical: the thread may stay before it for ever
	RoleAcquire      // it takes a lock or a semaphore's unit, and waits for nothing else
	RoleRelease      // it frees one
	RoleProbe        // it sees whether a lock or unit is free, without waiting for it
	RoleWait         // a condition wait: it frees a mutex and sleeps, and later takes the mutex again
	RoleSignal       // it wakes the sleepers of a condition
	RoleJoin         // it waits for a thread's end
	RoleSpawn        // it starts a thread
	RoleEnd          // it ends the thread
	RoleLoad         // the instruction of that name
	RoleStore        // a store that goes to the store buffer
	RoleWrite        // a store or read-modify-write that acts on memory at once
	RoleFence        // the instruction of that name
	RoleCompute      // private work
)

// Abstraction is the analysis that lets a search take a value for a fixed one. See package taint.
type Abstraction interface {
	// Arbitrary says whether a global may hold such a value.
	Arbitrary(m *Machine, global int) bool
	// FactsAt describes the instruction that a thread is at.
	FactsAt(m *Machine, t *Thread) Facts
	// Called follows each call of a built-in under a search.
	Called(c *Call, result uint64)
}

// Facts is what an Abstraction knows of one instruction.
type Facts struct {
	Taint
	Varies bool // a frozen sum's addend is abstract too, so it need not be 0 where it seems to be
	// Assumes names an abstract value that was only sampled, if the instruction stores a zero byte, divides by -1, or
	// takes the address of the end of an array.
	Assumes string
}

// Flow tells the taint analysis what a built-in does with its arguments.
type Flow uint8

// The flows.
const (
	FlowAny            Flow = iota // it may read, write, keep and act on all that its arguments lead to, which is always safe
	FlowRandom                     // its result is a random number, from the state that its argument points to if it has one
	FlowSeeds                      // its last argument is the seed of a generator
	FlowClock                      // its result is a time
	FlowPreciseClock               // its result is a time that C code splits into seconds and a fraction
	FlowAlarm                      // as FlowAny, and its result is a time
	FlowIgnores                    // its arguments, and what they point to, decide only a delay or a cue
	FlowArithmetic                 // its result is a function of its arguments
	FlowShallow                    // it acts on its arguments, but not on the program's own data behind them
	FlowAllocates                  // its result is a new object
	FlowRelocates                  // its result holds what its first argument pointed to
	FlowAttaches                   // its result is any System V segment
	FlowMaps                       // its result is a new object, or the contents of a file
	FlowConverts                   // it writes through its first argument what it makes of the rest
	FlowPrints                     // to standard output
	FlowPrintsToStream             // to the stream that it is given
	FlowFormats                    // into the buffer of its first argument
	FlowFormatsUpTo                // likewise, up to the size in its second
	FlowWrites                     // it writes the buffer of its second argument, of the size in its third, to a descriptor
	FlowSends                      // likewise, as a message
	FlowReceives                   // the inverse
	FlowSendsTyped                 // as FlowSends, where the message starts with its type, which the size leaves out
	FlowReceivesTyped              // the inverse
	FlowReads                      // it fills its second argument from a descriptor
	FlowReadsItems                 // it fills its first argument from a stream
)

// Needs is what a machine must provide to a program that calls a built-in.
type Needs uint32

// The needs.
const (
	NeedsLinks     Needs = 1 << iota // writes break the links of load_linked
	NeedsUniqueIDs                   // the program sees the numbers of threads, or has several processes
	NeedsMasks                       // a thread may turn interrupts off
	NeedsSeenEnds                    // the program can tell whether a thread has ended, without waiting until it has

	NeedsLibrary Needs = 1 << 8 // this bit and those above it are the library's own
)

// Exits is the ways in which a call can end threads.
type Exits uint8

// The exits.
const (
	EndsThread  Exits = 1 << iota // the calling one
	EndsProcess                   // likewise
	EndsOthers                    // it may lead to the end of any thread, at any later time
)

// WaitKind is the kind of thing that a thread is blocked on. Each has the message "wait.on-" plus its name.
type WaitKind string

// The kinds of wait that the engine knows. A library may add others.
const (
	OnMutex     WaitKind = "mutex"
	OnSemaphore WaitKind = "semaphore"
	OnCondition WaitKind = "condition"
	OnJoin      WaitKind = "join"
	OnTime      WaitKind = "time"    // a sleep
	OnProcess   WaitKind = "process" // the end of one child process
	OnChild     WaitKind = "child"   // the end of any of several
	OnSignal    WaitKind = "signal"
	OnContinue  WaitKind = "continue" // its process is stopped
)

// AwaitsEnd reports whether the wait is for the end of a thread or a process.
func (k WaitKind) AwaitsEnd() bool { return k == OnJoin || k == OnProcess || k == OnChild }

// Strands reports whether a thread that waits so for ever is stuck. One that only idles while others work is not.
func (k WaitKind) Strands() bool {
	return !k.AwaitsEnd() && k != OnTime && k != OnSignal && k != OnContinue
}

// Wait is what a thread is blocked on.
type Wait struct {
	Kind     WaitKind
	Addr     hw.Addr // of the lock, semaphore or condition, if there is one; its Size is 0
	Thread   int     // for OnJoin and OnProcess, or if OnThread is set
	OnThread bool    // only Thread can end the wait
	Timed    bool    // it may end with a Timeout
	Deadline int64   // on the virtual clock
}

// BuiltinAt gives the built-in that an instruction calls, or nil.
func (img *image) BuiltinAt(in *isa.Instr) *Builtin {
	if in.Op != isa.Sys {
		return nil
	}
	return img.builtins[in.Imm]
}

func (m *Machine) waitOf(t *Thread) (Wait, bool) {
	if m.interrupts != nil {
		if wait, blocked, decided := m.overruled(t); decided {
			return wait, blocked
		}
	}
	in, _ := t.next()
	if t.paused || in.Op != isa.Sys || m.builtins[in.Imm].Waits == nil {
		return Wait{}, false
	}
	outer := m.call // a built-in may ask about another thread
	c := m.prepare(t, asking)
	wait, blocked := c.builtin.Waits(c)
	blocked = blocked && !c.failed // a call that faults must get to do so
	m.call = outer
	return wait, blocked
}

func (m *Machine) roleOf(t *Thread) Role {
	role := m.plainRole(t)
	switch marker := role == RoleCue || role >= RoleRequest && role <= RoleRest; {
	case m.interrupts != nil && (!marker || m.interrupted(t)): // a signal may come before any step
		return RoleOther
	case role == RoleEnd && (m.afterThread != nil || m.needs&NeedsSeenEnds != 0):
		return RoleOther
	default:
		return role
	}
}

func (m *Machine) plainRole(t *Thread) Role {
	switch in, _ := t.next(); {
	case t.paused:
		return RoleCompute
	case in.Op == isa.Sys:
		if keeps := m.builtins[in.Imm].KeepsRole; keeps != nil && !keeps(m.anywhere(t, asking)) {
			return RoleOther
		}
		return m.builtins[in.Imm].Role
	case in.Op == isa.Load:
		return RoleLoad
	case in.Op == isa.Store && m.buffers(target{}, in.Order):
		return RoleStore
	case in.Op >= isa.Store && in.Op <= isa.CompareSwap:
		return RoleWrite
	case in.Op == isa.Fence:
		return RoleFence
	case in.Op == isa.Return && len(t.frames) == 1:
		return RoleEnd
	default:
		return RoleOther
	}
}

// MayBeEndedFromOutside reports whether a thread can end otherwise than by its own code, as by a signal.
func (img *image) MayBeEndedFromOutside() bool {
	for _, builtin := range img.builtins {
		if builtin.Exits&EndsOthers != 0 {
			return true
		}
	}
	return img.interrupts != nil && img.afterThread != nil // a handler may run when a child ends
}
