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

// Render translates a message and splits it at its markup.
func Render(lang i18n.Lang, message i18n.Message) Text {
	var text Text
	var style Span
	for rest := lang.Text(shield(message)); rest != ""; {
		at, mark := nextMark(rest)
		if at > 0 {
			style.Text = reveal.Replace(rest[:at])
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

func shield(message i18n.Message) i18n.Message {
	args := slices.Clone(message.Args)
	for i := 1; i < len(args); i += 2 {
		args[i] = shieldArgument(args[i])
	}
	return i18n.Message{ID: message.ID, Args: args}
}

func shieldArgument(argument any) any {
	switch value := argument.(type) {
	case string:
		if !strings.ContainsAny(value, "*!`") {
			return argument
		}
		return hide.Replace(value)
	case i18n.Message:
		return shield(value)
	case i18n.List:
		items := make(i18n.List, len(value))
		for i, item := range value {
			items[i] = shieldArgument(item)
		}
		return items
	default:
		return value
	}
}
