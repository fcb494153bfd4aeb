package check

import (
	"context"
	"slices"

	"molinete/internal/check/explain"
	"molinete/internal/check/trace"
	"molinete/internal/engine"
	"molinete/internal/hw"
)

// racingVariable is a variable with the first race found on it.
type racingVariable struct {
	name  string
	addr  hw.Addr
	trace func() trace.Trace
}

// races names every variable that races, and shows the first that threads do not just spin on.
func (c *checker) races(ctx context.Context) *Result {
	variables := c.racingVariables(ctx)
	if len(variables) == 0 {
		return c.unproven(ctx)
	}
	var names []string
	for _, v := range variables {
		names = append(names, v.name)
	}
	slices.Sort(names)
	spunOn := explain.SpunOn(ctx, c.start, names)
	shown := variables[max(0, slices.IndexFunc(variables, func(v racingVariable) bool { return !slices.Contains(spunOn, v.name) }))]
	races := func(m *engine.Machine, _ *engine.Result) bool {
		_, found := explain.RaceAt(m, shown.addr)
		return found && m.Ending() == nil
	}
	result := c.prove(ctx, shown.trace(), races, func(story *explain.Story) explain.Explanation { return story.Race(shown.addr, names, spunOn) })
	result.Variables = names
	const mostShown = 8
	for _, v := range variables[:min(len(variables), mostShown)] {
		result.Races = append(result.Races, v.trace())
	}
	return result
}

func (c *checker) racingVariables(ctx context.Context) []racingVariable {
	const mostReplays = 256
	var variables []racingVariable
	add := func(v racingVariable) {
		if !slices.ContainsFunc(variables, func(known racingVariable) bool { return known.name == v.name }) {
			variables = append(variables, v)
		}
	}
	replays := 0
	for _, race := range c.space.Found.Races {
		v := racingVariable{addr: race.Addr, trace: func() trace.Trace { return c.pathTo(race.Witness) }}
		if g, ok := c.start.Program().GlobalAt(race.Addr.Pointer); ok {
			v.name = g.Name
			add(v)
		} else if replays++; replays <= mostReplays && ctx.Err() == nil { // other objects have their names only while they live
			add(c.named(ctx, v))
		}
	}
	if sampled := c.sampled().Race; sampled != nil {
		add(c.named(ctx, racingVariable{trace: func() trace.Trace { return *sampled }}))
	}
	return variables
}

func (c *checker) named(ctx context.Context, v racingVariable) racingVariable {
	m := v.trace().Until(ctx).End(c.start)
	if race, found := explain.RaceAt(m, v.addr); found {
		v.name, v.addr = explain.RacePlace(m, race).Variable, race.First.Addr
	}
	return v
}
