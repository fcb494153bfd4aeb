package syntax

import (
	"errors"
	"strings"

	"modernc.org/cc/v4"

	"molinete/internal/i18n"
	"molinete/internal/lang/diag"
	"molinete/internal/lang/source"
)

// boundedText refuses to grow past the size of a unit.
type boundedText struct{ text strings.Builder }

var errTooLarge = errors.New("the expanded text is too large")

func (b *boundedText) Write(p []byte) (int, error) {
	if b.text.Len()+len(p) > source.MaxUnitSize {
		return 0, errTooLarge
	}
	return b.text.Write(p)
}

// checkExpansion applies the limits again to what the user's macros expand to.
func checkExpansion(unit *source.Unit) *diag.Diagnostic {
	if unit.Macro == 0 {
		return nil
	}
	if loose := withoutPasting(unit.Text); loose != unit.Text {
		if _, problem := expand(unit, loose); problem != nil {
			return problem
		}
	}
	expanded, problem := expand(unit, unit.Text)
	if _, tooDeep := source.CheckNesting(expanded); tooDeep != nil {
		return unit.Error(unit.Macro, i18n.M("c.macros-too-large"))
	}
	return problem
}

// expand reports only a text that grows too large. Other errors are left for the parser to meet.
func expand(unit *source.Unit, text string) (expanded string, problem *diag.Diagnostic) {
	defer func() {
		if recover() != nil {
			problem = explain(unit, errParserFailed, nil)
		}
	}()
	var out boundedText
	switch err := cc.Preprocess(configFor(unit), sourcesOf(unit, text), &out); {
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
