package source

// The tokens here are of the text as it was written, before any macro is expanded. They serve to find directives
// and to explain errors; the parser has a scanner of its own.

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Kind is the class of a Token.
type Kind uint8

// The kinds of token.
const (
	Word Kind = iota + 1
	Number
	Quoted    // a string or a character constant
	Mark      // one character of punctuation, or one that C has no use for
	Directive // a whole preprocessor line
	Unclosed  // a quote that its line does not close, or a comment that the file does not
	Comment
)

// Token is a piece of a text.
type Token struct {
	Kind  Kind
	Text  string
	Start int
}

// End is the offset just after the token.
func (t Token) End() int { return t.Start + len(t.Text) }

// Tokens splits a text, leaving out spaces and comments.
func Tokens(text string) iter.Seq[Token] { return tokensFrom(text, 0, true, false) }

// TokensAndComments splits a text, leaving out only spaces.
func TokensAndComments(text string) iter.Seq[Token] { return tokensFrom(text, 0, true, true) }

// Parts splits a directive, after its #. The offsets are those of the text that the directive is in.
func (t Token) Parts() []Token {
	var parts []Token
	for part := range tokensFrom(t.Text, 1, false, false) {
		part.Start += t.Start
		parts = append(parts, part)
	}
	return parts
}

func tokensFrom(text string, at int, lineStart, comments bool) iter.Seq[Token] {
	return func(yield func(Token) bool) {
		for at < len(text) {
			if size := blankLength(text[at:]); size > 0 {
				if comments && text[at] == '/' && !yield(Token{Comment, text[at : at+size], at}) {
					return
				}
				lineStart = lineStart || text[at] == '\n'
				at += size
				continue
			}
			kind, size := classify(text[at:])
			if lineStart && text[at] == '#' {
				kind, size = Directive, directiveLength(text[at:])
			}
			if !yield(Token{kind, text[at : at+size], at}) {
				return
			}
			at, lineStart = at+size, false
		}
	}
}

// blankLength measures the space, spliced line end or whole comment that the text starts with.
func blankLength(text string) int {
	switch text[0] {
	case ' ', '\t', '\n':
		return 1
	case '\\':
		if strings.HasPrefix(text, "\\\n") {
			return 2
		}
	case '/':
		if strings.HasPrefix(text, "//") {
			return lineLength(text)
		}
		if strings.HasPrefix(text, "/*") {
			if end := strings.Index(text[2:], "*/"); end >= 0 {
				return end + 4
			}
		}
	}
	return 0
}

func lineLength(text string) int {
	for i := 1; i < len(text); i++ {
		if text[i] == '\n' && text[i-1] != '\\' {
			return i
		}
	}
	return len(text)
}

func directiveLength(text string) int {
	at := 1
	for at < len(text) && text[at] != '\n' {
		size := blankLength(text[at:])
		if size == 0 {
			_, size = classify(text[at:])
		}
		at += size
	}
	return at
}

func classify(text string) (Kind, int) {
	first, size := utf8.DecodeRuneInString(text)
	switch {
	case first == '"' || first == '\'':
		return quoted(text)
	case strings.HasPrefix(text, "/*"):
		return Unclosed, len(text)
	case first >= '0' && first <= '9':
		return Number, runLength(text, func(r rune) bool { return r == '.' || inWord(r) })
	case inWord(first):
		return Word, runLength(text, inWord)
	default:
		return Mark, size
	}
}

func quoted(text string) (Kind, int) {
	for i := 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '\n':
			return Unclosed, i
		case text[0]:
			return Quoted, i + 1
		}
	}
	return Unclosed, len(text)
}

func inWord(r rune) bool {
	if r < utf8.RuneSelf {
		return r == '_' || r == '$' || r|0x20 >= 'a' && r|0x20 <= 'z' || r >= '0' && r <= '9'
	}
	return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}

func runLength(text string, belongs func(rune) bool) int {
	for i, r := range text {
		if !belongs(r) {
			return i
		}
	}
	return len(text)
}

// UseLength measures the word that the text starts with, and with call, any arguments in parentheses after it.
func UseLength(text string, call bool) int {
	end, depth := 0, 0
	for token := range tokensFrom(text, 0, false, false) {
		switch {
		case end == 0:
			end = token.End()
		case token.Text == "(" && call:
			depth++
		case depth == 0:
			return end
		case token.Text == ")":
			if depth--; depth == 0 {
				return token.End()
			}
		}
	}
	return end
}
