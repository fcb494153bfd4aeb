package hw

import (
	"bytes"
	"slices"
	"testing"

	"molinete/internal/isa"
)

func word(global int) Addr { return At(0, isa.GlobalPointer(global), 4) }

func drainable(p *StoreBuffer, model Model) []int {
	var entries []int
	for i := range p.Entries {
		if p.MayDrain(model, i) {
			entries = append(entries, i)
		}
	}
	return entries
}

func TestWhichStoresMayDrain(t *testing.T) {
	var p StoreBuffer
	for _, global := range []int{0, 1, 0, 2} {
		p.Push(Entry{Addr: word(global)})
	}
	if got := drainable(&p, TSO); !slices.Equal(got, []int{0}) {
		t.Errorf("tso: %v", got)
	}
	if got := drainable(&p, PSO); !slices.Equal(got, []int{0, 1, 3}) {
		t.Errorf("pso: %v", got)
	}
}

func TestAReleaseOutlivesTheStoreThatItFollowed(t *testing.T) {
	var p StoreBuffer
	p.Push(Entry{Addr: word(0)})
	p.Push(Entry{Addr: word(1)})
	p.Seal()
	p.Push(Entry{Addr: word(2)})
	p.Take(1)
	if got := drainable(&p, PSO); !slices.Equal(got, []int{0}) {
		t.Errorf("the later store may pass: %v", got)
	}
}

func TestALoadSeesBufferedStoresOfOtherWidths(t *testing.T) {
	var p StoreBuffer
	p.Push(Entry{Addr: word(0), Value: 0x04030201})
	p.Push(Entry{Addr: At(0, isa.GlobalPointer(0).Plus(1), 1), Value: 0xff})
	if _, exact := p.Forward(word(0)); exact {
		t.Error("the older, whole store was forwarded")
	}
	data := bytes.Repeat([]byte{9}, 6)
	if p.Overlay(At(0, isa.GlobalPointer(0), 6), data); !bytes.Equal(data, []byte{1, 0xff, 3, 4, 9, 9}) {
		t.Errorf("got %v", data)
	}
}

func TestStaleValues(t *testing.T) {
	values := func(p *StoreBuffer) (all []uint64) {
		for _, s := range p.StaleAt(word(0)) {
			all = append(all, s.Value)
		}
		return all
	}
	p := &StoreBuffer{Listening: true}
	for old := range uint64(5) {
		p.Remember(word(0), old, 3)
	}
	p.Remember(word(1), 7, 3)
	if got := values(p); !slices.Equal(got, []uint64{2, 3, 4}) {
		t.Errorf("the oldest should go first: %v", got)
	}
	if got := p.ReadStale(word(0), 1); got != 3 || !slices.Equal(values(p), []uint64{3, 4}) {
		t.Errorf("read %d, leaving %v", got, values(p))
	}
	if p.Forget(word(0)); len(values(p)) > 0 || len(p.StaleAt(word(1))) != 1 {
		t.Errorf("only those of one address should go: %v", p.Stale)
	}
}
