package syntax

import (
	"strings"

	"molinete/internal/i18n"
	"molinete/internal/lang/c/source"
	"molinete/internal/lang/diag"
)

// innermost is the index of the last bracket that is open where parsing failed, or -1.
func (s *scene) innermost() int {
	if len(s.open) == 0 {
		return -1
	}
	return s.open[len(s.open)-1]
}

func (s *scene) endsOperand(i int) bool {
	return s.isOperand(i) || s.is(i, ")", "]") || s.is(i, "+", "-") && s.text(i-1) == s.text(i)
}

// unfinishedHeading finds a function's heading that is followed by neither ; nor {. The parser reads on past it,
// since old C declared the parameters there.
func (s *scene) unfinishedHeading() *diag.Diagnostic {
	depth, opener := 0, 0
	for i := range min(s.at, len(s.tokens)) {
		if s.is(i, "(", "{") {
			if depth++; depth == 1 {
				opener = i
			}
		} else if s.is(i, ")", "}") {
			depth--
		}
		heading := depth == 0 && s.is(i, ")") && s.isName(opener-1) && !s.is(opener+1, "(") &&
			(s.is(opener-2, "*") || s.token(opener-2).Kind == source.Word)
		oldStyle := s.isName(opener+1) && s.is(opener+2, ",", ")")
		if heading && !oldStyle && s.token(i+1).Kind == source.Word && !strings.HasPrefix(s.text(i+1), "__") {
			if s.surplus("{") < 0 {
				return s.missing(i, "{")
			}
			return s.missing(i, ";")
		}
		if heading && s.is(i+1, ";") && s.is(i+2, "{") {
			return s.extra(i + 1)
		}
	}
	return nil
}

func (s *scene) extra(i int) *diag.Diagnostic {
	problem := s.error(i, i18n.M("c.extra", "token", s.text(i)))
	problem.Fix = remove(s.file, s.token(i))
	return problem
}

func (s *scene) misplacedKeyword() *diag.Diagnostic {
	switch opener := s.innermost(); {
	case s.is(s.at, "else") && s.is(s.at-1, ";", "}") && opener >= 0:
		return s.error(s.at, i18n.M("c.else-without-if"))
	case s.is(s.at-1, "if", "while", "for", "switch") && !s.is(s.at, "("):
		return s.error(s.at, i18n.M("c.needs-parentheses", "name", s.text(s.at-1)))
	case s.is(opener-1, "for") && s.is(opener, "(") && s.is(s.at, ")", ":") && s.semicolonsSince(opener) < 2:
		return s.error(opener-1, i18n.M("c.for-semicolons"))
	case strings.Contains(s.complaint, assignComplaint):
		return s.error(s.at, i18n.M("c.cannot-assign"))
	default:
		return nil
	}
}

func (s *scene) semicolonsSince(opener int) (count int) {
	for i := opener; i < s.at; i++ {
		if s.is(i, ";") {
			count++
		}
	}
	return count
}

func (s *scene) unclosedParenthesis() *diag.Diagnostic {
	opener := s.innermost()
	if !s.is(opener, "(", "[") {
		return nil
	}
	closer := closers[s.text(opener)]
	if !s.endsOperand(s.at-1) && !s.is(s.at-1, "(", "[", "void") {
		return nil
	}
	if s.surplus(s.text(opener)) > 0 {
		return s.missing(s.at-1, closer)
	}
	if s.is(opener-1, "for") && !s.is(s.at, ")", ";") && s.semicolonsSince(opener) < 2 {
		return s.missing(s.at-1, ";")
	}
	return nil
}

func (s *scene) extraCloser() *diag.Diagnostic {
	for opener, closer := range closers {
		if s.is(s.at, closer) && !s.is(s.innermost(), opener) && s.surplus(opener) < 0 {
			return s.error(s.at, i18n.M("c.unopened", "closer", closer, "opener", opener))
		}
	}
	return nil
}

func (s *scene) statementStart() int {
	start := min(s.at, len(s.tokens))
	for start > 0 && !s.is(start-1, ";", "{", "}") {
		start--
	}
	return start
}

func (s *scene) outsideFunction() *diag.Diagnostic {
	if len(s.open) > 0 && s.is(s.open[0], "{") {
		return nil
	}
	start := s.statementStart()
	if s.is(start, statementWords...) || s.isName(start) && s.is(start+1, "(", "+", "-", ".") && s.at > start {
		return s.error(start, i18n.M("c.outside-function"))
	}
	return nil
}

func (s *scene) missingSeparator() *diag.Diagnostic {
	last, opener := s.at-1, s.innermost()
	inList := s.is(opener, "(") || s.is(opener, "{") && (s.is(opener-1, "=", ",") || s.is(opener-2, "enum") || s.is(opener-1, "enum"))
	ends := s.endsOperand(last) || s.is(last, "break", "continue", "return") || s.is(last, "}") && s.closesData(last)
	starts := s.isOperand(s.at) || s.is(s.at, keywords...)
	switch {
	case !ends || s.is(opener, "["):
		return nil
	case inList && starts:
		return s.missing(last, ",")
	case inList:
		return nil
	case s.is(s.statementStart(), "case") && s.at-s.statementStart() == 2:
		return s.missing(last, ":")
	case s.line(s.at) > s.line(last) || s.is(s.at, "}", "") || starts && (s.is(last, ")", "+", "-") || s.is(s.at, keywords...)):
		return s.missing(last, ";")
	default:
		return nil
	}
}

// closesData reports whether a } ends an initialiser or a type, which unlike a block needs a semicolon.
func (s *scene) closesData(brace int) bool {
	open := s.openAt(brace)
	if len(open) == 0 {
		return false
	}
	before := open[len(open)-1] - 1
	return s.is(before, "=", "struct", "union", "enum") || s.is(before-1, "struct", "union", "enum")
}

// unclosedBrace blames the first { whose partner is indented less than it is, since that } was meant for another.
func (s *scene) unclosedBrace() *diag.Diagnostic {
	if s.surplus("{") <= 0 {
		return nil
	}
	var open []int
	for i := range s.tokens {
		if s.is(i, "{") {
			open = append(open, i)
		} else if last := len(open) - 1; s.is(i, "}") && last >= 0 {
			if s.line(i-1) < s.line(i) && s.line(open[last]) < s.line(i) && s.indent(i) < s.indent(open[last]) {
				break
			}
			open = open[:last]
		}
	}
	return s.error(open[len(open)-1], i18n.M("c.unclosed-brace"))
}
