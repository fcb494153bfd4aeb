package cli

import (
	"bufio"
	"context"
	"io"
	"os"

	"molinete/internal/i18n"
)

// promptWrites is how many writes to standard error show at once. A flood of them is buffered.
const promptWrites = 10_000

// programOutput passes on what the program prints, up to a limit.
type programOutput struct {
	stdout, stderr *bufio.Writer // one and the same if they lead to one file, which keeps their order there
	room           byteSize      // 0 sets no limit
	written        byteSize
	stderrWrites   int
	stop           context.CancelCauseFunc
}

func (c *console) newProgramOutput(room byteSize, stop context.CancelCauseFunc) *programOutput {
	o := &programOutput{stdout: bufio.NewWriter(c.stdout), room: room, stop: stop}
	if o.stderr = o.stdout; !sameFile(c.stdout, c.stderr) {
		o.stderr = bufio.NewWriter(c.stderr)
	}
	return o
}

func sameFile(a, b io.Writer) bool {
	stat := func(w io.Writer) (info os.FileInfo) {
		if file, ok := w.(*os.File); ok {
			info, _ = file.Stat() // Without it, the two count as different.
		}
		return info
	}
	return os.SameFile(stat(a), stat(b))
}

func (o *programOutput) write(stream int, text []byte) {
	if o.written += byteSize(len(text)); o.room > 0 && o.written > o.room {
		o.stop(i18n.M("cli.too-much-output", "most", o.room.String()))
		return
	}
	if stream == 1 {
		_, _ = o.stdout.Write(text) // an error stays with the writer, and flush reports it
		return
	}
	_, _ = o.stderr.Write(text)
	if o.stderrWrites++; o.stderrWrites <= promptWrites {
		o.flush()
	}
}

func (o *programOutput) flush() {
	if err := o.stdout.Flush(); err != nil {
		o.stop(i18n.M("cli.cannot-write", "cause", err.Error()))
	}
	_ = o.stderr.Flush() // there is nowhere left to report a failure
}
