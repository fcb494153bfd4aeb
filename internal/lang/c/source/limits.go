package source

import "molinete/internal/i18n"

// The limits on a source. The parser cannot be cancelled and its time grows with the square of the nesting, so
// they are checked before it starts.
const (
	MaxSize      = 1 << 20 // bytes in all the files together
	MaxFiles     = 256
	MaxUnitSize  = 4 << 20 // bytes in a file with its includes spliced in, and again with its macros expanded
	MaxNesting   = 256     // levels of brackets, of #if and of #include
	MaxChain     = 4096    // tokens of statements that are still open, as in a run of else-ifs or a+b+c+…
	MaxExpansion = 1 << 19 // tokens that macros may make

	maxExplainedNotes = 100
)

// level counts the tokens of the open statement, within one pair of brackets.
type level struct {
	run  int
	kept int // the part of run that a comma does not close
}

type nesting struct {
	levels       []level
	chain        int
	conditionals int
	ended        bool // the last token ends a statement, unless else follows
}

// CheckNesting finds where a text nests deeper than the limits allow.
func CheckNesting(text string) (offset int, problem *i18n.Message) {
	n := nesting{levels: make([]level, 1, 16)}
	for token := range Tokens(text) {
		if token.Kind == Directive {
			problem = n.directive(token.Parts())
		} else {
			problem = n.add(token)
		}
		if problem != nil {
			return token.Start, problem
		}
	}
	return 0, nil
}

func (n *nesting) directive(parts []Token) *i18n.Message {
	if len(parts) > 0 {
		switch parts[0].Text {
		case "if", "ifdef", "ifndef":
			n.conditionals++
		case "endif":
			n.conditionals = max(n.conditionals-1, 0)
		}
	}
	inner := nesting{levels: make([]level, 1), conditionals: n.conditionals}
	for _, part := range parts {
		if problem := inner.add(part); problem != nil {
			return problem
		}
	}
	return nil
}

func (n *nesting) add(token Token) *i18n.Message {
	top := &n.levels[len(n.levels)-1]
	if n.ended && token.Text != "else" {
		n.chain -= top.run
		*top = level{}
	}
	n.ended = token.Text == ";" || token.Text == "}"
	top.run++
	n.chain++
	switch token.Text {
	case "else", "?":
		top.kept = top.run
	case ",":
		n.chain -= top.run - top.kept
		top.run = top.kept
	case "(", "[", "{":
		n.levels = append(n.levels, level{})
	case ")", "]", "}":
		if len(n.levels) > 1 {
			n.chain -= top.run
			n.levels = n.levels[:len(n.levels)-1]
		}
	}
	switch {
	case len(n.levels) > MaxNesting || n.conditionals > MaxNesting:
		return new(i18n.M("c.too-deep", "limit", MaxNesting))
	case n.chain > MaxChain:
		return new(i18n.M("c.too-long"))
	default:
		return nil
	}
}
