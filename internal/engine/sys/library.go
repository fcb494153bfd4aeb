// Package sys is the operating system and C library of the simulated machine: the built-ins that a program calls.
// Each family has a file with its own table, and [Library] joins them. Functions that only touch memory are written
// in C instead, beside the headers.
package sys

import (
	"maps"

	"molinete/internal/engine"
	"molinete/internal/isa"
)

// Library is every built-in.
var Library = join(
	conditions,
	hardware,
	heap,
	markers,
	mutexes,
	parking,
	printing,
	processes,
	semaphores,
	sleeping,
	spinLocks,
	threads,
)

func join(families ...engine.Library) engine.Library {
	all := engine.Library{}
	for _, family := range families {
		maps.Copy(all, family)
	}
	return all
}

// Boot starts a program. Its error is an i18n.Message or an [*engine.LinkError].
func Boot(program *isa.Program, setup engine.Setup) (*engine.Machine, error) {
	return engine.New(program, setup, Library)
}

// The values of errno, as on Linux.
const (
	errPermission = 1
	errAgain      = 11
	errBusy       = 16
	errInvalid    = 22
	errDeadlock   = 35
	errTimedOut   = 110
)

// failWith returns -1 and sets errno.
func failWith(c *engine.Call, errno int) {
	if p := c.ThreadLocal("__errno"); p != 0 {
		c.Write(p, isa.I32, uint64(errno))
	}
	c.ReturnInt(-1)
}

// field is the offset of an int in a library object.
type field int64

func (f field) get(c *engine.Call, object isa.Pointer) int {
	return int(int64(c.Read(object.Plus(int64(f)), isa.I32)))
}

func (f field) set(c *engine.Call, object isa.Pointer, value int) {
	c.Write(object.Plus(int64(f)), isa.I32, uint64(value))
}

// nameOf names the object at p, for a message. A search has no use for names, and finding one reads much.
func nameOf(c *engine.Call, p isa.Pointer) string {
	if c.Searching() {
		return ""
	}
	return c.Machine.Place(c.Addr(p)).Name
}
