package space

// The table that finds a state's number. A slot holds the state's 32-bit hash and its number, so a probe seldom reads
// a state that is not the one sought, and growing needs no state at all. A hash's home is in proportion to it, so the
// table grows by half in one sequential pass, and takes the old pages for the new as it goes: it leaves no garbage,
// and is never held twice.

const (
	pageSlots  = 1 << 14
	firstSlots = 1 << 8
)

type table struct {
	pages  [][]uint64
	size   int
	warmth uint64 // keeps the loads of warm from being optimised away
}

func makeSlot(hash uint32, state State) uint64 { return uint64(hash)<<32 | uint64(state+1) }

func (t *table) home(hash uint32) uint { return uint(uint64(hash) * uint64(t.size) >> 32) }

func (t *table) slot(at uint) *uint64 { return &t.pages[at/pageSlots][at%pageSlots] }

func (t *table) after(at uint) uint {
	if at++; at == uint(t.size) {
		return 0
	}
	return at
}

func (t *table) clear() {
	if t.size == 0 {
		t.pages, t.size = [][]uint64{make([]uint64, firstSlots)}, firstSlots
	}
	for _, page := range t.pages {
		clear(page)
	}
}

// warm reads the slots that are about to be probed, so that the processor waits for all of them at once.
func (t *table) warm(hashes []uint32) {
	var sum uint64
	for _, hash := range hashes {
		sum += *t.slot(t.home(hash))
	}
	t.warmth = sum
}

func (t *table) holds(states int) bool { return 4*states <= 3*t.size }

// nextSize grows quickly while the table is small, since each growth moves every slot.
func (t *table) nextSize() int {
	if t.size < 16*pageSlots {
		return 4 * t.size
	}
	return (t.size + t.size/2) / pageSlots * pageSlots
}

func (t *table) grow() {
	old := t.pages
	t.size = t.nextSize()
	t.pages = make([][]uint64, (t.size+pageSlots-1)/pageSlots)
	var spare [][]uint64
	provide := func(page uint) {
		if last := len(spare) - 1; last >= 0 {
			t.pages[page], spare = spare[last], spare[:last]
		} else {
			t.pages[page] = make([]uint64, min(t.size, pageSlots))
		}
	}
	for _, page := range old {
		for _, slot := range page {
			for at := t.home(uint32(slot >> 32)); slot != 0; at = t.after(at) {
				if t.pages[at/pageSlots] == nil {
					provide(at / pageSlots)
				}
				if free := t.slot(at); *free == 0 {
					*free, slot = slot, 0
				}
			}
		}
		if clear(page); len(page) == pageSlots {
			spare = append(spare, page)
		}
	}
	for page := range t.pages {
		if t.pages[page] == nil {
			provide(uint(page))
		}
	}
}

// settle adds a state that is known to be new.
func (t *table) settle(hash uint32, state State) {
	at := t.home(hash)
	for *t.slot(at) != 0 {
		at = t.after(at)
	}
	*t.slot(at) = makeSlot(hash, state)
}
