package warn

// Retry loops that are never left. One that changes something on each turn, as a counter or a lock, does not "only wait",
// so no property sees it.
//
// A thread is taken to retry if, run alone, it comes back to an equal state in a loop that has an exit, and either that
// exit tests an atomic update or a try-lock, or the loop only looks. That it never leaves is then shown in one of three
// ways: a complete search has taken none of the exits; nothing that can still run writes what it looks at; or a search
// from this state finds neither an exit nor an end.

import (
	"context"
	"slices"
	"time"

	"molinete/internal/check"
	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
)

// loop is the instructions from top to the jump back at bottom, in the function at some depth of a thread's calls.
type loop struct{ function, top, bottom, depth int }

func (l loop) has(pc int) bool { return l.top <= pc && pc <= l.bottom }

func (l loop) holds(frames []engine.Frame) bool {
	return l.depth < len(frames) && frames[l.depth].Index == l.function && l.has(frames[l.depth].PC)
}

// turnStep is one move of a turn.
type turnStep struct {
	frames []engine.Frame
	reads  isa.Pointer // or 0
	works  bool        // it does more than look, lock, print or sleep
}

// turnOf runs a thread alone until it comes back to an equal state, and gives the moves since it was there before.
func turnOf(m *engine.Machine, id int) (turn []turnStep) {
	const longestTurn, largestThread = 64, 1 << 14
	seen := map[string]int{}
	for t := m.Thread(id); len(turn) < longestTurn && m.Ending() == nil && t.Life() == engine.Alive && t.Size() < largestThread; {
		state := string(m.AppendState(nil, id))
		if first, again := seen[state]; again {
			return turn[first:]
		}
		move, ok := drive.Solo(id).Pick(m, nil)
		if !ok || move.Kind == engine.Compute {
			break
		}
		if move.Kind != engine.Drain {
			seen[state], turn = len(turn), append(turn, stepAhead(m, id))
		}
		m.Apply(move)
	}
	return nil
}

func stepAhead(m *engine.Machine, id int) turnStep {
	t, c, status := m.Thread(id), callOf(m, id), m.Status(id)
	step := turnStep{frames: outermostFirst(t)}
	switch lock := hw.At(t.Process(), c.object, 0); status.Role {
	case engine.RoleLoad:
		step.reads = status.Intent.Addr.Pointer
	case engine.RoleRelease:
		step.works = !slices.Contains(t.Held, lock) && !slices.Contains(t.Guards, lock)
	case engine.RoleAcquire, engine.RoleQuiet, engine.RoleCue, engine.RoleFence:
	default:
		step.works = true
	}
	return step
}

// loopOf finds the innermost of the user's loops that holds a whole turn.
func loopOf(turn []turnStep) (found loop, ok bool) {
	for depth, f := range turn[0].frames {
		for bottom := len(f.Func.Code) - 1; bottom >= f.PC && !f.Func.Library; bottom-- {
			in := &f.Func.Code[bottom]
			l := loop{f.Index, int(in.Imm), bottom, depth}
			if in.Jumps() && !slices.ContainsFunc(turn, func(step turnStep) bool { return !l.holds(step.frames) }) {
				found, ok = l, true
			}
		}
	}
	return found, ok
}

// exits lists the instructions at which a thread is on its way out of a loop.
func (c *code) exits(l loop) (exits []int) {
	fn := c.Funcs[l.function]
	for pc := l.top; pc <= l.bottom; pc++ {
		in := &fn.Code[pc]
		builtin, next := c.start.BuiltinAt(in), analysis.Successors(fn, pc)
		outside := slices.IndexFunc(next, func(to int) bool { return !l.has(to) })
		switch {
		case in.Op == isa.Return, builtin != nil && builtin.Exits&(engine.EndsThread|engine.EndsProcess) != 0, in.Op == isa.Jump && outside >= 0:
			exits = append(exits, pc)
		case outside >= 0:
			exits = append(exits, next[outside])
		}
	}
	return exits
}

// attempts reports whether the test before an exit looks at the result of an atomic update or a try-lock.
func (c *code) attempts(l loop, exit int) bool {
	fn := c.Funcs[l.function]
	for pc := l.top; pc <= l.bottom; pc++ {
		in := &fn.Code[pc]
		decides := (in.Op == isa.JumpIf || in.Op == isa.JumpIfNot) && slices.Contains(analysis.Successors(fn, pc), exit)
		if decides && (c.hasAttempt(fn, l.top, pc) || c.fromAttempt(fn, l.top, pc, in.A)) {
			return true
		}
	}
	return false
}

// hasAttempt looks in the test itself, which ends at pc.
func (c *code) hasAttempt(fn *isa.Func, top, pc int) bool {
	for ; pc > top && fn.Code[pc].Flags&isa.StartsLine == 0; pc-- {
		if c.isAttempt(&fn.Code[pc-1]) {
			return true
		}
	}
	return false
}

// fromAttempt follows a register back to where its value was made.
func (c *code) fromAttempt(fn *isa.Func, top, pc int, r isa.Reg) bool {
	const reach = 24 // instructions between an operand and its use
	for pc--; pc >= top; pc-- {
		in := &fn.Code[pc]
		switch {
		case !in.Writes() || in.Dst != r:
		case in.Op == isa.Call:
			return slices.ContainsFunc(c.Funcs[in.Imm].Code, func(inner isa.Instr) bool { return c.isAttempt(&inner) })
		case in.Pure():
			return slices.ContainsFunc(in.Operands(nil), func(operand isa.Reg) bool { return c.fromAttempt(fn, max(top, pc-reach), pc, operand) })
		default:
			return c.isAttempt(in)
		}
	}
	return false
}

func (c *code) isAttempt(in *isa.Instr) bool {
	builtin := c.start.BuiltinAt(in)
	return in.Op == isa.Update || in.Op == isa.CompareSwap || builtin != nil && builtin.Role == engine.RoleProbe
}

// leadsOn reports whether there is more to do after an exit than to end. A loop that is a thread's whole work, and only
// looks at a flag that would stop it, waits for nothing.
func (c *code) leadsOn(l loop, exit int, frames []engine.Frame) bool {
	after := c.from(analysis.Point{Func: l.function, PC: exit})
	isHelper := slices.ContainsFunc(frames[:l.depth], func(f engine.Frame) bool { return !f.Func.Library })
	return isHelper || len(after.writes) > 0 || slices.ContainsFunc(after.calls, func(p analysis.Point) bool {
		builtin := c.start.BuiltinAt(c.instr(p))
		return builtin.Exits == 0 && builtin.Role != engine.RoleRelease
	})
}

func (r *run) findEndlessRetries(ctx context.Context) {
	const mostTried = 8
	if r.noInput || r.violated(check.Termination, check.Progress, check.StarvationFree) || r.m.Size() > 1<<20 {
		return
	}
	for id := range min(r.m.Threads(), mostTried) {
		if status := r.m.Status(id); !status.Alive || !status.Able || id == 0 && r.endsProgram(engine.Move{}) {
			continue
		}
		r.work += runWork
		if turn := turnOf(r.m.Clone(), id); len(turn) > 0 {
			r.checkRetry(ctx, id, turn)
		}
	}
}

func (r *run) checkRetry(ctx context.Context, id int, turn []turnStep) {
	l, found := loopOf(turn)
	if !found {
		return
	}
	exits, fn := r.code.exits(l), r.program.Funcs[l.function]
	attempts := slices.ContainsFunc(exits, func(exit int) bool { return r.code.attempts(l, exit) })
	looks := len(r.code.handlers) == 0 && !slices.ContainsFunc(turn, func(step turnStep) bool { return step.works }) &&
		slices.ContainsFunc(exits, func(exit int) bool { return r.code.leadsOn(l, exit, turn[0].frames) })
	pos := fn.Info[l.bottom].Pos
	if !attempts && !looks || !l.holds(outermostFirst(r.m.Thread(id))) || r.known(EndlessRetry, pos) {
		return
	}
	var why i18n.Message
	switch {
	case r.noRunTakes(l, exits):
		why = i18n.M("warn.no-run-leaves")
	case !r.neverEnds():
		return
	case !attempts && r.nobodyWrites(id, turn):
		why = i18n.M("warn.nobody-writes")
	case r.cannotLeave(ctx, id, l):
		why = i18n.M("warn.cannot-leave")
	default:
		return
	}
	thread := engine.ThreadName(id)
	s := warning(EndlessRetry, i18n.M("warn.retry", "thread", thread), why, at(pos, "warn.retries-here", "thread", thread))
	s.moments = []moment{{r.thread(r.m.Thread(id)).lastMove, i18n.M("warn.and-so-on")}}
	r.add(s)
}

func (r *run) noRunTakes(l loop, exits []int) bool {
	if !r.report.Complete {
		return false
	}
	executed := executed(r.report, l.function)
	return !slices.ContainsFunc(exits, func(exit int) bool { return executed[exit] })
}

func (r *run) nobodyWrites(id int, turn []turnStep) bool {
	var others prospects
	for other := range r.m.Threads() {
		if other != id && r.m.Thread(other).Life() == engine.Alive {
			ahead, _ := r.code.of(r.m.Thread(other))
			others = append(others, ahead...)
		}
		if len(r.m.StoreBuffer(other).Entries)+len(r.m.StoreBuffer(other).Stale) > 0 {
			return false
		}
	}
	reads := false
	for _, step := range turn {
		innermost := step.frames[len(step.frames)-1]
		builtin := r.m.BuiltinAt(&innermost.Func.Code[innermost.PC])
		if step.reads != 0 && r.code.mayWrite(others, step.reads) || builtin != nil && builtin.Choices != nil {
			return false
		}
		reads = reads || step.reads != 0
	}
	return reads
}

func (r *run) cannotLeave(ctx context.Context, id int, l loop) bool {
	const patience, mostTries = 10 * time.Millisecond, 2
	if r.loopsTried[l] >= mostTries || len(r.loopsTried) > mostTries {
		return false
	}
	r.loopsTried[l]++
	ctx, cancel := context.WithTimeout(ctx, max(patience, min(r.report.Elapsed/timeShare, mostTime)/mostTries))
	defer cancel()
	leaves := false
	apply := func(m *engine.Machine, move engine.Move) *engine.Result {
		result := m.Apply(move)
		moved := move.Thread == id && move.Kind != engine.Drain
		leaves = leaves || m.Ending() != nil || moved && !l.holds(outermostFirst(m.Thread(id)))
		return result
	}
	return check.Explore(ctx, r.m.Clone(), apply, func() bool { return leaves }) && !leaves
}
