package session

import (
	"strings"
	"testing"

	"molinete/internal/check"
	"molinete/internal/course"
	"molinete/internal/session/saved"
)

func TestTheEndOfALoopSaysWhoNeverGetsIn(t *testing.T) {
	for _, c := range []struct {
		scenario string
		property check.Property
		want     string
	}{
		{"tas-lock", check.StarvationFree, "The loop now repeats, and Worker A never gets in."},
		{"philosophers-polite", check.Progress, "Arendt and Seneca never get in."},
		{"trylock-livelock", check.Termination, "The loop now repeats, and may do so for ever."},
	} {
		t.Run(c.scenario, func(t *testing.T) {
			doc := scenarioDocument(t, c.scenario)
			_, m, err := (&Host{ScenarioOf: course.ScenarioOf}).Compile(doc)
			if err != nil {
				t.Fatal(err)
			}
			trace := check.Run(t.Context(), m, check.Options{Properties: []check.Property{c.property}}).Results[c.property].Trace
			d := openDesk(t, doc.WithTrace(trace.Flatten(m, saved.MaxSteps), trace.StemLength()))
			d.expectNarration(c.want)
			d.must(d.Back())
			expect(t, "a loop is told before its end", strings.Contains(encode(t, d.view().Narration), "repeats"), false)
		})
	}
}

func TestWhatAPipeHoldsIsToldAndListed(t *testing.T) {
	d := openSource(t, `#include <unistd.h>
char text[32];
int main(void) {
  int ends[2];
  pipe(ends);
  write(ends[1], "hello", 5);
  read(ends[0], text, 2);
  close(ends[1]);
}`)
	listed := func(want string) {
		t.Helper()
		if got := encode(t, d.view().Variables); !strings.Contains(got, want) {
			t.Errorf("no %s in %s", want, got)
		}
	}
	listed(`{"name":"text","value":"\"\""}`)
	d.must(d.Step(0))
	d.must(d.Step(0))
	d.expectNarration(`the pipe now holds "hello"`)
	listed(`{"name":"pipe 1","value":"\"hello\"","note":"can write: main"}`)
	d.must(d.Step(0))
	d.expectNarration(`the pipe now holds "llo"`)
	d.must(d.Step(0))
	listed("nobody can write")
}
