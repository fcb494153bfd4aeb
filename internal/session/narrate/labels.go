package narrate

import (
	"cmp"
	"strings"

	"molinete/internal/engine"
	"molinete/internal/i18n"
	"molinete/internal/session/meaning"
)

const maxChipRunes = 18

// Naming says how much of their variables' names the chips in sight need, to be told apart.
type Naming struct {
	// Accesses is set when loads and stores are of more than one variable.
	Accesses bool
	// LockArray is the array that all the locks are in, if they are: an index then names one.
	LockArray string
}

// NamingOf looks at the steps in sight.
func NamingOf(steps []*meaning.Step) Naming {
	var naming Naming
	var accessed, lock *engine.Place // the last of each
	mixedLocks := false
	for _, step := range steps {
		switch place := &step.Event.Place; step.Event.Kind {
		case engine.EventLoad, engine.EventStore:
			naming.Accesses, accessed = naming.Accesses || accessed != nil && accessed.Name != place.Name, place
		case engine.EventAcquire, engine.EventRelease, engine.EventTake, engine.EventPost, engine.EventBlock:
			if place.Name != "" {
				mixedLocks, lock = mixedLocks || lock != nil && lock.Variable != place.Variable, place
			}
		default:
		}
	}
	if lock != nil && !mixedLocks {
		naming.LockArray = lock.Variable
	}
	return naming
}

func (n Naming) shorten(name string) string {
	const longest = 12
	if index, ok := strings.CutPrefix(name, n.LockArray+"["); ok && strings.IndexByte(index, ']') == len(index)-1 {
		return strings.TrimSuffix(index, "]")
	}
	return Shorten(name, longest)
}

// Chip is the word or two that stand for a step on the timeline.
func (c Cast) Chip(step *meaning.Step, naming Naming) string {
	event := &step.Event
	variant := plainVariant(event)
	if naming.Accesses && event.Place.Name != "" && (event.Kind == engine.EventLoad || event.Kind == engine.EventStore) {
		variant = "named"
	}
	if event.Kind == engine.EventCall {
		variant = event.Call
	}
	id, known := lookUp("chip.", event.Kind, variant)
	switch {
	case event.Kind == engine.EventOperation:
		return c.verb(event)
	case event.Kind == engine.EventShow:
		return Shorten(c.pose(event.Text), maxChipRunes)
	case !known:
		return Shorten(cmp.Or(strings.TrimPrefix(calledAs(event), "pthread_"), string(event.Kind)), maxChipRunes)
	}
	const longestValue = 6
	return c.Lang.T(id, "name", naming.shorten(event.Place.Name), "value", Shorten(event.Value.String(), longestValue),
		"other", engine.ThreadName(event.Other), "line", event.Pos.Line)
}

// calledAs names a call as the program wrote it, where the library went through a function of its own.
func calledAs(event *engine.Event) string {
	if written, _, isCall := strings.Cut(event.Code, "("); isCall && strings.HasPrefix(event.Call, "__") {
		return written
	}
	return strings.TrimLeft(event.Call, "_")
}

// pose translates the cues that the scenes know, and leaves the student's own as they are.
func (c Cast) pose(text string) string {
	if id := "chip.pose-" + text; i18n.Has(id) {
		return c.Lang.T(id)
	}
	return text
}

// Caption says in one line which step a chip is, counting from the end of the set-up.
func (c Cast) Caption(step *meaning.Step, setUp int) string {
	id := "narrate.caption"
	if step.Number <= setUp {
		id = "narrate.caption-set-up"
	}
	return c.Lang.T(id, "step", step.Number-setUp, "line", step.Event.Pos.Line, "brief", step.Event.Brief())
}

func (c Cast) verb(event *engine.Event) string {
	switch {
	case event.Kind != engine.EventOperation:
		return c.Lang.T("chip.verb-" + string(event.Kind))
	case strings.HasPrefix(event.Text, "+"):
		return c.Lang.T("chip.verb-add")
	case strings.HasPrefix(event.Text, "-"):
		return c.Lang.T("chip.verb-sub")
	default:
		return c.Lang.T("chip.verb-compute")
	}
}

// Operation is a load, add or store as a thread's card lists it under its line.
type Operation struct {
	File   int    `json:"file,omitempty"`
	Line   int    `json:"line"`
	Verb   string `json:"verb"`
	Detail string `json:"detail"`
	Result string `json:"result,omitempty"`
	Done   bool   `json:"done,omitempty"`
	Alert  bool   `json:"alert,omitempty"`
}

// Operations lists the accesses and arithmetic among the steps of one statement. The first done have been made.
func (c Cast) Operations(steps []*meaning.Step, done int) []Operation {
	var operations []Operation
	loaded := false
	for i, step := range steps {
		event := &step.Event
		detail, listed := detailOf(event, loaded)
		if !listed {
			continue
		}
		loaded = loaded || event.Kind != engine.EventStore
		operation := Operation{File: event.Pos.File, Line: event.Pos.Line, Verb: c.verb(event), Detail: detail}
		if i < done {
			id, _ := lookUp("chip.result-", event.Kind, plainVariant(event))
			if event.Buffered && !c.Machine.StoreBuffer(event.Thread).Holds(event.Place.Addr) {
				id = "chip.result-store"
			}
			operation.Result = c.Lang.T(id, "value", Shorten(event.Value.String(), maxChipRunes), "old", event.Old.String())
			operation.Done, operation.Alert = true, step.Lost != nil || event.Source == engine.FromStale
		}
		operations = append(operations, operation)
	}
	return operations
}

// detailOf spells an event as an instruction. A store is of the register once the statement has loaded something.
func detailOf(event *engine.Event, loaded bool) (detail string, listed bool) {
	switch name := event.Place.Name; {
	case event.Kind == engine.EventLoad:
		return "eax ← " + name, true
	case event.Kind == engine.EventOperation:
		return "eax ← eax " + event.Text, true
	case event.Kind == engine.EventStore && loaded:
		return name + " ← eax", true
	case event.Kind == engine.EventStore:
		return name + " ← " + event.Value.String(), true
	case event.Kind == engine.EventUpdate:
		return "eax ↔ " + name, true
	default:
		return "", false
	}
}

// Shorten cuts a text to at most that many characters.
func Shorten(text string, most int) string {
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return text
}
