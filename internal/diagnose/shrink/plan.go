package shrink

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"molinete/internal/check"
	"molinete/internal/i18n"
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
		if total, ok := s.product(k.value, values[:i]); ok && p.linked {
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
	var changes []program.Change
	args := slices.Clone(s.source.Args)
	for _, n := range slices.SortedFunc(maps.Keys(changed), func(a, b *number) int { return cmp.Or(a.file-b.file, a.start-b.start, a.argument-b.argument) }) {
		text := strconv.FormatInt(changed[n], 10)
		switch {
		case n.macro:
			v.defines[n.name] = text
		case n.argument > 0:
			args[n.argument-1] = text
		default:
			changes = append(changes, program.Change{File: n.file, Start: n.start, End: n.end, Text: text})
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
	return p
}

func (p plan) keepsOrder() bool {
	return slices.IsSorted(p.values) && len(slices.Compact(slices.Clone(p.values))) == len(p.values)
}
