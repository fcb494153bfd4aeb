package fix

// New code is laid out as the code around it is: on a line of its own if its neighbours have theirs, with their
// indentation, and with braces if it joins a lone body.

import (
	"cmp"
	"slices"
	"strings"

	"molinete/internal/i18n"
	"molinete/internal/lang/c/outline"
	"molinete/internal/program"
)

// Proposal is an edit that may mend a cause.
type Proposal struct {
	Summary i18n.Message
	// Balances asks of the edited program that its semaphores end as they began, which tells the value or the post that
	// was meant from one that only lets threads through. Excludes asks that it lose no update.
	Balances, Excludes bool

	unshares string // a global that the threads stop writing, so that its final value may differ
	source   *Source
	changes  []program.Change
}

// editor gathers one proposal.
type editor struct {
	*Source
	changes       []program.Change
	before, after map[*Statement][]string
	removed       map[*Statement]bool
	touched       []*Statement
	refused       bool
}

func (s *Source) edit() *editor {
	return &editor{Source: s, before: map[*Statement][]string{}, after: map[*Statement][]string{}, removed: map[*Statement]bool{}}
}

func (e *editor) touch(s *Statement) {
	if s == nil || s.Parent == nil || s.Parent.Kind == outline.Function {
		e.refused = true
	} else if !slices.Contains(e.touched, s) {
		e.touched = append(e.touched, s)
	}
}

func (e *editor) insertBefore(s *Statement, text string) {
	e.touch(s)
	e.before[s] = append(e.before[s], text)
}

func (e *editor) insertAfter(s *Statement, text string) {
	e.touch(s)
	e.after[s] = append(e.after[s], text)
}

func (e *editor) remove(s *Statement) {
	e.touch(s)
	e.removed[s] = true
}

// cut removes a statement and gives its text, with the comment that ends its line.
func (e *editor) cut(s *Statement) string {
	if e.remove(s); e.refused {
		return ""
	}
	text := e.copy(s.Span)
	if end, endsLine := e.LineEnd(s.End - 1); endsLine && e.startsLine(s) {
		last := e.Tokens[s.End-1]
		text += strings.TrimRight(e.Files[last.File].Text[last.End():end], " \t")
	}
	return text
}

func (e *editor) replace(span outline.Span, text string) {
	if span.First <= 0 || span.End <= span.First {
		e.refused = true
		return
	}
	e.change(span.First, e.Tokens[span.First].Start, e.Tokens[span.End-1].End(), text)
}

func (e *editor) change(token, start, end int, text string) {
	e.changes = append(e.changes, program.Change{File: e.Tokens[token].File, Start: start, End: end, Text: text})
}

func one(token int) outline.Span { return outline.Span{First: token, End: token + 1} }

// declare adds a global after the last declaration that comes before a function, and before every other function.
func (e *editor) declare(text string, user *Statement) {
	if user = Function(user); user == nil {
		e.refused = true
		return
	}
	var last *Statement
	for _, top := range e.Top {
		if top.Kind == outline.Declaration && top.End <= user.First && e.Tokens[top.First].File == e.Tokens[user.First].File && !e.Is(top.End-2, ")") {
			last = top
		}
	}
	if last == nil {
		start := e.Tokens[user.First].Start
		e.change(user.First, start, start, text+"\n\n")
		return
	}
	if e.Is(last.First, "static") {
		text = "static " + text
	}
	end, _ := e.LineEnd(last.End - 1)
	e.change(last.First, end, end, "\n"+text)
}

// include adds a header to a statement's file, unless some file has it.
func (e *editor) include(header string, user *Statement) {
	for _, file := range e.Files {
		if strings.Contains(file.Text, "<"+header+">") {
			return
		}
	}
	at := max(0, strings.Index(e.Files[e.Tokens[user.First].File].Text, "#include"))
	e.change(user.First, at, at, "#include <"+header+">\n")
}

func (e *editor) startsLine(s *Statement) bool { return e.Lead(s.First) == e.Indent(s.First) }

// level is one level of indentation in the function of a statement.
func (s *Source) level(in *Statement) string {
	if fn := Function(in); fn != nil && len(fn.Body) > 0 && len(fn.Body[0].Body) > 0 {
		return cmp.Or(s.Indent(fn.Body[0].Body[0].First), "    ")
	}
	return "    "
}

// layOut turns what is to be done around one statement into changes.
func (e *editor) layOut(s *Statement) {
	start, end, indent := e.Tokens[s.First].Start, e.Tokens[s.End-1].End(), e.Indent(s.First)
	lineEnd, endsLine := e.LineEnd(s.End - 1)
	ownLines, lone := e.startsLine(s) && endsLine, s.Parent.Kind != outline.Block
	separator, inner := " ", " "
	if ownLines {
		separator, inner, end = "\n"+indent, "\n"+indent, lineEnd
	}
	spell := func(texts []string) string { return strings.ReplaceAll(strings.Join(texts, "\n"), "\n", inner) }
	before, after := e.before[s], e.after[s]
	count := len(before) + len(after)
	if !e.removed[s] {
		count++
	}
	braces := lone && count != 1
	if braces {
		opener := e.Tokens[s.First-1].End()
		e.change(s.First, opener, opener, " {")
	}
	switch {
	case e.removed[s] && count == 0 && ownLines:
		e.change(s.First, start-len(indent)-1, end, "")
	case e.removed[s]:
		e.change(s.First, start, end, spell(slices.Concat(before, after)))
	default:
		if len(before) > 0 {
			e.change(s.First, start, start, spell(before)+separator)
		}
		if len(after) > 0 {
			e.change(s.First, end, end, separator+spell(after))
		}
	}
	if braces && ownLines {
		e.change(s.First, end, end, "\n"+e.Indent(s.Parent.First)+"}")
	} else if braces {
		e.change(s.First, end, end, " }")
	}
}

// propose gives the edit as a list of one proposal, or of none if it cannot be made.
func (e *editor) propose(summary i18n.Message) []Proposal {
	if e.refused {
		return nil
	}
	slices.SortStableFunc(e.touched, func(a, b *Statement) int { return cmp.Or(a.End-b.End, b.First-a.First) })
	for _, s := range e.touched {
		e.layOut(s)
	}
	sortChanges(e.changes)
	for i := 1; i < len(e.changes); i++ {
		if a, b := e.changes[i-1], e.changes[i]; a.File == b.File && a.End > b.Start {
			return nil
		}
	}
	if len(e.changes) == 0 {
		return nil
	}
	return []Proposal{{Summary: summary, source: e.Source, changes: e.changes}}
}

func sortChanges(changes []program.Change) {
	slices.SortStableFunc(changes, func(a, b program.Change) int { return cmp.Or(a.File-b.File, a.Start-b.Start, a.End-b.End) })
}

// Checked is the edited program at the sizes that were checked.
func (p Proposal) Checked() program.Spec {
	s, changes := p.source, slices.Clone(p.changes)
	for i, text := range s.shrunk {
		t := s.Tokens[i]
		rewritten := func(c program.Change) bool { return c.File == t.File && c.Start <= t.Start && t.Start < c.End }
		if !slices.ContainsFunc(p.changes, rewritten) {
			changes = append(changes, program.Change{File: t.File, Start: t.Start, End: t.End(), Text: text})
		}
	}
	sortChanges(changes)
	spec := s.checked
	spec.Files = slices.Clone(s.written.Files)
	for _, c := range slices.Backward(changes) {
		text := spec.Files[c.File].Text
		spec.Files[c.File].Text = text[:c.Start] + expand(c.Text, func(token int) string { return s.shrunk[token] }) + text[c.End:]
	}
	return spec
}

// Written is the edited program as its user would have it, and the edits that make it so.
func (p Proposal) Written() (program.Spec, []program.FileEdits) {
	var changes []program.Change
	for file, original := range p.source.written.Files {
		var own []program.Change
		for _, c := range p.changes {
			if c.File == file {
				c.Text = expand(c.Text, p.source.Text)
				own = append(own, c)
			}
		}
		changes = append(changes, withinLines(original.Text, own)...)
	}
	spec, fixes := p.source.written.Edit(changes, p.Summary)
	return spec, spec.ListEdits(fixes)
}

// withinLines restates the changes to one file so that none takes in the end of a line, which an edit cannot. Lines
// that move are rewritten in place, and one that only goes is left empty.
func withinLines(text string, changes []program.Change) []program.Change {
	spans := func(c program.Change) bool { return strings.Contains(text[c.Start:c.End], "\n") }
	first := slices.IndexFunc(changes, spans)
	if first < 0 {
		return changes
	}
	gained := func(c program.Change) int {
		return strings.Count(c.Text, "\n") - strings.Count(text[c.Start:c.End], "\n")
	}
	const nearby = 24
	near := func(a, b program.Change) bool { return strings.Count(text[a.End:b.Start], "\n") <= nearby }
	sameLine := func(a, b program.Change) bool { return !strings.Contains(text[a.End:b.Start], "\n") }
	last, balance := first, gained(changes[first])
	for growing := true; growing; {
		switch {
		case last+1 < len(changes) && (sameLine(changes[last], changes[last+1]) || balance < 0 && near(changes[last], changes[last+1])):
			last++
			balance += gained(changes[last])
		case first > 0 && (sameLine(changes[first-1], changes[first]) || balance < 0 && near(changes[first-1], changes[first])):
			first--
			balance += gained(changes[first])
		default:
			growing = false
		}
	}
	for i := last; i >= first && balance < 0; i-- {
		empty := min(-balance, max(-gained(changes[i]), 0))
		changes[i].Text, balance = changes[i].Text+strings.Repeat("\n", empty), balance+empty
	}
	return slices.Concat(changes[:first], lineByLine(text, changes[first:last+1]), withinLines(text, changes[last+1:]))
}

func lineByLine(text string, changes []program.Change) (edits []program.Change) {
	start, end := strings.LastIndexByte(text[:changes[0].Start], '\n')+1, changes[len(changes)-1].End
	end += strings.IndexByte(text[end:]+"\n", '\n')
	edited := text[start:end]
	for _, c := range slices.Backward(changes) {
		edited = edited[:c.Start-start] + c.Text + edited[c.End-start:]
	}
	old := strings.Split(text[start:end], "\n")
	lines := strings.SplitN(edited, "\n", len(old))
	for i, line := range old {
		if lines[i] != line {
			edits = append(edits, program.Change{File: changes[0].File, Start: start, End: start + len(line), Text: lines[i]})
		}
		start += len(line) + 1
	}
	return edits
}
