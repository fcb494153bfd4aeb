package shrink

import (
	"slices"
	"strings"

	"molinete/internal/lang/c/outline"
)

// What each use of a number says about it: whether it bounds something, must agree with what does, or must be left alone.

// variable is a name, with the token that declares it if it is a local or a parameter.
type variable struct {
	name        string
	declaration int
}

func (s *sizes) variableAt(i int) variable {
	v, known := s.variables[i]
	if !known {
		if v.name = s.Text(i); !s.Is(i-1, ".", "->") {
			v.declaration, _ = s.Local(v.name, i)
		}
		s.variables[i] = v
	}
	return v
}

// noteUses learns from every use of the variable or macro that a token names.
func (s *sizes) noteUses(n *number, name int, seen map[variable]bool) {
	v := s.variableAt(name)
	if seen[v] || s.effort >= mostEffort {
		return
	}
	seen[v], s.effort = true, s.effort+len(s.usesOf[v.name])
	for _, i := range s.usesOf[v.name] {
		if s.variableAt(i) == v {
			s.noteUse(n, i, seen)
		}
	}
}

// noteUse learns from one place that a number's value reaches, and follows it on to any name that it is given to.
func (s *sizes) noteUse(n *number, i int, seen map[variable]bool) {
	t, is := s.at[i], unused
	ordered := s.Is(i-1, "<", "<=", ">", ">=") || s.Is(i+1, "<", "<=", ">", ">=", "--")
	equated := s.Is(i-1, "==", "!=") || s.Is(i+1, "==", "!=")
	switch {
	case t.role == idle || s.isMacroName(i) || s.Is(i-1, "case") || s.Is(i+1, "=", "["):
		return
	case (ordered || equated) && s.isArgumentCount(i), t.indexes && s.isMainParameter(t.owner, 1):
		n.pinned = true
		return
	case t.role == amount && s.Is(t.owner, "sem_init"), (ordered || equated) && (s.goesUpAndDown(i-2) || s.goesUpAndDown(i+2)):
		is, n.capacity = bounds, true
	case s.Is(i-1, "%", "%="):
		is, n.capacity = bounds, n.capacity || n.value > fewest && !s.Is(i-4, "rand", "random")
	case t.role == amount && s.Is(t.owner, "choose"), n.macro && ordered:
		is = bounds
	case t.role == loopTest && (!equated || t.spawns), t.role == loopStart && s.countsDown(i):
		is = bounds
	case t.role == length:
		is = follows
		s.noteArray(n, i)
	case t.role == amount || ordered || n.name != "" && t.role == index || s.Is(i+1, ")") && s.Is(i+2, "%"):
		is = follows
	case equated && s.holdsStates(i):
		return
	case equated:
		is = compared
	}
	n.use, n.threads = max(n.use, is), n.threads || t.spawns
	if receiver := s.receiver(i); receiver > 0 && is == unused {
		s.noteUses(n, receiver, seen)
	}
}

// noteArray learns what room an array needs, whose length has the number at i.
func (s *sizes) noteArray(n *number, i int) {
	s.effort += len(s.Tokens) / 16
	droppable, needs := s.elements(s.Text(s.at[i].owner))
	if isWholeLength := s.at[i].owner == i-2 && s.Is(i+1, "]"); isWholeLength && int64(len(droppable)) <= n.value {
		n.series = append(n.series, droppable)
	} else {
		needs = max(needs, int64(len(droppable)))
	}
	n.floor = max(n.floor, needs)
}

// isArgumentCount reports whether the comparison that a token is in has argc in it.
func (c code) isArgumentCount(i int) bool {
	const reach = 4 // as in argc - 1 != N
	for _, step := range []int{-1, 1} {
		for at := i + step; at != i+step*(reach+1) && !c.Is(at, "", "&&", "||", ";", ",", "?"); at += step {
			if c.isMainParameter(at, 0) {
				return true
			}
		}
	}
	return false
}

// isMainParameter reports whether a token is argc (0) or argv (1): by that name anywhere, or by whatever main calls it.
func (c code) isMainParameter(i, position int) bool {
	f := c.Tokens[i].In.Within(outline.Function)
	return c.Is(i, []string{"argc", "argv"}[position]) ||
		f != nil && c.Is(f.Head.First, "main") && position < len(f.Names) && c.Is(i, c.Text(f.Names[position]))
}

// goesUpAndDown reports whether a token is a variable that counts occupants: 1 is added to it, and 1 taken from it.
func (s *sizes) goesUpAndDown(i int) bool {
	stepsBy := func(sign string) bool {
		return slices.ContainsFunc(s.usesOf[s.Text(i)], func(use int) bool {
			at := s.afterLvalue(use)
			return s.at[use].role == plain && !s.Tokens[use].In.IsLoop() &&
				(s.Is(at, sign+sign) || s.Is(use-1, sign+sign) || s.Is(at, sign+"=") && s.Is(at+1, "1") || s.assignsFromItself(use, sign) && s.Is(at+3, "1"))
		})
	}
	s.effort += len(s.usesOf[s.Text(i)])
	return s.effort < mostEffort && stepsBy("+") && stepsBy("-")
}

// holdsStates reports whether a token is, or is compared with, a variable such as state[i], which is given several
// constants and is never added to. Its 3 is a name for something, and has nothing to do with a size of 3.
func (s *sizes) holdsStates(i int) bool {
	left := i - 2
	for s.Is(left, "]") {
		left = s.opener(left) - 1
	}
	return slices.ContainsFunc([]int{left, i, i + 2}, func(name int) bool {
		constants := map[string]bool{}
		for _, use := range s.usesOf[s.Text(name)] {
			at := s.afterLvalue(use)
			if s.effort++; s.effort >= mostEffort || s.increases(use) || s.Is(at, "--", "-=") || s.Is(use-1, "--") {
				return false
			}
			if text := s.Text(at + 1); s.Is(at, "=") && s.Is(at+2, ";") && text == strings.ToUpper(text) {
				constants[text] = true
			}
		}
		return len(constants) > 1
	})
}

func (c code) isMacroName(i int) bool {
	s := c.Tokens[i].In
	return s != nil && s.Kind == outline.Macro && s.Head.First == i
}

func (s *sizes) countsDown(i int) bool {
	step := s.Tokens[i].In.Step.First
	return s.Is(step, "--") || s.Is(step+1, "--", "-=")
}

// receiver finds the name that the value at i is given to, by a #define, an assignment or as an argument, or gives 0.
func (s *sizes) receiver(i int) int {
	if s.at[i].role == argument {
		return s.formal(i)
	}
	for ; !s.Is(i, "", ";", "{", "}", ",", "["); i-- {
		if s.Is(i, "=") && s.IsWord(i-1) && s.at[i].role != loopStart || s.isMacroName(i-1) {
			return i - 1
		}
	}
	return 0
}

// formal is the name that the argument at i has in the function that gets it. The last argument of pthread_create goes
// to the function that the one before it names.
func (s *sizes) formal(i int) int {
	callee, position := s.at[i].owner, 0
	comma := callee + 1
	for ; s.Until(comma+1, ",") < i; position++ {
		comma = s.Until(comma+1, ",")
	}
	if s.Is(callee, "pthread_create") && position == 3 {
		callee, position = comma-1, 0
	}
	if f := s.Definition(s.Text(callee)); f != nil && f.Kind == outline.Function && position < len(f.Names) {
		return f.Names[position]
	}
	return 0
}
