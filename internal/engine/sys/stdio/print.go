package stdio

import (
	"time"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/engine/sys/proc"
	"molinete/internal/engine/sys/vfs"
	"molinete/internal/isa"
)

var printing = engine.Library{
	"printf":    abi.With(printer(standard(stdout), formatted(0, direct)), engine.FlowPrints, isa.Unordered|isa.Prints),
	"vprintf":   abi.With(printer(standard(stdout), formatted(0, listed)), engine.FlowPrints, isa.TakesList),
	"fprintf":   abi.With(printer(streamArg(0), formatted(1, direct)), engine.FlowPrintsToStream, isa.Unordered|isa.Prints),
	"vfprintf":  abi.With(printer(streamArg(0), formatted(1, listed)), engine.FlowPrintsToStream, isa.TakesList),
	"puts":      abi.With(printer(standard(stdout), text("\n")), engine.FlowPrints, isa.Unordered),
	"fputs":     abi.With(printer(streamArg(1), text("")), engine.FlowPrintsToStream, isa.Unordered),
	"putchar":   abi.With(printer(standard(stdout), character), engine.FlowPrints, isa.Unordered|isa.InertFirst|isa.Prints),
	"fputc":     abi.With(printer(streamArg(1), character), engine.FlowPrintsToStream, 0),
	"putc":      abi.With(printer(streamArg(1), character), engine.FlowPrintsToStream, 0),
	"fwrite":    printer(streamArg(3), items),
	"dprintf":   writer(formatted(1, direct)),
	"vdprintf":  writer(formatted(1, listed)),
	"write":     abi.With(inParts(writer(func(c *engine.Call) ([]byte, int) { return bytesAt(c, c.Pointer(1), c.Arg(2)), c.Int(2) })), engine.FlowWrites, 0),
	"sprintf":   abi.With(intoMemory(func(*engine.Call) uint64 { return isa.MaxObjectSize }, formatted(1, direct)), engine.FlowFormats, 0),
	"vsprintf":  abi.With(intoMemory(func(*engine.Call) uint64 { return isa.MaxObjectSize }, formatted(1, listed)), engine.FlowFormats, isa.TakesList),
	"snprintf":  abi.With(intoMemory(func(c *engine.Call) uint64 { return c.Arg(1) }, formatted(2, direct)), engine.FlowFormatsUpTo, 0),
	"vsnprintf": abi.With(intoMemory(func(c *engine.Call) uint64 { return c.Arg(1) }, formatted(2, listed)), engine.FlowFormatsUpTo, isa.TakesList),
}

// A composer makes what a call writes, and what it returns if that goes well.
type composer func(*engine.Call) (data []byte, result int)

func formatted(at int, args arguments) composer {
	return func(c *engine.Call) ([]byte, int) {
		data := format(c, at, args)
		return data, len(data)
	}
}

func text(ending string) composer {
	return func(c *engine.Call) ([]byte, int) {
		data := []byte(c.String(c.Pointer(0)) + ending)
		return data, len(data)
	}
}

func character(c *engine.Call) ([]byte, int) { return []byte{byte(c.Arg(0))}, int(byte(c.Arg(0))) }

func items(c *engine.Call) ([]byte, int) {
	data := bytesAt(c, c.Pointer(0), c.Arg(1)*c.Arg(2))
	return data, min(len(data), c.Int(2))
}

// bytesAt lets a write run past the end of a string literal, as a miscounted write(1, "…", n) does on Linux.
func bytesAt(c *engine.Call, p isa.Pointer, size uint64) []byte {
	const slack = 64
	if g, ok := c.Machine.Program().GlobalAt(p); ok {
		if there := g.Type.Size - p.Offset(); g.ReadOnly && g.Hidden && there > 0 && size-uint64(there) <= slack {
			return append(c.ReadBytes(p, there), make([]byte, int(size)-there)...)
		}
	}
	return c.ReadBytes(p, int(min(size, isa.MaxObjectSize+1)))
}

// output makes a built-in that writes to a file. It is quiet as long as that is the screen.
func output(to descriptorFrom, do func(*engine.Call)) *engine.Builtin {
	return &engine.Builtin{
		Do: do,
		Waits: func(c *engine.Call) (engine.Wait, bool) {
			file := vfs.Lookup(c, to(c))
			return engine.Wait{Kind: vfs.OnRoom}, file.Full() && file.Blocks()
		},
		WaitsOnlyWith: abi.Opens,
		FenceIf:       communicates(to),
		Role:          engine.RoleQuiet,
		KeepsRole:     func(c *engine.Call) bool { return to(c) <= stderr && !abi.Has(c, abi.Redirects) },
		Breaks:        engine.ByCancel | engine.BySignal | engine.Restarts,
	}
}

// printTime is about what a terminal takes. A thread that prints until main wakes then prints no more than on Linux.
const printTime = 20 * int64(time.Microsecond)

func printer(to descriptorFrom, compose composer) *engine.Builtin {
	builtin := output(to, func(c *engine.Call) {
		s := streamOf(c, to(c))
		data, result := compose(c)
		if c.Failed() {
			return
		}
		errno := s.buffer().Put(data)
		if c.Pass(printTime); errno != 0 {
			s.change(0, failed)
		}
		finishWrite(c, result, errno)
	})
	builtin.DryRun = func(c *engine.Call) { compose(c) }
	builtin.InFormat1 = func(old *engine.Builtin) { old.FenceIf = nil }
	return builtin
}

func writer(compose composer) *engine.Builtin {
	builtin := output(firstArg, func(c *engine.Call) {
		if data, result := compose(c); !c.Failed() {
			finishWrite(c, result, vfs.Lookup(c, c.Int(0)).Write(data))
		}
	})
	builtin.InFormat1, builtin.Needs = abi.FenceInFormat1, abi.ShowsBuffering
	builtin.DryRun = func(c *engine.Call) { compose(c) }
	return builtin
}

// inParts makes write put into a pipe only what that has room for. The call's memo is the bytes written so far.
func inParts(builtin *engine.Builtin) *engine.Builtin {
	whole := *builtin
	left := func(c *engine.Call) int { return int(min(c.Arg(2), isa.MaxObjectSize+1) - c.Memo()) }
	builtin.InFormat1 = func(old *engine.Builtin) { *old = whole; old.Fence = true }
	builtin.Waits = func(c *engine.Call) (engine.Wait, bool) {
		file := vfs.Lookup(c, c.Int(0))
		return engine.Wait{Kind: vfs.OnRoom}, left(c) > 0 && file.Takes(left(c)) == 0 && file.Blocks()
	}
	builtin.Withdraw = func(c *engine.Call) {
		if c.Memo() > 0 {
			c.Return(c.Memo())
		}
	}
	builtin.Do = func(c *engine.Call) {
		file, done := vfs.Lookup(c, c.Int(0)), int(c.Memo())
		switch part := file.Takes(left(c)); {
		case part == left(c) && done == 0:
			whole.Do(c)
		case part == 0:
			abi.Noted(c)
			abi.Fail(c, abi.EAGAIN)
		default:
			errno := file.Write(c.ReadBytes(c.Pointer(1).Plus(int64(done)), part))
			if finishWrite(c, done+part, errno); errno == 0 && part < left(c) && file.Blocks() {
				c.Stay(1, uint64(done+part))
			}
		}
	}
	return builtin
}

func finishWrite(c *engine.Call, result int, errno abi.Errno) {
	if abi.Finish(c, result, errno); errno != 0 && c.Name() == "fwrite" {
		c.ReturnInt(0)
	}
	if errno == abi.EPIPE {
		proc.Raise(c, proc.SIGPIPE)
	}
}

func intoMemory(room func(*engine.Call) uint64, compose composer) *engine.Builtin {
	do := func(c *engine.Call) {
		data, length := compose(c)
		if c.ReturnInt(length); room(c) > 0 {
			c.StoreBytes(c.Pointer(0), append(data[:min(uint64(length), room(c)-1)], 0))
		}
	}
	return onMemory(do, do)
}

// onMemory makes a built-in that only reads and stores the program's own data.
func onMemory(do, dryRun func(*engine.Call)) *engine.Builtin {
	return &engine.Builtin{Local: true, Do: do, DryRun: dryRun, Traits: isa.Unordered, InFormat1: abi.FenceInFormat1}
}
