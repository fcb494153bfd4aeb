package syntax

// After a *, the parser skips tokens until one that may follow it, such as a name or a parenthesis. At the end of the
// text it would do so for ever, and it cannot be stopped. Two things keep it from getting there.

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"modernc.org/cc/v4"

	"molinete/internal/lang/c/source"
)

// backstop is parsed after every unit, and then dropped. It has a parenthesis for a text such as "char *; }" to stop
// at. The name has no line in it, so an error here is put at the unit's end.
var backstop = cc.Source{Name: "the:end", Value: "#undef _Static_assert\n_Static_assert(1, \"\");\n"}

const attributeWord = "__attribute"

// mentionsAttributes reports whether a text has any, short of pasting one together in a macro.
func mentionsAttributes(text string) bool {
	return strings.Contains(strings.ReplaceAll(text, "\\\n", ""), attributeWord)
}

// The patterns are of the letters that shapeOf gives.
const attributeValue = `[wo](\(([wn](,[wn])*)?\))?`

var (
	plainAttribute     = regexp.MustCompile(`A\(\((` + attributeValue + `(,` + attributeValue + `)*)?\)\)`)
	riskyAttributeRun  = regexp.MustCompile(`[*^]P*A`)
	operatorsLikeWords = []string{"sizeof", "alignof", "typeof", "asm"}
)

// hasRiskyAttribute looks in an expanded text for an attribute after a * that is more than names and constants. A
// mistake in one could take the parser past the backstop.
func hasRiskyAttribute(expanded string) bool {
	if !strings.Contains(expanded, attributeWord) {
		return false
	}
	var shape strings.Builder
	for token := range source.Tokens(expanded) {
		shape.WriteString(shapeOf(token))
	}
	return riskyAttributeRun.MatchString(plainAttribute.ReplaceAllString(shape.String(), "P"))
}

// shapeOf gives A for the attribute keyword, o for a word that may be an operator, w for another, and n for a constant.
func shapeOf(token source.Token) string {
	switch {
	case token.Kind == source.Directive:
		return ""
	case token.Kind == source.Mark:
		return token.Text
	case token.Kind != source.Word:
		return "n"
	case strings.TrimSuffix(token.Text, "__") == attributeWord:
		return "A"
	case token.Text[0] == '_' || slices.Contains(operatorsLikeWords, token.Text):
		return "o"
	default:
		return "w"
	}
}

// placeOfAttribute guesses where the risky one was written: after a * if any is, or else at the first macro, or the end.
func placeOfAttribute(unit *source.Unit) int {
	afterStar := false
	for token := range source.Tokens(unit.Text) {
		if afterStar && shapeOf(token) == "A" {
			return token.Start
		}
		afterStar = token.Text == "*"
	}
	return cmp.Or(unit.Macro, len(unit.Text)-1)
}
