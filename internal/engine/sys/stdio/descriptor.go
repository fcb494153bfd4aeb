package stdio

import (
	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/engine/sys/vfs"
	"molinete/internal/isa"
)

var descriptors = engine.Library{
	"open":      opener(openDescriptor(""), abi.Finish, 0),
	"shm_open":  opener(openDescriptor(sharedMemory), abi.Finish, 0),
	"close":     system(func(c *engine.Call) (int, abi.Errno) { return 0, vfs.Close(c, c.Int(0)) }, abi.Opens),
	"dup":       abi.With(system(func(c *engine.Call) (int, abi.Errno) { return vfs.Duplicate(c, c.Int(0), 0) }, redirects), engine.FlowAny, isa.Redirects),
	"dup2":      abi.With(system(redirect, redirects), engine.FlowAny, isa.Redirects),
	"pipe":      breakable(system(pipe, abi.Opens)),
	"pipe2":     breakable(system(pipe, abi.Opens)),
	"lseek":     onFile(func(c *engine.Call, f *vfs.File) (int, abi.Errno) { return f.MoveTo(c.Int(1), c.Int(2)) }, abi.ReadsFiles),
	"pread":     onFile(readAt, abi.ReadsFiles),
	"pwrite":    onFile(writeAt, 0),
	"ftruncate": onFile(resize, 0),
	"fsync":     onFile(func(*engine.Call, *vfs.File) (int, abi.Errno) { return 0, 0 }, 0),
	"isatty":    onFile(func(_ *engine.Call, f *vfs.File) (int, abi.Errno) { return int(isa.Truth(f.IsTerminal())), 0 }, 0),
	"fstat":     onFile(func(c *engine.Call, f *vfs.File) (int, abi.Errno) { return describe(c, f.Node()) }, abi.ReadsFiles),
}

var names = engine.Library{
	"unlink":     onName("", vfs.Unlink),
	"remove":     onName("", vfs.Unlink),
	"shm_unlink": onName(sharedMemory, vfs.Unlink),
	"rename":     onName("", func(c *engine.Call, name string) abi.Errno { return vfs.Rename(c, name, abi.NameArg(c, 1)) }),
	"mkfifo":     breakable(onName("", makeFIFO)),
	"access":     onName("", exists),
	"stat": system(func(c *engine.Call) (int, abi.Errno) {
		return describe(c, vfs.Find(c, abi.NameArg(c, 0)))
	}, abi.ReadsFiles),
}

const (
	sharedMemory = "/dev/shm/"
	redirects    = abi.Opens | abi.Redirects | abi.ShowsBuffering
)

func system(do func(*engine.Call) (int, abi.Errno), needs engine.Needs) *engine.Builtin {
	return &engine.Builtin{Fence: true, Do: abi.Syscall(do), Needs: needs}
}

// breakable marks a call that makes a pipe, whose writers may later die of SIGPIPE.
func breakable(builtin *engine.Builtin) *engine.Builtin {
	builtin.Exits = engine.EndsOthers
	return builtin
}

func makeFIFO(c *engine.Call, name string) abi.Errno {
	_, errno := vfs.Make(c, name, vfs.Pipe)
	return errno
}

func onFile(do func(*engine.Call, *vfs.File) (int, abi.Errno), needs engine.Needs) *engine.Builtin {
	return system(func(c *engine.Call) (int, abi.Errno) {
		if f := vfs.Lookup(c, c.Int(0)); f != nil {
			return do(c, f)
		}
		return -1, abi.EBADF
	}, needs)
}

func onName(folder string, do func(*engine.Call, string) abi.Errno) *engine.Builtin {
	return system(func(c *engine.Call) (int, abi.Errno) { return 0, do(c, folder+abi.NameArg(c, 0)) }, 0)
}

// opener makes a built-in that opens a file. While it waits for the other end of a FIFO, its memo is the descriptor.
func opener(open func(*engine.Call) (int, abi.Errno), finish func(*engine.Call, int, abi.Errno), needs engine.Needs) *engine.Builtin {
	return &engine.Builtin{
		Fence: true, Needs: abi.Opens | needs,
		Waits: func(c *engine.Call) (engine.Wait, bool) {
			return engine.Wait{Kind: vfs.OnPartner}, c.Phase() > 0 && vfs.Lookup(c, int(c.Memo())).AwaitsPartner()
		},
		Do: func(c *engine.Call) {
			abi.Noted(c)
			if c.Phase() > 0 {
				finish(c, int(c.Memo()), 0)
			} else if fd, errno := open(c); errno == 0 && vfs.Lookup(c, fd).AwaitsPartner() && vfs.Lookup(c, fd).Blocks() {
				c.Stay(1, uint64(fd))
			} else {
				finish(c, fd, errno)
			}
		},
	}
}

func openDescriptor(folder string) func(*engine.Call) (int, abi.Errno) {
	return func(c *engine.Call) (int, abi.Errno) { return vfs.Open(c, folder+abi.NameArg(c, 0), c.Int(1)) }
}

// redirect flushes stdout first, since its buffer is only for the screen.
func redirect(c *engine.Call) (int, abi.Errno) {
	if c.Int(1) == stdout {
		vfs.Flush(c)
	}
	return c.Int(1), vfs.Redirect(c, c.Int(0), c.Int(1))
}

func pipe(c *engine.Call) (int, abi.Errno) {
	extra := c.Int(1) & vfs.NonBlocking
	fds, errno := vfs.Nameless(c, vfs.Pipe, vfs.ReadOnly|extra, vfs.WriteOnly|extra)
	for i, fd := range fds {
		abi.Field(4*i).Set(c, c.Pointer(0), fd)
	}
	return 0, errno
}

func positioned(f *vfs.File, allowed bool, offset int) abi.Errno {
	switch {
	case !allowed:
		return abi.EBADF
	case f.Node().Kind() != vfs.Regular:
		return abi.ESPIPE
	case offset < 0:
		return abi.EINVAL
	default:
		return 0
	}
}

func readAt(c *engine.Call, f *vfs.File) (int, abi.Errno) {
	if errno := positioned(f, f.Readable(), c.Int(3)); errno != 0 {
		return -1, errno
	}
	data := f.Node().ReadAt(c.Int(3), c.Int(2))
	c.WriteBytes(c.Pointer(1), data)
	return len(data), 0
}

func writeAt(c *engine.Call, f *vfs.File) (int, abi.Errno) {
	if errno := positioned(f, f.Writable(), c.Int(3)); errno != 0 {
		return -1, errno
	}
	return c.Int(2), f.Node().WriteAt(c.Int(3), bytesAt(c, c.Pointer(1), c.Arg(2)))
}

func resize(c *engine.Call, f *vfs.File) (int, abi.Errno) {
	switch size := c.Int(1); {
	case positioned(f, f.Writable(), size) != 0:
		return -1, abi.EINVAL
	case size > vfs.MaxFileSize:
		return -1, abi.EFBIG
	default:
		f.Node().Resize(size)
		return 0, 0
	}
}

func control(c *engine.Call, f *vfs.File) (int, abi.Errno) {
	const duplicate, getDescriptorFlags, setDescriptorFlags, getFlags, setFlags = 0, 1, 2, 3, 4
	switch c.Int(1) {
	case duplicate:
		return vfs.Duplicate(c, c.Int(0), max(c.Int(2), stderr+1))
	case getDescriptorFlags, setDescriptorFlags:
		return 0, 0
	case getFlags:
		return f.Flags, 0
	case setFlags:
		f.Flags = f.Flags&vfs.AccessMode | c.Int(2)&(vfs.Append|vfs.NonBlocking)
		f.Save()
		return 0, 0
	default:
		return -1, abi.EINVAL
	}
}

func exists(c *engine.Call, name string) abi.Errno {
	if vfs.Find(c, name) == nil {
		return abi.ENOENT
	}
	return 0
}

// describe fills the struct stat in the second argument.
func describe(c *engine.Call, n *vfs.Node) (int, abi.Errno) {
	const size, inode, links, mode, bytes, blockSize = 144, 8, 16, 24, 48, 56
	if n == nil {
		return -1, abi.ENOENT
	}
	to := c.Pointer(1)
	c.WriteBytes(to, make([]byte, size))
	abi.Field(inode).Set(c, to, n.Number)
	abi.Field(links).Set(c, to, 1)
	abi.Field(blockSize).Set(c, to, 4096)
	switch n.Kind() {
	case vfs.Regular:
		abi.Field(mode).Set(c, to, 0o100644)
		abi.Field(bytes).Set(c, to, n.Size)
	case vfs.Pipe:
		abi.Field(mode).Set(c, to, 0o10644)
	default:
		abi.Field(mode).Set(c, to, 0o20666)
	}
	return 0, 0
}
