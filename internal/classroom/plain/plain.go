// Package plain tidies the short texts that people type, such as names.
package plain

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"molinete/internal/i18n"
)

// MaxName is the length, in characters, of the longest name or title.
const MaxName = 80

// Name gives one line of text. Its error is an [i18n.Message].
func Name(text string) (string, error) {
	name, err := Text(strings.Join(strings.Fields(text), " "), MaxName)
	if err == nil && !strings.ContainsFunc(name, func(r rune) bool { return unicode.In(r, unicode.L, unicode.N, unicode.S, unicode.P) }) {
		return "", i18n.M("classroom.no-name")
	}
	return name, err
}

// Fold gives what is the same in two spellings of a name that differ only in case and accents.
func Fold(name string) string { return strings.ToLower(Unaccented(name)) }

// Unaccented gives a text with no marks on its letters.
func Unaccented(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFKD.String(text))
}

// Text gives any number of lines, without the controls that would hide or reorder the text around them.
func Text(text string, limit int) (string, error) {
	text = strings.TrimSpace(norm.NFC.String(strings.Map(func(r rune) rune {
		if r != '\n' && r != '\t' && unicode.In(r, unicode.Cc, unicode.Bidi_Control) {
			return -1
		}
		return r
	}, text)))
	if utf8.RuneCountInString(text) > limit {
		return "", i18n.M("classroom.too-long", "limit", limit)
	}
	return text, nil
}
