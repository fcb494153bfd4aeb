package check_test

// Each counterexample is replayed here on an ordinary machine, and judged without any of the checker's own code.

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"molinete/internal/check"
	"molinete/internal/check/trace"
	"molinete/internal/engine"
	"molinete/internal/engine/observe"
	"molinete/internal/i18n"
)

type failer interface {
	Helper()
	Errorf(format string, args ...any)
}

func verifyTraces(t failer, start *engine.Machine, report *check.Report) {
	t.Helper()
	verifyRules(t, start, report)
	for p, result := range report.Results {
		if p == check.Rules {
			continue
		}
		if (result.Verdict == check.Violated) != (result.Trace != nil) {
			t.Errorf("%s is %s, with trace %v", p, result.Verdict, result.Trace)
		} else if result.Trace != nil {
			if problem := judge(start, p, result); problem != "" {
				t.Errorf("%s: %s\n%+v", p, problem, report.In(i18n.English).Properties[p])
			}
		}
	}
	for _, lang := range i18n.Languages {
		text, _ := json.Marshal(report.In(lang))
		for _, leak := range []string{"no value", `"check.`, " check.", "step.", `"rule.`, "wait.on"} {
			if strings.Contains(string(text), leak) && !strings.Contains(string(text), " "+leak+`"`) {
				t.Errorf("the report in %s has an unfilled message: %s", lang, text)
			}
		}
	}
}

func judge(start *engine.Machine, p check.Property, result *check.Result) string {
	m := start.Clone()
	var effects engine.Effects
	for move := range (trace.Trace{Stem: result.Trace.Stem}).Moves(m) {
		if !m.Allowed(move) {
			return "the stem has an impossible move"
		}
		effects = m.Apply(move).Effects
	}
	if result.Trace.Loops {
		return judgeLoop(m, p, result)
	}
	ended := func(kind engine.EndKind) bool { return m.Ending() != nil && m.Ending().Kind == kind }
	shown := map[check.Property]func() bool{
		check.Assertions:   func() bool { return ended(engine.AssertFailed) },
		check.FaultFree:    func() bool { return ended(engine.Faulted) },
		check.RaceFree:     func() bool { return len(observe.Races(m)) > 0 },
		check.Exclusion:    func() bool { return effects&engine.Crowded != 0 },
		check.DeadlockFree: func() bool { return observe.LockCycle(m) != nil || onlyWait(m, nil) },
		check.StuckFree:    func() bool { return len(result.Threads) > 0 && onlyWait(m, result.Threads) },
		check.WaitFree:     func() bool { return result.Threads[0] > 0 && m.Status(result.Threads[0]).Blocked },
	}
	if !shown[p]() {
		return "the trace does not end in the violation"
	}
	return ""
}

// onlyWait explores a machine's future, up to a bound, for an end or for progress by these threads (nil is all).
func onlyWait(start *engine.Machine, threads []int) bool {
	const bound = 300
	queue, seen := []*engine.Machine{start}, map[string]bool{}
	for ; len(queue) > 0 && len(seen) < bound; queue = queue[1:] {
		for _, move := range queue[0].Moves(nil) {
			if move.Kind == engine.Spurious {
				continue
			}
			m := queue[0].Clone()
			works := m.Apply(move).Effects&engine.Productive != 0
			if m.Ending() != nil || works && (threads == nil || slices.Contains(threads, move.Thread)) {
				return false
			}
			if state := m.Fingerprint(); !seen[state] {
				seen[state], queue = true, append(queue, m)
			}
		}
	}
	return start.Ending() == nil
}

func judgeLoop(m *engine.Machine, p check.Property, result *check.Result) string {
	before := m.Fingerprint()
	paid, entered := map[int]bool{}, map[int]bool{}
	trying, allMasked := map[int]bool{}, true
	look := func() {
		allMasked = allMasked && m.AllCoresMasked()
		for id := range m.Threads() {
			status := m.Status(id)
			paid[id] = paid[id] || !status.Able || status.Resting && p != check.Termination && !m.Config().Rotates()
			if status.Trying {
				trying[id] = true
			}
		}
	}
	look()
	for _, move := range result.Trace.Loop {
		if !m.Allowed(move) || move.Kind == engine.Spurious {
			return "the loop has an impossible move"
		}
		if m.Apply(move).Effects&engine.Entered != 0 {
			entered[move.Thread] = true
		}
		paid[move.Thread] = paid[move.Thread] || move.Kind != engine.Drain && move.Kind != engine.Switch
		look()
	}
	for id := range m.Threads() {
		if !paid[id] && p != check.WaitFree && (!allMasked || m.Thread(id).Masked) {
			return "the loop is not fair to " + engine.ThreadName(id)
		}
	}
	victim := engine.NoThread
	if len(result.Threads) > 0 {
		victim = result.Threads[0]
	}
	switch {
	case m.Ending() != nil || m.Fingerprint() != before:
		return "the loop does not close"
	case p == check.Progress && (len(trying) == 0 || len(entered) > 0):
		return "the loop is not a failure of progress"
	case p == check.StarvationFree && (len(trying) == 0 || len(entered) > 0 && (!trying[victim] || entered[victim])):
		return "nobody starves in the loop"
	default:
		return ""
	}
}

func TestReplayingRefusesAWrongTrace(t *testing.T) {
	m, options := boot(t, "#include <assert.h>\nint x;\nint main(void) { x = 1; assert(x == 2); }")
	result := check.Run(t.Context(), m, options).Results[check.Assertions]
	if problem := judge(m, check.Assertions, result); problem != "" {
		t.Fatal(problem)
	}
	result.Trace.Stem = result.Trace.Stem[:1]
	if judge(m, check.Assertions, result) == "" {
		t.Error("a trace cut short was accepted")
	}
}
