package i18n

import (
	"slices"
	"strings"

	"golang.org/x/text/language"
)

// Lang is one of the three languages.
type Lang string

// The languages.
const (
	English    Lang = "en"
	Spanish    Lang = "es"
	Portuguese Lang = "pt"
)

// Languages lists the languages in the order that menus show them.
var Languages = []Lang{English, Spanish, Portuguese}

// Parse reads a language tag or a POSIX locale, such as "es", "pt-BR" or "es_AR.UTF-8".
// For any other language it returns English and false.
func Parse(tag string) (Lang, bool) {
	if end := strings.IndexAny(tag, "-_.@"); end >= 0 {
		tag = tag[:end]
	}
	if lang := Lang(strings.ToLower(tag)); slices.Contains(Languages, lang) {
		return lang, true
	}
	return English, false
}

// FromAcceptLanguage picks the language that a browser prefers.
func FromAcceptLanguage(header string) Lang {
	tags, _, _ := language.ParseAcceptLanguage(header)
	for _, tag := range tags {
		if lang, ok := Parse(tag.String()); ok {
			return lang
		}
	}
	return English
}

// FromLocale picks the language that the environment asks for, with POSIX's order of precedence.
func FromLocale(getenv func(string) string) Lang {
	for _, name := range []string{"LC_ALL", "LC_MESSAGES", "LANG"} {
		if locale := getenv(name); locale != "" {
			lang, _ := Parse(locale)
			return lang
		}
	}
	return English
}
