// Package outputs reads what a program can print from a graph whose steps have their texts.
//
// The graph is an automaton: it accepts the texts along its paths from the first state to a normal end. To list them it
// is made deterministic, by the subset construction and only as far as is needed. So the work goes with the number of
// different texts, and not with the far larger number of paths.
package outputs

import (
	"cmp"
	"context"
	"encoding/binary"
	"slices"
	"strings"

	"molinete/internal/check/space"
	"molinete/internal/engine"
)

// The limits on a list.
const (
	Most      = 1000
	mostBytes = 16 << 20 // of all its texts
)

// end stands for the normal end of the program.
const end space.State = -2

// target gives where a hop leads, which is [space.NoState] if the run ends badly or goes on unknown.
func target(hop space.Hop) space.State {
	if hop.Step.Ends() && hop.Step.Ending.Kind == engine.Exited && hop.Step.Effects&engine.Sampled == 0 {
		return end
	}
	return hop.To
}

// item is a position of the automaton: a state that is reached once the rest of some step's text has been printed.
type item struct {
	state space.State
	rest  string
}

// subset is a state of the deterministic automaton. Some text goes on from each of its branches to an end.
type subset struct {
	accepts  bool
	branches []*branch // the one nearest to an end first
}

type branch struct {
	text  string
	items []item // after the text
	to    *subset
}

// prefix is the text along some branches, the last first.
type prefix struct {
	*branch
	before *prefix
}

func (p *prefix) String() string {
	var parts []string
	for ; p != nil; p = p.before {
		parts = append(parts, p.text)
	}
	slices.Reverse(parts)
	return strings.Join(parts, "")
}

type lister struct {
	space    *space.Space
	distance []int32 // by state: 1 plus the fewest steps to a normal end, or 0 if there is none
	subsets  map[string]*subset
	room     int // bytes
}

// List gives the texts of the runs in a graph that end normally, in byte order, and reports whether those are all of
// them. It uses about so many bytes at most.
func List(ctx context.Context, s *space.Space, memory int) (texts []string, all bool) {
	l := &lister{space: s, distance: distances(ctx, s), subsets: map[string]*subset{}, room: memory}
	if l.far(0) == 0 || s.Opening().Effects&engine.Sampled != 0 {
		return nil, ctx.Err() == nil
	}
	// Each prefix in the queue is completed by the shortest way, and gives one new text. So the list comes to its limit
	// even where a loop makes the texts endless.
	queue, bytes := []*prefix{{branch: &branch{text: string(s.Opening().Text()), items: []item{{}}}}}, 0
	for len(queue) > 0 && len(texts) < Most && bytes < mostBytes && l.room > 0 && ctx.Err() == nil {
		at := queue[0]
		here := l.follow(at.branch)
		for i, next := range here.branches {
			if here.accepts || i > 0 {
				queue = append(queue, &prefix{next, at})
			}
		}
		if queue = queue[:min(len(queue), Most+1)]; here.accepts {
			texts, queue = append(texts, at.String()), queue[1:]
			bytes += len(texts[len(texts)-1])
		} else {
			queue[0] = &prefix{here.branches[0], at}
		}
	}
	slices.Sort(texts)
	return texts, len(queue) == 0
}

// distances searches backwards from the ends.
func distances(ctx context.Context, s *space.Space) []int32 {
	type link struct{ from, next int32 }
	distance, first, links := make([]int32, s.States()), make([]int32, s.States()), []link{{}}
	var queue []int32
	for state := int32(0); int(state) < s.Expanded() && (state%(1<<12) != 0 || ctx.Err() == nil); state++ {
		for hop := range s.Hops(space.State(state)) {
			if to := target(hop); to >= 0 {
				links = append(links, link{state, first[to]})
				first[to] = int32(len(links) - 1)
			} else if to == end && distance[state] == 0 {
				distance[state], queue = 2, append(queue, state)
			}
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for at := first[queue[0]]; at != 0; at = links[at].next {
			if from := links[at].from; distance[from] == 0 {
				distance[from], queue = distance[queue[0]]+1, append(queue, from)
			}
		}
	}
	return distance
}

func (l *lister) far(state space.State) int32 {
	switch {
	case state == end:
		return 1
	case state < 0 || int(state) >= len(l.distance):
		return 0
	default:
		return l.distance[state]
	}
}

func (l *lister) follow(b *branch) *subset {
	if b.to != nil {
		return b.to
	}
	var key []byte
	for _, it := range b.items {
		key = append(binary.AppendUvarint(binary.AppendVarint(key, int64(it.state)), uint64(len(it.rest))), it.rest...)
	}
	if b.to = l.subsets[string(key)]; b.to == nil {
		const bytesPerItem = 32
		pending, accepts := l.closure(b.items)
		b.to = &subset{accepts, l.branches(pending)}
		l.subsets[string(key)], l.room = b.to, l.room-len(key)-bytesPerItem*len(pending)
	}
	b.items = nil
	return b.to
}

// closure follows the steps that print nothing, and gives the items that have something to print.
func (l *lister) closure(items []item) (pending []item, accepts bool) {
	seen, texts := map[space.State]bool{}, map[*space.Step]string{}
	for stack := slices.Clone(items); len(stack) > 0; {
		it := stack[len(stack)-1]
		switch stack = stack[:len(stack)-1]; {
		case it.rest != "":
			pending = append(pending, it)
		case it.state == end:
			accepts = true
		case !seen[it.state]:
			seen[it.state] = true
			for hop := range l.space.Hops(it.state) {
				if len(hop.Step.Text()) > 0 && texts[hop.Step] == "" {
					texts[hop.Step] = string(hop.Step.Text())
				}
				if l.far(target(hop)) > 0 {
					stack = append(stack, item{target(hop), texts[hop.Step]})
				}
			}
		}
	}
	return pending, accepts
}

// branches groups items by their first byte. Each branch takes all the text that its items share.
func (l *lister) branches(pending []item) (branches []*branch) {
	if len(pending) == 0 {
		return nil
	}
	slices.SortFunc(pending, func(a, b item) int { return cmp.Or(strings.Compare(a.rest, b.rest), cmp.Compare(a.state, b.state)) })
	pending = slices.Compact(pending)
	nearest := slices.MinFunc(pending, func(a, b item) int {
		return cmp.Or(cmp.Compare(l.far(a.state), l.far(b.state)), len(a.rest)-len(b.rest))
	})
	for len(pending) > 0 {
		size := 1
		for size < len(pending) && pending[size].rest[0] == pending[0].rest[0] {
			size++
		}
		b := &branch{text: sharedStart(pending[0].rest, pending[size-1].rest), items: pending[:size]}
		for i := range b.items {
			b.items[i].rest = b.items[i].rest[len(b.text):]
		}
		if pending, branches = pending[size:], append(branches, b); b.text[0] == nearest.rest[0] {
			branches[0], branches[len(branches)-1] = b, branches[0]
		}
	}
	return branches
}

func sharedStart(a, b string) string {
	n := 0
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return a[:n]
}
