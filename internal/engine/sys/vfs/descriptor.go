// Package vfs is the simulated machine's files, pipes and terminal, and the descriptors that lead to them. It is
// all kept in records: nothing here touches the host. A run starts with no files, and there are no directories.
package vfs

import (
	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
)

// The flags of open, as on Linux.
const (
	ReadOnly    = 0
	WriteOnly   = 1
	ReadWrite   = 2
	AccessMode  = 3
	Create      = 0o100
	Exclusive   = 0o200
	Truncate    = 0o1000
	Append      = 0o2000
	NonBlocking = 0o4000
)

// MaxDescriptors is how many a process may have open.
const MaxDescriptors = 1024

// The open files that a run starts with. Descriptor fd leads to number fd+1 until it is changed.
const (
	keyboard = 1 + iota
	screen
	errorScreen
	firstOpened
)

const (
	tableRecord = "descriptors" // of a process: for each, its open file's number, xor the one it started with
	openRecord  = "open file"
)

// File is an open file, which several descriptors and processes may share.
type File struct {
	c      *engine.Call
	number int
	node   int
	Flags  int
	offset int
	users  int
}

func initial(fd int) uint64 {
	if fd+1 < firstOpened {
		return uint64(fd + 1)
	}
	return 0
}

func numberOf(c *engine.Call, process, fd int) int {
	switch {
	case fd < 0 || fd >= MaxDescriptors:
		return 0
	case !abi.Has(c, abi.Opens):
		return int(initial(fd))
	default:
		return int(abi.Word(c, abi.Of(tableRecord, process), fd) ^ initial(fd))
	}
}

func assign(c *engine.Call, process, fd, number int) {
	abi.SetWord(c, abi.Of(tableRecord, process), fd, uint64(number)^initial(fd))
}

// Lookup gives the open file behind a descriptor, or nil.
func Lookup(c *engine.Call, fd int) *File { return load(c, numberOf(c, c.Thread.Process(), fd)) }

func load(c *engine.Call, number int) *File {
	if number == 0 {
		return nil
	}
	f := &File{c: c, number: number}
	if f.IsScreen() {
		f.Flags = WriteOnly
	} else {
		abi.Ints(c, abi.Of(openRecord, number), f.fields()...)
	}
	return f
}

func (f *File) fields() []*int { return []*int{&f.offset, &f.node, &f.Flags, &f.users} }

// Save keeps a change to Flags.
func (f *File) Save() {
	if !f.IsScreen() {
		abi.StoreInts(f.c, abi.Of(openRecord, f.number), f.fields()...)
	}
}

// IsTerminal reports whether the file is one of the three that a run starts with.
func (f *File) IsTerminal() bool { return f.number < firstOpened }

// IsScreen reports whether what is written to the file is the program's output.
func (f *File) IsScreen() bool { return f.number == screen || f.number == errorScreen }

// Readable reports whether the file, which may be nil, is open for reading.
func (f *File) Readable() bool { return f != nil && f.Flags&AccessMode != WriteOnly }

// Writable reports whether the file, which may be nil, is open for writing.
func (f *File) Writable() bool { return f != nil && f.Flags&AccessMode != ReadOnly }

// freeDescriptor is the lowest from first, or -1.
func freeDescriptor(c *engine.Call, first int) int {
	for fd := first; fd < MaxDescriptors; fd++ {
		if numberOf(c, c.Thread.Process(), fd) == 0 {
			return fd
		}
	}
	return -1
}

func (f *File) retain() {
	if !f.IsTerminal() {
		f.users++
		f.Save()
	}
}

func (f *File) release() {
	if f.IsTerminal() {
		return
	}
	if f.users--; f.users == 0 {
		f.Node().count(f, -1)
		*f = File{c: f.c, number: f.number}
	}
	f.Save()
}

// Close frees a descriptor.
func Close(c *engine.Call, fd int) abi.Errno { return closeIn(c, c.Thread.Process(), fd) }

func closeIn(c *engine.Call, process, fd int) abi.Errno {
	f := load(c, numberOf(c, process, fd))
	if f == nil {
		return abi.EBADF
	}
	assign(c, process, fd, 0)
	f.unlockOnClose(process)
	f.release()
	return 0
}

// Duplicate makes the lowest free descriptor, from first, lead where fd does.
func Duplicate(c *engine.Call, fd, first int) (int, abi.Errno) {
	to := freeDescriptor(c, max(first, 0))
	if to < 0 {
		return -1, abi.EMFILE
	}
	return to, Redirect(c, fd, to)
}

// Redirect makes descriptor to lead where fd does.
func Redirect(c *engine.Call, fd, to int) abi.Errno {
	f := Lookup(c, fd)
	if f == nil || to < 0 || to >= MaxDescriptors {
		return abi.EBADF
	}
	f.retain()
	Close(c, to)
	assign(c, c.Thread.Process(), to, f.number)
	return 0
}

func descriptors(c *engine.Call, process int) int {
	return max(len(c.Machine.Record(abi.Of(tableRecord, process))), firstOpened-1)
}

// Fork gives a new process its parent's descriptors, and the output that the parent has yet to flush.
func Fork(c *engine.Call, child int) {
	if hasOutput(c) {
		abi.Inherit(c, child, unflushedRecord, bufferingRecord)
	}
	abi.Inherit(c, child, tableRecord, StreamsRecord, mappingsRecord)
	inheritBuffers(c, child)
	for fd := range descriptors(c, child) {
		if f := Lookup(c, fd); f != nil {
			f.retain()
		}
	}
}

// StreamsRecord is where a process keeps the indicators of its FILEs.
const StreamsRecord = "streams"

// Exit closes the descriptors of a process.
func Exit(c *engine.Call, process int) {
	if abi.Store(c, abi.Of(mappingsRecord, process), nil); !abi.Has(c, abi.Opens) {
		return
	}
	eachBuffer(c, process, Buffer.Reset)
	for fd := range descriptors(c, process) {
		closeIn(c, process, fd)
	}
	for _, name := range []string{tableRecord, StreamsRecord} {
		c.Machine.SetRecord(abi.Of(name, process), nil)
	}
}
