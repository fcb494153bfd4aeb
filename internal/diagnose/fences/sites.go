package fences

// A site is a place in the source that can take a fence: between statements, around the lone body of an if or a loop,
// after a comma operator, and before each operand of a condition. Sites are found in the outline, and not in the
// compiler's tree, so that the body of a macro has them too.

import (
	"strings"

	"molinete/internal/lang/c/outline"
	"molinete/internal/lang/c/source"
	"molinete/internal/program"
)

// One fence more outweighs any awkwardness, and the small costs choose among sets of one size.
const (
	costOfFence       = 10_000
	costInExpression  = 60
	costOfLoop        = 8
	costOfBraces      = 4
	costOfNoStoreNear = 2
)

// walker lists sites in the order of the source.
type walker struct {
	*outline.Outline
	loops int // how many enclose the statement at hand
	sites []*site
}

func findSites(s program.Spec) []*site {
	w := &walker{Outline: outline.Read(s.Files)}
	for _, top := range w.Top {
		switch {
		case top.Kind == outline.Function:
			w.statement(top.Body[0])
		case top.Kind != outline.Macro:
		case w.Is(top.Head.End, "(") && w.Is(top.Head.End+1, "{"):
			w.statement(top.Body[0].Values[0])
			w.sites = w.sites[:len(w.sites)-1] // the last statement of a ({ … }) is its value
		default:
			w.sequence(top)
		}
	}
	return w.sites
}

// sequence visits the statements of a block or a macro. What follows a macro's last is up to the macro's user.
func (w *walker) sequence(parent *outline.Statement) {
	for _, s := range parent.Body {
		if w.statement(s); s.End < parent.End {
			w.gap(s.First, s.End-1)
		}
	}
}

func (w *walker) statement(s *outline.Statement) {
	if s.IsLoop() {
		w.loops++
		defer func() { w.loops-- }()
	}
	switch s.Kind {
	case outline.Block:
		w.gap(s.First, s.First)
		w.sequence(s)
	case outline.Do:
		w.bodies(s)
		w.head(s)
	case outline.If, outline.Switch, outline.While, outline.For:
		w.head(s)
		w.bodies(s)
	default:
		for i := s.First; i < s.End; i = w.Tokens[i].Closer + 1 {
			if s.Kind == outline.Jump {
				w.logic(s.First, i)
			} else if s.Kind == outline.Expression && w.Is(i, ",") {
				w.inExpression(s.First, i, " "+hole+",")
			}
		}
		for _, body := range s.Body {
			w.statement(body)
		}
	}
}

// head notes the sites in a condition: at the start of a loop's, and after each && and ||.
func (w *walker) head(s *outline.Statement) {
	keyword, known := s.Head.First, len(w.sites)
	for i := keyword + 1; i < s.Head.End-1; i++ {
		switch startsTest := s.IsLoop() && i == s.Test.First-1 && s.Test.First < s.Test.End; {
		case startsTest && s.Kind == outline.For:
			w.inExpression(keyword, i, " "+hole+",")
		case startsTest && w.Tokens[i+1].Kind != source.Number:
			w.inExpression(keyword, i, hole+", ")
		default:
			w.logic(keyword, i)
		}
	}
	for _, added := range w.sites[known:] {
		added.where, added.anchor = "fences.in-test", w.Written(keyword, s.Head.End-1)
	}
}

func (w *walker) logic(first, at int) {
	if w.Is(at, "&&") {
		w.inExpression(first, at, " ("+hole+", 1) &&")
	} else if w.Is(at, "||") {
		w.inExpression(first, at, " ("+hole+", 0) ||")
	}
}

// add notes a site that follows the tokens from first to last.
func (w *walker) add(first, last, offset int, text string) *site {
	t := w.Tokens[first]
	s := &site{
		Change: program.Change{File: t.File, Start: offset, End: offset, Text: text}, where: "fences.after",
		anchor: w.Written(first, last), offset: t.Start, cost: costOfFence + w.loops*costOfLoop,
	}
	if head, _, opens := strings.Cut(s.anchor, "{"); w.Is(last, "}") && opens {
		s.anchor = head + "{ … }"
	} else if w.Is(last, "{") {
		s.anchor = w.Lead(first) + s.anchor
	}
	if !strings.ContainsAny(s.anchor, "=+-") || !w.Is(last, ";") || t.In.Kind == outline.Declaration || t.In.Kind == outline.Jump {
		s.cost += costOfNoStoreNear
	}
	w.sites = append(w.sites, s)
	return s
}

func (w *walker) inExpression(first, last int, text string) {
	w.add(first, last, w.Tokens[last].End(), text).cost += costInExpression
}
