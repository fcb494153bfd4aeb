package grade

// "Break it": the student's moves are replayed on the challenge's own program, and judged by the checker's own
// definitions. A bad state counts wherever in the run it comes; endless waiting is judged from the last state.

import (
	"context"
	"slices"

	"molinete/internal/check"
	"molinete/internal/check/property"
	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/i18n"
	"molinete/internal/session/saved"
)

// maxLoopMoves is how many of a run's last moves are searched for a loop.
const maxLoopMoves = 20_000

func needsLoop(p check.Property) bool { return mayLoop(p) && p != check.WaitFree }

func mayLoop(p check.Property) bool {
	_, can := p.Loops(0)
	return can
}

// replay is a student's run, as far as it has been made.
type replay struct {
	*Challenge
	m           *engine.Machine
	moves       []engine.Move
	history     *property.History // nil unless a loop could count
	historyFrom int               // the number of moves before it
}

func (c *Challenge) judgeBreak(ctx context.Context, work saved.Document) Result {
	start, err := c.boot(c.Program)
	if err != nil {
		return resultOf(err)
	}
	return c.JudgeRun(ctx, start, work)
}

// Boot starts the challenge's program, for those who judge many runs with [Challenge.JudgeRun].
func (c *Challenge) Boot() (*engine.Machine, error) { return c.boot(c.Program) }

// BootFor starts the challenge's program on the machine that the moves of a run were made on.
func (c *Challenge) BootFor(work saved.Document) (*engine.Machine, error) {
	spec := c.Program.SpecIn(work.Format())
	spec.Host.Yield = c.yield
	return spec.Start(spec.CompileShared())
}

// JudgeRun grades a Break on a copy of the machine that [Challenge.Boot] gave, unless the run is of an earlier format.
// It judges the moves up to the document's step, and gives up as Undetermined when the context ends.
func (c *Challenge) JudgeRun(ctx context.Context, start *engine.Machine, work saved.Document) Result {
	if work.Format() != saved.Version {
		var err error
		if start, err = c.BootFor(work); err != nil {
			return resultOf(err)
		}
	}
	r, moves := &replay{Challenge: c, m: start.Clone()}, work.Made()
	r.historyFrom = max(0, len(moves)-maxLoopMoves)
	result, loopFrom := Result{}, -1
	allowed := drive.Replay(r.m, slices.Values(moves), func(move engine.Move) bool {
		result = r.judgeMove(ctx, move)
		return result.Status == ""
	})
	if !allowed {
		result = verdict(Refused, i18n.M("challenge.other-run"))
	} else if result.Status == "" {
		result, loopFrom = r.judgeEnd(ctx)
	}
	run := c.Program.WithTraceIn(work.Format(), r.moves, loopFrom)
	result.Run, result.Model = &run, start.Config().Model
	return result
}

// judgeMove makes a move. It gives the zero Result unless that decides the attempt.
func (r *replay) judgeMove(ctx context.Context, move engine.Move) Result {
	if ctx.Err() != nil {
		return verdict(Undetermined, i18n.M("challenge.too-long"))
	}
	if move.Kind == engine.Stop && !r.AllowStop {
		return verdict(Refused, i18n.M("challenge.stopped", "thread", engine.ThreadName(move.Thread)))
	}
	if len(r.moves) == r.historyFrom && slices.ContainsFunc(r.Properties, mayLoop) {
		r.history = property.NewHistory(r.m)
	}
	apply := (*engine.Machine).Apply
	if r.history != nil {
		apply = r.history.Apply
	}
	r.moves = append(r.moves, move)
	last := apply(r.m, move)
	for _, p := range r.Properties {
		if p.ViolatedBy(r.m, last) {
			return broke(p)
		}
	}
	return Result{}
}

func broke(p check.Property, how ...i18n.Message) Result {
	result := verdict(Solved, i18n.M("challenge.broke", "property", p.Title())).adding(how...)
	result.Property = p
	return result
}

// judgeEnd looks for what only the run as a whole can show: a state with no way out, or a loop.
func (r *replay) judgeEnd(ctx context.Context) (result Result, loopFrom int) {
	result = verdict(Failed, i18n.M("challenge.not-broken", "properties", titles(r.Properties)))
	var hint []i18n.Message
	for _, p := range r.Properties {
		switch test, loops := p.Loops(r.m.Threads()); {
		case p == check.DeadlockFree || p == check.StuckFree:
			waiting, sure := check.WaitForEver(ctx, r.m, p)
			if len(waiting) > 0 {
				return broke(p, i18n.M("challenge.broke-waiting", "count", len(waiting), "threads", engine.Names(waiting))), -1
			}
			if !sure {
				result, hint = verdict(Undetermined, i18n.M("challenge.future-too-large")), nil
			}
		case loops && r.history != nil:
			cycle, found := r.history.Find(ctx, test)
			if cycle.Counts() {
				r.moves = r.moves[:r.historyFrom+cycle.To]
				return broke(p, describe(cycle)), r.historyFrom + cycle.From
			}
			if hint = nil; found {
				hint = []i18n.Message{describe(cycle)}
			}
		}
	}
	if result.Near = hint != nil; r.m.Ending() != nil {
		hint = []i18n.Message{i18n.M("challenge.ended")}
	}
	return result.adding(hint...), -1
}

// describe says what a loop shows, or why it does not count.
func describe(c property.Cycle) i18n.Message {
	switch thread := engine.ThreadName(c.Debt.Thread); {
	case c.Debt.Kind == property.OwesValue:
		return i18n.M("challenge.loop-random", "thread", thread, "line", c.Debt.Draw.At.Line)
	case c.Debt.Kind == property.OwesStep || c.Debt.Kind == property.OwesReturn:
		return i18n.M("challenge.loop-unfair", "thread", thread)
	case c.Debt.Kind == property.OwesDrain:
		return i18n.M("challenge.loop-buffered", "thread", thread)
	case c.Debt.Kind == property.OwesWrite:
		return i18n.M("challenge.loop-stale")
	case !c.Violates:
		return i18n.M("challenge.loop-harmless")
	case c.From == c.To:
		return i18n.M("challenge.broke-still")
	default:
		return i18n.M("challenge.broke-loop", "count", c.To-c.From)
	}
}
