package engine

// Each part of the state as bytes. Equal states give equal bytes, and a part that is as it began gives none.

import (
	"bytes"
	"cmp"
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
			m.threads[id].watching = watching{}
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
