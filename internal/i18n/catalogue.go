package i18n

import (
	"embed"
	"fmt"
	"slices"
	"strings"
	"sync"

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
	texts      map[string]*translations
	localizers map[Lang]*goi18n.Localizer
}

func (a *area) localizer(lang Lang) *goi18n.Localizer {
	if localizer, ok := a.localizers[lang]; ok {
		return localizer
	}
	return a.localizers[English]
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
	bundle := goi18n.NewBundle(language.English)
	loaded := &area{texts: make(map[string]*translations, len(table)), localizers: map[Lang]*goi18n.Localizer{}}
	for key := range table {
		loaded.texts[name+"."+key] = new(translations)
	}
	for i, lang := range Languages {
		tag := language.Make(string(lang))
		for key, texts := range table {
			id, forms := name+"."+key, texts[lang]
			loaded.texts[id][i] = forms
			bundle.MustAddMessages(tag, &goi18n.Message{ID: id, One: forms.One, Many: forms.Other, Other: forms.Other})
		}
		loaded.localizers[lang] = goi18n.NewLocalizer(bundle, string(lang))
	}
	return loaded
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
func Has(id string) bool {
	name, _, _ := strings.Cut(id, ".")
	load, ok := areas[name]
	return ok && load().texts[id] != nil
}
