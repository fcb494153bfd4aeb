// Package rules is what the machine knows of rules: which threads are inside which places (places.go), the value of a
// condition in a state (condition.go), and whether that state breaks a rule (watch.go). What takes more than one state
// to judge is in the checker.
package rules

import (
	"encoding/binary"
	"iter"
	"math/bits"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/isa"
)

// The events of a crossing. Text is the name of the place.
const (
	EventEnter engine.EventKind = "enter-place"
	EventLeave engine.EventKind = "leave-place"
)

// Library is the built-ins that the compiler calls for places and rules. A crossing is a step, but no fence. Unlike a
// cs_ marker it does not count as work, so naming a place in a rule never hides a deadlock.
var Library = engine.Library{
	isa.CrossCall:        {Do: cross, Role: engine.RoleSection, Traits: isa.NoBarrier | isa.Unordered},
	isa.CrossReadingCall: {Do: cross, Role: engine.RoleSection, Traits: isa.Unordered},
	isa.IsInsideCall:     {Do: isInside, Local: true, Flow: engine.FlowIgnores, Traits: isa.NoBarrier | isa.Unordered},
	isa.QueryCall:        {Do: func(*engine.Call) {}, Traits: isa.NoBarrier | isa.Unordered}, // conditions are not run by threads
}

// entry is one entering of a site that has not been left: a word with the site and the depth of its frame, and then
// the variables that its place keeps, each in whole words. A thread's record has its debts and then its entries.
type entry []uint64

func (e entry) site() int  { return int(e[0] % isa.MaxRules) }
func (e entry) depth() int { return int(e[0] / isa.MaxRules) }

func wordsOf(kept []isa.Kept) (words int) {
	for _, v := range kept {
		words += (v.Size + 7) / 8
	}
	return words
}

// entriesOf yields the entries of a record, each with its place.
func entriesOf(p *isa.Program, record []uint64) iter.Seq2[int, entry] {
	return func(yield func(int, entry) bool) {
		for rest := record[min(1, len(record)):]; len(rest) > 0; {
			place := p.Sites[entry(rest).site()].Place
			size := 1 + wordsOf(p.Places[place].Kept)
			if !yield(place, rest[:size]) {
				return
			}
			rest = rest[size:]
		}
	}
}

// Standing is how a thread stands towards the places and rules of its program.
type Standing struct {
	Places uint64 // bit i: it is inside place i
	Owes   uint64 // bit i: it has entered the P of rule i, "whoever enters P gets to Q", and not yet Q. It outlasts the thread.
}

// StandingOf describes one thread.
func StandingOf(m *engine.Machine, thread int) Standing {
	if len(m.Program().Places) == 0 {
		return Standing{}
	}
	return standing(m.Program(), m.Record(engine.PlacesKey(thread)))
}

func standing(p *isa.Program, record []uint64) (s Standing) {
	for place := range entriesOf(p, record) {
		s.Places |= 1 << place
	}
	if len(record) > 0 {
		s.Owes = record[0]
	}
	return s
}

// sitesOfFrame is the set of sites that the calling frame is inside.
func sitesOfFrame(c *engine.Call) (sites uint64) {
	for _, e := range entriesOf(c.Machine.Program(), c.Machine.Record(c.PlacesKey())) {
		if e.depth() == c.Thread.Depth() {
			sites |= 1 << e.site()
		}
	}
	return sites
}

func isInside(c *engine.Call) { c.Return(isa.Truth(sitesOfFrame(c) == c.Arg(0))) }

// cross leaves first and then enters. A thread that is inside a place twice, by recursion, enters and leaves it once.
func cross(c *engine.Call) {
	p, old, sites := c.Machine.Program(), c.Machine.Record(c.PlacesKey()), sitesOfFrame(c)
	before := standing(p, old)
	record := []uint64{before.Owes}
	for _, e := range entriesOf(p, old) {
		if e.depth() < c.Thread.Depth() || c.Arg(0)>>e.site()&1 != 0 {
			record = append(record, e...)
		}
	}
	stayed, entered := standing(p, record).Places, uint64(0)
	for left := before.Places &^ stayed; left != 0; left &= left - 1 {
		c.Emit(engine.Event{Kind: EventLeave, Text: p.Places[bits.TrailingZeros64(left)].Name})
	}
	for arg := 1; arg < c.Args(); arg += 1 + len(p.Sites[c.Int(arg)].InMemory) {
		if sites>>c.Int(arg)&1 != 0 {
			continue
		}
		place := p.Sites[c.Int(arg)].Place
		if record = append(record, newEntry(c, arg)...); (stayed|entered)>>place&1 == 0 {
			entered, record[0] = entered|1<<place, settle(p, record[0], place)
			c.Emit(engine.Event{Kind: EventEnter, Text: p.Places[place].Name})
		}
	}
	if slices.Equal(record, []uint64{0}) {
		record = nil
	}
	c.Machine.SetRecord(c.PlacesKey(), record)
	c.NoteCrossing(entered, before.Places&^stayed)
}

// settle gives a thread's debts after it enters a place.
func settle(p *isa.Program, owes uint64, place int) uint64 {
	for i, rule := range p.Rules {
		if rule.Form == isa.GetsTo && rule.Q == place {
			owes &^= 1 << i
		}
		if rule.Form == isa.GetsTo && rule.P == place {
			owes |= 1 << i
		}
	}
	return owes
}

// newEntry reads a site and its variables from the call's arguments. What they point to becomes shared, so that each
// change to it is a step, and a condition never needs a thread's private memory.
func newEntry(c *engine.Call, arg int) entry {
	p := c.Machine.Program()
	site := &p.Sites[c.Int(arg)]
	e := entry{uint64(c.Thread.Depth()*isa.MaxRules + c.Int(arg))}
	for i, v := range p.Places[site.Place].Kept {
		data := make([]byte, (v.Size+7)/8*8)
		if site.InMemory[i] {
			copy(data, c.ReadBytes(c.Pointer(arg+1+i), v.Size))
		} else {
			hw.Put(data, v.Scalar.ToMemory(c.Arg(arg+1+i)))
		}
		c.Share(data)
		for word := range slices.Chunk(data, 8) {
			e = append(e, binary.LittleEndian.Uint64(word))
		}
	}
	return e
}
