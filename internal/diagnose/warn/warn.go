// Package warn finds what is very likely a bug though no property fails, and the lines that no run executes.
//
// It makes no search of its own. It replays a few runs under a probe (runs.go): random ones, and those by which the
// check first came to each piece of code. So a warning always has a real run behind it, but a mistake that needs a rare
// schedule and no rare line can be missed. values.go and scope.go watch instructions, and locks.go and order.go watch
// moves. waits.go, loops.go and zombies.go look at where a run is left when it does not end.
package warn

import (
	"context"
	"slices"

	"molinete/internal/check"
	"molinete/internal/check/explain"
	"molinete/internal/check/trace"
	"molinete/internal/diagnose/finding"
	"molinete/internal/engine"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// The kinds of warning.
const (
	UninitialisedRead finding.Kind = "uninitialised-read"
	UninitialisedLock finding.Kind = "uninitialised-lock"
	OutOfScope        finding.Kind = "local-out-of-scope"
	SignedOverflow    finding.Kind = "signed-overflow"
	LockOrder         finding.Kind = "inconsistent-lock-order"
	EndsHoldingLock   finding.Kind = "ends-holding-lock"
	FreesHeldLock     finding.Kind = "frees-held-lock"
	BarrierInUse      finding.Kind = "barrier-in-use"
	ConditionTwoLocks finding.Kind = "condition-two-mutexes"
	EndlessRetry      finding.Kind = "endless-retry"
	NeverWoken        finding.Kind = "never-woken"
	BlockedAtExit     finding.Kind = "blocked-at-exit"
	UnreapedChildren  finding.Kind = "zombie-children"
	mostOfOneKind                  = 3
)

// Find gives the warnings about a program that was checked with [check.Options.Cover].
func Find(ctx context.Context, report *check.Report) []finding.Finding {
	w := newWatcher(report)
	w.makeRuns(ctx)
	var found []finding.Finding
	for _, s := range w.sightings {
		if !w.isSymptom(s) && !w.isKeptApart(s) {
			found = append(found, w.finish(ctx, s))
		}
	}
	return found
}

// watcher is what the runs have in common.
type watcher struct {
	report    *check.Report
	program   *isa.Program
	code      *code
	sightings []*sighting
	runs      int
	endedRuns []int
	work      int // instructions so far, and the worth of the moves
	covered   *engine.Coverage

	origins    origins
	conditions map[isa.Pointer]conditionUse // of the global conditions, in any run
	loopsTried map[loop]int
	keptApart  map[[2]string]bool // the orders of two locks that are kept apart from their opposites on purpose
}

func newWatcher(report *check.Report) *watcher {
	return &watcher{
		report: report, program: report.Program, code: newCode(report), covered: engine.NewCoverage(report.Program),
		origins: newOrigins(report.Program), conditions: map[isa.Pointer]conditionUse{}, loopsTried: map[loop]int{},
		keptApart: map[[2]string]bool{},
	}
}

// sighting is a warning, with the first run that showed it.
type sighting struct {
	finding.Finding
	moments []moment
	moves   []engine.Move
	runs    []int // that showed it
	// racy is set if it concerns shared memory, and so may only follow from a race.
	racy bool
	// uncounted is set if runs may show it without being added to the list, which then says nothing of its frequency.
	uncounted bool
}

// moment is a move that matters, by its place in the run.
type moment struct {
	move int
	note i18n.Message
}

func warning(kind finding.Kind, title, detail i18n.Message, places ...finding.Place) *sighting {
	return &sighting{Finding: finding.Finding{Kind: kind, Severity: finding.Warning, Title: title, Detail: []i18n.Message{detail}, Places: places}}
}

func at(pos isa.Pos, id string, args ...any) finding.Place {
	return finding.Place{Pos: pos, Note: i18n.M(id, args...)}
}

func sameLine(a, b isa.Pos) bool { return a.File == b.File && a.Line == b.Line }

// known reports whether there is no room for a warning of a kind that begins at a line, and notes that the present run
// shows it too. It spares the caller from wording it again.
func (w *watcher) known(kind finding.Kind, first isa.Pos) bool {
	others := 0
	for _, s := range w.sightings {
		if s.Kind != kind {
			continue
		}
		if others++; sameLine(s.Places[0].Pos, first) {
			if !slices.Contains(s.runs, w.runs) {
				s.runs = append(s.runs, w.runs)
			}
			return true
		}
	}
	return others >= mostOfOneKind
}

func (w *watcher) violated(properties ...check.Property) bool {
	return slices.ContainsFunc(properties, func(p check.Property) bool {
		result := w.report.Results[p]
		return result != nil && result.Verdict == check.Violated
	})
}

// stalls reports whether the check has found a wait for ever. Its finding then says all that there is to say of waits.
func (w *watcher) stalls() bool { return w.violated(check.DeadlockFree, check.StuckFree) }

func (w *watcher) neverEnds() bool { return len(w.report.Outcomes) == 0 && len(w.endedRuns) == 0 }

// isSymptom reports whether a warning probably follows from a violation, as a result that is read too early does.
func (w *watcher) isSymptom(s *sighting) bool {
	return s.racy && len(s.runs) < w.runs && w.violated(check.RaceFree, check.Assertions, check.FaultFree, check.Exclusion)
}

func (w *watcher) finish(ctx context.Context, s *sighting) finding.Finding {
	f := s.Finding
	f.Places = distinctLines(f.Places)
	if !s.uncounted && slices.ContainsFunc(w.endedRuns, func(run int) bool { return !slices.Contains(s.runs, run) }) {
		f.Frequency = finding.Sometimes
	}
	if len(s.moves) == 0 || ctx.Err() != nil {
		return f
	}
	f.Trace = new(trace.Of(s.moves))
	f.Steps = explain.Tell(w.report.Start, *f.Trace).Steps
	f.LoopFrom, f.Story = len(f.Steps), keySteps(f.Steps, s.moments)
	return f
}

func distinctLines(places []finding.Place) (kept []finding.Place) {
	for _, p := range places {
		repeats := func(earlier finding.Place) bool { return sameLine(earlier.Pos, p.Pos) && earlier.Note.ID == p.Note.ID }
		if p.Pos.Line > 0 && len(kept) < finding.MaxPlaces && !slices.ContainsFunc(kept, repeats) {
			kept = append(kept, p)
		}
	}
	return kept
}

// keySteps finds the moments among steps, some of which may stand for many moves.
func keySteps(steps []explain.Step, moments []moment) (keys []finding.KeyStep) {
	move := 0
	for i, step := range steps {
		if at := slices.IndexFunc(moments, func(m moment) bool { return m.move == move }); at >= 0 && step.Omitted == 0 {
			keys = append(keys, finding.KeyStep{Step: i, Note: moments[at].note})
		}
		move += max(step.Omitted, 1)
	}
	return keys
}
