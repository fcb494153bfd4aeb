package i18n

import (
	"cmp"
	"embed"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/BurntSushi/toml"
	goi18n "github.com/nicksnyder/go-i18n/v2/i18n"
	"golang.org/x/text/language"
)

//go:embed messages/*.toml
var files embed.FS

// Forms is the text of one message in one language. One is empty unless the text depends on a count.
type Forms struct {
	One   string `json:"one,omitempty"`
	Other string `json:"other"`
}

// UnmarshalTOML accepts a string or a table of plural forms.
func (f *Forms) UnmarshalTOML(value any) error {
	if forms, ok := value.(map[string]any); ok {
		f.One, _ = forms["one"].(string)
		value = forms["other"]
	}
	if f.Other, _ = value.(string); f.Other == "" {
		return fmt.Errorf("a message needs a text, not %v", value)
	}
	return nil
}

// translations are a message's texts, in the order of [Languages].
type translations [3]Forms

// in gives no text for a message or a language that there is not.
func (t *translations) in(lang Lang) Forms {
	if at := slices.Index(Languages, lang); t != nil && at >= 0 {
		return t[at]
	}
	return Forms{}
}

type area struct {
	texts map[string]*translations
	// bundle is large, and only the rarer kinds of count need it.
	bundle func() *goi18n.Bundle
}

func (a *area) makeBundle() *goi18n.Bundle {
	bundle := goi18n.NewBundle(language.English)
	for i, lang := range Languages {
		tag := language.Make(string(lang))
		for id, texts := range a.texts {
			bundle.MustAddMessages(tag, &goi18n.Message{ID: id, One: texts[i].One, Many: texts[i].Other, Other: texts[i].Other})
		}
	}
	return bundle
}

// areas are parsed when first used, which keeps the command line quick to start.
var areas = listAreas()

func listAreas() map[string]func() *area {
	entries, _ := files.ReadDir("messages")
	loaders := make(map[string]func() *area, len(entries))
	for _, entry := range entries {
		name := strings.TrimSuffix(entry.Name(), ".toml")
		loaders[name] = sync.OnceValue(func() *area { return loadArea(name) })
	}
	return loaders
}

// loadArea panics on a bad file: the files are embedded, and a test loads them all.
func loadArea(name string) *area {
	var table map[string]map[Lang]Forms
	if _, err := toml.DecodeFS(files, "messages/"+name+".toml", &table); err != nil {
		panic(fmt.Errorf("messages/%s.toml: %w", name, err))
	}
	loaded := &area{texts: make(map[string]*translations, len(table))}
	loaded.bundle = sync.OnceValue(loaded.makeBundle)
	for key, byLanguage := range table {
		texts := new(translations)
		for i, lang := range Languages {
			texts[i] = byLanguage[lang]
		}
		loaded.texts[name+"."+key] = texts
	}
	return loaded
}

// merged has the texts of every area that has been loaded, since a view asks for hundreds and one look-up is quicker
// than two. Its map is replaced, and never changed.
var merged atomic.Pointer[mergedTexts]

type mergedTexts struct {
	byID  map[string]*translations
	areas []string
}

// textsOf gives nil for an id that the catalogue lacks.
func textsOf(id string) *translations {
	old := merged.Load()
	known := cmp.Or(old, &mergedTexts{})
	if texts := known.byID[id]; texts != nil {
		return texts
	}
	name := id[:max(0, strings.IndexByte(id, '.'))]
	if slices.Contains(known.areas, name) || areas[name] == nil {
		return nil
	}
	more := &mergedTexts{maps.Clone(areas[name]().texts), append(slices.Clip(known.areas), strings.Clone(name))}
	maps.Copy(more.byID, known.byID)
	merged.CompareAndSwap(old, more) // If another area got in first, the next call adds this one.
	return more.byID[id]
}

// Export gives the unfilled texts of some areas by id, for the browser.
func (l Lang) Export(names ...string) map[string]Forms {
	texts := map[string]Forms{}
	for _, name := range names {
		if load, ok := areas[name]; ok {
			for id, message := range load().texts {
				texts[id] = message.in(l)
			}
		}
	}
	return texts
}

// Has reports whether the catalogue has a message with this id.
func Has(id string) bool { return textsOf(id) != nil }
