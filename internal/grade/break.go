package grade

// "Break it": the student's moves are replayed on the challenge's own program, and judged by the properties'
// definitions. A bad state counts wherever in the run it comes; endless waiting is judged from the last state.

import (
	"context"
	"slices"

	"molinete/internal/check"
	"molinete/internal/engine"
	"molinete/internal/engine/observe"
	"molinete/internal/i18n"
	"molinete/internal/session/saved"
)

func needsLoop(p check.Property) bool {
	return p == check.Progress || p == check.StarvationFree || p == check.Termination
}

func mayLoop(p check.Property) bool { return needsLoop(p) || p == check.WaitFree }

// replay is a student's run, as far as it has been made.
type replay struct {
	*Challenge
	m     *engine.Machine
	moves []engine.Move
	past  *past // nil unless a loop could count
}

func (c *Challenge) judgeBreak(ctx context.Context, work saved.Document) Result {
	start, err := boot(c.Program)
	if err != nil {
		return resultOf(err)
	}
	return c.JudgeRun(ctx, start, work)
}

// Boot starts the challenge's program, for those who judge many runs with [Challenge.JudgeRun].
func (c *Challenge) Boot() (*engine.Machine, error) { return boot(c.Program) }

// JudgeRun grades a Break on a copy of the machine that [Challenge.Boot] gave. It judges the moves up to the
// document's step, and gives up as Undetermined when the context ends.
func (c *Challenge) JudgeRun(ctx context.Context, start *engine.Machine, work saved.Document) Result {
	written := work.Moves
	if work.Step != nil {
		written = written[:max(0, min(*work.Step, len(written)))]
	}
	r := &replay{Challenge: c, m: start.Clone()}
	result, loopFrom := r.judge(ctx, written)
	run := c.Program.WithTrace(r.moves, loopFrom)
	result.Run, result.Model = &run, start.Config().Model
	return result
}

func (r *replay) judge(ctx context.Context, written []saved.Move) (result Result, loopFrom int) {
	for i, text := range written {
		if r.past == nil && len(written)-i <= maxLoopMoves && slices.ContainsFunc(r.Properties, mayLoop) {
			r.past = newPast(r.m, i)
		}
		move, wellFormed := text.Parse()
		switch {
		case ctx.Err() != nil:
			return verdict(Undetermined, i18n.M("challenge.too-long")), -1
		case !wellFormed || !r.m.Allowed(move):
			return verdict(Refused, i18n.M("challenge.other-run")), -1
		case move.Kind == engine.Stop && !r.AllowStop:
			return verdict(Refused, i18n.M("challenge.stopped", "thread", engine.ThreadName(move.Thread))), -1
		}
		effects := r.make(move)
		for _, p := range r.Properties {
			if breaksNow(p, r.m, effects) {
				return broke(p), -1
			}
		}
	}
	return r.judgeEnd(ctx)
}

func (r *replay) make(move engine.Move) engine.Effects {
	r.moves = append(r.moves, move)
	if r.past != nil {
		return r.past.apply(r.m, move)
	}
	return r.m.Apply(move).Effects
}

func breaksNow(p check.Property, m *engine.Machine, effects engine.Effects) bool {
	ending := m.Ending()
	switch p {
	case check.Assertions:
		return ending != nil && ending.Kind == engine.AssertFailed
	case check.FaultFree:
		return ending != nil && ending.Kind == engine.Faulted
	case check.Exclusion:
		return effects&engine.Crowded != 0
	case check.RaceFree:
		return ending == nil && len(observe.Races(m)) > 0
	case check.DeadlockFree:
		return ending == nil && observe.LockCycle(m) != nil
	case check.WaitFree:
		return ending == nil && someWorkerBlocks(m)
	default:
		return false
	}
}

func someWorkerBlocks(m *engine.Machine) bool {
	for id := 1; id < m.Threads(); id++ {
		if status := m.Status(id); status.Blocked && status.Wait.Kind != engine.OnTime {
			return true
		}
	}
	return false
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
		switch {
		case p == check.DeadlockFree || p == check.StuckFree:
			waiting, sure := waitForEver(ctx, r.m, p == check.DeadlockFree)
			if len(waiting) > 0 {
				return broke(p, i18n.M("challenge.broke-waiting", "count", len(waiting), "threads", engine.Names(waiting))), -1
			}
			if !sure {
				result, hint = verdict(Undetermined, i18n.M("challenge.future-too-large")), nil
			}
		case mayLoop(p) && r.past != nil:
			loop, found, nearest := r.past.findLoop(ctx, p)
			if found {
				r.moves = r.moves[:loop.to]
				return broke(p, loop.describe()), loop.from
			}
			if hint = nil; nearest.ID != "" {
				hint = []i18n.Message{nearest}
			}
		}
	}
	if result.Near = hint != nil; r.m.Ending() != nil {
		hint = []i18n.Message{i18n.M("challenge.ended")}
	}
	return result.adding(hint...), -1
}
