package i18n

// A view has some hundreds of sentences, and a lab asks for thousands of views a second. So a text with no plural
// forms, or whose count is an int, is filled in here, several times faster than a template would be.

import (
	"fmt"
	"strconv"
	"strings"
)

// missing is what a template shows for an argument that was not given.
const missing = "<no value>"

// quickText gives a message's text in this language, unless it takes the library's plural rules to choose one.
func (l Lang) quickText(id string, args Args) (text string, ok bool) {
	forms := textsOf(id).in(l)
	if forms.One == "" {
		return forms.Other, forms.Other != ""
	}
	count, whole := args.Get("count").(int)
	if count == 1 {
		return forms.One, true
	}
	return forms.Other, whole && count >= 0
}

func (l Lang) fill(text string, args Args) string {
	var room [128]byte
	filled := room[:0]
	for {
		before, rest, found := strings.Cut(text, "{{.")
		if !found && len(filled) == 0 {
			return text
		}
		if filled = append(filled, before...); !found {
			return string(filled)
		}
		var name string
		name, text, _ = strings.Cut(rest, "}}")
		switch value := l.argument(args.Get(name)).(type) {
		case nil:
			filled = append(filled, missing...)
		case string:
			filled = append(filled, value...)
		case int:
			filled = strconv.AppendInt(filled, int64(value), 10)
		default:
			filled = append(filled, fmt.Sprint(value)...)
		}
	}
}
