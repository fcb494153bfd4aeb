package session

import (
	"math/rand/v2"
	"testing"
	"time"

	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/session/history"
	"molinete/internal/session/saved"
)

const longRunSteps = 100_000

func longRun(t testing.TB, scenario string, model hw.Model, defines map[string]string) *desk {
	doc := scenarioDocument(t, scenario)
	doc.Machine.Model, doc.Defines = model, defines
	d := openDesk(t, doc)
	d.must(d.drive(func() error {
		for d.run.Now().Step < longRunSteps {
			move, ok := d.run.Picked()
			if !ok {
				return ErrOver
			}
			d.must(d.make(move))
		}
		return nil
	}))
	return d
}

// BenchmarkJump seeks to random steps of a 100,000-step run, and makes the view that a page would be sent.
func BenchmarkJump(b *testing.B) {
	for name, open := range map[string]func(testing.TB) *desk{
		"garden":       func(t testing.TB) *desk { return longRun(t, "garden", hw.TSO, map[string]string{"VISITORS": "50000"}) },
		"philosophers": func(t testing.TB) *desk { return longRun(t, "philosophers-ordered", hw.SC, nil) },
	} {
		b.Run(name, func(b *testing.B) {
			d, random := open(b), rand.New(rand.NewPCG(1, 2))
			var slowest time.Duration
			for b.Loop() {
				began := time.Now()
				d.must(d.Seek(random.IntN(longRunSteps)))
				d.must(d.Inspect(func(*history.Run) { _, _ = d.Session.view(i18n.English) }))
				slowest = max(slowest, time.Since(began))
			}
			b.ReportMetric(slowest.Seconds()*1000, "worst-ms")
		})
	}
}

// BenchmarkReopen replays a 100,000-step run, as a reload or a shared link does.
func BenchmarkReopen(b *testing.B) {
	d := longRun(b, "garden", hw.TSO, map[string]string{"VISITORS": "50000"})
	doc := d.saved()
	for b.Loop() {
		d.must(d.Open(b.Context(), doc))
	}
	b.ReportMetric(float64(len(encode(b, saved.Document{Moves: doc.Moves})))/longRunSteps, "bytes/step")
}
