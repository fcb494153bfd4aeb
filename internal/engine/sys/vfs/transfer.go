package vfs

import (
	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
)

// The waits of a read from an empty pipe, a write to a full one, and an open of a FIFO.
const (
	OnPipe    engine.WaitKind = "pipe"
	OnRoom    engine.WaitKind = "pipe-room"
	OnPartner engine.WaitKind = "fifo"
)

// pipeCapacity is where writers start to wait. A print that finds any room is made whole.
const pipeCapacity = 64 << 10

// Peek gives bytes that are yet to be read, after the first skip of them: at least one, or none if there are none.
func (f *File) Peek(skip int) []byte {
	switch n := f.Node(); {
	case f.number == keyboard:
		return f.c.Input(f.offset + skip)
	case n.Kind() == Pipe && skip < n.Size:
		return n.page(0)[skip:]
	case n.Kind() == Regular:
		return n.chunk(f.offset + skip)
	case n.Kind() == Zero:
		return make([]byte, pageSize)
	case n.Kind() == Random:
		return randomBytes(f.c, skip)
	default:
		return nil
	}
}

// Consume takes bytes that Peek has shown.
func (f *File) Consume(size int) {
	n := f.Node()
	switch n.Kind() {
	case Pipe:
		n.setPage(0, n.page(0)[size:])
		n.Size -= size
		n.save()
	case Zero:
	case Random:
		takeRandomBytes(f.c, size)
	default:
		f.offset += size
		f.Save()
	}
}

// MayGrow reports whether the file is a pipe to which more may be written.
func (f *File) MayGrow() bool {
	n := f.Node()
	return n.Kind() == Pipe && n.writers > 0
}

// Full reports whether a write to the file, which may be nil, must wait.
func (f *File) Full() bool {
	if !f.Writable() {
		return false
	}
	n := f.Node()
	return n.Crammed() && n.readers > 0
}

// Crammed reports whether the node is a pipe with no room.
func (n *Node) Crammed() bool { return n.Kind() == Pipe && n.Size >= pipeCapacity }

// Deserted reports whether the node is a pipe that nobody can read.
func (n *Node) Deserted() bool { return n.Kind() == Pipe && n.readers == 0 }

// Blocks reports whether a call waits for the file, rather than fail.
func (f *File) Blocks() bool { return f.Flags&NonBlocking == 0 }

// Write writes all the data, or none.
func (f *File) Write(data []byte) abi.Errno {
	if !f.Writable() {
		return abi.EBADF
	}
	if f.IsScreen() {
		f.c.Print(f.number-keyboard, data)
		return 0
	}
	abi.Noted(f.c)
	switch n := f.Node(); n.Kind() {
	case Pipe:
		return f.writeToPipe(n, data)
	case Regular:
		return f.writeToFile(n, data)
	default:
		return 0
	}
}

func (f *File) writeToPipe(n *Node, data []byte) abi.Errno {
	switch {
	case n.Deserted():
		return abi.EPIPE
	case f.Full():
		return abi.EAGAIN
	}
	n.push(data)
	return 0
}

func (n *Node) push(data []byte) {
	n.setPage(0, append(n.page(0), data...))
	n.Size += len(data)
	n.save()
}

// Takes is how many bytes of a write the file, which may be nil, takes now. A pipe takes a short one whole or not at all.
func (f *File) Takes(size int) int {
	const atomic = 4096 // PIPE_BUF
	if !f.Writable() || f.Node().Kind() != Pipe || f.Node().Deserted() {
		return size
	}
	if room := pipeCapacity - f.Node().Size; size <= room || size > atomic {
		return max(min(size, room), 0)
	}
	return 0
}

// writeToFile treats a file that the program never reads as output, which is no part of a search's states.
func (f *File) writeToFile(n *Node, data []byte) abi.Errno {
	if f.c.Note(engine.Printed); !abi.Has(f.c, abi.ReadsFiles) {
		return 0
	}
	if f.Flags&Append != 0 {
		f.offset = n.Size
	}
	errno := n.WriteAt(f.offset, data)
	if errno == 0 {
		f.offset += len(data)
		f.Save()
	}
	return errno
}

// MoveTo is lseek.
func (f *File) MoveTo(offset, whence int) (int, abi.Errno) {
	if f == nil {
		return -1, abi.EBADF
	}
	n := f.Node()
	origin, valid := f.Origin(whence)
	switch {
	case f.IsTerminal() || n.Kind() == Pipe:
		return -1, abi.ESPIPE
	case !valid || origin+offset < 0:
		return -1, abi.EINVAL
	}
	f.offset = origin + offset
	f.Save()
	return f.offset, 0
}
