package chance

// glibc's generators. Only a run keeps their state.

import (
	"encoding/binary"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/isa"
)

const (
	randomRecord = engine.Aside + "random" // the last longLag words, oldest first, and then some still to come
	rand48Record = engine.Aside + "rand48"

	longLag, shortLag = 31, 3
	warmUp            = 310
	batch             = 128
)

// Fork gives a new process its parent's place in the sequences.
func Fork(c *engine.Call, child int) {
	if !c.Searching() {
		abi.Inherit(c, child, randomRecord, rand48Record, sequenceRecord)
	}
}

func seedWords(seed uint32, count int) []uint64 {
	const multiplier = 16807
	words := []uint64{uint64(max(seed, 1))}
	for i := 1; i < count; i++ {
		words = append(words, uint64((multiplier*int64(int32(words[i-1]))%randMax+randMax)%randMax))
	}
	return words
}

func seedRandom(c *engine.Call, seed uint32) {
	words := seedWords(seed, longLag)
	words = append(words[shortLag:], words[:shortLag]...)
	c.Machine.SetRecord(abi.Own(c, randomRecord), extend(words, warmUp)[warmUp:])
}

// extend copies the words, which the machine's clones share, and works out some more.
func extend(words []uint64, more int) []uint64 {
	words = slices.Grow(slices.Clip(words), more)
	for range more {
		words = append(words, uint64(uint32(words[len(words)-longLag]+words[len(words)-shortLag])))
	}
	return words
}

func nextRandom(c *engine.Call) uint64 {
	key := abi.Own(c, randomRecord)
	if c.Machine.Record(key) == nil {
		seedRandom(c, 1)
	}
	words := c.Machine.Record(key)
	if len(words) == longLag {
		words = extend(words, batch)
	}
	c.Machine.SetRecord(key, words[1:])
	return words[longLag] >> 1
}

func nextFromSeed(c *engine.Call) (result uint64) {
	seed := uint32(c.Read(c.Pointer(0), isa.U32))
	for _, bits := range [...]int{11, 10, 10} {
		seed = seed*1103515245 + 12345
		result = result<<bits ^ uint64(seed>>16)%(1<<bits)
	}
	c.Store(c.Pointer(0), isa.U32, uint64(seed))
	return result
}

func seed48(c *engine.Call, seed uint32) {
	c.Machine.SetRecord(abi.Own(c, rand48Record), []uint64{uint64(seed)<<16 | 0x330e})
}

func advance48(state uint64) uint64 { return (state*0x5deece66d + 0xb) % (1 << 48) }

func nextOwn48(c *engine.Call) uint64 {
	low, high := c.Pointer(0), c.Pointer(0).Plus(4)
	state := advance48(c.Read(low, isa.U32) | c.Read(high, isa.U16)<<32)
	c.StoreBytes(low, binary.LittleEndian.AppendUint64(nil, state)[:6])
	return state
}

func next48(c *engine.Call) uint64 {
	key := abi.Own(c, rand48Record)
	state := advance48(abi.Word(c, key, 0))
	c.Machine.SetRecord(key, []uint64{state})
	return state
}

// The fields of a struct random_data, which holds the whole of its generator.
const (
	ownLongLag abi.Field = 4 * iota
	ownShortLag
	ownRear
	ownWords

	mostOwnWords = 63
)

func ownWord(i int) abi.Field { return ownWords + abi.Field(4*i) }

func ownCount(c *engine.Call) int { return max(1, min(ownLongLag.Get(c, c.Pointer(0)), mostOwnWords)) }

func seedOwnRandom(c *engine.Call) {
	count := ownCount(c)
	for i, word := range seedWords(uint32(c.Arg(1)), count) {
		ownWord(i).Set(c, c.Pointer(0), int(word))
	}
	ownRear.Set(c, c.Pointer(0), 0)
	for i := 0; count > 1 && i < warmUp/longLag*count; i++ {
		nextOwnRandom(c)
	}
}

func nextOwnRandom(c *engine.Call) uint64 {
	g, count := c.Pointer(0), ownCount(c)
	if count == 1 {
		word := (ownWord(0).Get(c, g)*1103515245 + 12345) & randMax
		ownWord(0).Set(c, g, word)
		return uint64(word)
	}
	rear := ownRear.Get(c, g)
	front := ownWord((rear + ownShortLag.Get(c, g)) % count)
	word := uint32(front.Get(c, g) + ownWord(rear).Get(c, g))
	front.Set(c, g, int(word))
	ownRear.Set(c, g, (rear+1)%count)
	return uint64(word >> 1)
}
