package view

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/sys"
	"molinete/internal/hw"
	"molinete/internal/session/meaning"
)

// addKernel lists what the kernel keeps outside the program's memory: System V semaphores, futex queues,
// parked threads, messages, pipes and timers.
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
		if timer, timed := meaning.TimerWords(b.Machine, id); timed {
			all.Shared = append(all.Shared, Variable{Name: b.Lang.T("standing.timer", "thread", engine.ThreadName(id)), Note: b.Lang.Text(timer)})
		}
	}
	for _, mail := range meaning.AllMail(b.Machine) {
		all.Shared = append(all.Shared, Variable{Name: b.Lang.Text(mail.Name), Value: mail.Contents})
	}
	for _, pipe := range meaning.OpenPipes(b.Machine) {
		all.Shared = append(all.Shared, Variable{Name: b.Lang.Text(pipe.Name()), Value: pipe.Contents(), Note: b.Lang.Text(pipe.Writers())})
	}
	for _, place := range meaning.KernelSemaphores(b.Machine) {
		sync, _ := sys.Inspect(b.Machine, place.Type, place.Addr)
		all.Primitives = append(all.Primitives, b.primitive(place.Name, sync))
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
