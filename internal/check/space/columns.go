package space

// A column is one part of the engine's state. Its values are numbered as they are met, with 0 for its value in the
// first state, and a state holds each number in a field just wide enough. When a number outgrows its field, the
// fields are laid out again and every state is repacked.

import (
	"cmp"
	"math/bits"
	"slices"
)

type field struct {
	mask  uint64 // of the value, before shifting; 0 for a column that has only ever had its first value
	word  int32
	shift uint8
}

func (f *field) get(state []uint64) uint64 { return state[f.word] >> (f.shift & 63) & f.mask }

func (f *field) set(state []uint64, id uint64) {
	state[f.word] = state[f.word]&^(f.mask<<(f.shift&63)) | id<<(f.shift&63)
}

// dictionary numbers the values of a column, or of several columns whose values are exchanged.
type dictionary struct {
	ids     map[string]uint32
	values  []string
	columns []int
}

type columns struct {
	dictionaries []*dictionary
	fields       []field
	words        int
	nextBit      int   // the first that no field has
	placed       []int // the columns that have had their first field since the cache last looked
	outgrown     bool  // some number does not fit its field
	bytes        int
}

const valueOverhead = 96 // bytes, in the map and the list

func (c *columns) dictionary(column int) *dictionary {
	for len(c.dictionaries) <= column {
		c.dictionaries = append(c.dictionaries, nil)
		c.fields = append(c.fields, field{})
	}
	if c.dictionaries[column] == nil {
		c.dictionaries[column] = &dictionary{values: []string{""}, columns: []int{column}}
		c.bytes += 4 * valueOverhead
	}
	return c.dictionaries[column]
}

// intern gives the number of a value.
func (c *columns) intern(column int, value []byte) uint32 {
	d := c.dictionary(column)
	if string(value) == d.values[0] {
		return 0
	}
	id, known := d.ids[string(value)]
	if known {
		return id
	}
	if d.ids == nil {
		d.ids = map[string]uint32{}
	}
	id = uint32(len(d.values))
	d.values = append(d.values, string(value))
	d.ids[d.values[id]] = id
	c.bytes += len(value) + len(value)/4 + valueOverhead
	for _, sharer := range d.columns {
		switch f := &c.fields[sharer]; {
		case uint64(id) <= f.mask:
		case f.mask == 0 && c.place(f, 2):
			c.placed = append(c.placed, sharer)
		default:
			c.outgrown = true
		}
	}
	return id
}

// share makes a column use another's dictionary. Their first values must be equal.
func (c *columns) share(column, with int) {
	d := c.dictionary(with)
	c.dictionary(column)
	c.dictionaries[column], d.columns = d, append(d.columns, column)
}

// place gives a field the next free bits, which are zero in every state.
func (c *columns) place(f *field, width int) bool {
	at := c.nextBit
	if at%64+width > 64 {
		at += 64 - at%64
	}
	if at+width > 64*c.words {
		return false
	}
	*f, c.nextBit = field{mask: 1<<width - 1, word: int32(at / 64), shift: uint8(at % 64)}, at+width
	return true
}

// layOut gives every column a new field, and returns the number of words in a state. The bits left over in the last
// word go to the columns with the most values, since those are the likeliest to grow.
func (c *columns) layOut() int {
	widths := make([]int, len(c.fields))
	var used []int
	needed := 0
	for column, d := range c.dictionaries {
		if d != nil && len(d.values) > 1 {
			widths[column] = bits.Len(uint(len(d.values) - 1))
			used, needed = append(used, column), needed+widths[column]
		}
	}
	slices.SortStableFunc(used, func(a, b int) int { return cmp.Compare(widths[b], widths[a]) })
	const few = 64
	reserve := 2                                                 // for columns yet to come
	if c.words = (needed + reserve + 63) / 64; len(used) > few { // these would be repacked too often if they were tight
		reserve = len(used) / 2
		c.words = (needed+needed/8+reserve)/64 + 1
	}
	for spare := 64*c.words - needed - reserve; !c.fit(used, widths, spare); spare -= 1 + spare/4 {
		if spare <= 0 {
			c.words++
		}
	}
	c.outgrown = false
	return c.words
}

func (c *columns) fit(used, widths []int, spare int) bool {
	const mostSpare = 6
	extra := make([]int, len(used))
	for round := range mostSpare {
		for i, column := range used {
			if spare > 0 && widths[column] > round {
				extra[i]++
				spare--
			}
		}
	}
	c.nextBit = 0
	clear(c.fields)
	for i, column := range used {
		if !c.place(&c.fields[column], min(widths[column]+extra[i], 32)) {
			return false
		}
	}
	return true
}

func (c *columns) zero() []uint64 { return make([]uint64, c.words) }

// repack lays the fields out again, and rewrites every state and remembered step to suit.
func (s *Space) repack() {
	type move struct{ from, to field }
	old := slices.Clone(s.columns.fields)
	words := s.columns.layOut()
	if s.Bytes()+8*(words-s.store.words)*s.store.count > s.Memory {
		s.columns.fields, s.columns.words, s.full = old, s.store.words, true
		return
	}
	var moves []move
	for column, from := range old {
		if from.mask != 0 {
			moves = append(moves, move{from, s.columns.fields[column]})
		}
	}
	s.store.rewrite(words, func(to, from []uint64) {
		for i := range moves {
			m := &moves[i]
			to[m.to.word] |= m.from.get(from) << (m.to.shift & 63)
		}
	})
	s.cache.repatch(s.columns.fields)
	s.Learnt += s.store.count * (len(moves) + 16) / 256
}
