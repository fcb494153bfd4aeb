package abi

import (
	"molinete/internal/engine"
	"molinete/internal/i18n"
)

// A pthread_t looks like glibc's, an address near the thread's stack, and no small integer is one.
const (
	firstHandle  = 0x7fff_f7d8_0740
	handleStride = 0x80_1000
)

// FirstPID is the id of the first process. Each later thread or process has this plus its thread's number.
const FirstPID = 1000

// HandleOf is a thread's pthread_t.
func HandleOf(id int) uint64 { return firstHandle - uint64(id)*handleStride }

// ThreadOf gives the thread that a pthread_t names, if it names one.
func ThreadOf(m *engine.Machine, handle uint64) (id int, ok bool) {
	distance := firstHandle - handle
	return int(distance / handleStride), distance%handleStride == 0 && distance/handleStride < uint64(m.Threads())
}

// ThreadArgument gives the thread that a pthread_t names, and faults if it names none.
func ThreadArgument(c *engine.Call, arg int, call string) (id int, ok bool) {
	if id, ok = ThreadOf(c.Machine, c.Arg(arg)); !ok {
		c.Fault(i18n.M("sys.not-a-thread", "call", call))
		return 0, false
	}
	if !c.Thread.Is(id) {
		c.Note(engine.NamedThread)
	}
	return id, true
}
