package cause

// Which races matter. Those on a variable that threads wait on in a loop are how a home-made lock or flag works, unless
// two threads can pass its test and then set it. Any other is an error if making its two accesses in the other order
// changes a result.

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"molinete/internal/check"
	"molinete/internal/check/trace"
	"molinete/internal/diagnose/finding"
	"molinete/internal/diagnose/fix"
	"molinete/internal/diagnose/history"
	"molinete/internal/engine"
	"molinete/internal/engine/observe"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c/outline"
)

// stepsToHarm is how far a run is followed after a race.
const stepsToHarm = 1500

// site is a place in the source that accesses memory.
type site = isa.Pos

// location is the races on one variable or field. The elements of an array are one location.
type location struct {
	races []history.Race // a few for each pair of sites
	addrs map[hw.Addr]bool
	sites map[site]bool

	polled bool
	harm   *harm
}

// harm is a run that shows what a race does.
type harm struct {
	run       *history.Run
	story     []moment
	sentences []i18n.Message
	lost      *history.Overwrite
	passes    *history.Overwrite // two threads pass a test and then set
}

// raceWitnesses replays the checker's races, each with its two accesses.
func (q *inquiry) raceWitnesses() (runs []*history.Run) {
	result := q.report.Results[check.RaceFree]
	if !slices.Contains(q.report.Asked, check.RaceFree) || result.Verdict != check.Violated {
		return nil
	}
	for _, t := range append([]trace.Trace{*result.Trace}, result.Races...) {
		r := history.Replay(q.ctx, q.report.Start, t)
		if r == nil {
			continue
		}
		moved := map[int]bool{engine.NoThread: true}
		for _, race := range observe.Races(r.End) {
			for _, side := range []observe.Racer{race.First, race.Second} {
				if moved[side.Thread] || side.Buffered || r.End.Ending() != nil {
					continue
				}
				if moves := r.End.ThreadMoves(side.Thread, nil); len(moves) > 0 {
					move := moves[len(moves)-1] // for a load, of the stalest value
					moved[side.Thread] = true
					r.Apply(move)
				}
			}
		}
		runs = append(runs, r)
	}
	return runs
}

// findPolls notes the reads that are made over and over while waiting: those in the test of a loop that does nothing else,
// and those that a run shows to come round again with nothing changed meanwhile.
func (q *inquiry) findPolls() {
	q.polls = map[site]bool{}
	idle := map[site]bool{}
	for _, r := range q.runs {
		since := map[int][]*history.Op{}
		for _, op := range r.Ops {
			if op.Kind == engine.EventStore || op.Takes() || op.Gives() || op.Kind == engine.EventEnter || len(since[op.Thread]) > 32 {
				since[op.Thread] = nil
			}
			if !op.Reads() {
				continue
			}
			if _, known := idle[op.Pos]; !known {
				idle[op.Pos] = q.inIdleTest(op)
				q.polls[op.Pos] = q.polls[op.Pos] || idle[op.Pos]
			}
			turn := since[op.Thread]
			if at := slices.IndexFunc(turn, func(earlier *history.Op) bool {
				return earlier.Addr() == op.Addr() && slices.Equal(earlier.Stack, op.Stack)
			}); at >= 0 {
				q.notePolls(turn[at:])
				turn = nil
			}
			since[op.Thread] = append(turn, op)
		}
	}
}

// notePolls takes one turn of a loop, and marks the reads that decide whether it goes on.
func (q *inquiry) notePolls(turn []*history.Op) {
	for _, op := range turn {
		for _, frame := range op.Stack[max(0, len(op.Stack)-2):] {
			at := q.Statement(frame.Pos)
			loop := fix.Loop(at)
			counts := loop != nil && loop.Kind == outline.For && loop.Step.End > loop.Step.First
			if loop != nil && !counts && (q.InTest(q.Token(frame.Pos)) || op.Kind == engine.EventUpdate || loop.Kind == outline.Do) {
				q.polls[op.Pos] = true
			}
		}
	}
}

func (q *inquiry) inIdleTest(op *history.Op) bool {
	loop := q.in(op)
	if loop.Kind != outline.While || !q.InTest(q.Token(op.Pos)) || len(loop.Body) == 0 {
		return false
	}
	body := loop.Body[0].Span
	works := func(s *fix.Statement) bool { // setting what the loop tests, as a thread that steps aside does, is no work
		return s.Kind <= outline.Declaration && q.Mentions(s.Span, "=") && !q.Mentions(loop.Test, q.Text(s.First))
	}
	return !slices.ContainsFunc([]string{"++", "--", "+=", "-="}, func(mark string) bool { return q.Mentions(body, mark) }) &&
		!slices.ContainsFunc(fix.Inside(loop.Body[0]), works) &&
		!slices.ContainsFunc(q.Calls(body), func(c fix.Call) bool {
			return q.Definition(c.Name) != nil || strings.HasPrefix(c.Name, "pthread_") && c.Name != "pthread_yield" || strings.HasPrefix(c.Name, "sem_")
		})
}

// locations groups the races of all runs. Two are on one location if they share an address or a site.
func (q *inquiry) locations(variables []string) (all []*location) {
	const eachPair = 3
	seen := map[[2]site]int{}
	for _, r := range q.runs {
		for _, race := range r.Races() {
			a, b := race.First, race.Second
			if global, is := q.report.Program.GlobalAt(a.Addr().Pointer); is && q.report.Complete && !slices.Contains(variables, global.Name) {
				continue // the scheduler of this machine rules it out
			}
			l := &location{addrs: map[hw.Addr]bool{a.Addr(): true}, sites: map[site]bool{a.Pos: true, b.Pos: true}}
			joins := func(known *location) bool { return known.addrs[a.Addr()] || known.sites[a.Pos] || known.sites[b.Pos] }
			if at := slices.IndexFunc(all, joins); at >= 0 {
				l = all[at]
				l.addrs[a.Addr()], l.sites[a.Pos], l.sites[b.Pos] = true, true, true
			} else {
				all = append(all, l)
			}
			if seen[[2]site{a.Pos, b.Pos}]++; seen[[2]site{a.Pos, b.Pos}] <= eachPair {
				l.races = append(l.races, race)
			}
		}
	}
	return slices.DeleteFunc(all, func(l *location) bool { return len(l.races) == 0 })
}

func (q *inquiry) races() (causes []*Cause) {
	result := q.report.Results[check.RaceFree]
	if !slices.Contains(q.report.Asked, check.RaceFree) || result.Verdict != check.Violated {
		return nil
	}
	var flags, data []*location
	for _, l := range q.locations(result.Variables) {
		l.polled = len(q.anywhere(func(op *history.Op) bool { return l.addrs[op.Addr()] && q.polls[op.Pos] })) > 0
		if l.harm = q.harmOf(l); l.polled && l.harm == nil {
			flags = append(flags, l)
		} else {
			data = append(data, l)
		}
	}
	causes = q.blame(data)
	for _, c := range causes {
		if h := c.Likeliest(); h.run != nil && !c.primary && (len(flags) > 0 || q.hasAtomics()) {
			c.Hypotheses = append(q.weakMemory(h.run, anyLoad), c.Hypotheses...)
			c.Hypotheses[0].harm = h.harm
		}
	}
	if len(causes) == 0 {
		causes = q.missedStore(result, flags)
	}
	if len(flags) > 0 && len(causes) == 0 {
		causes = append(causes, q.howLocksWork(flags, result))
	}
	if len(causes) == 0 {
		causes = append(causes, q.unstudied(result))
	}
	return causes
}

// unstudied is a race of which no run could be recorded in time. Several outcomes are then the only sign of harm.
func (q *inquiry) unstudied(result *check.Result) *Cause {
	h := &Hypothesis{Kind: missingLock, title: i18n.M("finding.race", "names", names(result.Variables)), result: result, about: result.Variables}
	if last := len(result.Steps) - 1; last >= 0 {
		h.line(result.Steps[last].Pos, result.Steps[last].Text)
	}
	c := &Cause{Hypotheses: []*Hypothesis{h}, Properties: []check.Property{check.RaceFree}, Severity: finding.Warning}
	if result.Kind == "race" {
		h.detail = result.Summary
		if len(q.report.Outcomes) > 1 {
			c.Severity = finding.Error
		}
	}
	return c
}

func (q *inquiry) hasAtomics() bool {
	return len(q.anywhere(func(op *history.Op) bool { return op.Atomic })) > 0
}

func names(all []string) (list i18n.List) {
	for _, name := range all {
		list = append(list, name)
	}
	return list
}

// howLocksWork is the note on races that do no harm because they are how threads wait for each other.
func (q *inquiry) howLocksWork(flags []*location, result *check.Result) *Cause {
	var variables []string
	for _, l := range flags {
		variables = append(variables, plainName(l.races[0].First))
	}
	first := flags[0].races[0]
	h := suppose(lockRaces, first.Reorder(false), "lock-races", "names", names(slices.Compact(variables)), "count", len(variables)).concerning(result.Variables...)
	if h.result = result; !q.report.Complete {
		h.harm = []i18n.Message{i18n.M("finding.may-be-more")}
	}
	for _, l := range flags {
		h.step(l.races[0].First, verb(l.races[0].First)).step(l.races[0].Second, verb(l.races[0].Second))
	}
	if h.run != nil {
		h.story = accessMoments(h.run.Ops[len(h.run.Ops)-2], h.run.Ops[len(h.run.Ops)-1])
	}
	return &Cause{Hypotheses: []*Hypothesis{h}, Properties: []check.Property{check.RaceFree}, Severity: finding.Note}
}

// plainName is the name of an op's variable or field, without any index at its end.
func plainName(op *history.Op) string {
	name := nameOf(op)
	for strings.HasSuffix(name, "]") && strings.Contains(name, "[") {
		name = name[:strings.LastIndexByte(name, '[')]
	}
	return name
}

func verb(op *history.Op) string {
	switch {
	case op.Builtin != "":
		return "uses"
	case op.Writes():
		return "writes"
	default:
		return "reads"
	}
}

func accessMoments(ops ...*history.Op) (story []moment) {
	for _, op := range ops {
		story = append(story, moment{op, note(verb(op), op)})
	}
	return story
}

func overwriteMoments(lost history.Overwrite) []moment {
	return append(accessMoments(lost.Read, lost.Other), moment{lost.Write, note("overwrites", lost.Write, "other", engine.ThreadName(lost.Other.Thread))})
}

// harmOf makes each race of a location go both ways, and looks for a run that shows harm.
func (q *inquiry) harmOf(l *location) (found *harm) {
	const mostTried = 8
	races := slices.Clone(l.races)
	mixed := func(race history.Race) int { return int(isa.Truth(race.First.Writes() == race.Second.Writes())) }
	slices.SortStableFunc(races, func(a, b history.Race) int { return mixed(a) - mixed(b) })
	for _, race := range races[:min(len(races), mostTried)] {
		both := [2]*history.Run{race.Reorder(false), race.Reorder(true)}
		if both[0] == nil || both[1] == nil || q.ctx.Err() != nil {
			continue
		}
		var pairs [2][]*history.Op
		for i, r := range both {
			pairs[i] = r.All(func(op *history.Op) bool { return op.Step >= len(r.Moves)-2 && op.Addr() == race.First.Addr() })
			r.Finish(q.ctx, race.Second.Thread, stepsToHarm)
			if lost := q.lostUpdate(l, r); lost != nil {
				return lost
			}
		}
		if !l.polled && found == nil {
			found = differing(both, pairs)
		}
		if found != nil && !l.readsAndWrites() {
			break
		}
	}
	for _, r := range q.sample {
		if found == nil || found.lost == nil && l.readsAndWrites() {
			found = cmp.Or(q.lostUpdate(l, r), found)
		}
	}
	return found
}

// readsAndWrites reports whether some thread both reads and writes the location in races, as a lost update needs.
func (l *location) readsAndWrites() bool {
	did := map[*isa.Func][2]bool{}
	for _, race := range l.races {
		for _, op := range []*history.Op{race.First, race.Second} {
			before := did[op.Stack[0].Func]
			if did[op.Stack[0].Func] = [2]bool{before[0] || op.Reads(), before[1] || op.Writes()}; did[op.Stack[0].Func] == [2]bool{true, true} {
				return true
			}
		}
	}
	return false
}

func (q *inquiry) lostUpdate(l *location, r *history.Run) *harm {
	for _, lost := range r.Overwrites() {
		read, write := lost.Read, lost.Write
		if !l.addrs[read.Addr()] || read.Builtin != "" || write.Builtin != "" {
			continue
		}
		between := r.First(read.Index, func(op *history.Op) bool {
			return op.Thread == read.Thread && (op.Writes() || op.Takes() || op.Gives())
		})
		found := &harm{run: r, story: overwriteMoments(lost), lost: &lost}
		switch {
		case q.polls[read.Pos]:
			passed := r.Last(lost.Other.Index, func(op *history.Op) bool {
				return op.Thread == lost.Other.Thread && (op.Writes() || op.Addr() == read.Addr())
			})
			excluded := q.report.Results[check.Exclusion] != nil && q.report.Results[check.Exclusion].Verdict == check.Holds
			if between != write || passed == nil || !q.polls[passed.Pos] || write.Value.Bits != lost.Other.Value.Bits || excluded {
				continue
			}
			found.lost, found.passes = nil, &lost
			found.story = []moment{{read, note("passes", read)}, {passed, note("passes", passed)}, {lost.Other, note("writes", lost.Other)}, {write, note("writes", write)}}
			return found
		case q.in(read) != q.in(write) && (l.polled || write.Value.Bits == read.Value.Bits || between != write && !q.InTest(q.Token(read.Pos)) && len(r.Races()) == 0):
			continue
		case q.in(read) != q.in(write) && between != write:
			continue
		}
		found.sentences = []i18n.Message{i18n.M("finding.lost-update", "thread", engine.ThreadName(read.Thread), "other", engine.ThreadName(lost.Other.Thread),
			"name", nameOf(write), "old", read.Value.String(), "value", write.Value.String())}
		if shown := r.Last(len(r.Ops), func(op *history.Op) bool { return op.Index > write.Index && op.Addr() == write.Addr() && op.Reads() }); shown != nil && r.Exited() {
			found.story = append(found.story, moment{shown, note("reads", shown)})
		}
		return found
	}
	return nil
}

// differing compares two runs that differ only in the order of two accesses, and shows the one that fails, or else
// the one in which the read comes first.
func differing(both [2]*history.Run, pairs [2][]*history.Op) *harm {
	shown := 0
	if both[0].Failed() != both[1].Failed() {
		shown = int(isa.Truth(both[1].Failed()))
		return &harm{run: both[shown], story: accessMoments(pairs[shown]...)}
	}
	if len(pairs[1]) > 0 && pairs[1][0].Reads() && pairs[1][0].Thread == 0 || len(pairs[0]) > 0 && pairs[0][0].Reads() && pairs[0][0].Thread > 0 {
		shown = 1
	}
	for _, i := range []int{shown, 1 - shown} {
		ours, theirs := both[i].Difference(both[1-i])
		if ours == nil {
			continue
		}
		found := &harm{run: both[i], story: append(accessMoments(pairs[i]...), moment{ours, note("differs", ours)})}
		quote := func(print *history.Op) string { return strconv.QuoteToGraphic(strings.TrimSpace(print.Text)) }
		switch {
		case ours.Kind == engine.EventPrint && theirs != nil:
			found.sentences = []i18n.Message{i18n.M("finding.prints-either", "text", quote(ours), "other", quote(theirs))}
		case ours.Kind == engine.EventPrint:
			found.sentences = []i18n.Message{i18n.M("finding.prints-sometimes", "text", quote(ours))}
		default:
			found.sentences = []i18n.Message{i18n.M("finding.value-depends", "name", nameOf(ours))}
		}
		return found
	}
	return nil
}
