package fences

import (
	"math"
	"slices"
)

// coverer solves weighted hitting set by branch and bound: it looks for the cheapest set of sites that has one from
// each need. With the needs {1, 2} and {2, 3}, that is {2}.
type coverer struct {
	sites    []*site
	needs    [][]int
	taken    []bool
	barred   []bool // an earlier branch has tried all that there is with this site
	best     []int
	bestCost int
	effort   int
}

// cover gives, in order, the fewest sites that meet every need, and of those the most natural. If that takes too
// long it gives the best so far, from which still no site can be dropped.
func cover(needs [][]int, sites []*site) []int {
	c := &coverer{sites: sites, taken: make([]bool, len(sites)), barred: make([]bool, len(sites)), bestCost: math.MaxInt}
	for _, need := range needs {
		c.needs = append(c.needs, slices.SortedStableFunc(slices.Values(need), func(a, b int) int { return sites[a].cost - sites[b].cost }))
	}
	slices.SortStableFunc(c.needs, func(a, b []int) int { return len(a) - len(b) })
	c.extend(nil, 0)
	for _, i := range c.best {
		c.taken[i] = true
	}
	for _, i := range c.best {
		c.taken[i] = false
		c.taken[i] = slices.ContainsFunc(c.needs, c.unmet)
	}
	return slices.Sorted(slices.Values(slices.DeleteFunc(c.best, func(i int) bool { return !c.taken[i] })))
}

func (c *coverer) unmet(need []int) bool {
	return !slices.ContainsFunc(need, func(i int) bool { return c.taken[i] })
}

func (c *coverer) extend(chosen []int, cost int) {
	const mostEffort = 50_000
	c.effort++
	first, atLeast := c.remaining()
	if cost+atLeast >= c.bestCost || c.effort > mostEffort && c.best != nil {
		return
	}
	if first == nil {
		c.best, c.bestCost = slices.Clone(chosen), cost
		return
	}
	open := slices.DeleteFunc(slices.Clone(first), func(i int) bool { return c.barred[i] })
	for _, i := range open {
		c.taken[i] = true
		c.extend(append(chosen, i), cost+c.sites[i].cost)
		c.taken[i], c.barred[i] = false, true
	}
	for _, i := range open {
		c.barred[i] = false
	}
}

// remaining gives the smallest unmet need, and a bound on the cost to come: needs that share no site each take one.
func (c *coverer) remaining() (first []int, atLeast int) {
	counted := make([]bool, len(c.sites))
	for _, need := range c.needs {
		if !c.unmet(need) || slices.ContainsFunc(need, func(i int) bool { return counted[i] }) {
			continue
		}
		if atLeast += c.sites[need[0]].cost; first == nil {
			first = need
		}
		for _, i := range need {
			counted[i] = true
		}
	}
	return first, atLeast
}
