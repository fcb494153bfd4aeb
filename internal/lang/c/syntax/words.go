package syntax

import (
	"maps"
	"slices"
	"strings"

	"molinete/internal/i18n"
	"molinete/internal/lang/c/source"
	"molinete/internal/lang/diag"
)

// vocabulary is the words of the unit before a point.
type vocabulary struct {
	words map[string]bool
	tags  map[string]string // from a tag to struct, union or enum
}

func vocabularyOf(text string) vocabulary {
	v := vocabulary{map[string]bool{}, map[string]string{}}
	var previous string
	for token := range source.Tokens(text) {
		switch {
		case token.Kind == source.Directive:
			if parts := token.Parts(); len(parts) > 1 && parts[0].Text == "define" {
				v.words[parts[1].Text] = true
			}
		case token.Kind != source.Word:
		case previous == "struct" || previous == "union" || previous == "enum":
			v.tags[token.Text] = previous
		default:
			v.words[token.Text] = true
		}
		previous = token.Text
	}
	return v
}

// unknownWord finds a word of the failed statement that is new, and stands where a type or a keyword should.
func (s *scene) unknownWord() *diag.Diagnostic {
	const lookBack = 40
	start := max(s.statementStart(), s.at-lookBack)
	known := vocabularyOf(s.unit.Text[:max(s.offset-(s.token(s.at).Start-s.token(start).Start), 0)])
	for i := start; i <= s.at; i++ {
		name := s.text(i)
		if !s.isName(i) || known.words[name] {
			continue
		}
		if i == start && s.line(i+1) == s.line(i) && !s.is(i+1, "=", ".", "[") {
			if likely := likelyKeyword(name, statementWords); likely != "" {
				return s.misspelt(i, i18n.M("c.not-a-word", "name", name), likely)
			}
		}
		if s.standsAsType(i) {
			return s.unknownType(i, known)
		}
		known.words[name] = true
	}
	return nil
}

func likelyKeyword(name string, among []string) string {
	for _, word := range among {
		if len(name) > 2 && diag.Distance([]rune(strings.ToLower(name[:min(len(name), 16)])), []rune(word)) <= 1 || strings.EqualFold(name, word) {
			return word
		}
	}
	return ""
}

func (s *scene) standsAsType(i int) bool {
	if !s.is(i-1, "", ";", "{", "}", "(", ",") && !s.is(i-1, qualifierWords...) {
		return false
	}
	next := i + 1
	for s.is(next, "*") {
		next++
	}
	cast := s.is(i-1, "(") && s.is(next, ")") && !s.isName(i-2) && !s.is(i-2, "if", "while", "switch") && (next > i+1 || s.isOperand(next+1))
	return cast || s.token(next).Kind == source.Word && s.line(next) == s.line(i)
}

func (s *scene) unknownType(i int, known vocabulary) *diag.Diagnostic {
	name := s.text(i)
	problem := i18n.M("c.unknown-type", "name", s.shown(i))
	if keyword := known.tags[name]; keyword != "" {
		return s.misspelt(i, problem, keyword+" "+name)
	}
	if header := s.declared[name]; header != "" {
		needs := s.error(i, i18n.M("c.needs-header", "name", name, "header", header))
		needs.Fix = diag.AddInclude(header)
		return needs
	}
	if strings.EqualFold(name, "string") {
		return s.misspelt(i, problem, "char *")
	}
	likely := likelyKeyword(name, slices.Concat(typeWords, qualifierWords))
	if likely == "" {
		likely = diag.Likely(name, slices.Values(slices.AppendSeq(slices.Collect(maps.Keys(known.words)), maps.Keys(s.declared))))
	}
	return s.misspelt(i, problem, likely)
}

func (s *scene) misspelt(i int, message i18n.Message, likely string) *diag.Diagnostic {
	problem := s.error(i, message)
	if likely != "" {
		problem.Message = i18n.M("c.did-you-mean", "problem", message, "likely", likely)
		problem.Fix = diag.Change(s.file.Edit(s.token(i).Start, s.text(i), likely))
	}
	return problem
}
