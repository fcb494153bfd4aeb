package sys

// Locks in memory that processes share. Unless one was made to be shared, Linux wakes only the waiters of the caller's
// own process, and the others sleep for ever. The run stops there, at the call whose wake-up would be lost.

import (
	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// sharing is the field of a lock that says that it is shared among processes.
type sharing field

const (
	mutexSharing     sharing = 16
	conditionSharing sharing = 8
	rwlockSharing    sharing = 12
	barrierSharing   sharing = 4
	semaphoreSharing sharing = 12
)

// attributes reads the two halves of the attributes in the second argument of a lock's init.
func attributes(c *engine.Call) (setting int, shared bool) {
	if c.Arg(1) == 0 {
		return 0, false
	}
	word := c.Read(c.Pointer(1), isa.U32)
	return int(uint16(word)), word>>16 != 0
}

// newAttributes is attributes for a lock whose init ignored them in format 1.
func newAttributes(c *engine.Call) (setting int, shared bool) {
	if c.Machine.ReplaysFormat1() {
		return 0, false
	}
	return attributes(c)
}

func amongProcesses(c *engine.Call, lock isa.Pointer) bool {
	return lock.Arena() == isa.ArenaSystem && abi.Has(c, abi.Forks) && !c.Machine.ReplaysFormat1()
}

func (s sharing) set(c *engine.Call, lock isa.Pointer, shared bool) {
	if amongProcesses(c, lock) {
		field(s).set(c, lock, int(isa.Truth(shared)))
	}
}

func (s sharing) lacking(c *engine.Call, lock isa.Pointer) bool {
	return amongProcesses(c, lock) && field(s).get(c, lock) == 0
}

// keepsRole is false for a call that may find the mistake, since it then looks at other threads.
func (s sharing) keepsRole(c *engine.Call) bool { return !s.lacking(c, c.Pointer(0)) }

// wake must come before the lock's waiters are woken.
func (s sharing) wake(c *engine.Call, lock isa.Pointer) {
	if !s.lacking(c, lock) {
		return
	}
	message := "sys.not-process-shared"
	if c.Name() == "sem_post" {
		message = "sys.semaphore-not-shared"
	}
	for id := range c.Machine.Threads() {
		if c.Machine.Thread(id).Process() != c.Thread.Process() && c.Machine.BlockedOn(id, c.Addr(lock)) {
			c.Fault(i18n.M(message, "name", nameOf(c, lock), "other", engine.ThreadName(id)))
		}
	}
}
