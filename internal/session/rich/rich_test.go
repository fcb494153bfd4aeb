package rich

import (
	"slices"
	"testing"

	"molinete/internal/i18n"
)

func TestMarksInArgumentsStayText(t *testing.T) {
	inner := i18n.M("narrate.load-stale", "thread", "A", "value", "!!1", "name", "**p`")
	got := Render(i18n.English, i18n.M("narrate.full-stop", "what", inner))
	want := Text{
		{Text: "A loaded !!1", Strong: true}, {Text: " from "}, {Text: "**p`", Code: true}, {Text: ", "},
		{Text: "a stale value", Alert: true}, {Text: " that has since been overwritten."},
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}
