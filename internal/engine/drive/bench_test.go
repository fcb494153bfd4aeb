package drive_test

import (
	"testing"

	"molinete/internal/engine"
	"molinete/internal/engine/drive"
	"molinete/internal/engine/enginetest"
	"molinete/internal/hw"
)

// BenchmarkCounters runs two threads of ten million count++ each.
func BenchmarkCounters(b *testing.B) {
	for _, model := range []hw.Model{hw.SC, hw.TSO} {
		b.Run(string(model), func(b *testing.B) {
			start := enginetest.Boot(b, engine.Config{Model: model}, enginetest.Threads("int count;",
				"for (int i = 0; i < 10000000; i++) count++;", "for (int i = 0; i < 10000000; i++) count++;"))
			for b.Loop() {
				if drive.Run(b.Context(), start.Clone(), drive.Options{}) != drive.Ended {
					b.Fatal("the run should end")
				}
			}
		})
	}
}
