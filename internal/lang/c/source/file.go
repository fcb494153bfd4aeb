package source

import (
	"slices"
	"unicode/utf8"

	"molinete/internal/i18n"
	"molinete/internal/lang/diag"
)

// File is a clean text with an index of its lines.
type File struct {
	Name, Text string
	Index      int // among the user's files, or -1 for a file of the library

	lineStarts []int
	trailers   []int // the offsets of the bytes that do not start a character
}

// NewFile indexes a text, as a file of the library.
func NewFile(name, text string) *File {
	f := &File{Name: name, Text: text, Index: -1, lineStarts: []int{0}}
	for i := range len(text) {
		if text[i] == '\n' {
			f.lineStarts = append(f.lineStarts, i+1)
		} else if !utf8.RuneStart(text[i]) {
			f.trailers = append(f.trailers, i)
		}
	}
	return f
}

// IsLibrary reports whether the file is not the user's.
func (f *File) IsLibrary() bool { return f.Index < 0 }

// Place gives the line and column of a byte offset.
func (f *File) Place(offset int) (line, column int) {
	line, _ = slices.BinarySearch(f.lineStarts, offset+1)
	start := f.lineStarts[line-1]
	before, _ := slices.BinarySearch(f.trailers, start)
	upTo, _ := slices.BinarySearch(f.trailers, offset)
	return line, offset - start - (upTo - before) + 1
}

// Offset is the inverse of Place, for a line and column that exist.
func (f *File) Offset(line, column int) int {
	start := f.lineStarts[line-1]
	for at := range f.Text[start:] {
		if column--; column <= 0 {
			return start + at
		}
	}
	return len(f.Text)
}

// Error makes an error at a byte offset.
func (f *File) Error(offset int, message i18n.Message) *diag.Diagnostic {
	line, column := f.Place(offset)
	return &diag.Diagnostic{File: f.Name, Line: line, Column: column, Message: message}
}

// Edit makes the edit that replaces old, which stands at a byte offset, with text.
func (f *File) Edit(offset int, old, text string) diag.Edit {
	line, column := f.Place(offset)
	return diag.Edit{Line: line, Column: column, Length: utf8.RuneCountInString(old), Text: text}
}
