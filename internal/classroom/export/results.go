// Package export writes a class's results for a spreadsheet, and its submitted sources as a zip.
package export

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"
	"time"

	"molinete/internal/check"
	"molinete/internal/classroom"
	"molinete/internal/i18n"
	"molinete/internal/store"
)

// Style is how a table is written for its reader.
type Style struct {
	Lang      i18n.Lang
	Separator string
	Zone      *time.Location
}

// SeparatorFor gives the separator that Excel expects in most countries that speak a language.
func SeparatorFor(lang i18n.Lang) string {
	if lang == i18n.English {
		return ","
	}
	return ";"
}

// byteOrderMark is what tells Excel that the text is UTF-8.
const byteOrderMark = "\uFEFF"

// Results gives a CSV with a row for each student and each assignment that has been published or attempted.
func Results(ledger *classroom.Ledger, style Style) []byte {
	out := bytes.NewBufferString(byteOrderMark)
	row := func(cells ...string) { out.WriteString(strings.Join(cells, style.Separator) + "\r\n") }
	var heads []string
	for _, column := range []string{"student", "assignment", "solved", "result", "property", "attempts", "time", "late"} {
		heads = append(heads, text(style.Lang.T("export."+column, "zone", style.Zone.String())))
	}
	row(heads...)
	for _, student := range ledger.Students {
		for _, a := range ledger.Assignments {
			if a.Published || a.Attempted {
				row(style.cells(student, a, ledger.Of(student.ID, a.ID))...)
			}
		}
	}
	return out.Bytes()
}

func (s Style) cells(student store.Student, a classroom.Assignment, record classroom.Record) []string {
	result, property, at, late := s.Lang.T("classroom.status-none"), "", "", false
	if len(record) > 0 {
		attempt := record.Counting()
		result, late = s.Lang.T("classroom.status-"+string(classroom.StatusOf(attempt))), a.IsLate(attempt)
		if at = time.Unix(attempt.MadeAt, 0).In(s.Zone).Format(time.DateTime); attempt.Property != "" && !record.Solved() {
			property = s.Lang.Text(check.Property(attempt.Property).Title())
		}
	}
	return []string{text(student.Name), text(a.Title), bit(record.Solved()), text(result), text(property), strconv.Itoa(len(record)), at, bit(late)}
}

func bit(set bool) string {
	if set {
		return "1"
	}
	return "0"
}

// formula matches wherever a cell could begin with a formula, even if the file is split at another separator.
var formula = regexp.MustCompile(`(^|[,;\t\r\n])([\s"]*[=+\-@＝＋－＠])`)

// text always quotes, since LibreOffice splits at commas and semicolons alike.
func text(cell string) string {
	return `"` + strings.ReplaceAll(formula.ReplaceAllString(cell, "$1'$2"), `"`, `""`) + `"`
}
