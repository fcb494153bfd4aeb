package shrink

import (
	"maps"
	"slices"

	"molinete/internal/check"
	"molinete/internal/i18n"
	"molinete/internal/isa"
	"molinete/internal/lang/c/outline"
)

// endless names the counters that a loop with no end adds to, and that nothing takes from, wraps or tests. The source
// is read for them because a broad search may never get deep enough to see one grow.
func (s *sizes) endless(report *check.Report) (names []string, summary []i18n.Message) {
	const mostNamed = 3
	for _, name := range slices.Sorted(maps.Keys(s.usesOf)) {
		uses := s.usesOf[name]
		at := slices.IndexFunc(uses, func(i int) bool { return s.increases(i) && s.repeatsForEver(i) })
		if at < 0 || slices.ContainsFunc(uses, s.holdsBack) || !s.isState(name, report) || len(names) == mostNamed {
			continue
		}
		names = append(names, name)
		summary = append(summary, i18n.M("shrink.endless", "name", name, "line", s.Line(uses[at])))
	}
	return names, summary
}

// isState leaves out a counter that is only printed, which tells no two states apart.
func (s *sizes) isState(name string, report *check.Report) bool {
	stored := func(i int) bool { return s.Is(i-1, "=") && !s.Is(i-2, name) || s.Is(i-1, "++") && s.Is(i-2, "=") }
	return slices.ContainsFunc(report.Growth, func(g check.Growth) bool { return g.Variable == name }) ||
		slices.ContainsFunc(report.Program.Globals, func(g isa.Global) bool { return g.Name == name }) ||
		slices.ContainsFunc(s.usesOf[name], stored)
}

func (c code) afterLvalue(i int) int {
	for i++; c.Is(i, "["); {
		i = c.Tokens[i].Closer + 1
	}
	return i
}

// assignsFromItself reports whether the code at i is like x = x + …, with one of some operators.
func (c code) assignsFromItself(i int, operators ...string) bool {
	at := c.afterLvalue(i)
	return c.Is(at, "=") && c.Is(at+1, c.Text(i)) && c.Is(c.afterLvalue(at+1), operators...)
}

func (c code) increases(i int) bool {
	return c.Is(c.afterLvalue(i), "++", "+=") || c.Is(i-1, "++") || c.assignsFromItself(i, "+")
}

func (s *sizes) holdsBack(i int) bool {
	at := s.afterLvalue(i)
	_, isNumber := s.number(at + 1)
	return s.Is(at, "--", "-=", "%=") || s.Is(i-1, "--") || s.at[i].role == loopTest || s.assignsFromItself(i, "-", "%") ||
		s.Is(at, "=") && isNumber && s.repeatsForEver(i) || s.Is(at, "==", ">=", ">") && isNumber
}

// repeatsForEver reports whether a token is in an endless loop, or in a function that one calls.
func (s *sizes) repeatsForEver(i int) bool {
	function := s.Tokens[i].In.Within(outline.Function)
	return s.inEndlessLoop(i) || function != nil && slices.ContainsFunc(s.usesOf[s.Text(function.Head.First)], s.inEndlessLoop)
}
