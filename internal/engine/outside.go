package engine

// Signals from outside the program, such as Ctrl-C. Such a move is never among a thread's own, so no scheduler makes
// it: a search tries it once in each run, and a person may make it at any time.

import "molinete/internal/isa"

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
