package sys

import (
	"math"
	"strings"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/engine/sys/vfs"
	"molinete/internal/isa"
)

// A named semaphore is a sem_t in a block that every process sees. It lasts to the end of the run.
var namedSemaphores = engine.Library{
	"sem_open":   vfs.Guarded(&engine.Builtin{Fence: true, Do: semaphoreOpen, DryRun: abi.ReadsName(0), Flow: engine.FlowAllocates}),
	"sem_close":  {Fence: true, Do: abi.Syscall(semaphoreClose)},
	"sem_unlink": {Fence: true, Do: abi.Syscall(semaphoreUnlink), DryRun: abi.ReadsName(0)},
}

const semaphoreSize = 32

func semaphoreName(c *engine.Call) (key engine.Key, valid bool) {
	name := strings.TrimLeft(abi.NameArg(c, 0), "/")
	return engine.Key{Name: "semaphore " + name}, name != "" && !strings.Contains(name, "/")
}

func semaphoreOpen(c *engine.Call) {
	abi.Noted(c)
	key, valid := semaphoreName(c)
	flags, value, known := c.Int(1), uint32(c.Arg(3)), abi.Word(c, key, 0)
	switch {
	case known != 0 && flags&(vfs.Create|vfs.Exclusive) == vfs.Create|vfs.Exclusive:
		abi.SetErrno(c, abi.EEXIST)
	case known != 0:
		c.ReturnInt(vfs.Map(c, isa.Pointer(known), semaphoreSize, true))
	case valid && flags&vfs.Create == 0:
		abi.SetErrno(c, abi.ENOENT)
	case !valid || value > math.MaxInt32:
		abi.SetErrno(c, abi.EINVAL)
	default:
		sem := c.AllocateShared(semaphoreSize)
		c.Write(sem, isa.U64, semaphoreReady<<32|uint64(value))
		abi.SetWord(c, key, 0, uint64(sem))
		semaphoreSharing.set(c, sem, true)
		c.ReturnInt(vfs.Map(c, sem, semaphoreSize, true))
	}
}

func semaphoreClose(c *engine.Call) (int, abi.Errno) {
	if !vfs.Unmap(c, c.Pointer(0), semaphoreSize) && !c.Machine.ReplaysFormat1() {
		return -1, abi.EINVAL
	}
	return 0, 0
}

func semaphoreUnlink(c *engine.Call) (int, abi.Errno) {
	key, _ := semaphoreName(c)
	if abi.Word(c, key, 0) == 0 {
		return -1, abi.ENOENT
	}
	abi.Store(c, key, nil)
	return 0, 0
}
