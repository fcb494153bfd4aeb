package program

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"molinete/internal/i18n"
	"molinete/internal/lang/c/source"
	"molinete/internal/lang/diag"
)

// Change replaces some bytes of one line of a clean source.
type Change struct {
	File, Start, End int
	Text             string
}

// Clean gives the source with its texts as the compiler reads them, which is what offsets and edits refer to.
func (s Spec) Clean() Spec {
	s.Files = slices.Clone(s.Files)
	for i := range s.Files {
		s.Files[i].Text = source.Clean(s.Files[i].Text)
	}
	return s
}

// Line gives the line that an offset of a file is on.
func (s Spec) Line(file, offset int) int {
	return 1 + strings.Count(s.Files[file].Text[:offset], "\n")
}

// Edit makes changes that do not overlap, keeping the order of those at one place. It gives the new source, and by
// the name of each file that changed, the same as a mend.
func (s Spec) Edit(changes []Change, label i18n.Message) (Spec, map[string]*diag.Mend) {
	changes = slices.Clone(changes)
	slices.SortStableFunc(changes, func(a, b Change) int { return cmp.Or(a.File-b.File, a.Start-b.Start) })
	mends := map[string]*diag.Mend{}
	for i, c := range changes {
		file := s.Files[c.File]
		mend := cmp.Or(mends[file.Name], &diag.Mend{Label: label})
		if i == 0 || changes[i-1].File != c.File || changes[i-1].End != c.Start {
			lineStart := strings.LastIndexByte(file.Text[:c.Start], '\n') + 1
			mend.Edits = append(mend.Edits, diag.Edit{Line: s.Line(c.File, c.Start), Column: 1 + utf8.RuneCountInString(file.Text[lineStart:c.Start])})
		}
		edit := &mend.Edits[len(mend.Edits)-1]
		edit.Length, edit.Text = edit.Length+utf8.RuneCountInString(file.Text[c.Start:c.End]), edit.Text+c.Text
		mends[file.Name] = mend
	}
	s.Files = slices.Clone(s.Files)
	for i, file := range s.Files {
		if mend := mends[file.Name]; mend != nil {
			s.Files[i].Text = mend.Apply(file.Text)
		}
	}
	return s, mends
}

// FileEdits is a mend as JSON has it.
type FileEdits struct {
	File  string      `json:"file"`
	Edits []diag.Edit `json:"edits"`
}

// ListEdits puts mends in the order of the files.
func (s Spec) ListEdits(mends map[string]*diag.Mend) []FileEdits {
	var list []FileEdits
	for _, file := range s.Files {
		if mend := mends[file.Name]; mend != nil {
			list = append(list, FileEdits{file.Name, mend.Edits})
		}
	}
	return list
}
