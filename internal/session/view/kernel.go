package view

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/sys"
	"molinete/internal/hw"
	"molinete/internal/session/meaning"
)

// addKernel lists what the kernel keeps outside the program's memory: futex queues, parked threads, inboxes and timers.
func (b *builder) addKernel(all *Variables) {
	var futexes []hw.Addr
	var parked []int
	for _, id := range b.listed() {
		switch wait, blocked := b.Machine.SeenToWait(id); {
		case blocked && wait.Kind == sys.OnPark:
			parked = append(parked, id)
		case blocked && wait.Kind == sys.OnFutex && !slices.Contains(futexes, wait.Addr):
			futexes = append(futexes, wait.Addr)
		}
		b.addThreadRows(all, id)
	}
	addQueue := func(name, kind string, waiters []int) {
		all.Primitives = append(all.Primitives, Primitive{Name: name, Kind: kind, Owners: []int{}, Waiters: waiters[:min(len(waiters), maxQueued)]})
	}
	for _, word := range futexes {
		addQueue(b.Machine.Place(word).Name, b.Lang.T("standing.futex"), b.Machine.Waiters(word))
	}
	if len(parked) > 0 {
		addQueue("park()", b.Lang.T("standing.waits-park"), parked)
	}
}

func (b *builder) addThreadRows(all *Variables, id int) {
	if letters := meaning.Inbox(b.Machine, id); letters != "" {
		all.Shared = append(all.Shared, Variable{Name: b.Lang.T("standing.inbox", "thread", engine.ThreadName(id)), Value: letters})
	}
	if timer, timed := meaning.TimerWords(b.Machine, id); timed {
		all.Shared = append(all.Shared, Variable{Name: b.Lang.T("standing.timer", "thread", engine.ThreadName(id)), Note: b.Lang.Text(timer)})
	}
}
