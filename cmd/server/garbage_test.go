package main

import "testing"

func TestGarbageIsGivenLessRoomAsTheHeapGrows(t *testing.T) {
	for live, want := range map[uint64]int{0: 700, 20 << 20: 700, 64 << 20: 700, 128 << 20: 300, 200 << 20: 150, 1 << 30: 100} {
		if got := garbagePercent(live); got != want {
			t.Errorf("with %d MiB in use, GOGC is %d, not %d", live>>20, got, want)
		}
	}
}
