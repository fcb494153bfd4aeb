package ipc

import (
	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/hw"
)

// Queue is a System V message queue, for showing.
type Queue struct {
	ID       int
	Messages []Queued // oldest first
}

// Queued is a message in a queue.
type Queued struct {
	Type int
	Data []byte
}

// Queues lists the message queues that have not been removed, among the first few that were made.
func Queues(m *engine.Machine, most int) []Queue {
	var all []Queue
	for id := 1; id <= most && queues.has(m, id); id++ {
		o, errno := queues.find(&engine.Call{Machine: m}, id)
		if errno != 0 {
			continue
		}
		queue := Queue{ID: id}
		for _, each := range o.messages() {
			queue.Messages = append(queue.Messages, Queued{Type: each.kind(), Data: each.data()})
		}
		all = append(all, queue)
	}
	return all
}

// Semaphores gives the addresses of the first few semaphores of each of the first few sets, unless it was removed.
// Each holds its value as a sem_t does.
func Semaphores(m *engine.Machine, most int) []hw.Addr {
	var all []hw.Addr
	for id := 1; id <= most && sets.has(m, id); id++ {
		s, errno := findSet(&engine.Call{Machine: m}, id)
		for number := 0; errno == 0 && number < min(s.size, most); number++ {
			all = append(all, hw.At(0, s.at(number), 0))
		}
	}
	return all
}

// has reports whether an id has been given out, even to an object that was then removed.
func (f family) has(m *engine.Machine, id int) bool { return m.Record(abi.Of(string(f), id)) != nil }
