package cause

// Why a fair run goes round for ever, and what a weak memory model or the optimiser has to do with a failure.

import (
	"slices"

	"molinete/internal/check"
	"molinete/internal/diagnose/finding"
	"molinete/internal/diagnose/fix"
	"molinete/internal/diagnose/history"
	"molinete/internal/engine"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

func (q *inquiry) whyEndless(s *symptom) (found []*Hypothesis) {
	loop := s.All(func(op *history.Op) bool { return op.Step >= s.LoopFrom })
	for _, w := range s.waiting {
		if !slices.ContainsFunc(loop, func(op *history.Op) bool { return op.Thread == w.Thread }) {
			found = append(found, q.overtaken(s, w, loop)...)
		}
		found = append(found, q.hoisted(s, w)...)
	}
	var ring []nesting
	for _, op := range distinct(nil, loop...) {
		if op.Kind == engine.EventBusy && len(op.Held) > 0 {
			ring = append(ring, q.nest(op.Held[len(op.Held)-1].Acquire, op))
		}
	}
	if len(ring) > 0 {
		found = append([]*Hypothesis{q.misordered(s, livelock, ring)}, found...)
	}
	return found
}

// overtaken is a thread that waits for a lock which others keep freeing and taking again.
func (q *inquiry) overtaken(s *symptom, w *history.Op, loop []*history.Op) []*Hypothesis {
	awaited := func(op *history.Op) bool {
		return op.Takes() && (op.Addr() == w.Addr() || slices.Contains(w.Args, uint64(op.Addr().Pointer)))
	}
	at := slices.IndexFunc(loop, awaited)
	freed := slices.ContainsFunc(loop, func(op *history.Op) bool { return at >= 0 && op.Gives() && op.Addr() == loop[at].Addr() })
	if !freed || w.Wait == engine.OnCondition || s.End.Config().Wake != engine.WakeAny || s.End.Config().Sched != engine.SchedAny {
		return nil
	}
	take := loop[at]
	h := suppose(passedOver, s.Run, "passed-over", "function", w.Function(), "thread", engine.ThreadName(w.Thread), "name", nameOf(take),
		"other", engine.ThreadName(take.Thread)).concerning(take.Place.Variable)
	return []*Hypothesis{h.stepAt(w, q.outside(w), "keeps-losing", "name", nameOf(take)).stepAt(take, q.outside(take), "takes-again-first")}
}

// HoldsWithFIFO notes that a check has shown the properties to hold once locks are handed over in order.
func (c *Cause) HoldsWithFIFO() {
	if c.Rule == nil || c.Rule.Form.IsLiveness() {
		c.Severity = finding.Warning
	}
	for _, h := range c.Hypotheses {
		h.harm = append(h.harm, i18n.M("finding.holds-with-fifo"))
	}
}

// FailsWithFIFO notes that a check has shown the order of waking to be no cause.
func (c *Cause) FailsWithFIFO() {
	c.Severity = finding.Error
	c.Hypotheses = slices.DeleteFunc(c.Hypotheses, func(h *Hypothesis) bool { return h.Kind == passedOver })
}

// hoisted is a thread that spins on a value which the optimiser reads only once.
func (q *inquiry) hoisted(s *symptom, w *history.Op) []*Hypothesis {
	loop := fix.Loop(q.in(w))
	for _, rewrite := range q.report.Program.Rewrites {
		if rewrite.Kind == isa.Hoisted && w.Kind != engine.EventBlock && loop != nil && fix.Contains(loop, q.Statement(rewrite.Pos)) {
			name := fix.Root(rewrite.Variable)
			h := suppose(missingAtomic, s.Run, "hoisted", "name", rewrite.Variable, "function", w.Function()).concerning(name)
			h.line(rewrite.Pos, note("read-once", nil, "name", rewrite.Variable))
			return []*Hypothesis{h.mendedBy(q.MakeAtomic(name, q.Token(rewrite.Pos)))}
		}
	}
	return nil
}

// weakMemory guesses that a fence is missing if the run has a thread's accesses take effect out of their order.
func (q *inquiry) weakMemory(r *history.Run, matters func(load *history.Op) bool) []*Hypothesis {
	model := r.End.Config().Model
	if model == hw.SC {
		return nil
	}
	earlier, later, misses := reordering(r, matters)
	if earlier == nil {
		return nil
	}
	h := suppose(MissingFence, r, "missing-fence", "first", nameOf(earlier), "second", nameOf(later), "line", earlier.Pos.Line, "later", later.Pos.Line,
		"model", i18n.M("challenge.model-"+string(model))).concerning(earlier.Place.Variable, later.Place.Variable)
	h.step(earlier, "needs-fence").step(later, "overtakes").step(misses, "misses")
	h.mendedBy(q.Add(fix.Addition{Code: "__sync_synchronize()", Beside: q.in(earlier)}))
	return []*Hypothesis{h.guessed(true)}
}

// reordering finds a load that missed another thread's store, and two accesses of one of those threads that a fence
// would have kept in order.
func reordering(r *history.Run, matters func(load *history.Op) bool) (earlier, later, misses *history.Op) {
	var pending []*history.Op
	for _, op := range r.Ops {
		switch {
		case op.Kind == engine.EventStore && op.Buffered:
			pending = append(pending, op)
		case op.Kind == engine.EventDrain:
			if at := slices.IndexFunc(pending, func(p *history.Op) bool { return p.Thread == op.Thread && p.Addr() == op.Addr() }); at >= 0 {
				pending = slices.Delete(pending, at, at+1)
			}
		case op.Kind != engine.EventLoad || !matters(op):
		case op.Source == engine.FromStale:
			before := r.Last(op.Index, func(p *history.Op) bool {
				return p.Thread == op.Thread && (p.Reads() || p.Writes()) && p.Addr() != op.Addr()
			})
			if before != nil {
				earlier, later, misses = before, op, op
			}
		default:
			for _, store := range pending {
				if store.Thread == op.Thread || store.Addr() != op.Addr() || store.Value.Bits == op.Value.Bits {
					continue
				}
				if before, next := overtaking(r, store, op); next != nil {
					earlier, later, misses = before, next, op
				}
			}
		}
	}
	return earlier, later, misses
}

func anyLoad(*history.Op) bool { return true }

// missedStore is a race that only a weak model has: a flag was seen before the data that it announces.
func (q *inquiry) missedStore(result *check.Result, flags []*location) []*Cause {
	isData := func(load *history.Op) bool {
		return slices.Contains(result.Variables, load.Place.Variable) && !slices.ContainsFunc(flags, func(l *location) bool { return l.addrs[load.Addr()] })
	}
	for _, r := range q.runs {
		if found := q.weakMemory(r, isData); found != nil {
			r.Finish(q.ctx, 0, stepsToHarm)
			q.semaphores.Annotate(r)
			return []*Cause{{Hypotheses: []*Hypothesis{found[0].guessed(false)}, Properties: []check.Property{check.RaceFree}, Severity: finding.Error}}
		}
	}
	return nil
}

// overtaking finds the access by which a thread went on past a store that another thread's load then missed, and the
// last store before it. On tso only a load can overtake a store.
func overtaking(r *history.Run, store, miss *history.Op) (before, next *history.Op) {
	before = store
	for _, op := range r.Ops[store.Index+1 : miss.Index] {
		switch {
		case op.Thread != store.Thread || op.Addr() == store.Addr():
		case op.Reads() || op.Writes() && r.End.Config().Model != hw.TSO:
			return before, op
		case op.Writes():
			before = op
		}
	}
	return nil, nil
}
