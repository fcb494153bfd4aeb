package check_test

import (
	"slices"
	"strings"
	"testing"

	"molinete/internal/check"
	"molinete/internal/i18n"
)

func TestExplanations(t *testing.T) {
	for _, c := range []struct {
		command  string
		property check.Property
		kind     string
		says     []string
		switches int // the most context switches in the trace
	}{
		{"garden -D VISITORS=2", check.RaceFree, "race", []string{"Data race on count", "about to write it at line"}, 2},
		{"garden -D VISITORS=2 -D ASSERT=1", check.Assertions, "assert", []string{"overwrote that with"}, 4},
		{"peterson", check.RaceFree, "spin-lock", []string{"only races are on flag and turn", "C requires such variables to be atomic"}, 2},
		{"peterson -model tso", check.Exclusion, "exclusion", []string{"A and B are inside", "was still in its store buffer when"}, 2},
		{"stale-read -model weak", check.Assertions, "assert", []string{"read the stale value"}, 3},
		{"philosophers", check.DeadlockFree, "deadlock", []string{"A waits at line", "forks[1], which B holds", "in a cycle"}, 11},
		{"join-lost-signal", check.DeadlockFree, "deadlock", []string{"A wake-up was lost"}, 3},
		{"park-lock", check.DeadlockFree, "deadlock", []string{"called unpark"}, 8},
		{"buffer-one-cond", check.DeadlockFree, "deadlock", []string{"and no other signal came"}, 9},
		{"flag-then-check", check.Progress, "deadlock", []string{"Deadlock", "spins at line"}, 6},
		{"back-off", check.Progress, "livelock", []string{"Livelock", "weak fairness"}, 12},
		{"strict-alternation", check.Progress, "resting", []string{"waits for a resting thread"}, 2},
		{"tas-lock", check.StarvationFree, "starvation", []string{"never gets in", "does get turns"}, 6},
		{"priority-inversion", check.Progress, "", []string{"never gets a core"}, 3},
	} {
		t.Run(c.command, func(t *testing.T) {
			words := strings.Fields(c.command)
			got := checkScenario(t, words[0], words[1:]...).In(i18n.English).Properties[c.property]
			text := got.Summary + " " + strings.Join(got.Notes, " ")
			if c.kind != "" && got.Kind != c.kind || slices.ContainsFunc(c.says, func(part string) bool { return !strings.Contains(text, part) }) {
				t.Errorf("%s: %s", got.Kind, text)
			}
			turns := slices.CompactFunc(slices.Clone(got.Trace), func(a, b check.StepDocument) bool { return a.Thread == b.Thread })
			if len(turns)-1 > c.switches {
				t.Errorf("%d context switches in %+v", len(turns)-1, got.Trace)
			}
		})
	}
}
