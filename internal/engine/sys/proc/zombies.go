package proc

import (
	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
)

// Zombies lists the children of a process that have ended and not been waited for, oldest first.
func Zombies(m *engine.Machine, parent int) (ids []int) {
	c := &engine.Call{Machine: m}
	for _, id := range m.Record(abi.Of(childrenRecord, parent)) {
		if load(c, int(id)).stage == zombie {
			ids = append(ids, int(id))
		}
	}
	return ids
}

// Reaps reports whether a built-in is one by which a process waits for its children.
func Reaps(builtin string) bool { return waiting[builtin] != nil }
