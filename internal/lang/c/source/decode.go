// Package source prepares text for the parser: it decodes files, splices in their #includes, and maps every
// offset of the result back to the file, line and column that the user sees.
package source

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// Decode turns a file, as an editor saved it, into clean UTF-8.
func Decode(raw []byte) string {
	if order, wide := utf16Order(raw); wide {
		if text, err := unicode.UTF16(order, unicode.UseBOM).NewDecoder().Bytes(raw); err == nil {
			raw = text
		}
	}
	return Clean(string(raw))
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

// Clean gives valid UTF-8 with plain spaces and line feeds, and no invisible marks. A byte that is not UTF-8 is
// read as Windows-1252, so a file that two editors have saved in turn comes out right too.
func Clean(text string) string {
	var out strings.Builder
	out.Grow(len(text))
	for i := 0; i < len(text); {
		r, size := utf8.DecodeRuneInString(text[i:])
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(text[i])
		}
		i += size
		switch {
		case r == '\r' && strings.HasPrefix(text[i:], "\n"), isInvisible(r):
		case r == '\r', r == '\u2028', r == '\u2029':
			out.WriteByte('\n')
		case isOddSpace(r):
			out.WriteByte(' ')
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

func isInvisible(r rune) bool {
	const endOfDOSFile = 0x1A
	return r == '\uFEFF' || r == '\u200B' || r == '\u2060' || r == '\u00AD' || r == endOfDOSFile
}

func isOddSpace(r rune) bool {
	return r == '\u00A0' || r >= '\u2000' && r <= '\u200A' || r == '\u202F' || r == '\u205F' || r == '\u3000' ||
		r == '\f' || r == '\v'
}
