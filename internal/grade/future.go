package grade

// All that can follow a state, by plain search on whole machines. It is far slower than the checker, and serves for
// the small futures of threads that only wait.

import (
	"context"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/isa"
)

// maxFutureBytes bounds the states that one search keeps.
const maxFutureBytes = 96 << 20

// edge is a move between two numbered states. The first state is 0.
type edge struct {
	from, to int
	move     engine.Move
	pos      isa.Pos // where the thread stood
	effects  engine.Effects
	after    *engine.Machine
}

// explore visits every move that can follow, but for spurious wake-ups, until visit returns false. It reports
// whether it either saw them all or was told to stop. The hook, if any, is set on each machine before its move.
func explore(ctx context.Context, start *engine.Machine, hook func(*engine.Machine, engine.Move), visit func(edge) bool) (sure bool) {
	const perState = 100
	numbers := map[string]int{start.Fingerprint(): 0}
	queue, bytes, sure := []*engine.Machine{start.Clone()}, 0, true
	for from := 0; from < len(queue); from++ {
		m := queue[from]
		if queue[from], bytes = nil, bytes-m.Size(); ctx.Err() != nil || bytes > maxFutureBytes {
			return false
		}
		moves := slices.DeleteFunc(m.Moves(nil), func(move engine.Move) bool { return move.Kind == engine.Spurious })
		for _, move := range moves {
			e := edge{from: from, move: move, pos: m.Thread(move.Thread).Pos(), after: m.Clone()}
			if hook != nil {
				hook(e.after, move)
			}
			e.effects = e.after.Apply(move).Effects
			sure = sure && e.effects&engine.Sampled == 0 && !hidesChoices(m, move)
			fingerprint := e.after.Fingerprint()
			known, seen := numbers[fingerprint]
			if e.to = known; !seen {
				e.to, numbers[fingerprint] = len(queue), len(queue)
				queue, bytes = append(queue, e.after), bytes+len(fingerprint)+e.after.Size()+perState
			}
			if !visit(e) {
				return true
			}
		}
	}
	return sure
}

// hidesChoices reports whether a call, such as rand, lists only one of the ways that it can go.
func hidesChoices(m *engine.Machine, move engine.Move) bool {
	return move.Kind == engine.Step && m.Chooses(move.Thread) && len(m.ThreadMoves(move.Thread, nil)) == 1
}

// waitForEver lists the threads that only wait from this state on, whatever is scheduled, in a program that never
// ends. With all, that must be every live thread. Otherwise each must wait for more than a join or the clock.
func waitForEver(ctx context.Context, m *engine.Machine, all bool) (threads []int, sure bool) {
	if m.Ending() != nil {
		return nil, true
	}
	for id := range m.Threads() {
		if m.Status(id).Alive {
			threads = append(threads, id)
		}
	}
	w := waits{before: [][]int{nil}, marked: make([][]int, m.Threads())}
	w.seeBlocked(m, 0, threads)
	sure = explore(ctx, m, nil, func(e edge) bool {
		switch works := e.effects&engine.Productive != 0; {
		case e.after.Ending() != nil, works && all:
			threads = nil
		case works:
			threads = slices.DeleteFunc(threads, func(id int) bool { return id == e.move.Thread })
		}
		w.add(e, threads)
		return len(threads) > 0
	})
	switch {
	case !sure:
		return nil, false
	case all:
		return threads, true
	default:
		return slices.DeleteFunc(threads, func(id int) bool { return !w.neverEnds(id) }), true
	}
}

// waits is a future's graph, with the states in which each thread is blocked on something or polls it.
type waits struct {
	before [][]int // by state
	marked [][]int // by thread
}

func (w *waits) add(e edge, threads []int) {
	if e.to == len(w.before) {
		w.before = append(w.before, nil)
		w.seeBlocked(e.after, e.to, threads)
	}
	w.before[e.to] = append(w.before[e.to], e.from)
	if e.effects&engine.Polled != 0 && slices.Contains(threads, e.move.Thread) {
		w.marked[e.move.Thread] = append(w.marked[e.move.Thread], e.from)
	}
}

func (w *waits) seeBlocked(m *engine.Machine, state int, threads []int) {
	for _, id := range threads {
		if s := m.Status(id); s.Blocked && s.Wait.Kind != engine.OnJoin && s.Wait.Kind != engine.OnTime {
			w.marked[id] = append(w.marked[id], state)
		}
	}
}

// neverEnds reports whether from every state the thread can be seen to wait again.
func (w *waits) neverEnds(thread int) bool {
	reached := make([]bool, len(w.before))
	for stack := slices.Clone(w.marked[thread]); len(stack) > 0; {
		state := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; !reached[state] {
			reached[state], stack = true, append(stack, w.before[state]...)
		}
	}
	return !slices.Contains(reached, false)
}
