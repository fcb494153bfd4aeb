package engine

import (
	"iter"

	"molinete/internal/i18n"
	"molinete/internal/isa"
)

type callMode uint8

const (
	moving     callMode = iota // as a move
	asking                     // to list moves: a fault only marks the call
	dryRunning                 // as asking, and its shared accesses are noted
	privately                  // as private work: a fault or a shared access only marks the call
)

// Call is a built-in's view of one call. After a fault its reads give zero and its writes do nothing, so a built-in
// need not check each one.
type Call struct {
	Machine *Machine
	Thread  *Thread
	Move    Move

	builtin *Builtin
	instr   *isa.Instr
	regs    []uint64
	mode    callMode
	used    []Intent // while dryRunning
	kernel  bool
	failed  bool
	stays   bool
	value   uint64
	deaths  deathKinds

	handlerCall *handlerCall
}

func (m *Machine) prepare(t *Thread, mode callMode) *Call {
	in, regs := t.next()
	m.call = Call{Machine: m, Thread: t, builtin: m.builtins[in.Imm], instr: in, regs: regs, mode: mode}
	return &m.call
}

func (c *Call) do() {
	if c.builtin.Do(c); c.Machine.abstracting && !c.failed && c.Thread.life == Alive && c.Machine.ending == nil {
		c.Machine.abstraction.Called(c, c.value)
	}
}

func (m *Machine) callPrivately(t *Thread) bool {
	outer := m.call // a new thread starts to run inside its creator's call
	c := m.prepare(t, privately)
	c.do()
	done := !c.failed
	if done {
		t.answer(c.value)
		m.collect(t, c.deaths)
	}
	m.call = outer
	return done
}

func (m *Machine) conclude(c *Call) {
	t, move := c.Thread, c.Move
	switch {
	case t.life != Alive || m.ending != nil:
	case c.handlerCall != nil:
		m.enterHandler(c)
		m.proceed(t, move, false)
	case c.stays:
		t.reached = m.steps
		m.emitBlock(t)
	default:
		t.answer(c.value)
		t.memo = 0
		m.collect(t, c.deaths)
		m.proceed(t, move, false)
	}
}

// Name is the name that the built-in was called by.
func (c *Call) Name() string {
	if c.instr.Op != isa.Sys {
		return ""
	}
	return c.Machine.program.Externals[c.instr.Imm]
}

// Args is the number of arguments.
func (c *Call) Args() int { return len(c.instr.Args) }

// Arg is argument i as its register holds it, or 0 if there is none.
func (c *Call) Arg(i int) uint64 {
	if i >= len(c.instr.Args) {
		return 0
	}
	return c.regs[c.instr.Args[i]]
}

// Int is a signed argument.
func (c *Call) Int(i int) int { return int(int64(c.Arg(i))) }

// Pointer is a pointer argument.
func (c *Call) Pointer(i int) isa.Pointer { return isa.Pointer(c.Arg(i)) }

// Return sets the result, in the form that a register holds it.
func (c *Call) Return(value uint64) { c.value = value }

// ReturnInt sets a signed result.
func (c *Call) ReturnInt(value int) { c.value = uint64(value) }

// ResultMatters is false when the result is unused, or only decides what is printed or how long a sleep lasts.
func (c *Call) ResultMatters() bool {
	f := c.Thread.top()
	return f.fn.ResultMatters(f.pc)
}

// Phase is 0 for a new call, and then what Stay last set.
func (c *Call) Phase() int { return c.Thread.phase }

// Memo is what Stay last noted.
func (c *Call) Memo() uint64 { return c.Thread.memo }

// Stay keeps the thread in the call, which goes on in a later step with this Phase and Memo.
func (c *Call) Stay(phase int, memo uint64) {
	c.stays, c.Thread.phase, c.Thread.memo = true, phase, memo
}

// Since is the virtual time at which the thread came to the call.
func (c *Call) Since() int64 { return c.Thread.arrived }

// Searching reports whether a search is making the call. The clock and inert arguments then mean nothing.
func (c *Call) Searching() bool { return c.Machine.lens != nil }

// Input gives standard input from an offset on: at least one byte, or none at its end.
func (c *Call) Input(offset int) []byte {
	var data []byte
	if input := c.Machine.setup.Input; input != nil {
		data = input(offset)
	}
	if probe := c.Machine.probe; probe != nil && offset == 0 && len(data) == 0 {
		probe.NoInput()
	}
	return data
}

// Note adds to the effects of the move. Writes to memory note Changed by themselves.
func (c *Call) Note(effects Effects) { c.Machine.result.Effects |= effects }

// NoteLabel adds to the effects of the move, and sets its label.
func (c *Call) NoteLabel(effects Effects, label string) {
	c.Note(effects)
	c.Machine.result.Label = label
}

// NoteDraw says that the call drew a random number.
func (c *Call) NoteDraw(draw Draw) { c.Machine.result.Draw = draw }

// NoteTaint adds to the sources that the move made and stored.
func (c *Call) NoteTaint(taint Taint) { c.Machine.result.Taint = c.Machine.result.Taint.With(taint) }

// Expect says that a search's choice is only complete if the thread's next loads of shared memory give these values.
// If one does not, the choice was only a sample.
func (c *Call) Expect(values []uint64) {
	if c.Searching() {
		c.Thread.expected = values
	}
}

// Failed reports whether the call has faulted, or was tried privately and cannot be.
func (c *Call) Failed() bool { return c.failed }

// End ends the run. The cause is a clause that follows "Thread A faulted at line 7:" or the like.
func (c *Call) End(kind EndKind, cause i18n.Message) {
	if c.mode == moving && !c.failed {
		c.Machine.halt(c.Thread, kind, cause)
	}
	c.failed = true
}

// Fault ends the run with a mistake of the program.
func (c *Call) Fault(cause i18n.Message) { c.End(Faulted, cause) }

// Limit ends the run because the machine cannot do what the program asks.
func (c *Call) Limit(cause i18n.Message) { c.End(OverLimit, cause) }

// Print writes to a stream: 1 is standard output and 2 standard error.
func (c *Call) Print(stream int, text []byte) {
	if c.failed {
		return
	}
	c.Note(Printed)
	if output := c.Machine.Output; output != nil {
		output(stream, text)
	}
	if c.Machine.Listener != nil {
		c.Emit(Event{Kind: EventPrint, Text: string(text), Value: Number(stream)})
	}
}

// Emit sends an event of this call to the listener, if there is one.
func (c *Call) Emit(e Event) {
	if c.Machine.Listener != nil && !c.failed {
		e.Call = c.Name()
		c.Machine.emit(c.Thread, e)
	}
}

// EmitAt is Emit for an event about the lock, semaphore or other object at p.
func (c *Call) EmitAt(p isa.Pointer, e Event) {
	if c.Machine.Listener != nil {
		e.Place = c.Machine.PlaceFor(c.Thread, c.Addr(p))
		c.Emit(e)
	}
}

// Callers visits the frame of the built-in's own call, and then each that waits for the result of the one before.
func (c *Call) Callers() iter.Seq[Frame] {
	return func(yield func(Frame) bool) {
		for f := range c.Thread.Frames() {
			if f.Interrupted || !yield(f) {
				return
			}
		}
	}
}

// Pass makes the call take more virtual time than a step does.
func (c *Call) Pass(nanoseconds int64) { c.Machine.clock += nanoseconds }
