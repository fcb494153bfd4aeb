package stdio

import (
	"encoding/binary"
	"strings"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/engine/sys/vfs"
	"molinete/internal/isa"
)

var descriptors = engine.Library{
	"open":      opener(openDescriptor(""), abi.Finish, 0),
	"shm_open":  fence(opener(openDescriptor(sharedMemory), abi.Finish, 0)),
	"close":     abi.With(onDescriptor(firstArg, func(c *engine.Call) (int, abi.Errno) { return 0, vfs.Close(c, c.Int(0)) }, abi.Opens), engine.FlowAny, isa.Closes),
	"dup":       abi.With(onDescriptor(firstArg, func(c *engine.Call) (int, abi.Errno) { return vfs.Duplicate(c, c.Int(0), 0) }, redirects), engine.FlowAny, isa.Redirects),
	"dup2":      abi.With(onDescriptor(func(c *engine.Call) int { return c.Int(1) }, redirect, redirects), engine.FlowAny, isa.Redirects),
	"pipe":      abi.Using(breakable(fence(system(pipe, abi.Opens))), abi.Stores(0, 2*isa.I32.Size())),
	"pipe2":     abi.Using(breakable(fence(system(pipe, abi.Opens))), abi.Stores(0, 2*isa.I32.Size())),
	"lseek":     onFile(func(c *engine.Call, f *vfs.File) (int, abi.Errno) { return f.MoveTo(c.Int(1), c.Int(2)) }, abi.ReadsFiles),
	"pread":     abi.Using(onFile(readAt, abi.ReadsFiles), func(c *engine.Call) { readAt(c, vfs.Lookup(c, c.Int(0))) }),
	"pwrite":    abi.Using(onFile(writeAt, 0), func(c *engine.Call) { bytesAt(c, c.Pointer(1), c.Arg(2)) }),
	"ftruncate": onFile(resize, 0),
	"fsync":     onFile(func(*engine.Call, *vfs.File) (int, abi.Errno) { return 0, 0 }, 0),
	"isatty":    onDescriptor(firstArg, isTerminal, 0),
	"fstat":     abi.Using(onFile(describeOpen, abi.ReadsFiles), abi.Stores(1, statSize)),
}

// The calls that take a name away are fences, since that is how a lock file is freed.
var names = engine.Library{
	"unlink":     fence(onName("", vfs.Unlink)),
	"remove":     fence(onName("", vfs.Unlink)),
	"shm_unlink": fence(onName(sharedMemory, vfs.Unlink)),
	"rename":     abi.Using(fence(onName("", rename)), abi.ReadsName(1)),
	"mkfifo":     breakable(fence(onName("", makeFIFO))),
	"access":     onName("", exists),
	"stat":       abi.Using(system(describeNamed, abi.ReadsFiles), func(c *engine.Call) { describeNamed(c) }),
}

const (
	sharedMemory = "/dev/shm/"
	redirects    = abi.Opens | abi.Redirects | abi.ShowsBuffering
)

func system(do func(*engine.Call) (int, abi.Errno), needs engine.Needs) *engine.Builtin {
	return &engine.Builtin{Do: abi.Syscall(do), Needs: needs, InFormat1: abi.FenceInFormat1}
}

func fence(builtin *engine.Builtin) *engine.Builtin {
	builtin.Fence = true
	return builtin
}

func onDescriptor(on descriptorFrom, do func(*engine.Call) (int, abi.Errno), needs engine.Needs) *engine.Builtin {
	builtin := system(do, needs)
	builtin.FenceIf = communicates(on)
	return builtin
}

// breakable marks a call that makes a pipe, whose writers may later die of SIGPIPE.
func breakable(builtin *engine.Builtin) *engine.Builtin {
	builtin.Exits = engine.EndsOthers
	return builtin
}

func isTerminal(c *engine.Call) (int, abi.Errno) {
	switch f := vfs.Lookup(c, c.Int(0)); {
	case f != nil && f.IsTerminal():
		return 1, 0
	case !c.Machine.ReplaysFormat1() && f == nil:
		abi.SetErrno(c, abi.EBADF)
	case !c.Machine.ReplaysFormat1():
		abi.SetErrno(c, abi.ENOTTY)
	case f == nil:
		return -1, abi.EBADF
	}
	return 0, 0
}

func makeFIFO(c *engine.Call, name string) abi.Errno {
	_, errno := vfs.Make(c, name, vfs.Pipe)
	return errno
}

func onFile(do func(*engine.Call, *vfs.File) (int, abi.Errno), needs engine.Needs) *engine.Builtin {
	return onDescriptor(firstArg, func(c *engine.Call) (int, abi.Errno) {
		if f := vfs.Lookup(c, c.Int(0)); f != nil {
			return do(c, f)
		}
		return -1, abi.EBADF
	}, needs)
}

func onName(folder string, do func(*engine.Call, string) abi.Errno) *engine.Builtin {
	return abi.Using(system(func(c *engine.Call) (int, abi.Errno) { return 0, do(c, folder+abi.NameArg(c, 0)) }, 0), abi.ReadsName(0))
}

// opener makes a built-in that opens a file. While it waits for the other end of a FIFO, its memo is the descriptor.
func opener(open func(*engine.Call) (int, abi.Errno), finish func(*engine.Call, int, abi.Errno), needs engine.Needs) *engine.Builtin {
	return &engine.Builtin{
		FenceIf: opensToMeet, Needs: abi.Opens | needs, DryRun: abi.ReadsName(0), InFormat1: abi.FenceInFormat1,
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

// opensToMeet reports whether an open is IPC: of a FIFO, or of a lock file that only one caller can create.
func opensToMeet(c *engine.Call) bool {
	if n := vfs.Find(c, abi.NameArg(c, 0)); c.Phase() > 0 || n != nil && n.Connects() {
		return true
	}
	if c.Name() == "open" {
		return c.Int(1)&vfs.Exclusive != 0
	}
	return strings.Contains(abi.NameArg(c, 1), "x")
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
		abi.Field(4*i).Store(c, c.Pointer(0), fd)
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
	c.StoreBytes(c.Pointer(1), data)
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

func rename(c *engine.Call, name string) abi.Errno { return vfs.Rename(c, name, abi.NameArg(c, 1)) }

func describeOpen(c *engine.Call, f *vfs.File) (int, abi.Errno) { return describe(c, f.Node()) }

func describeNamed(c *engine.Call) (int, abi.Errno) {
	return describe(c, vfs.Find(c, abi.NameArg(c, 0)))
}

const statSize = 144

// describe fills the struct stat in the second argument.
func describe(c *engine.Call, n *vfs.Node) (int, abi.Errno) {
	const inode, links, mode, bytes, blockSize = 8, 16, 24, 48, 56
	if n == nil {
		return -1, abi.ENOENT
	}
	fields := map[int]int{inode: n.Number, links: 1, blockSize: 4096, mode: 0o20666}
	switch n.Kind() {
	case vfs.Regular:
		fields[mode], fields[bytes] = 0o100644, n.Size
	case vfs.Pipe:
		fields[mode] = 0o10644
	default:
	}
	stat := make([]byte, statSize)
	for offset, value := range fields {
		binary.LittleEndian.PutUint32(stat[offset:], uint32(value))
	}
	c.StoreBytes(c.Pointer(1), stat)
	return 0, 0
}
