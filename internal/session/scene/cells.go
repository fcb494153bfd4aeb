package scene

// The shared data that is worth showing: what the threads used in the rehearsal, and what the run has used lately.

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"molinete/internal/engine"
	"molinete/internal/engine/observe"
	"molinete/internal/engine/sys"
	"molinete/internal/hw"
	"molinete/internal/isa"
	"molinete/internal/session/meaning"
)

const mostPlaces = 48

type recentPlace struct {
	engine.Place
	at int
}

// recentPlaces remembers the places that were used last.
type recentPlaces struct {
	list  []recentPlace
	clock int
}

func (r recentPlaces) clone() recentPlaces { return recentPlaces{slices.Clone(r.list), r.clock} }

func (r *recentPlaces) touch(e *engine.Event) {
	if !showable(e.Place) {
		return
	}
	r.clock++
	oldest := 0
	for i := range r.list {
		if sameStart(r.list[i].Addr, e.Place.Addr) {
			r.list[i] = recentPlace{e.Place, r.clock}
			return
		}
		if r.list[i].at < r.list[oldest].at {
			oldest = i
		}
	}
	if len(r.list) < mostPlaces {
		r.list = append(r.list, recentPlace{e.Place, r.clock})
	} else {
		r.list[oldest] = recentPlace{e.Place, r.clock}
	}
}

func sameStart(a, b hw.Addr) bool { return a.Pointer == b.Pointer && a.Space == b.Space }

// showable leaves out the library's own data, and handles such as a pthread_t.
func showable(p engine.Place) bool {
	if p.Addr.Pointer == 0 || strings.HasPrefix(p.Name, "__") {
		return false
	}
	if p.Type == nil {
		return p.Addr.Size > 0
	}
	_, isSync := sys.KindOf(p.Type)
	return isSync || p.Type.Kind == isa.KindNumber || p.Type.Kind == isa.KindPointer
}

func exists(m *engine.Machine, a hw.Addr) bool {
	a.Size = max(a.Size, 1)
	return len(m.PeekBytes(a)) > 0
}

// sharedPlaces keeps to objects that existed before the rehearsal, since later ones may be others in the real run.
func sharedPlaces(r *rehearsal) []engine.Place {
	var places []engine.Place
	for _, e := range r.events {
		known := func(p engine.Place) bool { return sameStart(p.Addr, e.Place.Addr) }
		if e.Thread > 0 && len(places) < mostPlaces && showable(e.Place) && !slices.ContainsFunc(places, known) &&
			exists(r.start, e.Place.Addr) {
			places = append(places, e.Place)
		}
	}
	return places
}

// placedCell is a Cell with what is needed to choose and order cells.
type placedCell struct {
	Cell
	place    engine.Place
	usedAt   int  // 0 if the run has not used it lately
	foreseen bool // threads used it in the rehearsal
	holders  []int
}

// readCells gives the cells in the order of their addresses.
func (f *frame) readCells() []placedCell {
	cells := make([]placedCell, 0, max(len(f.story.places.list), len(f.plan.places)))
	for _, p := range f.story.places.list {
		cells = append(cells, placedCell{place: p.Place, usedAt: p.at})
	}
	for _, p := range append(slices.Clip(f.plan.places), meaning.KernelSemaphores(f.m)...) {
		if i := slices.IndexFunc(cells, func(c placedCell) bool { return sameStart(c.place.Addr, p.Addr) }); i >= 0 {
			cells[i].foreseen = true
		} else {
			cells = append(cells, placedCell{place: p, foreseen: true})
		}
	}
	cells = slices.DeleteFunc(cells, func(c placedCell) bool { return !exists(f.m, c.place.Addr) })
	slices.SortFunc(cells, func(a, b placedCell) int { return a.place.Addr.Compare(b.place.Addr) })
	names := map[string]int{}
	for i := range cells {
		f.read(&cells[i])
		// Each process has its own globals, and each thread its own locals, under the same names.
		name := cells[i].Name
		if names[name]++; names[name] > 1 {
			cells[i].Name += " #" + strconv.Itoa(names[name])
		}
	}
	return cells
}

var cellKinds = map[sys.SyncKind]string{
	sys.Semaphore: "semaphore", sys.Mutex: "lock", sys.SpinLock: "lock", sys.ReadWriteLock: "lock", sys.Monitor: "lock",
}

func (f *frame) read(c *placedCell) {
	a := c.place.Addr
	c.Cell = Cell{Name: c.place.Name, Kind: "variable"}
	var waiters []int
	if sync, ok := sys.Inspect(f.m, c.place.Type, a); ok {
		c.Kind, c.Value, waiters = cmp.Or(cellKinds[sync.Kind], "condition"), strconv.Itoa(sync.Value), sync.Waiters
		if sync.Kind != sys.Semaphore || f.plan.locks[a] {
			c.holders = sync.Holders
		}
		if contents := meaning.Contents(sync); contents != "" {
			c.Kind, c.Value = "variable", contents
		}
	} else {
		if a.Size == 0 {
			a.Size = int32(c.place.Type.Size)
		}
		c.Value, c.Copies = meaning.WithLetter(c.place.Type, f.valueText(a, f.m.Peek(a))), f.copies(a)
		if slices.ContainsFunc(f.graph, func(w observe.Waiting) bool { return sameStart(w.Wait.Addr, a) }) {
			waiters = f.m.Waiters(a)
		}
	}
	c.Holders, c.Waiters = crowdOf(c.holders), crowdOf(waiters)
}

func (f *frame) valueText(a hw.Addr, bits uint64) string {
	scalar := f.m.ScalarAt(a)
	return f.m.ValueOf(int(a.Space), scalar, scalar.FromMemory(bits)).String()
}

func (f *frame) copies(a hw.Addr) []Copy {
	const most = 4
	var copies []Copy
	add := func(id int, kind string, bits uint64) {
		if len(copies) < most {
			value := f.valueText(a, bits)
			text := f.Lang.T("scene.copy-"+kind, "thread", engine.ThreadName(id), "value", value)
			copies = append(copies, Copy{Thread: id, Kind: kind, Value: value, Text: text})
		}
	}
	for id := range f.m.Threads() {
		for _, entry := range f.m.StoreBuffer(id).Entries {
			if entry.Addr == a {
				add(id, "buffered", entry.Value)
			}
		}
	}
	for id := range f.m.Threads() {
		for _, stale := range f.m.StoreBuffer(id).StaleAt(a) {
			add(id, "stale", stale.Value)
		}
	}
	return copies
}

// placeName is the name of the cell at an address, or else the machine's name for it.
func (f *frame) placeName(a hw.Addr) string {
	if i := slices.IndexFunc(f.cells, func(c placedCell) bool { return sameStart(c.place.Addr, a) }); i >= 0 {
		return f.cells[i].Name
	}
	return f.m.Place(a).Name
}

// locksOf names the locks that a thread holds.
func (f *frame) locksOf(id int) []string {
	var names []string
	for i := range f.cells {
		if slices.Contains(f.cells[i].holders, id) {
			names = append(names, f.cells[i].Name)
		}
	}
	return names
}

// syncCells lists the locks, semaphores and conditions, other than some that the scene draws in its own way.
func (f *frame) syncCells(except ...hw.Addr) []Cell {
	cells := []Cell{}
	for _, c := range f.cells {
		if c.Kind != "variable" && !slices.Contains(except, c.place.Addr) {
			cells = append(cells, c.Cell)
		}
	}
	return cells
}

// splitIndex takes "q.items[3].size" apart into "q.items", 3 and ".size".
func splitIndex(name string) (array string, index int, rest string, ok bool) {
	array, after, found := strings.Cut(name, "[")
	if !found {
		return name, 0, "", false
	}
	digits, rest, _ := strings.Cut(after, "]")
	index, err := strconv.Atoi(digits)
	if err != nil {
		return name, 0, "", false
	}
	return array, index, rest, true
}
