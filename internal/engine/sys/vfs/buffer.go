package vfs

// The buffer of a FILE on a file or a pipe, as glibc keeps it: what has been printed and not yet written, or what has
// been read ahead. It belongs to the process, so fork copies it and _exit loses it. A program that reads nothing could
// not tell, and gets none. The terminal has a buffer of its own, in terminal.go.

import (
	"bytes"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
)

const (
	unwrittenRecord = "unwritten"
	unreadRecord    = "unread"
	waysRecord      = "ways to buffer" // of a process: for each descriptor, 0 or the way that was set, plus 1
	blockSize       = 4096
	standardOutput  = 1
	standardError   = 2
)

// Buffer is that of one FILE of one process.
type Buffer struct {
	c           *engine.Call
	process, fd int
}

// BufferOf gives the buffer of the caller's FILE on a descriptor.
func BufferOf(c *engine.Call, fd int) Buffer { return Buffer{c, c.Thread.Process(), fd} }

func hasBuffers(c *engine.Call) bool {
	return abi.Has(c, abi.Opens) && abi.Has(c, abi.ReadsFiles) && !c.Machine.ReplaysFormat1()
}

func (b Buffer) key(name string) engine.Key {
	return engine.Key{Name: name, A: uint64(b.process), B: uint64(b.fd)}
}

func (b Buffer) get(name string) []byte {
	if !hasBuffers(b.c) {
		return nil
	}
	return abi.Unpack(b.c.Machine.Record(b.key(name)))
}

func (b Buffer) set(name string, data []byte) {
	if hasBuffers(b.c) {
		abi.Store(b.c, b.key(name), abi.Pack(data))
	}
}

func (b Buffer) file() *File { return load(b.c, numberOf(b.c, b.process, b.fd)) }

// way is Unbuffered where there is no buffer of this kind.
func (b Buffer) way(f *File) int {
	if !hasBuffers(b.c) || f == nil || f.Node().Kind() != Regular && f.Node().Kind() != Pipe {
		return Unbuffered
	}
	switch set := int(abi.Word(b.c, abi.Of(waysRecord, b.process), b.fd)); {
	case set != 0:
		return set - 1
	case b.fd == standardError:
		return Unbuffered
	default:
		return FullyBuffered
	}
}

// SetWay is setvbuf.
func (b Buffer) SetWay(way int) {
	if b.Sync(); hasBuffers(b.c) {
		abi.SetWord(b.c, abi.Of(waysRecord, b.process), b.fd, uint64(way+1))
	}
}

// Reset forgets all, for a FILE that is opened or closed.
func (b Buffer) Reset() {
	b.set(unwrittenRecord, nil)
	if b.set(unreadRecord, nil); hasBuffers(b.c) {
		abi.SetWord(b.c, abi.Of(waysRecord, b.process), b.fd, 0)
	}
}

// Put prints to the FILE.
func (b Buffer) Put(data []byte) abi.Errno {
	f := b.file()
	if !f.Writable() {
		return abi.EBADF
	}
	b.giveBack(f)
	data = append(b.get(unwrittenRecord), data...)
	ready := len(data)
	switch way := b.way(f); {
	case way == Unbuffered:
	case ready > blockSize:
		ready -= ready % blockSize
	case way == LineBuffered:
		ready = bytes.LastIndexByte(data, '\n') + 1
	default:
		ready = 0
	}
	switch b.set(unwrittenRecord, data[ready:]); {
	case ready < len(data) && ready == 0:
		b.c.Note(engine.Printed)
		abi.Noted(b.c)
		return 0
	case b.fd == standardOutput:
		b.settleOnLines(f)
		return f.WriteBuffered(data[:ready])
	default:
		return f.Write(data[:ready])
	}
}

// settleOnLines keeps stdout line-buffered once it has printed on the screen, wherever it is sent later.
func (b Buffer) settleOnLines(f *File) {
	key := abi.Of(waysRecord, b.process)
	if f.IsScreen() && hasBuffers(b.c) && abi.Has(b.c, abi.Redirects) && abi.Word(b.c, key, b.fd) == 0 {
		abi.SetWord(b.c, key, b.fd, LineBuffered+1)
	}
}

// Unwritten reports whether a flush would write anything.
func (b Buffer) Unwritten() bool { return len(b.get(unwrittenRecord)) > 0 }

// Flush writes what has been printed. A pipe takes it even if it is full.
func (b Buffer) Flush() abi.Errno {
	data := b.get(unwrittenRecord)
	if len(data) == 0 {
		return 0
	}
	b.set(unwrittenRecord, nil)
	f := b.file()
	if f.Full() {
		f.Node().push(data)
		return 0
	}
	return f.Write(data)
}

// Sync makes the file's offset that of the FILE.
func (b Buffer) Sync() abi.Errno {
	b.giveBack(b.file())
	return b.Flush()
}

// giveBack undoes the reading ahead, where the file can seek.
func (b Buffer) giveBack(f *File) {
	const fromHere = 1
	if unread := b.get(unreadRecord); len(unread) > 0 {
		if _, errno := f.MoveTo(-len(unread), fromHere); errno == 0 {
			b.set(unreadRecord, nil)
		}
	}
}

// Lead is how far the FILE is ahead of its file's offset.
func (b Buffer) Lead() int { return len(b.get(unwrittenRecord)) - len(b.get(unreadRecord)) }

// Peeker gives [File.Peek] for the FILE.
func (b Buffer) Peeker() func(skip int) []byte {
	unread, f := b.get(unreadRecord), b.file()
	return func(skip int) []byte {
		if skip < len(unread) {
			return unread[skip:]
		}
		return f.Peek(skip - len(unread))
	}
}

// Consume takes bytes that the Peeker has shown. If it showed more than the buffer had, whole blocks are read.
func (b Buffer) Consume(size, shown int) {
	unread, f := b.get(unreadRecord), b.file()
	if shown <= len(unread) {
		b.set(unreadRecord, unread[size:])
		return
	}
	needed := max(size-len(unread), 0)
	var ahead []byte
	for room := blockSize - max(needed-1, 0)%blockSize - min(needed, 1); b.way(f) != Unbuffered && len(ahead) < room; {
		chunk := f.Peek(needed + len(ahead))
		if len(chunk) == 0 {
			break
		}
		ahead = append(ahead, chunk[:min(len(chunk), room-len(ahead))]...)
	}
	if b.set(unreadRecord, append(unread[min(size, len(unread)):], ahead...)); needed+len(ahead) > 0 {
		f.Consume(needed + len(ahead))
	}
}

// eachBuffer visits the buffers of a process.
func eachBuffer(c *engine.Call, process int, visit func(Buffer)) {
	for fd := 0; hasBuffers(c) && fd < descriptors(c, process); fd++ {
		visit(Buffer{c, process, fd})
	}
}

// FlushAll is fflush(NULL).
func FlushAll(c *engine.Call) {
	Flush(c)
	eachBuffer(c, c.Thread.Process(), func(b Buffer) { b.Flush() })
}

// SyncAll is what exit does. So a child that exits moves the offset of a file that its parent is reading.
func SyncAll(c *engine.Call) {
	Flush(c)
	eachBuffer(c, c.Thread.Process(), func(b Buffer) { b.Sync() })
}

func inheritBuffers(c *engine.Call, child int) {
	if hasBuffers(c) {
		abi.Inherit(c, child, waysRecord)
	}
	eachBuffer(c, child, func(b Buffer) {
		b.set(unwrittenRecord, BufferOf(c, b.fd).get(unwrittenRecord))
		b.set(unreadRecord, BufferOf(c, b.fd).get(unreadRecord))
	})
}
