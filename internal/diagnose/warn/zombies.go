package warn

// Children that end and are never waited for, while their parent goes on for ever. One that ends soon hands them to init,
// which does no harm.

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/proc"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/isa/analysis"
)

// birth is the call to fork that made a process.
type birth struct {
	pos  isa.Pos
	move int
}

func (r *run) findZombies() {
	if !r.program.Has(isa.StartsProcess) || !r.neverEnds() || r.noInput {
		return
	}
	for parent := range r.m.Threads() {
		zombies := proc.Zombies(r.m, parent)
		if status := r.m.Status(parent); r.stalls() && status.Blocked && status.Wait.Kind != engine.OnSignal {
			continue // It is stuck, which has a finding of its own.
		}
		if len(zombies) == 0 || r.mayReap(parent, len(zombies)) || r.known(UnreapedChildren, r.births[zombies[0]].pos) {
			continue
		}
		born := r.births[zombies[0]]
		s := warning(UnreapedChildren, i18n.M("warn.zombies"), i18n.M("warn.zombies-detail"),
			at(born.pos, "warn.forked-here"), at(r.m.Thread(parent).Pos(), "warn.goes-on-here"))
		s.moments = []moment{{move: born.move}, {r.deaths[zombies[0]], i18n.M("warn.becomes-zombie")}}
		r.add(s)
	}
}

// mayReap reports whether a process may yet wait for its children, or end.
func (r *run) mayReap(process, zombies int) bool {
	const pilingUp = 16 // It does wait, but for fewer than it makes.
	ahead, mayEnd := r.code.ofFunctions(r.code.handlers...), false
	for id := range r.m.Threads() {
		if t := r.m.Thread(id); t.Life() == engine.Alive && t.Process() == process {
			own, returns := r.code.of(t)
			ahead, mayEnd = append(ahead, own...), mayEnd || returns || id == process && slices.ContainsFunc(own, func(f *future) bool { return f.returns })
		}
	}
	reaps := ahead.calls(func(p analysis.Point) bool { return proc.Reaps(r.program.Externals[r.code.instr(p).Imm]) })
	if r.report.Complete {
		return reaps || process != 0 && mayEnd
	}
	return mayEnd || reaps && zombies < pilingUp
}
