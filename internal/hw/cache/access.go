package cache

import "iter"

// Kind is what an access does.
type Kind uint8

// The kinds. An Atomic needs the line for writing even if it fails; it then stores the value that it found.
const (
	Load Kind = iota
	Store
	Atomic
)

// Request is one access, as it reaches the cache. A buffered store gets there when it drains.
type Request struct {
	Core    int
	Kind    Kind
	Address uint64
	// Bytes are what a Store or an Atomic writes. A Load reads into them.
	Bytes []byte
	// Fill gives the content that a line had before this access, the first time any core touches it. Nil means zeros.
	Fill func(line uint64, into *Data)
}

// Signal is a kind of bus message, by the name that textbooks give it.
type Signal string

// The signals.
const (
	BusRd     Signal = "BusRd"     // asks for a copy to read
	BusRdX    Signal = "BusRdX"    // asks for the only copy, to write
	BusUpgr   Signal = "BusUpgr"   // has a copy already, and asks the others to drop theirs
	Flush     Signal = "Flush"     // answers with a modified line, which main memory takes too
	WriteBack Signal = "WriteBack" // sends an evicted modified line to main memory
)

// Message is a signal that a core put on the bus.
type Message struct {
	Signal Signal
	Core   int
	Line   uint64
}

// Flip is a change in the state of one core's copy of a line.
type Flip struct {
	Core     int
	Line     uint64
	From, To State
}

// Result is what an access did, with each list in order of occurrence.
type Result struct {
	// Hit is whether the core had valid data, which is so of an upgrade too.
	Hit      bool
	Messages []Message
	Flips    []Flip
	// Evicted are the valid lines that made room, as they were. Each also has a Flip to Invalid.
	Evicted []Line
	Cycles  int64
}

// Access carries out a request. One that straddles lines pays for each, and is a hit only if all are.
func (s *System) Access(request Request) Result {
	t := transaction{System: s, Request: request, result: Result{Hit: true}}
	if request.Kind == Atomic {
		t.result.Cycles = CostAtomic
	}
	for part := range split(request.Address, request.Bytes) {
		if held := t.obtain(part.line); request.Kind == Load {
			copy(part.bytes, held.Data[part.offset:])
		} else {
			held.Data = part.writtenTo(held.Data)
		}
	}
	stats := &s.edit(request.Core).stats
	stats.Cycles += t.result.Cycles
	if t.result.Hit {
		stats.Hits++
	} else {
		stats.Misses++
	}
	return t.result
}

// A transaction is a request on its way through the protocol.
type transaction struct {
	*System
	Request
	result Result
}

// obtain brings a line into the core's cache, in the state that the request needs.
func (t *transaction) obtain(line uint64) *Line {
	held, evicted := t.edit(t.Core).use(line, t.geometry)
	t.evict(evicted)
	switch {
	case held.State == Invalid:
		t.fetch(held)
	case held.State == Shared && t.Kind != Load:
		t.send(BusUpgr, t.Core, line)
		t.snoop(line, Invalid)
		t.result.Cycles += CostUpgrade
	default:
		t.result.Cycles += CostHit
	}
	if t.Kind != Load {
		t.flip(t.Core, held, Modified)
	}
	return held
}

func (t *transaction) evict(old Line) {
	if old.State == Invalid {
		return
	}
	t.result.Evicted = append(t.result.Evicted, old)
	if old.State == Modified {
		t.send(WriteBack, t.Core, old.Address)
		t.setMemory(old.Address, old.Data)
		t.result.Cycles += CostWriteBack
	}
	t.flip(t.Core, &old, Invalid)
}

// fetch deals with a miss.
func (t *transaction) fetch(held *Line) {
	signal, others := BusRdX, Invalid
	if t.Kind == Load {
		signal, others = BusRd, Shared
	}
	t.send(signal, t.Core, held.Address)
	found := t.snoop(held.Address, others)
	held.Data = t.readMemory(held.Address)
	t.result.Hit = false
	if found == Modified {
		t.result.Cycles += CostFromCache
	} else {
		t.result.Cycles += CostFromMemory
	}
	if t.Kind == Load && found == Invalid {
		t.flip(t.Core, held, Exclusive)
	} else if t.Kind == Load {
		t.flip(t.Core, held, Shared)
	}
}

// snoop moves the other cores' copies of a line to a state, and returns the state that it found them in.
func (t *transaction) snoop(line uint64, to State) State {
	found := Invalid
	for core, state := range t.holders(line) {
		if core == t.Core {
			continue
		}
		if found = state; state == to {
			break // One shared copy means that all are.
		}
		held := t.edit(core).find(line)
		if state == Modified {
			t.send(Flush, core, line)
			t.setMemory(line, held.Data)
		}
		t.flip(core, held, to)
	}
	return found
}

// holders yields each core that has a valid copy of a line, with its state.
func (s *System) holders(line uint64) iter.Seq2[int, State] {
	return func(yield func(int, State) bool) {
		for core, cache := range s.cores {
			if held := cache.find(line); held != nil && held.State != Invalid && !yield(core, held.State) {
				return
			}
		}
	}
}

func (t *transaction) readMemory(line uint64) *Data {
	data := t.Memory(line)
	if data == nil {
		if data = new(Data); t.Fill != nil {
			t.Fill(line, data)
		}
		t.setMemory(line, data)
	}
	return data
}

func (t *transaction) send(signal Signal, core int, line uint64) {
	t.result.Messages = append(t.result.Messages, Message{signal, core, line})
	t.edit(core).stats.Messages++
}

func (t *transaction) flip(core int, held *Line, to State) {
	if held.State != to {
		t.result.Flips = append(t.result.Flips, Flip{core, held.Address, held.State, to})
		held.State = to
	}
}
