package vfs

import "molinete/internal/engine"

// Writer is a live thread whose process has the writing end of a pipe open, and the descriptor by which it does.
type Writer struct{ Thread, Descriptor int }

// Writers lists those who keep a thread that reads a pipe from seeing its end, one for each process.
func Writers(m *engine.Machine, reader, fd int) (writers []Writer) {
	pipe := Lookup(&engine.Call{Machine: m, Thread: m.Thread(reader)}, fd)
	seen := map[int]bool{}
	for id := range m.Threads() {
		c := &engine.Call{Machine: m, Thread: m.Thread(id)}
		if pipe == nil || c.Thread.Life() != engine.Alive || seen[c.Thread.Process()] {
			continue
		}
		seen[c.Thread.Process()] = true
		for other := range MaxDescriptors {
			if f := Lookup(c, other); f.Writable() && !f.IsTerminal() && f.node == pipe.node {
				writers = append(writers, Writer{id, other})
				break
			}
		}
	}
	return writers
}
