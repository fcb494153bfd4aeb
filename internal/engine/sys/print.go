package sys

import (
	"molinete/internal/engine"
	"molinete/internal/i18n"
	"molinete/internal/isa"
)

// The streams, as the headers number them: (FILE *)1 is standard input.
const (
	stdoutFile = 2
	stderrFile = 3
)

var printing = engine.Library{
	"printf":   printer(func(c *engine.Call) (uint64, []byte) { return stdoutFile, format(c, 0) }),
	"fprintf":  printer(func(c *engine.Call) (uint64, []byte) { return c.Arg(0), format(c, 1) }),
	"puts":     printer(func(c *engine.Call) (uint64, []byte) { return stdoutFile, []byte(c.String(c.Pointer(0)) + "\n") }),
	"fputs":    printer(func(c *engine.Call) (uint64, []byte) { return c.Arg(1), []byte(c.String(c.Pointer(0))) }),
	"putchar":  {Do: putChar, Role: engine.RoleQuiet},
	"fflush":   {Local: true, Do: func(*engine.Call) {}},
	"sprintf":  {Local: true, Fence: true, Do: func(c *engine.Call) { printInto(c, isa.MaxObjectSize, format(c, 1)) }},
	"snprintf": {Local: true, Fence: true, Do: func(c *engine.Call) { printInto(c, c.Arg(1), format(c, 2)) }},
}

// printer makes a built-in that prints a text to a stream and returns its length. A print is one step.
func printer(compose func(*engine.Call) (file uint64, text []byte)) *engine.Builtin {
	return &engine.Builtin{Role: engine.RoleQuiet, Do: func(c *engine.Call) {
		file, text := compose(c)
		if file != stdoutFile && file != stderrFile {
			c.Fault(i18n.M("sys.not-a-stream", "call", c.Name()))
		}
		c.Print(int(file)-1, text)
		c.ReturnInt(len(text))
	}}
}

func putChar(c *engine.Call) {
	c.Print(stdoutFile-1, []byte{byte(c.Arg(0))})
	c.Return(c.Arg(0) & 0xff)
}

func printInto(c *engine.Call, room uint64, text []byte) {
	c.ReturnInt(len(text))
	if room > 0 {
		c.WriteBytes(c.Pointer(0), append(text[:min(uint64(len(text)), room-1)], 0))
	}
}
