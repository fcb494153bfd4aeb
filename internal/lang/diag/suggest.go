package diag

import (
	"iter"
	"strings"

	"molinete/internal/i18n"
)

// maxSuggested is the length above which a name is not compared with others.
const maxSuggested = 64

// Likely picks the known name that a misspelt one was most probably meant to be, or gives "".
func Likely(name string, known iter.Seq[string]) string {
	if len(name) > maxSuggested {
		return ""
	}
	folded := []rune(strings.ToLower(name))
	best, bound := "", min(len(folded)/3, 3)
	for candidate := range known {
		if candidate == name || strings.HasPrefix(candidate, "__") || max(len(candidate)-len(name), len(name)-len(candidate)) > 3 {
			continue
		}
		d := Distance(folded, []rune(strings.ToLower(candidate)))
		if d < bound || d == bound && (best == "" || candidate < best) {
			best, bound = candidate, d
		}
	}
	return best
}

// Distance counts the characters to add, drop, change or swap with a neighbour to turn a into b.
func Distance(a, b []rune) int {
	older, previous, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, previous, row = previous, row, older
		row[0] = i + 1
		for j := range b {
			row[j+1] = min(previous[j], previous[j+1], row[j]) + 1
			if a[i] == b[j] {
				row[j+1] = min(row[j+1], previous[j])
			} else if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}

// Change is the fix that makes one replacement.
func Change(edit Edit) *Fix {
	return &Fix{Label: i18n.M("c.mend-change", "text", edit.Text), Edits: []Edit{edit}}
}

// Insert is the fix that adds a piece of text.
func Insert(edit Edit) *Fix {
	return &Fix{Label: i18n.M("c.mend-insert", "text", edit.Text), Edits: []Edit{edit}}
}
