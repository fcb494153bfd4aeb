package view

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"molinete/internal/engine"
	"molinete/internal/engine/observe"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/session/meaning"
	"molinete/internal/session/narrate"
)

// How much of the threads a view lists.
const (
	maxThreads = 48
	maxLocals  = 12
	// maxDetailed is the number of threads up to which each has its coming operations worked out.
	maxDetailed = 4
)

// Thread is one thread's card or row.
type Thread struct {
	ID   int    `json:"id"`
	Name string `json:"name"`
	// State is ready, ran, blocked, sleeping, no-core, finished, stopped or faulted. Status says it in words.
	State   string `json:"state"`
	Status  string `json:"status"`
	At      Place  `json:"at"`
	CanStep bool   `json:"can_step"`
	CanStop bool   `json:"can_stop,omitempty"`
	// Aside is set on a main that only waits for the others to end.
	Aside      bool                `json:"aside,omitempty"`
	Core       string              `json:"core,omitempty"`
	Register   string              `json:"register,omitempty"`
	Locals     []Variable          `json:"locals,omitempty"`
	Operations []narrate.Operation `json:"operations,omitempty"`
	Choices    []Choice            `json:"choices,omitempty"`
}

// Place is a line of one of the program's files, which count from 0.
type Place struct {
	File int `json:"file,omitempty"`
	Line int `json:"line"`
}

// PlaceOf drops a position's column.
func PlaceOf(pos isa.Pos) Place { return Place{pos.File, pos.Line} }

// mainIsAside reports whether other threads live while main has ended or stands on a line that joins them.
func mainIsAside(m *engine.Machine) bool {
	othersLive := false
	for id := 1; id < m.Threads() && !othersLive; id++ {
		othersLive = m.Thread(id).Life() == engine.Alive
	}
	if ending := m.Ending(); !othersLive || ending != nil && ending.Thread == 0 {
		return false
	}
	fn, _ := m.Thread(0).Where()
	if fn == nil || m.Status(0).Role == engine.RoleJoin {
		return true
	}
	here := PlaceOf(m.Thread(0).Pos())
	for pc, in := range fn.Code {
		if builtin := m.BuiltinAt(&in); builtin != nil && builtin.Role == engine.RoleJoin && PlaceOf(fn.Info[pc].Pos) == here {
			return true
		}
	}
	return false
}

// listed picks the threads to show: all, or else the one that moved last and then those that live.
func (b *builder) listed() []int {
	ids := make([]int, b.Machine.Threads())
	for id := range ids {
		ids[id] = id
	}
	rank := func(id int) int {
		switch {
		case id == 0 || b.justRan(id):
			return 0
		case b.Machine.Thread(id).Life() == engine.Alive:
			return 1
		default:
			return 2
		}
	}
	if len(ids) > maxThreads {
		slices.SortStableFunc(ids, func(x, y int) int { return rank(x) - rank(y) })
		ids = ids[:maxThreads]
		slices.Sort(ids)
	}
	return ids
}

func (b *builder) threads() (threads []Thread, more int) {
	listed := b.listed()
	threads = make([]Thread, 0, len(listed))
	for _, id := range listed {
		threads = append(threads, b.thread(id))
	}
	return threads, b.Machine.Threads() - len(threads)
}

func (b *builder) justRan(id int) bool { return !b.atStart() && b.now.Last.Move.Thread == id }

func (b *builder) thread(id int) Thread {
	t := b.Machine.Thread(id)
	thread := Thread{ID: id, Name: b.Name(id), Aside: b.aside(id), At: b.placeOf(id)}
	state, status := b.status(id)
	words := b.Lang.Text(status)
	if t.Life() == engine.Alive {
		words = meaning.WithClaim(b.Machine, id, b.Lang, words)
	}
	thread.State, thread.Status = state, capitalised(words)
	if t.Life() == engine.Finished {
		return thread
	}
	if !b.now.Over() {
		thread.CanStep = b.movable[id]
		thread.CanStop = t.Life() == engine.Alive
		thread.Choices = b.choices(id)
	}
	if t.Core() >= 0 {
		thread.Core = b.Lang.T("run.on-core", "core", t.Core())
	}
	locals := slices.DeleteFunc(observe.Locals(b.Machine, id), isNullArgument)
	locals = locals[max(0, len(locals)-maxLocals):]
	thread.Locals = slices.Grow(thread.Locals, len(locals))
	for _, local := range locals {
		thread.Locals = append(thread.Locals, Variable{Name: local.Name, Value: b.valueOf(local)})
	}
	slices.Reverse(thread.Locals) // the innermost change most
	thread.Register = register(b.now.Meaning.Statement(id))
	thread.Operations = b.operations(id, b.Machine.Threads() <= maxDetailed || b.justRan(id))
	return thread
}

// capitalised lets a card open with words that the scenes put in lower case.
func capitalised(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if !unicode.IsLower(first) {
		return text
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

// isNullArgument spots the void *arg that most thread functions have and never use.
func isNullArgument(v observe.Variable) bool {
	return v.Type.Kind == isa.KindPointer && v.Type.Elem == nil && v.Value.Bits == 0
}

func (b *builder) placeOf(id int) Place {
	if pos := b.Machine.Thread(id).Pos(); pos.Line > 0 {
		return PlaceOf(pos)
	}
	if steps := b.now.Meaning.Statement(id); len(steps) > 0 {
		return PlaceOf(steps[len(steps)-1].Event.Pos)
	}
	return PlaceOf(b.Machine.Entry(id).Pos)
}

func (b *builder) status(id int) (state string, words i18n.Message) {
	t, ending := b.Machine.Thread(id), b.Machine.Ending()
	wait, blocked := b.Machine.SeenToWait(id)
	switch {
	case ending != nil && ending.Kind != engine.Exited && ending.Thread == id:
		return "faulted", i18n.M("run.title-" + string(ending.Kind))
	case t.Life() == engine.Finished:
		return "finished", i18n.M("run.finished")
	case t.Life() == engine.Stopped:
		return "stopped", i18n.M("run.stopped")
	case blocked && wait.Kind == engine.OnTime:
		return "sleeping", i18n.M("run.sleeping")
	case blocked:
		return "blocked", b.blockedOn(wait)
	case b.now.Deadlocked && b.now.Monitor.Spinning(id):
		return "blocked", i18n.M("run.spinning")
	case !b.movable[id] && ending == nil:
		return "no-core", i18n.M("run.no-core")
	case b.justRan(id):
		return "ran", b.activity(t, "run.just-ran")
	default:
		return "ready", b.activity(t, "run.ready")
	}
}

func (b *builder) blockedOn(wait engine.Wait) i18n.Message {
	switch words, worded := meaning.WaitWords(wait); {
	case worded:
		return words
	case wait.Kind == engine.OnJoin:
		return i18n.M("run.joining", "other", engine.ThreadName(wait.Thread))
	case wait.Addr.Pointer != 0:
		return i18n.M("run.blocked-on", "name", b.Machine.Place(wait.Addr).Name)
	default:
		return i18n.M("run.blocked")
	}
}

// activity says what is special about a thread that can move, if anything is.
func (b *builder) activity(t *engine.Thread, otherwise string) i18n.Message {
	switch timer, timed := meaning.TimerWords(b.Machine, t.ID()); {
	case b.Machine.WaitsForBuffer(t):
		return i18n.M("run.must-drain")
	case timed:
		return timer
	case b.now.Monitor.Spinning(t.ID()):
		return i18n.M("run.spinning")
	case len(t.Inside) > 0:
		return i18n.M("run.inside")
	default:
		return i18n.M(otherwise)
	}
}

// summary counts the threads that can move.
func (b *builder) summary() string {
	live, able := 0, 0
	for id := range b.Machine.Threads() {
		if b.aside(id) || b.Machine.Thread(id).Life() != engine.Alive {
			continue
		}
		live++
		if b.movable[id] {
			able++
		}
	}
	switch {
	case b.Machine.Ending() != nil || live == 0:
		return b.Lang.T("run.summary-ended")
	case b.now.Deadlocked:
		return b.Lang.T("run.summary-stuck", "count", live)
	default:
		return b.Lang.T("run.summary", "count", able, "live", live)
	}
}
