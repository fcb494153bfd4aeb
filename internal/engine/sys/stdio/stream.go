// Package stdio is input and output: the calls on a FILE, and those on a descriptor. Each is one step.
//
// A FILE is its descriptor plus 1, so stdin is (FILE *)1. Package vfs keeps its buffer.
package stdio

import (
	"cmp"
	"strings"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/engine/sys/proc"
	"molinete/internal/engine/sys/vfs"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// Library is the built-ins of this package.
var Library = abi.Join(streams, printing, reading, descriptors, names, errorTexts, polling, locking)

const (
	stdin = iota
	stdout
	stderr

	endOfFile = -1
)

// The indicators of a stream. Above them is the byte that ungetc put back.
const (
	atEnd = 1 << iota
	failed
	putBack

	putBackShift = 8
)

var streams = engine.Library{
	"fopen":    abi.Using(opener(openStream, asStream, 0), abi.ReadsName(1)),
	"freopen":  abi.With(opener(reopenStream, asStream, abi.Redirects), engine.FlowAny, isa.Redirects),
	"tmpfile":  {Do: temporaryFile, Needs: abi.Opens, InFormat1: abi.FenceInFormat1},
	"fdopen":   {Do: adoptDescriptor},
	"fclose":   abi.With(onStream(0, closeStream, abi.Opens), engine.FlowAny, isa.Closes),
	"fileno":   {Local: true, Traits: isa.NamesDescriptor, Do: func(c *engine.Call) { c.ReturnInt(c.Int(0) - 1) }},
	"feof":     onStream(0, indicator(atEnd), 0),
	"ferror":   onStream(0, indicator(failed), 0),
	"clearerr": onStream(0, func(s stream) (int, abi.Errno) { s.change(atEnd|failed, 0); return 0, 0 }, 0),
	"ungetc":   onStream(1, unget, 0),
	"fseek":    onStream(0, seek, abi.ReadsFiles),
	"ftell":    onStream(0, tell, abi.ReadsFiles),
	"fflush":   flusher(),
	"setvbuf":  {Do: setBuffering, Role: engine.RoleQuiet},
}

type stream struct {
	c    *engine.Call
	fd   int
	file *vfs.File // nil if it is one of the three standard ones, and closed
}

func streamOf(c *engine.Call, fd int) stream {
	s := stream{c, fd, vfs.Lookup(c, fd)}
	switch {
	case fd == -1:
		c.Fault(i18n.M("sys.null-stream", "call", c.Name()))
	case s.file == nil && uint(fd) > stderr:
		c.Fault(i18n.M("sys.not-a-stream", "call", c.Name()))
	}
	return s
}

// A descriptorFrom finds the descriptor that a call is about.
type descriptorFrom func(*engine.Call) int

func standard(fd int) descriptorFrom { return func(*engine.Call) int { return fd } }
func streamArg(i int) descriptorFrom { return func(c *engine.Call) int { return c.Int(i) - 1 } }
func firstArg(c *engine.Call) int    { return c.Int(0) }

// communicates tells the calls that are IPC, and so fences: those on a pipe, or on a file that is mapped or locked.
func communicates(on descriptorFrom) func(*engine.Call) bool {
	return func(c *engine.Call) bool {
		if !abi.Has(c, abi.Opens) {
			return false
		}
		file := vfs.Lookup(c, on(c))
		return file != nil && !file.IsTerminal() && (file.Node().Connects() || abi.Has(c, abi.LocksFiles))
	}
}

func (s stream) buffer() vfs.Buffer { return vfs.BufferOf(s.c, s.fd) }

func (s stream) state() uint64 { return abi.Word(s.c, abi.Own(s.c, vfs.StreamsRecord), s.fd) }

func (s stream) change(off, on uint64) {
	abi.SetWord(s.c, abi.Own(s.c, vfs.StreamsRecord), s.fd, s.state()&^off|on)
}

const everything = ^uint64(0)

func onStream(arg int, do func(stream) (int, abi.Errno), needs engine.Needs) *engine.Builtin {
	return onDescriptor(streamArg(arg), func(c *engine.Call) (int, abi.Errno) {
		if s := streamOf(c, streamArg(arg)(c)); !c.Failed() {
			return do(s)
		}
		return 0, 0
	}, needs)
}

func indicator(bit uint64) func(stream) (int, abi.Errno) {
	return func(s stream) (int, abi.Errno) { return int(min(s.state()&bit, 1)), 0 }
}

func openStream(c *engine.Call) (int, abi.Errno) {
	mode := c.String(c.Pointer(1))
	flags, known := map[string]int{
		"r": vfs.ReadOnly, "w": vfs.WriteOnly | vfs.Create | vfs.Truncate, "a": vfs.WriteOnly | vfs.Create | vfs.Append,
	}[mode[:min(len(mode), 1)]]
	if !known {
		return -1, abi.EINVAL
	}
	if strings.Contains(mode, "+") {
		flags = flags&^vfs.AccessMode | vfs.ReadWrite
	}
	if strings.Contains(mode, "x") {
		flags |= vfs.Exclusive
	}
	return vfs.Open(c, abi.NameArg(c, 0), flags)
}

func reopenStream(c *engine.Call) (int, abi.Errno) {
	s := streamOf(c, streamArg(2)(c))
	if c.Failed() {
		return -1, abi.EBADF
	}
	closeStream(s)
	fd, errno := openStream(c)
	if errno == 0 && fd != s.fd {
		vfs.Redirect(c, fd, s.fd)
		vfs.Close(c, fd)
	}
	return s.fd, errno
}

func asStream(c *engine.Call, fd int, errno abi.Errno) {
	if errno != 0 {
		abi.SetErrno(c, errno)
		return
	}
	stream{c: c, fd: fd}.change(everything, 0)
	vfs.BufferOf(c, fd).Reset()
	c.ReturnInt(fd + 1)
}

func temporaryFile(c *engine.Call) {
	abi.Noted(c)
	fds, errno := vfs.Nameless(c, vfs.Regular, vfs.ReadWrite)
	asStream(c, append(fds, -1)[0], errno)
}

func adoptDescriptor(c *engine.Call) {
	abi.Noted(c)
	switch file := vfs.Lookup(c, c.Int(0)); {
	case file == nil:
		asStream(c, -1, abi.EBADF)
	case !c.Machine.ReplaysFormat1() && !file.IsTerminal() && !suits(file, c.String(c.Pointer(1))):
		asStream(c, -1, abi.EINVAL)
	default:
		asStream(c, c.Int(0), 0)
	}
}

func suits(file *vfs.File, mode string) bool {
	reads, both := strings.HasPrefix(mode, "r"), strings.Contains(mode, "+")
	return (file.Readable() || !reads && !both) && (file.Writable() || reads && !both)
}

func closeStream(s stream) (int, abi.Errno) {
	if s.fd == stdout {
		vfs.Flush(s.c)
	}
	errno := s.buffer().Flush()
	s.buffer().Reset()
	s.change(everything, 0)
	if errno == abi.EPIPE {
		defer proc.Raise(s.c, proc.SIGPIPE)
	}
	return 0, cmp.Or(vfs.Close(s.c, s.fd), errno)
}

func unget(s stream) (int, abi.Errno) {
	if s.c.Int(0) == endOfFile || s.state()&putBack != 0 {
		return endOfFile, 0
	}
	char := s.c.Arg(0) & 0xff
	s.change(atEnd, putBack|char<<putBackShift)
	return int(char), 0
}

func (s stream) heldBack() int { return int(min(s.state()&putBack, 1)) }

func seek(s stream) (int, abi.Errno) {
	const fromHere = 1
	offset := s.c.Int(1)
	if s.c.Int(2) == fromHere {
		offset -= s.heldBack()
	}
	s.buffer().Sync()
	_, errno := vfs.Lookup(s.c, s.fd).MoveTo(offset, s.c.Int(2))
	if errno == 0 {
		s.change(everything&^failed, 0)
	}
	return 0, errno
}

func tell(s stream) (int, abi.Errno) {
	if s.file != nil && s.file.Flags&vfs.Append != 0 {
		s.buffer().Flush()
	}
	offset, errno := vfs.Lookup(s.c, s.fd).MoveTo(0, 1)
	return offset + s.buffer().Lead() - s.heldBack(), errno
}

func flusher() *engine.Builtin {
	builtin := abi.With(output(streamArg(0), flush), engine.FlowShallow, isa.Unordered)
	full, onPipe := builtin.Waits, builtin.FenceIf
	builtin.Waits = func(c *engine.Call) (engine.Wait, bool) {
		wait, blocked := full(c)
		return wait, blocked && vfs.BufferOf(c, streamArg(0)(c)).Unwritten()
	}
	builtin.FenceIf = func(c *engine.Call) bool { return onPipe(c) || c.Arg(0) == 0 && abi.Has(c, abi.Opens) }
	builtin.InFormat1 = func(old *engine.Builtin) { old.FenceIf, old.Breaks = nil, 0 }
	return builtin
}

func flush(c *engine.Call) {
	switch abi.Noted(c); streamArg(0)(c) {
	case -1:
		vfs.FlushAll(c)
		return
	case stdout:
		vfs.Flush(c)
	}
	finishWrite(c, 0, vfs.BufferOf(c, streamArg(0)(c)).Sync())
}

func setBuffering(c *engine.Call) {
	switch abi.Noted(c); {
	case c.Arg(2) > vfs.Unbuffered:
		c.ReturnInt(-1)
	case streamArg(0)(c) == stdout:
		vfs.SetBuffering(c, c.Int(2))
		fallthrough
	case vfs.Lookup(c, streamArg(0)(c)) != nil:
		vfs.BufferOf(c, streamArg(0)(c)).SetWay(c.Int(2))
	}
}
