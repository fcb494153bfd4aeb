package session

import (
	"slices"
	"strings"
	"testing"

	"molinete/internal/engine"
	"molinete/internal/session/history"
	"molinete/internal/session/saved"
	"molinete/internal/session/view"
)

func TestOneSeedGivesOneRunAtAnyGrain(t *testing.T) {
	requests := func(seed uint64, by string, start func(*desk) error) []string {
		doc := scenarioDocument(t, "garden")
		doc.Seed = seed
		d := openDesk(t, doc)
		d.must(d.SetControls(Controls{Speed: MaxSpeed, By: by}))
		d.until(func() error { return start(d) }, paused)
		var notes []string
		for _, written := range d.saved().Moves {
			if move, _ := written.Parse(); move.Kind != engine.Compute {
				notes = append(notes, engine.ThreadName(move.Thread)+" "+written.Note())
			}
		}
		return notes
	}
	finished := requests(1, ByOperation, (*desk).Finish)
	expect(t, "whether Play agrees", slices.Equal(requests(1, ByOperation, (*desk).Play), finished), true)
	expect(t, "whether Play by line agrees", slices.Equal(requests(1, ByLine, (*desk).Play), finished), true)
	expect(t, "whether another seed agrees", slices.Equal(requests(2, ByOperation, (*desk).Finish), finished), false)
}

func TestALostUpdatePausesPlay(t *testing.T) {
	d := openDesk(t, scenarioDocument(t, "garden"))
	d.must(d.SetControls(Controls{Speed: hurriedSpeed - 1}))
	d.until(d.Play, paused)
	d.expectNarration("an update is lost")
}

func TestABreakpointPausesOnAPrivateLineEachTimeRound(t *testing.T) {
	d := openSource(t, `int x;
int main(void) {
  x = 1;
  int sum = 0;
  for (int i = 1; i <= 3; i++) {
    sum += i;
  }
  x = sum;
}`)
	d.must(d.SetControls(Controls{Breakpoints: []view.Place{{Line: 11}}}))
	for _, sum := range []string{"0", "1", "3"} {
		expect(t, "the notice", d.until(d.Finish, paused).Notice, "main has reached the breakpoint at line 11.")
		expect(t, "sum", d.view().Threads[0].Locals[1], view.Variable{Name: "sum", Value: sum})
	}
	expect(t, "the line of a replay", openDesk(t, d.saved()).view().Threads[0].At.Line, 11)
	d.until(d.Finish, paused)
	expect(t, "x", d.view().Variables.Shared[0].Value, "6")
}

func TestBadEndingsAreExplained(t *testing.T) {
	for body, want := range map[string]string{
		"assert(x == 1);":    "assert",
		"*(int *)0 = 1;":     "fault",
		"while (x == 0) ;":   "deadlock",
		"for (;;) ;":         "deadlock",
		"x = 1; return x+2;": "exited",
	} {
		d := openSource(t, "int x;\nint main(void) { "+body+" }")
		d.until(d.Finish, paused)
		v := d.view()
		expect(t, "the ending of "+body, v.Ending.Kind, want)
		expect(t, "whether it can step", v.CanStep, false)
		expectAllWorded(t, encode(t, v))
	}
}

func TestAnEndlessProgramIsBounded(t *testing.T) {
	d := openSource(t, `int main(void) { for (;;) puts("0123456789012345678901234567890123456789"); }`)
	d.until(d.Finish, func(frame *Frame) bool { return len(frame.Moves.Add) > 0 })
	d.must(d.Pause())
	d.must(d.Restart())
	var notices []string
	for d.view().CanStep {
		notices = append(notices, d.until(d.Finish, paused).Notice)
	}
	for _, want := range []string{"has printed 1 MiB", "may never end", "at most 200000 steps"} {
		expect(t, "whether a notice has "+want, strings.Contains(strings.Join(notices, " "), want), true)
	}
	printed := 0
	for _, piece := range d.run.Now().Output {
		printed += len(piece.Text)
	}
	expect(t, "the output kept", printed, history.MaxOutputBytes)
	expect(t, "the steps", d.view().Steps, saved.MaxSteps)
	expect(t, "the ending", d.view().Ending.Kind, "full")
}
