package check_test

import (
	"encoding/json"
	"fmt"
	"os"
	"testing"

	"molinete/internal/check"
)

// BenchmarkModels checks each program of bench/ at both sizes, without the cost of starting and compiling.
func BenchmarkModels(b *testing.B) {
	var models []struct {
		Name, Size string
		Defines    map[string]int
		Molinete   []string
	}
	text, err := os.ReadFile("../../bench/models.json")
	if err != nil || json.Unmarshal(text, &models) != nil {
		b.Fatal("cannot read models.json: ", err)
	}
	for _, model := range models {
		b.Run(model.Name+"/"+model.Size, func(b *testing.B) {
			source, err := os.ReadFile("../../bench/" + model.Name + ".c")
			if err != nil {
				b.Fatal(err)
			}
			args := model.Molinete
			for name, value := range model.Defines {
				args = append(args, "-D", fmt.Sprintf("%s=%d", name, value))
			}
			m, options := boot(b, string(source), args...)
			for b.Loop() {
				report := check.Run(b.Context(), m, options)
				if !report.Complete || report.Has(check.Violated) {
					b.Fatal("the search should finish and find nothing")
				}
				b.ReportMetric(float64(report.States), "states")
			}
		})
	}
}
