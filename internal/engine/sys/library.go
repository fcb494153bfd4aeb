// Package sys is the operating system and C library of the simulated machine: the built-ins that a program calls.
// Threads and their locks are here, and the other families in sub-packages. Each family has its own table, and
// [Library] joins them. Functions that only touch memory are written in C instead, beside the headers.
package sys

import (
	"molinete/internal/engine"
	"molinete/internal/engine/rules"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/engine/sys/chance"
	"molinete/internal/engine/sys/clock"
	"molinete/internal/engine/sys/ipc"
	"molinete/internal/engine/sys/maths"
	"molinete/internal/engine/sys/proc"
	"molinete/internal/engine/sys/stdio"
	"molinete/internal/isa"
)

// Library is every built-in.
var Library = abi.Join(
	abi.Shallow(barriers),
	abi.Shallow(conditions),
	directMessages,
	futexCalls,
	hardware,
	heap,
	mailboxes,
	markers,
	monitors,
	abi.Shallow(mutexes),
	abi.Shallow(namedSemaphores),
	parking,
	abi.Shallow(readWriteLocks),
	registers,
	abi.Shallow(semaphores),
	abi.Shallow(spinLocks),
	threads,
	timedSteps,
	abi.Shallow(timedWaits),

	chance.Library,
	clock.Library,
	ipc.Library,
	maths.Library,
	proc.Library,
	rules.Library,
	stdio.Library,
)

// Traits describes a built-in to the compiler.
func Traits(name string) isa.Traits {
	if builtin := Library[name]; builtin != nil {
		return builtin.Traits
	}
	return 0
}

// Boot starts a program. Its error is an i18n.Message or an [*engine.LinkError].
func Boot(program *isa.Program, setup engine.Setup) (*engine.Machine, error) {
	return engine.New(program, setup, Library)
}

// field is the offset of an int in a library object.
type field int64

func (f field) get(c *engine.Call, object isa.Pointer) int { return abi.Field(f).Get(c, object) }

func (f field) set(c *engine.Call, object isa.Pointer, value int) { abi.Field(f).Set(c, object, value) }

// nameOf names the object at p, for a message. A search has no use for names, and finding one reads much.
func nameOf(c *engine.Call, p isa.Pointer) string {
	if c.Searching() {
		return ""
	}
	return c.Machine.Place(c.Addr(p)).Name
}
