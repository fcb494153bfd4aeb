// Package cache simulates a private L1 cache for each core, kept coherent by MESI over a snooping bus.
//
// Coherent caches change how long a program takes, never what it reads. So they are no part of the machine's state:
// whoever watches a run feeds its accesses to a [System], in the order in which they reach memory, and shows the
// result. Lines carry their bytes, so that a page can show an out-of-date copy. docs/caches.md describes the model.
package cache

import (
	"maps"
	"slices"
)

// LineSize is the number of bytes in a line.
const LineSize = 64

// Data is the content of a line. A System never changes one in place, and neither may its callers.
type Data [LineSize]byte

// LineOf gives the address at which the line that holds address begins.
func LineOf(address uint64) uint64 { return address &^ (LineSize - 1) }

// State is a line's MESI state.
type State uint8

// The states. A line that a cache does not have at all is Invalid too.
const (
	Invalid   State = iota // another core has asked to write it; what is left of it may be out of date
	Shared                 // other caches may have it too, and main memory agrees
	Exclusive              // no other cache has it, and main memory agrees
	Modified               // no other cache has it, and main memory is out of date
)

// String gives the state's letter.
func (s State) String() string { return "ISEM"[s : s+1] }

// Line is one cache's copy of a line.
type Line struct {
	Address uint64
	State   State
	Data    *Data
}

// Geometry is the shape of each cache: a line belongs to one of Sets sets, each of which holds Ways lines.
type Geometry struct{ Sets, Ways int }

// Default is 4 KiB, small enough for a course program to fill.
var Default = Geometry{Sets: 16, Ways: 4}

// Stats are one core's totals.
type Stats struct {
	Cycles       int64
	Hits, Misses int64
	// Messages counts what the core has put on the bus.
	Messages int64
}

// System is the caches, the bus and main memory. A core exists from when it is first named. It is not safe for
// concurrent use, not even Clone, but a clone and its original are independent.
type System struct {
	geometry Geometry
	cores    []*l1
	memory   map[uint64]*page
	// owner marks the caches and pages that are this system's alone. The rest are copied before they are changed.
	owner *token
}

// A token has a size so that each has an address of its own.
type token byte

// New makes a system whose caches are empty.
func New(geometry Geometry) *System {
	return &System{geometry: geometry, memory: map[uint64]*page{}, owner: new(token)}
}

// Clone makes a snapshot. It copies one pointer for each core and for each 4 KiB of memory touched.
func (s *System) Clone() *System {
	s.owner = new(token)
	return &System{geometry: s.geometry, cores: slices.Clone(s.cores), memory: maps.Clone(s.memory), owner: new(token)}
}

// Cores is one more than the highest core named so far.
func (s *System) Cores() int { return len(s.cores) }

// Lines lists a core's lines, with the invalid ones not yet replaced, most recently used first.
func (s *System) Lines(core int) []Line {
	if core >= len(s.cores) {
		return nil
	}
	return slices.Clone(s.cores[core].lines)
}

// Stats gives a core's totals.
func (s *System) Stats(core int) Stats {
	if core >= len(s.cores) {
		return Stats{}
	}
	return s.cores[core].stats
}

// Spend charges a core for work that touches no cache, such as [CostFence].
func (s *System) Spend(core int, cycles int64) { s.edit(core).stats.Cycles += cycles }

// Newest gives what a load from the line would read, or nil if the line has never been touched.
func (s *System) Newest(line uint64) *Data {
	for _, cache := range s.cores {
		if held := cache.find(line); held != nil && held.State == Modified {
			return held.Data
		}
	}
	return s.Memory(line)
}

// Patch changes bytes in main memory and in every valid copy, at no cost and in silence. It is for writes that are
// not simulated, such as those to an object that is still private. It leaves untouched lines alone.
func (s *System) Patch(address uint64, bytes []byte) {
	for part := range split(address, bytes) {
		if s.Memory(part.line) == nil {
			continue
		}
		s.setMemory(part.line, part.writtenTo(s.Memory(part.line)))
		for core := range s.holders(part.line) {
			held := s.edit(core).find(part.line)
			held.Data = part.writtenTo(held.Data)
		}
	}
}
