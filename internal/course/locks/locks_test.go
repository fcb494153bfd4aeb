package locks

import (
	"slices"
	"strings"
	"testing"
	"time"

	"molinete/internal/check"
	"molinete/internal/i18n"
	"molinete/internal/jobs"
	"molinete/internal/session"
)

var pool = jobs.New(jobs.Options{Budget: jobs.Budget{Time: 2 * time.Minute}})

func rowOf(t *testing.T, l *Lock) *Row {
	t.Helper()
	row, err := l.Row(t.Context(), pool, "")
	if err != nil {
		t.Fatal(err)
	}
	return row
}

func spell(row *Row) string {
	var text strings.Builder
	for _, cell := range row.Cells {
		for _, verdict := range cell.Verdicts {
			text.WriteString(map[check.Verdict]string{check.Holds: "+", check.Violated: "-", check.Unknown: "?"}[verdict])
		}
		text.WriteString(" ")
	}
	return text.String() + strings.Join(row.Needs, ",")
}

func curve(t *testing.T, name, cores, section string) []Point {
	t.Helper()
	costs, err := Find(name).Costs(t.Context(), pool, "")
	if err != nil {
		t.Fatal(err)
	}
	return costs.Curves[cores][section]
}

func TestEveryLockHasAFullRow(t *testing.T) {
	for _, l := range All() {
		if row := spell(rowOf(t, l)); strings.Contains(row, "?") || strings.Count(row, " ") != len(Machines) {
			t.Errorf("%s: %s", l.Scenario.Name, row)
		}
	}
}

func TestRowsAgreeWithTheTheory(t *testing.T) {
	for name, want := range map[string]string{
		"peterson":        "+++ -++ -++ -++ +++ ",
		"peterson-mfence": "+++ +++ -++ -++ +++ mfence",
		"cas-lock":        "++- ++- ++- ++- ++- compare_and_swap",
		"tas-lock":        "++- ++- ++- ++- ++- test_and_set",
		"exchange-lock":   "++- ++- ++- ++- ++- exchange",
		"ticket-lock":     "+++ +++ +++ +++ +++ fetch_and_add",
	} {
		if got := spell(rowOf(t, Find(name))); got != want {
			t.Errorf("%s is %q, want %q", name, got, want)
		}
	}
	if !rowOf(t, Find("bakery")).Rounds || rowOf(t, Find("peterson")).Rounds {
		t.Error("only the bakery runs fixed rounds")
	}
}

func TestCostsShowWhatTheLessonsTeach(t *testing.T) {
	last := func(name, cores, section string) Point { return curve(t, name, cores, section)[len(ThreadCounts)-1] }
	if tas, ttas := last("tas-lock", "many", "long"), last("ttas-lock", "many", "long"); ttas.Traffic*2 > tas.Traffic {
		t.Errorf("reading first should quieten the bus: %v against %v", ttas, tas)
	}
	if tas, futex := last("tas-lock", "one", "long"), last("futex-lock", "one", "long"); futex.Wasted*10 > tas.Wasted || futex.Cycles > tas.Cycles {
		t.Errorf("on one core sleeping should beat spinning: %v against %v", futex, tas)
	}
	if alone := curve(t, "tas-lock", "many", "long")[0]; alone.Wasted != 0 || alone.Cycles < LongSection || alone.Cycles > LongSection+2*Outside {
		t.Errorf("one thread alone costs %v", alone)
	}
	if sleeper := last("sem-lock", "many", "long"); sleeper.Wasted != 0 {
		t.Errorf("a thread that sleeps is said to spin: %v", sleeper)
	}
	if points := curve(t, "peterson", "many", "short"); len(points) != 1 || points[0].Threads != 2 {
		t.Errorf("a lock for two has the points %v", points)
	}
	if curve(t, "interrupts-off", "many", "short") != nil || curve(t, "interrupts-off", "one", "short") == nil || curve(t, "never-lock", "many", "short") != nil {
		t.Error("a lock is priced only where it works")
	}
}

func TestOwnLocks(t *testing.T) {
	const own = "#include <molinete.h>\nint a[1];\nvoid lock(int me) { while (compare_and_swap(a, 0, 1)); }\nvoid unlock(void) { a[0] = 0; }"
	if got := spell(rowOf(t, Own(own))); got != spell(rowOf(t, Find("cas-lock"))) {
		t.Error(got)
	}
	if rowOf(t, Own(strings.Replace(own, "(a,", "(a + me,", 1))).Crash == nil {
		t.Error("a lock that runs off its array is not said to crash")
	}
	for source, line := range map[string]int{strings.Replace(own, "a[1];", "a[1] = b;", 1): 2, "int x;\n\nvoid lock(void) {}": 3, "": 1} {
		analysis, err := Problems(&session.Host{}, source, i18n.English)
		var lines []int
		for _, d := range analysis.Diagnostics {
			lines = append(lines, d.Line)
		}
		if err != nil || analysis.Compiles || !slices.Contains(lines, line) {
			t.Errorf("%q: %+v, %v", source, analysis, err)
		}
	}
}
