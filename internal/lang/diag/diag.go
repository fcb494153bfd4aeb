// Package diag holds what the compiler has to say about a source: errors, warnings and the edits that fix them.
package diag

import (
	"fmt"
	"slices"
	"strings"

	"molinete/internal/i18n"
)

// Diagnostic is an error or a warning. Lines and columns count from 1, and columns count characters.
type Diagnostic struct {
	File         string
	Line, Column int
	Warning      bool
	Message      i18n.Message
	Fix          *Fix // nil unless one click can put it right
}

// Text reads "file:line:column: message".
func (d Diagnostic) Text(lang i18n.Lang) string {
	message := d.Message
	if d.Warning {
		message = i18n.M("c.warning", "message", message)
	}
	return fmt.Sprintf("%s:%d:%d: %s", d.File, d.Line, d.Column, lang.Text(message))
}

// Fix is a change to the diagnostic's file.
type Fix struct {
	Label i18n.Message // what the button says
	Edits []Edit       // in the order of the text, never overlapping
}

// Edit replaces Length characters of one line, from a column on, with Text.
type Edit struct {
	Line   int    `json:"line"`
	Column int    `json:"column"`
	Length int    `json:"length"`
	Text   string `json:"text"`
}

// Apply makes the edits in a clean text. An edit that does not fit the text is left out.
func (m *Fix) Apply(text string) string {
	lines := strings.Split(text, "\n")
	edited := map[int][]rune{}
	for _, edit := range slices.Backward(m.Edits) {
		if edit.Line < 1 || edit.Line > len(lines) {
			continue
		}
		line, known := edited[edit.Line-1]
		if !known {
			line = []rune(lines[edit.Line-1])
		}
		if from := edit.Column - 1; from >= 0 && from+edit.Length <= len(line) {
			edited[edit.Line-1] = slices.Replace(line, from, from+edit.Length, []rune(edit.Text)...)
		}
	}
	for index, line := range edited {
		lines[index] = string(line)
	}
	return strings.Join(lines, "\n")
}

// AddInclude is the fix that puts an #include at the top of the file.
func AddInclude(header string) *Fix {
	return &Fix{
		Label: i18n.M("c.mend-include", "header", header),
		Edits: []Edit{{Line: 1, Column: 1, Text: "#include <" + header + ">\n"}},
	}
}
