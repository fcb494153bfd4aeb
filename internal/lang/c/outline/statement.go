package outline

// Statements are parsed by recursive descent. Brackets are matched beforehand, so a statement that is misread cannot
// reach past the block that it is in.

import (
	"iter"
	"slices"
)

// Kind is the class of a Statement.
type Kind uint8

// The kinds of statement.
const (
	Expression Kind = iota // also ";" alone, and the use of a macro, which may lack the ";" or have a block as its Body
	Declaration
	Jump  // return, break, continue or goto
	Label // "name:" or "case 1:"; it has a Body only where it stands for the lone body of an if or a loop
	Block
	If // its Body is the branch, and then any else branch
	Switch
	While
	Do
	For
	Function // its Body is its block
	Macro    // a #define, from the word "define" on
)

var keywords = map[string]Kind{
	"{": Block, "if": If, "switch": Switch, "while": While, "do": Do, "for": For, "case": Label,
	"return": Jump, "break": Jump, "continue": Jump, "goto": Jump,
}

// Statement is a statement, a declaration, a function or a macro.
type Statement struct {
	Kind Kind
	Span
	Parent *Statement
	Body   []*Statement // what it holds or governs
	Values []*Statement // the blocks of its expressions of the form ({ … })
	// Head is a keyword with its parentheses, as "while (x)" is, or the name of a function or macro with its parameters.
	Head Span
	// Test is the condition in the Head. A for has the other two as well.
	Init, Test, Step Span
	// Names are the tokens that it declares. Those of a function, a macro or a for are in scope only inside it.
	Names []int
}

// IsLoop reports whether the statement is a while, a do or a for.
func (s *Statement) IsLoop() bool { return s.Kind == While || s.Kind == Do || s.Kind == For }

// Outwards gives the statement and then each that encloses it. That of nil is empty.
func (s *Statement) Outwards() iter.Seq[*Statement] {
	return func(yield func(*Statement) bool) {
		for at := s; at != nil && yield(at); {
			at = at.Parent
		}
	}
}

// Within gives the innermost statement of a kind that is or encloses s, or nil.
func (s *Statement) Within(kind Kind) *Statement {
	for s != nil && s.Kind != kind {
		s = s.Parent
	}
	return s
}

// Between reports whether a statement can begin at an offset of a file, and gives what its Parent would be: a block,
// an if or a loop whose body it would be, or nil outside functions.
func (o *Outline) Between(file, offset int) (parent *Statement, ok bool) {
	next := o.At(file, offset)
	switch s := o.Tokens[next-1].In; {
	case s == nil:
		return nil, true
	case s.End == next:
		return s.Parent.Within(Block), s.Parent == nil || !slices.Contains(s.Parent.Values, s)
	default:
		governs := slices.ContainsFunc(s.Body, func(body *Statement) bool { return body.First == next })
		return s, s.Kind == Block || governs && s.Kind != Function
	}
}

type parser struct {
	*Outline
	at, end int
}

func (o *Outline) parser(s Span) *parser { return &parser{o, s.First, s.End} }

func (p *parser) is(texts ...string) bool { return p.at < p.end && p.Is(p.at, texts...) }

// take gives the next token to a statement, and if that opens brackets, all up to their end.
func (p *parser) take(s *Statement) {
	for end := min(p.after(p.at), p.end); p.at < end; {
		if p.is("{") && p.Is(p.at-1, "(") {
			s.Values = append(s.Values, p.statement(s))
		} else {
			p.Tokens[p.at].In = s
			p.at++
		}
	}
}

func (p *parser) macro() {
	s := &Statement{Kind: Macro, Span: Span{p.at, p.end}}
	p.take(s)
	name := p.at
	if p.take(s); p.is("(") && p.Tokens[p.at].Start == p.Tokens[name].End() {
		s.Names = p.declare(p.at + 1)
		p.take(s)
	}
	s.Head, p.Tokens[name].Declared = Span{name, p.at}, true
	s.Body, p.Top = p.statements(s), append(p.Top, s)
}

func (p *parser) statements(parent *Statement) (list []*Statement) {
	for p.at < p.end {
		list = append(list, p.statement(parent))
	}
	return list
}

func (p *parser) statement(parent *Statement) *Statement {
	s := &Statement{Kind: keywords[p.Text(p.at)], Span: Span{First: p.at}, Parent: parent}
	if p.IsWord(p.at) && p.Is(p.at+1, ":") {
		s.Kind = Label
	}
	switch s.Kind {
	case Block:
		p.Tokens[p.at].In = s
		closer := p.Tokens[p.at].Closer
		s.Body, p.at = p.parser(Span{p.at + 1, closer}).statements(s), closer
		p.take(s)
	case If, Switch, While, For:
		p.head(s)
		if p.body(s); s.Kind == If && p.is("else") {
			p.take(s)
			p.body(s)
		}
	case Do:
		p.take(s)
		p.body(s)
		if p.head(s); p.is(";") {
			p.take(s)
		}
	case Label:
		for p.take(s); p.at < p.end && !p.Is(p.at-1, ":"); {
			p.take(s)
		}
	default:
		p.simple(s)
	}
	s.End = p.at
	return s
}

func (p *parser) body(s *Statement) {
	if p.at == p.end {
		return
	}
	body := p.statement(s)
	if s.Body = append(s.Body, body); body.Kind == Label {
		p.body(body)
		body.End = p.at
	}
}

func (p *parser) head(s *Statement) {
	keyword := p.at
	if p.take(s); !p.is("(") {
		return
	}
	s.Test = Span{p.at + 1, p.Tokens[p.at].Closer}
	p.take(s)
	if s.Head = (Span{keyword, p.at}); s.Kind != For {
		return
	}
	end := s.Test.End
	clause := func(from int) Span { return Span{min(from, end), p.Until(min(from, end), ";")} }
	s.Init = clause(s.Test.First)
	s.Test = clause(s.Init.End + 1)
	if s.Step = clause(s.Test.End + 1); p.declares(s.Init.First) {
		s.Names = p.declarators(s.Init)
	}
}

// simple reads up to a semicolon. The use of a macro may instead end at a keyword, or head a block as a function does.
func (p *parser) simple(s *Statement) {
	declares := s.Kind != Jump && p.declares(p.at)
	for assigns := false; ; {
		assigns = assigns || p.is("=")
		if p.take(s); p.at == p.end || p.Is(p.at-1, ";") || p.is("if", "while", "for", "do", "switch", "return") {
			break
		}
		if p.is("{") && !assigns && s.Parent == nil && p.Is(p.at-1, ")") {
			p.function(s)
			return
		}
		if p.is("{") && !assigns && !declares {
			p.body(s)
			return
		}
	}
	if declares {
		s.Kind, s.Names = Declaration, p.declarators(Span{s.First, p.at})
	}
}

// function takes the rest of a definition, when all before its block has been read.
func (p *parser) function(s *Statement) {
	open := s.First
	for p.after(open) < p.at {
		open = p.after(open)
	}
	s.Kind, s.Head, s.Names = Function, Span{open - 1, p.at}, p.declare(open+1)
	p.Tokens[open-1].Declared = true
	p.body(s)
}
