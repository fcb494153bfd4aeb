package session

import (
	"errors"
	"log/slog"
	"math/rand/v2"
	"testing"
	"time"

	"molinete/internal/limits/turns"
	"molinete/internal/session/saved"
)

func hostedDesk(t *testing.T, host *Host, doc saved.Document) *desk {
	host.Log = slog.New(slog.DiscardHandler)
	d := &desk{host.NewSession(), t}
	t.Cleanup(d.Close)
	d.must(d.Open(t.Context(), doc))
	return d
}

func TestADormantSessionComesBackTheSame(t *testing.T) {
	diverging := scenarioDocument(t, "garden")
	diverging.Moves = []saved.Move{"0s", "9s"}
	random := rand.New(rand.NewPCG(1, 2))
	for _, doc := range []saved.Document{scenarioDocument(t, "garden"), scenarioDocument(t, "peterson"), diverging} {
		d := openDesk(t, doc)
		for range 5 {
			shown, document := encode(t, d.view()), encode(t, d.saved())
			d.sleepIfIdle()
			expect(t, "the document while dormant", encode(t, d.saved()), document)
			expect(t, "the number dormant", d.host.Usage().Dormant, 1)
			expect(t, "the view on waking", encode(t, d.view()), shown)
			expect(t, "the document on waking", encode(t, d.saved()), document)
			d.wander(random)
		}
	}
}

func TestAnIdleSessionLeavesMemoryAndAStepBringsItBack(t *testing.T) {
	host := &Host{Idle: 10 * time.Millisecond}
	d := hostedDesk(t, host, scenarioDocument(t, "garden"))
	d.steps("AB")
	for deadline := time.Now().Add(time.Minute); host.Usage().Dormant == 0; time.Sleep(time.Millisecond) {
		expect(t, "whether it is overdue", time.Now().After(deadline), false)
	}
	expect(t, "whether it holds under 16 KiB", host.Usage().Bytes < 16<<10, true)
	frame := d.until(func() error { return d.Step(1) }, paused)
	expect(t, "the number of moves", len(frame.Moves.Add), 6)
	d.Close()
	expect(t, "what the host holds", host.Usage(), Usage{})
}

const largeProgram = "char big[4 << 20];\nvoid *a(void *_) { for (;;) big[0]++; }\nvoid *b(void *_) { big[1]++; }" + twoThreads

func TestLargeSessionsTakeTurnsInMemoryAndSmallOnesStay(t *testing.T) {
	host := &Host{Memory: 20 << 20}
	small := hostedDesk(t, host, scenarioDocument(t, "garden"))
	var large []*desk
	for range 6 {
		large = append(large, hostedDesk(t, host, saved.Document{Source: headers + largeProgram}))
	}
	for _, d := range large {
		small.steps("A")
		d.steps("AAA")
		expect(t, "whether the budget is kept", host.Usage().Bytes <= host.Memory, true)
		expect(t, "whether the small session is awake", small.awake.Load(), true)
		expect(t, "the step", d.view().Step, 6)
	}
}

func TestAFullHostRefusesOnlyLargeRuns(t *testing.T) {
	d := hostedDesk(t, &Host{Memory: 1}, scenarioDocument(t, "garden"))
	err := d.Open(t.Context(), saved.Document{Source: headers + largeProgram})
	expect(t, "whether the large run was refused", errors.Is(err, turns.ErrShortOfMemory), true)
	d.steps("AB")
	d.must(d.Open(t.Context(), scenarioDocument(t, "peterson")))
}
