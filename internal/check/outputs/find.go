package outputs

import (
	"context"
	"slices"

	"molinete/internal/check/space"
	"molinete/internal/engine"
)

// Find gives the moves of a run in a graph that prints just a text and ends normally, or nil. It is a breadth-first
// search of the states, each paired with how much of the text has been printed, and is not sure if it ran out of time
// or of so many bytes.
func Find(ctx context.Context, s *space.Space, text string, memory int) (moves []engine.Move, sure bool) {
	const bytesPerArrival = 80
	type position struct {
		state   space.State
		printed int
	}
	type arrival struct {
		position
		step *space.Step
		from int
	}
	var arrivals []arrival
	seen := map[position]bool{}
	arrive := func(step *space.Step, to space.State, from, printed int) {
		next := position{to, printed + len(step.Text())}
		if next.printed <= len(text) && text[printed:next.printed] == string(step.Text()) && to != space.NoState && !seen[next] {
			arrivals, seen[next] = append(arrivals, arrival{next, step, from}), true
		}
	}
	arrive(s.Opening(), 0, 0, 0)
	for at := 0; at < len(arrivals); at++ {
		if arrivals[at].position == (position{end, len(text)}) {
			var hops []space.Hop
			for ; at > 0; at = arrivals[at].from {
				hops = append(hops, space.Hop{Step: arrivals[at].step, To: max(arrivals[at].state, space.NoState)})
			}
			slices.Reverse(hops)
			return s.PathVia(0, hops), true
		}
		if at%(1<<12) == 0 && ctx.Err() != nil || len(arrivals) > memory/bytesPerArrival {
			return nil, false
		}
		for hop := range s.Hops(arrivals[at].state) {
			arrive(hop.Step, target(hop), at, arrivals[at].printed)
		}
	}
	return nil, true
}
