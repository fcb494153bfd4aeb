// Package ipc is what processes share by a key or a name: System V segments, semaphore sets and message queues,
// mappings, and POSIX message queues. A run starts with none of them, and permissions are not checked.
package ipc

import (
	"hash/fnv"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/isa"
)

// Library is the built-ins of this package.
var Library = abi.Join(memory, semaphoreSets, messageQueues, posixQueues, engine.Library{
	"ftok": {Local: true, Do: keyOfPath, DryRun: keyOfPath},
})

// The flags and commands of <sys/ipc.h>.
const (
	privateKey = 0
	create     = 0o1000
	exclusive  = 0o2000
	noWait     = 0o4000

	commandRemove = 0
	commandSet    = 1
	commandStat   = 2

	permissionsSize = 48 // a struct ipc_perm, which starts with the key
)

// keyOfPath accepts any path, since the files that a program expects beside it are not there.
func keyOfPath(c *engine.Call) {
	hash := fnv.New32a()
	hash.Write([]byte(c.String(c.Pointer(0))))
	c.Return(isa.I32.Wrap(c.Arg(1)<<24 | uint64(hash.Sum32())&0xffffff | 1))
}

// A family is one of the three kinds of object, each of which has its own keys and ids.
type family string

// object is the head of a segment, a set or a queue.
type object struct {
	c       *engine.Call
	family  family
	id      int
	exists  int
	key     int
	size    int // bytes, semaphores, or the bytes that a queue may hold
	block   int
	users   int // attachments of a segment
	removed int
}

func (o *object) fields() []*int {
	return []*int{&o.exists, &o.key, &o.size, &o.block, &o.users, &o.removed}
}

func (o *object) save() { abi.StoreInts(o.c, abi.Of(string(o.family), o.id), o.fields()...) }

func (o *object) pointer() isa.Pointer { return isa.Pointer(o.block) }

func (f family) keyRecord(key int) engine.Key { return abi.Of(string(f)+" key", key) }

// find gives the object with an id, or the errno of a call that is given that id.
func (f family) find(c *engine.Call, id int) (*object, abi.Errno) {
	o := &object{c: c, family: f, id: id}
	if id >= 0 {
		abi.Ints(c, abi.Of(string(f), id), o.fields()...)
	}
	switch {
	case o.exists == 0:
		return o, abi.EINVAL
	case o.removed != 0:
		return o, abi.EIDRM
	default:
		return o, 0
	}
}

// get finds or makes the object of a key. One that is removed keeps its id, so that no late call reaches another.
func (f family) get(c *engine.Call, key, size, flags int, setUp func(*object) abi.Errno) (int, abi.Errno) {
	if known := abi.Word(c, f.keyRecord(key), 0); known != 0 {
		o, _ := f.find(c, int(known-1))
		switch {
		case flags&(create|exclusive) == create|exclusive:
			return -1, abi.EEXIST
		case size > o.size || size < 0:
			return -1, abi.EINVAL
		default:
			return o.id, 0
		}
	}
	if key != privateKey && flags&create == 0 {
		return -1, abi.ENOENT
	}
	o := &object{c: c, family: f, id: abi.FreeNumber(c, string(f), 1), exists: 1, key: key, size: size}
	if errno := setUp(o); errno != 0 {
		return -1, errno
	}
	o.remember(modeWord, flags&0o777)
	o.usedBy(c.Thread.Process(), creatorWord)
	if o.save(); key != privateKey {
		abi.SetWord(c, f.keyRecord(key), 0, uint64(o.id+1))
	}
	return o.id, 0
}

func (o *object) remove() {
	abi.Store(o.c, o.family.keyRecord(o.key), nil)
	o.key, o.removed = privateKey, 1
	o.save()
}

// onCommand is a use that only one command of a call such as shmctl makes.
func onCommand(arg, command int, use abi.Use) abi.Use {
	return abi.When(func(c *engine.Call) bool { return c.Int(arg) == command }, use)
}

func system(do func(*engine.Call) (int, abi.Errno)) *engine.Builtin {
	return &engine.Builtin{Fence: true, Do: abi.Syscall(do)}
}

// Fork gives a new process its parent's attachments.
func Fork(c *engine.Call, child int) {
	abi.Inherit(c, child, attachedRecord)
	countAttachments(c, child, 1)
}

// Exit detaches a process's segments, and undoes what it did to semaphores with SEM_UNDO.
func Exit(c *engine.Call, process int) {
	countAttachments(c, process, -1)
	abi.Store(c, abi.Of(attachedRecord, process), nil)
	undoAll(c, process)
}
