package taint

import (
	"iter"
	"math/bits"
	"slices"
)

// tags is a set of small numbers. A set is never changed once made, so many places can share one.
type tags []uint64

func only(tag int) tags {
	set := make(tags, tag/64+1)
	set[tag/64] = 1 << (tag % 64)
	return set
}

func (s tags) has(tag int) bool { return tag/64 < len(s) && s[tag/64]&(1<<(tag%64)) != 0 }

func (s tags) covers(other tags) bool {
	for i, word := range other {
		if word != 0 && (i >= len(s) || word&^s[i] != 0) {
			return false
		}
	}
	return true
}

func (s tags) with(other tags) tags {
	if s.covers(other) {
		return s
	}
	if len(s) < len(other) {
		s, other = other, s
	}
	union := slices.Clone(s)
	for i, word := range other {
		union[i] |= word
	}
	return union
}

func (s tags) within(other tags) tags {
	both := slices.Clone(s[:min(len(s), len(other))])
	for i := range both {
		both[i] &= other[i]
	}
	return both
}

func (s tags) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(i*64 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

func (s tags) empty() bool { return tags(nil).covers(s) }

func (s tags) meets(other tags) bool {
	for i := range min(len(s), len(other)) {
		if s[i]&other[i] != 0 {
			return true
		}
	}
	return false
}

func union(sets []tags) (all tags) {
	for _, set := range sets {
		all = all.with(set)
	}
	return all
}

func (s tags) without(other tags) tags {
	rest := slices.Clone(s)
	for i := range min(len(s), len(other)) {
		rest[i] &^= other[i]
	}
	return rest
}
