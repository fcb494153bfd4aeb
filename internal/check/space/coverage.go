package space

// Code coverage. A cached step runs no code that it did not run when it was learnt, so watching the learner is enough.
// Moves that are tried and then taken back count too, which can only add code.
//
// Symmetry reduction holds main back at its joins, perhaps for ever. What main would do meanwhile has been rehearsed,
// and counts as soon as any thread ends.

import "molinete/internal/engine"

type covering struct {
	covered     int // the coverage's count when the last step was finished
	rehearsed   *engine.Coverage
	threadEnded bool
}

func (l *learner) startCovering() {
	if l.Covering {
		l.Found.Coverage, l.covering = engine.NewCoverage(l.machine.Program()), covering{}
		l.lens.Machine.Coverage = l.Found.Coverage
	}
}

func (l *learner) coverRehearsal() (end func()) {
	if l.Covering {
		l.rehearsed = engine.NewCoverage(l.machine.Program())
		l.lens.Machine.Coverage = l.rehearsed
	}
	return func() { l.lens.Machine.Coverage = l.Found.Coverage }
}

func (l *learner) noteNovelty() {
	coverage := l.Found.Coverage
	if l.rehearsed != nil && l.symmetry.members != 0 && l.threadEnded {
		coverage.Add(l.rehearsed)
		l.rehearsed = nil
	}
	if coverage != nil && coverage.Count > l.covered {
		l.step.rare().Novel, l.covered = true, coverage.Count
	}
}
