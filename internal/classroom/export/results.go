// Package export writes a class's results for a spreadsheet, and its submitted sources as a zip.
package export

import (
	"slices"
	"strings"
	"time"

	"molinete/internal/check"
	"molinete/internal/classroom"
	"molinete/internal/classroom/plain"
	"molinete/internal/i18n"
	"molinete/internal/store"
)

// Style is how a table is written for its reader.
type Style struct {
	Lang i18n.Lang
	Zone *time.Location
}

// table has its headings in the first row. A cell is a string, an int, a [time.Time] or nil.
type table struct {
	name string
	rows [][]any
}

// set lists the assignments that have been published or attempted.
func set(ledger *classroom.Ledger) []classroom.Assignment {
	return slices.DeleteFunc(slices.Clone(ledger.Assignments), func(a classroom.Assignment) bool { return !a.Published && !a.Attempted })
}

// summary has a row for each student, by name, and a column for each assignment.
func (s Style) summary(ledger *classroom.Ledger) table {
	assignments, heads := set(ledger), []any{s.Lang.T("export.student")}
	for _, a := range assignments {
		heads = append(heads, a.Title)
	}
	rows := [][]any{append(heads, s.Lang.T("export.total"), s.Lang.T("export.lessons"))}
	byName := func(a, b store.Student) int { return strings.Compare(plain.Fold(a.Name), plain.Fold(b.Name)) }
	for _, student := range slices.SortedStableFunc(slices.Values(ledger.Students), byName) {
		row, total, lessons := []any{student.Name}, 0, 0
		for _, a := range assignments {
			solved := bit(ledger.Of(student.ID, a.ID).Solved())
			row, total = append(row, solved), total+solved
		}
		if progress := ledger.Progress[student.ID]; progress != nil {
			lessons = len(progress.Done)
		}
		rows = append(rows, append(row, total, lessons))
	}
	return table{s.Lang.T("export.summary"), rows}
}

// details has a row for each student and assignment.
func (s Style) details(ledger *classroom.Ledger) table {
	var heads []any
	for _, column := range []string{"student", "assignment", "solved", "result", "property", "attempts", "time", "late"} {
		heads = append(heads, s.Lang.T("export."+column, "zone", s.Zone.String()))
	}
	rows, assignments := [][]any{heads}, set(ledger)
	for _, student := range ledger.Students {
		for _, a := range assignments {
			rows = append(rows, s.detail(student, a, ledger.Of(student.ID, a.ID)))
		}
	}
	return table{s.Lang.T("export.details"), rows}
}

func (s Style) detail(student store.Student, a classroom.Assignment, record classroom.Record) []any {
	result, property, late := s.Lang.T("classroom.status-none"), "", false
	var at any
	if len(record) > 0 {
		attempt := record.Counting()
		result, late = s.Lang.T("classroom.status-"+string(classroom.StatusOf(attempt))), a.IsLate(attempt)
		if at = time.Unix(attempt.MadeAt, 0).In(s.Zone); attempt.Property != "" && !record.Solved() {
			property = s.Lang.Text(check.Property(attempt.Property).Title())
		}
	}
	return []any{student.Name, a.Title, bit(record.Solved()), result, property, len(record), at, bit(late)}
}

func bit(on bool) int {
	if on {
		return 1
	}
	return 0
}
