package source

// Edits speak of a clean text. This makes them in the file as it was saved, and leaves every other byte alone.

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"molinete/internal/lang/diag"
)

// EditSaved makes edits, which are in order and fit the [Decode] of a file, in the file itself. New text takes its
// encoding and its line ends.
func EditSaved(raw []byte, edits []diag.Edit) []byte {
	order, wide := utf16Order(raw)
	if !wide {
		return editBytes(raw, edits)
	}
	utf16 := unicode.UTF16(order, unicode.IgnoreBOM) // A mark stays, as a character.
	text, _ := utf16.NewDecoder().Bytes(raw)         // Neither way can fail: what is invalid is replaced.
	edited, _ := utf16.NewEncoder().Bytes(editBytes(text, edits))
	return edited
}

func editBytes(raw []byte, edits []diag.Edit) (edited []byte) {
	lines, done := savedOffsets(raw), 0
	for _, edit := range edits {
		if edit.Line < 1 || edit.Line > len(lines) || edit.Column < 1 || edit.Column+edit.Length > len(lines[edit.Line-1]) {
			continue
		}
		line := lines[edit.Line-1]
		from, to := max(line[edit.Column-1], done), line[edit.Column-1+edit.Length]
		text := []byte(strings.ReplaceAll(edit.Text, "\n", lineEndNear(raw, from)))
		if !utf8.Valid(raw) {
			text, _ = encoding.ReplaceUnsupported(charmap.Windows1252.NewEncoder()).Bytes(text)
		}
		edited, done = slices.Concat(edited, raw[done:from], text), max(from, to)
	}
	return append(edited, raw[done:]...)
}

// savedOffsets gives, for each line of the clean text, where each of its characters and then its end are in the file.
// Cleaning only drops characters and makes spaces and line ends plain, so the two can be walked side by side.
func savedOffsets(raw []byte) [][]int {
	lines, at := [][]int{nil}, 0
	for _, clean := range Clean(string(raw)) {
		for found := false; !found && at < len(raw); {
			saved, size := savedCharacter(raw[at:])
			found = saved == clean || clean == ' ' && isOddSpace(saved) || (clean == ' ' || clean == '\n') && isSeparator(saved)
			if found {
				lines[len(lines)-1] = append(lines[len(lines)-1], at)
			}
			at += size
		}
		if clean == '\n' {
			lines = append(lines, nil)
		}
	}
	lines[len(lines)-1] = append(lines[len(lines)-1], at)
	return lines
}

func savedCharacter(raw []byte) (r rune, size int) {
	switch r, size = utf8.DecodeRune(raw); {
	case r == utf8.RuneError && size == 1:
		return charmap.Windows1252.DecodeByte(raw[0]), 1
	case bytes.HasPrefix(raw, []byte("\r\n")):
		return '\n', 2
	case r == '\r':
		return '\n', 1
	default:
		return r, size
	}
}

// lineEndNear gives the end of the line that an offset is on, or for a last line with none, that of the line before.
func lineEndNear(raw []byte, offset int) string {
	at := bytes.IndexAny(raw[offset:], "\r\n")
	if at >= 0 {
		at += offset
	} else if at = bytes.LastIndexAny(raw, "\r\n"); at > 0 && string(raw[at-1:at+1]) == "\r\n" {
		at--
	}
	if at < 0 {
		return "\n"
	}
	_, size := savedCharacter(raw[at:])
	return cmp.Or(string(raw[at:at+size]), "\n")
}
