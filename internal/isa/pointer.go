package isa

// Pointer is an object and an offset in 64 bits: a 4-bit tag, a 12-bit arena, a 20-bit index in that arena and a
// 28-bit offset. The offset is biased, so a pointer just before its object still names it and pointers into one
// object compare and subtract as integers. A value without the tag is an integer in a pointer's clothes.
type Pointer uint64

// The arenas. Each thread numbers the objects that it makes in an arena of its own, from ArenaThreads up.
const (
	ArenaGlobals   = 0 // the index is into Program.Globals
	ArenaFunctions = 1 // the index is into Program.Funcs
	ArenaSystem    = 2 // objects that every process sees
	ArenaThreads   = 3
)

// The limits that a pointer's fields set.
const (
	MaxArenas     = 1 << 12
	MaxObjects    = 1 << 20
	MaxObjectSize = offsetBias - 1
)

const (
	pointerTag = 0x7
	offsetBits = 28
	offsetBias = 1 << (offsetBits - 1)
)

// MakePointer points to the start of an object.
func MakePointer(arena, index int) Pointer {
	return pointerTag<<60 | Pointer(arena)<<48 | Pointer(index)<<offsetBits | offsetBias
}

// GlobalPointer points to the start of Program.Globals[index].
func GlobalPointer(index int) Pointer { return MakePointer(ArenaGlobals, index) }

// FuncPointer points to Program.Funcs[index].
func FuncPointer(index int) Pointer { return MakePointer(ArenaFunctions, index) }

// Valid reports whether the value has a pointer's tag. Its object may still not exist.
func (p Pointer) Valid() bool { return p>>60 == pointerTag }

// PointerSize is the bytes that a pointer takes in memory.
const PointerSize = 8

// EndsPointer reports whether a byte of memory could be the last of a pointer, which holds its tag.
func EndsPointer(last byte) bool { return last>>4 == pointerTag }

// Arena is the arena of the object.
func (p Pointer) Arena() int { return int(p>>48) & (MaxArenas - 1) }

// Index is the object's number in its arena.
func (p Pointer) Index() int { return int(p>>offsetBits) & (MaxObjects - 1) }

// Offset is the distance in bytes from the start of the object. It can be negative.
func (p Pointer) Offset() int { return int(p&(1<<offsetBits-1)) - offsetBias }

// Base points to the start of the same object.
func (p Pointer) Base() Pointer { return p&^(1<<offsetBits-1) | offsetBias }

// Plus moves the pointer. An offset too large to hold sticks at the limit, which is outside every object.
func (p Pointer) Plus(bytes int64) Pointer {
	moved := p + Pointer(bytes)
	switch {
	case !p.Valid() || moved>>offsetBits == p>>offsetBits:
		return moved
	case bytes < 0:
		return p.Base() - offsetBias
	default:
		return p.Base() + MaxObjectSize
	}
}
