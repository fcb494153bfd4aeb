package cycles

import (
	"slices"

	"molinete/internal/check/space"
	"molinete/internal/engine"
)

// walk is a path being built inside the entered component, by the shortest way to one goal after another.
type walk struct {
	*Analysis
	dropped filter
	nodes   []int32
	steps   []*space.Step
	sum     *summary
}

func (a *Analysis) walkFrom(start int32, dropped filter) *walk {
	return &walk{Analysis: a, dropped: dropped, nodes: []int32{start}, sum: a.newSummary()}
}

// fairLoop builds a loop through start that pays all that fairness is owed. Every thread that can run in the
// component does so in the loop, so that one can see a starving thread get its turns.
func (a *Analysis) fairLoop(start int32, component *summary, q quest) []engine.Move {
	w := a.walkFrom(start, q.dropped)
	for id, runs := range component.runs {
		excused := func(node int32) bool { return a.excused(node, id, q) }
		switch offer := a.space.Thread(a.graph.State(start), id); {
		case w.sum.runs[id] || offer.Resting && q.mayRest:
		case runs:
			w.toEdge(func(step *space.Step) bool { return step.Thread == id && step.Runs })
		case !slices.ContainsFunc(w.nodes, excused):
			w.to(func(_ *space.Step, node int32) bool { return excused(node) })
		}
	}
	if len(w.steps) == 0 {
		w.toEdge(func(*space.Step) bool { return true })
	}
	for w.close(); w.settleDebt(start); {
		w.close()
	}
	return w.moves()
}

// settleDebt extends a closed walk with one thing that it still owes, and reports whether there was any.
func (w *walk) settleDebt(start int32) bool {
	for id := range w.sum.runs {
		for _, store := range w.space.Buffered(w.graph.State(start), id) {
			if !slices.Contains(w.sum.drained[id], store.Addr) {
				return w.toEdge(func(step *space.Step) bool {
					return step.Thread == id && step.Rare != nil && slices.Contains(step.Drained, store.Addr)
				})
			}
		}
	}
	if at := slices.IndexFunc(w.sum.readStale, w.sum.neverOverwritten); at >= 0 {
		stale := w.sum.readStale[at]
		return w.toEdge(func(step *space.Step) bool { return step.Rare != nil && slices.Contains(step.Overwrote, stale) })
	}
	return false
}

func (w *walk) toEdge(goal func(*space.Step) bool) bool {
	return w.to(func(step *space.Step, _ int32) bool { return goal(step) })
}

func (w *walk) close() {
	if w.nodes[len(w.nodes)-1] != w.nodes[0] {
		w.to(func(_ *space.Step, node int32) bool { return node == w.nodes[0] })
	}
}

type hop struct {
	from int // an index into the queue
	node int32
	step *space.Step
}

// to extends the walk by the fewest steps of which the last meets a goal, and reports whether there are any.
func (w *walk) to(goal func(step *space.Step, node int32) bool) bool {
	queue := []hop{{node: w.nodes[len(w.nodes)-1]}}
	seen := map[int32]bool{queue[0].node: true}
	for at := 0; at < len(queue); at++ {
		reached := !w.edges([]int32{queue[at].node}, func(e space.Edge) bool {
			node, ok := w.inside(e)
			step := w.space.Step(e)
			if !ok || w.dropped != nil && w.dropped(step) {
				return true
			}
			met := goal(step, node)
			if met || !seen[node] {
				queue, seen[node] = append(queue, hop{at, node, step}), true
			}
			return !met
		})
		if reached {
			w.follow(queue, len(queue)-1)
			return true
		}
	}
	return false
}

func (w *walk) follow(queue []hop, last int) {
	var hops []hop
	for at := last; at > 0; at = queue[at].from {
		hops = append(hops, queue[at])
	}
	for _, h := range slices.Backward(hops) {
		w.nodes, w.steps = append(w.nodes, h.node), append(w.steps, h.step)
		w.sum.add(h.step)
	}
}

func (w *walk) moves() []engine.Move {
	var moves []engine.Move
	for _, step := range w.steps {
		moves = append(moves, step.Moves...)
	}
	return moves
}
