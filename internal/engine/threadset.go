package engine

import (
	"iter"
	"math/bits"
)

// ThreadSet is a set of thread numbers.
type ThreadSet [(MaxThreads + 63) / 64]uint64

// Has reports whether the thread is in the set.
func (s *ThreadSet) Has(id int) bool { return s[uint(id)/64]>>(uint(id)%64)&1 != 0 }

// Put adds the thread if in is true, and otherwise takes it out.
func (s *ThreadSet) Put(id int, in bool) {
	if word, bit := &s[uint(id)/64], uint64(1)<<(uint(id)%64); in {
		*word |= bit
	} else {
		*word &^= bit
	}
}

// Add adds the members of another set.
func (s *ThreadSet) Add(other *ThreadSet) {
	for i, word := range other {
		s[i] |= word
	}
}

func (s *ThreadSet) remove(other *ThreadSet) {
	for i, word := range other {
		s[i] &^= word
	}
}

func (s *ThreadSet) keep(other *ThreadSet) {
	for i, word := range other {
		s[i] &= word
	}
}

func (s *ThreadSet) size() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

func (s *ThreadSet) appendTo(ids []uint64) []uint64 {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			ids = append(ids, uint64(64*i+bits.TrailingZeros64(word)))
		}
	}
	return ids
}

// From gives the lowest member that is at least id, or NoThread.
func (s *ThreadSet) From(id int) int {
	for i, mask := id/64, ^uint64(0)<<(uint(id)%64); i < len(s); i, mask = i+1, ^uint64(0) {
		if word := s[i] & mask; word != 0 {
			return 64*i + bits.TrailingZeros64(word)
		}
	}
	return NoThread
}

// UpTo gives the highest member that is at most id, or NoThread.
func (s *ThreadSet) UpTo(id int) int {
	for i, mask := id/64, ^uint64(0)>>(63-uint(id)%64); i >= 0; i, mask = i-1, ^uint64(0) {
		if word := s[i] & mask; word != 0 {
			return 64*i + bits.Len64(word) - 1
		}
	}
	return NoThread
}

// Among visits the threads of a set in order. A nil set stands for all of them.
func (m *Machine) Among(set *ThreadSet) iter.Seq[int] {
	return func(yield func(int) bool) {
		for id, count := 0, m.Threads(); id < count; id++ {
			if set != nil {
				id = set.From(id)
			}
			if id == NoThread || !yield(id) {
				return
			}
		}
	}
}
