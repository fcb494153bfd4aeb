package check_test

import (
	"testing"

	"molinete/internal/check"
	"molinete/internal/course/catalog"
	"molinete/internal/engine"
)

func TestEachPossibleLabelHasARunThatEndsAsItComesTrue(t *testing.T) {
	for _, s := range catalog.All() {
		for _, want := range s.Checks {
			for label, possible := range want.Possible {
				source, flags := scenario(t, s.Name, want.Flags...)
				start, options := boot(t, source, flags...)
				options.Properties, options.Label = []check.Property{}, label
				run := check.Run(t.Context(), start, options).Labelled
				if (run != nil) != possible {
					t.Errorf("%s, %s: %q has a run: %t", s.Name, want.Line, label, run != nil)
				}
				if run != nil && !endsWithLabel(start, run.Flatten(start, run.StemLength()), label) {
					t.Errorf("%s, %s: the run does not end with %q", s.Name, want.Line, label)
				}
			}
		}
	}
}

func endsWithLabel(start *engine.Machine, moves []engine.Move, label string) (met bool) {
	m := start.Clone()
	for _, move := range moves {
		if !m.Allowed(move) {
			return false
		}
		result := m.Apply(move)
		met = result.Effects&engine.Possible != 0 && result.Label == label
	}
	return met
}
