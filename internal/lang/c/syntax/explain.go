package syntax

// The parser says where it gave up, which is often after the mistake, and says it in its own terms. So only its
// position is used. The cause is looked for in the tokens around it, as the user wrote them, by a list of guesses
// from the most specific down.

import (
	"slices"
	"strconv"
	"strings"

	"molinete/internal/i18n"
	"molinete/internal/lang/c/source"
	"molinete/internal/lang/diag"
)

// The parser's errors are only text. These are the few that a position does not explain.
const (
	expansionComplaint = "macro expansion limit"
	endifComplaint     = "expected #endif"
	macroComplaint     = "macro arguments"
	assignComplaint    = "LHS must be"
)

// scene is the place where parsing failed.
type scene struct {
	written
	unit      *source.Unit
	declared  map[string]string
	complaint string
	offset    int // in the unit's text
	at        int // the index of the token where the parser gave up; past the last one at the end of the file
	open      []int
}

func explain(unit *source.Unit, err error, declared map[string]string) *diag.Diagnostic {
	offset, complaint := position(unit, err)
	file, at := unit.Locate(offset)
	inHeader := file.IsLibrary() && !unit.Root.IsLibrary()
	if inHeader {
		file, at = unit.LocateUser(offset)
	}
	if strings.Contains(complaint, expansionComplaint) {
		return file.Error(at, i18n.M("c.macros-too-large"))
	}
	s := &scene{written: read(file), unit: unit, declared: declared, complaint: complaint, offset: offset}
	if problem := s.inDirective(at); problem != nil && !inHeader {
		return problem
	}
	s.at, _ = slices.BinarySearchFunc(s.tokens, at+1, func(t source.Token, at int) int { return t.End() - at })
	s.open = s.openAt(s.at)
	for _, guess := range []func() *diag.Diagnostic{
		s.strayCharacter, s.badMacro, s.unknownWord, s.unfinishedHeading, s.misplacedKeyword, s.unclosedParenthesis,
		s.extraCloser, s.outsideFunction, s.missingSeparator, s.unclosedBrace,
	} {
		if problem := guess(); problem != nil {
			return problem
		}
	}
	if s.at >= len(s.tokens) {
		return s.after(s.at-1, i18n.M("c.ends-early"))
	}
	return s.error(s.at, i18n.M("c.unexpected", "token", s.shown(s.at)))
}

// position reads the first error, "name:line:column: complaint". One with no place is put at the end.
func position(unit *source.Unit, err error) (offset int, complaint string) {
	first, _, _ := strings.Cut(err.Error(), "\n")
	fields := strings.SplitN(first, ":", 4)
	if len(fields) < 4 {
		return len(unit.Text) - 1, first
	}
	line, lineErr := strconv.Atoi(fields[1])
	column, columnErr := strconv.Atoi(fields[2])
	if lineErr != nil || columnErr != nil {
		return len(unit.Text) - 1, first
	}
	for text := range strings.Lines(unit.Text) {
		if line--; line <= 0 {
			break
		}
		offset += len(text)
	}
	return min(offset+max(column-1, 0), len(unit.Text)-1), fields[3]
}

func (s *scene) inDirective(offset int) *diag.Diagnostic {
	if problem := s.unbalancedConditional(); problem != nil {
		return problem
	}
	for _, directive := range s.directives {
		// An #if whose expression breaks off fails at an end that has no place.
		parts := directive.Parts()
		breaksOff := len(parts) > 1 && strings.HasSuffix(parts[0].Text, "if") && parts[len(parts)-1].Kind == source.Mark && parts[len(parts)-1].Text != ")"
		if breaksOff || directive.Start <= offset && offset <= directive.End() {
			return s.file.Error(directive.Start, i18n.M("c.bad-directive"))
		}
	}
	if strings.Contains(s.complaint, endifComplaint) {
		return s.file.Error(offset, i18n.M("c.bad-directive"))
	}
	return nil
}

func (s *scene) unbalancedConditional() *diag.Diagnostic {
	var open []source.Token
	for _, directive := range s.directives {
		switch name := directiveName(directive); {
		case strings.HasPrefix(name, "if"):
			open = append(open, directive)
		case len(open) == 0 && (name == "endif" || strings.HasPrefix(name, "el")):
			return s.file.Error(directive.Start, i18n.M("c.without-if", "name", name))
		case name == "endif":
			open = open[:len(open)-1]
		}
	}
	if len(open) > 0 {
		return s.file.Error(open[len(open)-1].Start, i18n.M("c.without-endif"))
	}
	return nil
}

// strayCharacter finds, up to the end of the failed line, a character that is not C or a quote that is not closed.
func (s *scene) strayCharacter() *diag.Diagnostic {
	for i, token := range s.tokens {
		switch {
		case i > s.at && s.line(i) > s.line(s.at):
			return nil
		case token.Kind == source.Unclosed && token.Text[0] == '/':
			return s.error(i, i18n.M("c.unclosed-comment"))
		case token.Kind == source.Unclosed:
			return s.error(i, i18n.M("c.unclosed-quote", "quote", token.Text[:1]))
		case token.Kind == source.Mark && !strings.ContainsAny(token.Text, "!%&()*+,-./:;<=>?[]^{|}~"):
			return s.error(i, i18n.M("c.stray", "character", strings.Trim(strconv.QuoteToGraphic(token.Text), `"`)))
		}
	}
	return nil
}

// badMacro finds #define N 10; and #define N = 10, which fail only where N is used.
func (s *scene) badMacro() *diag.Diagnostic {
	if strings.Contains(s.complaint, macroComplaint) && len(s.open) > 0 {
		macro := s.open[len(s.open)-1] - 1
		return s.error(macro, i18n.M("c.macro-arguments", "name", s.shown(macro)))
	}
	for _, directive := range s.directives {
		parts := directive.Parts()
		if len(parts) < 4 || parts[0].Text != "define" {
			continue
		}
		name := parts[1].Text
		if !s.is(s.at, name) && !s.is(s.at+1, name) && !s.is(s.at-1, name) {
			continue
		}
		for _, extra := range []source.Token{parts[2], parts[len(parts)-1]} {
			if extra.Text == "=" || extra.Text == ";" {
				problem := s.file.Error(extra.Start, i18n.M("c.define-extra", "name", name, "token", extra.Text))
				problem.Fix = remove(s.file, extra)
				return problem
			}
		}
	}
	return nil
}

func remove(file *source.File, token source.Token) *diag.Fix {
	return &diag.Fix{Label: i18n.M("c.mend-remove", "text", token.Text), Edits: []diag.Edit{file.Edit(token.Start, token.Text, "")}}
}
