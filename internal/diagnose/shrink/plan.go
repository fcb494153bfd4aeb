package shrink

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"molinete/internal/check"
	"molinete/internal/i18n"
	"molinete/internal/lang/c/outline"
	"molinete/internal/lang/diag"
	"molinete/internal/program"
)

// plan gives each parameter a value.
type plan struct {
	values []int64
	// linked makes a parameter that is a product of smaller ones follow them, as when 2 consumers each take 50 of 100 items.
	linked bool
}

func (p plan) with(parameter int, value int64) plan {
	p.values = slices.Clone(p.values)
	p.values[parameter] = value
	return p
}

// version is the source under a plan.
type version struct {
	plan
	sizes   []Size
	source  program.Spec
	defines map[string]string
	fixes   map[string]*diag.Fix
	report  *check.Report
}

func (s *sizes) apply(p plan) *version {
	values, changed := slices.Clone(p.values), map[*number]int64{}
	for i, k := range s.parameters {
		if total, ok := s.product(k.value, values[:i]); ok && p.linked && k.value != forEver {
			values[i] = max(total, k.floor)
		}
		for _, n := range k.numbers {
			changed[n] = values[i]
		}
	}
	for _, n := range s.others {
		if i := slices.Index(s.parameters, s.parameter(n.value+1)); i >= 0 && n.last {
			changed[n] = values[i] - 1
		} else if total, ok := s.product(n.value, values); ok {
			changed[n] = max(total, n.floor)
		}
	}
	maps.DeleteFunc(changed, func(n *number, to int64) bool { return to == n.value })
	v := s.rewrite(changed)
	v.plan = p
	return v
}

// product gives the new value of a total that is a small multiple of a product of the first parameters.
func (s *sizes) product(total int64, values []int64) (scaled int64, ok bool) {
	const largestMultiple, mostParameters = 8, 10
	least, values := int64(largestMultiple+1), values[:min(len(values), mostParameters)]
	for subset := 1; subset < 1<<len(values); subset++ {
		rest, product := total, int64(1)
		for i, value := range values {
			if subset>>i&1 == 0 {
				continue
			}
			if rest%s.parameters[i].value != 0 {
				rest = least
				break
			}
			rest, product = rest/s.parameters[i].value, product*value
		}
		if rest < least {
			least, scaled, ok = rest, rest*product, true
		}
	}
	return scaled, ok
}

func (s *sizes) rewrite(changed map[*number]int64) *version {
	v := &version{defines: map[string]string{}}
	changes, args := s.erasures(changed), slices.Clone(s.source.Args)
	edit := func(c program.Change) (made bool) {
		if slices.ContainsFunc(changes, func(e program.Change) bool { return e.File == c.File && e.Start <= c.Start && c.Start < e.End }) {
			return false
		}
		changes = append(changes, c)
		return true
	}
	for _, i := range s.setAside {
		edit(program.Change{File: s.Tokens[i].File, Start: s.Tokens[i].Start, End: s.Tokens[i].End(), Text: "(void)"})
	}
	for _, n := range slices.SortedFunc(maps.Keys(changed), func(a, b *number) int { return cmp.Or(a.file-b.file, a.start-b.start, a.argument-b.argument) }) {
		text := strconv.FormatInt(changed[n], 10)
		if n.kind == Rounds {
			text = s.boundTest(n.loop, changed[n])
		}
		switch {
		case n.macro:
			v.defines[n.name] = text
		case n.argument > 0:
			args[n.argument-1] = text
		case n.kind != Threads && !edit(program.Change{File: n.file, Start: n.start, End: n.end, Text: text}):
			continue
		}
		if size := s.sizeOf(n, changed[n]); !slices.Contains(v.sizes, size) {
			v.sizes = append(v.sizes, size)
		}
	}
	v.source, v.fixes = s.source.Edit(changes, i18n.M("shrink.use-sizes"))
	v.source.Args, v.source.Defines = args, map[string]string{}
	maps.Copy(v.source.Defines, s.source.Defines)
	maps.Copy(v.source.Defines, v.defines)
	return v
}

// erasures removes the statements for threads and elements that are beyond their new sizes.
func (s *sizes) erasures(changed map[*number]int64) (changes []program.Change) {
	var dropped []*outline.Statement
	for n, size := range changed {
		for _, each := range n.series {
			dropped = append(dropped, slices.Concat(each[min(size, int64(len(each))):]...)...)
		}
	}
	slices.SortFunc(dropped, func(a, b *outline.Statement) int { return a.First - b.First })
	end := 0
	for _, statement := range dropped {
		if statement.First >= end {
			changes, end = append(changes, s.erase(statement)...), statement.End
		}
	}
	return changes
}

// floor is the plan with every parameter at a size, or as near as it can go. Threads stay at two.
func (s *sizes) floor(size int64, linked bool) plan {
	p := plan{linked: linked}
	for _, k := range s.parameters {
		value := max(size, k.floor)
		if k.threads {
			value = max(value, fewest)
		}
		p.values = append(p.values, min(value, k.value))
	}
	return p
}

// staircase is the least plan that keeps every parameter below those that it was below.
func (s *sizes) staircase(first int64, linked bool) plan {
	p := s.floor(first, linked)
	for i := 1; i < len(p.values); i++ {
		p.values[i] = max(p.values[i], p.values[i-1]+1)
	}
	return s.contend(p)
}

// contended is the least plan with every capacity at a size, and more of whatever there was more of.
func (s *sizes) contended(capacity int64, linked bool) plan {
	p := s.floor(fewest, linked)
	for i, k := range s.parameters {
		if k.capacity {
			p.values[i] = max(capacity, k.floor)
		}
	}
	return s.contend(p)
}

// contend raises each size that was above a capacity until it is again, so that seats run out and buffers fill.
func (s *sizes) contend(p plan) plan {
	p.values = slices.Clone(p.values)
	var capacity int64
	if s.hasPair {
		capacity = fewest
	}
	for i, k := range s.parameters {
		if k.capacity {
			capacity = max(capacity, p.values[i])
		} else {
			p.values[i] = min(max(p.values[i], capacity+1), k.value)
		}
	}
	return p
}

func (s *sizes) keepsContention(p plan) bool { return slices.Equal(s.contend(p).values, p.values) }

// above gives plans that are a little larger than one, the most like the real program first.
func (s *sizes) above(p plan) []plan {
	ordered, next, doubled := p, p, p
	for i, k := range s.parameters {
		next, doubled = next.with(i, min(p.values[i]+1, k.value)), doubled.with(i, min(2*p.values[i], k.value))
		if ordered = ordered.with(i, next.values[i]); i > 0 {
			ordered.values[i] = min(max(ordered.values[i], ordered.values[i-1]+1), k.value)
		}
	}
	if slices.Equal(ordered.values, next.values) {
		return []plan{ordered, doubled}
	}
	return []plan{ordered, s.contend(next), s.contend(doubled)}
}

func (p plan) keepsOrder() bool {
	return slices.IsSorted(p.values) && len(slices.Compact(slices.Clone(p.values))) == len(p.values)
}
