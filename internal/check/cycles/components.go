// Package cycles finds what only the shape of a state graph can show: states from which nothing more happens, and
// fair runs that go round for ever. Both lie in strongly connected components, which Tarjan's algorithm finds. It works on
// the part of a graph that has been explored, and what it finds there is real whatever the rest holds.
package cycles

import (
	"context"
	"iter"
	"math"
	"slices"

	"molinete/internal/check/space"
)

// Analysis holds the components of a graph. Its answers mean nothing once its context is done.
type Analysis struct {
	ctx        context.Context //nolint:containedctx // an analysis lives within one call of the checker
	space      *space.Space
	graph      *space.Graph
	components [][]int32 // those with a cycle, each in rising order, by their lowest node
	rank       []int32   // by node: 0 while unvisited, then its order of visit, then done
	label      []int32   // by node: the last component that it was entered as
	labels     int32
}

const done = math.MaxInt32

// Analyse finds the components of the graph as it stands.
func Analyse(ctx context.Context, s *space.Space) *Analysis {
	n := s.Graph.Nodes()
	a := &Analysis{ctx: ctx, space: s, graph: &s.Graph, rank: make([]int32, n), label: make([]int32, n)}
	t := tarjan{Analysis: a}
	for node := range int32(n) {
		t.visit(node)
	}
	a.components = t.sorted()
	return a
}

// Cyclic reports whether the graph has any cycle.
func (a *Analysis) Cyclic() bool { return len(a.components) > 0 }

// filter says, by their numbers, which edges to leave out. Nil leaves out none.
type filter func(edge uint32) bool

// split finds the components with a cycle among some nodes, without the edges that are dropped.
func (a *Analysis) split(nodes []int32, dropped filter) [][]int32 {
	for _, node := range nodes {
		a.rank[node] = 0
	}
	t := tarjan{Analysis: a, dropped: dropped}
	for _, node := range nodes {
		t.visit(node)
	}
	return t.sorted()
}

// enter makes a component the one that inside and edgesInside speak of.
func (a *Analysis) enter(component []int32) {
	a.labels++
	for _, node := range component {
		a.label[node] = a.labels
	}
}

// inside gives the node that an edge leads to, if that is in the entered component.
func (a *Analysis) inside(e space.Edge) (int32, bool) {
	node := a.graph.Node(e.To)
	return node, node >= 0 && a.label[node] == a.labels
}

// edges visits the edges that leave some nodes, until visit returns false. It reports whether it visited all.
func (a *Analysis) edges(nodes []int32, visit func(space.Edge) bool) bool {
	for _, node := range nodes {
		for i, to := a.graph.Span(node); i < to; i++ {
			if !visit(a.graph.Edge(i)) {
				return false
			}
		}
	}
	return true
}

// kept yields the edges from a node that stay in the entered component and are not dropped, with the nodes that they reach.
func (a *Analysis) kept(node int32, dropped filter) iter.Seq2[uint32, int32] {
	return func(yield func(uint32, int32) bool) {
		for i, end := a.graph.Span(node); i < end; i++ {
			if to, inside := a.inside(a.graph.Edge(i)); inside && (dropped == nil || !dropped(i)) && !yield(i, to) {
				return
			}
		}
	}
}

func (a *Analysis) step(edge uint32) *space.Step { return a.space.Step(a.graph.Edge(edge)) }

// tarjan is Tarjan's algorithm, with a stack of its own since graphs are deep.
type tarjan struct {
	*Analysis
	dropped filter
	calls   []call
	open    []int32 // visited, and not yet in a component
	visited int32
	found   [][]int32
}

type call struct {
	node, low int32
	edge, end uint32
	loops     bool // it has an edge to itself
}

func (t *tarjan) push(node int32) {
	t.visited++
	t.rank[node] = t.visited
	from, to := t.graph.Span(node)
	if t.visited%(1<<14) == 0 && t.ctx.Err() != nil {
		t.dropped = func(uint32) bool { return true }
	}
	t.calls, t.open = append(t.calls, call{node: node, low: t.visited, edge: from, end: to}), append(t.open, node)
}

func (t *tarjan) visit(root int32) {
	if t.rank[root] != 0 {
		return
	}
	for t.push(root); len(t.calls) > 0; {
		c := &t.calls[len(t.calls)-1]
		if c.edge == c.end {
			t.pop()
			continue
		}
		e := t.graph.Edge(c.edge)
		c.edge++
		switch next := t.graph.Node(e.To); {
		case next < 0 || t.rank[next] == done || t.dropped != nil && t.dropped(c.edge-1):
		case next == c.node:
			c.loops = true
		case t.rank[next] == 0:
			t.push(next)
		default:
			c.low = min(c.low, t.rank[next])
		}
	}
}

func (t *tarjan) pop() {
	c := t.calls[len(t.calls)-1]
	if t.calls = t.calls[:len(t.calls)-1]; c.low < t.rank[c.node] {
		caller := &t.calls[len(t.calls)-1]
		caller.low = min(caller.low, c.low)
		return
	}
	from := len(t.open) - 1
	for t.open[from] != c.node {
		from--
	}
	members := t.open[from:]
	for _, node := range members {
		t.rank[node] = done
	}
	if len(members) > 1 || c.loops {
		t.found = append(t.found, slices.Clone(members))
	}
	t.open = t.open[:from]
}

// sorted orders the components and their nodes, so that the first that fits is the nearest to the start.
func (t *tarjan) sorted() [][]int32 {
	for _, component := range t.found {
		t.order(component)
	}
	slices.SortFunc(t.found, func(a, b []int32) int { return int(a[0] - b[0]) })
	return t.found
}

// order sorts nodes. For a large share of the graph, one sweep is quicker than comparing.
func (a *Analysis) order(nodes []int32) {
	if len(nodes) < len(a.label)/32 {
		slices.Sort(nodes)
		return
	}
	a.enter(nodes)
	nodes = nodes[:0]
	for node, label := range a.label {
		if label == a.labels {
			nodes = append(nodes, int32(node))
		}
	}
}
