package engine

import "molinete/internal/isa"

// FastForward makes up to most Step moves of one thread, just as Apply would, for as long as they are plain loads, stores
// and cues on a machine with nothing to slow them. It also stops when lull, which counts the moves in a row that do
// no more than wait, comes to longestLull. It gives the number made, which may be 0.
func (m *Machine) FastForward(id, most int, lull *int, longestLull int) (made int) {
	if !m.direct || m.Listener != nil || !m.OnlySteps(id) {
		return 0
	}
	m.roster.outdate(id)
	for t := m.threads[id]; made < most && *lull < longestLull && !t.paused && m.ending == nil; made++ {
		m.result.Effects = 0
		switch in, regs := t.next(); {
		case in.Op == isa.Sys && m.builtins[in.Imm].Role == RoleCue:
			t.answer(0)
		case in.Op != isa.Load && in.Op != isa.Store || !m.accessDirectly(t, in, regs):
			return made
		}
		m.steps++
		m.clock += StepTime
		t.lastRan = m.steps
		m.proceed(t, Move{}, false)
		if *lull++; m.result.Effects&Productive != 0 {
			*lull = 0
		}
	}
	return made
}
