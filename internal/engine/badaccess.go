package engine

import (
	"math"

	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// badAccess says what is wrong with an access that aim refused.
func (m *Machine) badAccess(t *Thread, p isa.Pointer, size int) i18n.Message {
	const nullPage = 1 << 16
	what := t.info().Text
	block := m.anyBlock(t, p)
	readOnly := p.Valid() && p.Arena() == isa.ArenaGlobals && p.Index() < len(m.constants) && block == nil
	switch {
	case p < nullPage:
		return i18n.M("engine.null", "what", what)
	case readOnly && within(m.constants[p.Index()], p, size) != nil:
		return i18n.M("engine.read-only", "what", what)
	case readOnly:
		return outOfBounds(what, m.program.Globals[p.Index()].Name, m.program.Globals[p.Index()].Type, p, size, len(m.constants[p.Index()]))
	case block == nil:
		return i18n.M("engine.wild", "what", what)
	case block.Dead && block.Origin.Storage == hw.Heap:
		return i18n.M("engine.freed", "what", what)
	case block.Dead:
		name, _ := m.declared(block.Origin)
		return i18n.M("engine.out-of-scope", "what", what, "name", name)
	default:
		name, declared := m.declared(block.Origin)
		return outOfBounds(what, name, declared, p, size, len(block.Data))
	}
}

func outOfBounds(what, name string, declared *isa.Type, p isa.Pointer, size, length int) i18n.Message {
	if name != "" && declared.Kind == isa.KindArray && declared.Elem.Size > 0 && length > 0 {
		index, count := int(math.Floor(float64(p.Offset())/float64(declared.Elem.Size))), length/declared.Elem.Size
		if index < 0 || index >= count {
			return i18n.M("engine.bad-index", "what", what, "name", name, "index", index, "last", count-1)
		}
	}
	object := i18n.M("engine.a-block")
	if name != "" {
		object = i18n.M("engine.named", "name", name)
	}
	return i18n.M("engine.out-of-bounds", "what", what, "object", object, "size", size, "offset", p.Offset(), "length", length)
}
