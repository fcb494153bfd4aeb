package ipc

// A call on a set or a queue that has been removed fails with EIDRM if it was waiting then, and with EINVAL if it came
// later. A thread takes no step to start waiting, so of one that stood blocked at the call either may be true: a run
// takes it to have waited, and a search tries both.

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/isa"
)

const (
	wasWaiting = iota
	cameLater
)

func (o *object) evictedKey() engine.Key { return abi.Of(string(o.family)+" evicted", o.id) }

// evict notes the threads that are blocked in one of some calls on the object.
func (o *object) evict(calls ...string) {
	m := o.c.Machine
	var evicted []uint64
	for id := range m.Threads() {
		if t := m.Thread(id); t.Life() == engine.Alive && t != o.c.Thread && o.isNamedBy(t, calls) && m.Status(id).Blocked {
			evicted = append(evicted, uint64(id))
		}
	}
	m.SetRecord(o.evictedKey(), evicted)
}

func (o *object) isNamedBy(t *engine.Thread, calls []string) bool {
	for frame := range t.Frames() {
		in := &frame.Func.Code[frame.PC]
		return in.Op == isa.Sys && slices.Contains(calls, o.c.Machine.Program().Externals[in.Imm]) &&
			len(in.Args) > 0 && int(frame.Regs[in.Args[0]]) == o.id
	}
	return false
}

func (o *object) evictedCaller() bool {
	return o.removed != 0 && slices.Contains(o.c.Machine.Record(o.evictedKey()), uint64(o.c.Thread.ID()))
}

// mayOutlive gives a call that waits on an object of the family the two ways to find it removed.
func (f family) mayOutlive(builtin *engine.Builtin) *engine.Builtin {
	builtin.Natural = func(*engine.Call) int { return wasWaiting }
	builtin.Choices = func(c *engine.Call) []int {
		if o, _ := f.find(c, c.Int(0)); c.Phase() == 0 && o.evictedCaller() {
			return []int{wasWaiting, cameLater}
		}
		return nil
	}
	return builtin
}

// failure is the errno of a call on the object in its first argument, which a plan found to be errno.
func (f family) failure(c *engine.Call, errno abi.Errno) abi.Errno {
	if errno != abi.EIDRM || c.Machine.ReplaysFormat1() {
		return errno
	}
	o, _ := f.find(c, c.Int(0))
	evicted := o.evictedCaller()
	if evicted {
		others := slices.DeleteFunc(slices.Clone(c.Machine.Record(o.evictedKey())), func(id uint64) bool { return int(id) == c.Thread.ID() })
		c.Machine.SetRecord(o.evictedKey(), others)
	}
	if evicted && c.Move.Choice == wasWaiting {
		return abi.EIDRM
	}
	return abi.EINVAL
}
