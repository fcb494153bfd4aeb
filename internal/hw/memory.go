package hw

import (
	"encoding/binary"
	"slices"
)

// Storage says what kind of object a block is.
type Storage uint8

// The kinds of storage.
const (
	Static Storage = iota
	Stack
	Heap
	ThreadLocal
	System
)

// Origin is where a block comes from. Its maker gives Owner and Index their meaning.
type Origin struct {
	Storage      Storage
	Owner, Index int32
}

// Block is the memory of one object. A dead block has no data; it stays while something points to it, so that a
// dangling pointer is recognised.
type Block struct {
	Data    []byte
	Origin  Origin
	Dead    bool
	Exposed bool   // a pointer to it may exist in a form that cannot be recognised, so its number is never free again
	Address uint64 // where it would be on x86-64; only for show
}

// Arena is blocks by their number. A free number holds nil.
type Arena []*Block

// At gives block i, or nil.
func (a Arena) At(i int) *Block {
	if i < len(a) {
		return a[i]
	}
	return nil
}

// Set puts a block, or nil, at number i. The arena never ends in nil, so equal arenas have equal lengths.
func (a *Arena) Set(i int, b *Block) {
	for len(*a) <= i {
		*a = append(*a, nil)
	}
	(*a)[i] = b
	for n := len(*a); n > 0 && (*a)[n-1] == nil; n-- {
		*a = (*a)[:n-1]
	}
}

// CloneInto copies the arena and its blocks, in the room of one that is no longer needed, or nil.
func (a Arena) CloneInto(old Arena) Arena {
	clone := Resized(old, len(a))
	for i, b := range a {
		if b == nil {
			clone[i] = nil
			continue
		}
		if clone[i] == nil {
			clone[i] = new(Block)
		}
		room := clone[i].Data
		*clone[i] = *b
		clone[i].Data = Copied(room, b.Data)
	}
	return clone
}

// Resized cuts a list, or lengthens it with zero values.
func Resized[S ~[]T, T any](list S, length int) S {
	if length <= len(list) {
		return list[:length]
	}
	return append(list, make(S, length-len(list))...)
}

// Copied is [slices.Clone] in the room of a list that is no longer needed.
func Copied[S ~[]T, T any](room, list S) S {
	if room == nil || list == nil {
		return slices.Clone(list)
	}
	return append(room[:0], list...)
}

// Memory is the shared objects of every address space.
type Memory struct {
	spaces [][]Arena
}

// Arena gives one arena of one space. The result is good until the next call.
func (m *Memory) Arena(space, arena int) *Arena {
	for len(m.spaces) <= space {
		m.spaces = append(m.spaces, nil)
	}
	for len(m.spaces[space]) <= arena {
		m.spaces[space] = append(m.spaces[space], nil)
	}
	return &m.spaces[space][arena]
}

// CloneInto copies all of memory, in the room of one that is no longer needed.
func (m *Memory) CloneInto(old Memory) Memory {
	spaces := Resized(old.spaces, len(m.spaces))
	for i, arenas := range m.spaces {
		spaces[i] = Resized(spaces[i], len(arenas))
		for j, arena := range arenas {
			spaces[i][j] = arena.CloneInto(spaces[i][j])
		}
	}
	return Memory{spaces}
}

// Get reads 1, 2, 4 or 8 bytes as a little-endian number.
func Get(data []byte) uint64 {
	switch len(data) {
	case 4:
		return uint64(binary.LittleEndian.Uint32(data))
	case 8:
		return binary.LittleEndian.Uint64(data)
	case 2:
		return uint64(binary.LittleEndian.Uint16(data))
	default:
		return uint64(data[0])
	}
}

// Put is the inverse of Get.
func Put(data []byte, value uint64) {
	switch len(data) {
	case 4:
		binary.LittleEndian.PutUint32(data, uint32(value))
	case 8:
		binary.LittleEndian.PutUint64(data, value)
	case 2:
		binary.LittleEndian.PutUint16(data, uint16(value))
	default:
		data[0] = byte(value)
	}
}
