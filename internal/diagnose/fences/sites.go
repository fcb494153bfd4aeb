package fences

// Sites are found in the tokens as they were written, and not in the compiler's tree, so that the body of a macro has
// them too.

import (
	"slices"
	"strings"

	"molinete/internal/lang/c/source"
	"molinete/internal/program"
)

// One fence more outweighs any awkwardness, and the small costs choose among sets of one size.
const (
	costOfFence       = 10_000
	costInExpression  = 60
	costOfLoop        = 8
	costOfBraces      = 4
	costOfNoStoreNear = 2
)

// walker goes through the statements of a file, or of one macro.
type walker struct {
	file    int
	text    string
	tokens  []source.Token
	at      int
	inMacro bool
	loops   int
	sites   []*site
}

func findSites(s program.Spec) []*site {
	var sites []*site
	for i, file := range s.Files {
		w := &walker{file: i, text: file.Text}
		for token := range source.Tokens(file.Text) {
			if token.Kind == source.Directive {
				sites = append(sites, macroSites(i, file.Text, token.Parts())...)
			} else {
				w.tokens = append(w.tokens, token)
			}
		}
		w.functions()
		sites = append(sites, w.sites...)
	}
	return sites
}

func macroSites(file int, text string, parts []source.Token) []*site {
	if len(parts) < 3 || parts[0].Text != "define" {
		return nil
	}
	w := &walker{file: file, text: text, tokens: parts, at: 2, inMacro: true}
	if parts[2].Text == "(" && parts[2].Start == parts[1].End() {
		w.skipBrackets()
	}
	if w.is("(") && w.textAt(w.at+1) == "{" {
		w.at++
		w.block()
		return w.sites[:max(0, len(w.sites)-1)] // the last statement is the value
	}
	for !w.done() {
		first := w.at
		if w.statement(); !w.done() {
			w.gap(first, w.at-1)
		}
	}
	return w.sites
}

func (w *walker) textAt(i int) string {
	if i < 0 || i >= len(w.tokens) {
		return ""
	}
	return w.tokens[i].Text
}

func (w *walker) done() bool { return w.at >= len(w.tokens) }

func (w *walker) is(texts ...string) bool { return slices.Contains(texts, w.textAt(w.at)) }

// joins reports whether the token in hand and the next are one operator.
func (w *walker) joins(operator string) bool {
	return w.textAt(w.at)+w.textAt(w.at+1) == operator && w.tokens[w.at].End() == w.tokens[w.at+1].Start
}

// skipBrackets passes one token, or all that it opens.
func (w *walker) skipBrackets() {
	for depth := 0; !w.done(); {
		if w.is("(", "[", "{") {
			depth++
		} else if w.is(")", "]", "}") {
			depth--
		}
		if w.at++; depth <= 0 {
			return
		}
	}
}

func (w *walker) functions() {
	for initialiser := false; !w.done(); {
		if initialiser = w.is("=") || initialiser && !w.is(";"); w.is("{") && w.textAt(w.at-1) == ")" && !initialiser {
			w.block()
		} else {
			w.skipBrackets()
		}
	}
}

func (w *walker) block() {
	first := w.at
	for w.at++; !w.done(); {
		if w.gap(first, w.at-1); w.is("}") {
			w.at++
			return
		}
		first = w.at
		w.statement()
	}
}

func (w *walker) statement() {
	first := w.at
	switch {
	case w.is("{"):
		w.block()
	case w.is("if", "switch"):
		w.header()
		if w.body(first); w.is("else") {
			w.at++
			w.body(w.at - 1)
		}
	case w.is("while", "for"):
		w.loops++
		w.header()
		w.body(first)
		w.loops--
	case w.is("do"):
		w.loops++
		w.at++
		w.body(first)
		w.header()
		if w.loops--; w.is(";") {
			w.at++
		}
	case w.is("case") || w.textAt(w.at+1) == ":":
		for w.at++; !w.done() && w.textAt(w.at-1) != ":"; {
			w.at++
		}
	default:
		w.simple()
	}
}

func (w *walker) declares(first int) bool {
	return first+1 < len(w.tokens) && w.tokens[first].Kind == source.Word && (w.textAt(first+1) == "*" || w.tokens[first+1].Kind == source.Word)
}

// simple passes a statement that ends in a semicolon, or the use of a macro that heads a block or brings its own.
func (w *walker) simple() {
	first := w.at
	declares := w.declares(first)
	for assigns := false; !w.done(); w.skipBrackets() {
		switch assigns = assigns || w.is("="); {
		case w.is(";"):
			w.at++
			return
		case w.at > first && w.is("}", "if", "while", "for", "do", "switch", "return"):
			return
		case w.is("{") && !assigns && !declares:
			w.block()
			return
		case w.is(",") && !declares:
			w.inExpression(first, w.at, " "+hole+",")
		case w.textAt(first) == "return":
			w.logic(first)
		}
	}
}

// header passes a keyword and its parentheses.
func (w *walker) header() {
	first := w.at
	if w.at = min(w.at+1, len(w.tokens)); !w.is("(") {
		return
	}
	w.skipBrackets()
	end, semicolons, known := w.at, 0, len(w.sites)
	for w.at = first + 1; w.at < end-1; w.at++ {
		if w.is(";") {
			semicolons++
		}
		switch keyword := w.textAt(first); {
		case keyword == "while" && w.at == first+1 && w.tokens[w.at+1].Kind != source.Number:
			w.inExpression(first, w.at, hole+", ")
		case keyword == "for" && w.is(";") && semicolons == 1 && w.textAt(w.at+1) != ";":
			w.inExpression(first, w.at, " "+hole+",")
		default:
			w.logic(first)
		}
	}
	for _, s := range w.sites[known:] {
		s.where, s.anchor = "fences.in-test", w.text[s.offset:w.tokens[end-1].End()]
	}
	w.at = end
}

func (w *walker) logic(first int) {
	if w.joins("&&") {
		w.inExpression(first, w.at+1, " ("+hole+", 1) &&")
	} else if w.joins("||") {
		w.inExpression(first, w.at+1, " ("+hole+", 0) ||")
	}
}

// add notes a site that follows the tokens from first to last.
func (w *walker) add(first, last, offset int, text string) *site {
	s := &site{
		Change: program.Change{File: w.file, Start: offset, End: offset, Text: text}, where: "fences.after",
		anchor: w.text[w.tokens[first].Start:w.tokens[last].End()], offset: w.tokens[first].Start, cost: costOfFence + w.loops*costOfLoop,
	}
	if head, _, opens := strings.Cut(s.anchor, "{"); w.textAt(last) == "}" && opens {
		s.anchor = head + "{ … }"
	}
	if w.textAt(last) == "{" {
		lineStart := strings.LastIndexByte(w.text[:s.offset], '\n') + 1
		s.anchor = w.text[lineStart:w.tokens[last].End()]
	}
	if !strings.ContainsAny(s.anchor, "=+-") || w.textAt(last) != ";" || w.declares(first) {
		s.cost += costOfNoStoreNear
	}
	w.sites = append(w.sites, s)
	return s
}

func (w *walker) inExpression(first, last int, text string) {
	s := w.add(first, last, w.tokens[last].End(), text)
	s.cost += costInExpression
}
