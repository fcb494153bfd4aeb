package cache

import (
	"fmt"
	"strings"
	"testing"
)

func describe(result Result) string {
	words := []string{map[bool]string{true: "hit", false: "miss"}[result.Hit]}
	for _, m := range result.Messages {
		words = append(words, fmt.Sprintf("%d:%s", m.Core, m.Signal))
	}
	for _, f := range result.Flips {
		words = append(words, fmt.Sprintf("%d:%v>%v", f.Core, f.From, f.To))
	}
	for _, line := range result.Evicted {
		words = append(words, fmt.Sprint("evicts@", line.Address))
	}
	return fmt.Sprint(strings.Join(words, " "), " ", result.Cycles)
}

func TestTheProtocolStepByStep(t *testing.T) {
	s := New(Geometry{Sets: 2, Ways: 2})
	for i, step := range []struct {
		core    int
		kind    Kind
		address uint64
		want    string
	}{
		{0, Load, 0, "miss 0:BusRd 0:I>E 100"},
		{0, Store, 8, "hit 0:E>M 4"},
		{1, Load, 0, "miss 1:BusRd 0:Flush 0:M>S 1:I>S 40"},
		{2, Load, 0, "miss 2:BusRd 2:I>S 100"},
		{1, Store, 0, "hit 1:BusUpgr 0:S>I 2:S>I 1:S>M 20"},
		{0, Atomic, 0, "miss 0:BusRdX 1:Flush 1:M>I 0:I>M 60"},
		{0, Load, 128, "miss 0:BusRd 0:I>E 100"},
		{0, Load, 64, "miss 0:BusRd 0:I>E 100"}, // the other set
		{0, Load, 0, "hit 4"},
		{0, Load, 256, "miss 0:BusRd 0:E>I 0:I>E evicts@128 100"},
		{0, Load, 384, "miss 0:WriteBack 0:BusRd 0:M>I 0:I>E evicts@0 120"},
		{1, Store, 384, "miss 1:BusRdX 0:E>I 1:I>M 100"},
		{0, Load, 0, "miss 0:BusRd 0:I>E 100"}, // the invalid line goes, though 256 is older
		{0, Load, 256, "hit 4"},
		{0, Load, 62, "hit 8"}, // two lines
	} {
		got := describe(s.Access(Request{Core: step.core, Kind: step.kind, Address: step.address, Bytes: make([]byte, 4)}))
		if got != step.want {
			t.Fatalf("step %d: got %q, want %q", i, got, step.want)
		}
	}
	s.Spend(1, CostFence)
	if got, want := s.Stats(1), (Stats{Cycles: 190, Hits: 1, Misses: 2, Messages: 4}); got != want {
		t.Errorf("core 1 has %+v, want %+v", got, want)
	}
}

func TestOutOfDateCopiesKeepTheirValues(t *testing.T) {
	s := New(Default)
	s.Access(Request{Core: 0, Bytes: []byte{0}, Fill: func(_ uint64, into *Data) { into[0] = 5 }})
	s.Access(Request{Core: 1, Kind: Store, Bytes: []byte{6}})
	got := [...]byte{s.Lines(0)[0].Data[0], s.Lines(1)[0].Data[0], s.Memory(0)[0], s.Newest(0)[0]}
	if got != [...]byte{5, 6, 5, 6} {
		t.Errorf("the reader, the writer, main memory and a load have %v", got)
	}
}

func BenchmarkContendedLine(b *testing.B) {
	s, bytes, core := New(Default), make([]byte, 4), 0
	for b.Loop() {
		core = 1 - core
		s.Access(Request{Core: core, Kind: Store, Bytes: bytes})
	}
}
