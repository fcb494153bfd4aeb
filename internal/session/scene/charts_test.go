package scene

import (
	"fmt"
	"slices"
	"testing"

	"molinete/internal/engine"
	"molinete/internal/engine/sys"
)

func TestAReadInsideAWriteOverlapsIt(t *testing.T) {
	r := scenario(t, "registers", "").step(A, B)
	if chart := picture[Chart](r); chart.Registers[0] != (Gauge{"r", "regular, 0 to 3", "0→1"}) || !chart.Lanes[1].Bars[0].Open {
		t.Errorf("%+v", chart)
	}
	chart := picture[Chart](r.step(B, A, B, B))
	want := []Bar{
		{Key: 1, Kind: "write", Name: "r", Text: "write 1", From: 0, To: 3},
		{Key: 2, Kind: "read", Name: "r", Text: "read 0", From: 1, To: 2, Overlaps: true},
		{Key: 5, Kind: "read", Name: "r", Text: "read 1", From: 4, To: 5},
	}
	if got := slices.Concat(chart.Lanes[0].Bars, chart.Lanes[1].Bars); !slices.Equal(got, want) {
		t.Errorf("got %+v", got)
	}
}

func TestIntervalsStayOnTheChart(t *testing.T) {
	r := scenario(t, "bakery-safe-registers", "")
	r.randomly(1, 300, func() {
		chart := picture[Chart](r)
		for _, lane := range chart.Lanes {
			for _, bar := range lane.Bars {
				if bar.From < -1 || bar.From >= bar.To || bar.To > chart.Moments {
					t.Fatalf("%+v in %d moments", bar, chart.Moments)
				}
			}
		}
	})
}

// memoryOrder spells the accesses as memory saw them, with a ! on each that went early.
func memoryOrder(r *run) string {
	orders, words := picture[Orders](r), map[int]string{}
	for _, strand := range orders.Strands {
		for _, a := range strand.Accesses {
			if words[a.Key] = a.Verb + " " + a.Text; a.Early {
				words[a.Key] += "!"
			}
		}
	}
	var seen []string
	for _, key := range orders.Memory {
		seen = append(seen, words[key])
	}
	return fmt.Sprint(seen)
}

func ordered(t *testing.T, name, flags string) *run {
	t.Helper()
	given := scenario(t, name, "")
	return program(t, given.m.Program().Files[0].Text, "order", flags)
}

func TestMemorySeesAccessesInItsOwnOrder(t *testing.T) {
	for want, r := range map[string]*run{
		"[store x = 42 load y = 0]":  scenario(t, "early-load", "-model sc").step(A, A),
		"[load y = 0!]":              scenario(t, "early-load", "").step(A, A),
		"[load y = 0! store x = 42]": scenario(t, "early-load", "").step(A, A).drain(A),
		"[load ready = 0]":           ordered(t, "message-passing", "-model pso").step(B, B, B, A, A),
	} {
		if got := memoryOrder(r); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestAStoreMayPassAStoreAndAStaleLoadALoad(t *testing.T) {
	r := ordered(t, "message-passing", "-model pso").step(A, A)
	r.apply(r.m.DrainMoves(A, nil)[1])
	if got := memoryOrder(r.drain(A)); got != "[store ready = 1! store data = 42]" {
		t.Error(got)
	}
	r = ordered(t, "stale-read", "-model weak").finish(A).step(B)
	r.apply(engine.Move{Thread: B, Choice: 1})
	if got := memoryOrder(r); got != "[load data = 0! store data = 42 store ready = 1 load ready = 1]" {
		t.Error(got)
	}
}

func TestTheHallSaysWhatTheKernelKnows(t *testing.T) {
	for want, r := range map[string]*run{
		"parked":                  scenario(t, "park-lock", "").until(B, engine.EventEnter).finish(A),
		"waits on state":          scenario(t, "futex-lock", "").until(B, engine.EventEnter).finish(A),
		"deadline in 2 ticks":     scenario(t, "fischer", "").until(A, sys.EventDeadline),
		"2 ticks of pause left":   scenario(t, "fischer", "").until(A, sys.EventTick),
		"waits for B to receive":  scenario(t, "rendezvous", "").step(A),
		"has no core, priority 0": scenario(t, "priority-inversion", "").until(A, engine.EventSpawn).step(B),
	} {
		if got := picture[Hall](r).Actors[A].Status; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestMessagesHangOnTheWall(t *testing.T) {
	for want, r := range map[string]*run{
		"inbox of B [A:1]":                scenario(t, "rendezvous", "").step(A),
		"box [1]":                         scenario(t, "mailbox-lock", ""),
		"queue 1 (type:data) [1:10 2:20]": scenario(t, "message-queue", "").finish(A),
	} {
		if slate := picture[Hall](r).Slates[0]; slate.Name+" "+slate.Cells[0].Value != want {
			t.Errorf("got %+v, want %s", slate, want)
		}
	}
	if r := scenario(t, "message-deadlock", "").finish(A, B); !slices.Equal(r.view().Cycle.Threads, []int{A, B}) {
		t.Errorf("%+v", r.view())
	}
}
