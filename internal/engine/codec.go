package engine

// Serialising the state, part by part. Equal states give equal bytes, and a part that is as it began gives none.

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"maps"
	"slices"
	"strings"

	"molinete/internal/hw"
	"molinete/internal/isa"
)

// AppendState appends all that thread id's own future depends on, other than its store buffer and its core.
func (m *Machine) AppendState(to []byte, id int) []byte {
	t := *m.threads[id]
	t.seated, t.used = false, 0
	c := codec{out: to}
	c.thread(&t, m.program)
	return c.out
}

// Fingerprint is a string that two machines of one program share exactly when their states are equal.
func (m *Machine) Fingerprint() string {
	c := codec{}
	for _, t := range m.threads {
		c.thread(t, m.program)
		c.buffer(&t.buffer.Entries)
		c.stale(&t.buffer.Stale)
		for number := 0; t.space == t.id && number < isa.ArenaThreads+m.count; number++ {
			c.arena(m.memory.Arena(t.space, number), true)
		}
	}
	keys := slices.SortedFunc(maps.Keys(m.records), func(a, b Key) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.A, b.A), cmp.Compare(a.B, b.B))
	})
	for _, key := range keys {
		if !strings.HasPrefix(key.Name, Aside) {
			c.out = fmt.Append(c.out, key, m.records[key])
		}
	}
	return string(c.out)
}

func (m *Machine) encode(to []byte, p Part) []byte {
	if p.Kind == PartCell {
		if data, initial := m.cell(p.Key); !isInitial(data, initial) {
			return append(to, data...)
		}
		return to
	}
	c := codec{out: to}
	m.code(&c, p)
	if p.Kind == PartThread && m.threads[p.Key.A].life == Unborn {
		return to
	}
	// Decoding reads zeros past the end, so those need not be written.
	return c.out[:len(to)+len(bytes.TrimRight(c.out[len(to):], "\x00"))]
}

func (m *Machine) decode(p Part, value string) {
	if p.Kind != PartCell {
		m.code(&codec{in: value, decoding: true}, p)
		return
	}
	data, initial := m.cell(p.Key)
	if value == "" {
		clear(data[copy(data, initial):])
	}
	copy(data, value)
}

func (m *Machine) code(c *codec, p Part) {
	switch id := int(p.Key.A); p.Kind {
	case PartThreadCount:
		number(c, &m.count)
	case PartThread:
		m.growThreads(id)
		if c.thread(m.threads[id], m.program); c.decoding {
			m.threads[id].display = display{}
		}
	case PartStoreBuffer:
		m.growThreads(id)
		c.buffer(&m.threads[id].buffer.Entries)
	case PartStaleIndex:
		m.codeStaleIndex(c, id)
	case PartStaleWord:
		m.codeStaleWord(c, int(uint32(p.Key.A)), hw.At(int(p.Key.A>>32), isa.Pointer(p.Key.B), wordSize))
	case PartArena:
		c.arena(m.memory.Arena(id, int(p.Key.B)), false)
	default:
		m.codeRecord(c, p.Key)
	}
}

func (m *Machine) codeRecord(c *codec, key Key) {
	var words []uint64
	if !c.decoding {
		words = m.records[key]
	}
	sized(c, &words)
	for i := range words {
		c.word(&words[i])
	}
	if len(words) == 0 {
		delete(m.records, key)
	} else if c.decoding {
		m.records[key] = words
	}
}

// cell gives the bytes of a cell, and the first of those that it began with; the rest began as zero.
func (m *Machine) cell(key Key) (data, initial []byte) {
	p := isa.Pointer(key.B)
	block := m.memory.Arena(int(key.A), p.Arena()).At(p.Index())
	if block == nil {
		return nil, nil
	}
	from, size := p.Offset(), cellSize(len(block.Data))
	if from%size != 0 || from >= len(block.Data) { // it was a cell of an earlier object with this number
		return nil, nil
	}
	if key.A == 0 && block.Origin.Storage == hw.Static {
		all := m.program.Globals[p.Index()].Init
		initial = all[min(from, len(all)):min(from+size, len(all))]
	}
	return block.Data[from:min(from+size, len(block.Data))], initial
}

func isInitial(data, initial []byte) bool {
	return bytes.HasPrefix(data, initial) && len(bytes.TrimLeft(data[len(initial):], "\x00")) == 0
}

// LocalName identifies a local variable.
type LocalName struct {
	Func *isa.Func
	Name string
}

// CountLocals counts the values that each local kept in a register has among some values of a thread's part.
func CountLocals(program *isa.Program, parts []string) map[LocalName]int {
	const mostParts = 1 << 14
	type sighting struct {
		LocalName
		value uint64
	}
	seen, counts := map[sighting]bool{}, map[LocalName]int{}
	t := &Thread{}
	for _, part := range parts[:min(len(parts), mostParts)] {
		(&codec{in: part, decoding: true}).thread(t, program)
		for _, f := range t.frames {
			for _, local := range f.fn.Locals {
				if local.InMemory || local.Name == "" || f.fn.Library || f.pc < local.From || f.pc >= local.To {
					continue
				}
				if s := (sighting{LocalName{f.fn, local.Name}, t.regs[f.base+int(local.Reg)]}); !seen[s] {
					seen[s] = true
					counts[s.LocalName]++
				}
			}
		}
	}
	return counts
}

// codec writes state as bytes or reads it back. Each piece of state has one function that does both, so the two
// cannot come to differ.
type codec struct {
	out      []byte
	in       string
	decoding bool
}

func (c *codec) word(v *uint64) {
	if !c.decoding {
		c.out = binary.AppendUvarint(c.out, *v)
		return
	}
	*v = 0
	for shift := 0; len(c.in) > 0; shift += 7 {
		b := c.in[0]
		c.in = c.in[1:]
		if *v |= uint64(b&0x7f) << shift; b < 0x80 {
			return
		}
	}
}

func number[T ~int | ~int32 | ~uint8 | ~uint64](c *codec, v *T) {
	word := uint64(*v)
	c.word(&word)
	if c.decoding {
		*v = T(word)
	}
}

func (c *codec) flags(flags ...*bool) {
	var word uint64
	for i, flag := range flags {
		word |= isa.Truth(*flag) << i
	}
	c.word(&word)
	for i, flag := range flags {
		*flag = word>>i&1 != 0
	}
}

// sized codes the length of a list, and when decoding makes room for it.
func sized[S ~[]T, T any](c *codec, list *S) {
	n := len(*list)
	number(c, &n)
	if c.decoding {
		*list = slices.Grow((*list)[:0], n)[:n]
	}
}

func (c *codec) raw(data []byte) {
	if c.decoding {
		n := copy(data, c.in)
		clear(data[n:])
		c.in = c.in[n:]
	} else {
		c.out = append(c.out, data...)
	}
}

func (c *codec) addr(a *hw.Addr) {
	number(c, &a.Pointer)
	number(c, &a.Space)
	number(c, &a.Size)
}

func (c *codec) arena(arena *hw.Arena, withData bool) {
	sized(c, arena)
	for i, block := range *arena {
		present := block != nil
		if c.flags(&present); !present {
			(*arena)[i] = nil
			continue
		}
		if block == nil {
			block = &hw.Block{}
			(*arena)[i] = block
		}
		c.block(block, withData)
	}
	if c.decoding { // blocks past the end may have moved to another arena, and must not be used again here
		clear((*arena)[len(*arena):cap(*arena)])
	}
}

func (c *codec) block(b *hw.Block, withData bool) {
	c.flags(&b.Dead, &b.Exposed)
	number(c, &b.Origin.Storage)
	number(c, &b.Origin.Owner)
	number(c, &b.Origin.Index)
	if sized(c, &b.Data); withData {
		c.raw(b.Data)
	}
}

func (c *codec) buffer(buffer *[]hw.Entry) {
	sized(c, buffer)
	for i := range *buffer {
		e := &(*buffer)[i]
		c.addr(&e.Addr)
		c.word(&e.Value)
		c.flags(&e.Atomic, &e.Sealed)
	}
}

func (c *codec) stale(values *[]hw.Stale) {
	sized(c, values)
	for i := range *values {
		c.addr(&(*values)[i].Addr)
		c.word(&(*values)[i].Value)
	}
}

func (c *codec) addrs(list *[]hw.Addr) {
	sized(c, list)
	for i := range *list {
		c.addr(&(*list)[i])
	}
}

// thread leaves out the thread's number, so that equal threads have equal bytes.
func (c *codec) thread(t *Thread, program *isa.Program) {
	number(c, &t.life)
	c.flags(&t.paused, &t.Masked, &t.Trying, &t.seated)
	inherited := t.arena ^ (isa.ArenaThreads + t.id) // not 0 only for the first thread of a forked process
	for _, field := range [...]*int{&t.space, &inherited, &t.Priority, &t.phase, &t.credit[0], &t.credit[1], &t.used} {
		number(c, field)
	}
	t.arena = inherited ^ (isa.ArenaThreads + t.id)
	c.word(&t.memo)
	c.frames(t, program)
	if c.arena(&t.objects, true); c.decoding {
		t.vacant.from, t.vacant.to = 0, 0
	}
	sized(c, &t.locals)
	for i := range t.locals {
		number(c, &t.locals[i].local)
		number(c, &t.locals[i].pointer)
	}
	sized(c, &t.statics)
	for i := range t.statics {
		number(c, &t.statics[i])
	}
	sized(c, &t.Inside)
	for i := range t.Inside {
		number(c, &t.Inside[i].ID)
		c.flags(&t.Inside[i].Shared)
	}
	c.addrs(&t.Held)
	c.addrs(&t.Guards)
	sized(c, &t.expected)
	for i := range t.expected {
		c.word(&t.expected[i])
	}
}

func (c *codec) frames(t *Thread, program *isa.Program) {
	sized(c, &t.frames)
	regs := 0
	for i := range t.frames {
		f := &t.frames[i]
		number(c, &f.index)
		number(c, &f.pc)
		number(c, &f.locals)
		if number(c, &f.suspended.stage); f.suspended.stage > 1 {
			c.word(&f.suspended.memo)
		}
		f.fn, f.base = program.Funcs[f.index], regs
		regs += f.fn.Regs
	}
	if c.decoding {
		t.regs = slices.Grow(t.regs[:0], regs)[:regs]
		clear(t.regs)
	}
	for i := range t.frames {
		t.eachLive(i, c.word)
	}
}
