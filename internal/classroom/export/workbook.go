package export

// An .xlsx file is a zip of XML (ECMA-376). It states its encoding and the type of each cell, so unlike a CSV it opens
// the same in every locale, and text is never taken for a formula.

import (
	"archive/zip"
	"encoding/xml"
	"fmt"
	"io"
	"regexp"
	"strings"
	"time"
	"unicode/utf8"

	"molinete/internal/classroom"
)

// WorkbookType is the media type of a [Workbook].
const WorkbookType = partType + "sheet"

const (
	partType  = "application/vnd.openxmlformats-officedocument.spreadsheetml."
	schemas   = "http://schemas.openxmlformats.org/"
	mainSpace = schemas + "spreadsheetml/2006/main"
	relations = schemas + "officeDocument/2006/relationships"
)

// The formats of cells, by their places among the cellXfs of styles.
const (
	plainFormat = iota
	headingFormat
	timeFormat
)

const styles = `<styleSheet xmlns="` + mainSpace + `">
<numFmts count="1"><numFmt numFmtId="164" formatCode="yyyy\-mm\-dd\ hh:mm:ss"/></numFmts>
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="3">
<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
<xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/>
<xf numFmtId="164" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
</cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>`

// Workbook writes a spreadsheet of two sheets: who has solved what, and the rows of the [CSV].
func Workbook(to io.Writer, ledger *classroom.Ledger, style Style) error {
	archive := zip.NewWriter(to)
	for _, p := range partsOf(style.summary(ledger), style.details(ledger)) {
		file, err := archive.CreateHeader(&zip.FileHeader{Name: p.name, Method: zip.Deflate, Modified: time.Now()})
		if err != nil {
			return err
		}
		if _, err := io.WriteString(file, xml.Header+p.content); err != nil {
			return err
		}
	}
	return archive.Close()
}

type part struct{ name, content string }

func partsOf(tables ...table) []part {
	override := func(name, kind string) string {
		return `<Override PartName="/xl/` + name + `" ContentType="` + partType + kind + `+xml"/>`
	}
	link := func(kind, id, target string) string {
		return `<Relationship Id="` + id + `" Type="` + relations + "/" + kind + `" Target="` + target + `"/>`
	}
	linking := func(links ...string) string {
		return `<Relationships xmlns="` + schemas + `package/2006/relationships">` + strings.Join(links, "") + `</Relationships>`
	}
	types, links := []string{override("workbook.xml", "sheet.main"), override("styles.xml", "styles")}, []string{link("styles", "styles", "styles.xml")}
	var names []string
	var sheets []part
	for i, t := range tables {
		id := fmt.Sprint("sheet", i+1)
		file := "worksheets/" + id + ".xml"
		types, links = append(types, override(file, "worksheet")), append(links, link("worksheet", id, file))
		names = append(names, fmt.Sprintf(`<sheet name="%s" sheetId="%d" r:id="%s"/>`, escaped(t.name), i+1, id))
		sheets = append(sheets, part{"xl/" + file, sheet(t)})
	}
	return append([]part{
		{"[Content_Types].xml", `<Types xmlns="` + schemas + `package/2006/content-types"><Default Extension="xml" ContentType="application/xml"/>` +
			`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>` + strings.Join(types, "") + `</Types>`},
		{"_rels/.rels", linking(link("officeDocument", "workbook", "xl/workbook.xml"))},
		{"xl/workbook.xml", `<workbook xmlns="` + mainSpace + `" xmlns:r="` + relations + `"><bookViews><workbookView/></bookViews><sheets>` +
			strings.Join(names, "") + `</sheets></workbook>`},
		{"xl/_rels/workbook.xml.rels", linking(links...)},
		{"xl/styles.xml", styles},
	}, sheets...)
}

func sheet(t table) string {
	var out strings.Builder
	out.WriteString(`<worksheet xmlns="` + mainSpace + `"><sheetViews><sheetView workbookViewId="0">` +
		`<pane xSplit="1" ySplit="1" topLeftCell="B2" activePane="bottomRight" state="frozen"/></sheetView></sheetViews><cols>`)
	for column := range t.rows[0] {
		fmt.Fprintf(&out, `<col min="%[1]d" max="%[1]d" width="%d" customWidth="1"/>`, column+1, t.width(column))
	}
	out.WriteString(`</cols><sheetData>`)
	for i, row := range t.rows {
		fmt.Fprintf(&out, `<row r="%d">`, i+1)
		for column, cell := range row {
			writeCell(&out, fmt.Sprint(columnName(column), i+1), cell, i == 0)
		}
		out.WriteString(`</row>`)
	}
	return out.String() + `</sheetData></worksheet>`
}

// width is in characters. A time that does not fit would show as ####.
func (t table) width(column int) int {
	const margin, widest = 2, 48
	width := 0
	for _, row := range t.rows {
		width = max(width, utf8.RuneCountInString(field(row[column])))
	}
	return min(width+margin, widest)
}

func writeCell(out *strings.Builder, at string, cell any, heading bool) {
	switch cell := cell.(type) {
	case string:
		format := plainFormat
		if heading {
			format = headingFormat
		}
		fmt.Fprintf(out, `<c r="%s" s="%d" t="inlineStr"><is><t>%s</t></is></c>`, at, format, escaped(cell))
	case int:
		fmt.Fprintf(out, `<c r="%s"><v>%d</v></c>`, at, cell)
	case time.Time:
		// A spreadsheet counts days on the wall clock, from the end of 1899.
		const secondsInDay, daysBefore1970 = 24 * 60 * 60, 25569
		_, offset := cell.Zone()
		fmt.Fprintf(out, `<c r="%s" s="%d"><v>%v</v></c>`, at, timeFormat, daysBefore1970+float64(cell.Unix()+int64(offset))/secondsInDay)
	}
}

// columnName counts A to Z, then AA, AB and so on.
func columnName(index int) string {
	const letters = 26
	last := string(rune('A' + index%letters))
	if index < letters {
		return last
	}
	return columnName(index/letters-1) + last
}

// characterCode is the start of what a spreadsheet would read as the character with that number.
var characterCode = regexp.MustCompile(`_(x[[:xdigit:]]{4})`)

func escaped(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(characterCode.ReplaceAllString(text, "_x005F_$1")))
	return out.String()
}
