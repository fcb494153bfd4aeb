package chance

import (
	"iter"
	"math/bits"
	"slices"
)

// labels is a set of small numbers. A set is never changed once made, so many places can share one.
type labels []uint64

func only(label int) labels {
	set := make(labels, label/64+1)
	set[label/64] = 1 << (label % 64)
	return set
}

func (s labels) has(label int) bool { return label/64 < len(s) && s[label/64]&(1<<(label%64)) != 0 }

func (s labels) covers(other labels) bool {
	for i, word := range other {
		if word != 0 && (i >= len(s) || word&^s[i] != 0) {
			return false
		}
	}
	return true
}

func (s labels) with(other labels) labels {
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

func (s labels) within(other labels) labels {
	both := slices.Clone(s[:min(len(s), len(other))])
	for i := range both {
		both[i] &= other[i]
	}
	return both
}

func (s labels) all() iter.Seq[int] {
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
