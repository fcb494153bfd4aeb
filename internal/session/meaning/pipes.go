package scene

// A pipe hangs on the wall with what it holds and who can still write to it, since its reader waits until nobody can.

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/engine/sys/vfs"
)

type pipe struct {
	number   int
	contents []byte
	writers  []string // the processes that have its write end open
}

// openPipes lists the pipes behind the first descriptors of the first processes.
func openPipes(m *engine.Machine) []pipe {
	const mostThreads, mostDescriptors = 32, 32
	if !abi.Has(&engine.Call{Machine: m}, abi.Opens) || m.Threads() > mostThreads {
		return nil
	}
	var pipes []pipe
	for id := range m.Threads() {
		if m.Thread(id).Process() != id {
			continue
		}
		call, name := &engine.Call{Machine: m, Thread: m.Thread(id)}, engine.ThreadName(id)
		for fd := range mostDescriptors {
			file := vfs.Lookup(call, fd)
			if file == nil || file.Node().Kind() != vfs.Pipe {
				continue
			}
			number := file.Node().Number
			at := slices.IndexFunc(pipes, func(p pipe) bool { return p.number == number })
			if at < 0 {
				at, pipes = len(pipes), append(pipes, pipe{number: number, contents: file.Peek(0)})
			}
			if file.Writable() && !slices.Contains(pipes[at].writers, name) {
				pipes[at].writers = append(pipes[at].writers, name)
			}
		}
	}
	slices.SortFunc(pipes, func(a, b pipe) int { return cmp.Compare(a.number, b.number) })
	return pipes
}

func (f *frame) pipes() []Slate {
	var slates []Slate
	for _, p := range openPipes(f.m) {
		slate := kernelSlate(f.Lang.T("scene.pipe", "number", p.number), spellBytes(p.contents))
		if slate.Cells[0].Label = f.Lang.T("scene.pipe-closed"); len(p.writers) > 0 {
			slate.Cells[0].Label = f.Lang.T("scene.pipe-writers", "names", strings.Join(p.writers, ", "))
		}
		slates = append(slates, slate)
	}
	return slates
}

// spellBytes shows the start of some data: as small ints or as text where it can be so read, and else in hexadecimal.
func spellBytes(data []byte) string {
	const mostBytes, mostInHex, intSize, small = 16, 4, 4, 1 << 16
	shown := data[:min(len(data), mostBytes)]
	var words []string
	for word := range slices.Chunk(shown, intSize) {
		if len(word) < intSize {
			break
		}
		if n := int32(binary.LittleEndian.Uint32(word)); -small < n && n < small {
			words = append(words, strconv.Itoa(int(n)))
		}
	}
	more := func() string { return strings.Repeat("…", min(1, len(data)-len(shown))) }
	if len(words)*intSize == len(shown) {
		return "[" + strings.Join(words, " ") + more() + "]"
	}
	text := strings.TrimRight(string(shown), "\x00")
	if text != "" && !strings.ContainsFunc(text, isUnreadable) {
		return strconv.Quote(text) + more()
	}
	shown = shown[:min(len(shown), mostInHex)]
	return fmt.Sprintf("% x", shown) + more()
}

func isUnreadable(r rune) bool {
	return r == utf8.RuneError || !unicode.IsPrint(r) && !unicode.IsSpace(r)
}
