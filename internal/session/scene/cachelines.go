package scene

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/hw"
)

const cacheLineSize = 64

// contendedLine is a cache line with false sharing: threads keep writing variables of their own that lie in it.
type contendedLine struct {
	number  uint64
	writer  int
	changes int // of writer
}

func writesMemory(e *engine.Event) bool {
	return e.Kind == engine.EventStore && !e.Buffered || (e.Kind == engine.EventDrain || e.Kind == engine.EventUpdate) && !e.Failed
}

func contendedLines(r *rehearsal) []contendedLine {
	const manyWrites, mostLines = 4, 8
	type use struct{ owner, writes int }
	uses, owners := map[hw.Addr]use{}, map[uint64]int{}
	for _, e := range r.events {
		if u := uses[e.Place.Addr]; e.Thread > 0 && u.owner != 0 && u.owner != e.Thread {
			uses[e.Place.Addr] = use{owner: engine.NoThread}
		} else if e.Thread > 0 && writesMemory(e) {
			uses[e.Place.Addr] = use{e.Thread, u.writes + 1}
		} else if e.Thread > 0 {
			uses[e.Place.Addr] = use{e.Thread, u.writes}
		}
	}
	var lines []contendedLine
	for _, e := range r.events {
		u, line := uses[e.Place.Addr], contendedLine{number: e.Place.Address / cacheLineSize, writer: engine.NoThread}
		if u.owner != e.Thread || u.writes < manyWrites || e.Place.Addr.Space != 0 {
			continue
		}
		if first := owners[line.number]; first == 0 {
			owners[line.number] = u.owner
		} else if first != u.owner && len(lines) < mostLines && !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	return lines
}

func (s *Story) observeLines(e *engine.Event) {
	for i := range s.lines {
		if line := &s.lines[i]; writesMemory(e) && line.number == e.Place.Address/cacheLineSize {
			if line.writer != e.Thread && line.writer != engine.NoThread {
				line.changes++
			}
			line.writer = e.Thread
		}
	}
}
