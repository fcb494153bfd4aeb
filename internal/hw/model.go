// Package hw is the memory system: shared memory, and each thread's store buffer and stale values under the four
// memory models. It knows nothing of C or of scheduling. Caches change time and never values, so they are apart,
// in package cache.
package hw

import (
	"cmp"

	"molinete/internal/isa"
)

// Model is a memory model.
type Model string

// The memory models, each of which allows all that the one before it does.
const (
	SC   Model = "sc"   // stores act on memory at once
	TSO  Model = "tso"  // stores wait in a buffer and leave it in order
	PSO  Model = "pso"  // only stores to one address leave in order
	Weak Model = "weak" // as PSO, and a load may read a value that has been overwritten
)

// Models lists the memory models from the strongest to the weakest.
var Models = []Model{SC, TSO, PSO, Weak}

// Addr is a run of bytes in one address space.
type Addr struct {
	Pointer isa.Pointer
	Space   int32
	Size    int32
}

// At makes an address. Objects of the system's arena are the same in every space.
func At(space int, p isa.Pointer, size int) Addr {
	if p.Arena() == isa.ArenaSystem {
		space = 0
	}
	return Addr{Pointer: p, Space: int32(space), Size: int32(size)}
}

// Overlaps reports whether the two have a byte in common.
func (a Addr) Overlaps(b Addr) bool {
	return a.Space == b.Space && a.Pointer < b.Pointer+isa.Pointer(b.Size) && b.Pointer < a.Pointer+isa.Pointer(a.Size)
}

// Compare orders addresses.
func (a Addr) Compare(b Addr) int {
	return cmp.Or(cmp.Compare(a.Space, b.Space), cmp.Compare(a.Pointer, b.Pointer), cmp.Compare(a.Size, b.Size))
}
