package check_test

import (
	"testing"

	"molinete/internal/check"
	"molinete/internal/course/catalog"
)

// BenchmarkCatalogue compiles each scenario and checks its default properties on its own machine.
func BenchmarkCatalogue(b *testing.B) {
	for _, scenario := range catalog.All() {
		b.Run(scenario.Name, func(b *testing.B) {
			for b.Loop() {
				m, options := boot(b, scenario.Source, scenario.Machine...)
				report := check.Run(b.Context(), m, options)
				if !report.Complete || report.Has(check.Unknown) {
					b.Fatal("the search should finish with a verdict on every property")
				}
				b.ReportMetric(float64(report.States), "states")
			}
		})
	}
}
