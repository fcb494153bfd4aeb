package export

// An .xlsx file states its encoding and the type of each cell. So unlike a CSV it opens the same in every locale, and
// text is never taken for a formula.

import (
	"errors"
	"io"
	"time"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"molinete/internal/classroom"
)

// WorkbookType is the media type of a [Workbook].
const WorkbookType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

// Workbook writes a spreadsheet of two sheets: who has solved what, and the rows of the [CSV].
func Workbook(to io.Writer, ledger *classroom.Ledger, style Style) error {
	return writeTables(to, style.summary(ledger), style.details(ledger))
}

type workbook struct {
	*excelize.File
	headingStyle, timeStyle int
}

func writeTables(to io.Writer, tables ...table) error {
	book := workbook{File: excelize.NewFile()}
	defer book.Close()
	var headingErr, timeErr error
	book.headingStyle, headingErr = book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	book.timeStyle, timeErr = book.NewStyle(&excelize.Style{CustomNumFmt: new(`yyyy\-mm\-dd\ hh:mm:ss`)})
	if err := errors.Join(headingErr, timeErr, book.SetSheetName(book.GetSheetName(0), tables[0].name)); err != nil {
		return err
	}
	for _, t := range tables {
		if err := book.fill(t); err != nil {
			return err
		}
	}
	return book.Write(to)
}

// fill makes a table's sheet, on which the headings and the first column stay in sight.
func (b workbook) fill(t table) error {
	if _, err := b.NewSheet(t.name); err != nil {
		return err
	}
	sheet, err := b.NewStreamWriter(t.name)
	if err != nil {
		return err
	}
	err = sheet.SetPanes(&excelize.Panes{Freeze: true, XSplit: 1, YSplit: 1, TopLeftCell: "B2", ActivePane: "bottomRight"})
	for column := range t.rows[0] {
		err = errors.Join(err, sheet.SetColWidth(column+1, column+1, float64(t.width(column))))
	}
	for i, row := range t.rows {
		first, _ := excelize.CoordinatesToCellName(1, i+1)
		err = errors.Join(err, sheet.SetRow(first, b.cells(row, i == 0)))
	}
	return errors.Join(err, sheet.Flush())
}

func (b workbook) cells(row []any, heading bool) []any {
	cells := make([]any, len(row))
	for i, value := range row {
		cell := excelize.Cell{Value: value}
		if _, isTime := value.(time.Time); isTime {
			cell.StyleID = b.timeStyle
		} else if heading {
			cell.StyleID = b.headingStyle
		}
		cells[i] = cell
	}
	return cells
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
