package litmus

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"molinete/internal/isa"
)

// token is a word, a number, a quoted text or a mark. Its text is empty at the end of the file.
type token struct {
	text  string
	start int
	pos   isa.Pos
}

func (t token) end() int { return t.start + len(t.text) }

func (t token) isNumber() bool { return t.text != "" && t.text[0] >= '0' && t.text[0] <= '9' }

func (t token) isWord() bool {
	first, _ := utf8.DecodeRuneInString(t.text)
	return inWord(first) && !t.isNumber()
}

func inWord(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

type scanner struct {
	text string
	at   int
	pos  isa.Pos
}

func newScanner(text string) *scanner { return &scanner{text: text, pos: isa.Pos{Line: 1, Column: 1}} }

func (s *scanner) skip(bytes int) {
	for _, r := range s.text[s.at : s.at+bytes] {
		if s.pos.Column++; r == '\n' {
			s.pos.Line, s.pos.Column = s.pos.Line+1, 1
		}
	}
	s.at += bytes
}

func (s *scanner) next() token {
	for size := blankLength(s.text[s.at:]); size > 0; size = blankLength(s.text[s.at:]) {
		s.skip(size)
	}
	t := token{text: s.text[s.at : s.at+tokenLength(s.text[s.at:])], start: s.at, pos: s.pos}
	s.skip(len(t.text))
	return t
}

// blankLength measures the space or the comment that a text starts with. A comment left open runs to the end.
func blankLength(text string) int {
	switch {
	case text == "":
		return 0
	case text[0] == ' ' || text[0] == '\t' || text[0] == '\n':
		return 1
	case strings.HasPrefix(text, "(*"):
		return nestedCommentLength(text)
	case strings.HasPrefix(text, "/*"):
		return through(text, "*/")
	case strings.HasPrefix(text, "<<"):
		return through(text, ">>")
	case strings.HasPrefix(text, "//"):
		return through(text, "\n")
	default:
		return 0
	}
}

func through(text, closer string) int {
	if end := strings.Index(text[2:], closer); end >= 0 {
		return 2 + end + len(closer)
	}
	return len(text)
}

func nestedCommentLength(text string) int {
	for at, depth := 0, 0; at+1 < len(text); at++ {
		switch text[at : at+2] {
		case "(*":
			depth, at = depth+1, at+1
		case "*)":
			if depth, at = depth-1, at+1; depth == 0 {
				return at + 1
			}
		}
	}
	return len(text)
}

func tokenLength(text string) int {
	first, size := utf8.DecodeRuneInString(text)
	switch {
	case inWord(first):
		return len(text) - len(strings.TrimLeftFunc(text, inWord))
	case first == '"':
		if end := strings.IndexAny(text[1:], "\"\n"); end >= 0 && text[1+end] == '"' {
			return end + 2
		}
	case size == 1 && len(text) > 1:
		switch text[:2] {
		case `/\`, `\/`, "=>", "==", "!=", "<>":
			return 2
		}
	}
	return size
}
