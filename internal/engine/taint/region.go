package taint

import "molinete/internal/isa"

// region is a set of offsets in an object: any multiple of period, plus offset, plus a multiple of step up to span.
// For struct { int id, items[4]; } q[9], the field q[i].items[j] is period 20, offset 4, step 4 and span 12. An index
// is taken to stay in its array only where the machine sees to that, which is inside a struct.
type region struct{ period, offset, step, span int64 }

var anywhere = region{period: 1}

// farthest is past the end of every object.
const farthest = 2 * isa.MaxObjectSize

// bytesFrom is the offsets of so many bytes, from the first.
func bytesFrom(size int64) region { return region{step: 1, span: max(size-1, 0)} }

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

func mod(a, b int64) int64 { return (a%b + b) % b }

// plus has every sum of an offset of each.
func (r region) plus(o region) region {
	sum := region{gcd(r.period, o.period), r.offset + o.offset, gcd(r.step, o.step), r.span + o.span}
	if sum.span > 4*farthest || sum.period != 0 && sum.span >= sum.period {
		sum = region{period: gcd(sum.period, sum.step), offset: sum.offset}
	}
	if sum.period != 0 {
		sum.offset = mod(sum.offset, sum.period)
	}
	return sum
}

// minus has every difference.
func (r region) minus(o region) region {
	o.offset = -o.offset - o.span
	return r.plus(o)
}

// clip gives a region without a period that has all the offsets from low to high, and reports whether there can be any.
func (r region) clip(low, high int64) (region, bool) {
	first := r.offset
	if r.period != 0 { // the first repetition that reaches low
		first = low - r.span + mod(r.offset-low+r.span, r.period)
	}
	if low = max(low, first); r.period == 0 || first+r.period > high {
		high = min(high, first+r.span)
	}
	step := gcd(r.period, r.step)
	if step == 0 {
		return region{offset: first}, low <= high
	}
	if low += mod(r.offset-low, step); high-low < step {
		return region{offset: low}, low <= high
	}
	return region{offset: low, step: step, span: (high - low) / step * step}, true
}
