package space

// The visited states: their words in order of discovery, which is also the queue. Equality is always decided on the
// words themselves, never on a hash.

import (
	"math/bits"
	"slices"
)

const (
	chunkWords = 1 << 15
	maxStates  = 1 << 30
)

// chunked is a list that grows without being copied.
type chunked[T any] struct {
	chunks [][]T
	length int
}

const chunkLength = 1 << 14

func (c *chunked[T]) at(i int) *T { return &c.chunks[uint(i)/chunkLength][uint(i)%chunkLength] }

func (c *chunked[T]) add(value T) {
	if uint(c.length)%chunkLength == 0 {
		c.chunks = append(c.chunks, make([]T, 0, max(64, min(c.length, chunkLength))))
	}
	last := &c.chunks[len(c.chunks)-1]
	*last = append(*last, value)
	c.length++
}

type store struct {
	table
	words    int
	perChunk uint8 // the logarithm of the states in a chunk
	chunks   [][]uint64
	spare    []uint64 // a chunk that can be used again
	parents  chunked[State]
	count    int
}

func hash(state []uint64) uint32 {
	h := uint64(0x2545f4914f6cdd1d)
	for _, word := range state {
		high, low := bits.Mul64(h^word, 0x9e3779b97f4a7c15)
		h = high ^ low
	}
	return uint32(h * 0xd6e8feb86659fd93 >> 32)
}

func (s *store) reset(words int) {
	s.words, s.chunks = words, nil
	s.perChunk = uint8(bits.Len(uint(max(chunkWords/words, 1))) - 1)
	s.clear()
}

func (s *store) at(state State) []uint64 {
	from := int(state) & (1<<(s.perChunk&63) - 1) * s.words
	return s.chunks[state>>(s.perChunk&31)][from : from+s.words]
}

func (s *store) bytes() int { return s.count*(8*s.words+4) + 8*s.size }

func (s *store) append(number int, state []uint64) {
	if number&(1<<(s.perChunk&63)-1) == 0 {
		s.chunks = append(s.chunks, slices.Grow(s.spare, min(max(64, number), 1<<s.perChunk)*s.words))
		s.spare = nil
	}
	last := &s.chunks[len(s.chunks)-1]
	for _, word := range state { //nolint:staticcheck // quicker than one append for a word or two
		*last = append(*last, word)
	}
}

// insert finds a state or adds it. The table must have room.
func (s *store) insert(state []uint64, hash uint32, parent State) State {
	for at := s.home(hash); ; at = s.after(at) {
		slot := s.slot(at)
		if *slot == 0 {
			added := State(s.count)
			s.append(s.count, state)
			s.parents.add(parent)
			*slot, s.count = makeSlot(hash, added), s.count+1
			return added
		}
		if known := State(uint32(*slot) - 1); uint32(*slot>>32) == hash && slices.Equal(s.at(known), state) {
			return known
		}
	}
}

// rewrite changes the form of every state. Each old chunk is used again as soon as it has been read.
func (s *store) rewrite(words int, convert func(to, from []uint64)) {
	const group = 256
	old, oldWords := s.chunks, s.words
	s.reset(words)
	state, number := make([]uint64, words), 0
	hashes := make([]uint32, 0, group)
	settleAll := func() {
		s.warm(hashes)
		for i, hash := range hashes {
			s.settle(hash, State(number-len(hashes)+i))
		}
		hashes = hashes[:0]
	}
	for i, chunk := range old {
		for from := range slices.Chunk(chunk, oldWords) {
			clear(state)
			convert(state, from)
			s.append(number, state)
			if hashes, number = append(hashes, hash(state)), number+1; len(hashes) == group {
				settleAll()
			}
		}
		old[i], s.spare = nil, chunk[:0]
	}
	settleAll()
}

// find gives the number of a state, or NoState.
func (s *store) find(state []uint64) State {
	for at := s.home(hash(state)); *s.slot(at) != 0; at = s.after(at) {
		if known := State(uint32(*s.slot(at)) - 1); slices.Equal(s.at(known), state) {
			return known
		}
	}
	return NoState
}
