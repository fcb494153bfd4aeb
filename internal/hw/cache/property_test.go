package cache

import (
	"bytes"
	"flag"
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// The lines under test straddle a page of main memory.
const (
	testLines = 8
	testBase  = pageSize - testLines/2*LineSize
)

func initial(address uint64) byte { return byte(address * 7 / 3) }

type copyOf struct {
	core int
	line uint64
}

// A model is a system beside what it should hold: flat memory, and the states that its flips have told of.
type model struct {
	system *System
	flat   []byte
	told   map[copyOf]State
}

func (m *model) access(t *rapid.T) {
	size := rapid.IntRange(1, 8).Draw(t, "size")
	offset := rapid.IntRange(0, len(m.flat)-size).Draw(t, "offset")
	request := Request{
		Core: rapid.IntRange(0, 3).Draw(t, "core"), Kind: rapid.SampledFrom([]Kind{Load, Store, Atomic}).Draw(t, "kind"),
		Address: testBase + uint64(offset), Bytes: rapid.SliceOfN(rapid.Byte(), size, size).Draw(t, "bytes"),
		Fill: func(line uint64, into *Data) { copy(into[:], m.flat[line-testBase:]) },
	}
	if rapid.IntRange(0, 9).Draw(t, "patch") == 9 {
		m.system.Patch(request.Address, request.Bytes)
		copy(m.flat[offset:], request.Bytes)
		return
	}
	for _, flip := range m.system.Access(request).Flips {
		at := copyOf{flip.Core, flip.Line}
		if m.told[at] != flip.From {
			t.Fatalf("%+v follows %v", flip, m.told[at])
		}
		m.told[at] = flip.To
	}
	if request.Kind != Load {
		copy(m.flat[offset:], request.Bytes)
	} else if want := m.flat[offset:][:size]; !bytes.Equal(request.Bytes, want) {
		t.Fatalf("loaded %v, want %v", request.Bytes, want)
	}
}

func (m *model) checkLine(t *rapid.T, line uint64) {
	want := Data(m.flat[line-testBase:])
	var valid []State
	for core, cache := range m.system.cores {
		state := Invalid
		if held := cache.find(line); held != nil && held.State != Invalid {
			state, valid = held.State, append(valid, held.State)
			if *held.Data != want {
				t.Fatalf("core %d has a valid copy of %d that is out of date", core, line)
			}
		}
		if told := m.told[copyOf{core, line}]; told != state {
			t.Fatalf("core %d has %d as %v, but the flips say %v", core, line, state, told)
		}
	}
	if len(valid) > 1 && slices.Max(valid) > Shared {
		t.Fatalf("%d has a writer and another holder: %v", line, valid)
	}
	if held := m.system.Memory(line); held != nil && !slices.Contains(valid, Modified) && *held != want {
		t.Fatalf("main memory has lost a write to %d", line)
	}
}

func (m *model) check(t *rapid.T) {
	for i := range uint64(testLines) {
		m.checkLine(t, testBase+i*LineSize)
	}
	for core := range m.system.Cores() {
		used := map[uint64]int{}
		for _, line := range m.system.Lines(core) {
			set := m.system.geometry.setOf(line.Address)
			if used[set]++; used[set] > m.system.geometry.Ways {
				t.Fatalf("set %d of core %d is over-full", set, core)
			}
		}
	}
}

func TestCachesAreCoherentAndClonesIndependent(t *testing.T) {
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		_ = seed.Set("1")
	}
	rapid.Check(t, func(t *rapid.T) {
		geometry := Geometry{Sets: rapid.IntRange(1, 3).Draw(t, "sets"), Ways: rapid.IntRange(1, 3).Draw(t, "ways")}
		models := []*model{{New(geometry), make([]byte, testLines*LineSize), map[copyOf]State{}}}
		for i := range models[0].flat {
			models[0].flat[i] = initial(uint64(i))
		}
		for range 150 {
			m := models[rapid.IntRange(0, len(models)-1).Draw(t, "model")]
			m.access(t)
			if len(models) < 3 && rapid.IntRange(0, 20).Draw(t, "clone") == 20 {
				models = append(models, &model{m.system.Clone(), slices.Clone(m.flat), maps.Clone(m.told)})
			}
			for _, m := range models {
				m.check(t)
			}
		}
	})
}
