package grade

// The rules on what open regions compile to. Reading the instructions sees through macros, pointers and the
// library's other names for a thing, which the text would hide.

import (
	"iter"
	"slices"

	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
)

const assertFailure = "__assert_fail"

// built is a compiled program whose main file has open regions.
type built struct {
	*isa.Program
	regions lineMap
}

// site is a line of the fixed text.
type site struct{ file, line int }

func (b built) siteOf(pos isa.Pos) (at site, fixed bool) {
	if pos.File != 0 {
		return site{pos.File, pos.Line}, true
	}
	line, fixed := b.regions.fixedLine(pos.Line)
	return site{0, line}, fixed
}

func (b built) lineOf(at site) int {
	if at.file != 0 {
		return at.line
	}
	return b.regions.line(at.line)
}

func (b built) isOpen(pos isa.Pos) bool {
	_, fixed := b.siteOf(pos)
	return !fixed
}

// thing is what code can name: a function, a global, a built-in or a kind of instruction.
type thing struct {
	name    string
	fn      *isa.Func
	global  *isa.Global
	builtin bool
}

// named lists what an instruction names.
func (b built) named(in *isa.Instr) []thing {
	switch in.Op {
	case isa.Sys:
		things := []thing{{name: b.Externals[in.Imm], builtin: true}}
		if things[0].name == "store_conditional" {
			things = append(things, thing{name: "rmw"})
		}
		return things
	case isa.Call:
		return b.pointedTo(isa.FuncPointer(int(in.Imm)))
	case isa.Const:
		return b.pointedTo(isa.Pointer(in.Imm))
	case isa.Update, isa.CompareSwap:
		return []thing{{name: "rmw"}}
	case isa.Fence:
		return []thing{{name: "fence"}}
	default:
		return nil
	}
}

func (b built) pointedTo(p isa.Pointer) []thing {
	if global, ok := b.GlobalAt(p); ok {
		return []thing{{name: global.Name, global: global}}
	}
	if index, ok := b.FuncAt(p); ok {
		return []thing{{name: b.Funcs[index].Name, fn: b.Funcs[index]}}
	}
	return nil
}

// within lists what a function's code, or a global's first value, names.
func (b built) within(t thing) (things []thing) {
	if t.fn != nil {
		for pc := range t.fn.Code {
			things = append(things, b.named(&t.fn.Code[pc])...)
		}
	}
	if t.global != nil {
		for _, p := range t.global.Pointers() {
			things = append(things, b.pointedTo(p)...)
		}
	}
	return things
}

// use is one naming of a thing by the user's code.
type use struct {
	thing
	pos isa.Pos
	in  *isa.Func // nil for a global's first value
}

func (b built) uses() iter.Seq[use] {
	return func(yield func(use) bool) {
		for _, fn := range b.Funcs {
			for pc := 0; pc < len(fn.Code) && !fn.Library; pc++ {
				for _, t := range b.named(&fn.Code[pc]) {
					if !yield(use{t, fn.Info[pc].Pos, fn}) {
						return
					}
				}
			}
		}
		for i := range b.Globals {
			for _, t := range b.within(thing{global: &b.Globals[i]}) {
				if !yield(use{t, b.Globals[i].Pos, nil}) {
					return
				}
			}
		}
	}
}

// screenUses follows all that the open regions name, and what that names in turn. It does not look inside what the
// teacher's own regions use, unless the library holds it.
func (h *harness) screenUses(b built) error {
	seen := map[thing]bool{}
	inside := func(t thing) []thing {
		again := seen[t]
		if seen[t] = true; again || h.given[t.name] && (t.fn == nil || !t.fn.Library) {
			return nil
		}
		return b.within(t)
	}
	for u := range b.uses() {
		if !b.isOpen(u.pos) {
			continue
		}
		for t := range analysis.Reachable([]thing{u.thing}, inside) {
			if seen[t] {
				continue
			}
			if err := h.judgeThing(t, u); err != nil {
				return err
			}
		}
	}
	return nil
}

func (h *harness) judgeThing(t thing, u use) error {
	rule := h.ruleAgainst(t.name)
	own := t.global != nil || t.fn != nil && !t.fn.Library && t.name != "main"
	switch {
	case rule == "", own && rule != ruleProtected && !slices.Contains(h.Forbidden, t.name):
		return nil
	case rule == ruleReserved && h.given[u.name] && u.fn != nil:
		return nil
	case t.name == u.name:
		return refuse(u.pos.Line, rule, "name", spelled(t.name))
	default:
		return refuse(u.pos.Line, rule+"-through", "name", spelled(t.name), "through", u.name)
	}
}

func spelled(name string) string {
	if name == assertFailure {
		return "assert"
	}
	return name
}

// reference is a line of the fixed text with one thing that it names.
type reference struct {
	site
	function, name   string
	builtin, library bool
}

func (b built) references() (list []reference) {
	for u := range b.uses() {
		at, fixed := b.siteOf(u.pos)
		if fixed && u.in != nil && (u.builtin || u.fn != nil || u.global != nil && !u.global.Hidden) {
			list = append(list, reference{at, u.in.Name, u.name, u.builtin, u.fn != nil && u.fn.Library})
		}
	}
	return list
}

// screenReferences holds the fixed text to naming what it names in the teacher's program, so that a student cannot
// put a variable or a function of their own in its place.
func (h *harness) screenReferences(b built) error {
	kept, linked := map[reference]bool{}, map[string]bool{}
	for _, r := range b.references() {
		kept[r] = true
	}
	for _, fn := range b.Funcs {
		linked[fn.Name] = true
	}
	for _, r := range h.plain.references() {
		if linked[r.function] && !kept[r] {
			return refuse(b.lineOf(r.site), "challenge.hidden", "name", spelled(r.name))
		}
	}
	return nil
}
