package vfs

import (
	"path"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
)

// Kind is what a node is.
type Kind int

// The kinds of node.
const (
	Regular Kind = 1 + iota
	Pipe
	Null   // /dev/null
	Zero   // /dev/zero
	Random // /dev/random and /dev/urandom
	Queue  // a POSIX message queue
)

const nodeRecord = "node"

// Node is a file or a pipe, with or without a name.
type Node struct {
	c                *engine.Call
	Number           int
	kind             int
	Size             int
	named            int
	readers, writers int
	awaited          int // 1 while an open of a FIFO waits for its other end
	mapping, mapped  int // the block that holds the first mapped bytes, once the file is mapped shared
	QueueID          int
}

func (n *Node) fields() []*int {
	return []*int{&n.kind, &n.Size, &n.named, &n.readers, &n.writers, &n.awaited, &n.mapping, &n.mapped, &n.QueueID}
}

func loadNode(c *engine.Call, number int) *Node {
	n := &Node{c: c, Number: number}
	if number != 0 {
		abi.Ints(c, abi.Of(nodeRecord, number), n.fields()...)
	}
	return n
}

// Node is what the file leads to. That of the terminal has no Kind.
func (f *File) Node() *Node { return loadNode(f.c, f.node) }

// Kind says what the node is.
func (n *Node) Kind() Kind { return Kind(n.kind) }

// Connects reports whether the node is a means of IPC: a pipe, or a file that is mapped shared.
func (n *Node) Connects() bool { return n.Kind() == Pipe || n.mapping != 0 }

// save also drops what nothing can reach any more.
func (n *Node) save() {
	if unused := n.readers+n.writers == 0; unused && (n.named == 0 || n.Kind() == Pipe) {
		n.dropPages(0)
		if n.Size, n.awaited = 0, 0; n.named == 0 {
			*n = Node{c: n.c, Number: n.Number}
		}
	}
	abi.StoreInts(n.c, abi.Of(nodeRecord, n.Number), n.fields()...)
}

func (n *Node) count(f *File, change int) {
	if f.Readable() {
		n.readers += change
	}
	if f.Writable() {
		n.writers += change
	}
	if n.readers > 0 && n.writers > 0 {
		n.awaited = 0
	}
	n.save()
}

func newNode(c *engine.Call, kind Kind) *Node {
	return &Node{c: c, Number: abi.FreeNumber(c, nodeRecord, 1), kind: int(kind)}
}

// Home is the working directory.
const Home = "/home/student"

func nameKey(name string) engine.Key {
	if !path.IsAbs(name) {
		name = Home + "/" + name
	}
	return engine.Key{Name: "file " + path.Clean(name)}
}

// Find gives the node of a name, or nil.
func Find(c *engine.Call, name string) *Node {
	if number := abi.Word(c, nameKey(name), 0); number != 0 {
		return loadNode(c, int(number))
	}
	return nil
}

// Make creates a node with a name.
func Make(c *engine.Call, name string, kind Kind) (*Node, abi.Errno) {
	const longestPath = 4096
	switch {
	case name == "" || len(name) >= longestPath:
		return nil, abi.ENOENT
	case Find(c, name) != nil:
		return nil, abi.EEXIST
	}
	n := newNode(c, kind)
	n.named = 1
	n.save()
	abi.SetWord(c, nameKey(name), 0, uint64(n.Number))
	return n, 0
}

// Unlink takes a name away. Its node lasts while it is open.
func Unlink(c *engine.Call, name string) abi.Errno {
	n := Find(c, name)
	if n == nil {
		return abi.ENOENT
	}
	abi.Store(c, nameKey(name), nil)
	n.named = 0
	n.save()
	return 0
}

// Rename moves a node to another name, in place of any that had it.
func Rename(c *engine.Call, from, to string) abi.Errno {
	n := Find(c, from)
	if n == nil {
		return abi.ENOENT
	}
	abi.Store(c, nameKey(from), nil)
	Unlink(c, to)
	abi.SetWord(c, nameKey(to), 0, uint64(n.Number))
	return 0
}

// Open gives a descriptor for a name. If [File.AwaitsPartner] is then true, the caller must wait until it is not.
func Open(c *engine.Call, name string, flags int) (int, abi.Errno) {
	if freeDescriptor(c, 0) < 0 {
		return -1, abi.EMFILE
	}
	if f, isAlias := aliasOf(c, name, flags); isAlias {
		return f.reopen()
	}
	n, errno := nodeToOpen(c, name, flags)
	if errno != 0 {
		return -1, errno
	}
	mode := flags & AccessMode
	lonely := n.Kind() == Pipe && (mode == ReadOnly && n.writers == 0 || mode == WriteOnly && n.readers == 0)
	switch {
	case lonely && flags&NonBlocking == 0:
		n.awaited = 1
	case lonely && mode == WriteOnly:
		return -1, abi.ENXIO
	case n.Kind() == Regular && flags&Truncate != 0:
		n.Resize(0)
	}
	return n.open(flags), 0
}

func nodeToOpen(c *engine.Call, name string, flags int) (*Node, abi.Errno) {
	switch n := Find(c, name); {
	case devices[name] != 0:
		return newNode(c, devices[name]), 0
	case n != nil && flags&(Create|Exclusive) == Create|Exclusive:
		return nil, abi.EEXIST
	case n != nil:
		return n, 0
	case flags&Create == 0:
		return nil, abi.ENOENT
	default:
		return Make(c, name, Regular)
	}
}

func (n *Node) open(flags int) int {
	c := n.c
	f := &File{c: c, number: abi.FreeNumber(c, openRecord, firstOpened), node: n.Number, users: 1}
	f.Flags = flags & (AccessMode | Append | NonBlocking)
	f.Save()
	n.count(f, 1)
	fd := freeDescriptor(c, 0)
	assign(c, c.Thread.Process(), fd, f.number)
	return fd
}

// AwaitsPartner reports whether the file is a FIFO whose other end nobody has opened yet.
func (f *File) AwaitsPartner() bool { return f != nil && f.Node().awaited != 0 }

// Nameless opens a new file or pipe once for each of the flags.
func Nameless(c *engine.Call, kind Kind, flags ...int) (fds []int, errno abi.Errno) {
	if first := freeDescriptor(c, 0); first < 0 || freeDescriptor(c, first+1) < 0 {
		return nil, abi.EMFILE
	}
	n := newNode(c, kind)
	for _, each := range flags {
		fds = append(fds, n.open(each))
	}
	return fds, 0
}

// OpenQueue gives a descriptor for a message queue.
func OpenQueue(c *engine.Call, id, flags int) (int, abi.Errno) {
	if freeDescriptor(c, 0) < 0 {
		return -1, abi.EMFILE
	}
	n := newNode(c, Queue)
	n.QueueID = id
	return n.open(flags), 0
}
