package export

import (
	"encoding/xml"
	"fmt"
	"testing"
	"time"

	"molinete/internal/classroom"
	"molinete/internal/store"
)

func TestEachCellHasItsTypeAndTextStaysText(t *testing.T) {
	noon := time.Date(2026, 3, 2, 12, 0, 0, 0, time.FixedZone("", -3*60*60))
	parts := partsOf(table{"A & B", [][]any{{"=1+1", `<b>"Ñ"`, "_x0041_", nil, 7, noon}}})
	var sheet struct {
		Cells []struct {
			At     string `xml:"r,attr"`
			Text   string `xml:"is>t"`
			Number string `xml:"v"`
		} `xml:"sheetData>row>c"`
	}
	for _, p := range parts {
		if err := xml.Unmarshal([]byte(p.content), &sheet); err != nil {
			t.Errorf("%s: %v", p.name, err)
		}
	}
	if got := fmt.Sprint(sheet.Cells); got != `[{A1 =1+1 } {B1 <b>"Ñ" } {C1 _x005F_x0041_ } {E1  7} {F1  46083.5}]` {
		t.Errorf("the cells are %s", got)
	}
}

func TestColumnsGoOnPastZ(t *testing.T) {
	for index, want := range map[int]string{0: "A", 25: "Z", 26: "AA", 51: "AZ", 52: "BA", 702: "AAA"} {
		if got := columnName(index); got != want {
			t.Errorf("column %d is %s", index, got)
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
