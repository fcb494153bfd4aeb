package space

// The state graph, as compressed rows of edges. Package cycles reads it.

import "sort"

// Edge is a step from a state.
type Edge struct {
	To   State
	step uint32 // the number of the Step, doubled, plus one if it is productive here
}

func makeEdge(to State, step int32, productive bool) Edge {
	e := Edge{To: to, step: uint32(step) << 1}
	if productive {
		e.step++
	}
	return e
}

// Productive reports whether the step does more than wait.
func (e Edge) Productive() bool { return e.step&1 != 0 }

// Step gives the step of an edge.
func (s *Space) Step(e Edge) *Step { return s.cache.steps[e.step>>1] }

// Graph is the edges of the expanded states that the options ask for: all of them, or those where no step does more
// than wait. Its nodes are those states, numbered in order.
type Graph struct {
	// Idle is the states in which a fair run may stay for ever: every thread is blocked, resting or without a core.
	Idle []State

	states chunked[State]
	ends   chunked[uint32] // by node: where its edges end
	edges  chunked[Edge]
}

// analysisBytes is what finding the components takes for each node.
const analysisBytes = 32

func (g *Graph) bytes() int {
	return (8+analysisBytes)*g.states.length + 8*g.edges.length + 8*len(g.Idle)
}

func (g *Graph) extend(b *batch, numbers []State) {
	from := 0
	for _, k := range b.kept {
		for _, e := range b.edges[from:k.edges] {
			if e.To >= 0 {
				e.To = numbers[e.To]
			} else if e.To == sameState {
				e.To = k.state
			}
			g.edges.add(e)
		}
		g.states.add(k.state)
		g.ends.add(uint32(g.edges.length))
		from = k.edges
	}
	g.Idle = append(g.Idle, b.idle...)
}

// Nodes is the number of nodes.
func (g *Graph) Nodes() int { return g.states.length }

// State gives the state that a node is.
func (g *Graph) State(node int32) State { return *g.states.at(int(node)) }

// Node gives the node of a state, or -1 if it has none.
func (g *Graph) Node(state State) int32 {
	n := g.states.length
	if state < 0 || n == 0 {
		return -1
	}
	if int(*g.states.at(n - 1)) == n-1 { // every expanded state is a node
		if int(state) >= n {
			return -1
		}
		return int32(state)
	}
	at := sort.Search(n, func(i int) bool { return *g.states.at(i) >= state })
	if at == n || *g.states.at(at) != state {
		return -1
	}
	return int32(at)
}

// Span gives the numbers of a node's edges: from <= i < to.
func (g *Graph) Span(node int32) (from, to uint32) {
	if node > 0 {
		from = *g.ends.at(int(node) - 1)
	}
	return from, *g.ends.at(int(node))
}

// Edges is the number of edges.
func (g *Graph) Edges() uint32 { return uint32(g.edges.length) }

// Edge gives an edge by its number.
func (g *Graph) Edge(i uint32) Edge { return *g.edges.at(int(i)) }
