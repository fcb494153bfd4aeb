package meaning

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
	"molinete/internal/i18n"
)

// Pipe is one that some process has open.
type Pipe struct {
	number   int
	contents []byte
	writers  []string // the processes that have its write end open
}

// OpenPipes lists the pipes behind the first descriptors of the first processes.
func OpenPipes(m *engine.Machine) []Pipe {
	const mostThreads, mostDescriptors = 32, 32
	if !abi.Has(&engine.Call{Machine: m}, abi.Opens) || m.Threads() > mostThreads {
		return nil
	}
	var pipes []Pipe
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
			at := slices.IndexFunc(pipes, func(p Pipe) bool { return p.number == number })
			if at < 0 {
				at, pipes = len(pipes), append(pipes, Pipe{number: number, contents: file.Peek(0)})
			}
			if file.Writable() && !slices.Contains(pipes[at].writers, name) {
				pipes[at].writers = append(pipes[at].writers, name)
			}
		}
	}
	slices.SortFunc(pipes, func(a, b Pipe) int { return cmp.Compare(a.number, b.number) })
	return pipes
}

// Name is what the pipe is called on the page.
func (p Pipe) Name() i18n.Message { return i18n.M("scene.pipe", "number", p.number) }

// Contents spells the start of what it holds.
func (p Pipe) Contents() string { return spellBytes(p.contents) }

// IsEmpty reports whether it holds nothing.
func (p Pipe) IsEmpty() bool { return len(p.contents) == 0 }

// Writers says who can still write to it, since its reader waits until nobody can.
func (p Pipe) Writers() i18n.Message {
	if len(p.writers) == 0 {
		return i18n.M("scene.pipe-closed")
	}
	return i18n.M("scene.pipe-writers", "names", strings.Join(p.writers, ", "))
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
