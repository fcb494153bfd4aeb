// Package fix proposes edits to a program, in the style of the code around them. It finds its way in the source
// (source.go, calls.go), lays edits out (editor.go), and has one proposal for each way to mend a cause. A proposal is
// only a guess until a check of the edited program has proved it, which must also keep the work (work.go).
package fix

import (
	"slices"
	"strconv"
	"strings"

	"molinete/internal/isa"
	"molinete/internal/lang/c/outline"
	"molinete/internal/program"
)

// Statement is a statement of the source.
type Statement = outline.Statement

// Source is a program as its user wrote it. The program that was checked may have been shrunk, which changes some
// tokens and moves no line.
type Source struct {
	*outline.Outline
	written, checked program.Spec
	small            *outline.Outline // of the checked one
	shrunk           map[int]string   // what the checked one has in place of a token
	origin           map[int]int      // the token that each of the checked one's comes from
}

// Read outlines a program.
func Read(written, checked program.Spec) *Source {
	s := &Source{written: written.Clean(), checked: checked.Clean()}
	s.Outline = outline.Read(s.written.Files)
	if s.small = s.Outline; !slices.Equal(s.written.Files, s.checked.Files) {
		s.small, s.shrunk, s.origin = outline.Read(s.checked.Files), map[int]string{}, map[int]int{}
		smallLines := byLine(s.small)
		for line, tokens := range byLine(s.Outline) {
			s.pair(tokens, smallLines[line])
		}
	}
	return s
}

func byLine(o *outline.Outline) map[isa.Pos][]int {
	lines := map[isa.Pos][]int{}
	for i, t := range o.Tokens {
		if t.Text != "" {
			line := isa.Pos{File: t.File, Line: o.Line(i)}
			lines[line] = append(lines[line], i)
		}
	}
	return lines
}

// pair matches the tokens of a line with those of its shrunk form. If their numbers differ, the first token that does
// stands for all that has changed.
func (s *Source) pair(written, small []int) {
	for len(written) > 1 && len(small) > 0 && s.Text(written[len(written)-1]) == s.small.Text(small[len(small)-1]) {
		s.origin[small[len(small)-1]] = written[len(written)-1]
		written, small = written[:len(written)-1], small[:len(small)-1]
	}
	for i, token := range written {
		taken := min(1, len(small))
		if len(small) != len(written)-i && taken > 0 && (s.Text(token) != s.small.Text(small[0]) || i == len(written)-1) {
			taken = len(small)
		}
		text := ""
		for _, other := range small[:taken] {
			s.origin[other], text = token, s.small.Written(small[0], other)
		}
		if small = small[taken:]; text != s.Text(token) {
			s.shrunk[token] = text
		}
	}
}

// Token gives the token at a place in the checked program, or 0.
func (s *Source) Token(pos isa.Pos) int {
	if pos.Line == 0 || pos.File >= len(s.Files) {
		return 0
	}
	token := s.small.At(pos.File, s.small.Files[pos.File].Offset(pos.Line, max(pos.Column, 1)))
	if s.origin != nil {
		return s.origin[token]
	}
	return token
}

// Statement gives the innermost statement at a place. Where there is none, it gives an empty one that no edit accepts.
func (s *Source) Statement(pos isa.Pos) *Statement {
	if in := s.Tokens[s.Token(pos)].In; in != nil {
		return in
	}
	return &Statement{}
}

// Pos is where a token stands.
func (s *Source) Pos(token int) isa.Pos {
	if token <= 0 {
		return isa.Pos{}
	}
	t := s.Tokens[token]
	line, column := s.Files[t.File].Place(t.Start)
	return isa.Pos{File: t.File, Line: line, Column: column}
}

// Code is some tokens on one line, to be shown or compared.
func (s *Source) Code(span outline.Span) string {
	if span.End <= span.First {
		return ""
	}
	return strings.TrimSuffix(strings.Join(strings.Fields(s.Written(span.First, span.End-1)), " "), ";")
}

// mark encloses the index of a token whose text differs between the two programs, in text that is being copied.
const mark = "\x00"

// copy is some tokens as text for an edit, without the indentation of their first line.
func (s *Source) copy(span outline.Span) string {
	var text strings.Builder
	for i := span.First; i < span.End; i++ {
		if i > span.First {
			text.WriteString(s.Files[s.Tokens[i].File].Text[s.Tokens[i-1].End():s.Tokens[i].Start])
		}
		if _, differs := s.shrunk[i]; !differs {
			text.WriteString(s.Text(i))
		} else {
			text.WriteString(mark + strconv.Itoa(i) + mark)
		}
	}
	if span.End <= span.First {
		return ""
	}
	return strings.ReplaceAll(text.String(), "\n"+s.Indent(span.First), "\n")
}

func expand(text string, spell func(token int) string) string {
	parts := strings.Split(text, mark)
	for i := 1; i < len(parts); i += 2 {
		token, _ := strconv.Atoi(parts[i])
		parts[i] = spell(token)
	}
	return strings.Join(parts, "")
}

// Contains reports whether one statement is or encloses another.
func Contains(outer, inner *Statement) bool {
	return outer.First <= inner.First && inner.End <= outer.End
}

// Inside lists a statement and all that it encloses, in the order of the text. That of nil is empty.
func Inside(s *Statement) []*Statement {
	if s == nil {
		return nil
	}
	all := []*Statement{s}
	for _, body := range s.Body {
		all = append(all, Inside(body)...)
	}
	return all
}

// Statements lists all those that are in functions.
func (s *Source) Statements() (all []*Statement) {
	for _, top := range s.Top {
		if top.Kind == outline.Function {
			all = append(all, Inside(top)...)
		}
	}
	return all
}

// Function is the function that a statement is in, or nil.
func Function(s *Statement) *Statement { return s.Within(outline.Function) }

// Loop is the innermost loop that is or encloses a statement, or nil.
func Loop(s *Statement) *Statement {
	for at := range s.Outwards() {
		if at.IsLoop() {
			return at
		}
	}
	return nil
}

// Sibling is the statement so many places further on in the same block, or nil.
func Sibling(s *Statement, offset int) *Statement {
	if s.Parent == nil || s.Parent.Kind != outline.Block {
		return nil
	}
	if at := slices.Index(s.Parent.Body, s) + offset; at >= 0 && at < len(s.Parent.Body) {
		return s.Parent.Body[at]
	}
	return nil
}

// LastOf is the last statement of a block, or a lone body itself.
func LastOf(body *Statement) *Statement {
	if body.Kind == outline.Block && len(body.Body) > 0 {
		return body.Body[len(body.Body)-1]
	}
	return body
}

// Align gives the statements of one block that enclose a and b, or twice the smallest statement that encloses both.
func Align(a, b *Statement) (first, second *Statement) {
	for first = range a.Outwards() {
		if Contains(first, b) {
			return first, first
		}
		for second = range b.Outwards() {
			if second.Parent == first.Parent && first.Parent != nil && first.Parent.Kind == outline.Block {
				return first, second
			}
		}
	}
	return a, a
}

// InTest reports whether a token is in the condition of its if or loop.
func (s *Source) InTest(token int) bool {
	in := s.Tokens[token].In
	return in != nil && in.Test.First <= token && token < in.Test.End
}

// Mentions reports whether some tokens have a word.
func (s *Source) Mentions(span outline.Span, word string) bool {
	return slices.ContainsFunc(s.Tokens[span.First:max(span.First, span.End)], func(t outline.Token) bool { return t.Text == word })
}

// Declaration gives the token that declares a name as it is meant at another token, or 0.
func (s *Source) Declaration(name string, at int) int {
	if local, found := s.Local(name, at); found {
		return local
	}
	for _, top := range s.Top {
		for _, token := range top.Names {
			if top.Kind == outline.Declaration && s.Is(token, name) && !s.Is(top.First, "extern") {
				return token
			}
		}
	}
	return 0
}

// typeOf spells the type that a declaration begins with, without its storage class.
func (s *Source) typeOf(declared int) string {
	in := s.Tokens[declared].In
	first, end := in.First, declared
	switch in.Kind {
	case outline.For:
		first, end = in.Init.First, in.Names[0]
	case outline.Declaration:
		end = in.Names[0]
	case outline.Function:
		for first = declared; declared != in.Head.First && !s.Is(first-1, "(", ","); {
			first--
		}
		if declared == in.Head.First {
			first = in.First
		}
	default:
	}
	var words []string
	for i := first; i < end; i++ {
		if !s.Is(i, "static", "const", "volatile", "register", "inline", "*") {
			words = append(words, s.Text(i))
		}
	}
	return strings.Join(words, " ")
}

// stars is the asterisks before a declared name.
func (s *Source) stars(declared int) (stars string) {
	for ; s.Is(declared-1, "*"); declared-- {
		stars += "*"
	}
	return stars
}

// fresh gives a name like this one that the program does not use.
func (s *Source) fresh(name string) string {
	all := outline.Span{End: len(s.Tokens)}
	for n, base := 2, name; s.Mentions(all, name); n++ {
		name = base + strconv.Itoa(n)
	}
	return name
}
