package syntax

import (
	"errors"
	"strings"

	"modernc.org/cc/v4"

	"molinete/internal/i18n"
	"molinete/internal/lang/c/source"
	"molinete/internal/lang/diag"
)

// usualExpansion is more tokens, and bytes, than the macros of any ordinary program add to it.
const usualExpansion = 1 << 15

// boundedText refuses to grow past its limit.
type boundedText struct {
	text  strings.Builder
	limit int
}

var errTooLarge = errors.New("the expanded text is too large")

func (b *boundedText) Write(p []byte) (int, error) {
	if b.text.Len()+len(p) > b.limit {
		return 0, errTooLarge
	}
	return b.text.Write(p)
}

// checkExpansion applies the limits again to what the user's macros expand to.
func checkExpansion(unit *source.Unit) *diag.Diagnostic {
	if unit.Macro == 0 && !mentionsAttributes(unit.Text) {
		return nil
	}
	if problem := checkPasting(unit); problem != nil {
		return problem
	}
	expanded, problem := expand(unit, unit.Text)
	if _, tooDeep := source.CheckNesting(expanded); tooDeep != nil {
		return unit.Error(unit.Macro, i18n.M("c.macros-too-large"))
	}
	if hasRiskyAttribute(expanded) {
		return unit.Error(placeOfAttribute(unit), i18n.M("c.attribute-after-star"))
	}
	return problem
}

// checkPasting looks for tokens that # or ## make ever longer. That takes a macro which passes an argument on.
func checkPasting(unit *source.Unit) *diag.Diagnostic {
	if !unit.Parameters {
		return nil
	}
	loose := withoutPasting(unit.Text)
	if loose == unit.Text {
		return nil
	}
	_, problem := expand(unit, loose)
	if problem == nil {
		_, problem = expand(unit, withOperandsKept(unit.Text))
	}
	return problem
}

// expand reports only a text that grows too large. Other errors are left for the parser to meet.
func expand(unit *source.Unit, text string) (string, *diag.Diagnostic) {
	if expanded, problem := expandWithin(unit, text, usualExpansion, len(text)+usualExpansion); problem == nil {
		return expanded, nil
	}
	if unit.Grows != nil {
		unit.Grows()
	}
	return expandWithin(unit, text, source.MaxExpansion, source.MaxUnitSize)
}

func expandWithin(unit *source.Unit, text string, tokens, bytes int) (expanded string, problem *diag.Diagnostic) {
	defer func() {
		if recover() != nil {
			problem = explain(unit, errParserFailed, nil)
		}
	}()
	out, config := boundedText{limit: min(bytes, source.MaxUnitSize)}, configFor(unit)
	config.ExpansionLimit = len(unit.Text) + tokens
	switch err := cc.Preprocess(config, sourcesOf(unit, text), &out); {
	case errors.Is(err, errTooLarge), err != nil && strings.Contains(err.Error(), expansionComplaint):
		return "", unit.Error(unit.Macro, i18n.M("c.macros-too-large"))
	default:
		return out.text.String(), nil
	}
}

// withoutPasting turns a ## b into a b, and #a into a a. Either operator can double the length of a token each time
// it is applied, and the preprocessor limits only their number; in this text the number doubles instead.
func withoutPasting(text string) string {
	var out strings.Builder
	copied := 0
	for directive := range source.Tokens(text) {
		if directive.Kind != source.Directive || !strings.Contains(directive.Text[1:], "#") {
			continue
		}
		parts := directive.Parts()
		for i := 1; i+1 < len(parts); i++ {
			if parts[i].Text == "#" {
				out.WriteString(text[copied:parts[i].Start] + " ")
				if copied = parts[i].End(); parts[i-1].Text != "#" && parts[i+1].Kind == source.Word {
					out.WriteString(parts[i+1].Text + " ")
				}
			}
		}
	}
	return out.String() + text[copied:]
}

// withOperandsKept turns a ## b into a b a ## b, and #a into a a #a. The number of tokens still doubles with their
// length, and a macro whose name is made by pasting is expanded too.
func withOperandsKept(text string) string {
	var out strings.Builder
	copied := 0
	for directive := range source.Tokens(text) {
		if directive.Kind != source.Directive || !strings.Contains(directive.Text[1:], "#") {
			continue
		}
		parts := directive.Parts()
		isHash := func(i int) bool { return i < len(parts) && parts[i].Text == "#" }
		for i := 2; i+1 < len(parts); i++ {
			start, operands := parts[i].Start, parts[i+1].Text+" "+parts[i+1].Text+" "
			switch {
			case parts[i].Kind == source.Word && isHash(i+1) && isHash(i+2):
				operands = parts[i].Text + " "
				for ; isHash(i+1) && isHash(i+2) && i+3 < len(parts); i += 3 {
					operands += parts[i+3].Text + " "
				}
			case !isHash(i) || isHash(i-1) || parts[i+1].Kind != source.Word:
				continue
			}
			out.WriteString(text[copied:start] + " " + operands)
			copied = start
		}
	}
	return out.String() + text[copied:]
}
