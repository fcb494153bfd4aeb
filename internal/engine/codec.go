package engine

import (
	"encoding/binary"
	"slices"

	"molinete/internal/hw"
	"molinete/internal/isa"
)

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
	c.flags(&b.Dead)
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
