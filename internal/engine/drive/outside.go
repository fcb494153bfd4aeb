package drive

// Waiting for a signal from outside. No run may count on one, yet a program that sits in pause(), or in
// while (!stop), until someone presses Ctrl-C is not deadlocked. So the signal is sent to a copy of the machine. A
// thread was waiting for it if the thread then gets on with its own work: running the handler is not that, and nor is
// being ended by the handler's exit.

import (
	"context"
	"maps"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/hw"
)

const (
	mostPresses      = 4 // of one signal, for a handler that counts them
	stepsAfterSignal = 20_000
)

// LeftWaiting gives those of some threads that no signal from outside would let go on, and whether one would be
// handled at all.
func LeftWaiting(m *engine.Machine, threads []int) (left []int, handled bool) {
	t := &trial{start: m, left: slices.Clone(threads), before: handlerDepths(m)}
	for _, signal := range m.AllSignalMoves() {
		t.send(signal)
	}
	return t.left, t.handled
}

// trial follows copies of a machine that are sent a signal.
type trial struct {
	start, m    *engine.Machine
	left        []int
	handled     bool
	before, now map[int]int // by thread: the handlers that it is inside
	changed     []hw.Addr   // by handlers
}

func (t *trial) decided() bool { return t.handled && len(t.left) == 0 }

func (t *trial) send(signal engine.Move) {
	t.m, t.now, t.changed = t.start.Clone(), maps.Clone(t.before), nil
	t.m.Listener = func(e engine.Event) {
		if e.Kind == engine.EventStore && e.Value != e.Old && t.now[e.Thread] > t.before[e.Thread] {
			t.changed = append(t.changed, e.Place.Addr)
		}
	}
	for press := 0; press < mostPresses && t.m.Allowed(signal) && !t.decided(); press++ {
		t.m.Apply(signal)
		Run(context.Background(), t.m, Options{Seed: DefaultSeed, Steps: stepsAfterSignal, Turns: stepsAfterSignal << 8, Observe: t.observe})
	}
	if t.m.Ending() != nil { // a handler that sets the flag which a thread polls may exit before the thread sees it
		t.left = slices.DeleteFunc(t.left, func(id int) bool {
			read, _ := polls(t.start, id)
			return slices.ContainsFunc(read, func(a hw.Addr) bool { return slices.Contains(t.changed, a) })
		})
	}
}

func (t *trial) observe(move engine.Move, result *engine.Result) bool {
	if id := move.Thread; move.Kind != engine.Drain {
		depth := handlerDepth(t.m, id)
		if result.Effects&engine.Productive != 0 && max(depth, t.now[id]) <= t.before[id] {
			t.left = slices.DeleteFunc(t.left, func(waiter int) bool { return waiter == id })
		}
		t.handled, t.now[id] = t.handled || depth > t.before[id], depth
	}
	return !t.decided()
}

// AwaitsSignal reports whether a machine in which every thread only waits is waiting for a signal from outside: it
// would handle one, and that would free each thread that does more than idle.
func AwaitsSignal(m *engine.Machine) bool {
	if len(m.AllSignalMoves()) == 0 {
		return false
	}
	var waiters []int
	idles := false
	for id := range m.Threads() {
		_, polling := polls(m, id)
		switch status := m.Status(id); {
		case !status.Alive, status.Blocked && status.Wait.Kind.AwaitsEnd():
		case status.Blocked && status.Wait.Kind.Strands(), polling:
			waiters = append(waiters, id)
		default:
			idles = true
		}
	}
	left, handled := LeftWaiting(m, waiters)
	return handled && len(left) == 0 && (idles || len(waiters) > 0)
}

// polls reports whether a thread that runs alone looks at a shared value or tries a lock, and what it reads so.
func polls(m *engine.Machine, id int) (read []hw.Addr, polling bool) {
	const longestLoop, computeCost = 64, 32
	m = m.Clone()
	for left := longestLoop; left > 0; left-- {
		moves := m.DrainMoves(id, m.ThreadMoves(id, nil))
		if len(moves) == 0 {
			break
		}
		if moves[0].Kind == engine.Compute {
			left -= computeCost
		}
		next := m.Status(id).Intent.Addr
		if m.Apply(moves[0]).Effects&engine.Polled != 0 {
			read, polling = append(read, next), true
		}
	}
	return read, polling
}

// handlerDepth is the number of handlers that a thread is inside.
func handlerDepth(m *engine.Machine, id int) (depth int) {
	for frame := range m.Thread(id).Frames() {
		if frame.Interrupted {
			depth++
		}
	}
	return depth
}

func handlerDepths(m *engine.Machine) map[int]int {
	depths := map[int]int{}
	for id := range m.Threads() {
		depths[id] = handlerDepth(m, id)
	}
	return depths
}
