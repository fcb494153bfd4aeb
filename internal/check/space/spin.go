package space

// Spin loops as waits: a loop of two loads, such as while (a && b);, is taken as one step.
//
// Let a thread at P load a and come to Q, where it loads b and either goes back to P or leaves. Q may be skipped if
// standing at P instead is always as good: for every value of a, the load at P leads either to Q or to the very state
// that every exit from Q leads to. Then a run that leaves from Q is matched by one that waits at P until that moment,
// and a run that goes back to P by one that never moved. (while (!(a && b)); fails the test, rightly: it can leave on
// values that never held together.) "Every value" is all that the cell has had in the search, so the test is made
// again whenever there are more.
//
// This keeps the reachable states of everything but the spinner's place in its loop. It does not keep the accesses
// that are about to be made, nor fair cycles, since a thread can spin for ever on values that never hold together.

import (
	"molinete/internal/engine"
	"molinete/internal/isa"
)

// spin is a pair of a thread's states, with the cell that each is about to load.
type spin struct {
	thread       int
	p, q         string
	cellP, cellQ int
}

type site struct {
	fn *isa.Func
	pc int
}

type spins struct {
	adopted  map[spin]int // the number of values that it has been tested with
	refused  map[spin]bool
	failures map[site]int // less the successes; a place that is no loop is soon left alone
}

const mostFailures = 4

// mergeSpin adds the second load of a spin loop to a step that is the first, and reports whether it did.
func (l *learner) mergeSpin() bool {
	m := l.lens.Machine
	if l.Reductions&SpinAsWait == 0 || len(l.step.Moves) != 1 || !l.step.Runs || l.before.Role != engine.RoleLoad {
		return false
	}
	fn, pc := m.Thread(l.thread).Where()
	second := m.Status(l.thread)
	if second.Role != engine.RoleLoad || l.spins.failures[site{fn, pc}] >= mostFailures || l.actors > 1 && len(m.StoreBuffer(l.thread).Entries) > 0 {
		return false
	}
	cellP, okP := l.soleGlobalCell(l.before.Intent)
	cellQ, okQ := l.soleGlobalCell(second.Intent)
	if !okP || !okQ || cellP == cellQ {
		return false
	}
	first := l.step.Moves[0]
	loop := spin{l.thread, l.fetch(l.lens.ThreadParts(l.thread)[0]), l.threadValue(l.thread), cellP, cellQ}
	if _, known := l.spins.adopted[loop]; !known {
		adopted := l.consider(loop, site{fn, pc})
		if l.replay([]engine.Move{first}); !adopted {
			return false
		}
	}
	l.take(engine.Move{Thread: l.thread})
	return true
}

func (l *learner) soleGlobalCell(intent engine.Intent) (int, bool) {
	cells := l.cellsAt(intent.Addr)
	if len(cells) != 1 || intent.Addr.Pointer.Arena() != isa.ArenaGlobals || intent.Addr.Space != 0 {
		return 0, false
	}
	return cells[0], true
}

// threadValue gives the thread's column as the moves since the lens was reset have left it.
func (l *learner) threadValue(id int) (value string) {
	own := l.lens.ThreadParts(id)[0]
	l.lens.Written(func(column int, bytes []byte) {
		if column == own {
			value = string(bytes)
		}
	})
	return value
}

func (l *learner) consider(loop spin, at site) bool {
	if l.spins.refused == nil {
		l.spins.refused, l.spins.failures = map[spin]bool{}, map[site]int{}
	}
	if l.spins.refused[loop] {
		return false
	}
	if loops, sound := l.test(loop); !loops || !sound {
		l.spins.refused[loop] = true
		l.spins.failures[at]++
		return false
	}
	if l.spins.adopted == nil {
		l.spins.adopted = map[spin]int{}
	}
	l.spins.adopted[loop] = l.valuesOf(loop)
	l.spins.failures[at] -= mostFailures
	return true
}

func (l *learner) valuesOf(loop spin) int {
	return len(l.columns.dictionary(loop.cellP).values) + len(l.columns.dictionary(loop.cellQ).values)
}

// test reports whether Q ever leads back to P, and whether P is always as good as Q.
func (l *learner) test(loop spin) (loops, sound bool) {
	exits := map[string]bool{}
	for _, value := range l.columns.dictionary(loop.cellQ).values {
		next, plain := l.suppose(loop.thread, loop.q, loop.cellQ, value)
		if !plain {
			return false, false
		}
		if loops = loops || next == loop.p; next != loop.p {
			exits[next] = true
		}
	}
	for _, value := range l.columns.dictionary(loop.cellP).values {
		next, plain := l.suppose(loop.thread, loop.p, loop.cellP, value)
		if !plain || next != loop.q && (len(exits) > 1 || len(exits) == 1 && !exits[next]) {
			return loops, false
		}
	}
	return loops, true
}

// suppose gives the state that a thread comes to by loading a value, and whether that is all that the move depends on.
func (l *learner) suppose(id int, from string, cell int, value string) (next string, plain bool) {
	parts := l.lens.ThreadParts(id)
	l.assumed, l.strayed = map[int]string{parts[0]: from, parts[1]: "", cell: value}, false
	l.lens.Reset()
	l.lens.Machine.Apply(engine.Move{Thread: id})
	l.assumed = nil
	l.Learnt++
	return l.threadValue(id), !l.strayed && l.lens.Machine.Ending() == nil
}

// retestSpins tests again each loop whose cells have new values.
func (l *learner) retestSpins() {
	for loop, tested := range l.spins.adopted {
		if values := l.valuesOf(loop); values > tested {
			l.spins.adopted[loop] = values
			if _, sound := l.test(loop); !sound {
				l.spins.refused[loop] = true
				l.restartWithout(0)
			}
		}
	}
}
