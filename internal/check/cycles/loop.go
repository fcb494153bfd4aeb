package cycles

// From a component that holds a fair run to one loop that is fair, by breadth-first search for one goal after another.

import (
	"slices"

	"molinete/internal/check/property"
	"molinete/internal/check/space"
	"molinete/internal/engine"
)

// walk is a path being built inside the entered component.
type walk struct {
	*Analysis
	dropped filter
	nodes   []int32
	steps   []*space.Step
	sum     *property.Loop
}

func (a *Analysis) walkFrom(start int32, q query) *walk {
	return &walk{Analysis: a, dropped: q.dropped, nodes: []int32{start}, sum: q.NewLoop(a.space.Threads())}
}

// fairLoop builds a loop through start that pays all that fairness is owed. Every thread that can run in the
// component does so in the loop, so that one can see a starving thread get its turns.
func (a *Analysis) fairLoop(start int32, component *property.Loop, q query) []engine.Move {
	w := a.walkFrom(start, q)
	for id, runs := range component.Runs {
		excused := func(node int32) bool { return q.Excuses(a.standing(node, id), q.masked) }
		switch {
		case w.sum.Runs[id] || a.standing(start, id).MayIdle && excused(start):
		case runs:
			w.toEdge(property.Debt{Kind: property.OwesStep, Thread: id}.PaidBy)
		case !slices.ContainsFunc(w.nodes, excused):
			w.to(func(_ *space.Step, node int32) bool { return excused(node) })
		}
	}
	if len(w.steps) == 0 {
		w.toEdge(func(*property.Action) bool { return true })
	}
	for {
		w.close()
		if debt := a.debt(w.sum, w.nodes, start, q); debt.Kind == property.Fair || !w.toEdge(debt.PaidBy) {
			return w.moves()
		}
	}
}

func (w *walk) toEdge(goal func(*property.Action) bool) bool {
	return w.to(func(step *space.Step, _ int32) bool { return goal(&step.Action) })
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
	for at := 0; at < len(queue) && w.ctx.Err() == nil; at++ {
		for edge, node := range w.kept(queue[at].node, w.dropped) {
			met := goal(w.step(edge), node)
			if met || !seen[node] {
				queue, seen[node] = append(queue, hop{at, node, w.step(edge)}), true
			}
			if met {
				w.follow(queue, len(queue)-1)
				return true
			}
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
		w.sum.Add(&h.step.Action)
	}
}

func (w *walk) moves() []engine.Move {
	var moves []engine.Move
	for _, step := range w.steps {
		moves = append(moves, step.Moves...)
	}
	return moves
}
