package shrink

// A loop that creates threads for ever has no number to change, so its test is given one. After so many rounds the
// creator stays in the test for as long as the loop would have gone on. It must not leave the loop, since the code after
// it never ran; nor end, since its variables may be in use; nor merely wait, since that would be a deadlock which the
// real program lacks. So it keeps changing a variable of its own.

import (
	"fmt"
	"math"
	"slices"

	"molinete/internal/isa/analysis"
	"molinete/internal/lang/c/outline"
	"molinete/internal/lang/c/source"
)

const (
	forEver = math.MaxInt64 // the value of such a loop as written
	// The first is for a test that is always true, and the second goes round any other.
	boundedTest = "({ static __thread int rounds_; static _Atomic int idle_; while (rounds_ >= %d) idle_ ^= 1; ++rounds_; })"
	boundedFlag = "({ static __thread int rounds_; static _Atomic int idle_; int on_; while ((on_ = !!(%[2]s)) && rounds_ >= %[1]d) idle_ ^= 1; rounds_ += on_; on_; })"
)

// findSpawners gives the names of all that starts a thread or a process: the library's calls, and the functions and
// macros that reach them.
func findSpawners(o *outline.Outline) map[string]bool {
	users := map[string][]string{}
	for _, s := range o.Top {
		for i := s.Head.End; i < s.End && (s.Kind == outline.Function || s.Kind == outline.Macro); i++ {
			if o.Is(i+1, "(", ";") {
				users[o.Text(i)] = append(users[o.Text(i)], o.Text(s.Head.First))
			}
		}
	}
	spawners := map[string]bool{}
	for name := range analysis.Reachable([]string{"pthread_create", "thrd_create", "fork"}, func(name string) []string { return users[name] }) {
		spawners[name] = true
	}
	return spawners
}

func (c code) spawns(loop *outline.Statement) bool {
	for i := loop.First; i < loop.End; i++ {
		if c.spawners[c.Text(i)] && c.Is(i+1, "(") {
			return true
		}
	}
	return false
}

// neverEnds reports whether a loop's test is missing or always true.
func (c code) neverEnds(loop *outline.Statement) bool {
	size := loop.Test.End - loop.Test.First
	return size == 0 || size == 1 && c.Is(loop.Test.First, "1", "true", "TRUE", "True")
}

// awaitsFlag reports whether a loop's test is like "!done" or "state == 1", with a variable that the loop leaves alone.
func (c code) awaitsFlag(loop *outline.Statement) bool {
	flag, end := loop.Test.First, loop.Test.End
	if c.Is(flag, "!") {
		flag++
	}
	plain := flag+1 == end || flag+3 == end && c.Is(flag+1, "==", "!=") && c.Tokens[flag+2].Kind == source.Number
	return plain && c.IsWord(flag) && !c.mentions(outline.Span{First: loop.First, End: flag}, c.Text(flag)) &&
		!c.mentions(outline.Span{First: end, End: loop.End}, c.Text(flag))
}

// hasBreak reports whether a loop can leave by a break of its own, as one that counts its rounds may.
func (c code) hasBreak(loop *outline.Statement) bool {
	return slices.ContainsFunc(c.Tokens[loop.First:loop.End], func(t outline.Token) bool {
		s := t.In
		for t.Text == "break" && s != loop && !s.IsLoop() && s.Kind != outline.Switch {
			s = s.Parent
		}
		return t.Text == "break" && s == loop
	})
}

// endlessSpawners gives a number for each loop that can create threads for ever.
func (s *sizes) endlessSpawners() (numbers []*number) {
	for i, t := range s.Tokens {
		loop := t.In
		if loop == nil || !loop.IsLoop() || loop.Head.First != i || !s.at[i+1].spawns || s.hasBreak(loop) {
			continue
		}
		first, last := loop.Test.First, loop.Test.End-1
		if !s.neverEnds(loop) && !s.awaitsFlag(loop) || s.Line(first) < s.Line(last) {
			continue
		}
		start := min(s.Tokens[first].Start, s.Tokens[last].End())
		numbers = append(numbers, &number{
			kind: Rounds, value: forEver, file: t.File, start: start, end: s.Tokens[last].End(), use: bounds, threads: true, loop: loop,
		})
	}
	return numbers
}

// boundTest is the test that lets a loop make so many rounds.
func (c code) boundTest(loop *outline.Statement, rounds int64) string {
	if loop.Kind == outline.Do {
		rounds--
	}
	if c.neverEnds(loop) {
		return fmt.Sprintf(boundedTest, rounds)
	}
	return fmt.Sprintf(boundedFlag, rounds, c.Written(loop.Test.First, loop.Test.End-1))
}
