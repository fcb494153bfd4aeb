package scene

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"molinete/internal/engine"
	"molinete/internal/engine/observe"
)

func (r *run) wantBoard(want string) *Garden {
	r.t.Helper()
	g := picture[Garden](r)
	if got := g.Counted.Value + " " + g.Relation + " " + g.Inside.Value; got != want {
		r.t.Fatalf("the board says %s, want %s", got, want)
	}
	return g
}

func TestALostUpdatePausesAndRingsTheVisitor(t *testing.T) {
	r := scenario(t, "garden", "")
	r.step(A, A, B, B).wantBoard("0 … 2")
	if r.step(A); r.story.Pauses() || r.callout() != "" {
		t.Error("the first store loses nothing")
	}
	g := r.step(B).wantBoard("1 ≠ 2")
	if !r.story.Pauses() || !strings.Contains(r.view().Callout.Text, "read 0, so both write 1") {
		t.Errorf("pauses %v, with callout %+v", r.story.Pauses(), r.view().Callout)
	}
	if east := g.Gates[1]; east.Name != "East turnstile" || !slices.Equal(east.Uncounted, []int{0}) || !east.Write.Lost {
		t.Errorf("got %+v", east)
	}
	if r.step(A, A); r.story.Pauses() || r.callout() != "" {
		t.Error("the callout outlasts the next read")
	}
}

func TestABufferedStoreIsNotOnTheBoardUntilItDrains(t *testing.T) {
	r := scenario(t, "garden", "-model tso")
	if g := r.step(A, A, A).wantBoard("0 … 1"); !g.Gates[0].Write.Buffered {
		t.Error("the store is not drawn as buffered")
	}
	if g := r.drain(A).wantBoard("1 = 1"); g.Gates[0].Write.Buffered {
		t.Error("the store is still drawn as buffered")
	}
}

func TestADrainCanLoseUpdates(t *testing.T) {
	r := scenario(t, "garden", "-model tso").step(B, B, B).step(A, A, A, A, A, A).drain(A).drain(A)
	r.wantBoard("2 ≠ 3")
	if g := r.drain(B).wantBoard("1 ≠ 3"); g.Lost != 2 || !strings.Contains(r.view().Callout.Text, "lands on top of 2") {
		t.Errorf("lost %d: %+v", g.Lost, r.view().Callout)
	}
}

func TestTheGardenAgreesWithMemoryAtEveryStep(t *testing.T) {
	for seed, model := range slices.Repeat([]string{"sc", "tso", "pso", "weak"}, 5) {
		r := scenario(t, "garden", "-model "+model, "VISITORS 20", "VISITORS 8")
		r.randomly(uint64(seed), 1000, func() {
			g, ringed := picture[Garden](r), 0
			for _, gate := range g.Gates {
				ringed += len(gate.Uncounted)
			}
			if count := observe.Shared(r.m, 0, 0)[0].Value.String(); g.Counted.Value != count || ringed != g.Lost {
				t.Fatalf("seed %d: count is %s, but the picture has %+v", seed, count, g)
			}
		})
		if g := picture[Garden](r); g.Inside.Value != "16" || g.Counted.Value != strconv.Itoa(16-g.Lost) {
			t.Errorf("seed %d ends with %+v", seed, g)
		}
	}
}

func TestTheGardenShowsItsMutex(t *testing.T) {
	r := scenario(t, "garden-mutex", "").until(A, engine.EventAcquire).finish(B)
	if gates := picture[Garden](r).Gates; gates[0].Lock != "held" || gates[1].Note != "waits on lock" {
		t.Errorf("got %+v", gates)
	}
	r.randomly(1, 1000, func() {
		if r.story.Pauses() {
			t.Fatal("an update was lost under the mutex")
		}
	}).wantBoard("40 = 40")
}

func TestTheGardenFollowsEdits(t *testing.T) {
	r := scenario(t, "garden", "", "int count;", "int total = 5;", "count++", "total++", ", count)", ", total)", "(count ==", "(total ==",
		"VISITORS 20", "VISITORS 2", "  pthread_join(west", "  pthread_create(&east, 0, turnstile, 0);\n  pthread_join(west")
	if g := r.wantBoard("5 = 5"); len(g.Gates) != 3 || g.Gates[2].Queue != 2 {
		t.Errorf("got %+v", g.Gates)
	}
	if g := r.finish(C).wantBoard("7 = 7"); g.Gates[2].Queue != 0 || g.Gates[2].State != Done {
		t.Errorf("got %+v", g.Gates[2])
	}
	picture[Hall](scenario(t, "garden", "", "count++;", "count--;"))
}

func TestARunThatStopsAddingLeavesTheGarden(t *testing.T) {
	r := pasted(t, `long n;
		void *add(void *arg) { for (int i = 0; i < 3000; i++) n++; n = 0; return 0; }
		int main() { pthread_t a, b; pthread_create(&a, 0, add, 0); pthread_create(&b, 0, add, 0); pthread_join(b, 0); }`)
	r.step(A, A).wantBoard("1 = 1")
	picture[Hall](r.finish(A))
}

func TestAFailedCompareAndSwapLosesNothing(t *testing.T) {
	r := scenario(t, "garden", "", "count++;", "int old; do old = count; while (compare_and_swap(&count, old, old + 1) != old);")
	r.step(A, A, B, B, A, B).wantBoard("1 … 2")
	r.step(B, B).wantBoard("2 = 2")
}
