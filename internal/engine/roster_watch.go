package engine

// How the roster learns what an answer was read from, and that it has changed. It listens at the places where a lens
// does, so a built-in that a search can follow needs nothing more.

import (
	"slices"

	"molinete/internal/hw"
)

func (r *roster) touch(p Part, use usage) {
	switch p.Kind {
	case PartRecord:
		follow(r, r.onRecords, p.Key, use)
	case PartThreadCount:
		follow(r, r.onRecords, censusKey, use)
	default:
		if int(p.Key.A) != r.asking {
			r.loseTrack()
		}
	}
}

// loseTrack notes that the answer being given depends on something that is not watched.
func (r *roster) loseTrack() {
	if r != nil && r.asking != NoThread {
		r.unsettled.Put(r.asking, true)
	}
}

func (r *roster) touchMemory(a hw.Addr, use usage) {
	switch {
	case use == reading && r.asking == NoThread:
	case use != reading && int(a.Size)/wordSize > len(r.onWords):
		for word := range r.onWords {
			if word.Overlaps(a) {
				follow(r, r.onWords, word, use)
			}
		}
	default:
		for word := wordOf(a); word.Overlaps(a); word.Pointer += wordSize {
			follow(r, r.onWords, word, use)
		}
	}
}

// follow notes a read by the thread being asked, or outdates those who have read what is now written.
func follow[K comparable](r *roster, watchers map[K][]int16, source K, use usage) {
	if use != reading {
		if ids, watched := watchers[source]; watched {
			for _, id := range ids {
				r.outdate(int(id))
			}
			delete(watchers, source)
		}
		return
	}
	if id := int16(r.asking); id != NoThread && !r.muted {
		if ids := watchers[source]; !slices.Contains(ids, id) {
			watchers[source] = append(ids, id)
		}
	}
}
