// Package history records runs so that their causes can be read from them: who did what, from which calls, holding
// which locks (locks.go), and which accesses nothing orders (races.go).
package history

import (
	"context"
	"slices"

	"molinete/internal/check/trace"
	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/isa"
)

// longest is the most steps that are recorded of a trace.
const longest = 30_000

// Frame is where a thread stands in one of the user's functions.
type Frame struct {
	Func *isa.Func
	Pos  isa.Pos
}

// Stack is the calls that a thread is inside, the outermost first. It is never empty.
type Stack []Frame

// Top is the innermost call.
func (s Stack) Top() Frame { return s[len(s)-1] }

// Diverge gives the depth at which two stacks part: that of the function whose statements lead to both.
func Diverge(a, b Stack) int {
	depth := 0
	for depth+1 < min(len(a), len(b)) && a[depth] == b[depth] && a[depth+1].Func == b[depth+1].Func {
		depth++
	}
	return depth
}

// Op is one thing that a thread did, or is waiting to do.
type Op struct {
	engine.Event
	Step    int // the index of its move, or the length of the run for one that still waits
	Index   int // in the run's Ops
	Stack   Stack
	Process int
	Builtin string   // the built-in that the thread was at, if any
	Args    []uint64 // those of the built-in, or the address of an access
	Atomic  bool
	Held    []*Hold // just before it

	clock clock // just before it
}

// Reads reports whether the op read shared memory.
func (o *Op) Reads() bool { return o.Kind == engine.EventLoad || o.Kind == engine.EventUpdate }

// Writes reports whether the op wrote shared memory.
func (o *Op) Writes() bool {
	return o.Kind == engine.EventStore || o.Kind == engine.EventUpdate && !o.Failed
}

// Changes reports whether the op wrote a value that may differ from the one before.
func (o *Op) Changes() bool { return o.Writes() && (o.Builtin != "" || o.Value.Bits != o.Old.Bits) }

// Addr identifies the memory or the lock that the op is about.
func (o *Op) Addr() hw.Addr {
	a := o.Place.Addr
	a.Size = 0
	return a
}

// Function names the function that the op is in.
func (o *Op) Function() string { return o.Stack.Top().Func.Name }

// Run is a recorded run.
type Run struct {
	Moves []engine.Move
	Ops   []*Op
	End   *engine.Machine
	// Stuck is set if it was left because no thread did more than wait, and Cut if it was left for its length.
	Stuck, Cut bool
	// LoopFrom is the move from which the rest repeat for ever, or -1.
	LoopFrom int

	start *engine.Machine
	order ordering
}

// Begin gives a run of no steps from a newly booted machine.
func Begin(start *engine.Machine) *Run {
	return &Run{End: start.Clone(), start: start, LoopFrom: -1, order: newOrdering()}
}

// Replay records a trace, with one turn of its loop. It gives nil if that takes too long.
func Replay(ctx context.Context, start *engine.Machine, t trace.Trace) *Run {
	if t.StemLength()+len(t.Loop) > longest {
		return nil
	}
	r := Begin(start)
	if t.Loops {
		r.LoopFrom = t.StemLength()
	}
	for move := range t.Moves(r.End) {
		if ctx.Err() != nil {
			return nil
		}
		r.Apply(move)
	}
	return r
}

// Trace gives the run as the checker would.
func (r *Run) Trace() trace.Trace {
	if r.LoopFrom < 0 {
		return trace.Of(r.Moves)
	}
	t := trace.Of(r.Moves[:r.LoopFrom])
	t.Loop, t.Loops = r.Moves[r.LoopFrom:], true
	return t
}

// Apply makes a move and records it, as at least one op.
func (r *Run) Apply(move engine.Move) engine.Effects {
	m := r.End
	next, status := r.next(move.Thread), m.Status(move.Thread)
	var events []engine.Event
	if intent := status.Intent; intent.Addr.Size > 0 && next.Builtin != "" && move.Kind == engine.Step {
		events = append(events, r.accessBy(next, intent))
	}
	m.Listener = func(e engine.Event) {
		if e.Kind == engine.EventLoad || e.Kind == engine.EventStore || e.Kind == engine.EventUpdate {
			events = slices.DeleteFunc(events, func(guess engine.Event) bool { return guess.Call == next.Builtin && guess.Place.Addr == e.Place.Addr })
		}
		events = append(events, e)
	}
	threads := m.Threads()
	effects := m.Apply(move).Effects
	m.Listener = nil
	if m.Threads() > threads && !slices.ContainsFunc(events, func(e engine.Event) bool { return e.Kind == engine.EventSpawn }) { // a fork
		events = append(events, engine.Event{Kind: engine.EventSpawn, Thread: move.Thread, Pos: next.Pos, Other: threads})
	}
	if len(events) == 0 {
		events = append(events, next.Event)
	}
	first := len(r.Ops)
	for _, e := range events {
		op := *next
		op.Event, op.Index, op.Atomic = e, len(r.Ops), status.Intent.Atomic || e.Kind == engine.EventUpdate
		r.Ops = append(r.Ops, &op)
	}
	r.order.add(r.Ops[first:], status.Role == engine.RoleOther && next.Builtin != "" && status.Intent.Addr.Size == 0)
	r.Moves = append(r.Moves, move)
	return effects
}

// accessBy stands for the access of a built-in such as memcpy, which makes no event.
func (r *Run) accessBy(call *Op, intent engine.Intent) engine.Event {
	e := call.Event
	e.Kind, e.Call, e.Place = engine.EventLoad, call.Builtin, r.End.PlaceFor(r.End.Thread(call.Thread), intent.Addr)
	if intent.Write {
		e.Kind = engine.EventStore
	}
	return e
}

// next describes the request that a thread stands at.
func (r *Run) next(id int) *Op {
	t := r.End.Thread(id)
	op := &Op{Event: engine.Event{Kind: engine.EventCall, Thread: id, Pos: t.Pos()}, Step: len(r.Moves), Index: len(r.Ops), Process: t.Process()}
	const deepest = 32
	innermost := true
	for f := range t.Frames() {
		if f.PC >= len(f.Func.Code) || len(op.Stack) == deepest {
			break
		}
		if innermost {
			op.noteRequest(r.End.Program(), f)
		}
		if innermost = false; !f.Func.Library {
			op.Stack = append(op.Stack, Frame{f.Func, f.Func.Info[f.PC].Pos})
		}
	}
	if slices.Reverse(op.Stack); len(op.Stack) == 0 {
		op.Stack = Stack{{Func: &isa.Func{}, Pos: op.Pos}}
	}
	return op
}

func (o *Op) noteRequest(program *isa.Program, f engine.Frame) {
	switch in := &f.Func.Code[f.PC]; {
	case in.Op == isa.Sys:
		o.Builtin = program.Externals[in.Imm]
		for _, reg := range in.Args {
			o.Args = append(o.Args, f.Regs[reg])
		}
	case in.Op >= isa.Load && in.Op <= isa.CompareSwap:
		o.Args = []uint64{f.Regs[in.A]}
	}
}

// Last gives the last op before an index that passes a test, or nil.
func (r *Run) Last(before int, test func(*Op) bool) *Op {
	for _, op := range slices.Backward(r.Ops[:before]) {
		if test(op) {
			return op
		}
	}
	return nil
}

// First gives the first op after an index that passes a test, or nil.
func (r *Run) First(after int, test func(*Op) bool) *Op {
	for _, op := range r.Ops[min(after+1, len(r.Ops)):] {
		if test(op) {
			return op
		}
	}
	return nil
}

// All gives the ops that pass a test.
func (r *Run) All(test func(*Op) bool) (ops []*Op) {
	for _, op := range r.Ops {
		if test(op) {
			ops = append(ops, op)
		}
	}
	return ops
}

// Spawn gives the op that made a thread, or nil.
func (r *Run) Spawn(thread int) *Op {
	return r.First(-1, func(op *Op) bool { return op.Kind == engine.EventSpawn && op.Other == thread })
}

// Path lists the statements that a thread began from one of its ops on, whether or not they made a step.
func (r *Run) Path(from *Op) (path []isa.Pos) {
	const most = 4096
	m := r.start.Clone()
	for i, move := range r.Moves {
		if m.Breakpoint = nil; i >= from.Step && move.Thread == from.Thread {
			m.Breakpoint = func(pos isa.Pos) bool {
				if len(path) < most {
					path = append(path, pos)
				}
				return false
			}
		}
		if !m.Allowed(move) {
			break
		}
		m.Apply(move)
	}
	return path
}
