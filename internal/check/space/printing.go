package space

// Standard output, for a search that asks what a program can print. Output is still not state: each step notes its
// text, and the texts of the program are those of the graph's paths.
//
// The order of prints must survive the reductions. So each print writes a record that stands for the screen, and the
// end of the program, which cuts prints off, reads it. Prints are then merged only where any write could be, as under a
// lock that all who print hold, and a main that prints between its joins is not held back.

import "molinete/internal/engine"

var screen = engine.Key{Name: "screen"}

func (l *learner) listenToPrints() {
	const standardOutput = 1
	l.lens.Machine.Output = func(stream int, text []byte) {
		if stream == standardOutput {
			l.printed = append(l.printed, text...)
			l.lens.Machine.SetRecord(screen, nil)
		}
	}
}

// notePrints adds the text of the last move to the step in hand.
func (l *learner) notePrints() {
	if len(l.printed) > 0 {
		l.step.rare().Printed = append(l.step.rare().Printed, l.printed...)
		l.cache.bytes += len(l.printed)
	}
	if l.lens.Machine.Ending() != nil {
		l.lens.Machine.Record(screen)
	}
}

// Text is what the step writes to standard output, if the search was told to note that.
func (s *Step) Text() []byte {
	if s.Rare == nil {
		return nil
	}
	return s.Printed
}

// Opening is the step from the machine that the search was given to its first state.
func (s *Space) Opening() *Step { return &s.opening }
