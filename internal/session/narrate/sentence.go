package narrate

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"molinete/internal/engine"
	"molinete/internal/engine/observe"
	"molinete/internal/engine/sys"
	"molinete/internal/i18n"
	"molinete/internal/session/meaning"
	"molinete/internal/session/rich"
)

// Sentence tells the step that the cast's machine has just made. Deadlocked says that it left the run so.
func (c Cast) Sentence(step *meaning.Step, deadlocked bool) rich.Text {
	event := &step.Event
	args := c.arguments(step)
	id, known := lookUp("narrate.", event.Kind, c.variant(step, &args))
	if !known {
		id = "narrate.other"
	}
	sentence := i18n.Message{ID: id, Args: args}
	if step.Displaced != engine.NoThread && event.Kind != engine.EventSwitch {
		sentence = i18n.M("narrate.after-switch", "what", sentence, "core", event.Core, "other", c.Subject(step.Displaced))
	}
	return rich.Render(c.Lang, c.conclude(sentence, step, deadlocked))
}

// conclude ends a sentence with what came of the step.
func (c Cast) conclude(what i18n.Message, step *meaning.Step, deadlocked bool) i18n.Message {
	switch {
	case deadlocked && len(observe.Waits(c.Machine).Cycle()) > 1:
		return i18n.M("narrate.so-cycle", "what", what, "count", len(observe.Waits(c.Machine).Cycle()))
	case deadlocked:
		return i18n.M("narrate.so-deadlock", "what", what)
	case len(step.Woken) > 0 && step.Event.Kind != engine.EventWake:
		return i18n.M("narrate.so-woken", "what", what, "woken", c.Subjects(step.Woken))
	default:
		return i18n.M("narrate.full-stop", "what", what)
	}
}

// arguments are those of the engine's brief text, with the threads' names for the reader.
func (c Cast) arguments(step *meaning.Step) i18n.Args {
	event := &step.Event
	brief := event.Brief()
	return slices.Concat(brief.Args, i18n.Args{
		"brief", brief, "line", event.Pos.Line, "call", event.Call, "name", cmp.Or(event.Place.Name, event.Code),
		"thread", c.Subject(event.Thread), "other", c.Subject(event.Other), "letter", engine.ThreadName(event.Other),
	})
}

// variant picks among the sentences for one kind of event, and adds the arguments that its choice needs.
func (c Cast) variant(step *meaning.Step, args *i18n.Args) string {
	switch event := &step.Event; {
	case step.Lost != nil:
		args.Add("other", c.Subject(step.Lost.Wiped.Thread), "theirs", step.Lost.Wiped.Value.String(), "loaded", step.Lost.Load.Value.String())
		if event.Buffered {
			return "lost-buffered"
		}
		return "lost"
	case event.Kind == engine.EventLoad && event.Source == engine.FromMemory:
		return c.bufferedElsewhere(event, args)
	case event.Kind == engine.EventBlock && (event.Wait == sys.OnUrgent || event.Place.Name == ""):
		return string(event.Wait)
	case event.Kind == engine.EventCall && event.Call == "possible":
		return "possible-" + strconv.FormatBool(event.Value.Bits != 0)
	case event.Kind == engine.EventCall && (event.Call == "read" || event.Call == "write"):
		return c.leftInPipe(event, args)
	case event.Kind == engine.EventCall:
		return event.Call
	case event.Kind == engine.EventBlock && event.Other == event.Thread:
		return "self"
	case event.Kind == engine.EventBlock && event.Other != engine.NoThread && event.Wait != engine.OnJoin:
		return "held"
	case (event.Kind == engine.EventSpawn || event.Kind == engine.EventJoin) && c.isChild(event.Other):
		return "child"
	case event.Kind == engine.EventAcquire && strings.HasSuffix(event.Call, "rdlock"):
		return "to-read"
	case event.Kind == engine.EventAcquire && strings.HasSuffix(event.Call, "wrlock"):
		return "to-write"
	case event.Kind == engine.EventShow:
		return event.Text
	case event.Kind == engine.EventExit && c.Machine.Ending() != nil:
		return "last"
	default:
		return plainVariant(event)
	}
}

// leftInPipe tells what a read or a write left in the pipe. An event has no descriptor, so there must be only one.
func (c Cast) leftInPipe(event *engine.Event, args *i18n.Args) string {
	pipes := meaning.OpenPipes(c.Machine)
	if len(pipes) != 1 || pipes[0].IsEmpty() {
		return event.Call
	}
	args.Add("data", pipes[0].Contents())
	return "pipe-holds"
}

// bufferedElsewhere notices a load that missed a store because that still sits in another thread's buffer.
func (c Cast) bufferedElsewhere(event *engine.Event, args *i18n.Args) string {
	addr := event.Place.Addr
	for other := range c.Machine.Threads() {
		bits, held := c.Machine.StoreBuffer(other).Forward(addr)
		if held && bits != c.Machine.Peek(addr) {
			scalar := c.Machine.ScalarAt(addr)
			args.Add("other", c.Subject(other), "theirs", c.Machine.ValueOf(int(addr.Space), scalar, scalar.FromMemory(bits)).String())
			return "unseen"
		}
	}
	return ""
}

func plainVariant(event *engine.Event) string {
	switch {
	case event.Kind == engine.EventBlock:
		return string(event.Wait)
	case event.Failed:
		return "failed"
	case event.Buffered:
		return "buffered"
	default:
		return string(event.Source)
	}
}

// lookUp finds the message for a kind of event, preferring that of its variant.
func lookUp(prefix string, kind engine.EventKind, variant string) (id string, known bool) {
	if id = prefix + string(kind) + "-" + variant; i18n.Has(id) {
		return id, true
	}
	id = prefix + string(kind)
	return id, i18n.Has(id)
}

// Looping follows the sentence for the last step of a loop. The starved are trying to enter, and do not in the loop.
func (c Cast) Looping(starved []int) rich.Text {
	sentence := i18n.M("narrate.loop")
	if len(starved) > 0 {
		sentence = i18n.M("narrate.loop-starves", "threads", c.Subjects(starved), "count", len(starved))
	}
	return append(rich.Text{{Text: " "}}, rich.Render(c.Lang, sentence)...)
}

// Opening tells the state in which a run starts. The hint, if there is one, is for a run with no recorded steps.
func (c Cast) Opening(recorded int, hint string) rich.Text {
	what := i18n.M("narrate.opening-alone")
	switch started := c.Machine.Threads() - 1; {
	case c.isChild(1) && c.isChild(started):
		what = i18n.M("narrate.opening-children", "count", started)
	case started > 0:
		what = i18n.M("narrate.opening", "count", started)
	}
	if recorded > 0 {
		return rich.Render(c.Lang, i18n.M("narrate.opening-recorded", "what", what, "count", recorded))
	}
	if hint != "" {
		return rich.Render(c.Lang, i18n.M("narrate.opening-hint", "hint", hint))
	}
	return rich.Render(c.Lang, i18n.M("narrate.opening-fresh", "what", what))
}
