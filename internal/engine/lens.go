package engine

// A search cannot afford a Machine for each state. It keeps a state as small numbered parts instead, and a Lens
// makes one machine stand for any such state: the engine asks for each part when it first needs it, and afterwards
// says which it changed. So the search learns exactly what a move depends on, and can remember the move for every
// state that agrees on those parts, without knowing what any of it means.

import (
	"math/bits"
	"slices"

	"molinete/internal/hw"
	"molinete/internal/isa"
)

// PartKind is the kind of a piece of state.
type PartKind uint8

// The kinds of part. The comments give what the Key holds.
const (
	PartThreadCount PartKind = iota // the number of threads
	PartThread                      // A is its number
	PartStoreBuffer                 // the store buffer of thread A
	PartStaleIndex                  // where thread A has stale values
	PartStaleWord                   // those of one thread in one word of memory
	PartArena                       // the shared objects that exist in arena B of space A, without their data
	PartCell                        // a few bytes of shared memory, at pointer B of space A
	PartRecord                      // the record's own key
)

// Part is a piece of state. Its value is a string of bytes, which is empty until the program changes it.
type Part struct {
	Kind PartKind
	Key  Key
}

type usage uint8

const (
	reading     usage = iota
	writing           // it may be read and changed
	overwriting       // it is replaced without being read
	creating          // likewise, as its object becomes shared
	destroying        // likewise, as its object dies
)

// Access is one use of a cell or a record by the program.
type Access struct {
	Part     int
	Write    bool
	Destroys bool
}

// Lens is a machine whose state is kept elsewhere.
type Lens struct {
	// Machine answers for the state that fetch describes. It has no events and no clock.
	Machine *Machine

	fetch     func(part int) string
	numbers   map[Part]int
	parts     []lensPart
	written   []int
	accesses  []Access
	threads   [][3]int // the numbers, plus one, of each thread's own parts
	views     []staleView
	someAddrs []hw.Addr
	someStale []hw.Stale
	epoch     int
	scratch   []byte
}

type lensPart struct {
	Part
	observable          bool
	loadedAt, writtenAt int // epochs
}

// NewLens makes a lens on the program and machine that m was made with. Parts are numbered as they are met, and
// fetch gives a part's value in the state being looked at.
func NewLens(m *Machine, fetch func(part int) string) *Lens {
	l := &Lens{Machine: m.blank(), fetch: fetch, numbers: map[Part]int{}, epoch: 1}
	l.Machine.lens, l.Machine.abstracting = l, m.abstraction != nil
	return l
}

// Start gives the lens the state of an ordinary machine, as a move from the state in which every part is empty.
func (l *Lens) Start(origin *Machine) {
	m := l.Machine
	if origin.steps == 0 { // booting again touches far fewer parts
		m.boot()
		return
	}
	origin.CloneInto(m)
	m.lens = l
	create := func(kind PartKind, key Key) { l.touch(Part{kind, key}, creating) }
	create(PartThreadCount, Key{})
	for id, t := range m.threads {
		for kind := PartThread; kind <= PartStaleIndex; kind++ {
			create(kind, Key{A: uint64(id)})
		}
		*l.view(id) = staleView{}
		for _, e := range t.buffer.Entries {
			l.touch(stalePart(id, e.Addr), creating)
			m.bufferChanged(id, e.Addr)
		}
		for _, s := range t.buffer.Stale {
			l.touch(stalePart(id, s.Addr), creating)
		}
		for arena := 0; t.space == id && arena < isa.ArenaThreads+m.count; arena++ {
			create(PartArena, Key{A: uint64(id), B: uint64(arena)})
			for i, block := range *m.memory.Arena(id, arena) {
				if block != nil {
					m.touchBlock(hw.At(id, isa.MakePointer(arena, i), 0), block, creating)
				}
			}
		}
	}
	for key := range m.records {
		create(PartRecord, key)
	}
}

// Reset forgets the state, so that each part is fetched again when it is next needed.
func (l *Lens) Reset() {
	l.epoch++
	l.written, l.accesses = l.written[:0], l.accesses[:0]
	l.Machine.ending, l.Machine.allocated = nil, 0
}

// Part describes a numbered part.
func (l *Lens) Part(number int) Part { return l.parts[number].Part }

// Number gives a part's number.
func (l *Lens) Number(p Part) int {
	if p.Kind < PartThread || p.Kind > PartStaleIndex {
		number, ok := l.numbers[p]
		if !ok {
			number = l.add(p)
			l.numbers[p] = number
		}
		return number
	}
	for len(l.threads) <= int(p.Key.A) {
		l.threads = append(l.threads, [3]int{})
	}
	known := &l.threads[p.Key.A][p.Kind-PartThread]
	if *known == 0 {
		*known = l.add(p) + 1
	}
	return *known - 1
}

func (l *Lens) add(p Part) int {
	internal := p.Key.Name == joinKey(0).Name || p.Key.Name == sectionKey(0).Name
	l.parts = append(l.parts, lensPart{Part: p, observable: p.Kind >= PartCell && !internal})
	return len(l.parts) - 1
}

// Fetched reports whether a part has been used since Reset.
func (l *Lens) Fetched(part int) bool { return l.parts[part].loadedAt == l.epoch }

// Written visits the parts that may have changed since Reset. A value is good only during its visit.
func (l *Lens) Written(visit func(part int, value []byte)) {
	for _, number := range l.written {
		l.scratch = l.Machine.encode(l.scratch[:0], l.parts[number].Part)
		visit(number, l.scratch)
	}
}

func (m *Machine) touch(p Part, use usage) {
	if m.lens != nil || m.waits != nil {
		m.tell(p, use)
	}
}

func (m *Machine) tell(p Part, use usage) {
	if m.lens != nil {
		m.lens.touch(p, use)
	} else {
		m.waits.touch(p, use)
	}
}

func (l *Lens) touch(p Part, use usage) {
	number := l.Number(p)
	part := &l.parts[number]
	if use != reading && part.writtenAt != l.epoch {
		part.writtenAt = l.epoch
		l.written = append(l.written, number)
	}
	if use != creating && part.observable {
		l.accesses = append(l.accesses, Access{number, use != reading, use == destroying})
	}
	if part.loadedAt != l.epoch {
		if part.loadedAt = l.epoch; use < overwriting {
			l.Machine.decode(p, l.fetch(number))
		}
	}
}

// Accesses lists the uses of cells and records since it was last called, other than the engine's own
// records (join states, the counts of sections). The list is good until the next move.
func (l *Lens) Accesses() []Access {
	accesses := l.accesses
	l.accesses = l.accesses[:0]
	return accesses
}

// Cells appends the parts that hold the shared memory at a, without depending on their values.
func (l *Lens) Cells(a hw.Addr, to []int) []int {
	block := l.Machine.block(a)
	if block == nil {
		return to
	}
	size, from := cellSize(len(block.Data)), a.Pointer.Offset()
	for start := from &^ (size - 1); start < from+int(a.Size); start += size {
		to = append(to, l.Number(cellPart(a, start)))
	}
	return to
}

// ThreadParts gives the parts that are one thread's own: the thread, its store buffer and its state.
func (l *Lens) ThreadParts(id int) [3]int {
	key := Key{A: uint64(id)}
	return [3]int{l.Number(Part{PartThread, key}), l.Number(Part{PartStoreBuffer, key}), l.Number(Part{PartRecord, joinKey(id)})}
}

func cellPart(a hw.Addr, start int) Part {
	return Part{Kind: PartCell, Key: Key{A: uint64(a.Space), B: uint64(a.Pointer.Base() + isa.Pointer(start))}}
}

// cellSize is one int in a small object. A large one has wider cells, so that its states stay short.
func cellSize(objectSize int) int {
	const smallest, largest, mostCells = 4, 4096, 256
	return min(largest, max(smallest, 1<<bits.Len(uint(max(objectSize-1, 0)/mostCells))))
}

func (l *Lens) touchCells(a hw.Addr, objectSize int, use usage) {
	size := cellSize(objectSize)
	from, to := a.Pointer.Offset(), a.Pointer.Offset()+int(a.Size)
	for start := from &^ (size - 1); start < to; start += size {
		cellUse := use
		if use == overwriting && (start < from || min(start+size, objectSize) > to) {
			cellUse = writing
		}
		l.touch(cellPart(a, start), cellUse)
	}
}

// overwrite stores a value without depending on the old one. If that is known anyway, a change is noted here,
// since a later store of the same epoch may hide it from the search.
func (l *Lens) overwrite(a hw.Addr, value uint64) {
	var cells [3]int
	known := !slices.ContainsFunc(l.Cells(a, cells[:0]), func(cell int) bool { return l.parts[cell].loadedAt != l.epoch })
	data := l.Machine.sharedBytes(a, overwriting)
	if known && hw.Get(data) != value {
		l.Machine.result.Effects |= Changed
	}
	hw.Put(data, value)
}

func (m *Machine) touchBlock(a hw.Addr, block *hw.Block, use usage) {
	m.touchMemory(hw.At(int(a.Space), a.Pointer.Base(), len(block.Data)), len(block.Data), use)
}

func (m *Machine) touchMemory(a hw.Addr, objectSize int, use usage) {
	if m.lens != nil {
		m.lens.touchCells(a, objectSize, use)
	} else if m.waits != nil {
		m.waits.touchMemory(a, use)
	}
}
