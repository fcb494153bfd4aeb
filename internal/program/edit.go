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
		s.Files[i].Text = s.CleanText(s.Files[i].Text)
	}
	return s
}

// CleanText cleans one text as the compiler would if it were among the files.
func (s Spec) CleanText(text string) string {
	if s.IsLitmus() {
		return source.CleanAll(text)
	}
	return s.options().Clean(text)
}

// Line gives the line that an offset of a file is on.
func (s Spec) Line(file, offset int) int {
	return 1 + strings.Count(s.Files[file].Text[:offset], "\n")
}

// Edit makes changes that do not overlap, keeping the order of those at one place. It gives the new source, and the
// same changes as a fix for each file, by the file's name.
func (s Spec) Edit(changes []Change, label i18n.Message) (Spec, map[string]*diag.Fix) {
	changes = slices.Clone(changes)
	slices.SortStableFunc(changes, func(a, b Change) int { return cmp.Or(a.File-b.File, a.Start-b.Start) })
	fixes := map[string]*diag.Fix{}
	for i, c := range changes {
		file := s.Files[c.File]
		fix := cmp.Or(fixes[file.Name], &diag.Fix{Label: label})
		if i == 0 || changes[i-1].File != c.File || changes[i-1].End != c.Start {
			lineStart := strings.LastIndexByte(file.Text[:c.Start], '\n') + 1
			fix.Edits = append(fix.Edits, diag.Edit{Line: s.Line(c.File, c.Start), Column: 1 + utf8.RuneCountInString(file.Text[lineStart:c.Start])})
		}
		edit := &fix.Edits[len(fix.Edits)-1]
		edit.Length, edit.Text = edit.Length+utf8.RuneCountInString(file.Text[c.Start:c.End]), edit.Text+c.Text
		fixes[file.Name] = fix
	}
	s.Files = slices.Clone(s.Files)
	for i, file := range s.Files {
		if fix := fixes[file.Name]; fix != nil {
			s.Files[i].Text = fix.Apply(file.Text)
		}
	}
	return s, fixes
}

// FileEdits is a fix as JSON has it.
type FileEdits struct {
	File  string      `json:"file"`
	Edits []diag.Edit `json:"edits"`
}

// ListEdits puts fixes in the order of the files.
func (s Spec) ListEdits(fixes map[string]*diag.Fix) []FileEdits {
	var list []FileEdits
	for _, file := range s.Files {
		if fix := fixes[file.Name]; fix != nil {
			list = append(list, FileEdits{file.Name, fix.Edits})
		}
	}
	return list
}
