// Package outline is the one view of C as the user wrote it, for code that edits a program or points into it.
//
// The compiler's tree is made after preprocessing, so it has lost the macros, comments and layout that an edit must
// respect. An outline keeps them. It is a list of tokens (this file), a tree of statements over that list
// (statement.go), and the names that those declare (names.go). No macro is expanded: its definition is a statement
// with statements inside, and each use belongs to the statement in which it is written, which is also where the
// compiler places the code that the use makes. Every branch of an #if is read.
//
// Any text has an outline, even one that does not compile. Without types, a few statements can be misread, so whoever
// makes an edit must compile the result.
package outline

import (
	"cmp"
	"slices"
	"strings"

	"molinete/internal/isa"
	"molinete/internal/lang/c/source"
)

// Outline is all the files of a program. Its methods take a token by its index in Tokens.
type Outline struct {
	Files []*source.File
	// Tokens has, for each file, its #defines and then its code. A token with no text ends each of those, and stands
	// first too, so that every real token has two neighbours.
	Tokens   []Token
	Top      []*Statement     // the macros, functions and declarations, in the order of Tokens
	Comments [][]source.Token // by file; those in a directive are left out

	code []Span // by file
}

// Token is a word, a number, a literal or a whole operator.
type Token struct {
	source.Token
	File     int
	Closer   int        // the index of the bracket that closes this one; any other token has its own index
	In       *Statement // the innermost that holds it
	Declared bool       // it is the name in a declaration, as a is in "int *a[N]"
}

// Span is the tokens from First up to, and not including, End.
type Span struct{ First, End int }

var operators = strings.Fields("<= >= == != ++ -- += -= *= /= %= |= &= ^= <<= >>= && || << >> ->")

// Read outlines clean files (see [source.Clean]). One that nests deeper than the compiler allows is taken as empty.
func Read(files []isa.File) *Outline {
	o := &Outline{Tokens: []Token{{}}, Comments: make([][]source.Token, len(files))}
	for i, file := range files {
		o.Files = append(o.Files, source.NewFile(file.Name, file.Text))
		if _, tooDeep := source.CheckNesting(file.Text); tooDeep != nil {
			file.Text = ""
		}
		var code []source.Token
		for t := range source.TokensAndComments(file.Text) {
			if t.Kind == source.Comment {
				o.Comments[i] = append(o.Comments[i], t)
			} else if t.Kind != source.Directive {
				code = append(code, t)
			} else if parts := t.Parts(); len(parts) > 1 && parts[0].Text == "define" {
				o.parser(o.add(i, parts, t.End())).macro()
			}
		}
		o.code = append(o.code, o.add(i, code, len(file.Text)))
		o.Top = append(o.Top, o.parser(o.code[i]).statements(nil)...)
	}
	return o
}

// add appends tokens, joining the characters of each operator and matching the brackets.
func (o *Outline) add(file int, tokens []source.Token, endOffset int) Span {
	first := len(o.Tokens)
	var open []int
	for _, t := range tokens {
		i := len(o.Tokens)
		if last := &o.Tokens[i-1]; i > first && last.End() == t.Start && slices.Contains(operators, last.Text+t.Text) {
			last.Text += t.Text
			continue
		}
		o.Tokens = append(o.Tokens, Token{Token: t, File: file, Closer: i})
		if o.Is(i, "(", "[", "{") {
			open = append(open, i)
		} else if top := len(open) - 1; o.Is(i, ")", "]", "}") && top >= 0 {
			o.Tokens[open[top]].Closer, open = i, open[:top]
		}
	}
	end := len(o.Tokens)
	o.Tokens = append(o.Tokens, Token{Token: source.Token{Start: endOffset}, File: file, Closer: end})
	for _, unclosed := range open {
		o.Tokens[unclosed].Closer = end
	}
	return Span{first, end}
}

// Text is a token's text, or "" if the index is out of range.
func (o *Outline) Text(i int) string {
	if i < 0 || i >= len(o.Tokens) {
		return ""
	}
	return o.Tokens[i].Text
}

// Is reports whether a token is one of some texts.
func (o *Outline) Is(i int, texts ...string) bool { return slices.Contains(texts, o.Text(i)) }

// IsWord reports whether a token is a name or a keyword.
func (o *Outline) IsWord(i int) bool { return o.Text(i) != "" && o.Tokens[i].Kind == source.Word }

// Until finds the first of some marks from token i on, passing over what is in brackets. If there is none, it gives
// the end of the brackets that i is in.
func (o *Outline) Until(i int, marks ...string) int {
	for !o.Is(i, marks...) && !o.Is(i, ")", "]", "}", "") {
		i = o.after(i)
	}
	return i
}

// after is the token that follows i and all that i opens.
func (o *Outline) after(i int) int {
	if closer := o.Tokens[i].Closer; o.Text(closer) == "" {
		return closer
	}
	return o.Tokens[i].Closer + 1
}

// Written is the text from one token to another, both included.
func (o *Outline) Written(first, last int) string {
	return o.Files[o.Tokens[first].File].Text[o.Tokens[first].Start:o.Tokens[last].End()]
}

// Line is the line on which a token starts.
func (o *Outline) Line(i int) int {
	line, _ := o.Files[o.Tokens[i].File].Place(o.Tokens[i].Start)
	return line
}

// Lead is what stands before a token on its line.
func (o *Outline) Lead(i int) string {
	before := o.Files[o.Tokens[i].File].Text[:o.Tokens[i].Start]
	return before[strings.LastIndexByte(before, '\n')+1:]
}

// Indent is the spaces and tabs with which a token's line begins.
func (o *Outline) Indent(i int) string {
	lead := o.Lead(i)
	return lead[:len(lead)-len(strings.TrimLeft(lead, " \t"))]
}

// LineEnd gives the offset at which a new line can be put after a token: the end of its line, past any comments. If
// code follows on that line, or the token is in a macro, there is none, and the offset is just after the token.
func (o *Outline) LineEnd(i int) (offset int, found bool) {
	t := o.Tokens[i]
	if i < o.code[t.File].First || o.Text(i+1) == "" {
		return t.End(), false
	}
	text, comments, at := o.Files[t.File].Text[:o.Tokens[i+1].Start], o.Comments[t.File], t.End()
	next, _ := slices.BinarySearchFunc(comments, at, func(c source.Token, at int) int { return cmp.Compare(c.Start, at) })
	for ; next < len(comments) && comments[next].Start < len(text) && !strings.Contains(text[at:comments[next].Start], "\n"); next++ {
		at = comments[next].End()
	}
	if rest := strings.IndexByte(text[at:], '\n'); rest >= 0 {
		return at + rest, true
	}
	return t.End(), false
}

// At gives the first token of a file's code that ends after an offset. The statement there is its In, and
// [source.File.Offset] gives the offset of a line and column.
func (o *Outline) At(file, offset int) int {
	code := o.code[file]
	i, _ := slices.BinarySearchFunc(o.Tokens[code.First:code.End], offset+1, func(t Token, end int) int { return cmp.Compare(t.End(), end) })
	return code.First + i
}
