package engine

import (
	"strconv"
	"strings"

	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// EventKind says what happened. Each kind has a short message, "step." plus its name, and a library may add more.
type EventKind string

// The kinds of event. The comments name the fields that each one sets.
const (
	EventLoad      EventKind = "load"      // Place, Value, Source, Order
	EventStore     EventKind = "store"     // Place, Value, Old (as this thread saw it), Buffered, Order
	EventDrain     EventKind = "drain"     // Place, Value, Old; Pos is that of the store; Failed if the object has died
	EventUpdate    EventKind = "update"    // a read-modify-write: Place, Value, Old, Failed
	EventOperation EventKind = "operation" // Shown arithmetic, when the move's grain pauses for it: Old, Text, Value
	EventFence     EventKind = "fence"     // Order
	EventSwitch    EventKind = "switch"    // the thread took Core from Other, which may be NoThread
	EventSpawn     EventKind = "spawn"     // Other
	EventReturn    EventKind = "return"    // variables that other threads can see went out of scope
	EventFinish    EventKind = "finish"
	EventExit      EventKind = "exit" // Value is the status of process Other
	EventStop      EventKind = "stop"
	EventHalt      EventKind = "halt" // the run ends badly: Text is the EndKind, and Message the cause
	EventFree      EventKind = "free" // Place
	EventPrint     EventKind = "print"
	EventBlock     EventKind = "block" // Wait, Place; Other is a holder or the thread to join, or NoThread

	EventAcquire     EventKind = "acquire"     // it got the lock at Place
	EventRelease     EventKind = "release"     // it freed the lock at Place
	EventTake        EventKind = "take"        // it took a unit of the semaphore at Place, leaving Value
	EventPost        EventKind = "post"        // it posted the semaphore at Place, leaving Value
	EventBusy        EventKind = "busy"        // it tried the lock or semaphore at Place in vain
	EventSignal      EventKind = "signal"      // it signalled the condition or futex at Place; Failed if nobody waited
	EventWake        EventKind = "wake"        // it woke Other, or handed it the lock or unit at Place
	EventResume      EventKind = "resume"      // it went on after being woken; Failed if it never slept
	EventSlept       EventKind = "slept"       // its sleep is over
	EventTimeout     EventKind = "timeout"     // its timed wait ran out
	EventSpurious    EventKind = "spurious"    // it woke from the condition at Place for no reason
	EventJoin        EventKind = "join"        // Other
	EventUnpark      EventKind = "unpark"      // Other; Failed if the wake-up was lost
	EventRequest     EventKind = "request"     // cs_request
	EventEnter       EventKind = "enter"       // section Value; Failed if it is now too full
	EventShare       EventKind = "share"       // the same, as a reader
	EventLeave       EventKind = "leave"       // section Value
	EventNoncritical EventKind = "noncritical" // it left its noncritical section
	EventChoose      EventKind = "choose"      // Value
	EventShow        EventKind = "show"        // the pose is Text, and its argument Value
	EventMask        EventKind = "mask"        // interrupts off
	EventUnmask      EventKind = "unmask"      // interrupts on
	EventCall        EventKind = "call"        // any other built-in: Code says which, and Place may be set
)

// Event is one thing that happened in a move.
type Event struct {
	Kind     EventKind
	Thread   int
	Core     int
	Pos      isa.Pos
	Code     string // the source text of the lvalue or the call
	Call     string // the name of the built-in
	Place    Place
	Value    Value
	Old      Value
	Other    int
	Text     string
	Source   Source
	Order    isa.Order
	Wait     WaitKind
	Buffered bool
	Failed   bool
	Message  i18n.Message
}

// Value is a scalar, with the text that shows it.
type Value struct {
	Bits uint64 // as a register holds it
	Text string
}

// Number makes the Value of an integer.
func Number(n int) Value { return Value{Bits: uint64(n)} }

// Int is the value as a signed integer.
func (v Value) Int() int { return int(int64(v.Bits)) }

func (v Value) String() string {
	if v.Text == "" {
		return strconv.Itoa(v.Int())
	}
	return v.Text
}

func (m *Machine) emit(t *Thread, e Event) {
	if m.Listener == nil {
		return
	}
	e.Thread, e.Core = t.id, t.core
	if e.Kind != EventDrain {
		info := t.info()
		e.Pos, e.Code = info.Pos, info.Text
	}
	m.Listener(e)
}

func (m *Machine) emitAccess(t *Thread, e Event, a hw.Addr, s isa.Scalar, bits, oldBits uint64) {
	if e.Kind == EventDrain {
		e.Place = m.Place(a)
	} else {
		e.Place = m.PlaceFor(t, a)
	}
	e.Value, e.Old = m.ValueOf(t.space, s, s.FromMemory(bits)), m.ValueOf(t.space, s, s.FromMemory(oldBits))
	m.emit(t, e)
}

func (m *Machine) emitOperation(t *Thread, in *isa.Instr, operand, result uint64) {
	if m.Listener != nil && !t.top().fn.Library {
		old, value := m.ValueOf(t.space, in.Type, operand), m.ValueOf(t.space, in.Type, result)
		m.emit(t, Event{Kind: EventOperation, Text: t.info().Text, Old: old, Value: value})
	}
}

func (m *Machine) emitBlock(t *Thread) {
	if m.Listener == nil {
		return
	}
	wait, blocked := m.waitOf(t)
	if !blocked {
		return
	}
	e := Event{Kind: EventBlock, Wait: wait.Kind, Other: NoThread}
	if wait.Addr.Pointer != 0 {
		e.Place = m.PlaceFor(t, wait.Addr)
	}
	if awaited := m.Awaited(wait); len(awaited) > 0 {
		e.Other = awaited[0]
	}
	m.emit(t, e)
}

// Brief says what happened in a few words, as a trace lists it: "store flag[0] = 1".
func (e *Event) Brief() i18n.Message {
	id := "step." + string(e.Kind)
	variant := ""
	switch {
	case e.Kind == EventBlock:
		variant = string(e.Wait)
	case e.Failed:
		variant = "failed"
	case e.Buffered:
		variant = "buffered"
	case e.Source != "":
		variant = string(e.Source)
	}
	if i18n.Has(id + "-" + variant) {
		id += "-" + variant
	}
	text := e.Text
	if e.Kind == EventPrint {
		text = strconv.QuoteToGraphic(shorten(strings.TrimRight(text, "\n"), 40))
	}
	code := e.Code
	if code == "" {
		code = e.Call
	}
	return i18n.M(id, "name", e.Place.Name, "value", e.Value.String(), "old", e.Old.String(),
		"other", ThreadName(e.Other), "text", text, "code", code, "core", e.Core, "cause", e.Message)
}

func shorten(text string, most int) string {
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return text
}

// Probe is told of what makes no event: each instruction, private or not, and the lives and uses of objects. It may
// look at the machine, and must change nothing.
type Probe interface {
	// Before is called as a thread comes to an instruction of its innermost frame. If that is a request, it is carried
	// out by a later move, which ends with the next call.
	Before(t *Thread, at Frame)
	Made(t *Thread, object hw.Addr, origin hw.Origin) // the address has the object's size
	Died(t *Thread, object hw.Addr, origin hw.Origin)
	// Used is called for the memory that the engine uses on a thread's behalf, in a built-in or in bulk.
	Used(t *Thread, a hw.Addr, use Use)
	// NoInput is called when the program reads standard input and there is none at all.
	NoInput()
}

// Use is a way to use memory.
type Use uint8

// The uses.
const (
	UseRead Use = iota
	UseWrite
	UseText // it is read as a string, so every byte of it matters
)

// Probed boots the program again with a probe, which is given the new machine before it starts. Clones have no probe.
func (m *Machine) Probed(probe func(*Machine) Probe) *Machine {
	probed := m.blank()
	probed.probe = probe(probed)
	probed.boot()
	return probed
}

func (m *Machine) probeUse(t *Thread, p isa.Pointer, size int, use Use) {
	if m.probe != nil {
		m.probe.Used(t, hw.At(t.space, p, size), use)
	}
}

// Coverage notes where threads have been: each instruction at which one started, went on after a call or a request, or
// arrived by either way of a jump. The instructions that follow in a straight line are implied.
type Coverage struct {
	Entered [][]bool // by function and instruction
	Count   int      // of those that are true
}

// NewCoverage makes an empty Coverage of a program, which also suits its variants.
func NewCoverage(p *isa.Program) *Coverage {
	c := &Coverage{}
	for _, fn := range p.Funcs {
		c.Entered = append(c.Entered, make([]bool, len(fn.Code)))
	}
	return c
}

// Add adds another coverage of the same program.
func (c *Coverage) Add(other *Coverage) {
	for function, code := range other.Entered {
		for pc, entered := range code {
			if entered {
				c.note(function, pc)
			}
		}
	}
}

// Includes reports whether it has all that another coverage of the same program has.
func (c *Coverage) Includes(other *Coverage) bool {
	for function, code := range other.Entered {
		for pc, entered := range code {
			if entered && !c.Entered[function][pc] {
				return false
			}
		}
	}
	return true
}

func (c *Coverage) note(function, pc int) {
	if entered := &c.Entered[function][pc]; !*entered {
		*entered = true
		c.Count++
	}
}
