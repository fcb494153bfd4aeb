package ipc

// Shared memory is a block of whole pages, at the same address in every process. Package vfs keeps
// track of who has it mapped.

import (
	"slices"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/engine/sys/vfs"
	"molinete/internal/isa"
)

const segments family = "segment"

const attachedRecord = "attached" // of a process: the ids of its segments

var memory = engine.Library{
	"shmget": system(getSegment),
	"shmat":  vfs.Guarded(abi.With(system(attach), engine.FlowAttaches, 0)),
	"shmdt":  abi.With(system(detach), engine.FlowShallow, 0),
	"shmctl": abi.Using(system(controlSegment), onCommand(1, commandStat, abi.Stores(2, permissionsSize+48))),
	"mmap":   vfs.Guarded(&engine.Builtin{Fence: true, Do: abi.Syscall(mapMemory), Needs: abi.ReadsFiles, Flow: engine.FlowMaps}),
	"munmap": abi.With(system(unmapMemory), engine.FlowShallow, 0),
}

func getSegment(c *engine.Call) (int, abi.Errno) {
	return segments.get(c, c.Int(0), c.Int(1), c.Int(2), func(o *object) abi.Errno {
		if o.size <= 0 {
			return abi.EINVAL
		}
		o.block = int(c.AllocatePages(uint64(o.size)))
		return 0
	})
}

// findSegment also finds one that is removed but still attached, as Linux does.
func findSegment(c *engine.Call) (*object, bool) {
	o, errno := segments.find(c, c.Int(0))
	return o, errno == 0 || o.users > 0
}

func attach(c *engine.Call) (int, abi.Errno) {
	o, found := findSegment(c)
	if !found {
		return -1, abi.EINVAL
	}
	key := abi.Own(c, attachedRecord)
	abi.Store(c, key, append(slices.Clip(c.Machine.Record(key)), uint64(o.id)))
	o.users++
	o.save()
	const readOnly = 0o10000
	o.usedBy(c.Thread.Process(), userWord)
	return vfs.Map(c, o.pointer(), o.size, c.Int(2)&readOnly == 0), 0
}

func detach(c *engine.Call) (int, abi.Errno) {
	key := abi.Own(c, attachedRecord)
	attached := c.Machine.Record(key)
	for i, id := range attached {
		if o, _ := segments.find(c, int(id)); o.block == c.Int(0) {
			abi.Store(c, key, slices.Delete(slices.Clone(attached), i, i+1))
			vfs.Unmap(c, o.pointer(), o.size)
			o.usedBy(c.Thread.Process(), userWord, receiverWord)
			o.users--
			o.save()
			return 0, 0
		}
	}
	return -1, abi.EINVAL
}

func countAttachments(c *engine.Call, process, change int) {
	for _, id := range c.Machine.Record(abi.Of(attachedRecord, process)) {
		o, _ := segments.find(c, int(id))
		o.users += change
		o.save()
	}
}

func controlSegment(c *engine.Call) (int, abi.Errno) {
	switch o, found := findSegment(c); {
	case !found || c.Arg(1) > commandStat:
		return -1, abi.EINVAL
	case c.Int(1) == commandRemove:
		o.remove()
	case c.Int(1) == commandStat:
		o.describe(c.Pointer(2), o.size, o.users)
	}
	return 0, 0
}

func mapMemory(c *engine.Call) (int, abi.Errno) {
	const mayWrite, shared, private, anonymous = 2, 1, 2, 0x20
	size, flags, offset := c.Int(1), c.Int(3), c.Int(5)
	file := vfs.Lookup(c, c.Int(4))
	if file != nil && file.Node().Kind() == vfs.Zero {
		flags |= anonymous
	}
	switch {
	case size <= 0 || flags&(shared|private) == 0 || offset < 0 || offset%vfs.PageSize != 0:
		return -1, abi.EINVAL
	case flags&(anonymous|shared) == anonymous|shared:
		return vfs.Map(c, c.AllocatePages(uint64(size)), size, c.Int(2)&mayWrite != 0), 0
	case flags&anonymous != 0:
		return int(c.Allocate(uint64(size))), 0
	case file == nil:
		return -1, abi.EBADF
	case file.Node().Kind() != vfs.Regular:
		return -1, abi.ENODEV
	case !file.Readable() || flags&shared != 0 && c.Int(2)&mayWrite != 0 && !file.Writable():
		return -1, abi.EACCES
	case flags&shared != 0:
		return vfs.Map(c, file.Node().Share(offset+size).Plus(int64(offset)), size, c.Int(2)&mayWrite != 0), 0
	default:
		block := c.Allocate(uint64(size))
		c.WriteBytes(block, file.Node().ReadAt(offset, size))
		return int(block), 0
	}
}

// unmapMemory leaves alone a private mapping, and one of which only a part is named.
func unmapMemory(c *engine.Call) (int, abi.Errno) {
	if c.Int(1) <= 0 || c.Pointer(0).Offset()%vfs.PageSize != 0 {
		return -1, abi.EINVAL
	}
	vfs.Unmap(c, c.Pointer(0), min(c.Int(1), isa.MaxObjectSize))
	return 0, 0
}
