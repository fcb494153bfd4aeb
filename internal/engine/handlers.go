package engine

// Signal handlers' frames. A thread leaves what it was about to do, runs a function in a new frame, and comes back to
// the same instruction. Cancellation and exit handlers use them too.

import (
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// Interrupts is how a library breaks into threads. Its calls may find the thread at any instruction.
type Interrupts struct {
	// Halted says whether the thread's process is suspended.
	Halted func(*Call) (Wait, bool)
	// Pending reports whether the thread's next step is Deliver, in place of its request.
	Pending func(*Call) bool
	// Deliver must call a handler, or end the thread, or else Stay.
	Deliver func(*Call)
	// Expected lists the signals that may come from outside to the thread's process, and Arrive sends one.
	Expected func(*Call) []int
	Arrive   func(c *Call, signal int)
}

// Breaks says what may cut a call short.
type Breaks uint8

// The ways to cut a call short.
const (
	ByCancel Breaks = 1 << iota // it is a cancellation point
	BySignal                    // it fails if a handler runs while it waits
	Restarts                    // unless the handler asked for calls to start again
)

// ThreadExitHook names a thread-local pointer to a function. If it is set, a thread calls it before it ends.
const ThreadExitHook = "__at_thread_exit"

type handlerCall struct {
	function int
	args     []uint64
	after    bool
}

// suspension is kept in a frame that a handler interrupted. Its stage is 0 in any other, and else 1 plus the thread's phase.
type suspension struct {
	stage int
	memo  uint64
}

// Builtin is the built-in that the thread is at, or nil.
func (c *Call) Builtin() *Builtin { return c.builtin }

// Blocked says what that built-in waits for, leaving interrupts aside.
func (c *Call) Blocked() (Wait, bool) {
	if c.builtin == nil || c.builtin.Waits == nil {
		return Wait{}, false
	}
	probe := *c
	probe.mode = asking
	wait, blocked := c.builtin.Waits(&probe)
	return wait, blocked && !probe.failed
}

// CallHandler makes the thread call a function, and then come to its present request again, in the same phase.
func (c *Call) CallHandler(function isa.Pointer, args ...uint64) {
	index, ok := c.Machine.program.FuncAt(function)
	switch {
	case !ok:
		c.Fault(i18n.M("engine.not-a-function"))
	case c.Thread.Depth() >= MaxCallDepth:
		c.Limit(i18n.M("engine.too-deep", "most", MaxCallDepth))
	default:
		c.handlerCall = &handlerCall{function: index, args: args}
	}
}

// CallHandlerAfter makes the thread call a function as soon as the present call has returned.
func (c *Call) CallHandlerAfter(function isa.Pointer, args ...uint64) {
	if c.CallHandler(function, args...); c.handlerCall != nil {
		c.handlerCall.after = true
	}
}

func (m *Machine) enterHandler(c *Call) {
	t, d := c.Thread, c.handlerCall
	if d.after {
		t.answer(c.value)
		t.phase, t.memo = 0, 0
	}
	if f := t.top(); f.suspended.stage == 0 {
		f.suspended = suspension{1 + t.phase, t.memo}
	}
	copy(m.push(t, d.function)[:m.program.Funcs[d.function].Params], d.args)
}

// comeBack completes a return: it answers the call, unless the frame was interrupted and made none.
func (t *Thread) comeBack(value uint64) {
	switch f := t.top(); f.suspended.stage {
	case 0:
		t.answer(value)
	case 1:
		f.suspended = suspension{}
	}
}

// resumePhase puts a thread that is back at a half-done built-in where it had got to.
func (t *Thread) resumePhase() {
	if f := t.top(); f.suspended.stage > 0 && !t.paused {
		t.phase, t.memo, f.suspended = f.suspended.stage-1, f.suspended.memo, suspension{}
	}
}

// anywhere is a call for a thread that need not be at a built-in.
func (m *Machine) anywhere(t *Thread, mode callMode) *Call {
	in, regs := t.next()
	c := &Call{Machine: m, Thread: t, instr: in, regs: regs, mode: mode}
	if !t.paused {
		c.builtin = m.BuiltinAt(in)
	}
	return c
}

func (m *Machine) interrupted(t *Thread) bool {
	return m.interrupts != nil && m.interrupts.Pending(m.anywhere(t, asking))
}

// overruled reports whether an interrupt decides if the thread is blocked, and how.
func (m *Machine) overruled(t *Thread) (wait Wait, blocked, decided bool) {
	if wait, halted := m.interrupts.Halted(m.anywhere(t, asking)); halted {
		return wait, true, true
	}
	return Wait{}, false, m.interrupted(t)
}

// deliver makes the thread's step an interrupt, if one is pending.
func (m *Machine) deliver(t *Thread, move Move) bool {
	if !m.interrupted(t) {
		return false
	}
	c := m.anywhere(t, moving)
	c.Move = move
	m.interrupts.Deliver(c)
	m.conclude(c)
	return true
}

// RunExitHook makes the thread call its [ThreadExitHook], once, and reports whether it had one.
func (c *Call) RunExitHook() bool {
	hook := c.ThreadLocal(ThreadExitHook)
	if hook == 0 || c.Read(hook, isa.U64) == 0 {
		return false
	}
	c.CallHandler(isa.Pointer(c.Read(hook, isa.U64)))
	c.Write(hook, isa.U64, 0)
	return true
}

// endThread ends a thread at its last return, unless it has a hook to run first.
func (m *Machine) endThread(t *Thread, value uint64) {
	if len(t.statics) == 0 && m.afterThread == nil {
		m.finish(t, value)
		return
	}
	c := m.anywhere(t, moving)
	if !c.RunExitHook() {
		c.EndThread(value)
	} else if c.handlerCall != nil {
		m.enterHandler(c)
	}
}

// Respawn is Spawn for a thread of the library's own, which takes the number of one that has ended.
func (c *Call) Respawn(id int, entry isa.Pointer) {
	m := c.Machine
	index, _ := m.program.FuncAt(entry)
	t := m.renewThread(id, c.Thread.space)
	c.Note(Changed)
	c.Emit(Event{Kind: EventSpawn, Other: id})
	m.start(t, index, c.Move.Grain)
}

// Signals from outside the program, such as Ctrl-C. Such a move is never among a thread's own, so no scheduler makes
// it: a search tries it once in each run, and a person may make it at any time.

// EventOutsideSignal says that signal Value, whose name is Text, came from outside to the thread's process.
const EventOutsideSignal EventKind = "outside-signal"

var signalledKey = Key{Name: "signalled from outside"}

// SignalMoves appends the Signal moves for a thread, which has them only if it is the first of its process.
func (m *Machine) SignalMoves(id int, to []Move) []Move {
	if m.interrupts == nil || m.ending != nil || m.ReplaysFormat1() {
		return to
	}
	if t := m.Thread(id); t.life != Unborn && t.space == id {
		for _, signal := range m.interrupts.Expected(outsider(m, t, asking)) {
			to = append(to, Move{Kind: Signal, Thread: id, Choice: signal})
		}
	}
	return to
}

// AllSignalMoves lists those of every process.
func (m *Machine) AllSignalMoves() (moves []Move) {
	for id := 0; m.interrupts != nil && id < m.Threads(); id++ {
		moves = m.SignalMoves(id, moves)
	}
	return moves
}

// Interruptible reports whether the program can handle a signal or be cancelled.
func (m *Machine) Interruptible() bool { return m.interrupts != nil }

// Signalled reports whether a signal has come from outside.
func (m *Machine) Signalled() bool { return m.interrupts != nil && m.Record(signalledKey) != nil }

// outsider is a call on behalf of a thread's process. The thread may have ended.
func outsider(m *Machine, t *Thread, mode callMode) *Call {
	return &Call{Machine: m, Thread: t, instr: &isa.Instr{}, mode: mode}
}

func (m *Machine) signalFromOutside(t *Thread, signal int) {
	m.SetRecord(signalledKey, []uint64{1})
	m.interrupts.Arrive(outsider(m, t, moving), signal)
}
