package randprog

import (
	"fmt"
	"slices"
	"strings"
)

// region puts some statements in one of two places, or in one after the other. Neither is ever inside itself.
func (w *writer) region(statements func() string) string {
	name, other := "p", "q"
	if w.IntN(2) == 0 {
		name, other = other, name
	}
	if slices.Contains(w.open, name) {
		return statements()
	}
	w.open = append(w.open, name)
	text := "// begin " + name + "\n" + statements() + w.seldom("if (r == 2 && me != 3) return 0;\n") + "// end " + name + "\n"
	if w.open = w.open[:len(w.open)-1]; w.IntN(3) == 0 && len(w.open) == 0 {
		text += "// begin " + other + "\n" + w.pick("", w.plain(0)) + "// end " + other + "\n"
	}
	return text
}

// placesPrelude makes sure that both places exist.
const placesPrelude = "void unused(int me, int r) {\n// begin p\n// end p\n// begin q\n// end q\n}\n"

func (w *writer) place() string { return w.pick("p", "p", "q", "q", "f0") }

func (w *writer) count() string {
	kind, place := w.pick("inside", "inside", "inside", "blocked"), w.place()
	if place != "f0" && w.IntN(3) == 0 {
		place += w.pick(", me == 0", ", me == 1", ", r == 1", ", r != 0", ", own[me] == 0", ", x == r")
	}
	return kind + "(" + place + ")"
}

func (w *writer) claim(depth int) string {
	switch kind := w.IntN(12); {
	case kind < 4 && depth > 0:
		return "(" + w.claim(depth-1) + w.pick(" && ", " || ") + w.claim(depth-1) + ")"
	case kind < 8:
		return w.count() + w.pick(" == 0", " == 1", " <= 1", " <= 1", " == 2", " > 0")
	case kind == 8:
		return w.pick("all(k, 0, 4, own[k] < 2)", "all(k, 0, 2, inside(p, me == k) <= 1)", "(!box || *box == 0)", "own[0] == own[1]", "a != 2")
	default:
		return w.pick("x", "x", "y", "z", "own[0]", "own[1]") + w.pick(" == ", " != ", " != ") + w.pick("0", "1", "2", "y")
	}
}

// rules writes few, since one that switches a reduction off would hide that reduction from the rest.
func (w *writer) rules() string {
	var text strings.Builder
	for range 1 + w.IntN(2) {
		fmt.Fprintf(&text, "// rule: %s\n", w.pick(
			"always "+w.claim(2), "always "+w.claim(2), "possible "+w.claim(2), "possible "+w.claim(1)+" && "+w.claim(1), "at end "+w.claim(1),
			w.claim(1)+" leads to "+w.claim(1), w.count()+" leads to "+w.claim(0), "whoever enters "+w.place()+" gets to "+w.place(),
			w.place()+" never overtakes "+w.place(), w.place()+" overtakes "+w.place()+" at most 1 times",
		))
	}
	return text.String()
}
