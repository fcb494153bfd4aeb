package meaning

// Words for the parts of the machine's state that no variable shows, shared by the thread cards, the Variables tab
// and the scenes.

import (
	"strconv"
	"strings"

	"molinete/internal/engine"
	"molinete/internal/engine/sys"
	"molinete/internal/i18n"
)

// WaitWords says in a few words what a thread waits for, for the kinds of wait that have no object to name.
func WaitWords(wait engine.Wait) (i18n.Message, bool) {
	id := "standing.waits-" + string(wait.Kind)
	return i18n.M(id, "other", engine.ThreadName(wait.Thread)), i18n.Has(id)
}

// TimerWords says how long a thread's deadline or pause has left, if it has one.
func TimerWords(m *engine.Machine, thread int) (i18n.Message, bool) {
	for _, timer := range sys.Timers(m) {
		if timer.Thread == thread && timer.Pause {
			return i18n.M("standing.pause", "count", timer.Left), true
		} else if timer.Thread == thread {
			return i18n.M("standing.deadline", "count", timer.Left), true
		}
	}
	return i18n.Message{}, false
}

// WithClaim adds to a live thread's status what decides its claim to a core: interrupts that are off, or its priority.
func WithClaim(m *engine.Machine, thread int, status any) i18n.Message {
	switch t := m.Thread(thread); {
	case t.Masked:
		return i18n.M("standing.masked", "status", status)
	case m.Config().Sched == engine.SchedPriority:
		return i18n.M("standing.priority", "status", status, "level", t.Priority)
	default:
		return i18n.M("standing.plain", "status", status)
	}
}

// Contents spells what a mailbox, a queue or a register holds. It is empty for any other object.
func Contents(sync sys.Sync) string {
	switch {
	case sync.Kind == sys.Register && len(sync.Items) > 0:
		return strconv.Itoa(sync.Value) + "→" + strconv.Itoa(sync.Items[0])
	case sync.Kind == sys.Register:
		return strconv.Itoa(sync.Value)
	case sync.Kind == sys.Mailbox || sync.Kind == sys.Queue:
		items := make([]string, len(sync.Items))
		for i, item := range sync.Items {
			items[i] = strconv.Itoa(item)
		}
		return "[" + strings.Join(items, " ") + "]"
	default:
		return ""
	}
}

// KindWords names the kind of an object, with the rule that it was given.
func KindWords(sync sys.Sync) i18n.Message {
	if id := "standing." + string(sync.Kind) + "-" + sync.Rule; i18n.Has(id) {
		return i18n.M(id, "most", sync.Limit-1)
	}
	return i18n.M("machine.kind-" + string(sync.Kind))
}

// Inbox spells the messages that wait for a thread, each after its sender's letter. It is empty if there are none.
func Inbox(m *engine.Machine, thread int) string {
	var letters []string
	for _, letter := range sys.Inbox(m, thread) {
		letters = append(letters, engine.ThreadName(letter.From)+":"+strconv.Itoa(letter.Value))
	}
	return strings.Join(letters, " ")
}
