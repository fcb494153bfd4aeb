package cache

import "slices"

// An l1 is one core's cache.
type l1 struct {
	// lines has all the sets together, most recently used first.
	lines []Line
	stats Stats
	owner *token
}

// edit returns a core's cache, ready to be changed.
func (s *System) edit(core int) *l1 {
	for len(s.cores) <= core {
		s.cores = append(s.cores, &l1{owner: s.owner})
	}
	if shared := s.cores[core]; shared.owner != s.owner {
		s.cores[core] = &l1{lines: slices.Clone(shared.lines), stats: shared.stats, owner: s.owner}
	}
	return s.cores[core]
}

func (c *l1) index(line uint64) int {
	return slices.IndexFunc(c.lines, func(held Line) bool { return held.Address == line })
}

func (c *l1) find(line uint64) *Line {
	if i := c.index(line); i >= 0 {
		return &c.lines[i]
	}
	return nil
}

// use makes a line the most recently used. If the cache lacks it, it comes in as Invalid, and may push another out.
func (c *l1) use(line uint64, geometry Geometry) (held *Line, evicted Line) {
	entry := Line{Address: line}
	i := c.index(line)
	if i >= 0 {
		entry = c.lines[i]
	} else if i = c.victim(line, geometry); i >= 0 {
		evicted = c.lines[i]
	} else {
		i = len(c.lines)
		c.lines = append(c.lines, entry)
	}
	copy(c.lines[1:], c.lines[:i])
	c.lines[0] = entry
	return &c.lines[0], evicted
}

// victim picks what line replaces in its set: the oldest invalid line, or else the oldest. It is -1 if there is room.
func (c *l1) victim(line uint64, geometry Geometry) int {
	victim, used := -1, 0
	for i, held := range c.lines {
		if geometry.setOf(held.Address) != geometry.setOf(line) {
			continue
		}
		used++
		if victim < 0 || held.State == Invalid || c.lines[victim].State != Invalid {
			victim = i
		}
	}
	if used < geometry.Ways {
		return -1
	}
	return victim
}

func (g Geometry) setOf(line uint64) uint64 { return line / LineSize % uint64(g.Sets) }
