package check

import (
	"cmp"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/isa"
)

// Growth is a variable that took many values in a search.
type Growth struct {
	Variable string  `json:"variable"`
	Function string  `json:"function,omitempty"` // for a local
	Pos      isa.Pos `json:"-"`                  // of the global, or of the function
	Values   int     `json:"values"`
}

// growth gives the few variables with the most values: the likely reason why a search does not finish.
func (c *checker) growth() []Growth {
	const fewestValues, mostNamed = 8, 3
	program := c.start.Program()
	counts := map[Growth]int{}
	for part, values := range c.space.Values() {
		if g, ok := program.GlobalAt(isa.Pointer(part.Key.B)); ok && part.Kind == engine.PartCell && !g.Hidden {
			key := Growth{Variable: g.Name, Pos: g.Pos}
			counts[key] = max(counts[key], len(values))
		} else if part.Kind == engine.PartThread {
			for local, n := range engine.CountLocals(program, values) {
				key := Growth{Variable: local.Name, Function: local.Func.Name, Pos: local.Func.Pos}
				counts[key] = max(counts[key], n)
			}
		}
	}
	var all []Growth
	for g, n := range counts {
		if g.Values = n; n >= fewestValues {
			all = append(all, g)
		}
	}
	slices.SortFunc(all, func(a, b Growth) int {
		return cmp.Or(b.Values-a.Values, cmp.Compare(a.Function, b.Function), cmp.Compare(a.Variable, b.Variable))
	})
	return all[:min(len(all), mostNamed)]
}
