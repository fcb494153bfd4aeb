package explain

import (
	"maps"
	"slices"

	"molinete/internal/engine"
	"molinete/internal/i18n"
)

// Stall explains a fair run in which some thread is trying and none gets in.
func (s *Story) Stall(deadlocked bool) Explanation {
	if deadlocked {
		return s.Deadlock()
	}
	trying := s.threads(func(status engine.Status) bool { return status.Trying })
	resting := slices.DeleteFunc(s.threads(func(status engine.Status) bool { return status.Resting }), s.runs)
	e := Explanation{Threads: trying, Notes: []i18n.Message{i18n.M("check.fairness")}}
	args := []any{"threads", engine.Names(trying), "count", len(trying), "others", engine.Names(resting)}
	switch {
	case slices.ContainsFunc(trying, func(id int) bool { return s.working[id] }):
		e.Kind, e.Summary = "livelock", []i18n.Message{i18n.M("check.livelock", args...)}
	case len(resting) > 0:
		e.Kind, e.Summary = "resting", []i18n.Message{i18n.M("check.waits-for-resting", args...)}
	default:
		e.Kind, e.Summary = "livelock", []i18n.Message{i18n.M("check.nobody-gets-in", args...)}
	}
	s.addCoreless(&e)
	return e
}

func (s *Story) runs(id int) bool { return s.running[id] }

// addCoreless names the threads that could move, but that the scheduler leaves without a core.
func (s *Story) addCoreless(e *Explanation) {
	for id := range s.m.Threads() {
		if status := s.m.Status(id); status.Alive && !status.Blocked && !status.Resting && !s.running[id] {
			e.Summary = append(e.Summary, i18n.M("wait.no-core", "thread", name(id), "line", s.m.Thread(id).Pos().Line))
		}
	}
}

// Starvation explains a fair run in which one thread is trying and never gets in.
func (s *Story) Starvation(thread int, deadlocked bool) Explanation {
	var overtakers []int
	for _, e := range s.events[s.loopEvents:] {
		if e.Kind == engine.EventEnter || e.Kind == engine.EventShare {
			overtakers = append(overtakers, e.Thread)
		}
	}
	if len(overtakers) == 0 {
		return s.Stall(deadlocked)
	}
	overtakers = slices.Compact(slices.Sorted(slices.Values(overtakers)))
	e := Explanation{Kind: "starvation", Threads: []int{thread}}
	e.Summary = []i18n.Message{i18n.M("check.starvation", "thread", name(thread), "others", engine.Names(overtakers), "count", len(overtakers))}
	why := i18n.M("check.starves-blocked", "thread", name(thread))
	if s.running[thread] {
		why = i18n.M("check.starves-running", "thread", name(thread))
	}
	if e.Notes = []i18n.Message{why, i18n.M("check.fairness")}; s.m.Config().Sched != engine.SchedAny && !s.running[thread] {
		e.Notes = e.Notes[1:]
		s.addCoreless(&e)
	}
	return e
}

// Endless explains a fair run that never ends.
func (s *Story) Endless(deadlocked bool) Explanation {
	if deadlocked {
		return s.Deadlock()
	}
	e := Explanation{Kind: "livelock", Notes: []i18n.Message{i18n.M("check.fairness")}}
	e.Threads = slices.Sorted(maps.Keys(s.running))
	e.Summary = []i18n.Message{i18n.M("check.endless", "threads", engine.Names(e.Threads), "count", len(e.Threads))}
	s.addCoreless(&e)
	return e
}

// EndlessSteps explains a run, fair or not, in which a thread takes steps for ever.
func (s *Story) EndlessSteps(thread int) Explanation {
	line := s.m.Thread(thread).Pos().Line
	summary := []i18n.Message{i18n.M("check.endless-steps", "thread", name(thread), "line", line)}
	return Explanation{Kind: "endless", Summary: summary, Threads: []int{thread}}
}
