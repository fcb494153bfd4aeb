package rules

// A condition is a function with no effects, so it is run here beside the machine and not by a thread. It reads what
// memory holds, and under a lens it depends on just the parts that it reads.

import (
	"encoding/binary"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// Truth is the value of a condition.
type Truth uint8

// The values.
const (
	False Truth = iota
	True
	Faults    // it would fault
	TooLong   // it takes more than mostTurns
	Unwatched // the rule does not speak of this state
)

// mostTurns bounds the turns of all the loops of one evaluation, and the threads that its counts look at.
const mostTurns = 1 << 18

// count is an inside or a blocked that is being worked out.
type count struct {
	place       int
	onlyBlocked bool
	thread      int
	entries     []entry // the thread's in the place, from the one in hand on
	total       int
	counted     []int // only for an account
}

type evaluation struct {
	m       *engine.Machine
	fn      *isa.Func
	regs    []uint64
	counts  []count
	copies  [][]byte // of kept variables. A pointer to one is in the arena of functions, which no load could use.
	turns   int
	fault   i18n.Message
	account *account // nil unless someone wants to know what it read
}

// Evaluate gives the value of the condition that is the function of that index.
func Evaluate(m *engine.Machine, condition int) Truth { return (&evaluation{m: m}).run(condition) }

func (e *evaluation) run(condition int) Truth {
	e.fn = e.m.Program().Funcs[condition]
	e.regs = make([]uint64, e.fn.Regs)
	for pc := 0; e.fault.ID == "" && e.turns < mostTurns; pc++ {
		switch in := &e.fn.Code[pc]; {
		case in.Jumps():
			if in.Op == isa.Jump || (e.regs[in.A] != 0) == (in.Op == isa.JumpIf) {
				pc, e.turns = int(in.Imm)-1, e.turns+int(isa.Truth(int(in.Imm) <= pc))
			}
		case in.Op == isa.Sys && isa.Query(e.regs[in.Args[0]]) == isa.QueryAnswer:
			return Truth(isa.Truth(e.regs[in.Args[1]] != 0))
		case in.Op == isa.Sys:
			e.regs[in.Dst] = e.query(isa.Query(e.regs[in.Args[0]]), in.Args[1:])
		case in.Op == isa.Load:
			e.regs[in.Dst] = e.load(in, e.fn.Info[pc].Text)
		case in.Op > isa.Offset:
			return TooLong // it needs a frame, as a choice between two structs does
		case in.Op != isa.Nop:
			e.regs[in.Dst], e.fault = engine.Calculate(in, e.regs, e.fn.Info[pc].Text)
		}
	}
	if e.fault.ID == "" {
		return TooLong
	}
	return Faults
}

func (e *evaluation) load(in *isa.Instr, what string) uint64 {
	p, size := isa.Pointer(e.regs[in.A]), in.Type.Size()
	if copied := p.Index() - len(e.m.Program().Funcs); p.Valid() && p.Arena() == isa.ArenaFunctions && copied >= 0 && copied < len(e.copies) {
		if data, at := e.copies[copied], p.Offset(); at >= 0 && at+size <= len(data) {
			return in.Type.FromMemory(hw.Get(data[at : at+size]))
		}
		e.fault = i18n.M("rule.outside-kept", "what", what)
		return 0
	}
	a := hw.At(e.spaceOf(p), p, size)
	data, fault := e.m.Observe(a, what)
	if e.fault = fault; data == nil {
		return 0
	}
	value := in.Type.FromMemory(hw.Get(data))
	e.account.loaded(e.m, a, in.Type, value)
	return value
}

// spaceOf gives the process that a pointer is followed in: the first, unless it comes from a kept variable of a thread
// in another. Pointers do not say where they came from, so any that is not to a global is then taken to.
func (e *evaluation) spaceOf(p isa.Pointer) int {
	if len(e.counts) == 0 || p.Arena() == isa.ArenaGlobals || !e.m.Has(isa.StartsProcess) {
		return 0
	}
	return e.m.Thread(e.counts[len(e.counts)-1].thread).Process()
}

func (e *evaluation) query(q isa.Query, args []isa.Reg) uint64 {
	if q == isa.QueryInside {
		e.counts = append(e.counts, count{place: int(e.regs[args[0]]), onlyBlocked: e.regs[args[1]] != 0, thread: -1})
		return 0
	}
	switch c := &e.counts[len(e.counts)-1]; q {
	case isa.QueryNext:
		return isa.Truth(e.advance(c))
	case isa.QueryCount:
		if e.regs[args[0]] != 0 {
			c.total, c.entries = c.total+1, nil
			e.account.counted(c)
		}
		return 0
	case isa.QueryKept:
		return e.copyKept(&e.counts[e.regs[args[0]]], int(e.regs[args[1]]))
	default:
		e.counts = e.counts[:len(e.counts)-1]
		e.account.totalled(e.m, c)
		return uint64(c.total)
	}
}

// advance moves a count to its next entry, and reports whether there is one. Nobody is inside once the run is over.
func (e *evaluation) advance(c *count) bool {
	for c.entries = c.entries[min(1, len(c.entries)):]; len(c.entries) == 0; {
		if c.thread, e.turns = c.thread+1, e.turns+1; e.m.Ending() != nil || c.thread >= e.m.Threads() {
			return false
		}
		for place, found := range entriesOf(e.m.Program(), e.m.Record(engine.PlacesKey(c.thread))) {
			if place == c.place {
				c.entries = append(c.entries, found)
			}
		}
		if len(c.entries) > 0 && c.onlyBlocked && !IsBlocked(e.m.Status(c.thread)) {
			c.entries = nil
		}
	}
	return true
}

// IsBlocked reports whether a thread is blocked as rules mean it: a sleep does not count.
func IsBlocked(s engine.Status) bool { return s.Blocked && s.Wait.Kind != engine.OnTime }

func (e *evaluation) copyKept(c *count, slot int) uint64 {
	kept := e.m.Program().Places[c.place].Kept
	var data []byte
	for _, word := range c.entries[0][1+wordsOf(kept[:slot]) : 1+wordsOf(kept[:slot+1])] {
		data = binary.LittleEndian.AppendUint64(data, word)
	}
	data = data[:kept[slot].Size]
	at := slices.IndexFunc(e.copies, func(known []byte) bool { return slices.Equal(known, data) })
	if at < 0 {
		at, e.copies = len(e.copies), append(e.copies, data)
	}
	return uint64(isa.FuncPointer(len(e.m.Program().Funcs) + at))
}
