package rules

import (
	"slices"
	"strings"

	"molinete/internal/isa"
	"molinete/internal/lang/c/source"
)

// words is a stretch of a rule's tokens.
type words []source.Token

// has reports whether the words of a phrase stand from index at on.
func (w words) has(at int, phrase string) bool {
	for i, word := range strings.Fields(phrase) {
		if at < 0 || at+i >= len(w) || w[at+i].Text != word {
			return false
		}
	}
	return true
}

func (w words) isName(at int) bool { return at < len(w) && w[at].Kind == source.Word }

// readForm works out a rule's form from its tokens, and leaves it empty if they fit none.
func (r *Rule) readForm(w words) {
	last := len(w) - 1
	leads := slices.IndexFunc(w, func(t source.Token) bool { return t.Text == "leads" })
	for leads >= 0 && leads < last && !w.has(leads, "leads to") {
		leads++
	}
	switch {
	case len(w) == 6 && w.has(0, "whoever enters") && w.has(3, "gets to") && w.isName(2) && w.isName(5):
		r.Form, r.Places = isa.GetsTo, words{w[2], w[5]}
	case len(w) == 4 && w.has(1, "never overtakes") && w.isName(0) && w.isName(3):
		r.Form, r.Places = isa.Overtakes, words{w[0], w[3]}
	case len(w) > 6 && w.has(1, "overtakes") && w.has(3, "at most") && w.isName(0) && w.isName(2) &&
		(w.has(last, "times") || w.has(last, "time")):
		r.Form, r.Places, r.expressions = isa.Overtakes, words{w[0], w[2]}, []words{w[5:last]}
	case w.has(leads, "leads to"):
		r.Form, r.expressions = isa.LeadsTo, []words{w[:leads], w[leads+2:]}
	case w.has(0, "always"):
		r.Form, r.expressions = isa.Always, []words{w[1:]}
	case w.has(0, "possible"):
		r.Form, r.expressions = isa.Possible, []words{w[1:]}
	case w.has(0, "at end"):
		r.Form, r.expressions = isa.AtEnd, []words{w[2:]}
	}
	if slices.ContainsFunc(r.expressions, words.isProse) {
		r.Form, r.expressions = "", nil
	}
}

// typeWords are the words that another word may follow in an expression.
var typeWords = strings.Fields("sizeof struct union enum const volatile signed unsigned short long _Atomic")

// isProse tells "always take the lower fork first" from an expression, even from one with a mistake.
func (w words) isProse() bool {
	for i, token := range w {
		if token.Kind == source.Unclosed || w.isName(i) && w.isName(i+1) && !slices.Contains(typeWords, token.Text) {
			return true
		}
	}
	return len(w) == 0
}

// stray gives the first token that could carry the parser out of the expression.
func (w words) stray() (token source.Token, found bool) {
	closers := map[string]string{"(": ")", "[": "]"}
	var open words
	for _, token := range w {
		switch token.Text {
		case "(", "[":
			open = append(open, token)
		case ")", "]":
			if len(open) == 0 || closers[open[len(open)-1].Text] != token.Text {
				return token, true
			}
			open = open[:len(open)-1]
		case "{", "}", ";", "#", `\`:
			return token, true
		}
		if token.Kind == source.Directive {
			return token, true
		}
	}
	if len(open) > 0 {
		return open[0], true
	}
	return source.Token{}, false
}
