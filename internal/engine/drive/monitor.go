package drive

import (
	"maps"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/hw"
)

// Monitor proves a deadlock from a single run, where there is no state graph to read it from. Its condition is
// sufficient and not necessary: since the last productive move, every live thread is blocked, is kept from a core for
// good, or has come back to an equal state with no choice on the way; and no store is buffered.
type Monitor struct {
	// Patience is the number of steps without progress that pass before the monitor starts to compare states.
	// With 0 it reports a deadlock within two turns of each loop; a few dozen make it nearly free.
	Patience int

	quiet   int
	loops   map[int]loop     // by thread, since the last progress
	closed  engine.ThreadSet // the threads that have come back to an equal state since then
	owed    engine.ThreadSet // and those that could have had a core
	scratch []byte
	watch   *pollWatch
}

// loop follows one thread's states.
type loop struct {
	Recurrence
	skip int // steps to let pass before the next look
}

// firstSpan covers most spin loops without moving the mark.
const firstSpan = 4

// A look at a thread copies its private memory. So one with much of it is looked at once in as many steps as it has
// bytesPerStep, which still finds any cycle, and one with over maxCompared is never seen to spin.
const (
	bytesPerStep = 4 << 10
	maxCompared  = 32 << 20
)

// Clone copies the monitor.
func (w *Monitor) Clone() *Monitor {
	clone := *w
	clone.loops, clone.scratch = maps.Clone(w.loops), nil
	clone.watch = w.watch.clone()
	return &clone
}

// Apply makes a move and takes note of it.
func (w *Monitor) Apply(m *engine.Machine, move engine.Move) *engine.Result {
	decided := w.quiet >= w.Patience && hasAlternatives(m, move)
	var result *engine.Result
	if w.watch == nil {
		result = m.Apply(move)
	} else {
		result = w.applyWatched(m, move)
	}
	switch {
	case result.Effects&engine.Productive != 0 || move.Kind == engine.Spurious || move.Kind == engine.Stop || move.Kind == engine.Signal:
		if w.quiet > w.Patience {
			clear(w.loops)
			w.closed, w.owed = engine.ThreadSet{}, engine.ThreadSet{}
		}
		w.quiet = 0
	case w.quiet < w.Patience || m.Ending() != nil:
		w.quiet++
	default:
		w.quiet++
		w.follow(m, move, decided || result.Effects&engine.Sampled != 0 || result.ReadStale != hw.Addr{})
	}
	return result
}

// FastForward makes, at once, up to most of a thread's plain steps that Apply would only count, and gives their number.
func (w *Monitor) FastForward(m *engine.Machine, id, most int) int {
	if w.watch != nil {
		return 0
	}
	return m.FastForward(id, most, &w.quiet, w.Patience)
}

// hasAlternatives reports whether a step could go another way, so that coming back to it proves nothing.
func hasAlternatives(m *engine.Machine, move engine.Move) bool {
	return move.Kind == engine.Step && m.Chooses(move.Thread)
}

func (w *Monitor) follow(m *engine.Machine, move engine.Move, undecided bool) {
	if w.loops == nil {
		w.loops = map[int]loop{}
	}
	if m.Config().Cores > 0 && !m.AllCoresMasked() {
		m.AddAble(&w.owed)
	}
	if !w.closed.Has(move.Thread) && move.Kind == engine.Step && mayBeWokenQuietly(m, move.Thread) {
		clear(w.loops)
		w.closed = engine.ThreadSet{}
	}
	if undecided {
		delete(w.loops, move.Thread)
		w.closed.Put(move.Thread, false)
	}
	l := w.loops[move.Thread]
	if undecided || w.closed.Has(move.Thread) || move.Kind == engine.Drain || move.Kind == engine.Switch || move.Kind == engine.Reach {
		return
	}
	if m.Thread(move.Thread).Life() != engine.Alive || storesNews(m, move.Thread) {
		delete(w.loops, move.Thread)
		return
	}
	if l.skip > 0 {
		l.skip--
	} else {
		w.look(m, move.Thread, &l)
	}
	w.loops[move.Thread] = l
}

func (w *Monitor) look(m *engine.Machine, thread int, l *loop) {
	size := m.Thread(thread).Size()
	// A thread that keeps changing memory starts afresh each time, so a large one waits before its first look too.
	if l.skip = size / bytesPerStep; size > maxCompared || l.skip > 0 && l.span == 0 {
		l.span = 1
		return
	}
	w.scratch = m.AppendState(w.scratch[:0], thread)
	w.closed.Put(thread, l.Repeats(w.scratch, firstSpan))
}

// mayBeWokenQuietly reports whether a thread sleeps where a move that is not productive can wake it, as at a barrier.
// The others' loops may then be what wakes it, so they must be seen to go round again while it sleeps.
func mayBeWokenQuietly(m *engine.Machine, id int) bool {
	if m.Thread(id).Phase() == 0 {
		return false
	}
	status := m.Status(id)
	return status.Blocked && !slices.Contains([]engine.WaitKind{engine.OnMutex, engine.OnSemaphore, engine.OnCondition, engine.OnTime}, status.Wait.Kind)
}

// storesNews reports whether a thread has buffered a store that will change memory.
func storesNews(m *engine.Machine, id int) bool {
	return slices.ContainsFunc(m.StoreBuffer(id).Entries, func(e hw.Entry) bool { return m.Peek(e.Addr) != e.Value })
}

// Spinning reports whether a thread has come back to an equal state since anything last changed.
func (w *Monitor) Spinning(id int) bool {
	return w != nil && w.quiet > w.Patience && w.closed.Has(id)
}

// Deadlocked reports whether the run can never get any further.
func (w *Monitor) Deadlocked(m *engine.Machine) bool {
	if m.Ending() != nil {
		return false
	}
	alive := false
	for id := range m.Threads() {
		if len(m.StoreBuffer(id).Entries) > 0 || !w.onlyWaits(m, id) {
			return false
		}
		alive = alive || m.Thread(id).Life() == engine.Alive
	}
	return alive
}

func (w *Monitor) onlyWaits(m *engine.Machine, id int) bool {
	status := m.Status(id)
	if !status.Alive || w.Spinning(id) {
		return true
	}
	moves := m.ThreadMoves(id, nil)
	if slices.ContainsFunc(moves, func(move engine.Move) bool { return move.Kind != engine.Spurious }) {
		return false
	}
	if status.Blocked || m.Config().Sched == engine.SchedRoundRobin {
		return status.Blocked || m.AllCoresMasked() && !w.owed.Has(id)
	}
	return !w.owed.Has(id)
}
