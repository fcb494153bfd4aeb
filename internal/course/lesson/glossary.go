package lesson

import (
	"fmt"
	"strings"
	"sync"

	"molinete"
	"molinete/internal/i18n"
)

// Glossary is the course's terms in one language. Every language has the same keys in the same order.
type Glossary struct {
	Title string
	Lead  Markdown
	Terms []Term
}

// Term is an entry of the glossary. The key of a property's entry is the property's name.
type Term struct {
	Key, Name string
	// Others are the other names that course notes use for it.
	Others     []string
	Definition Markdown
}

// Glossaries has the glossary in each language.
var Glossaries = sync.OnceValue(func() map[i18n.Lang]Glossary {
	all := map[i18n.Lang]Glossary{}
	for _, lang := range i18n.Languages {
		name := "lessons/glossary." + string(lang) + ".md"
		title, lead, entries, err := readPage(molinete.Lessons, name)
		if err != nil {
			panic(fmt.Errorf("%s: %w", name, err))
		}
		glossary := Glossary{Title: title, Lead: Markdown(lead)}
		for _, entry := range entries {
			key, rest, _ := strings.Cut(entry.heading, ": ")
			names := strings.Split(rest, "; ")
			glossary.Terms = append(glossary.Terms, Term{key, names[0], names[1:], Markdown(entry.body)})
		}
		all[lang] = glossary
	}
	return all
})
