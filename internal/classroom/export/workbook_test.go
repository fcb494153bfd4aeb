package export

import (
	"bytes"
	"fmt"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"molinete/internal/classroom"
	"molinete/internal/store"
)

func TestEachCellHasItsTypeAndTextStaysText(t *testing.T) {
	noon := time.Date(2026, 3, 2, 12, 0, 0, 0, time.FixedZone("", -3*60*60))
	var file bytes.Buffer
	row := []any{"=1+1", `<b>"Ñ"`, "_x0041_", nil, 7, noon}
	if err := writeTables(&file, table{"A & B", [][]any{row}}, table{"C", [][]any{{"c"}}}); err != nil {
		t.Fatal(err)
	}
	book, err := excelize.OpenReader(&file)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := book.GetRows("A & B")
	if got := fmt.Sprint(book.GetSheetList(), rows); err != nil || got != `[A & B C] [[=1+1 <b>"Ñ" _x0041_  7 2026-03-02 12:00:00]]` {
		t.Errorf("the workbook is %s, %v", got, err)
	}
	for cell, want := range map[string]excelize.CellType{"A1": excelize.CellTypeInlineString, "E1": excelize.CellTypeUnset} {
		if got, err := book.GetCellType("A & B", cell); got != want {
			t.Errorf("%s is of type %v, %v", cell, got, err)
		}
	}
}

func TestTheSummaryIsByNameAndLeavesOutDrafts(t *testing.T) {
	ledger := &classroom.Ledger{
		Students:    []store.Student{{ID: "z", Name: "Zoe"}, {ID: "a", Name: "Álvaro"}},
		Assignments: []classroom.Assignment{{Assignment: store.Assignment{Title: "Draft"}}, {Assignment: store.Assignment{Title: "Garden", Published: true}}},
		Progress:    map[string]*classroom.Progress{"z": {Done: []int{1, 4}}},
	}
	if got := fmt.Sprint(Style{Lang: "en"}.summary(ledger).rows); got != "[[Student Garden Assignments solved Lessons done] [Álvaro 0 0 0] [Zoe 0 0 2]]" {
		t.Errorf("the summary is %s", got)
	}
}
