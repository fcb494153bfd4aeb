package hardware

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"molinete/internal/engine"
	"molinete/internal/engine/observe"
	"molinete/internal/hw"
	"molinete/internal/hw/cache"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// How much of the machine a View lists.
const (
	maxCores   = 16
	maxLines   = 8 // for each core
	maxCells   = 6 // for each line
	maxEntries = 16
	maxMemory  = 24
	maxBus     = 4
)

// View is the machine as the Machine tab draws it.
type View struct {
	// Buffered is whether the memory model has store buffers.
	Buffered  bool      `json:"buffered"`
	Cores     []Core    `json:"cores"`
	MoreCores int       `json:"more_cores,omitempty"`
	Memory    []Cell    `json:"memory"`
	Bus       []Message `json:"bus"` // of the last move
	// Cycles, and Traffic in messages on the bus, add up the cores that are listed or among the MoreCores.
	Cycles  int64 `json:"cycles"`
	Traffic int64 `json:"traffic"`
}

// Core is one core with the thread on it, which may be NoThread.
type Core struct {
	ID     int     `json:"id"`
	Thread int     `json:"thread"`
	Cycles int64   `json:"cycles"`
	Buffer []Entry `json:"buffer"` // oldest first
	Stale  []Cell  `json:"stale"`
	Lines  []Line  `json:"lines"`
}

// Cell is a variable and the value that some part of the machine has for it.
type Cell struct {
	Name  string `json:"name"`
	Value string `json:"value"`
	Note  string `json:"note,omitempty"`
}

// Entry is a buffered store.
type Entry struct {
	Cell
	MayDrain bool `json:"may_drain"`
}

// Line is a core's copy of a cache line, with those of its variables that have been used.
type Line struct {
	State   string `json:"state"`
	Address string `json:"address"`
	Cells   []Cell `json:"cells"`
	Note    string `json:"note,omitempty"`
	Touched bool   `json:"touched,omitempty"` // by the last move
}

// Message is a signal on the bus.
type Message struct {
	Core int    `json:"core"`
	Kind string `json:"kind"`
	Name string `json:"name"`
	Text string `json:"text"`
}

type painter struct {
	*Tracker
	m     *engine.Machine
	lang  i18n.Lang
	cells map[uint64][]cell // by line
	shown []uint64          // the lines that some core lists
}

// View describes the machine. Where each thread has its own core, those of the threads that are aside are left out.
func (t *Tracker) View(m *engine.Machine, lang i18n.Lang, aside func(thread int) bool) View {
	p := &painter{Tracker: t, m: m, lang: lang, cells: map[uint64][]cell{}}
	view := View{Buffered: m.Config().Model != hw.SC, Cores: []Core{}, Bus: []Message{}}
	view.Cycles, view.Traffic = t.Totals()
	for core, thread := range m.Cores() {
		switch {
		case m.Config().Cores == 0 && aside(thread) && len(m.StoreBuffer(thread).Entries) == 0:
			stats := t.caches.Stats(core)
			view.Cycles, view.Traffic = view.Cycles-stats.Cycles, view.Traffic-stats.Messages
		case len(view.Cores) == maxCores:
			view.MoreCores++
		default:
			view.Cores = append(view.Cores, p.core(core, thread))
		}
	}
	for i := range view.Cores {
		view.Cores[i].Lines = p.lines(view.Cores[i].ID)
	}
	view.Memory = p.memory()
	for _, sent := range t.bus[:min(len(t.bus), maxBus)] {
		text := lang.T("machine."+string(sent.Signal), "core", sent.Core)
		view.Bus = append(view.Bus, Message{Core: sent.Core, Kind: string(sent.Signal), Name: p.nameOf(sent), Text: text})
	}
	return view
}

// nameOf names the line of a message, which for an eviction is not that of the variable being used.
func (p *painter) nameOf(sent transfer) string {
	if sent.Signal != cache.WriteBack {
		return sent.name
	}
	if cells := p.cells[sent.Line]; len(cells) > 0 {
		return cells[0].name
	}
	return fmt.Sprintf("%#x", sent.Line)
}

func (p *painter) core(id, thread int) Core {
	core := Core{ID: id, Thread: thread, Cycles: p.caches.Stats(id).Cycles, Buffer: []Entry{}, Stale: []Cell{}}
	p.gather(id)
	if thread == engine.NoThread {
		return core
	}
	port := p.m.StoreBuffer(thread)
	for i, entry := range port.Entries[:min(len(port.Entries), maxEntries)] {
		mayDrain := p.m.Allowed(engine.Move{Kind: engine.Drain, Thread: thread, Choice: i})
		core.Buffer = append(core.Buffer, Entry{Describe(p.m, entry.Addr, entry.Value), mayDrain})
	}
	for _, stale := range port.Stale[:min(len(port.Stale), maxEntries)] {
		core.Stale = append(core.Stale, Describe(p.m, stale.Addr, stale.Value))
	}
	return core
}

// Describe names an address, and shows bytes that it holds or is to hold.
func Describe(m *engine.Machine, addr hw.Addr, bits uint64) Cell {
	scalar := m.ScalarAt(addr)
	return Cell{Name: m.Place(addr).Name, Value: m.ValueOf(int(addr.Space), scalar, scalar.FromMemory(bits)).String()}
}

// gather notes the live variables that a core has used, so that every copy of their lines lists them.
func (p *painter) gather(core int) {
	if core >= len(p.used) {
		return
	}
	for _, c := range p.used[core] {
		line := cache.LineOf(c.address)
		known := slices.ContainsFunc(p.cells[line], func(other cell) bool { return other.address == c.address })
		if !known && len(p.cells[line]) < maxCells && p.m.PeekBytes(c.addr) != nil {
			p.cells[line] = append(p.cells[line], c)
			slices.SortFunc(p.cells[line], func(a, b cell) int { return cmp.Compare(a.address, b.address) })
		}
	}
}

func (p *painter) lines(core int) []Line {
	held := slices.DeleteFunc(p.caches.Lines(core), func(line cache.Line) bool { return p.cells[line.Address] == nil })
	held = held[:min(len(held), maxLines)]
	slices.SortFunc(held, func(a, b cache.Line) int { return cmp.Compare(a.Address, b.Address) })
	lines := make([]Line, len(held))
	for i, copied := range held {
		lines[i] = Line{
			State: copied.State.String(), Address: "0x" + strconv.FormatUint(copied.Address, 16),
			Touched: p.touched == touch{core, copied.Address},
		}
		lines[i].Cells = make([]Cell, 0, len(p.cells[copied.Address]))
		for _, c := range p.cells[copied.Address] {
			lines[i].Cells = append(lines[i].Cells, p.read(c, copied.Data, copied.State != cache.Invalid))
		}
		if copied.State == cache.Modified || copied.State == cache.Invalid {
			lines[i].Note = p.lang.T("machine.line-" + copied.State.String())
		}
		p.shown = append(p.shown, copied.Address)
	}
	return lines
}

// read shows a cell in a copy of its line. A current copy shows the machine's own value, whatever changed it.
func (p *painter) read(c cell, data *cache.Data, current bool) Cell {
	bits := p.m.Peek(c.addr)
	if bytes := c.within(data); (c.lock || !current) && len(bytes) == int(c.addr.Size) {
		bits = hw.Get(bytes)
	}
	return Cell{Name: c.name, Value: p.m.ValueOf(int(c.addr.Space), c.scalar, c.scalar.FromMemory(bits)).String()}
}

func (p *painter) memory() []Cell {
	slices.Sort(p.shown)
	cells := make([]Cell, 0, len(p.shown)+maxCells)
	for _, line := range slices.Compact(p.shown) {
		for _, c := range p.cells[line] {
			cells = append(cells, p.stored(c))
		}
	}
	for _, c := range p.globals() {
		if !slices.ContainsFunc(cells, func(cell Cell) bool { return cell.Name == c.name }) {
			cells = append(cells, p.stored(c))
		}
	}
	return cells[:min(len(cells), maxMemory)]
}

// stored shows what main memory has for a cell, which a cache may have changed since.
func (p *painter) stored(c cell) Cell {
	line := cache.LineOf(c.address)
	stored, newest := p.caches.Memory(line), p.caches.Newest(line)
	current := stored == nil || newest == nil || slices.Equal(c.within(stored), c.within(newest))
	if current && !c.lock {
		stored = &cache.Data{} // The machine's own value is shown, and the line may never have been fetched.
	}
	shown := p.read(c, stored, current)
	if !current {
		shown.Note = p.lang.T("machine.line-I")
	}
	return shown
}

// globals lists the numbers among the global variables, with the first few of each array and struct.
func (p *painter) globals() []cell {
	var cells []cell
	for _, global := range observe.Shared(p.m, 0, 0) {
		for _, v := range observe.Leaves(p.m, global, maxCells) {
			if v.Type.Kind == isa.KindNumber && len(cells) < maxMemory {
				cells = append(cells, cell{name: v.Name, addr: v.Addr, address: physical(p.m.Place(v.Addr)), scalar: v.Type.Scalar})
			}
		}
	}
	return cells
}
