package fences

// A fence is laid out as the code around it is: on a line of its own if its neighbours have theirs, with their
// indentation, and with braces if it joins a lone body.

import (
	"molinete/internal/lang/c/outline"
	"molinete/internal/program"
)

// gap notes the site after some tokens of a block: a statement, a label or the opening brace.
func (w *walker) gap(first, last int) {
	offset, ownLine := w.LineEnd(last)
	lead := "\n" + w.Indent(first)
	switch opens := w.Is(last, "{", ":"); {
	case !ownLine:
		lead = " "
	case opens && w.Is(last+1, "}"):
		lead += "    "
	case opens:
		lead = "\n" + w.Indent(last+1)
	}
	w.add(first, last, offset, lead+hole+";")
}

// bodies visits what an if, a switch or a loop governs.
func (w *walker) bodies(s *outline.Statement) {
	for i, body := range s.Body {
		keyword, before := s.First, body.First-1
		if i > 0 {
			keyword = before // the else
		}
		switch start := w.Tokens[body.First].Start; {
		case body.Kind == outline.Block || body.Kind == outline.If && i > 0:
			w.statement(body)
		case !w.Is(body.First, ";"):
			w.loneBody(keyword, body)
		case start == w.Tokens[before].End():
			w.add(keyword, before, start, " "+hole).where = "fences.inside"
		default:
			w.add(keyword, before, start, hole).where = "fences.inside"
		}
	}
}

// loneBody notes the sites on either side of a body that has no braces. A fence at either brings them.
func (w *walker) loneBody(keyword int, body *outline.Statement) {
	insert := func(offset int, text string) program.Change {
		return program.Change{File: w.Tokens[keyword].File, Start: offset, End: offset, Text: text}
	}
	first, last := body.First, body.End-1
	offset, ownLine := w.LineEnd(first - 1)
	lead, closing := " ", " }"
	if ownLine {
		lead, closing = "\n"+w.Indent(first), "\n"+w.Indent(keyword)+"}"
	}
	before := w.add(keyword, first-1, offset, lead+hole+";")
	if w.statement(body); w.Is(last+1, "") && !w.Is(last, ";", "}") { // the macro's user writes the semicolon
		before.Text, before.cost = " "+hole+",", before.cost+costInExpression
		return
	}
	end, endsLine := w.LineEnd(last)
	if !ownLine || !endsLine {
		end, lead, closing = w.Tokens[last].End(), " ", " }"
	}
	after, b := w.add(first, last, end, lead+hole+";"), &braces{insert(w.Tokens[first-1].End(), " {"), insert(end, closing)}
	before.where, before.braces, after.braces = "fences.inside", b, b
	before.cost, after.cost = before.cost+costOfBraces, after.cost+costOfBraces
}
