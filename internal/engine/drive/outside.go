package drive

// Waiting for a signal from outside. No run may count on one, yet a program that sits in pause(), or in
// while (!stop), until someone presses Ctrl-C is not deadlocked. So the signal is sent to a copy of the machine. A
// thread was waiting for it if the thread then gets on with its own work: running the handler is not that, and nor is
// being ended by the handler's exit.

import (
	"context"
	"slices"

	"molinete/internal/engine"
)

const (
	mostPresses      = 4 // of one signal, for a handler that counts them
	stepsAfterSignal = 20_000
)

// LeftWaiting gives those of some threads that no signal from outside would let go on, and whether one would be
// handled at all.
func LeftWaiting(m *engine.Machine, threads []int) (left []int, handled bool) {
	left = slices.Clone(threads)
	for _, signal := range m.AllSignalMoves() {
		tried := m.Clone()
		before, now := handlerDepths(m), handlerDepths(m)
		watch := func(move engine.Move, result *engine.Result) bool {
			id := move.Thread
			if move.Kind == engine.Drain {
				return true
			}
			depth := handlerDepth(tried, id)
			if handled = handled || depth > before[id]; result.Effects&engine.Productive != 0 && max(depth, now[id]) <= before[id] {
				left = slices.DeleteFunc(left, func(waiter int) bool { return waiter == id })
			}
			now[id] = depth
			return !handled || len(left) > 0
		}
		for press := 0; press < mostPresses && tried.Allowed(signal) && (!handled || len(left) > 0); press++ {
			tried.Apply(signal)
			Run(context.Background(), tried, Options{Seed: DefaultSeed, Steps: stepsAfterSignal, Turns: stepsAfterSignal << 8, Observe: watch})
		}
	}
	return left, handled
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
		switch status := m.Status(id); {
		case !status.Alive, status.Blocked && status.Wait.Kind.AwaitsEnd():
		case status.Blocked && status.Wait.Kind.Strands(), polls(m, id):
			waiters = append(waiters, id)
		default:
			idles = true
		}
	}
	left, handled := LeftWaiting(m, waiters)
	return handled && len(left) == 0 && (idles || len(waiters) > 0)
}

// polls reports whether a thread that runs alone looks at a shared value or tries a lock.
func polls(m *engine.Machine, id int) bool {
	const longestLoop = 64
	m = m.Clone()
	for range longestLoop {
		moves := m.DrainMoves(id, m.ThreadMoves(id, nil))
		if len(moves) == 0 || moves[0].Kind == engine.Compute {
			break
		}
		if m.Apply(moves[0]).Effects&engine.Polled != 0 {
			return true
		}
	}
	return false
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
