package meaning

// Words for the parts of the machine's state that no variable shows, shared by the thread cards, the Variables tab
// and the scenes.

import (
	"strconv"
	"strings"

	"molinete/internal/engine"
	"molinete/internal/engine/sys"
	"molinete/internal/engine/sys/ipc"
	"molinete/internal/hw"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// WaitWords says in a few words what a thread waits for, for the kinds of wait that have no object to name.
func WaitWords(wait engine.Wait) (i18n.Message, bool) {
	if wait.Kind == "" || !i18n.Has("standing.waits-"+string(wait.Kind)) {
		return i18n.Message{}, false
	}
	return i18n.M("standing.waits-"+string(wait.Kind), "other", engine.ThreadName(wait.Thread)), true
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
func WithClaim(m *engine.Machine, thread int, lang i18n.Lang, status string) string {
	switch t := m.Thread(thread); {
	case t.Masked:
		return lang.T("standing.masked", "status", status)
	case m.Config().Sched == engine.SchedPriority && !m.Status(thread).Blocked:
		return lang.T("standing.priority", "status", status, "level", t.Priority)
	default:
		return status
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
		return spell(sync.Items, strconv.Itoa)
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

// Mail is the messages that the kernel holds in one place.
type Mail struct {
	Name     i18n.Message
	Contents string
}

// AllMail lists each inbox that has messages, after their senders' letters, and each System V queue.
func AllMail(m *engine.Machine) []Mail {
	const mostQueues = 8
	var all []Mail
	for id := range m.Threads() {
		if letters := sys.Inbox(m, id); len(letters) > 0 {
			all = append(all, Mail{i18n.M("standing.inbox", "thread", engine.ThreadName(id)), spell(letters, func(l sys.Letter) string {
				return engine.ThreadName(l.From) + ":" + strconv.Itoa(l.Value)
			})})
		}
	}
	for _, queue := range ipc.Queues(m, mostQueues) {
		all = append(all, Mail{i18n.M("standing.message-queue", "id", queue.ID), spell(queue.Messages, spellQueued)})
	}
	return all
}

var semaphoreType = &isa.Type{Kind: isa.KindOpaque, Name: "sem_t"}

// KernelSemaphores lists the System V semaphores, which no variable of the program holds, as if each were a sem_t.
func KernelSemaphores(m *engine.Machine) []engine.Place {
	const most = 8
	var places []engine.Place
	for _, addr := range ipc.Semaphores(m, most) {
		place := m.Place(addr)
		place.Type = semaphoreType
		places = append(places, place)
	}
	return places
}

// spellQueued takes data of the size of an int to be one.
func spellQueued(message ipc.Queued) string {
	data := "…"
	if len(message.Data) == isa.I32.Size() {
		data = strconv.Itoa(int(int32(hw.Get(message.Data))))
	}
	return strconv.Itoa(message.Type) + ":" + data
}

func spell[T any](items []T, word func(T) string) string {
	const most = 6
	var words []string
	for _, item := range items[:min(len(items), most)] {
		words = append(words, word(item))
	}
	if len(items) > most {
		words = append(words, "+"+strconv.Itoa(len(items)-most))
	}
	return "[" + strings.Join(words, " ") + "]"
}

// WithLetter adds to the value of a char the letter that it stands for.
func WithLetter(t *isa.Type, value string) string {
	if code, _ := strconv.Atoi(value); t != nil && t.Name == "char" && code > ' ' && code <= '~' {
		return value + " " + strconv.QuoteRune(rune(code))
	}
	return value
}
