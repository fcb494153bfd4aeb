package abi

import (
	"molinete/internal/engine"
	"molinete/internal/isa"
)

// Errno is a value of errno, or 0 for success.
type Errno int

// The values of errno, as on Linux.
const (
	EPERM     Errno = 1
	ENOENT    Errno = 2
	ESRCH     Errno = 3
	EINTR     Errno = 4
	ENXIO     Errno = 6
	E2BIG     Errno = 7
	EBADF     Errno = 9
	ECHILD    Errno = 10
	EAGAIN    Errno = 11
	EACCES    Errno = 13
	EBUSY     Errno = 16
	EEXIST    Errno = 17
	ENODEV    Errno = 19
	EINVAL    Errno = 22
	EMFILE    Errno = 24
	EFBIG     Errno = 27
	ENOTTY    Errno = 25
	ESPIPE    Errno = 29
	EPIPE     Errno = 32
	ERANGE    Errno = 34
	EDEADLK   Errno = 35
	ENOMSG    Errno = 42
	EIDRM     Errno = 43
	EOVERFLOW Errno = 75
	EMSGSIZE  Errno = 90
	ETIMEDOUT Errno = 110
)

// A program that never names errno has no such variable, which keeps its threads interchangeable in a search.
// Only perror can then show the value, so a run keeps it in this record and a search not at all.
const errnoRecord = engine.Aside + "errno"

// LastErrno is errno, for printing.
func LastErrno(c *engine.Call) Errno {
	switch p := c.ThreadLocal("__errno"); {
	case p != 0:
		return Errno(c.Read(p, isa.I32))
	case c.Searching():
		return 0
	default:
		return Errno(Word(c, Of(errnoRecord, c.Thread.ID()), 0))
	}
}

// SetErrno sets errno.
func SetErrno(c *engine.Call, errno Errno) {
	if p := c.ThreadLocal("__errno"); p != 0 {
		c.Write(p, isa.I32, uint64(errno))
	} else if !c.Searching() {
		c.Machine.SetRecord(Of(errnoRecord, c.Thread.ID()), []uint64{uint64(errno)})
	}
}

// Fail returns -1 and sets errno.
func Fail(c *engine.Call, errno Errno) {
	SetErrno(c, errno)
	c.ReturnInt(-1)
}
