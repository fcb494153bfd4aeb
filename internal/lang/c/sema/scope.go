package sema

import (
	"iter"
	"maps"
	"slices"
	"strings"

	"molinete/internal/i18n"
	"molinete/internal/lang/c/tree"
	"molinete/internal/lang/diag"
)

// entry is what a name means: a symbol, a type or an enum's constant. A tag is entered as "struct tag".
type entry struct {
	at       tree.Span
	symbol   *tree.Symbol
	typ      *tree.Type
	constant *tree.Expr
	owner    *function
}

type scope struct {
	parent    *scope
	names     map[string]entry
	variables []*tree.Symbol // the automatic ones
}

func (c *checker) enter() { c.scope = &scope{parent: c.scope} }

func (c *checker) leave() []*tree.Symbol {
	variables := c.scope.variables
	c.scope = c.scope.parent
	return variables
}

func (c *checker) atFileScope() bool { return c.scope.parent == nil }

func (c *checker) lookup(name string) (entry, bool) {
	for s := c.scope; s != nil; s = s.parent {
		if found, known := s.names[name]; known {
			return found, true
		}
	}
	return entry{}, false
}

// bind gives a name a meaning in the current scope. A name of the library gives way to the user's.
func (c *checker) bind(name string, meaning entry) {
	prior, taken := c.scope.names[name]
	switch {
	case !taken || c.inLibrary(prior.at):
	case c.inLibrary(meaning.at):
		return
	case meaning.symbol != nil && meaning.symbol == prior.symbol:
	case meaning.typ != nil && prior.typ != nil && tree.Compatible(meaning.typ, prior.typ):
	default:
		c.redeclared(name, meaning.at, prior.at)
	}
	if c.scope.names == nil {
		c.scope.names = map[string]entry{}
	}
	meaning.owner = c.fn
	c.scope.names[name] = meaning
}

func (c *checker) redeclared(name string, at, prior tree.Span) {
	c.fail(at, i18n.M("c.redeclared", "name", name, "line", c.source.Pos(prior.Start).Line))
}

// visible yields the names in scope and the macros.
func (c *checker) visible(yield func(string) bool) {
	for s := c.scope; s != nil; s = s.parent {
		for name := range s.names {
			if !strings.Contains(name, " ") && !yield(name) {
				return
			}
		}
	}
	for _, name := range slices.AppendSeq(slices.Clip(c.source.Unused), maps.Keys(c.macros)) {
		if !yield(name) {
			return
		}
	}
}

// undeclared explains a name that means nothing here.
func (c *checker) undeclared(name string, at tree.Span) {
	c.needsHeader(name, at)
	if line, ended := c.fn.ended[name]; ended {
		c.fail(at, i18n.M("c.out-of-scope", "name", name, "line", line))
	}
	c.misspelt(i18n.M("c.undeclared", "name", name), name, at, c.visible)
}

// needsHeader fails if the name is the library's.
func (c *checker) needsHeader(name string, at tree.Span) {
	if header := c.env.Declared()[name]; header != "" {
		c.failWith(at, i18n.M("c.needs-header", "name", name, "header", header), diag.AddInclude(header))
	}
}

// misspelt fails with a problem, and with the likely name if there is one.
func (c *checker) misspelt(problem i18n.Message, name string, at tree.Span, known iter.Seq[string]) {
	if likely := diag.Likely(name, known); likely != "" {
		c.failWith(at, i18n.M("c.did-you-mean", "problem", problem, "likely", likely), c.fix(at, likely))
	}
	c.fail(at, problem)
}
