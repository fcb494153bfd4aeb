package fix

// An edited program could pass its check by doing less. So it is compared with the runs of the original.

import (
	"encoding/json"
	"maps"
	"slices"

	"molinete/internal/check"
	"molinete/internal/diagnose/history"
	"molinete/internal/engine"
)

// Behaviour is what a program has been seen to do.
type Behaviour struct {
	Report *check.Report
	Runs   []*history.Run
}

// KeepsWork reports whether an edited program still does what the original did: it can end if that could, with one of
// the same outcomes, it makes as many threads, and it carries out every print that the original always did.
func (p Proposal) KeepsWork(before, after Behaviour) bool {
	if len(before.Report.Outcomes) > 0 && (len(after.Report.Outcomes) == 0 || before.Report.Complete && !p.shareOutcome(before.Report, after.Report)) {
		return false
	}
	done := map[string]bool{}
	for _, r := range after.Runs {
		maps.Copy(done, work(r))
	}
	for deed := range always(before.Runs) {
		if !done[deed] {
			return false
		}
	}
	return mostThreads(after.Runs) >= mostThreads(before.Runs) && (!p.Balances || balanced(after.Runs)) && (!p.Excludes || !losesUpdates(after.Runs))
}

// work names the prints of a run by their code, and where it makes threads.
func work(r *history.Run) map[string]bool {
	deeds := map[string]bool{}
	for _, op := range r.Ops {
		if op.Kind == engine.EventPrint || op.Kind == engine.EventSpawn {
			deeds[op.Builtin+" in "+op.Stack[0].Func.Name] = true
		}
		if op.Kind == engine.EventPrint {
			deeds[op.Code] = true
		}
	}
	return deeds
}

// always is the work that all runs do, or if some end normally, all of those.
func always(runs []*history.Run) (common map[string]bool) {
	if slices.ContainsFunc(runs, (*history.Run).Exited) {
		runs = slices.DeleteFunc(slices.Clone(runs), func(r *history.Run) bool { return !r.Exited() })
	}
	for _, r := range runs {
		deeds := work(r)
		if common == nil {
			common = deeds
		}
		maps.DeleteFunc(common, func(deed string, _ bool) bool { return !deeds[deed] })
	}
	return common
}

func mostThreads(runs []*history.Run) (most int) {
	for _, r := range runs {
		if !r.Cut {
			most = max(most, r.End.Threads())
		}
	}
	return most
}

func (p Proposal) shareOutcome(before, after *check.Report) bool {
	values := func(r *check.Report, o check.Outcome) (globals map[string]json.RawMessage) {
		_ = json.Unmarshal(check.OutcomeJSON(r.Program, o.Values), &globals) // It is an object.
		return globals
	}
	const mostCompared = 16
	for _, mended := range after.Outcomes[:min(len(after.Outcomes), mostCompared)] {
		now := values(after, mended)
		for _, original := range before.Outcomes {
			same := true
			for name, value := range values(before, original) {
				same = same && (now[name] == nil || name == p.unshares || slices.Equal(now[name], value))
			}
			if same {
				return true
			}
		}
	}
	return false
}

func balanced(runs []*history.Run) bool {
	semaphores := history.Semaphores{}
	for _, r := range runs {
		semaphores.Survey(r)
	}
	for _, r := range runs {
		allEnded := r.Exited() && len(r.All(func(op *history.Op) bool { return op.Kind == engine.EventFinish })) >= r.End.Threads()-1
		for addr, value := range semaphores.Values(r) {
			if allEnded && value != semaphores[addr].Initial() {
				return false
			}
		}
	}
	return true
}

// losesUpdates reports whether a thread still reads a value, lets another change it, and then writes it without looking
// again and without having waited. Locks round the read and round the write would end the race and leave the bug.
func losesUpdates(runs []*history.Run) bool {
	for _, r := range runs {
		for _, lost := range r.Overwrites() {
			waited := r.First(lost.Read.Index, func(op *history.Op) bool {
				return op.Thread == lost.Read.Thread && (op.Kind == engine.EventTake || op.Kind == engine.EventResume || op.Kind == engine.EventJoin)
			})
			if waited == nil || waited.Index > lost.Write.Index {
				return true
			}
		}
	}
	return false
}
