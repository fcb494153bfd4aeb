package view

import (
	"slices"
	"strconv"
	"strings"

	"molinete/internal/engine"
	"molinete/internal/engine/observe"
	"molinete/internal/engine/sys"
	"molinete/internal/hw"
	"molinete/internal/isa"
	"molinete/internal/session/hardware"
	"molinete/internal/session/history"
	"molinete/internal/session/meaning"
	"molinete/internal/session/narrate"
)

// How much of the program's data a view lists.
const (
	maxRows      = 60 // of variables, and again of locks
	maxObjects   = 24 // besides the globals
	maxLeaves    = 40 // of one variable
	maxElements  = 16 // of an array that is shown on one row
	maxProcesses = 6
	maxQueued    = 12
)

// Variables is the Variables tab.
type Variables struct {
	Primitives []Primitive `json:"primitives"`
	Shared     []Variable  `json:"shared"`
	More       int         `json:"more,omitempty"`
}

// Primitive is a lock, semaphore or condition.
type Primitive struct {
	Name    string `json:"name"`
	Kind    string `json:"kind"`
	Value   *int   `json:"value,omitempty"` // a semaphore's
	Owners  []int  `json:"owners"`
	Waiters []int  `json:"waiters"` // the longest waiter first
	Note    string `json:"note"`
}

// Variable is a name with the value that memory holds for it.
type Variable struct {
	Name    string `json:"name"`
	Value   string `json:"value"`
	Note    string `json:"note,omitempty"`
	Changed bool   `json:"changed,omitempty"` // by the step shown
}

func (b *builder) variables() Variables {
	all := Variables{Primitives: []Primitive{}, Shared: []Variable{}}
	processes, seen := b.processes(), map[hw.Addr]bool{}
	for _, process := range processes {
		for _, v := range observe.Shared(b.Machine, process, maxObjects) {
			if seen[v.Addr] {
				continue
			}
			seen[v.Addr] = true
			if len(processes) > 1 && v.Addr.Pointer.Arena() != isa.ArenaSystem {
				v.Name = engine.ThreadName(process) + ": " + v.Name
			}
			b.addVariable(&all, v)
		}
	}
	b.addKernel(&all)
	return all
}

// processes lists those with a thread that has not ended, or else the first.
func (b *builder) processes() []int {
	processes := []int{0}
	for id := range b.Machine.Threads() {
		t := b.Machine.Thread(id)
		if t.Life() != engine.Finished && len(processes) < maxProcesses && !slices.Contains(processes, t.Process()) {
			processes = append(processes, t.Process())
		}
	}
	return processes
}

func (b *builder) addVariable(all *Variables, v observe.Variable) {
	if len(all.Shared) >= maxRows && len(all.Primitives) >= maxRows {
		all.More++
		return
	}
	for _, part := range b.rowsOf(v) {
		sync, isSync := sys.Inspect(b.Machine, part.Type, part.Addr)
		switch {
		case isSync && sync.Kind == sys.Register && len(all.Shared) < maxRows:
			all.Shared = append(all.Shared, Variable{Name: part.Name, Value: meaning.Contents(sync), Note: b.Lang.Text(meaning.KindWords(sync))})
		case isSync && len(all.Primitives) < maxRows:
			all.Primitives = append(all.Primitives, b.primitive(part.Name, sync))
		case part.Type.Kind == isa.KindOpaque && !isSync:
		case isSync || len(all.Shared) >= maxRows:
			all.More++
		default:
			all.Shared = append(all.Shared, b.variable(part))
		}
	}
}

// rowsOf breaks a variable into rows. An array of numbers or pointers stays whole.
func (b *builder) rowsOf(v observe.Variable) []observe.Variable {
	if isFlatArray(v.Type) {
		return []observe.Variable{v}
	}
	if v.Type.Kind != isa.KindStruct || slices.ContainsFunc(v.Type.Fields, func(f isa.Field) bool { return f.Bits > 0 || f.Name == "" }) {
		return observe.Leaves(b.Machine, v, maxLeaves)
	}
	var rows []observe.Variable
	for _, field := range v.Type.Fields {
		// A struct of one field lets the engine name and read that field.
		alone := v
		alone.Type = &isa.Type{Kind: isa.KindStruct, Fields: []isa.Field{field}}
		leaves := observe.Leaves(b.Machine, alone, maxLeaves)
		if isFlatArray(field.Type) && len(leaves) > 0 {
			whole := observe.Variable{Name: strings.TrimSuffix(leaves[0].Name, "[0]"), Type: field.Type, Addr: leaves[0].Addr}
			whole.Addr.Size = int32(field.Type.Size)
			leaves = []observe.Variable{whole}
		}
		rows = append(rows, leaves...)
	}
	return rows
}

func isFlatArray(t *isa.Type) bool {
	return t.Kind == isa.KindArray && (t.Elem.Kind == isa.KindNumber || t.Elem.Kind == isa.KindPointer)
}

func (b *builder) primitive(name string, sync sys.Sync) Primitive {
	primitive := Primitive{
		Name: name, Kind: b.Lang.Text(meaning.KindWords(sync)), Note: meaning.Contents(sync),
		Owners:  append([]int{}, sync.Holders[:min(len(sync.Holders), maxQueued)]...),
		Waiters: append([]int{}, sync.Waiters[:min(len(sync.Waiters), maxQueued)]...),
	}
	if sync.Kind == sys.Semaphore {
		primitive.Value = &sync.Value
	}
	switch {
	case len(sync.Holders) > 0 && sync.Kind == sys.Semaphore:
		primitive.Note = b.Lang.T("machine.taken-by")
	case len(sync.Holders) > 0:
		primitive.Note = b.Lang.T("machine.held-by")
	case sync.Kind == sys.Mailbox:
		primitive.Note += ", " + b.Lang.T("standing.room", "count", sync.Limit)
	case sync.Kind == sys.Mutex || sync.Kind == sys.SpinLock || sync.Kind == sys.Monitor:
		primitive.Note = b.Lang.T("machine.free")
	}
	return primitive
}

func (b *builder) variable(v observe.Variable) Variable {
	row := Variable{Name: v.Name, Value: b.valueOf(v)}
	for number := b.now.Step; number > max(b.now.Step-history.Remembered, 0) && row.Note == ""; number-- {
		event := &b.run.Step(number).Event
		if event.Place.Addr.Size == 0 || !event.Place.Addr.Overlaps(v.Addr) {
			continue
		}
		wrote := event.Kind != engine.EventLoad && !event.Buffered && !event.Failed
		row.Note = b.Lang.T(pick(wrote, "machine.wrote-it", "machine.read-it"), "thread", engine.ThreadName(event.Thread))
		row.Changed = wrote && number == b.now.Step
	}
	for id := range b.Machine.Threads() {
		for _, entry := range b.Machine.StoreBuffer(id).Entries {
			if entry.Addr.Overlaps(v.Addr) {
				value := hardware.Describe(b.Machine, entry.Addr, entry.Value).Value
				row.Note = b.Lang.T("machine.buffered-by", "thread", engine.ThreadName(id), "value", value)
			}
		}
	}
	return row
}

// valueOf shows a variable on one line: a number, a string, or the first parts of an array or struct.
func (b *builder) valueOf(v observe.Variable) string {
	if v.Type.Kind == isa.KindOpaque {
		return b.opaqueValue(v)
	}
	if v.Type.Kind != isa.KindArray && v.Type.Kind != isa.KindStruct {
		return v.Value.String()
	}
	if v.Type.Kind == isa.KindArray && v.Type.Elem.Name == "char" {
		start := v.Addr
		start.Size = min(start.Size, 4*maxLeaves)
		bytes := string(b.Machine.PeekBytes(start))
		blank := len(bytes) >= maxElements && strings.Trim(bytes, "\x00") == "" // a shorter one may be flags
		if text, _, _ := strings.Cut(bytes, "\x00"); blank || text != "" && text[0] >= ' ' {
			return strconv.QuoteToGraphic(narrate.Shorten(text, maxLeaves))
		}
	}
	var parts []string
	for i, leaf := range observe.Leaves(b.Machine, v, maxElements+1) {
		parts = append(parts, pick(i < maxElements, b.valueOf(leaf), "…"))
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

func (b *builder) opaqueValue(v observe.Variable) string {
	handle := v.Value.Bits
	if v.Addr.Size == int32(isa.U64.Size()) {
		handle = b.Machine.Peek(v.Addr)
	}
	if thread, ok := sys.ThreadOf(b.Machine, handle); ok && v.Type.Name == "pthread_t" {
		return engine.ThreadName(thread)
	}
	return "…"
}
