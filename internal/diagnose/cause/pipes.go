package cause

import (
	"cmp"
	"slices"
	"strings"

	"molinete/internal/diagnose/fix"
	"molinete/internal/diagnose/history"
	"molinete/internal/engine/sys/vfs"
	"molinete/internal/lang/c/outline"
)

// openPipe is a reader that never sees the end of a pipe, because it or another process that will write no more keeps
// the writing end open.
func (q *inquiry) openPipe(s *symptom, w *history.Op) []*Hypothesis {
	if w.Wait != vfs.OnPipe || w.Builtin != "read" {
		return nil
	}
	end := q.writingEnd(w)
	h := suppose(pipeLeftOpen, s.Run, "pipe-left-open", "name", end, "line", w.Pos.Line)
	var closes []fix.Addition
	writers := vfs.Writers(s.End, w.Thread, int(w.Args[0]))
	slices.SortStableFunc(writers, func(a, b vfs.Writer) int { return cmp.Compare(abs(a.Thread-w.Thread), abs(b.Thread-w.Thread)) })
	for _, writer := range writers {
		stands := s.position(writer.Thread)
		if stands == nil {
			continue
		}
		at := q.afterLastWrite(s, stands, writer.Descriptor, fix.Root(end))
		h.line(q.Pos(at.First), note("keeps-open", stands, "end", end))
		if !slices.ContainsFunc(closes, func(a fix.Addition) bool { return a.Beside == at }) {
			closes = append(closes, fix.Addition{Code: "close(" + end + ")", Beside: at, Before: true})
		}
		if late := q.closing(at, end); late != nil && len(writers) == 1 {
			h.mendedBy(q.MoveBefore(late, at))
		}
	}
	if len(closes) == 0 {
		return nil
	}
	// A process that has not written yet, and waits for something else, may be what the reader really waits for.
	h.mayFollow = !slices.ContainsFunc(writers, func(writer vfs.Writer) bool {
		stands := s.position(writer.Thread)
		return stands != nil && (stands.Wait.AwaitsEnd() || stands.Wait == vfs.OnPipe && stands.Args[0] == w.Args[0])
	})
	if fix.Loop(q.in(w)) == nil && len(w.Stack) == 1 { // it expects data, not the end, so closing would only hide the mistake
		return nil
	}
	return []*Hypothesis{h.mendedBy(q.Add(closes...))}
}

func abs(n int) int { return max(n, -n) }

// writingEnd spells the other end of the pipe that a thread reads, as the program does if it names it.
func (q *inquiry) writingEnd(w *history.Op) string {
	array := ""
	for _, frame := range w.Stack {
		for _, call := range q.Calls(q.head(q.Statement(frame.Pos))) {
			if len(call.Args) > 0 && q.Is(call.Args[0].End-1, "]") && array == "" {
				code := q.Code(call.Args[0])
				array = code[:strings.LastIndexByte(code, '[')]
			}
		}
	}
	if pipes := q.CallsTo("pipe"); array == "" && len(pipes) > 0 && len(pipes[0].Args) > 0 {
		array = q.Code(pipes[0].Args[0])
	}
	for _, write := range q.CallsTo("write") {
		if len(write.Args) > 0 && strings.HasPrefix(q.Code(write.Args[0]), array+"[") {
			return q.Code(write.Args[0])
		}
	}
	return array + "[1]"
}

// afterLastWrite is the statement before which a process that now waits is done with a descriptor: the outermost loop
// or call in which it waits, short of any in which it also writes or forks, in the innermost function that can name the pipe.
func (q *inquiry) afterLastWrite(s *symptom, stands *history.Op, fd int, array string) *fix.Statement {
	needed := s.All(func(op *history.Op) bool {
		return op.Builtin == "fork" || op.Thread == stands.Thread && op.Builtin == "write" && int(op.Args[0]) == fd
	})
	inside := func(outer *fix.Statement) bool {
		return slices.ContainsFunc(needed, func(op *history.Op) bool {
			return slices.ContainsFunc(op.Stack, func(f history.Frame) bool { return fix.Contains(outer, q.Statement(f.Pos)) })
		})
	}
	for depth := range stands.Stack {
		at := q.at(stands, depth)
		if depth+1 < len(stands.Stack) && (inside(at) || q.Declaration(array, q.at(stands, depth+1).First) > 0) {
			continue
		}
		for outer := range at.Outwards() {
			if outer.IsLoop() && !inside(outer) {
				at = outer
			}
		}
		return at
	}
	return q.in(stands)
}

// closing finds a later statement of the same block that closes a descriptor.
func (q *inquiry) closing(from *fix.Statement, end string) *fix.Statement {
	for at := fix.Sibling(from, 1); at != nil; at = fix.Sibling(at, 1) {
		if at.Kind == outline.Expression && q.Code(at.Span) == "close("+end+")" {
			return at
		}
	}
	return nil
}
