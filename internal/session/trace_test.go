package session

import (
	"testing"

	"molinete/internal/check"
	"molinete/internal/course"
	"molinete/internal/course/catalog"
	"molinete/internal/engine/observe"
	"molinete/internal/session/saved"
)

func TestEveryDeadlockThatIsFoundIsShownAsOne(t *testing.T) {
	shown := 0
	for _, scenario := range catalog.All() {
		for _, optimise := range []bool{false, true} {
			doc := scenarioDocument(t, scenario.Name)
			doc.Optimise = optimise
			_, m, err := (&Host{ScenarioOf: course.ScenarioOf}).Compile(doc)
			if err != nil {
				t.Fatal(err)
			}
			found := check.Run(t.Context(), m, check.Options{Properties: []check.Property{check.DeadlockFree}, Memory: 8 << 20, NoSampling: true}).Results[check.DeadlockFree]
			if found.Verdict != check.Violated {
				continue
			}
			d := openDesk(t, doc)
			d.must(d.OpenTrace(t.Context(), doc.WithTrace(found.Trace.Flatten(m, saved.MaxSteps), -1), false))
			d.must(d.Seek(d.view().Steps))
			if shown++; found.Trace.Loops || !d.run.Now().Deadlocked && len(observe.LockCycle(d.run.Now().Machine)) == 0 {
				t.Errorf("the run for %s (optimised: %v) ends with %q", scenario.Name, optimise, d.view().Summary)
			}
		}
	}
	if shown < 10 {
		t.Errorf("only %d deadlocks were found", shown)
	}
}
