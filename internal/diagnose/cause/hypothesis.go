package cause

import (
	"slices"
	"strings"

	"molinete/internal/check"
	"molinete/internal/check/explain"
	"molinete/internal/check/trace"
	"molinete/internal/diagnose/finding"
	"molinete/internal/diagnose/fix"
	"molinete/internal/diagnose/history"
	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// The kinds of finding. docs/findings.md lists them.
const (
	missingLock      finding.Kind = "missing-lock"
	wrongLock        finding.Kind = "wrong-lock"
	brokenLock       finding.Kind = "broken-lock"
	checkThenAct     finding.Kind = "check-then-act"
	lockNotReleased  finding.Kind = "lock-not-released"
	lockedTwice      finding.Kind = "locked-twice"
	lockNotHeld      finding.Kind = "lock-not-held"
	lockOrder        finding.Kind = "lock-order"
	waitHoldingLock  finding.Kind = "wait-holding-lock"
	ifForWhile       finding.Kind = "if-for-while"
	lostSignal       finding.Kind = "lost-signal"
	missingSignal    finding.Kind = "missing-signal"
	wrongSignal      finding.Kind = "wrong-signal"
	initialValue     finding.Kind = "initial-value"
	wrongOrder       finding.Kind = "wrong-order"
	barrierCount     finding.Kind = "barrier-count"
	missingBarrier   finding.Kind = "missing-barrier"
	missingJoin      finding.Kind = "missing-join"
	sharedArgument   finding.Kind = "shared-argument"
	sharedScratch    finding.Kind = "shared-scratch"
	useAfterFree     finding.Kind = "use-after-free"
	outOfScope       finding.Kind = "out-of-scope"
	missingAtomic    finding.Kind = "missing-atomic"
	pipeLeftOpen     finding.Kind = "pipe-left-open"
	livelock         finding.Kind = "livelock"
	starvation       finding.Kind = "starvation"
	passedOver       finding.Kind = "passed-over"
	lockRaces        finding.Kind = "lock-races"
	waitsForEver     finding.Kind = "waits-for-ever"
	failedAssertion  finding.Kind = "failed-assertion"
	fault            finding.Kind = "fault"
	brokenExclusion  finding.Kind = "broken-exclusion"
	brokenRule       finding.Kind = "broken-rule"
	violatedProperty finding.Kind = "violated-property"

	// MissingFence is mended by package fences, and is right only if the same program holds on sc.
	MissingFence finding.Kind = "missing-fence"
)

// Hypothesis is one way to explain a cause.
type Hypothesis struct {
	Kind finding.Kind
	// Guess is set if the runs only suggest it, so that it is given only once one of its edits has been proved.
	Guess     bool
	Proposals []fix.Proposal

	title     i18n.Message
	detail    []i18n.Message
	harm      []i18n.Message
	places    []finding.Place
	placed    map[int]placedStep // by index, the places that stand for an op
	about     []string
	mayFollow bool // from a race in the same run

	run    *history.Run
	result *check.Result // where there is no run
	story  []moment
}

// moment is an op of the run that matters.
type moment struct {
	op   *history.Op
	note i18n.Message
}

// placedStep is how a place was worded. The op may be of another run than the one that is shown in the end.
type placedStep struct {
	op   *history.Op
	text string
	args []any
}

// suppose begins a hypothesis. The text names its title in the catalogue, and with "-detail" its explanation.
func suppose(kind finding.Kind, run *history.Run, text string, args ...any) *Hypothesis {
	return &Hypothesis{Kind: kind, run: run, title: i18n.M("finding."+text, args...), detail: []i18n.Message{i18n.M("finding."+text+"-detail", args...)}}
}

func note(text string, op *history.Op, args ...any) i18n.Message {
	if op != nil {
		args = append([]any{"thread", engine.ThreadName(op.Thread), "name", nameOf(op), "value", op.Value.String()}, args...)
	}
	return i18n.M("finding.at-"+text, args...)
}

// nameOf is what the student calls the memory or the lock of an op. A block from malloc has the name by which the
// code at hand reaches it.
func nameOf(op *history.Op) string {
	accesses := (op.Reads() || op.Writes()) && op.Builtin == "" && op.Code != ""
	if op.Place.Name == "" || accesses && (strings.Contains(op.Place.Name, "->") || strings.HasPrefix(op.Place.Name, "*")) {
		return op.Code
	}
	return op.Place.Name
}

// line adds a place, unless its line is named already.
func (h *Hypothesis) line(pos isa.Pos, note i18n.Message) *Hypothesis {
	known := finding.Finding{Places: h.places}
	if pos.Line > 0 && len(h.places) < finding.MaxPlaces && !known.Names(pos) {
		h.places = append(h.places, finding.Place{Pos: pos, Note: note})
	}
	return h
}

// step adds an op, which may be nil, to the places and to the story.
func (h *Hypothesis) step(op *history.Op, text string, args ...any) *Hypothesis {
	if op == nil {
		return h
	}
	return h.stepAt(op, len(op.Stack)-1, text, args...)
}

// stepAt is step, with the place at a depth of the op's calls.
func (h *Hypothesis) stepAt(op *history.Op, depth int, text string, args ...any) *Hypothesis {
	if op != nil {
		h.story = append(h.story, moment{op, note(text, op, args...)})
		next := len(h.places)
		if h.line(op.Stack[min(depth, len(op.Stack)-1)].Pos, note(text, op, args...)); h.placed == nil {
			h.placed = map[int]placedStep{}
		}
		if len(h.places) > next {
			h.placed[next] = placedStep{op, text, args}
		}
	}
	return h
}

func (h *Hypothesis) shows(op *history.Op) bool {
	return h.run != nil && (op.Index >= len(h.run.Ops) && op.Step == len(h.run.Moves) || op.Index < len(h.run.Ops) && h.run.Ops[op.Index] == op)
}

// wordPlaces makes the notes speak of the threads and values of the run that is shown. One whose op has no like there names neither.
func (h *Hypothesis) wordPlaces() []finding.Place {
	places := slices.Clone(h.places)
	for i, p := range h.placed {
		if h.shows(p.op) {
			continue
		}
		like := func(op *history.Op) bool { return op.Kind == p.op.Kind && op.Pos == p.op.Pos }
		if at := slices.IndexFunc(h.story, func(m moment) bool { return h.shows(m.op) && like(m.op) }); at >= 0 {
			places[i].Note = note(p.text, h.story[at].op, p.args...)
			continue
		}
		if p.text == "reads" || p.text == "writes" {
			p.text = "uses"
		}
		places[i].Note = note(p.text, p.op, append(slices.Clip(p.args), "thread", i18n.M("finding.a-thread"))...)
	}
	return places
}

func (h *Hypothesis) concerning(names ...string) *Hypothesis {
	h.about = slices.Compact(slices.Sorted(slices.Values(append(h.about, names...))))
	return h
}

func (h *Hypothesis) mendedBy(proposals ...[]fix.Proposal) *Hypothesis {
	h.Proposals = append(h.Proposals, slices.Concat(proposals...)...)
	return h
}

func (h *Hypothesis) guessed(guess bool) *Hypothesis {
	h.Guess = guess
	return h
}

func (h *Hypothesis) firstLine() isa.Pos {
	if len(h.places) == 0 {
		return isa.Pos{}
	}
	return isa.Pos{File: h.places[0].Pos.File, Line: h.places[0].Pos.Line}
}

// ending adds how a run fails, if it does by a fault or an assertion.
func (h *Hypothesis) ending(s *symptom) *Hypothesis {
	if ending := s.End.Ending(); ending != nil && ending.Kind != engine.Exited {
		h.harm = []i18n.Message{ending.Message}
		h.step(s.Ops[len(s.Ops)-1], "fails")
	}
	return h
}

// showIn makes a hypothesis about a race use the run of a failure, with the same race in it.
func (h *Hypothesis) showIn(s *symptom, racing map[hw.Addr]bool) {
	h.run, h.story, h.harm = s.Run, nil, s.result.Summary
	for _, race := range s.Races() {
		if racing[race.First.Addr()] && len(h.story) == 0 {
			h.story = accessMoments(race.First, race.Second)
		}
	}
	for _, lost := range s.Overwrites() {
		if racing[lost.Read.Addr()] {
			h.story = overwriteMoments(lost)
			break
		}
	}
	h.ending(s)
}

// Finding words a cause by one of its hypotheses, and lists its run.
func (c *Cause) Finding(h *Hypothesis, start *engine.Machine) finding.Finding {
	f := finding.Finding{
		Kind: h.Kind, Severity: c.Severity, Frequency: c.Frequency, Title: h.title, Detail: slices.Concat(h.detail, h.harm),
		Places: h.wordPlaces(), Properties: c.Properties, About: h.about,
	}
	for i, rule := range c.rules {
		if i > 0 || h.Kind != brokenRule {
			f.Detail = append(f.Detail, i18n.M("finding.breaks-rule", "rule", rule))
		}
	}
	if h.run == nil {
		if f.Trace, f.Steps, f.LoopFrom = h.result.Trace, h.result.Steps, h.result.LoopFrom; len(f.Steps) > 0 {
			f.Story = []finding.KeyStep{{Step: len(f.Steps) - 1}}
		}
		return f
	}
	t := h.run.Trace()
	if !t.Loops {
		t = t.Settled(start, false)
	}
	story := explain.Tell(start, t)
	f.Trace, f.Steps, f.LoopFrom, f.Story = &t, story.Steps, story.LoopFrom, h.keySteps(t, story.Steps)
	return f
}

// keySteps finds the moments among the listed steps. One that still waits is its thread's last step, if that is where
// it was seen to block.
func (h *Hypothesis) keySteps(t trace.Trace, steps []explain.Step) (keys []finding.KeyStep) {
	const most = 8
	listed, last, move := map[int]int{}, map[int]int{}, 0
	for i, step := range steps {
		if step.Omitted == 0 {
			listed[move], last[step.Move.Thread] = i, i
		}
		move += max(step.Omitted, 1)
	}
	for _, m := range h.story {
		at, shown := listed[m.op.Step]
		if m.op.Step >= len(h.run.Moves) {
			at, shown = last[m.op.Thread]
			shown = shown && steps[at].Pos.Line == m.op.Pos.Line
		}
		if shown && h.shows(m.op) && len(keys) < most && !slices.ContainsFunc(keys, func(k finding.KeyStep) bool { return k.Step == at }) {
			keys = append(keys, finding.KeyStep{Step: at, Note: m.note})
		}
	}
	if len(keys) == 0 && t.StemLength()+len(t.Loop) > 0 {
		keys = []finding.KeyStep{{Step: len(steps) - 1}}
	}
	slices.SortFunc(keys, func(a, b finding.KeyStep) int { return a.Step - b.Step })
	return keys
}

// plainly says what happens, for when no cause is recognised.
func (q *inquiry) plainly(s *symptom) *Hypothesis {
	if s.rule != nil {
		return q.ruleAsBroken(s)
	}
	p := s.properties[0]
	h := &Hypothesis{Kind: violatedProperty, title: i18n.M("finding.violated", "property", p.Title()), run: s.Run, result: s.result}
	h.detail = slices.Concat(s.result.Summary, s.result.Notes)
	switch {
	case p == check.Assertions:
		h.Kind, h.title = failedAssertion, i18n.M("finding.failed-assertion")
	case p == check.FaultFree:
		h.Kind, h.title = fault, i18n.M("finding.fault")
	case p == check.Exclusion:
		h.Kind, h.title = brokenExclusion, i18n.M("finding.broken-exclusion")
	case s.waits():
		h.Kind, h.title = waitsForEver, i18n.M("finding.waits-for-ever")
	case p == check.StarvationFree:
		h.Kind, h.title = starvation, i18n.M("finding.starvation")
	case p == check.Progress || p == check.Termination:
		h.Kind, h.title = livelock, i18n.M("finding.livelock")
	}
	if s.Run != nil {
		q.pointAtEnd(h, s)
	}
	if last := len(s.result.Steps) - 1; len(h.places) == 0 && last >= 0 {
		h.line(s.result.Steps[last].Pos, s.result.Steps[last].Text)
	}
	return h
}

func (q *inquiry) pointAtEnd(h *Hypothesis, s *symptom) {
	switch {
	case s.End.Ending() != nil:
		halt := s.Ops[len(s.Ops)-1]
		h.step(halt, "fails")
		if read := s.Last(halt.Index, func(op *history.Op) bool { return op.Thread == halt.Thread && op.Reads() }); read != nil {
			h.step(s.Last(read.Index, func(op *history.Op) bool { return op.Writes() && op.Addr() == read.Addr() }), "writes")
		}
	case s.properties[0] == check.Exclusion:
		for _, thread := range s.result.Threads {
			enter := s.Last(len(s.Ops), func(op *history.Op) bool {
				return op.Thread == thread && (op.Kind == engine.EventEnter || op.Kind == engine.EventShare)
			})
			if enter != nil {
				h.step(s.Last(enter.Index, func(op *history.Op) bool { return op.Thread == thread && (op.Reads() || op.Takes()) }), "passes")
				h.step(enter, "enters")
			}
		}
	case s.waits():
		q.waiters(h, s)
		if first := slices.IndexFunc(s.waiting, stranded); first >= 0 && s.waiting[first].Place.Name != "" {
			w := s.waiting[first]
			h.title = i18n.M("finding.waits-for-ever-on", "function", w.Function(), "name", w.Place.Name)
			h.concerning(w.Place.Variable)
		}
	default:
		for _, w := range s.waiting {
			if slices.Contains(s.result.Threads, w.Thread) {
				h.step(w, "gets-no-further")
			}
		}
	}
}

func stranded(w *history.Op) bool { return !w.Wait.AwaitsEnd() }

// waiters adds where threads wait for ever, those that only wait for the others to end last.
func (q *inquiry) waiters(h *Hypothesis, s *symptom) {
	for _, w := range s.stuck() {
		if stranded(w) || len(h.places) == 0 && !slices.ContainsFunc(s.stuck(), stranded) {
			h.stepAt(w, q.outside(w), "waits-for-ever")
		}
	}
}

// stuck lists the threads that wait for ever.
func (s *symptom) stuck() []*history.Op {
	return slices.DeleteFunc(slices.Clone(s.waiting), func(w *history.Op) bool { return !slices.Contains(s.result.Threads, w.Thread) })
}
