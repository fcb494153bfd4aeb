package engine

import (
	"math"
	"slices"

	"molinete/internal/hw"
	"molinete/internal/isa"
)

// MoveKind says what a move does.
type MoveKind uint8

// The kinds of move.
const (
	// Step answers the thread's request. Choice is 0 for the newest value or i+1 for stale value i, the thread that a
	// signal wakes, or the result of choose.
	Step MoveKind = iota
	// Compute lets a paused thread go on with its private work.
	Compute
	// Drain sends entry Choice of the thread's store buffer to memory.
	Drain
	// Timeout ends a sleep or a timed wait, moving the clock on if need be.
	Timeout
	// Spurious ends a condition wait that nobody has signalled.
	Spurious
	// Switch gives the thread the core of thread Choice, or with NoThread a free one. It is a move only on the weak
	// model with few cores, where being on a core matters before the thread runs; elsewhere a Step takes a core.
	Switch
	// Reach lets a thread be seen to block. It changes no state, and is listed only when there is a Listener.
	Reach
	// Stop ends the thread for good, as a crash would. It is allowed for any live thread, but never listed.
	Stop
	// Signal sends signal Choice from outside to the process whose first thread this is. SignalMoves lists it.
	Signal
)

var moveNames = [...]string{"step", "compute", "drain", "timeout", "spurious", "switch", "reach", "stop", "signal"}

func (k MoveKind) String() string { return moveNames[k] }

// Grain says where a thread pauses on its way to its next request.
type Grain uint8

// The grains.
const (
	ByRequest   Grain = iota // nowhere
	ByOperation              // before the arithmetic between a load and a store
	ByLine                   // there, and at the start of each line that does not open with a request
)

func (g Grain) flags() isa.Flags {
	return [...]isa.Flags{0, isa.Shown, isa.Shown | isa.StartsLine}[min(g, ByLine)]
}

// Move is one step of the machine. Moves are listed with no Grain and no Line; whoever applies one may set them.
type Move struct {
	Kind   MoveKind
	Grain  Grain
	Thread int
	Choice int
	Line   int // if not 0, the thread also pauses at the start of this line
}

// Moves appends every possible move.
func (m *Machine) Moves(to []Move) []Move {
	for id := range m.Among(m.MayMove(math.MaxInt64)) {
		to = m.DrainMoves(id, m.ThreadMoves(id, to))
	}
	return to
}

// Allowed reports whether a move may be applied. It accepts all that a search may find or a page may list.
func (m *Machine) Allowed(move Move) bool {
	if m.ending != nil || move.Thread < 0 || move.Thread >= m.Threads() || move.Grain > ByLine {
		return false
	}
	if move.Kind == Stop {
		return m.Thread(move.Thread).life == Alive
	}
	if move.Grain, move.Line = ByRequest, 0; move.Kind == Signal {
		return slices.Contains(m.SignalMoves(move.Thread, nil), move)
	}
	return slices.Contains(m.DrainMoves(move.Thread, m.threadMoves(m.Thread(move.Thread), nil, true, true)), move)
}

// DrainMoves appends the moves of one thread's store buffer.
func (m *Machine) DrainMoves(id int, to []Move) []Move {
	if m.config.Model == hw.SC || m.ending != nil {
		return to
	}
	buffer := m.StoreBuffer(id)
	for i := range min(len(buffer.Entries), m.config.Buffer) {
		if buffer.MayDrain(m.config.Model, i) {
			to = append(to, Move{Kind: Drain, Thread: id, Choice: i})
		}
	}
	return to
}

// ThreadMoves appends the moves of one thread, other than those of its store buffer.
func (m *Machine) ThreadMoves(id int, to []Move) []Move {
	return m.threadMoves(m.Thread(id), to, m.lens != nil, m.Listener != nil)
}

// OnlySteps reports, quickly, that a thread's one move is the plain Step. If it is false, ThreadMoves and
// DrainMoves must be asked.
func (m *Machine) OnlySteps(id int) bool {
	t := m.threads[id]
	if m.lens != nil || m.config.Cores > 0 || m.interrupts != nil || m.ending != nil ||
		t.life != Alive || t.paused || len(t.buffer.Entries)+len(t.buffer.Stale) > 0 {
		return false
	}
	f := t.top()
	in := &f.fn.Code[f.pc]
	if in.Op == isa.Sys {
		return m.builtins[in.Imm].Waits == nil && m.builtins[in.Imm].Choices == nil
	}
	return in.Op >= isa.Load && in.Op <= isa.CompareSwap
}

func (m *Machine) threadMoves(t *Thread, to []Move, everyChoice, reaching bool) []Move {
	if t.life != Alive || m.ending != nil || m.WaitsForBuffer(t) {
		return to
	}
	if wait, blocked := m.waitOf(t); blocked {
		return m.blockedMoves(t, wait, to, reaching)
	}
	switch {
	case !m.mayRun(t):
		return m.switchMoves(t, to)
	case t.paused:
		return append(to, Move{Kind: Compute, Thread: t.id})
	case m.interrupted(t):
		return append(to, Move{Thread: t.id})
	}
	in, regs := t.next()
	switch {
	case in.Op == isa.Load:
		for choice := range 1 + m.staleChoices(t, isa.Pointer(regs[in.A]), in.Type.Size()) {
			to = append(to, Move{Thread: t.id, Choice: choice})
		}
		return to
	case in.Op == isa.Sys && m.builtins[in.Imm].Choices != nil:
		for _, choice := range m.choices(t, everyChoice) {
			to = append(to, Move{Thread: t.id, Choice: choice})
		}
		return to
	default:
		return append(to, Move{Thread: t.id})
	}
}

func (m *Machine) staleChoices(t *Thread, p isa.Pointer, size int) int {
	if !m.staleReads {
		return 0
	}
	a := hw.At(t.space, p, size)
	return len(m.staleAt(t.id, a).StaleAt(a))
}

func (m *Machine) choices(t *Thread, every bool) []int {
	c := m.prepare(t, asking)
	if natural := c.builtin.Natural; natural != nil && !every {
		return []int{natural(c)}
	}
	if choices := c.builtin.Choices(c); len(choices) > 0 && !c.failed {
		return choices
	}
	return []int{0}
}

// Chooses reports whether a live thread is at a built-in that can go more than one way.
func (m *Machine) Chooses(id int) bool {
	t := m.Thread(id)
	in, _ := t.next()
	return !t.paused && in.Op == isa.Sys && m.builtins[in.Imm].Choices != nil && len(m.choices(t, true)) > 1
}

func (m *Machine) blockedMoves(t *Thread, wait Wait, to []Move, reaching bool) []Move {
	if reaching && m.mayReach(t, wait) {
		to = append(to, Move{Kind: Reach, Thread: t.id})
	}
	if wait.Timed {
		to = append(to, Move{Kind: Timeout, Thread: t.id})
	}
	if wait.Kind == OnCondition && m.config.Spurious {
		to = append(to, Move{Kind: Spurious, Thread: t.id})
	}
	return to
}

func (m *Machine) mayReach(t *Thread, wait Wait) bool {
	return t.reached == 0 && t.phase == 0 && wait.Kind != OnTime && m.mayRun(t)
}

// WaitsForBuffer reports whether a live thread must let its store buffer drain before its next request.
func (m *Machine) WaitsForBuffer(t *Thread) bool {
	buffered := m.buffered(t)
	if buffered == 0 || t.paused {
		return false
	}
	if buffered > m.config.Buffer || m.atFullFence(t) {
		return true
	}
	in, regs := t.next()
	return buffered == m.config.Buffer && (in.Op == isa.Store && !t.owns(isa.Pointer(regs[in.A])) || m.storesResult(t, in))
}
