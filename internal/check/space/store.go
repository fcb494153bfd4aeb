package space

// The visited states: their words in order of discovery, which is also the queue, and a flat table to find them by.
// A slot holds the top half of the hash and the state's number, so the table doubles in one sequential pass and a
// probe seldom reads a state that is not the one sought. Equality is always decided on the words themselves.

import (
	"math/bits"
	"slices"
)

const (
	firstSlots = 1 << 8
	chunkWords = 1 << 16
	maxStates  = 1 << 30
)

// chunked is a list that grows without being copied.
type chunked[T any] struct {
	chunks [][]T
	length int
}

const chunkLength = 1 << 15

func (c *chunked[T]) at(i int) *T { return &c.chunks[i/chunkLength][i%chunkLength] }

func (c *chunked[T]) add(value T) {
	if c.length%chunkLength == 0 {
		c.chunks = append(c.chunks, make([]T, 0, max(64, min(c.length, chunkLength))))
	}
	last := &c.chunks[len(c.chunks)-1]
	*last = append(*last, value)
	c.length++
}

type store struct {
	words     int
	perChunk  uint8 // the logarithm of the states in a chunk
	chunks    [][]uint64
	parents   chunked[State]
	count     int
	slots     []uint64
	slotShift uint8
	warmth    uint64 // keeps the loads of warm from being optimised away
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
	if s.slots == nil {
		s.slots, s.slotShift = make([]uint64, firstSlots), uint8(32-bits.Len(firstSlots-1))
	}
	clear(s.slots)
}

func (s *store) at(state State) []uint64 {
	from := int(state) & (1<<(s.perChunk&63) - 1) * s.words
	return s.chunks[state>>(s.perChunk&31)][from : from+s.words]
}

func (s *store) bytes() int { return s.count*(8*s.words+4) + 8*len(s.slots) }

func (s *store) append(number int, state []uint64) {
	if number&(1<<(s.perChunk&63)-1) == 0 {
		s.chunks = append(s.chunks, make([]uint64, 0, max(64, min(number, 1<<s.perChunk))*s.words))
	}
	last := &s.chunks[len(s.chunks)-1]
	for _, word := range state {
		*last = append(*last, word)
	}
}

// warm reads the slots that are about to be probed, so that the processor waits for all of them at once.
func (s *store) warm(hashes []uint32) {
	sum, slots, shift := uint64(0), s.slots, s.slotShift&31
	for _, h := range hashes {
		sum += slots[h>>shift]
	}
	s.warmth = sum
}

// insert finds a state or adds it. The table must have room.
func (s *store) insert(state []uint64, h uint32, parent State) State {
	slots := s.slots
	for at := int(h >> (s.slotShift & 31)); ; at = (at + 1) & (len(slots) - 1) {
		slot := slots[at]
		if slot == 0 {
			s.append(s.count, state)
			s.parents.add(parent)
			s.count++
			slots[at] = uint64(h)<<32 | uint64(s.count)
			return State(s.count - 1)
		}
		if known := State(uint32(slot) - 1); uint32(slot>>32) == h && slices.Equal(s.at(known), state) {
			return known
		}
	}
}

func (s *store) hasRoom(more int) bool { return 4*(s.count+more) <= 3*len(s.slots) }

func (s *store) double() {
	old := s.slots
	s.slots, s.slotShift = make([]uint64, 2*len(old)), s.slotShift-1
	for _, slot := range old {
		if slot != 0 {
			s.settle(slot)
		}
	}
}

func (s *store) settle(slot uint64) {
	at := int(uint32(slot>>32) >> (s.slotShift & 31))
	for s.slots[at] != 0 {
		at = (at + 1) & (len(s.slots) - 1)
	}
	s.slots[at] = slot
}

// rewrite changes the form of every state. Each old chunk is let go as soon as it has been read.
func (s *store) rewrite(words int, convert func(to, from []uint64)) {
	const group = 256
	old, oldWords := s.chunks, s.words
	s.reset(words)
	state, number := make([]uint64, words), 0
	hashes := make([]uint32, 0, group)
	settleAll := func() {
		s.warm(hashes)
		for i, h := range hashes {
			s.settle(uint64(h)<<32 | uint64(number-len(hashes)+i+1))
		}
		hashes = hashes[:0]
	}
	for i, chunk := range old {
		old[i] = nil
		for from := range slices.Chunk(chunk, oldWords) {
			clear(state)
			convert(state, from)
			s.append(number, state)
			if hashes, number = append(hashes, hash(state)), number+1; len(hashes) == group {
				settleAll()
			}
		}
	}
	settleAll()
}
