package export

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"
	"time"

	"molinete/internal/classroom"
	"molinete/internal/i18n"
)

// SeparatorFor gives the separator that Excel expects in most countries that speak a language.
func SeparatorFor(lang i18n.Lang) string {
	if lang == i18n.English {
		return ","
	}
	return ";"
}

// byteOrderMark is what tells Excel that the text is UTF-8.
const byteOrderMark = "\uFEFF"

// CSV has a row for each student and each assignment that has been published or attempted.
func CSV(ledger *classroom.Ledger, style Style, separator string) []byte {
	out := bytes.NewBufferString(byteOrderMark)
	for _, row := range style.details(ledger).rows {
		fields := make([]string, len(row))
		for i, cell := range row {
			fields[i] = field(cell)
		}
		out.WriteString(strings.Join(fields, separator) + "\r\n")
	}
	return out.Bytes()
}

// formula matches wherever a cell could begin with a formula, even if the file is split at another separator.
var formula = regexp.MustCompile(`(^|[,;\t\r\n])([\s"]*[=+\-@＝＋－＠])`)

// field always quotes text, since LibreOffice splits at commas and semicolons alike.
func field(cell any) string {
	switch cell := cell.(type) {
	case string:
		return `"` + strings.ReplaceAll(formula.ReplaceAllString(cell, "$1'$2"), `"`, `""`) + `"`
	case int:
		return strconv.Itoa(cell)
	case time.Time:
		return cell.Format(time.DateTime)
	default:
		return ""
	}
}
