package shrink

// Threads that are written out one by one are a size too, and the statements for those beyond the new size must go:
//
//	pthread_create(&t[0], 0, f, 0);  …  pthread_create(&t[4], 0, f, 4);    sem_init(&forks[4], 0, 1);
//	pthread_join(t[0], 0);           …  pthread_join(t[4], 0);
//
// They are found in two ways: by the handles of three or more creations of one function, and by the literal indexes of
// statements that do one thing to each element of an array.

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"molinete/internal/lang/c/outline"
	"molinete/internal/program"
)

// series is statements by the thread or element that they are for.
type series [][]*outline.Statement

// calls reports whether a token calls a function of pthreads or C11's threads, or a wrapper such as Pthread_create.
func (c code) calls(i int, verbs ...string) bool {
	family, verb, _ := strings.Cut(strings.ToLower(c.Text(i)), "_")
	return (family == "pthread" || family == "thrd") && slices.Contains(verbs, verb) && c.Is(i+1, "(")
}

// argument gives the text of a call's argument, without spaces or a leading &.
func (c code) argument(call, position int) string {
	first, text := call+2, ""
	for ; position > 0 && c.Is(c.Until(first, ","), ","); position-- {
		first = c.Until(first, ",") + 1
	}
	for _, t := range c.Tokens[first:c.Until(first, ",")] {
		text += t.Text
	}
	return strings.TrimPrefix(text, "&")
}

func (c code) startRoutine(create int) string {
	if c.Is(create, "thrd_create") {
		return c.argument(create, 1)
	}
	return c.argument(create, 2)
}

// droppable gives the statement that a token is in, if it runs once and the code is whole without it: an expression,
// or an if that tests a call for failure. Otherwise it gives nil.
func (c code) droppable(i int) *outline.Statement {
	s := c.Tokens[i].In
	if s == nil || s.Parent == nil || s.Parent.Kind != outline.Block || s.Kind != outline.Expression && (s.Kind != outline.If || len(s.Body) != 1) {
		return nil
	}
	for outer := range s.Outwards() {
		if outer.IsLoop() || outer.Kind == outline.Macro {
			return nil
		}
	}
	return s
}

// writtenThreads gives a number for each function that is started more than twice, by statements of its own.
func (s *sizes) writtenThreads() (numbers []*number) {
	creations, byHandle := map[string][]int{}, map[string][]int{}
	for i := range s.Tokens {
		if s.calls(i, "create") && s.droppable(i) != nil {
			creations[s.startRoutine(i)] = append(creations[s.startRoutine(i)], i)
		}
		if s.calls(i, "create", "join", "detach", "cancel") {
			byHandle[s.argument(i, 0)] = append(byHandle[s.argument(i, 0)], i)
		}
	}
	for _, routine := range slices.Sorted(maps.Keys(creations)) {
		calls := creations[routine]
		if threads, ok := s.threadsOf(calls, byHandle); ok && len(calls) > fewest {
			first := s.Tokens[calls[0]]
			numbers = append(numbers, &number{
				name: routine, kind: Threads, value: int64(len(calls)), file: first.File, start: first.Start,
				use: bounds, threads: true, series: []series{threads},
			})
		}
	}
	return numbers
}

// threadsOf lists what goes with each creation: itself, and if its handle is its own, the calls on that handle.
func (s *sizes) threadsOf(creations []int, byHandle map[string][]int) (threads series, ok bool) {
	for _, create := range creations {
		uses := byHandle[s.argument(create, 0)]
		if slices.ContainsFunc(uses, func(i int) bool { return i != create && s.calls(i, "create") }) {
			if slices.ContainsFunc(uses, func(i int) bool { return !s.calls(i, "create") }) {
				return nil, false
			}
			uses = []int{create}
		}
		var statements []*outline.Statement
		for _, i := range uses {
			statements = append(statements, s.droppable(i))
		}
		if threads = append(threads, statements); slices.Contains(statements, nil) {
			return nil, false
		}
	}
	return threads, true
}

// elements sorts the literal indexes of an array. Those in statements that do one thing to each element from the first
// on can be dropped with their elements. The array must keep room for the rest, and needs that many.
func (s *sizes) elements(array string) (droppable series, needs int64) {
	type use struct {
		index     int64
		statement *outline.Statement
	}
	byAction := map[string][]use{}
	for i, at := range s.at {
		if value, ok := s.number(i); ok && at.indexes && s.Is(at.owner, array) && s.Is(i-1, "[") && s.Is(i+1, "]") {
			action := s.actionOn(i)
			byAction[action] = append(byAction[action], use{value, s.droppable(i)})
		}
	}
	for action, uses := range byAction {
		slices.SortStableFunc(uses, func(a, b use) int { return cmp.Compare(a.index, b.index) })
		indexes, last := slices.CompactFunc(slices.Clone(uses), func(a, b use) bool { return a.index == b.index }), uses[len(uses)-1].index
		if action == "" || last < 0 || int64(len(indexes)) != last+1 {
			needs = max(needs, last+1)
			continue
		}
		droppable = append(droppable, make(series, max(len(indexes)-len(droppable), 0))...)
		for _, u := range uses {
			droppable[u.index] = append(droppable[u.index], u.statement)
		}
	}
	return droppable, needs
}

// actionOn names what a droppable statement does to the element whose index is at i, if that is to set it, or to set
// up or clear away a thread or a lock. Creations of different functions are different actions.
func (s *sizes) actionOn(i int) string {
	statement := s.droppable(i)
	if statement == nil || i-2 != s.at[i].owner {
		return ""
	}
	if assigns := s.Until(statement.First, "=", ";"); statement.First == i-2 && s.Is(assigns, "=") {
		return "= " + s.Written(i+1, assigns)
	}
	switch call := s.at[i-2].owner; {
	case s.calls(call, "create"):
		return "create " + s.startRoutine(call)
	case s.calls(call, "join", "detach", "cancel"), strings.HasSuffix(s.Text(call), "_init"), strings.HasSuffix(s.Text(call), "_destroy"):
		return s.Text(call)
	default:
		return ""
	}
}

// erase gives the changes that remove a statement, one for each of its lines.
func (c code) erase(s *outline.Statement) (changes []program.Change) {
	for i := s.First; i < s.End; i++ {
		if t := c.Tokens[i]; i == s.First || c.Line(i) != c.Line(i-1) {
			changes = append(changes, program.Change{File: t.File, Start: t.Start})
		}
		changes[len(changes)-1].End = c.Tokens[i].End()
	}
	return changes
}
