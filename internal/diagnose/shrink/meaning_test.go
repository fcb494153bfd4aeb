package shrink

import (
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"

	"molinete/internal/check"
	"molinete/internal/i18n"
)

// Each program of testdata/meaning.txtar opens with "// ARGUMENTS => SIZES => VERDICTS", and is shrunk as if the check
// at full size had found nothing. A property that is not named must not be violated or unknown.
func TestShrinkingKeepsTheMeaning(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/meaning.txtar")
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range archive.Files {
		t.Run(file.Name, func(t *testing.T) {
			want := regexp.MustCompile(`^//(.*)=> (.*) =>(.*)`).FindStringSubmatch(string(file.Data))
			source := sourceOf(string(file.Data), strings.Fields(want[1])...)
			code, diagnostics := source.Compile()
			if code == nil {
				t.Fatal(diagnostics[len(diagnostics)-1].Text(i18n.English))
			}
			r := find(t, source, &check.Report{Program: code})
			var verdicts string
			for _, p := range r.Report.Asked {
				if verdict := r.Report.Results[p].Verdict; verdict == check.Violated || verdict == check.Unknown {
					verdicts += " " + string(p) + "=" + string(verdict)
				}
			}
			if got := list(r.Sizes); got != strings.TrimPrefix(want[2], "none") || verdicts != want[3] {
				t.Errorf("got %s =>%s\n%s", got, verdicts, r.In(i18n.English).Summary)
			}
		})
	}
}

func TestWhatWasPossibleStaysSo(t *testing.T) {
	source := sourceOf("#include <molinete.h>\nint x;" + pair(`for (int i = 0; i < 900; i++) possible(__sync_fetch_and_add(&x, 1) / 70, "many");`, ""))
	first := checkFor(t, source, time.Nanosecond)
	first.Possible["many"] = true
	if r := find(t, source, first); !r.Found || !r.Report.Possible["many"] {
		t.Errorf("%+v", r.In(i18n.English))
	}
}
