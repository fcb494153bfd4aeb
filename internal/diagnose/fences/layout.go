package fences

import (
	"strings"

	"molinete/internal/lang/c/source"
	"molinete/internal/program"
)

// lineEnd gives the end of a token's line, after any comments, if no code follows it there.
func (w *walker) lineEnd(token int) (offset int, ends bool) {
	if w.inMacro || token+1 >= len(w.tokens) {
		return w.tokens[token].End(), false
	}
	for at, next := w.tokens[token].End(), w.tokens[token+1].Start; at < next; at++ {
		switch rest := w.text[at:next]; {
		case rest[0] == '\n':
			return at, true
		case strings.HasPrefix(rest, "//"):
			return at + max(0, strings.IndexByte(rest, '\n')), true
		case strings.HasPrefix(rest, "/*"):
			at += strings.Index(rest[2:], "*/") + len("/*/")
		}
	}
	return w.tokens[token].End(), false
}

func (w *walker) indent(token source.Token) string {
	line := w.text[strings.LastIndexByte(w.text[:token.Start], '\n')+1:]
	return line[:len(line)-len(strings.TrimLeft(line, " \t"))]
}

// gap notes the site after some tokens of a block: a statement, a label or the opening brace.
func (w *walker) gap(first, last int) {
	offset, ownLine := w.lineEnd(last)
	if !ownLine {
		w.add(first, last, offset, " "+hole+";")
		return
	}
	indent := w.indent(w.tokens[first])
	if opens := w.textAt(last) == "{" || w.textAt(last) == ":"; opens && w.textAt(last+1) == "}" {
		indent += "    "
	} else if opens {
		indent = w.indent(w.tokens[last+1])
	}
	w.add(first, last, offset, "\n"+indent+hole+";")
}

// body passes the statement that a keyword governs. If that is not a block, a fence beside it brings braces.
func (w *walker) body(keyword int) {
	first := w.at
	switch {
	case w.done():
	case w.is("{") || w.is("if") && w.textAt(keyword) == "else":
		w.statement()
	case w.is(";"):
		text := hole
		if w.tokens[first].Start == w.tokens[first-1].End() {
			text = " " + hole
		}
		w.add(keyword, first-1, w.tokens[first].Start, text).where = "fences.inside"
		w.at++
	default:
		w.loneBody(keyword)
	}
}

func (w *walker) loneBody(keyword int) {
	first, b := w.at, &braces{}
	b.open = program.Change{File: w.file, Start: w.tokens[first-1].End(), End: w.tokens[first-1].End(), Text: " {"}
	offset, ownLine := w.lineEnd(first - 1)
	lead, closing := " ", " }"
	if ownLine {
		lead, closing = "\n"+w.indent(w.tokens[first]), "\n"+w.indent(w.tokens[keyword])+"}"
	}
	before := w.add(keyword, first-1, offset, lead+hole+";")
	for w.statement(); w.textAt(w.at-1) == ":" && !w.done(); {
		w.statement()
	}
	if w.done() && w.textAt(w.at-1) != ";" && w.textAt(w.at-1) != "}" { // the macro's user writes the semicolon
		b.open.Text, before.Text = "", " "+hole+","
		before.cost += costInExpression
		return
	}
	end, endsLine := w.lineEnd(w.at - 1)
	if !ownLine || !endsLine {
		end, lead, closing = w.tokens[w.at-1].End(), " ", " }"
	}
	b.close = program.Change{File: w.file, Start: end, End: end, Text: closing}
	after := w.add(first, w.at-1, end, lead+hole+";")
	before.where, before.braces, after.braces = "fences.inside", b, b
	before.cost, after.cost = before.cost+costOfBraces, after.cost+costOfBraces
}
