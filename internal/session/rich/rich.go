// Package rich turns messages with light markup into spans that a page can draw without parsing anything.
//
// In a message's text, **this** is strong, !!this!! is an alert and `this` is code. The same characters in an
// argument are the user's, and stay as they are.
package rich

import (
	"slices"
	"strings"

	"molinete/internal/i18n"
)

// Span is a stretch of text in one style.
type Span struct {
	Text   string `json:"text"`
	Strong bool   `json:"strong,omitempty"`
	Alert  bool   `json:"alert,omitempty"`
	Code   bool   `json:"code,omitempty"`
}

// Text is a sentence in spans.
type Text []Span

// Arguments travel through the catalogue with the markup's characters swapped for noncharacters.
var (
	hide   = strings.NewReplacer("*", "\uFDD0", "!", "\uFDD1", "`", "\uFDD2")
	reveal = strings.NewReplacer("\uFDD0", "*", "\uFDD1", "!", "\uFDD2", "`")
)

// hiddenPrefix is the bytes that those noncharacters start with.
const hiddenPrefix = "\xEF\xB7"

// Render translates a message and splits it at its markup.
func Render(lang i18n.Lang, message i18n.Message) Text {
	var text Text
	var style Span
	for rest := lang.Text(shield(message)); rest != ""; {
		at, mark := nextMark(rest)
		if at > 0 {
			if style.Text = rest[:at]; strings.Contains(style.Text, hiddenPrefix) {
				style.Text = reveal.Replace(style.Text)
			}
			text = append(text, style)
		}
		style.toggle(mark)
		rest = rest[at+len(mark):]
	}
	return text
}

// String drops the styles.
func (t Text) String() string {
	var all strings.Builder
	for _, span := range t {
		all.WriteString(span.Text)
	}
	return all.String()
}

func (s *Span) toggle(mark string) {
	switch mark {
	case "**":
		s.Strong = !s.Strong
	case "!!":
		s.Alert = !s.Alert
	case "`":
		s.Code = !s.Code
	}
}

func nextMark(text string) (at int, mark string) {
	at = len(text)
	for _, candidate := range []string{"**", "!!", "`"} {
		if i := strings.Index(text[:at], candidate); i >= 0 {
			at, mark = i, candidate
		}
	}
	return at, mark
}

// shield gives a message whose arguments have no markup. Most have none to begin with, and are not copied.
func shield(message i18n.Message) i18n.Message {
	shielded, _ := shieldAll(message.Args)
	return i18n.Message{ID: message.ID, Args: shielded}
}

func shieldAll(arguments []any) (_ []any, changed bool) {
	for i, argument := range arguments {
		shielded := shieldArgument(argument)
		if shielded == nil {
			continue
		}
		if !changed {
			arguments, changed = slices.Clone(arguments), true
		}
		arguments[i] = shielded
	}
	return arguments, changed
}

// shieldArgument gives nil for one that can stay as it is.
func shieldArgument(argument any) any {
	switch value := argument.(type) {
	case string:
		if strings.ContainsFunc(value, func(r rune) bool { return r == '*' || r == '!' || r == '`' }) {
			return hide.Replace(value)
		}
	case i18n.Message:
		if args, changed := shieldAll(value.Args); changed {
			return i18n.Message{ID: value.ID, Args: args}
		}
	case i18n.List:
		if items, changed := shieldAll(value); changed {
			return i18n.List(items)
		}
	}
	return nil
}
