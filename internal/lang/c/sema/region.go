package sema

// The sites of places: the bodies of functions, and regions. Which of them count is known only once the rules have
// been checked, after every unit. So all are noted here, and a mark in a bad spot is an error only if a rule names it.

import (
	"slices"

	"modernc.org/cc/v4"

	"molinete/internal/i18n"
	"molinete/internal/lang/c/rules"
	"molinete/internal/lang/c/tree"
	"molinete/internal/lang/diag"
)

// site is a [tree.Site] with the names that are in scope where it begins.
type site struct {
	*tree.Site
	scope *scope
	fn    *function
	mark  *rules.Mark // nil for a function
}

// regions follows the marks of one unit, in the order of its text.
type regions struct {
	*Rules
	pending []placedMark
	open    []*site // in the innermost block
}

type placedMark struct {
	*rules.Mark
	at int // in the unit
}

func (r *Rules) regionsOf(macros map[string]*cc.Macro) *regions {
	g := &regions{Rules: r}
	for _, mark := range r.written.Marks {
		if macro := macros[mark.Macro]; macro != nil {
			g.pending = append(g.pending, placedMark{mark, macro.Name.Position().Offset})
		}
	}
	slices.SortFunc(g.pending, func(a, b placedMark) int { return a.at - b.at })
	return g
}

func (g *regions) refuse(mark *rules.Mark, id string) {
	if g.misplaced[mark.Name] == nil {
		g.misplaced[mark.Name] = mark.File.Error(mark.Start, i18n.M(id, "name", mark.Name))
	}
}

// passTo refuses the marks before an offset, which are not between the statements of a block.
func (g *regions) passTo(offset int) {
	for ; len(g.pending) > 0 && g.pending[0].at < offset; g.pending = g.pending[1:] {
		g.refuse(g.pending[0].Mark, "rule.not-between-statements")
	}
}

// withBoundaries adds to the statements of a block so far the marks before the next, or with nil before its end.
func (c *checker) withBoundaries(steps []*tree.Stmt, block tree.Span, next cc.Node) []*tree.Stmt {
	if c.regions == nil {
		return steps
	}
	from, to := block.Start, block.End
	if len(steps) > 0 {
		from = max(from, steps[len(steps)-1].At.End)
	}
	if next != nil {
		to = next.Position().Offset
	}
	if marks := c.boundaries(from, to); marks != nil {
		steps = append(steps, &tree.Stmt{Kind: tree.Cross, Boundaries: marks, At: tree.Span{Start: from, End: from}})
	}
	return steps
}

// boundaries pairs the marks in a gap between the statements of a block.
func (c *checker) boundaries(from, to int) (marks []tree.Boundary) {
	g := c.regions
	for g.passTo(from); len(g.pending) > 0 && g.pending[0].at < to; g.pending = g.pending[1:] {
		mark := g.pending[0]
		at := c.source.RemarkAt(mark.at)
		open := slices.IndexFunc(g.open, func(s *site) bool { return s.mark.Name == mark.Name })
		switch span := (tree.Span{Start: at, End: at}); {
		case mark.Begins && open < 0:
			begun := &site{&tree.Site{Unit: c.unit, From: span}, c.scope, c.fn, mark.Mark}
			g.open, marks = append(g.open, begun), append(marks, tree.Boundary{Site: begun.Site, Begins: true})
		case mark.Begins:
			g.refuse(g.open[open].mark, "rule.no-end")
		case open < 0:
			g.refuse(mark.Mark, "rule.no-begin")
		default:
			ended := g.open[open]
			ended.To, g.regions[mark.Name] = span, append(g.regions[mark.Name], ended)
			g.open, marks = slices.Delete(g.open, open, open+1), append(marks, tree.Boundary{Site: ended.Site})
		}
	}
	return marks
}

// openBlock starts a block, in which each region must both begin and end.
func (g *regions) openBlock() (closeBlock func()) {
	if g == nil {
		return func() {}
	}
	outer := g.open
	g.open = nil
	return func() {
		for _, unended := range g.open {
			g.refuse(unended.mark, "rule.no-end")
		}
		g.open = outer
	}
}

// functionSite notes the body of one of the user's functions.
func (c *checker) functionSite(symbol *tree.Symbol, body tree.Span) *tree.Site {
	if c.regions == nil || symbol.Library {
		return nil
	}
	s := &site{Site: &tree.Site{Unit: c.unit, From: symbol.At, To: tree.Span{Start: body.End - 1, End: body.End}}, scope: c.fn.scope, fn: c.fn}
	c.regions.functions[symbol.Name] = append(c.regions.functions[symbol.Name], s)
	return s.Site
}

// sitesOf gives the regions of a name, or else its functions. So a function may have "// end NAME" after it.
func (r *Rules) sitesOf(name string) (sites []*site, problem *diag.Diagnostic) {
	switch {
	case r.misplaced[name] == nil && r.regions[name] != nil:
		return r.regions[name], nil
	case r.functions[name] != nil:
		return r.functions[name], nil
	default:
		return nil, r.misplaced[name]
	}
}

// local finds what a name means where the site begins, unless that is something at file scope.
func (s *site) local(name string) (entry, bool) {
	for scope := s.scope; scope.parent != nil; scope = scope.parent {
		found, known := scope.names[name]
		if known && found.owner == s.fn && (found.at.Start < s.From.Start || slices.Contains(s.fn.params, found.symbol)) {
			return found, true
		}
	}
	return entry{}, false
}
