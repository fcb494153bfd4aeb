package session

import (
	"math/rand/v2"
	"slices"
	"testing"

	"molinete/internal/course/catalog"
	"molinete/internal/i18n"
)

// stepLab makes a lab's steps as cmd/loadtest does, a student at a time, and gives the size of each frame.
func stepLab(t testing.TB, students int, changesOnly bool, more func() bool) (sizes []int) {
	random, names := rand.New(rand.NewPCG(1, 2)), catalog.Names()
	tabs := make([]*mirror, students)
	for i := range tabs {
		tabs[i] = openDesk(t, scenarioDocument(t, names[i%len(names)])).mirror(i18n.Languages[i%3])
		if changesOnly {
			tabs[i].SendChanges()
		}
	}
	var encoded []byte
	for i := 0; more(); i++ {
		tab := tabs[i%students]
		if d := tab.desk; random.IntN(10) == 0 {
			d.must(d.Back())
		} else if d.Next(random.IntN(6)) != nil {
			d.must(d.Restart())
			d.must(d.Restart())
		}
		encoded = tab.encodeFrame(encoded[:0])
		sizes = append(sizes, len(encoded))
	}
	slices.Sort(sizes)
	return sizes
}

func (m *mirror) encodeFrame(to []byte) []byte {
	m.desk.must(m.session.locked(func() error {
		frame, err := m.frame()
		if err == nil {
			to, err = frame.AppendJSON(to)
		}
		return err
	}))
	return to
}

func TestTheMedianStepChangesUnderAKilobyte(t *testing.T) {
	steps := 0
	sizes := stepLab(t, len(catalog.Names()), true, func() bool { steps++; return steps < 8000 })
	if median := sizes[len(sizes)/2]; median >= 1000 {
		t.Errorf("the median frame has %d bytes", median)
	}
}

// BenchmarkLab has so many students that, as in a real lab, each step finds its session out of the processor's caches.
func BenchmarkLab(b *testing.B) {
	for name, changesOnly := range map[string]bool{"whole": false, "changes": true} {
		b.Run(name, func(b *testing.B) {
			sizes := stepLab(b, 500, changesOnly, b.Loop)
			b.ReportMetric(float64(sizes[len(sizes)/2]), "median-bytes")
		})
	}
}
