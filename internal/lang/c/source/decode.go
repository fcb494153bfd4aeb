// Package source prepares text for the parser: it decodes files, splices in their #includes, and maps every
// offset of the result back to the file, line and column that the user sees.
package source

import (
	"bytes"
	"iter"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// Decode turns a file, as an editor saved it, into clean UTF-8.
func Decode(raw []byte) string { return Clean(ToUTF8(raw)) }

// ToUTF8 converts a file if it is in UTF-16, and cleans nothing.
func ToUTF8(raw []byte) string {
	if order, wide := utf16Order(raw); wide {
		if text, err := unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(raw); err == nil {
			raw = text
		}
	}
	return string(raw)
}

// utf16Order knows UTF-16 by its byte order mark, or else by the zero half of each ASCII character.
func utf16Order(raw []byte) (order unicode.Endianness, wide bool) {
	if bytes.HasPrefix(raw, []byte{0xFF, 0xFE}) || bytes.HasPrefix(raw, []byte{0xFE, 0xFF}) {
		return unicode.LittleEndian, true
	}
	var zeros [2]int
	for i, b := range raw {
		if b == 0 {
			zeros[i%2]++
		}
	}
	if zeros[0] > zeros[1] {
		return unicode.BigEndian, zeros[0] > len(raw)/4
	}
	return unicode.LittleEndian, zeros[1] > len(raw)/4
}

// Clean gives valid UTF-8 with line feeds. Outside string and character literals, whose bytes are the program's data,
// it also makes every space plain and drops invisible marks. As in gcc, a backslash continues a line even if spaces
// follow it, and only a line feed or carriage return ends a comment. Cleaning a clean text changes nothing.
func Clean(text string) string {
	out := make([]byte, 0, len(text))
	var at lexer
	for r := range characters(text) {
		switch {
		case at.quote != 0:
		case isInvisible(r):
			continue
		case isSeparator(r) && at.comment == 0:
			r = '\n'
		case isSeparator(r) || isOddSpace(r):
			r = ' '
		}
		if r == '\n' {
			if line := bytes.TrimRight(out, " \t"); bytes.HasSuffix(line, []byte{'\\'}) {
				out, at.last = append(out[:len(line)], '\n'), 0
				continue
			}
		}
		at.advance(r)
		out = utf8.AppendRune(out, r)
	}
	return string(out)
}

// CleanAll cleans literals and comments as it does code. That suits a litmus test, and it is how the C of a saved run
// of format 1 was read.
func CleanAll(text string) string {
	out := make([]byte, 0, len(text))
	for r := range characters(text) {
		switch {
		case isInvisible(r):
		case isSeparator(r):
			out = append(out, '\n')
		case isOddSpace(r):
			out = append(out, ' ')
		default:
			out = utf8.AppendRune(out, r)
		}
	}
	return string(out)
}

// characters gives every line end as a line feed. A byte that is not UTF-8 is read as Windows-1252, so a file that two
// editors have saved in turn comes out right too.
func characters(text string) iter.Seq[rune] {
	return func(yield func(rune) bool) {
		for i := 0; i < len(text); {
			r, size := utf8.DecodeRuneInString(text[i:])
			switch {
			case r == utf8.RuneError && size == 1:
				r = charmap.Windows1252.DecodeByte(text[i])
			case r == '\r' && strings.HasPrefix(text[i+1:], "\n"):
				r, size = '\n', 2
			case r == '\r':
				r = '\n'
			}
			if i += size; !yield(r) {
				return
			}
		}
	}
}

// lexer follows C one character at a time, just far enough to know whether it is in a literal or a comment.
type lexer struct {
	quote   rune // that opened the literal it is in, or 0
	comment rune // the second character of the comment it is in, or 0
	last    rune // the character before, or 0 if that one ended a pair such as /* or \"
}

func (l *lexer) advance(r rune) {
	last := l.last
	switch l.last = r; {
	case l.quote != 0 && last == '\\':
		l.last = 0
	case l.quote != 0 && r == l.quote, r == '\n' && l.comment != '*':
		l.quote, l.comment = 0, 0
	case l.comment == '*' && last == '*' && r == '/':
		l.comment, l.last = 0, 0
	case l.quote != 0 || l.comment != 0:
	case last == '/' && (r == '/' || r == '*'):
		l.comment, l.last = r, 0
	case r == '"' || r == '\'':
		l.quote = r
	}
}

func isSeparator(r rune) bool { return r == '\u2028' || r == '\u2029' }

func isInvisible(r rune) bool {
	const endOfDOSFile = 0x1A
	return r == '\uFEFF' || r == '\u200B' || r == '\u2060' || r == '\u00AD' || r == endOfDOSFile
}

func isOddSpace(r rune) bool {
	return r == '\u00A0' || r >= '\u2000' && r <= '\u200A' || r == '\u202F' || r == '\u205F' || r == '\u3000' ||
		r == '\f' || r == '\v'
}
